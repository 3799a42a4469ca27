//! A column of texts, with nothing allocated for a cell.
//!
//! Outer spaces come off when a cell is looked at, so that a caller's strings can be borrowed.

use std::ops::Index;

use crate::blobs::Offsets;

/// A column of texts without outer spaces, indexed by row.
///
/// ```
/// use outgrow_columns::Texts;
///
/// let mut texts: Texts = ["Alder ", ""].into_iter().collect();
/// texts.push("Birch");
/// assert_eq!(texts.iter().collect::<Vec<_>>(), ["Alder", "", "Birch"]);
/// ```
#[derive(Clone, Debug)]
pub struct Texts<'a>(Storage<'a>);

#[derive(Clone, Debug)]
enum Storage<'a> {
    /// Trimmed already. Text `i` lies between bounds `i` and `i + 1`.
    Owned(String, Vec<usize>),
    Buffers(&'a str, Offsets<'a>),
    Slices(&'a [&'a str]),
    Strings(&'a [String]),
}

impl<'a> Texts<'a> {
    /// No rows.
    pub fn new() -> Self {
        Self(Storage::Owned(String::new(), vec![0]))
    }

    /// Borrows a buffer. `None` if the offsets descend, leave it or cut a character.
    pub fn from_buffers(joined: &'a str, offsets: Offsets<'a>) -> Option<Self> {
        let fits = (0..offsets.rows()).all(|row| joined.get(offsets.range(row)).is_some());
        fits.then_some(Self(Storage::Buffers(joined, offsets)))
    }

    /// The number of rows.
    #[inline]
    pub fn len(&self) -> usize {
        match &self.0 {
            Storage::Owned(_, bounds) => bounds.len() - 1,
            Storage::Buffers(_, offsets) => offsets.rows(),
            Storage::Slices(texts) => texts.len(),
            Storage::Strings(texts) => texts.len(),
        }
    }

    /// Whether there are no rows.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The texts in row order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.len()).map(|row| &self[row])
    }

    /// Appends a row. A borrowed column is copied first.
    #[inline]
    pub fn push(&mut self, text: &str) {
        if let Storage::Owned(joined, bounds) = &mut self.0 {
            joined.push_str(trimmed(text));
            bounds.push(joined.len());
        } else {
            *self = self.iter().chain([text]).collect();
        }
    }

    /// Appends another column.
    pub fn append(&mut self, part: &Texts<'_>) {
        if let (Storage::Owned(joined, bounds), Storage::Owned(more, ends)) = (&mut self.0, &part.0)
        {
            bounds.extend(ends[1..].iter().map(|end| joined.len() + end));
            joined.push_str(more);
        } else {
            part.iter().for_each(|text| self.push(text));
        }
    }
}

impl Default for Texts<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl Index<usize> for Texts<'_> {
    type Output = str;

    #[inline]
    fn index(&self, row: usize) -> &str {
        match &self.0 {
            Storage::Owned(joined, bounds) => &joined[bounds[row]..bounds[row + 1]],
            Storage::Buffers(joined, offsets) => trimmed(&joined[offsets.range(row)]),
            Storage::Slices(texts) => trimmed(texts[row]),
            Storage::Strings(texts) => trimmed(&texts[row]),
        }
    }
}

impl<'a> From<&'a [&'a str]> for Texts<'a> {
    fn from(texts: &'a [&'a str]) -> Self {
        Self(Storage::Slices(texts))
    }
}

impl<'a> From<&'a [String]> for Texts<'a> {
    fn from(texts: &'a [String]) -> Self {
        Self(Storage::Strings(texts))
    }
}

impl<T: AsRef<str>> FromIterator<T> for Texts<'_> {
    fn from_iter<I: IntoIterator<Item = T>>(cells: I) -> Self {
        let mut texts = Self::new();
        cells.into_iter().for_each(|text| texts.push(text.as_ref()));
        texts
    }
}

/// [`str::trim`], quick for the usual cell that has no outer spaces.
#[inline]
pub fn trimmed(text: &str) -> &str {
    match text.as_bytes() {
        [first, .., last] if first.is_ascii_graphic() && last.is_ascii_graphic() => text,
        _ => text.trim(),
    }
}
