//! Euclidean balls. Two touch at their distance divided by the sum of their rates.
//!
//! Squaring removes the root, so two touch times compare by the sign of a polynomial of degree 4.

use std::cmp::Ordering;

use nalgebra::Point;

use crate::error::{ShapeError, check_coordinates, check_positive};
use crate::exact::rounding::{normalizer, two_distance, two_sum};
use crate::exact::{Number, Predicate, difference, sign_near_zero, sum};
use crate::{Bounds, Shape};

/// A growing ball in `D` dimensions. Its touch times take O(`D`) time and compare exactly.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ball<const D: usize> {
    center: [f64; D],
    rate: f64,
}

/// A ball in the plane.
pub type Disk = Ball<2>;

impl<const D: usize> Ball<D> {
    /// A ball whose radius at time `t` is `rate · t`.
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

    /// The radius at time 1.
    #[inline]
    pub fn rate(&self) -> f64 {
        self.rate
    }
}

impl<const D: usize> Shape for Ball<D> {
    type Bounds = Bounds<D>;

    const PARAMETERS: usize = D + 1;

    // In half epsilons: D + 2 for the sum of squares, which the root halves, and one each for the
    // root, the sum of rates and the quotient.
    const TOUCH_TIME_ERROR: f64 = (D as f64 / 4.0 + 2.5) * f64::EPSILON;
    const HAS_EXACT_BOUNDS: bool = true;

    #[inline]
    fn bounds(&self) -> Bounds<D> {
        Bounds::ball(self.center, self.rate)
    }

    #[inline]
    fn touch_time(&self, other: &Self) -> f64 {
        let gaps = (0..D).map(|axis| self.center[axis] - other.center[axis]);
        gaps.fold(0.0, |sum, gap| sum + gap * gap).sqrt() / (self.rate + other.rate)
    }

    #[inline]
    fn cmp_touch_times(first: [&Self; 2], second: [&Self; 2]) -> Ordering {
        let (first, second) = (Approach::new(first), Approach::new(second));
        if first.is_congruent_to(&second) {
            return Ordering::Equal;
        }
        sign_near_zero(&Difference::new(&first, &second))
    }
}

/// The gaps between two balls along each axis, and their joint rate, all without rounding.
struct Approach<const D: usize> {
    gaps: [[f64; 2]; D],
    speed: [f64; 2],
}

impl<const D: usize> Approach<D> {
    #[inline]
    fn new([a, b]: [&Ball<D>; 2]) -> Self {
        Self {
            gaps: std::array::from_fn(|axis| two_distance(a.center[axis], b.center[axis])),
            speed: two_sum(a.rate, b.rate),
        }
    }

    /// Whether the two differ at most by reversing the axes, as most ties on a lattice do.
    #[inline]
    fn is_congruent_to(&self, other: &Self) -> bool {
        self.speed == other.speed
            && (self.gaps == other.gaps || self.gaps.iter().eq(other.gaps.iter().rev()))
    }

    /// The same approach in other units of length and speed, which must be powers of two.
    #[inline]
    fn scaled(&self, length: f64, speed: f64) -> Self {
        Self {
            gaps: self.gaps.map(|gap| gap.map(|term| term * length)),
            speed: self.speed.map(|term| term * speed),
        }
    }
}

/// The first squared time minus the second, cleared of denominators.
///
/// That is `a·d − c·b`, written as `(a − c)·d − c·(b − d)` with each difference of squares factored.
/// So the leading digits that two close times share cancel without rounding, however many they are.
struct Difference<const D: usize>(Approach<D>, Approach<D>);

impl<const D: usize> Difference<D> {
    /// In units in which no product leaves the range of `f64`, as long as the times are close.
    #[inline]
    fn new(first: &Approach<D>, second: &Approach<D>) -> Self {
        let gaps = first.gaps.iter().chain(&second.gaps);
        let length = normalizer(gaps.fold(0.0, |widest, gap| gap[0].max(widest)));
        let speed = normalizer(first.speed[0].max(second.speed[0]));
        Self(first.scaled(length, speed), second.scaled(length, speed))
    }
}

impl<const D: usize> Predicate for Difference<D> {
    fn evaluate<N: Number>(&self) -> N {
        let Self(first, second) = self;
        let square = |x| sum::<N>(x) * sum(x);
        let square_less = |x, y| difference::<N>(x, y) * (sum::<N>(x) + sum(y));
        let axes = first.gaps.iter().zip(&second.gaps);
        let farther = axes.fold(N::from(0.0), |all, (&x, &y)| all + square_less(x, y));
        // Equal speeds cancel, which halves the degree.
        if first.speed == second.speed {
            return farther;
        }
        let distance = (second.gaps.iter()).fold(N::from(0.0), |all, &gap| all + square(gap));
        farther * square(second.speed) - distance * square_less(first.speed, second.speed)
    }
}
