//! Sorts labels into spans of zoom, each of which becomes a layer.
//!
//! MapLibre evaluates `zoom` in a filter at whole zooms only, but honours a layer's fractional
//! `minzoom` and `maxzoom`. So the zooms are cut at every eighth, and each label's range shrinks to
//! the cuts within it. Showing a label late, or hiding it early, never makes an overlap. Where ranges
//! end at only a few zooms, those are cuts too, and a label hands over to the next without a gap.

use std::ops::Range;

use serde_json::{Value, json};

use crate::tiles::{Property, TileRules};

const CUTS_PER_ZOOM: u8 = 8;

/// The most ends of ranges that get cuts of their own.
const MAX_EXACT_ENDS: usize = 32;

/// No layer can start or end beyond this zoom.
pub(super) const DEEPEST: f64 = TileRules::MAX_ZOOM as f64;

/// The zooms from one cut up to another, or without end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Span {
    start: usize,
    end: Option<usize>,
}

/// The zooms at which a layer may start or end, in order from 0 to [`DEEPEST`].
pub(super) struct Cuts {
    zooms: Vec<f64>,
    has_ends: bool,
}

impl Cuts {
    /// For labels whose ranges end at `ends`.
    pub(super) fn new(ends: impl Iterator<Item = f64>) -> Self {
        let mut zooms = Vec::new();
        for end in ends.filter(|&end| 0.0 < end && end < DEEPEST) {
            if !zooms.contains(&end) {
                zooms.push(end);
            }
            if zooms.len() > MAX_EXACT_ENDS {
                break;
            }
        }
        let has_ends = !zooms.is_empty();
        if zooms.len() > MAX_EXACT_ENDS {
            zooms.clear();
        }
        let steps = 0..=TileRules::MAX_ZOOM * CUTS_PER_ZOOM;
        zooms.extend(steps.map(|step| f64::from(step) / f64::from(CUTS_PER_ZOOM)));
        zooms.sort_by(f64::total_cmp);
        zooms.dedup();
        Self { zooms, has_ends }
    }

    /// The longest span within the zooms at which a label is `shown`.
    pub(super) fn span_within(&self, shown: Range<f64>) -> Option<Span> {
        let start = self.zooms.partition_point(|&cut| cut < shown.start);
        let reached = self.zooms.partition_point(|&cut| cut <= shown.end);
        let end = (reached < self.zooms.len()).then(|| reached.saturating_sub(1));
        (start < end.unwrap_or(self.zooms.len())).then_some(Span { start, end })
    }

    /// A layer's `minzoom` and `maxzoom`.
    pub(super) fn limits(&self, span: Span) -> (f64, Option<f64>) {
        (self.zooms[span.start], span.end.map(|end| self.zooms[end]))
    }

    /// The conditions under which [`span_within`](Self::span_within) gives `span` for a feature.
    pub(super) fn conditions(&self, span: Span) -> Vec<Value> {
        let minzoom = json!(["get", Property::Minzoom.name()]);
        let until = json!(["number", ["get", Property::Until.name()], DEEPEST]);
        let mut conditions = vec![json!(["<=", minzoom, self.zooms[span.start]])];
        if span.start > 0 {
            conditions.push(json!([">", minzoom, self.zooms[span.start - 1]]));
        }
        if self.has_ends {
            let least = span.end.map_or(DEEPEST, |end| self.zooms[end]);
            conditions.push(json!([">=", until, least]));
        }
        conditions.extend(span.end.map(|end| json!(["<", until, self.zooms[end + 1]])));
        conditions
    }
}
