//! The size of a feature's text in ems, from zoom to zoom.

use std::sync::Arc;

use foldhash::HashMap;
use maplibre_expr::{FormatSection, Value};

use crate::assets::glyphs::{Glyphs, Stack};
use crate::error::Error;
use crate::shaping::scripts::may_be_unsupported;
use crate::shaping::{Glyph, Setting, clients_differ};
use crate::style::expression::{Expression, Scope, items};
use crate::style::layer::{Layer, Placement};
use crate::zooms::Zooms;

/// A text at the zooms at which its feature is drawn.
#[derive(Debug, Default)]
pub(super) struct Text {
    /// Its width and height from each of these zooms on, or `None` where it is blank. Neighbours differ.
    pub(super) sizes: Vec<(u8, Option<[f64; 2]>)>,
    /// Where it is not blank.
    pub(super) zooms: Zooms,
    /// Whether MapLibre's box may differ from ours.
    pub(super) is_estimated: bool,
}

/// Measures the texts of one layer, on one thread.
pub(super) struct Typesetter<'a> {
    layer: &'a Layer,
    fonts: &'a Glyphs,
    stacks: HashMap<String, Arc<Stack>>,
    glyphs: Vec<Glyph>,
}

impl<'a> Typesetter<'a> {
    pub(super) fn new(layer: &'a Layer, fonts: &'a Glyphs) -> Self {
        Self {
            layer,
            fonts,
            stacks: HashMap::default(),
            glyphs: Vec::new(),
        }
    }

    /// The text of the scope's feature at `zooms`.
    pub(super) fn text(&mut self, zooms: Zooms, scope: &mut Scope) -> Result<Text, Error> {
        let (layer, mut text) = (self.layer, Text::default());
        for (zoom, run) in zooms.runs(layer.wording.reads.changes) {
            let scope = scope.at(zoom);
            let mut size = self.measure(&layer.wording.field, scope, &mut text.is_estimated)?;
            if let Some(field) = &layer.unshaped_field
                && self.glyphs.iter().any(|glyph| may_be_unsupported(glyph.c))
            {
                let other = self.measure(field, scope, &mut text.is_estimated)?;
                text.is_estimated |= other != size;
                size =
                    (size.into_iter().chain(other)).reduce(|a, b| [a[0].max(b[0]), a[1].max(b[1])]);
            }
            if layer.is_turned() {
                size = size.map(around_circles);
            }
            text.zooms = text.zooms | size.map_or(Zooms::NONE, |_| run);
            if text.sizes.last().is_none_or(|last| last.1 != size) {
                text.sizes.push((zoom, size));
            }
        }
        Ok(text)
    }

    fn measure(
        &mut self,
        field: &Expression,
        scope: &Scope,
        is_estimated: &mut bool,
    ) -> Result<Option<[f64; 2]>, Error> {
        let wording = &self.layer.wording;
        let (value, transform) = (field.value(scope), wording.transform.value(scope));
        let plain = value.as_str().map(|text| (text, None, None));
        let sections: &[FormatSection] = match &*value {
            Value::Formatted(sections) => sections,
            _ => &[],
        };
        let sections = sections
            .iter()
            .map(|it| (it.text.as_str(), it.font_stack.as_deref(), it.scale));
        self.glyphs.clear();
        for (text, font, scale) in sections
            .chain(plain)
            .filter(|section| !section.0.is_empty())
        {
            let stack = self.stack(font, scope);
            let scale = scale.filter(|scale| *scale > 0.0).unwrap_or(1.0);
            let transformed = match transform.as_str() {
                Some("uppercase") => &text.to_uppercase(),
                Some("lowercase") => &text.to_lowercase(),
                _ => text,
            };
            for c in transformed.chars() {
                let advance = self.fonts.advance(&stack, c)?;
                *is_estimated |= advance.is_estimated;
                let advance = advance.width;
                self.glyphs.push(Glyph { c, advance, scale });
            }
        }
        *is_estimated |= clients_differ(&self.glyphs);
        let setting = Setting {
            letter_spacing: wording.letter_spacing.number(scope),
            line_height: wording.line_height.number(scope),
            max_width: match self.layer.placement {
                Placement::Point => wording.max_width.number(scope),
                Placement::Line { .. } => f64::INFINITY,
            },
        };
        Ok(setting.measure(&self.glyphs))
    }

    /// That of a section, or else the layer's.
    fn stack(&mut self, own: Option<&str>, scope: &Scope) -> Arc<Stack> {
        let of_layer = || {
            let fonts = self.layer.wording.font.value(scope);
            Vec::from_iter(items(&fonts).iter().filter_map(Value::as_str)).join(",")
        };
        let stack = self.stacks.entry(own.map_or_else(of_layer, Into::into));
        stack
            .or_insert_with_key(|name| self.fonts.stack(name))
            .clone()
    }
}

/// Along a line MapLibre tests a row of circles, as wide as the text is high. The outermost reach
/// three quarters of their radius past the middles of the first and the last glyph.
fn around_circles([width, height]: [f64; 2]) -> [f64; 2] {
    [width + 0.75 * height, height]
}
