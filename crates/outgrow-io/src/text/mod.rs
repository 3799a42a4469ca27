//! Reading the text formats: delimited text and JSON.
//!
//! Opening makes one pass, which checks the syntax and cuts the text into blocks of whole rows.
//! Only the header and the blocks' places are kept, under 0.1% of the file's size.

mod blocks;
pub(crate) mod delimited;
mod json;
mod window;

use std::io::{Cursor, Read};

use crate::dataset::Dataset;
use crate::encoding::Encoding;
use crate::error::{Error, ErrorKind};
use crate::format::Format;
use crate::input::Input;
use crate::options::ReadOptions;
use crate::syntax::lines::{count_lines, empty_lines};
use blocks::Blocks;
use window::Window;

/// A byte-order mark decides the encoding. Else text that is valid UTF-8 is that, whatever the
/// options name, so that the options that read a file also read what was written from it.
pub(crate) fn open(mut input: Input<'_>, options: &ReadOptions) -> Result<Dataset, Error> {
    let marked = Encoding::marked(&input.head(4)?)?;
    let named = marked
        .or(options.encoding)
        .filter(|&named| named != Encoding::UTF_8);
    let indexed = match named {
        Some(named) if named.mimics_ascii() => None,
        _ => Some(index(&mut input, options)),
    };
    let is_utf8 = |indexed: &Result<_, Error>| !matches!(indexed, Err(error) if error.kind() == ErrorKind::Encoding && named.is_some());
    let ((mut schema, grammar), blocks) = indexed.filter(is_utf8).unwrap_or_else(|| {
        input = decoded(&mut input, named.unwrap_or(Encoding::UTF_8))?;
        index(&mut input, options)
    })?;
    schema.blocks = blocks.iter().map(|block| block.rows).collect();
    let store = input.store.into();
    Ok(Dataset::new(
        schema,
        Blocks {
            store,
            blocks,
            grammar,
        },
    ))
}

fn decoded(input: &mut Input<'_>, encoding: Encoding) -> Result<Input<'static>, Error> {
    let mut bytes = Vec::new();
    input.rewind()?;
    input.read_to_end(&mut bytes)?;
    let text = encoding.decode(&bytes).map_err(|before| {
        Error::new(
            ErrorKind::Encoding,
            format!("the text is not valid {encoding}"),
        )
        .at_line(count_lines(before.as_bytes()) + 1)
    })?;
    Ok(Input::from_reader(
        &input.name,
        Cursor::new(text.into_owned()),
    ))
}

fn index(
    input: &mut Input<'_>,
    options: &ReadOptions,
) -> Result<(blocks::Index, Vec<blocks::Block>), Error> {
    let named = Format::from_path(&input.name);
    input.rewind()?;
    let mut window = Window::new(input)?;
    // Formats are told by a sample, which empty lines must not fill.
    while let blank @ 1024.. = empty_lines(window.rest().as_bytes(), b',') {
        window.skip(blank);
        if !window.at_end() {
            window.extend()?;
        }
    }
    let is_blank = window.at_end() && window.rest().trim().is_empty();
    // A sequence of no features has no text at all.
    if is_blank && !matches!(named, Some(Format::GeoJsonLines | Format::GeoJsonSeq)) {
        return Err(Error::syntax("the file is empty"));
    }
    let index = match json::is_json(window.rest()) || named.is_some_and(Format::is_geojson) {
        true => json::index(&mut window, options)?,
        false => delimited::index(&mut window, options, named == Some(Format::Csv))?,
    };
    Ok((index, window.finish()))
}
