//! The usual label of a world map, in little more than half the memory of a [`WrappedRect`].
//!
//! The sweep spends much of its time in fetching shapes, so that makes it quicker too.

use std::cmp::Ordering;

use outgrow_geometry::{Bounds, Rect, Shape, WrappedRect};

use crate::footprint::{Footprint, Frame, Outline};
use crate::ground::MERCATOR_PERIOD as PERIOD;

/// A box around its point on Web Mercator. Its touch times are those of the same [`WrappedRect`], bit
/// for bit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CentredBox {
    point: [f64; 2],
    half: [f64; 2],
}

impl CentredBox {
    #[inline]
    fn frame(&self) -> Frame {
        Frame {
            point: self.point,
            min: self.half.map(|half| 0.0 - half),
            max: self.half,
        }
    }

    fn in_full(&self) -> WrappedRect {
        self.frame().wrapped(PERIOD)
    }

    #[cold]
    #[inline(never)]
    fn touch_time_in_full(&self, other: &Self) -> f64 {
        self.in_full().touch_time(&other.in_full())
    }
}

impl Footprint for CentredBox {
    #[inline]
    fn new(outline: &Outline, _period: Option<f64>) -> Self {
        let Frame { point, max, .. } = outline.as_box();
        Self { point, half: max }
    }
}

impl Shape for CentredBox {
    type Bounds = Bounds<2>;

    const TOUCH_TIME_ERROR: f64 = WrappedRect::TOUCH_TIME_ERROR;
    const HAS_EXACT_BOUNDS: bool = true;

    #[inline]
    fn bounds(&self) -> Bounds<2> {
        let Frame { point, min, max } = self.frame();
        Bounds::rect(point, min, max).wrapped(PERIOD)
    }

    #[inline]
    fn touch_time(&self, other: &Self) -> f64 {
        let gaps = [0, 1].map(|axis| (self.point[axis] - other.point[axis]).abs());
        let speeds = [0, 1].map(|axis| self.half[axis] + other.half[axis]);
        // So near, the way around the world is clearly longer.
        if (gaps[0] < PERIOD / 5.0) & (speeds[0] > 0.0) & (speeds[1] > 0.0) {
            (gaps[0] / speeds[0]).max(gaps[1] / speeds[1])
        } else {
            self.touch_time_in_full(other)
        }
    }

    fn as_rect(&self) -> Option<Rect<2>> {
        self.in_full().as_rect()
    }

    fn cmp_touch_times(first: [&Self; 2], second: [&Self; 2]) -> Ordering {
        let [first, second] = [first, second].map(|pair| pair.map(Self::in_full));
        WrappedRect::cmp_touch_times(first.each_ref(), second.each_ref())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn box_and_times_are_those_of_the_general_shape() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut draw = || {
            let mut number = |limit: f64| match rng.u8(..4) {
                0 => 0.0,
                1 => limit * f64::from(rng.u8(..5)) / 5.0,
                2 => limit * rng.f64() * 1e-40,
                _ => limit * rng.f64(),
            };
            let outline = Outline {
                point: [number(180.0) - number(180.0), number(9.0)],
                size: [number(50.0), number(20.0)],
                shares: [0.5; 2],
                padding: number(2.0),
                ..Outline::default()
            };
            let general: WrappedRect = Footprint::new(&outline, Some(PERIOD));
            (CentredBox::new(&outline, None), general)
        };
        for _ in 0..20_000 {
            let [(a, a_full), (b, b_full)] = [draw(), draw()];
            assert_eq!((a.in_full(), a.bounds()), (a_full, a_full.bounds()));
            let (time, expected) = (a.touch_time(&b), a_full.touch_time(&b_full));
            assert_eq!(time.to_bits(), expected.to_bits(), "{a:?} {b:?}");
        }
    }
}
