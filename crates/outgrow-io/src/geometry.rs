//! The geometry in a cell, in whichever form it came.

use bumpalo::Bump;
use outgrow_geo::{Geometry, GeometryError};

use crate::cell::Cell;

impl<'a> Cell<'a> {
    /// A null, a point or WKB.
    pub(crate) fn of_geometry(geometry: Option<&Geometry>, arena: &'a Bump) -> Self {
        match geometry {
            None => Self::Null,
            Some(Geometry::Point(at)) if at.z.is_none() && at.m.is_none() => Self::Point(at.xy),
            Some(geometry) => Self::Wkb(arena.alloc_slice_copy(&geometry.to_wkb())),
        }
    }

    #[inline]
    pub(crate) fn geometry(self) -> Result<Option<Geometry>, GeometryError> {
        match self {
            Self::Point(xy) => Ok(Some(Geometry::Point(xy.into()))),
            Self::Wkb(wkb) | Self::Bytes(wkb) => match Geometry::wkb_point(wkb) {
                Some(xy) => Ok(Some(Geometry::Point(xy.into()))),
                None => Geometry::parse(wkb),
            },
            _ => Geometry::parse(self.text().as_bytes()),
        }
    }

    /// A coordinate of a point, or of a multipoint with one member.
    #[inline]
    pub(crate) fn coordinate(self, axis: usize) -> Self {
        match self {
            // Plain lines and polygons, which are not worth parsing.
            Self::Wkb([1, 2 | 3 | 5 | 6, 0, 0, 0, ..]) => Self::Absent,
            _ => match self.geometry() {
                Ok(found) => (found.and_then(|found| found.as_point()))
                    .map_or(Self::Absent, |xy| Self::Float(xy[axis])),
                // No number, so that the row is reported and not passed over.
                Err(_) => self,
            },
        }
    }
}

/// Some maps run from 0° to 360°, and many pass an edge by a rounding error.
pub(crate) fn could_be_degrees([x, y]: [f64; 2]) -> bool {
    x.abs() <= 360.001 && y.abs() <= 90.001
}
