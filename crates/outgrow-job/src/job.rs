//! What every job has besides its columns: options, a font, someone who watches, and its notes.

use std::fmt;
use std::ops::ControlFlow;

use outgrow_map::Font;
use outgrow_solvers::SolveError;

use crate::error::Error;
use crate::note::Note;
use crate::options::{Options, Topic, flag};
use crate::sheet::{Cells, Sheet};

pub(crate) type Watcher<'j> = &'j (dyn Fn(Stage) -> ControlFlow<()> + Sync);

/// How far a job has come.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Stage {
    /// The columns are in memory.
    Read,
    /// This share of the solving is done.
    Solving(f64),
    /// The result is known. What remains is to put it in row order.
    Solved,
}

/// Runs [`minzooms`](Self::minzooms), [`label_map`](Self::label_map), [`solve`](Self::solve) or
/// [`verify`](Self::verify) on [`Columns`](crate::Columns), and collects the notes.
///
/// ```
/// use outgrow_job::{Frame, Job, Note, Options};
///
/// let (x, rate) = ([0.0, 6.0], [1.0, 2.0]);
/// let mut disks = Frame::new().with_column("x", &x[..])?.with_column("rate", &rate[..])?;
/// let options = Options::new().with("priority", "rate")?;
/// let mut job = Job::new(&options);
/// assert_eq!(job.solve(&mut disks)?.numbers("time"), Some(&[2.0, f64::INFINITY][..]));
/// assert!(job.notes().contains(&Note::Solved(2, 1)));
/// # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
/// ```
pub struct Job<'j> {
    pub(crate) options: &'j Options,
    pub(crate) fonts: Vec<Font>,
    pub(crate) short_boxes: &'j [[f64; 2]],
    pub(crate) watcher: Watcher<'j>,
    pub(crate) has_positions: bool,
    pub(crate) notes: Vec<Note>,
}

impl<'j> Job<'j> {
    /// A job with these options.
    pub fn new(options: &'j Options) -> Self {
        Self {
            options,
            fonts: Vec::new(),
            short_boxes: &[],
            watcher: &|_| ControlFlow::Continue(()),
            has_positions: false,
            notes: Vec::new(),
        }
    }

    /// Sets the fonts that [`Options::font_files`] lists, since a job opens no file. The built-in font
    /// comes after them.
    #[must_use]
    pub fn with_fonts(self, fonts: &[Font]) -> Self {
        Self {
            fonts: fonts.into(),
            ..self
        }
    }

    /// Gives each row's box a smaller one that stands in until it appears, as
    /// [`Options::short_text`] does for texts. `[0, 0]` is none.
    #[must_use]
    pub fn with_short_boxes(self, short_boxes: &'j [[f64; 2]]) -> Self {
        Self {
            short_boxes,
            ..self
        }
    }

    /// Tells `watcher` how far the job is, from any thread. It cancels the job by returning
    /// [`ControlFlow::Break`].
    #[must_use]
    pub fn with_watcher(self, watcher: &'j (dyn Fn(Stage) -> ControlFlow<()> + Sync)) -> Self {
        Self { watcher, ..self }
    }

    /// Makes [`verify`](Self::verify) take rows as an [`Outcome`](crate::Outcome) names them: by
    /// their position from 0, with a negative number for none. Files name them by id.
    #[must_use]
    pub fn with_row_positions(self) -> Self {
        Self {
            has_positions: true,
            ..self
        }
    }

    /// What the user should be told so far, also after an error.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// Makes the note if there is anything to count.
    pub(crate) fn count(&mut self, count: usize, note: impl FnOnce(usize) -> Note) {
        self.notes.extend((count > 0).then(|| note(count)));
    }

    /// Warns of those of these options that are set.
    pub(crate) fn ignore(&mut self, names: &[&str], reason: &'static str) {
        let set = names.iter().filter(|name| self.options.has(name));
        let notes: Vec<Note> = set.map(|name| Note::NoEffect(flag(name), reason)).collect();
        self.notes.extend(notes);
    }

    pub(crate) fn ignore_topic(&mut self, topic: Topic, reason: &'static str) {
        for option in Options::ALL.iter().filter(|option| option.topic == topic) {
            self.ignore(&[option.name], reason);
        }
    }

    /// Tells the guesses, and reads what has been asked for.
    pub(crate) fn read<'a>(&mut self, sheet: &mut Sheet<'_, 'a>) -> Result<Cells<'a>, Error> {
        let guesses = std::mem::take(&mut sheet.guesses);
        self.count(guesses.len(), |_| Note::GuessedColumns(guesses));
        let cells = sheet.read()?;
        self.reach(Stage::Read).map(|()| cells)
    }

    pub(crate) fn reach(&self, stage: Stage) -> Result<(), Error> {
        match (self.watcher)(stage) {
            ControlFlow::Continue(()) => Ok(()),
            ControlFlow::Break(()) => Err(SolveError::Cancelled.into()),
        }
    }
}

impl fmt::Debug for Job<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Job")
            .field("options", self.options)
            .field("notes", &self.notes)
            .finish_non_exhaustive()
    }
}
