//! What a caller can tell the reader that the file itself may not.

use outgrow_columns::DecimalMark;

use crate::encoding::Encoding;

/// Options for opening a [`crate::Table`]. By default everything is found from the content.
///
/// ```
/// use outgrow_io::{ReadOptions, Table};
///
/// let options = ReadOptions::new().with_header(false);
/// let table = Table::from_reader("a.csv", &b"Alder,8,50\n"[..], &options)?;
/// assert_eq!((table.len(), table.name(table.require("2")?)), (1, "field_2"));
/// # Ok::<(), outgrow_io::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ReadOptions {
    pub(crate) encoding: Option<Encoding>,
    pub(crate) decimal_mark: Option<DecimalMark>,
    pub(crate) expected_columns: Vec<String>,
    pub(crate) coordinate_names: [String; 2],
    pub(crate) has_header: bool,
    #[allow(dead_code, reason = "only optional formats have layers")]
    pub(crate) layer: Option<String>,
    pub(crate) any_crs: bool,
}

impl ReadOptions {
    /// The default options.
    pub fn new() -> Self {
        Self {
            encoding: None,
            decimal_mark: None,
            expected_columns: Vec::new(),
            coordinate_names: ["lon".into(), "lat".into()],
            has_header: true,
            layer: None,
            any_crs: false,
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

    /// Names columns that the table is likely to have, which tells the header from a title. The
    /// usual names of a position and a text are expected anyway.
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

    /// If false, delimited text starts with its first row, and the columns are `field_1`,
    /// `field_2` and so on. A first row of those very names is still a header.
    #[must_use]
    pub fn with_header(self, has_header: bool) -> Self {
        Self { has_header, ..self }
    }

    /// Chooses the layer or sheet of a file that has several.
    #[must_use]
    pub fn with_layer(self, name: &str) -> Self {
        Self {
            layer: Some(name.to_owned()),
            ..self
        }
    }

    /// If true, a declared coordinate system other than WGS 84 is no error, and
    /// [`Columns::crs`](outgrow_columns::Columns::crs) gives it.
    #[must_use]
    pub fn with_any_crs(self, any_crs: bool) -> Self {
        Self { any_crs, ..self }
    }
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self::new()
    }
}
