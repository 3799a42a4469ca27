//! The input as a job sees it: columns are found by name and asked for, then read all at once.

use outgrow_columns::{Blobs, Columns, Flaw, NameError, Notation, Numbers, Request, Texts};

use crate::error::Error;

/// A column that a table without rows or header is taken to have.
const PHANTOM: usize = usize::MAX;

/// A column that has been asked for as numbers.
#[derive(Clone, Copy)]
pub(crate) struct NumberKey {
    pub(crate) column: usize,
    place: usize,
}

/// A column that has been asked for as texts.
#[derive(Clone, Copy)]
pub(crate) struct TextKey {
    pub(crate) column: usize,
    place: usize,
}

pub(crate) struct Sheet<'s, 'a> {
    pub(crate) source: &'s mut dyn Columns<'a>,
    request: Request,
    /// The columns that no option chose, each with its role.
    pub(crate) guesses: Vec<String>,
}

/// The columns of one [`Sheet::read`].
#[derive(Default)]
pub(crate) struct Cells<'a> {
    numbers: Vec<Numbers<'a>>,
    texts: Vec<Texts<'a>>,
    flaws: Vec<(u32, Flaw)>,
}

impl<'s, 'a> Sheet<'s, 'a> {
    pub(crate) fn new(source: &'s mut dyn Columns<'a>) -> Self {
        Self {
            source,
            request: Request::default(),
            guesses: Vec::new(),
        }
    }

    pub(crate) fn rows(&self) -> usize {
        self.source.rows()
    }

    pub(crate) fn name(&self, column: usize) -> &str {
        self.source.names().get(column).copied().unwrap_or("")
    }

    /// The column of this name in any spelling, or else the value at this dotted path.
    pub(crate) fn find(&mut self, name: &str) -> Result<Option<usize>, Error> {
        let found = self.search(|names| outgrow_columns::find(names, name))?;
        Ok(found.or_else(|| name.contains('.').then(|| self.source.nested(name))?))
    }

    /// Applies a rule to the names of the columns.
    pub(crate) fn search<T>(
        &self,
        rule: impl FnOnce(&[&str]) -> Result<T, NameError>,
    ) -> Result<T, Error> {
        rule(&self.source.names()).map_err(|error| self.error(error))
    }

    pub(crate) fn require(&mut self, name: &str) -> Result<usize, Error> {
        self.find(name)?.map_or_else(|| self.lack(&[name]), Ok)
    }

    /// The column that an option names, if it is set.
    pub(crate) fn named(&mut self, name: Option<&str>) -> Result<Option<usize>, Error> {
        name.map(|name| self.require(name)).transpose()
    }

    /// The error for a column that goes by these names, unless there is no feature to lack it.
    pub(crate) fn lack(&self, wanted: &[&str]) -> Result<usize, Error> {
        let names = self.source.names();
        if self.rows() == 0 && (names.is_empty() || self.source.geometry().is_some()) {
            return Ok(PHANTOM);
        }
        Err(self.error(outgrow_columns::missing(&names, wanted)))
    }

    pub(crate) fn error(&self, cause: impl std::fmt::Display) -> Error {
        Error::in_table(self.source.origin(), cause)
    }

    /// The column by which results name rows.
    pub(crate) fn ids(&mut self, name: Option<&str>) -> Result<Option<usize>, Error> {
        if name.is_some() {
            return Ok(self.named(name)?.filter(|&column| column != PHANTOM));
        }
        let ids = self.find("id")?;
        self.guessed("id", ids);
        Ok(ids)
    }

    pub(crate) fn is_geometry(&self, column: usize) -> bool {
        self.source.geometry().is_some_and(|geometry| {
            geometry.shape == Some(column)
                || geometry.point.is_some_and(|axes| axes.contains(&column))
        })
    }

    /// Records that no option chose the column for `role`.
    pub(crate) fn guessed(&mut self, role: &str, column: Option<usize>) {
        let Some(column) = column.filter(|&column| column != PHANTOM) else {
            return;
        };
        let guess = match self.name(column) {
            _ if self.is_geometry(column) => format!("{role} from the geometry"),
            name if name == role => name.to_owned(),
            name => format!("{role} from {}", outgrow_columns::quoted(name)),
        };
        self.guesses.push(guess);
    }

    pub(crate) fn numbers(&mut self, column: usize, notation: Notation) -> NumberKey {
        self.request.numbers.push((column, notation));
        let place = self.request.numbers.len() - 1;
        NumberKey { column, place }
    }

    pub(crate) fn texts(&mut self, column: usize) -> TextKey {
        let texts = &mut self.request.texts;
        let place = texts.iter().position(|&own| own == column);
        let place = place.unwrap_or_else(|| {
            texts.push(column);
            texts.len() - 1
        });
        TextKey { column, place }
    }

    /// Reads what has been asked for since the last time.
    pub(crate) fn read(&mut self) -> Result<Cells<'a>, Error> {
        let request = std::mem::take(&mut self.request);
        if self.rows() == 0 {
            return Ok(Cells::default());
        }
        let cells = self.source.read(&request).map_err(Error::unreadable)?;
        Ok(Cells {
            numbers: cells.numbers,
            texts: cells.texts,
            flaws: cells.invalid,
        })
    }

    /// Reads one column as it stands.
    pub(crate) fn read_bytes(&mut self, column: usize) -> Result<Blobs<'a>, Error> {
        let mut request = Request::default();
        request.bytes.push(column);
        let mut cells = self.source.read(&request).map_err(Error::unreadable)?;
        Ok(cells.bytes.swap_remove(0))
    }
}

impl Cells<'_> {
    /// NaN for a value that is missing or malformed.
    #[inline]
    pub(crate) fn number(&self, key: NumberKey, row: usize) -> f64 {
        self.numbers[key.place][row]
    }

    /// All of a column's [`number`](Self::number)s.
    pub(crate) fn numbers(&self, key: NumberKey) -> &[f64] {
        self.numbers.get(key.place).map_or(&[], |numbers| numbers)
    }

    /// What each integer beyond 2⁵³ lost in rounding, up to the last that lost something.
    pub(crate) fn remainders(&self, key: NumberKey) -> &[f64] {
        self.numbers.get(key.place).map_or(&[], Numbers::remainders)
    }

    #[inline(always)]
    pub(crate) fn text(&self, key: TextKey, row: usize) -> &str {
        &self.texts[key.place][row]
    }

    /// All of a column's [`text`](Self::text)s, unless there are no rows.
    pub(crate) fn texts(&self, key: TextKey) -> Option<&Texts<'_>> {
        self.texts.get(key.place)
    }

    /// The rows that have a [`flaw`](Self::flaw).
    pub(crate) fn flawed_rows(&self) -> impl ExactSizeIterator<Item = usize> {
        self.flaws.iter().map(|&(row, _)| row as usize)
    }

    /// Why a row could not be read, if it could not.
    #[inline]
    pub(crate) fn flaw(&self, row: usize) -> Option<&Flaw> {
        let place = self
            .flaws
            .binary_search_by_key(&row, |&(row, _)| row as usize);
        Some(&self.flaws[place.ok()?].1)
    }
}
