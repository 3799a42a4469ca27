//! One label as the user describes it: a point, and what is drawn there in pixels.

use nalgebra::Point2;

use crate::anchor::Anchor;
use crate::anchors::Anchors;
use crate::error::LabelError;
use crate::limits;

/// A text, box or disk of a fixed size on screen, at a point of the map.
///
/// The point is `[longitude, latitude]` in degrees, or `[x, y]` in the
/// [plane](crate::Projection::Plane). A [`Layout`](crate::Layout) checks the values.
///
/// ```
/// # use outgrow_map::Label;
/// let capital = Label::text([2.35, 48.86], "Paris").with_font_size(16.0).with_offset([0.0, -12.0]);
/// let stop = Label::text([2.34, 48.85], "Odéon").with_icon([12.0, 12.0]).with_show_from(15.0);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Label<'a> {
    pub(crate) position: [f64; 2],
    pub(crate) content: Content<'a>,
    pub(crate) font_size: f64,
    pub(crate) offset: [f64; 2],
    pub(crate) group: u32,
    pub(crate) choices: Choices,
    pub(crate) is_tied: bool,
}

/// All that takes a label beyond one box or disk in one position at every zoom.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Choices {
    icon: [f64; 2],
    gap: Option<f64>,
    pub(crate) anchors: Option<Anchors>,
    pub(crate) from: f64,
    pub(crate) until: f64,
    pub(crate) is_kept: bool,
}

impl Choices {
    const NONE: Self = Self {
        icon: [0.0; 2],
        gap: None,
        anchors: None,
        from: f64::NEG_INFINITY,
        until: f64::INFINITY,
        is_kept: false,
    };

    /// Half the icon's width and height, or zeros if there is no icon.
    #[inline]
    pub(crate) fn half_icon(&self) -> [f64; 2] {
        if self.has_icon() {
            self.icon.map(|side| side / 2.0)
        } else {
            [0.0; 2]
        }
    }

    #[inline]
    pub(crate) fn has_icon(&self) -> bool {
        self.icon[0] > 0.0 && self.icon[1] > 0.0
    }

    #[inline]
    pub(crate) fn gap(&self) -> f64 {
        self.gap.unwrap_or(if self.has_icon() {
            Label::DEFAULT_GAP
        } else {
            0.0
        })
    }

    /// Whether they change anything in a layout with `anchors`.
    #[inline]
    pub(crate) fn matter(&self, anchors: Anchors) -> bool {
        self.has_icon()
            || self.gap() != 0.0
            || self.anchors.is_some_and(|own| own != anchors)
            || self.from > 0.0
            || self.until < f64::INFINITY
            || self.is_kept
    }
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
    pub const MAX_PIXELS: f64 = limits::MAX_PIXELS;

    /// The pixels between an icon and its text, unless [`with_gap`](Self::with_gap) sets others.
    pub const DEFAULT_GAP: f64 = 2.0;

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

    /// An [icon](Self::with_icon) with no text. If it is [kept](Self::with_keep), it is an obstacle.
    #[inline]
    pub fn icon(position: impl Into<Point2<f64>>, size: [f64; 2]) -> Self {
        Self::text(position, "").with_icon(size)
    }

    #[inline]
    fn new(position: Point2<f64>, content: Content<'a>) -> Self {
        Self {
            position: position.into(),
            content,
            font_size: Self::DEFAULT_FONT_SIZE,
            offset: [0.0; 2],
            group: 0,
            choices: Choices::NONE,
            is_tied: false,
        }
    }

    /// Sets the size of a text's em, in pixels.
    #[inline]
    pub fn with_font_size(self, font_size: f64) -> Self {
        Self { font_size, ..self }
    }

    /// Moves the text, box or disk by `[right, down]` pixels. An icon stays on the point.
    #[inline]
    pub fn with_offset(self, offset: [f64; 2]) -> Self {
        Self { offset, ..self }
    }

    /// Puts the label in a group, 0 by default. Labels collide only within their group.
    #[inline]
    pub fn with_group(self, group: u32) -> Self {
        Self { group, ..self }
    }

    /// Adds a box of `[width, height]` pixels, centred on the point, that is shown and hidden with
    /// the text or box. With a side of 0 there is no icon. A blank text takes no room beside one.
    #[inline]
    pub fn with_icon(mut self, size: [f64; 2]) -> Self {
        self.choices.icon = size;
        self
    }

    /// Sets the pixels from the icon's edge, or from the point, to the unpadded text, along each axis
    /// that its anchor names. The default is [`DEFAULT_GAP`](Self::DEFAULT_GAP) with an icon, else 0.
    #[inline]
    pub fn with_gap(mut self, gap: f64) -> Self {
        self.choices.gap = Some(gap);
        self
    }

    /// Sets the positions that the label chooses among, in place of the layout's. It takes the first
    /// that gives the lowest minzoom, and keeps it at every zoom.
    #[inline]
    pub fn with_anchors(mut self, anchors: impl Into<Anchors>) -> Self {
        self.choices.anchors = Some(anchors.into());
        self
    }

    /// Keeps the label hidden below `zoom`. Minus infinity is no limit.
    #[inline]
    pub fn with_show_from(mut self, zoom: f64) -> Self {
        self.choices.from = zoom;
        self
    }

    /// Hides the label at `zoom` and deeper, where it leaves its room to others. Infinity is no limit.
    #[inline]
    pub fn with_show_until(mut self, zoom: f64) -> Self {
        self.choices.until = zoom;
        self
    }

    /// A kept label outranks all that are not, wherever it stands in the order. It is shown
    /// throughout its range, in its first position, even over other kept labels.
    #[inline]
    pub fn with_keep(mut self, keep: bool) -> Self {
        self.choices.is_kept = keep;
        self
    }

    /// Says whether the label has the same priority as the one before it. That matters only to
    /// [`Ties::Fill`](crate::Ties::Fill).
    #[inline]
    pub fn with_tie(self, is_tied: bool) -> Self {
        Self { is_tied, ..self }
    }

    /// Whether the label draws nothing: its text is empty or all white space, and it has no icon.
    #[inline]
    pub fn is_blank(&self) -> bool {
        !self.choices.has_icon()
            && matches!(self.content, Content::Text(text) if text.chars().all(char::is_whitespace))
    }

    /// Where the `anchor` of the text sits, in pixels right and down from the point.
    pub fn text_offset(&self, anchor: Anchor) -> [f64; 2] {
        let clearance = self
            .choices
            .half_icon()
            .map(|half| half + self.choices.gap());
        let [right, up] = anchor.set_off([self.offset[0], -self.offset[1]], clearance);
        [right, 0.0 - up]
    }

    #[inline]
    pub(crate) fn is_disk(&self) -> bool {
        matches!(self.content, Content::Disk(_))
    }

    #[inline(always)]
    pub(crate) fn check(&self) -> Result<(), LabelError> {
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
        within(-Self::MAX_PIXELS, self.offset[1], LabelError::OffsetY)?;
        let Choices {
            icon, from, until, ..
        } = self.choices;
        within(0.0, icon[0], LabelError::IconWidth)?;
        within(0.0, icon[1], LabelError::IconHeight)?;
        within(-Self::MAX_PIXELS, self.choices.gap(), LabelError::Gap)?;
        if from.is_nan() || from == f64::INFINITY {
            Err(LabelError::ShowFrom(from))
        } else if until.is_nan() || until == f64::NEG_INFINITY {
            Err(LabelError::ShowUntil(until))
        } else if until < from {
            Err(LabelError::Range { from, until })
        } else if self.is_disk() && self.choices.has_icon() {
            Err(LabelError::IconOnDisk)
        } else {
            Ok(())
        }
    }
}
