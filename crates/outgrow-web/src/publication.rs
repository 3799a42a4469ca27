//! All files of a map, made before any is written, so that a failure leaves the old ones whole.

use std::io;
use std::path::{self, Path, PathBuf};

use outgrow_columns::{Columns, SourceError};
use outgrow_job::{LabelMap, Options};

use crate::archive::Archive;
use crate::style::{Source, Style};
use crate::tiles::TileRules;
use crate::tileset::Summary;

/// An archive of tiles, with the style that draws it if one is asked for. The caller writes them.
///
/// ```
/// use outgrow_job::{Frame, Job, Options};
/// use outgrow_web::Publication;
///
/// let mut frame = Frame::new().with_column("name", &["Paris"][..])?;
/// frame = frame.with_column("lon", &[2.35][..])?.with_column("lat", &[48.86][..])?;
/// let options = Options::new();
/// let map = Job::new(&options).label_map(&mut frame, false)?;
///
/// let made = Publication::new(&map, &mut frame, &options, "map.pmtiles".as_ref(), Some("map.json".as_ref()))?;
/// assert_eq!(made.summary.max_zoom, 14);
/// assert!(made.style.files[1].0.ends_with("map.glyphs/Noto Sans Regular/0-255.pbf"));
/// # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Publication {
    /// The content of the archive.
    pub archive: Vec<u8>,
    /// Its depth, size and error.
    pub summary: Summary,
    /// No files if no style was asked for.
    pub style: StyleFiles,
}

/// A style, and what it needs beside it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct StyleFiles {
    /// The path and the content of each file, the style first. Their folders may have to be made.
    pub files: Vec<(PathBuf, Vec<u8>)>,
    /// See [`Style::warning`].
    pub warning: Option<String>,
}

impl Publication {
    /// For the `map` that `options` made of `table`, an archive that will be at the path `archive`
    /// unless `tile_url` says otherwise, and a style at the path `style`. The options must have
    /// passed [`TileRules::check`], and for a style [`Style::check`].
    ///
    /// # Errors
    ///
    /// Those of [`Archive::with_options`], and an [`io::Error`] from [`StyleFiles::new`].
    pub fn new(
        map: &LabelMap,
        table: &mut dyn Columns<'_>,
        options: &Options,
        archive: &Path,
        style: Option<&Path>,
    ) -> Result<Self, SourceError> {
        let depth = options
            .max_zoom
            .map_or_else(|| Archive::depth(map), |zoom| zoom.get());
        let (rules, mut bytes) = (TileRules::new(map, depth), Vec::new());
        let summary = Archive::new(&rules)
            .with_options(table, options)?
            .write(&mut bytes)?;
        let files = |path: &Path| {
            let source = match &options.tile_url {
                Some(url) => Source::archive_served_at(url, summary.max_zoom),
                None => Source::archive_at(&path::absolute(archive)?, &path::absolute(path)?),
            };
            let style = Style::new(map, source).with_line_pieces(depth >= TileRules::LINE_ZOOM);
            StyleFiles::new(style.with_options(options), path)
        };
        let style = style.map(files).transpose()?.unwrap_or_default();
        Ok(Self {
            archive: bytes,
            summary,
            style,
        })
    }
}

impl StyleFiles {
    /// For a style that will be at `path`. Its assets are named after it.
    ///
    /// # Errors
    ///
    /// If one of them would replace a file that is not ours, or `path` is a device or a pipe.
    pub fn new(style: Style<'_>, path: &Path) -> io::Result<Self> {
        if path.exists() && !path.is_file() {
            let cause = format!(
                "{} is no plain file, so glyphs can't go beside it",
                path.display()
            );
            return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
        }
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let style = style.with_assets(&stem);
        let mut files = vec![(path.to_owned(), style.to_json().into_bytes())];
        for asset in style.assets() {
            files.push((asset.check(path.parent().unwrap_or(path))?, asset.bytes));
        }
        Ok(Self {
            files,
            warning: style.warning(),
        })
    }
}
