//! What a caller can tell the reader that the file itself may not.

use crate::{DecimalMark, Encoding};

/// Options for opening a [`crate::Table`]. By default everything is found from the content.
#[derive(Clone, Debug)]
pub struct ReadOptions {
    pub(crate) encoding: Option<Encoding>,
    pub(crate) decimal_mark: Option<DecimalMark>,
    pub(crate) expected_columns: Vec<String>,
    pub(crate) coordinate_names: [String; 2],
}

impl ReadOptions {
    /// The default options.
    pub fn new() -> Self {
        Self {
            encoding: None,
            decimal_mark: None,
            expected_columns: Vec::new(),
            coordinate_names: ["lon".into(), "lat".into()],
        }
    }

    /// Sets the encoding of a file that has no byte-order mark.
    #[must_use]
    pub fn with_encoding(self, encoding: Encoding) -> Self {
        Self {
            encoding: Some(encoding),
            ..self
        }
    }

    /// Sets the decimal mark. The other mark then separates thousands.
    #[must_use]
    pub fn with_decimal_mark(self, mark: DecimalMark) -> Self {
        Self {
            decimal_mark: Some(mark),
            ..self
        }
    }

    /// Names columns that the table is likely to have, which tells the header from a title.
    #[must_use]
    pub fn with_expected_columns(self, names: impl IntoIterator<Item: Into<String>>) -> Self {
        Self {
            expected_columns: names.into_iter().map(Into::into).collect(),
            ..self
        }
    }

    /// Names the two columns that hold a GeoJSON point's position. The default is `lon`, `lat`.
    #[must_use]
    pub fn with_coordinate_names(self, names: [&str; 2]) -> Self {
        Self {
            coordinate_names: names.map(String::from),
            ..self
        }
    }
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self::new()
    }
}
