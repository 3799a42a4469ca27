//! Tells a geometry to a `geozero` writer.

use geozero::error::Result;
use geozero::{CoordDimensions, GeomProcessor, GeozeroGeometry};

use crate::{Geometry, Position};

/// A height or measure that the processor asks for is NaN in a position that lacks it.
impl GeozeroGeometry for Geometry {
    fn process_geom<P: GeomProcessor>(&self, processor: &mut P) -> Result<()> {
        geometry(processor, self, 0)
    }

    fn dims(&self) -> CoordDimensions {
        let [z, m] = self.has_z_and_m();
        CoordDimensions {
            z,
            m,
            ..CoordDimensions::xy()
        }
    }
}

fn each<T>(items: &[T], mut tell: impl FnMut(&T, usize) -> Result<()>) -> Result<()> {
    (items.iter().enumerate()).try_for_each(|(index, item)| tell(item, index))
}

fn position(out: &mut impl GeomProcessor, at: &Position, index: usize) -> Result<()> {
    let ([x, y], wanted) = (at.xy, out.dimensions());
    if !out.multi_dim() {
        return out.xy(x, y, index);
    }
    let z = wanted.z.then(|| at.z.unwrap_or(f64::NAN));
    let m = wanted.m.then(|| at.m.unwrap_or(f64::NAN));
    out.coordinate(x, y, z, m, None, None, index)
}

fn line(
    out: &mut impl GeomProcessor,
    line: &[Position],
    is_whole: bool,
    index: usize,
) -> Result<()> {
    out.linestring_begin(is_whole, line.len(), index)?;
    each(line, |at, index| position(out, at, index))?;
    out.linestring_end(is_whole, index)
}

fn polygon(
    out: &mut impl GeomProcessor,
    rings: &[Vec<Position>],
    is_whole: bool,
    index: usize,
) -> Result<()> {
    out.polygon_begin(is_whole, rings.len(), index)?;
    each(rings, |ring, index| line(out, ring, false, index))?;
    out.polygon_end(is_whole, index)
}

fn geometry(out: &mut impl GeomProcessor, whole: &Geometry, index: usize) -> Result<()> {
    match whole {
        Geometry::Point(at) => {
            out.point_begin(index)?;
            position(out, at, 0)?;
            out.point_end(index)
        }
        Geometry::LineString(all) => line(out, all, true, index),
        Geometry::Polygon(rings) => polygon(out, rings, true, index),
        Geometry::MultiPoint(all) => {
            out.multipoint_begin(all.len(), index)?;
            each(all, |at, index| position(out, at, index))?;
            out.multipoint_end(index)
        }
        Geometry::MultiLineString(all) => {
            out.multilinestring_begin(all.len(), index)?;
            each(all, |one, index| line(out, one, false, index))?;
            out.multilinestring_end(index)
        }
        Geometry::MultiPolygon(all) => {
            out.multipolygon_begin(all.len(), index)?;
            each(all, |rings, index| polygon(out, rings, false, index))?;
            out.multipolygon_end(index)
        }
        Geometry::Collection(all) => {
            out.geometrycollection_begin(all.len(), index)?;
            each(all, |member, index| geometry(out, member, index))?;
            out.geometrycollection_end(index)
        }
    }
}
