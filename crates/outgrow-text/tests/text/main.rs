//! Text through the public interface.

mod estimates;
mod files;
mod fonts;
mod samples;
#[cfg(all(feature = "shaping", feature = "woff"))]
mod shaping;
mod stacks;
mod wrapping;
