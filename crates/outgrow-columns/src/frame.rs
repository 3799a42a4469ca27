//! Columns in memory, served by the rules for files.

use crate::array::Array;
use crate::cells::{Cells, Flaw, Request};
use crate::columns::{Columns, Geometry, SourceError};
use crate::kind::Kind;
use crate::marks::{Evidence, decide};
use crate::message::{cell_problem, quoted};
use crate::number::{DecimalMark, Notation};

/// Named columns in memory. Borrowed `f64`s and texts are served without a copy.
///
/// Messages count its rows from 0, as an index does.
///
/// ```
/// use outgrow_columns::{Columns, Frame, Notation, Request};
///
/// let mut frame = Frame::new().with_column("height", &["2,5", "tall"][..])?;
/// let numbers = vec![(0, Notation::Finite)];
/// let cells = frame.read(&Request { numbers, ..Request::default() })?;
/// assert_eq!(cells.numbers[0][0], 2.5);
///
/// let (row, flaw) = &cells.invalid[0];
/// assert_eq!(
///     frame.row_error(*row as usize, flaw.column(), &flaw.to_string()),
///     r#"row 1, column "height": "tall" is not a finite number"#
/// );
/// # Ok::<(), outgrow_columns::SourceError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Frame<'a> {
    columns: Vec<(String, Array<'a>)>,
    geometry: Option<Geometry>,
    crs: Option<String>,
}

impl<'a> Frame<'a> {
    /// No columns.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a column.
    ///
    /// # Errors
    ///
    /// Its length is not that of the columns before it, or is 2³² or more.
    pub fn with_column(
        mut self,
        name: &str,
        values: impl Into<Array<'a>>,
    ) -> Result<Self, SourceError> {
        let values = values.into();
        let rows = values.len();
        let problem = match self.columns.first() {
            Some((first, _)) if rows != self.rows() => {
                format!("{} has {}", quoted(first), self.rows())
            }
            _ if u32::try_from(rows).is_err() => format!("the limit is {}", u32::MAX),
            _ => {
                self.columns.push((name.trim().to_owned(), values));
                return Ok(self);
            }
        };
        Err(format!("the column {} has {rows} rows, but {problem}", quoted(name)).into())
    }

    /// Says which columns, counted from 0 in the order of adding, hold the geometry.
    #[must_use]
    pub fn with_geometry(self, geometry: Geometry) -> Self {
        Self {
            geometry: Some(geometry),
            ..self
        }
    }

    /// Declares the geometry's coordinate system.
    #[must_use]
    pub fn with_crs(self, crs: impl Into<String>) -> Self {
        Self {
            crs: Some(crs.into()),
            ..self
        }
    }

    fn array(&self, column: usize) -> Result<&Array<'a>, SourceError> {
        let found = self.columns.get(column).map(|(_, array)| array);
        found.ok_or_else(|| format!("there is no column {column}").into())
    }

    fn marks(&self, wanted: &[(usize, Notation)]) -> Result<Vec<Option<DecimalMark>>, SourceError> {
        let mut evidence = Vec::new();
        for &(column, notation) in wanted {
            let (array, mut own) = (self.array(column)?, Evidence::new(notation));
            if array.kind() == Kind::Text {
                let written = (0..array.len()).filter(|&row| !array.has_number(row));
                written.for_each(|row| own.see(row, &array.text(row)));
            }
            evidence.push(own);
        }
        decide(&evidence).map_err(|doubt| {
            let column = wanted[doubt.index].0;
            let cell = |row| self.columns[column].1.text(row);
            let problem = doubt.problem(|row| format!("{} in row {row}", quoted(&cell(row))));
            self.row_error(doubt.row, Some(column), &problem).into()
        })
    }
}

impl<'a> Columns<'a> for Frame<'a> {
    fn rows(&self) -> usize {
        self.columns.first().map_or(0, |(_, array)| array.len())
    }

    fn names(&self) -> Vec<&str> {
        self.columns.iter().map(|(name, _)| &**name).collect()
    }

    fn geometry(&self) -> Option<Geometry> {
        self.geometry
    }

    fn crs(&self) -> Option<&str> {
        self.crs.as_deref()
    }

    fn kind(&self, column: usize) -> Kind {
        self.array(column).map_or(Kind::Unknown, Array::kind)
    }

    fn read(&mut self, request: &Request) -> Result<Cells<'a>, SourceError> {
        let mut cells = Cells::default();
        let point = self.geometry.and_then(|geometry| geometry.point);
        for (&(column, notation), mark) in request.numbers.iter().zip(self.marks(&request.numbers)?)
        {
            let notation = match notation {
                _ if !point.is_some_and(|point| point.contains(&column)) => notation,
                Notation::Finite => Notation::Optional,
                _ => Notation::OptionalDegrees,
            };
            let refuse = |row| cells.invalid.push((row as u32, Flaw::NotANumber(column)));
            let mark = mark.unwrap_or(DecimalMark::Point);
            cells
                .numbers
                .push(self.array(column)?.numbers(notation, mark, refuse));
        }
        cells.invalid.sort_by_key(|&(row, _)| row);
        cells.invalid.dedup_by_key(|&mut (row, _)| row);
        for &column in &request.texts {
            cells.texts.push(self.array(column)?.texts());
        }
        for &column in &request.bytes {
            cells.bytes.push(self.array(column)?.blobs());
        }
        Ok(cells)
    }

    fn row_error(&self, row: usize, column: Option<usize>, problem: &str) -> String {
        match column.and_then(|column| self.columns.get(column)) {
            Some((name, array)) if row < array.len() => {
                let problem = cell_problem(&array.text(row), problem);
                format!("row {row}, column {}: {problem}", quoted(name))
            }
            _ => format!("row {row}: {problem}"),
        }
    }
}
