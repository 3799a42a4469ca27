//! `--format tippecanoe`: features that say in which vector tiles they belong.
//!
//! The tiles of zoom z are on screen from z up to z + 1, so a label goes into those from its minzoom
//! rounded down. The deepest tiles serve all zooms beyond theirs, and so hold every label.

use std::path::PathBuf;

use clap::{Args, ValueHint, value_parser};
use outgrow::{Minzooms, Projection};
use outgrow_io::Writer;

use crate::console::{Console, Phase};
use crate::failure::Failure;
use crate::labels::{LabelArgs, Places};
use crate::output::write_to;
use crate::style::{self, Style};

const DEFAULT_MAX_ZOOM: u8 = 14;

#[derive(Args)]
#[command(next_help_heading = "Vector tiles")]
pub(crate) struct TileArgs {
    /// The zoom of the deepest tiles, which is tippecanoe's -z [default: 14]
    #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(..=24))]
    max_zoom: Option<u8>,

    /// Also write a MapLibre style that shows the tile layer `labels` (tippecanoe's -l labels)
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    style: Option<PathBuf>,

    /// Where the style looks for tiles
    #[arg(
        long,
        value_name = "URL",
        requires = "style",
        default_value = "/tiles/{z}/{x}/{y}.pbf"
    )]
    tile_url: String,
}

impl TileArgs {
    /// Refuses flags that do not go together, and a style that could not be written.
    pub(crate) fn check(&self, is_tippecanoe: bool, labels: &LabelArgs) -> Result<(), Failure> {
        if !is_tippecanoe {
            return match (self.max_zoom, &self.style) {
                (None, None) => Ok(()),
                _ => Err(Failure::usage(
                    "--max-zoom and --style need --format tippecanoe",
                )),
            };
        }
        if labels.geometry().projection() != Projection::Mercator {
            return Err(Failure::usage(
                "--format tippecanoe needs --projection mercator",
            ));
        }
        let Some(path) = &self.style else {
            return Ok(());
        };
        style::check(labels)?;
        outgrow_io::Output::check(path)
            .map_err(|error| Failure::data(format!("cannot write {}: {error}", path.display())))
    }

    /// Gives each label the zooms of its tiles. Rows that are no labels stay as they are.
    pub(crate) fn annotate<'a>(
        &self,
        writer: Writer<'a>,
        minzoom: impl Fn(usize) -> Option<f64> + Sync + 'a,
    ) -> Writer<'a> {
        let deepest = self.max_zoom();
        writer.member("tippecanoe", move |row| {
            Some(match minzoom(row)? {
                // An empty range keeps the row in the file and out of the tiles.
                f64::INFINITY if deepest > 0 => format!(r#"{{"minzoom":{deepest},"maxzoom":0}}"#),
                zoom => format!(r#"{{"minzoom":{}}}"#, deepest.min(zoom as u8)),
            })
        })
    }

    /// Writes the style, if one is asked for.
    pub(crate) fn write_style(
        &self,
        places: &Places,
        minzooms: &Minzooms,
        console: &Console,
    ) -> Result<(), Failure> {
        let Some(path) = &self.style else {
            return Ok(());
        };
        let style = Style {
            places,
            minzooms,
            tile_url: &self.tile_url,
            max_zoom: self.max_zoom(),
        };
        console.warn_of(
            style.beyond_reach(),
            "label",
            "with a minzoom above MapLibre's limit of 24 got no layer",
        );
        write_to(Some(path), |out| {
            Ok(out.write_all(format!("{:#}\n", style.to_json()).as_bytes())?)
        })?;
        console.charge(Phase::Write);
        Ok(())
    }

    fn max_zoom(&self) -> u8 {
        self.max_zoom.unwrap_or(DEFAULT_MAX_ZOOM)
    }
}
