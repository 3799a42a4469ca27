//! Why a font file is refused.

/// Why a file can't serve as a [`Font`](crate::Font).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FontError {
    /// The file is a compressed web font, and the feature `woff` is off.
    #[error("it is a WOFF font; convert it to TrueType or OpenType")]
    WebFont,
    /// The file is not a font, or is damaged.
    #[error("it is not a TrueType or OpenType font")]
    NotAFont,
    /// The font maps no character to a glyph of known width.
    #[error("it has no character map or no glyph widths")]
    NoMetrics,
    /// The file ends before the data that it lists, so no browser would load it.
    #[error("it is cut short: the file ends before the font does")]
    Truncated,
}
