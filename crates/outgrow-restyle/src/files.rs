//! Reading local files, which is all that restyling ever reads.

use std::io::{self, Read};
use std::path::Path;

use bytes::Bytes;
use flate2::read::MultiGzDecoder;
use serde_json::Value as Json;

use crate::error::Error;

/// Far above any real tile, glyph range, style or font.
const MAX_BYTES: u64 = 256 << 20;

pub(crate) fn is_remote(url: &str) -> bool {
    url.contains("://") || url.starts_with("//")
}

/// `doing` is what would fail, such as "read the style".
pub(crate) fn refuse_remote(doing: &str, path: &Path) -> Result<(), Error> {
    match path.to_str().filter(|url| url.contains("://")) {
        Some(url) => Err(Error::data(format_args!(
            "cannot {doing} {url}: nothing is fetched from a network, so name a local copy"
        ))),
        None => Ok(()),
    }
}

pub(crate) fn read(doing: &str, path: &Path) -> Result<Vec<u8>, Error> {
    refuse_remote(doing, path)?;
    (std::fs::File::open(path).and_then(read_bounded))
        .map_err(|cause| Error::io(doing, path, &cause))
}

pub(crate) fn read_json(doing: &str, path: &Path) -> Result<Json, Error> {
    let bytes = read(doing, path)?;
    let (text, ..) = encoding_rs::UTF_8.decode(&bytes);
    serde_json::from_str(&text)
        .map_err(|cause| Error::data(format_args!("this is not JSON: {cause}")).in_file(path))
}

/// A protocol buffer as servers and archives store it: gzipped or not.
pub(crate) fn unpacked(bytes: Bytes) -> io::Result<Bytes> {
    match bytes.starts_with(&[0x1f, 0x8b]) {
        true => read_bounded(MultiGzDecoder::new(&bytes[..])).map(Bytes::from),
        false => Ok(bytes),
    }
}

fn read_bounded(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    match reader.take(MAX_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_BYTES {
        true => Err(io::Error::other(format!(
            "it is larger than {} MiB",
            MAX_BYTES >> 20
        ))),
        false => Ok(bytes),
    }
}
