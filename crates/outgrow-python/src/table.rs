//! A Python frame as [`Columns`]. A column is converted when a job first reads it, and never before.
//!
//! Those that have been are kept in a [`Frame`], which holds the rules for their cells. This module
//! only translates between its numbering and the frame's.

use outgrow_columns::{Cells, Columns, Flaw, Frame, Geometry, Kind, Request, SourceError, find};
use pyo3::FromPyObject;

use crate::cells::Column;
use crate::worker::Caller;

/// What is known of a frame without looking at its cells.
#[derive(Clone, FromPyObject)]
pub(crate) struct Schema {
    pub(crate) names: Vec<String>,
    rows: usize,
    point: Option<[usize; 2]>,
    shape: Option<usize>,
    crs: Option<String>,
}

/// A column that is wanted, or the values at a dotted path within it.
pub(crate) struct Order {
    pub(crate) column: usize,
    pub(crate) path: Option<String>,
}

/// Python answers `None` if no row has anything at the path.
pub(crate) type Supplier = Caller<Order, Option<Column>>;

pub(crate) struct Table<'s> {
    schema: Schema,
    supplier: &'s Supplier,
    frame: Frame<'static>,
    /// For each column of `frame`: its place in the schema, and its nested rows.
    loaded: Vec<(usize, Vec<usize>)>,
}

impl<'s> Table<'s> {
    pub(crate) fn new(schema: Schema, supplier: &'s Supplier) -> Self {
        Self {
            schema,
            supplier,
            frame: Frame::new(),
            loaded: Vec::new(),
        }
    }

    fn place(&self, column: usize) -> Option<usize> {
        self.loaded.iter().position(|&(own, _)| own == column)
    }

    fn keep(&mut self, column: usize, Column { array, nested }: Column) -> Result<(), SourceError> {
        let frame = std::mem::take(&mut self.frame);
        self.frame = frame.with_column(&self.schema.names[column], array)?;
        self.loaded.push((column, nested));
        if self.frame.rows() != self.schema.rows {
            return Err("the frame changed its length while it was read".into());
        }
        Ok(())
    }

    /// The place of a column in `frame`.
    fn load(&mut self, column: usize) -> Result<usize, SourceError> {
        if let Some(place) = self.place(column) {
            return Ok(place);
        }
        let supplied = self.supplier.ask(Order { column, path: None }).flatten();
        self.keep(column, supplied.ok_or("the caller has left")?)?;
        Ok(self.loaded.len() - 1)
    }
}

impl Columns<'static> for Table<'_> {
    fn rows(&self) -> usize {
        self.schema.rows
    }

    fn names(&self) -> Vec<&str> {
        self.schema.names.iter().map(|name| name.trim()).collect()
    }

    fn nested(&mut self, path: &str) -> Option<usize> {
        let values = path.rmatch_indices('.').find_map(|(dot, _)| {
            let column = find(&self.names(), &path[..dot]).ok()??;
            let path = Some(path[dot + 1..].to_owned());
            self.supplier.ask(Order { column, path })?
        })?;
        let column = self.schema.names.len();
        self.schema.names.push(path.to_owned());
        self.keep(column, values).ok().map(|()| column)
    }

    fn geometry(&self) -> Option<Geometry> {
        let Schema { point, shape, .. } = self.schema;
        shape.map(|_| Geometry { point, shape })
    }

    fn crs(&self) -> Option<&str> {
        self.schema.crs.as_deref()
    }

    fn kind(&self, column: usize) -> Kind {
        (self.place(column)).map_or(Kind::Unknown, |place| self.frame.kind(place))
    }

    fn read(&mut self, request: &Request) -> Result<Cells<'static>, SourceError> {
        let mut own = request.clone();
        let numbers = own.numbers.iter_mut().map(|(column, _)| column);
        for column in numbers.chain(&mut own.texts).chain(&mut own.bytes) {
            *column = self.load(*column)?;
        }
        let point = (self.schema.point).and_then(|[x, y]| Some([self.place(x)?, self.place(y)?]));
        self.frame = std::mem::take(&mut self.frame).with_geometry(Geometry { point, shape: None });

        let mut cells = self.frame.read(&own)?;
        for (_, flaw) in &mut cells.invalid {
            if let Flaw::NotANumber(column) = flaw {
                *column = self.loaded[*column].0;
            }
        }
        for (column, nested) in own.texts.iter().map(|&place| &self.loaded[place]) {
            let flaw = |&row: &usize| (row as u32, Flaw::NotText(*column, None));
            cells.invalid.extend(nested.iter().map(flaw));
        }
        cells.invalid.sort_by_key(|&(row, _)| row);
        cells.invalid.dedup_by_key(|&mut (row, _)| row);
        Ok(cells)
    }

    fn row_error(&self, row: usize, column: Option<usize>, problem: &str) -> String {
        (self.frame).row_error(row, column.and_then(|column| self.place(column)), problem)
    }
}
