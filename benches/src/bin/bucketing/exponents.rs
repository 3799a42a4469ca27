//! How the time of `bucketed` grows as n doubles four times.

use std::num::NonZeroUsize;

use outgrow_benches::{Outcome, fitted_exponent, ring_and_cluster_of_disks, seconds};
use outgrow_geometry::{Bounds, Disk, Shape};
use outgrow_solvers::{Bucketed, Elimination, Fast, Quadratic, Solver};

/// A solve is repeated until it has had this many seconds or three runs, and the least time counts.
const PATIENCE: f64 = 1.0;

pub(crate) fn print<S: Shape<Bounds = Bounds<2>>>(name: &str, shapes: &[S]) -> Outcome<()> {
    println!("| {name} | paper's m | seconds | best m | seconds |");
    println!("|---|---|---|---|---|");
    let (mut at_paper, mut at_best) = (Vec::new(), Vec::new());
    let mut best_size = NonZeroUsize::try_from(16)?;
    for n in [16, 8, 4, 2, 1].map(|share| shapes.len() / share) {
        let (shapes, expected) = (&shapes[..n], Fast::new().solve(&shapes[..n])?);
        let paper_size = Bucketed::new().bucket_size_for::<S>(n);
        let paper = time(shapes, paper_size, &expected)?;

        // The best size grows with n, so the search goes on from the last one.
        let mut best = time(shapes, best_size, &expected)?;
        while best_size.get() < n {
            let size = best_size.saturating_add(best_size.get());
            let doubled = time(shapes, size, &expected)?;
            if doubled >= best {
                break;
            }
            (best_size, best) = (size, doubled);
        }
        println!("| {n} | {paper_size} | {paper:.3} | {best_size} | {best:.3} |");
        at_paper.push((n as f64, paper));
        at_best.push((n as f64, best));
    }
    let [paper, best] = [at_paper, at_best].map(|samples| fitted_exponent(&samples));
    println!("| exponent | | {paper:.2} | | {best:.2} |\n");
    Ok(())
}

/// The ring grows with n, so each size has an input of its own.
pub(crate) fn print_ring(largest: usize) -> Outcome<()> {
    println!("| ring and cluster | bucketed | quadratic |");
    println!("|---|---|---|");
    let (mut bucketed, mut quadratic) = (Vec::new(), Vec::new());
    for n in [16, 8, 4, 2, 1].map(|share| largest / share) {
        let (disks, mut expected) = (ring_and_cluster_of_disks(n), None);
        let plain = seconds(|| expected = Some(Quadratic::new().solve(&disks)));
        let size = Bucketed::new().bucket_size_for::<Disk>(n);
        let ours = time(&disks, size, &expected.ok_or("nothing was solved")??)?;
        println!("| {n} | {ours:.3} | {plain:.3} |");
        bucketed.push((n as f64, ours));
        quadratic.push((n as f64, plain));
    }
    let [bucketed, quadratic] = [bucketed, quadratic].map(|samples| fitted_exponent(&samples));
    println!("| exponent | {bucketed:.2} | {quadratic:.2} |\n");
    Ok(())
}

fn time<S: Shape<Bounds = Bounds<2>>>(
    shapes: &[S],
    size: NonZeroUsize,
    expected: &Elimination,
) -> Outcome<f64> {
    let solver = Bucketed::new().with_bucket_size(size);
    let mut times = Vec::new();
    while times.len() < 3 && times.iter().sum::<f64>() < PATIENCE {
        let mut result = None;
        times.push(seconds(|| result = Some(solver.solve(shapes))));
        if result.transpose()?.as_ref() != Some(expected) {
            return Err(format!("buckets of {size} disagree with the fast solver").into());
        }
    }
    Ok(times.into_iter().fold(f64::INFINITY, f64::min))
}
