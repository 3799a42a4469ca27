//! What the labels of a map ask of a style, so that it holds no expression that they do not need.

use std::collections::BTreeSet;

use outgrow_job::LabelMap;
use outgrow_map::Anchor;

use crate::symbol::Symbol;
use crate::tiles::{Layer, least_padding};

#[derive(Clone, Debug, Default)]
pub(super) struct Needs {
    /// Never empty.
    pub(super) layers: BTreeSet<Layer>,
    /// For `text-padding` and `icon-padding`.
    pub(super) padding: f64,
    pub(super) has_icons: bool,
    pub(super) has_oblong_icons: bool,
    pub(super) has_anchored_icons: bool,
    pub(super) has_short_texts: bool,
    /// The whole zoom from which no label gains a text or changes it. Infinite if one never gets its own.
    pub(super) settled_from: f64,
    /// Whether a name along a line has several lines, or lies beside it.
    pub(super) has_tall_lines: bool,
}

impl Needs {
    /// Takes O(n) time.
    pub(super) fn of(map: &LabelMap) -> Self {
        let padding = (least_padding(map) - Symbol::SLACK).max(0.0);
        let mut needs = Self {
            padding,
            ..Self::default()
        };
        for label in (0..map.len()).map(|rank| map.label(rank)) {
            needs.layers.insert(Layer::of(&label));
            if let Some([width, height]) = label.icon {
                needs.has_icons = true;
                needs.has_oblong_icons |= width != height;
                needs.has_anchored_icons |= label.icon_anchor != Anchor::Center;
            }
            needs.has_short_texts |= label.short.is_some();
            if label.short.is_some() || label.text_minzoom > label.minzoom {
                needs.settled_from = needs.settled_from.max(label.text_minzoom.ceil());
            }
            needs.has_tall_lines |= label.angle.is_some()
                && (label.anchor != Anchor::Center || label.text.contains('\n'));
        }
        if needs.layers.is_empty() {
            needs.layers.insert(Layer::MAIN);
        }
        needs
    }
}
