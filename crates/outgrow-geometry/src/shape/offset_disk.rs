//! A disk that may stand off its point, on ground that may repeat.
//!
//! Two disks with the same offset touch at distance over summed radii, and such times are compared
//! exactly, as for balls. With different offsets the computed `f64` is the definition. Both are
//! quotients of a length by a rate, so one predicate orders them all.

use std::cmp::Ordering;

use crate::bounds::Bounds;
use crate::error::{ShapeError, check_coordinates, check_positive, check_range};
use crate::exact::rounding::two_sum;
use crate::exact::{self, Number, Predicate};
use crate::shape::Shape;

/// A disk that grows from a point other than its centre, such as a round badge above a place.
///
/// ```
/// use outgrow_geometry::{OffsetDisk, Shape};
///
/// let leaning = OffsetDisk::new([0.0, 0.0], [1.0, 0.0], 1.0)?;
/// let centered = OffsetDisk::new([6.0, 0.0], [0.0, 0.0], 1.0)?;
/// assert_eq!(leaning.touch_time(&centered), 2.0);
/// # Ok::<(), outgrow_geometry::ShapeError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OffsetDisk {
    point: [f64; 2],
    /// The centre at time 1, from the point.
    offset: [f64; 2],
    radius: f64,
    /// Infinite in the plane.
    period: f64,
}

impl OffsetDisk {
    /// The disk that at time `t` has the centre `point + t·offset` and the radius `t·radius`.
    ///
    /// # Errors
    ///
    /// If a number is out of range, or the radius is not positive.
    #[inline]
    pub fn new(point: [f64; 2], offset: [f64; 2], radius: f64) -> Result<Self, ShapeError> {
        check_coordinates("point", &point)?;
        check_coordinates("offset", &offset)?;
        check_positive("radius", radius)?;
        Ok(Self {
            point,
            offset,
            radius,
            period: f64::INFINITY,
        })
    }

    /// The same disk on ground where `x` and `x + period` are one place.
    ///
    /// # Errors
    ///
    /// If the period is not a valid size, or the point is more than half of it from 0.
    #[inline]
    pub fn wrapped(self, period: f64) -> Result<Self, ShapeError> {
        check_positive("period", period)?;
        check_range("point", self.point[0], 0.0, period / 2.0)?;
        Ok(Self { period, ..self })
    }

    /// The point that the disk grows from.
    pub fn point(&self) -> [f64; 2] {
        self.point
    }

    /// The centre at time 1, from the point.
    pub fn offset(&self) -> [f64; 2] {
        self.offset
    }

    /// The radius at time 1.
    pub fn radius(&self) -> f64 {
        self.radius
    }

    /// The way east to the nearest copy of `other`, correct to one rounding, and the multiple of the
    /// period that leads to that copy.
    #[inline]
    fn east_to(&self, other: &Self) -> (f64, f64) {
        let (from, to) = (self.point[0], other.point[0]);
        let direct = to - from;
        if direct.abs() < self.period / 2.0 {
            return (direct, 0.0);
        }
        // Going round the back cancels the leading digits, so recover what the subtraction lost.
        let [_, lost] = two_sum(to, -from);
        let around = -self.period.copysign(direct);
        let is_shorter = direct.abs() > self.period / 2.0 || lost * direct > 0.0;
        if is_shorter {
            (direct + around + lost, around)
        } else {
            (direct, 0.0)
        }
    }

    /// The touch time with a disk of another offset, whose nearest copy lies so far east and north.
    fn time_to_drift_into(&self, other: &Self, [east, north]: [f64; 2], reach: f64) -> f64 {
        let drift = [0, 1].map(|axis| other.offset[axis] - self.offset[axis]);
        if self.period == f64::INFINITY {
            return time_to_close([east, north], drift, reach);
        }
        // The time is convex in the way east, and least where one disk meets the other from straight
        // above. So the first copy to touch is one of the two around that place.
        let closing = reach - drift[1] * north.signum();
        let best_east = if closing > 0.0 {
            -drift[0] * north.abs() / closing
        } else {
            0.0
        };
        let turns = (best_east - east) / self.period;
        let time = |turns: f64| time_to_close([east + turns * self.period, north], drift, reach);
        time(turns.floor()).min(time(turns.ceil()))
    }

    fn quotient(&self, other: &Self) -> Quotient {
        if self.offset != other.offset {
            return Quotient {
                east: [self.touch_time(other), 0.0, 0.0],
                north: [0.0; 2],
                rate: [1.0, 0.0],
            };
        }
        Quotient {
            east: [other.point[0], -self.point[0], self.east_to(other).1],
            north: [other.point[1], -self.point[1]],
            rate: [self.radius, other.radius],
        }
    }
}

/// The least t with `|gap + t·drift| ≤ t·reach`.
fn time_to_close(gap: [f64; 2], drift: [f64; 2], reach: f64) -> f64 {
    let length = |[x, y]: [f64; 2]| (x * x + y * y).sqrt();
    let distance = length(gap);
    if distance == 0.0 {
        return if length(drift) <= reach {
            0.0
        } else {
            f64::INFINITY
        };
    }
    let toward = -(gap[0] * drift[0] + gap[1] * drift[1]) / distance;
    let sideways = (gap[0] * drift[1] - gap[1] * drift[0]).abs() / distance;
    // NaN, when the disks pass each other by, fails the comparison too.
    let speed = toward + ((reach - sideways) * (reach + sideways)).sqrt();
    if speed > 0.0 {
        distance / speed
    } else {
        f64::INFINITY
    }
}

impl Shape for OffsetDisk {
    type Bounds = Bounds<2>;

    const TOUCH_TIME_ERROR: f64 = 4.0 * f64::EPSILON;

    #[inline]
    fn bounds(&self) -> Bounds<2> {
        // A glancing touch is computed for slightly different disks, so the bounds must hold those too.
        let [x, y] = self.offset;
        let reach = self.radius + 1e-12 * (self.radius + x.abs() + y.abs());
        let bounds = Bounds::rect(self.point, [x - reach, y - reach], [x + reach, y + reach])
            .within_radius((x * x + y * y).sqrt() + reach);
        if self.period.is_finite() {
            bounds.wrapped(self.period)
        } else {
            bounds
        }
    }

    #[inline]
    fn touch_time(&self, other: &Self) -> f64 {
        let (east, north) = (self.east_to(other).0, other.point[1] - self.point[1]);
        let reach = self.radius + other.radius;
        if self.offset == other.offset {
            return (east * east + north * north).sqrt() / reach;
        }
        self.time_to_drift_into(other, [east, north], reach)
    }

    fn cmp_touch_times(a: [&Self; 2], b: [&Self; 2]) -> Ordering {
        let (a, b) = (a[0].quotient(a[1]), b[0].quotient(b[1]));
        if a.east[0] == f64::INFINITY || b.east[0] == f64::INFINITY {
            return a.east[0].total_cmp(&b.east[0]);
        }
        exact::sign(&Difference(a, b))
    }
}

/// A time as the length of `[east, north]` over `rate`, each the sum of its terms.
struct Quotient {
    east: [f64; 3],
    north: [f64; 2],
    rate: [f64; 2],
}

/// Has the sign of the first time less the second.
struct Difference(Quotient, Quotient);

impl Predicate for Difference {
    fn evaluate<N: Number>(&self) -> N {
        let square_of_sum = |terms: &[f64]| {
            let sum = terms[1..]
                .iter()
                .fold(N::from(terms[0]), |sum, &term| sum + N::from(term));
            sum.clone() * sum
        };
        let cross = |a: &Quotient, b: &Quotient| {
            (square_of_sum(&a.east) + square_of_sum(&a.north)) * square_of_sum(&b.rate)
        };
        cross(&self.0, &self.1) - cross(&self.1, &self.0)
    }
}
