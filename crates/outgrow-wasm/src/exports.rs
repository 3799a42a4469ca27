//! What JavaScript calls. A job receives its request, and a query names a map by its handle.

#![allow(unsafe_code, reason = "an exported name is unsafe to declare")]

use outgrow_job::Options;
use outgrow_map::Viewport;

use crate::failure::Failure;
use crate::host::{receive_strings, reply_json};
use crate::index::IndexedMap;
use crate::job::{Call, reply_with};

/// Exports each function if the feature is on, and makes its failure a reply.
macro_rules! exports {
    ($feature:literal $($(#[$doc:meta])+ fn $name:ident($($argument:ident: $type:ty),*) $body:block)+) => {$(
        $(#[$doc])+
        // SAFETY: no other symbol starts with `outgrow_`, as Rust's own are mangled.
        #[cfg_attr(feature = $feature, unsafe(no_mangle))]
        pub extern "C" fn $name($($argument: $type),*) {
            let work = || -> Result<(), Failure> {
                $body;
                Ok(())
            };
            work().unwrap_or_else(Failure::reply);
        }
    )+};
}

exports! {
    "shapes"

    /// Replies with the new columns of shapes.
    fn outgrow_solve() {
        let mut call = Call::receive(Options::expected_of_shapes)?;
        reply_with(&call.run(|job, table| job.solve(table))?);
    }
}

exports! {
    "labels"

    /// Replies with the names in the option `font`, whose files a job then receives in that order.
    fn outgrow_font_files() {
        let mut options = Options::new();
        options.font = receive_strings();
        reply_json("names", &options.font_files().into());
    }

    /// Replies with the new columns of labels.
    fn outgrow_minzooms() {
        let mut call = Call::receive(Options::expected_of_labels)?;
        reply_with(&call.run(|job, table| job.minzooms(table))?);
    }

    /// Like [`outgrow_minzooms`], and keeps an index.
    fn outgrow_index() {
        let map = Call::receive(Options::expected_of_labels)?.run(|job, table| job.label_map(table, false))?;
        IndexedMap::keep(map);
    }

    /// Replies with the labels that a viewport shows.
    fn outgrow_visible(handle: usize, x: f64, y: f64, zoom: f64, width: f64, height: f64) {
        let kept = IndexedMap::get(handle);
        let viewport = Viewport::new([x, y], zoom, [width, height]).map_err(Failure::usage)?;
        kept.describe(&kept.index.visible(&viewport), zoom);
    }

    /// Replies with the labels that are shown within bounds.
    fn outgrow_within(handle: usize, west: f64, south: f64, east: f64, north: f64, zoom: f64) {
        let kept = IndexedMap::get(handle);
        let ranks = kept.index.within([west, south, east, north], zoom..=zoom);
        kept.describe(&ranks.map_err(Failure::usage)?, zoom);
    }

    /// Replies with the label of a row, if it has one.
    fn outgrow_label(handle: usize, row: usize, zoom: f64) {
        let kept = IndexedMap::get(handle);
        kept.describe(kept.first_label(row).as_slice(), zoom);
    }

    /// Replies with the rows that the label of a row stands for.
    fn outgrow_hidden(handle: usize, row: usize, zoom: f64) {
        let kept = IndexedMap::get(handle);
        kept.list_hidden(kept.first_label(row), zoom);
    }
}
