//! A static k-d tree over the figures as they are claimed to be, searched for one group of parts at
//! a time. It is scalar and works in times, where the solver's works in vectors of scales.
//!
//! The verifier of `outgrow-solvers` has a k-d tree too, for shapes in any dimension that live from
//! time 0. This one must prune by lives, by two outlines and by exact ties, which is nearly all of
//! its code, so the two would share no more than the split at the median.

use outgrow_threads as threads;
use smallvec::SmallVec;

use crate::extent::{Extent, Seeker};
use crate::moment::MARGIN;
use crate::part::Kind;
use crate::sides::{self, NOWHERE, Sides, least, most, opposite};
use crate::stage::{Contact, Stage};

/// The most figures that are tried one by one.
const SHORTLIST: usize = 32;

/// What a search still wants.
pub(super) struct Quest<'a> {
    pub(super) stage: &'a Stage<'a>,
    pub(super) seeker: Seeker<'a>,
    /// Only lower ranks count. With 0 the search ends.
    pub(super) seniors: u32,
    /// Only a lesser contact counts.
    pub(super) first: Contact,
}

impl Quest<'_> {
    /// No sooner than this is a part within `anchors + t·reach` met. Infinite if none is in time.
    #[inline]
    fn entry(&self, extent: &Extent, reach: &Sides) -> f64 {
        let origin = sides::of_point(self.seeker.anchor);
        let gap = |side: usize| -origin[side] - extent.anchors[opposite(side)];
        let speed = |side: usize| self.seeker.reach[side] + reach[opposite(side)];
        let narrow = |window, side: usize| narrowed(window, gap(side), speed(side));
        let opening = |(from, until): (f64, f64)| match from <= until * MARGIN && until >= 0.0 {
            true => from,
            false => f64::INFINITY,
        };
        let from = most(extent.birth / self.stage.divisor, self.seeker.debut.value());
        let until = least(1.0 / extent.end_scale, self.first.time.value());
        let vertical = narrow(narrow((from, until), 2), 3);
        let direct = opening(narrow(narrow(vertical, 0), 1));
        let Some(period) = self.stage.period else {
            return direct;
        };
        // To meet any other copy, one side must get across the nearest.
        let turn = shortened(period);
        let latest = least(direct, vertical.1) * MARGIN;
        (0..2)
            .filter(|&side| speed(side) <= 0.0 || gap(side) + turn <= latest * speed(side) * MARGIN)
            .map(|side| opening(narrowed(vertical, gap(side) + turn, speed(side))))
            .fold(direct, least)
    }

    /// The entries to the fixed and the chosen parts of `extent`.
    #[inline]
    fn entries(&self, extent: &Extent) -> [f64; 2] {
        let mut entries = [f64::INFINITY; 2];
        for (entry, reach) in entries.iter_mut().zip(&extent.reach) {
            if extent.oldest < self.seniors && reach[0] > NOWHERE[0] {
                *entry = self.entry(extent, reach);
            }
        }
        entries
    }

    /// Whether one `half` of `extent`, with its `entry`, can hold a lesser contact.
    #[inline]
    fn wants(&self, extent: &Extent, half: usize, entry: f64) -> bool {
        let time = self.first.time.value();
        if entry == f64::INFINITY || entry > time * MARGIN || extent.oldest >= self.seniors {
            return false;
        }
        let is_tight = self.stage.kind(self.seeker.layer) != Kind::CentredDisks;
        is_tight && entry * MARGIN < time
            || (self.stage.earliest(&self.seeker, extent, half))
                .is_some_and(|time| (&time, extent.oldest) <= (&self.first.time, self.first.rank))
    }
}

/// The rounded time at which a box of the `seeker` first meets one `half` of a single `figure`,
/// apart from its copies. Infinite unless the contact is beyond doubt.
#[inline]
pub(super) fn sure_contact(seeker: &Seeker<'_>, figure: &Extent, half: usize, divisor: f64) -> f64 {
    let origin = sides::of_point(seeker.anchor);
    let mut window = (
        most(figure.birth / divisor, seeker.debut.value()),
        1.0 / figure.end_scale,
    );
    for (side, at) in origin.iter().enumerate() {
        let gap = -at - figure.anchors[opposite(side)];
        window = narrowed(
            window,
            gap,
            seeker.reach[side] + figure.reach[half][opposite(side)],
        );
    }
    if window.0 * MARGIN < window.1 {
        window.0
    } else {
        f64::INFINITY
    }
}

/// Keeps the times t with `gap ≤ t · speed`.
#[inline]
fn narrowed((from, until): (f64, f64), gap: f64, speed: f64) -> (f64, f64) {
    if speed < 0.0 {
        (from, least(until, gap / speed))
    } else {
        (most(from, gap / speed), until)
    }
}

/// Is shown one half of the figure with an extent, and the time before which it is not met.
pub(super) type Visit<'a, 'b> = &'b mut dyn FnMut(&mut Quest<'a>, &Extent, usize, f64);

/// In preorder. A subtree of k figures has 2k − 1 extents, and k / 2 figures on its left.
pub(super) type Subtree<'a> = &'a [Extent];

pub(super) struct KdTree(Vec<Extent>);

impl KdTree {
    pub(super) fn new(figures: &mut [Extent]) -> Self {
        let mut extents = vec![Extent::EMPTY; (2 * figures.len()).max(2) - 1];
        if !figures.is_empty() {
            build(figures, &mut extents);
        }
        Self(extents)
    }

    pub(super) fn whole(&self) -> Subtree<'_> {
        &self.0
    }

    /// Sets `shortlist` to subtrees with all figures below the rank `seniors` that may meet one
    /// within `own`: the figures themselves, or the whole tree if they are many.
    pub(super) fn shortlist<'a>(
        &'a self,
        stage: &Stage<'_>,
        own: &Extent,
        seniors: u32,
        shortlist: &mut Vec<Subtree<'a>>,
    ) {
        let (hull, turn) = (own.hull(), stage.period.map_or(f64::INFINITY, shortened));
        let is_far = |other: &Extent| {
            let (scale, reach) = (most(own.end_scale, other.end_scale) / MARGIN, other.hull());
            let is_open = |side: usize, further: f64| {
                let gap = -own.anchors[side] - other.anchors[opposite(side)] + further;
                gap * scale > most(0.0, hull[side] + reach[opposite(side)])
            };
            let is_unmet = || stage.period.is_none() || is_open(0, turn) && is_open(1, turn);
            (other.oldest >= seniors)
                | is_open(2, 0.0)
                | is_open(3, 0.0)
                | (most(own.birth, other.birth) * scale > stage.divisor)
                || (is_open(0, 0.0) | is_open(1, 0.0)) && is_unmet()
        };
        shortlist.clear();
        let mut waiting = SmallVec::<[Subtree<'a>; 32]>::from_elem(&self.0, 1);
        waiting.retain(|root| !is_far(&root[0]));
        while let Some(subtree) = waiting.pop() {
            match subtree {
                [_] if shortlist.len() == SHORTLIST => return *shortlist = vec![self.whole()],
                [_] => shortlist.push(subtree),
                _ => {
                    for child in children(subtree) {
                        if !is_far(&child[0]) {
                            waiting.push(child);
                        }
                    }
                }
            }
        }
    }
}

impl<'a> Quest<'a> {
    /// Shows `visit` all that is wanted in `subtrees`, the nearest first.
    pub(super) fn search(&mut self, subtrees: &[Subtree<'_>], visit: Visit<'a, '_>) {
        let entry = |&(subtree, [fixed, chosen]): &(Subtree<'_>, [f64; 2])| {
            (least(fixed, chosen).abs().to_bits(), subtree[0].oldest)
        };
        let near = subtrees
            .iter()
            .map(|&subtree| (subtree, self.entries(&subtree[0])));
        let mut near: SmallVec<[_; 8]> = near
            .filter(|(_, entries)| *entries != [f64::INFINITY; 2])
            .collect();
        near.sort_unstable_by_key(entry);
        for (subtree, entries) in near {
            if let [figure] = subtree {
                for (half, entry) in entries.into_iter().enumerate() {
                    if self.wants(figure, half, entry) {
                        visit(self, figure, half, entry);
                    }
                }
            } else if (0..2).any(|half| self.wants(&subtree[0], half, entries[half])) {
                self.search(&children(subtree), visit);
            }
        }
    }
}

/// A period, less the rounding of a gap.
fn shortened(period: f64) -> f64 {
    period * (1.0 - 8.0 * f64::EPSILON)
}

fn children(subtree: Subtree<'_>) -> [Subtree<'_>; 2] {
    subtree[1..].split_at(left_len(subtree.len())).into()
}

fn left_len(extents: usize) -> usize {
    2 * (extents.div_ceil(2) / 2) - 1
}

fn build(figures: &mut [Extent], extents: &mut [Extent]) {
    if let [only] = figures {
        extents[0] = *only;
        return;
    }
    let anchors = figures.iter().map(|figure| figure.anchors);
    let [east, west, north, south] = anchors.fold(NOWHERE, sides::union);
    let side = if north + south > east + west { 2 } else { 0 };
    let (middle, is_large) = (figures.len() / 2, figures.len() > 1 << 12);
    figures.select_nth_unstable_by(middle, |a, b| {
        let by_place = a.anchors[side].total_cmp(&b.anchors[side]);
        by_place.then(a.oldest.cmp(&b.oldest))
    });
    let (lower, upper) = figures.split_at_mut(middle);
    let split = left_len(extents.len());
    let (left, right) = extents[1..].split_at_mut(split);
    if is_large {
        threads::join(|| build(lower, left), || build(upper, right));
    } else {
        build(lower, left);
        build(upper, right);
    }
    extents[0] = extents[1].union(extents[1 + split]);
}
