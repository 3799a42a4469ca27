//! Axis-aligned cubes. Two touch at their widest gap divided by the sum of their rates.

use std::cmp::Ordering;

use nalgebra::Point;

use crate::error::{ShapeError, check_coordinates, check_positive};
use crate::exact::rounding::{cmp_sums, two_distance};
use crate::ratio::{RATIO_ERROR, Ratio, Shift};
use crate::{Bounds, Rect, Shape};

/// A growing axis-aligned cube in `D` dimensions. Its touch times take O(`D`) time and compare
/// exactly.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cube<const D: usize> {
    center: [f64; D],
    rate: f64,
}

/// A cube in the plane.
pub type Square = Cube<2>;

impl<const D: usize> Cube<D> {
    /// A cube whose half side at time `t` is `rate · t`.
    ///
    /// # Errors
    ///
    /// If `rate` is not positive, or a number is outside the range from
    /// [`MIN_MAGNITUDE`](crate::MIN_MAGNITUDE) to [`MAX_MAGNITUDE`](crate::MAX_MAGNITUDE).
    /// Coordinates may also be 0.
    #[inline]
    pub fn new(center: impl Into<Point<f64, D>>, rate: f64) -> Result<Self, ShapeError> {
        let center: [f64; D] = center.into().into();
        check_coordinates("center", &center)?;
        check_positive("rate", rate)?;
        Ok(Self { center, rate })
    }

    /// The centre.
    #[inline]
    pub fn center(&self) -> Point<f64, D> {
        self.center.into()
    }

    /// The half side at time 1.
    #[inline]
    pub fn rate(&self) -> f64 {
        self.rate
    }

    /// The largest distance between the centres along an axis, as an exact sum.
    #[inline]
    fn widest_gap(&self, other: &Self) -> [f64; 2] {
        let gaps = (0..D).map(|axis| two_distance(self.center[axis], other.center[axis]));
        let wider = |widest, gap| if gap > widest { gap } else { widest };
        gaps.reduce(wider).unwrap_or_default()
    }
}

impl<const D: usize> Shape for Cube<D> {
    type Bounds = Bounds<D>;

    const PARAMETERS: usize = D + 1;
    const TOUCH_TIME_ERROR: f64 = RATIO_ERROR;
    const HAS_EXACT_BOUNDS: bool = true;

    #[inline]
    fn bounds(&self) -> Bounds<D> {
        Bounds::rect(self.center, [-self.rate; D], [self.rate; D])
    }

    #[inline]
    fn touch_time(&self, other: &Self) -> f64 {
        let gaps = (0..D).map(|axis| (self.center[axis] - other.center[axis]).abs());
        gaps.fold(0.0, f64::max) / (self.rate + other.rate)
    }

    #[inline]
    fn as_rect(&self) -> Option<Rect<2>> {
        let (anchor, min, max) = (self.center, [-self.rate; D], [self.rate; D]);
        Rect { anchor, min, max }.as_rect()
    }

    #[inline]
    fn cmp_touch_times([a, b]: [&Self; 2], [c, d]: [&Self; 2]) -> Ordering {
        let (first, second) = (a.widest_gap(b), c.widest_gap(d));
        let (first_rates, second_rates) = ([a.rate, b.rate], [c.rate, d.rate]);
        // Ties are most common among cubes of one size, and there the gaps decide. `Ratio::compare`
        // has the same rule, but building the ratios would double the cost of a tie.
        if first_rates == second_rates {
            return cmp_sums(first, second);
        }
        let time = |[high, low]: [f64; 2], rates| Ratio::new(-low, high, Shift::NONE, rates);
        time(first, first_rates).compare(&time(second, second_rates))
    }
}
