//! A MapLibre style that shows each label through its range of zooms, as it was measured.
//!
//! There is a layer for each kind of mark and each span of zooms in use, and each part of a label
//! passes the filter of at most one. MapLibre's own collision test is off. Making the style takes
//! time linear in the labels.

mod fonts;
mod marks;
mod source;
mod spans;

use std::collections::BTreeSet;

use outgrow_job::{LabelMap, Options, PerLabel};
use outgrow_map::{Anchor, Layout};
use serde_json::{Value, json};

use crate::markup::escape;
use crate::overview::Overview;
use crate::tiles::TileRules;
use marks::Mark;
pub use source::Source;
use spans::{Cuts, DEEPEST, Span};

/// The id of the style's one source.
const SOURCE: &str = "labels";

/// Why a style can't draw labels as they were measured. The message continues "a style …".
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StyleError {
    /// The labels are in the plane.
    #[error("needs --projection mercator")]
    Projection,
    /// Zooms are counted in other tiles than MapLibre's.
    #[error("needs --tile-size 512, as MapLibre counts zooms")]
    TileSize,
    /// The labels are boxes of a given size.
    #[error("draws texts and disks, and can't know what fills the boxes of --width and --height")]
    Boxes,
    /// The labels are disks beside their points.
    #[error("draws disks only on their points, without --anchor or an offset")]
    OffsetDisks,
}

/// A MapLibre style for solved labels: icons as dots, and each text on its side. A map that is given
/// no view of its own opens on them.
///
/// ```
/// use outgrow_web::{Source, Style};
///
/// # use outgrow_job::{Frame, Job, Options};
/// # let mut places = Frame::new().with_column("name", &["Paris"][..])?;
/// # places = places.with_column("lon", &[2.35][..])?.with_column("lat", &[48.86][..])?;
/// # let options = Options::new();
/// let map = Job::new(&options).label_map(&mut places, false)?;
/// let style = Style::new(&map, Source::Archive { url: "map.pmtiles".into() }).to_json();
/// assert!(style.contains("pmtiles://map.pmtiles"));
/// # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Style<'a> {
    map: &'a LabelMap,
    source: Source,
    tile_layers: BTreeSet<String>,
    attribution: &'a str,
}

impl<'a> Style<'a> {
    /// Tells before any work whether a style can draw the labels of these options.
    ///
    /// # Errors
    ///
    /// The first option that stands in the way.
    pub fn check(options: &Options) -> Result<(), StyleError> {
        let is_zero =
            |pixels: &Option<PerLabel>| matches!(pixels, None | Some(PerLabel::Number(0.0)));
        let is_centered = options
            .anchor
            .as_deref()
            .is_none_or(|name| name == Anchor::Center.name())
            && is_zero(&options.offset_x)
            && is_zero(&options.offset_y);
        if TileRules::check(options).is_err() {
            Err(StyleError::Projection)
        } else if options
            .tile_size
            .is_some_and(|size| size != Layout::DEFAULT_TILE_SIZE)
        {
            Err(StyleError::TileSize)
        } else if options.width.is_some() {
            Err(StyleError::Boxes)
        } else if options.radius.is_some() && !is_centered {
            Err(StyleError::OffsetDisks)
        } else {
            Ok(())
        }
    }

    /// For labels whose options passed [`check`](Self::check).
    pub fn new(map: &'a LabelMap, source: Source) -> Self {
        Self {
            map,
            source,
            tile_layers: BTreeSet::from([TileRules::LAYER.into()]),
            attribution: "",
        }
    }

    /// Also draws the labels in these tile layers, beside those in [`TileRules::LAYER`].
    pub fn with_tile_layers(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.tile_layers.extend(names.into_iter().map(Into::into));
        self
    }

    /// Sets a credit for the data, as plain text.
    pub fn with_attribution(self, attribution: &'a str) -> Self {
        Self {
            attribution,
            ..self
        }
    }

    /// What a user should know about labels that the style leaves out, as a sentence.
    pub fn warning(&self) -> Option<String> {
        let zooms = self.map.minzooms().as_slice().iter();
        let labels = match zooms
            .filter(|&&zoom| zoom > DEEPEST && zoom.is_finite())
            .count()
        {
            0 => return None,
            1 => "1 label".into(),
            count => format!("{count} labels"),
        };
        Some(format!(
            "{labels} with a minzoom above MapLibre's limit of {DEEPEST} got no layer"
        ))
    }

    /// The style, with the font files that its texts use inside it.
    pub fn to_json(&self) -> String {
        let faces = self.map.labels().layout().font().faces();
        self.to_json_with_font_urls(|face| fonts::data_url(&faces[face]))
    }

    /// The style, with the font files that its texts use at the addresses that `url` gives for their
    /// places among the font's [faces](outgrow_map::Font::faces).
    pub fn to_json_with_font_urls(&self, url: impl Fn(usize) -> String) -> String {
        let mut style = self.to_value();
        let layers = style["layers"].as_array().into_iter().flatten();
        if { layers }.any(|layer| layer["type"] == "symbol") {
            fonts::declare(&mut style, self.map.labels(), &url);
        }
        format!("{style:#}\n")
    }

    /// The style, for a map that has the measured fonts already.
    pub fn to_json_without_fonts(&self) -> String {
        format!("{:#}\n", self.to_value())
    }

    fn to_value(&self) -> Value {
        let mut style = json!({
            "version": 8,
            "name": "outgrow labels",
            "sources": { SOURCE: self.source() },
            "layers": self.layers(),
        });
        if let Some(Overview { center, zoom }) = Overview::of(self.map) {
            (style["center"], style["zoom"]) = (json!(center), json!(zoom));
        }
        style
    }

    fn source(&self) -> Value {
        let mut source = self.source.to_value();
        if !self.attribution.is_empty() {
            source["attribution"] = escape(self.attribution).into();
        }
        source
    }

    fn layers(&self) -> Vec<Value> {
        let (map, ranks) = (self.map, 0..self.map.len());
        let cuts = Cuts::new(ranks.clone().map(|rank| map.labels().zoom_range(rank).end));
        let mut used = BTreeSet::new();
        for label in ranks.map(|rank| map.label(rank)) {
            let Some(span) = cuts.span_within(label.minzoom..label.until) else {
                continue;
            };
            let has = |mark: &Mark| mark.property().of(&label, map.outline()).is_some();
            used.extend(Mark::ALL.into_iter().filter(has).map(|mark| (mark, span)));
        }
        let layers = used
            .into_iter()
            .map(|(mark, span)| self.layer(mark, span, &cuts));
        match self.source {
            Source::GeoJson { .. } => layers.collect(),
            _ => layers
                .flat_map(|layer| self.in_tile_layers(layer))
                .collect(),
        }
    }

    fn layer(&self, mark: Mark, span: Span, cuts: &Cuts) -> Value {
        let mut layer = mark.look(self.map.labels().layout());
        let (start, end) = cuts.limits(span);
        let mut id = format!("{}-{start}", mark.name());
        if let Some(end) = end {
            id = format!("{id}-to-{end}");
            layer["maxzoom"] = end.into();
        }
        let opening = [json!("all"), json!(["has", mark.property().name()])];
        layer["id"] = id.into();
        layer["source"] = SOURCE.into();
        layer["minzoom"] = start.into();
        layer["filter"] = opening.into_iter().chain(cuts.conditions(span)).collect();
        layer
    }

    /// A copy of a layer for each layer of the tiles.
    fn in_tile_layers(&self, layer: Value) -> impl Iterator<Item = Value> {
        self.tile_layers.iter().map(move |name| {
            let mut copy = layer.clone();
            copy["source-layer"] = name.as_str().into();
            if let (Value::String(id), false) = (&mut copy["id"], name == TileRules::LAYER) {
                *id = format!("{id}-in-{name}");
            }
            copy
        })
    }
}
