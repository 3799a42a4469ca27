//! Where a map of the labels opens, for the style and the archive alike.

use std::f64::consts::TAU;
use std::ops::Range;

use outgrow_job::TileZoom;

/// A lone label fits at every zoom, and this one shows its streets.
const CLOSEST: f64 = TileZoom::DEFAULT as f64;

/// A view at a whole zoom.
#[derive(Clone, Copy)]
pub(crate) struct Overview {
    /// Longitude and latitude.
    pub(crate) center: [f64; 2],
    pub(crate) zoom: u8,
}

impl Overview {
    /// The closest view in which all labels fit one tile, or the first label if that would show none.
    /// A label is its position and its zooms. `None` if no whole zoom shows one. Takes O(n) time.
    pub(crate) fn of(labels: impl Iterator<Item = ([f64; 2], Range<f64>)> + Clone) -> Option<Self> {
        let mut shown = labels.filter(|(_, zooms)| !zooms.is_empty());

        let mut spans = [[f64::INFINITY, f64::NEG_INFINITY]; 3];
        for ([x, y], _) in shown.clone() {
            let around_the_back = if x < 0.5 { x + 1.0 } else { x };
            for ([least, most], value) in spans.iter_mut().zip([x, around_the_back, y]) {
                (*least, *most) = (least.min(value), most.max(value));
            }
        }
        let [front, back, (y, height)] = spans.map(|[a, b]| (a.midpoint(b), b - a));
        let (x, width) = if back.1 < front.1.min(0.5) {
            back
        } else {
            front
        };
        let fit = (-width.max(height).log2()).floor().clamp(0.0, CLOSEST);

        let (position, zoom) = if shown.clone().any(|(_, zooms)| zooms.contains(&fit)) {
            ([x.fract(), y], fit)
        } else {
            shown.find_map(|(position, zooms)| {
                let whole = (0..=TileZoom::MAX).map(f64::from);
                let zoom = (whole.filter(|zoom| zooms.contains(zoom)))
                    .min_by(|a, b| (a - fit).abs().total_cmp(&(b - fit).abs()))?;
                Some((position, zoom))
            })?
        };
        Some(Self {
            center: degrees(position).map(|degrees| (degrees * 1e6).round() / 1e6),
            zoom: zoom as u8,
        })
    }
}

/// The longitude and latitude of a position in shares of the world.
pub(crate) fn degrees([x, y]: [f64; 2]) -> [f64; 2] {
    let latitude = ((0.5 - y) * TAU).sinh().atan();
    [(x - 0.5) * 360.0, latitude.to_degrees()]
}
