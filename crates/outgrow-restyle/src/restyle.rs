//! A run from end to end: style → features → labels → minzooms → archive and style.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use outgrow_columns::quoted;
use outgrow_io::ReadOptions;
use outgrow_job::{Options, Stage};

use crate::assets::glyphs::Glyphs;
use crate::assets::sprite::Sprite;
use crate::assets::typefaces::Typefaces;
use crate::error::Error;
use crate::input::{Harvest, Inputs, asked_properties};
use crate::labels::SolvedLabels;
use crate::outputs::Outputs;
use crate::progress::Progress;
use crate::publication::{Publication, credits};
use crate::selection::Selection;
use crate::solve;
use crate::style::Style;
use crate::style::layer::Layer;
use crate::summary::Summary;
use crate::symbols::{Kit, Roll};

/// Solves the labels that a MapLibre style draws from some files, on the current `rayon` pool.
///
/// The [crate's page](crate) has an example. Nothing is read before [`write`](Self::write).
#[derive(Clone, Debug)]
#[must_use]
pub struct Restyle<'w> {
    style: PathBuf,
    inputs: Vec<PathBuf>,
    layers: Vec<String>,
    glyphs: Option<PathBuf>,
    sprites: Vec<String>,
    fonts: Vec<String>,
    options: Options,
    read_options: Option<ReadOptions>,
    progress: Progress<'w>,
}

impl<'w> Restyle<'w> {
    /// The names of the [`Options`] that apply. The style says all the rest.
    pub const OPTIONS: &'static [&'static str] = &[
        "lon",
        "lat",
        "crs",
        "override_crs",
        "skip_invalid",
        "fit",
        "repeat_until",
        "look_ahead",
        "max_zoom",
        "properties",
        "tile_url",
        "glyph_url",
        "attribution",
    ];

    /// Each input is a PMTiles or MBTiles archive, or any file that `outgrow-io` reads, whose stem is
    /// then its `source-layer`.
    pub fn new(style: impl Into<PathBuf>, inputs: impl IntoIterator<Item: Into<PathBuf>>) -> Self {
        Self {
            style: style.into(),
            inputs: inputs.into_iter().map(Into::into).collect(),
            layers: Vec::new(),
            glyphs: None,
            sprites: Vec::new(),
            fonts: Vec::new(),
            options: Options::new(),
            read_options: None,
            progress: Progress::default(),
        }
    }

    /// Solves these symbol layers or fails, in place of solving all that can be.
    pub fn with_layers(mut self, ids: impl IntoIterator<Item: Into<String>>) -> Self {
        self.layers.extend(ids.into_iter().map(Into::into));
        self
    }

    /// Reads the style's glyphs from `folder/FONT/0-255.pbf` and so on.
    pub fn with_glyphs(mut self, folder: impl Into<PathBuf>) -> Self {
        self.glyphs = Some(folder.into());
        self
    }

    /// Reads the style's sprite from `FILE`, or one of several from `ID=FILE`.
    pub fn with_sprite(mut self, file: impl Into<String>) -> Self {
        self.sprites.push(file.into());
        self
    }

    /// Measures in a font `FILE` the texts that name it, or with `NAME=FILE` those that name `NAME`.
    /// A style without `glyphs` gets ranges of these fonts beside it.
    pub fn with_font(mut self, file: impl Into<String>) -> Self {
        self.fonts.push(file.into());
        self
    }

    /// Sets the options, of which those in [`OPTIONS`](Self::OPTIONS) apply.
    pub fn with_options(self, options: Options) -> Self {
        Self { options, ..self }
    }

    /// Sets how the inputs that are no archives are read.
    pub fn with_read_options(mut self, options: ReadOptions) -> Self {
        self.read_options = Some(options);
        self
    }

    /// Tells `watcher` how far the run has come, from any thread, and stops if it breaks.
    pub fn with_watcher(mut self, watcher: &'w (dyn Fn(Stage) -> ControlFlow<()> + Sync)) -> Self {
        self.progress = Progress(Some(watcher));
        self
    }

    /// Writes the labels as a PMTiles `archive`, and the `style` that draws them.
    ///
    /// # Errors
    ///
    /// If the style, an input, a glyph range or a sprite is missing, remote or damaged; if no layer
    /// can be solved, or a named one can't; or if an output would replace an input. No file has then
    /// changed.
    pub fn write(
        &self,
        archive: impl AsRef<Path>,
        style: impl AsRef<Path>,
    ) -> Result<Summary, Error> {
        let outputs = Outputs {
            archive: archive.as_ref(),
            style: style.as_ref(),
        };
        solve::fit(&self.options)?;
        outputs.check()?;
        outputs.spare(self.inputs.iter().chain([&self.style]))?;
        let style = Style::read(&self.style)?;
        let mut selection = Selection::new(&style, &self.layers)?;
        let folder = self.style.parent().unwrap_or(Path::new(""));
        let typefaces = Typefaces::read(&self.fonts)?;
        let glyphs = Glyphs::new(&style.json, folder, self.glyphs.as_deref(), typefaces);

        let mut inputs = self.inputs();
        let (layers, mut admitted) = (selection.layers(), Vec::new());
        for (layer, harvest) in layers
            .iter()
            .zip(inputs.harvest(&layers, &style.json["sources"])?)
        {
            admitted.extend(
                selection
                    .admit(layer, &harvest)?
                    .then_some((*layer, harvest)),
            );
        }
        let credits = credits(&admitted, &style.json);
        let has_icons =
            |it: &&(&Layer, Harvest)| it.0.framing.image.is_given() && !it.1.features.is_empty();
        let sprite = match admitted.iter().find(has_icons) {
            Some((layer, _)) => Sprite::read(&style.json, folder, &self.sprites)
                .map_err(|it| it.in_layer(&layer.id))?,
            None => Sprite::default(),
        };
        let kit = Kit {
            glyphs: &glyphs,
            sprite: &sprite,
            repeat_until: self.options.repeat_until,
        };
        let rolls = self.measure(admitted, kit, &mut selection)?;
        outputs.spare(
            [&inputs.files, &sprite.files, &glyphs.files()]
                .into_iter()
                .flatten(),
        )?;
        self.progress.reach(Stage::Read)?;

        let placement = solve::solve(&rolls, &self.options, self.progress)?;
        self.progress.reach(Stage::Solved)?;
        let labels = SolvedLabels::new(&rolls, &placement);
        let publication = Publication {
            options: &self.options,
            outputs: &outputs,
            glyphs: &glyphs,
            glyph_folder: self.glyphs.as_deref(),
            credits,
        };
        let archive = publication.write(&style.json, &rolls, &labels)?;

        let counts = rolls
            .iter()
            .map(|roll| roll.symbols.len())
            .zip(labels.shown.iter().copied());
        Ok(Summary {
            layers: selection.into_reports(counts),
            archive,
            warnings: inputs
                .warnings
                .into_iter()
                .chain(style.warning())
                .chain(glyphs.warnings())
                .chain(rolls.iter().filter_map(Roll::warning))
                .chain(self.absent_properties(&rolls))
                .collect(),
        })
    }

    fn inputs(&self) -> Inputs<'_> {
        let usual = || {
            let expected = self.options.expected_of_labels();
            let options = ReadOptions::new().with_coordinate_names([expected[0], expected[1]]);
            options.with_expected_columns(expected)
        };
        Inputs {
            paths: &self.inputs,
            options: &self.options,
            read_options: self.read_options.clone().unwrap_or_else(usual),
            progress: self.progress,
            files: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// A warning for each of the `properties` that no label has.
    fn absent_properties(&self, rolls: &[Roll<'_>]) -> Vec<String> {
        let is_absent = |name: &&str| {
            let features = rolls.iter().flat_map(|roll| &roll.features);
            (features.flat_map(|it| &it.attributes.properties)).all(|(key, _)| **key != **name)
        };
        let absent = asked_properties(&self.options)
            .into_iter()
            .flatten()
            .filter(is_absent);
        absent
            .map(|name| format!("`properties`: no label has {}", quoted(name)))
            .collect()
    }

    /// The layers that have labels, with those.
    fn measure<'s>(
        &self,
        admitted: Vec<(&'s Layer, Harvest)>,
        kit: Kit<'_>,
        selection: &mut Selection<'_>,
    ) -> Result<Vec<Roll<'s>>, Error> {
        let mut rolls = Vec::new();
        for (layer, harvest) in admitted {
            let roll = Roll::new(layer, harvest.features, kit)
                .map_err(|error| error.in_layer(&layer.id))?;
            match roll.symbols.is_empty() {
                true => selection.leave_empty(layer)?,
                false => rolls.push(roll),
            }
            self.progress.poll()?;
        }
        selection.check().map(|()| rolls)
    }
}
