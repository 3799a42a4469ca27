//! What a tile feature says about its label. A style reads these properties and no column of the
//! input, so it draws what was measured, however the input spelled it.

use std::borrow::Cow;

use outgrow_job::{Outline, PlacedLabel};
use outgrow_map::Anchor;

use super::schedule::{Layer, Schedule};

/// A measured property of a label. Lengths are in pixels, without padding.
///
/// ```
/// use outgrow_web::Property;
///
/// assert_eq!(Property::FontSize.name(), "outgrow:font_size");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Property {
    /// The fractional zoom from which the label is shown.
    Minzoom,
    /// The zoom from which it is no longer shown. Absent where there is none.
    Until,
    /// The lines of the text. Absent where it is blank.
    Text,
    /// The size of the text.
    FontSize,
    /// The radius of a disk.
    Radius,
    /// The width of a box.
    Width,
    /// The height of a box.
    Height,
    /// The part of the text, disk or box that sits at the offset. Absent for `center`.
    Anchor,
    /// From the point to the anchor, rightward. Absent for 0.
    OffsetX,
    /// From the point to the anchor, downward. Absent for 0.
    OffsetY,
    /// The width of the icon, which is centred on the point.
    IconWidth,
    /// The height of the icon.
    IconHeight,
    /// The whole zoom from which a style's filter passes it.
    From,
    /// 1 if it shows whatever it overlaps.
    Kept,
}

/// The value of a [`Property`].
#[derive(Clone, Debug, PartialEq)]
pub enum PropertyValue<'a> {
    /// A finite number.
    Number(f64),
    /// A string, also where it looks like a number.
    Text(Cow<'a, str>),
}

impl Property {
    /// How every name starts. A column of the input that starts so is an earlier result.
    pub const PREFIX: &str = "outgrow:";

    pub(crate) const ALL: [Self; 14] = [
        Self::Minzoom,
        Self::Until,
        Self::Text,
        Self::FontSize,
        Self::Radius,
        Self::Width,
        Self::Height,
        Self::Anchor,
        Self::OffsetX,
        Self::OffsetY,
        Self::IconWidth,
        Self::IconHeight,
        Self::From,
        Self::Kept,
    ];

    /// The key among a feature's properties.
    pub fn name(self) -> &'static str {
        match self {
            Self::Minzoom => "outgrow:minzoom",
            Self::Until => "outgrow:until",
            Self::Text => "outgrow:text",
            Self::FontSize => "outgrow:font_size",
            Self::Radius => "outgrow:radius",
            Self::Width => "outgrow:width",
            Self::Height => "outgrow:height",
            Self::Anchor => "outgrow:anchor",
            Self::OffsetX => "outgrow:offset_x",
            Self::OffsetY => "outgrow:offset_y",
            Self::IconWidth => "outgrow:icon_width",
            Self::IconHeight => "outgrow:icon_height",
            Self::From => "outgrow:from",
            Self::Kept => "outgrow:kept",
        }
    }

    /// Whether its values are strings, and not numbers.
    pub fn is_text(self) -> bool {
        matches!(self, Self::Text | Self::Anchor)
    }

    /// A label that is never shown has no properties.
    pub(super) fn of<'a>(
        self,
        rank: usize,
        label: &PlacedLabel<'a>,
        schedule: &Schedule<'_>,
    ) -> Option<PropertyValue<'a>> {
        if label.minzoom == f64::INFINITY {
            return None;
        }
        let outline = schedule.map.outline();
        let has_text = outline == Outline::Text && !label.text.is_empty();
        let has_body = has_text || outline != Outline::Text;
        let number = |is_there: bool, value| is_there.then_some(PropertyValue::Number(value));
        let offset = |pixels| number(has_body && pixels != 0.0, pixels);
        match self {
            Self::Minzoom => number(true, label.minzoom),
            Self::Until => number(label.until.is_finite(), label.until),
            Self::Text => has_text.then(|| PropertyValue::Text(label.text.into())),
            Self::FontSize => number(has_text, label.font_size),
            Self::Radius => number(outline == Outline::Disk, label.size[0] / 2.0),
            Self::Width => number(outline == Outline::Box, label.size[0]),
            Self::Height => number(outline == Outline::Box, label.size[1]),
            Self::Anchor => (has_body && label.anchor != Anchor::Center)
                .then(|| PropertyValue::Text(label.anchor.name().into())),
            Self::OffsetX => offset(label.offset[0]),
            Self::OffsetY => offset(label.offset[1]),
            Self::IconWidth => number(true, label.icon?[0]),
            Self::IconHeight => number(true, label.icon?[1]),
            Self::From => number(true, schedule.first_zoom(rank, label)),
            Self::Kept => number(Layer::of(schedule.map, rank) == Layer::Kept, 1.0),
        }
    }
}
