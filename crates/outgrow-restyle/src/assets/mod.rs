//! What a style draws with: glyphs and icons. Only their sizes are read.

pub(crate) mod glyphs;
pub(crate) mod sprite;
pub(crate) mod typefaces;

use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;

use crate::error::Error;
use crate::files::is_remote;

/// The file at a URL of a style in `folder`. A URL from the site's root starts there too, unless
/// only the file system's root has its first step.
fn local(what: &str, url: &str, folder: &Path) -> Result<PathBuf, Error> {
    if is_remote(url) {
        return Err(Error::data(format_args!(
            "the style's {what} URL {url} is remote, and nothing is fetched from a network"
        )));
    }
    let path = percent_decode_str(url.split(['?', '#']).next().unwrap_or(url)).decode_utf8_lossy();
    let relative = path.trim_start_matches('/');
    let is_under = |root: &Path| {
        relative
            .split('/')
            .next()
            .is_some_and(|it| root.join(it).exists())
    };
    Ok(
        match path.starts_with('/') && !is_under(folder) && is_under(Path::new("/")) {
            true => (*path).into(),
            false => folder.join(relative),
        },
    )
}

/// The parts of `NAME=FILE` or `FILE`.
fn named(entry: &str) -> (Option<&str>, &Path) {
    match entry.split_once('=').filter(|_| !Path::new(entry).exists()) {
        Some((name, file)) => (Some(name.trim()), Path::new(file)),
        None => (None, Path::new(entry)),
    }
}
