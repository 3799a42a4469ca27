//! Arrow's arrays as cells, and cells as arrays.
//!
//! Dates and times become ISO 8601 text, decimals their exact digits, and nested values JSON.

use std::sync::Arc;

use arrow_array::builder::{
    BinaryBuilder, BooleanBuilder, Float64Builder, Int64Builder, StringBuilder, UInt64Builder,
};
use arrow_array::cast::AsArray;
use arrow_array::{Array, ArrayRef, types};
use arrow_schema::{DataType, Field, TimeUnit};
use bumpalo::Bump;
use chrono::DateTime;
use outgrow_columns::Kind;

use crate::binary::scalars::{declared_json, utf8, widened};
use crate::cell::{Cell, Type};
use crate::error::{Error, ErrorKind};

/// The key of a field's metadata for what Parquet knows of it, and Arrow's type does not say.
pub(super) const MEANING: &str = "meaning";

fn meaning(field: &Field) -> &str {
    field.metadata().get(MEANING).map_or("", |meaning| meaning)
}

pub(super) fn cell_type(field: &Field) -> Type {
    match (field.data_type(), meaning(field)) {
        (_, "wkb") => Type::Geometry,
        (_, "json") => Type::Mixed(Kind::Unknown),
        (DataType::Boolean, _) => Type::Bool,
        (DataType::UInt64, _) => Type::UInt,
        (DataType::BinaryView | DataType::FixedSizeBinary(_), "") => Type::Bytes,
        (DataType::Decimal128(..) | DataType::Decimal256(..), _) => Type::Mixed(Kind::Number),
        (kind, _) if kind.is_integer() => Type::Int,
        (kind, _) if kind.is_floating() => Type::Float,
        (kind, _) if kind.is_nested() => Type::Json,
        _ => Type::Text,
    }
}

/// The bytes that they take in the `arena` come off the `allowance`.
pub(super) fn cells<'a>(
    field: &Field,
    array: &dyn Array,
    arena: &'a Bump,
    allowance: &mut usize,
) -> Result<Vec<Cell<'a>>, Error> {
    let mut inner = |field: &Field, array: &ArrayRef| cells(field, array, arena, allowance);
    let children = match field.data_type() {
        DataType::Struct(all) => (all.iter().zip(array.as_struct().columns()))
            .map(|(field, array)| inner(field, array))
            .collect::<Result<_, _>>()?,
        DataType::List(item) => vec![inner(item, array.as_list::<i32>().values())?],
        DataType::Map(..) => {
            let (map, (key, value)) = (array.as_map(), array.as_map().entries_fields());
            vec![inner(key, map.keys())?, inner(value, map.values())?]
        }
        _ => Vec::new(),
    };
    let mut cell = |row| {
        let cell = match field.data_type() {
            kind if array.is_null(row) || kind.is_null() => Cell::Null,
            kind if kind.is_nested() => Cell::Json(arena.alloc_str(&json(array, row, &children))),
            _ => scalar(array, row, meaning(field), arena)?,
        };
        let size = match cell {
            Cell::Text(text) | Cell::Json(text) => text.len(),
            Cell::Bytes(bytes) => bytes.len(),
            _ => 0,
        };
        *allowance = allowance.checked_sub(size).ok_or_else(|| {
            let cause = "the values unpack to a size out of all proportion to the file";
            Error::new(ErrorKind::Limit, cause)
        })?;
        Ok(cell)
    };
    (0..array.len()).map(&mut cell).collect()
}

/// A struct, a list or a map, given the cells of the arrays inside it.
fn json(array: &dyn Array, row: usize, children: &[Vec<Cell<'_>>]) -> String {
    let span = |offsets: &[i32]| offsets[row] as usize..offsets[row + 1] as usize;
    let member =
        |name: &str, value: Cell<'_>| Cell::Text(name).json(false) + ":" + &value.json(false);
    let members: Vec<_> = match array.data_type() {
        DataType::Struct(all) => (all.iter().zip(children))
            .map(|(field, cells)| member(field.name(), cells[row]))
            .collect(),
        DataType::Map(..) => span(array.as_map().value_offsets())
            .map(|at| member(&children[0][at].text(), children[1][at]))
            .collect(),
        _ => {
            let items = children[0][span(array.as_list::<i32>().value_offsets())].iter();
            return format!(
                "[{}]",
                Vec::from_iter(items.map(|item| item.json(false))).join(",")
            );
        }
    };
    format!("{{{}}}", members.join(","))
}

fn scalar<'a>(
    array: &dyn Array,
    row: usize,
    meaning: &str,
    arena: &'a Bump,
) -> Result<Cell<'a>, Error> {
    macro_rules! value {
        ($type:ident) => {
            array.as_primitive::<types::$type>().value(row)
        };
    }
    let text = |text: &str| &*arena.alloc_str(text);
    let time =
        |ticks: i64, unit| Cell::Text(text(moment(ticks, unit).rsplit('T').next().unwrap_or("")));
    Ok(match array.data_type() {
        DataType::Boolean => Cell::Bool(array.as_boolean().value(row)),
        DataType::Int8 => Cell::Int(value!(Int8Type).into()),
        DataType::Int16 => Cell::Int(value!(Int16Type).into()),
        DataType::Int32 => Cell::Int(value!(Int32Type).into()),
        DataType::Int64 => Cell::Int(value!(Int64Type)),
        DataType::UInt8 => Cell::Int(value!(UInt8Type).into()),
        DataType::UInt16 => Cell::Int(value!(UInt16Type).into()),
        DataType::UInt32 => Cell::Int(value!(UInt32Type).into()),
        DataType::UInt64 => Cell::UInt(value!(UInt64Type)),
        DataType::Float16 => Cell::Float(value!(Float16Type).into()),
        DataType::Float32 => widened(value!(Float32Type)),
        DataType::Float64 => Cell::Float(value!(Float64Type)),
        DataType::Decimal128(..) => Cell::Json(text(
            &array
                .as_primitive::<types::Decimal128Type>()
                .value_as_string(row),
        )),
        DataType::Decimal256(..) => Cell::Json(text(
            &array
                .as_primitive::<types::Decimal256Type>()
                .value_as_string(row),
        )),
        DataType::Date32 => {
            let midnight = moment(
                i64::from(value!(Date32Type)) * 86_400_000,
                TimeUnit::Millisecond,
            );
            Cell::Text(text(midnight.trim_end_matches("T00:00:00")))
        }
        DataType::Time32(unit) => time(value!(Time32MillisecondType).into(), *unit),
        DataType::Time64(unit @ TimeUnit::Microsecond) => {
            time(value!(Time64MicrosecondType), *unit)
        }
        DataType::Time64(unit) => time(value!(Time64NanosecondType), *unit),
        DataType::Timestamp(unit, zone) => {
            let ticks = match unit {
                TimeUnit::Millisecond => value!(TimestampMillisecondType),
                TimeUnit::Microsecond => value!(TimestampMicrosecondType),
                _ => value!(TimestampNanosecondType),
            };
            let local = moment(ticks, *unit);
            let is_utc = zone.is_some() && local.contains('T');
            Cell::Text(text(&(local + if is_utc { "Z" } else { "" })))
        }
        DataType::Utf8View if meaning == "json" => {
            declared_json(text(array.as_string_view().value(row)))
        }
        DataType::Utf8View => Cell::Text(text(array.as_string_view().value(row))),
        DataType::BinaryView if meaning == "text" => {
            Cell::Text(text(utf8(array.as_binary_view().value(row))?))
        }
        DataType::BinaryView => {
            Cell::Bytes(arena.alloc_slice_copy(array.as_binary_view().value(row)))
        }
        DataType::FixedSizeBinary(16) if meaning == "uuid" => {
            let hex = Cell::Bytes(array.as_fixed_size_binary().value(row)).text();
            Cell::Text(text(
                &[0..8, 8..12, 12..16, 16..20, 20..32]
                    .map(|part| &hex[part])
                    .join("-"),
            ))
        }
        DataType::FixedSizeBinary(_) => {
            Cell::Bytes(arena.alloc_slice_copy(array.as_fixed_size_binary().value(row)))
        }
        other => {
            return Err(Error::syntax(format!(
                "the type {other} can be copied only to Parquet"
            )));
        }
    })
}

/// Databases store their endless past and future as the ends of the type's range.
fn moment(ticks: i64, unit: TimeUnit) -> String {
    let moment = match unit {
        TimeUnit::Millisecond => DateTime::from_timestamp_millis(ticks),
        TimeUnit::Microsecond => DateTime::from_timestamp_micros(ticks),
        _ => Some(DateTime::from_timestamp_nanos(ticks)),
    };
    let endless = if ticks < 0 { "-infinity" } else { "infinity" };
    moment.map_or(endless.into(), |moment| format!("{:?}", moment.naive_utc()))
}

/// An array of `len` rows that has these cells, each with its row, and nulls between them.
pub(super) fn array(kind: Type, len: usize, cells: &[(usize, Cell<'_>)]) -> ArrayRef {
    macro_rules! build {
        ($builder:ident, $cell:pat => $value:expr) => {{
            let (mut builder, mut next) = ($builder::new(), 0);
            for &(row, cell) in cells {
                if let $cell = cell {
                    (row > next).then(|| builder.append_nulls(row - next));
                    builder.append_value($value);
                    next = row + 1;
                }
            }
            (len > next).then(|| builder.append_nulls(len - next));
            Arc::new(builder.finish())
        }};
    }
    match kind {
        Type::Bool => build!(BooleanBuilder, Cell::Bool(value) => value),
        Type::Int => build!(Int64Builder, Cell::Int(value) => value),
        Type::UInt => build!(UInt64Builder, Cell::UInt(value) => value),
        Type::Float => build!(Float64Builder, Cell::Float(value) => value),
        Type::Text | Type::Json => {
            build!(StringBuilder, Cell::Text(text) | Cell::Json(text) => text)
        }
        _ => build!(BinaryBuilder, Cell::Bytes(bytes) | Cell::Wkb(bytes) => bytes),
    }
}
