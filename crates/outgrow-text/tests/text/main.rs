//! Text through the public interface.

mod fonts;
