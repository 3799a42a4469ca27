//! The flags that go with vector tiles, and their style.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::{self, PathBuf};

use clap::{Args, ValueHint};
use outgrow_io::Table;
use outgrow_job::Options;
use outgrow_web::{Source, Style, TileRules};

use crate::console::Console;
use crate::destination::Destination;
use crate::failure::Failure;
use crate::input::InputArgs;
use crate::output::{OutputArgs, OutputFormat};

#[derive(Args)]
pub(crate) struct TileArgs {
    /// Also write a MapLibre style that draws the tiles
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
            style.check(options)
        })
    }

    pub(crate) fn spare(&self, input: &InputArgs, table: Option<&Table>) -> Result<(), Failure> {
        (self.style()).map_or(Ok(()), |style| style.spare(input, table, "the style"))
    }

    /// Writes the style, if one is asked for. It draws these further tile `layers` too.
    pub(crate) fn write_style(
        &self,
        rules: &TileRules<'_>,
        layers: BTreeSet<String>,
        options: &Options,
        output: &OutputArgs,
        console: &Console,
    ) -> Result<(), Failure> {
        let Some(path) = &self.style else {
            return Ok(());
        };
        let is_archive = output.tiles() == Some(OutputFormat::Pmtiles);
        let source = match (options.tile_url.clone(), output.destination().0) {
            (Some(url), _) if is_archive => Source::archive_served_at(url, rules.max_zoom()),
            (None, Some(archive)) if is_archive => {
                Source::archive_at(&path::absolute(archive)?, &path::absolute(path)?)
            }
            (url, _) => Source::Tiles {
                url: url.unwrap_or(Source::TILE_URL.into()),
                max_zoom: rules.max_zoom(),
            },
        };
        let style = Style::new(rules.map(), source)
            .with_tile_layers(layers)
            .with_attribution(options.attribution.as_deref().unwrap_or(""));
        style
            .warning()
            .into_iter()
            .for_each(|warning| console.warn(warning));
        Destination(Some(path)).write(
            console,
            |out| Ok(out.write_all(style.to_json().as_bytes())?),
        )
    }

    fn style(&self) -> Option<Destination<'_>> {
        self.style.as_deref().map(|path| Destination(Some(path)))
    }
}
