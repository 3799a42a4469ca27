//! Stored values of the kinds that several formats have.

use crate::cell::Cell;
use crate::error::Error;

/// The number that a single-precision value prints as, so that 0.1 stays 0.1.
pub(super) fn widened(value: f32) -> Cell<'static> {
    Cell::Float(
        zmij::Buffer::new()
            .format(value)
            .parse()
            .unwrap_or(value.into()),
    )
}

pub(super) fn utf8(bytes: &[u8]) -> Result<&str, Error> {
    simdutf8::basic::from_utf8(bytes).map_err(|_| Error::syntax("the text is not UTF-8"))
}

/// A text that is declared to be JSON. Anything but a sound object or array stays text.
pub(super) fn declared_json(text: &str) -> Cell<'_> {
    (Cell::Text(text).nested()).map_or(Cell::Text(text), |json| Cell::Json(json.0))
}
