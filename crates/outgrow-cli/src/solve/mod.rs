//! `outgrow solve`: the elimination order of shapes given by their columns.

mod shapes;
mod solvers;

pub(crate) use shapes::ShapeName;
pub(crate) use solvers::SolverArgs;

use clap::Args;
use outgrow::Monitor;
use outgrow_io::Value;

use crate::console::{Console, Phase, counted};
use crate::failure::Failure;
use crate::input::InputArgs;
use crate::output::OutputArgs;

pub(crate) const TIME: &str = "time";
pub(crate) const ELIMINATED_BY: &str = "eliminated_by";
pub(crate) const RANK: &str = "rank";

const EXAMPLES: &str = "\
Examples:
  outgrow solve disks.csv
  outgrow solve boxes.csv --shape box --priority weight -o solved.csv
  outgrow solve squares.csv --shape cube --solver range-tree --timings";

/// Find when each growing shape is eliminated, and by which other
///
/// At time t a shape is its outline scaled by t around its anchor. It vanishes when it first
/// touches a more important shape that lives longer. The output is the input plus `time`,
/// `eliminated_by` (empty for a survivor) and `rank` (the place in the order, from 1).
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct SolveArgs {
    /// What a row describes, and so which columns it needs
    #[arg(long, default_value = "ball", help_heading = "Shapes")]
    shape: ShapeName,

    #[command(flatten)]
    solver: SolverArgs,

    #[command(flatten)]
    input: InputArgs,

    #[command(flatten)]
    output: OutputArgs,
}

pub(crate) fn run(args: &SolveArgs, console: &Console) -> Result<(), Failure> {
    let SolveArgs {
        shape,
        solver,
        input,
        output,
    } = args;
    solver.check()?;
    if output.is_tippecanoe() {
        return Err(Failure::usage(
            "--format tippecanoe is for `outgrow labels`",
        ));
    }
    output.destination.check()?;
    let mut sheet = shape.open(input, console)?;
    output.check_columns(&sheet, &[TIME, ELIMINATED_BY, RANK])?;
    let (ranking, shapes) = shape.read(&mut sheet, console)?;

    console.begin("solving");
    let monitor = Monitor::new().on_progress(|fraction| console.progress(fraction));
    let elimination = shapes.solve(solver, &monitor)?;
    drop(shapes);
    console.charge(Phase::Solve);

    let cell = |row, value: &dyn Fn(usize) -> Value| ranking.rank(row).map_or(Value::Absent, value);
    let time = |shape| Value::Number(elimination.time(shape));
    let eliminated_by = |shape| match elimination.eliminator(shape) {
        Some(eliminator) => Value::Row(ranking.row(eliminator)),
        None => Value::Empty,
    };
    let rank = |shape| Value::Integer(elimination.rank(shape) as u64 + 1);
    output.write(&sheet, console, |writer| {
        writer
            .column(TIME, |row| cell(row, &time))
            .column(ELIMINATED_BY, |row| cell(row, &eliminated_by))
            .column(RANK, |row| cell(row, &rank))
    })?;
    console.say(format_args!(
        "solved {}, with {}",
        counted(ranking.len(), "shape"),
        counted(elimination.alive_at(f64::INFINITY).count(), "survivor")
    ));
    Ok(())
}
