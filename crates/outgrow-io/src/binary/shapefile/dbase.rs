//! The attributes of a shapefile: a dBASE table, whose values are texts of fixed widths.

use std::borrow::Cow;
use std::io::{BufReader, Read};

use bumpalo::Bump;
use outgrow_columns::Kind;

use super::code_page::{declared, is_utf8};
use crate::binary::shared_file::{SharedFile, cut_short, take};
use crate::cell::{Cell, Type};
use crate::dataset::Field;
use crate::encoding::Encoding;
use crate::error::{Error, ErrorKind};
use crate::options::ReadOptions;
use crate::row::Row;

struct Column {
    name: Vec<u8>,
    /// dBASE's letter for the type.
    letter: u8,
    kind: Type,
    start: usize,
    len: usize,
}

pub(super) struct Attributes {
    pub(super) file: SharedFile,
    pub(super) record_len: usize,
    header_len: u64,
    columns: Vec<Column>,
    encoding: Encoding,
}

impl Column {
    /// Without its padding.
    fn value<'a>(&self, record: &'a [u8]) -> &'a [u8] {
        let value = until_zero(&record[self.start..][..self.len]).trim_ascii_end();
        if self.letter == b'C' {
            value
        } else {
            value.trim_ascii_start()
        }
    }

    /// `None` if the value is to be read as text.
    fn typed(&self, value: &[u8]) -> Option<Cell<'static>> {
        let text = || str::from_utf8(value).ok();
        match (self.letter, value) {
            (_, []) | (b'N' | b'F', [b'*', ..]) | (b'L', b"?") | (b'D', b"00000000") => {
                Some(Cell::Null)
            }
            (b'L', [b'T' | b't' | b'Y' | b'y']) => Some(Cell::Bool(true)),
            (b'L', [b'F' | b'f' | b'N' | b'n']) => Some(Cell::Bool(false)),
            (b'N' | b'F', _) if self.kind == Type::Float => text()?.parse().ok().map(Cell::Float),
            (b'N' | b'F', _) => text()?.parse().ok().map(Cell::Int),
            _ => None,
        }
    }
}

fn until_zero(bytes: &[u8]) -> &[u8] {
    &bytes[..memchr::memchr(0, bytes).unwrap_or(bytes.len())]
}

fn damaged() -> Error {
    Error::syntax("the .dbf file is damaged or cut short")
}

fn columns(descriptors: &[u8], record_len: usize) -> Result<Vec<Column>, Error> {
    let (mut columns, mut start) = (Vec::new(), 1);
    for descriptor in descriptors
        .as_chunks::<32>()
        .0
        .iter()
        .take_while(|bytes| bytes[0] != b'\r')
    {
        let (letter, len, decimals) = (descriptor[11], usize::from(descriptor[16]), descriptor[17]);
        let kind = match letter {
            b'N' | b'F' if decimals == 0 => Type::Int,
            b'N' | b'F' => Type::Float,
            b'L' => Type::Bool,
            b'C' | b'D' | b'M' => Type::Text,
            _ => {
                return Err(Error::syntax(
                    "the .dbf file has a column of an unknown type",
                ));
            }
        };
        columns.push(Column {
            name: until_zero(&descriptor[..11]).to_vec(),
            letter,
            kind,
            start,
            len,
        });
        start += len;
    }
    if start > record_len {
        Err(damaged())
    } else {
        Ok(columns)
    }
}

impl Attributes {
    /// Reads the table once. Also gives whether each record is kept, that is, not marked as deleted.
    pub(super) fn open(
        file: SharedFile,
        code_page: Option<&str>,
        options: &ReadOptions,
    ) -> Result<(Self, Vec<bool>), Error> {
        let header = file.read(0, 32).map_err(|_| damaged())?;
        let rest = &mut &header[4..];
        let count = u32::from_le_bytes(take(rest)?);
        let header_len = u64::from(u16::from_le_bytes(take(rest)?));
        let record_len = usize::from(u16::from_le_bytes(take(rest)?));
        if header_len < 32 || header_len + u64::from(count) * record_len as u64 > file.len {
            return Err(damaged());
        }
        let mut columns = columns(&file.read(32, header_len as usize - 32)?, record_len)?;

        let (mut all_ascii, mut all_utf8) = (true, true);
        let mut see = |text: &[u8]| {
            all_ascii &= text.is_ascii();
            all_utf8 = all_utf8 && is_utf8(text);
        };
        columns.iter().for_each(|column| see(&column.name));
        let mut reader = BufReader::with_capacity(1 << 16, file.from(header_len));
        let (mut record, mut kept) = (vec![0; record_len], Vec::new());
        for _ in 0..count {
            reader.read_exact(&mut record).map_err(|_| cut_short())?;
            kept.push(record[0] != b'*');
            for column in columns.iter_mut().filter(|_| record[0] != b'*') {
                let value = column.value(&record);
                see(value);
                if column.kind != Type::Text && column.typed(value).is_none() {
                    column.kind = Type::Mixed(Kind::Unknown);
                }
            }
        }

        let encoding = match options.encoding {
            Some(given) => given,
            None => declared(code_page.filter(|_| !all_ascii), header[29], all_utf8)?,
        };
        Ok((
            Self {
                file,
                record_len,
                header_len,
                columns,
                encoding,
            },
            kept,
        ))
    }

    pub(super) fn width(&self) -> usize {
        self.columns.len()
    }

    pub(super) fn offset(&self, record: u32) -> u64 {
        self.header_len + u64::from(record) * self.record_len as u64
    }

    fn name(&self, column: &Column) -> String {
        let name = self.text(&column.name, true);
        name.unwrap_or_else(|| String::from_utf8_lossy(&column.name))
            .into_owned()
    }

    pub(super) fn fields(&self) -> Vec<Field> {
        self.columns
            .iter()
            .map(|column| Field::new(self.name(column), column.kind))
            .collect()
    }

    /// A value that fills its column may end in a part of a character, which is left out.
    fn text<'a>(&self, bytes: &'a [u8], is_full: bool) -> Option<Cow<'a, str>> {
        let cuts = 0..=if is_full { bytes.len().min(3) } else { 0 };
        cuts.into_iter()
            .find_map(|cut| self.encoding.decode(&bytes[..bytes.len() - cut]).ok())
    }

    /// Sets a cell for each of the wanted columns.
    pub(super) fn decode<'a>(
        &self,
        record: &[u8],
        wanted: &[usize],
        cells: &mut Row<'a>,
        arena: &'a Bump,
    ) -> Result<(), Error> {
        for &slot in wanted {
            let column = &self.columns[slot];
            let value = column.value(record);
            if let Some(cell) = column.typed(value) {
                cells.set(slot, cell);
                continue;
            }
            let mut text = self.text(value, value.len() == column.len).ok_or_else(|| {
                let cause = format!("the text is not {}", self.encoding);
                Error::new(ErrorKind::Encoding, cause).in_column(&self.name(column))
            })?;
            if column.letter == b'D'
                && text.len() == 8
                && text.bytes().all(|byte| byte.is_ascii_digit())
            {
                text = format!("{}-{}-{}", &text[..4], &text[4..6], &text[6..]).into();
            }
            cells.set(slot, Cell::Text(arena.alloc_str(&text)));
        }
        Ok(())
    }
}
