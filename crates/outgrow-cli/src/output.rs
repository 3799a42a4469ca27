//! Where a result goes, and the flags of the commands that write their input back with new columns.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum, ValueHint};
use outgrow_io::{Format, Output, Writer};

use crate::console::{Console, Phase};
use crate::failure::Failure;
use crate::input::{Sheet, tell};

#[derive(Args)]
pub(crate) struct Destination {
    /// Write to this file, replacing it in one step; gzipped if it ends in .gz [default: stdout]
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    #[arg(value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
}

impl Destination {
    /// `None` for stdout.
    pub(crate) fn path(&self) -> Option<&Path> {
        self.output
            .as_deref()
            .filter(|path| *path != Path::new("-"))
    }

    /// Fails now if the file could not be written after all the work.
    pub(crate) fn check(&self) -> Result<(), Failure> {
        let checked = self.path().map_or(Ok(()), Output::check);
        checked.map_err(|error| cannot_write(self.path(), error.into()))
    }

    pub(crate) fn write<T>(
        &self,
        write: impl FnOnce(&mut dyn Write) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        write_to(self.path(), write)
    }
}

/// Hands `write` the file, unbuffered, or stdout. The file changes only if all goes well.
pub(crate) fn write_to<T>(
    path: Option<&Path>,
    write: impl FnOnce(&mut dyn Write) -> Result<T, Failure>,
) -> Result<T, Failure> {
    let attempt = || {
        let mut output = path.map_or(Ok(Output::stdout()), Output::create)?;
        let result = write(&mut output)?;
        output.commit()?;
        Ok(result)
    };
    attempt().map_err(|failure| cannot_write(path, failure))
}

fn cannot_write(path: Option<&Path>, failure: Failure) -> Failure {
    let name = path.unwrap_or(Path::new("stdout")).display();
    match failure {
        Failure::Io(kind, cause) => Failure::Io(kind, format!("cannot write {name}: {cause}")),
        other => other,
    }
}

#[derive(Args)]
pub(crate) struct OutputArgs {
    #[command(flatten)]
    pub(crate) destination: Destination,

    /// The output's format [default: by the extension of -o, else as the input]
    #[arg(long, ignore_case = true, help_heading = "Output")]
    format: Option<OutputFormat>,

    /// Overwrite input columns that have a new column's name
    #[arg(long, help_heading = "Output")]
    replace: bool,

    /// Put no apostrophe before text that a spreadsheet would run as a formula
    #[arg(long, help_heading = "Output")]
    verbatim: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum OutputFormat {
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
    /// One feature a line, with the zooms that tippecanoe reads (labels only)
    Tippecanoe,
}

impl OutputArgs {
    pub(crate) fn is_tippecanoe(&self) -> bool {
        self.format == Some(OutputFormat::Tippecanoe)
    }

    /// Refuses an input that already has one of the `new` columns, unless they are to be replaced.
    pub(crate) fn check_columns(&self, sheet: &Sheet, new: &[&str]) -> Result<(), Failure> {
        let table = &sheet.table;
        for column in new.iter().filter_map(|name| table.replaced_by(name)) {
            let (file, name) = (table.file(), table.name(column));
            if !self.replace {
                return Err(Failure::data(format!(
                    "{file} already has a column {name:?}; rename it, or overwrite it with --replace"
                )));
            }
        }
        Ok(())
    }

    /// Writes the input back, with the columns that `extend` adds.
    pub(crate) fn write<'a>(
        &self,
        sheet: &'a Sheet,
        console: &Console,
        extend: impl FnOnce(Writer<'a>) -> Writer<'a>,
    ) -> Result<(), Failure> {
        let writer = extend(Writer::new(&sheet.table, self.format(sheet, console)))
            .with_ids(sheet.ids)
            .with_position(sheet.position)
            .with_verbatim(self.verbatim);
        match self.destination.path() {
            Some(path) if path.is_file() || !path.exists() => console.begin("writing"),
            _ => console.clear(),
        }
        let notes = self.destination.write(|out| Ok(writer.write(out)?))?;
        tell(&notes, console);
        console.charge(Phase::Write);
        Ok(())
    }

    fn format(&self, sheet: &Sheet, console: &Console) -> Format {
        let path = self.destination.path();
        match self.format {
            Some(OutputFormat::Csv) => Format::Csv,
            Some(OutputFormat::Tsv) => Format::Tsv,
            Some(OutputFormat::Geojson) => Format::GeoJson,
            Some(OutputFormat::Geojsonl | OutputFormat::Tippecanoe) => Format::GeoJsonLines,
            Some(OutputFormat::Geojsonseq) => Format::GeoJsonSeq,
            None => path.and_then(Format::from_path).unwrap_or_else(|| {
                let format = sheet.table.format();
                if let Some(path) = path.filter(|path| path.extension().is_some()) {
                    console.warn(format_args!(
                        "the extension of {} names no format, so it is {format} \
                         (--format sets another)",
                        path.display()
                    ));
                }
                format
            }),
        }
    }
}
