//! What can be wrong with a geometry or a coordinate system.

use std::fmt;

/// Why bytes are not a geometry. It reads well after the value, as in `"POINT (1)" is not valid …`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GeometryError {
    pub(crate) format: &'static str,
    pub(crate) cause: String,
}

impl fmt::Display for GeometryError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "is not valid {}: {}", self.format, self.cause)
    }
}

impl std::error::Error for GeometryError {}

/// A coordinate system that is unknown, or a position that is outside one. It names the system.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CrsError(pub(crate) String);

impl fmt::Display for CrsError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for CrsError {}

/// A user's text for a message: short, and with nothing that a terminal would obey.
pub(crate) fn excerpt(text: &str) -> String {
    let shown = text.chars().take(80);
    shown
        .map(|c| if c.is_control() { ' ' } else { c })
        .collect()
}
