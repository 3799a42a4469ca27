//! Any dataset as numbered rows, with the columns that can be derived from its own: the
//! coordinates of a geometry, and paths into nested values.

use std::ops::Range;
use std::panic::AssertUnwindSafe;

use outgrow_columns::{Kind, cell_problem, find};

use crate::cell::{Cell, Type, recycle};
use crate::dataset::{Dataset, Field, Namer, Reader, Role, Row, Schema};
use crate::error::{Error, ErrorKind, Place};
use crate::geometry::point_in;
use crate::memory::check_headroom;
use crate::syntax::formula;

pub(crate) struct Rows {
    pub(crate) file: String,
    /// Its fields go on with the derived ones.
    pub(crate) schema: Schema,
    /// Scanning changes nothing, so a panic leaves nothing half done.
    reader: AssertUnwindSafe<Box<dyn Reader>>,
    pub(crate) blocks: Vec<Range<usize>>,
    /// For each field, the reader's column and what to take of it.
    sources: Vec<(usize, Part)>,
}

#[derive(Clone, PartialEq)]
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
        let mut rows = Self {
            file,
            blocks: blocks.collect(),
            sources: (0..schema.fields.len())
                .map(|column| (column, Part::Whole))
                .collect(),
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

    pub(crate) fn reader(&self) -> &dyn Reader {
        &**self.reader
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
        (0..self.schema.fields.len())
            .map(|column| self.name(column))
            .collect()
    }

    pub(crate) fn with_role(&self, role: &Role) -> Option<usize> {
        self.schema
            .fields
            .iter()
            .position(|field| field.role == *role)
    }

    pub(crate) fn coordinates(&self) -> Option<[usize; 2]> {
        Some([
            self.with_role(&Role::Coordinate(0))?,
            self.with_role(&Role::Coordinate(1))?,
        ])
    }

    /// Hands `consume` the result of `produce` for each block, in order. Blocks are produced in
    /// parallel, a few at a time, so memory does not grow with the file.
    pub(crate) fn stream<T: Send>(
        &self,
        produce: impl Fn(usize) -> Result<T, Error> + Sync,
        mut consume: impl FnMut(T) -> Result<(), Error>,
    ) -> Result<(), Error> {
        // One block is a small table, which should not be refused for the needs of a large one.
        let check = || match self.blocks.len() {
            0 | 1 => Ok(()),
            _ => check_headroom(),
        };
        check()?;
        // A check asks the system, and the room that it finds is enough for many blocks.
        let (blocks, mut checks) = (Vec::from_iter(0..self.blocks.len()), (1..=8).cycle());
        outgrow_threads::stream(
            &blocks,
            |&block| produce(block),
            |result| {
                consume(result?)?;
                if checks.next() == Some(8) {
                    check()
                } else {
                    Ok(())
                }
            },
        )
    }

    /// Visits each row of a block with its index, and with a cell for each of the `wanted` columns.
    #[inline]
    pub(crate) fn scan(
        &self,
        block: usize,
        wanted: &[usize],
        mut visit: impl FnMut(usize, Row<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (own, parts) = self
            .plan(wanted)
            .map_err(|error| error.in_file(&self.file))?;
        let mut indices = self.blocks[block].clone();
        let mut spare = Vec::new();
        let scanned = self.reader.scan(block, &own, &mut |row| {
            let index = indices.next().ok_or_else(Error::changed)?;
            let Some(parts) = &parts else {
                return visit(index, row);
            };
            let mut cells = recycle(std::mem::take(&mut spare));
            cells.extend(parts.iter().map(|&(at, part)| part.of(row.cells[at])));
            visit(
                index,
                Row {
                    cells: &cells,
                    ..row
                },
            )?;
            spare = recycle(cells);
            Ok(())
        });
        let complete =
            scanned.and_then(|()| indices.is_empty().then_some(()).ok_or_else(Error::changed));
        complete.map_err(|error| error.in_file(&self.file))
    }

    /// The columns to ask of the reader, and, unless they are `wanted` itself, how to get that.
    fn plan(&self, wanted: &[usize]) -> Result<(Vec<usize>, Option<Parts<'_>>), Error> {
        let foreign = || Error::new(ErrorKind::Column, "a column belongs to another table");
        let sources = wanted
            .iter()
            .map(|&column| self.sources.get(column).ok_or_else(foreign));
        let sources: Vec<&(usize, Part)> = sources.collect::<Result<_, _>>()?;
        let mut own: Vec<usize> = sources.iter().map(|(column, _)| *column).collect();
        own.sort_unstable();
        own.dedup();
        let place = |column: &usize| own.partition_point(|other| other < column);
        let parts: Parts<'_> = sources
            .iter()
            .map(|(column, part)| (place(column), part))
            .collect();
        let is_direct = parts
            .iter()
            .enumerate()
            .all(|(index, &(at, part))| at == index && *part == Part::Whole);
        Ok((own, (!is_direct).then_some(parts)))
    }

    fn block_of(&self, row: usize) -> Result<usize, Error> {
        let block = self.blocks.partition_point(|block| block.end <= row);
        let absent = || {
            Error::new(ErrorKind::Row, format!("there is no row {}", row + 1)).in_file(&self.file)
        };
        (block < self.blocks.len())
            .then_some(block)
            .ok_or_else(absent)
    }

    pub(crate) fn place(&self, row: usize) -> Result<Place, Error> {
        let place = self.reader.place(self.block_of(row)?, row);
        place.map_err(|error| error.in_file(&self.file))
    }

    /// Looks at one cell. Reads its block again.
    pub(crate) fn inspect(
        &self,
        row: usize,
        column: usize,
        look: impl Fn(Cell<'_>) -> String,
    ) -> Result<String, Error> {
        let mut seen = String::new();
        self.scan(self.block_of(row)?, &[column], |index, cells| {
            if index == row {
                seen = look(cells.cells[0]);
            }
            Ok(())
        })?;
        Ok(seen)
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
                Some(column) => {
                    let cause =
                        self.inspect(row, column, |cell| cell_problem(&cell.text(), problem))?;
                    Error::new(kind, cause).in_column(self.name(column))
                }
                None => Error::new(kind, problem),
            };
            Ok(error.at(self.place(row)?).in_file(&self.file))
        };
        describe().unwrap_or_else(|failure| failure)
    }

    /// Adds the column of a dotted path, if any row has a value there.
    pub(crate) fn add_path(&mut self, path: &str) -> Option<usize> {
        let path = path.trim();
        let known = self
            .schema
            .fields
            .iter()
            .position(|field| field.role == Role::Path && field.name == path);
        // No feature, so none lacks the property.
        if known.is_none() && self.len() == 0 && self.coordinates().is_some() {
            return Some(self.push_path(path, (0, Part::Whole)));
        }
        known.or_else(|| {
            path.rmatch_indices('.').find_map(|(dot, _)| {
                let column =
                    find(&self.names()[..self.written_fields().len()], &path[..dot]).ok()??;
                self.try_path(path, column, &path[dot + 1..])
            })
        })
    }

    fn try_path(&mut self, name: &str, column: usize, path: &str) -> Option<usize> {
        let (own, Part::Whole) = self.sources[column] else {
            return None;
        };
        if let Some(leaf) = self.reader.leaf(own, path) {
            return Some(self.push_path(name, (leaf, Part::Whole)));
        }
        let added = self.push_path(name, (own, Part::Path(path.to_owned())));
        let has_value = |block| {
            let mut found = false;
            let scanned = self.scan(block, &[added], |_, row| {
                found |= row.cells[0] != Cell::Absent;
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

    fn push_path(&mut self, name: &str, source: (usize, Part)) -> usize {
        self.schema
            .fields
            .push(Field::new(name, Type::Mixed(Kind::Unknown)).with_role(Role::Path));
        self.sources.push(source);
        self.sources.len() - 1
    }
}

/// For each wanted column, a place among the reader's cells and what to take of that.
type Parts<'a> = Vec<(usize, &'a Part)>;

impl Part {
    #[inline]
    fn of<'r>(&self, cell: Cell<'r>) -> Cell<'r> {
        match (self, cell) {
            (Self::Whole, _) => cell,
            (Self::Coordinate(axis), Cell::Point(xy)) => Cell::Float(xy[*axis]),
            (Self::Coordinate(axis), Cell::Wkb(wkb)) => match point_in(wkb) {
                Ok(point) => point.map_or(Cell::Absent, |xy| Cell::Float(xy[*axis])),
                // No number, so that the row is reported and not passed over.
                Err(_) => cell,
            },
            (Self::Coordinate(_), _) => Cell::Absent,
            (Self::Path(path), _) => cell
                .nested()
                .and_then(|json| json.at(path))
                .map_or(Cell::Absent, |json| Cell::Json(json.0)),
        }
    }
}
