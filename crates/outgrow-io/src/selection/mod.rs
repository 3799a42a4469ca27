//! Reading chosen columns into memory.
//!
//! A clean file takes one parallel pass, in which numbers have a decimal point. Only if a number
//! with a comma or two points turns up is the file surveyed for its decimal marks and read again.

mod marks;
mod values;

pub use values::{RowState, Texts, Values};

use crate::blocks::Block;
use crate::geojson::{Json, Slot};
use crate::number::{self, DecimalMark};
use crate::row::{Row, trimmed};
use crate::{Column, Error, Notation, Table};

/// The columns that [`Table::read`] is to read.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    numbers: Vec<(Column, Notation)>,
    texts: Vec<Column>,
}

/// Indexes [`Values`] for a column of numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NumberKey(usize);

/// Indexes [`Values`] for a column of texts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TextKey(usize);

impl Selection {
    /// No columns.
    pub fn new() -> Self {
        Self::default()
    }

    /// Selects a column as numbers, at 8 bytes a row.
    pub fn numbers(&mut self, column: Column, notation: Notation) -> NumberKey {
        self.numbers.push((column, notation));
        NumberKey(self.numbers.len() - 1)
    }

    /// Selects a column as texts, at 8 bytes a row and their length.
    ///
    /// A text is read as a spreadsheet shows it: without outer spaces, and without the apostrophe
    /// that guards a formula.
    pub fn texts(&mut self, column: Column) -> TextKey {
        self.texts.push(column);
        TextKey(self.texts.len() - 1)
    }
}

/// Why a row is invalid.
#[derive(Clone, Copy)]
enum Flaw {
    ExtraCells(usize),
    NotANumber(Column),
}

/// The values of some consecutive rows.
struct Part {
    values: Values,
    first_flaw: Option<(usize, Flaw)>,
    /// Whether a cell was seen that a decimal point alone does not explain.
    needs_survey: bool,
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
    /// The decimal mark is ambiguous, or the file has changed since it was opened.
    pub fn read(&mut self, selection: &Selection) -> Result<Values, Error> {
        let degrees = selection
            .numbers
            .iter()
            .filter(|(_, notation)| *notation == Notation::Degrees);
        self.degrees.extend(degrees.map(|(column, _)| column));
        let mut whole = self.read_with_known_marks(selection)?;
        if whole.needs_survey && self.decimal_mark.is_none() && self.survey_marks(selection)? {
            drop(whole);
            whole = self.read_with_known_marks(selection)?;
        }
        whole.values.error = whole.first_flaw.map(|(row, flaw)| match flaw {
            Flaw::NotANumber(column) => self.row_error(row, Some(column), "is not a finite number"),
            Flaw::ExtraCells(cells) => {
                let header = self.names.len();
                let problem = format!(
                    "the row has {cells} cells and the header {header}; \
                     a value that contains the separator needs quotes"
                );
                self.row_error(row, None, problem)
            }
        });
        Ok(whole.values)
    }

    fn read_with_known_marks(&self, selection: &Selection) -> Result<Part, Error> {
        let mut whole = Part::new(selection, self.len());
        self.blocks.scan(
            |block| self.read_block(block, selection),
            |part| {
                whole.values.append(&part.values);
                whole.first_flaw = whole.first_flaw.or(part.first_flaw);
                whole.needs_survey |= part.needs_survey;
                Ok(())
            },
        )?;
        Ok(whole)
    }

    fn read_block(&self, block: &Block, selection: &Selection) -> Result<Part, Error> {
        let marks: Vec<DecimalMark> = selection
            .numbers
            .iter()
            .map(|&(column, _)| self.mark(column))
            .collect();
        let needs_point = selection
            .numbers
            .iter()
            .any(|(column, _)| matches!(self.slots().get(column.0), Some(Slot::Coordinate(_))));
        let mut part = Part::new(selection, block.rows);
        self.walk(block, |index, _, row| {
            let mut flaw = match row {
                Row::Record(record) if record.fields.len() > self.names.len() => {
                    Some(record.filled_width())
                        .filter(|&cells| cells > self.names.len())
                        .map(Flaw::ExtraCells)
                }
                _ => None,
            };
            for (key, (&(column, notation), &mark)) in
                selection.numbers.iter().zip(&marks).enumerate()
            {
                if !part.push_number(key, row, column, notation, mark) {
                    flaw.get_or_insert(Flaw::NotANumber(column));
                }
            }
            for (texts, &column) in part.values.texts.iter_mut().zip(&selection.texts) {
                texts.push(row.shown(&row.written(column)));
            }
            part.values.states.push(match (row, flaw) {
                (Row::Feature(feature, _), _) if needs_point && feature.point.is_none() => {
                    RowState::NotAPoint
                }
                (_, Some(flaw)) => {
                    part.first_flaw.get_or_insert((index, flaw));
                    RowState::Invalid
                }
                (_, None) => RowState::Valid,
            });
        })?;
        Ok(part)
    }

    pub(crate) fn mark(&self, column: Column) -> DecimalMark {
        self.decimal_mark
            .or(self.found_marks.get(&column).copied())
            .unwrap_or(DecimalMark::Point)
    }
}

impl Part {
    fn new(selection: &Selection, rows: usize) -> Self {
        let values = Values::new(selection.numbers.len(), selection.texts.len(), rows);
        Self {
            values,
            first_flaw: None,
            needs_survey: false,
        }
    }

    /// Returns whether the cell is valid. An invalid one is stored as NaN.
    #[inline]
    fn push_number(
        &mut self,
        key: usize,
        row: Row<'_>,
        column: Column,
        notation: Notation,
        mark: DecimalMark,
    ) -> bool {
        let written = row.written(column);
        let text = trimmed(&written);
        // A JSON number has a decimal point, whatever the strings around it have.
        let is_json_number = || {
            row.json(column)
                .is_some_and(|json| !json.0.starts_with('"'))
        };
        let is_fixed = matches!(notation, Notation::Degrees | Notation::Written);
        let mark = if mark == DecimalMark::Point || is_fixed || is_json_number() {
            DecimalMark::Point
        } else {
            mark
        };

        let plain = text.parse().ok().filter(|_| mark == DecimalMark::Point);
        let number = plain.or_else(|| {
            self.needs_survey |= text.contains([',', '.']);
            match notation {
                Notation::Written if row.json(column).is_some_and(Json::is_null) => {
                    Some(f64::INFINITY)
                }
                Notation::Degrees | Notation::Written => number::parse_ungrouped(text),
                Notation::Finite | Notation::Optional => number::parse(text, mark),
            }
        });
        let (number, is_valid) = match (number, notation) {
            (Some(f64::INFINITY), Notation::Written) => (f64::INFINITY, true),
            (Some(number), _) if number.is_finite() => (number, true),
            (_, Notation::Optional | Notation::Written) => (f64::NAN, text.is_empty()),
            _ => (f64::NAN, false),
        };
        let remainder = match notation {
            Notation::Optional if number.is_finite() => number::remainder(text, mark, number),
            _ => 0.0,
        };
        self.values.numbers[key].push(number, remainder);
        is_valid
    }
}
