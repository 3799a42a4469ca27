//! The `outgrow` command.
//!
//! Data flows one way: file ([`input`]) → rows in priority order ([`ranking`]) → shapes → result →
//! file ([`output`]). Only the columns that a command needs are ever held in memory.

#![forbid(unsafe_code)]

mod console;
mod failure;
mod input;
mod labels;
mod output;
mod position;
mod ranking;
mod solve;
mod style;
mod tippecanoe;
mod verify;
mod view;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand, value_parser};
use clap_complete::Shell;

use console::Console;
use failure::Failure;

const EXAMPLES: &str = "\
Examples:
  outgrow labels places.csv --priority population -o labelled.csv
  outgrow verify labelled.csv --priority population
  outgrow view places.csv --priority population -o map.html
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

fn main() -> ExitCode {
    let cli = Cli::parse();
    let console = Console::new();
    let outcome = run(&cli, &console);
    console.close(&outcome, cli.timings);
    outcome.map_or_else(|failure| failure.exit_code(), |()| ExitCode::SUCCESS)
}

fn run(cli: &Cli, console: &Console) -> Result<(), Failure> {
    rayon::ThreadPoolBuilder::new()
        .num_threads(cli.threads.map_or(0, usize::from))
        .use_current_thread()
        .build_global()
        .map_err(|error| Failure::usage(format!("{error}; try fewer --threads")))?;
    match &cli.command {
        Command::Labels(args) => labels::run(args, console),
        Command::Solve(args) => solve::run(args, console),
        Command::Verify(args) => verify::run(args, console),
        Command::View(args) => view::run(args, console),
        Command::Completions { shell } => {
            // The generator panics if a write fails, so it gets a buffer.
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "outgrow", &mut script);
            Ok(io::stdout().write_all(&script)?)
        }
    }
}
