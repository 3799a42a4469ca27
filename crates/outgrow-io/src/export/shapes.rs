//! The geometry of each output row: the caller's point, else the row's own, else that of the columns
//! that the caller names. All but the caller's go through the reprojection.

use outgrow_columns::Notation;
use outgrow_geo::GeometryError;

use super::Export;
use crate::cell::{Cell, recycle};
use crate::dataset::{Original, Role, Row};
use crate::error::{Error, ErrorKind};
use crate::geometry::{Shape, is_finite};
use crate::syntax::feature::Feature;
use crate::syntax::json::Json;

/// The columns that a geometry may come from.
struct Sources {
    point: Option<[usize; 2]>,
    shape: Option<usize>,
    /// Whether they are the table's own geometry, and not properties that stand for one.
    are_own: bool,
}

impl Export<'_> {
    fn sources(&self) -> Sources {
        match self.rows.coordinates() {
            point @ Some(_) => Sources {
                point,
                shape: self.rows.with_role(&Role::Geometry),
                are_own: true,
            },
            None => Sources {
                point: self.position,
                shape: self.shape,
                are_own: false,
            },
        }
    }

    /// Visits each row of a block with its index, the `wanted` cells and its geometry.
    #[inline]
    pub(crate) fn scan_shapes(
        &self,
        block: usize,
        wanted: &[usize],
        mut visit: impl FnMut(usize, Row<'_>, Shape<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let sources = self.sources();
        let mut columns = wanted.to_vec();
        // A feature comes whole.
        if !self.rows.schema.has_features {
            columns.extend(
                sources
                    .shape
                    .into_iter()
                    .chain(sources.point.into_iter().flatten()),
            );
        }
        self.rows.scan(block, &columns, |index, row| {
            let (cells, more) = row.cells.split_at(wanted.len());
            let given = self
                .points
                .as_ref()
                .and_then(|points| points(index))
                .filter(is_finite);
            let own = || match row.original {
                Original::Feature(feature) => {
                    Shape::GeoJson(feature.members.get("geometry").unwrap_or(Json("null")))
                }
                _ if row.surplus.is_some() && !sources.are_own => Shape::Null,
                _ => self.shape_in(more, &sources),
            };
            let shape = match (given, row.original, &self.reprojection) {
                (Some(xy), Original::Feature(feature), None) if is_at(feature, xy) => own(),
                (Some(xy), ..) => Shape::Point(xy),
                (None, _, None) => own(),
                (None, _, Some(to)) => own()
                    .moved(|xy| to(index, xy))
                    .map_err(|error| self.bad_shape(index, &error))?,
            };
            visit(index, Row { cells, ..row }, shape)
        })
    }

    /// `cells` are those of the `sources`, the shape's first.
    fn shape_in<'r>(&self, cells: &[Cell<'r>], sources: &Sources) -> Shape<'r> {
        let (shape, coordinates) = cells.split_at(sources.shape.iter().len());
        let shape = match shape.first() {
            Some(&Cell::Point(xy)) => Shape::Point(xy),
            Some(&Cell::Wkb(wkb) | &Cell::Bytes(wkb)) => Shape::Encoded(wkb),
            Some(&Cell::Json(json)) if sources.are_own && Json(json).is_nested() => {
                Shape::GeoJson(Json(json))
            }
            // A text that is no geometry leaves the row without one, as a coordinate that is no number does.
            Some(cell) => Shape::Encoded(cell.text().as_bytes())
                .decoded()
                .unwrap_or(Shape::Null),
            None => Shape::Null,
        };
        let coordinate = |axis: usize| {
            let column = sources.point?[axis];
            let notation = if self.marks.degrees.contains(&column) {
                Notation::Degrees
            } else {
                Notation::Finite
            };
            Some(
                coordinates[axis]
                    .number(notation, self.marks.of(column))
                    .value,
            )
            .filter(|value| value.is_finite())
        };
        match shape {
            Shape::Null => coordinate(0)
                .zip(coordinate(1))
                .map_or(shape, |(x, y)| Shape::Point([x, y])),
            _ => shape,
        }
    }

    /// Visits each row for a format without geometry. The table's own coordinates and geometry are
    /// reprojected, since such a format cannot name their system.
    #[inline]
    pub(crate) fn scan_flat(
        &self,
        block: usize,
        wanted: &[usize],
        mut visit: impl FnMut(usize, Row<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (
            Some(to),
            Sources {
                point: Some(point),
                shape,
                are_own: true,
            },
        ) = (&self.reprojection, self.sources())
        else {
            return self.rows.scan(block, wanted, visit);
        };
        let sources = Sources {
            point: Some(point),
            shape,
            are_own: true,
        };
        let columns: Vec<usize> = wanted.iter().copied().chain(shape).chain(point).collect();
        let (mut spare, mut wkb) = (Vec::new(), Vec::new());
        self.rows.scan(block, &columns, |index, row| {
            let (old, more) = row.cells.split_at(wanted.len());
            let moved = self
                .shape_in(more, &sources)
                .moved(|xy| to(index, xy))
                .map_err(|error| self.bad_shape(index, &error))?;
            let geometry = Cell::of_shape(&moved, &mut wkb);
            let mut cells = recycle(std::mem::take(&mut spare));
            cells.extend(wanted.iter().zip(old).map(|(&column, &cell)| {
                match self.rows.schema.fields[column].role {
                    _ if matches!(cell, Cell::Absent | Cell::Json("null")) => cell,
                    Role::Coordinate(axis @ (0 | 1)) => {
                        moved.point().map_or(Cell::Null, |xy| Cell::Float(xy[axis]))
                    }
                    Role::Geometry => geometry,
                    _ => cell,
                }
            }));
            visit(
                index,
                Row {
                    surplus: row.surplus,
                    ..Row::new(&cells)
                },
            )?;
            spare = recycle(cells);
            Ok(())
        })
    }

    pub(crate) fn bad_shape(&self, row: usize, error: &GeometryError) -> Error {
        self.rows
            .error_at(ErrorKind::Row, row, None, &format!("the geometry {error}"))
    }
}

/// Whether the feature is a Point at `xy`, so that its own spelling and altitude can stay.
fn is_at(feature: &Feature<'_>, xy: [f64; 2]) -> bool {
    let own = feature
        .point
        .iter()
        .take(2)
        .map(|coordinate| coordinate.0.parse().ok());
    feature.geometry.is_of_type("Point") && own.eq(xy.map(Some))
}
