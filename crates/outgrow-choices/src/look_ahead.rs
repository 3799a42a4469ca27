//! Chooses alternatives with regard to later figures.

use outgrow_solvers::SolveError;

use crate::run::{self, Report};
use crate::seating::Seating;
use crate::stage::Stage;

pub(crate) fn choices(stage: &Stage<'_>, report: Report<'_>) -> Result<Vec<u8>, SolveError> {
    let plain = run::solve(stage, &Seating::new(stage), report)?;
    let _ = plain.order;
    Ok(plain.fates.iter().map(|fate| fate.alternative).collect())
}
