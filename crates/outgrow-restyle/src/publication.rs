//! The archive of the labels, the style that draws from it, and glyphs if that has none.

use std::collections::BTreeSet;
use std::path::{self, Path, PathBuf};

use outgrow_columns::names;
use outgrow_job::Options;
use outgrow_web::{Source, Style, Summary, Tileset};
use serde_json::Value as Json;

use crate::assets::glyphs::Glyphs;
use crate::error::Error;
use crate::input::Harvest;
use crate::labels::SolvedLabels;
use crate::outputs::{self, Outputs};
use crate::style::layer::Layer;
use crate::style::rewrite::rewrite;
use crate::symbols::Roll;

/// The name of the new source, unless the style has it already.
const SOURCE: &str = "outgrow";

pub(crate) struct Publication<'a> {
    pub(crate) options: &'a Options,
    pub(crate) outputs: &'a Outputs<'a>,
    pub(crate) glyphs: &'a Glyphs,
    /// The folder of ranges that the user named.
    pub(crate) glyph_folder: Option<&'a Path>,
    /// As HTML.
    pub(crate) credits: BTreeSet<String>,
}

impl Publication<'_> {
    /// Writes all files, for the `labels` of `rolls` and their `old` style.
    pub(crate) fn write(
        &self,
        old: &Json,
        rolls: &[Roll<'_>],
        labels: &SolvedLabels<'_>,
    ) -> Result<Summary, Error> {
        let (attribution, mut tiles) = (
            self.options.attribution.as_deref().unwrap_or(""),
            Vec::new(),
        );
        let tileset = Tileset::new(labels, labels.depth).with_attribution(attribution);
        let summary = tileset.write(&mut tiles);
        let summary = summary.map_err(|cause| Error::io("write", self.outputs.archive, &cause))?;

        let source = match &self.options.tile_url {
            Some(url) => Source::archive_served_at(url, summary.max_zoom),
            None => self.seen_from_style(self.outputs.archive)?,
        };
        let (mut style, mut source) = (old.clone(), source.to_value(attribution));
        let credits = self.credits.iter().map(String::as_str);
        let credits = Vec::from_iter(credits.chain(source["attribution"].as_str())).join(" | ");
        if !credits.is_empty() {
            source["attribution"] = credits.into();
        }
        let name = names::unused(SOURCE, |name| old["sources"].get(name).is_some());
        for (Roll { layer, .. }, needs) in rolls.iter().zip(&labels.needs) {
            rewrite(&mut style["layers"][layer.place], layer, &name, needs);
            if let Some(key) = layer.promoted_id(&old["sources"][&layer.source]) {
                source["promoteId"][&layer.id] = key.into();
            }
        }
        style["sources"][name] = source;

        let ranges = self.provide_glyphs(&mut style)?;
        let mut files = vec![
            (self.outputs.archive.into(), tiles),
            (
                self.outputs.style.into(),
                Style::text_of(&style).into_bytes(),
            ),
        ];
        files.extend(ranges);
        outputs::write(&files).map(|()| summary)
    }

    /// Points the style at its glyphs, and gives those that have to be written.
    fn provide_glyphs(&self, style: &mut Json) -> Result<Vec<(PathBuf, Vec<u8>)>, Error> {
        let mut files = Vec::new();
        match (&self.options.glyph_url, self.glyph_folder) {
            (Some(url), _) => style["glyphs"] = url.as_str().into(),
            _ if style["glyphs"].is_string() => {}
            (None, Some(folder)) => {
                if let Source::Archive { url } = self.seen_from_style(folder)? {
                    let folder = if url.is_empty() { "." } else { &url };
                    style["glyphs"] = format!("{folder}/{{fontstack}}/{{range}}.pbf").into();
                }
            }
            (None, None) => {
                let stem = self.outputs.style.file_stem().unwrap_or_default();
                let [folder, url] = Style::glyphs_beside(&stem.to_string_lossy());
                for asset in self.glyphs.assets(&folder) {
                    let path = asset.check(self.outputs.folder()).map_err(Error::data)?;
                    files.push((path, asset.bytes));
                    style["glyphs"] = url.as_str().into();
                }
            }
        }
        Ok(files)
    }

    /// A file's URL, for a page beside the new style.
    fn seen_from_style(&self, path: &Path) -> Result<Source, Error> {
        let absolute = |path| path::absolute(path).map_err(|cause| Error::io("find", path, &cause));
        Ok(Source::archive_at(
            &absolute(path)?,
            &absolute(self.outputs.style)?,
        ))
    }
}

/// The HTML that credits the features of these layers. MapLibre shows none for a source out of use.
pub(crate) fn credits(layers: &[(&Layer, Harvest)], style: &Json) -> BTreeSet<String> {
    let credit = |(layer, harvest): &(&Layer, Harvest)| {
        let own = style["sources"][&layer.source]["attribution"].as_str();
        own.or(harvest.attribution.as_deref())
            .filter(|it| !it.is_empty())
            .map(Into::into)
    };
    layers.iter().filter_map(credit).collect()
}
