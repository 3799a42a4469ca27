//! The grammars of text files, without any notion of a table.

pub(crate) mod feature;
pub(crate) mod formula;
pub(crate) mod json;
pub(crate) mod lines;
pub(crate) mod plain;
pub(crate) mod record;
