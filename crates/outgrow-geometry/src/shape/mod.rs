//! The [`Shape`] trait, and one module for each built-in shape.

use std::cmp::Ordering;

use crate::Rect;
use crate::bounds::AnyBounds;

pub(crate) mod ball;
pub(crate) mod cap;
pub(crate) mod cube;
pub(crate) mod ellipse;
pub(crate) mod offset_disk;
pub(crate) mod polygon;
pub(crate) mod rect;
pub(crate) mod wrapped_rect;

/// The share of a time by which rounding may break the laws of [`Shape`].
///
/// It is ten times the largest [`TOUCH_TIME_ERROR`](Shape::TOUCH_TIME_ERROR), so rounded times that
/// differ by this share are in their true order. Code that prunes by bounds allows twice as much,
/// which also covers the error of the times and its own rounding.
pub const ROUNDING_ALLOWANCE: f64 = 1e-9;

/// An outline that grows from an anchor point: at time `t` the shape is `anchor + t·outline`.
///
/// Three items are required. The others have defaults that suit any shape whose touch time is
/// simply the `f64` that [`touch_time`](Shape::touch_time) returns.
///
/// # Laws
///
/// 1. `touch_time` is a pure function, gives the same bits for `(a, b)` and `(b, a)`, and is
///    never negative or NaN.
/// 2. Two shapes do not touch before their [`bounds`](Shape::bounds) do. Solvers allow
///    [`ROUNDING_ALLOWANCE`] of the time for rounding.
/// 3. `touch_time_floor` never exceeds `touch_time`, with the same allowance.
/// 4. Two shapes with an `as_rect` touch exactly when those boxes do, in real arithmetic and with the
///    period of their bounds.
///
/// If a law is broken, solvers may disagree with each other.
///
/// # Example
///
/// ```
/// use outgrow_geometry::{Bounds, Shape};
///
/// /// A square that stands on a corner.
/// struct Diamond {
///     center: [f64; 2],
///     rate: f64,
/// }
///
/// impl Shape for Diamond {
///     type Bounds = Bounds<2>;
///
///     fn bounds(&self) -> Bounds<2> {
///         Bounds::ball(self.center, self.rate)
///     }
///
///     fn touch_time(&self, other: &Self) -> f64 {
///         let gap = |axis: usize| (self.center[axis] - other.center[axis]).abs();
///         (gap(0) + gap(1)) / (self.rate + other.rate)
///     }
/// }
///
/// let [a, b] = [[0.0, 0.0], [1.0, 3.0]].map(|center| Diamond { center, rate: 1.0 });
/// assert_eq!(a.touch_time(&b), 2.0);
/// ```
pub trait Shape: Sync {
    /// [`Bounds<D>`](crate::Bounds), where `D` is the dimension of the space.
    type Bounds: AnyBounds;

    /// How many numbers describe one shape. It only guides the default size of buckets.
    const PARAMETERS: usize = 4;

    /// A bound on the relative difference between [`touch_time`](Shape::touch_time) and the true
    /// time that [`cmp_touch_times`](Shape::cmp_touch_times) compares. At most 1e-10.
    ///
    /// The default, 0, says that the `f64` is the true time. A true time of 0 or infinity must be
    /// returned as such in any case.
    const TOUCH_TIME_ERROR: f64 = 0.0;

    /// Whether law 2 holds for the true times with no allowance, so that solvers can prune closer to a
    /// tie. It does if the bounds hold the shape in real arithmetic, and times compare exactly.
    const HAS_EXACT_BOUNDS: bool = false;

    /// A growing box or ball that contains the shape.
    fn bounds(&self) -> Self::Bounds;

    /// The infimum of the times `t > 0` at which the two closed shapes meet, or infinity.
    fn touch_time(&self, other: &Self) -> f64;

    /// The box in the plane that this shape is, if it is one. On a cylinder, the box unrolled.
    ///
    /// Some solvers are quicker on boxes, or take nothing else.
    #[inline]
    fn as_rect(&self) -> Option<Rect<2>> {
        None
    }

    /// A lower bound on [`touch_time`](Shape::touch_time), worth providing if it is much cheaper.
    #[inline]
    fn touch_time_floor(&self, other: &Self) -> f64 {
        let _ = other;
        0.0
    }

    /// Compares the true touch times of two pairs. It must be a total order.
    ///
    /// Use [`TouchTime`](crate::TouchTime) rather than calling this: it comes here only when the
    /// rounded times are too close to tell.
    fn cmp_touch_times(first: [&Self; 2], second: [&Self; 2]) -> Ordering {
        let time = |[a, b]: [&Self; 2]| a.touch_time(b).abs();
        time(first).total_cmp(&time(second))
    }
}
