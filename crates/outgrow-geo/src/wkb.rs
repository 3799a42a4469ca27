//! Well-known binary. Both ISO's and PostGIS's type codes are read, and ISO's are written.
//!
//! A count is believed only if the remaining bytes can hold that many items.

use crate::allowance::{Allowance, deeper};
use crate::{Geometry, Position};

const CUT_SHORT: &str = "it is cut short";

pub(crate) fn parse(bytes: &[u8]) -> Result<Option<Geometry>, String> {
    let mut reader = Reader {
        rest: bytes,
        allowance: Allowance::default(),
    };
    let geometry = reader.geometry(0)?;
    match reader.rest.len() {
        0 => Ok(geometry),
        extra => Err(format!("{extra} bytes follow its end")),
    }
}

pub(crate) fn srid(bytes: &[u8]) -> Option<i32> {
    let (order, rest) = bytes.split_first()?;
    let read = [i32::from_be_bytes, i32::from_le_bytes].get(usize::from(*order))?;
    let (&[code, srid, ..], _) = rest.as_chunks() else {
        return None;
    };
    (read(code) & 0x2000_0000 != 0).then(|| read(srid))
}

pub(crate) fn from_hex(digits: &[u8]) -> Result<Vec<u8>, String> {
    let digit = |byte: &u8| char::from(*byte).to_digit(16);
    let byte = |pair: &[u8]| Some((digit(&pair[0])? * 16 + digit(pair.get(1)?)?) as u8);
    let bytes: Option<Vec<u8>> = digits.chunks(2).map(byte).collect();
    bytes.ok_or_else(|| "it is not all pairs of hexadecimal digits".into())
}

struct Reader<'a> {
    rest: &'a [u8],
    allowance: Allowance,
}

/// How the numbers of one geometry are stored. Each member of a collection has its own.
#[derive(Clone, Copy)]
struct Layout {
    big_endian: bool,
    z: bool,
    m: bool,
}

impl Reader<'_> {
    /// The next bytes, least significant first.
    fn take<const N: usize>(&mut self, big_endian: bool) -> Result<[u8; N], String> {
        let (&(mut bytes), rest) = self.rest.split_first_chunk().ok_or(CUT_SHORT)?;
        self.rest = rest;
        if big_endian {
            bytes.reverse();
        }
        Ok(bytes)
    }

    fn position(&mut self, layout: Layout) -> Result<Position, String> {
        let mut number = || self.take(layout.big_endian).map(f64::from_le_bytes);
        let xy = [number()?, number()?];
        let mut extra = |present: bool| -> Result<_, String> {
            Ok(present
                .then(&mut number)
                .transpose()?
                .filter(|value| !value.is_nan()))
        };
        Ok(Position {
            xy,
            z: extra(layout.z)?,
            m: extra(layout.m)?,
        })
    }

    fn list<T>(
        &mut self,
        layout: Layout,
        mut item: impl FnMut(&mut Self) -> Result<T, String>,
    ) -> Result<Vec<T>, String> {
        let count = u32::from_le_bytes(self.take(layout.big_endian)?) as usize;
        if count > self.rest.len() / 4 {
            return Err(CUT_SHORT.into());
        }
        self.allowance.spend(count)?;
        (0..count).map(|_| item(self)).collect()
    }

    fn line(&mut self, layout: Layout) -> Result<Vec<Position>, String> {
        self.list(layout, |reader| reader.position(layout))
    }

    /// The members of a collection, without its empty points.
    fn members<T>(
        &mut self,
        layout: Layout,
        depth: usize,
        content: impl Fn(Geometry) -> Option<T>,
    ) -> Result<Vec<T>, String> {
        let depth = deeper(depth)?;
        let members = self.list(layout, |reader| reader.geometry(depth))?;
        let contents: Option<_> = members.into_iter().flatten().map(content).collect();
        contents.ok_or_else(|| "a member is of another kind than the whole".into())
    }

    fn geometry(&mut self, depth: usize) -> Result<Option<Geometry>, String> {
        let big_endian = match self.take(false)? {
            [order @ (0 | 1)] => order == 0,
            [order] => return Err(format!("{order} is not a byte order")),
        };
        let word = u32::from_le_bytes(self.take(big_endian)?);
        let flag = |bit: u32| word >> bit & 1 == 1;
        let code = word & 0x1fff_ffff;
        let layout = Layout {
            big_endian,
            z: flag(31) || matches!(code / 1000, 1 | 3),
            m: flag(30) || matches!(code / 1000, 2 | 3),
        };
        if flag(29) {
            self.take::<4>(big_endian)?;
        }
        Ok(Some(match if code < 4000 { code % 1000 } else { code } {
            1 => match self.position(layout)? {
                point if point.xy.iter().all(|value| value.is_nan()) => return Ok(None),
                point => Geometry::Point(point),
            },
            2 => Geometry::LineString(self.line(layout)?),
            3 => Geometry::Polygon(self.list(layout, |reader| reader.line(layout))?),
            4 => Geometry::MultiPoint(self.members(layout, depth, |member| match member {
                Geometry::Point(point) => Some(point),
                _ => None,
            })?),
            5 => Geometry::MultiLineString(self.members(layout, depth, |member| match member {
                Geometry::LineString(line) => Some(line),
                _ => None,
            })?),
            6 => Geometry::MultiPolygon(self.members(layout, depth, |member| match member {
                Geometry::Polygon(rings) => Some(rings),
                _ => None,
            })?),
            7 => Geometry::Collection(self.members(layout, depth, Some)?),
            8..=17 => return Err("it is a curve or a surface; convert it to straight lines".into()),
            _ => return Err(format!("{code} is not a kind of geometry")),
        }))
    }
}

impl Geometry {
    /// The geometry in little-endian ISO WKB. A height or measure that only some positions have
    /// is NaN in the others.
    pub fn to_wkb(&self) -> Vec<u8> {
        let mut out = Vec::new();
        self.write_wkb(&mut out);
        out
    }

    /// Appends what [`Geometry::to_wkb`] gives.
    pub fn write_wkb(&self, out: &mut Vec<u8>) {
        Writer {
            out,
            extras: self.has_z_and_m(),
        }
        .geometry(self);
    }

    /// The position in the WKB of a plain point, which is what most large files hold, at the cost
    /// of a copy. `None` means that [`Geometry::parse`] must decide.
    #[inline]
    pub fn wkb_point(bytes: &[u8]) -> Option<[f64; 2]> {
        let (&[x, y], []) = bytes.strip_prefix(&[1, 1, 0, 0, 0])?.as_chunks() else {
            return None;
        };
        Some([x, y].map(f64::from_le_bytes)).filter(|[x, y]| x.is_finite() && y.is_finite())
    }
}

struct Writer<'a> {
    out: &'a mut Vec<u8>,
    extras: [bool; 2],
}

impl Writer<'_> {
    fn header(&mut self, code: u32) {
        let [z, m] = self.extras.map(u32::from);
        self.out.push(1);
        self.out.extend((code + 1000 * z + 2000 * m).to_le_bytes());
    }

    fn position(&mut self, position: &Position) {
        self.out
            .extend(position.xy.map(f64::to_le_bytes).as_flattened());
        for (value, present) in [position.z, position.m].into_iter().zip(self.extras) {
            if present {
                self.out.extend(value.unwrap_or(f64::NAN).to_le_bytes());
            }
        }
    }

    fn list<T>(&mut self, items: &[T], write: impl Fn(&mut Self, &T)) {
        self.out.extend((items.len() as u32).to_le_bytes());
        items.iter().for_each(|item| write(self, item));
    }

    fn members<T>(&mut self, code: u32, members: &[T], write: impl Fn(&mut Self, &T)) {
        self.list(members, |writer, member| {
            writer.header(code);
            write(writer, member);
        });
    }

    fn rings(&mut self, rings: &[Vec<Position>]) {
        self.list(rings, |writer, ring| writer.list(ring, Self::position));
    }

    fn geometry(&mut self, geometry: &Geometry) {
        self.header(geometry.code());
        match geometry {
            Geometry::Point(point) => self.position(point),
            Geometry::LineString(line) => self.list(line, Self::position),
            Geometry::Polygon(rings) => self.rings(rings),
            Geometry::MultiPoint(points) => self.members(1, points, Self::position),
            Geometry::MultiLineString(lines) => {
                self.members(2, lines, |writer, line| writer.list(line, Self::position));
            }
            Geometry::MultiPolygon(all) => {
                self.members(3, all, |writer, rings| writer.rings(rings))
            }
            Geometry::Collection(members) => self.list(members, Self::geometry),
        }
    }
}
