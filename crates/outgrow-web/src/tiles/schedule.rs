//! In which layer a label is drawn, and from which whole zoom.
//!
//! Each label and its hider are described as the style makes MapLibre see them, and
//! [`Symbol::first_zoom`] decides. That takes O(1) time a label.

use std::sync::OnceLock;

use outgrow_job::{LabelMap, Outline, PlacedLabel};

use super::boxes::{Ruler, around};
use crate::symbol::Symbol;

/// The layers of symbols, from the top. MapLibre places them in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Layer {
    /// Labels that show whatever they overlap.
    Kept,
    /// All others.
    Points,
}

impl Layer {
    pub(crate) fn of(map: &LabelMap, rank: usize) -> Self {
        match map.labels().is_kept(rank) {
            true => Self::Kept,
            false => Self::Points,
        }
    }
}

/// The whole zoom from which MapLibre's test can't stand in for the solver's, and is turned off. It
/// knows neither disks nor groups.
pub(crate) fn untested_from(map: &LabelMap) -> f64 {
    match map.outline() == Outline::Disk || map.group_names().len() > 1 {
        true => 0.0,
        false => map.labels().layout().show_all().unwrap_or(f64::INFINITY),
    }
}

/// The whole zooms of the labels of a map.
#[derive(Clone, Debug)]
pub(super) struct Schedule<'a> {
    pub(super) map: &'a LabelMap,
    pub(super) max_zoom: u8,
    /// Whether a label may wait for its minzoom behind its hider.
    pub(super) has_early_labels: bool,
    ruler: OnceLock<Ruler>,
}

impl<'a> Schedule<'a> {
    pub(super) fn new(map: &'a LabelMap, max_zoom: u8) -> Self {
        Self {
            map,
            max_zoom,
            has_early_labels: true,
            ruler: OnceLock::new(),
        }
    }

    pub(super) fn first_zoom(&self, rank: usize, label: &PlacedLabel<'_>) -> f64 {
        let may_wait = self.has_early_labels
            && label.minzoom < untested_from(self.map)
            && Layer::of(self.map, rank) == Layer::Points;
        let hider = label
            .hidden_by
            .filter(|_| may_wait)
            .map(|hider| self.symbol(hider));
        self.symbol(rank).first_zoom(hider.as_ref(), self.max_zoom)
    }

    fn symbol(&self, rank: usize) -> Symbol {
        let (labels, label) = (self.map.labels(), self.map.label(rank));
        let ruler = self
            .ruler
            .get_or_init(|| Ruler::new(labels.layout().font()));
        let size = ruler.ems(label.text).map(|ems| ems * label.font_size);
        let text = around(size, label.anchor, label.offset, labels.layout().padding());
        Symbol {
            position: labels.position(rank).into(),
            zooms: label.minzoom..label.until,
            boxes: [
                (!label.text.is_empty()).then_some(text),
                labels.icon_box(rank),
            ],
            turn: (Layer::of(self.map, rank) as u32, label.minzoom),
        }
    }
}
