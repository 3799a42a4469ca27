//! A [`Rect`] that is centred on its anchor, in two thirds of the memory.
//!
//! A solver spends much of its time in fetching shapes, and this one never lies in two lines
//! of the cache. Every answer is that of the full box.

use std::cmp::Ordering;

use crate::{Bounds, Rect, Shape};

/// The usual box of a table, for the front ends: not stable.
#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
pub struct CentredRect {
    anchor: [f64; 2],
    half: [f64; 2],
}

impl CentredRect {
    /// The same box, if it is centred.
    #[inline]
    pub fn of(rect: Rect<2>) -> Option<Self> {
        let (anchor, half) = (rect.anchor, rect.max);
        Some(Self { anchor, half }).filter(|centred| centred.in_full().min == rect.min)
    }

    #[inline(always)]
    fn in_full(&self) -> Rect<2> {
        Rect {
            anchor: self.anchor,
            min: [-self.half[0], -self.half[1]],
            max: self.half,
        }
    }
}

impl Shape for CentredRect {
    type Bounds = Bounds<2>;

    const PARAMETERS: usize = Rect::<2>::PARAMETERS;
    const TOUCH_TIME_ERROR: f64 = Rect::<2>::TOUCH_TIME_ERROR;
    const HAS_EXACT_BOUNDS: bool = Rect::<2>::HAS_EXACT_BOUNDS;

    #[inline]
    fn bounds(&self) -> Bounds<2> {
        self.in_full().bounds()
    }

    #[inline(always)]
    fn touch_time(&self, other: &Self) -> f64 {
        self.in_full().touch_time(&other.in_full())
    }

    fn cmp_touch_times([a, b]: [&Self; 2], [c, d]: [&Self; 2]) -> Ordering {
        Rect::cmp_touch_times([&a.in_full(), &b.in_full()], [&c.in_full(), &d.in_full()])
    }
}
