//! What costly touch times do to the fast solver.

use outgrow_benches::{Outcome, median_seconds, on_threads};
use outgrow_geometry::{Bounds, Shape};
use outgrow_solvers::{Fast, Solver};

use crate::inputs;

pub(crate) fn print(n: usize) -> Outcome<()> {
    let disks = time(&inputs::disks(n)?)?;
    println!("| {n} shapes | milliseconds | against disks |");
    println!("|---|---|---|");
    for (name, seconds) in [
        ("disks", disks),
        ("ellipses", time(&inputs::ellipses(n)?)?),
        ("hexagons", time(&inputs::hexagons(n)?)?),
    ] {
        println!("| {name} | {:.1} | {:.1} |", 1e3 * seconds, seconds / disks);
    }
    println!();
    Ok(())
}

fn time<S: Shape<Bounds = Bounds<2>>>(shapes: &[S]) -> Outcome<f64> {
    on_threads(2, || {
        Fast::new().solve(shapes)?;
        Ok(median_seconds(9, || Fast::new().solve(shapes)))
    })
}
