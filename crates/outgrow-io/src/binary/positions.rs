//! What a file's header says about its geometries: their kinds and extent.

use std::collections::BTreeSet;

use outgrow_geo::Geometry;

use crate::cell::Type;
use crate::dataset::{Field, Namer, Role};
use crate::error::Error;
use crate::geometry::could_be_degrees;

/// Adds the geometry after the properties, in a format that gives it no name.
pub(super) fn add_geometry(fields: &mut Vec<Field>, are_flat_points: bool) {
    let kind = if are_flat_points {
        Type::Point
    } else {
        Type::Geometry
    };
    let geometry =
        Namer::beside(fields).apart(Field::new("geometry", kind).with_role(Role::Geometry));
    fields.push(geometry);
}

/// Whether two coordinates say all that there is in the WKB.
#[inline]
pub(super) fn is_flat_point(wkb: &[u8]) -> bool {
    let is_flat = |found: Geometry| found.code() == 1 && found.has_z_and_m() == [false; 2];
    Geometry::wkb_point(wkb).is_some()
        || Geometry::parse(wkb).is_ok_and(|found| found.is_none_or(is_flat))
}

pub(super) fn refuse_curves(wkb: &[u8]) -> Result<(), Error> {
    let code = match *wkb {
        [1, low, high, ..] | [0, _, _, high, low, ..] => u16::from_le_bytes([low, high]),
        _ => 0,
    };
    let cause = "the geometry is curved; convert the file with: \
                 ogr2ogr -nlt CONVERT_TO_LINEAR out.gpkg FILE";
    (!(8..=14).contains(&(code % 1000)))
        .then_some(())
        .ok_or_else(|| Error::syntax(cause))
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Kind {
    pub(super) code: u32,
    pub(super) name: &'static str,
    pub(super) z_and_m: [bool; 2],
}

#[derive(Default)]
pub(super) struct Summary {
    pub(super) kinds: BTreeSet<Kind>,
    /// West, south, east and north.
    pub(super) extent: Option<[f64; 4]>,
}

impl Summary {
    pub(super) fn add(&mut self, geometry: Option<&Geometry>) {
        let Some(geometry) = geometry else { return };
        let (code, name, z_and_m) = (geometry.code(), geometry.kind(), geometry.has_z_and_m());
        self.kinds.insert(Kind {
            code,
            name,
            z_and_m,
        });
        geometry.for_each_position(|position| {
            let [x, y] = position.xy;
            self.cover([x, y, x, y]);
        });
    }

    pub(super) fn merge(&mut self, other: Self) {
        self.kinds.extend(other.kinds);
        other
            .extent
            .into_iter()
            .for_each(|extent| self.cover(extent));
    }

    pub(super) fn z_and_m(&self) -> [bool; 2] {
        [0, 1].map(|extra| self.kinds.iter().any(|kind| kind.z_and_m[extra]))
    }

    fn cover(&mut self, new: [f64; 4]) {
        let [west, south, east, north] = self.extent.unwrap_or(new);
        self.extent = Some([
            west.min(new[0]),
            south.min(new[1]),
            east.max(new[2]),
            north.max(new[3]),
        ]);
    }

    /// If not, and no system is declared, the output must not claim WGS 84.
    pub(super) fn could_be_degrees(&self) -> bool {
        let fits = |[west, south, east, north]: [f64; 4]| {
            could_be_degrees([west, south]) && could_be_degrees([east, north])
        };
        self.extent.is_none_or(fits)
    }
}
