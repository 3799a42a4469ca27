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
    /// The columns that have been read as degrees, where either mark will do.
    pub(crate) degrees: Vec<usize>,
}

impl Marks {
    pub(crate) fn new(given: Option<DecimalMark>) -> Self {
        Self {
            given,
            ..Self::default()
        }
    }

    fn known(&self, column: usize) -> Option<DecimalMark> {
        self.given.or(self.found.get(&column).copied())
    }

    pub(crate) fn of(&self, column: usize) -> DecimalMark {
        self.known(column).unwrap_or(DecimalMark::Point)
    }

    /// Whether a column has decimal commas, or has not been read and stands beside one that has.
    pub(crate) fn suspects_commas(&self, column: usize) -> bool {
        let is_comma = |&mark: &DecimalMark| mark == DecimalMark::Comma;
        self.known(column)
            .map_or_else(|| self.found.values().any(is_comma), |mark| is_comma(&mark))
    }

    /// Finds the mark of each column in one pass, and returns the columns with a comma.
    pub(crate) fn survey(
        &mut self,
        rows: &Rows,
        columns: &[(usize, Notation)],
    ) -> Result<Vec<usize>, Error> {
        let (wanted, none): (Vec<usize>, Vec<Evidence>) = columns
            .iter()
            .map(|&(column, notation)| (column, Evidence::new(notation)))
            .unzip();
        let mut whole = none.clone();
        rows.stream(
            |block| {
                let mut part = none.clone();
                rows.scan(block, &wanted, |index, row| {
                    // The point in a typed number says nothing about how strings were written.
                    for (own, cell) in part
                        .iter_mut()
                        .zip(row.cells)
                        .filter(|(_, cell)| cell.is_text())
                    {
                        own.see(index, cell.text().trim());
                    }
                    Ok(())
                })?;
                Ok(part)
            },
            |part| {
                whole
                    .iter_mut()
                    .zip(&part)
                    .for_each(|(whole, part)| whole.merge(part));
                Ok(())
            },
        )?;
        let marks = decide(&whole).map_err(|doubt| refusal(rows, wanted[doubt.index], doubt))?;
        let decided = || {
            wanted
                .iter()
                .zip(&marks)
                .filter_map(|(&column, &mark)| Some((column, mark?)))
        };
        self.found.extend(decided());
        Ok(decided()
            .filter(|&(_, mark)| mark == DecimalMark::Comma)
            .map(|(column, _)| column)
            .collect())
    }
}

fn refusal(rows: &Rows, column: usize, doubt: Doubt) -> Error {
    let problem = doubt.problem(|row| {
        let cell = rows
            .inspect(row, column, |cell| quoted(&cell.text()))
            .unwrap_or_default();
        let place: Vec<String> = rows.place(row).unwrap_or_default().parts().collect();
        format!("{cell} on {}", place.join(", "))
    });
    rows.error_at(ErrorKind::DecimalMark, doubt.row, Some(column), &problem)
}
