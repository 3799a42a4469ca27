//! Where a map of the labels opens, for the style and the archive alike.

use outgrow_job::LabelMap;

use crate::tiles::TileRules;

/// A lone label fits at every zoom, and this one shows its streets.
const CLOSEST: f64 = TileRules::DEFAULT_MAX_ZOOM as f64;

/// A view at a whole zoom.
#[derive(Clone, Copy)]
pub(crate) struct Overview {
    /// Longitude and latitude.
    pub(crate) center: [f64; 2],
    pub(crate) zoom: u8,
}

impl Overview {
    /// The closest view in which all labels fit one tile, or the first label if that would show none.
    /// `None` if no whole zoom shows a label. Takes O(n) time.
    pub(crate) fn of(map: &LabelMap) -> Option<Self> {
        let (labels, minzooms) = (map.labels(), map.minzooms());
        let shown = |rank: usize| minzooms.minzoom(rank)..labels.zoom_range(rank).end;
        let ranks = || (0..map.len()).filter(|&rank| !shown(rank).is_empty());

        let mut spans = [[f64::INFINITY, f64::NEG_INFINITY]; 3];
        for rank in ranks() {
            let [x, y] = labels.position(rank).into();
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

        let (position, zoom) = if ranks().any(|rank| shown(rank).contains(&fit)) {
            ([x.fract(), y], fit)
        } else {
            ranks().find_map(|rank| {
                let zooms = (0..=TileRules::MAX_ZOOM).map(f64::from);
                let zoom = (zooms.filter(|zoom| shown(rank).contains(zoom)))
                    .min_by(|a, b| (a - fit).abs().total_cmp(&(b - fit).abs()))?;
                Some((labels.position(rank).into(), zoom))
            })?
        };
        let center = <[f64; 2]>::from(labels.coordinates(position));
        Some(Self {
            center: center.map(|degrees| (degrees * 1e6).round() / 1e6),
            zoom: zoom as u8,
        })
    }
}
