//! Times the `outgrow` command on files, as a user runs it, in multiples of the sort baseline.

#![forbid(unsafe_code)]

mod files;
mod run;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use lexopt::prelude::*;
use outgrow_benches::table::{Table, count, duration, multiple};
use outgrow_benches::{Family, Outcome, built_binary, rebuilt_binary, sample_places};

use self::run::{Figure, Part, Run};

const USAGE: &str = "\
Usage: timings [OPTIONS]

  --outgrow FILE   The command to time [default: built from this checkout]
  --geonames FILE  Real places, with name, longitude, latitude and population [default: docs/places.csv]
  -n N             Shapes in each made input [default: 1e6]
  -r, --runs N     Report the median of so many runs [default: 7]
  --limits         Add the figure that each row should keep to, and fail if one does not
  --quick          Use tiny inputs, to see that everything runs";

/// The families, and the baselines that solving each should keep to.
const FAMILIES: [(&str, f64); 7] = [
    ("disks", 5.0),
    ("squares", 5.0),
    ("boxes", 5.0),
    ("wild-rates", 20.0),
    ("by-x", 20.0),
    ("lattice", 20.0),
    ("nested", 20.0),
];

struct Options {
    outgrow: PathBuf,
    geonames: PathBuf,
    n: usize,
    runs: usize,
    limits: bool,
}

enum Limit {
    AtMost(f64),
    AtLeast(f64),
}

/// Prints rows as they are measured, and goes on after one that fails.
struct Report {
    table: Table,
    limits: bool,
    failures: Vec<String>,
}

impl Report {
    fn row(&mut self, name: &str, figure: Outcome<Figure>, limit: Limit) {
        let Figure { seconds, ratio } = match figure {
            Ok(figure) => figure,
            Err(error) => return self.failures.push(format!("{name}: {error}")),
        };
        let mut cells = vec![duration(seconds), multiple(ratio)];
        if self.limits {
            let (kept, limit) = match limit {
                Limit::AtMost(most) => (ratio <= most, format!("≤ {most}")),
                Limit::AtLeast(least) => (ratio >= least, format!("≥ {least}")),
            };
            if !kept {
                self.failures.push(format!("{name}: not {limit}"));
            }
            cells.push(limit);
        }
        self.table.row(name, &cells);
    }
}

fn time_families(options: &Options, scratch: &Path, report: &mut Report) -> Outcome<()> {
    for (name, limit) in FAMILIES {
        let (family, file) = (Family::named(name)?, scratch.join("shapes.csv"));
        let shape = files::write_shapes(&family.generate(options.n), &file)?;
        let solve = Run::new(&options.outgrow, "solve", &file).with(&["--shape", shape]);
        let figure = solve.in_baselines(Part::Solve, options.n, options.runs);
        let name = format!("`solve` time: {}", family.description);
        report.row(&name, figure, Limit::AtMost(limit));
        if family.name == "by-x" {
            let figure = (solve.clone().on_one_thread()).over(&solve, Part::Solve, options.runs);
            let name = "The same on one thread, over two threads";
            report.row(name, figure, Limit::AtLeast(1.5));
        }
    }
    Ok(())
}

fn time_places(options: &Options, scratch: &Path, report: &mut Report) -> Outcome<()> {
    let [features, equals] = ["places.geojson", "equals.csv"].map(|name| scratch.join(name));
    let n = files::write_places(&options.geonames, &features, &equals)?;
    let labels = |input: &Path, output: &str| {
        let run = Run::new(&options.outgrow, "labels", input).with(&["--priority", "population"]);
        run.into_file(&scratch.join(output))
    };
    let (csv, runs) = (labels(&options.geonames, "out.csv"), options.runs);

    let name = format!("`solve` time: `labels` on {} places", count(n));
    let figure = csv.in_baselines(Part::Solve, n, runs);
    report.row(&name, figure, Limit::AtMost(12.0));

    let figure = csv.in_baselines(Part::Whole, n, runs);
    report.row("Whole command, CSV to CSV", figure, Limit::AtMost(28.0));

    let figure = labels(&features, "out.geojson").over(&csv, Part::Whole, runs);
    let name = "GeoJSON to GeoJSON, over CSV to CSV";
    report.row(name, figure, Limit::AtMost(4.0));

    let choices = csv.with(&["--icon", "6", "--anchor", "auto"]);
    let figure = choices.in_baselines(Part::Whole, n, runs);
    let name = "Whole command with `--icon 6 --anchor auto`";
    report.row(name, figure, Limit::AtMost(70.0));
    let figure = (choices.clone().with(&["--look-ahead"])).over(&choices, Part::Whole, runs.min(5));
    report.row(
        "The same with `--look-ahead`, over without",
        figure,
        Limit::AtMost(5.0),
    );

    let fill = labels(&equals, "out.csv").with(&["--ties", "fill"]);
    let figure = fill.in_baselines(Part::Whole, n, runs.min(5));
    let name = "Whole command with `--ties fill`, all priorities equal";
    report.row(name, figure, Limit::AtMost(400.0));
    let verify = Run::new(&options.outgrow, "verify", &scratch.join("out.csv"));
    let figure = (verify.with(&["--priority", "population", "--ties", "fill"])).over(
        &fill,
        Part::Whole,
        runs.min(5),
    );
    report.row(
        "`verify` of that, over the command",
        figure,
        Limit::AtMost(3.0),
    );
    Ok(())
}

fn time_streets(options: &Options, scratch: &Path, report: &mut Report) -> Outcome<()> {
    let streets = |segments: usize| -> Outcome<Run> {
        let file = scratch.join(format!("streets-{segments}.csv"));
        files::write_streets(segments, &file)?;
        let run = Run::new(&options.outgrow, "labels", &file).with(&["--lines", "along"]);
        Ok(run.into_file(&scratch.join("out.csv")))
    };
    let figure =
        streets(options.n)?.over(&streets(options.n / 10)?, Part::Whole, options.runs.min(3));
    let name = "Street segments with `--lines along`, over a tenth as many";
    report.row(name, figure, Limit::AtMost(15.0));
    Ok(())
}

/// The options, or `None` if help was asked for.
fn parse_options() -> Outcome<Option<Options>> {
    let (mut outgrow, mut geonames) = (None, sample_places());
    let (mut n, mut runs, mut limits, mut quick) = (1_000_000, 7, false, false);
    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Long("outgrow") => outgrow = Some(parser.value()?.into()),
            Long("geonames") => geonames = parser.value()?.into(),
            Short('n') => n = parser.value()?.parse::<f64>()? as usize,
            Short('r') | Long("runs") => runs = parser.value()?.parse::<usize>()?.max(1),
            Long("limits") => limits = true,
            Long("quick") => quick = true,
            Short('h') | Long("help") => return Ok(None),
            _ => return Err(argument.unexpected().into()),
        }
    }
    if quick {
        (n, runs) = (1000, 1);
    }
    let outgrow = match outgrow {
        Some(path) => path,
        None if quick => built_binary("outgrow-cli", "outgrow")?,
        None => rebuilt_binary("outgrow-cli", "outgrow")?,
    };
    Ok(Some(Options {
        outgrow,
        geonames,
        n,
        runs,
        limits,
    }))
}

fn run() -> Outcome<()> {
    let Some(options) = parse_options()? else {
        println!("{USAGE}");
        return Ok(());
    };
    let caption = format!(
        "Medians of {} runs on two threads; made inputs have {} shapes. A ratio is to the sort \
         baseline, unless its row names something else.",
        options.runs,
        count(options.n)
    );
    let header = &["Work", "Time", "Ratio", "Limit"][..3 + usize::from(options.limits)];
    let mut report = Report {
        table: Table::new(&caption, header),
        limits: options.limits,
        failures: Vec::new(),
    };
    let scratch = tempfile::tempdir()?;
    time_families(&options, scratch.path(), &mut report)?;
    time_places(&options, scratch.path(), &mut report)?;
    time_streets(&options, scratch.path(), &mut report)?;
    match report.failures.join("\n") {
        failures if failures.is_empty() => Ok(()),
        failures => Err(failures.into()),
    }
}

fn main() -> ExitCode {
    outgrow_benches::exit_code(run())
}
