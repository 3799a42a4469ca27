//! Finds the later neighbours of a figure, and the level at which each of their alternatives would
//! first meet each of its own.

use std::mem;
use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f64x8};
use prefetch_index::prefetch_index;

use crate::cast::Outline;
use crate::extent::Extent;
use crate::figures::MAX_ALTERNATIVES;
use crate::node::{Column, WIDTH, octet};
use crate::part::Layer;
use crate::seating::Seating;
use crate::sides::least;
use crate::stage::Stage;
use crate::tree::{Member, Tree};

/// Bounds the work for a figure in a pile. The nearest are found first.
const MAX_NEIGHBOURS: usize = 256;

/// What the level of a neighbour of nearly the same rank counts, against a figure's own.
const MAX_WEIGHT: f32 = 0.7;

/// One for each of eight alternatives.
pub(super) type Levels = [f32; WIDTH];

/// The logarithm of a scale to base 2, linear between the powers of two.
#[inline]
pub(super) fn level(scale: f64) -> f32 {
    ((scale.to_bits() >> 32) as i32 - (1023 << 20)) as f32 / (1 << 20) as f32
}

/// What the greedy solution says about a figure.
pub(super) struct Outlook {
    pub(super) rank: u32,
    /// Where its alternatives are in the list of those of all figures.
    pub(super) alternatives: Range<usize>,
    /// Only contacts between these times count.
    pub(super) debut: f64,
    pub(super) horizon: f64,
    /// It does not live if it ends above this level.
    pub(super) last_level: f32,
    /// If not, it keeps its greedy alternative and is nobody's neighbour.
    pub(super) chooses: bool,
}

pub(super) struct Neighbour {
    pub(super) alternatives: Range<usize>,
    pub(super) weight: f32,
}

/// The clashes of some figures, one after the other. Lists of their own would be freed on another
/// thread than made them, which stalls both.
#[derive(Default)]
pub(super) struct Survey {
    neighbours: Vec<Neighbour>,
    rows: Vec<Levels>,
    /// For each figure, how many neighbours and rows there are up to its last, and its blocks.
    ends: Vec<[usize; 3]>,
}

impl Survey {
    pub(super) fn iter(&self) -> impl Iterator<Item = Clashes<'_>> {
        self.ends.iter().scan([0; 3], |last, &end| {
            let start = mem::replace(last, end);
            Some(Clashes {
                neighbours: &self.neighbours[start[0]..end[0]],
                rows: &self.rows[start[1]..end[1]],
                blocks: end[2],
            })
        })
    }
}

/// For each *block* of eight alternatives of a figure, a row for each alternative of each neighbour.
pub(super) struct Clashes<'a> {
    neighbours: &'a [Neighbour],
    rows: &'a [Levels],
    blocks: usize,
}

impl Clashes<'_> {
    pub(super) fn in_block(&self, block: usize) -> impl Iterator<Item = (&Neighbour, &[Levels])> {
        self.neighbours.iter().scan(0, move |start, neighbour| {
            let count = neighbour.alternatives.len();
            let rows = &self.rows[*start + block * count..][..count];
            *start += self.blocks * count;
            Some((neighbour, rows))
        })
    }
}

/// All figures that choose, each with all its alternatives until its horizon.
pub(super) struct Neighbourhood<'a> {
    stage: &'a Stage<'a>,
    seating: &'a Seating,
    outlooks: &'a [Outlook],
    tree: Tree,
}

impl<'a> Neighbourhood<'a> {
    pub(super) fn new(stage: &'a Stage<'a>, seating: &'a Seating, outlooks: &'a [Outlook]) -> Self {
        let mut figures = vec![0; outlooks.len()];
        for figure in 0..outlooks.len() {
            figures[seating.slot(figure) as usize] = figure as u32;
        }
        let tree = Tree::full(figures.len(), |slot| {
            let (figure, mut outlines) = (figures[slot], Vec::new());
            let outlook = &outlooks[figure as usize];
            stage
                .cast
                .sketch(figure as usize, 0..MAX_ALTERNATIVES, &mut outlines);
            let extent = if outlook.chooses {
                extent(stage, outlook, &outlines)
            } else {
                Extent::EMPTY
            };
            Member {
                figure,
                can_block: true,
                is_plain: false,
                extent,
            }
        });
        Self {
            stage,
            seating,
            outlooks,
            tree,
        }
    }

    pub(super) fn survey(&self, figures: &[u32]) -> Survey {
        let (mut survey, mut outlines) = (Survey::default(), Default::default());
        for &figure in figures {
            let blocks = self.add_clashes(figure as usize, &mut outlines, &mut survey);
            (survey.ends).push([survey.neighbours.len(), survey.rows.len(), blocks]);
        }
        survey
    }

    /// Returns the number of the figure's blocks.
    fn add_clashes(
        &self,
        figure: usize,
        [own, theirs]: &mut [Vec<Outline>; 2],
        survey: &mut Survey,
    ) -> usize {
        let (stage, outlook) = (self.stage, &self.outlooks[figure]);
        if outlook.horizon <= outlook.debut {
            return 0;
        }
        stage.cast.sketch(figure, 0..MAX_ALTERNATIVES, own);
        let blocks = Vec::from_iter(
            own[1..]
                .chunks(WIDTH)
                .map(|chosen| Block::new(&own[0], chosen)),
        );
        for other in self.neighbours(figure, &extent(stage, outlook, own)) {
            let later = &self.outlooks[other];
            stage.cast.sketch(other, 0..MAX_ALTERNATIVES, theirs);
            let debut = least(1.0 / outlook.debut, 1.0 / later.debut);
            for block in &blocks {
                dispatch!(self.tree.simd, simd => block.add_rows(simd, theirs, debut, stage.period, &mut survey.rows));
            }
            survey.neighbours.push(Neighbour {
                alternatives: later.alternatives.clone(),
                weight: MAX_WEIGHT * (outlook.rank as f32 / later.rank as f32).sqrt(),
            });
        }
        blocks.len()
    }

    fn neighbours(&self, figure: usize, extent: &Extent) -> Vec<usize> {
        let (stage, mut found) = (self.stage, Vec::with_capacity(32));
        let (slot, later) = (self.seating.slot(figure), extent.newest + 1..u32::MAX);
        self.tree.all_near(stage, slot, extent, later, |other| {
            prefetch_index(self.outlooks, other);
            found.push(other);
            found.len() < MAX_NEIGHBOURS
        });
        found.iter().for_each(|&other| stage.cast.prefetch(other));
        found.retain(|&other| stage.schedule.are_strangers(figure, other));
        found.sort_unstable();
        found.dedup();
        found
    }
}

fn extent(stage: &Stage<'_>, outlook: &Outlook, outlines: &[Outline]) -> Extent {
    Extent::around(
        outlines,
        outlook.debut * stage.divisor,
        outlook.horizon,
        outlook.rank,
    )
}

/// Eight alternatives: their anchors, and the reach of the fixed and the chosen parts.
struct Block {
    anchors: [Column; 2],
    reach: [[Column; 4]; 2],
}

impl Block {
    fn new(fixed: &Outline, chosen: &[Outline]) -> Self {
        let column = |value: &dyn Fn(&Outline) -> f64| {
            std::array::from_fn(|lane| value(&chosen[lane.min(chosen.len() - 1)]))
        };
        Self {
            anchors: [0, 1].map(|axis| column(&|it| it.anchor[axis])),
            reach: [
                fixed.reach(Layer::Common).map(|side| [side; WIDTH]),
                [0, 1, 2, 3].map(|side| column(&|it| it.reach(Layer::Common)[side])),
            ],
        }
    }

    /// Adds a row for each alternative among `outlines`, of contacts below the scale `debut`.
    #[inline(always)]
    fn add_rows<S: Simd>(
        &self,
        simd: S,
        outlines: &[Outline],
        debut: f64,
        period: Option<f64>,
        rows: &mut Vec<Levels>,
    ) {
        for site in outlines[1..].chunk_by(|a, b| a.anchor == b.anchor) {
            let [x, y] = site[0].anchor;
            let mut east = f64x8::splat(simd, x) - octet(simd, &self.anchors[0]);
            let north = f64x8::splat(simd, y) - octet(simd, &self.anchors[1]);
            if let Some(period) = period {
                east = east.simd_gt(period / 2.0).select(east - period, east);
                east = east.simd_lt(-period / 2.0).select(east + period, east);
            }
            // No gap is 0, so no product is NaN.
            let one = f64x8::splat(simd, 1.0);
            let nearness = [one / (east + 1e-200), one / (north + 1e-200)];
            let shared = self.first_contacts(simd, &outlines[0], nearness, debut);
            for chosen in site {
                let scales = self
                    .first_contacts(simd, chosen, nearness, debut)
                    .max(shared);
                rows.push(scales.to_array().map(level));
            }
        }
    }

    /// The highest scales at which the alternatives overlap `outline`, or 0. The `nearness` of its
    /// anchor is the reciprocal of the gap on each axis.
    #[inline(always)]
    fn first_contacts<S: Simd>(
        &self,
        simd: S,
        outline: &Outline,
        nearness: [f64x8<S>; 2],
        debut: f64,
    ) -> f64x8<S> {
        let (other, mut first) = (outline.reach(Layer::Common), f64x8::splat(simd, 0.0));
        for own in &self.reach {
            let (mut lowest, mut highest) = (first, f64x8::splat(simd, debut));
            for (side, nearness) in [(0, nearness[0]), (2, nearness[1])] {
                let ahead = (octet(simd, &own[side]) + other[side + 1]) * nearness;
                let behind = -(octet(simd, &own[side + 1]) + other[side]) * nearness;
                let is_ahead = nearness.simd_gt(0.0);
                lowest = lowest.max(is_ahead.select(behind, ahead));
                highest = highest.min(is_ahead.select(ahead, behind));
            }
            first = lowest.simd_lt(highest).select(highest, first);
        }
        first
    }
}
