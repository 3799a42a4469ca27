//! The job that checks a result, with the library's verifiers.
//!
//! A result does not always say how it is to be read. It is right if it is right in one of the
//! readings that could have made it, and otherwise the faults are those of the likeliest.

mod further;
mod labels;
mod seating;
mod shapes;
mod statements;
pub(crate) mod verdict;

use outgrow_columns::Columns;

use crate::error::Error;
use crate::job::{Job, Stage};
use crate::options::{Geometries, Options};
use crate::outcome::{ELIMINATED_BY, HIDDEN_BY, LABEL_POINT, MINZOOM};
use crate::sheet::Sheet;
use verdict::{CellCheck, Verdict};

impl Job<'_> {
    /// Checks columns that hold an input with its result, given the options that made it. The check
    /// shares no search with the solvers.
    ///
    /// They are taken for labels if they have minzooms and the options name no shape or solver. A bad
    /// row is a fault only if it has a result. `check` is a further rule for labels.
    ///
    /// # Errors
    ///
    /// The options are bad, or a column is missing. A wrong result is no error.
    pub fn verify(
        &mut self,
        columns: &mut dyn Columns<'_>,
        check: Option<CellCheck<'_>>,
    ) -> Result<Verdict, Error> {
        let mut sheet = Sheet::new(columns);
        let mut has = |name| matches!(sheet.find(name), Ok(Some(_)));
        let is_labels = !self.options.asks_for_shapes()
            && (has(MINZOOM) && has(HIDDEN_BY) || !has(ELIMINATED_BY));
        let mut given = self.options.clone();
        given.skip_invalid = true;
        if !has(LABEL_POINT[0]) && given.lon.is_none() && given.lat.is_none() {
            given.geometry.get_or_insert(Geometries::Points);
        }

        let mut readings = vec![given.clone()];
        if given.crs.is_some() || given.override_crs.is_some() {
            // An output that can't name the system has its geometry in WGS 84.
            readings.push(Options {
                crs: None,
                override_crs: None,
                ..given
            });
        }
        let mut attempt = |options: &Options| {
            let mut job = Job {
                options,
                fonts: self.fonts.clone(),
                notes: Vec::new(),
                ..*self
            };
            let verdict = match is_labels {
                true => labels::verify(&mut job, &mut sheet, check),
                false => shapes::verify(&mut job, &mut sheet),
            };
            (verdict, job.notes)
        };
        let is_ok =
            |(verdict, _): &(Result<Verdict, Error>, _)| verdict.as_ref().is_ok_and(Verdict::is_ok);
        let mut found = attempt(&readings[0]);
        if found.0.is_ok() && !is_ok(&found) {
            found = readings[1..]
                .iter()
                .map(attempt)
                .find(is_ok)
                .unwrap_or(found);
        }
        self.notes.extend(found.1);
        self.reach(Stage::Solved)?;
        found.0
    }
}
