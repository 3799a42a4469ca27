//! One label as the user describes it: a point, and what is drawn there in pixels.

use nalgebra::Point2;
use outgrow_text::Font;

use crate::anchor::Anchor;
use crate::anchors::Anchors;
use crate::design::{self, Design};
use crate::icons::Icons;
use crate::limits;
use crate::look::Look;
use crate::site::Site;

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
    pub(crate) short: Option<Content<'a>>,
    pub(crate) font_size: f64,
    pub(crate) letter_spacing: f64,
    pub(crate) line_height: f64,
    pub(crate) design: Design,
    pub(crate) looks: &'a [Look],
    pub(crate) sites: &'a [Site],
    pub(crate) range: [f64; 2],
    pub(crate) group: u32,
    pub(crate) key: u32,
    pub(crate) is_tied: bool,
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
    pub const DEFAULT_GAP: f64 = design::DEFAULT_GAP;

    /// A label that takes the room of `text` in the layout's font.
    pub fn text(position: impl Into<Point2<f64>>, text: &'a str) -> Self {
        Self::new(position.into(), Content::Text(text))
    }

    /// A box of `width` by `height` pixels.
    pub fn rect(position: impl Into<Point2<f64>>, width: f64, height: f64) -> Self {
        Self::new(position.into(), Content::Rect([width, height]))
    }

    /// A disk of `radius` pixels. Centred disks stay apart however the map is rotated. They can't
    /// be placed together with texts or boxes.
    pub fn disk(position: impl Into<Point2<f64>>, radius: f64) -> Self {
        Self::new(position.into(), Content::Disk(radius))
    }

    /// An [icon](Self::with_icon) with no text. If it is [kept](Self::with_keep), it is an obstacle.
    pub fn icon(position: impl Into<Point2<f64>>, size: [f64; 2]) -> Self {
        Self::text(position, "").with_icon(size)
    }

    fn new(position: Point2<f64>, content: Content<'a>) -> Self {
        Self {
            position: position.into(),
            content,
            short: None,
            font_size: Self::DEFAULT_FONT_SIZE,
            letter_spacing: 0.0,
            line_height: Font::LINE_HEIGHT,
            design: Design {
                is_disk: matches!(content, Content::Disk(_)),
                ..Design::PLAIN
            },
            looks: &[],
            sites: &[],
            range: [f64::NEG_INFINITY, f64::INFINITY],
            group: 0,
            key: 0,
            is_tied: false,
        }
    }

    /// A label like this one at another `position`, with another `text` if it has one.
    #[inline]
    pub fn copied_to(&self, position: [f64; 2], text: &'a str) -> Self {
        let content = match self.content {
            Content::Text(_) => Content::Text(text),
            other => other,
        };
        Self {
            position,
            content,
            ..*self
        }
    }

    /// Sets the size of a text's em, in pixels.
    pub fn with_font_size(self, font_size: f64) -> Self {
        Self { font_size, ..self }
    }

    /// Measures its text in this one of the layout's [fonts](crate::Layout::with_fonts).
    pub fn with_font(mut self, font: usize) -> Self {
        self.design.font = font;
        self
    }

    /// Adds so many ems between the characters of its text.
    ///
    /// ```
    /// # use outgrow_map::{Label, Layout};
    /// let italy = Label::text([12.5, 42.5], "ITALY").with_font_size(10.0);
    /// let labels = Layout::new().place(&[italy, italy.with_letter_spacing(0.25).with_line_height(1.0)])?;
    /// let [[plain, _], [spaced, height]] = [0, 1].map(|label| labels.get(label).size());
    /// assert_eq!(((spaced - plain).round(), height), (10.0, 10.0));
    /// # Ok::<(), outgrow_map::MapError>(())
    /// ```
    pub fn with_letter_spacing(self, letter_spacing: f64) -> Self {
        Self {
            letter_spacing,
            ..self
        }
    }

    /// Sets the ems from one line of its text to the next, in place of [`Font::LINE_HEIGHT`].
    pub fn with_line_height(self, line_height: f64) -> Self {
        Self {
            line_height,
            ..self
        }
    }

    /// Sets the pixels added on every side, in place of the layout's.
    pub fn with_padding(mut self, padding: f64) -> Self {
        self.design.padding = Some(padding);
        self
    }

    /// Gives it a text that stands in until the full one appears. A blank one is none.
    pub fn with_short_text(self, text: &'a str) -> Self {
        Self {
            short: (!text.trim().is_empty()).then_some(Content::Text(text)),
            ..self
        }
    }

    /// Like [`with_short_text`](Self::with_short_text), for a box of `[width, height]` pixels.
    pub fn with_short_rect(self, size: [f64; 2]) -> Self {
        Self {
            short: (size != [0.0; 2]).then_some(Content::Rect(size)),
            ..self
        }
    }

    /// Gives it these outlines, in the order of their zooms. They take the place of its icon, gap,
    /// offset, padding and anchors, and of the text scale. Labels that share a slice share memory.
    pub fn with_looks(self, looks: &'a [Look]) -> Self {
        Self { looks, ..self }
    }

    /// Lets it stand at any of these sites in place of its point, with each of its sides, up to 64
    /// positions in all. A label with a short text, or whose icon is settled alone, takes the first
    /// site.
    pub fn with_sites(self, sites: &'a [Site]) -> Self {
        Self { sites, ..self }
    }

    /// Makes it wait until the room of its site is this `share` of its text. The default is 1.
    pub fn with_fit(mut self, share: f64) -> Self {
        self.design.fit = share;
        self
    }

    /// Keeps its point so many `pixels` from those of the labels with the same `key`. Between two
    /// that ask for different distances, the mean holds.
    pub fn with_repeat(mut self, pixels: f64, key: u32) -> Self {
        (self.design.repeat, self.key) = (pixels, key);
        self
    }

    /// Drops it, and leaves its room to others, if it can't appear by `zoom`.
    pub fn with_latest(mut self, zoom: f64) -> Self {
        self.design.latest = zoom;
        self
    }

    /// Moves the text, box or disk by `[right, down]` pixels. An icon stays on the point.
    pub fn with_offset(mut self, offset: [f64; 2]) -> Self {
        self.design.offset = offset;
        self
    }

    /// Puts the label in a group, 0 by default. Labels collide only within their group.
    pub fn with_group(self, group: u32) -> Self {
        Self { group, ..self }
    }

    /// Adds a box of `[width, height]` pixels, on the point, beside the text or box.
    /// With a side of 0 there is no icon. A blank text takes no room beside one.
    pub fn with_icon(mut self, size: [f64; 2]) -> Self {
        self.design.icon = size;
        self
    }

    /// Sets the part of the icon that is on the point. Sides and the gap are measured from its box.
    pub fn with_icon_anchor(mut self, anchor: Anchor) -> Self {
        self.design.icon_anchor = anchor;
        self
    }

    /// Sets how the icon and the text depend on each other.
    pub fn with_icons(mut self, icons: Icons) -> Self {
        self.design.icons = icons;
        self
    }

    /// Sets the pixels from the icon's edge, or from the point, to the unpadded text, along each axis
    /// that its anchor names. The default is [`DEFAULT_GAP`](Self::DEFAULT_GAP) with an icon, else 0.
    /// Beside an icon that is [settled alone](Self::with_icons), it clears both paddings by a pixel.
    pub fn with_gap(mut self, gap: f64) -> Self {
        self.design.gap = Some(gap);
        self
    }

    /// Sets the positions that the label chooses among, in place of the layout's. It takes the first
    /// that gives the lowest minzoom, and keeps it at every zoom.
    pub fn with_anchors(mut self, anchors: impl Into<Anchors>) -> Self {
        self.design.anchors = Some(anchors.into());
        self
    }

    /// Keeps the label hidden below `zoom`. Minus infinity is no limit.
    pub fn with_show_from(mut self, zoom: f64) -> Self {
        self.range[0] = zoom;
        self
    }

    /// Hides the label at `zoom` and deeper, where it leaves its room to others. Infinity is no limit.
    pub fn with_show_until(mut self, zoom: f64) -> Self {
        self.range[1] = zoom;
        self
    }

    /// A kept label outranks all that are not, wherever it stands in the order. It is shown
    /// throughout its range, even over other kept labels, in the position that avoids them longest.
    pub fn with_keep(mut self, keep: bool) -> Self {
        self.design.is_kept = keep;
        self
    }

    /// Says whether the label has the same priority as the one before it. That matters only to
    /// [`Ties::Fill`](crate::Ties::Fill).
    pub fn with_tie(self, is_tied: bool) -> Self {
        Self { is_tied, ..self }
    }

    /// Whether its design or one of its looks has an icon.
    #[inline]
    pub(crate) fn has_any_icon(&self) -> bool {
        self.design.has_icon() || self.looks.iter().any(|look| look.icon.is_some())
    }

    /// Whether the label draws nothing: its text is empty or all white space, and it has no icon.
    pub fn is_blank(&self) -> bool {
        !self.design.has_icon()
            && matches!(self.content, Content::Text(text) if text.chars().all(char::is_whitespace))
    }

    /// Where the `anchor` of the text sits, in pixels right and down from the point.
    pub fn text_offset(&self, anchor: Anchor) -> [f64; 2] {
        self.design.side(anchor).offset
    }
}
