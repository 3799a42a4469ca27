//! The rules that all tiles of labels follow, whoever encodes them: the point, the properties and
//! the zooms of each feature.

mod pieces;
mod property;
mod schedule;
mod tally;
mod values;
mod zooms;

use std::ops::Range;
use std::sync::OnceLock;

use outgrow_job::{LabelMap, Options, Outline, TileZoom};
use outgrow_map::Projection;

pub(crate) use pieces::{least_padding, scales};
pub use property::{Property, PropertyValue};
use schedule::Schedule;
pub(crate) use schedule::{Layer, untested_from};
pub use tally::Tally;
pub(crate) use values::font_name;
pub use zooms::TileZooms;

/// Labels in the plane can't go into tiles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("tiles need `projection: mercator`")]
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
    schedule: Schedule<'a>,
    properties: OnceLock<Vec<Property>>,
}

impl<'a> TileRules<'a> {
    /// The name of the tile layer that holds the labels.
    pub const LAYER: &'static str = "labels";

    /// The usual zoom of the deepest tiles.
    pub const DEFAULT_MAX_ZOOM: u8 = TileZoom::DEFAULT;

    /// The deepest zoom that MapLibre has tiles and layers for.
    pub const MAX_ZOOM: u8 = TileZoom::MAX;

    /// The depth that lines need. GL JS 6 cuts the tiles up to this zoom out of the deepest that there
    /// are, which would shorten a line and move the name on it.
    pub const LINE_ZOOM: u8 = 18;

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
            schedule: Schedule::new(map, max_zoom.min(Self::MAX_ZOOM), true),
            properties: OnceLock::new(),
        }
    }

    /// Lets no label wait for its minzoom behind its hider. That is for tiles in which the hider may
    /// be missing, or in another layer.
    #[must_use]
    pub fn without_early_labels(self) -> Self {
        Self {
            schedule: Schedule::new(self.map, self.max_zoom(), false),
            properties: OnceLock::new(),
            ..self
        }
    }

    /// The labels.
    pub fn map(&self) -> &'a LabelMap {
        self.map
    }

    /// The zoom of the deepest tiles.
    pub fn max_zoom(&self) -> u8 {
        self.schedule.max_zoom
    }

    /// The properties that some label has. The first call looks at every label.
    pub fn properties(&self) -> &[Property] {
        self.properties.get_or_init(|| {
            let mut occurs = [false; Property::ALL.len()];
            for rank in 0..self.map.len() {
                self.values(rank)
                    .for_each(|(property, _)| occurs[property as usize] = true);
            }
            let all = Property::ALL.iter().copied();
            all.filter(|&property| occurs[property as usize]).collect()
        })
    }

    /// One property of a label. Where it is `None`, the feature leaves the property out.
    pub fn value(&self, rank: usize, property: Property) -> Option<PropertyValue<'a>> {
        values::value(
            property,
            self.map,
            &self.map.label(rank),
            self.schedule.firsts(rank),
        )
    }

    /// All properties of a label. One that is never shown has none.
    pub fn values(&self, rank: usize) -> impl Iterator<Item = (Property, PropertyValue<'a>)> {
        let (label, firsts) = (self.map.label(rank), self.schedule.firsts(rank));
        let all = Property::ALL.iter().copied();
        all.filter_map(move |property| {
            Some((property, values::value(property, self.map, &label, firsts)?))
        })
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

    /// The same point in shares of the world, right and down.
    pub fn position(&self, rank: usize) -> [f64; 2] {
        self.map
            .labels()
            .position_of(self.map.label(rank).point)
            .into()
    }

    /// The zooms at which any of a label is shown.
    pub fn shown(&self, rank: usize) -> Range<f64> {
        let label = self.map.label(rank);
        (label.short).map_or(label.minzoom, |short| short.minzoom.min(label.minzoom))..label.until
    }

    /// The zooms of the tiles that hold a label.
    pub fn zooms(&self, rank: usize) -> TileZooms {
        let Range { start, end } = self.shown(rank);
        TileZooms::new(start, end, self.max_zoom())
    }

    /// The features of a label: a disk has one for each tally, another label one without, and a label
    /// that is never shown has none. The first call for a disk indexes all labels.
    pub fn stages(&self, rank: usize) -> Vec<Option<Tally>> {
        if self.shown(rank).is_empty() {
            return Vec::new();
        } else if self.map.outline() != Outline::Disk {
            return vec![None];
        }
        let tallies = Tally::all(self.map, self.schedule.index(), rank, Self::MAX_ZOOM.into());
        tallies.into_iter().map(Some).collect()
    }

    /// Hands `emit` each property of one of a label's [`stages`](Self::stages). A tally narrows
    /// [`Property::From`] and [`Property::Until`] to its own zooms.
    pub fn emit(
        &self,
        rank: usize,
        tally: Option<&Tally>,
        mut emit: impl FnMut(&str, PropertyValue<'a>),
    ) {
        for (property, value) in self.values(rank) {
            if tally.is_none() || !matches!(property, Property::From | Property::Until) {
                emit(property.name(), value);
            }
        }
        let Some(Tally { zooms, count, sums }) = tally else {
            return;
        };
        let mut emit = |name: &str, number: f64| {
            if number.is_finite() {
                emit(name, PropertyValue::Number(number));
            }
        };
        emit(Property::From.name(), zooms.start.ceil());
        emit(Property::Until.name(), zooms.end);
        for (name, &number) in self.tally_names().zip([*count as f64].iter().chain(sums)) {
            emit(&name, number);
        }
    }

    /// The properties that hold a [`Tally`]: `point_count`, and for each total `sum_` and the name of
    /// its column. Only disks have any.
    pub fn tally_names(&self) -> impl Iterator<Item = String> {
        let count = (self.map.outline() == Outline::Disk).then(|| Tally::COUNT.into());
        let sums = self.map.sums().iter();
        count
            .into_iter()
            .chain(sums.map(|(column, _)| format!("sum_{column}")))
    }
}
