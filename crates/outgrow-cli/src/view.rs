//! `outgrow view`: one HTML file that shows the labels, and needs nothing else.

use clap::Args;
use outgrow_io::Content;
use outgrow_job::{Options, Topic};
use outgrow_web::Viewer;

use crate::console::Console;
use crate::destination::DestinationArgs;
use crate::failure::Failure;
use crate::input::{InputArgs, is_stream, with_job};

pub(crate) const TOPICS: &[Topic] = &[Topic::Rows, Topic::Labels, Topic::Credit];

const EXAMPLES: &str = "\
Examples:
  outgrow view places.csv --priority population --icon 6 --anchor auto -o map.html
  outgrow view plot.csv --projection plane --attribution 'Survey of 2020' -o plot.html";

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
    destination: DestinationArgs,
}

pub(crate) fn run(args: &ViewArgs, options: &Options, console: &Console) -> Result<(), Failure> {
    let (input, page) = (&args.input, args.destination.get());
    options.check_labels()?;
    page.spare(input, None, "the page")?;
    page.check(Content::Page, options)?;
    let mut table = input.open(&options.expected_of_labels(), console)?;
    page.spare(input, Some(&table), "the page")?;
    let map = with_job(&mut table, options, console, |job, table| {
        job.label_map(table, true)
    })?;
    if map.len() > Viewer::COMFORTABLE {
        console.warn("a browser may not cope with this many labels; `outgrow labels -o map.pmtiles` is made for large maps");
    }

    // Only the files' names: their folders are no business of those who get the page.
    let files = input.inputs.iter().filter(|path| !is_stream(path));
    let names: Vec<_> = files
        .filter_map(|path| Some(path.file_name()?.to_string_lossy()))
        .collect();
    let title = names.join(", ");
    let viewer = Viewer::new(&map).with_attribution(options.attribution.as_deref().unwrap_or(""));
    let viewer = if title.is_empty() {
        viewer
    } else {
        viewer.with_title(&title)
    };
    if viewer.is_flat() {
        console.warn("the axes differ so much that the plot is nearly a line; `size: 800,600` gives each its own scale, and `extent` sets their ranges");
    }
    page.write(console, |out| Ok(viewer.write(out)?))
}
