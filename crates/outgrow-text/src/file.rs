//! The containers that fonts come in: plain files, collections and compressed web fonts.

use std::borrow::Cow;

use skrifa::FontRef;
use skrifa::raw::{FileRef, ReadError};

use crate::error::FontError;

const HEADER: usize = 12;
const RECORD: usize = 16;

/// The tables of a web font, or `None` if the file is not compressed.
pub(crate) fn decompressed(file: &[u8]) -> Result<Option<Vec<u8>>, FontError> {
    if !file.starts_with(b"wOFF") && !file.starts_with(b"wOF2") {
        return Ok(None);
    }
    let length = file.get(8..).and_then(<[u8]>::first_chunk);
    if length.is_none_or(|&length| u32::from_be_bytes(length) as usize > file.len()) {
        return Err(FontError::Truncated);
    }
    #[cfg(not(feature = "woff"))]
    return Err(FontError::WebFont);
    #[cfg(feature = "woff")]
    match file[3] {
        b'2' => wuff::decompress_woff2(file),
        _ => wuff::decompress_woff1(file),
    }
    .map(Some)
    .map_err(|_| FontError::NotAFont)
}

/// The first font of an uncompressed file, if all of its fonts are whole.
pub(crate) fn first_font(file: &[u8]) -> Result<FontRef<'_>, FontError> {
    let is_font = matches!(
        file.first_chunk(),
        Some(b"\0\x01\0\0" | b"OTTO" | b"true" | b"ttcf")
    );
    let refusal = |error| match error {
        ReadError::OutOfBounds if is_font => FontError::Truncated,
        _ => FontError::NotAFont,
    };
    for font in FileRef::new(file).map_err(refusal)?.fonts() {
        let font = font.map_err(refusal)?;
        let (directory, length) = (font.table_directory(), file.len() as u64);
        let records = directory.table_records();
        let mut ends = records
            .iter()
            .map(|table| u64::from(table.offset()) + u64::from(table.length()));
        if records.len() < directory.num_tables().into() || ends.any(|end| end > length) {
            return Err(FontError::Truncated);
        }
    }
    FontRef::from_index(file, 0).map_err(refusal)
}

/// The file itself, or the first font of a collection, which not every browser would read.
pub(crate) fn for_browsers(file: &[u8]) -> Cow<'_, [u8]> {
    let (true, Ok(font)) = (file.starts_with(b"ttcf"), FontRef::from_index(file, 0)) else {
        return file.into();
    };
    let directory = font.table_directory();
    let mut copy = directory.sfnt_version().to_be_bytes().to_vec();
    let search = [
        directory.search_range(),
        directory.entry_selector(),
        directory.range_shift(),
    ];
    copy.extend(directory.num_tables().to_be_bytes());
    copy.extend(search.into_iter().flat_map(u16::to_be_bytes));
    copy.resize(HEADER + RECORD * directory.table_records().len(), 0);
    for (at, table) in directory.table_records().iter().enumerate() {
        let tag = u32::from_be_bytes(table.tag().to_be_bytes());
        let record =
            [tag, table.checksum(), copy.len() as u32, table.length()].map(u32::to_be_bytes);
        copy[HEADER + RECORD * at..][..RECORD].copy_from_slice(record.as_flattened());
        copy.extend(&file[table.offset() as usize..][..table.length() as usize]);
        copy.resize(copy.len().next_multiple_of(4), 0);
        if copy.len() > 2 * file.len() {
            // Only tables that overlap get here, and no browser takes those.
            return file.into();
        }
    }
    copy.into()
}

pub(crate) fn media_type(file: &[u8]) -> &'static str {
    match file.first_chunk() {
        Some(b"wOF2") => "font/woff2",
        Some(b"wOFF") => "font/woff",
        Some(b"OTTO") => "font/otf",
        _ => "font/ttf",
    }
}
