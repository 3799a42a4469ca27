//! Writing the input back with the columns of a job, and the flags that say how.

use clap::{Args, ValueEnum};
use outgrow_io::{Format, Staged, Table, Writer};
use outgrow_job::Outcome;

use crate::console::Console;
use crate::destination::{Destination, DestinationArgs};
use crate::failure::Failure;
use crate::input::InputArgs;

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct OutputArgs {
    #[command(flatten)]
    destination: DestinationArgs,

    /// The output's format. Default: by the extension of -o, else as the input
    #[arg(long, ignore_case = true)]
    format: Option<OutputFormat>,

    /// Drop the results of an earlier run, and overwrite columns that have a new one's name
    #[arg(long)]
    replace: bool,

    /// Put no apostrophe before text that a spreadsheet would run as a formula
    #[arg(long)]
    verbatim: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum OutputFormat {
    /// Comma-separated values
    Csv,
    /// Tab-separated values
    Tsv,
    /// One FeatureCollection
    #[value(alias = "json")]
    Geojson,
    /// One feature a line
    #[value(aliases = ["ndjson", "jsonl"])]
    Geojsonl,
    /// One feature a line, each after an RS character
    #[value(alias = "geojsons")]
    Geojsonseq,
    /// One JSON array of plain objects
    Records,
    /// One plain object a line
    RecordLines,
    /// GeoParquet, or Parquet like the input
    #[value(alias = "geoparquet")]
    Parquet,
    /// FlatGeobuf
    #[value(alias = "fgb")]
    Flatgeobuf,
    /// An archive of vector tiles (labels only)
    Pmtiles,
    /// One feature a line, with the zooms that tippecanoe reads (labels only)
    Tippecanoe,
}

impl OutputArgs {
    pub(crate) fn destination(&self) -> Destination<'_> {
        self.destination.get()
    }

    /// The format, if it is one for tiles.
    pub(crate) fn tiles(&self) -> Option<OutputFormat> {
        let extension = self.destination().0.and_then(|path| path.extension());
        let is_archive = extension.is_some_and(|it| it.eq_ignore_ascii_case("pmtiles"));
        (self.format.or(is_archive.then_some(OutputFormat::Pmtiles)))
            .filter(|format| matches!(format, OutputFormat::Pmtiles | OutputFormat::Tippecanoe))
    }

    /// Chooses the format, and refuses before the work what is sure to be refused after it.
    pub(crate) fn plan(
        &self,
        input: &InputArgs,
        table: &Table,
        new: &[&str],
        console: &Console,
    ) -> Result<Format, Failure> {
        let format = self.format(table, console)?;
        if matches!(format, Format::Parquet | Format::FlatGeobuf) {
            self.destination().check_for_binary()?;
        }
        self.check_loss(input, table, &Writer::new(table, format))?;
        self.check_columns(table, new.iter().copied())?;
        Ok(format)
    }

    /// Refuses an input that already has one of the `new` columns, unless they are to be replaced.
    pub(crate) fn check_columns<'n>(
        &self,
        table: &Table,
        mut new: impl Iterator<Item = &'n str>,
    ) -> Result<(), Failure> {
        match new.find_map(|name| table.replaced_by(name)) {
            Some(column) if !self.replace => Err(Failure::data(format!(
                "{} already has a column {:?}; rename it, or overwrite it with --replace",
                table.file(),
                table.name(column)
            ))),
            _ => Ok(()),
        }
    }

    /// Runs a `writer` of `table` with the columns of `outcome`.
    pub(crate) fn write(
        &self,
        input: &InputArgs,
        table: &Table,
        outcome: &Outcome,
        writer: Writer<'_>,
        console: &Console,
    ) -> Result<(), Failure> {
        let mut staged = Staged::new();
        self.stage(input, table, outcome, writer, &mut staged, console)?;
        Ok(staged.commit()?)
    }

    /// The same, but the file changes only when `staged` is committed.
    pub(crate) fn stage(
        &self,
        input: &InputArgs,
        table: &Table,
        outcome: &Outcome,
        writer: Writer<'_>,
        staged: &mut Staged,
        console: &Console,
    ) -> Result<(), Failure> {
        self.check_columns(table, outcome.columns().iter().map(|&(name, _)| name))?;
        let writer = writer.with_verbatim(self.verbatim);
        self.check_loss(input, table, &writer)?;
        let notes = self
            .destination()
            .stage(staged, console, |out| Ok(writer.write(out)?))?;
        console.tell(&notes);
        Ok(())
    }

    /// Only a result that holds all of the input may replace it.
    fn check_loss(
        &self,
        input: &InputArgs,
        table: &Table,
        writer: &Writer<'_>,
    ) -> Result<(), Failure> {
        writer.loss().map_or(Ok(()), |loss| {
            self.destination()
                .spare(input, Some(table), format_args!("a result without {loss}"))
        })
    }

    fn format(&self, table: &Table, console: &Console) -> Result<Format, Failure> {
        let path = self.destination().0;
        Ok(match self.format {
            Some(OutputFormat::Csv) => Format::Csv,
            Some(OutputFormat::Tsv) => Format::Tsv,
            Some(OutputFormat::Geojson) => Format::GeoJson,
            Some(OutputFormat::Geojsonseq) => Format::GeoJsonSeq,
            Some(OutputFormat::Records) => Format::JsonRecords,
            Some(OutputFormat::RecordLines) => Format::JsonLines,
            Some(OutputFormat::Parquet) => Format::Parquet,
            Some(OutputFormat::Flatgeobuf) => Format::FlatGeobuf,
            Some(_) => Format::GeoJsonLines,
            None => match (
                path.and_then(|path| table.format_for(path)),
                path.and_then(Format::extension),
            ) {
                (Some(format), _) => format,
                (None, None) => table.format(),
                (None, Some(plain)) if ["txt", "dat", "out", "tmp"].contains(&&*plain) => {
                    let format = table.format();
                    console.warn(format_args!("the extension .{plain} names no format, so the output is {format} (--format sets another)"));
                    format
                }
                (None, Some(other)) => {
                    return Err(Failure::usage(format!(
                        "the extension .{other} names no format that outgrow writes; --format chooses one"
                    )));
                }
            },
        })
    }
}
