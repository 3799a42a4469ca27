//! One argument for a whole pile of tied figures, where each would otherwise need its own.
//!
//! If figures on one spot are born one before the other, each lasts until the birth of the last that
//! was settled, and each turn shortens the prospects of all who wait. But they all cover a square
//! around the spot, their *core*. Once two cores overlap they do so for ever, so a figure whose core
//! meets that of a pile at its debut ends all of the pile by then.

use crate::cast::Outline;
use crate::figures::MAX_ALTERNATIVES;
use crate::moment::{MARGIN, Moment};
use crate::part::Layer;
use crate::sides::{self, Sides, least, most, opposite};
use crate::stage::Stage;

/// Whatever they choose, some figures each cover a square around an anchor within `anchors`.
#[derive(Clone, Copy)]
pub(crate) struct Core {
    anchors: Sides,
    half_size: f64,
}

impl Core {
    /// `None` unless a plain box covers the figure's anchor in every alternative.
    pub(crate) fn of(stage: &Stage<'_>, figure: usize) -> Option<Self> {
        let mut outlines = Vec::new();
        stage
            .cast
            .sketch(figure, 0..MAX_ALTERNATIVES, &mut outlines);
        let half_size = |outline: &Outline| match outline.is_plain {
            true => outline
                .reach(Layer::Common)
                .into_iter()
                .fold(f64::INFINITY, least),
            false => f64::NEG_INFINITY,
        };
        let cores = outlines[1..].iter().map(|outline| Self {
            anchors: sides::of_point(outline.anchor),
            half_size: most(half_size(&outlines[0]), half_size(outline)),
        });
        cores
            .reduce(Self::union)
            .filter(|core| core.half_size >= 0.0)
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self {
            anchors: sides::union(self.anchors, other.anchors),
            half_size: least(self.half_size, other.half_size),
        }
    }

    /// Whether each figure of the one surely overlaps each of the other from `time` on.
    pub(crate) fn meets(&self, other: &Self, time: &Moment) -> bool {
        let reach = time.value() * (self.half_size + other.half_size);
        (0..4).all(|side| (self.anchors[side] + other.anchors[opposite(side)]) * MARGIN <= reach)
    }
}

/// Whether all `leaders` can collide with each other, which the argument needs.
pub(crate) fn can_pile_up(stage: &Stage<'_>, leaders: &[u32]) -> bool {
    let owners = leaders
        .iter()
        .filter_map(|&leader| stage.schedule.cues[leader as usize].owner);
    let mut owners: Vec<u32> = owners.collect();
    owners.sort_unstable();
    owners.windows(2).all(|pair| pair[0] != pair[1])
}
