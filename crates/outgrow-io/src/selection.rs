//! Columns chosen one by one, and their values under the keys that the choice gave out.

use std::ops::Index;
use std::sync::atomic::{AtomicUsize, Ordering};

use outgrow_columns::{Cells, Notation, Request};

use crate::error::Error;
use crate::memory::reserved;
use crate::read::{self, Nested};
use crate::table::{Column, Table};

/// A column of texts, indexed by row.
pub type Texts = outgrow_columns::Texts<'static>;

/// The columns that [`Table::read`] is to read.
///
/// ```
/// use outgrow_io::{Notation, ReadOptions, RowState, Selection, Table};
///
/// let saved = &b"name,people\nAlder,1200\nBirch,many\n"[..];
/// let mut table = Table::from_reader("towns.csv", saved, &ReadOptions::new())?;
/// let mut selection = Selection::new();
/// let name = selection.texts(table.require("name")?);
/// let people = selection.numbers(table.require("people")?, Notation::Optional);
///
/// let values = table.read(&selection)?;
/// assert_eq!((&values[name][0], values[people][0]), ("Alder", 1200.0));
/// assert_eq!(values.state(1), RowState::Invalid);
/// # Ok::<(), outgrow_io::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Selection {
    request: Request,
    keys: Keys,
}

/// Indexes [`Values`] for a column of numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NumberKey(Key);

/// Indexes [`Values`] for a column of texts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TextKey(Key);

/// No two keys have one serial number, so a key fits only its selection and later clones of that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Key {
    place: usize,
    serial: usize,
}

#[derive(Clone, Debug, Default)]
struct Keys {
    numbers: Vec<Key>,
    texts: Vec<Key>,
}

impl Key {
    fn add_to(keys: &mut Vec<Self>) -> Self {
        static SERIALS: AtomicUsize = AtomicUsize::new(0);
        let key = Self {
            place: keys.len(),
            serial: SERIALS.fetch_add(1, Ordering::Relaxed),
        };
        keys.push(key);
        key
    }

    #[inline]
    #[track_caller]
    fn place_in(self, keys: &[Self]) -> usize {
        assert!(
            keys.get(self.place) == Some(&self),
            "the key belongs to another selection"
        );
        self.place
    }
}

impl Selection {
    /// No columns.
    pub fn new() -> Self {
        Self::default()
    }

    /// Selects a column as numbers, at 8 bytes a row.
    pub fn numbers(&mut self, column: Column, notation: Notation) -> NumberKey {
        self.request.numbers.push((column.index(), notation));
        NumberKey(Key::add_to(&mut self.keys.numbers))
    }

    /// Selects a column as texts, at 8 bytes a row and their length.
    ///
    /// A text is read as a spreadsheet shows it: without outer spaces, and without the apostrophe
    /// that guards a formula. An object or array is read as JSON.
    pub fn texts(&mut self, column: Column) -> TextKey {
        self.request.texts.push(column.index());
        TextKey(Key::add_to(&mut self.keys.texts))
    }
}

impl Table {
    /// Reads the selected columns, in time linear in the file's size.
    ///
    /// A bad row is no error: [`Values::state`] marks it, and [`Values::error`] describes the
    /// first. A column's decimal mark is the one that its numbers show, else the one that the other
    /// selected columns show, else a point.
    ///
    /// # Errors
    ///
    /// The decimal mark is ambiguous, memory runs out, or the file has changed since it was opened.
    pub fn read(&mut self, selection: &Selection) -> Result<Values, Error> {
        let batch = read::read(
            &mut self.rows,
            &mut self.marks,
            &selection.request,
            Nested::Spell,
        );
        let batch = batch.map_err(|error| error.in_file(self.file()))?;
        let mut states = reserved(self.len()).map_err(|error| error.in_file(self.file()))?;
        states.resize(self.len(), RowState::Valid);
        batch
            .cells
            .invalid
            .iter()
            .for_each(|&(row, _)| states[row as usize] = RowState::Invalid);
        batch
            .pointless
            .iter()
            .for_each(|&row| states[row as usize] = RowState::NotAPoint);
        let first = batch.cells.invalid.first();
        let error =
            first.map(|(row, flaw)| self.row_error(*row as usize, flaw.column().map(Column), flaw));
        let cells = Cells {
            invalid: Vec::new(),
            ..batch.cells
        };
        Ok(Values {
            states,
            cells,
            keys: selection.keys.clone(),
            error,
        })
    }
}

/// Whether a row's selected values can be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RowState {
    /// They can.
    Valid,
    /// A coordinate was selected, and the feature is not a point or has no geometry.
    NotAPoint,
    /// A selected number is missing or malformed, or the row has more cells than the header.
    Invalid,
}

/// The columns of a [`Selection`], indexed by the keys that it gave out.
///
/// A number that is missing or malformed is NaN. A key of another selection, or a row past the
/// end, panics like any index out of bounds.
#[derive(Debug)]
pub struct Values {
    states: Vec<RowState>,
    cells: Cells<'static>,
    keys: Keys,
    error: Option<Error>,
}

impl Values {
    /// Whether the row's values can be used.
    #[inline]
    pub fn state(&self, row: usize) -> RowState {
        self.states[row]
    }

    /// What is wrong with the first [`RowState::Invalid`] row, if there is one.
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }

    /// For a [`Notation::Optional`] column, what each integer beyond 2⁵³ lost when it was
    /// rounded to an `f64`. Comparing (number, remainder) is exact up to 10³⁰.
    ///
    /// The slice ends with the last row that lost something, so it is usually empty.
    pub fn remainders(&self, key: NumberKey) -> &[f64] {
        self.cells.numbers[key.0.place_in(&self.keys.numbers)].remainders()
    }
}

impl Index<NumberKey> for Values {
    type Output = [f64];

    #[inline]
    fn index(&self, key: NumberKey) -> &[f64] {
        &self.cells.numbers[key.0.place_in(&self.keys.numbers)]
    }
}

impl Index<TextKey> for Values {
    type Output = Texts;

    #[inline]
    fn index(&self, key: TextKey) -> &Texts {
        &self.cells.texts[key.0.place_in(&self.keys.texts)]
    }
}
