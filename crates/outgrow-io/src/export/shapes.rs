//! The geometry of each output row: the caller's point, else the row's own, else that of the columns
//! that the caller names. All but the caller's go through the reprojection.

use bumpalo::Bump;
use outgrow_columns::Notation;
use outgrow_geo::Geometry;

use super::Export;
use crate::cell::Cell;
use crate::dataset::Role;
use crate::error::{Error, ErrorKind};
use crate::row::Row;
use crate::syntax::feature::first_position;

/// The columns that a geometry may come from.
pub(super) struct Sources {
    point: Option<[usize; 2]>,
    shape: Option<usize>,
    /// Whether they are the table's own geometry, and not properties that stand for one.
    pub(super) are_own: bool,
}

impl Sources {
    pub(super) fn columns(&self) -> impl Iterator<Item = usize> {
        self.point.into_iter().flatten().chain(self.shape)
    }

    /// Puts a geometry into those of the columns that the row has.
    pub(super) fn store<'a>(&self, geometry: Cell<'a>, row: &mut Row<'a>) {
        let axes = self.point.into_iter().flatten().enumerate();
        let coordinates = axes.map(|(axis, column)| (column, geometry.coordinate(axis)));
        for (column, cell) in coordinates.chain(self.shape.map(|column| (column, geometry))) {
            if !matches!(row.get(column), Cell::Absent | Cell::Json("null")) {
                row.set(column, cell);
            }
        }
    }
}

fn is_finite(xy: &[f64; 2]) -> bool {
    xy.iter().all(|value| value.is_finite())
}

impl Export<'_> {
    pub(super) fn shape_sources(&self) -> Sources {
        let own = self.rows.coordinates();
        Sources {
            point: own.or(self.position),
            shape: own.map_or(self.shape, |_| self.rows.with_role(&Role::Geometry)),
            are_own: own.is_some(),
        }
    }

    /// A null, a point, WKB or GeoJSON, in the output's system.
    #[inline]
    pub(super) fn own_shape<'a>(
        &self,
        index: usize,
        row: &Row<'a>,
        sources: &Sources,
        arena: &'a Bump,
    ) -> Result<Cell<'a>, Error> {
        let stored = sources.shape.map_or(Cell::Null, |column| row.get(column));
        let mut shape = match row.geojson.map_or(stored, Cell::Json) {
            _ if !(sources.are_own || row.surplus.is_empty()) => return Ok(Cell::Null),
            Cell::Absent | Cell::Null => Cell::Null,
            cell @ (Cell::Point(_) | Cell::Wkb(_)) => cell,
            cell if row.geojson.is_some() => cell,
            // A text that is no geometry leaves the row without one, as a coordinate that is no number does.
            cell => Cell::of_geometry(cell.geometry().unwrap_or(None).as_ref(), arena),
        };
        if let (Cell::Null, Some(axes)) = (shape, sources.point) {
            let xy = axes.map(|column| {
                let notation = self.marks.notations.get(&column).copied();
                let notation = notation.unwrap_or(Notation::Finite);
                (row.get(column).number(notation, self.marks.of(column))).value
            });
            shape = Some(xy).filter(is_finite).map_or(shape, Cell::Point);
        }
        let Some(to) = &self.reprojection else {
            return Ok(shape);
        };
        let moved = |own: Geometry| {
            own.try_map(|xy| to(index, xy).filter(is_finite).ok_or(()))
                .ok()
        };
        let moved = self.geometry(index, shape)?.and_then(moved);
        Ok(Cell::of_geometry(moved.as_ref(), arena))
    }

    /// The geometry of a row of the output, whose row in the table has this one.
    #[inline]
    pub(super) fn shape_at<'a>(&self, out: usize, own: Cell<'a>) -> Cell<'a> {
        let Some(xy) = (self.points.as_ref()).and_then(|points| points(out).filter(is_finite))
        else {
            return own;
        };
        // A Point that is already there keeps its spelling and its altitude.
        let may_be_there = !matches!(own, Cell::Json(json) if first_position(json) != Some(xy));
        match may_be_there.then(|| own.geometry()) {
            Some(Ok(Some(Geometry::Point(at)))) if at.xy == xy => own,
            _ => Cell::Point(xy),
        }
    }

    /// The geometry that a scan gave for this row of the table.
    #[inline]
    pub(crate) fn geometry(&self, index: usize, cell: Cell<'_>) -> Result<Option<Geometry>, Error> {
        cell.geometry().map_err(|error| {
            let problem = format!("the geometry {error}");
            self.rows.error_at(ErrorKind::Row, index, None, &problem)
        })
    }
}
