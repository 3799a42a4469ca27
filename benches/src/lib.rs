//! What the workspace's benchmarks and tests share: seeded input families, the sort baseline, and
//! ways to measure time, memory and growth.

#![forbid(unsafe_code)]

mod binaries;
mod event_driven;
mod families;
mod fit;
mod input;
mod layouts;
mod memory;
mod places;
mod slow;
pub mod table;
mod timing;

use std::process::ExitCode;

pub use binaries::{built_binary, rebuilt_binary, repository};
pub use event_driven::{event_driven_times, same_times};
pub use families::{FAMILIES, Family, Group};
pub use fit::fitted_exponent;
pub use input::{Input, solver_named};
pub use layouts::{as_squares, disks_with_rate_ratio, disks_with_spread, uniform_disks};
pub use memory::{extra_peak_bytes, in_fresh_process, peak_bytes_of};
pub use places::{Place, read_places, sample_places};
pub use slow::{
    EXTREME_FAMILIES, SLOW_FAMILIES, SlowFamily, SlowInput, Variation, ring_and_cluster_of_disks,
};
pub use timing::{
    against_sort, median, median_seconds, on_threads, random_pairs, seconds, sort_baseline,
    sort_once, sort_pairs, try_median_seconds, typical_seconds,
};

/// The result of a step that reads files, starts processes or parses arguments.
pub type Outcome<T> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// Prints the error of a finished program, if it has one.
pub fn exit_code(outcome: Outcome<()>) -> ExitCode {
    outcome
        .inspect_err(|error| eprintln!("error: {error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
