//! Small maps, from a table and flags written as text.

use outgrow_job::{Frame, Job, LabelMap, Options};

/// `flags` is like `icon=6 anchor=auto`.
pub(crate) fn options(flags: &str) -> Options {
    let pairs = flags
        .split_whitespace()
        .map(|flag| flag.split_once('=').unwrap());
    pairs.fold(Options::new(), |options, (name, value)| {
        options.with(name, value).unwrap()
    })
}

/// The rows of `table` end in `;`, and the first has the names of the columns.
pub(crate) fn solve(table: &str, flags: &str) -> LabelMap {
    let rows: Vec<Vec<&str>> = table
        .split(';')
        .map(|row| row.split(',').collect())
        .collect();
    let column = |at: usize| -> Vec<&str> { rows[1..].iter().map(|row| row[at]).collect() };
    let columns: Vec<_> = (0..rows[0].len()).map(column).collect();
    let mut frame = Frame::new();
    for (&name, cells) in rows[0].iter().zip(&columns) {
        frame = frame.with_column(name, &cells[..]).unwrap();
    }
    Job::new(&options(flags))
        .label_map(&mut frame, true)
        .unwrap()
}
