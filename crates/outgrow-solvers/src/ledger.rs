//! The recurrence `t_i = min { t(i,j) : j < i and t(i,j) < t_j }`, with its tie rules.
//!
//! A solver decides which pairs to offer; the ledger decides what they mean. Offering a pair twice,
//! or one that cannot matter, is harmless. So a solver is correct if it offers each shape its true
//! eliminator, and offers only shapes whose own fate is final.

use std::cmp::Ordering;

use outgrow_geometry::{Shape, TouchTime};

use crate::elimination::NOBODY;
use crate::error::check_count;
use crate::{Elimination, SolveError};

/// The earliest elimination found so far for one shape.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Fate {
    /// The rounded touch time with the eliminator.
    pub(crate) time: f64,
    pub(crate) eliminator: u32,
}

impl Fate {
    pub(crate) const SURVIVES: Self = Self {
        time: f64::INFINITY,
        eliminator: NOBODY,
    };
}

/// The fates of all shapes.
pub(crate) struct Ledger<'a, S> {
    shapes: &'a [S],
    times: Vec<f64>,
    eliminators: Vec<u32>,
}

impl<'a, S: Shape> Ledger<'a, S> {
    /// A ledger in which every shape survives.
    pub(crate) fn new(shapes: &'a [S]) -> Result<Self, SolveError> {
        let count = shapes.len();
        check_count(count)?;
        Ok(Self {
            shapes,
            times: vec![f64::INFINITY; count],
            eliminators: vec![NOBODY; count],
        })
    }

    #[inline]
    pub(crate) fn fate(&self, shape: usize) -> Fate {
        Fate {
            time: self.times[shape],
            eliminator: self.eliminators[shape],
        }
    }

    #[inline]
    pub(crate) fn record(&mut self, shape: usize, fate: Fate) {
        (self.times[shape], self.eliminators[shape]) = (fate.time, fate.eliminator);
    }

    /// Lets `rival`, which is more important and has its final fate, try to eliminate `shape`.
    #[inline]
    pub(crate) fn offer(&mut self, shape: usize, rival: usize) {
        let mut fate = self.fate(shape);
        if self.challenge(shape, rival, &mut fate) {
            self.record(shape, fate);
        }
    }

    /// Like [`offer`](Self::offer), on a `fate` that the caller holds. Returns whether it changed.
    #[inline]
    pub(crate) fn challenge(&self, shape: usize, rival: usize, fate: &mut Fate) -> bool {
        let touch = TouchTime::new(&self.shapes[shape], &self.shapes[rival]);
        let rival_index = rival as u32;
        let sooner = || {
            let order = cmp_with_fate(self.shapes, touch, shape, *fate);
            order.then(rival_index.cmp(&fate.eliminator)).is_lt()
        };
        let alive = || cmp_with_fate(self.shapes, touch, rival, self.fate(rival)).is_lt();
        let eliminates = sooner() && alive();
        if eliminates {
            *fate = Fate {
                time: touch.value(),
                eliminator: rival_index,
            };
        }
        eliminates
    }

    /// Sorts the fates into the result, in O(n log n) time.
    pub(crate) fn finish(self) -> Elimination {
        crate::order::finish(self.shapes, self.times, self.eliminators)
    }
}

/// Compares a touch time with the true time of `fate`, which is that of `shape`.
#[inline]
pub(crate) fn cmp_with_fate<S: Shape>(
    shapes: &[S],
    touch: TouchTime<'_, S>,
    shape: usize,
    fate: Fate,
) -> Ordering {
    TouchTime::<S>::cmp_values(touch.value(), fate.time).unwrap_or_else(|| {
        // Times this close are both finite, so there is an eliminator.
        let eliminator = &shapes[fate.eliminator as usize];
        touch.cmp(&TouchTime::with_value(
            &shapes[shape],
            eliminator,
            fate.time,
        ))
    })
}
