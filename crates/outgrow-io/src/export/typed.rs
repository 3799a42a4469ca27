//! Any table as typed rows, for a format whose columns each have one type.

use std::ops::Range;

use outgrow_columns::{Notation, trimmed};

use super::Export;
use super::ids::Additions;
use super::kinds::Seen;
use super::layout::Origin;
use crate::cell::{Cell, Type, recycle};
use crate::dataset::{Field, Role};
use crate::error::{Error, ErrorKind};
use crate::geometry::Shape;
use crate::note::Note;
use crate::syntax::formula::unguarded;

pub(crate) struct Typed<'e> {
    export: &'e Export<'e>,
    /// In the output's order, with unique names and without the geometry. None is untyped or mixed.
    pub(crate) fields: Vec<(Origin, Field)>,
    additions: Additions<'e>,
    new_types: Vec<Type>,
}

/// Gets a row's cells, each null or of its field's type, and its geometry: null, a point or WKB.
pub(crate) type VisitTyped<'v> = dyn FnMut(&[Cell<'_>], Cell<'_>) -> Result<(), Error> + 'v;

impl Export<'_> {
    /// Finds the types, in one pass over the new columns and the old ones that have none.
    pub(crate) fn typed(&self, notes: &mut Vec<Note>) -> Result<Typed<'_>, Error> {
        let is_unknown = |kind| matches!(kind, Type::Untyped | Type::Mixed(_));
        let seen = self.survey(is_unknown)?;
        let additions = self.additions(Some(&seen), notes)?;
        let new_types = outgrow_threads::map(0..self.columns.len(), |new| {
            let mut seen = Seen::default();
            (0..self.len())
                .for_each(|row| additions.with_cell(new, row, |cell| seen.add(cell, false)));
            seen.common_type().unwrap_or(Type::Int)
        });
        let layout = self.layout(|field| matches!(field.role, Role::Property | Role::Member(_)));
        let field = |(&origin, name): (&Origin, String)| {
            let kind = match origin {
                Origin::New(new) => new_types[new],
                Origin::Old(column) => match self.rows.schema.fields[column].kind {
                    kind if is_unknown(kind) => seen[column].common_type().unwrap_or(Type::Text),
                    kind => kind,
                },
            };
            (origin, Field::new(name, kind))
        };
        let fields = layout
            .iter()
            .zip(self.unique_names(&layout))
            .map(field)
            .collect();
        Ok(Typed {
            export: self,
            fields,
            additions,
            new_types,
        })
    }
}

impl Typed<'_> {
    pub(crate) fn scan(&self, block: usize, visit: &mut VisitTyped<'_>) -> Result<(), Error> {
        let wanted = Origin::olds(self.fields.iter().map(|&(origin, _)| origin));
        let (mut spare, mut wkb, mut made) = (Vec::new(), Vec::new(), Made::default());
        self.export
            .scan_shapes(block, &wanted, |index, row, shape| {
                if row.surplus.is_some() {
                    let problem = format!(
                        "the row has more cells than the header, for which {} has no place",
                        self.export.format
                    );
                    return Err(self
                        .export
                        .rows
                        .error_at(ErrorKind::Row, index, None, &problem));
                }
                let (mut cells, mut old) = (recycle(std::mem::take(&mut spare)), row.cells.iter());
                made.text.clear();
                for (place, (origin, field)) in self.fields.iter().enumerate() {
                    cells.push(match *origin {
                        Origin::Old(_) => old.next().map_or(Cell::Null, |&cell| {
                            borrowed(cell, field.kind)
                                .unwrap_or_else(|| made.convert(place, cell, field.kind))
                        }),
                        Origin::New(new) => {
                            let mut converted = Cell::Null;
                            self.additions.with_cell(new, index, |cell| {
                                converted = made.convert(place, cell, field.kind)
                            });
                            converted
                        }
                    });
                }
                for (place, range) in made.places.drain(..) {
                    cells[place] = Cell::Text(&made.text[range]);
                }
                match shape {
                    Shape::Encoded(own) => visit(&cells, Cell::Wkb(own))?,
                    _ => {
                        let shape = shape
                            .decoded()
                            .map_err(|error| self.export.bad_shape(index, &error))?;
                        visit(&cells, Cell::of_shape(&shape, &mut wkb))?;
                    }
                }
                spare = recycle(cells);
                Ok(())
            })
    }

    /// Looks at a cell of a new column, without reading the input.
    pub(crate) fn new_cell<T>(
        &self,
        new: usize,
        row: usize,
        look: impl FnOnce(Cell<'_>) -> T,
    ) -> T {
        let (mut made, mut converted) = (Made::default(), Cell::Null);
        self.additions.with_cell(new, row, |cell| {
            converted = made.convert(0, cell, self.new_types[new])
        });
        look(if made.places.is_empty() {
            converted
        } else {
            Cell::Text(&made.text)
        })
    }
}

/// The cell as a text, JSON or bytes, if that needs no copy.
#[inline]
fn borrowed(cell: Cell<'_>, kind: Type) -> Option<Cell<'_>> {
    match (cell, kind) {
        (Cell::Text(_), Type::Text) => Some(cell),
        (Cell::Field(text) | Cell::Quoted(text), Type::Text) => Some(Cell::Text(unguarded(text))),
        (Cell::Json("null" | "NaN"), _) => None,
        (Cell::Json(_), Type::Json) | (Cell::Bytes(_), Type::Bytes) => Some(cell),
        (Cell::Wkb(_) | Cell::Point(_), Type::Point | Type::Geometry) => Some(cell),
        _ => None,
    }
}

/// The texts that had to be made for a row, and the places of their cells.
#[derive(Default)]
struct Made {
    text: String,
    places: Vec<(usize, Range<usize>)>,
}

impl Made {
    /// A text is kept here, and its cell is null for now.
    #[inline]
    fn convert(&mut self, place: usize, cell: Cell<'_>, kind: Type) -> Cell<'static> {
        let converted = match (cell, kind) {
            (Cell::Absent | Cell::Null | Cell::Json("null" | "NaN"), _) => None,
            (Cell::Float(value), Type::Float) => Some(Cell::Float(value)),
            (Cell::Int(value), Type::Int) => Some(Cell::Int(value)),
            (Cell::UInt(value), Type::Int) => value.try_into().ok().map(Cell::Int),
            (_, Type::Int) => trimmed(&cell.text()).parse().ok().map(Cell::Int),
            (_, Type::UInt) => trimmed(&cell.text()).parse().ok().map(Cell::UInt),
            (_, Type::Bool) => cell.text().parse().ok().map(Cell::Bool),
            (Cell::Json("-Infinity"), Type::Float) => Some(Cell::Float(f64::NEG_INFINITY)),
            (_, Type::Float) => {
                let value = cell
                    .number(Notation::Written, outgrow_columns::DecimalMark::Point)
                    .value;
                (!value.is_nan()).then_some(Cell::Float(value))
            }
            (_, Type::Text) => {
                let start = self.text.len();
                self.text.push_str(&cell.text());
                self.places.push((place, start..self.text.len()));
                None
            }
            _ => None,
        };
        converted.unwrap_or(Cell::Null)
    }
}
