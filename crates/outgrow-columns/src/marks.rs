//! Finding each column's decimal mark from the numbers that allow only one.
//!
//! A column's mark is the one that its numbers show, else the one that the other columns show,
//! else a point. `1,234` is never guessed.

use crate::number::DecimalMark::{self, Comma, Point};
use crate::number::{Notation, parse, parse_ungrouped};

/// The first row of a column with each kind of number.
///
/// ```
/// use outgrow_columns::marks::{Evidence, decide};
/// use outgrow_columns::{DecimalMark, Notation};
///
/// let mut heights = Evidence::new(Notation::Finite);
/// heights.see(0, "1.141");
/// heights.see(1, "2,5");
/// assert_eq!(decide(&[heights]), Ok(vec![Some(DecimalMark::Comma)]));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Evidence {
    notation: Notation,
    point: Option<usize>,
    comma: Option<usize>,
    /// Valid with both marks, and not the plain number that it would be in a clean file.
    ambiguous: Option<usize>,
}

impl Evidence {
    /// No cells seen.
    pub fn new(notation: Notation) -> Self {
        Self {
            notation,
            point: None,
            comma: None,
            ambiguous: None,
        }
    }

    /// Takes in a cell that a person may have typed, without its outer spaces.
    pub fn see(&mut self, row: usize, text: &str) {
        let has_comma = text.contains(',');
        if self.notation == Notation::Written || !(has_comma || text.contains('.')) {
            return;
        }
        let allows = if self.notation.is_degrees() {
            [!has_comma, has_comma].map(|has| has && parse_ungrouped(text).is_some())
        } else {
            [Point, Comma].map(|mark| parse(text, mark).is_some())
        };
        let first = match allows {
            [true, false] => &mut self.point,
            [false, true] => &mut self.comma,
            [true, true] if has_comma => &mut self.ambiguous,
            _ => return,
        };
        first.get_or_insert(row);
    }

    /// Takes in the evidence of later rows.
    pub fn merge(&mut self, later: &Self) {
        self.point = self.point.or(later.point);
        self.comma = self.comma.or(later.comma);
        self.ambiguous = self.ambiguous.or(later.ambiguous);
    }
}

/// A cell that leaves its column's mark open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Doubt {
    /// The column's place in the evidence.
    pub index: usize,
    /// The cell's row.
    pub row: usize,
    /// A row that needs a point where the cell needs a comma. `None` if the cell allows both.
    pub opposed: Option<usize>,
}

impl Doubt {
    /// What is wrong with the cell. `describe` gives the value and place of the cell in a row.
    pub fn problem(&self, describe: impl FnOnce(usize) -> String) -> String {
        match self.opposed.map(describe) {
            Some(other) => format!("needs a decimal comma, but {other} needs a decimal point"),
            None => "is ambiguous: the comma may be a decimal mark or separate thousands".into(),
        }
    }
}

/// The mark of each column, or `None` where either will do.
///
/// # Errors
///
/// A column shows both marks, or has a number like `1,234` and nothing to settle it.
pub fn decide(columns: &[Evidence]) -> Result<Vec<Option<DecimalMark>>, Doubt> {
    let any_point = columns.iter().any(|column| column.point.is_some());
    let any_comma = columns.iter().any(|column| column.comma.is_some());
    let mark = |(index, own): (usize, &Evidence)| match (own.point, own.comma, own.ambiguous) {
        _ if own.notation == Notation::Written => Ok(None),
        (Some(_), Some(_), _) if own.notation.is_degrees() => Ok(None),
        (opposed @ Some(_), Some(row), _) => Err(Doubt {
            index,
            row,
            opposed,
        }),
        (Some(_), None, _) => Ok(Some(Point)),
        (None, Some(_), _) => Ok(Some(Comma)),
        (None, None, Some(row)) if any_point == any_comma => Err(Doubt {
            index,
            row,
            opposed: None,
        }),
        (None, None, _) if any_comma && !any_point => Ok(Some(Comma)),
        (None, None, _) => Ok(Some(Point)),
    };
    columns.iter().enumerate().map(mark).collect()
}
