//! The input file and the flags that every command has for it: how to read it, which row is more
//! important, and what rows are called.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum, ValueHint};
use outgrow_io::{
    Column, DecimalMark, Encoding, Notation, Note, NumberKey, ReadOptions, Selection, Table, Values,
};

use crate::console::{Console, Phase};
use crate::failure::Failure;

#[derive(Args, Clone)]
pub(crate) struct InputArgs {
    /// CSV, TSV, GeoJSON, line-delimited GeoJSON or a GeoNames dump, gzipped or not; - for stdin
    #[arg(value_hint = ValueHint::FilePath)]
    pub(crate) input: PathBuf,

    /// Rows with a larger value in this column win; equal values keep row order, and empty ones
    /// come last [default: the earlier row wins]
    #[arg(long, value_name = "COL", help_heading = "Input")]
    priority: Option<String>,

    /// Let the smaller priority win
    #[arg(long, requires = "priority", help_heading = "Input")]
    ascending: bool,

    /// The column by which results name other rows [default: id, else the row number from 1]
    #[arg(long, value_name = "COL", help_heading = "Input")]
    id: Option<String>,

    /// Pass bad rows through without a result, and count them
    #[arg(long, help_heading = "Input")]
    pub(crate) skip_invalid: bool,

    /// The file's encoding, such as windows-1252 or gbk [default: found from the content]
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    pub(crate) encoding: Option<Encoding>,

    /// The decimal mark of numbers [default: found from the content]
    #[arg(long, value_name = "MARK", help_heading = "Input")]
    decimal: Option<Decimal>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Decimal {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

/// An open input, with the columns that all commands use.
pub(crate) struct Sheet {
    pub(crate) table: Table,
    pub(crate) ids: Option<Column>,
    /// The columns that give a row its point in GeoJSON output.
    pub(crate) position: Option<[Column; 2]>,
    /// Where [`Sheet::read`] has put the priorities.
    pub(crate) priorities: Option<NumberKey>,
    pub(crate) ascending: bool,
    pub(crate) skip_invalid: bool,
    priority: Option<Column>,
    guesses: Vec<String>,
    notes_told: usize,
}

impl InputArgs {
    /// Opens the input. `expected` are names that tell its header from a title above it, and
    /// `coordinates` the names that a GeoJSON point's two numbers go by.
    pub(crate) fn open(
        &self,
        expected: &[&str],
        coordinates: [&str; 2],
        console: &Console,
    ) -> Result<Sheet, Failure> {
        let own = [self.priority.as_deref(), self.id.as_deref().or(Some("id"))];
        let mut options = ReadOptions::new()
            .with_expected_columns(expected.iter().copied().chain(own.into_iter().flatten()))
            .with_coordinate_names(coordinates);
        if let Some(encoding) = self.encoding {
            options = options.with_encoding(encoding);
        }
        if let Some(decimal) = self.decimal {
            options = options.with_decimal_mark(match decimal {
                Decimal::Point => DecimalMark::Point,
                Decimal::Comma => DecimalMark::Comma,
            });
        }
        let is_stdin = self.input == Path::new("-");
        if !(is_stdin && io::stdin().is_terminal()) {
            console.begin("reading");
        }
        let table = if is_stdin {
            Table::from_reader("stdin", io::stdin(), &options)?
        } else {
            Table::open(&self.input, &options)?
        };
        let mut sheet = Sheet {
            table,
            ids: None,
            position: None,
            priorities: None,
            ascending: self.ascending,
            skip_invalid: self.skip_invalid,
            priority: None,
            guesses: Vec::new(),
            notes_told: 0,
        };
        sheet.tell_notes(console);
        sheet.priority = sheet.named(self.priority.as_deref())?;
        sheet.ids = sheet.named(self.id.as_deref())?;
        if sheet.ids.is_none() {
            sheet.ids = sheet.table.find("id")?;
            sheet.guessed("id", sheet.ids);
        }
        Ok(sheet)
    }
}

impl Sheet {
    /// The column that a flag names, if the flag is given.
    pub(crate) fn named(&self, name: Option<&str>) -> Result<Option<Column>, Failure> {
        Ok(name.map(|name| self.table.require(name)).transpose()?)
    }

    /// Records for the summary that no flag chose the column for `role`.
    pub(crate) fn guessed(&mut self, role: &str, column: Option<Column>) {
        let Some(column) = column else { return };
        let guess = match self.table.name(column) {
            _ if self.is_geometry(column) => format!("{role} from the geometry"),
            name if name == role => name.to_owned(),
            name => format!("{role} from {name:?}"),
        };
        self.guesses.push(guess);
    }

    pub(crate) fn is_geometry(&self, column: Column) -> bool {
        let axes = self.table.coordinates();
        axes.is_some_and(|axes| axes.contains(&column))
    }

    /// Reads the selected columns and the priorities.
    pub(crate) fn read(
        &mut self,
        mut selection: Selection,
        console: &Console,
    ) -> Result<Values, Failure> {
        if !self.guesses.is_empty() {
            console.say(format_args!("columns: {}", self.guesses.join(", ")));
        }
        let select = |column| selection.numbers(column, Notation::Optional);
        self.priorities = self.priority.map(select);
        let values = self.table.read(&selection)?;
        self.tell_notes(console);
        console.charge(Phase::Read);
        Ok(values)
    }

    fn tell_notes(&mut self, console: &Console) {
        let notes = self.table.notes();
        tell(&notes[self.notes_told..], console);
        self.notes_told = notes.len();
    }
}

/// Passes on what reading or writing had to say, with the flag that changes it.
pub(crate) fn tell(notes: &[Note], console: &Console) {
    for note in notes {
        match note {
            Note::GuessedEncoding(_) => console.warn(format!("{note} (--encoding sets another)")),
            Note::DecimalComma(_) => console.say(format!("{note} (--decimal sets the mark)")),
            Note::GuardedFormulas(_) => console.warn(format!("{note} (--verbatim turns this off)")),
            Note::AmbiguousId(_) => console.warn(format!("{note} (--id names another column)")),
            Note::ShortRows(_) | Note::DroppedMembers(_) => console.warn(note),
            _ => console.say(note),
        }
    }
}
