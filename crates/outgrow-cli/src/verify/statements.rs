//! What a file states about each row, and the rows that its references mean.

use std::collections::HashMap;

use outgrow_io::{Notation, NumberKey, Selection, Table, TextKey, Values};

use crate::failure::Failure;
use crate::input::Sheet;
use crate::ranking::Ranking;

/// The rank of a row that does not exist or does not take part. The verifier reports it.
const UNKNOWN: usize = usize::MAX;

/// A solver's answer to who eliminates whom, by rank.
type Witness = Box<dyn Fn(usize) -> Option<usize>>;

/// A row that lacks a result although it is usable, or the other way round.
pub(super) enum Misfit {
    NoResult(usize),
    NoShape(usize),
}

pub(super) struct Statements {
    values: Values,
    numbers: Vec<NumberKey>,
    reference: TextKey,
    ids: Option<TextKey>,
    /// The value of the first number that says that nobody eliminates the row.
    unbeaten: f64,
}

impl Statements {
    pub(super) fn read(
        sheet: &mut Sheet,
        numbers: &[&str],
        reference: &str,
        unbeaten: f64,
    ) -> Result<Self, Failure> {
        let require = |name: &str| {
            let column = sheet.table.require(name).map_err(Failure::from);
            column.map_err(|failure| failure.with_hint("verify takes an output of solve or labels"))
        };
        let mut selection = Selection::new();
        let numbers = numbers
            .iter()
            .map(|name| Ok(selection.numbers(require(name)?, Notation::Written)))
            .collect::<Result<_, Failure>>()?;
        let reference = selection.texts(require(reference)?);
        let ids = sheet.ids.map(|column| selection.texts(column));
        Ok(Self {
            values: sheet.table.read(&selection)?,
            numbers,
            reference,
            ids,
            unbeaten,
        })
    }

    /// A row's value in one of the columns of numbers, in the order given to [`Self::read`].
    pub(super) fn number(&self, column: usize, row: usize) -> f64 {
        self.values[self.numbers[column]][row]
    }

    pub(super) fn misfits(&self, ranking: &Ranking, table: &Table) -> Vec<Misfit> {
        let misfit = |row| {
            let mut numbers = self.numbers.iter().map(|&key| self.values[key][row]);
            match ranking.rank(row) {
                Some(_) => numbers.any(f64::is_nan).then_some(Misfit::NoResult(row)),
                None => (!numbers.all(f64::is_nan)).then_some(Misfit::NoShape(row)),
            }
        };
        (0..table.len()).filter_map(misfit).collect()
    }

    pub(super) fn describe(&self, table: &Table, misfit: &Misfit) -> String {
        match *misfit {
            Misfit::NoResult(row) => self.name(table, row) + " has no result, or a malformed one",
            Misfit::NoShape(row) => self.name(table, row) + " has a result, but is not a valid row",
        }
    }

    /// For each rank, the rank that its row refers to.
    ///
    /// Where several rows have the stated id, `witness` is asked which is meant. Its answer counts
    /// only if it has that id, and is then verified like any other, so nothing rests on it.
    pub(super) fn references(
        &self,
        ranking: &Ranking,
        witness: impl FnOnce() -> Result<Witness, Failure>,
    ) -> Result<Vec<Option<usize>>, Failure> {
        let ranks = 0..ranking.len();
        let stated = |rank| &self.values[self.reference][ranking.row(rank)];
        let Some(key) = self.ids else {
            let rows = self.values[self.reference].iter().len();
            let by_number = |number: &str| match whole(number).parse::<usize>() {
                Ok(number) if (1..=rows).contains(&number) => ranking.rank(number - 1),
                _ => None,
            };
            let reference = |rank| Some(stated(rank)).filter(|number| !number.is_empty());
            let resolve = |rank| Some(by_number(reference(rank)?).unwrap_or(UNKNOWN));
            return Ok(ranks.map(resolve).collect());
        };
        let id = |rank| &self.values[key][ranking.row(rank)];
        let holders: HashMap<&str, usize> =
            ranks.clone().rev().map(|rank| (id(rank), rank)).collect();
        let witness = (holders.len() < ranks.len()).then(witness).transpose()?;
        let resolve = |rank| {
            let stated = Some(stated(rank))
                .filter(|id| holders.contains_key(id))
                .unwrap_or(whole(stated(rank)));
            let is_unbeaten = self.number(0, ranking.row(rank)) == self.unbeaten;
            if stated.is_empty() && (is_unbeaten || !holders.contains_key("")) {
                return None;
            }
            let suggested = witness.as_ref().and_then(|witness| witness(rank));
            let meant = suggested.filter(|&other| id(other) == stated);
            Some(meant.or(holders.get(stated).copied()).unwrap_or(UNKNOWN))
        };
        Ok(ranks.map(resolve).collect())
    }

    /// `row 4 (id "d", line 5)`.
    pub(super) fn name(&self, table: &Table, row: usize) -> String {
        let id = self
            .ids
            .map(|key| format!("id {:?}", &self.values[key][row]));
        let line = table.line(row).ok().map(|line| format!("line {line}"));
        let details: Vec<String> = id.into_iter().chain(line).collect();
        format!("row {} ({})", row + 1, details.join(", "))
    }
}

/// Data frames save a column of integers that has gaps as `7.0`.
fn whole(reference: &str) -> &str {
    reference.strip_suffix(".0").unwrap_or(reference)
}
