//! One record of a `.shp` file as a geometry.

use outgrow_geo::{Geometry, Position};

use super::rings;
use crate::binary::shared_file::{cut_short, take};
use crate::error::Error;

/// A measure below this stands for none.
const NO_MEASURE: f64 = -1e38;

fn count(rest: &mut &[u8]) -> Result<usize, Error> {
    Ok(u32::from_le_bytes(take(rest)?) as usize)
}

fn number(rest: &mut &[u8]) -> Result<f64, Error> {
    take(rest).map(f64::from_le_bytes)
}

pub(super) fn decode(mut record: &[u8]) -> Result<Option<Geometry>, Error> {
    let rest = &mut record;
    // The units give the kind. The tens are 1 for heights and measures, and 2 for measures alone.
    let (kind, extras) = match count(rest)? {
        0 => return Ok(None),
        code @ ..=28 if matches!(code % 10, 1 | 3 | 5 | 8) => (code % 10, code / 10),
        31 => {
            return Err(Error::syntax(
                "the shape is a multipatch; convert it to polygons",
            ));
        }
        code => return Err(Error::syntax(format!("{code} is not a kind of shape"))),
    };
    let (mut parts, mut len) = (0, 1);
    if kind != 1 {
        take::<32>(rest)?;
        parts = if kind == 8 { 0 } else { count(rest)? };
        len = count(rest)?;
    }
    if parts > len || len > rest.len() / 16 {
        return Err(cut_short());
    }
    let mut starts: Vec<usize> = (0..parts).map(|_| count(rest)).collect::<Result<_, _>>()?;
    let mut positions = Vec::<Position>::with_capacity(len);
    for _ in 0..len {
        positions.push([number(rest)?, number(rest)?].into());
    }

    // Each list of extras follows its least and greatest value. Measures may be left off.
    let range = if kind == 1 { 0 } else { 16 };
    if extras == 1 {
        *rest = rest.get(range..).ok_or_else(cut_short)?;
        positions
            .iter_mut()
            .try_for_each(|position| number(rest).map(|z| position.z = Some(z)))?;
    }
    if extras > 0 && rest.len() >= range + 8 * len {
        *rest = &rest[range..];
        for position in &mut positions {
            position.m = Some(number(rest)?).filter(|&m| m > NO_MEASURE);
        }
    }

    match kind {
        _ if len == 0 => return Ok(None),
        1 => return Ok(Some(Geometry::Point(positions[0]))),
        8 => return Ok(Some(Geometry::MultiPoint(positions))),
        _ => starts.push(len),
    }
    if starts[0] != 0 || !starts.is_sorted() {
        return Err(cut_short());
    }
    let parts = starts
        .windows(2)
        .map(|ends| positions[ends[0]..ends[1]].to_vec());
    let mut parts: Vec<_> = parts.filter(|part| !part.is_empty()).collect();
    Ok(Some(match (kind, parts.len()) {
        (3, 1) => Geometry::LineString(parts.remove(0)),
        (3, _) => Geometry::MultiLineString(parts),
        _ => match rings::polygons(parts) {
            mut polygons if polygons.len() == 1 => Geometry::Polygon(polygons.remove(0)),
            polygons => Geometry::MultiPolygon(polygons),
        },
    }))
}
