//! Text extents as MapLibre computes them: advances summed line by line, with no kerning or
//! ligatures, and lines 1.2 em apart.
//!
//! The font is parsed once into a table from code point to advance, so measuring is one look-up a
//! character. The sums are whole font units, hence the same on every machine.

use std::borrow::Cow;
use std::fmt;
use std::sync::{Arc, LazyLock};

use skrifa::instance::{LocationRef, Size};
use skrifa::string::StringId;
use skrifa::{FontRef, MetadataProvider};

/// Stands in the table for a character that the font lacks.
const MISSING: u16 = u16::MAX;

/// A TrueType or OpenType font to measure text in. Clones share their data.
///
/// The default is Noto Sans Regular, which covers Latin, Greek and Cyrillic.
#[derive(Clone)]
pub struct Font(Arc<Face>);

struct Face {
    bytes: Cow<'static, [u8]>,
    name: String,
    notice: Cow<'static, str>,
    units_per_em: u16,
    advances: Vec<u16>,
}

/// The room that a text takes, in ems: multiply by the font size for pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TextExtent {
    /// The width of the widest line.
    pub width: f64,
    /// [`Font::LINE_HEIGHT`] for each line.
    pub height: f64,
    /// Whether the font lacks one of the characters, whose width is then an estimate.
    pub has_missing_glyphs: bool,
}

/// Why a file can't serve as a [`Font`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FontError {
    /// The file is a compressed web font.
    #[error("it is a WOFF font; convert it to TrueType or OpenType")]
    WebFont,
    /// The file is not a font, or is damaged.
    #[error("it is not a TrueType or OpenType font")]
    NotAFont,
    /// The font maps no character to a glyph of known width.
    #[error("it has no character map or no glyph widths")]
    NoMetrics,
}

impl Font {
    /// The distance between lines in ems, MapLibre's default `text-line-height`.
    pub const LINE_HEIGHT: f64 = 1.2;

    /// Reads the contents of a font file, in time linear in its number of characters. A collection
    /// gives its first font, and a variable font its default instance.
    ///
    /// # Errors
    ///
    /// [`FontError`] if the bytes are not a TrueType or OpenType font with glyph widths.
    pub fn from_bytes(bytes: Vec<u8>) -> Result<Self, FontError> {
        Ok(Self(Arc::new(Face::parse(bytes.into())?)))
    }

    /// The font file.
    pub fn bytes(&self) -> &[u8] {
        &self.0.bytes
    }

    /// Family and style, as MapLibre's `text-font` wants them: `Noto Sans Regular`.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The font's copyright and licence notice, to be kept with any copy of [`bytes`](Self::bytes).
    pub fn notice(&self) -> &str {
        &self.0.notice
    }

    /// Splits a text as it is laid out: at LF, CRLF or CR, each line without the white space at its
    /// ends. A break at the very end starts no line, and a blank text has no lines.
    pub fn lines(text: &str) -> impl Iterator<Item = &str> {
        let mut rest = if text.trim_start().is_empty() {
            ""
        } else {
            text
        };
        std::iter::from_fn(move || {
            if rest.is_empty() {
                return None;
            }
            let end = rest.bytes().position(|byte| matches!(byte, b'\n' | b'\r'));
            let (line, tail) = rest.split_at(end.unwrap_or(rest.len()));
            rest = tail.strip_prefix("\r\n").or(tail.get(1..)).unwrap_or("");
            Some(line.trim())
        })
    }

    /// Measures a text, in time linear in its length.
    ///
    /// A character that the font lacks will be drawn in some other font, so it gets a generous
    /// width: a full em, which is exact for Chinese, Japanese and Korean, or 1⅓ em for an emoji.
    pub fn measure(&self, text: &str) -> TextExtent {
        let face = &*self.0;
        let (mut widest, mut lines, mut has_missing_glyphs) = (0, 0_u64, false);
        for line in Self::lines(text) {
            let mut width = 0_u64;
            for character in line.chars() {
                width += match face.advances.get(character as usize) {
                    Some(&advance) if advance != MISSING => u64::from(advance),
                    _ if is_invisible(character) => 0,
                    _ => {
                        has_missing_glyphs = true;
                        face.estimate(character)
                    }
                };
            }
            widest = widest.max(width);
            lines += 1;
        }
        TextExtent {
            width: widest as f64 / f64::from(face.units_per_em),
            height: lines as f64 * Self::LINE_HEIGHT,
            has_missing_glyphs,
        }
    }
}

impl Face {
    fn parse(bytes: Cow<'static, [u8]>) -> Result<Self, FontError> {
        if bytes.starts_with(b"wOF") {
            return Err(FontError::WebFont);
        }
        let font = FontRef::from_index(&bytes, 0).map_err(|_| FontError::NotAFont)?;
        let units_per_em = font
            .metrics(Size::unscaled(), LocationRef::default())
            .units_per_em;
        let advances = advance_table(&font);
        if units_per_em == 0 || advances.iter().all(|&a| a == 0 || a == MISSING) {
            return Err(FontError::NoMetrics);
        }
        let join = |ids: &[StringId], separator: &str| {
            let strings = ids
                .iter()
                .filter_map(|&id| font.localized_strings(id).english_or_first());
            strings
                .map(|string| string.to_string())
                .collect::<Vec<_>>()
                .join(separator)
        };
        let name = join(&[StringId::FAMILY_NAME, StringId::SUBFAMILY_NAME], " ");
        let legal = [
            StringId::COPYRIGHT_NOTICE,
            StringId::LICENSE_DESCRIPTION,
            StringId::LICENSE_URL,
        ];
        let notice = join(&legal, "\n").into();
        Ok(Self {
            bytes,
            name,
            notice,
            units_per_em,
            advances,
        })
    }

    fn estimate(&self, character: char) -> u64 {
        let em = u64::from(self.units_per_em);
        match character {
            '\u{2300}'..='\u{2bff}' | '\u{1f000}'..='\u{1faff}' => em * 4 / 3,
            _ => em,
        }
    }
}

fn advance_table(font: &FontRef<'_>) -> Vec<u16> {
    let metrics = font.glyph_metrics(Size::unscaled(), LocationRef::default());
    let mut advances = vec![MISSING; 128];
    // A damaged character map can list the same range many times over.
    for (code, glyph) in font.charmap().mappings().take(char::MAX as usize) {
        let (Some(character), Some(advance)) = (char::from_u32(code), metrics.advance_width(glyph))
        else {
            continue;
        };
        if glyph.to_u32() != 0 {
            advances.resize(advances.len().max(character as usize + 1), MISSING);
            advances[character as usize] = advance as u16;
        }
    }
    // Browsers draw a tab as a space.
    advances[usize::from(b'\t')] = advances[usize::from(b' ')];
    advances
}

/// Joiners, direction marks, variation selectors and tags take no room in any font.
fn is_invisible(character: char) -> bool {
    matches!(character,
        '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}'
        | '\u{fe00}'..='\u{fe0f}' | '\u{feff}' | '\u{e0000}'..='\u{e01ef}')
}

impl Default for Font {
    fn default() -> Self {
        static NOTO_SANS: LazyLock<Font> = LazyLock::new(|| {
            let face =
                Face::parse(notosans::REGULAR_TTF.into()).expect("the built-in font is valid");
            Font(Arc::new(Face {
                notice: include_str!("../NOTICE-FONT").into(),
                ..face
            }))
        });
        NOTO_SANS.clone()
    }
}

impl fmt::Debug for Font {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Font").field(&self.name()).finish()
    }
}
