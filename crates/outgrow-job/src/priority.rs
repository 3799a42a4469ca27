//! The keys that say which row is more important.

use std::collections::HashMap;

use outgrow_columns::{guess_priority, quoted};
use outgrow_solvers::{Priority, Ranking};

use crate::error::Error;
use crate::job::Job;
use crate::note::Note;
use crate::options::{Options, flag};
use crate::sheet::{Cells, NumberKey, Sheet, TextKey};

/// The classes that an option lists, each with a value.
pub(crate) struct Classes<T> {
    as_given: HashMap<String, T>,
    in_lower_case: HashMap<String, T>,
}

impl<T: Copy> Classes<T> {
    /// Of a class that is listed twice, the first value counts.
    pub(crate) fn new<'t>(entries: impl DoubleEndedIterator<Item = (&'t str, T)>) -> Self {
        let spell = |(class, value): (&str, T)| {
            let class = class.trim();
            ((class.to_owned(), value), (class.to_lowercase(), value))
        };
        let (as_given, in_lower_case) = entries.rev().map(spell).unzip();
        Self {
            as_given,
            in_lower_case,
        }
    }

    /// Letter case counts only between classes that are both listed.
    pub(crate) fn get(&self, class: &str) -> Option<T> {
        let found = (self
            .as_given
            .get(class)
            .or_else(|| self.as_given.get(whole(class))))
        .or_else(|| self.in_lower_case.get(&class.to_lowercase()));
        found.copied()
    }
}

/// Data frames save a column of integers that has gaps as `7.0`.
pub(crate) fn whole(text: &str) -> &str {
    text.strip_suffix(".0").unwrap_or(text)
}

enum Key {
    /// With whether the smaller number wins.
    Number(NumberKey, bool),
    Class(TextKey, Classes<usize>),
}

pub(crate) struct Keys {
    keys: Vec<Key>,
    note: Note,
}

impl Keys {
    /// Finds the columns of the keys, and asks for them.
    pub(crate) fn select(options: &Options, sheet: &mut Sheet<'_, '_>) -> Result<Self, Error> {
        let key = |text: &String| Key::select(text, options.ascending, sheet);
        let (keys, told): (Vec<_>, Vec<_>) =
            (options.priority.iter().map(key)).collect::<Result<_, _>>()?;
        let note = if keys.is_empty() {
            let likely = guess_priority(&sheet.source.names());
            Note::RowOrder(likely.map(|column| sheet.name(column).into()))
        } else {
            Note::Priority(told)
        };
        Ok(Self { keys, note })
    }

    /// The column of the first key.
    pub(crate) fn first_column(&self) -> Option<usize> {
        self.keys.first().map(|key| match key {
            Key::Number(key, _) => key.column,
            Key::Class(key, _) => key.column,
        })
    }

    /// Breaks the ties of `ranking`, and says by what.
    pub(crate) fn rank(
        &self,
        mut ranking: Ranking,
        cells: &Cells<'_>,
        job: &mut Job<'_>,
    ) -> Ranking {
        job.notes.push(self.note.clone());
        for key in &self.keys {
            ranking = key.refine(ranking, cells);
        }
        for key in &self.keys {
            if let Key::Class(key, classes) = key
                && !ranking.is_empty()
                && (0..ranking.item_count()).all(|row| classes.get(cells.text(*key, row)).is_none())
            {
                job.notes
                    .push(Note::RareMatches(flag("priority"), 0, false));
            }
        }
        if let Some(&Key::Number(key, _)) = self.keys.first() {
            let rows = cells.numbers(key).iter().enumerate();
            let empty =
                rows.filter(|&(row, number)| number.is_nan() && ranking.rank(row).is_some());
            job.count(empty.count(), Note::EmptyPriorities);
        }
        ranking
    }
}

impl Key {
    /// The key that `text` stands for, and how to tell it to the user.
    fn select(
        text: &str,
        ascending: bool,
        sheet: &mut Sheet<'_, '_>,
    ) -> Result<(Self, String), Error> {
        let is_column = sheet.find(text)?.is_some();
        let (name, ascending) = match (text.split_once('='), text.rsplit_once(':')) {
            _ if is_column => (text, ascending),
            (Some((name, list)), _) => {
                let column = sheet.require(name)?;
                let places = list.split(',').collect::<Vec<_>>().into_iter().enumerate();
                let classes = Classes::new(places.map(|(place, class)| (class, place)));
                let told = format!(
                    "{} in the order {}",
                    quoted(sheet.name(column)),
                    quoted(list)
                );
                return Ok((Self::Class(sheet.texts(column), classes), told));
            }
            (_, Some((name, "asc"))) => (name, true),
            (_, Some((name, "desc"))) => (name, false),
            _ => (text, ascending),
        };
        let column = sheet.require(name)?;
        let winner = if ascending { "smaller" } else { "larger" };
        let told = format!("the {winner} {}", quoted(sheet.name(column)));
        Ok((Self::Number(sheet.ordinals(column), ascending), told))
    }

    fn refine(&self, ranking: Ranking, cells: &Cells<'_>) -> Ranking {
        match self {
            &Self::Number(key, ascending) => {
                let by = |ranking: Ranking, numbers: &[f64]| {
                    let number = |row: usize| numbers.get(row).copied().unwrap_or(0.0);
                    ranking.then_by(|row| match ascending {
                        true => Priority::smaller_first(number(row)),
                        false => Priority::larger_first(number(row)),
                    })
                };
                // Integers beyond 2⁵³, and times within a second, differ only by their remainders.
                let columns = [cells.numbers(key), cells.remainders(key)].into_iter();
                (columns.filter(|numbers| !numbers.is_empty())).fold(ranking, by)
            }
            Self::Class(key, classes) => ranking.then_by(|row| {
                (classes.get(cells.text(*key, row))).map_or(Priority::LAST, Priority::place)
            }),
        }
    }
}

/// Refuses a direction without a key.
pub(crate) fn check(options: &Options) -> Result<(), Error> {
    if options.ascending && options.priority.is_empty() {
        return Err(Error::usage("`ascending` needs `priority`"));
    }
    Ok(())
}
