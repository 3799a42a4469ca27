//! The Arrow schema that pyarrow, Polars and others keep in a Parquet file's metadata.
//!
//! It holds what Parquet's types cannot, such as time zones and categories, and readers ignore or
//! refuse it unless it lists exactly the file's columns. It is a FlatBuffer, whose offsets only
//! point forward. So a new list of columns is put in front of the old bytes, and points into them.

use base64::prelude::{BASE64_STANDARD, Engine};
use flatbuffers::{FlatBufferBuilder, UnionWIPOffset, WIPOffset};

use crate::cell::Type;

pub(super) const KEY: &str = "ARROW:schema";

/// The number of each field of the tables `Message`, `Schema` and `Field`.
const VERSION: u16 = 0;
const HEADER_KIND: u16 = 1;
const HEADER: u16 = 2;
const FIELDS: u16 = 1;
const SCHEMA_METADATA: u16 = 2;
const NAME: u16 = 0;
const NULLABLE: u16 = 1;
const TYPE_KIND: u16 = 2;
const TYPE: u16 = 3;
const DICTIONARY: u16 = 4;
const CHILDREN: u16 = 5;
const FIELD_METADATA: u16 = 6;

pub(super) enum Source {
    /// The column of this index in the old schema.
    Old(usize),
    New(Type),
}

type Offset = WIPOffset<UnionWIPOffset>;

fn slot(field: u16) -> u16 {
    4 + 2 * field
}

/// The old bytes, at the end of the buffer that is being built.
struct Old<'a>(&'a [u8]);

impl Old<'_> {
    fn bytes<const N: usize>(&self, at: usize) -> Option<[u8; N]> {
        self.0.get(at..)?.first_chunk().copied()
    }

    fn follow(&self, at: usize) -> Option<usize> {
        at.checked_add(u32::from_le_bytes(self.bytes(at)?) as usize)
            .filter(|&to| to < self.0.len())
    }

    fn field(&self, table: usize, field: u16) -> Option<usize> {
        let layout =
            table.checked_add_signed(-(i32::from_le_bytes(self.bytes(table)?) as isize))?;
        let entry = |at: u16| self.bytes(layout + usize::from(at)).map(u16::from_le_bytes);
        let offset =
            entry(slot(field)).filter(|&offset| offset > 0 && Some(slot(field)) < entry(0))?;
        Some(table + usize::from(offset))
    }

    fn child(&self, table: usize, field: u16) -> Option<usize> {
        self.follow(self.field(table, field)?)
    }

    fn link(&self, builder: &mut FlatBufferBuilder<'_>, table: usize, field: u16) {
        if let Some(child) = self.child(table, field) {
            builder.push_slot_always(slot(field), Offset::new((self.0.len() - child) as u32));
        }
    }
}

/// The schema with these columns, or `None` if the old one is unsound or not of `old_width` columns.
pub(super) fn rebuilt(
    encoded: &str,
    old_width: usize,
    columns: &[(&str, Source)],
) -> Option<String> {
    let framed = BASE64_STANDARD.decode(encoded).ok()?;
    let mut bytes = framed
        .strip_prefix(&[0xff; 4])
        .unwrap_or(&framed)
        .get(4..)?
        .to_vec();
    bytes.resize(bytes.len().next_multiple_of(8), 0);
    let old = Old(&bytes);
    let message = old.follow(0)?;
    let schema = old.child(message, HEADER)?;
    let old_fields = old.child(schema, FIELDS)?;
    if u32::from_le_bytes(old.bytes(old_fields)?) as usize != old_width {
        return None;
    }

    let mut builder = FlatBufferBuilder::new();
    let words: Vec<_> = bytes
        .as_chunks()
        .0
        .iter()
        .copied()
        .map(u64::from_le_bytes)
        .collect();
    builder.create_vector(&words);
    let field = |(name, source): &(&str, Source)| match *source {
        Source::Old(index) => renamed(
            &mut builder,
            name,
            &old,
            old.follow(old_fields + 4 + 4 * index)?,
        ),
        Source::New(kind) => Some(new_field(&mut builder, name, kind)),
    };
    let fields: Vec<_> = columns.iter().map(field).collect::<Option<_>>()?;
    let fields = builder.create_vector(&fields);

    let table = builder.start_table();
    builder.push_slot_always(slot(FIELDS), fields);
    old.link(&mut builder, schema, SCHEMA_METADATA);
    let schema = builder.end_table(table);

    let table = builder.start_table();
    builder.push_slot_always(
        slot(VERSION),
        i16::from_le_bytes(old.bytes(old.field(message, VERSION)?)?),
    );
    builder.push_slot_always(slot(HEADER_KIND), 1_u8);
    builder.push_slot_always(slot(HEADER), schema);
    let message = builder.end_table(table);
    builder.finish_minimal(message);
    let message = builder.finished_data();
    Some(
        BASE64_STANDARD
            .encode([&[0xff; 4], &(message.len() as u32).to_le_bytes(), message].concat()),
    )
}

fn renamed(
    builder: &mut FlatBufferBuilder<'_>,
    name: &str,
    old: &Old<'_>,
    field: usize,
) -> Option<Offset> {
    let name = builder.create_string(name);
    let table = builder.start_table();
    builder.push_slot_always(slot(NAME), name);
    for byte in [NULLABLE, TYPE_KIND] {
        let [value] = old
            .field(field, byte)
            .map_or(Some([0]), |at| old.bytes(at))?;
        builder.push_slot_always(slot(byte), value);
    }
    for child in [TYPE, DICTIONARY, CHILDREN, FIELD_METADATA] {
        old.link(builder, field, child);
    }
    Some(builder.end_table(table).as_union_value())
}

fn new_field(builder: &mut FlatBufferBuilder<'_>, name: &str, kind: Type) -> Offset {
    let table = builder.start_table();
    // The numbers of Arrow's types Int, FloatingPoint, Binary, Utf8 and Bool.
    let number: u8 = match kind {
        Type::Int | Type::UInt => {
            builder.push_slot_always(slot(0), 64_i32);
            builder.push_slot_always(slot(1), kind == Type::Int);
            2
        }
        Type::Float => {
            const DOUBLE: i16 = 2;
            builder.push_slot_always(slot(0), DOUBLE);
            3
        }
        Type::Bytes | Type::Point | Type::Geometry => 4,
        Type::Bool => 6,
        _ => 5,
    };
    let details = builder.end_table(table);
    let (name, children) = (
        builder.create_string(name),
        builder.create_vector::<Offset>(&[]),
    );
    let table = builder.start_table();
    builder.push_slot_always(slot(NAME), name);
    builder.push_slot_always(slot(NULLABLE), true);
    builder.push_slot_always(slot(TYPE_KIND), number);
    builder.push_slot_always(slot(TYPE), details);
    builder.push_slot_always(slot(CHILDREN), children);
    builder.end_table(table).as_union_value()
}
