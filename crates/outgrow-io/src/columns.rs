//! A table as [`Columns`], which is how a job reads it.

use outgrow_columns::{Cells, Columns, Geometry, Kind, Request, SourceError};

use crate::dataset::Role;
use crate::error::ErrorKind;
use crate::read::{self, Nested};
use crate::table::Table;

/// The errors are [`Error`](crate::Error)s.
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
        let point = self.rows.coordinates();
        point.map(|_| Geometry {
            point,
            shape: self.rows.with_role(&Role::Geometry),
        })
    }

    fn crs(&self) -> Option<&str> {
        self.rows.schema.crs.as_deref()
    }

    fn kind(&self, column: usize) -> Kind {
        self.rows
            .schema
            .fields
            .get(column)
            .map_or(Kind::Unknown, |field| field.kind.kind())
    }

    fn read(&mut self, request: &Request) -> Result<Cells<'a>, SourceError> {
        let batch = read::read(&mut self.rows, &mut self.marks, request, Nested::Refuse);
        Ok(batch.map_err(|error| error.in_file(self.file()))?.cells)
    }

    fn row_error(&self, row: usize, column: Option<usize>, problem: &str) -> String {
        self.rows
            .error_at(ErrorKind::Row, row, column, problem)
            .to_string()
    }

    fn line(&self, row: usize) -> Option<u64> {
        self.rows.place(row).ok()?.line
    }
}
