//! What is read from a font once: its names, and a table from code point to advance.

use std::borrow::Cow;

use skrifa::instance::{LocationRef, Size};
use skrifa::string::StringId;
use skrifa::{FontRef, MetadataProvider, Tag};

use crate::error::FontError;
use crate::tables::noto_sans;

/// The instance of a variable font that browsers draw unless told otherwise.
pub(crate) const REGULAR: (&str, f32) = ("wght", 400.0);

/// Stands in the table for a character that the font lacks.
pub(crate) const MISSING: u16 = u16::MAX;

const COLOUR_TABLES: [&[u8; 4]; 4] = [b"CBDT", b"COLR", b"SVG ", b"sbix"];
const SKIN_TONE: usize = 0x1f3fd;

pub(crate) struct Metrics {
    pub(crate) name: String,
    pub(crate) notice: Cow<'static, str>,
    pub(crate) units_per_em: u16,
    pub(crate) advances: Vec<u16>,
    pub(crate) has_emoji: bool,
}

impl Metrics {
    pub(crate) fn built_in() -> Self {
        let mut advances = Vec::new();
        for &(first, row) in noto_sans::ADVANCES {
            advances.resize(first.into(), MISSING);
            advances.extend(row);
        }
        Self {
            name: "Noto Sans Regular".into(),
            notice: include_str!("../NOTICE-FONT").into(),
            units_per_em: noto_sans::UNITS_PER_EM,
            advances,
            has_emoji: false,
        }
    }

    pub(crate) fn read(font: &FontRef<'_>) -> Result<Self, FontError> {
        let location = font.axes().location([REGULAR]);
        let units_per_em = font.metrics(Size::unscaled(), &location).units_per_em;
        let advances = advance_table(font, (&location).into());
        if units_per_em == 0 || advances.iter().all(|&a| a == 0 || a == MISSING) {
            return Err(FontError::NoMetrics);
        }
        let legal = [
            StringId::COPYRIGHT_NOTICE,
            StringId::LICENSE_DESCRIPTION,
            StringId::LICENSE_URL,
        ];
        // Fonts for text may have a few smileys, but neither colour nor skin tones.
        let has_colour = COLOUR_TABLES
            .iter()
            .any(|tag| font.table_data(Tag::new(tag)).is_some());
        let has_emoji = has_colour || advances.get(SKIN_TONE).is_some_and(|&a| a != MISSING);
        let mut metrics = Self {
            has_emoji,
            name: name(font),
            notice: strings(font, &legal).join("\n").into(),
            units_per_em,
            advances,
        };
        if has_emoji && metrics.advance('a').is_none() && metrics.advance('A').is_none() {
            // An emoji font has digits and a space as wide as pictures, which are not for text.
            metrics.advances[..256].fill(MISSING);
        }
        Ok(metrics)
    }

    pub(crate) fn advance(&self, character: char) -> Option<u16> {
        let advance = *self.advances.get(character as usize)?;
        (advance != MISSING).then_some(advance)
    }
}

fn advance_table(font: &FontRef<'_>, location: LocationRef<'_>) -> Vec<u16> {
    let glyphs = font.glyph_metrics(Size::unscaled(), location);
    let mut advances = vec![MISSING; 256];
    // A damaged character map can list the same range many times over.
    for (code, glyph) in font.charmap().mappings().take(char::MAX as usize) {
        if let (Some(_), Some(advance), 1..) = (
            char::from_u32(code),
            glyphs.advance_width(glyph),
            glyph.to_u32(),
        ) {
            advances.resize(advances.len().max(code as usize + 1), MISSING);
            advances[code as usize] = (advance + 0.5) as u16;
        }
    }
    // Browsers draw a tab as a space.
    advances[usize::from(b'\t')] = advances[usize::from(b' ')];
    advances
}

fn strings(font: &FontRef<'_>, ids: &[StringId]) -> Vec<String> {
    let found = ids
        .iter()
        .filter_map(|&id| font.localized_strings(id).english_or_first());
    found.map(|string| string.to_string()).collect()
}

/// A variable font is named after its default instance, which may be `Thin`.
fn name(font: &FontRef<'_>) -> String {
    let mut axes = font.axes().iter();
    let weight = axes.find(|axis| axis.tag() == REGULAR.0);
    if weight.is_none_or(|axis| axis.default_value() == REGULAR.1) {
        return strings(font, &[StringId::FAMILY_NAME, StringId::SUBFAMILY_NAME]).join(" ");
    }
    let families = strings(
        font,
        &[StringId::TYPOGRAPHIC_FAMILY_NAME, StringId::FAMILY_NAME],
    );
    format!("{} Regular", families.first().map_or("", String::as_str))
}
