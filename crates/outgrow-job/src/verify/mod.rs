//! The job that checks a result, with the library's verifiers.
//!
//! A result does not always say how it is to be read. It is right if it is right in one of the
//! readings that could have made it, and otherwise the faults are those of the likeliest.

mod labels;
mod shapes;
mod statements;
pub(crate) mod verdict;

use outgrow_columns::Columns;

use crate::error::Error;
use crate::job::{Job, Stage};
use crate::note::Note;
use crate::options::{Geometries, Options};
use crate::outcome::{ELIMINATED_BY, HIDDEN_BY, LABEL_POINT, MINZOOM};
use crate::sheet::Sheet;
use verdict::{CellCheck, Verdict};

/// The options that a result of format version 1 can't have had.
const LATER_OPTIONS: [&str; 12] = [
    "crs",
    "geometry",
    "max_width",
    "icon",
    "gap",
    "show_from",
    "show_until",
    "show_all",
    "keep",
    "ties",
    "extent",
    "size",
];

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

        let mut readings = vec![(given.clone(), false)];
        if given.crs.is_some() {
            // An output that can't name the system has its geometry in WGS 84.
            readings.push((
                Options {
                    crs: None,
                    ..given.clone()
                },
                false,
            ));
        }
        if is_labels && !LATER_OPTIONS.iter().any(|name| self.options.has(name)) {
            readings.push((given, true));
        }
        let mut attempt = |(options, is_former): &(Options, bool)| {
            let mut job = Job {
                options,
                font: self.font.clone(),
                notes: Vec::new(),
                ..*self
            };
            let verdict = match is_labels {
                true => labels::verify(&mut job, &mut sheet, *is_former, check),
                false => shapes::verify(&mut job, &mut sheet),
            };
            job.notes.extend(is_former.then_some(Note::FormerRules));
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
