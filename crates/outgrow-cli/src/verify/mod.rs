//! `outgrow verify`: the library's verifier, run on a file that `solve` or `labels` wrote.

mod statements;

use std::fs;
use std::path::Path;

use clap::Args;
use outgrow::{Claim, Monitor};

use crate::console::{Console, Phase, counted};
use crate::failure::Failure;
use crate::input::{InputArgs, Sheet};
use crate::labels::{HIDDEN_BY, LabelArgs, MINZOOM, Texts};
use crate::output::{OutputArgs, write_to};
use crate::solve::{ELIMINATED_BY, RANK, ShapeName, SolverArgs, TIME};
use crate::tippecanoe::TileArgs;
use statements::Statements;

/// A stated time may be off by this share, as it is after a spreadsheet has kept 15 digits of it.
/// It decides nothing else: the eliminator fixes the exact time.
const TIME_ROUNDING: f64 = 1e-14;

/// Faults that are spelled out. Finding a row's line costs a read of its block.
const LISTED: usize = 1000;

const EXAMPLES: &str = "\
Examples:
  outgrow verify labelled.csv --priority population
  outgrow verify solved.csv --shape box --priority weight";

/// Check an output of `solve` or `labels`, given the flags that made it
///
/// The check shares no search with the solvers. It shows that each eliminator outranks its victim,
/// was alive, and touched it at the stated time, and that no two shapes overlap while both are
/// alive. Faults are listed by row, and the exit status is then 1. Flags that only choose a solver,
/// an encoding or an output format are accepted and change nothing.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct VerifyArgs {
    /// Check an output of `solve` for this shape [default: ball, unless the file has minzooms]
    #[arg(long, help_heading = "Shapes", hide_possible_values = true)]
    shape: Option<ShapeName>,

    #[command(flatten)]
    solver: SolverArgs,

    #[command(flatten)]
    input: InputArgs,

    #[command(flatten)]
    labels: LabelArgs,

    #[command(flatten)]
    output: OutputArgs,

    #[command(flatten)]
    _tiles: TileArgs,
}

/// What a check found.
struct Verdict {
    /// What was checked, such as `the minzooms of 3 labels`.
    subject: String,
    faults: usize,
    /// A sentence on each of the first faults.
    listed: Vec<String>,
}

pub(crate) fn run(args: &VerifyArgs, console: &Console) -> Result<(), Failure> {
    // The flags that made the file include `-o FILE`, and the report must not replace it.
    let report = (args.output.destination.path()).filter(|path| !is_same(path, &args.input.input));
    let mut input = args.input.clone();
    // Every output is UTF-8. A bad row is a fault only if it has a result.
    (input.encoding, input.skip_invalid) = (None, true);

    let is_solve = args.shape.is_some() || args.solver.is_given();
    let shape = args.shape.unwrap_or(ShapeName::Ball);
    let sheet = if is_solve {
        shape.open(&input, console)?
    } else {
        args.labels.open(&input, console)?
    };
    let has = |name| matches!(sheet.table.find(name), Ok(Some(_)));
    let verdict = if !is_solve && (has(MINZOOM) && has(HIDDEN_BY) || !has(ELIMINATED_BY)) {
        verify_labels(&args.labels, sheet, console)
    } else {
        verify_shapes(shape, sheet, console)
    }?;
    console.charge(Phase::Solve);

    console.clear();
    let written = write_to(
        report,
        |out| Ok(out.write_all(verdict.report().as_bytes())?),
    );
    console.charge(Phase::Write);
    // A reader that leaves early must not turn a wrong result into a success.
    match verdict.listed.first() {
        None => written,
        Some(first) => Err(Failure::data(format!(
            "{} in {}; the first: {first}",
            counted(verdict.faults, "fault"),
            verdict.subject
        ))),
    }
}

fn is_same(a: &Path, b: &Path) -> bool {
    matches!((fs::canonicalize(a), fs::canonicalize(b)), (Ok(a), Ok(b)) if a == b)
}

fn verify_shapes(
    shape: ShapeName,
    mut sheet: Sheet,
    console: &Console,
) -> Result<Verdict, Failure> {
    let stated = Statements::read(&mut sheet, &[TIME, RANK], ELIMINATED_BY, f64::INFINITY)?;
    let (ranking, shapes) = shape.read(&mut sheet, console)?;
    let subject = format!("the order of {}", counted(ranking.len(), "shape"));
    let misfits = stated.misfits(&ranking, &sheet.table);
    if !misfits.is_empty() {
        return Ok(Verdict::new(subject, &misfits, |misfit| {
            stated.describe(&sheet.table, misfit)
        }));
    }
    console.begin("verifying");
    let eliminators = stated.references(&ranking, || {
        let witness = shapes.solve(&SolverArgs::default(), &Monitor::new())?;
        Ok(Box::new(move |shape| witness.eliminator(shape)))
    })?;
    let claim = |(shape, eliminator)| {
        let [time, rank] = [0, 1].map(|column| stated.number(column, ranking.row(shape)));
        let times = time * (1.0 - TIME_ROUNDING)..=time * (1.0 + TIME_ROUNDING);
        let is_whole = rank >= 1.0 && rank.fract() == 0.0;
        let rank = if is_whole {
            rank as usize - 1
        } else {
            usize::MAX
        };
        Claim::between(times, eliminator).with_rank(rank)
    };
    let claims: Vec<Claim> = eliminators.into_iter().enumerate().map(claim).collect();
    Ok(Verdict::new(subject, &shapes.verify(&claims), |fault| {
        fault.describe(|shape| stated.name(&sheet.table, ranking.row(shape)))
    }))
}

fn verify_labels(
    args: &LabelArgs,
    mut sheet: Sheet,
    console: &Console,
) -> Result<Verdict, Failure> {
    let stated = Statements::read(&mut sheet, &[MINZOOM], HIDDEN_BY, 0.0)?;
    let (places, _) = args.place(sheet, Texts::IfMeasured, console)?;
    let (table, ranking, labels) = (&places.sheet.table, &places.ranking, &places.labels);
    let subject = format!("the minzooms of {}", counted(ranking.len(), "label"));
    let misfits = stated.misfits(ranking, table);
    if !misfits.is_empty() {
        return Ok(Verdict::new(subject, &misfits, |misfit| {
            stated.describe(table, misfit)
        }));
    }
    console.begin("verifying");
    let hiders = stated.references(ranking, || {
        let witness = labels.minzooms()?;
        Ok(Box::new(move |label| witness.hidden_by(label)))
    })?;
    let faults = labels.verify(|label| (stated.number(0, ranking.row(label)), hiders[label]));
    Ok(Verdict::new(subject, &faults, |fault| {
        fault.describe(|label| stated.name(table, ranking.row(label)))
    }))
}

impl Verdict {
    fn new<F>(subject: String, faults: &[F], describe: impl Fn(&F) -> String) -> Self {
        Self {
            subject,
            faults: faults.len(),
            listed: faults.iter().take(LISTED).map(describe).collect(),
        }
    }

    fn report(&self) -> String {
        let mut report: String = self.listed.iter().flat_map(|line| [line, "\n"]).collect();
        match self.faults - self.listed.len() {
            0 if self.faults == 0 => report += &format!("ok: verified {}\n", self.subject),
            0 => {}
            more => report += &format!("and {more} more\n"),
        }
        report
    }
}
