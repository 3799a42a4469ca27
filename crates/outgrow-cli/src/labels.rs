//! `outgrow labels`: the zoom from which each label of a map is shown.

use std::io::Write;

use clap::Args;
use outgrow_export::{Features, with_outcome};
use outgrow_io::{Content, Staged, Table};
use outgrow_job::{LabelMap, Options, Outcome, Topic};
use outgrow_web::{Publication, TileRules};

use crate::console::Console;
use crate::failure::Failure;
use crate::input::{InputArgs, with_job};
use crate::output::{OutputArgs, OutputFormat};
use crate::tiles::{TileArgs, commit_with};

pub(crate) const TOPICS: &[Topic] = &[Topic::Rows, Topic::Labels, Topic::Tiles, Topic::Credit];

const EXAMPLES: &str = "\
Examples:
  outgrow labels places.csv --priority population --icon 6 --anchor auto -o labelled.csv
  outgrow labels places.parquet --text names.primary -o map.pmtiles --style style.json
  outgrow labels pois.geojson --priority kind=city,town --font-size kind=city:16,12 --max-width 8
  outgrow labels stops.csv --radius 10 --group mode --tile-size 256
  outgrow labels plot.csv --projection plane --extent -4,0,4,30 --size 800,600";

/// Find the zoom from which each map label can be shown
///
/// From its minzoom upward a label is always shown and overlaps no other shown label, at every
/// fractional zoom. The output is the input plus `minzoom` (inf for a label that can never be
/// shown) and `hidden_by` (the label that it runs into below that zoom), or vector tiles.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct LabelsArgs {
    #[command(flatten)]
    input: InputArgs,

    #[command(flatten)]
    output: OutputArgs,

    #[command(flatten)]
    tiles: TileArgs,
}

pub(crate) fn run(args: &LabelsArgs, options: &Options, console: &Console) -> Result<(), Failure> {
    let LabelsArgs {
        input,
        output,
        tiles,
    } = args;
    options.check_labels()?;
    tiles.spare(input, None)?;
    tiles.check(options, output, console)?;
    let is_archive = output.tiles() == Some(OutputFormat::Pmtiles);
    let content = if is_archive {
        output.destination().spare(input, None, "the tiles")?;
        Content::Tiles
    } else {
        Content::Table
    };
    output.destination().check(content, options)?;
    let mut table = input.open(&options.expected_of_labels(), console)?;
    tiles.spare(input, Some(&table))?;
    if is_archive {
        return write_archive(args, table, options, console);
    }
    let format = output.plan(input, &table, Outcome::OF_LABELS, console)?;
    if output.tiles().is_none() {
        let outcome = with_job(&mut table, options, console, |job, table| {
            job.minzooms(table)
        })?;
        let writer = with_outcome(&table, format, options, &outcome);
        return output.write(input, &table, &outcome, writer, console);
    }
    let map = label_map(&mut table, options, console)?;
    let rules = TileRules::new(&map, options.max_zoom());
    let features = Features::read(&mut table, options, &rules)?;
    let style = tiles.style_of(&rules, features.layers(), options)?;
    let (writer, mut staged) = (features.writer(&table), Staged::new());
    output.stage(input, &table, map.outcome(), writer, &mut staged, console)?;
    commit_with(style, staged, console)
}

fn write_archive(
    args: &LabelsArgs,
    mut table: Table,
    options: &Options,
    console: &Console,
) -> Result<(), Failure> {
    let (output, file) = (&args.output, args.output.destination());
    file.check_for_binary()?;
    file.spare(&args.input, Some(&table), "the tiles")?;
    // A column that stays out of the tiles stands in nobody's way.
    if options.properties.is_some() {
        let columns = options.tile_columns(&mut table)?;
        let is_tiled =
            |name: &&str| (table.replaced_by(name)).is_some_and(|it| columns.contains(&it.index()));
        output.check_columns(&table, Outcome::OF_LABELS.iter().copied().filter(is_tiled))?;
    }
    let map = label_map(&mut table, options, console)?;
    console.begin("tiling");
    // An archive on stdout has a style only with `tile_url`, which stands for its path.
    let path = file.0.unwrap_or("-".as_ref());
    let made = Publication::new(&map, &mut table, options, path, args.tiles.style_path())?;
    let mut staged = Staged::new();
    file.stage(
        &mut staged,
        console,
        |out| Ok(out.write_all(&made.archive)?),
    )?;
    commit_with(made.style, staged, console)?;
    console.say(made.summary);
    Ok(())
}

fn label_map(table: &mut Table, options: &Options, console: &Console) -> Result<LabelMap, Failure> {
    with_job(table, options, console, |job, table| {
        job.label_map(table, false)
    })
}
