//! The solved labels as the features of an archive, with a tile layer for each layer of the style.
//!
//! A label is one feature, or two in a row if its icon is shown before its text. The second has both,
//! because a text of its own would collide with its icon.

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashMap;
use outgrow_web::{Feature, FeatureSource, LinePiece, Property, TileValue};

use crate::feature::Cell;
use crate::solve::{Placed, Placement};
use crate::style::rewrite::{BARE, Needs, SIDE};
use crate::symbols::{Roll, Symbol};

/// One feature of the archive.
struct Entry {
    layer: u32,
    symbol: u32,
    placed: u32,
    course: u32,
    /// The whole zooms at which the filter passes it.
    zooms: Range<f32>,
    is_bare: bool,
}

pub(crate) struct SolvedLabels<'r> {
    rolls: &'r [Roll<'r>],
    placed: &'r [Placed],
    entries: Vec<Entry>,
    pub(crate) depth: u8,
    /// For each layer.
    pub(crate) needs: Vec<Needs>,
    /// For each layer, the labels that are shown at some zoom.
    pub(crate) shown: Vec<usize>,
}

impl<'r> SolvedLabels<'r> {
    pub(crate) fn new(rolls: &'r [Roll<'r>], placement: &'r Placement) -> Self {
        let mut labels = Self {
            rolls,
            placed: &placement.placed,
            entries: Vec::new(),
            depth: placement.depth,
            needs: Vec::new(),
            shown: Vec::new(),
        };
        let mut placed = (0..).zip(&placement.placed);
        (0..rolls.len()).for_each(|layer| labels.add(layer, &mut placed));
        labels
    }

    fn add(&mut self, layer: usize, placed: impl Iterator<Item = (u32, &'r Placed)>) {
        let (roll, mut needs, mut shown) = (&self.rolls[layer], Needs::default(), 0);
        let (mut by_outline, mut by_course) = (HashMap::default(), HashMap::default());
        for ((index, symbol), (place, placed)) in (0..).zip(&roll.symbols).zip(placed) {
            needs.competes |= !symbol.is_kept();
            let (first, whole) = (
                placed.icon.unwrap_or(placed.whole).first_zoom,
                placed.whole.first_zoom,
            );
            if first >= placed.until {
                continue;
            }
            let number = || {
                let course = symbol.outline.course(placed.side.into());
                *by_course.entry(course).or_insert_with_key(|course| {
                    needs.courses.push(course.clone());
                    needs.courses.len() as u32 - 1
                })
            };
            let course = match roll.layer.has_variable_anchors() {
                true => *by_outline
                    .entry((Arc::as_ptr(&symbol.outline), placed.side))
                    .or_insert_with(number),
                false => 0,
            };
            let end = placed.until.ceil();
            for (zooms, is_bare) in [
                (first..whole.min(end), true),
                (whole.max(first)..end, false),
            ] {
                if !zooms.is_empty() {
                    needs.has_bare |= is_bare;
                    self.entries.push(Entry {
                        layer: layer as u32,
                        symbol: index,
                        placed: place,
                        course,
                        zooms: zooms.start as f32..zooms.end as f32,
                        is_bare,
                    });
                }
            }
            shown += 1;
        }
        self.needs.push(needs);
        self.shown.push(shown);
    }

    fn parts(&self, index: usize) -> (&Entry, &Roll<'_>, &Symbol, &Placed) {
        let entry = &self.entries[index];
        let (layer, symbol) = (entry.layer as usize, entry.symbol as usize);
        (
            entry,
            &self.rolls[layer],
            &self.rolls[layer].symbols[symbol],
            &self.placed[entry.placed as usize],
        )
    }
}

impl FeatureSource for SolvedLabels<'_> {
    fn count(&self) -> usize {
        self.entries.len()
    }

    fn layers(&self) -> Vec<&str> {
        self.rolls
            .iter()
            .map(|roll| roll.layer.id.as_str())
            .collect()
    }

    fn feature(&self, index: usize) -> Feature {
        let (entry, roll, symbol, placed) = self.parts(index);
        let line = |angle: f32| {
            let looks = symbol.outline.looks.iter();
            let widths =
                looks.map(|look| look.size.unwrap_or_default()[0].max(symbol.ems[0]) * look.scale);
            LinePiece {
                angle: angle.into(),
                length: widths.fold(0.0, f64::max),
            }
        };
        Feature {
            layer: entry.layer as usize,
            id: roll.features[symbol.feature as usize].attributes.id,
            position: placed.position,
            zooms: entry.zooms.start.into()..entry.zooms.end.into(),
            reach: placed.reach.map(f64::from),
            line: placed.angle.map(line),
        }
    }

    fn properties(&self, index: usize, emit: &mut dyn FnMut(&str, TileValue<'_>)) {
        let (entry, roll, symbol, placed) = self.parts(index);
        let own = roll.features[symbol.feature as usize]
            .attributes
            .properties
            .iter();
        for (key, cell) in
            own.filter(|(key, _)| !key.starts_with(Property::PREFIX) || roll.layer.reads.has(key))
        {
            let value = match cell {
                Cell::Text(text) => TileValue::Text(text),
                Cell::Number(number) => TileValue::Number(*number),
                Cell::Boolean(truth) => TileValue::Boolean(*truth),
            };
            emit(key, value);
        }
        let debut = placed
            .icon
            .filter(|_| entry.is_bare)
            .unwrap_or(placed.whole);
        emit(Property::Minzoom.name(), TileValue::Number(debut.minzoom));
        emit(
            Property::From.name(),
            TileValue::Number(entry.zooms.start.into()),
        );
        if entry.zooms.end.is_finite() {
            emit(
                Property::Until.name(),
                TileValue::Number(entry.zooms.end.into()),
            );
        }
        if roll.layer.has_variable_anchors() {
            emit(SIDE, TileValue::Number(entry.course.into()));
        }
        if entry.is_bare {
            emit(BARE, TileValue::Boolean(true));
        }
    }
}
