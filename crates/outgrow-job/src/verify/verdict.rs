//! What a check found, and the report that tells it.

use std::fmt;

use crate::note::counted;

/// Faults that are spelled out. Finding a row's line in a file costs a read of its block.
const LISTED: usize = 1000;

const OK: &str = "ok: verified ";

/// The result of [`Job::verify`](crate::Job::verify). It prints as one line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Verdict {
    /// What was checked, such as `the minzooms of 3 labels`.
    subject: String,
    faults: usize,
    listed: Vec<String>,
}

/// A further rule for labels that go into tiles: the column that says into which must fit their zooms.
#[derive(Clone, Copy)]
pub struct CellCheck<'c> {
    pub(super) column: &'c str,
    pub(super) fault: &'c dyn Fn(&str, f64, f64) -> Option<String>,
}

impl<'c> CellCheck<'c> {
    /// `fault` gets a label's cell in `column` as it stands, its minzoom and the end of its
    /// range. It returns what is wrong, as a sentence.
    pub fn new(column: &'c str, fault: &'c dyn Fn(&str, f64, f64) -> Option<String>) -> Self {
        Self { column, fault }
    }
}

impl Verdict {
    pub(super) fn new<F>(subject: &str, faults: &[F], describe: impl Fn(&F) -> String) -> Self {
        Self {
            subject: subject.into(),
            faults: faults.len(),
            listed: faults.iter().take(LISTED).map(describe).collect(),
        }
    }

    /// Whether the result is right.
    pub fn is_ok(&self) -> bool {
        self.faults == 0
    }

    /// The number of faults.
    pub fn fault_count(&self) -> usize {
        self.faults
    }

    /// A sentence on each of the first 1,000 faults.
    pub fn faults(&self) -> &[String] {
        &self.listed
    }

    /// The faults with a line for each, or one line that says that there are none.
    pub fn report(&self) -> String {
        let report: String = self.listed.iter().flat_map(|line| [line, "\n"]).collect();
        match self.faults - self.listed.len() {
            _ if self.is_ok() => format!("{self}\n"),
            0 => report,
            more => format!("{report}and {more} more\n"),
        }
    }

    /// Whether `text` is a [`report`](Self::report), so that nothing is lost if another replaces it.
    pub fn is_report(text: &str) -> bool {
        let counts = |line: &str, before, after| {
            let rest = line
                .strip_prefix(before)
                .map(|rest: &str| rest.split_once(after));
            rest.flatten()
                .is_some_and(|(number, _)| number.parse::<usize>().is_ok())
        };
        (text.lines()).all(|line| {
            line.starts_with(OK) || counts(line, "row ", " (") || counts(line, "and ", " more")
        })
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (faults, subject) = (counted(self.faults, "fault"), &self.subject);
        match self.listed.first() {
            None => write!(f, "{OK}{subject}"),
            Some(first) => write!(f, "{faults} in {subject}; the first: {first}"),
        }
    }
}

impl fmt::Debug for CellCheck<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("CellCheck").field(&self.column).finish()
    }
}
