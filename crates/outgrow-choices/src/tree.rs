//! The settled figures, in an eight-wide tree that has a slot for every figure from the start.
//!
//! Slots follow a space-filling curve, and node `i` of a level has the children `8i` to `8i + 7` of
//! the level below. So the tree is balanced whatever the order of settling, and a search can start
//! at the slot of its own figure. A node bounds only what has been settled below it. Adding a figure
//! takes O(log n) time.

use prefetch_index::prefetch_index;

use crate::part::{Frame, least, most};

pub(crate) const WIDTH: usize = 8;

/// Bounds on some settled figures. At time t they lie within `anchors + t·outline`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    pub(crate) anchors: Frame,
    pub(crate) outline: Frame,
    pub(crate) birth: f64,
    pub(crate) end: f64,
}

/// The extents of eight children, as columns. Ranks count from 1 in the order of settling.
#[derive(Clone, Debug)]
#[repr(C, align(64))]
pub(crate) struct Node {
    /// The highest rank below each child, or 0 if it is empty.
    pub(crate) newest: [u32; WIDTH],
    pub(crate) oldest: [u32; WIDTH],
    pub(crate) low: [[f64; WIDTH]; 2],
    pub(crate) high: [[f64; WIDTH]; 2],
    pub(crate) min: [[f64; WIDTH]; 2],
    pub(crate) max: [[f64; WIDTH]; 2],
    pub(crate) birth: [f64; WIDTH],
    pub(crate) end: [f64; WIDTH],
}

impl Node {
    const EMPTY: Self = Self {
        newest: [0; WIDTH],
        oldest: [u32::MAX; WIDTH],
        low: [[f64::INFINITY; WIDTH]; 2],
        high: [[f64::NEG_INFINITY; WIDTH]; 2],
        min: [[f64::INFINITY; WIDTH]; 2],
        max: [[f64::NEG_INFINITY; WIDTH]; 2],
        birth: [f64::INFINITY; WIDTH],
        end: [0.0; WIDTH],
    };

    #[inline(always)]
    pub(crate) fn extent(&self, child: usize) -> Extent {
        let pair = |columns: &[[f64; WIDTH]; 2]| [columns[0][child], columns[1][child]];
        Extent {
            anchors: Frame {
                min: pair(&self.low),
                max: pair(&self.high),
            },
            outline: Frame {
                min: pair(&self.min),
                max: pair(&self.max),
            },
            birth: self.birth[child],
            end: self.end[child],
        }
    }

    /// Returns whether the child's extent grew.
    #[inline]
    fn widen(&mut self, child: usize, extent: &Extent) -> bool {
        let mut grew = false;
        let mut set = |column: &mut [f64; WIDTH], pick: fn(f64, f64) -> f64, value: f64| {
            let value = pick(column[child], value);
            grew |= value != column[child];
            column[child] = value;
        };
        for axis in 0..2 {
            set(&mut self.low[axis], least, extent.anchors.min[axis]);
            set(&mut self.high[axis], most, extent.anchors.max[axis]);
            set(&mut self.min[axis], least, extent.outline.min[axis]);
            set(&mut self.max[axis], most, extent.outline.max[axis]);
        }
        set(&mut self.birth, least, extent.birth);
        set(&mut self.end, most, extent.end);
        grew
    }
}

/// A settled figure.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Member {
    pub(crate) figure: u32,
    pub(crate) alternative: u8,
}

pub(crate) struct Tree {
    /// From the nodes whose children are slots up to the root.
    pub(crate) levels: Vec<Vec<Node>>,
    pub(crate) members: Vec<Member>,
    /// The number of members.
    pub(crate) len: u32,
    /// The furthest that any member reaches east or west at time 1.
    pub(crate) reach: f64,
}

impl Tree {
    pub(crate) fn new(slots: usize) -> Self {
        let mut levels = Vec::new();
        let mut count = slots;
        while levels.is_empty() || count > 1 {
            count = count.div_ceil(WIDTH);
            levels.push(outgrow_threads::tabulate(count, |_| Node::EMPTY));
        }
        Self {
            levels,
            members: vec![Member::default(); slots],
            len: 0,
            reach: 0.0,
        }
    }

    pub(crate) fn insert(&mut self, slot: usize, member: Member, extent: &Extent) {
        self.len += 1;
        self.members[slot] = member;
        self.reach = most(
            self.reach,
            most(-extent.outline.min[0], extent.outline.max[0]),
        );
        let (mut index, mut grew) = (slot, true);
        for level in &mut self.levels {
            let (node, child) = (&mut level[index / WIDTH], index % WIDTH);
            node.newest[child] = self.len;
            node.oldest[child] = node.oldest[child].min(self.len);
            grew = grew && node.widen(child, extent);
            index /= WIDTH;
        }
    }

    /// Fetches the nodes above `slot` that are too many to stay in the cache.
    #[inline]
    pub(crate) fn prefetch(&self, slot: usize) {
        prefetch_index(&self.members, slot);
        let mut index = slot;
        for level in self.levels.iter().take_while(|level| level.len() > 512) {
            index /= WIDTH;
            let node = &level[index];
            prefetch_index(node.newest.as_slice(), 0);
            let pairs = [&node.low, &node.high, &node.min, &node.max];
            for column in pairs.into_iter().flatten().chain([&node.birth, &node.end]) {
                prefetch_index(column.as_slice(), 0);
            }
        }
    }
}
