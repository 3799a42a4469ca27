//! Finding each column's decimal mark from the numbers that allow only one.

use super::Selection;
use crate::error::quoted;
use crate::number::{self, DecimalMark, Sign};
use crate::{Column, Error, ErrorKind, Notation, Note, Table};

/// The first row of a column with each kind of number.
#[derive(Clone, Copy, Default)]
struct Evidence {
    point: Option<usize>,
    comma: Option<usize>,
    ambiguous: Option<usize>,
}

impl Table {
    /// Records the mark of each selected column, and returns whether any is a comma.
    pub(super) fn survey_marks(&mut self, selection: &Selection) -> Result<bool, Error> {
        let evidence = self.gather_evidence(selection)?;
        let any_point = evidence.iter().any(|column| column.point.is_some());
        let any_comma = evidence.iter().any(|column| column.comma.is_some());
        let mut with_comma = Vec::new();
        for (&(column, notation), own) in selection.numbers.iter().zip(evidence) {
            let mark = match (own.point, own.comma, own.ambiguous) {
                _ if notation == Notation::Written => continue,
                (Some(_), Some(_), _) if notation == Notation::Degrees => continue,
                (Some(point), Some(comma), _) => return Err(self.conflict(column, point, comma)),
                (Some(_), None, _) => DecimalMark::Point,
                (None, Some(_), _) => DecimalMark::Comma,
                (None, None, Some(row)) if any_point == any_comma => {
                    return Err(self.ambiguity(column, row));
                }
                (None, None, _) if any_comma && !any_point => DecimalMark::Comma,
                (None, None, _) => DecimalMark::Point,
            };
            self.found_marks.insert(column, mark);
            if mark == DecimalMark::Comma {
                with_comma.push(self.name(column).to_owned());
            }
        }
        let found = !with_comma.is_empty();
        self.notes
            .extend(found.then_some(Note::DecimalComma(with_comma)));
        Ok(found)
    }

    fn gather_evidence(&self, selection: &Selection) -> Result<Vec<Evidence>, Error> {
        let none = vec![Evidence::default(); selection.numbers.len()];
        let mut whole = none.clone();
        self.blocks.scan(
            |block| {
                let mut part = none.clone();
                self.walk(block, |index, _, row| {
                    for (own, &(column, notation)) in part.iter_mut().zip(&selection.numbers) {
                        // The point in a JSON number says nothing about how strings were typed.
                        let is_typed = row.json(column).is_none_or(|json| json.0.starts_with('"'));
                        let first = match number::sign(row.written(column).trim(), notation) {
                            Some(Sign::Only(DecimalMark::Point)) if is_typed => &mut own.point,
                            Some(Sign::Only(DecimalMark::Comma)) => &mut own.comma,
                            Some(Sign::Ambiguous) => &mut own.ambiguous,
                            _ => continue,
                        };
                        first.get_or_insert(index);
                    }
                })?;
                Ok(part)
            },
            |part| {
                for (whole, part) in whole.iter_mut().zip(part) {
                    whole.point = whole.point.or(part.point);
                    whole.comma = whole.comma.or(part.comma);
                    whole.ambiguous = whole.ambiguous.or(part.ambiguous);
                }
                Ok(())
            },
        )?;
        Ok(whole)
    }

    fn ambiguity(&self, column: Column, row: usize) -> Error {
        self.error_at(ErrorKind::DecimalMark, row, Some(column), |cell| {
            format!(
                "{} is ambiguous: the comma may be a decimal mark or separate thousands",
                quoted(cell)
            )
        })
    }

    fn conflict(&self, column: Column, point: usize, comma: usize) -> Error {
        let other = self.inspect(point, |line, row| {
            format!("{} on line {line}", quoted(&row.written(column)))
        });
        match other {
            Ok(other) => self.error_at(ErrorKind::DecimalMark, comma, Some(column), |cell| {
                format!(
                    "{} needs a decimal comma, but {other} needs a decimal point",
                    quoted(cell)
                )
            }),
            Err(error) => error,
        }
    }
}
