//! Writing a table back, with new columns, in any format.

use std::fmt;
use std::io::Write;

use outgrow_columns::listed;

use crate::error::Error;
use crate::export::Export;
use crate::export::value::{NewCells, NewColumn, Value};
use crate::format::Format;
use crate::note::Note;
use crate::table::{Column, Table};
use crate::{binary, write};

/// Writes every row of a [`Table`] in its place, with every value as written, plus new columns.
///
/// Text is UTF-8 with LF line ends, whatever the input was.
///
/// ```
/// use outgrow_io::{Format, ReadOptions, Table, Value, Writer};
///
/// let table = Table::from_reader("a.csv", &b"name,zip\nAlder,007\n"[..], &ReadOptions::new())?;
/// let mut json = Vec::new();
/// Writer::new(&table, Format::JsonLines)
///     .column("minzoom", |_| Value::Number(2.5))
///     .text_column("label", |row| Some(format!("No. {row}")))
///     .write(&mut json)?;
/// assert_eq!(json.trim_ascii(), br#"{"name":"Alder","zip":"007","minzoom":2.5,"label":"No. 0"}"#);
/// # Ok::<(), outgrow_io::Error>(())
/// ```
pub struct Writer<'a>(Export<'a>);

impl<'a> Writer<'a> {
    /// A writer that adds nothing yet.
    pub fn new(table: &'a Table, format: Format) -> Self {
        Self(Export::new(&table.rows, &table.marks, format))
    }

    /// Adds a column, whose cell in each row `value` gives. It takes the place of any column
    /// that [`Table::replaced_by`] names.
    #[must_use]
    pub fn column(self, name: &str, value: impl Fn(usize) -> Value + Sync + 'a) -> Self {
        self.add(name, NewCells::Values(Box::new(value)))
    }

    /// The same for texts, with `None` as [`Value::Absent`]. They are strings in JSON, also where
    /// they look like numbers.
    #[must_use]
    pub fn text_column<T: AsRef<str>>(
        self,
        name: &str,
        text: impl Fn(usize) -> Option<T> + Sync + 'a,
    ) -> Self {
        self.add(
            name,
            NewCells::Texts(Box::new(move |row, look| {
                look(text(row).as_ref().map(T::as_ref))
            })),
        )
    }

    fn add(mut self, name: &str, cells: NewCells<'a>) -> Self {
        self.0.columns.push(NewColumn {
            name: name.to_owned(),
            cells,
        });
        self
    }

    /// Adds a member beside each feature's `properties`, in place of any of that name. `json` gives
    /// its value for a row as JSON, or `None` to leave the feature as it is. Only GeoJSON has members.
    #[must_use]
    pub fn member(
        mut self,
        name: &str,
        json: impl Fn(usize) -> Option<String> + Sync + 'a,
    ) -> Self {
        self.0.members.push((name.to_owned(), Box::new(json)));
        self
    }

    /// Sets the column by which [`Value::Row`] refers to rows. It is held in memory while writing.
    #[must_use]
    pub fn with_ids(self, ids: Option<Column>) -> Self {
        Self(Export {
            ids: ids.map(Column::index),
            ..self.0
        })
    }

    /// Keeps only these of the input's properties. A feature's geometry, `id` and other members stay.
    #[must_use]
    pub fn with_properties(self, kept: impl IntoIterator<Item = Column>) -> Self {
        let mut kept: Vec<usize> = kept.into_iter().map(Column::index).collect();
        kept.sort_unstable();
        Self(Export {
            kept: Some(kept),
            ..self.0
        })
    }

    /// Sets the columns that give a row its point, if the table has no geometry and the output has.
    /// They are read with the decimal marks that reading found.
    #[must_use]
    pub fn with_position(self, position: Option<[Column; 2]>) -> Self {
        Self(Export {
            position: position.map(|axes| axes.map(Column::index)),
            ..self.0
        })
    }

    /// The same for a column of WKT, WKB or GeoJSON, which goes before a position.
    #[must_use]
    pub fn with_shape(self, shape: Option<Column>) -> Self {
        Self(Export {
            shape: shape.map(Column::index),
            ..self.0
        })
    }

    /// Puts a point in place of the geometry of each row for which `point` gives one, in the
    /// output's coordinate system. CSV, TSV and JSON records have no geometry to replace.
    #[must_use]
    pub fn with_points(self, point: impl Fn(usize) -> Option<[f64; 2]> + Sync + 'a) -> Self {
        Self(Export {
            points: Some(Box::new(point)),
            ..self.0
        })
    }

    /// Declares the input's coordinate system, in place of any that it declares itself.
    #[must_use]
    pub fn with_crs(self, crs: &str) -> Self {
        Self(Export {
            given_crs: Some(crs.to_owned()),
            ..self.0
        })
    }

    /// Makes the output WGS 84, where it would otherwise keep the input's system. Every position of
    /// a geometry goes through `to_wgs84`, and `None` makes that geometry null. `crs` and `bbox`
    /// members are left out, and properties stay as they are.
    #[must_use]
    pub fn with_reprojection(
        self,
        to_wgs84: impl Fn([f64; 2]) -> Option<[f64; 2]> + Sync + 'a,
    ) -> Self {
        self.with_wgs84(move |_, position| to_wgs84(position))
    }

    /// The same, for a function that also gets the position's row in the table.
    #[must_use]
    pub fn with_wgs84(
        self,
        to_wgs84: impl Fn(usize, [f64; 2]) -> Option<[f64; 2]> + Sync + 'a,
    ) -> Self {
        Self(Export {
            reprojection: Some(Box::new(to_wgs84)),
            ..self.0
        })
    }

    /// If true, no apostrophe is put before the text that a spreadsheet would run as a formula.
    #[must_use]
    pub fn with_verbatim(self, verbatim: bool) -> Self {
        Self(Export { verbatim, ..self.0 })
    }

    /// What the input holds and the output would not, such as `the lines above the header`. Only
    /// an output without a loss may safely replace its input. Nothing is read.
    pub fn loss(&self) -> Option<String> {
        let (export, schema) = (&self.0, &self.0.rows.schema);
        let columns = 0..export.rows.written_fields().len();
        let left_out: Vec<&str> = columns
            .filter(|&column| export.leaves_out(column))
            .map(|column| export.rows.name(column))
            .collect();
        let members = export.dropped_members();
        let has_geometry = export.format.is_geojson() || export.format.is_binary();
        let is_moved = export.reprojection.is_some() || export.points.is_some() && has_geometry;
        let losses = [
            schema.beyond.clone(),
            (!left_out.is_empty()).then(|| format!("the columns {}", listed(&left_out))),
            (!members.is_empty()).then(|| format!("the collection's {}", listed(&members))),
            (is_moved && export.rows.coordinates().is_some())
                .then(|| "the original geometries".into()),
            (schema.format.is_binary() && schema.format != export.format)
                .then(|| "the types of the columns".into()),
        ];
        losses.into_iter().flatten().next()
    }

    /// Writes the table in large pieces, in time linear in its size, and returns what the user
    /// should be told.
    ///
    /// # Errors
    ///
    /// `out` fails, memory runs out, a [member](Writer::member) is not JSON, a geometry that must
    /// be converted is malformed, or the input has changed since it was opened.
    ///
    /// # Panics
    ///
    /// If ids are set and a [`Value::Row`] is past the last row.
    pub fn write(&self, mut out: impl Write) -> Result<Vec<Note>, Error> {
        let export = &self.0;
        let mut notes = match export.format {
            Format::Csv => write::delimited::write(export, b',', &mut out),
            Format::Tsv => write::delimited::write(export, b'\t', &mut out),
            Format::GeoJson | Format::GeoJsonLines | Format::GeoJsonSeq => {
                write::json::write_features(export, &mut out)
            }
            Format::JsonRecords | Format::JsonLines => write::json::write_records(export, &mut out),
            Format::Parquet | Format::FlatGeobuf => binary::write(export, &mut out),
        }?;
        out.flush()?;
        let members = export.dropped_members();
        notes.extend((!members.is_empty()).then_some(Note::DroppedMembers(members)));
        Ok(notes)
    }
}

impl fmt::Debug for Writer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer")
            .field("file", &self.0.rows.file)
            .field("format", &self.0.format)
            .finish_non_exhaustive()
    }
}
