//! The columns of each kind of shape, and the shapes that they make.
//!
//! If the two orders differ, a shape is made twice: in row order to judge its row, and in priority
//! order to be kept. That is cheaper than to store and move it. A polygon is parsed only once.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use outgrow_columns::{Axes, Notation};
use outgrow_geometry::{Ball, Bounds, Cap, Cube, Ellipse, Polygon, Rect, Shape, ShapeError};
use outgrow_solvers::{Catalog, Ranking};
use outgrow_threads::tabulate;

use super::anchor::{self, AXES};
use super::rows::Rows;
use super::solvers::{Shapes, Typed};
use crate::admission::{Judged, Rejection, Standing};
use crate::error::Error;
use crate::job::{Job, Stage};
use crate::note::Note;
use crate::options::{Geometries, Options, ShapeName};
use crate::outcome::{Points, Whereabouts};
use crate::position::{Located, Locator};
use crate::priority::{self, Keys};
use crate::sheet::{NumberKey, Sheet, TextKey};

/// The shapes of a table. They are numbered by rank.
pub(crate) struct Ranked {
    pub(crate) ranking: Ranking,
    pub(crate) shapes: Box<dyn Shapes>,
    pub(crate) ids: Option<usize>,
    pub(crate) whereabouts: Whereabouts,
}

impl ShapeName {
    /// The columns of numbers that follow the anchor's.
    pub(super) fn sizes(self, dimension: usize) -> &'static [&'static str] {
        match self {
            Self::Ball | Self::Cube | Self::Cap => &["rate"],
            Self::Box if dimension == 3 => &["xmin", "ymin", "zmin", "xmax", "ymax", "zmax"],
            Self::Box => &["xmin", "ymin", "xmax", "ymax"],
            Self::Ellipse => &["rx", "ry", "angle"],
            Self::Polygon => &[],
        }
    }
}

impl Options {
    /// Whether they name a shape or a solver, so that [`Job::verify`] takes a result for one of shapes.
    pub fn asks_for_shapes(&self) -> bool {
        self.shape.is_some() || self.solver.is_some()
    }

    /// Refuses options for shapes that no data could make right, as a job does before any work.
    ///
    /// # Errors
    ///
    /// Options do not go together.
    pub fn check_shapes(&self) -> Result<(), Error> {
        let is_bucketed = self
            .solver
            .is_some_and(|solver| solver.name() == "bucketed");
        if self.bucket_size.is_some() && !is_bucketed {
            return Err(Error::usage("`bucket_size` needs `solver: bucketed`"));
        }
        priority::check(self)
    }

    /// Names that a table of shapes is likely to have, which tell its header from a title above it.
    /// The first two are those of the coordinates.
    pub fn expected_of_shapes(&self) -> Vec<&str> {
        let (shape, [lon, lat]) = (self.shape.unwrap_or_default(), Axes::Globe.usual_names());
        let position = match shape {
            ShapeName::Cap => [&lon[..1], &lat[..1], &lon[1..], &lat[1..]].concat(),
            _ => AXES.to_vec(),
        };
        let named = self.id.iter().chain(&self.priority).map(String::as_str);
        [&position, shape.sizes(2), &["id"]]
            .concat()
            .into_iter()
            .chain(named)
            .collect()
    }
}

impl Job<'_> {
    /// Reads the shapes, and puts them in priority order.
    pub(crate) fn read_shapes(&mut self, sheet: &mut Sheet<'_, '_>) -> Result<Ranked, Error> {
        let (options, shape) = (self.options, self.options.shape.unwrap_or_default());
        options.check_shapes()?;
        let keys = Keys::select(options, sheet)?;
        let ids = sheet.ids(options.id.as_deref())?;
        let (locator, anchor) = if shape == ShapeName::Cap {
            let locator = Locator::select(self, sheet, Axes::Globe, [None; 2])?;
            self.notes.retain(|note| *note != Note::PlaneAsDegrees);
            (Some(locator), Vec::new())
        } else {
            self.ignore(&["crs"], "on shapes other than caps");
            (None, anchor::columns(shape, sheet)?)
        };
        let dimension = anchor.len();
        let ask = |&column: &usize| sheet.numbers(column, Notation::Optional);
        let mut numbers: Vec<NumberKey> = anchor.iter().map(ask).collect();
        for name in shape.sizes(dimension) {
            let column = sheet.require(name)?;
            // A row without coordinates may lack its sizes too.
            numbers.push(sheet.numbers(column, Notation::Optional));
        }
        let outline = sheet.named((shape == ShapeName::Polygon).then_some("outline"))?;
        let outline = outline.map(|column| sheet.texts(column));
        let cells = self.read(sheet)?;
        let locate = |locator: Locator| locator.locate(sheet, &cells, Some(Geometries::Points));
        let located = locator.map(locate).transpose()?;
        let rows = Rows {
            shape,
            dimension,
            columns: numbers.iter().map(|&key| cells.numbers(key)).collect(),
            numbers,
            cells: &cells,
            located,
        };
        let mut run = Run {
            job: self,
            sheet,
            rows: &rows,
            keys,
        };
        let (ranking, shapes) = match (shape, dimension, outline) {
            (.., Some(outline)) => run.polygons(outline),
            (ShapeName::Ball, 1, _) => run.centred(Ball::<1>::new),
            (ShapeName::Ball, 2, _) => run.centred(Ball::<2>::new),
            (ShapeName::Ball, 3, _) => run.centred(Ball::<3>::new),
            (ShapeName::Ball, ..) => run.centred(Ball::<4>::new),
            (ShapeName::Cube, 1, _) => run.centred(Cube::<1>::new),
            (ShapeName::Cube, 2, _) => run.centred(Cube::<2>::new),
            (ShapeName::Cube, 3, _) => run.centred(Cube::<3>::new),
            (ShapeName::Cube, ..) => run.centred(Cube::<4>::new),
            (ShapeName::Box, 2, _) => run.boxes::<2>(),
            (ShapeName::Box, ..) => run.boxes::<3>(),
            (ShapeName::Cap, ..) => run.build("caps".into(), &|row| {
                let ([lon, lat], [rate]) = (rows.on_globe(row), rows.numbers(row, 0));
                Cap::new(lon, lat, rate).map_err(|error| rows.reject(row, &error))
            }),
            _ => run.build("ellipses".into(), &|row| {
                let [x, y, rx, ry, angle] = rows.numbers(row, 0);
                Ellipse::new([x, y], rx, ry, angle).map_err(|error| rows.reject(row, &error))
            }),
        }?;
        let points = anchor
            .first_chunk()
            .copied()
            .map_or(Points::None, Points::Columns);
        let flat = Whereabouts {
            points,
            shape: None,
            crs: None,
        };
        let whereabouts = rows.located.map_or(flat, Located::into_whereabouts);
        Ok(Ranked {
            ranking,
            shapes,
            ids,
            whereabouts,
        })
    }
}

struct Run<'r, 'j, 's, 'a> {
    job: &'r mut Job<'j>,
    sheet: &'r Sheet<'s, 'a>,
    rows: &'r Rows<'r>,
    keys: Keys,
}

type Built = Result<(Ranking, Box<dyn Shapes>), Error>;

impl Run<'_, '_, '_, '_> {
    fn centred<S, const D: usize>(
        &mut self,
        new: impl Fn([f64; D], f64) -> Result<S, ShapeError> + Sync,
    ) -> Built
    where
        S: Catalog + Shape<Bounds = Bounds<D>> + Clone + Send + 'static,
    {
        let rows = self.rows;
        let noun = if rows.shape == ShapeName::Ball {
            "balls"
        } else {
            "cubes"
        };
        let make = |row| {
            let [rate] = rows.numbers(row, D);
            new(rows.numbers(row, 0), rate).map_err(|error| rows.reject(row, &error))
        };
        self.build(format!("{noun} in {D}-D"), &make)
    }

    fn boxes<const D: usize>(&mut self) -> Built {
        let rows = self.rows;
        self.build(format!("boxes in {D}-D"), &|row| {
            let [min, max] = [rows.numbers::<D>(row, D), rows.numbers(row, 2 * D)];
            Rect::<D>::new(rows.numbers(row, 0), min, max).map_err(|error| rows.reject(row, &error))
        })
    }

    fn polygons(&mut self, outline: TextKey) -> Built {
        let rows = self.rows;
        let parse = |row| {
            let reject =
                |error: &dyn std::fmt::Display| Rejection::new(Some(outline.column), error, None);
            let parts = outgrow_geo::parse_outline(rows.cells.text(outline, row))
                .map_err(|error| reject(&error))?;
            Polygon::from_parts(rows.numbers::<2>(row, 0), parts).map_err(|error| {
                match rows.holding(row, f64::is_nan).or(rows.culprit(row, &error)) {
                    Some(_) => rows.reject(row, &error),
                    None => reject(&error),
                }
            })
        };
        let polygons = tabulate(self.sheet.rows(), |row| parse(row).ok());
        // The column of outlines has only now been parsed.
        self.job.reach(Stage::Read)?;
        self.build("polygons".into(), &|row| {
            polygons[row].clone().map_or_else(|| parse(row), Ok)
        })
    }

    fn build<S, const D: usize>(
        &mut self,
        kind: String,
        make: &(impl Fn(usize) -> Judged<S> + Sync),
    ) -> Built
    where
        S: Catalog + Shape<Bounds = Bounds<D>> + Clone + Send + 'static,
    {
        let rows = self.rows;
        // Mostly every row makes a shape. If they rank in row order, one pass does all.
        let is_plain = self.keys.first_column().is_none()
            && rows.cells.flawed_rows().len() == 0
            && self.sheet.rows() <= Ranking::MAX_LEN;
        let all = is_plain
            .then(|| made(self.sheet.rows(), None, make))
            .flatten();
        let ranking = match all {
            Some(_) => (self.keys).rank(Ranking::new(self.sheet.rows()), rows.cells, self.job),
            None => self.rank(|row| match make(row) {
                Ok(_) => Ok(Standing::Ordinary),
                Err(_) if rows.is_nowhere(row) => Ok(Standing::Nowhere),
                Err(rejection) => Err(rejection),
            })?,
        };
        let shapes = (all.or_else(|| made(ranking.len(), Some(&ranking), make)))
            .expect("the rows have been admitted");
        Ok((ranking, Box::new(Typed { shapes, kind })))
    }

    fn rank(&mut self, judge: impl Fn(usize) -> Judged<Standing> + Sync) -> Result<Ranking, Error> {
        let (rows, cells) = (self.rows, self.rows.cells);
        let anchor = &rows.numbers[..rows.dimension];
        let has_features = anchor
            .first()
            .is_some_and(|x| self.sheet.is_geometry(x.column));
        let is_exempt = |row| match &rows.located {
            Some(located) => located.is_exempt(cells, row),
            None => {
                let culprit = cells.flaw(row).and_then(|flaw| flaw.column());
                has_features
                    && rows.is_nowhere(row)
                    && anchor.iter().all(|key| Some(key.column) != culprit)
            }
        };
        let admitted = self.job.admit(self.sheet, cells, &is_exempt, judge)?;
        self.job.count(admitted.nowhere, Note::NoCoordinates);
        Ok(self.keys.rank(admitted.ranking, cells, self.job))
    }
}

/// The shapes of the first `count` ranks, or of the first rows, unless one of those makes none.
fn made<S: Clone + Send + Sync>(
    count: usize,
    ranking: Option<&Ranking>,
    make: &(impl Fn(usize) -> Judged<S> + Sync),
) -> Option<Vec<S>> {
    if count == 0 {
        return Some(Vec::new());
    }
    let row = |rank| ranking.map_or(rank, |ranking| ranking.item(rank));
    let (stand_in, has_failed) = (make(row(0)).ok()?, AtomicBool::new(false));
    let shapes = tabulate(count, |rank| {
        make(row(rank)).unwrap_or_else(|_| {
            has_failed.store(true, Relaxed);
            stand_in.clone()
        })
    });
    (!has_failed.into_inner()).then_some(shapes)
}
