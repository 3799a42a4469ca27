//! Ellipses and polygons, whose touch times are checked against exact overlap tests.

mod ellipses;
mod laws;
mod overlap;
mod polygons;
