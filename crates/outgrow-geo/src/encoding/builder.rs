//! Builds a geometry from the events of a `geozero` reader, and stops the reader at our limits.
//!
//! A stated size is never believed, so memory grows only with what has really been read.

use std::mem::take;

use geozero::error::{GeozeroError, Result};
use geozero::{CoordDimensions, GeomProcessor};

use super::{Parsed, check_size};
use crate::{Geometry, Position};

const CURVED: &str =
    "it is a curve or a surface; `ogr2ogr -nlt CONVERT_TO_LINEAR` straightens a file";

/// What has been begun and not yet ended, from the innermost to the outermost.
#[derive(Default)]
pub(super) struct Builder {
    positions: Vec<Position>,
    lines: Vec<Vec<Position>>,
    polygons: Vec<Vec<Vec<Position>>>,
    collections: Vec<Vec<Geometry>>,
    whole: Option<Geometry>,
    items: usize,
}

impl Builder {
    pub(super) fn run(read: impl FnOnce(&mut Self) -> Result<()>) -> Parsed {
        let mut builder = Self::default();
        match read(&mut builder) {
            Ok(()) => Ok(builder.whole),
            Err(GeozeroError::Geometry(cause)) => Err(cause),
            Err(GeozeroError::IoError(_)) => Err("it is cut short".into()),
            Err(GeozeroError::GeometryFormat) => {
                Err("it is of an unknown kind, or malformed".into())
            }
            Err(other) => Err(other.to_string()),
        }
    }

    fn count(&mut self) -> Result<()> {
        self.items += 1;
        // The whole is not one of its parts.
        check_size(self.items - 1, self.collections.len()).map_err(GeozeroError::Geometry)
    }

    fn end(&mut self, geometry: Geometry) -> Result<()> {
        match self.collections.last_mut() {
            Some(members) => members.push(geometry),
            None => self.whole = Some(geometry),
        }
        self.count()
    }
}

macro_rules! refuse {
    ($($method:ident($($argument:ty),*)),*) => {$(
        fn $method(&mut self, $(_: $argument),*) -> Result<()> {
            Err(GeozeroError::Geometry(CURVED.into()))
        }
    )*};
}

impl GeomProcessor for Builder {
    fn dimensions(&self) -> CoordDimensions {
        CoordDimensions::xyzm()
    }

    fn xy(&mut self, x: f64, y: f64, index: usize) -> Result<()> {
        self.coordinate(x, y, None, None, None, None, index)
    }

    fn coordinate(
        &mut self,
        x: f64,
        y: f64,
        z: Option<f64>,
        m: Option<f64>,
        _: Option<f64>,
        _: Option<u64>,
        _: usize,
    ) -> Result<()> {
        let [z, m] = [z, m].map(|extra| extra.filter(|value| !value.is_nan()));
        self.positions.push(Position { xy: [x, y], z, m });
        self.count()
    }

    fn empty_point(&mut self, _: usize) -> Result<()> {
        self.count()
    }

    fn point_end(&mut self, _: usize) -> Result<()> {
        let point = self.positions.pop().filter(is_somewhere);
        point.map_or(Ok(()), |point| self.end(Geometry::Point(point)))
    }

    fn multipoint_end(&mut self, _: usize) -> Result<()> {
        let points = self.positions.drain(..).filter(is_somewhere).collect();
        self.end(Geometry::MultiPoint(points))
    }

    fn linestring_end(&mut self, is_whole: bool, _: usize) -> Result<()> {
        let line = take(&mut self.positions);
        if is_whole {
            return self.end(Geometry::LineString(line));
        }
        self.lines.push(line);
        self.count()
    }

    fn multilinestring_end(&mut self, _: usize) -> Result<()> {
        let lines = take(&mut self.lines);
        self.end(Geometry::MultiLineString(lines))
    }

    fn polygon_end(&mut self, is_whole: bool, _: usize) -> Result<()> {
        let rings = take(&mut self.lines);
        if is_whole {
            return self.end(Geometry::Polygon(rings));
        }
        self.polygons.push(rings);
        self.count()
    }

    fn multipolygon_end(&mut self, _: usize) -> Result<()> {
        let polygons = take(&mut self.polygons);
        self.end(Geometry::MultiPolygon(polygons))
    }

    fn geometrycollection_begin(&mut self, _: usize, _: usize) -> Result<()> {
        self.collections.push(Vec::new());
        check_size(0, self.collections.len()).map_err(GeozeroError::Geometry)
    }

    fn geometrycollection_end(&mut self, _: usize) -> Result<()> {
        let members = self.collections.pop().unwrap_or_default();
        self.end(Geometry::Collection(members))
    }

    refuse!(
        circularstring_begin(usize, usize),
        compoundcurve_begin(usize, usize),
        curvepolygon_begin(usize, usize),
        multicurve_begin(usize, usize),
        multisurface_begin(usize, usize),
        triangle_begin(bool, usize, usize),
        polyhedralsurface_begin(usize, usize),
        tin_begin(usize, usize)
    );
}

/// An empty point is stored as NaN.
fn is_somewhere(point: &Position) -> bool {
    !point.xy.iter().all(|value| value.is_nan())
}
