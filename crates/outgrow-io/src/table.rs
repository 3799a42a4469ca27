//! A file seen as rows and columns, whatever its format.
//!
//! Opening makes one pass, which checks the syntax and cuts the text into blocks of whole rows.
//! The table keeps only the header and the blocks' places, under 0.1% of the file's size.

use std::collections::HashMap;
use std::fmt;
use std::io::Read;
use std::path::Path;

use crate::blocks::{Block, Blocks};
use crate::delimited::{self, Dialect};
use crate::error::quoted;
use crate::geojson::{self, Frame, Slot};
use crate::row::Row;
use crate::source::{self, Source};
use crate::window::{Window, count_lines};
use crate::{DecimalMark, Encoding, Error, ErrorKind, Format, Note, ReadOptions, names};

/// A column of the [`Table`] that gave it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Column(pub(crate) usize);

pub(crate) enum Syntax {
    Delimited(Dialect),
    GeoJson(Frame),
}

/// The outcome of the first pass.
pub(crate) struct Index {
    pub(crate) syntax: Syntax,
    pub(crate) format: Format,
    pub(crate) names: Vec<String>,
    pub(crate) blocks: Vec<Block>,
    pub(crate) notes: Vec<Note>,
}

/// An open CSV, TSV, GeoNames or GeoJSON file. Rows are counted from 0, after the header.
///
/// The columns of GeoJSON are the features' `id`, their properties, a point's coordinates, and
/// any other members.
pub struct Table {
    file: String,
    format: Format,
    pub(crate) syntax: Syntax,
    pub(crate) names: Vec<String>,
    pub(crate) blocks: Blocks,
    pub(crate) notes: Vec<Note>,
    /// The caller's choice, and what [`Table::read`] has found for each column.
    pub(crate) decimal_mark: Option<DecimalMark>,
    pub(crate) found_marks: HashMap<Column, DecimalMark>,
    /// The columns that have been read as degrees, where either mark will do.
    pub(crate) degrees: Vec<Column>,
}

impl Table {
    /// Opens a file, in time linear in its size.
    ///
    /// Text that is not plain UTF-8 in a regular file is copied: into memory up to 64 MiB, and
    /// into a temporary file beyond.
    ///
    /// # Errors
    ///
    /// The file cannot be read, is empty or malformed, declares a coordinate system other than
    /// WGS 84, or passes a limit: 64 MiB a record, 65,536 columns, 256 levels of nesting.
    pub fn open(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self, Error> {
        let file = path.as_ref().display().to_string();
        let source = source::open(path.as_ref()).map_err(Error::from);
        source
            .and_then(|source| Self::new(&file, source, options))
            .map_err(|error| error.in_file(&file))
    }

    /// Reads a stream to its end. Errors call it `name`.
    ///
    /// # Errors
    ///
    /// As for [`Table::open`].
    pub fn from_reader(
        name: &str,
        reader: impl Read + Send + 'static,
        options: &ReadOptions,
    ) -> Result<Self, Error> {
        Self::new(name, source::spool(reader), options).map_err(|error| error.in_file(name))
    }

    fn new(file: &str, source: Source, options: &ReadOptions) -> Result<Self, Error> {
        let mut source = source::unpack(source)?;
        let known = Encoding::marked(&mut source)?.or(options.encoding);
        if let Some(encoding) = known {
            source = encoding.decode(source)?;
        }
        let named = Format::from_path(file);
        let index = match index(&mut source, named, options) {
            Err(error) if error.kind() == ErrorKind::Encoding && known.is_none() => {
                let guess = Encoding::guess(&mut source)?.ok_or(error)?;
                source = guess.decode(source)?;
                let mut index = index(&mut source, named, options)?;
                index.notes.insert(0, Note::GuessedEncoding(guess.name()));
                index
            }
            index => index?,
        };
        Ok(Self {
            file: file.to_owned(),
            format: match (index.format, named) {
                (Format::Tsv, Some(Format::Csv)) => Format::Csv,
                (found, _) => found,
            },
            syntax: index.syntax,
            names: index.names,
            blocks: Blocks::new(source, index.blocks),
            notes: index.notes,
            decimal_mark: options.decimal_mark,
            found_marks: HashMap::new(),
            degrees: Vec::new(),
        })
    }

    /// What errors call the file.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.blocks.rows()
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The output format that is closest to the file's own.
    pub fn format(&self) -> Format {
        self.format
    }

    /// What has been guessed or left out so far.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The columns, in the order in which they are written.
    pub fn columns(&self) -> impl ExactSizeIterator<Item = Column> + use<> {
        (0..self.names.len()).map(Column)
    }

    /// A column's name without outer spaces. Empty for a column that this table does not have.
    pub fn name(&self, column: Column) -> &str {
        self.names.get(column.0).map_or("", |name| name.trim())
    }

    /// The column of this name. Letter case, spaces, `_` and `-` matter only to tell two apart.
    ///
    /// # Errors
    ///
    /// Two columns match equally well.
    pub fn find(&self, name: &str) -> Result<Option<Column>, Error> {
        Ok(names::find(&self.names, name)
            .map_err(|error| self.own(error))?
            .map(Column))
    }

    /// Like [`Table::find`], for a column that must be there.
    ///
    /// # Errors
    ///
    /// No column matches, or two. The message lists the columns and suggests the nearest.
    pub fn require(&self, name: &str) -> Result<Column, Error> {
        self.require_any(&[name])
    }

    /// The column of the first of these names that the table has.
    ///
    /// # Errors
    ///
    /// As for [`Table::require`].
    pub fn require_any(&self, names: &[&str]) -> Result<Column, Error> {
        match names.iter().find_map(|name| self.find(name).transpose()) {
            Some(found) => found,
            // No feature, so none lacks the property.
            None if self.is_empty() && self.coordinates().is_some() => Ok(Column(self.names.len())),
            None => Err(self.own(names::missing(&self.names, names))),
        }
    }

    /// The columns of a point's first two coordinates, if the file is GeoJSON.
    pub fn coordinates(&self) -> Option<[Column; 2]> {
        let axis = |axis| {
            self.slots()
                .iter()
                .position(|slot| *slot == Slot::Coordinate(axis))
        };
        Some([Column(axis(0)?), Column(axis(1)?)])
    }

    /// The first column that a new column of this name would replace when written.
    pub fn replaced_by(&self, name: &str) -> Option<Column> {
        self.names
            .iter()
            .position(|own| names::same(own, name))
            .map(Column)
    }

    /// The line on which a row starts, counted from 1. Reads one block of the file again.
    ///
    /// # Errors
    ///
    /// There is no such row, or the file has changed.
    pub fn line(&self, row: usize) -> Result<u64, Error> {
        self.inspect(row, |line, _| line)
    }

    /// An error for a row that the caller finds bad, with its line. Reads one block again.
    ///
    /// With a column, `problem` follows the cell's value, so it reads like `is not positive`.
    pub fn row_error(
        &self,
        row: usize,
        column: Option<Column>,
        problem: impl fmt::Display,
    ) -> Error {
        self.error_at(ErrorKind::Row, row, column, |cell| match (column, cell) {
            (None, _) => problem.to_string(),
            (Some(_), "") => format!("the empty value {problem}"),
            (Some(_), cell) => format!("{} {problem}", quoted(cell)),
        })
    }

    pub(crate) fn error_at(
        &self,
        kind: ErrorKind,
        row: usize,
        column: Option<Column>,
        cause: impl Fn(&str) -> String,
    ) -> Error {
        let described = self.inspect(row, |line, cells| {
            let cell = column
                .map(|column| cells.written(column))
                .unwrap_or_default();
            let mut error = Error::new(kind, cause(cell.trim())).at_line(line);
            if self.format == Format::GeoJson {
                error = error.in_feature(row);
            }
            match column {
                Some(column) => error.in_column(self.name(column)),
                None => error,
            }
        });
        self.own(described.unwrap_or_else(|failure| failure))
    }

    pub(crate) fn inspect<T>(
        &self,
        row: usize,
        look: impl Fn(u64, Row<'_>) -> T,
    ) -> Result<T, Error> {
        let absent = || {
            self.own(Error::new(
                ErrorKind::Row,
                format!("there is no row {}", row + 1),
            ))
        };
        let block = self.blocks.holding(row).ok_or_else(absent)?;
        let mut seen = None;
        self.walk(block, |index, before, cells| {
            if index == row {
                seen = Some(look(block.first_line + count_lines(before), cells));
            }
        })?;
        seen.ok_or_else(absent)
    }

    /// Visits each row of a block with its index and the block's text before it.
    #[inline]
    pub(crate) fn walk(
        &self,
        block: &Block,
        mut visit: impl FnMut(usize, &[u8], Row<'_>),
    ) -> Result<(), Error> {
        let walked = self.blocks.with_text(block, |text| {
            let mut indices = block.first_row..block.first_row + block.rows;
            let mut visit = |offset: usize, row: Row<'_>| {
                if let Some(index) = indices.next() {
                    visit(index, &text.as_bytes()[..offset], row);
                }
            };
            match &self.syntax {
                Syntax::Delimited(dialect) => {
                    delimited::for_each_record(text, *dialect, |at, record| {
                        visit(at, Row::Record(record))
                    })
                }
                Syntax::GeoJson(frame) => geojson::for_each_feature(text, |at, feature| {
                    visit(at, Row::Feature(feature, &frame.slots));
                }),
            }
        });
        walked.map_err(|error| self.own(error))
    }

    /// Where each column is in a feature. Empty for delimited text.
    pub(crate) fn slots(&self) -> &[Slot] {
        match &self.syntax {
            Syntax::Delimited(_) => &[],
            Syntax::GeoJson(frame) => &frame.slots,
        }
    }

    fn own(&self, error: Error) -> Error {
        error.in_file(&self.file)
    }
}

fn index(
    source: &mut Source,
    named: Option<Format>,
    options: &ReadOptions,
) -> Result<Index, Error> {
    let window = Window::new(source)?;
    let is_blank = window.at_end() && window.rest().trim().is_empty();
    match named {
        // A sequence of no features has no text at all.
        Some(Format::GeoJsonLines | Format::GeoJsonSeq) if is_blank => {
            geojson::index(window, options)
        }
        _ if is_blank => Err(Error::syntax("the file is empty")),
        _ if geojson::is_geojson(window.rest()) => geojson::index(window, options),
        Some(Format::GeoJson | Format::GeoJsonLines | Format::GeoJsonSeq) => {
            geojson::index(window, options)
        }
        _ => delimited::index(window, options),
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Table")
            .field("file", &self.file)
            .field("columns", &self.names)
            .field("rows", &self.len())
            .finish_non_exhaustive()
    }
}
