//! Any table as typed rows, for a format whose columns each have one type.

use bumpalo::Bump;
use outgrow_columns::{DecimalMark, Notation, Properties, Scalar, trimmed};

use super::kinds::Seen;
use super::settings::Settings;
use super::{Export, Form};
use crate::cell::{Cell, Type};
use crate::error::{Error, ErrorKind};
use crate::syntax::formula::unguarded;

/// Some columns of an export.
pub(crate) struct Typed<'e> {
    export: &'e Export<'e>,
    columns: &'e [usize],
    /// For each of them. None is untyped or mixed.
    pub(crate) types: Vec<Type>,
    /// By column, its place among them.
    places: Vec<Option<usize>>,
}

/// The values that a row has, each with the place of its column and of that column's type.
pub(crate) type Values<'a> = [(usize, Cell<'a>)];

impl<'e> Typed<'e> {
    pub(crate) fn new(export: &'e Export<'e>, columns: &'e [usize]) -> Self {
        let fields = &export.rows.schema.fields;
        let types = outgrow_threads::map(columns, |&column| match fields.get(column) {
            Some(field) => match field.kind {
                Type::Untyped | Type::Mixed(_) => export.seen[column].common_type(),
                kind => Some(kind),
            }
            .unwrap_or(Type::Text),
            None => {
                let (mut seen, mut arena) = (Seen::default(), Bump::new());
                for row in 0..export.len() {
                    seen.add(export.new_cell(column - fields.len(), row, &arena));
                    arena.reset();
                }
                seen.common_type().unwrap_or(Type::Int)
            }
        });
        let mut places = vec![None; fields.len() + export.columns.len()];
        (columns.iter().enumerate()).for_each(|(place, &column)| places[column] = Some(place));
        Self {
            export,
            columns,
            types,
            places,
        }
    }

    /// Visits each output row of a block with its row in the table, its values and its geometry.
    pub(crate) fn scan<'a>(
        &'a self,
        block: usize,
        with_geometry: bool,
        arena: &'a Bump,
        mut visit: impl FnMut(usize, &Values<'a>, Cell<'a>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (export, mut values) = (self.export, Vec::new());
        let wanted = (self.columns, with_geometry);
        export.scan(block, wanted, arena, |[_, index], row, geometry| {
            if !row.surplus.is_empty() && export.format.is_binary() {
                let format = export.format;
                let problem = format!(
                    "the row has more cells than the header, for which {format} has no place"
                );
                return Err(export.rows.error_at(ErrorKind::Row, index, None, &problem));
            }
            values.clear();
            values.extend(row.cells().filter_map(|(column, cell)| {
                let place = self.places[column]?;
                Some((place, converted(cell, self.types[place], arena)?))
            }));
            visit(index, &values, geometry)
        })
    }
}

#[inline]
fn converted<'a>(cell: Cell<'a>, kind: Type, arena: &'a Bump) -> Option<Cell<'a>> {
    match (cell, kind) {
        (Cell::Absent | Cell::Null | Cell::Json("null" | "NaN"), _) => None,
        (Cell::Float(_), Type::Float)
        | (Cell::Int(_), Type::Int)
        | (Cell::Text(_), Type::Text)
        | (_, Type::Json | Type::Bytes | Type::Point | Type::Geometry) => Some(cell),
        (Cell::Field(text) | Cell::Quoted(text), Type::Text) => Some(Cell::Text(unguarded(text))),
        (Cell::UInt(value), Type::Int) => value.try_into().ok().map(Cell::Int),
        (_, Type::Int) => trimmed(&cell.text()).parse().ok().map(Cell::Int),
        (_, Type::UInt) => trimmed(&cell.text()).parse().ok().map(Cell::UInt),
        (_, Type::Bool) => cell.text().parse().ok().map(Cell::Bool),
        (Cell::Json("-Infinity"), Type::Float) => Some(Cell::Float(f64::NEG_INFINITY)),
        (_, Type::Float) => {
            let value = cell.number(Notation::Written, DecimalMark::Point).value;
            (!value.is_nan()).then_some(Cell::Float(value))
        }
        _ => Some(Cell::Text(arena.alloc_str(&cell.text()))),
    }
}

/// As [`Columns::properties`](outgrow_columns::Columns::properties).
pub(crate) fn properties(settings: &Settings<'_>, columns: &[usize]) -> Result<Properties, Error> {
    let export = Export::new(settings, Form::Typed, columns.to_vec(), &mut Vec::new())?;
    let typed = Typed::new(&export, columns);
    let kinds = Vec::from_iter(typed.types.iter().map(|kind| kind.kind()));
    let mut whole = Properties::new(kinds);
    for block in 0..settings.rows.blocks.len() {
        let arena = Bump::new();
        typed.scan(block, false, &arena, |_, values, _| {
            whole.push(values.iter().map(|&(place, cell)| match cell {
                Cell::Bool(value) => (place, Scalar::Boolean(value)),
                Cell::Int(value) => (place, Scalar::Signed(value)),
                Cell::UInt(value) => (place, Scalar::Unsigned(value)),
                Cell::Float(value) => (place, Scalar::Float(value)),
                _ => (place, Scalar::Text(arena.alloc_str(&cell.text()))),
            }));
            Ok(())
        })?;
    }
    Ok(whole)
}
