//! Scripts, told by Unicode's blocks, and the few classes of characters that measuring depends on.
//!
//! Blocks are coarser than the `Script` property, but they suffice to choose between summing and
//! shaping and to name what a font lacks, and their table is a hundredth of the size.

use std::ops::RangeInclusive;

use unicode_joining_type::{JoiningType, get_joining_type};

macro_rules! scripts {
    ($($script:ident $name:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Script { $($script),* }

        /// In the order of [`Script`].
        pub(crate) const NAMES: &[&str] = &[$($name),*];
    };
}

scripts! {
    Arabic "Arabic" Armenian "Armenian" Balinese "Balinese" Bengali "Bengali"
    Canadian "Canadian Aboriginal" Cherokee "Cherokee" Cyrillic "Cyrillic" Devanagari "Devanagari"
    Ethiopic "Ethiopic" Georgian "Georgian" Greek "Greek" Gujarati "Gujarati" Gurmukhi "Gurmukhi"
    Han "Han" Hangul "Hangul" Hebrew "Hebrew" Javanese "Javanese" Kana "Kana" Kannada "Kannada"
    Khmer "Khmer" Lao "Lao" Latin "Latin" Malayalam "Malayalam" Meetei "Meetei Mayek"
    Mongolian "Mongolian" Myanmar "Myanmar" Nko "NKo" OlChiki "Ol Chiki" Oriya "Oriya"
    Sinhala "Sinhala" Syriac "Syriac" Tamil "Tamil" Telugu "Telugu" Thaana "Thaana" Thai "Thai"
    Tibetan "Tibetan" Tifinagh "Tifinagh" Emoji "emoji" Symbols "symbols" Other "other scripts"
}

/// Where each stretch of one script starts.
#[rustfmt::skip]
const STARTS: &[(u32, Script)] = {
    use Script::*;
    &[
        (0, Latin), (0x370, Greek), (0x400, Cyrillic), (0x530, Armenian), (0x590, Hebrew),
        (0x600, Arabic), (0x700, Syriac), (0x750, Arabic), (0x780, Thaana), (0x7c0, Nko),
        (0x800, Other), (0x870, Arabic), (0x900, Devanagari), (0x980, Bengali), (0xa00, Gurmukhi),
        (0xa80, Gujarati), (0xb00, Oriya), (0xb80, Tamil), (0xc00, Telugu), (0xc80, Kannada),
        (0xd00, Malayalam), (0xd80, Sinhala), (0xe00, Thai), (0xe80, Lao), (0xf00, Tibetan),
        (0x1000, Myanmar), (0x10a0, Georgian), (0x1100, Hangul), (0x1200, Ethiopic),
        (0x13a0, Cherokee), (0x1400, Canadian), (0x1680, Other), (0x1780, Khmer),
        (0x1800, Mongolian), (0x18b0, Other), (0x1ab0, Latin), (0x1b00, Balinese), (0x1b80, Other),
        (0x1c50, OlChiki), (0x1c80, Cyrillic), (0x1c90, Georgian), (0x1cc0, Other), (0x1d00, Latin),
        (0x1f00, Greek), (0x2000, Symbols), (0x2c00, Other), (0x2c60, Latin), (0x2c80, Other),
        (0x2d30, Tifinagh), (0x2d80, Ethiopic), (0x2de0, Cyrillic), (0x2e00, Symbols),
        (0x2e80, Han), (0x3040, Kana), (0x3100, Han), (0x3130, Hangul), (0x3190, Han),
        (0x31f0, Kana), (0x3200, Han), (0xa000, Other), (0xa640, Cyrillic), (0xa6a0, Other),
        (0xa700, Latin), (0xa800, Other), (0xa980, Javanese), (0xa9e0, Myanmar), (0xaa00, Other),
        (0xaa60, Myanmar), (0xaa80, Other), (0xab30, Latin), (0xab70, Cherokee), (0xabc0, Meetei),
        (0xac00, Hangul), (0xd800, Symbols), (0xf900, Han), (0xfb00, Latin), (0xfb13, Armenian),
        (0xfb1d, Hebrew), (0xfb50, Arabic), (0xfe00, Symbols), (0xfe30, Han), (0xfe70, Arabic),
        (0xff00, Han), (0xff61, Kana), (0xffa0, Hangul), (0xffe0, Symbols), (0x10000, Other),
        (0x1b000, Kana), (0x1b170, Other), (0x1cc00, Symbols), (0x1e000, Other), (0x1f000, Emoji),
        (0x1fb00, Symbols), (0x20000, Han), (0xe0000, Symbols),
    ]
};

impl Script {
    pub(crate) fn of(character: char) -> Self {
        STARTS[STARTS.partition_point(|&(start, _)| start <= u32::from(character)) - 1].1
    }

    /// All code points up to the last stretch, in order.
    pub(crate) fn stretches() -> impl Iterator<Item = (RangeInclusive<u32>, Self)> {
        STARTS
            .windows(2)
            .map(|pair| (pair[0].0..=pair[1].0 - 1, pair[0].1))
    }

    /// Whether a text is as wide as its characters are one by one.
    pub(crate) fn is_plain(self) -> bool {
        use Script::*;
        matches!(
            self,
            Latin | Greek | Cyrillic | Han | Kana | Hangul | Symbols
        )
    }
}

/// The characters of plain scripts that may change the one before them: combining marks, Hangul
/// vowels and finals, and all that [`is_invisible`].
pub(crate) const MODIFIERS: [RangeInclusive<char>; 16] = [
    '\u{300}'..='\u{36f}',
    '\u{483}'..='\u{489}',
    '\u{1100}'..='\u{11ff}',
    '\u{1ab0}'..='\u{1aff}',
    '\u{1dc0}'..='\u{1dff}',
    '\u{200b}'..='\u{200f}',
    '\u{202a}'..='\u{202e}',
    '\u{2060}'..='\u{2069}',
    '\u{20d0}'..='\u{20ff}',
    '\u{2de0}'..='\u{2dff}',
    '\u{302a}'..='\u{302f}',
    '\u{3099}'..='\u{309a}',
    '\u{a66f}'..='\u{a69f}',
    '\u{d7b0}'..='\u{d7ff}',
    '\u{fe00}'..='\u{fe0f}',
    '\u{fe20}'..='\u{fe2f}',
];

/// Joiners, direction marks, variation selectors and tags take no room in any font.
pub(crate) fn is_invisible(character: char) -> bool {
    matches!(character,
        '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}'
        | '\u{fe00}'..='\u{fe0f}' | '\u{feff}' | '\u{e0000}'..='\u{e01ef}')
}

/// A mark that sits on its base. Unicode calls exactly these, and the format controls, transparent.
pub(crate) fn is_nonspacing(character: char) -> bool {
    get_joining_type(character) == JoiningType::Transparent
}

/// A Hangul vowel or final, which joins the syllable before it.
pub(crate) fn is_conjoining(character: char) -> bool {
    matches!(character, '\u{1160}'..='\u{11ff}' | '\u{d7b0}'..='\u{d7ff}')
}

/// The spacing marks that Unicode lets start a grapheme cluster, and MapLibre does not.
pub(crate) fn is_detached_mark(character: char) -> bool {
    matches!(u32::from(character),
        0x102b | 0x102c | 0x1038 | 0x1062..=0x1064 | 0x1067..=0x106d | 0x1083 | 0x1087..=0x108c
        | 0x108f | 0x109a..=0x109c | 0x1a61 | 0x1a63 | 0x1a64 | 0xaa7b | 0xaa7d)
}

/// A consonant of the blocks from Devanagari to Malayalam, which share a layout.
pub(crate) fn is_indic_consonant(character: char) -> bool {
    matches!(character, '\u{900}'..='\u{d7f}')
        && matches!(u32::from(character) % 0x80, 0x15..=0x39 | 0x58..=0x5f)
        || matches!(character, '\u{9f0}' | '\u{9f1}' | '\u{b71}')
}

/// Common characters between any two of which a cluster ends. This spares asking Unicode's tables.
pub(crate) fn is_solitary(character: char) -> bool {
    matches!(character, ' '..='~' | '\u{5d0}'..='\u{5ea}' | '\u{620}'..='\u{64a}' | '\u{671}'..='\u{6d3}')
}
