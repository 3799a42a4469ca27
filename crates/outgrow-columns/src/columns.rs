//! The interface between a table and whatever works on it.
//!
//! A caller looks at the names, asks once for all the columns that it needs, and gets flat arrays.
//! So a file is read in one pass, and arrays in memory are lent as they are.

use std::ops::Range;

use crate::cells::{Cells, Request};
use crate::kind::Kind;
use crate::properties::{Properties, Scalar};

/// Why a source could not serve a request at all. A bad cell is a [`Flaw`](crate::Flaw) instead.
pub type SourceError = Box<dyn std::error::Error + Send + Sync>;

/// A table of named columns, whose cells may be borrowed for `'a`.
///
/// A column is its index in [`Columns::names`]. [`Frame`](crate::Frame) has an example.
pub trait Columns<'a> {
    /// The number of rows.
    fn rows(&self) -> usize;

    /// The names of the columns, without outer spaces.
    fn names(&self) -> Vec<&str>;

    /// What messages call the source, such as a file's name.
    fn origin(&self) -> Option<&str> {
        None
    }

    /// Registers a dotted path into nested values, such as `names.primary`, as one more column of
    /// [`Columns::names`], which is never written out. `None` if no row has anything there.
    fn nested(&mut self, _path: &str) -> Option<usize> {
        None
    }

    /// Where the rows' geometry is, if the source itself says so.
    fn geometry(&self) -> Option<Geometry> {
        None
    }

    /// The coordinate system that all rows are declared to be in, also if it is WGS 84:
    /// `EPSG:27700`, a URN, WKT or PROJJSON.
    fn crs(&self) -> Option<&str> {
        None
    }

    /// What each of the inputs that make up the source declares, in the order of their rows.
    fn systems(&self) -> Vec<System<'_>> {
        vec![System {
            rows: 0..self.rows(),
            crs: self.crs(),
            origin: self.origin(),
        }]
    }

    /// The type of a column, where the source knows it without reading.
    fn kind(&self, _column: usize) -> Kind {
        Kind::Unknown
    }

    /// Reads the requested columns. Each has one cell for every row.
    ///
    /// # Errors
    ///
    /// The source cannot be read, or its numbers can be read in two ways.
    fn read(&mut self, request: &Request) -> Result<Cells<'a>, SourceError>;

    /// Reads the typed values of these columns, row by row.
    ///
    /// # Errors
    ///
    /// The source cannot be read.
    fn properties(&mut self, columns: &[usize]) -> Result<Properties, SourceError> {
        let mut request = Request::default();
        request.bytes.extend(columns);
        let cells = self.read(&request)?.bytes;
        let kinds = Vec::from_iter(columns.iter().map(|&column| self.kind(column)));
        let mut properties = Properties::new(kinds.clone());
        for row in 0..self.rows() {
            let texts = Vec::from_iter(cells.iter().map(|cells| {
                match str::from_utf8(&cells[row]) {
                    Ok(text) => text.to_owned(),
                    Err(_) => cells[row]
                        .iter()
                        .map(|byte| format!("{byte:02x}"))
                        .collect(),
                }
            }));
            let values = texts.iter().zip(&kinds);
            properties.push(
                values
                    .map(|(text, &kind)| Scalar::parse(text, kind))
                    .enumerate(),
            );
        }
        Ok(properties)
    }

    /// A message about a row, such as `towns.csv, line 6, column "lat": "139.69" {problem}`.
    fn row_error(&self, row: usize, column: Option<usize>, problem: &str) -> String;

    /// The line on which a row starts, counted from 1, if the source is text.
    fn line(&self, _row: usize) -> Option<u64> {
        None
    }
}

/// The rows of one input, and the coordinate system that it declares.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct System<'a> {
    /// Its rows in the source.
    pub rows: Range<usize>,
    /// As in [`Columns::crs`].
    pub crs: Option<&'a str>,
    /// What messages call the input.
    pub origin: Option<&'a str>,
}

/// The columns that hold the geometry of a source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Geometry {
    /// Two columns of numbers. A row that is no point has NaN there, which is no flaw. A
    /// MultiPoint of one point is a point.
    pub point: Option<[usize; 2]>,
    /// A column to read as bytes: WKB, WKT or GeoJSON text. It may be empty for a point.
    pub shape: Option<usize>,
}
