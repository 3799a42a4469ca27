//! The numbers that each row gives its shape, and the cell that is at fault if they make none.

use outgrow_geometry::ShapeError;

use crate::admission::Rejection;
use crate::options::ShapeName;
use crate::position::{Located, misplacement};
use crate::sheet::{Cells, NumberKey};

/// The numbers of every row: the anchor's unless it is on the globe, then the [`ShapeName::sizes`].
pub(super) struct Rows<'a> {
    pub(super) shape: ShapeName,
    pub(super) dimension: usize,
    pub(super) numbers: Vec<NumberKey>,
    /// The cells of those.
    pub(super) columns: Vec<&'a [f64]>,
    pub(super) cells: &'a Cells<'a>,
    pub(super) located: Option<Located<'a>>,
}

impl Rows<'_> {
    #[inline]
    pub(super) fn numbers<const N: usize>(&self, row: usize, first: usize) -> [f64; N] {
        let mut numbers = [0.0; N];
        for (number, column) in numbers.iter_mut().zip(&self.columns[first..first + N]) {
            *number = column[row];
        }
        numbers
    }

    pub(super) fn on_globe(&self, row: usize) -> [f64; 2] {
        (self.located.as_ref()).map_or([f64::NAN; 2], |located| located.known(self.cells, row))
    }

    pub(super) fn is_nowhere(&self, row: usize) -> bool {
        let is_empty = |&key| self.cells.number(key, row).is_nan();
        match &self.located {
            Some(located) => matches!(located.point(self.cells, row), Ok(None)),
            None => self.numbers[..self.dimension].iter().all(is_empty),
        }
    }

    /// Why a row makes no shape. An empty cell comes before whatever the shape made of it.
    #[cold]
    pub(super) fn reject(&self, row: usize, error: &ShapeError) -> Box<Rejection> {
        if let Some(Err(rejection)) = (self.located.as_ref()).map(|at| at.point(self.cells, row)) {
            return rejection;
        }
        if let Some(empty) = self.holding(row, f64::is_nan) {
            return Rejection::not_a_number(empty);
        }
        let hint = matches!(error, ShapeError::OutOfRange { item: "lat", .. });
        Rejection::new(
            self.culprit(row, error),
            error,
            hint.then(|| misplacement(self.on_globe(row))),
        )
    }

    pub(super) fn holding(&self, row: usize, test: impl Fn(f64) -> bool) -> Option<usize> {
        let found = self
            .numbers
            .iter()
            .find(|&&key| test(self.cells.number(key, row)));
        found.map(|key| key.column)
    }

    /// The column that holds the number which `error` is about.
    pub(super) fn culprit(&self, row: usize, error: &ShapeError) -> Option<usize> {
        let size = |place: usize| Some(self.numbers[self.dimension + place].column);
        let (item, value) = match *error {
            ShapeError::Inverted { axis, .. } => return size(axis),
            ShapeError::NotPositive { item, value, .. }
            | ShapeError::OutOfRange { item, value, .. } => (item, value),
            _ => return None,
        };
        let sizes = self.shape.sizes(self.dimension);
        match (sizes.iter().position(|name| *name == item), &self.located) {
            (Some(place), _) => size(place),
            (None, Some(located)) => located.column(usize::from(item == "lat")),
            (None, None) => self.holding(row, |number| number == value),
        }
    }
}
