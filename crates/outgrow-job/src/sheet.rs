//! The input as a job sees it: columns are found by name and asked for, then read all at once.

use outgrow_columns::{
    Blobs, Columns, Dates, Flaw, Kind, NameError, Notation, Numbers, Request, Texts, names,
};
pub(crate) use outgrow_columns::{NumberKey, TextKey};

use crate::error::Error;

/// A column that a table without rows or header is taken to have.
const PHANTOM: usize = usize::MAX;

/// The number of the first column that the job supplies itself.
const SUPPLIED: usize = usize::MAX / 2;

pub(crate) struct Sheet<'s, 'a> {
    pub(crate) source: &'s mut dyn Columns<'a>,
    request: Request,
    /// The columns of the request that may hold dates in place of numbers.
    ordered: Vec<usize>,
    supplied: Vec<(&'static str, Vec<f64>)>,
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
            ordered: Vec::new(),
            supplied: Vec::new(),
            guesses: Vec::new(),
        }
    }

    pub(crate) fn rows(&self) -> usize {
        self.source.rows()
    }

    /// Adds a computed column, which goes before any of that name in the source.
    pub(crate) fn supply(&mut self, name: &'static str, numbers: Vec<f64>) {
        self.supplied.push((name, numbers));
    }

    fn supplied(&self, column: usize) -> Option<&(&'static str, Vec<f64>)> {
        self.supplied.get(column.checked_sub(SUPPLIED)?)
    }

    pub(crate) fn name(&self, column: usize) -> &str {
        let own = || self.source.names().get(column).copied().unwrap_or("");
        self.supplied(column).map_or_else(own, |&(name, _)| name)
    }

    /// As [`Columns::row_error`].
    pub(crate) fn row_error(&self, row: usize, column: Option<usize>, problem: &str) -> String {
        match column.and_then(|column| self.supplied(column)) {
            Some((name, numbers)) => {
                let problem = format!("{name} of {} {problem}", numbers[row]);
                self.source.row_error(row, None, &problem)
            }
            None => self.source.row_error(row, column, problem),
        }
    }

    /// The column of this name in any spelling, or else the value at this dotted path.
    pub(crate) fn find(&mut self, name: &str) -> Result<Option<usize>, Error> {
        if let Some(place) = self
            .supplied
            .iter()
            .position(|(own, _)| names::same(own, name))
        {
            return Ok(Some(SUPPLIED + place));
        }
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
        let column = self.with_text(column);
        let guess = match self.name(column) {
            _ if self.is_geometry(column) => format!("{role} from the geometry"),
            name if name == role => name.to_owned(),
            name => format!("{role} from {}", outgrow_columns::quoted(name)),
        };
        self.guesses.push(guess);
    }

    /// The column, or its `primary` text if it holds Overture's objects of names. Delimited text has
    /// those as JSON.
    fn with_text(&mut self, column: usize) -> usize {
        let name = self.name(column).to_owned();
        let is_nested = names::same(&name, "names")
            || column < SUPPLIED && self.source.kind(column) == Kind::Nested;
        let primary = is_nested.then(|| self.source.nested(&format!("{name}.primary")));
        primary.flatten().unwrap_or(column)
    }

    pub(crate) fn numbers(&mut self, column: usize, notation: Notation) -> NumberKey {
        self.request.numbers(column, notation)
    }

    /// Asks for numbers, dates or times, which may be missing, as numbers of the same order.
    pub(crate) fn ordinals(&mut self, column: usize) -> NumberKey {
        self.ordered.push(column);
        self.numbers(column, Notation::Optional)
    }

    pub(crate) fn texts(&mut self, column: usize) -> TextKey {
        let column = self.with_text(column);
        self.request.texts(column)
    }

    /// Reads what has been asked for since the last time.
    pub(crate) fn read(&mut self) -> Result<Cells<'a>, Error> {
        let request = std::mem::take(&mut self.request);
        let mut ordered = std::mem::take(&mut self.ordered);
        if self.rows() == 0 {
            return Ok(Cells::default());
        }
        let cells = self.read_beside(&request, &[])?;
        // Dates are rare, so they are looked for only among what is no number.
        ordered.retain(|&column| {
            cells
                .flaws
                .iter()
                .any(|(_, flaw)| *flaw == Flaw::NotANumber(column))
        });
        let mut dates = Vec::new();
        for column in ordered {
            let mut request = Request::new();
            let key = request.texts(column);
            let found = Dates::read(&self.source.read(&request).map_err(Error::unreadable)?[key]);
            let found = found.map_err(|doubt| {
                Error::data(self.row_error(doubt.row(), Some(column), &doubt.to_string()))
            })?;
            dates.extend(found.map(|found| (column, found)));
        }
        match dates.is_empty() {
            true => Ok(cells),
            false => self.read_beside(&request, &dates),
        }
    }

    /// Serves the supplied columns and the `dates` from here, and the others from the source.
    fn read_beside(
        &mut self,
        request: &Request,
        dates: &[(usize, Dates)],
    ) -> Result<Cells<'a>, Error> {
        let known = Vec::from_iter(request.numbers.iter().map(|&(column, _)| {
            let dates = dates.iter().find(|(own, _)| *own == column);
            let supplied = || Some(self.supplied(column)?.1.clone().into());
            dates
                .map(|(_, dates)| dates.seconds.clone())
                .or_else(supplied)
        }));
        let (mut rest, mut is_known) = (request.clone(), known.iter().map(Option::is_some));
        rest.numbers.retain(|_| is_known.next() == Some(false));
        rest.texts.retain(|&column| self.supplied(column).is_none());
        let mut cells = self.source.read(&rest).map_err(Error::unreadable)?;
        for (place, numbers) in known.into_iter().enumerate() {
            numbers
                .into_iter()
                .for_each(|numbers| cells.numbers.insert(place, numbers));
        }
        for (place, &column) in request.texts.iter().enumerate() {
            if let Some((_, numbers)) = self.supplied(column) {
                let text = |number: &f64| (!number.is_nan()).then(|| number.to_string());
                cells.texts.insert(
                    place,
                    numbers
                        .iter()
                        .map(|own| text(own).unwrap_or_default())
                        .collect(),
                );
            }
        }
        for (column, dates) in dates {
            (cells.invalid).extend(
                dates
                    .invalid
                    .iter()
                    .map(|&row| (row, Flaw::NotADate(*column))),
            );
            cells.invalid.sort_by_key(|&(row, _)| row);
            cells.invalid.dedup_by_key(|&mut (row, _)| row);
        }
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

    #[inline]
    pub(crate) fn text(&self, key: TextKey, row: usize) -> &str {
        &self.texts[key.place][row]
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
