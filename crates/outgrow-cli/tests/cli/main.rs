//! The real binary, run as a user runs it.

mod bad_data;
mod choices;
mod destinations;
mod flags;
mod formats;
mod geometries;
mod guards;
mod labels;
mod ordinary_files;
mod pmtiles;
mod run;
mod saved_tables;
mod situations;
mod solve;
mod surprises;
mod tippecanoe;
mod verify;
mod view;
