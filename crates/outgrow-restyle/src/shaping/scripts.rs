//! The classes of characters that MapLibre's layout tells apart, by Unicode block.

/// White space as JavaScript has it.
pub(crate) fn is_space(c: char) -> bool {
    c == '\u{feff}' || c != '\u{85}' && c.is_whitespace()
}

/// Whether a line may end with it, in any script.
pub(super) fn ends_line(c: char) -> bool {
    "\n &)+-/\u{ad}\u{b7}\u{200b}\u{2010}\u{2013}\u{2027}".contains(c)
}

/// Chinese characters, which are one em wide in any font.
pub(crate) fn is_han(c: char) -> bool {
    matches!(c as u32, 0x3400..=0x4dbf | 0x4e00..=0x9fff | 0xf900..=0xfaff | 0x20000..=0x3347f)
}

/// Whether it is of a script in which a line may end after any character.
pub(super) fn is_ideographic(c: char) -> bool {
    is_han(c)
        || matches!(c as u32,
            0x2e80..=0x312f | 0x31a0..=0x33ff | 0xa000..=0xa4cf | 0xfe10..=0xfe1f | 0xfe30..=0xfe4f | 0xff00..=0xffef)
}

/// Whether GL JS draws it in a font of the browser, and asks for no glyph.
pub(crate) fn is_drawn_locally(c: char) -> bool {
    let is_hangul =
        matches!(c as u32, 0x1100..=0x11ff | 0x3130..=0x318f | 0xa960..=0xa97f | 0xac00..=0xd7ff);
    is_hangul || is_ideographic(c)
}

/// Whether its letters join, so that a text with one gets no letter spacing.
pub(super) fn is_cursive(c: char) -> bool {
    matches!(c as u32,
        0x600..=0x77f | 0x860..=0x8ff | 0x1800..=0x18af | 0xfb50..=0xfdff | 0xfe70..=0xfefc)
}

/// Whether versions and plugins of MapLibre differ in its glyphs or its line breaks.
pub(super) fn is_complex(c: char) -> bool {
    is_cursive(c) || matches!(c as u32, 0x780..=0x109f | 0x1780..=0x17ff)
}

/// Whether `is-supported-script` is false for it in some client.
pub(crate) fn may_be_unsupported(c: char) -> bool {
    is_complex(c) || matches!(c as u32, 0x590..=0x5ff | 0xfb1d..=0xfb4f)
}
