//! What a node of the index knows about the labels below it.

use wide::f64x2;

/// Bounds on the zooms, the points and the extents of some labels.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Bounds {
    pub(super) minzoom: f64,
    pub(super) until: f64,
    pub(super) low: [f64; 2],
    pub(super) high: [f64; 2],
    pub(super) min: [f64; 2],
    pub(super) max: [f64; 2],
}

impl Bounds {
    #[inline]
    pub(super) fn union(self, other: Self) -> Self {
        let [minzoom, until] = least([self.minzoom, -self.until], [other.minzoom, -other.until]);
        Self {
            minzoom,
            until: -until,
            low: least(self.low, other.low),
            high: most(self.high, other.high),
            min: least(self.min, other.min),
            max: most(self.max, other.max),
        }
    }
}

/// Unlike `f64::min`, this is one instruction.
#[inline]
pub(super) fn least(a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
    f64x2::from(a).fast_min(b.into()).into()
}

#[inline]
pub(super) fn most(a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
    f64x2::from(a).fast_max(b.into()).into()
}
