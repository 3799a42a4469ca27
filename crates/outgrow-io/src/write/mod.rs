//! Writing the text formats, in UTF-8 with LF line ends. Old cells are copied as text, and never
//! pass through a number type.

pub(crate) mod delimited;
pub(crate) mod json;
