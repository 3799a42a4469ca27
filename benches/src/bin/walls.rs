//! The walls solver beside the others that take thin boxes, as a Markdown table.

#![forbid(unsafe_code)]

use std::process::ExitCode;

use lexopt::prelude::*;
use outgrow_benches::table::{count, duration};
use outgrow_benches::{
    Outcome, SlowFamily, SlowInput, Variation, exit_code, fitted_exponent, median_seconds,
};
use outgrow_solvers::Fast;

const USAGE: &str = "\
Usage: walls [OPTION]... [FAMILY]...

Times solvers on each family of boxes that the walls solver takes, at two sizes, and gives the exponent
between those. The slower solvers get smaller sizes.

  --solver NAME  Only walls, fast, quadratic or bucketed; may be repeated
  --runs N       Take the median of so many runs [default: 1]
  --quick        Use tiny inputs, to see that everything runs";

struct Contender {
    name: &'static str,
    sizes: [usize; 2],
    solve: fn(&dyn SlowInput),
}

const CONTENDERS: [Contender; 4] = [
    Contender {
        name: "walls",
        sizes: [40_000, 160_000],
        solve: |input| drop(input.by_walls()),
    },
    Contender {
        name: "fast",
        sizes: [40_000, 160_000],
        solve: |input| drop(input.count_work(&Fast::new())),
    },
    Contender {
        name: "quadratic",
        sizes: [10_000, 40_000],
        solve: |input| drop(input.by_definition()),
    },
    Contender {
        name: "bucketed",
        sizes: [2_500, 10_000],
        solve: |input| drop(input.by_buckets()),
    },
];

fn print_row(family: &SlowFamily, contenders: &[&Contender], shrink: usize, runs: usize) {
    print!("| `{}` |", family.name);
    for contender in contenders {
        let samples = contender.sizes.map(|n| {
            let input = family.generate(n / shrink, Variation::Plain);
            (
                n as f64,
                median_seconds(runs, || (contender.solve)(&*input)),
            )
        });
        let [small, large] = samples.map(|(_, seconds)| duration(seconds));
        print!(" {small} | {large} | {:.2} |", fitted_exponent(&samples));
    }
    println!();
}

fn run() -> Outcome<()> {
    let (mut families, mut contenders, mut shrink, mut runs) = (Vec::new(), Vec::new(), 1, 1);
    let is_taken =
        |family: &SlowFamily| family.generate(100, Variation::Plain).by_walls().is_some();
    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Long("solver") => {
                let name = parser.value()?;
                let contender = CONTENDERS.iter().find(|it| name == it.name);
                contenders.push(contender.ok_or(format!("{name:?} is not compared here"))?);
            }
            Long("runs") => runs = parser.value()?.parse()?,
            Long("quick") => shrink = 200,
            Long("help") | Short('h') => {
                println!("{USAGE}");
                return Ok(());
            }
            Value(name) => match SlowFamily::named(&name.string()?)? {
                family if is_taken(family) => families.push(family),
                family => return Err(format!("the walls solver refuses {}", family.name).into()),
            },
            _ => return Err(format!("{}\n\n{USAGE}", argument.unexpected()).into()),
        }
    }
    if families.is_empty() {
        families.extend(SlowFamily::all().filter(|family| is_taken(family)));
    }
    if contenders.is_empty() {
        contenders.extend(&CONTENDERS);
    }
    print!("| Family |");
    for Contender { name, sizes, .. } in &contenders {
        let [small, large] = sizes.map(|n| count(n / shrink));
        print!(" `{name}`, {small} | {large} | Exponent |");
    }
    println!("\n|---|{}", "--:|".repeat(3 * contenders.len()));
    for family in families {
        print_row(family, &contenders, shrink, runs);
    }
    Ok(())
}

fn main() -> ExitCode {
    exit_code(run())
}
