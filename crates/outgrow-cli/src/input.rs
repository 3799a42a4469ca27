//! What a command reads: its tables and fonts, and the flags that say how.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum, ValueHint};
use outgrow_io::{DecimalMark, Encoding, ReadOptions, Table};
use outgrow_job::{Job, Options};
use outgrow_map::Font;

use crate::console::Console;
use crate::failure::Failure;

/// Far above the largest collections of CJK fonts.
const MAX_FONT_BYTES: u64 = 256 << 20;

#[derive(Args, Clone)]
#[command(next_help_heading = "Input")]
pub(crate) struct InputArgs {
    /// CSV, JSON, GeoJSON, Parquet, FlatGeobuf, GeoPackage, a shapefile, xlsx or a GeoNames dump,
    /// packed or not; - for stdin. Several are read as one table, with a column `layer`
    #[arg(required = true, value_name = "INPUT", value_hint = ValueHint::FilePath)]
    #[arg(help_heading = None)]
    pub(crate) inputs: Vec<PathBuf>,

    /// The layer or sheet to read, where a file has several
    #[arg(long, value_name = "NAME")]
    pub(crate) layer: Option<String>,

    /// The first row holds data, and the columns are 1, 2 and so on
    #[arg(long)]
    no_header: bool,

    /// The file's encoding, such as windows-1252 or gbk. It applies to text that is not UTF-8
    #[arg(long, value_name = "NAME")]
    pub(crate) encoding: Option<Encoding>,

    /// The decimal mark of numbers. Default: found from the content
    #[arg(long, value_name = "MARK")]
    decimal: Option<Decimal>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Decimal {
    Point,
    Comma,
}

impl InputArgs {
    /// `expected` are names that tell a header from a title above it, and the first two are those
    /// that a point's coordinates go by.
    pub(crate) fn read_options(&self, expected: &[&str]) -> ReadOptions {
        let mut options = ReadOptions::new()
            .with_expected_columns(expected.iter().copied())
            .with_coordinate_names([expected[0], expected[1]])
            .with_header(!self.no_header);
        options = (self.layer.as_deref().into_iter()).fold(options, ReadOptions::with_layer);
        options = (self.encoding.into_iter()).fold(options, ReadOptions::with_encoding);
        match self.decimal {
            Some(Decimal::Point) => options.with_decimal_mark(DecimalMark::Point),
            Some(Decimal::Comma) => options.with_decimal_mark(DecimalMark::Comma),
            None => options,
        }
    }

    /// Opens the inputs as one table.
    pub(crate) fn open(&self, expected: &[&str], console: &Console) -> Result<Table, Failure> {
        let options = self.read_options(expected);
        if !(self.reads_stdin() && io::stdin().is_terminal()) {
            console.begin("reading");
        }
        let open = |path: &PathBuf| match is_stream(path) {
            true => Table::from_reader("stdin", io::stdin(), &options),
            false => Table::open(path, &options),
        };
        let tables = self.inputs.iter().map(open).collect::<Result<_, _>>()?;
        Ok(Table::concat(tables, &options)?)
    }

    pub(crate) fn reads_stdin(&self) -> bool {
        self.inputs.iter().any(|path| is_stream(path))
    }
}

/// Whether a path stands for stdin or stdout.
pub(crate) fn is_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// Does `work` with a job that has its fonts and shows its progress, and tells what it noted.
pub(crate) fn with_job<T>(
    table: &mut Table,
    options: &Options,
    console: &Console,
    work: impl FnOnce(&mut Job<'_>, &mut Table) -> Result<T, outgrow_job::Error>,
) -> Result<T, Failure> {
    let font = |path: &str| {
        read_font(path)
            .map_err(|cause| Failure::data(format!("cannot use the font {path}: {cause}")))
    };
    let fonts = options
        .font_files()
        .into_iter()
        .map(font)
        .collect::<Result<Vec<_>, _>>()?;
    let watcher = |stage| console.watch(stage);
    let mut job = Job::new(options).with_fonts(&fonts).with_watcher(&watcher);
    let result = work(&mut job, table);
    console.tell(table.notes());
    for note in job.notes() {
        match note.is_warning() {
            true => console.warn(note),
            false => console.say(note),
        }
    }
    Ok(result?)
}

fn read_font(path: &str) -> Result<Font, Failure> {
    let mut bytes = Vec::new();
    File::open(path)?
        .take(MAX_FONT_BYTES + 1)
        .read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_FONT_BYTES {
        let limit = MAX_FONT_BYTES >> 20;
        return Err(Failure::data(format!("it is larger than {limit} MiB")));
    }
    Font::from_bytes(bytes).map_err(Failure::data)
}
