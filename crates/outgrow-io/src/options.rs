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
#[must_use]
pub struct ReadOptions {
    pub(crate) encoding: Option<Encoding>,
    pub(crate) decimal_mark: Option<DecimalMark>,
    pub(crate) expected_columns: Vec<String>,
    pub(crate) coordinate_names: [String; 2],
    pub(crate) has_header: bool,
    #[allow(dead_code, reason = "only optional formats have layers")]
    pub(crate) layer: Option<String>,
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
        }
    }

    /// Sets the encoding of text that is not UTF-8 and has no byte-order mark.
    pub fn with_encoding(mut self, encoding: Encoding) -> Self {
        self.encoding = Some(encoding);
        self
    }

    /// Sets the decimal mark. The other mark then separates thousands.
    pub fn with_decimal_mark(mut self, mark: DecimalMark) -> Self {
        self.decimal_mark = Some(mark);
        self
    }

    /// Names columns that the table is likely to have, which tells the header from a title. The
    /// usual names of a position and a text are expected anyway.
    pub fn with_expected_columns(mut self, names: impl IntoIterator<Item: Into<String>>) -> Self {
        self.expected_columns = names.into_iter().map(Into::into).collect();
        self
    }

    /// Names the two columns that hold a GeoJSON point's position. The default is `lon`, `lat`.
    pub fn with_coordinate_names(mut self, names: [&str; 2]) -> Self {
        self.coordinate_names = names.map(String::from);
        self
    }

    /// If false, delimited text starts with its first row, and the columns are `field_1`,
    /// `field_2` and so on. A first row of those very names is still a header.
    pub fn with_header(self, has_header: bool) -> Self {
        Self { has_header, ..self }
    }

    /// Chooses the layer or sheet of a file that has several.
    pub fn with_layer(mut self, name: &str) -> Self {
        self.layer = Some(name.to_owned());
        self
    }
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self::new()
    }
}
