//! `outgrow view`: one HTML file that shows the labels, and needs nothing else.

mod document;
mod payload;

use clap::Args;

use crate::console::{Console, Phase};
use crate::failure::Failure;
use crate::input::InputArgs;
use crate::labels::{LabelArgs, Texts};
use crate::output::Destination;
use document::Document;
use payload::Payload;

/// The page looks at every label for every frame, which is slow beyond this many.
const COMFORTABLE: usize = 2_000_000;

const EXAMPLES: &str = "\
Examples:
  outgrow view places.csv --priority population --attribution 'GeoNames, CC BY 4.0' -o map.html
  outgrow view plot.csv --projection plane --anchor bottom --offset-y -4 -o plot.html";

/// Write a web page to explore the labels in
///
/// The page is one file that works offline. Pan and zoom, search by name, or click a place to see
/// its minzoom and the label that hides it.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct ViewArgs {
    #[command(flatten)]
    input: InputArgs,

    #[command(flatten)]
    labels: LabelArgs,

    #[command(flatten)]
    destination: Destination,

    /// A credit for the data, shown as plain text in a corner of the map
    #[arg(long, value_name = "TEXT", help_heading = "Output")]
    attribution: Option<String>,
}

pub(crate) fn run(args: &ViewArgs, console: &Console) -> Result<(), Failure> {
    args.destination.check()?;
    let sheet = args.labels.open(&args.input, console)?;
    let (places, values) = args.labels.place(sheet, Texts::Always, console)?;
    let minzooms = places.minzooms(console)?;
    if minzooms.len() > COMFORTABLE {
        console.warn("a browser may not cope with this many labels; --format tippecanoe of `outgrow labels` is made for large maps");
    }

    // Only the file's name: its folders are no business of those who get the page.
    let file = args.input.input.file_name().filter(|&name| name != "-");
    let document = Document {
        title: &file.map_or("Labels".into(), |name| name.to_string_lossy()),
        attribution: args.attribution.as_deref().unwrap_or(""),
        font: places.labels.layout().font(),
        payload: Payload {
            places: &places,
            values: &values,
            minzooms: &minzooms,
        },
    };
    console.clear();
    args.destination.write(|out| Ok(document.write(out)?))?;
    console.charge(Phase::Write);
    Ok(())
}
