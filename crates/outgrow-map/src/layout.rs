//! The settings that all labels of a map share.

use outgrow_text::Font;

use crate::anchor::Anchor;
use crate::anchors::Anchors;
use crate::design;
use crate::error::{LabelError, MapError};
use crate::label::Label;
use crate::projection::Projection;
use crate::text_scale::TextScale;
use crate::ties::Ties;

/// How labels are put on a map.
///
/// The default is MapLibre's: Web Mercator on tiles of 512 pixels, with centred labels in Noto Sans
/// and 2 pixels of padding.
///
/// ```
/// use outgrow_map::{Anchor, Anchors, Label, Layout};
///
/// let towns = [("Bonn", 7.10), ("Alfter", 7.01)].map(|(name, lon)| Label::text([lon, 50.73], name).with_icon([6.0, 6.0]));
/// let minzooms = Layout::new().with_anchors(Anchors::AUTO).place(&towns)?.minzooms()?;
/// // The names turn away from each other.
/// assert_eq!([minzooms.anchor(0), minzooms.anchor(1)], [Some(Anchor::Left), Some(Anchor::Right)]);
/// # Ok::<(), outgrow_map::MapError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Layout {
    projection: Projection,
    tile_size: f64,
    padding: f64,
    anchors: Anchors,
    fonts: Vec<Font>,
    text_scale: Option<TextScale>,
    fans: bool,
    looks_ahead: bool,
    show_all: Option<f64>,
    ties: Ties,
    extent: Option<[f64; 4]>,
    size: Option<[f64; 2]>,
}

impl Default for Layout {
    fn default() -> Self {
        Self {
            projection: Projection::default(),
            tile_size: Self::DEFAULT_TILE_SIZE,
            padding: Self::DEFAULT_PADDING,
            anchors: Anchors::default(),
            fonts: vec![Font::default()],
            text_scale: None,
            fans: false,
            looks_ahead: false,
            show_all: None,
            ties: Ties::default(),
            extent: None,
            size: None,
        }
    }
}

impl Layout {
    /// MapLibre's tile size in pixels.
    pub const DEFAULT_TILE_SIZE: f64 = 512.0;

    /// MapLibre's `text-padding` in pixels.
    pub const DEFAULT_PADDING: f64 = design::DEFAULT_PADDING;

    /// The default layout.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the projection.
    pub fn with_projection(self, projection: Projection) -> Self {
        Self { projection, ..self }
    }

    /// Sets the side of the world at zoom 0, in pixels. Leaflet's 256 gives zooms larger by exactly 1.
    pub fn with_tile_size(self, tile_size: f64) -> Self {
        Self { tile_size, ..self }
    }

    /// Sets the pixels added on every side of every label.
    pub fn with_padding(self, padding: f64) -> Self {
        Self { padding, ..self }
    }

    /// Sets the positions that each label chooses among, unless it has [its own](Label::with_anchors).
    pub fn with_anchors(self, anchors: impl Into<Anchors>) -> Self {
        Self {
            anchors: anchors.into(),
            ..self
        }
    }

    /// Ignores overlaps at `zoom` and deeper, so that labels on one point are shown from there.
    pub fn with_show_all(self, zoom: f64) -> Self {
        Self {
            show_all: Some(zoom),
            ..self
        }
    }

    /// Sets the order among labels of [equal priority](Label::with_tie).
    pub fn with_ties(self, ties: Ties) -> Self {
        Self { ties, ..self }
    }

    /// In the plane, makes the rectangle `[left, bottom, right, top]` of the data fill the
    /// [size](Self::with_size) at zoom 0. With `bottom` greater than `top`, y points down.
    pub fn with_extent(self, extent: [f64; 4]) -> Self {
        Self {
            extent: Some(extent),
            ..self
        }
    }

    /// In the plane, sets the `[width, height]` in pixels that the extent fills at zoom 0: one tile by
    /// default. Without an extent, the bounding box of the points fills it.
    pub fn with_size(self, size: [f64; 2]) -> Self {
        Self {
            size: Some(size),
            ..self
        }
    }

    /// Sets the font that texts are measured in.
    pub fn with_font(self, font: Font) -> Self {
        self.with_fonts(font, [])
    }

    /// Sets the fonts that labels [choose](Label::with_font) among. The `usual` one has the index 0.
    pub fn with_fonts(self, usual: Font, others: impl IntoIterator<Item = Font>) -> Self {
        let fonts = [usual].into_iter().chain(others).collect();
        Self { fonts, ..self }
    }

    /// Makes texts and boxes grow with the zoom. Icons, disks, gaps and padding keep their size.
    pub fn with_text_scale(self, text_scale: TextScale) -> Self {
        Self {
            text_scale: Some(text_scale),
            ..self
        }
    }

    /// Lets labels on one point share the icon of the most important, if they have one group and
    /// their ranges end together. The others' texts take free sides, then further lines above and
    /// below, and appear no earlier than the icon.
    pub fn with_fan(self, fans: bool) -> Self {
        Self { fans, ..self }
    }

    /// Lets each label weigh its own minzoom against what its positions would cost the labels after
    /// it. The result is then exact for the positions that were chosen.
    pub fn with_look_ahead(self, looks_ahead: bool) -> Self {
        Self {
            looks_ahead,
            ..self
        }
    }

    /// The projection.
    pub fn projection(&self) -> Projection {
        self.projection
    }

    /// The side of the world at zoom 0, in pixels.
    pub fn tile_size(&self) -> f64 {
        self.tile_size
    }

    /// The pixels added on every side of every label.
    pub fn padding(&self) -> f64 {
        self.padding
    }

    /// The first of the [`anchors`](Self::anchors).
    pub fn anchor(&self) -> Anchor {
        self.anchors.first()
    }

    /// The positions of a label that has none of its own.
    pub fn anchors(&self) -> Anchors {
        self.anchors
    }

    /// The zoom from which overlaps are ignored, if there is one.
    pub fn show_all(&self) -> Option<f64> {
        self.show_all
    }

    /// The order among labels of equal priority.
    pub fn ties(&self) -> Ties {
        self.ties
    }

    /// The extent, if one was set.
    pub fn extent(&self) -> Option<[f64; 4]> {
        self.extent
    }

    /// The size, if one was set.
    pub fn size(&self) -> Option<[f64; 2]> {
        self.size
    }

    /// The font that texts are measured in.
    pub fn font(&self) -> &Font {
        &self.fonts[0]
    }

    /// All fonts, the usual one first.
    pub fn fonts(&self) -> &[Font] {
        &self.fonts
    }

    /// The text scale, if one was set.
    pub fn text_scale(&self) -> Option<&TextScale> {
        self.text_scale.as_ref()
    }

    /// Whether labels on one point [fan out](Self::with_fan).
    pub fn fans(&self) -> bool {
        self.fans
    }

    /// Whether positions are chosen by [looking ahead](Self::with_look_ahead).
    pub fn looks_ahead(&self) -> bool {
        self.looks_ahead
    }

    /// Checks the settings, as placing does.
    ///
    /// # Errors
    ///
    /// The [`MapError`] of the first setting that is out of range.
    pub fn validate(&self) -> Result<(), MapError> {
        if !(1.0..=Label::MAX_PIXELS).contains(&self.tile_size) {
            return Err(MapError::TileSize(self.tile_size));
        }
        if !(0.0..=Label::MAX_PIXELS).contains(&self.padding) {
            return Err(MapError::Padding(self.padding));
        }
        if let Some(zoom) = self.show_all.filter(|zoom| !zoom.is_finite()) {
            return Err(MapError::ShowAll(zoom));
        }
        if let Some(extent @ [left, bottom, right, top]) = self.extent
            && !((right - left).is_normal() && (top - bottom).is_normal())
        {
            return Err(MapError::Extent(extent));
        }
        if let Some(size) = self.size
            && !size
                .iter()
                .all(|side| (1.0..=Label::MAX_PIXELS).contains(side))
        {
            return Err(MapError::Size(size));
        }
        if self.projection != Projection::Plane && (self.extent.is_some() || self.size.is_some()) {
            return Err(MapError::NeedsPlane);
        }
        Ok(())
    }

    /// Whether the projection takes a point. If one label passes the [`check`](Self::check), so do
    /// its [copies](Label::copied_to) at such points.
    #[inline]
    pub fn takes(&self, point: [f64; 2]) -> bool {
        self.projection.check(point).is_ok()
    }

    /// Checks one label, as placing does, so that bad ones can be left out.
    ///
    /// # Errors
    ///
    /// The first value of the label that is out of range.
    pub fn check(&self, label: &Label<'_>) -> Result<(), LabelError> {
        label.check_own(self.projection)?;
        label.check_design(self.fonts.len())
    }
}
