//! Well-known binary, by `geozero`. ISO's and PostGIS's dialects are read, and ISO's is written.

use geozero::GeozeroGeometry;
use geozero::wkb::{WkbDialect, WkbWriter, process_wkb_type_geom};

use super::{Builder, Parsed};
use crate::Geometry;

/// The bits of a type code that are PostGIS's, and the one of them that announces an SRID.
const EXTENDED: i32 = 0b111 << 29;
const HAS_SRID: i32 = 1 << 29;

/// The number at this place among those that follow the byte order. The first is the type code.
fn word(bytes: &[u8], place: usize) -> Option<i32> {
    let (order, rest) = bytes.split_first()?;
    let read = [i32::from_be_bytes, i32::from_le_bytes].get(usize::from(*order))?;
    rest.as_chunks().0.get(place).copied().map(read)
}

pub(super) fn srid(bytes: &[u8]) -> Option<i32> {
    word(bytes, 1).filter(|_| word(bytes, 0).is_some_and(|code| code & HAS_SRID != 0))
}

pub(super) fn parse(mut bytes: &[u8]) -> Parsed {
    let dialect = match word(bytes, 0) {
        Some(code) if code & EXTENDED != 0 => WkbDialect::Ewkb,
        _ => WkbDialect::Wkb,
    };
    let geometry = Builder::run(|builder| process_wkb_type_geom(&mut bytes, builder, dialect))?;
    match bytes.len() {
        0 => Ok(geometry),
        extra => Err(format!("{extra} bytes follow its end")),
    }
}

pub(super) fn from_hex(digits: &[u8]) -> Result<Vec<u8>, String> {
    let digit = |byte: &u8| char::from(*byte).to_digit(16);
    let byte = |pair: &[u8]| Some((digit(&pair[0])? * 16 + digit(pair.get(1)?)?) as u8);
    let bytes: Option<Vec<u8>> = digits.chunks(2).map(byte).collect();
    bytes.ok_or_else(|| "it is not all pairs of hexadecimal digits".into())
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
        let mut writer = WkbWriter::with_opts(out, WkbDialect::Wkb, self.dims(), None, Vec::new());
        (self.process_geom(&mut writer))
            .unwrap_or_else(|_| unreachable!("a vector takes any bytes"));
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
