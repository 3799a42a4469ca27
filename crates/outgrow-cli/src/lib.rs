#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod console;
mod destination;
mod failure;
mod flags;
mod input;
mod labels;
mod output;
mod restyle;
mod solve;
mod tiles;
mod verify;
mod view;

use std::ffi::OsString;
use std::io::{self, Write};

use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser, Subcommand, value_parser};
use clap_complete::Shell;

use console::Console;
use failure::Failure;

const EXAMPLES: &str = "\
Examples:
  outgrow labels places.csv --priority population -o labelled.csv
  outgrow verify labelled.csv --priority population
  outgrow view places.csv --priority population --icon 6 --anchor auto -o map.html
  outgrow restyle style.json basemap.pmtiles -o labels.pmtiles --style steady.json
  outgrow solve disks.csv --shape ball

Exit status: 0 on success, 1 for bad data or a failed verification, 2 for bad usage.";

/// Finds exactly when growing prioritized shapes eliminate each other, and so the zoom from which
/// each label of a map can be shown without overlap or flicker.
#[derive(Parser)]
#[command(name = "outgrow", version, after_help = EXAMPLES, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,

    /// Threads to use; the result does not depend on it [default: one for each core]
    #[arg(long, global = true, value_name = "N", help_heading = "Running")]
    #[arg(value_parser = value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,

    /// End stderr with the seconds spent, as {"read":…,"solve":…,"write":…}
    #[arg(long, global = true, help_heading = "Running")]
    timings: bool,
}

#[derive(Subcommand)]
enum Command {
    Labels(labels::LabelsArgs),
    Restyle(restyle::RestyleArgs),
    Solve(solve::SolveArgs),
    Verify(verify::VerifyArgs),
    View(view::ViewArgs),
    /// Print a script that completes commands and flags in your shell
    #[command(after_help = "Example:\n  source <(outgrow completions bash)")]
    Completions {
        /// The shell
        shell: Shell,
    },
}

/// Runs the command with these arguments, the program's name first, and returns its exit status.
///
/// It sets up the global `rayon` pool, so a process calls it once and before any other use of that.
pub fn run(args: impl IntoIterator<Item = impl Into<OsString> + Clone>) -> u8 {
    let matches = grammar().try_get_matches_from(args);
    let parsed = matches.and_then(|matches| Ok((Cli::from_arg_matches(&matches)?, matches)));
    let (cli, matches) = match parsed {
        Ok(parsed) => parsed,
        Err(error) => {
            // If this fails, there is nowhere left to say so.
            let _ = error.print();
            return if error.use_stderr() { 2 } else { 0 };
        }
    };
    let console = Console::new();
    let outcome = dispatch(&cli, &matches, &console);
    console.close(&outcome, cli.timings);
    outcome.map_or_else(|failure| failure.status(), |()| 0)
}

/// The commands with their own flags, and those of their jobs.
fn grammar() -> clap::Command {
    let topics = [
        ("labels", labels::TOPICS),
        ("solve", solve::TOPICS),
        ("verify", verify::TOPICS),
        ("view", view::TOPICS),
    ];
    topics
        .into_iter()
        .fold(Cli::command(), |cli, (name, topics)| {
            cli.mut_subcommand(name, |command| flags::add(command, topics))
        })
        .mut_subcommand("restyle", restyle::with_options)
}

fn dispatch(cli: &Cli, matches: &ArgMatches, console: &Console) -> Result<(), Failure> {
    let options = flags::options(matches.subcommand().map_or(matches, |(_, own)| own))?;
    rayon::ThreadPoolBuilder::new()
        .num_threads(cli.threads.map_or(0, usize::from))
        .use_current_thread()
        .build_global()
        .map_err(|error| Failure::usage(format!("{error}; try fewer --threads")))?;
    match &cli.command {
        Command::Labels(args) => labels::run(args, &options, console),
        Command::Restyle(args) => restyle::run(args, &options, console),
        Command::Solve(args) => solve::run(args, &options, console),
        Command::Verify(args) => verify::run(args, &options, console),
        Command::View(args) => view::run(args, &options, console),
        Command::Completions { shell } => {
            // The generator panics if a write fails, so it gets a buffer.
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut grammar(), "outgrow", &mut script);
            Ok(io::stdout().write_all(&script)?)
        }
    }
}
