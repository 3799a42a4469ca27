//! Where each row is: from two columns or a geometry, in any coordinate system, to one point.
//!
//! Coordinates that can be used as they are stay in their columns. Others are parsed or transformed
//! once, on all threads.

mod geometries;
mod locator;
mod source;
mod systems;

use outgrow_columns::{Axes, Blobs};
use outgrow_geo::{Geometry, Surface};

use crate::admission::{Judged, Rejection};
use crate::error::Error;
use crate::note::Note;
use crate::options::Geometries;
use crate::outcome::{Points, Whereabouts};
use crate::sheet::{Cells, Sheet};
pub(crate) use locator::Locator;
pub(crate) use systems::Systems;

const NOWHERE: [f64; 2] = [f64::NAN; 2];

/// Marks a computed point whose row is bad.
const FAILED: [f64; 2] = [f64::INFINITY; 2];

/// The point of every row.
pub(crate) struct Located<'a> {
    locator: Locator,
    shapes: Option<Blobs<'a>>,
    computed: Option<Vec<[f64; 2]>>,
    /// The size of each polygon, if there may be any. Other rows have NaN.
    pub(crate) rooms: Vec<[f64; 2]>,
    /// Whether polygons and lines have a point.
    pub(crate) takes_all: bool,
}

/// Where the points are in memory, for a loop over many rows.
#[derive(Clone, Copy)]
pub(crate) enum AllPoints<'c> {
    Columns([&'c [f64]; 2]),
    Pairs(&'c [[f64; 2]]),
    Nowhere,
}

impl Locator {
    /// The rows before any point is computed, with their geometries if those are needed.
    fn open<'a>(self, sheet: &mut Sheet<'_, 'a>, needs_shapes: bool) -> Result<Located<'a>, Error> {
        let column = self.shape.filter(|_| needs_shapes && sheet.rows() > 0);
        Ok(Located {
            shapes: column.map(|column| sheet.read_bytes(column)).transpose()?,
            locator: self,
            computed: None,
            rooms: Vec::new(),
            takes_all: false,
        })
    }

    /// Finds each row's point. The geometries are read only if they are needed.
    pub(crate) fn locate<'a>(
        self,
        sheet: &mut Sheet<'_, 'a>,
        cells: &Cells<'_>,
        wanted: Option<Geometries>,
    ) -> Result<Located<'a>, Error> {
        let rows = sheet.rows();
        let has_coordinates =
            (self.point).is_some_and(|[x, _]| (0..rows).any(|row| !cells.number(x, row).is_nan()));
        let is_needed = match wanted {
            Some(Geometries::All) => true,
            Some(Geometries::Points) => self.point.is_none(),
            None => !has_coordinates,
        };
        let mut located = self.open(sheet, is_needed)?;
        let has_no_point = |shapes: &Blobs<'_>| {
            let parsed = |row| Geometry::parse(&shapes[row]).ok().flatten();
            (0..rows)
                .filter_map(parsed)
                .all(|shape| shape.as_point().is_none())
        };
        located.takes_all = wanted.map_or_else(
            || located.shapes.as_ref().is_some_and(has_no_point),
            |wanted| wanted == Geometries::All,
        );
        let compute = |row| match located.compute(cells, row) {
            Ok(found) => found.unwrap_or((NOWHERE, NOWHERE)),
            Err(_) => (FAILED, NOWHERE),
        };
        if located.shapes.is_some() && located.takes_all {
            let (points, rooms) = outgrow_threads::unzip(rows, 1, compute);
            (located.computed, located.rooms) = (Some(points), rooms);
        } else if located.shapes.is_some() || located.locator.of_point.is_some() {
            located.computed = Some(outgrow_threads::tabulate(rows, |row| compute(row).0));
        }
        Ok(located)
    }
}

impl AllPoints<'_> {
    /// The point of a row. It is not finite if the row has none or it could not be computed.
    #[inline]
    pub(crate) fn at(self, row: usize) -> [f64; 2] {
        match self {
            Self::Columns([xs, ys]) => [xs[row], ys[row]],
            Self::Pairs(points) => points[row],
            Self::Nowhere => NOWHERE,
        }
    }
}

impl Located<'_> {
    /// The point of a row in WGS 84 or the plane, or `None` if it has none.
    #[inline]
    pub(crate) fn point(&self, cells: &Cells<'_>, row: usize) -> Judged<Option<[f64; 2]>> {
        match self.computed.as_ref().map(|points| points[row]) {
            None => self.coordinates(cells, row),
            Some(FAILED) => Ok(self.compute(cells, row)?.map(|(point, _)| point)),
            Some(point) => Ok(Some(point).filter(|[x, _]| !x.is_nan())),
        }
    }

    /// The point of a row that is known to have one.
    #[inline]
    pub(crate) fn known(&self, cells: &Cells<'_>, row: usize) -> [f64; 2] {
        self.all(cells).at(row)
    }

    #[inline]
    pub(crate) fn all<'c>(&'c self, cells: &'c Cells<'_>) -> AllPoints<'c> {
        match (&self.computed, self.locator.point) {
            (Some(points), _) => AllPoints::Pairs(points),
            (None, Some([x, y])) => AllPoints::Columns([cells.numbers(x), cells.numbers(y)]),
            (None, None) => AllPoints::Nowhere,
        }
    }

    /// The geometry of a row whose point is that of a polygon, a line or several points. It is
    /// parsed and transformed anew.
    pub(crate) fn geometry(&self, cells: &Cells<'_>, row: usize) -> Option<Geometry> {
        if !self.takes_all || !matches!(self.coordinates(cells, row), Ok(None)) {
            return None;
        }
        let geometry = self
            .parsed(row)
            .ok()?
            .filter(|own| own.as_point().is_none())?;
        self.transformed(geometry, row).ok()
    }

    /// The width and height on the ground of the polygon that holds a row's point.
    pub(crate) fn room(&self, row: usize) -> Option<[f64; 2]> {
        self.rooms
            .get(row)
            .copied()
            .filter(|[width, _]| !width.is_nan())
    }

    /// A row's geometry as it is stored. It is empty if the geometries were not needed.
    pub(crate) fn bytes(&self, row: usize) -> &[u8] {
        self.shapes.as_ref().map_or(&[], |shapes| &shapes[row])
    }

    pub(crate) fn surface(&self) -> Surface {
        match self.locator.axes {
            Axes::Plane => Surface::Plane,
            _ => Surface::Mercator,
        }
    }

    /// Whether a row is a feature without a point, so that a flaw in its cells does no harm.
    pub(crate) fn is_exempt(&self, cells: &Cells<'_>, row: usize) -> bool {
        let culprit = cells.flaw(row).and_then(|flaw| flaw.column());
        self.locator.has_features
            && ![self.column(0), self.column(1)].contains(&culprit)
            && matches!(self.point(cells, row), Ok(None))
    }

    /// The column that one coordinate comes from.
    pub(crate) fn column(&self, axis: usize) -> Option<usize> {
        let Locator { point, shape, .. } = self.locator;
        point.map(|keys| keys[axis].column).or(shape)
    }

    /// The note on this many rows without a point.
    pub(crate) fn nowhere(&self, count: usize) -> Note {
        match self.locator.has_features && !self.takes_all {
            true => Note::NoPoints(count),
            false => Note::NoCoordinates(count),
        }
    }

    pub(crate) fn into_whereabouts(self) -> Whereabouts {
        let Locator {
            point,
            shape,
            of_shape,
            ..
        } = self.locator;
        let points = match (self.computed, point) {
            (Some(mut points), _) => {
                (points.iter_mut().filter(|point| **point == FAILED))
                    .for_each(|point| *point = NOWHERE);
                Points::Computed(points)
            }
            (None, Some(keys)) => Points::Columns(keys.map(|key| key.column)),
            (None, None) => Points::None,
        };
        Whereabouts {
            points,
            shape,
            crs: of_shape,
        }
    }

    #[inline]
    fn coordinates(&self, cells: &Cells<'_>, row: usize) -> Judged<Option<[f64; 2]>> {
        let Some(keys) = self.locator.point else {
            return Ok(None);
        };
        let point = [cells.number(keys[0], row), cells.number(keys[1], row)];
        match [point[0].is_nan(), point[1].is_nan()] {
            [false, false] => Ok(Some(point)),
            [true, true] => Ok(None),
            [_, lacks_y] => Err(Rejection::not_a_number(keys[usize::from(lacks_y)].column)),
        }
    }

    /// The point in a row's two columns, in WGS 84 or the plane.
    fn transformed_coordinates(&self, cells: &Cells<'_>, row: usize) -> Judged<Option<[f64; 2]>> {
        match (self.coordinates(cells, row)?, &self.locator.of_point) {
            (Some(point), Some(systems)) => (systems.of(row).to_wgs84(point).map(Some))
                .map_err(|error| Rejection::new(self.column(0), error, None)),
            (point, _) => Ok(point),
        }
    }

    fn parsed(&self, row: usize) -> Judged<Option<Geometry>> {
        Geometry::parse(self.bytes(row))
            .map_err(|error| Rejection::new(self.locator.shape, error, None))
    }

    fn transformed(&self, geometry: Geometry, row: usize) -> Judged<Geometry> {
        match &self.locator.of_shape {
            Some(systems) => (geometry.try_map(|point| systems.of(row).to_wgs84(point)))
                .map_err(|error| Rejection::new(self.locator.shape, error, None)),
            None => Ok(geometry),
        }
    }

    /// A row's point, and its [`room`](Self::room) or NaN.
    fn compute(&self, cells: &Cells<'_>, row: usize) -> Judged<Option<([f64; 2], [f64; 2])>> {
        if let Some(point) = self.transformed_coordinates(cells, row)? {
            return Ok(Some((point, NOWHERE)));
        }
        let is_taken = |own: &Geometry| self.takes_all || own.as_point().is_some();
        let Some(geometry) = self.parsed(row)?.filter(is_taken) else {
            return Ok(None);
        };
        let (geometry, surface) = (self.transformed(geometry, row)?, self.surface());
        let region = (geometry.dimension() == 2).then(|| geometry.region(surface));
        Ok(match region.flatten() {
            Some(region) => Some((region.pole(), region.size())),
            None => geometry.label_point(surface).map(|point| (point, NOWHERE)),
        })
    }
}

/// The likely cause of a latitude beyond ±90°.
pub(crate) fn misplacement([lon, lat]: [f64; 2]) -> &'static str {
    if lon.abs() <= 90.0 && lat.abs() <= 180.0 {
        "longitude and latitude look swapped"
    } else if lon.abs().max(lat.abs()) > 360.0 {
        "the coordinates look projected, perhaps in metres; `crs` names their system, \
         `override_crs` corrects one that the input declares, and for labels `projection: plane` takes them as they are"
    } else {
        "coordinates must be WGS 84 degrees; for labels, `projection: plane` takes others"
    }
}
