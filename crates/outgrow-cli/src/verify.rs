//! `outgrow verify`: the library's verifier, run on a file that `solve` or `labels` wrote.

use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;

use clap::Args;
use outgrow_export::Features;
use outgrow_job::{CellCheck, Options, Topic, Verdict};

use crate::console::Console;
use crate::destination::Destination;
use crate::failure::Failure;
use crate::input::{InputArgs, with_job};
use crate::output::{OutputArgs, OutputFormat};
use crate::tiles::TileArgs;

pub(crate) const TOPICS: &[Topic] = &[
    Topic::Rows,
    Topic::Labels,
    Topic::Shapes,
    Topic::Tiles,
    Topic::Credit,
];

/// No report is this long.
const MAX_REPORT_BYTES: u64 = 16 << 20;

const EXAMPLES: &str = "\
Examples:
  outgrow verify labelled.csv --priority population
  outgrow verify solved.csv --shape box --priority weight";

/// Check an output of `solve` or `labels`, given the flags that made it
///
/// The check shares no search with the solvers. It shows that each eliminator outranks its victim,
/// was alive, and touched it at the stated time, and that no two shapes overlap while both are
/// alive. Faults are listed by row, and the exit status is then 1. Flags that only choose a solver,
/// an encoding or an output are accepted, and -o replaces nothing but an earlier report.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct VerifyArgs {
    #[command(flatten)]
    input: InputArgs,

    #[command(flatten)]
    output: OutputArgs,

    #[command(flatten)]
    _tiles: TileArgs,
}

pub(crate) fn run(args: &VerifyArgs, options: &Options, console: &Console) -> Result<(), Failure> {
    let expected = match options.asks_for_shapes() {
        true => options
            .check_shapes()
            .map(|()| options.expected_of_shapes()),
        false => options
            .check_labels()
            .map(|()| options.expected_of_labels()),
    }?;
    let mut input = args.input.clone();
    // Every output is one table in UTF-8.
    (input.encoding, input.layer) = (None, None);
    let mut table = input.open(&expected, console)?;

    let is_told = args.output.tiles() == Some(OutputFormat::Tippecanoe);
    let depth = (is_told || options.max_zoom.is_some()).then(|| options.max_zoom());
    let fault = |member: &str, minzoom, until| Features::fault_in(member, minzoom, until, depth);
    let has_members = is_told || Features::are_in(&table);
    let check = has_members.then(|| CellCheck::new(Features::MEMBER, &fault));
    let verdict = with_job(&mut table, options, console, |job, table| {
        job.verify(table, check)
    })?;

    // The flags that made the file include `-o FILE`.
    let report = match args.output.destination().0 {
        Some(path) if path.is_file() && !is_report(path) => {
            console.say(format_args!(
                "{} is no report, so it stays as it is",
                path.display()
            ));
            Destination(None)
        }
        path => Destination(path),
    };
    let written = report.write(console, |out| {
        Ok(out.write_all(verdict.report().as_bytes())?)
    });
    // A reader that leaves early must not turn a wrong result into a success.
    if verdict.is_ok() {
        written
    } else {
        Err(Failure::data(verdict))
    }
}

fn is_report(path: &Path) -> bool {
    let mut text = String::new();
    let read =
        File::open(path).and_then(|file| file.take(MAX_REPORT_BYTES).read_to_string(&mut text));
    read.is_ok_and(|bytes| (bytes as u64) < MAX_REPORT_BYTES) && Verdict::is_report(&text)
}
