//! Text that grows with the zoom.

use std::fmt;
use std::str::FromStr;

use crate::error::MapError;

/// A factor on the size of texts and boxes: linear between its stops, and constant outside them.
///
/// ```
/// let scale: outgrow_map::TextScale = "4:1,8:2".parse()?;
/// assert_eq!([scale.at(0.0), scale.at(5.0), scale.at(9.0)], [1.0, 1.25, 2.0]);
/// assert_eq!(scale.counted_at(5.5), 1.5);
/// # Ok::<(), outgrow_map::MapError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct TextScale(Vec<[f64; 2]>);

impl TextScale {
    /// The deepest zoom of a stop.
    pub const MAX_ZOOM: f64 = 30.0;

    /// From `[zoom, factor]` pairs.
    ///
    /// # Errors
    ///
    /// [`MapError::TextScale`] unless there is a stop, the zooms rise from 0 to at most
    /// [`MAX_ZOOM`](Self::MAX_ZOOM), and the factors are from 0.001 to 1,000.
    pub fn new(stops: impl IntoIterator<Item = [f64; 2]>) -> Result<Self, MapError> {
        let stops = Vec::from_iter(stops);
        let is_valid = |[zoom, factor]: &[f64; 2]| {
            (0.0..=Self::MAX_ZOOM).contains(zoom) && (1e-3..=1e3).contains(factor)
        };
        let rise = stops.is_sorted_by(|a, b| a[0] < b[0]);
        (rise && !stops.is_empty() && stops.iter().all(is_valid))
            .then_some(Self(stops))
            .ok_or(MapError::TextScale)
    }

    /// The `[zoom, factor]` pairs.
    pub fn stops(&self) -> &[[f64; 2]] {
        &self.0
    }

    /// The factor with which a text is drawn at `zoom`.
    pub fn at(&self, zoom: f64) -> f64 {
        let next = self.0.partition_point(|stop| stop[0] <= zoom);
        match (self.0[..next].last(), self.0.get(next)) {
            (Some([from, a]), Some([to, b])) => a + (b - a) * ((zoom - from) / (to - from)),
            (stop, other) => stop.or(other).map_or(1.0, |stop| stop[1]),
        }
    }

    /// The factor with which a label counts at `zoom`: the largest within that whole zoom.
    pub fn counted_at(&self, zoom: f64) -> f64 {
        let (from, to) = (zoom.floor(), zoom.floor() + 1.0);
        let inner = self.0.iter().filter(|stop| from < stop[0] && stop[0] < to);
        inner.fold(self.at(from).max(self.at(to)), |most, stop| {
            most.max(stop[1])
        })
    }

    /// Each whole zoom at which [`counted_at`](Self::counted_at) changes, from 0, with its value.
    pub(crate) fn steps(&self) -> Vec<[f64; 2]> {
        let zooms = (0..=Self::MAX_ZOOM as u8).map(f64::from);
        let mut steps = Vec::from_iter(zooms.map(|zoom| [zoom, self.counted_at(zoom)]));
        steps.dedup_by_key(|step| step[1]);
        steps
    }

    /// The largest factor at any zoom.
    pub fn largest(&self) -> f64 {
        self.0.iter().fold(0.0, |most, stop| stop[1].max(most))
    }
}

impl FromStr for TextScale {
    type Err = MapError;

    /// Reads `ZOOM:FACTOR` pairs between commas.
    fn from_str(list: &str) -> Result<Self, MapError> {
        let stop = |stop: &str| {
            let (zoom, factor) = stop.split_once(':')?;
            Some([zoom.trim().parse().ok()?, factor.trim().parse().ok()?])
        };
        let stops: Option<Vec<_>> = list.split(',').map(stop).collect();
        Self::new(stops.ok_or(MapError::TextScale)?)
    }
}

impl fmt::Display for TextScale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let stops = self
            .0
            .iter()
            .map(|[zoom, factor]| format!("{zoom}:{factor}"));
        f.pad(&Vec::from_iter(stops).join(","))
    }
}
