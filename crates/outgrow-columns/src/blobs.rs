//! A column of byte strings, laid out as in Arrow: one buffer, and the offsets that cut it.

use std::borrow::Cow;
use std::ops::{Index, Range};

/// Where the cells of a column lie in its buffer: cell `i` runs from offset `i` to offset `i + 1`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Offsets<'a> {
    /// As in Arrow's `Utf8` and `Binary`.
    I32(&'a [i32]),
    /// As in Arrow's `LargeUtf8` and `LargeBinary`.
    I64(&'a [i64]),
    /// As in a JavaScript `Uint32Array`.
    U32(&'a [u32]),
    /// Made for this column.
    Owned(Vec<usize>),
}

impl Default for Offsets<'_> {
    fn default() -> Self {
        Self::Owned(vec![0])
    }
}

impl Offsets<'_> {
    fn len(&self) -> usize {
        match self {
            Self::I32(offsets) => offsets.len(),
            Self::I64(offsets) => offsets.len(),
            Self::U32(offsets) => offsets.len(),
            Self::Owned(offsets) => offsets.len(),
        }
    }

    pub(crate) fn rows(&self) -> usize {
        self.len().saturating_sub(1)
    }

    /// A negative offset becomes one that no buffer reaches.
    #[inline]
    fn at(&self, index: usize) -> usize {
        match self {
            Self::I32(offsets) => offsets[index].try_into().unwrap_or(usize::MAX),
            Self::I64(offsets) => offsets[index].try_into().unwrap_or(usize::MAX),
            Self::U32(offsets) => offsets[index] as usize,
            Self::Owned(offsets) => offsets[index],
        }
    }

    #[inline]
    pub(crate) fn range(&self, row: usize) -> Range<usize> {
        self.at(row)..self.at(row + 1)
    }

    /// The offsets of a column that was built by pushing, whose last is the buffer's end.
    #[inline]
    pub(crate) fn owned(&mut self) -> Option<&mut Vec<usize>> {
        match self {
            Self::Owned(offsets) => Some(offsets),
            _ => None,
        }
    }
}

/// A column of byte strings, indexed by row.
///
/// ```
/// use outgrow_columns::{Blobs, Offsets};
///
/// let blobs = Blobs::from_buffers(b"abc", Offsets::I32(&[0, 1, 3])).unwrap();
/// assert_eq!(&blobs[1], b"bc");
/// ```
#[derive(Clone, Debug, Default)]
pub struct Blobs<'a> {
    joined: Cow<'a, [u8]>,
    offsets: Offsets<'a>,
}

impl<'a> Blobs<'a> {
    /// No rows.
    pub fn new() -> Self {
        Self::default()
    }

    /// Borrows a buffer. `None` if the offsets descend or leave it.
    pub fn from_buffers(joined: &'a [u8], offsets: Offsets<'a>) -> Option<Self> {
        let fits = (0..offsets.rows()).all(|row| joined.get(offsets.range(row)).is_some());
        fits.then(|| Self {
            joined: joined.into(),
            offsets,
        })
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.offsets.rows()
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The cells in row order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[u8]> {
        (0..self.len()).map(|row| &self[row])
    }

    /// Appends a row. A borrowed column is copied first.
    #[inline]
    pub fn push(&mut self, cell: &[u8]) {
        if let (Cow::Owned(joined), Some(offsets)) = (&mut self.joined, self.offsets.owned()) {
            joined.extend_from_slice(cell);
            offsets.push(joined.len());
        } else {
            *self = self.iter().chain([cell]).collect();
        }
    }
}

impl Index<usize> for Blobs<'_> {
    type Output = [u8];

    #[inline]
    fn index(&self, row: usize) -> &[u8] {
        &self.joined[self.offsets.range(row)]
    }
}

impl<T: AsRef<[u8]>> FromIterator<T> for Blobs<'_> {
    fn from_iter<I: IntoIterator<Item = T>>(cells: I) -> Self {
        let mut blobs = Self::new();
        cells.into_iter().for_each(|cell| blobs.push(cell.as_ref()));
        blobs
    }
}
