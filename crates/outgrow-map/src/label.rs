//! One label as the user describes it: a point, and what is drawn there in pixels.

use nalgebra::Point2;

use crate::error::LabelError;

/// A text, box or disk of a fixed size on screen, at a point of the map.
///
/// The point is `[longitude, latitude]` in degrees, or `[x, y]` in the
/// [plane](crate::Projection::Plane). A [`Layout`](crate::Layout) checks the values.
///
/// ```
/// # use outgrow_map::Label;
/// let capital = Label::text([2.35, 48.86], "Paris").with_font_size(16.0).with_offset([0.0, -12.0]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Label<'a> {
    pub(crate) position: [f64; 2],
    pub(crate) content: Content<'a>,
    pub(crate) font_size: f64,
    pub(crate) offset: [f64; 2],
    pub(crate) group: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Content<'a> {
    Text(&'a str),
    Rect([f64; 2]),
    Disk(f64),
}

impl<'a> Label<'a> {
    /// The font size in pixels, unless [`with_font_size`](Self::with_font_size) sets another.
    pub const DEFAULT_FONT_SIZE: f64 = 12.0;

    /// The limit on every size and offset, in pixels.
    pub const MAX_PIXELS: f64 = 1e9;

    /// A label that takes the room of `text` in the layout's font.
    #[inline]
    pub fn text(position: impl Into<Point2<f64>>, text: &'a str) -> Self {
        Self::new(position.into(), Content::Text(text))
    }

    /// A box of `width` by `height` pixels.
    #[inline]
    pub fn rect(position: impl Into<Point2<f64>>, width: f64, height: f64) -> Self {
        Self::new(position.into(), Content::Rect([width, height]))
    }

    /// A disk of `radius` pixels. Centred disks stay apart however the map is rotated. They can't
    /// be placed together with texts or boxes.
    #[inline]
    pub fn disk(position: impl Into<Point2<f64>>, radius: f64) -> Self {
        Self::new(position.into(), Content::Disk(radius))
    }

    #[inline]
    fn new(position: Point2<f64>, content: Content<'a>) -> Self {
        Self {
            position: position.into(),
            content,
            font_size: Self::DEFAULT_FONT_SIZE,
            offset: [0.0; 2],
            group: 0,
        }
    }

    /// Sets the size of a text's em, in pixels.
    #[inline]
    pub fn with_font_size(self, font_size: f64) -> Self {
        Self { font_size, ..self }
    }

    /// Moves the label off its point by `[right, down]` pixels.
    #[inline]
    pub fn with_offset(self, offset: [f64; 2]) -> Self {
        Self { offset, ..self }
    }

    /// Puts the label in a group, 0 by default. Labels collide only within their group.
    #[inline]
    pub fn with_group(self, group: u32) -> Self {
        Self { group, ..self }
    }

    pub(crate) fn is_disk(&self) -> bool {
        matches!(self.content, Content::Disk(_))
    }

    #[inline]
    pub(crate) fn check_pixels(&self) -> Result<(), LabelError> {
        let within = |least: f64, value: f64, error: fn(f64) -> LabelError| {
            if (least..=Self::MAX_PIXELS).contains(&value) {
                Ok(())
            } else {
                Err(error(value))
            }
        };
        match self.content {
            Content::Text(_) => within(0.0_f64.next_up(), self.font_size, LabelError::FontSize)?,
            Content::Disk(radius) => within(0.0, radius, LabelError::Radius)?,
            Content::Rect([width, height]) => {
                within(0.0, width, LabelError::Width)?;
                within(0.0, height, LabelError::Height)?;
            }
        }
        within(-Self::MAX_PIXELS, self.offset[0], LabelError::OffsetX)?;
        within(-Self::MAX_PIXELS, self.offset[1], LabelError::OffsetY)
    }
}
