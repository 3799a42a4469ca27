//! Where a result goes, and the guard that keeps it off any file that the run needs.

use std::fmt::Display;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use outgrow_io::{Content, FileId, Output, Staged, Table};
use outgrow_job::Options;

use crate::console::{Console, Phase};
use crate::failure::Failure;
use crate::input::{InputArgs, is_stream};

#[derive(Args)]
pub(crate) struct DestinationArgs {
    /// Write to this file, replacing it in one step; gzipped if it ends in .gz. Default: stdout
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    #[arg(value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
}

impl DestinationArgs {
    pub(crate) fn get(&self) -> Destination<'_> {
        Destination(self.output.as_deref().filter(|path| !is_stream(path)))
    }
}

/// A file, or stdout.
#[derive(Clone, Copy)]
pub(crate) struct Destination<'a>(pub(crate) Option<&'a Path>);

impl Destination<'_> {
    /// Fails now if the file could not be written after all the work, is one of the fonts, or is
    /// named like something else than its `content`.
    pub(crate) fn check(self, content: Content, options: &Options) -> Result<(), Failure> {
        if self.is_among(&options.font_files()) {
            return Err(self.refusal("is a font of this run"));
        }
        (self.0.map_or(Ok(()), |path| content.check_name(path))).map_err(Failure::usage)?;
        let checked = self.0.map_or(Ok(()), Output::check);
        checked.map_err(|error| self.blame(error.into()))
    }

    /// Refuses to be an input, or any file that `table` reads, for `what` does not hold its data.
    pub(crate) fn spare(
        self,
        input: &InputArgs,
        table: Option<&Table>,
        what: impl Display,
    ) -> Result<(), Failure> {
        match self.is_input(input) || table.is_some_and(|table| self.is_among(table.files())) {
            true => Err(self.refusal(format_args!("is an input, and would be lost to {what}"))),
            false => Ok(()),
        }
    }

    pub(crate) fn avoid(self, other: Self) -> Result<(), Failure> {
        match self.is(other.identity()) {
            true => Err(self.refusal("would get two outputs")),
            false => Ok(()),
        }
    }

    pub(crate) fn check_for_binary(self) -> Result<(), Failure> {
        match self.0.is_none() && io::stdout().is_terminal() {
            true => Err(Failure::usage(
                "a binary format is of no use on a terminal; -o names a file",
            )),
            false => Ok(()),
        }
    }

    /// Hands `write` the file, unbuffered, or stdout. The file changes only if all goes well.
    pub(crate) fn write<T>(
        self,
        console: &Console,
        write: impl FnOnce(&mut Output) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let mut staged = Staged::new();
        let result = self.stage(&mut staged, console, write)?;
        staged.commit().map_err(|error| self.blame(error.into()))?;
        Ok(result)
    }

    /// The same, but the file changes only when `staged` is committed.
    pub(crate) fn stage<T>(
        self,
        staged: &mut Staged,
        console: &Console,
        write: impl FnOnce(&mut Output) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        match self.0 {
            Some(path) if path.is_file() || !path.exists() => console.begin("writing"),
            _ => console.clear(),
        }
        let attempt = || {
            let mut output = self.0.map_or(Ok(Output::stdout()), Output::create)?;
            let result = write(&mut output)?;
            staged.add(output)?;
            Ok(result)
        };
        let result = attempt().map_err(|failure| self.blame(failure));
        console.charge(Phase::Write);
        result
    }

    fn is_input(self, input: &InputArgs) -> bool {
        let files: Vec<_> = input
            .inputs
            .iter()
            .filter(|path| !is_stream(path))
            .collect();
        self.is_among(&files) || input.reads_stdin() && self.is(FileId::of_stdin())
    }

    fn is_among(self, files: &[impl AsRef<Path>]) -> bool {
        let mut present = files.iter().map(AsRef::as_ref).filter(|path| path.exists());
        present.any(|path| self.is(FileId::of(path)))
    }

    fn is(self, other: Option<FileId>) -> bool {
        other.is_some() && self.identity() == other
    }

    fn identity(self) -> Option<FileId> {
        self.0.map_or_else(FileId::of_stdout, FileId::of)
    }

    fn name(self) -> impl Display {
        self.0.unwrap_or(Path::new("stdout")).display()
    }

    fn refusal(self, reason: impl Display) -> Failure {
        Failure::usage(format!("{} {reason}; write to another file", self.name()))
    }

    fn blame(self, failure: Failure) -> Failure {
        match failure {
            Failure::Io(kind, cause) => {
                Failure::Io(kind, format!("cannot write {}: {cause}", self.name()))
            }
            other => other,
        }
    }
}
