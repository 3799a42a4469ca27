//! The rules that all tiles of labels follow, whoever encodes them: the point, the properties and
//! the zooms of each feature.

mod property;
mod zooms;

use std::sync::OnceLock;

use outgrow_job::{LabelMap, Options, TileZoom};
use outgrow_map::Projection;

pub use property::{Property, PropertyValue};
pub use zooms::TileZooms;

/// Labels in the plane can't go into tiles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("tiles need --projection mercator")]
#[non_exhaustive]
pub struct NeedsMercator;

/// What the tile feature of each label holds, and in which tiles it goes. Labels are numbered by
/// rank, as in the [`LabelMap`], and a method panics on a rank that is out of range.
///
/// ```
/// use outgrow_web::{Property, PropertyValue, TileRules};
///
/// # use outgrow_job::{Frame, Job, Options};
/// # let mut places = Frame::new().with_column("name", &["Paris"][..])?;
/// # places = places.with_column("lon", &[2.35][..])?.with_column("lat", &[48.86][..])?;
/// # let options = Options::new();
/// let map = Job::new(&options).label_map(&mut places, false)?;
/// let rules = TileRules::new(&map, 14);
/// assert_eq!(rules.value(0, Property::Text), Some(PropertyValue::Text("Paris".into())));
/// assert_eq!(rules.zooms(0).range(), Some(0..=14));
/// # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
/// ```
#[derive(Clone, Debug)]
pub struct TileRules<'a> {
    map: &'a LabelMap,
    max_zoom: u8,
    properties: OnceLock<Vec<Property>>,
}

impl<'a> TileRules<'a> {
    /// The name of the tile layer that holds the labels.
    pub const LAYER: &'static str = "labels";

    /// The usual zoom of the deepest tiles.
    pub const DEFAULT_MAX_ZOOM: u8 = TileZoom::DEFAULT;

    /// The deepest zoom that MapLibre has tiles and layers for.
    pub const MAX_ZOOM: u8 = TileZoom::MAX;

    /// Tells before any work whether the labels of these options can go into tiles.
    ///
    /// # Errors
    ///
    /// [`NeedsMercator`] for labels in the plane.
    pub fn check(options: &Options) -> Result<(), NeedsMercator> {
        match options.projection() {
            Projection::Mercator => Ok(()),
            _ => Err(NeedsMercator),
        }
    }

    /// For tiles as deep as `max_zoom`, or as [`MAX_ZOOM`](Self::MAX_ZOOM) if that is less.
    pub fn new(map: &'a LabelMap, max_zoom: u8) -> Self {
        Self {
            map,
            max_zoom: max_zoom.min(Self::MAX_ZOOM),
            properties: OnceLock::new(),
        }
    }

    /// The labels.
    pub fn map(&self) -> &'a LabelMap {
        self.map
    }

    /// The zoom of the deepest tiles.
    pub fn max_zoom(&self) -> u8 {
        self.max_zoom
    }

    /// The properties that some label has. The first call looks at every label.
    pub fn properties(&self) -> &[Property] {
        self.properties.get_or_init(|| {
            let mut occurs = [false; Property::ALL.len()];
            for rank in 0..self.map.len() {
                self.values(rank)
                    .for_each(|(property, _)| occurs[property as usize] = true);
            }
            let all = Property::ALL.into_iter();
            all.filter(|&property| occurs[property as usize]).collect()
        })
    }

    /// One property of a label. Where it is `None`, the feature leaves the property out.
    pub fn value(&self, rank: usize, property: Property) -> Option<PropertyValue<'a>> {
        property.of(&self.map.label(rank), self.map.outline())
    }

    /// All properties of a label. One that is never shown has none.
    pub fn values(
        &self,
        rank: usize,
    ) -> impl Iterator<Item = (Property, PropertyValue<'a>)> + use<'a> {
        let (label, outline) = (self.map.label(rank), self.map.outline());
        let all = Property::ALL.into_iter();
        all.filter_map(move |property| Some((property, property.of(&label, outline)?)))
    }

    /// The geometry of a label's feature: the longitude and latitude that were solved.
    pub fn point(&self, rank: usize) -> [f64; 2] {
        let [x, y] = self.map.label(rank).point;
        match self.map.labels().layout().projection() {
            Projection::Mercator => [
                x,
                y.clamp(-Projection::MAX_LATITUDE, Projection::MAX_LATITUDE),
            ],
            _ => [x, y],
        }
    }

    /// The zooms of the tiles that hold a label.
    pub fn zooms(&self, rank: usize) -> TileZooms {
        let until = self.map.labels().zoom_range(rank).end;
        TileZooms::new(self.map.minzooms().minzoom(rank), until, self.max_zoom)
    }
}
