//! `outgrow solve`: the elimination order of shapes given by their columns.

use clap::Args;
use outgrow_io::Content;
use outgrow_job::{Options, Outcome, Topic};

use crate::console::Console;
use crate::failure::Failure;
use crate::input::{InputArgs, with_job};
use crate::output::OutputArgs;

pub(crate) const TOPICS: &[Topic] = &[Topic::Rows, Topic::Shapes];

const EXAMPLES: &str = "\
The columns of each shape, with sizes at t = 1:
  ball, cube  x, then y, z, w as far as present; rate: the radius, or half the side
  box         x, y, xmin, ymin, xmax, ymax (and z, zmin, zmax): corners as offsets
  cap         lon, lat in degrees and rate in radians: a disk on the unit sphere
  ellipse     x, y, rx, ry, angle: semi-axes, and degrees counter-clockwise
  polygon     x, y, outline: a WKT POLYGON or MULTIPOLYGON of offsets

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
    #[command(flatten)]
    input: InputArgs,

    #[command(flatten)]
    output: OutputArgs,
}

pub(crate) fn run(args: &SolveArgs, options: &Options, console: &Console) -> Result<(), Failure> {
    let SolveArgs { input, output } = args;
    options.check_shapes()?;
    if output.tiles().is_some() {
        return Err(Failure::usage(
            "the formats pmtiles and tippecanoe are for `outgrow labels`",
        ));
    }
    output.destination().check(Content::Table, options)?;
    let mut table = input.open(&options.expected_of_shapes(), console)?;
    let format = output.plan(input, &table, Outcome::OF_SHAPES, console)?;
    let outcome = with_job(&mut table, options, console, |job, table| job.solve(table))?;
    let writer = outgrow_export::with_outcome(&table, format, options, &outcome);
    output.write(input, &table, &outcome, writer, console)
}
