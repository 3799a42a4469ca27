//! One command line, and how long it takes.
//!
//! Each run is divided by a yardstick that is measured just before it, so that a change in the
//! machine's speed affects both.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use outgrow_benches::{Outcome, median, sort_once};

/// What to count of a run.
#[derive(Clone, Copy)]
pub(crate) enum Part {
    /// What `--timings` reports as `solve`.
    Solve,
    /// The process, from its start to its end.
    Whole,
}

/// The medians of some runs.
pub(crate) struct Figure {
    pub(crate) seconds: f64,
    pub(crate) ratio: f64,
}

#[derive(Clone)]
pub(crate) struct Run {
    program: PathBuf,
    arguments: Vec<OsString>,
    threads: &'static str,
}

impl Run {
    /// A run on two threads, whose output is thrown away.
    pub(crate) fn new(program: &Path, subcommand: &str, input: &Path) -> Self {
        Self {
            program: program.into(),
            arguments: vec![subcommand.into(), input.into()],
            threads: "2",
        }
    }

    pub(crate) fn with(mut self, flags: &[&str]) -> Self {
        self.arguments.extend(flags.iter().map(OsString::from));
        self
    }

    pub(crate) fn into_file(mut self, output: &Path) -> Self {
        self.arguments.extend(["-o".into(), output.into()]);
        self
    }

    pub(crate) fn on_one_thread(mut self) -> Self {
        self.threads = "1";
        self
    }

    /// Against the sort baseline for `n`.
    pub(crate) fn in_baselines(&self, part: Part, n: usize, runs: usize) -> Outcome<Figure> {
        self.against(part, runs, || Ok(median([(); 3].map(|()| sort_once(n)))))
    }

    /// Against the same part of an `other` run.
    pub(crate) fn over(&self, other: &Self, part: Part, runs: usize) -> Outcome<Figure> {
        self.against(part, runs, || other.seconds(part))
    }

    fn against(
        &self,
        part: Part,
        runs: usize,
        yardstick: impl Fn() -> Outcome<f64>,
    ) -> Outcome<Figure> {
        let pairs = (0..runs).map(|_| Ok((yardstick()?, self.seconds(part)?)));
        let pairs = pairs.collect::<Outcome<Vec<_>>>()?;
        Ok(Figure {
            seconds: median(pairs.iter().map(|&(_, seconds)| seconds)),
            ratio: median(pairs.iter().map(|(yardstick, seconds)| seconds / yardstick)),
        })
    }

    fn seconds(&self, part: Part) -> Outcome<f64> {
        let mut command = Command::new(&self.program);
        command.args(&self.arguments).stdout(Stdio::null());
        command.args(["--timings", "--threads", self.threads]);
        let start = Instant::now();
        let output = (command.output()).map_err(|error| format!("{command:?}: {error}"))?;
        let whole = start.elapsed().as_secs_f64();
        let messages = String::from_utf8_lossy(&output.stderr);
        if !output.status.success() {
            return Err(format!("{command:?} failed: {}", messages.trim_end()).into());
        }
        let timings: serde_json::Value = messages.lines().last().unwrap_or_default().parse()?;
        match part {
            Part::Solve => Ok(timings["solve"]
                .as_f64()
                .ok_or("no `solve` time is given")?),
            Part::Whole => Ok(whole),
        }
    }
}
