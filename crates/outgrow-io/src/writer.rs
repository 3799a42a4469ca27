//! Writing a table back, with new columns, in any format.

use std::fmt;
use std::io::Write;

use bumpalo::Bump;
use outgrow_columns::listed;

use crate::error::Error;
use crate::export::settings::{NewCell, NewColumn, Settings, Value};
use crate::export::{Export, Form};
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
#[must_use]
pub struct Writer<'a>(Settings<'a>);

impl<'a> Writer<'a> {
    /// A writer that adds nothing yet.
    pub fn new(table: &'a Table, format: Format) -> Self {
        Self(Settings::new(&table.rows, &table.marks, format))
    }

    /// Adds a column, whose cell in each row of the output `value` gives. It takes the place of an
    /// earlier new column of that name, and of any that [`Table::replaced_by`] names.
    pub fn column(self, name: &str, value: impl Fn(usize) -> Value + Sync + 'a) -> Self {
        self.add(name, false, move |row, _| NewCell::Value(value(row)))
    }

    /// The same for texts, with `None` as [`Value::Absent`]. They are strings in JSON, also where
    /// they look like numbers.
    pub fn text_column<T: AsRef<str>>(
        self,
        name: &str,
        text: impl Fn(usize) -> Option<T> + Sync + 'a,
    ) -> Self {
        self.add(name, false, move |row, arena| {
            NewCell::Text(text(row).map(|text| &*arena.alloc_str(text.as_ref())))
        })
    }

    /// Adds a member beside each feature's `properties`, in place of any of that name. `json` gives
    /// its value for a row as JSON, or `None` to leave the feature as it is. Only GeoJSON has members.
    pub fn member(self, name: &str, json: impl Fn(usize) -> Option<String> + Sync + 'a) -> Self {
        self.add(name, true, move |row, arena| {
            NewCell::Text(json(row).map(|json| &*arena.alloc_str(&json)))
        })
    }

    fn add(
        mut self,
        name: &str,
        is_member: bool,
        cell: impl Fn(usize, &Bump) -> NewCell<'_> + Sync + 'a,
    ) -> Self {
        let (name, cell) = (name.to_owned(), Box::new(cell));
        let list = match is_member {
            true => &mut self.0.members,
            false => &mut self.0.columns,
        };
        list.retain(|earlier| earlier.name != name);
        list.push(NewColumn { name, cell });
        self
    }

    /// Makes row `i` of the output a copy of row `rows[i]` of the table.
    ///
    /// # Panics
    ///
    /// If `rows` descend anywhere, or pass the table's end.
    pub fn with_rows(mut self, rows: &'a [u32]) -> Self {
        let fits = |&last: &u32| (last as usize) < self.0.rows.len();
        assert!(rows.is_sorted() && rows.last().is_none_or(fits));
        self.0.sources = Some(rows);
        self
    }

    /// Sets the column by which [`Value::Row`] refers to rows. It is held in memory while writing.
    pub fn with_ids(mut self, ids: Option<Column>) -> Self {
        self.0.ids = ids.map(Column::index);
        self
    }

    /// Keeps only these of the input's properties and `id`. A feature's geometry and other members stay.
    pub fn with_properties(mut self, kept: impl IntoIterator<Item = Column>) -> Self {
        self.0.kept = Some(kept.into_iter().map(Column::index).collect());
        self
    }

    /// Leaves out a column that is out of date, which is no [`loss`](Self::loss).
    pub fn without(mut self, column: Column) -> Self {
        self.0.outdated.push(column.index());
        self
    }

    /// Passes the JSON objects in a column through `edit`, which may remove one. A column that is
    /// left without a value is not written.
    pub fn with_edit(mut self, column: Column, edit: fn(&str) -> Option<String>) -> Self {
        self.0.edit = Some((column.index(), edit));
        self
    }

    /// Sets the columns that give a row its point, if the table has no geometry and the output has.
    /// They are read with the decimal marks that reading found.
    pub fn with_position(mut self, position: Option<[Column; 2]>) -> Self {
        self.0.position = position.map(|axes| axes.map(Column::index));
        self
    }

    /// The same for a column of WKT, WKB or GeoJSON, which goes before a position.
    pub fn with_shape(mut self, shape: Option<Column>) -> Self {
        self.0.shape = shape.map(Column::index);
        self
    }

    /// Puts a point in place of the geometry of each row of the output for which `point` gives one,
    /// in the output's coordinate system. CSV, TSV and JSON records have no geometry to replace.
    pub fn with_points(mut self, point: impl Fn(usize) -> Option<[f64; 2]> + Sync + 'a) -> Self {
        self.0.points = Some(Box::new(point));
        self
    }

    /// Declares the input's coordinate system, in place of any that it declares itself.
    pub fn with_crs(mut self, crs: &str) -> Self {
        self.0.given_crs = Some(crs.to_owned());
        self
    }

    /// Makes the output WGS 84, where it would otherwise keep the input's system. Every position of
    /// a geometry goes through `to` with its row in the table, and `None` makes that geometry null.
    /// `crs` and `bbox` members are left out, and properties stay as they are.
    pub fn with_wgs84(
        mut self,
        to: impl Fn(usize, [f64; 2]) -> Option<[f64; 2]> + Sync + 'a,
    ) -> Self {
        self.0.reprojection = Some(Box::new(to));
        self
    }

    /// If true, no apostrophe is put before the text that a spreadsheet would run as a formula.
    pub fn with_verbatim(mut self, verbatim: bool) -> Self {
        self.0.verbatim = verbatim;
        self
    }

    /// What the input holds and the output would not, such as `the lines above the header`. Only
    /// an output without a loss may safely replace its input. Nothing is read.
    pub fn loss(&self) -> Option<String> {
        let (settings, rows) = (&self.0, self.0.rows);
        let (from, to) = (rows.schema.format, settings.format);
        let left_out = (0..rows.written_fields().len()).filter(|&old| settings.leaves_out(old));
        let left_out = Vec::from_iter(left_out.map(|old| rows.name(old)));
        let members = settings.dropped_members();
        let is_moved =
            settings.reprojection.is_some() || settings.points.is_some() && to.has_geometry();
        let keeps_types = from == to || from.is_delimited() || from.is_json() && to.is_json();
        let losses = [
            rows.schema.beyond.clone(),
            (!left_out.is_empty()).then(|| format!("the columns {}", listed(&left_out))),
            (!members.is_empty()).then(|| format!("the collection's {}", listed(&members))),
            (is_moved && rows.coordinates().is_some()).then(|| "the original geometries".into()),
            (settings.sources).map(|_| "its rows as they are".into()),
            (!keeps_types).then(|| "the types of the columns".into()),
            (rows.schema.non_finite > 0).then(|| "NaN and Infinity".into()),
        ];
        losses.into_iter().flatten().next()
    }

    /// Writes the table in large pieces, in time linear in its size, and returns what the user
    /// should be told.
    ///
    /// # Errors
    ///
    /// `out` fails, a [member](Writer::member) is not JSON, a geometry that must be converted is
    /// malformed, or the input has changed since it was opened.
    ///
    /// # Panics
    ///
    /// If ids are set and a [`Value::Row`] is past the last row.
    pub fn write(&self, mut out: impl Write) -> Result<Vec<Note>, Error> {
        let (format, mut notes) = (self.0.format, Vec::new());
        let export = Export::new(&self.0, Form::of(format), self.0.layout(), &mut notes)?;
        match export.form {
            Form::Delimited => notes.extend(write::delimited::write(&export, &mut out)?),
            Form::Json => notes.extend(write::json::write(&export, &mut out)?),
            Form::Typed => binary::write(&export, &mut out)?,
        }
        out.flush()?;
        let members = self.0.dropped_members();
        notes.extend((!members.is_empty()).then_some(Note::DroppedMembers(members)));
        Ok(notes)
    }
}

impl fmt::Debug for Writer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Writer({} as {})", self.0.rows.file, self.0.format)
    }
}
