//! Checking a result on shapes.

use outgrow_solvers::{Claim, Monitor};

use super::statements::Statements;
use super::verdict::Verdict;
use crate::error::Error;
use crate::job::Job;
use crate::note::counted;
use crate::options::Options;
use crate::outcome::{ELIMINATED_BY, RANK, TIME};
use crate::shapes::columns::Ranked;
use crate::sheet::Sheet;

/// A stated time may be off by this share, as it is after a spreadsheet has kept 15 digits of it.
/// It decides nothing else: the eliminator fixes the exact time.
const TIME_ROUNDING: f64 = 1e-14;

pub(super) fn verify(job: &mut Job<'_>, sheet: &mut Sheet<'_, '_>) -> Result<Verdict, Error> {
    let stated = Statements::read(job, sheet, &[TIME, RANK], ELIMINATED_BY)?;
    let Ranked {
        ranking, shapes, ..
    } = job.read_shapes(sheet)?;
    let subject = format!("the order of {}", counted(ranking.len(), "shape"));
    let misfits = stated.misfits(&ranking);
    if !misfits.is_empty() {
        return Ok(stated.verdict(sheet, &subject, &misfits));
    }
    let eliminators = stated.references(&ranking, || {
        let witness = shapes.solve(&Options::new(), &Monitor::new())??;
        Ok(Box::new(move |shape| witness.eliminator(shape)))
    })?;
    let claim = |(shape, eliminator)| {
        let [time, rank] = [0, 1].map(|column| stated.number(column, ranking.item(shape)));
        let times = time * (1.0 - TIME_ROUNDING)..=time * (1.0 + TIME_ROUNDING);
        let is_whole = rank >= 1.0 && rank.fract() == 0.0;
        let rank = if is_whole {
            rank as usize - 1
        } else {
            usize::MAX
        };
        Claim::between(times, eliminator).with_rank(rank)
    };
    let claims: Vec<Claim> = eliminators.into_iter().enumerate().map(claim).collect();
    Ok(Verdict::new(&subject, &shapes.verify(&claims), |fault| {
        fault.describe(|shape| stated.name(sheet, ranking.item(shape)))
    }))
}
