//! Eight items side by side: a leaf of the tree, or the queries of one search.

use outgrow_geometry::Bounds;

use crate::column::{Column, LANES};
use crate::cone::{Cone, Cones, sides};
use crate::kind::Kind;
use crate::vector::Simd;

/// Up to eight growing volumes, each of which exists from time 0 until a time of its own.
///
/// Every method takes O(`D`) time, and panics if its `lane` is not below [`LANES`].
///
/// ```
/// use outgrow_bvh::{Balls, Bvh, Packet, Search};
/// use outgrow_geometry::Bounds;
///
/// let tree = Bvh::<Balls, 1>::from_bounds(&[Bounds::ball([0.0], 1.0), Bounds::ball([9.0], 1.0)], |_| 1.0)?;
/// let mut queries = Packet::new();
/// for (lane, x) in [8.5, 4.0, 0.5].into_iter().enumerate() {
///     queries.set(lane, &Bounds::ball([x], 0.0), 1.0);
/// }
/// let mut found = [None; 3];
/// tree.search(&mut queries, &Search::all(), |hits, _| {
///     hits.iter().for_each(|hit| found[hit.lane()] = Some(tree.item(hit.slot())));
/// });
/// assert_eq!(found, [Some(1), None, Some(0)]);
/// # Ok::<(), outgrow_geometry::ShapeError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Packet<K: Kind, const D: usize> {
    pub(crate) anchor: [Column; D],
    rates: K::Rates<D>,
    pub(crate) until: Column,
}

impl<K: Kind, const D: usize> Packet<K, D> {
    /// A packet in which every lane is absent.
    #[inline]
    pub fn new() -> Self {
        let zeros = Column([0.0; LANES]);
        Self {
            anchor: [zeros; D],
            rates: K::filled(zeros),
            until: zeros,
        }
    }

    /// Puts a volume in `lane`, to exist until the time `until`, which may be infinite.
    ///
    /// With `bounds` that are not [valid](Bounds::validate), searches give unspecified hits.
    #[inline]
    pub fn set(&mut self, lane: usize, bounds: &Bounds<D>, until: f64) {
        for axis in 0..D {
            self.anchor[axis].0[lane] = bounds.anchor()[axis];
            let sides = [-bounds.min()[axis], bounds.max()[axis]];
            for (side, rate) in sides.into_iter().enumerate() {
                K::rate_mut(&mut self.rates, axis, side).0[lane] =
                    if K::ROUND { bounds.radius() } else { rate };
            }
        }
        self.set_until(lane, until);
    }

    /// Makes the volume in `lane` exist until the time `until`, even if it was absent.
    #[inline]
    pub fn set_until(&mut self, lane: usize, until: f64) {
        // The padding outweighs the rounding in every test. The result is positive, as 0 marks
        // absence, and finite, so that its product with a rate of 0 is 0.
        let padded = until * (1.0 + 1e-12) + 1e-250;
        self.until.0[lane] = if padded < f64::MAX { padded } else { f64::MAX };
    }

    /// Makes `lane` absent. It keeps its volume, for [`set_until`](Self::set_until) to restore.
    #[inline]
    pub fn retire(&mut self, lane: usize) {
        self.until.0[lane] = 0.0;
    }

    #[inline(always)]
    pub(crate) fn cone(&self, lane: usize) -> Cone<f64, D> {
        let lane = lane % LANES;
        Cone {
            tip: sides!(0.0, |axis, _side| self.anchor[axis].0[lane]),
            rates: sides!(0.0, |axis, side| K::rate(&self.rates, axis, side).0[lane]),
            until: self.until.0[lane],
            pointed: true,
        }
    }

    #[inline(always)]
    pub(crate) fn cones<S: Simd>(&self, simd: S) -> Cones<S, D> {
        let until = simd.load(&self.until);
        Cone {
            tip: sides!(until, |axis, _side| simd.load(&self.anchor[axis])),
            rates: sides!(until, |axis, side| simd.load(K::rate(
                &self.rates,
                axis,
                side
            ))),
            until,
            pointed: true,
        }
    }
}

impl<K: Kind, const D: usize> Default for Packet<K, D> {
    fn default() -> Self {
        Self::new()
    }
}
