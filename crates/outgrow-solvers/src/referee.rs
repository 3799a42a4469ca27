//! Shapes with their type erased, so that a method is compiled once for each dimension.
//!
//! Such a method works on its own copies of the bounds, and comes here only for the few pairs that
//! they cannot rule out.

use std::cmp::Ordering;

use outgrow_geometry::{Bounds, ROUNDING_ALLOWANCE, Rect, Shape, TouchTime};

use crate::ahead::prefetch_whole;
use crate::ledger::{Contact, Fate};

/// A factor on a time that covers the allowance in the laws of [`Shape`], and the error of two
/// touch times.
pub(crate) const ALLOWANCE: f64 = 1.0 + 2.0 * ROUNDING_ALLOWANCE;

/// The factor on a time within which the bounds of `S` may meet later than their shapes.
pub(crate) const fn allowance_of<S: Shape>() -> f64 {
    match S::HAS_EXACT_BOUNDS {
        true => 1.0 + 4.0 * S::TOUCH_TIME_ERROR,
        false => ALLOWANCE,
    }
}

/// All that a method needs to know about the shapes, which it names by their index in the input.
pub(crate) trait Referee<const D: usize>: Sync {
    fn bounds(&self, shape: u32) -> Bounds<D>;

    fn as_rect(&self, shape: u32) -> Option<Rect<2>>;

    /// Starts loading a shape.
    fn prefetch(&self, shape: u32);

    /// The [`allowance_of`] these shapes.
    fn allowance(&self) -> f64;

    /// Lets `rival`, which is more important and meets its `end`, try to eliminate `shape`.
    fn challenge(&self, shape: u32, fate: &mut Fate, rival: u32, end: Fate);

    /// The [`touch_time_by`] a `deadline`.
    fn touch_time(&self, shape: u32, other: u32, deadline: f64) -> f64;

    /// Compares two finite touch times of `shape` exactly. Each is given with the other shape.
    fn cmp_touch_times(&self, shape: u32, contacts: [(f64, u32); 2]) -> Ordering;
}

impl<S: Shape<Bounds = Bounds<D>>, const D: usize> Referee<D> for &[S] {
    fn bounds(&self, shape: u32) -> Bounds<D> {
        self[shape as usize].bounds()
    }

    fn as_rect(&self, shape: u32) -> Option<Rect<2>> {
        self[shape as usize].as_rect()
    }

    fn prefetch(&self, shape: u32) {
        prefetch_whole(self, shape);
    }

    fn allowance(&self) -> f64 {
        allowance_of::<S>()
    }

    fn challenge(&self, shape: u32, fate: &mut Fate, rival: u32, end: Fate) {
        let (shape, rival) = (shape as usize, rival as usize);
        let time = touch_time_by(&self[shape], &self[rival], fate.time.min(end.time));
        Contact { shape, rival, time }.challenge(self, fate, end.time, || end.eliminator);
    }

    fn touch_time(&self, shape: u32, other: u32, deadline: f64) -> f64 {
        touch_time_by(&self[shape as usize], &self[other as usize], deadline).abs()
    }

    fn cmp_touch_times(&self, shape: u32, [first, second]: [(f64, u32); 2]) -> Ordering {
        let pair = |other: u32| [&self[shape as usize], &self[other as usize]];
        TouchTime::<S>::cmp_values(first.0, second.0)
            .unwrap_or_else(|| S::cmp_touch_times(pair(first.1), pair(second.1)))
    }
}

/// The touch time of two shapes, or infinity if it is easy to see that it is after `deadline`.
#[inline]
pub(crate) fn touch_time_by<S: Shape>(shape: &S, rival: &S, deadline: f64) -> f64 {
    let floor = shape.touch_time_floor(rival);
    if floor > 0.0 && floor > deadline * ALLOWANCE {
        return f64::INFINITY;
    }
    shape.touch_time(rival)
}
