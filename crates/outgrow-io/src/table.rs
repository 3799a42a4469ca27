//! A file seen as rows and columns, whatever its format.

use std::any::Any;
use std::collections::HashSet;
use std::fmt;
use std::io::Read;
use std::path::{Path, PathBuf};

use outgrow_columns::{
    Cells, Columns, Geometry, Kind, Properties, Request, SourceError, System, names,
};

use crate::concat::Concat;
use crate::dataset::{Dataset, Role};
use crate::error::{Error, ErrorKind};
use crate::export::settings::Settings;
use crate::export::typed;
use crate::format::Format;
use crate::input::Input;
use crate::marks::Marks;
use crate::note::Note;
use crate::options::ReadOptions;
use crate::rows::Rows;
use crate::{binary, concat, read};

/// A column of the [`Table`] that gave it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Column(pub(crate) usize);

impl Column {
    /// Its number in [`Columns`].
    pub fn index(self) -> usize {
        self.0
    }
}

impl From<Column> for usize {
    fn from(column: Column) -> Self {
        column.0
    }
}

/// An open file of any format. Rows are counted from 0, after the header.
///
/// The columns of GeoJSON are the features' `id`, their properties, a point's coordinates, and
/// any other members. Cells are read by [`Table::read`], or through [`Columns`].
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
    /// The columns that have been read as numbers or texts.
    used: HashSet<usize>,
}

impl Table {
    /// Opens a file, in time linear in its size.
    ///
    /// Text that is not plain UTF-8 in a regular file is copied: into memory up to 64 MiB, and
    /// into a temporary file beyond.
    ///
    /// # Errors
    ///
    /// The file cannot be read, is empty or malformed, or passes a limit: 64 MiB a record,
    /// 65,536 columns, 200 levels of nesting.
    pub fn open(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self, Error> {
        let path = path.as_ref();
        let table = Input::open(path)
            .map_err(Error::from)
            .and_then(|input| Self::of_input(input, options));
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
        Self::of_input(Input::from_reader(name, reader), options)
            .map_err(|error| error.in_file(name))
    }

    fn of_input(input: Input<'_>, options: &ReadOptions) -> Result<Self, Error> {
        let file = input.name.clone();
        Ok(Self::new(
            file,
            binary::open(input.unpacked()?, options)?,
            options,
        ))
    }

    fn new(file: String, dataset: Dataset, options: &ReadOptions) -> Self {
        let mut marks = Marks::default();
        marks.given = options.decimal_mark;
        let (rows, used) = (
            Rows::new(file, dataset, &options.coordinate_names),
            HashSet::new(),
        );
        Self { rows, marks, used }
    }

    /// Reads several tables as one, with the union of their columns and a last column `layer`
    /// that holds the stem of each row's file. A single table is returned as it is.
    ///
    /// If the tables keep their positions in different ways, the union has them as points.
    ///
    /// # Errors
    ///
    /// There is no table, or together they have too many columns.
    pub fn concat(mut tables: Vec<Self>, options: &ReadOptions) -> Result<Self, Error> {
        if tables.len() < 2 {
            return tables
                .pop()
                .ok_or_else(|| Error::syntax("there is no table to read"));
        }
        let file = Vec::from_iter(tables.iter().map(Self::file)).join(" + ");
        let parts = tables.into_iter().map(|table| table.rows).collect();
        Ok(Self::new(
            file,
            concat::concat(parts, &options.coordinate_names)?,
            options,
        ))
    }

    /// Reads the selected columns, in time linear in the file's size.
    ///
    /// A bad row is no error, but one of [`Cells::invalid`]. A column's decimal mark is the one that
    /// its numbers show, else the one that the other selected columns show, else a point.
    ///
    /// # Errors
    ///
    /// The decimal mark is ambiguous, or the file has changed since it was opened.
    pub fn read(&mut self, selection: &Request) -> Result<Cells<'static>, Error> {
        let numbers = selection.numbers.iter().map(|(column, _)| column);
        self.used.extend(numbers.chain(&selection.texts));
        let cells = read::read(&mut self.rows, &mut self.marks, selection);
        cells.map_err(|error| error.in_file(self.file()))
    }

    /// Whether a column has been read as numbers or texts.
    pub fn has_read(&self, column: Column) -> bool {
        self.used.contains(&column.0)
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

    /// Whether every input is itself a GeoJSON collection.
    pub fn is_geojson(&self) -> bool {
        self.rows.schema.is_geojson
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

    /// The column of this number in [`Columns`].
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
        let found = names::find(&self.rows.names(), name);
        Ok(found.map_err(|error| self.naming(error))?.map(Column))
    }

    /// Like [`Table::find`], for a column that must be there.
    ///
    /// # Errors
    ///
    /// No column matches, or two. The message lists the columns and suggests the nearest.
    pub fn require(&self, name: &str) -> Result<Column, Error> {
        let missing = || self.naming(names::missing(&self.rows.names(), &[name]));
        self.find(name)?.ok_or_else(missing)
    }

    fn naming(&self, error: names::NameError) -> Error {
        Error::new(ErrorKind::Column, error).in_file(self.file())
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
}

/// The errors are [`Error`]s.
impl<'a> Columns<'a> for Table {
    fn rows(&self) -> usize {
        self.len()
    }

    fn names(&self) -> Vec<&str> {
        self.rows.names()
    }

    fn origin(&self) -> Option<&str> {
        Some(self.file())
    }

    fn nested(&mut self, path: &str) -> Option<usize> {
        self.rows.add_path(path)
    }

    fn geometry(&self) -> Option<Geometry> {
        let (point, shape) = (
            self.rows.coordinates(),
            self.rows.with_role(&Role::Geometry),
        );
        point.map(|_| Geometry { point, shape })
    }

    fn crs(&self) -> Option<&str> {
        self.rows.schema.crs.as_deref()
    }

    fn systems(&self) -> Vec<System<'_>> {
        let (rows, crs, origin) = (0..self.len(), self.crs(), self.origin());
        let several = (&**self.rows.reader as &dyn Any).downcast_ref::<Concat>();
        several.map_or_else(|| vec![System { rows, crs, origin }], Concat::systems)
    }

    fn kind(&self, column: usize) -> Kind {
        (self.rows.schema.fields.get(column)).map_or(Kind::Unknown, |field| field.kind.kind())
    }

    fn read(&mut self, request: &Request) -> Result<Cells<'a>, SourceError> {
        Ok(Self::read(self, request)?)
    }

    fn properties(&mut self, columns: &[usize]) -> Result<Properties, SourceError> {
        if let Some(column) = columns
            .iter()
            .find(|&&column| self.column(column).is_none())
        {
            return Err(format!("there is no column {column}").into());
        }
        let settings = Settings::new(&self.rows, &self.marks, Format::JsonLines);
        Ok(typed::properties(&settings, columns)?)
    }

    fn row_error(&self, row: usize, column: Option<usize>, problem: &str) -> String {
        (self.rows.error_at(ErrorKind::Row, row, column, problem)).to_string()
    }

    fn line(&self, row: usize) -> Option<u64> {
        self.rows.place(row).ok()?.line
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Table({}, {} rows)", self.file(), self.len())
    }
}
