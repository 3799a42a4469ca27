//! The files that a run writes. None replaces a file that the run reads, and all are put in place
//! together, once each is whole.

use std::path::{Path, PathBuf};

use outgrow_io::{Content, FileId, Output, Staged};

use crate::error::{Error, ErrorKind};

pub(crate) struct Outputs<'p> {
    pub(crate) archive: &'p Path,
    pub(crate) style: &'p Path,
}

impl Outputs<'_> {
    /// Fails now for what would fail after all the work.
    pub(crate) fn check(&self) -> Result<(), Error> {
        if !(self.archive.extension()).is_some_and(|it| it.eq_ignore_ascii_case("pmtiles")) {
            let name = self.archive.display();
            return Err(Error::usage(format_args!(
                "the labels go into a .pmtiles file, not {name}"
            )));
        }
        if is_same(self.archive, self.style) {
            return Err(refusal(self.style, "would get two outputs"));
        }
        (Content::Style.check_name(self.style)).map_err(Error::usage)?;
        let check = |path| Output::check(path).map_err(|cause| Error::io("write", path, &cause));
        check(self.archive).and(check(self.style))
    }

    /// Refuses to replace any of `inputs`.
    pub(crate) fn spare<'i>(
        &self,
        inputs: impl IntoIterator<Item = &'i PathBuf>,
    ) -> Result<(), Error> {
        for input in inputs.into_iter().filter(|input| input.exists()) {
            if let Some(output) = [self.archive, self.style]
                .into_iter()
                .find(|it| is_same(it, input))
            {
                return Err(refusal(output, "is an input, and would be lost"));
            }
        }
        Ok(())
    }

    /// The folder of the new style.
    pub(crate) fn folder(&self) -> &Path {
        self.style.parent().unwrap_or(Path::new(""))
    }
}

/// Writes each file, making its folder if need be.
pub(crate) fn write(files: &[(PathBuf, Vec<u8>)]) -> Result<(), Error> {
    let mut staged = Staged::new();
    (staged.add_files(files)).map_err(|cause| Error::new(ErrorKind::Io(cause.kind()), cause))?;
    (staged.commit()).map_err(|cause| Error::io("write", &files[0].0, &cause))
}

fn is_same(a: &Path, b: &Path) -> bool {
    FileId::of(a).is_some_and(|a| Some(a) == FileId::of(b))
}

fn refusal(path: &Path, reason: &str) -> Error {
    Error::usage(format_args!(
        "{} {reason}; write to another file",
        path.display()
    ))
}
