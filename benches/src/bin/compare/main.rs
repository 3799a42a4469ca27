//! Takes every measurement of the benchmarks page in one run: prints Markdown tables, draws plots.

#![forbid(unsafe_code)]

mod contender;
mod families;
mod plot;
mod rivals;
mod solvers;

use std::fs;
use std::path::PathBuf;
use std::process::ExitCode;

use lexopt::prelude::*;
use outgrow_benches::{Outcome, repository, sample_places};

const USAGE: &str = "\
Usage: compare [OPTIONS] [SECTION]...

  -n N             Shapes in the largest inputs [default: 1e6]
  -t, --threads N  [default: 2]
  -r, --runs N     Report the median of so many solves by fast [default: 9]
  --geonames FILE  Real places, with name, longitude, latitude and population [default: docs/places.csv]
  --plots DIR      Where the SVG files go [default: docs/plots]
  --quick          Use tiny inputs and a temporary directory, to see that everything runs

Sections, of which those marked * take minutes and run only when named:";

/// One table, most with a plot.
struct Section {
    name: &'static str,
    title: &'static str,
    is_default: bool,
    measure: fn(&Settings) -> Outcome<()>,
}

macro_rules! sections {
    ($($name:literal $is_default:literal $measure:path, $title:literal;)*) => {
        &[$(Section { name: $name, title: $title, is_default: $is_default, measure: $measure }),*]
    };
}

const SECTIONS: &[Section] = sections! {
    "families" true families::usual, "The fast solver";
    "rivals" true rivals::libraries, "Against sorting and an event queue on rstar";
    "command" true rivals::processes, "The whole command, and tippecanoe";
    "solvers" true solvers::against_size, "Every solver, by the number of shapes";
    "rates" true solvers::against_rate_ratio, "Sensitivity to the ratio of rates Δ";
    "spread" true solvers::against_spread, "Sensitivity to the spread Φ";
    "threads" true families::threads, "Threads";
    "instruction-sets" true families::instruction_sets, "Instruction sets";
    "memory" true solvers::memory, "Peak memory";
    "growth" false families::growth, "Ten times as many shapes";
    "probes" false families::probes, "Attempts to make the fast solver quadratic";
    "verifier" false families::verifier, "The verifier";
};

/// What the command line asks of every section.
struct Settings {
    n: usize,
    threads: usize,
    runs: usize,
    geonames: PathBuf,
    plots: PathBuf,
    quick: bool,
}

impl Settings {
    /// The seconds to spend on repeating one measurement.
    fn patience(&self) -> f64 {
        if self.quick { 0.0 } else { 0.6 }
    }

    fn plot(&self, name: &str) -> PathBuf {
        self.plots.join(name).with_extension("svg")
    }
}

fn section_named(name: &str) -> Outcome<&'static Section> {
    let section = SECTIONS.iter().find(|section| section.name == name);
    Ok(section.ok_or(format!("no section is called `{name}`; see --help"))?)
}

fn print_usage() {
    println!("{USAGE}");
    for section in SECTIONS {
        let mark = if section.is_default { "" } else { " *" };
        println!("  {:<17}{}{mark}", section.name, section.title);
    }
}

fn run() -> Outcome<()> {
    let mut settings = Settings {
        n: 1_000_000,
        threads: 2,
        runs: 9,
        geonames: sample_places(),
        plots: PathBuf::new(),
        quick: false,
    };
    let (mut sections, mut plots, mut peak_of) = (Vec::new(), None, None);
    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Short('n') => settings.n = parser.value()?.parse::<f64>()? as usize,
            Short('t') | Long("threads") => settings.threads = parser.value()?.parse()?,
            Short('r') | Long("runs") => settings.runs = parser.value()?.parse()?,
            Long("geonames") => settings.geonames = parser.value()?.into(),
            Long("plots") => plots = Some(parser.value()?.into()),
            Long("quick") => settings.quick = true,
            // The memory section starts this program again with this option.
            Long("peak-of") => peak_of = Some(parser.value()?.parse()?),
            Short('h') | Long("help") => {
                print_usage();
                return Ok(());
            }
            Value(name) => sections.push(section_named(&name.string()?)?),
            _ => return Err(argument.unexpected().into()),
        }
    }
    let scratch = tempfile::tempdir()?;
    if settings.quick {
        (settings.n, settings.runs) = (1000, 1);
        plots.get_or_insert(scratch.path().into());
    }
    settings.plots = plots.unwrap_or(repository().join("docs/plots"));
    if settings.n < 1000 || settings.threads == 0 || settings.runs == 0 {
        return Err("it takes at least 1,000 shapes, one thread and one run".into());
    }
    rayon::ThreadPoolBuilder::new()
        .num_threads(settings.threads)
        .build_global()?;
    if let Some(case) = peak_of {
        return solvers::print_peak(&settings, case);
    }
    if sections.is_empty() {
        sections.extend(
            SECTIONS
                .iter()
                .filter(|section| section.is_default || settings.quick),
        );
    }
    fs::create_dir_all(&settings.plots)?;
    for section in sections {
        println!("## {}\n", section.title);
        (section.measure)(&settings)?;
    }
    Ok(())
}

fn main() -> ExitCode {
    outgrow_benches::exit_code(run())
}
