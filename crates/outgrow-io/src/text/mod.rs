//! Reading the text formats: delimited text and JSON, in any encoding.
//!
//! Opening makes one pass, which checks the syntax and cuts the text into blocks of whole rows.
//! Only the header and the blocks' places are kept, under 0.1% of the file's size.

mod blocks;
mod delimited;
mod json;
mod window;

use crate::dataset::Dataset;
use crate::encoding::Encoding;
use crate::error::{Error, ErrorKind};
use crate::format::Format;
use crate::input::Input;
use crate::note::Note;
use crate::options::ReadOptions;
use crate::syntax::lines::empty_lines;
use blocks::{Blocks, Index};
use window::Window;

pub(crate) fn open(mut input: Input<'_>, options: &ReadOptions) -> Result<Dataset, Error> {
    let known = Encoding::marked(&mut input)?.or(options.encoding);
    if let Some(encoding) = known {
        input = encoding.decode(input)?;
    }
    let Index {
        schema,
        blocks,
        grammar,
    } = match index(&mut input, options) {
        Err(error) if error.kind() == ErrorKind::Encoding && known.is_none() => {
            let guess = Encoding::guess(&mut input)?.ok_or(error)?;
            input = guess.decode(input)?;
            let mut index = index(&mut input, options)?;
            index
                .schema
                .notes
                .insert(0, Note::GuessedEncoding(guess.name()));
            index
        }
        index => index?,
    };
    Ok(Dataset {
        schema,
        reader: Box::new(Blocks::new(input.into_store(), blocks, grammar)),
    })
}

fn index(input: &mut Input<'_>, options: &ReadOptions) -> Result<Index, Error> {
    let named = Format::from_path(&input.name);
    input.return_to(0)?;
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
    if json::is_json(window.rest()) || named.is_some_and(Format::is_geojson) {
        return json::index(window, options);
    }
    let mut index = delimited::index(window, options)?;
    if named == Some(Format::Csv) {
        index.schema.format = Format::Csv;
    }
    Ok(index)
}
