//! The decimal marks of a table's columns: the caller's choice, or what a survey has found.

use std::collections::HashMap;

use outgrow_columns::marks::{Doubt, Evidence, decide};
use outgrow_columns::{DecimalMark, Notation, quoted};

use crate::error::{Error, ErrorKind};
use crate::rows::Rows;

#[derive(Default)]
pub(crate) struct Marks {
    pub(crate) given: Option<DecimalMark>,
    found: HashMap<usize, DecimalMark>,
    /// The columns that have been read as numbers.
    pub(crate) notations: HashMap<usize, Notation>,
}

impl Marks {
    pub(crate) fn known(&self, column: usize) -> Option<DecimalMark> {
        self.given.or(self.found.get(&column).copied())
    }

    pub(crate) fn of(&self, column: usize) -> DecimalMark {
        self.known(column).unwrap_or(DecimalMark::Point)
    }

    /// Whether any column has decimal commas.
    pub(crate) fn has_commas(&self) -> bool {
        (self.given.iter().chain(self.found.values())).any(|&mark| mark == DecimalMark::Comma)
    }

    /// Finds the mark of each column in one pass, and returns the names of those with a comma.
    pub(crate) fn survey(
        &mut self,
        rows: &Rows,
        columns: &[(usize, Notation)],
    ) -> Result<Vec<String>, Error> {
        let unseen = |&(column, notation)| (column, Evidence::new(notation));
        let (wanted, mut whole): (Vec<usize>, Vec<Evidence>) = columns.iter().map(unseen).unzip();
        rows.fold(
            &wanted,
            whole.clone(),
            |part, index, row, _| {
                // The point in a typed number says nothing about how strings were written.
                for (own, &column) in part.iter_mut().zip(&wanted) {
                    if row.get(column).is_text() {
                        own.see(index, row.get(column).text().trim());
                    }
                }
            },
            |part| (whole.iter_mut().zip(&part)).for_each(|(whole, part)| whole.merge(part)),
        )?;
        let marks = decide(&whole).map_err(|doubt| refusal(rows, wanted[doubt.index], doubt))?;
        let mut names = Vec::new();
        for (column, mark) in wanted.into_iter().zip(marks) {
            self.found.extend(mark.map(|mark| (column, mark)));
            names.extend((mark == Some(DecimalMark::Comma)).then(|| rows.name(column).into()));
        }
        Ok(names)
    }
}

fn refusal(rows: &Rows, column: usize, doubt: Doubt) -> Error {
    let problem = doubt.problem(|row| {
        let cell = quoted(&rows.text(row, column).unwrap_or_default());
        let place: Vec<String> = rows.place(row).unwrap_or_default().parts().collect();
        format!("{cell} on {}", place.join(", "))
    });
    rows.error_at(ErrorKind::DecimalMark, doubt.row, Some(column), &problem)
}
