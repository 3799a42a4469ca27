//! The job on shapes: when each is eliminated, and by which other.

mod anchor;
pub(crate) mod columns;
mod rows;
pub(crate) mod solvers;

use outgrow_columns::Columns;
use outgrow_solvers::{Monitor, Ranking, SolveError};
use outgrow_threads::{join, tabulate, unzip};

use crate::error::Error;
use crate::job::{Job, Stage};
use crate::note::Note;
use crate::options::Topic;
use crate::outcome::{ELIMINATED_BY, NewColumn, Outcome, RANK, TIME};
use crate::sheet::Sheet;
use columns::Ranked;

/// Fewer rows than this are not worth another thread.
const GRAIN: usize = 4096;

impl Job<'_> {
    /// Finds when each row's shape is eliminated, and by which other.
    ///
    /// # Errors
    ///
    /// The options are bad, the solver can't take the shape, a column is missing, a row is bad and
    /// those are not skipped, or the job is cancelled.
    pub fn solve(&mut self, columns: &mut dyn Columns<'_>) -> Result<Outcome, Error> {
        self.ignore_topic(Topic::Labels, "on shapes");
        let mut sheet = Sheet::new(columns);
        let Ranked {
            ranking,
            shapes,
            ids,
            whereabouts,
        } = self.read_shapes(&mut sheet)?;
        let watcher = self.watcher;
        let monitor = Monitor::new().on_progress(|share| watcher(Stage::Solving(share)));
        let elimination = (shapes.solve(self.options, &monitor)?)
            .map_err(|error| refusal(error, &sheet, &ranking))?;
        self.reach(Stage::Solved)?;
        let survivors = elimination.alive_at(f64::INFINITY).count();
        self.notes.push(Note::Solved(ranking.len(), survivors));

        let fate = |row| match ranking.rank(row) {
            Some(shape) => {
                let by = elimination
                    .eliminator(shape)
                    .map(|by| ranking.item(by) as u32);
                (elimination.time(shape), by.unwrap_or(Outcome::NO_ROW))
            }
            None => (f64::NAN, Outcome::NO_ROW),
        };
        let rows = sheet.rows();
        // Many shapes take a while to free. Meanwhile another thread inverts the ranking.
        match rows {
            ..=GRAIN => drop(shapes),
            _ => join(|| drop(shapes), || ranking.rank(0)).0,
        }
        let (times, eliminators) = unzip(rows, GRAIN, fate);
        let rank = |row| {
            ranking
                .rank(row)
                .map_or(0, |shape| elimination.rank(shape) as u32 + 1)
        };
        let columns = vec![
            (TIME, NewColumn::Numbers(times)),
            (ELIMINATED_BY, NewColumn::Rows(eliminators)),
            (RANK, NewColumn::Ranks(tabulate(rows, rank))),
        ];
        Ok(Outcome {
            columns,
            ids,
            whereabouts,
        })
    }
}

/// A solver's `error`, with rows in place of the ranks that it names.
fn refusal(error: SolveError, sheet: &Sheet<'_, '_>, ranking: &Ranking) -> Error {
    let SolveError::NoCommonPoint { indices, .. } = error else {
        return error.into();
    };
    let mut rows = indices.map(|rank| ranking.item(rank));
    rows.sort_unstable();
    let [first, second] = rows.map(|row| match sheet.source.line(row) {
        Some(line) => format!("line {line}"),
        None => format!("row {row} (counted from 0)"),
    });
    let cause = format!(
        "the walls solver needs outlines with a common point, but those of {first} and {second} are disjoint"
    );
    sheet
        .error(cause)
        .in_row(rows[1])
        .with_hint(SolveError::ADVICE)
}
