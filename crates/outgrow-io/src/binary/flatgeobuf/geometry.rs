//! FlatGeobuf's geometries: flat lists of coordinates, and where each ring or line ends.

use flatbuffers::{FlatBufferBuilder, Vector, WIPOffset};
use flatgeobuf::{Geometry as Table, GeometryArgs, GeometryType};
use outgrow_geo::{Geometry, Position};

use crate::binary::shared_file::cut_short;
use crate::error::Error;
use crate::memory::reserved;

/// `kind` is what the header or the whole says. Verifying has bounded the depth and the size.
pub(super) fn decode(table: Table<'_>, kind: GeometryType) -> Result<Option<Geometry>, Error> {
    let kind = if kind == GeometryType::Unknown {
        table.type_()
    } else {
        kind
    };
    let parts = |kind| {
        table
            .parts()
            .into_iter()
            .flatten()
            .filter_map(move |part| decode(part, kind).transpose())
    };
    let positions = positions(table)?;
    Ok(Some(match kind {
        GeometryType::MultiPolygon => {
            let rings = |part| match part? {
                Geometry::Polygon(rings) => Ok(rings),
                _ => Err(cut_short()),
            };
            Geometry::MultiPolygon(
                parts(GeometryType::Polygon)
                    .map(rings)
                    .collect::<Result<_, _>>()?,
            )
        }
        GeometryType::GeometryCollection => {
            Geometry::Collection(parts(GeometryType::Unknown).collect::<Result<_, _>>()?)
        }
        GeometryType(..=7) if positions.is_empty() => return Ok(None),
        GeometryType::Point => Geometry::Point(positions[0]),
        GeometryType::LineString => Geometry::LineString(positions),
        GeometryType::MultiPoint => Geometry::MultiPoint(positions),
        GeometryType::Polygon => Geometry::Polygon(split(table, positions)?),
        GeometryType::MultiLineString => Geometry::MultiLineString(split(table, positions)?),
        _ => {
            return Err(Error::syntax(
                "the geometry is not a point, straight line or polygon",
            ));
        }
    }))
}

fn positions(table: Table<'_>) -> Result<Vec<Position>, Error> {
    let Some(xy) = table.xy() else {
        return Ok(Vec::new());
    };
    let extra = |list: Option<Vector<'_, f64>>, at: usize| {
        list.filter(|list| at < list.len())
            .map(|list| list.get(at))
            .filter(|value| !value.is_nan())
    };
    let mut positions = reserved(xy.len() / 2)?;
    positions.extend((0..xy.len() / 2).map(|at| Position {
        xy: [xy.get(2 * at), xy.get(2 * at + 1)],
        z: extra(table.z(), at),
        m: extra(table.m(), at),
    }));
    Ok(positions)
}

fn split(table: Table<'_>, positions: Vec<Position>) -> Result<Vec<Vec<Position>>, Error> {
    let Some(ends) = table.ends().filter(|ends| ends.len() > 1) else {
        return Ok(vec![positions]);
    };
    let mut start = 0;
    let part = |end: u32| positions.get(std::mem::replace(&mut start, end as usize)..end as usize);
    let parts: Option<_> = ends
        .iter()
        .map(part)
        .map(|part| part.map(<[_]>::to_vec))
        .collect();
    parts.ok_or_else(cut_short)
}

/// Builds geometries for a file whose header declares heights and measures, or not.
pub(super) struct Encoder<'a, 'b> {
    pub(super) builder: &'a mut FlatBufferBuilder<'b>,
    pub(super) z_and_m: [bool; 2],
}

impl<'b> Encoder<'_, 'b> {
    pub(super) fn geometry(&mut self, geometry: &Geometry) -> WIPOffset<Table<'b>> {
        let type_ = GeometryType(geometry.code() as u8);
        let parts: Vec<_> = match geometry {
            Geometry::Point(point) => return self.lists(type_, &[[*point]]),
            Geometry::LineString(all) | Geometry::MultiPoint(all) => {
                return self.lists(type_, &[all]);
            }
            Geometry::Polygon(all) | Geometry::MultiLineString(all) => {
                return self.lists(type_, all);
            }
            Geometry::MultiPolygon(all) => all
                .iter()
                .map(|rings| self.lists(GeometryType::Polygon, rings))
                .collect(),
            Geometry::Collection(all) => all.iter().map(|member| self.geometry(member)).collect(),
        };
        let parts = Some(self.builder.create_vector(&parts));
        Table::create(
            self.builder,
            &GeometryArgs {
                type_,
                parts,
                ..Default::default()
            },
        )
    }

    fn lists(
        &mut self,
        type_: GeometryType,
        lists: &[impl AsRef<[Position]>],
    ) -> WIPOffset<Table<'b>> {
        let positions = || lists.iter().flat_map(AsRef::as_ref);
        let mut numbers = |numbers: Vec<f64>| self.builder.create_vector(&numbers);
        let xy = Some(numbers(
            positions().flat_map(|position| position.xy).collect(),
        ));
        let [z, m] = [0, 1].map(|extra| {
            let value = |position: &Position| [position.z, position.m][extra].unwrap_or(f64::NAN);
            self.z_and_m[extra].then(|| numbers(positions().map(value).collect()))
        });
        let ends = (lists.len() > 1).then(|| {
            let ends = lists.iter().scan(0, |end, list| {
                *end += list.as_ref().len() as u32;
                Some(*end)
            });
            self.builder.create_vector(&ends.collect::<Vec<_>>())
        });
        Table::create(
            self.builder,
            &GeometryArgs {
                type_,
                xy,
                z,
                m,
                ends,
                ..Default::default()
            },
        )
    }
}
