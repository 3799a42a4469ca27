//! What a result states about each row, and the rows that its references mean.

use std::collections::HashMap;

use outgrow_columns::{Notation, is_missing};
use outgrow_solvers::Ranking;

use super::verdict::Verdict;
use crate::error::Error;
use crate::job::Job;
use crate::priority::whole;
use crate::sheet::{Cells, NumberKey, Sheet, TextKey};

/// The rank of a row that does not exist or does not take part. The verifier reports it.
const UNKNOWN: usize = usize::MAX;

/// A solver's answer to who eliminates whom, by rank.
type Witness = Box<dyn Fn(usize) -> Option<usize>>;

/// A row and what is wrong with it.
pub(super) type Misfit = (usize, String);

pub(super) struct Statements<'a> {
    pub(super) cells: Cells<'a>,
    rows: usize,
    numbers: Vec<NumberKey>,
    reference: TextKey,
    ids: Option<TextKey>,
    /// A column that takes the place of the ids.
    names: Option<(Cells<'a>, TextKey)>,
    /// The number of the first row, where rows have no ids.
    first: usize,
}

impl<'a> Statements<'a> {
    /// Reads these columns, and any that the sheet has been asked for.
    pub(super) fn read(
        job: &Job<'_>,
        sheet: &mut Sheet<'_, 'a>,
        numbers: &[&str],
        reference: &str,
    ) -> Result<Self, Error> {
        let hint = |error: Error| error.with_hint("verify takes an output of solve or labels");
        let mut keys = Vec::new();
        for name in numbers {
            let column = sheet.require(name).map_err(hint)?;
            keys.push(sheet.numbers(column, Notation::Written));
        }
        let reference = sheet.require(reference).map_err(hint)?;
        let ids = sheet
            .ids(job.options.id.as_deref())?
            .filter(|_| !job.has_positions);
        sheet.guesses.clear();
        Ok(Self {
            rows: sheet.rows(),
            numbers: keys,
            reference: sheet.texts(reference),
            ids: ids.map(|column| sheet.texts(column)),
            names: None,
            first: usize::from(!job.has_positions),
            cells: sheet.read()?,
        })
    }

    /// Takes the column `name` for the rows' ids.
    pub(super) fn name_rows_by(
        &mut self,
        name: &str,
        sheet: &mut Sheet<'_, 'a>,
    ) -> Result<(), Error> {
        let column = sheet.require(name)?;
        let key = sheet.texts(column);
        self.names = Some((sheet.read()?, key));
        Ok(())
    }

    fn id(&self, row: usize) -> Option<&str> {
        match &self.names {
            Some((cells, key)) => Some(cells.text(*key, row)),
            None => self.ids.map(|key| self.cells.text(key, row)),
        }
    }

    /// A row's value in one of the columns of numbers, in the order given to [`Self::read`].
    pub(super) fn number(&self, column: usize, row: usize) -> f64 {
        self.cells.number(self.numbers[column], row)
    }

    /// Whether a row names another. A row may have the empty id, so this can be wrong for its victims.
    pub(super) fn has_reference(&self, row: usize) -> bool {
        !self.is_nobody(self.cells.text(self.reference, row))
    }

    fn is_nobody(&self, reference: &str) -> bool {
        is_missing(reference) || self.first == 0 && reference.starts_with('-')
    }

    /// The rows that lack a result although they are usable, or the other way round.
    pub(super) fn misfits(&self, ranking: &Ranking) -> Vec<Misfit> {
        let misfit = |row| {
            let mut numbers = self.numbers.iter().map(|&key| self.cells.number(key, row));
            let problem = match ranking.rank(row) {
                Some(_) => numbers
                    .any(f64::is_nan)
                    .then_some("has no result, or a malformed one"),
                // Among numbers that can't be empty, a row without a result has a rank of 0 or less.
                None => (numbers.enumerate())
                    .any(|(column, number)| !number.is_nan() && (column == 0 || number > 0.0))
                    .then_some("has a result, but is not a valid row"),
            };
            Some((row, problem?.into()))
        };
        (0..self.rows).filter_map(misfit).collect()
    }

    pub(super) fn verdict(
        &self,
        sheet: &Sheet<'_, '_>,
        subject: &str,
        misfits: &[Misfit],
    ) -> Verdict {
        Verdict::new(subject, misfits, |(row, problem)| {
            format!("{} {problem}", self.name(sheet, *row))
        })
    }

    /// For each rank, the rank that its row refers to.
    ///
    /// Where a reference can mean several rows, or a row and nobody, `witness` is asked which is
    /// meant. Its answer counts only if it fits, and is then verified like any other, so nothing
    /// rests on it.
    pub(super) fn references(
        &self,
        ranking: &Ranking,
        witness: impl FnOnce() -> Result<Witness, Error>,
    ) -> Result<Vec<Option<usize>>, Error> {
        let ranks = 0..ranking.len();
        let stated = |rank| self.cells.text(self.reference, ranking.item(rank));
        if self.ids.is_none() && self.names.is_none() {
            let by_number = |number: &str| {
                let row = whole(number)
                    .parse::<usize>()
                    .ok()?
                    .checked_sub(self.first)?;
                ranking.rank(row)
            };
            let reference = |rank| Some(stated(rank)).filter(|number| !self.is_nobody(number));
            let resolve = |rank| Some(by_number(reference(rank)?).unwrap_or(UNKNOWN));
            return Ok(ranks.map(resolve).collect());
        }
        let id = |rank| self.id(ranking.item(rank)).unwrap_or_default();
        let holders: HashMap<&str, usize> =
            ranks.clone().rev().map(|rank| (id(rank), rank)).collect();
        let is_ambiguous = holders.len() < ranks.len() || holders.keys().any(|id| is_missing(id));
        let witness = is_ambiguous.then(witness).transpose()?;
        let resolve = |rank| {
            let stated = Some(stated(rank))
                .filter(|id| holders.contains_key(id))
                .unwrap_or(whole(stated(rank)));
            let suggested = witness.as_ref().and_then(|witness| witness(rank));
            match suggested.filter(|&other| id(other) == stated) {
                None if self.is_nobody(stated) => None,
                meant => Some(meant.or(holders.get(stated).copied()).unwrap_or(UNKNOWN)),
            }
        };
        Ok(ranks.map(resolve).collect())
    }

    /// `row 4 (id "d", line 5)`.
    pub(super) fn name(&self, sheet: &Sheet<'_, '_>, row: usize) -> String {
        let id = self.id(row).map(|id| format!("id {id:?}"));
        let line = sheet.source.line(row).map(|line| format!("line {line}"));
        let mut details: Vec<String> = id.into_iter().chain(line).collect();
        if details.is_empty() {
            details.push(format!("counted from {}", self.first));
        }
        format!("row {} ({})", row + self.first, details.join(", "))
    }
}
