//! Finds the first edge whose tip is strictly below a ray, in O(log k) time and O(k) space for k
//! edges.
//!
//! The envelope jumps upward, so "the tip is below the ray" is not monotone along it. It is
//! monotone along the *records*: the tips that are lower, measured against the ray's slope, than
//! all tips before them. The first tip below the ray is one of these. A tip is a record exactly
//! when the ray is steeper than the tip's *threshold*, the last chord of the lower convex hull of
//! the tips up to it, and that chord does not depend on the ray.
//!
//! A balanced tournament over the edges gives each run its *winner*, the tip of least threshold. A
//! run has a record only if its winner is one. The search keeps two runs whose winners are records,
//! one clear of the ray and one below it, with no record between the runs. Halving the longer run
//! costs at most two predicates, so the search takes at most 4⌈log₂ k⌉ + 1.

use std::ops::Range;

use super::predicates::{Chord, cmp_chord_with_line, cmp_chords};
use super::{EnvelopeEdge, Line};

#[derive(Clone, Debug)]
pub(super) struct Tournament {
    /// For each tip but the first, its predecessor on the lower hull of the tips up to it.
    predecessors: Box<[usize]>,
    /// The winner of each run of two or more edges, kept at the index where the run is halved.
    winners: Box<[usize]>,
}

impl Tournament {
    pub(super) const BYTES_PER_EDGE: usize = 2 * size_of::<usize>();

    /// Takes O(k) time. There must be at least one edge.
    pub(super) fn new(edges: &[EnvelopeEdge]) -> Self {
        let mut tournament = Self {
            predecessors: vec![0; edges.len()].into(),
            winners: vec![0; edges.len()].into(),
        };
        // Graham's scan, with the chain of predecessors as its stack.
        for tip in 1..edges.len() {
            let mut top = tip - 1;
            while top > 0
                && cmp_chords(tournament.threshold(edges, top), [&edges[top], &edges[tip]]).is_ge()
            {
                top = tournament.predecessors[top];
            }
            tournament.predecessors[tip] = top;
        }
        tournament.play(edges, 0..edges.len());
        tournament
    }

    /// The first tip for which `is_below` holds. `is_record` must be [`Self::is_record`] for the
    /// same ray.
    pub(super) fn first_below(
        &self,
        is_record: impl Fn(usize) -> bool,
        is_below: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        // The first tip is always a record, and so the winner of the whole.
        if is_below(0) {
            return Some(0);
        }
        let len = self.winners.len();
        let (mut clear, mut below) = (0..len, len..len);
        while clear.len().max(below.len()) > 1 {
            // The half without the winner matters only if it faces the other run.
            let challenger = if clear.len() >= below.len() {
                let [left, right] = halves(&clear);
                let faces = self.winner(&clear) < right.start;
                clear = if faces { left } else { right.clone() };
                faces.then_some(right)
            } else {
                let [left, right] = halves(&below);
                let faces = self.winner(&below) >= right.start;
                below = if faces { right } else { left.clone() };
                faces.then_some(left)
            };
            if let Some(run) = challenger.filter(|run| is_record(self.winner(run))) {
                if is_below(self.winner(&run)) {
                    below = run;
                } else {
                    clear = run;
                }
            }
        }
        below.next()
    }

    /// Whether a tip other than the first is a record for `ray`.
    pub(super) fn is_record(&self, edges: &[EnvelopeEdge], tip: usize, ray: Line) -> bool {
        cmp_chord_with_line(self.threshold(edges, tip), ray).is_lt()
    }

    fn play(&mut self, edges: &[EnvelopeEdge], run: Range<usize>) -> usize {
        if run.len() == 1 {
            return run.start;
        }
        let [left, right] = halves(&run);
        let slot = right.start;
        let (a, b) = (self.play(edges, left), self.play(edges, right));
        let a_wins =
            a == 0 || cmp_chords(self.threshold(edges, a), self.threshold(edges, b)).is_le();
        self.winners[slot] = if a_wins { a } else { b };
        self.winners[slot]
    }

    fn winner(&self, run: &Range<usize>) -> usize {
        if run.len() == 1 {
            run.start
        } else {
            self.winners[halves(run)[1].start]
        }
    }

    fn threshold<'a>(&self, edges: &'a [EnvelopeEdge], tip: usize) -> Chord<'a> {
        [&edges[self.predecessors[tip]], &edges[tip]]
    }
}

fn halves(run: &Range<usize>) -> [Range<usize>; 2] {
    let middle = run.start + run.len() / 2;
    [run.start..middle, middle..run.end]
}
