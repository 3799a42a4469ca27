//! The real binary, run as a user runs it.

mod bad_data;
mod destinations;
mod flags;
mod formats;
mod labels;
mod run;
mod saved_tables;
mod situations;
mod solve;
mod tippecanoe;
mod verify;
mod view;
