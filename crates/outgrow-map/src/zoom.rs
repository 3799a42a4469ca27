//! From touch times to zooms: `zoom = log2(side / (tile_size · time))`, never rounded down.
//!
//! The fraction of the logarithm is raised by more than its error and rounded up to a multiple of
//! 2⁻⁴², so adding the whole part is exact and halving the tile adds exactly 1. Raising would push a
//! label that is flush at a whole zoom past that zoom, so that case is decided exactly.

use outgrow_geometry::MIN_MAGNITUDE;

use crate::footprint::{Footprint, Outline};
use crate::projection::Ground;

/// Zooms are multiples of this. They stay below 2¹¹, so every multiple is an `f64`.
const STEP: f64 = 1.0 / (1_u64 << 42) as f64;

#[derive(Clone, Copy, Debug)]
pub(crate) struct ZoomScale {
    pub(crate) ground: Ground,
    pub(crate) tile_size: f64,
}

impl ZoomScale {
    /// The time of zoom 0.
    pub(crate) fn horizon(&self) -> f64 {
        self.ground.side() / self.tile_size
    }

    /// The zoom from which the two shapes of `pair`, which touch at `time`, no longer overlap. It is
    /// at least 0, and less than two steps above the true value.
    pub(crate) fn minzoom<S: Footprint>(&self, time: f64, pair: [&S; 2]) -> f64 {
        let magnification = self.horizon() / time;
        if magnification < 0.5 {
            return 0.0;
        }
        if magnification == f64::INFINITY {
            return f64::INFINITY;
        }
        // The error of the time, of two divisions and of the logarithm, with room to spare.
        let error = 2.0 * S::TOUCH_TIME_ERROR + 4.0 * f64::EPSILON;
        let (mantissa, exponent) = libm::frexp(magnification);
        let zoom = f64::from(exponent) + ((libm::log2(mantissa) + error) / STEP).ceil() * STEP;
        let whole = zoom.floor();
        if zoom <= 0.0 {
            0.0
        } else if zoom - whole == STEP && self.are_clear_at(whole, pair) {
            whole
        } else {
            zoom
        }
    }

    /// Whether `pair` is at most flush at a whole zoom, by an exact comparison with two shapes that
    /// are made to be flush there.
    fn are_clear_at<S: Footprint>(&self, zoom: f64, pair: [&S; 2]) -> bool {
        // A quarter of the world apart at zoom 0, so that the way round the back plays no part.
        let distance = libm::scalbn(self.ground.side() / 4.0, -(zoom as i32));
        let probe = |x| {
            let outline = Outline {
                point: [x, 0.0],
                padding: self.tile_size / 8.0,
                ..Outline::default()
            };
            S::new(&outline, self.ground.period())
        };
        distance >= MIN_MAGNITUDE
            && S::cmp_touch_times(pair, [&probe(0.0), &probe(distance)]).is_ge()
    }
}
