//! Numbers that were typed as text, on their way into another format.
//!
//! `80.000` is eighty thousand only by the decimal commas around it, which the output may no longer
//! have. So such a cell is restated in the plain form, which reads the same anywhere.

use bumpalo::Bump;
use outgrow_columns::{DecimalMark, Notation, number};

use super::Form;
use super::kinds::Seen;
use super::settings::Settings;
use crate::cell::{Cell, Type};
use crate::dataset::Field;
use crate::marks::Marks;

#[derive(Clone, Copy)]
enum Change {
    /// Texts with this mark become plain.
    Plain(DecimalMark),
    /// Texts in which either mark is decimal get a point.
    Point,
    /// Typed numbers become text with a comma, since that is how the caller will read them back.
    Commas,
}

/// By column. Empty if nothing changes.
pub(super) struct Numerals(Vec<Option<Change>>);

impl Numerals {
    pub(super) fn new(settings: &Settings<'_>, form: Form) -> Self {
        let (fields, marks) = (&settings.rows.schema.fields, settings.marks);
        let has_types = fields.iter().any(|field| field.kind != Type::Untyped);
        let change = |(column, field): (usize, &Field)| {
            let notation = marks.notations.get(&column);
            let is_ungrouped =
                notation.is_some_and(|own| own.is_degrees() || *own == Notation::Written);
            let plain = (marks.known(column)).map(|mark| {
                if is_ungrouped {
                    Change::Point
                } else {
                    Change::Plain(mark)
                }
            });
            match (form, field.kind, notation) {
                (Form::Delimited, _, Some(_)) if has_types => match marks.given {
                    None => plain,
                    Some(mark) => {
                        (mark == DecimalMark::Comma && !is_ungrouped).then_some(Change::Commas)
                    }
                },
                (Form::Delimited, ..) => None,
                (_, Type::Untyped, Some(_)) | (Form::Typed, Type::Mixed(_), Some(_)) => plain,
                (_, Type::Untyped, None) => {
                    (marks.has_commas()).then_some(Change::Plain(DecimalMark::Comma))
                }
                _ => None,
            }
        };
        let mut changes = Vec::from_iter(fields.iter().enumerate().map(change));
        if changes.iter().all(Option::is_none) {
            changes.clear();
        }
        Self(changes)
    }

    /// A column that stays text also stays as it is, unless it was read by a mark that was found.
    pub(super) fn settle(&mut self, marks: &Marks, seen: &[Seen]) {
        for (column, (change, seen)) in self.0.iter_mut().zip(seen).enumerate() {
            let was_found = marks.given.is_none() && marks.notations.contains_key(&column);
            if !(was_found || seen.is_numeric(Form::Json)) {
                *change = None;
            }
        }
    }

    #[inline]
    pub(super) fn is_idle(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn restated<'a>(&self, column: usize, cell: Cell<'a>, arena: &'a Bump) -> Cell<'a> {
        let Some(&Some(change)) = self.0.get(column) else {
            return cell;
        };
        let text = cell.text();
        let plain = match (change, text.trim()) {
            (Change::Commas, text) if !cell.is_text() => {
                return Cell::Text(arena.alloc_str(&text.replace('.', ",")));
            }
            (Change::Point, text) if cell.is_text() => Some(text.replace(',', ".")),
            // Spaces and a plus may also stand in a telephone number, and read the same anywhere.
            (Change::Plain(mark), text)
                if cell.is_text() && !text.contains(' ') && !text.starts_with('+') =>
            {
                number::plain(text, mark)
            }
            _ => return cell,
        };
        match plain.filter(|plain| number::is_json(plain)) {
            Some(plain) => Cell::Field(arena.alloc_str(&plain)),
            // `1.10` is no number beside decimal commas, although it is one in JSON.
            None if number::is_json(text.trim()) => Cell::Text(arena.alloc_str(&text)),
            None => cell,
        }
    }
}
