//! `outgrow labels`: the zoom from which each label of a map is shown.

mod fields;
mod flags;
mod places;

pub(crate) use fields::{Field, Outline, Texts};
pub(crate) use flags::{LabelArgs, Pixels};
pub(crate) use places::Places;

use clap::Args;
use outgrow_io::Value;
use rayon::prelude::*;

use crate::console::Console;
use crate::failure::Failure;
use crate::input::InputArgs;
use crate::output::OutputArgs;
use crate::tippecanoe::TileArgs;

pub(crate) const MINZOOM: &str = "minzoom";
pub(crate) const HIDDEN_BY: &str = "hidden_by";

const EXAMPLES: &str = "\
Examples:
  outgrow labels places.csv --priority population -o labelled.csv
  outgrow labels pois.geojson --text title --anchor bottom --offset-y -8 -o pois.geojson
  outgrow labels stops.csv --radius 10 --group mode --tile-size 256
  outgrow labels plot.csv --projection plane --width w --height 14
  outgrow labels places.csv --format tippecanoe --style style.json -o places.geojsonl";

/// Find the zoom from which each map label can be shown
///
/// From its minzoom upward a label is always shown and overlaps no other shown label, at every
/// fractional zoom. The output is the input plus `minzoom` (inf for a label that can never be
/// shown) and `hidden_by` (the label that it runs into below that zoom).
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct LabelsArgs {
    #[command(flatten)]
    input: InputArgs,

    #[command(flatten)]
    labels: LabelArgs,

    #[command(flatten)]
    output: OutputArgs,

    #[command(flatten)]
    tiles: TileArgs,
}

pub(crate) fn run(args: &LabelsArgs, console: &Console) -> Result<(), Failure> {
    let output = &args.output;
    args.tiles.check(output.is_tippecanoe(), &args.labels)?;
    output.destination.check()?;
    let sheet = args.labels.open(&args.input, console)?;
    output.check_columns(&sheet, &[MINZOOM, HIDDEN_BY])?;
    let (places, values) = args.labels.place(sheet, Texts::IfMeasured, console)?;
    // The solver needs the room.
    drop(values);
    let minzooms = places.minzooms(console)?;

    // Ranks are scattered over the rows. In a loop of their own, the waits for memory overlap.
    let ranking = &places.ranking;
    let result = |rank| {
        let hider = minzooms
            .hidden_by(rank)
            .map(|hider| ranking.row(hider) as u32);
        (minzooms.minzoom(rank), hider)
    };
    let rows = (0..places.sheet.table.len()).into_par_iter();
    let results: Vec<_> = rows.map(|row| ranking.rank(row).map(result)).collect();
    let minzoom = |row: usize| results[row].map(|(minzoom, _)| minzoom);
    let hidden_by = |row: usize| match results[row] {
        Some((_, Some(hider))) => Value::Row(hider as usize),
        Some((_, None)) => Value::Empty,
        None => Value::Absent,
    };
    output.write(&places.sheet, console, |writer| {
        let writer = writer
            .column(MINZOOM, |row| {
                minzoom(row).map_or(Value::Absent, Value::Number)
            })
            .column(HIDDEN_BY, hidden_by);
        if output.is_tippecanoe() {
            args.tiles.annotate(writer, minzoom)
        } else {
            writer
        }
    })?;
    args.tiles.write_style(&places, &minzooms, console)
}
