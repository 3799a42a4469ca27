//! What a tile feature says about its label. A style reads these properties and no column of the
//! input, so it draws what was measured, however the input spelled it.

use std::borrow::Cow;

/// Declares the properties, each with its name after the prefix.
macro_rules! properties {
    ($($(#[$doc:meta])+ $variant:ident = $name:literal,)+) => {
        /// A measured property of a label. Lengths are in pixels, without padding and before the text
        /// scale.
        ///
        /// ```
        /// use outgrow_web::Property;
        ///
        /// assert_eq!(Property::FontSize.name(), "outgrow:font_size");
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Property {
            $($(#[$doc])+ $variant,)+
        }

        impl Property {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant),+];

            /// The key among a feature's properties.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => concat!("outgrow:", $name),)+
                }
            }
        }
    };
}

properties! {
    /// The fractional zoom from which the label is due. Absent where only its short text ever is.
    Minzoom = "minzoom",
    /// The zoom from which it is no longer due. Absent where there is none.
    Until = "until",
    /// The lines of the text. Absent where it is blank, or never shown.
    Text = "text",
    /// The size of the text.
    FontSize = "font_size",
    /// The radius of a disk.
    Radius = "radius",
    /// The width of a box.
    Width = "width",
    /// The height of a box.
    Height = "height",
    /// The part of the text, disk or box that sits at the offset. Absent for `center`.
    Anchor = "anchor",
    /// From the point to the anchor, rightward. Absent for 0.
    OffsetX = "offset_x",
    /// From the point to the anchor, downward. Absent for 0.
    OffsetY = "offset_y",
    /// The width of the icon.
    IconWidth = "icon_width",
    /// The height of the icon.
    IconHeight = "icon_height",
    /// The part of the icon that is on the point. Absent for `center`.
    IconAnchor = "icon_anchor",
    /// The whole zoom from which a style's filter passes the label.
    From = "from",
    /// 1 if it shows whatever it overlaps.
    Kept = "kept",
    /// The name of its font in a style. Absent for the usual one.
    Font = "font",
    /// Along a line, the degrees by which the text is turned clockwise.
    Angle = "angle",
    /// The fractional zoom from which the text is due, if that is later than its icon.
    TextMinzoom = "text_minzoom",
    /// The whole zoom from which a style draws the text, if that is later than [`From`](Self::From).
    TextFrom = "text_from",
    /// The lines of the text that stands in until then.
    ShortText = "short_text",
    /// The fractional zoom from which the short text is due.
    ShortMinzoom = "short_minzoom",
    /// The whole zoom from which a style draws it.
    ShortFrom = "short_from",
    /// Its [`Anchor`](Self::Anchor).
    ShortAnchor = "short_anchor",
    /// Its [`OffsetX`](Self::OffsetX).
    ShortOffsetX = "short_offset_x",
    /// Its [`OffsetY`](Self::OffsetY).
    ShortOffsetY = "short_offset_y",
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

    /// Whether its values are strings, and not numbers.
    pub fn is_text(self) -> bool {
        matches!(
            self,
            Self::Text
                | Self::Anchor
                | Self::IconAnchor
                | Self::Font
                | Self::ShortText
                | Self::ShortAnchor
        )
    }
}
