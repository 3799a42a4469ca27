//! What every job has besides its columns: options, a font, someone who watches, and its notes.

use std::fmt;
use std::hint::black_box;
use std::ops::ControlFlow;

use outgrow_map::Font;
use outgrow_solvers::SolveError;

use crate::error::{Error, ErrorKind};
use crate::note::{Note, counted};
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
    pub(crate) font: Option<Font>,
    pub(crate) watcher: Watcher<'j>,
    pub(crate) has_positions: bool,
    pub(crate) notes: Vec<Note>,
}

impl<'j> Job<'j> {
    /// A job with these options.
    pub fn new(options: &'j Options) -> Self {
        Self {
            options,
            font: None,
            watcher: &|_| ControlFlow::Continue(()),
            has_positions: false,
            notes: Vec::new(),
        }
    }

    /// Sets the fonts that [`Options::font`] names, since a job opens no file. The built-in font
    /// comes after them.
    #[must_use]
    pub fn with_fonts(self, fonts: &[Font]) -> Self {
        let mut stack = fonts.iter().cloned().chain([Font::default()]);
        let first = stack.next().filter(|_| !fonts.is_empty());
        let font = first.map(|first| stack.fold(first, |stack, next| stack.with_fallback(&next)));
        Self { font, ..self }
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

/// Fails now if the process can't have `bytes_a_row` more for each row.
///
/// A failed allocation would end the process later, without a word on the cause. Asking costs no
/// time, since the pages are never touched.
pub(crate) fn ensure_memory(rows: usize, bytes_a_row: usize) -> Result<(), Error> {
    let bytes = rows.saturating_mul(bytes_a_row);
    let mut room = Vec::<u8>::new();
    let reserved = room.try_reserve_exact(bytes);
    black_box(&room);
    reserved.map_err(|_| {
        let (rows, mebibytes) = (counted(rows, "row"), (bytes >> 20) + 1);
        let message = format!("there is not enough memory: {rows} need about {mebibytes} MiB more");
        Error::new(ErrorKind::Memory, message)
    })
}

/// Lets the rounds of the sweep reuse the memory of the columns and of each other, if there are so
/// many `rows` that waiting for new pages would take a tenth of the time.
///
/// Once glibc has freed a block of some size up to 32 MiB, it keeps smaller ones instead of returning
/// them to the system: see the dynamic threshold in mallopt(3).
pub(crate) fn keep_freed_memory(rows: usize) {
    if cfg!(target_env = "gnu") && rows > 1 << 14 {
        let mut block = Vec::<u8>::new();
        drop(black_box((block.try_reserve_exact(31 << 20), block)));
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
