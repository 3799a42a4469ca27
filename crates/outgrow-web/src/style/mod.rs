//! A MapLibre style that shows each label through its range of zooms, as it was measured.
//!
//! A filter passes each label from a whole zoom, and MapLibre's own collision test supplies the
//! fraction, as [`Symbol`](crate::Symbol) explains. So the number of layers does not follow the data.
//! Making the style takes time linear in the labels.

mod expression;
mod fonts;
mod icons;
mod layers;
mod needs;
mod source;
mod texts;

use std::collections::BTreeSet;

use outgrow_job::{LabelMap, Options, PerLabel};
use outgrow_map::{Anchor, Layout};
use serde_json::{Value, json};

use crate::overview::Overview;
use crate::tiles::TileRules;
#[cfg(feature = "assets")]
use crate::{assets::Asset, tiles::font_name};
use needs::Needs;
pub use source::Source;

/// No map zooms in beyond this.
const DEEPEST: f64 = TileRules::MAX_ZOOM as f64;

/// The id of the style's one source.
const SOURCE: &str = "labels";

/// How the name of the sprite ends.
const SPRITE: &str = ".sprite";

/// Why a style can't draw labels as they were measured. The message continues "a style …".
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StyleError {
    /// The labels are in the plane.
    #[error("needs `projection: mercator`")]
    Projection,
    /// Zooms are counted in other tiles than MapLibre's.
    #[error("needs `tile_size: 512`, as MapLibre counts zooms")]
    TileSize,
    /// The labels are boxes of a given size.
    #[error("draws texts and disks, and can't know what fills the boxes of `width` and `height`")]
    Boxes,
    /// The labels are disks beside their points.
    #[error("draws disks only on their points, without `anchor` or an offset")]
    OffsetDisks,
    /// The address of the glyph ranges is no template.
    #[error("needs {{fontstack}} and {{range}} in `glyph_url`")]
    GlyphUrl,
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
    needs: Needs,
    has_line_pieces: bool,
    glyph_url: Option<&'a str>,
    /// How the names of its assets start.
    stem: Option<&'a str>,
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
        } else if (options.glyph_url.iter())
            .any(|url| !url.contains("{fontstack}") || !url.contains("{range}"))
        {
            Err(StyleError::GlyphUrl)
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
            needs: Needs::of(map),
            has_line_pieces: false,
            glyph_url: None,
            stem: None,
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

    /// Says whether names along lines have lines in the tiles, as they do in an archive that is as deep
    /// as [`TileRules::LINE_ZOOM`]. By default they are turned texts on points.
    pub fn with_line_pieces(self, has_line_pieces: bool) -> Self {
        Self {
            has_line_pieces,
            ..self
        }
    }

    /// Follows the options `attribution` and `glyph_url`.
    pub fn with_options(mut self, options: &'a Options) -> Self {
        self.glyph_url = options.glyph_url.as_deref();
        self.with_attribution(options.attribution.as_deref().unwrap_or(""))
    }

    /// Takes the sprite and the glyph ranges from files beside the style, whose names start with
    /// `stem`. Without them, a page has to add the [`Dot`](crate::Dot), and texts need GL JS 6.7.
    #[cfg(feature = "assets")]
    pub fn with_assets(mut self, stem: &'a str) -> Self {
        self.stem = Some(stem);
        self
    }

    /// The files that [`with_assets`](Self::with_assets) made the style ask for.
    #[cfg(feature = "assets")]
    pub fn assets(&self) -> Vec<Asset> {
        let (map, mut assets) = (self.map, Vec::new());
        let Some(stem) = self.stem else {
            return assets;
        };
        if self.glyph_url.is_none() {
            let mut texts = vec![Vec::new(); map.fonts().len()];
            for label in (0..map.len()).map(|rank| map.label(rank)) {
                texts[label.font].push(label.text);
                texts[label.font].extend(label.short.map(|short| short.text));
            }
            let [folder, _] = Self::glyphs_beside(stem);
            for (at, (font, texts)) in map.fonts().iter().zip(texts).enumerate() {
                assets.extend(Asset::glyphs(&folder, &font_name(map, at), font, texts));
            }
        }
        if self.needs.has_icons {
            assets.extend(Asset::sprite(&format!("{stem}{SPRITE}")));
        }
        assets
    }

    /// The filter that passes a feature from its [`From`](crate::Property::From) up to the whole zoom
    /// at or after its [`Until`](crate::Property::Until).
    pub fn zoom_filter() -> Value {
        expression::zoom_filter()
    }

    /// A layout property that is `at(z)` during each whole zoom z.
    ///
    /// ```
    /// let overlap = outgrow_web::Style::by_whole_zoom(|zoom| (zoom > 16.5).into());
    /// assert_eq!(overlap.to_string(), r#"["step",["zoom"],false,17,true]"#);
    /// ```
    pub fn by_whole_zoom(at: impl Fn(f64) -> Value) -> Value {
        expression::by_whole_zoom(at)
    }

    /// Any style as JSON for a person to edit, with each expression on one line.
    pub fn text_of(style: &Value) -> String {
        expression::to_text(style, "") + "\n"
    }

    /// The folder of the glyph ranges beside a style whose name starts with `stem`, and the style's
    /// `glyphs` for them.
    pub fn glyphs_beside(stem: &str) -> [String; 2] {
        let folder = format!("{stem}.glyphs");
        let url = source::percent_encode(folder.as_bytes()) + "/{fontstack}/{range}.pbf";
        [folder, url]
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
            "{labels} with a minzoom above MapLibre's limit of {DEEPEST} will not be drawn"
        ))
    }

    /// The style, with the font files that its texts use inside it.
    pub fn to_json(&self) -> String {
        self.to_json_with_font_urls(|font, face| {
            fonts::data_url(&self.map.fonts()[font].faces()[face])
        })
    }

    /// The style, with the font files that its texts use at the addresses that `url` gives for a place
    /// among the map's [fonts](LabelMap::fonts), and one among that font's [faces](outgrow_map::Font::faces).
    pub fn to_json_with_font_urls(&self, url: impl Fn(usize, usize) -> String) -> String {
        let mut style = self.to_value();
        fonts::declare(&mut style, self.map, &url);
        Self::text_of(&style)
    }

    /// The style, for a map that has the measured fonts already.
    pub fn to_json_without_fonts(&self) -> String {
        Self::text_of(&self.to_value())
    }

    fn to_value(&self) -> Value {
        let mut style = json!({
            "version": 8,
            "name": "outgrow labels",
            "sources": { SOURCE: self.source.to_value(self.attribution) },
            "layers": self.layers(),
        });
        let rules = TileRules::new(self.map, TileRules::MAX_ZOOM);
        let place = |rank| (rules.position(rank), rules.shown(rank));
        if let Some(Overview { center, zoom }) = Overview::of((0..self.map.len()).map(place)) {
            (style["center"], style["zoom"]) = (json!(center), json!(zoom));
        }
        if let Some(stem) = self.stem {
            style["glyphs"] = Self::glyphs_beside(stem)[1].as_str().into();
            if self.needs.has_icons {
                style["sprite"] = (source::percent_encode(stem.as_bytes()) + SPRITE).into();
            }
        }
        if let Some(url) = self.glyph_url {
            style["glyphs"] = url.into();
        }
        style
    }

    fn layers(&self) -> Vec<Value> {
        let mut layers = layers::all(self.map, &self.needs, self.has_line_pieces);
        layers
            .iter_mut()
            .for_each(|layer| layer["source"] = SOURCE.into());
        match self.source {
            Source::GeoJson { .. } => layers,
            _ => (layers.into_iter())
                .flat_map(|layer| self.in_tile_layers(layer))
                .collect(),
        }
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
