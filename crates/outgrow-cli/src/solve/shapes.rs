//! The columns of each kind of shape, and the shapes that they make.

use std::array;

use clap::ValueEnum;
use outgrow::{Ball, Bounds, Cap, Catalog, Cube, Ellipse, Polygon, Rect, Shape, ShapeError};
use outgrow_io::{Column, Notation, NumberKey, Selection, Values, parse_outline};

use super::solvers::{Shapes, Typed};
use crate::console::{Console, Phase};
use crate::failure::Failure;
use crate::input::{InputArgs, Sheet};
use crate::position::{self, GLOBE};
use crate::ranking::{Ranking, Rejection};

const AXES: [&str; 4] = ["x", "y", "z", "w"];

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum ShapeName {
    /// x, then y, z, w as far as present; rate: the radius at t = 1
    Ball,
    /// x, then y, z, w as far as present; rate: the half side at t = 1
    Cube,
    /// x, y, xmin, ymin, xmax, ymax (and z, zmin, zmax): corners at t = 1, as offsets
    Box,
    /// lon, lat in degrees and rate in radians: a disk on the unit sphere
    Cap,
    /// x, y, rx, ry, angle: semi-axes at t = 1, and degrees counter-clockwise
    Ellipse,
    /// x, y, outline: a WKT POLYGON or MULTIPOLYGON of offsets at t = 1
    Polygon,
}

type Read = Result<(Ranking, Box<dyn Shapes>), Failure>;

impl ShapeName {
    pub(crate) fn open(self, input: &InputArgs, console: &Console) -> Result<Sheet, Failure> {
        let (position, names) = match self {
            Self::Cap => (GLOBE.concat(), ["lon", "lat"]),
            _ => (AXES.to_vec(), ["x", "y"]),
        };
        input.open(&[&position, self.sizes(2)].concat(), names, console)
    }

    /// The columns of numbers that follow the anchor's.
    fn sizes(self, dimension: usize) -> &'static [&'static str] {
        match self {
            Self::Ball | Self::Cube | Self::Cap => &["rate"],
            Self::Box if dimension == 3 => &["xmin", "ymin", "zmin", "xmax", "ymax", "zmax"],
            Self::Box => &["xmin", "ymin", "xmax", "ymax"],
            Self::Ellipse => &["rx", "ry", "angle"],
            Self::Polygon => &[],
        }
    }

    fn anchor(self, sheet: &mut Sheet) -> Result<Vec<Column>, Failure> {
        if self == Self::Cap {
            return Ok(position::find(sheet, GLOBE, [None; 2])?.into());
        }
        let table = &sheet.table;
        let property = |name| {
            let found = table.find(name);
            found.map(|found| found.filter(|&column| !sheet.is_geometry(column)))
        };
        let mut anchor = match (property("x")?, table.coordinates()) {
            (None, Some(point)) => point.to_vec(),
            _ => vec![table.require("x")?],
        };
        let has_depth = property("zmin")?.or(property("zmax")?).is_some();
        let (fewest, most) = match self {
            Self::Ball | Self::Cube => (1, 4),
            Self::Box if has_depth => (3, 3),
            Self::Box => (2, 3),
            _ => (2, 2),
        };
        while anchor.len() < most {
            anchor.push(match property(AXES[anchor.len()])? {
                Some(column) => column,
                None if anchor.len() < fewest => table.require(AXES[anchor.len()])?,
                None => break,
            });
        }
        sheet.position = anchor.first_chunk().copied();
        for (axis, &column) in AXES.iter().zip(&anchor) {
            sheet.guessed(axis, Some(column));
        }
        Ok(anchor)
    }

    /// Reads the shapes, and puts them in priority order.
    pub(crate) fn read(self, sheet: &mut Sheet, console: &Console) -> Read {
        let mut columns = self.anchor(sheet)?;
        let dimension = columns.len();
        for name in self.sizes(dimension) {
            columns.push(sheet.table.require(name)?);
        }
        let mut selection = Selection::new();
        let select = |(place, &column)| match self {
            Self::Cap if place < dimension => selection.numbers(column, Notation::Degrees),
            _ => selection.numbers(column, Notation::Finite),
        };
        let keys = columns.iter().enumerate().map(select).collect();
        let outline = sheet.named((self == Self::Polygon).then_some("outline"))?;
        let outline = outline.map(|column| (column, selection.texts(column)));
        let values = sheet.read(selection, console)?;
        let cells = Cells {
            shape: self,
            dimension,
            sheet,
            console,
            columns,
            keys,
            values,
        };
        if let Some((column, key)) = outline {
            return cells.build(&|row| cells.polygon(row, column, &cells.values[key][row]));
        }
        match (self, dimension) {
            (Self::Ball, 1) => cells.centred(Ball::<1>::new),
            (Self::Ball, 2) => cells.centred(Ball::<2>::new),
            (Self::Ball, 3) => cells.centred(Ball::<3>::new),
            (Self::Ball, _) => cells.centred(Ball::<4>::new),
            (Self::Cube, 1) => cells.centred(Cube::<1>::new),
            (Self::Cube, 2) => cells.centred(Cube::<2>::new),
            (Self::Cube, 3) => cells.centred(Cube::<3>::new),
            (Self::Cube, _) => cells.centred(Cube::<4>::new),
            (Self::Box, 2) => cells.boxes::<2>(),
            (Self::Box, _) => cells.boxes::<3>(),
            (Self::Cap, _) => cells.centred(|[lon, lat], rate| Cap::new(lon, lat, rate)),
            _ => cells.build(&|row| {
                let [x, y, rx, ry, angle] = cells.numbers(row, 0);
                Ellipse::new([x, y], rx, ry, angle).map_err(|error| cells.reject(row, &error))
            }),
        }
    }
}

/// The numbers of every row: the anchor's, then the [`ShapeName::sizes`].
struct Cells<'a> {
    shape: ShapeName,
    dimension: usize,
    sheet: &'a Sheet,
    console: &'a Console,
    columns: Vec<Column>,
    keys: Vec<NumberKey>,
    values: Values,
}

impl Cells<'_> {
    fn numbers<const N: usize>(&self, row: usize, first: usize) -> [f64; N] {
        array::from_fn(|place| self.values[self.keys[first + place]][row])
    }

    fn centred<S, const N: usize, const D: usize>(
        &self,
        new: fn([f64; N], f64) -> Result<S, ShapeError>,
    ) -> Read
    where
        S: Catalog + Shape<Bounds = Bounds<D>> + Clone + Send + 'static,
    {
        self.build(&|row| {
            let [rate] = self.numbers(row, N);
            new(self.numbers(row, 0), rate).map_err(|error| self.reject(row, &error))
        })
    }

    fn boxes<const D: usize>(&self) -> Read {
        self.build(&|row| {
            let [anchor, min, max] = [0, D, 2 * D].map(|first| self.numbers::<D>(row, first));
            Rect::<D>::new(anchor, min, max).map_err(|error| self.reject(row, &error))
        })
    }

    fn polygon(&self, row: usize, column: Column, wkt: &str) -> Result<Polygon, Box<Rejection>> {
        let parts =
            parse_outline(wkt).map_err(|error| Rejection::new(Some(column), error, None))?;
        Polygon::from_parts(self.numbers::<2>(row, 0), parts).map_err(|error| {
            Rejection::new(self.culprit(row, &error).or(Some(column)), error, None)
        })
    }

    fn build<S, const D: usize>(
        &self,
        make: &(dyn Fn(usize) -> Result<S, Box<Rejection>> + Sync),
    ) -> Read
    where
        S: Catalog + Shape<Bounds = Bounds<D>> + Clone + Send + 'static,
    {
        let admitted = self.sheet.admit(&self.values, make, self.console)?;
        let kind = match self.shape {
            ShapeName::Ball => format!("balls in {}-D", self.dimension),
            ShapeName::Cube => format!("cubes in {}-D", self.dimension),
            ShapeName::Box => "boxes".into(),
            ShapeName::Cap => "caps".into(),
            ShapeName::Ellipse => "ellipses".into(),
            ShapeName::Polygon => {
                // The column of outlines has only now been parsed.
                self.console.charge(Phase::Read);
                "polygons".into()
            }
        };
        let (ranking, shapes) = self.sheet.rank(admitted, &self.values, self.console);
        Ok((ranking, Box::new(Typed { shapes, kind })))
    }

    fn reject(&self, row: usize, error: &ShapeError) -> Box<Rejection> {
        let hint = matches!(error, ShapeError::OutOfRange { item: "lat", .. })
            .then(|| position::misplacement(self.numbers(row, 0)));
        Rejection::new(self.culprit(row, error), error, hint)
    }

    /// The column that holds the number which `error` is about.
    fn culprit(&self, row: usize, error: &ShapeError) -> Option<Column> {
        let (item, value) = match *error {
            ShapeError::Inverted { axis, .. } => return Some(self.columns[self.dimension + axis]),
            ShapeError::NotPositive { item, value, .. }
            | ShapeError::OutOfRange { item, value, .. } => (item, value),
            _ => return None,
        };
        let sizes = self.shape.sizes(self.dimension);
        let place = match (item, sizes.iter().position(|name| *name == item)) {
            ("lat", _) => 1,
            (_, Some(size)) => self.dimension + size,
            _ => (self.keys.iter()).position(|&key| self.values[key][row] == value)?,
        };
        Some(self.columns[place])
    }
}
