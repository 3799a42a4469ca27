//! A look-up: the value that each row gets by its class, or by the thresholds that its number reaches.

use std::collections::HashSet;

use outgrow_columns::{Notation, quoted};

use crate::admission::{Judged, Rejection};
use crate::error::Error;
use crate::note::Note;
use crate::options::{Lookup, flag};
use crate::priority::Classes;
use crate::sheet::{Cells, NumberKey, Sheet, TextKey};

/// A column with more values than this holds quantities, and no classes.
const MOST_CLASSES: usize = 32;

pub(crate) struct Table<T> {
    option: &'static str,
    entries: Entries<T>,
    pub(crate) default: Option<T>,
}

enum Entries<T> {
    /// With whether every class is a number.
    Classes(TextKey, Classes<T>, bool),
    Thresholds(NumberKey, Vec<(f64, T)>),
}

impl<T: Copy> Table<T> {
    /// Reads the values of the `lookup` of an `option`, which are `what` a message calls them, and
    /// asks for its column.
    pub(crate) fn select<'t>(
        option: &'static str,
        lookup: &Lookup<'t>,
        (what, read): (&str, &dyn Fn(&'t str) -> Option<T>),
        sheet: &mut Sheet<'_, '_>,
    ) -> Result<Self, Error> {
        let key = if lookup.has_thresholds {
            "NUMBER"
        } else {
            "CLASS"
        };
        let refuse = |entry: &str| {
            let (flag, entry) = (flag(option), quoted(entry));
            Error::usage(format!(
                "{flag}: {entry} is neither {key}:{what} nor a last {what}"
            ))
        };
        let number = |key: &str| {
            key.trim()
                .parse::<f64>()
                .ok()
                .filter(|number| !number.is_nan())
        };
        let mut listed = Vec::new();
        for &entry in &lookup.entries {
            let (key, text) = entry.map_err(refuse)?;
            let value =
                read(text.trim()).filter(|_| !lookup.has_thresholds || number(key).is_some());
            listed.push((key, value.ok_or_else(|| refuse(&format!("{key}:{text}")))?));
        }
        let default = lookup
            .default
            .map(|text| read(text.trim()).ok_or_else(|| refuse(text)));
        let (default, column) = (default.transpose()?, sheet.require(lookup.column)?);
        let entries = if lookup.has_thresholds {
            let steps = listed
                .iter()
                .filter_map(|&(key, value)| Some((number(key)?, value)));
            Entries::Thresholds(sheet.numbers(column, Notation::Optional), steps.collect())
        } else {
            let are_numbers = listed.iter().all(|(key, _)| number(key).is_some());
            Entries::Classes(
                sheet.texts(column),
                Classes::new(listed.into_iter()),
                are_numbers,
            )
        };
        Ok(Self {
            option,
            entries,
            default,
        })
    }

    pub(crate) fn column(&self) -> usize {
        match &self.entries {
            Entries::Classes(key, ..) => key.column,
            Entries::Thresholds(key, _) => key.column,
        }
    }

    /// The value of a row, unless it is left to the default.
    pub(crate) fn listed(&self, cells: &Cells<'_>, row: usize) -> Option<T> {
        match &self.entries {
            Entries::Classes(key, classes, _) => classes.get(cells.text(*key, row)),
            Entries::Thresholds(key, steps) => {
                let number = cells.number(*key, row);
                steps
                    .iter()
                    .find(|step| number >= step.0)
                    .map(|step| step.1)
            }
        }
    }

    pub(crate) fn get(&self, cells: &Cells<'_>, row: usize) -> Judged<T> {
        self.listed(cells, row).or(self.default).ok_or_else(|| {
            let kind = match self.entries {
                Entries::Classes(..) => "class",
                Entries::Thresholds(..) => "number",
            };
            let cause = format!(
                "{} has no entry for this {kind}, and no default",
                flag(self.option)
            );
            let hint = "a last value without a class is the default, as in kind=city:16,12";
            Rejection::new(Some(self.column()), cause, Some(hint))
        })
    }

    /// A warning if the entries match no row, are numbers that few of many quantities equal, or are
    /// thresholds out of order.
    pub(crate) fn doubt(&self, cells: &Cells<'_>, rows: usize) -> Option<Note> {
        if let Entries::Thresholds(_, steps) = &self.entries
            && !steps.is_sorted_by(|a, b| a.0 > b.0)
        {
            return Some(Note::IdleThreshold(flag(self.option)));
        }
        let matches = (0..rows)
            .filter(|&row| self.listed(cells, row).is_some())
            .count();
        let is_for_thresholds = match &self.entries {
            Entries::Classes(key, _, true) if matches <= rows / 100 => {
                let mut seen = HashSet::new();
                matches == 0
                    || (0..rows)
                        .any(|row| seen.insert(cells.text(*key, row)) && seen.len() > MOST_CLASSES)
            }
            _ => false,
        };
        (rows > 0 && (matches == 0 || is_for_thresholds))
            .then(|| Note::RareMatches(flag(self.option), matches, is_for_thresholds))
    }
}

/// The look-up that the `text` of an option is, unless a column has that name.
pub(crate) fn lookup_in<'t>(
    text: &'t str,
    sheet: &mut Sheet<'_, '_>,
) -> Result<Option<Lookup<'t>>, Error> {
    let is_column = sheet.find(text)?.is_some();
    Ok(Lookup::of(text).filter(|_| !is_column))
}
