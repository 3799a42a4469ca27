//! FlatGeobuf's geometries: flat lists of coordinates, and where each ring or line ends.

use bumpalo::Bump;
use flatbuffers::{FlatBufferBuilder, WIPOffset};
use flatgeobuf::geozero::{self, GeomProcessor, GeozeroGeometry};
use flatgeobuf::{Geometry as Table, GeometryArgs, GeometryType};
use outgrow_geo::{Geometry, Position};

use crate::binary::shared_file::caught;
use crate::cell::Cell;
use crate::error::Error;

/// A geometry, and the kind that the header gives it. Verifying has bounded its depth and size.
pub(super) struct Stored<'a>(pub(super) Table<'a>, pub(super) GeometryType);

impl GeozeroGeometry for Stored<'_> {
    fn process_geom<P: GeomProcessor>(&self, processor: &mut P) -> geozero::error::Result<()> {
        self.0.process(processor, self.1)
    }
}

impl Stored<'_> {
    pub(super) fn cell<'a>(&self, arena: &'a Bump) -> Result<Cell<'a>, Error> {
        if self.0.xy().is_none_or(|xy| xy.is_empty()) && self.0.parts().is_none() {
            return Ok(Cell::Null);
        }
        let refusal = |error| Error::syntax(format!("the geometry {error}"));
        let geometry = caught(|| Geometry::from_geozero(self).map_err(refusal))?;
        Ok(Cell::of_geometry(geometry.as_ref(), arena))
    }
}

/// For a file whose header declares heights and measures, or not.
pub(super) fn encode<'a>(
    builder: &mut FlatBufferBuilder<'a>,
    geometry: &Geometry,
    z_and_m: [bool; 2],
) -> WIPOffset<Table<'a>> {
    let mut table = GeometryArgs {
        type_: GeometryType(geometry.code() as u8),
        ..Default::default()
    };
    let mut part = |part: &Geometry| encode(builder, part, z_and_m);
    let parts: Vec<_> = match geometry {
        Geometry::MultiPolygon(all) => (all.iter().cloned().map(Geometry::Polygon))
            .map(|polygon| part(&polygon))
            .collect(),
        Geometry::Collection(all) => all.iter().map(part).collect(),
        _ => Vec::new(),
    };
    if !parts.is_empty() {
        table.parts = Some(builder.create_vector(&parts));
        return Table::create(builder, &table);
    }
    let mut lists = [const { Vec::new() }; 3];
    geometry.for_each_position(|&Position { xy, z, m }| {
        lists[0].extend(xy);
        lists[1].extend(z_and_m[0].then_some(z.unwrap_or(0.0)));
        lists[2].extend(z_and_m[1].then_some(m.unwrap_or(0.0)));
    });
    [table.xy, table.z, table.m] =
        lists.map(|list| (!list.is_empty()).then(|| builder.create_vector(&list)));
    if let Geometry::Polygon(all) | Geometry::MultiLineString(all) = geometry {
        let ends = all.iter().scan(0, |end, list| {
            *end += list.len() as u32;
            Some(*end)
        });
        table.ends = (all.len() > 1).then(|| builder.create_vector(&Vec::from_iter(ends)));
    }
    Table::create(builder, &table)
}
