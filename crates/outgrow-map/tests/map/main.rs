//! The map layer through its public interface.

mod fonts;
mod index;
mod minzooms;
mod oracle;
mod refusals;
mod verification;
