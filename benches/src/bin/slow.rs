//! The default solver on its slow inputs, as a Markdown table.

#![forbid(unsafe_code)]

use std::process::ExitCode;

use lexopt::prelude::*;
use outgrow_benches::{
    Outcome, SLOW_FAMILIES, SlowFamily, Variation, exit_code, median, median_seconds, on_threads,
    seconds, sort_once,
};
use outgrow_solvers::{Fast, Strategy, Work};

const USAGE: &str = "\
Usage: slow [OPTION]... [FAMILY]...

Times the fast solver on the inputs that are slow for one of its strategies. A row gives the sort
baselines, the time a shape over that for an eighth as many, and the steps a shape. The extreme
families, such as magnitudes and nested, run only if they are named, and have no variations.

  --variations  Add a row for each variation: rotated, slanted, rescaled, shuffled and sorted
  --count N     The number of shapes [default: 160000]
  --threads N   [default: 2]
  --runs N      Take the median of so many runs [default: 3]
  --quick       Use tiny inputs, to see that everything runs";

fn print_row(family: &SlowFamily, variation: Variation, n: usize, runs: usize) {
    let [small, large] = [n / 8, n].map(|n| family.generate(n, variation));
    let (mut baselines, mut growths, mut work) = (Vec::new(), Vec::new(), Work::default());
    // The times of each ratio are taken one after the other, since the machine's speed drifts.
    for _ in 0..runs.max(1) {
        let for_small = median_seconds(3, || small.count_work(&Fast::new()));
        let sort = sort_once(n);
        let for_large = seconds(|| {
            let result;
            (result, work) = large.count_work(&Fast::new());
            result
        });
        baselines.push(for_large / sort);
        growths.push(for_large / (8.0 * for_small));
    }
    let steps = Strategy::ALL.map(|strategy| (work[strategy] / n as u64).to_string());
    let [baselines, growth] = [baselines, growths].map(median);
    let (name, steps) = (family.name, steps.join(" | "));
    println!("| `{name}` | {variation:?} | {baselines:.0} | {growth:.2} | {steps} |");
}

fn run() -> Outcome<()> {
    let (mut families, mut variations) = (Vec::new(), &Variation::ALL[..1]);
    let (mut threads, mut runs, mut n) = (2, 3, 160_000);
    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Long("variations") => variations = &Variation::ALL,
            Long("threads") => threads = parser.value()?.parse()?,
            Long("runs") => runs = parser.value()?.parse()?,
            Long("count") => n = parser.value()?.parse()?,
            Long("quick") => n = 800,
            Long("help") | Short('h') => {
                println!("{USAGE}");
                return Ok(());
            }
            Value(name) => families.push(SlowFamily::named(&name.string()?)?),
            _ => return Err(format!("{}\n\n{USAGE}", argument.unexpected()).into()),
        }
    }
    if families.is_empty() {
        families.extend(SLOW_FAMILIES);
    }
    println!(
        "| Family | Variation | Baselines | Growth | Sweep | Tree | Forest | Slabs | Quadtree | Walls |"
    );
    println!("|---|---|--:|--:|--:|--:|--:|--:|--:|--:|");
    for family in families {
        let can_vary = SLOW_FAMILIES.iter().any(|slow| slow.name == family.name);
        for &variation in &variations[..if can_vary { variations.len() } else { 1 }] {
            on_threads(threads, || print_row(family, variation, n, runs));
        }
    }
    Ok(())
}

fn main() -> ExitCode {
    exit_code(run())
}
