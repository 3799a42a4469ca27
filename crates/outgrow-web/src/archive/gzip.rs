//! Gzip for very many small inputs.
//!
//! Most tiles hold a label or two. Setting up a compressor takes far longer than encoding them and
//! saves next to nothing, so a tile that fits in one network packet is only wrapped.

use std::io::Write;

use miniz_oxide::DataFormat;
use miniz_oxide::deflate::core::{CompressorOxide, TDEFLFlush, compress_to_output};
use pmtiles::{Compression, Compressor, PmtResult};

/// Deflate, with no name, time or system.
const HEADER: [u8; 10] = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 255];

const LONGEST_STORED: u16 = 1024;

const LEVEL: u8 = 1;

#[derive(Default)]
pub(super) struct Gzip(Option<Box<CompressorOxide>>);

impl Gzip {
    /// Appends `data` to `out` as one gzip file.
    pub(super) fn push(&mut self, data: &[u8], out: &mut Vec<u8>) {
        out.extend(HEADER);
        if let Ok(len @ ..=LONGEST_STORED) = u16::try_from(data.len()) {
            const LAST_STORED_BLOCK: u8 = 1;
            out.push(LAST_STORED_BLOCK);
            out.extend(len.to_le_bytes());
            out.extend((!len).to_le_bytes());
            out.extend(data);
        } else {
            let compressor = self.0.get_or_insert_default();
            compressor.reset();
            compressor.set_format_and_level(DataFormat::Raw, LEVEL);
            compress_to_output(compressor, data, TDEFLFlush::Finish, |bytes| {
                out.extend(bytes);
                true
            });
        }
        out.extend(crc32fast::hash(data).to_le_bytes());
        out.extend((data.len() as u32).to_le_bytes());
    }
}

/// The same for the index. The default's bytes depend on the features that other crates turn on.
pub(super) struct IndexGzip;

impl Compressor for IndexGzip {
    fn compression(&self) -> Compression {
        Compression::Gzip
    }

    fn compress(
        &self,
        produce: &mut dyn FnMut(&mut dyn Write) -> std::io::Result<()>,
        out: &mut dyn Write,
    ) -> PmtResult<()> {
        let (mut data, mut packed) = (Vec::new(), Vec::new());
        produce(&mut data)?;
        Gzip::default().push(&data, &mut packed);
        Ok(out.write_all(&packed)?)
    }
}
