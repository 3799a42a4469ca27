//! Whole runs on small styles whose results can be worked out by hand.

mod archives;
mod boxes;
mod priority;
mod refusals;
mod shapes;
mod site;
mod styles;
mod tiles;
