//! Prints results of the vector code, one a line and with every digit, for `run` to compare.
//!
//! An argument names the instruction set that must be in use, so that a fallback to plain loops
//! cannot pass for it.

use std::error::Error;
use std::io::{self, BufWriter, Write};

use fastrand::Rng;
use outgrow_bvh::{Balls, Boxes, Bvh, InstructionSet, Kind};
use outgrow_geometry::{Bounds, Disk, Rect, ShapeError};
use outgrow_map::{Anchors, Label, Layout};
use outgrow_solvers::{Fast, Solver, Strategy};

type Outcome = Result<(), Box<dyn Error>>;

/// Draws a coordinate within ±80.
type Family = fn(&mut Rng) -> f64;

const FAMILIES: [(&str, Family); 3] = [
    ("uniform", |rng| 160.0 * rng.f64() - 80.0),
    ("ties", |rng| f64::from(rng.i8(-40..40)) / 10.0),
    ("scales", |rng| rng.f64() / (1u64 << rng.u8(..60)) as f64),
];

/// Enough for the sweep to run, and few enough for an emulator.
const COUNT: usize = 1500;

/// A point and a size.
type Sample = ([f64; 2], f64);

fn tree<K: Kind>(name: &str, samples: &[Sample], out: &mut dyn Write) -> Outcome {
    let ball = |&(point, size): &Sample| Bounds::ball(point, size);
    let items = Vec::from_iter(samples.iter().map(ball));
    let tree = Bvh::<K, 2>::from_bounds(&items, |_| 0.123)?;
    for query in items.iter().step_by(100) {
        writeln!(out, "{name} tree {:?}", tree.meeting(query, 1.0))?;
    }
    Ok(())
}

fn solve<S>(
    name: &str,
    samples: &[Sample],
    shape: fn(Sample) -> Result<S, ShapeError>,
    out: &mut dyn Write,
) -> Outcome
where
    Fast: Solver<S>,
{
    let shapes: Vec<S> = samples
        .iter()
        .copied()
        .map(shape)
        .collect::<Result<_, _>>()?;
    // Without the sweep, the tree gets every shape.
    for solver in [Fast::new(), Fast::new().with_budget(Strategy::Sweep, 0)] {
        let result = solver.solve(&shapes)?;
        for shape in result.order() {
            let fate = (result.time(shape), result.eliminator(shape));
            writeln!(
                out,
                "{name} {} {shape} {fate:?}",
                std::any::type_name::<S>()
            )?;
        }
    }
    Ok(())
}

fn labels(name: &str, samples: &[Sample], out: &mut dyn Write) -> Outcome {
    let label = |&(point, size): &Sample| Label::text(point, &"Llanfairpwll"[..3 * size as usize]);
    let labels = Vec::from_iter(samples.iter().map(label));
    for layout in [Layout::new(), Layout::new().with_anchors(Anchors::AUTO)] {
        let result = layout.place(&labels)?.minzooms()?;
        for label in 0..labels.len() {
            let fate = (
                result.minzoom(label),
                result.hidden_by(label),
                result.anchor(label),
            );
            writeln!(out, "{name} label {label} {fate:?}")?;
        }
    }
    Ok(())
}

fn main() -> Outcome {
    if let Some(wanted) = std::env::args().nth(1) {
        assert_eq!(InstructionSet::default().to_string(), wanted);
    }
    let mut rng = Rng::with_seed(1);
    let out = &mut BufWriter::new(io::stdout().lock());
    for (name, draw) in FAMILIES {
        let sample = |_| ([draw(&mut rng), draw(&mut rng)], f64::from(rng.u8(1..=4)));
        let samples = &Vec::from_iter((0..COUNT).map(sample));
        tree::<Balls>(name, samples, out)?;
        tree::<Boxes>(name, samples, out)?;
        solve(name, samples, |(point, rate)| Disk::new(point, rate), out)?;
        solve(
            name,
            samples,
            |(point, size)| Rect::new(point, [-size, -1.0], [size, 0.5]),
            out,
        )?;
        labels(name, samples, out)?;
    }
    Ok(out.flush()?)
}
