//! Everything that goes to stderr: the progress bar, the summary and the timings.
//!
//! Messages wait until the command ends, so they follow the output on a terminal instead of
//! scrolling away above it, and a closed pipe ends the command without a word.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use outgrow_io::Note;
use outgrow_job::{Spelling, Stage};

use crate::failure::Failure;

const BAR_STEPS: u64 = 1000;

/// The parts of a run that `--timings` tells apart.
#[derive(Clone, Copy)]
pub(crate) enum Phase {
    Read,
    Solve,
    Write,
}

pub(crate) struct Console {
    bar: ProgressBar,
    record: Mutex<Record>,
}

struct Record {
    lines: Vec<String>,
    spent: [Duration; 3],
    charged_until: Instant,
}

impl Console {
    pub(crate) fn new() -> Self {
        let style = ProgressStyle::with_template("{spinner} {msg:9} {wide_bar} {percent:>3}%")
            .expect("the template is valid");
        Self {
            bar: ProgressBar::with_draw_target(Some(BAR_STEPS), ProgressDrawTarget::hidden())
                .with_style(style),
            record: Mutex::new(Record {
                lines: Vec::new(),
                spent: [Duration::ZERO; 3],
                charged_until: Instant::now(),
            }),
        }
    }

    /// Adds a line to the summary.
    pub(crate) fn say(&self, message: impl Display) {
        let line = Spelling::Flags.apply(&message.to_string());
        self.record().lines.push(line);
    }

    pub(crate) fn warn(&self, message: impl Display) {
        self.say(format_args!("warning: {message}"));
    }

    /// Passes on what reading or writing had to say, with the flag that changes it.
    pub(crate) fn tell(&self, notes: &[Note]) {
        for note in notes {
            let kind = match note {
                Note::InFile(_, inner) => inner,
                _ => note,
            };
            match kind {
                Note::DecimalComma(_) => self.say(format!("{note} (--decimal sets the mark)")),
                Note::GuardedFormulas(_) => {
                    self.warn(format!("{note} (--verbatim turns this off)"))
                }
                Note::AmbiguousId(_) => self.warn(format!("{note} (--id names another column)")),
                Note::GeoNames | Note::TitleLines(_) | Note::EmptyRows(_) => self.say(note),
                _ => self.warn(note),
            }
        }
    }

    /// Puts the time since the last charge on the account of `phase`.
    pub(crate) fn charge(&self, phase: Phase) {
        let mut record = self.record();
        let since = std::mem::replace(&mut record.charged_until, Instant::now());
        record.spent[phase as usize] += since.elapsed();
    }

    /// Shows what is going on, if stderr is a terminal.
    pub(crate) fn begin(&self, activity: &'static str) {
        if self.bar.is_hidden() && io::stderr().is_terminal() {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
            self.bar.enable_steady_tick(Duration::from_millis(100));
        }
        self.bar.set_message(activity);
    }

    /// Follows a job, and never cancels it.
    pub(crate) fn watch(&self, stage: Stage) -> ControlFlow<()> {
        match stage {
            Stage::Read => {
                self.charge(Phase::Read);
                self.begin("solving");
            }
            Stage::Solving(share) => self.bar.set_position((share * BAR_STEPS as f64) as u64),
            _ => self.charge(Phase::Solve),
        }
        ControlFlow::Continue(())
    }

    /// Takes the bar off the screen, which the output may be about to use.
    pub(crate) fn clear(&self) {
        self.bar.finish_and_clear();
    }

    /// Prints the summary, then the failure if there is one, then the timings if asked.
    pub(crate) fn close(&self, outcome: &Result<(), Failure>, timings: bool) {
        self.clear();
        match outcome {
            Err(failure) if failure.is_closed_pipe() => return,
            Err(failure) => self.say(format_args!("error: {failure}")),
            Ok(()) => {}
        }
        if timings {
            let [read, solve, write] = self.record().spent.map(|spent| spent.as_secs_f64());
            self.say(format_args!(
                r#"{{"read":{read:.6},"solve":{solve:.6},"write":{write:.6}}}"#
            ));
        }
        for line in &self.record().lines {
            // If stderr fails, there is nowhere left to say so.
            let _ = writeln!(io::stderr(), "{line}");
        }
    }

    fn record(&self) -> MutexGuard<'_, Record> {
        self.record.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
