//! The workspace as a whole: its layers, its packages and its manual.

#[cfg(unix)]
mod manual;
mod modules;
mod structure;
