//! Running the binary, and looking at what it did.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

/// Labels 64 by 24 pixels with their padding. Two on one parallel, `d` degrees apart, part at zoom
/// log2(45 / d).
pub(crate) const BOXES: &str = "labels - --width 60 --height 20";

#[derive(Debug)]
pub(crate) struct Run {
    pub(crate) status: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

/// `args` are split at spaces.
pub(crate) fn command(folder: &Path, args: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_outgrow"));
    command
        .args(args.split_whitespace())
        .current_dir(folder)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

/// Runs in the root of the workspace.
pub(crate) fn outgrow(args: &str, stdin: impl AsRef<[u8]>) -> Run {
    outgrow_in(root(), args, stdin)
}

pub(crate) fn root() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../.."))
}

pub(crate) fn outgrow_in(folder: impl AsRef<Path>, args: &str, stdin: impl AsRef<[u8]>) -> Run {
    let mut child = command(folder.as_ref(), args).spawn().unwrap();
    // The command may refuse its input before it has read all of it.
    let _ = child.stdin.take().unwrap().write_all(stdin.as_ref());
    let output = child.wait_with_output().unwrap();
    Run {
        status: output.status.code(),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

/// The cells of one column of CSV.
pub(crate) fn column(csv: &str, name: &str) -> Vec<String> {
    let mut reader = csv::ReaderBuilder::new()
        .flexible(true)
        .from_reader(csv.as_bytes());
    let place = reader.headers().unwrap().iter().position(|own| own == name);
    let place = place.unwrap_or_else(|| panic!("no column {name} in {csv}"));
    let cell = |record: csv::Result<csv::StringRecord>| record.unwrap()[place].to_owned();
    reader.records().map(cell).collect()
}

pub(crate) fn numbers(csv: &str, name: &str) -> Vec<f64> {
    let cells = column(csv, name);
    cells.iter().map(|cell| cell.parse().unwrap()).collect()
}

impl Run {
    #[track_caller]
    pub(crate) fn ok(self) -> Self {
        self.exits(0)
    }

    #[track_caller]
    pub(crate) fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{}", self.stderr);
        self
    }

    #[track_caller]
    pub(crate) fn says(self, phrases: &[&str]) -> Self {
        for phrase in phrases {
            assert!(
                self.stderr.contains(phrase),
                "no {phrase:?} in {}",
                self.stderr
            );
        }
        self
    }

    /// Bad data: status 1, these words, and no output.
    #[track_caller]
    pub(crate) fn refuses(self, phrases: &[&str]) {
        assert_eq!(self.exits(1).says(phrases).stdout, "");
    }

    #[track_caller]
    pub(crate) fn column(&self, name: &str) -> Vec<String> {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        column(&self.stdout, name)
    }

    #[track_caller]
    pub(crate) fn minzooms(&self) -> Vec<f64> {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        numbers(&self.stdout, "minzoom")
    }

    /// The features of line-delimited GeoJSON.
    #[track_caller]
    pub(crate) fn features(&self) -> Vec<serde_json::Value> {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        let parse = |line| serde_json::from_str(line).unwrap();
        self.stdout.lines().map(parse).collect()
    }

    #[track_caller]
    pub(crate) fn json(&self) -> serde_json::Value {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        serde_json::from_str(&self.stdout).unwrap()
    }
}

#[track_caller]
pub(crate) fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() < 1e-9, "{found} is not {expected}");
}

/// Labels files of `tests/inputs` as CSV, and checks that `verify` takes the result with the same flags.
#[track_caller]
pub(crate) fn labelled(files: &str, flags: &str) -> Run {
    let folder = root().join("tests/inputs");
    let run = outgrow_in(&folder, &format!("labels {files} {flags} --format csv"), "").ok();
    outgrow_in(&folder, &format!("verify - {flags}"), &run.stdout).ok();
    run
}

/// The minzooms of rows that are written in the plainest way: name, longitude and latitude.
pub(crate) fn plain(rows: &str) -> Vec<f64> {
    outgrow("labels -", format!("name,lon,lat\n{rows}\n")).minzooms()
}
