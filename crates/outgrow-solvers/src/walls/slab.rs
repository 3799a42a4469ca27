//! The boxes, cut by x into slabs of m, each with the envelopes of its sides in order of y.
//!
//! A box is named by its *place*: m times the number of its slab, plus its *item* within the slab.
//! Building takes O(n log n) time and space, and a removal O(m) time.

use outgrow_envelope::{Front, FrontTree};

use super::body::Heading::{self, East, West};
use super::body::{BOUND, Body};
use super::boxes::Boxes;

/// The rank of a wall: at a tie, it is reached after every box.
const WALL: u32 = u32::MAX;

pub(super) struct Slab {
    /// The place of its first box.
    pub(super) start: u32,
    /// From the lowest anchor up.
    pub(super) bodies: Vec<Body>,
    /// The y of each anchor, close together for searching.
    pub(super) heights: Vec<f64>,
    pub(super) present: Vec<bool>,
    /// By heading, the fronts of the boxes that are present.
    trees: [FrontTree; 4],
    /// The least and the greatest x of an anchor.
    walls: [f64; 2],
    drift: f64,
    /// For east and west, the least speed of a front in this slab or a further one.
    oncoming: [f64; 2],
}

impl Slab {
    /// `by_x` must not be empty.
    fn new(start: usize, by_x: &[Body], drift: f64) -> Self {
        let mut bodies = by_x.to_vec();
        bodies.sort_by(|a, b| a.anchor[1].total_cmp(&b.anchor[1]));
        let fronts = |heading| Vec::from_iter(bodies.iter().map(|body| body.front(heading)));
        Self {
            start: start as u32,
            heights: bodies.iter().map(|body| body.anchor[1]).collect(),
            present: vec![true; bodies.len()],
            trees: Heading::ALL.map(|heading| FrontTree::new(&fronts(heading))),
            walls: [0, by_x.len() - 1].map(|at| by_x[at].anchor[0]),
            drift,
            oncoming: [0.0; 2],
            bodies,
        }
    }

    #[inline]
    pub(super) fn tree(&self, heading: Heading) -> &FrontTree {
        &self.trees[heading as usize]
    }

    /// The wall on its eastern or western `side`, as a ray with this `heading` sees it.
    #[inline]
    pub(super) fn wall(&self, side: Heading, heading: Heading) -> Front {
        Front {
            position: heading.sign() * side.pick(self.walls),
            speed: heading.sign() * self.drift,
            rank: WALL,
        }
    }

    /// A front that a ray with this `heading` reaches before any box of this slab or a further one.
    #[inline]
    pub(super) fn vanguard(&self, heading: Heading) -> Front {
        Front {
            speed: self.oncoming[heading as usize],
            rank: BOUND,
            ..self.wall(heading.reversed(), heading)
        }
    }
}

pub(super) struct Slabs {
    /// From west to east.
    pub(super) all: Vec<Slab>,
    /// The base-2 logarithm of m.
    height: u32,
    pub(super) period: Option<f64>,
}

impl Slabs {
    /// The `boxes` must be sorted by x, and `size` a power of two.
    pub(super) fn new(boxes: Boxes, size: usize) -> Self {
        let runs = boxes.bodies.chunks(size).enumerate();
        let mut all =
            outgrow_threads::map(runs, |(at, run)| Slab::new(at * size, run, boxes.drift));
        let note = |heading: Heading| {
            move |least: f64, slab: &mut Slab| {
                let least = (slab.tree(heading).least_speed()).map_or(least, |own| least.min(own));
                slab.oncoming[heading as usize] = least;
                least
            }
        };
        all.iter_mut().rev().fold(f64::INFINITY, note(East));
        all.iter_mut().fold(f64::INFINITY, note(West));
        Self {
            all,
            height: size.ilog2(),
            period: boxes.period,
        }
    }

    pub(super) fn places(&self) -> std::ops::Range<u32> {
        0..(self.all.last()).map_or(0, |last| last.start + last.bodies.len() as u32)
    }

    /// The number of the slab that holds `place`, and its item there.
    #[inline]
    pub(super) fn locate(&self, place: u32) -> (usize, usize) {
        let slab = place >> self.height;
        (slab as usize, (place - (slab << self.height)) as usize)
    }

    #[inline]
    pub(super) fn body(&self, place: u32) -> &Body {
        let (slab, item) = self.locate(place);
        &self.all[slab].bodies[item]
    }

    #[inline]
    pub(super) fn is_present(&self, place: u32) -> bool {
        let (slab, item) = self.locate(place);
        self.all[slab].present[item]
    }

    /// Returns the steps taken.
    pub(super) fn remove(&mut self, place: u32) -> usize {
        let (slab, item) = self.locate(place);
        let slab = &mut self.all[slab];
        slab.present[item] = false;
        slab.trees.iter_mut().map(|tree| tree.remove(item)).sum()
    }
}
