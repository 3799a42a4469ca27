//! The map layer through its public interface.

mod choices;
mod clusters;
mod definition;
mod index;
mod minzooms;
mod oracle;
mod ranked;
mod refusals;
mod sites;
mod verification;
