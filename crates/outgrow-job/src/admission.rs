//! Which rows take part.
//!
//! All rows are judged in one parallel pass that keeps a byte for each. Only the first bad one is
//! judged again, for its message.

use std::fmt::Display;

use outgrow_columns::Flaw;
use outgrow_solvers::{Priority, Ranking};

use crate::error::Error;
use crate::job::Job;
use crate::note::Note;
use crate::sheet::{Cells, Sheet};

/// The rows that a thread judges at a time.
const BLOCK: usize = 4096;

/// What is to become of a row. Those that take part rank in this order, before any key counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Standing {
    Kept,
    Ordinary,
    Blank,
    Nowhere,
    /// It repeats the line of the row before it, for a further label.
    Echo,
    Bad,
}

/// Why a row is bad.
pub(crate) struct Rejection {
    column: Option<usize>,
    /// With a column, it follows the cell's value.
    problem: String,
    hint: Option<&'static str>,
}

pub(crate) type Judged<T> = Result<T, Box<Rejection>>;

impl Rejection {
    pub(crate) fn new(
        column: Option<usize>,
        cause: impl Display,
        hint: Option<&'static str>,
    ) -> Box<Self> {
        let problem = match column {
            Some(_) => format!("is not valid: {cause}"),
            None => cause.to_string(),
        };
        Box::new(Self {
            column,
            problem,
            hint,
        })
    }

    pub(crate) fn not_a_number(column: usize) -> Box<Self> {
        Self::unread(&Flaw::NotANumber(column))
    }

    fn unread(flaw: &Flaw) -> Box<Self> {
        Box::new(Self {
            column: flaw.column(),
            problem: flaw.to_string(),
            hint: None,
        })
    }

    fn into_error(self, sheet: &Sheet<'_, '_>, row: usize) -> Error {
        let error = Error::data(sheet.row_error(row, self.column, &self.problem));
        self.hint
            .into_iter()
            .fold(error.in_row(row), Error::with_hint)
    }
}

/// The rows that take part, in row order within their standings.
pub(crate) struct Admitted {
    pub(crate) ranking: Ranking,
    /// How many rows have no position.
    pub(crate) nowhere: usize,
}

impl Job<'_> {
    /// Judges each row whose cells could be read. A bad row is an error, unless those are skipped.
    ///
    /// `is_exempt` tells the rows that take no part whatever their cells hold.
    pub(crate) fn admit(
        &mut self,
        sheet: &Sheet<'_, '_>,
        cells: &Cells<'_>,
        is_exempt: &(dyn Fn(usize) -> bool + Sync),
        judge: impl Fn(usize) -> Judged<Standing> + Sync,
    ) -> Result<Admitted, Error> {
        let judge_block = |first: usize, standings: &mut [Standing]| {
            for (row, standing) in (first..).zip(standings) {
                *standing = judge(row).unwrap_or(Standing::Bad);
            }
        };
        self.admit_in_blocks(sheet, cells, is_exempt, &judge, &judge_block)
    }

    /// All of [`admit`](Self::admit) that need not be compiled again for each judge.
    fn admit_in_blocks(
        &mut self,
        sheet: &Sheet<'_, '_>,
        cells: &Cells<'_>,
        is_exempt: &(dyn Fn(usize) -> bool + Sync),
        judge: &dyn Fn(usize) -> Judged<Standing>,
        judge_block: &(dyn Fn(usize, &mut [Standing]) + Sync),
    ) -> Result<Admitted, Error> {
        let rows = sheet.rows();
        if rows > Ranking::MAX_LEN {
            return Err(sheet.error(format_args!("{rows} rows are too many")));
        }
        let judge = |row| match cells.flaw(row) {
            None => judge(row),
            Some(_) if is_exempt(row) => Ok(Standing::Nowhere),
            Some(flaw) => Err(Rejection::unread(flaw)),
        };
        let mut standings = vec![Standing::Ordinary; rows];
        outgrow_threads::map(standings.chunks_mut(BLOCK).enumerate(), |(at, block)| {
            judge_block(at * BLOCK, block);
        });
        for row in cells.flawed_rows() {
            standings[row] = judge(row).unwrap_or(Standing::Bad);
        }
        let count = |wanted| standings.iter().filter(|&&own| own == wanted).count();
        let is_ordinary = |all, &own| all & (own == Standing::Ordinary);
        if standings.iter().fold(true, is_ordinary) {
            let ranking = Ranking::new(rows);
            return Ok(Admitted {
                ranking,
                nowhere: 0,
            });
        }
        if let Some(row) = standings.iter().position(|&own| own == Standing::Bad)
            && let Err(rejection) = judge(row)
        {
            let error = rejection.into_error(sheet, row);
            if !self.options.skip_invalid {
                return Err(error.with_hint("`skip_invalid` passes bad rows through"));
            }
            (self.notes).push(Note::Skipped(count(Standing::Bad), error.to_string()));
        }
        let mut ranking = Ranking::of(rows, |row| standings[row] < Standing::Nowhere);
        if count(Standing::Ordinary) < ranking.len() {
            ranking = ranking.then_by(|row| Priority::place(standings[row] as usize));
        }
        let nowhere = count(Standing::Nowhere);
        Ok(Admitted { ranking, nowhere })
    }
}
