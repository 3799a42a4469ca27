//! Where each row is: from two columns or a geometry, in any coordinate system, to one point.
//!
//! Coordinates that can be used as they are stay in their columns. Others are parsed or transformed
//! once, on all threads.

mod source;

use outgrow_columns::{Axes, Blobs, Notation};
use outgrow_geo::{Crs, Geometry, Surface};

use crate::admission::{Judged, Rejection};
use crate::error::Error;
use crate::job::Job;
use crate::note::Note;
use crate::options::Geometries;
use crate::outcome::{Points, Whereabouts};
use crate::sheet::{Cells, NumberKey, Sheet};
use source::{guess, naming, system};

const NOWHERE: [f64; 2] = [f64::NAN; 2];

/// Marks a computed point whose row is bad.
const FAILED: [f64; 2] = [f64::INFINITY; 2];

/// The columns that give the rows their points.
pub(crate) struct Locator {
    point: Option<[NumberKey; 2]>,
    shape: Option<usize>,
    crs: Option<Crs>,
    /// The system of the input's own geometry, if the points come from elsewhere.
    other_crs: Option<Option<Crs>>,
    axes: Axes,
    /// Whether the rows are features, which need not be points.
    has_features: bool,
}

/// The point of every row.
pub(crate) struct Located<'a> {
    locator: Locator,
    shapes: Option<Blobs<'a>>,
    computed: Option<Vec<[f64; 2]>>,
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

impl AllPoints<'_> {
    /// The point of a row. It is not finite if the row has none or it could not be computed.
    #[inline(always)]
    pub(crate) fn at(self, row: usize) -> [f64; 2] {
        match self {
            Self::Columns([xs, ys]) => [xs[row], ys[row]],
            Self::Pairs(points) => points[row],
            Self::Nowhere => NOWHERE,
        }
    }
}

impl Locator {
    /// Takes the columns that `named` gives, else the geometry, else those that look like it.
    pub(crate) fn select(
        job: &mut Job<'_>,
        sheet: &mut Sheet<'_, '_>,
        axes: Axes,
        named: [Option<&str>; 2],
    ) -> Result<Self, Error> {
        let named = [sheet.named(named[0])?, sheet.named(named[1])?];
        let (guessed, shape) = match (named, sheet.source.geometry()) {
            ([Some(_), Some(_)], _) => ([None; 2], None),
            (_, Some(own)) => (
                own.point.map_or([None; 2], |point| point.map(Some)),
                own.shape,
            ),
            _ => guess(sheet, axes).map_err(|error| error.with_hint(naming(sheet)))?,
        };
        let shape = shape.filter(|_| named == [None; 2]);
        let names = axes.usual_names();
        let columns = if shape.is_some() && guessed.contains(&None) {
            sheet.guessed("point", shape);
            None
        } else {
            let mut column = |axis: usize| {
                sheet.guessed(
                    names[axis][0],
                    guessed[axis].filter(|_| named[axis].is_none()),
                );
                let found =
                    (named[axis].or(guessed[axis])).map_or_else(|| sheet.lack(names[axis]), Ok);
                found.map_err(|error| error.with_hint(naming(sheet)))
            };
            Some([column(0)?, column(1)?])
        };

        let has_features = columns.is_none_or(|[x, _]| sheet.is_geometry(x));
        // A declared system is that of the geometry, and says nothing of other columns.
        let declared = sheet
            .source
            .crs()
            .filter(|_| has_features || named == [None; 2]);
        let crs = system(job, sheet, axes, declared)?;
        let is_aside = !has_features && sheet.source.geometry().is_some();
        let other_crs = (is_aside && matches!(axes, Axes::Globe)).then(|| {
            let own = sheet.source.crs().and_then(|crs| Crs::parse(crs).ok());
            own.filter(|crs| !crs.is_wgs84())
        });
        let is_degrees = matches!(axes, Axes::Globe) && crs.is_none();
        let is_xy = |[x, y]: [usize; 2]| {
            sheet.name(x).eq_ignore_ascii_case("x") && sheet.name(y).eq_ignore_ascii_case("y")
        };
        let is_told = job.options.projection.is_some() || job.options.crs.is_some();
        if is_degrees
            && !has_features
            && !is_told
            && named == [None; 2]
            && columns.is_some_and(is_xy)
        {
            job.notes.push(Note::PlaneAsDegrees);
        }
        let notation = match is_degrees {
            true => Notation::OptionalDegrees,
            false => Notation::Optional,
        };
        Ok(Self {
            point: columns.map(|columns| columns.map(|column| sheet.numbers(column, notation))),
            shape,
            crs,
            other_crs,
            axes,
            has_features,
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
        let column = self.shape.filter(|_| is_needed && rows > 0);
        let shapes = column.map(|column| sheet.read_bytes(column)).transpose()?;
        let has_no_point = |shapes: &Blobs<'_>| {
            let parsed = |row| Geometry::parse(&shapes[row]).ok().flatten();
            (0..rows)
                .filter_map(parsed)
                .all(|shape| shape.as_point().is_none())
        };
        let mut located = Located {
            takes_all: wanted.map_or_else(
                || shapes.as_ref().is_some_and(has_no_point),
                |wanted| wanted == Geometries::All,
            ),
            locator: self,
            shapes,
            computed: None,
        };
        if located.shapes.is_some() || located.locator.crs.is_some() {
            let point = |row| {
                located
                    .compute(cells, row)
                    .map_or(FAILED, |at| at.unwrap_or(NOWHERE))
            };
            located.computed = Some(outgrow_threads::tabulate(rows, point));
        }
        Ok(located)
    }
}

impl Located<'_> {
    /// The point of a row in WGS 84 or the plane, or `None` if it has none.
    #[inline(always)]
    pub(crate) fn point(&self, cells: &Cells<'_>, row: usize) -> Judged<Option<[f64; 2]>> {
        match self.computed.as_ref().map(|points| points[row]) {
            None => self.coordinates(cells, row),
            Some(FAILED) => self.compute(cells, row),
            Some(point) => Ok(Some(point).filter(|[x, _]| !x.is_nan())),
        }
    }

    /// The point of a row that is known to have one.
    #[inline(always)]
    pub(crate) fn known(&self, cells: &Cells<'_>, row: usize) -> [f64; 2] {
        self.all(cells).at(row)
    }

    #[inline(always)]
    pub(crate) fn all<'c>(&'c self, cells: &'c Cells<'_>) -> AllPoints<'c> {
        match (&self.computed, self.locator.point) {
            (Some(points), _) => AllPoints::Pairs(points),
            (None, Some([x, y])) => AllPoints::Columns([cells.numbers(x), cells.numbers(y)]),
            (None, None) => AllPoints::Nowhere,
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
            crs,
            other_crs,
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
            crs: other_crs.unwrap_or(crs).map(Into::into),
        }
    }

    #[inline(always)]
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

    fn compute(&self, cells: &Cells<'_>, row: usize) -> Judged<Option<[f64; 2]>> {
        let Locator {
            crs, shape, axes, ..
        } = &self.locator;
        let transform = |point, column| match crs {
            Some(crs) => (crs.to_wgs84(point)).map_err(|error| Rejection::new(column, error, None)),
            None => Ok(point),
        };
        if let Some(point) = self.coordinates(cells, row)? {
            return transform(point, self.column(0)).map(Some);
        }
        let parsed = self
            .shapes
            .as_ref()
            .map_or(Ok(None), |shapes| Geometry::parse(&shapes[row]));
        let Some(mut geometry) = parsed.map_err(|error| Rejection::new(*shape, error, None))?
        else {
            return Ok(None);
        };
        if let Some(point) = geometry.as_point() {
            return transform(point, *shape).map(Some);
        }
        if !self.takes_all {
            return Ok(None);
        }
        if crs.is_some() {
            geometry = geometry.try_map(|point| transform(point, *shape))?;
        }
        Ok(geometry.label_point(match axes {
            Axes::Plane => Surface::Plane,
            _ => Surface::Mercator,
        }))
    }
}

/// The likely cause of a latitude beyond ±90°.
pub(crate) fn misplacement([lon, lat]: [f64; 2]) -> &'static str {
    if lon.abs() <= 90.0 && lat.abs() <= 180.0 {
        "longitude and latitude look swapped"
    } else if lon.abs().max(lat.abs()) > 360.0 {
        "the coordinates look projected, perhaps in metres; `crs` names their system, \
         and for labels `projection: plane` takes them as they are"
    } else {
        "coordinates must be WGS 84 degrees; for labels, `projection: plane` takes others"
    }
}
