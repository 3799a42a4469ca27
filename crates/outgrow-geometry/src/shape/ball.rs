//! Euclidean balls. Two touch at their distance divided by the sum of their rates.
//!
//! Squaring removes the root, so two touch times compare by the sign of a polynomial of degree 4.

use std::cmp::Ordering;

use nalgebra::Point;

use crate::error::{ShapeError, check_coordinates, check_positive};
use crate::exact::rounding::{two_distance, two_sum};
use crate::exact::{Number, Predicate, sign_near_zero};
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
        sign_near_zero(&Difference(first, second))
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

    /// The squared distance and the squared speed.
    #[inline]
    fn squares<N: Number>(&self) -> (N, N) {
        let square = |&[high, low]: &[f64; 2]| {
            let sum = N::from(high) + N::from(low);
            sum.clone() * sum
        };
        let distance = self
            .gaps
            .iter()
            .fold(N::from(0.0), |sum, gap| sum + square(gap));
        (distance, square(&self.speed))
    }
}

/// The first squared time minus the second, cleared of denominators.
struct Difference<const D: usize>(Approach<D>, Approach<D>);

impl<const D: usize> Predicate for Difference<D> {
    fn evaluate<N: Number>(&self) -> N {
        let ((a, b), (c, d)) = (self.0.squares::<N>(), self.1.squares::<N>());
        // Equal speeds cancel, which halves the degree and keeps every term within range.
        if self.0.speed == self.1.speed {
            a - c
        } else {
            a * d - c * b
        }
    }
}
