//! One layer of points in the Mapbox Vector Tile format, version 2.1.
//!
//! A label is in many tiles, so its properties are encoded once, as a *record*: for each property the
//! index of its key, and then its value as a layer stores it. A tile only numbers and copies them.

use foldhash::HashMap;

/// The first byte of each field: its number, and its type on the wire.
mod tag {
    const fn varint(field: u8) -> u8 {
        field << 3
    }

    const fn sized(field: u8) -> u8 {
        field << 3 | 2
    }

    pub(super) const LAYER: u8 = sized(3);

    pub(super) const NAME: u8 = sized(1);
    pub(super) const FEATURE: u8 = sized(2);
    pub(super) const KEY: u8 = sized(3);
    pub(super) const VALUE: u8 = sized(4);
    pub(super) const EXTENT: u8 = varint(5);
    pub(super) const VERSION: u8 = varint(15);

    pub(super) const ID: u8 = varint(1);
    pub(super) const TAGS: u8 = sized(2);
    pub(super) const TYPE: u8 = varint(3);
    pub(super) const GEOMETRY: u8 = sized(4);

    pub(super) const STRING: u8 = sized(1);
    pub(super) const DOUBLE: u8 = 3 << 3 | 1;
    pub(super) const UINT: u8 = varint(5);
    pub(super) const SINT: u8 = varint(6);
    pub(super) const BOOL: u8 = varint(7);
}

const POINT: u8 = 1;
const MOVE_TO_ONCE: u8 = 1 << 3 | 1;

/// The value of a property.
#[derive(Clone, Copy)]
pub(super) enum Value<'a> {
    Text(&'a str),
    Float(f64),
    Unsigned(u64),
    Signed(i64),
    Boolean(bool),
}

impl Value<'_> {
    /// A whole number takes fewer bytes as an integer.
    pub(super) fn number(value: f64) -> Self {
        match value as i32 {
            whole if f64::from(whole) == value => Self::Signed(whole.into()),
            _ => Self::Float(value),
        }
    }

    /// Appends this value of the key at index `key` to a record.
    pub(super) fn push(self, key: usize, record: &mut Vec<u8>) {
        push_varint(record, key as u64);
        push_message(record, tag::VALUE, |out| match self {
            Self::Text(text) => push_bytes(out, tag::STRING, text.as_bytes()),
            Self::Float(value) => {
                out.push(tag::DOUBLE);
                out.extend(value.to_le_bytes());
            }
            Self::Unsigned(value) => push_integer(out, tag::UINT, value),
            Self::Signed(value) => push_integer(out, tag::SINT, zigzag(value)),
            Self::Boolean(value) => push_integer(out, tag::BOOL, value.into()),
        });
    }
}

/// A point, with its properties as a record.
pub(super) struct Feature<'a> {
    pub(super) id: u64,
    pub(super) point: [i32; 2],
    pub(super) record: &'a [u8],
}

/// Encodes tiles one after another, in the same buffers.
pub(super) struct Encoder<'a> {
    name: &'a str,
    keys: &'a [&'a str],
    extent: u32,
    key_numbers: Vec<Option<u32>>,
    value_numbers: HashMap<&'a [u8], u32>,
    /// The keys of the tile so far, encoded.
    used_keys: Vec<u8>,
    used_values: Vec<u8>,
    tile: Vec<u8>,
}

impl<'a> Encoder<'a> {
    pub(super) fn new(name: &'a str, keys: &'a [&'a str], extent: u32) -> Self {
        Self {
            name,
            keys,
            extent,
            key_numbers: vec![None; keys.len()],
            value_numbers: HashMap::default(),
            used_keys: Vec::new(),
            used_values: Vec::new(),
            tile: Vec::new(),
        }
    }

    /// The tile of `features`, which lists each key and value that they use once.
    pub(super) fn encode(&mut self, features: impl Iterator<Item = Feature<'a>>) -> &[u8] {
        self.key_numbers.fill(None);
        self.value_numbers.clear();
        let mut key_count = 0;
        let mut tile = std::mem::take(&mut self.tile);
        tile.clear();
        push_message(&mut tile, tag::LAYER, |out| {
            push_integer(out, tag::VERSION, 2);
            push_bytes(out, tag::NAME, self.name.as_bytes());
            push_integer(out, tag::EXTENT, self.extent.into());
            for feature in features {
                push_message(out, tag::FEATURE, |out| {
                    push_integer(out, tag::ID, feature.id);
                    push_message(out, tag::TAGS, |out| {
                        self.push_tags(feature.record, &mut key_count, out)
                    });
                    push_integer(out, tag::TYPE, POINT.into());
                    push_message(out, tag::GEOMETRY, |out| {
                        out.push(MOVE_TO_ONCE);
                        feature
                            .point
                            .iter()
                            .for_each(|&steps| push_varint(out, zigzag(steps.into())));
                    });
                });
            }
            out.append(&mut self.used_keys);
            out.append(&mut self.used_values);
        });
        self.tile = tile;
        &self.tile
    }

    fn push_tags(&mut self, mut record: &'a [u8], key_count: &mut u32, out: &mut Vec<u8>) {
        while !record.is_empty() {
            let (key, rest) = split_varint(record);
            let (len, content) = split_varint(&rest[1..]);
            let value;
            (value, record) = rest.split_at(rest.len() - content.len() + len);

            let key_number = *self.key_numbers[key].get_or_insert_with(|| {
                push_bytes(&mut self.used_keys, tag::KEY, self.keys[key].as_bytes());
                *key_count += 1;
                *key_count - 1
            });
            let unused = self.value_numbers.len() as u32;
            let value_number = *self.value_numbers.entry(value).or_insert_with(|| {
                self.used_values.extend(value);
                unused
            });
            push_varint(out, key_number.into());
            push_varint(out, value_number.into());
        }
    }
}

fn zigzag(value: i64) -> u64 {
    (value << 1 ^ value >> 63) as u64
}

fn push_varint(out: &mut Vec<u8>, mut value: u64) {
    while value >= 0x80 {
        out.push(value as u8 | 0x80);
        value >>= 7;
    }
    out.push(value as u8);
}

fn split_varint(bytes: &[u8]) -> (usize, &[u8]) {
    let len = 1 + bytes.iter().take_while(|&&byte| byte >= 0x80).count();
    let (digits, rest) = bytes.split_at(len);
    let value = digits
        .iter()
        .rfold(0, |value, &byte| value << 7 | usize::from(byte & 0x7f));
    (value, rest)
}

fn push_integer(out: &mut Vec<u8>, tag: u8, value: u64) {
    out.push(tag);
    push_varint(out, value);
}

fn push_bytes(out: &mut Vec<u8>, tag: u8, bytes: &[u8]) {
    push_integer(out, tag, bytes.len() as u64);
    out.extend(bytes);
}

/// Appends what `content` writes, after its length. Most lengths take one byte, so that is left free.
fn push_message(out: &mut Vec<u8>, tag: u8, content: impl FnOnce(&mut Vec<u8>)) {
    out.extend([tag, 0]);
    let start = out.len();
    content(out);
    let len = out.len() - start;
    if len < 0x80 {
        out[start - 1] = len as u8;
    } else {
        out[start - 1] = len as u8 | 0x80;
        push_varint(out, len as u64 >> 7);
        let more_digits = out.len() - start - len;
        out[start..].rotate_right(more_digits);
    }
}
