//! One stored column of a row group, decoded in batches of whole rows.

use parquet::basic::Type as Physical;
use parquet::column::reader::ColumnReaderImpl;
use parquet::data_type::{
    BoolType, ByteArrayType, DataType, DoubleType, FixedLenByteArrayType, FloatType, Int32Type,
    Int64Type, Int96, Int96Type,
};
use parquet::errors::Result;
use parquet::file::metadata::RowGroupMetaData;

use super::footer::failure;
use super::pages::Pages;
use crate::binary::panics::caught;
use crate::binary::shared_file::{SharedFile, cut_short};
use crate::error::Error;

/// A value as it is stored.
#[derive(Clone, Copy)]
pub(super) enum Stored<'a> {
    Bool(bool),
    Int32(i32),
    Int64(i64),
    Int96(Int96),
    Float(f32),
    Double(f64),
    Bytes(&'a [u8]),
}

/// A decoder of any type, and its batch.
trait Decoder: Send {
    fn read(
        &mut self,
        rows: usize,
        definitions: &mut Vec<i16>,
        repetitions: &mut Vec<i16>,
    ) -> Result<usize>;
    fn skip(&mut self, rows: usize) -> Result<usize>;
    fn get(&self, index: usize) -> Option<Stored<'_>>;
}

struct Batch<T: DataType, F> {
    reader: ColumnReaderImpl<T>,
    values: Vec<T::T>,
    stored: F,
}

impl<T: DataType, F: Fn(&T::T) -> Stored<'_> + Send> Decoder for Batch<T, F> {
    fn read(
        &mut self,
        rows: usize,
        definitions: &mut Vec<i16>,
        repetitions: &mut Vec<i16>,
    ) -> Result<usize> {
        self.values.clear();
        Ok(self
            .reader
            .read_records(rows, Some(definitions), Some(repetitions), &mut self.values)?
            .0)
    }

    fn skip(&mut self, rows: usize) -> Result<usize> {
        self.reader.skip_records(rows)
    }

    fn get(&self, index: usize) -> Option<Stored<'_>> {
        self.values.get(index).map(&self.stored)
    }
}

/// A cursor over entries. An entry is a value, or a null or an empty list at some level above it.
pub(super) struct Leaf {
    decoder: Box<dyn Decoder>,
    /// The row of the group after the batch.
    pub(super) row: usize,
    /// For each entry, how many of the optional and repeated levels above it are present.
    definitions: Vec<i16>,
    /// For each entry, the depth of the list that it continues, or 0 if it starts a row.
    repetitions: Vec<i16>,
    /// The definition of an entry that is a value.
    full: i16,
    entry: usize,
    value: usize,
}

impl Leaf {
    pub(super) fn open(
        file: &SharedFile,
        group: &RowGroupMetaData,
        column: usize,
    ) -> Result<Self, Error> {
        fn boxed<T: DataType>(
            reader: ColumnReaderImpl<T>,
            stored: impl Fn(&T::T) -> Stored<'_> + Send + 'static,
        ) -> Box<dyn Decoder> {
            Box::new(Batch {
                reader,
                values: Vec::new(),
                stored,
            })
        }
        let chunk = group.column(column);
        let pages = Box::new(caught(|| {
            Pages::new(file, chunk, group.num_rows() as usize).map_err(failure)
        })?);
        let column = chunk.column_descr_ptr();
        let full = column.max_def_level();
        let decoder = match column.physical_type() {
            Physical::BOOLEAN => {
                boxed::<BoolType>(ColumnReaderImpl::new(column, pages), |v| Stored::Bool(*v))
            }
            Physical::INT32 => {
                boxed::<Int32Type>(ColumnReaderImpl::new(column, pages), |v| Stored::Int32(*v))
            }
            Physical::INT64 => {
                boxed::<Int64Type>(ColumnReaderImpl::new(column, pages), |v| Stored::Int64(*v))
            }
            Physical::INT96 => {
                boxed::<Int96Type>(ColumnReaderImpl::new(column, pages), |v| Stored::Int96(*v))
            }
            Physical::FLOAT => {
                boxed::<FloatType>(ColumnReaderImpl::new(column, pages), |v| Stored::Float(*v))
            }
            Physical::DOUBLE => {
                boxed::<DoubleType>(ColumnReaderImpl::new(column, pages), |v| Stored::Double(*v))
            }
            Physical::BYTE_ARRAY => {
                boxed::<ByteArrayType>(ColumnReaderImpl::new(column, pages), |v| {
                    Stored::Bytes(v.data())
                })
            }
            Physical::FIXED_LEN_BYTE_ARRAY => {
                boxed::<FixedLenByteArrayType>(ColumnReaderImpl::new(column, pages), |v| {
                    Stored::Bytes(v.data())
                })
            }
        };
        Ok(Self {
            decoder,
            row: 0,
            definitions: Vec::new(),
            repetitions: Vec::new(),
            full,
            entry: 0,
            value: 0,
        })
    }

    /// Decodes the rows from `start`, which must not be behind.
    pub(super) fn load(&mut self, start: usize, rows: usize) -> Result<(), Error> {
        self.definitions.clear();
        self.repetitions.clear();
        let gap = start - self.row;
        (self.row, self.entry, self.value) = (start + rows, 0, 0);
        caught(|| {
            let skipped = if gap > 0 {
                self.decoder.skip(gap).map_err(failure)?
            } else {
                0
            };
            let read = self
                .decoder
                .read(rows, &mut self.definitions, &mut self.repetitions)
                .map_err(failure)?;
            if (skipped, read) == (gap, rows) {
                Ok(())
            } else {
                Err(cut_short())
            }
        })
    }

    #[inline]
    pub(super) fn definition(&self) -> i16 {
        self.definitions
            .get(self.entry)
            .copied()
            .unwrap_or(self.full)
    }

    pub(super) fn repetition(&self) -> i16 {
        self.repetitions.get(self.entry).copied().unwrap_or(0)
    }

    /// Moves past an entry, and gives its value if it is one.
    #[inline]
    pub(super) fn next(&mut self) -> Result<Option<Stored<'_>>, Error> {
        let is_value = self.definition() == self.full;
        self.entry += 1;
        if !is_value {
            return Ok(None);
        }
        self.value += 1;
        self.decoder
            .get(self.value - 1)
            .map(Some)
            .ok_or_else(cut_short)
    }
}
