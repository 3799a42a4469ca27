//! One row as the cells that it has.
//!
//! It is a sparse set: setting and finding a cell take constant time, and clearing and listing take
//! time for the cells present, however many columns the table has.

use crate::cell::Cell;

#[derive(Default)]
pub(crate) struct Row<'a> {
    /// Each with its column, in the order in which they were first set.
    cells: Vec<(usize, Cell<'a>)>,
    /// By column, a place in `cells`. It counts only if the cell there names that column.
    places: Vec<usize>,
    /// The cells of delimited text beyond its header.
    pub(crate) surplus: Vec<Cell<'a>>,
    /// The number of cells before those.
    pub(crate) header: usize,
    /// The row as written and its separator, if it has no quotes and exactly the header's cells.
    pub(crate) line: Option<(&'a str, u8)>,
    /// A feature's geometry as written.
    pub(crate) geojson: Option<&'a str>,
}

impl<'a> Row<'a> {
    #[inline]
    pub(crate) fn clear(&mut self) {
        self.cells.clear();
        self.surplus.clear();
        (self.line, self.geojson) = (None, None);
    }

    #[inline]
    fn place(&self, column: usize) -> Option<usize> {
        let place = *self.places.get(column)?;
        (self.cells.get(place)?.0 == column).then_some(place)
    }

    #[inline]
    pub(crate) fn get(&self, column: usize) -> Cell<'a> {
        (self.place(column)).map_or(Cell::Absent, |place| self.cells[place].1)
    }

    #[inline]
    pub(crate) fn set(&mut self, column: usize, cell: Cell<'a>) {
        if let Some(place) = self.place(column) {
            return self.cells[place].1 = cell;
        }
        if self.places.len() <= column {
            self.places.resize(column + 1, 0);
        }
        self.places[column] = self.cells.len();
        self.cells.push((column, cell));
    }

    /// There may be more than were asked for, and some may be [`Cell::Absent`].
    #[inline]
    pub(crate) fn cells(&self) -> impl Iterator<Item = (usize, Cell<'a>)> {
        self.cells.iter().copied()
    }

    /// Puts another cell in the place of each.
    #[inline]
    pub(crate) fn map(&mut self, new: impl Fn(usize, Cell<'a>) -> Cell<'a>) {
        (self.cells.iter_mut()).for_each(|(column, cell)| *cell = new(*column, *cell));
    }
}
