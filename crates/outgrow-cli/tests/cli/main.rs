//! The real binary, run as a user runs it.

mod areas_and_lines;
mod bad_data;
mod choices;
mod crs;
mod destinations;
mod file_faults;
mod flags;
mod formats;
mod geometries;
mod guards;
mod labels;
mod ordinary_files;
mod pieces;
mod pmtiles;
mod restyle;
mod run;
mod saved_tables;
mod situations;
mod solve;
mod styles;
mod surprises;
mod tippecanoe;
mod verify;
mod view;
