//! The test of a viewport against the bounds of some labels.

use super::bounds::Bounds;
use crate::ground::Ground;
use crate::viewport::Viewport;

/// A viewport on the ground.
pub(super) struct Window {
    pub(super) zoom: f64,
    pub(super) last_zoom: f64,
    pub(super) center: [f64; 2],
    /// It reaches so many pixels from its centre, and so much ground beyond them.
    pub(super) half_size: [f64; 2],
    pub(super) half_ground: [f64; 2],
    pub(super) ground_per_pixel: f64,
    pub(super) period: Option<f64>,
}

impl Window {
    pub(super) fn new(viewport: &Viewport, ground: &Ground) -> Self {
        let ground_per_pixel = ground.zoom_scale().horizon() * libm::exp2(-viewport.zoom);
        Self {
            zoom: viewport.zoom,
            last_zoom: viewport.zoom,
            center: ground.project(viewport.center),
            half_size: viewport.size.map(|pixels| pixels / 2.0),
            half_ground: [0.0; 2],
            ground_per_pixel,
            period: ground.period(),
        }
    }

    /// Every step is monotone in the bounds, rounding included, so a node passes if a label in it does.
    #[inline]
    pub(super) fn shows(&self, node: &Bounds) -> bool {
        // Where the window's centre must be for the window to meet the node.
        let reach = |axis: usize| {
            let from =
                node.low[axis] + (node.min[axis] - self.half_size[axis]) * self.ground_per_pixel;
            let to =
                node.high[axis] + (node.max[axis] + self.half_size[axis]) * self.ground_per_pixel;
            let (center, half) = (self.center[axis], self.half_ground[axis]);
            (from - center - half, to - center + half)
        };
        let ((left, right), (bottom, top)) = (reach(0), reach(1));
        (node.minzoom <= self.last_zoom && self.zoom < node.until)
            && (bottom <= 0.0 && 0.0 <= top)
            && ((left <= 0.0 && 0.0 <= right)
                || self
                    .period
                    .is_some_and(|period| (left / period).ceil() * period <= right))
    }
}
