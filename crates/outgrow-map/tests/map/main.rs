//! The map layer through its public interface.

mod index;
mod minzooms;
mod oracle;
mod refusals;
mod verification;
