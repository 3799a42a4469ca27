//! The figures of docs/bucketing.md, as Markdown tables.

#![forbid(unsafe_code)]

mod exponents;
mod inputs;
mod outlines;
mod work;

use std::path::PathBuf;
use std::process::ExitCode;

use lexopt::prelude::*;
use outgrow_benches::{Outcome, exit_code, read_places, sample_places};

const USAGE: &str = "\
Usage: bucketing [--geonames FILE] [--quick] [TABLE]...

  work        Counted steps for a query at a bucket's envelope, by bucket size
  disks       Times and fitted exponents of bucketed, at the paper's bucket size and the best
  rectangles  The same for rectangles
  ellipses    The same for ellipses
  ring        The time of bucketed and quadratic for a ring of disks around a cluster
  outlines    The time of fast for ellipses and hexagons, against disks

  --geonames FILE  The real places for `work` [default: docs/places.csv]
  --quick          Use tiny inputs, to see that everything runs";

const TABLES: [&str; 6] = [
    "work",
    "disks",
    "rectangles",
    "ellipses",
    "ring",
    "outlines",
];

fn run() -> Outcome<()> {
    let (mut tables, mut geonames, mut shrink) = (Vec::new(), sample_places(), 1);
    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Long("geonames") => geonames = PathBuf::from(parser.value()?),
            Long("quick") => shrink = 100,
            Long("help") | Short('h') => {
                println!("{USAGE}");
                return Ok(());
            }
            Value(table) if TABLES.iter().any(|&name| table == name) => tables.push(table),
            _ => return Err(format!("{}\n\n{USAGE}", argument.unexpected()).into()),
        }
    }
    let wanted = |name: &str| tables.is_empty() || tables.iter().any(|table| table == name);
    let largest = 64_000 / shrink;
    if wanted("work") {
        work::print(4096 / shrink, &read_places(&geonames)?)?;
    }
    if wanted("disks") {
        exponents::print("disks", &inputs::disks(largest)?)?;
    }
    if wanted("rectangles") {
        exponents::print("rectangles", &inputs::rectangles(largest)?)?;
    }
    if wanted("ellipses") {
        exponents::print("ellipses", &inputs::ellipses(largest)?)?;
    }
    if wanted("ring") {
        exponents::print_ring(largest / 2)?;
    }
    if wanted("outlines") {
        outlines::print(200_000 / shrink)?;
    }
    Ok(())
}

fn main() -> ExitCode {
    exit_code(run())
}
