//! What a stored value means. Dates and times become ISO 8601 text, and decimals exact digits.

use chrono::{DateTime, NaiveTime};
use outgrow_columns::Kind;
use parquet::basic::{ConvertedType, LogicalType, TimeUnit, Type as Physical};
use parquet::schema::types::Type as Declared;

use super::leaf::Stored;
use crate::binary::cells::{declared_json, utf8, widened};
use crate::binary::positions::is_flat_point;
use crate::cell::{Cell, Type};
use crate::error::Error;

const NANOS: i128 = 1_000_000_000;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    Plain,
    Unsigned,
    Text,
    Json,
    Wkb,
    /// WKB that is declared to hold only points of two coordinates.
    WkbPoint,
    Uuid,
    Half,
    Decimal {
        scale: usize,
    },
    Date,
    /// The tick is in nanoseconds.
    Time {
        tick: i128,
    },
    Timestamp {
        tick: i128,
        is_utc: bool,
    },
}

impl Meaning {
    /// Of a primitive type. Old files have only the converted type.
    pub(super) fn of(declared: &Declared) -> Self {
        use ConvertedType as Old;
        let tick = |unit: &TimeUnit| match unit {
            TimeUnit::MILLIS => 1_000_000,
            TimeUnit::MICROS => 1_000,
            TimeUnit::NANOS => 1,
        };
        let info = declared.get_basic_info();
        match (info.logical_type_ref(), info.converted_type()) {
            (Some(LogicalType::Geometry(_) | LogicalType::Geography(_)), _) => Self::Wkb,
            (Some(LogicalType::Uuid), _) => Self::Uuid,
            (Some(LogicalType::Float16), _) => Self::Half,
            (Some(LogicalType::Time(time)), _) => Self::Time {
                tick: tick(&time.unit),
            },
            (Some(LogicalType::Timestamp(time)), _) => Self::Timestamp {
                tick: tick(&time.unit),
                is_utc: time.is_adjusted_to_u_t_c,
            },
            (_, Old::UTF8 | Old::ENUM) => Self::Text,
            (_, Old::JSON) => Self::Json,
            (_, Old::UINT_8 | Old::UINT_16 | Old::UINT_32 | Old::UINT_64) => Self::Unsigned,
            (_, Old::DECIMAL) => Self::Decimal {
                scale: declared.get_scale().clamp(0, 1000) as usize,
            },
            (_, Old::DATE) => Self::Date,
            (_, Old::TIME_MILLIS) => Self::Time { tick: 1_000_000 },
            (_, Old::TIME_MICROS) => Self::Time { tick: 1_000 },
            (_, Old::TIMESTAMP_MILLIS) => Self::Timestamp {
                tick: 1_000_000,
                is_utc: true,
            },
            (_, Old::TIMESTAMP_MICROS) => Self::Timestamp {
                tick: 1_000,
                is_utc: true,
            },
            _ => Self::Plain,
        }
    }

    pub(super) fn cell_type(self, physical: Physical) -> Type {
        match (self, physical) {
            (Self::Plain, Physical::BOOLEAN) => Type::Bool,
            (Self::Plain, Physical::INT32 | Physical::INT64)
            | (Self::Unsigned, Physical::INT32) => Type::Int,
            (Self::Plain, Physical::FLOAT | Physical::DOUBLE) | (Self::Half, _) => Type::Float,
            (Self::Plain, Physical::BYTE_ARRAY | Physical::FIXED_LEN_BYTE_ARRAY) => Type::Bytes,
            (Self::Unsigned, _) => Type::UInt,
            (Self::Wkb, _) => Type::Geometry,
            (Self::Json, _) => Type::Mixed(Kind::Unknown),
            (Self::Decimal { .. }, _) => Type::Mixed(Kind::Number),
            _ => Type::Text,
        }
    }

    /// `text` is where a cell that must be spelled out is kept.
    #[inline]
    pub(super) fn cell<'a>(
        self,
        value: Stored<'a>,
        text: &'a mut String,
    ) -> Result<Cell<'a>, Error> {
        Ok(match (self, value) {
            (_, Stored::Bool(value)) => Cell::Bool(value),
            (_, Stored::Double(value)) => Cell::Float(value),
            (_, Stored::Float(value)) => Cell::Float(widened(value)),
            (Self::Plain, Stored::Int32(value)) => Cell::Int(value.into()),
            (Self::Plain, Stored::Int64(value)) => Cell::Int(value),
            (Self::Unsigned, Stored::Int32(value)) => Cell::Int(value.cast_unsigned().into()),
            (Self::Unsigned, Stored::Int64(value)) => Cell::UInt(value.cast_unsigned()),
            (Self::Plain, Stored::Bytes(bytes)) => Cell::Bytes(bytes),
            (Self::Text, Stored::Bytes(bytes)) => Cell::Text(utf8(bytes)?),
            (Self::Json, Stored::Bytes(bytes)) => declared_json(utf8(bytes)?),
            (Self::Wkb, Stored::Bytes(bytes)) => Cell::Wkb(bytes),
            (Self::WkbPoint, Stored::Bytes(bytes)) if is_flat_point(bytes) => Cell::Wkb(bytes),
            (Self::WkbPoint, _) => {
                return Err(Error::syntax(
                    "the geometry is not the flat point that the metadata declares",
                ));
            }
            (Self::Half, Stored::Bytes(&[low, high])) => {
                Cell::Float(half(u16::from_le_bytes([low, high])))
            }
            _ => {
                *text = self
                    .spelled(value)
                    .ok_or_else(|| Error::syntax("the value is beyond the range of its type"))?;
                if matches!(self, Self::Decimal { .. }) {
                    Cell::Json(text)
                } else {
                    Cell::Text(text)
                }
            }
        })
    }

    fn spelled(self, value: Stored<'_>) -> Option<String> {
        let number = match value {
            Stored::Int32(value) => i128::from(value),
            Stored::Int64(value) => i128::from(value),
            Stored::Int96(value) => {
                const JULIAN_1970: i128 = 2_440_588;
                let [low, high, day] = <[u32; 3]>::try_from(value.data()).ok()?.map(i128::from);
                return Some(timestamp(
                    (day - JULIAN_1970) * 86_400 * NANOS + (high << 32 | low),
                    false,
                ));
            }
            Stored::Bytes(bytes) if self == Self::Uuid => {
                let hex = format!("{:032x}", u128::from_be_bytes(bytes.try_into().ok()?));
                return Some(
                    [
                        &hex[..8],
                        &hex[8..12],
                        &hex[12..16],
                        &hex[16..20],
                        &hex[20..],
                    ]
                    .join("-"),
                );
            }
            Stored::Bytes(bytes) => {
                let sign = i128::from(bytes.first()?.cast_signed() >> 7);
                bytes.iter().try_fold(sign, |high, &byte| {
                    Some(high.checked_mul(256)? | i128::from(byte))
                })?
            }
            _ => return None,
        };
        Some(match self {
            Self::Decimal { scale } => {
                let digits = format!("{:01$}", number.unsigned_abs(), scale + 1);
                let (whole, fraction) = digits.split_at(digits.len() - scale);
                [
                    if number < 0 { "-" } else { "" },
                    whole,
                    if scale > 0 { "." } else { "" },
                    fraction,
                ]
                .concat()
            }
            Self::Date => {
                timestamp(number.checked_mul(86_400 * NANOS)?, false).replace("T00:00:00", "")
            }
            Self::Timestamp { tick, is_utc } => timestamp(number.checked_mul(tick)?, is_utc),
            Self::Time { tick } => match number.checked_mul(tick)? {
                nanos if nanos == 86_400 * NANOS => "24:00:00".into(),
                nanos => {
                    let [seconds, nanos] = [nanos / NANOS, nanos % NANOS].map(u32::try_from);
                    format!(
                        "{:?}",
                        NaiveTime::from_num_seconds_from_midnight_opt(seconds.ok()?, nanos.ok()?)?
                    )
                }
            },
            _ => return None,
        })
    }
}

/// Databases store their endless past and future as the ends of the type's range.
fn timestamp(nanos: i128, is_utc: bool) -> String {
    let seconds = i64::try_from(nanos.div_euclid(NANOS)).ok();
    match seconds
        .and_then(|seconds| DateTime::from_timestamp(seconds, nanos.rem_euclid(NANOS) as u32))
    {
        Some(moment) => format!("{:?}{}", moment.naive_utc(), if is_utc { "Z" } else { "" }),
        None => if nanos < 0 { "-infinity" } else { "infinity" }.into(),
    }
}

fn half(bits: u16) -> f64 {
    let (exponent, fraction) = (bits >> 10 & 31, f64::from(bits & 1023));
    let magnitude = match exponent {
        0 => fraction / f64::from(1 << 24),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        _ => (1024.0 + fraction) * f64::from(1_u32 << exponent) / f64::from(1 << 25),
    };
    if bits >> 15 == 1 {
        -magnitude
    } else {
        magnitude
    }
}
