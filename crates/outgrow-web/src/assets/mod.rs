//! The files that a style needs beside it: glyph ranges and a sprite.
//!
//! Users name the style, but not these. So each carries a mark, in a place that readers skip, and
//! may replace only a file that has it too.

mod glyphs;
mod sprite;

use std::path::{Path, PathBuf};
use std::{fs, io};

const MARK: &str = "written by outgrow";

/// A file that goes beside a style.
///
/// ```
/// use outgrow_web::Asset;
///
/// let ranges = Asset::glyphs("fonts", "Noto Sans Regular", &Default::default(), ["Αθήνα"]);
/// assert_eq!(ranges[1].path, "fonts/Noto Sans Regular/768-1023.pbf");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Asset {
    /// From the style's folder, with `/` between its parts.
    pub path: String,
    /// Its content.
    pub bytes: Vec<u8>,
}

impl Asset {
    /// Where the file goes, if the style is in `folder`.
    ///
    /// # Errors
    ///
    /// If something is there that is not an earlier asset. The message names it.
    pub fn check(&self, folder: &Path) -> io::Result<PathBuf> {
        let path = folder.join(&self.path);
        let is_marked = |bytes: Vec<u8>| {
            bytes
                .windows(MARK.len())
                .any(|part| part == MARK.as_bytes())
        };
        if !path.exists() || path.is_file() && fs::read(&path).is_ok_and(is_marked) {
            return Ok(path);
        }
        let cause = "is in the way, and was not written by outgrow; move it, or give the style another name";
        Err(io::Error::new(
            io::ErrorKind::AlreadyExists,
            format!("{} {cause}", path.display()),
        ))
    }
}
