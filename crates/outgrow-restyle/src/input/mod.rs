//! Which input serves which layer, and the features that each layer draws from them.
//!
//! An ordinary file serves the layers whose `source-layer` is its stem, or whose GeoJSON source has
//! that name or file. An archive serves the vector sources whose URL has its stem, or else all those
//! that no other archive serves. Each input is read once, for all its layers.

mod archive;
mod mvt;
mod roster;
mod table;
mod tiles;

use std::path::{Path, PathBuf};

use outgrow_columns::quoted;
use outgrow_io::ReadOptions;
use outgrow_job::Options;
use serde_json::Value as Json;

use self::archive::Archive;
use crate::error::Error;
use crate::feature::{Attributes, Feature, Kind};
use crate::files;
use crate::progress::Progress;
use crate::style::layer::{Layer, Placement};
use crate::style::reads::Reads;

/// What a layer asks of the inputs.
struct Demand<'s> {
    layer: &'s Layer,
    source: &'s Json,
    /// The properties that its labels keep.
    kept: Reads,
}

/// What the inputs have for a layer.
#[derive(Default)]
pub(crate) struct Harvest {
    /// In the order that breaks ties of the sort key.
    pub(crate) features: Vec<Feature>,
    /// Whether any input has its `source-layer`.
    pub(crate) is_found: bool,
    /// Whether an archive of its source was read, so that nothing else is there to draw.
    pub(crate) is_served: bool,
    /// Whether it labels lines or areas of tiles.
    pub(crate) is_cut_up: bool,
    /// The credit that an archive asks for, as HTML.
    pub(crate) attribution: Option<String>,
}

/// The inputs, and what is learnt in reading them.
pub(crate) struct Inputs<'r> {
    pub(crate) paths: &'r [PathBuf],
    pub(crate) options: &'r Options,
    pub(crate) read_options: ReadOptions,
    pub(crate) progress: Progress<'r>,
    /// All that were read, such as the parts of a shapefile.
    pub(crate) files: Vec<PathBuf>,
    pub(crate) warnings: Vec<String>,
}

impl Inputs<'_> {
    /// A harvest for each of `layers`, which draw from the `sources` of a style.
    pub(crate) fn harvest(
        &mut self,
        layers: &[&Layer],
        sources: &Json,
    ) -> Result<Vec<Harvest>, Error> {
        let demands: Vec<_> = (layers.iter())
            .map(|layer| Demand::new(layer, &sources[&layer.source], self.options))
            .collect();
        let mut harvests: Vec<_> = layers.iter().map(|_| Harvest::default()).collect();
        for path in self.paths {
            files::refuse_remote("read", path)?;
            path.metadata()
                .map_err(|cause| Error::io("read", path, &cause))?;
            let served = (0..demands.len()).filter(|&at| self.serves(path, &demands[at], sources));
            let (places, served): (Vec<_>, Vec<_>) = served.map(|at| (at, &demands[at])).unzip();
            let own = match Archive::is_at(path) {
                true => self.read_archive(path, &served)?,
                false => self.read_table(path, &served)?,
            };
            if !own.iter().any(|it| it.is_found) {
                self.warnings
                    .push(format!("no solved layer draws from {}", path.display()));
            }
            places
                .into_iter()
                .zip(own)
                .for_each(|(at, own)| harvests[at].add(own));
        }
        Ok(harvests)
    }

    fn serves(&self, path: &Path, demand: &Demand<'_>, sources: &Json) -> bool {
        let (archives, tables): (Vec<_>, Vec<_>) =
            self.paths.iter().partition(|it| Archive::is_at(it));
        if !Archive::is_at(path) {
            return demand.names_file(path);
        }
        if demand.source["type"] != "vector" || tables.iter().any(|it| demand.names_file(it)) {
            return false;
        }
        let mut all = sources.as_object().into_iter().flat_map(|all| all.values());
        is_in_url(path, demand.source)
            || !archives.iter().any(|it| is_in_url(it, demand.source))
                && !all.any(|it| is_in_url(path, it))
    }

    fn read_archive(
        &mut self,
        path: &Path,
        demands: &[&Demand<'_>],
    ) -> Result<Vec<Harvest>, Error> {
        let archive = Archive::open(path)?;
        let mut harvests =
            tiles::harvest(&archive, demands, self.progress).map_err(|it| it.in_file(path))?;
        let found = demands
            .iter()
            .zip(&harvests)
            .filter(|(_, harvest)| harvest.is_found);
        let guessed: Vec<_> = found
            .map(|it| it.0)
            .filter(|it| !is_in_url(path, it.source))
            .collect();
        for demand in &guessed {
            let is_rival =
                |it: &&&&Demand<'_>| it.name() == demand.name() && it.source != demand.source;
            if let Some(rival) = guessed.iter().find(is_rival) {
                let [name, a, b] =
                    [demand.name(), &demand.layer.source, &rival.layer.source].map(quoted);
                let cause = format!("its layer {name} may be that of the source {a} or of {b}");
                let hint = "name the file as in the source's URL, or choose with `layers`";
                return Err(Error::data(cause).in_file(path).with_hint(hint));
            }
        }
        let is_sole = demands.iter().all(|it| it.source == demands[0].source);
        for (harvest, demand) in harvests.iter_mut().zip(demands) {
            harvest.is_served = is_sole || is_in_url(path, demand.source);
            harvest.attribution = archive.attribution.clone().filter(|_| harvest.is_found);
        }
        Ok(harvests)
    }

    fn read_table(&mut self, path: &Path, demands: &[&Demand<'_>]) -> Result<Vec<Harvest>, Error> {
        if demands.is_empty() {
            return Ok(Vec::new());
        }
        let reading = table::harvest(path, demands, self.options, &self.read_options)?;
        self.files.extend(reading.files);
        self.warnings.extend(reading.notes);
        self.progress.poll().map(|()| reading.harvests)
    }
}

impl<'s> Demand<'s> {
    fn new(layer: &'s Layer, source: &'s Json, options: &Options) -> Self {
        let asked = asked_properties(options);
        let promoted = Reads::of_keys(Some(layer.promoted_id(source)));
        Self {
            layer,
            source,
            kept: Reads::of_all([&layer.reads, &Reads::of_keys(asked), &promoted]),
        }
    }

    fn name(&self) -> &str {
        self.layer
            .source_layer
            .as_ref()
            .unwrap_or(&self.layer.source)
    }

    fn names_file(&self, path: &Path) -> bool {
        let data = self.source["data"]
            .as_str()
            .filter(|_| self.layer.source_layer.is_none());
        let stem = table::stem(path);
        stem.eq_ignore_ascii_case(self.name())
            || data.is_some_and(|url| table::stem(Path::new(url)) == stem)
    }

    /// A layer that follows lines passes over points.
    fn draws(&self, kind: Kind) -> bool {
        kind != Kind::Point || self.layer.placement == Placement::Point
    }

    fn keep(&self, attributes: &Attributes) -> Attributes {
        Attributes {
            id: attributes.id,
            ..self.kept.part_of(attributes)
        }
    }
}

impl Harvest {
    fn add(&mut self, mut other: Self) {
        match self.features.is_empty() {
            true => self.features = other.features,
            false => self.features.append(&mut other.features),
        }
        self.is_found |= other.is_found;
        self.is_served |= other.is_served;
        self.is_cut_up |= other.is_cut_up;
        self.attribution = self.attribution.take().or(other.attribution);
    }
}

/// The properties that labels keep besides those that their layers read, or `None` for all.
pub(crate) fn asked_properties(options: &Options) -> Option<Vec<&str>> {
    match options.properties.as_deref() {
        Some("all") => None,
        None | Some("none" | "") => Some(Vec::new()),
        Some(list) => Some(list.split(',').map(str::trim).collect()),
    }
}

/// Whether a vector source's URL has the stem of an archive as one of its steps.
fn is_in_url(archive: &Path, source: &Json) -> bool {
    let (stem, mut urls) = (
        table::stem(archive),
        [&source["url"], &source["tiles"][0]].into_iter(),
    );
    let has_stem = |url: &str| {
        url.split(['/', '?'])
            .any(|step| table::stem(Path::new(step)) == stem)
    };
    source["type"] == "vector" && urls.any(|url| url.as_str().is_some_and(has_stem))
}
