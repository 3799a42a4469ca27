//! The settings that all labels of a map share, and the one parallel pass that checks, projects and
//! measures them. The pass keeps nothing but the shapes, so it is linear in time and memory.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::anchor::Anchor;
use crate::error::{LabelError, MapError};
use crate::footprint::{Footprint, Outline};
use crate::groups::Groups;
use crate::label::{Content, Label};
use crate::labels::{Labels, Shapes, Tally};
use crate::projection::{Ground, Projection};
use crate::threads;
use outgrow_text::Font;

/// How labels are put on a map.
///
/// The default is MapLibre's: Web Mercator on tiles of 512 pixels, with centred labels in Noto Sans
/// and 2 pixels of padding.
#[derive(Clone, Debug)]
#[must_use]
pub struct Layout {
    projection: Projection,
    tile_size: f64,
    padding: f64,
    anchor: Anchor,
    font: Font,
}

impl Default for Layout {
    fn default() -> Self {
        Self {
            projection: Projection::default(),
            tile_size: Self::DEFAULT_TILE_SIZE,
            padding: Self::DEFAULT_PADDING,
            anchor: Anchor::default(),
            font: Font::default(),
        }
    }
}

impl Layout {
    /// MapLibre's tile size in pixels.
    pub const DEFAULT_TILE_SIZE: f64 = 512.0;

    /// MapLibre's `text-padding` in pixels.
    pub const DEFAULT_PADDING: f64 = 2.0;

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

    /// Sets the part of each label, before padding, that sits on its point.
    pub fn with_anchor(self, anchor: Anchor) -> Self {
        Self { anchor, ..self }
    }

    /// Sets the font that texts are measured in.
    pub fn with_font(self, font: Font) -> Self {
        Self { font, ..self }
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

    /// The part of each label that sits on its point.
    pub fn anchor(&self) -> Anchor {
        self.anchor
    }

    /// The font that texts are measured in.
    pub fn font(&self) -> &Font {
        &self.font
    }

    /// Checks the settings, as placing does.
    ///
    /// # Errors
    ///
    /// [`MapError::TileSize`] or [`MapError::Padding`].
    pub fn validate(&self) -> Result<(), MapError> {
        if !(1.0..=Label::MAX_PIXELS).contains(&self.tile_size) {
            return Err(MapError::TileSize(self.tile_size));
        }
        if !(0.0..=Label::MAX_PIXELS).contains(&self.padding) {
            return Err(MapError::Padding(self.padding));
        }
        Ok(())
    }

    /// Checks one label in constant time, as placing does, so that bad ones can be left out.
    ///
    /// # Errors
    ///
    /// The first value of the label that is out of range.
    pub fn check(&self, label: &Label<'_>) -> Result<(), LabelError> {
        self.projection.check(label.position)?;
        label.check_pixels()
    }

    /// Projects and measures `labels`, given most important first, in linear time.
    ///
    /// # Errors
    ///
    /// [`MapError`] for an invalid setting, for the first invalid label, or for more than
    /// [`Labels::MAX_LEN`] labels.
    pub fn place(&self, labels: &[Label<'_>]) -> Result<Labels, MapError> {
        self.place_with(labels.len(), |index| labels[index])
    }

    /// Like [`place`](Self::place), for labels that are made on demand and never stored. `label` is
    /// called on several threads, and may be called again for the same index.
    ///
    /// # Errors
    ///
    /// As for [`place`](Self::place).
    pub fn place_with<'a>(
        &self,
        count: usize,
        label: impl Fn(usize) -> Label<'a> + Sync,
    ) -> Result<Labels, MapError> {
        self.validate()?;
        if count > Labels::MAX_LEN {
            return Err(MapError::TooManyLabels(count));
        }
        let pass = Pass {
            layout: self,
            ground: Ground::fit(
                self.projection,
                (0..count).map(|index| label(index).position),
            ),
            disks: count > 0 && label(0).is_disk(),
            first_invalid: AtomicUsize::new(usize::MAX),
            clamped: AtomicUsize::new(0),
            missing_glyphs: AtomicUsize::new(0),
            blank: AtomicUsize::new(0),
        };
        let (shapes, groups) = match (pass.disks, self.projection) {
            (true, _) => pass.run(count, &label, Shapes::Disks),
            (false, Projection::Mercator) => pass.run(count, &label, Shapes::WrappedBoxes),
            (false, Projection::Plane) => pass.run(count, &label, Shapes::Boxes),
        };
        let index = pass.first_invalid.load(Relaxed);
        if index < count {
            pass.check(&label(index))
                .map_err(|cause| MapError::Label { index, cause })?;
        }
        let tally = Tally {
            clamped: pass.clamped.into_inner(),
            missing_glyphs: pass.missing_glyphs.into_inner(),
            blank: pass.blank.into_inner(),
        };
        Ok(Labels {
            layout: self.clone(),
            ground: pass.ground,
            shapes,
            groups: Groups::new(groups),
            tally,
        })
    }
}

/// What the threads of one placing share.
struct Pass<'a> {
    layout: &'a Layout,
    ground: Ground,
    disks: bool,
    first_invalid: AtomicUsize,
    clamped: AtomicUsize,
    missing_glyphs: AtomicUsize,
    blank: AtomicUsize,
}

impl Pass<'_> {
    fn run<'a, S: Footprint>(
        &self,
        count: usize,
        label: &(impl Fn(usize) -> Label<'a> + Sync),
        wrap: fn(Vec<S>) -> Shapes,
    ) -> (Shapes, Vec<u32>) {
        let (shapes, groups) = threads::unzip(count, 4096, |index| {
            let label = label(index);
            // A stand-in for a bad label lets shapes be written in place, which a `Result` would not.
            let outline = if self.check(&label).is_ok() {
                self.outline(&label)
            } else {
                self.first_invalid.fetch_min(index, Relaxed);
                Outline::default()
            };
            (S::new(&outline, self.ground.period()), label.group)
        });
        (wrap(shapes), groups)
    }

    fn check(&self, label: &Label<'_>) -> Result<(), LabelError> {
        self.layout.check(label)?;
        if label.is_disk() == self.disks {
            Ok(())
        } else {
            Err(LabelError::MixedOutlines)
        }
    }

    fn outline(&self, label: &Label<'_>) -> Outline {
        let count_if = |happened: bool, counter: &AtomicUsize| {
            if happened {
                counter.fetch_add(1, Relaxed);
            }
        };
        count_if(self.layout.projection.clamps(label.position), &self.clamped);
        let size = match label.content {
            Content::Rect(size) => size,
            Content::Disk(radius) => [2.0 * radius; 2],
            Content::Text(text) => {
                let extent = self.layout.font.measure(text);
                count_if(extent.has_missing_glyphs, &self.missing_glyphs);
                count_if(extent.height == 0.0, &self.blank);
                [
                    extent.width * label.font_size,
                    extent.height * label.font_size,
                ]
            }
        };
        let [left, above] = self.layout.anchor.shares();
        Outline {
            point: self.ground.project(label.position),
            size,
            shares: [left, 1.0 - above],
            offset: [label.offset[0], -label.offset[1]],
            padding: self.layout.padding,
        }
    }
}
