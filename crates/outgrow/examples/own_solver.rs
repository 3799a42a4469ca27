//! A solver of your own: sweep outward along the x axis, and stop where no disk can come in time.
//!
//! The solver only chooses pairs. The [`Ledger`] decides what they mean, exactly and with the rules
//! for ties, so the result equals that of every other solver.

use std::collections::BTreeSet;

use outgrow::{Disk, Elimination, Ledger, Monitor, ROUNDING_ALLOWANCE, SolveError, Solver};

/// Takes O(n²) time at worst, and about O(n^1.5) on evenly spread disks of similar rates.
#[derive(Debug)]
struct Outward;

impl Solver<Disk> for Outward {
    fn name(&self) -> &'static str {
        "outward"
    }

    fn solve_with(&self, disks: &[Disk], monitor: &Monitor<'_>) -> Result<Elimination, SolveError> {
        let mut ledger = Ledger::new(disks)?;
        let x = |disk: usize| disks[disk].center().x;
        let mut by_x = Vec::from_iter(0..disks.len());
        by_x.sort_by(|&a, &b| x(a).total_cmp(&x(b)));
        let mut places = vec![0; disks.len()];
        for (place, &disk) in by_x.iter().enumerate() {
            places[disk] = place;
        }
        let fastest = disks.iter().map(Disk::rate).fold(0.0, f64::max);

        // In priority order, so that every disk in `settled` has its final fate.
        let mut settled = BTreeSet::new();
        for (disk, &place) in places.iter().enumerate() {
            monitor.report(disk as f64 / disks.len() as f64)?;
            let speed = (disks[disk].rate() + fastest) * (1.0 + 2.0 * ROUNDING_ALLOWANCE);
            let mut is_in_reach = |&other: &usize| {
                let rival = by_x[other];
                ledger.offer(disk, rival);
                (x(rival) - x(disk)).abs() <= speed * ledger.time(disk)
            };
            settled.range(place..).all(&mut is_in_reach);
            settled.range(..place).rev().all(&mut is_in_reach);
            settled.insert(place);
        }
        monitor.report(1.0)?;
        Ok(ledger.finish())
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // A small grid has many ties and duplicates.
    let mut rng = fastrand::Rng::with_seed(1);
    let mut draw = |limit: u8| f64::from(rng.u8(1..limit));
    let disks = (0..5000).map(|_| Disk::new([draw(100), draw(100)], draw(4)));
    let disks = disks.collect::<Result<Vec<_>, _>>()?;

    assert_eq!(Outward.solve(&disks)?, outgrow::solve(&disks)?);
    println!(
        "{} agrees with fast on {} disks",
        Outward.name(),
        disks.len()
    );
    Ok(())
}
