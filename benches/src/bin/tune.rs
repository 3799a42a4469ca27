//! Times the fast solver on input families, as multiples of the sort baseline: the tool to tune and
//! profile with.

#![forbid(unsafe_code)]

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use lexopt::prelude::*;
use outgrow_benches::{
    FAMILIES, Family, Group, Input, Outcome, Place, against_sort, extra_peak_bytes,
    in_fresh_process, read_places, sample_places, solver_named,
};
use outgrow_geometry::Disk;
use outgrow_solvers::{Elimination, Fast, Solver};

const USAGE: &str = "\
Usage: tune [OPTIONS] [FAMILY | GROUP | geonames]...

Groups are plane, space, hostile, probe and all. The default is plane, space, hostile and geonames.

  -n N             Shapes in each input, such as 1e7 [default: 1e6]
  -t, --threads N  [default: 2]
  -r, --runs N     Report the median of so many solves [default: 3]
  --solver NAME    Time another solver than fast, on families of disks
  --geonames FILE  Time these places, as boxes on Mercator and as caps [default: docs/places.csv]
  --memory         Also measure the peak bytes a shape, in a fresh process
  --peak           Print only that figure, measured in this process
  --quick          Use tiny inputs, to see that everything runs

Families:";

struct Options {
    n: usize,
    threads: usize,
    runs: usize,
    solver: Option<Box<dyn Solver<Disk>>>,
    geonames: Option<PathBuf>,
    memory: bool,
    peak: bool,
    families: Vec<&'static Family>,
}

impl Options {
    fn solve(&self, input: &Input) -> Outcome<Elimination> {
        match (&self.solver, input) {
            (None, _) => Ok(input.solve(&Fast::new())),
            (Some(solver), Input::Disks(disks)) => Ok(solver.solve(disks)?),
            (Some(_), _) => Err("--solver takes only families of disks".into()),
        }
    }
}

fn select(name: &str) -> Outcome<Vec<&'static Family>> {
    let groups: &[Group] = match name {
        "plane" => &[Group::Plane],
        "space" => &[Group::Space],
        "hostile" => &[Group::Hostile],
        "probe" => &[Group::Probe],
        "all" => return Ok(FAMILIES.iter().collect()),
        _ => return Ok(vec![Family::named(name)?]),
    };
    Ok(FAMILIES
        .iter()
        .filter(|family| groups.contains(&family.group))
        .collect())
}

/// The options, or `None` if help was asked for.
fn parse_options() -> Outcome<Option<Options>> {
    let mut options = Options {
        n: 1_000_000,
        threads: 2,
        runs: 3,
        solver: None,
        geonames: None,
        memory: false,
        peak: false,
        families: Vec::new(),
    };
    let mut quick = false;
    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Short('n') => options.n = parser.value()?.parse::<f64>()? as usize,
            Short('t') | Long("threads") => options.threads = parser.value()?.parse()?,
            Short('r') | Long("runs") => options.runs = parser.value()?.parse()?,
            Long("geonames") => options.geonames = Some(parser.value()?.into()),
            Long("solver") => options.solver = Some(solver_named(&parser.value()?.string()?)?),
            Long("quick") => quick = true,
            Long("memory") => options.memory = true,
            Long("peak") => options.peak = true,
            Short('h') | Long("help") => return Ok(None),
            Value(name) if name == "geonames" => {
                options.geonames.get_or_insert_with(sample_places);
            }
            Value(name) => options.families.extend(select(&name.string()?)?),
            _ => return Err(argument.unexpected().into()),
        }
    }
    if options.families.is_empty() && options.geonames.is_none() {
        options.families.extend(Family::usual());
        options.geonames = Some(sample_places());
    }
    if quick {
        (options.n, options.runs) = (500, 1);
    }
    Ok(Some(options))
}

/// The columns of one input.
fn row(name: &str, input: &Input, options: &Options) -> Outcome<String> {
    let (time, multiple) = against_sort(input.count(), options.runs, || options.solve(input))?;
    let nanoseconds = 1e9 * time / input.count() as f64;
    Ok(format!(
        "{name:<18}{:>10.1} ms{nanoseconds:>8.0} ns/shape{multiple:>8.1}×",
        1e3 * time
    ))
}

fn print_heading(n: usize, options: &Options) {
    println!("n = {n}, {} threads", options.threads);
}

fn time_families(options: &Options) -> Outcome<()> {
    print_heading(options.n, options);
    for family in &options.families {
        let name = family.name;
        print!("{}", row(name, &family.generate(options.n), options)?);
        if options.memory {
            let (n, threads) = (options.n.to_string(), options.threads.to_string());
            let mut arguments = vec!["--peak", "-n", &n, "-t", &threads, name];
            arguments.extend(
                options
                    .solver
                    .iter()
                    .flat_map(|solver| ["--solver", solver.name()]),
            );
            let bytes = in_fresh_process(&arguments)?;
            print!("{bytes:>6.0} bytes/shape");
        }
        println!();
    }
    Ok(())
}

fn time_places(path: &Path, options: &Options) -> Outcome<()> {
    let places = read_places(path)?;
    print_heading(places.len(), options);
    let labels = Input::WrappedBoxes(places.iter().map(Place::label).collect::<Result<_, _>>()?);
    println!("{}", row("geonames-boxes", &labels, options)?);
    let caps = Input::Caps(places.iter().map(Place::cap).collect::<Result<_, _>>()?);
    println!("{}", row("geonames-caps", &caps, options)?);
    Ok(())
}

fn print_peak(options: &Options) -> Outcome<()> {
    let [family] = options.families[..] else {
        return Err("--peak takes one family".into());
    };
    let bytes = extra_peak_bytes(|| family.generate(options.n), |input| options.solve(input))?;
    println!("{}", bytes as f64 / options.n as f64);
    Ok(())
}

fn run() -> Outcome<()> {
    let Some(options) = parse_options()? else {
        println!("{USAGE}");
        for family in FAMILIES {
            println!("  {:<18} {}", family.name, family.description);
        }
        return Ok(());
    };
    rayon::ThreadPoolBuilder::new()
        .num_threads(options.threads)
        .build_global()?;
    if options.peak {
        return print_peak(&options);
    }
    if !options.families.is_empty() {
        time_families(&options)?;
    }
    if let Some(path) = &options.geonames {
        time_places(path, &options)?;
    }
    Ok(())
}

fn main() -> ExitCode {
    outgrow_benches::exit_code(run())
}
