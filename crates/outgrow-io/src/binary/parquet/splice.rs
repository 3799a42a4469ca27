//! A Parquet file put together from column chunks that are already compressed.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};

use parquet::column::writer::ColumnCloseResult;
use parquet::file::metadata::{ColumnChunkMetaData, KeyValue};
use parquet::file::properties::WriterProperties;
use parquet::file::writer::SerializedFileWriter;
use parquet::schema::types::{ColumnDescPtr, TypePtr};

use super::encode::{Chunk, root};
use super::footer::failure;
use crate::binary::shared_file::SharedFile;
use crate::error::Error;

#[expect(
    clippy::large_enum_variant,
    reason = "there is one for each column of a row group"
)]
pub(super) enum Piece<'a> {
    Old(&'a SharedFile, &'a ColumnChunkMetaData),
    New(Chunk),
}

/// The crate's writer must own a sink that can move between threads, and ours is neither.
struct Relay(Sender<Vec<u8>>);

impl Write for Relay {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0
            .send(bytes.to_vec())
            .map(|()| bytes.len())
            .map_err(io::Error::other)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub(super) struct Splicer<'a> {
    file: SerializedFileWriter<Relay>,
    written: Receiver<Vec<u8>>,
    out: io::BufWriter<&'a mut dyn Write>,
}

impl<'a> Splicer<'a> {
    pub(super) fn new(columns: Vec<TypePtr>, out: &'a mut dyn Write) -> Result<Self, Error> {
        let (relay, written) = channel();
        let properties = Arc::new(WriterProperties::default());
        let file = root(columns)
            .and_then(|root| SerializedFileWriter::new(Relay(relay), root, properties));
        Ok(Self {
            file: file.map_err(failure)?,
            written,
            out: io::BufWriter::with_capacity(1 << 20, out),
        })
    }

    /// Takes a piece for each leaf of the schema.
    pub(super) fn add_group(&mut self, rows: usize, pieces: Vec<Piece<'_>>) -> Result<(), Error> {
        let leaves = self.file.schema_descr().columns().to_vec();
        let mut group = self.file.next_row_group().map_err(failure)?;
        for (piece, leaf) in pieces.into_iter().zip(leaves) {
            match piece {
                Piece::Old(file, metadata) => {
                    group.append_column(file, closed(metadata, leaf, rows)?)
                }
                Piece::New(chunk) => {
                    group.append_column(&chunk.bytes, closed(&chunk.metadata, leaf, rows)?)
                }
            }
            .map_err(failure)?;
            self.written
                .try_iter()
                .try_for_each(|bytes| self.out.write_all(&bytes))?;
        }
        group.close().map(drop).map_err(failure)
    }

    pub(super) fn finish(mut self, metadata: Vec<KeyValue>) -> Result<(), Error> {
        metadata
            .into_iter()
            .for_each(|pair| self.file.append_key_value_metadata(pair));
        self.file.close().map_err(failure)?;
        self.written
            .try_iter()
            .try_for_each(|bytes| self.out.write_all(&bytes))?;
        Ok(self.out.flush()?)
    }
}

/// The chunk as one of `leaf`, which may have another name than its own.
fn closed(
    old: &ColumnChunkMetaData,
    leaf: ColumnDescPtr,
    rows: usize,
) -> Result<ColumnCloseResult, Error> {
    let mut new = ColumnChunkMetaData::builder(leaf)
        .set_compression_codec(old.compression_codec())
        .set_encodings_mask(*old.encodings_mask())
        .set_total_compressed_size(old.compressed_size())
        .set_total_uncompressed_size(old.uncompressed_size())
        .set_num_values(old.num_values())
        .set_data_page_offset(old.data_page_offset())
        .set_dictionary_page_offset(old.dictionary_page_offset());
    if let Some(statistics) = old.statistics() {
        new = new.set_statistics(statistics.clone());
    }
    if let Some(statistics) = old.geo_statistics() {
        new = new.set_geo_statistics(Box::new(statistics.clone()));
    }
    Ok(ColumnCloseResult {
        bytes_written: old.compressed_size() as u64,
        rows_written: rows as u64,
        metadata: new.build().map_err(failure)?,
        bloom_filter: None,
        column_index: None,
        offset_index: None,
    })
}
