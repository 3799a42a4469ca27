//! The flags that go with vector tiles, and their style.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use outgrow_io::{Content, Staged, Table};
use outgrow_job::Options;
use outgrow_web::{Source, Style, StyleFiles, TileRules};

use crate::console::{Console, Phase};
use crate::destination::Destination;
use crate::failure::Failure;
use crate::input::InputArgs;
use crate::output::{OutputArgs, OutputFormat};

#[derive(Args)]
pub(crate) struct TileArgs {
    /// Also write a MapLibre style that draws the tiles, with its glyphs and sprite beside it
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    #[arg(help_heading = "Vector tiles")]
    style: Option<PathBuf>,
}

impl TileArgs {
    /// Refuses flags that do not go together, and a style that could not be written.
    pub(crate) fn check(
        &self,
        options: &Options,
        output: &OutputArgs,
        console: &Console,
    ) -> Result<(), Failure> {
        let is_archive = output.tiles() == Some(OutputFormat::Pmtiles);
        if options.attribution.is_some() && self.style.is_none() && !is_archive {
            console.warn("--attribution has no effect without --style or an archive of tiles");
        }
        let has_flag = options.max_zoom.is_some() || options.properties.is_some();
        let is_piped = is_archive && output.destination().0.is_none();
        let conflict = match (output.tiles(), &self.style, &options.tile_url) {
            (_, None, Some(_)) => "--tile-url needs --style",
            (_, None, _) if options.glyph_url.is_some() => "--glyph-url needs --style",
            _ if !options.sum.is_empty() && !is_archive => "--sum needs -o FILE.pmtiles",
            (None, None, _) if !has_flag => return Ok(()),
            (None, ..) => {
                "--max-zoom, --properties and --style need -o FILE.pmtiles or --format tippecanoe"
            }
            (_, Some(_), None) if is_piped => {
                "--style needs --tile-url if the archive goes to stdout"
            }
            _ => "",
        };
        if !conflict.is_empty() {
            return Err(Failure::usage(conflict));
        }
        TileRules::check(options).map_err(Failure::usage)?;
        self.style().map_or(Ok(()), |style| {
            Style::check(options).map_err(|flaw| Failure::usage(format!("--style {flaw}")))?;
            style.avoid(output.destination())?;
            style.check(Content::Style, options)
        })
    }

    pub(crate) fn spare(&self, input: &InputArgs, table: Option<&Table>) -> Result<(), Failure> {
        (self.style()).map_or(Ok(()), |style| style.spare(input, table, "the style"))
    }

    /// The style for tippecanoe's tiles, if one is asked for. It draws these further tile `layers` too.
    pub(crate) fn style_of(
        &self,
        rules: &TileRules<'_>,
        layers: BTreeSet<String>,
        options: &Options,
    ) -> Result<StyleFiles, Failure> {
        let Some(path) = &self.style else {
            return Ok(StyleFiles::default());
        };
        let source = Source::Tiles {
            url: options
                .tile_url
                .as_deref()
                .unwrap_or(Source::TILE_URL)
                .into(),
            max_zoom: rules.max_zoom(),
        };
        let style = Style::new(rules.map(), source).with_tile_layers(layers);
        Ok(StyleFiles::new(style.with_options(options), path)?)
    }

    pub(crate) fn style_path(&self) -> Option<&Path> {
        self.style.as_deref()
    }

    fn style(&self) -> Option<Destination<'_>> {
        self.style_path().map(|path| Destination(Some(path)))
    }
}

/// Writes the files of a style, and only then puts them and the `staged` tiles in place.
pub(crate) fn commit_with(
    style: StyleFiles,
    mut staged: Staged,
    console: &Console,
) -> Result<(), Failure> {
    staged.add_files(&style.files)?;
    staged.commit()?;
    console.charge(Phase::Write);
    style
        .warning
        .into_iter()
        .for_each(|warning| console.warn(warning));
    Ok(())
}
