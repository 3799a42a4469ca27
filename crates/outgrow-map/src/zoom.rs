//! From touch times to zooms: `zoom = log2(length / (pixels · time))`, never rounded down.
//!
//! The fraction of the logarithm is raised by more than its error and rounded up to a multiple of
//! 2⁻⁴², so adding the whole part is exact and halving the tile adds exactly 1. Raising would push a
//! label that is flush at a whole zoom past that zoom, so that case is decided exactly.

use outgrow_geometry::MIN_MAGNITUDE;

use crate::footprint::{Footprint, Outline};

/// Zooms are multiples of this. They stay below 2¹¹, so every multiple is an `f64`.
pub(crate) const STEP: f64 = 1.0 / (1_u64 << STEP_BITS) as f64;
const STEP_BITS: u32 = 42;

/// At zoom 0, `length` of ground takes `pixels`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ZoomScale {
    pub(crate) length: f64,
    pub(crate) pixels: f64,
    pub(crate) period: Option<f64>,
}

/// A zoom before it is rounded, as a sum. The fraction is from −1 to 0, or infinite.
#[derive(Clone, Copy, Default)]
pub(crate) struct RawZoom {
    whole: i32,
    fraction: f64,
}

impl RawZoom {
    /// As for [`ZoomScale::rounded_up`].
    #[inline]
    pub(crate) fn rounded_up(self, error: f64, is_clear_at: impl FnOnce(f64) -> bool) -> f64 {
        if self.fraction.is_infinite() {
            return self.fraction.max(0.0);
        }
        // The error of the time, of two divisions and of the logarithm, with room to spare.
        let fraction = (self.fraction + (2.0 * error + 4.0 * f64::EPSILON)) / STEP;
        // Where a processor lacks an instruction for `ceil`, this saves a call.
        let fraction = fraction as i64 + i64::from((fraction as i64 as f64) < fraction);
        let steps = (i64::from(self.whole) << STEP_BITS) + fraction;
        let zoom = steps as f64 * STEP;
        if steps <= 0 {
            0.0
        } else if steps % (1 << STEP_BITS) == 1 && is_clear_at(zoom - STEP) {
            zoom - STEP
        } else {
            zoom
        }
    }
}

impl ZoomScale {
    /// The time of zoom 0.
    #[inline]
    pub(crate) fn horizon(&self) -> f64 {
        self.length / self.pixels
    }

    /// The time of `zoom`, times `pixels`. It is exact at whole zooms. Zooms far beyond any at
    /// which labels can touch all count as one.
    #[inline]
    pub(crate) fn scaled_time(&self, zoom: f64) -> f64 {
        let share = match zoom {
            f64::INFINITY => return 0.0,
            0.0 => 1.0,
            _ => libm::exp2(-zoom),
        };
        (self.length * share).clamp(1e-280, 1e280)
    }

    /// The zoom of a `time` that has the relative `error`. It is at least 0, and less than two steps
    /// above the true value. `is_clear_at` decides exactly whether that is at most a whole zoom.
    pub(crate) fn rounded_up(
        &self,
        time: f64,
        error: f64,
        is_clear_at: impl FnOnce(f64) -> bool,
    ) -> f64 {
        let mut zoom = [RawZoom::default()];
        self.raw_zooms(&[time], &mut zoom);
        zoom[0].rounded_up(error, is_clear_at)
    }

    /// Writes the zoom of each of `times`.
    #[inline]
    pub(crate) fn raw_zooms(&self, times: &[f64], zooms: &mut [RawZoom]) {
        // With one function in each loop, the processor works on several times at once.
        let horizon = self.horizon();
        for (time, zoom) in times.iter().zip(&mut *zooms) {
            (zoom.fraction, zoom.whole) = libm::frexp(horizon / time);
        }
        for zoom in &mut zooms[..times.len()] {
            zoom.fraction = libm::log2(zoom.fraction);
        }
    }

    /// Whether `pair` is at most flush at a whole zoom, by an exact comparison with two shapes that
    /// are made to be flush there.
    pub(crate) fn are_clear_at<S: Footprint>(&self, zoom: f64, pair: [&S; 2]) -> bool {
        // A quarter of the world apart at zoom 0, so that the way round the back plays no part.
        let distance = libm::scalbn(self.length / 4.0, -(zoom as i32));
        let probe = |x| {
            let outline = Outline {
                point: [x, 0.0],
                padding: self.pixels / 8.0,
                ..Outline::default()
            };
            S::new(&outline, self.period)
        };
        distance >= MIN_MAGNITUDE
            && S::cmp_touch_times(pair, [&probe(0.0), &probe(distance)]).is_ge()
    }
}
