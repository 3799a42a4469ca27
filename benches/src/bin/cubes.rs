//! Time and memory of the range-tree solver: how they grow, and whether the layout matters.
//!
//! Fails if a result is wrong or, at full size, if a figure misses its target. `--quick` runs on a
//! twentieth of the cubes.

#![forbid(unsafe_code)]

use std::process::{self, ExitCode};
use std::{array, env};

use outgrow_benches::{
    Outcome, as_squares, disks_with_rate_ratio, disks_with_spread, exit_code, fitted_exponent,
    in_fresh_process, median_seconds, on_threads, peak_bytes_of, seconds, uniform_disks,
};
use outgrow_geometry::{Cube, Square};
use outgrow_solvers::{Claim, Quadratic, RangeTree, SolveError, Solver, verify};

const RUNS: usize = 3;
/// `quadratic` is timed only up to this many cubes.
const LONGEST_QUADRATIC: usize = 25_000;
const VALID: &str = "generators stay within the valid range";

struct Layout<const D: usize> {
    name: &'static str,
    generate: fn(usize) -> Vec<Cube<D>>,
}

const UNIFORM: Layout<2> = Layout {
    name: "uniform squares, rates 1 to 8",
    generate: |n| as_squares(&uniform_disks(n)),
};
const WILD_RATES: Layout<2> = Layout {
    name: "rates spread over 2^40",
    generate: |n| as_squares(&disks_with_rate_ratio(n, 40)),
};
const NESTED: Layout<2> = Layout {
    name: "clusters nested over 200 binary scales",
    generate: |n| as_squares(&disks_with_spread(n, 200)),
};
/// Each square hides a slower and more important one, which eliminates it in the end.
const ROW: Layout<2> = Layout {
    name: "a row with every square on the envelope",
    generate: |n| {
        let distances = (0..n).rev().map(|k| (100.0 * k as f64 / n as f64).exp2());
        let square = |x: f64| Square::new([x, 0.0], x.recip()).expect(VALID);
        distances.map(square).collect()
    },
};
const SPACE: Layout<3> = Layout {
    name: "uniform cubes in 3-D, rates 1 to 8",
    generate: |n| {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut cube = || {
            let center: [f64; 3] = array::from_fn(|_| rng.f64());
            Cube::new(center, 1.0 + 7.0 * rng.f64()).expect(VALID)
        };
        (0..n).map(|_| cube()).collect()
    },
};

struct Figures {
    seconds: f64,
    peak_bytes: f64,
}

impl<const D: usize> Layout<D> {
    /// Prints one row of the table.
    fn measure(&self, n: usize) -> Outcome<Figures> {
        let cubes = (self.generate)(n);
        let mut result = None;
        let time = median_seconds(RUNS, || result = Some(RangeTree::new().solve(&cubes)));
        let claims = Claim::all(&result.ok_or("nothing was solved")??);
        if let Some(fault) = verify(&cubes, &claims).first() {
            return Err(format!("the result for {} is wrong: {fault}", self.name).into());
        }
        let quadratic = match n <= LONGEST_QUADRATIC {
            true => format!("{:.2} s", seconds(|| Quadratic::new().solve(&cubes))),
            false => String::new(),
        };
        let Err(SolveError::MemoryLimit { needed, .. }) =
            RangeTree::new().with_memory_limit(0).solve(&cubes)
        else {
            return Err("the solver worked without memory".into());
        };
        let peak_bytes = in_fresh_process(&["--peak", self.name, &n.to_string()])?;
        println!(
            "| {} | {n} | {time:.2} s | {quadratic} | {:.0} MB | {:.0} MB |",
            self.name,
            peak_bytes / 1e6,
            needed as f64 / 1e6
        );
        Ok(Figures {
            seconds: time,
            peak_bytes,
        })
    }

    /// Solves once, and prints the most bytes that this whole process has had resident.
    fn print_peak(&self, n: usize) -> Outcome<()> {
        RangeTree::new().solve(&(self.generate)(n))?;
        println!("{}", peak_bytes_of(process::id())?);
        Ok(())
    }
}

/// Prints the table for up to `n` squares, then the figures with targets. Returns whether all are met.
fn report(n: usize) -> Outcome<bool> {
    println!("| Input | n | `range-tree` | `quadratic` | Peak memory | Estimate |");
    println!("|---|---|---|---|---|---|");
    let mut growth = Vec::new();
    for n in [n / 8, n / 4, n / 2] {
        growth.push((n as f64, UNIFORM.measure(n)?.seconds));
    }
    let uniform = UNIFORM.measure(n)?;
    growth.push((n as f64, uniform.seconds));
    let ratio = WILD_RATES.measure(n)?.seconds / uniform.seconds;
    NESTED.measure(n / 2)?;
    ROW.measure(n / 2)?;
    let space = SPACE.measure(n / 5)?;

    let targets = [
        (
            "fitted exponent for squares",
            fitted_exponent(&growth),
            1.45,
        ),
        ("change of time with the rates", ratio.max(1.0 / ratio), 2.0),
        ("GB for squares", uniform.peak_bytes / 1e9, 2.0),
        ("GB for cubes in 3-D", space.peak_bytes / 1e9, 4.0),
    ];
    println!();
    for (name, figure, target) in targets {
        println!("{name}: {figure:.3} (target at full size: below {target})");
    }
    Ok(targets.iter().all(|(_, figure, target)| figure < target))
}

fn run() -> Outcome<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    match *Vec::from_iter(arguments.iter().map(String::as_str)) {
        [] if report(100_000)? => Ok(()),
        [] => Err("a figure misses its target".into()),
        ["--quick"] => report(5_000).map(drop),
        ["--peak", name, n] if name == SPACE.name => SPACE.print_peak(n.parse()?),
        ["--peak", name, n] => [UNIFORM, WILD_RATES, NESTED, ROW]
            .iter()
            .find(|layout| layout.name == name)
            .ok_or_else(|| format!("no layout is called `{name}`"))?
            .print_peak(n.parse()?),
        _ => Err("usage: cubes [--quick]".into()),
    }
}

fn main() -> ExitCode {
    exit_code(on_threads(2, run))
}
