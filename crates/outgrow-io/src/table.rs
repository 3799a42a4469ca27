//! A file seen as rows and columns, whatever its format.

use std::fmt;
use std::io::Read;
use std::path::{Path, PathBuf};

use outgrow_columns::names;

use crate::error::{Error, ErrorKind};
use crate::format::Format;
use crate::input::Input;
use crate::marks::Marks;
use crate::note::Note;
use crate::options::ReadOptions;
use crate::rows::Rows;
use crate::{binary, concat, text};

/// A column of the [`Table`] that gave it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Column(pub(crate) usize);

impl Column {
    /// Its number in [`Columns`](outgrow_columns::Columns).
    pub fn index(self) -> usize {
        self.0
    }
}

/// An open file of any format. Rows are counted from 0, after the header.
///
/// The columns of GeoJSON are the features' `id`, their properties, a point's coordinates, and
/// any other members. Cells are read through a [`Selection`](crate::Selection), or through
/// [`Columns`](outgrow_columns::Columns).
///
/// ```
/// use outgrow_io::{Format, ReadOptions, Table};
///
/// let saved = br#"[{"Name": "Alder", "lon": 8, "lat": 50}]"#.to_vec();
/// let table = Table::from_reader("towns.json", &saved[..], &ReadOptions::new())?;
/// assert_eq!((table.len(), table.format()), (1, Format::JsonRecords));
/// assert_eq!(table.name(table.require("name")?), "Name");
/// # Ok::<(), outgrow_io::Error>(())
/// ```
pub struct Table {
    pub(crate) rows: Rows,
    pub(crate) marks: Marks,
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
        let path = path.as_ref();
        let table = Input::open(path)
            .map_err(Error::from)
            .and_then(|input| Self::new(input, options));
        let mut table = table.map_err(|error| error.in_file(&path.display().to_string()))?;
        table.rows.schema.files.insert(0, path.to_owned());
        Ok(table)
    }

    /// Reads a stream to its end. Errors call it `name`.
    ///
    /// # Errors
    ///
    /// As for [`Table::open`].
    pub fn from_reader(
        name: &str,
        reader: impl Read,
        options: &ReadOptions,
    ) -> Result<Self, Error> {
        Self::new(Input::from_reader(name, reader), options).map_err(|error| error.in_file(name))
    }

    fn new(input: Input<'_>, options: &ReadOptions) -> Result<Self, Error> {
        let mut input = input.unpacked()?;
        let file = input.name.clone();
        let head = input.head(16)?;
        if head.starts_with(b"PMTiles\x03") {
            return Err(Error::syntax(
                "an archive of tiles can be written, but not read",
            ));
        }
        let dataset = if binary::recognises(&head) {
            binary::open(input, options)?
        } else {
            text::open(input, options)?
        };
        if let Some(crs) = dataset.schema.crs.as_deref().filter(|_| !options.any_crs) {
            return Err(Error::foreign_crs(crs));
        }
        let rows = Rows::new(file, dataset, &options.coordinate_names);
        Ok(Self {
            rows,
            marks: Marks::new(options.decimal_mark),
        })
    }

    /// Reads several tables as one, with the union of their columns and a last column `layer`
    /// that holds the stem of each row's file. A single table is returned as it is.
    ///
    /// If the tables keep their positions in different ways, the union has them as points.
    ///
    /// # Errors
    ///
    /// There is no table, or they declare different coordinate systems.
    pub fn concat(mut tables: Vec<Self>, options: &ReadOptions) -> Result<Self, Error> {
        if tables.len() < 2 {
            return tables
                .pop()
                .ok_or_else(|| Error::syntax("there is no table to read"));
        }
        let file = tables
            .iter()
            .map(Self::file)
            .collect::<Vec<_>>()
            .join(" + ");
        let dataset = concat::concat(
            tables.into_iter().map(|table| table.rows).collect(),
            &options.coordinate_names,
        )?;
        let rows = Rows::new(file, dataset, &options.coordinate_names);
        Ok(Self {
            rows,
            marks: Marks::new(options.decimal_mark),
        })
    }

    /// The files that the table reads, which no output may replace by accident.
    pub fn files(&self) -> &[PathBuf] {
        &self.rows.schema.files
    }

    /// What errors call the file.
    pub fn file(&self) -> &str {
        &self.rows.file
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The output format that is closest to the file's own.
    pub fn format(&self) -> Format {
        self.rows.schema.format
    }

    /// As [`Format::from_path`], but `.json`, `.jsonl` and `.ndjson` keep plain records plain.
    pub fn format_for(&self, path: impl AsRef<Path>) -> Option<Format> {
        let name = path.as_ref().to_string_lossy().to_ascii_lowercase();
        let is_geographic = name
            .trim_end_matches(".gz")
            .rsplit('.')
            .next()?
            .contains("geo");
        Some(match Format::from_path(path)? {
            format if is_geographic || !self.format().is_records() => format,
            Format::GeoJson => Format::JsonRecords,
            Format::GeoJsonLines => Format::JsonLines,
            format => format,
        })
    }

    /// What has been guessed or left out so far.
    pub fn notes(&self) -> &[Note] {
        &self.rows.schema.notes
    }

    /// The columns, in the order in which they are written.
    pub fn columns(&self) -> impl ExactSizeIterator<Item = Column> + use<> {
        (0..self.rows.written_fields().len()).map(Column)
    }

    /// The column of this number in [`Columns`](outgrow_columns::Columns).
    pub fn column(&self, index: usize) -> Option<Column> {
        (index < self.rows.schema.fields.len()).then_some(Column(index))
    }

    /// A column's name without outer spaces. Empty for a column that this table does not have.
    pub fn name(&self, column: Column) -> &str {
        self.rows.name(column.0)
    }

    /// The column of this name. Letter case, spaces, `_` and `-` matter only to tell two apart.
    ///
    /// # Errors
    ///
    /// Two columns match equally well.
    pub fn find(&self, name: &str) -> Result<Option<Column>, Error> {
        Ok(names::find(&self.rows.names(), name)
            .map_err(|error| Error::naming(error).in_file(self.file()))?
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
            None if self.is_empty() && self.coordinates().is_some() => {
                Ok(Column(self.rows.schema.fields.len()))
            }
            None => {
                Err(Error::naming(names::missing(&self.rows.names(), names)).in_file(self.file()))
            }
        }
    }

    /// The columns of a point's first two coordinates, if the file has a geometry.
    pub fn coordinates(&self) -> Option<[Column; 2]> {
        self.rows.coordinates().map(|axes| axes.map(Column))
    }

    /// The first column that a new column of this name would replace when written.
    pub fn replaced_by(&self, name: &str) -> Option<Column> {
        self.rows
            .written_fields()
            .iter()
            .position(|own| names::same(&own.name, name))
            .map(Column)
    }

    /// The line on which a row starts, counted from 1, or its number in a file without lines.
    /// Reads one block of the file again.
    ///
    /// # Errors
    ///
    /// There is no such row, or the file has changed.
    pub fn line(&self, row: usize) -> Result<u64, Error> {
        let place = self.rows.place(row)?;
        Ok(place
            .line
            .or(place.item.map(|(_, number)| number))
            .unwrap_or(row as u64 + 1))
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
        self.rows.error_at(
            ErrorKind::Row,
            row,
            column.map(Column::index),
            &problem.to_string(),
        )
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Table")
            .field("file", &self.file())
            .field("columns", &self.rows.names())
            .field("rows", &self.len())
            .finish_non_exhaustive()
    }
}
