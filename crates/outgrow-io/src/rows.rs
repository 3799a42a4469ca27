//! Any dataset as numbered rows, with the columns that can be derived from its own: the
//! coordinates of a geometry, and paths into nested values.

use std::ops::Range;
use std::panic::AssertUnwindSafe;

use bumpalo::Bump;
use outgrow_columns::{Kind, cell_problem, find};

use crate::cell::{Cell, Type};
use crate::dataset::{Dataset, Field, Namer, Reader, Role, Schema};
use crate::error::{Error, ErrorKind, Place};
use crate::row::Row;
use crate::syntax::formula;

pub(crate) struct Rows {
    pub(crate) file: String,
    /// Its fields go on with the derived ones.
    pub(crate) schema: Schema,
    /// Scanning changes nothing, so a panic leaves nothing half done.
    pub(crate) reader: AssertUnwindSafe<Box<dyn Reader>>,
    pub(crate) blocks: Vec<Range<usize>>,
    /// For each field, the reader's column and what to take of it.
    sources: Vec<(usize, Part)>,
}

enum Part {
    Whole,
    Coordinate(usize),
    Path(String),
}

impl Rows {
    pub(crate) fn new(file: String, dataset: Dataset, coordinate_names: &[String; 2]) -> Self {
        let Dataset { schema, reader } = dataset;
        let mut end = 0;
        let blocks = schema.blocks.iter().map(|rows| {
            end += rows;
            end - rows..end
        });
        let sources = (0..schema.fields.len()).map(|column| (column, Part::Whole));
        let mut rows = Self {
            file,
            blocks: blocks.collect(),
            sources: sources.collect(),
            schema,
            reader: AssertUnwindSafe(reader),
        };
        if let (Some(geometry), None) = (rows.with_role(&Role::Geometry), rows.coordinates()) {
            let mut namer = Namer::beside(&rows.schema.fields);
            for (axis, name) in coordinate_names.iter().enumerate() {
                let field = Field::new(name, Type::Float).with_role(Role::Coordinate(axis));
                rows.schema.fields.push(namer.apart(field));
                rows.sources.push((geometry, Part::Coordinate(axis)));
            }
        }
        rows
    }

    pub(crate) fn len(&self) -> usize {
        self.blocks.last().map_or(0, |block| block.end)
    }

    /// The fields without the paths, which come last.
    pub(crate) fn written_fields(&self) -> &[Field] {
        let fields = &self.schema.fields;
        &fields[..fields.partition_point(|field| field.role != Role::Path)]
    }

    /// A column's name as a reader sees it. Empty if there is no such column.
    pub(crate) fn name(&self, column: usize) -> &str {
        match self.schema.fields.get(column) {
            Some(field) if field.kind == Type::Untyped => formula::shown(&field.name),
            Some(field) => field.name.trim(),
            None => "",
        }
    }

    pub(crate) fn names(&self) -> Vec<&str> {
        Vec::from_iter((0..self.sources.len()).map(|column| self.name(column)))
    }

    pub(crate) fn with_role(&self, role: &Role) -> Option<usize> {
        (self.schema.fields.iter()).position(|field| field.role == *role)
    }

    pub(crate) fn coordinates(&self) -> Option<[usize; 2]> {
        let [x, y] = [0, 1].map(|axis| self.with_role(&Role::Coordinate(axis)));
        Some([x?, y?])
    }

    /// Hands `consume` the result of `produce` for each block, in order. Blocks are produced in
    /// parallel, a few at a time and each with an arena, so memory does not grow with the file.
    pub(crate) fn stream<T: Send>(
        &self,
        produce: impl Fn(usize, &Bump) -> Result<T, Error> + Sync,
        mut consume: impl FnMut(T) -> Result<(), Error>,
    ) -> Result<(), Error> {
        outgrow_threads::stream(
            &Vec::from_iter(0..self.blocks.len()),
            |&block| produce(block, &Bump::new()),
            |result| consume(result?),
        )
    }

    /// Lets each row take a `step` on its block's copy of `start`, and hands those to `join` in order.
    pub(crate) fn fold<T: Clone + Send + Sync>(
        &self,
        wanted: &[usize],
        start: T,
        step: impl for<'a> Fn(&mut T, usize, &mut Row<'a>, &'a Bump) + Sync,
        mut join: impl FnMut(T),
    ) -> Result<(), Error> {
        let produce = |block, arena: &Bump| {
            let mut part = start.clone();
            self.scan(block, wanted, arena, |index, row| {
                step(&mut part, index, row, arena);
                Ok(())
            })?;
            Ok(part)
        };
        self.stream(produce, |part| {
            join(part);
            Ok(())
        })
    }

    /// Visits each row of a block with its index, and with at least the `wanted` columns.
    #[inline]
    pub(crate) fn scan<'a>(
        &'a self,
        block: usize,
        wanted: &[usize],
        arena: &'a Bump,
        mut visit: impl FnMut(usize, &mut Row<'a>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if wanted.iter().any(|&column| column >= self.sources.len()) {
            let cause = "a column belongs to another table";
            return Err(Error::new(ErrorKind::Column, cause).in_file(&self.file));
        }
        let mut own = Vec::from_iter(wanted.iter().map(|&column| self.sources[column].0));
        own.sort_unstable();
        own.dedup();
        let mut derived = wanted.to_vec();
        derived.retain(|&column| self.sources[column].0 != column);
        let mut indices = self.blocks[block].clone();
        let scanned = self.reader.scan(block, &own, arena, &mut |row| {
            for &column in &derived {
                let (source, part) = &self.sources[column];
                row.set(column, part.of(row.get(*source)));
            }
            visit(indices.next().ok_or_else(Error::changed)?, row)
        });
        let complete = || indices.is_empty().then_some(()).ok_or_else(Error::changed);
        (scanned.and_then(|()| complete())).map_err(|error| error.in_file(&self.file))
    }

    fn block_of(&self, row: usize) -> Result<usize, Error> {
        if row >= self.len() {
            let cause = format!("there is no row {}", row + 1);
            return Err(Error::new(ErrorKind::Row, cause).in_file(&self.file));
        }
        Ok(self.blocks.partition_point(|block| block.end <= row))
    }

    pub(crate) fn place(&self, row: usize) -> Result<Place, Error> {
        let place = self.reader.place(self.block_of(row)?, row);
        place.map_err(|error| error.in_file(&self.file))
    }

    /// The text of one cell. Reads its block again.
    pub(crate) fn text(&self, row: usize, column: usize) -> Result<String, Error> {
        let (mut text, arena) = (String::new(), Bump::new());
        self.scan(self.block_of(row)?, &[column], &arena, |index, cells| {
            text.extend((index == row).then(|| cells.get(column).text()));
            Ok(())
        })?;
        Ok(text)
    }

    /// An error that names the row's place, and with a column also that and the cell's value.
    pub(crate) fn error_at(
        &self,
        kind: ErrorKind,
        row: usize,
        column: Option<usize>,
        problem: &str,
    ) -> Error {
        let describe = || {
            let error = match column {
                Some(column) => Error::new(kind, cell_problem(&self.text(row, column)?, problem))
                    .in_column(self.name(column)),
                None => Error::new(kind, problem),
            };
            Ok(error.at(self.place(row)?).in_file(&self.file))
        };
        describe().unwrap_or_else(|failure| failure)
    }

    /// Adds the column of a dotted path, if any row has a value there.
    pub(crate) fn add_path(&mut self, path: &str) -> Option<usize> {
        let path = path.trim();
        let is_known = |field: &Field| field.role == Role::Path && field.name == path;
        let known = self.schema.fields.iter().position(is_known);
        known.or_else(|| {
            path.rmatch_indices('.').find_map(|(dot, _)| {
                let names = &self.names()[..self.written_fields().len()];
                let column = find(names, &path[..dot]).ok()??;
                self.try_path(path, column, &path[dot + 1..])
            })
        })
    }

    fn try_path(&mut self, name: &str, column: usize, path: &str) -> Option<usize> {
        let (added, own) = (self.sources.len(), self.sources[column].0);
        let field = Field::new(name, Type::Mixed(Kind::Unknown)).with_role(Role::Path);
        self.schema.fields.push(field);
        self.sources.push((own, Part::Path(path.to_owned())));
        let has_value = |block| {
            let mut found = false;
            let scanned = self.scan(block, &[added], &Bump::new(), |_, row| {
                found |= row.get(added) != Cell::Absent;
                Ok(())
            });
            // Reading the column will report the failure.
            found || scanned.is_err()
        };
        if (0..self.blocks.len()).any(has_value) {
            return Some(added);
        }
        self.schema.fields.pop();
        self.sources.pop();
        None
    }
}

impl Part {
    #[inline]
    fn of<'a>(&self, cell: Cell<'a>) -> Cell<'a> {
        match self {
            Self::Whole => cell,
            Self::Coordinate(axis) => cell.coordinate(*axis),
            Self::Path(path) => (cell.nested().and_then(|json| json.at(path)))
                .map_or(Cell::Absent, |json| Cell::Json(json.0)),
        }
    }
}
