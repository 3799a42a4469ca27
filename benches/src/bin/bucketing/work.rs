//! Counted steps for a query, as buckets grow.
//!
//! Each input is cut to 32 buckets, so that every size has as many queries to share the cost of
//! building. The mean over the buckets flatters the structure: late ones hold short-lived shapes,
//! and their queries already have a low ceiling. The first has neither advantage, so it is shown too.

use std::num::NonZeroUsize;

use outgrow_benches::{Outcome, Place};
use outgrow_geometry::{Bounds, Shape, ShapeError};
use outgrow_solvers::{Bucketed, EnvelopeWork};

use crate::inputs;

const BUCKETS: usize = 32;

pub(crate) fn print(largest_size: usize, places: &[Place]) -> Outcome<()> {
    let n = BUCKETS * largest_size;
    let places = &places[..n.min(places.len())];
    println!(
        "| input | m | descents | evaluations | floors | steps | steps / log2 m | steps, first bucket |"
    );
    println!("|---|---|---|---|---|---|---|---|");
    print_rows("uniform disks", &inputs::disks(n)?)?;
    print_rows("places as disks", &shapes_of(places, Place::disk)?)?;
    print_rows("places as labels", &shapes_of(places, Place::label)?)?;
    println!();
    Ok(())
}

fn shapes_of<S>(places: &[Place], shape: fn(&Place) -> Result<S, ShapeError>) -> Outcome<Vec<S>> {
    Ok(places.iter().map(shape).collect::<Result<_, _>>()?)
}

fn print_rows<S: Shape<Bounds = Bounds<2>>>(name: &str, shapes: &[S]) -> Outcome<()> {
    let sizes = (4..).step_by(2).map(|log| 1 << log);
    for m in sizes.take_while(|m| BUCKETS * m <= shapes.len()) {
        let solver = Bucketed::new().with_bucket_size(NonZeroUsize::try_from(m)?);
        let works = solver.count_work(&shapes[..BUCKETS * m])?;
        let all: EnvelopeWork = works.iter().copied().sum();
        let [descents, evaluations, floors] =
            [all.descents, all.evaluations, all.floors].map(|x| x as f64 / all.queries as f64);
        let (steps, first) = (all.per_query(), works[0].per_query());
        let ratio = steps / f64::from(m.ilog2());
        println!(
            "| {name} | {m} | {descents:.1} | {evaluations:.1} | {floors:.1} | {steps:.1} | {ratio:.1} | {first:.1} |"
        );
    }
    Ok(())
}
