//! From the rows of a file to the rows that take part, most important first.
//!
//! Rows are checked in file order, so the first bad one is the one reported. Then one parallel
//! sort puts them in priority order, in O(n log n) time and 16 bytes a row.

use std::fmt::Display;

use outgrow_io::{Column, NumberKey, RowState, Values};
use rayon::prelude::*;

use crate::console::{Console, Phase, counted};
use crate::failure::Failure;
use crate::input::Sheet;

/// Rows checked at once. It bounds the memory for results that wait to be sorted out.
const BATCH: usize = 1 << 16;

const UNRANKED: u32 = u32::MAX;

/// Why a row whose cells all parse still makes no shape.
pub(crate) struct Rejection {
    column: Option<Column>,
    problem: String,
    hint: Option<&'static str>,
}

impl Rejection {
    pub(crate) fn new(
        column: Option<Column>,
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
}

/// The usable rows in file order, and what was made of each.
pub(crate) struct Admitted<T> {
    rows: Vec<u32>,
    items: Vec<T>,
}

/// The two numberings of what takes part: rows of the file, and ranks by priority from 0.
pub(crate) struct Ranking {
    rows: Vec<u32>,
    ranks: Vec<u32>,
}

impl Ranking {
    pub(crate) fn len(&self) -> usize {
        self.rows.len()
    }

    pub(crate) fn row(&self, rank: usize) -> usize {
        self.rows[rank] as usize
    }

    /// `None` for a row that passes through without a result.
    pub(crate) fn rank(&self, row: usize) -> Option<usize> {
        (self.ranks[row] != UNRANKED).then_some(self.ranks[row] as usize)
    }
}

impl Sheet {
    /// Calls `make` for each row that parsed. A bad row is an error, unless those are skipped.
    pub(crate) fn admit<T: Send>(
        &self,
        values: &Values,
        make: &(dyn Fn(usize) -> Result<T, Box<Rejection>> + Sync),
        console: &Console,
    ) -> Result<Admitted<T>, Failure> {
        let len = self.table.len();
        if len >= UNRANKED as usize {
            return Err(Failure::data(format!("{len} rows are too many")));
        }
        let (mut rows, mut items) = (Vec::with_capacity(len), Vec::with_capacity(len));
        let (mut not_points, mut invalid, mut first_fault) = (0, 0, None);
        let mut batch = Vec::new();
        for start in (0..len).step_by(BATCH) {
            (start..len.min(start + BATCH))
                .into_par_iter()
                .map(|row| (values.state(row) == RowState::Valid).then(|| make(row)))
                .collect_into_vec(&mut batch);
            for (row, made) in (start..).zip(batch.drain(..)) {
                match made {
                    Some(Ok(item)) => {
                        rows.push(row as u32);
                        items.push(item);
                    }
                    None if values.state(row) == RowState::NotAPoint => not_points += 1,
                    _ if invalid > 0 => invalid += 1,
                    _ => {
                        let fault = self.fault(row, made.and_then(Result::err), values);
                        if !self.skip_invalid {
                            return Err(fault.with_hint("--skip-invalid passes bad rows through"));
                        }
                        (invalid, first_fault) = (1, Some(fault));
                    }
                }
            }
        }
        let reason = "without a point for a geometry got no result";
        console.warn_of(not_points, "feature", reason);
        if let Some(fault) = first_fault {
            let rows = counted(invalid, "invalid row");
            console.warn(format!("skipped {rows}; the first is {fault}"));
        }
        Ok(Admitted { rows, items })
    }

    fn fault(&self, row: usize, rejection: Option<Box<Rejection>>, values: &Values) -> Failure {
        let Some(rejection) = rejection else {
            return Failure::data(values.error().expect("an invalid row comes with its error"));
        };
        let error = self
            .table
            .row_error(row, rejection.column, rejection.problem);
        rejection
            .hint
            .into_iter()
            .fold(error.into(), Failure::with_hint)
    }

    /// Puts the admitted rows and their items in priority order.
    pub(crate) fn rank<T: Clone + Send + Sync>(
        &self,
        Admitted {
            mut rows,
            mut items,
        }: Admitted<T>,
        values: &Values,
        console: &Console,
    ) -> (Ranking, Vec<T>) {
        if let Some(key) = self.priorities {
            let is_empty = |&&row: &&u32| values[key][row as usize].is_nan();
            let empty = rows.iter().filter(is_empty).count();
            console.warn_of(empty, "row", "with an empty priority went last");
            let order = self.order(&rows, values, key);
            rows = gather(&rows, &order);
            items = gather(&items, &order);
        }
        let mut ranks = vec![UNRANKED; self.table.len()];
        for (rank, &row) in (0..).zip(&rows) {
            ranks[row as usize] = rank;
        }
        console.charge(Phase::Solve);
        (Ranking { rows, ranks }, items)
    }

    /// Sort keys and places in `rows`, most important first.
    fn order(&self, rows: &[u32], values: &Values, key: NumberKey) -> Vec<(u64, u32)> {
        let (priorities, remainders) = (&values[key], values.remainders(key));
        let mut order: Vec<(u64, u32)> = rows
            .par_iter()
            .enumerate()
            .map(|(place, &row)| (self.sort_key(priorities[row as usize]), place as u32))
            .collect();
        order.par_sort_unstable_by_key(|&(key, place)| u128::from(key) << 32 | u128::from(place));
        if !remainders.is_empty() {
            // Integers beyond 2⁵³ can differ and still round to one number.
            let remainder = |place: u32| remainders.get(rows[place as usize] as usize).copied();
            for run in order.chunk_by_mut(|a, b| a.0 == b.0) {
                run.sort_by_key(|&(_, place)| self.sort_key(remainder(place).unwrap_or(0.0)));
            }
        }
        order
    }

    /// An integer that is smaller for a priority that wins, and largest for an empty one.
    fn sort_key(&self, priority: f64) -> u64 {
        // Adding 0 turns −0 into +0.
        let bits = (if self.ascending { priority } else { -priority } + 0.0).to_bits();
        match bits >> 63 {
            _ if priority.is_nan() => u64::MAX,
            0 => bits | 1 << 63,
            _ => !bits,
        }
    }
}

fn gather<T: Clone + Send + Sync>(items: &[T], order: &[(u64, u32)]) -> Vec<T> {
    let item = |&(_, place): &(u64, u32)| items[place as usize].clone();
    order.par_iter().map(item).collect()
}
