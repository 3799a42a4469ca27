//! Real places as solver input, without the map layer's fonts.

use std::cmp::Reverse;
use std::f64::consts::TAU;
use std::path::{Path, PathBuf};

use outgrow_geometry::{Cap, Disk, Rect, ShapeError, WrappedRect};

use crate::{Outcome, repository};

const WORLD: f64 = 512.0;

/// A row of a GeoNames extract.
#[derive(Clone, Debug)]
pub struct Place {
    /// Its name.
    pub name: String,
    /// Degrees east.
    pub longitude: f64,
    /// Degrees north.
    pub latitude: f64,
    /// Its inhabitants.
    pub population: u64,
}

/// The sample of GeoNames that the repository holds.
pub fn sample_places() -> PathBuf {
    repository().join("docs/places.csv")
}

/// Reads a CSV file with the columns `name`, `longitude`, `latitude` and `population`, and returns
/// its places from the most populous to the least.
///
/// # Errors
///
/// If the file cannot be read, lacks a column, or has a value that is not a number.
pub fn read_places(path: &Path) -> Outcome<Vec<Place>> {
    let mut reader =
        csv::Reader::from_path(path).map_err(|error| format!("{}: {error}", path.display()))?;
    let header = reader.headers()?.clone();
    let [name, longitude, latitude, population] = ["name", "longitude", "latitude", "population"]
        .map(|column| {
            header
                .iter()
                .position(|title| title == column)
                .ok_or(format!("{} has no column `{column}`", path.display()))
        });
    let (name, longitude, latitude, population) = (name?, longitude?, latitude?, population?);
    let mut places = Vec::new();
    for row in reader.records() {
        let row = row?;
        places.push(Place {
            name: row[name].to_owned(),
            longitude: row[longitude].parse()?,
            latitude: row[latitude].parse()?,
            population: row[population].parse()?,
        });
    }
    places.sort_by_key(|place| Reverse(place.population));
    Ok(places)
}

impl Place {
    fn on_mercator(&self) -> [f64; 2] {
        let north = self.latitude.to_radians().tan().asinh() / TAU;
        [WORLD * (self.longitude / 360.0), WORLD * north]
    }

    fn half_width(&self) -> f64 {
        3.25 * self.name.chars().count() as f64 + 2.0
    }

    /// Its label on a Mercator world 512 pixels wide, at 6.5 pixels a letter plus padding.
    ///
    /// # Errors
    ///
    /// If a coordinate is out of range.
    pub fn label(&self) -> Result<WrappedRect, ShapeError> {
        WrappedRect::new(
            Rect::centered(self.on_mercator(), [self.half_width(), 9.0])?,
            WORLD,
        )
    }

    /// The disk as wide as its [`label`](Self::label), on a world that does not wrap.
    ///
    /// # Errors
    ///
    /// If a coordinate is not finite.
    pub fn disk(&self) -> Result<Disk, ShapeError> {
        Disk::new(self.on_mercator(), self.half_width())
    }

    /// A disk on the sphere whose rate is half the width of its label.
    ///
    /// # Errors
    ///
    /// If a coordinate is out of range.
    pub fn cap(&self) -> Result<Cap, ShapeError> {
        Cap::new(self.longitude, self.latitude, self.half_width())
    }
}
