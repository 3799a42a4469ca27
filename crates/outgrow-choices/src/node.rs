//! The nodes and leaves of the [tree](crate::tree). Each holds eight children as columns, so that a
//! vector instruction tests them all. Their lives are ranges of *scales*, the reciprocals of times.

use std::array;
use std::ops::Range;

use crate::fate::Fate;
use crate::figure::MAX_PARTS;
use crate::part::{least, most};
use crate::sides::{self, NOWHERE, Sides};
use crate::stage::Stage;

pub(crate) const WIDTH: usize = 8;

pub(crate) type Column = [f64; WIDTH];

/// Bounds on some settled figures. They exist only between the two `scales`, and at time t they lie
/// within `anchors + t·reach`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    anchors: Sides,
    pub(crate) reach: Sides,
    scales: [f64; 2],
    /// The oldest and the newest.
    pub(crate) ranks: [u32; 2],
}

/// The extents of eight children.
#[derive(Clone, Debug)]
#[repr(C, align(64))]
pub(crate) struct Node {
    /// The highest rank below each child, or 0 if it is empty.
    pub(crate) newest: [u32; WIDTH],
    pub(crate) oldest: [u32; WIDTH],
    pub(crate) anchors: [Column; 4],
    pub(crate) reach: [Column; 4],
    pub(crate) scales: [Column; 2],
}

impl Node {
    pub(crate) const EMPTY: Self = Self {
        newest: [0; WIDTH],
        oldest: [u32::MAX; WIDTH],
        anchors: [[f64::NEG_INFINITY; WIDTH]; 4],
        reach: [[f64::NEG_INFINITY; WIDTH]; 4],
        scales: [[f64::INFINITY; WIDTH], [0.0; WIDTH]],
    };

    pub(crate) fn extent(&self, child: usize) -> Extent {
        Extent {
            anchors: row(&self.anchors, child),
            reach: row(&self.reach, child),
            scales: row(&self.scales, child),
            ranks: [self.oldest[child], self.newest[child]],
        }
    }

    #[inline]
    pub(crate) fn count_in(&mut self, child: usize, [oldest, newest]: [u32; 2]) {
        self.oldest[child] = self.oldest[child].min(oldest);
        self.newest[child] = self.newest[child].max(newest);
    }

    /// Returns whether the child's extent grew.
    #[inline]
    pub(crate) fn widen(&mut self, child: usize, extent: &Extent) -> bool {
        let mut grew = false;
        let mut raise = |bound: &mut f64, value: f64| {
            grew |= value > *bound;
            *bound = most(*bound, value);
        };
        for side in 0..4 {
            raise(&mut self.anchors[side][child], extent.anchors[side]);
            raise(&mut self.reach[side][child], extent.reach[side]);
        }
        raise(&mut self.scales[1][child], extent.scales[1]);
        let lowest = &mut self.scales[0][child];
        grew |= extent.scales[0] < *lowest;
        *lowest = least(*lowest, extent.scales[0]);
        grew
    }
}

/// Which parts a settled figure has.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Parts {
    /// The number of fixed ones.
    pub(crate) fixed: u8,
    pub(crate) chosen: Option<u8>,
}

/// A settled figure.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Member {
    pub(crate) figure: u32,
    pub(crate) parts: Parts,
    pub(crate) anchor: [f64; 2],
    /// Of the fixed parts together, and of the chosen one.
    pub(crate) reach: [Sides; 2],
    pub(crate) scales: [f64; 2],
}

impl Member {
    pub(crate) fn new(stage: &Stage<'_>, figure: usize, fate: &Fate) -> Self {
        let (mut lanes, chosen) = ([[0.0; MAX_PARTS]; 4], fate.alternative());
        let (head, count) = stage.cast.load(figure, chosen..chosen + 1, &mut lanes);
        let hull = |of: Range<usize>| of.map(|lane| row(&lanes, lane)).fold(NOWHERE, sides::union);
        Self {
            figure: figure as u32,
            parts: Parts {
                fixed: head.fixed as u8,
                chosen: (count > head.fixed).then_some((head.fixed + chosen) as u8),
            },
            anchor: head.anchor,
            reach: [hull(0..head.fixed), hull(head.fixed..count)],
            scales: [1.0 / fate.time, stage.moment(head.birth).scale()],
        }
    }

    #[inline]
    pub(crate) fn extent(&self, rank: u32) -> Extent {
        Extent {
            anchors: sides::of_point(self.anchor),
            reach: sides::union(self.reach[0], self.reach[1]),
            scales: self.scales,
            ranks: [rank; 2],
        }
    }
}

/// The members in eight slots, so that a search need not fetch their figures.
#[derive(Clone, Debug, Default)]
#[repr(C, align(32))]
pub(crate) struct Leaf {
    /// 0 in an empty slot.
    pub(crate) ranks: [u32; WIDTH],
    pub(crate) figures: [u32; WIDTH],
    pub(crate) anchors: [Column; 2],
    pub(crate) reach: [[Column; 4]; 2],
    pub(crate) scales: [Column; 2],
    pub(crate) parts: [Parts; WIDTH],
}

impl Leaf {
    /// A rank and its member.
    #[inline]
    pub(crate) fn get(&self, child: usize) -> (u32, Member) {
        let member = Member {
            figure: self.figures[child],
            parts: self.parts[child],
            anchor: row(&self.anchors, child),
            reach: [row(&self.reach[0], child), row(&self.reach[1], child)],
            scales: row(&self.scales, child),
        };
        (self.ranks[child], member)
    }

    #[inline]
    pub(crate) fn set(&mut self, child: usize, rank: u32, member: &Member) {
        self.ranks[child] = rank;
        self.figures[child] = member.figure;
        self.parts[child] = member.parts;
        for half in 0..2 {
            self.anchors[half][child] = member.anchor[half];
            self.scales[half][child] = member.scales[half];
            for side in 0..4 {
                self.reach[half][side][child] = member.reach[half][side];
            }
        }
    }
}

/// One child's values in some columns.
#[inline(always)]
pub(crate) fn row<const N: usize, const M: usize>(
    columns: &[[f64; M]; N],
    child: usize,
) -> [f64; N] {
    array::from_fn(|column| columns[column][child])
}
