//! Choosing one of the tables in a file.

use outgrow_columns::{find, listed, quoted};

use crate::error::{Error, ErrorKind};
use crate::options::ReadOptions;

/// The index of the table that the options name, or else of the only one that `is_likely`.
/// `noun` is the format's word for a table.
pub(super) fn choose(
    noun: &str,
    names: &[String],
    options: &ReadOptions,
    mut is_likely: impl FnMut(usize) -> bool,
) -> Result<usize, Error> {
    if names.is_empty() {
        return Err(Error::syntax(format!("the file has no {noun}")));
    }
    let cause = if let Some(wanted) = &options.layer {
        let known: Vec<&str> = names.iter().map(String::as_str).collect();
        if let Ok(Some(found)) = find(&known, wanted) {
            return Ok(found);
        }
        format!(
            "there is no {noun} {}; the file has {}",
            quoted(wanted),
            listed(names)
        )
    } else {
        let likely: Vec<_> = (0..names.len()).filter(|&index| is_likely(index)).collect();
        match (&likely[..], names.len()) {
            (&[only], _) => return Ok(only),
            (_, 1) => return Ok(0),
            (_, count) => format!(
                "the file has {count} {noun}s: {}; choose one",
                listed(names)
            ),
        }
    };
    Err(Error::new(ErrorKind::Layer, cause))
}
