//! `outgrow restyle`: the labels of a map that already has a style.

use std::path::PathBuf;

use clap::{Args, Command, ValueHint};
use outgrow_job::Options;
use outgrow_restyle::{ErrorKind, Restyle};

use crate::console::{Console, Phase};
use crate::failure::Failure;
use crate::flags;
use crate::input::InputArgs;

const EXAMPLES: &str = "\
Examples:
  outgrow restyle style.json basemap.pmtiles -o labels.pmtiles --style steady.json
  outgrow restyle style.json planet.mbtiles --glyphs fonts --sprite sprites/light.json \\
      --layers city,town -o labels.pmtiles --style steady.json
  outgrow restyle style.json countries.geojson capitals.csv --font NotoSans-Bold.ttf \\
      -o labels.pmtiles --style map.json";

const INPUT_HELP: &str = "A PMTiles or MBTiles archive, or any file that `labels` reads, whose stem \
    is then its source-layer";

/// Stop the labels of an existing MapLibre map from blinking
///
/// The symbol layers of the style describe the labels. They are solved in MapLibre's order of
/// priority and written as a small archive, with the same style drawing from that. The inputs are
/// never changed, and nothing is fetched from a network.
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("inputs", |arg| arg.help(INPUT_HELP).index(2)))]
pub(crate) struct RestyleArgs {
    /// A MapLibre style
    #[arg(value_name = "STYLE", value_hint = ValueHint::FilePath, index = 1)]
    old_style: PathBuf,

    /// Write the labels to this .pmtiles file
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    #[arg(help_heading = "Output")]
    output: PathBuf,

    /// Write the style that draws them to this file
    #[arg(long, value_name = "NEW_STYLE", value_hint = ValueHint::FilePath)]
    #[arg(help_heading = "Output")]
    style: PathBuf,

    /// The symbol layers to solve. Default: all that can be
    #[arg(
        long,
        value_name = "ID,…",
        value_delimiter = ',',
        help_heading = "Style"
    )]
    layers: Vec<String>,

    /// The style's glyphs, as DIR/FONT/0-255.pbf and so on. Default: its own relative path
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = "Style")]
    glyphs: Option<PathBuf>,

    /// The JSON file of the style's sprite, or ID=FILE for each of several. Default: its own
    /// relative path
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Style")]
    sprite: Vec<String>,

    /// A font that the style names, or NAME=FILE; may be repeated. A style without glyphs gets
    /// them from these fonts
    #[arg(long = "font", value_name = "FILE", value_hint = ValueHint::FilePath)]
    #[arg(help_heading = "Style", conflicts_with = "glyphs")]
    fonts: Vec<String>,

    #[command(flatten)]
    input: InputArgs,
}

/// Adds the flags of the job's options that apply.
pub(crate) fn with_options(command: Command) -> Command {
    let options = (Options::ALL.iter()).filter(|option| Restyle::OPTIONS.contains(&option.name));
    command.args(options.map(flags::flag))
}

pub(crate) fn run(args: &RestyleArgs, options: &Options, console: &Console) -> Result<(), Failure> {
    if args.input.reads_stdin() {
        return Err(Failure::usage(
            "an input's name is its source-layer, so stdin can't be one",
        ));
    }
    let watcher = |stage| console.watch(stage);
    let mut restyle = Restyle::new(&args.old_style, &args.input.inputs)
        .with_layers(&args.layers)
        .with_options(options.clone())
        .with_read_options(args.input.read_options(&options.expected_of_labels()))
        .with_watcher(&watcher);
    restyle = args.glyphs.iter().fold(restyle, Restyle::with_glyphs);
    restyle = args.sprite.iter().fold(restyle, Restyle::with_sprite);
    restyle = args.fonts.iter().fold(restyle, Restyle::with_font);

    console.begin("reading");
    let summary = restyle
        .write(&args.output, &args.style)
        .map_err(|error| match error.kind() {
            ErrorKind::Usage => Failure::usage(as_flags(&error.to_string())),
            _ => Failure::data(as_flags(&error.to_string())),
        })?;
    console.charge(Phase::Write);
    summary
        .warnings()
        .iter()
        .for_each(|warning| console.warn(warning));
    console.say(as_flags(&summary.to_string()));
    Ok(())
}

/// The console respells the options of a job, but not these.
fn as_flags(message: &str) -> String {
    let respell =
        |message: String, name| message.replace(&format!("`{name}`"), &format!("--{name}"));
    ["layers", "glyphs", "sprite"]
        .into_iter()
        .fold(message.into(), respell)
}
