//! The further columns of a result on labels: which position each row states, and what else it says.

use outgrow_columns::{Notation, quoted};
use outgrow_map::{Minzooms, Position, Statement};

use crate::error::Error;
use crate::labels::material::Material;
use crate::labels::places::Places;
use crate::labels::wording::lines;
use crate::outcome::{
    LABEL_ANCHOR, LABEL_ANGLE, LABEL_OFFSET, LABEL_POINT, LABEL_ROW, LABEL_TEXT, SHORT_ANCHOR,
    SHORT_MINZOOM, TEXT_MINZOOM,
};
use crate::sheet::{Cells, NumberKey, Sheet, TextKey};

/// A stated number may be off by this share, as it is after a spreadsheet has saved it.
pub(super) const ROUNDING: f64 = 1e-12;

pub(super) fn is_near(stated: f64, due: f64) -> bool {
    (stated - due).abs() <= ROUNDING * due.abs()
}

#[derive(Default)]
pub(super) struct Further<'a> {
    cells: Cells<'a>,
    texts: Vec<(&'static str, TextKey)>,
    numbers: Vec<(&'static str, NumberKey)>,
    empty: Vec<&'static str>,
}

impl<'a> Further<'a> {
    pub(super) fn read(names: &[&'static str], sheet: &mut Sheet<'_, 'a>) -> Result<Self, Error> {
        let mut further = Self::default();
        for &name in names {
            // JSON has no column for a value that no row has.
            let may_be_empty = [TEXT_MINZOOM, SHORT_MINZOOM, SHORT_ANCHOR].contains(&name);
            if may_be_empty && sheet.find(name)?.is_none() {
                further.empty.push(name);
                continue;
            }
            let column = sheet.require(name)?;
            match name {
                LABEL_ROW => {}
                LABEL_ANCHOR | SHORT_ANCHOR | LABEL_TEXT => {
                    further.texts.push((name, sheet.texts(column)))
                }
                _ => further
                    .numbers
                    .push((name, sheet.numbers(column, Notation::Written))),
            }
        }
        if !names.is_empty() {
            further.cells = sheet.read()?;
        }
        Ok(further)
    }

    fn text(&self, name: &str, row: usize) -> Option<&str> {
        let &(_, key) = self.texts.iter().find(|(own, _)| *own == name)?;
        Some(self.cells.text(key, row))
    }

    pub(super) fn number(&self, name: &str, row: usize) -> Option<f64> {
        if self.empty.contains(&name) {
            return Some(f64::NAN);
        }
        let &(_, key) = self.numbers.iter().find(|(own, _)| *own == name)?;
        Some(self.cells.number(key, row))
    }

    /// Completes what a `row` states of its `label`, or tells why it describes no such label.
    pub(super) fn complete(
        &self,
        stated: Statement,
        (row, label): (usize, usize),
        places: &Places,
        material: &Material<'_>,
        proposal: Option<&Minzooms>,
    ) -> Result<Statement, String> {
        let (own, sites) = (places.labels.get(label), places.roster.sites(label));
        let text = material.text(places.roster.row(label));
        if self
            .text(LABEL_TEXT, row)
            .is_some_and(|stated| lines(stated) != text)
        {
            return Err(format!("has another {LABEL_TEXT} than {}", quoted(text)));
        }
        let positions = || (0..own.positions()).map(|index| own.position(index, 0.0));
        let mut open: Vec<Position> = positions().collect();
        if let Some(name) = self.text(LABEL_ANCHOR, row).filter(|_| own.has_text()) {
            open.retain(|position| position.anchor.name() == name);
            if open.is_empty() {
                return Err(format!(
                    "has the {LABEL_ANCHOR} {}, which is no side of it",
                    quoted(name)
                ));
            }
        }
        let point = |position: &Position| {
            sites.get(position.site).map_or_else(
                || material.point(places.roster.row(label)),
                |site| site.point(),
            )
        };
        type Value<'v> = &'v dyn Fn(&Position) -> f64;
        let values: [(&str, Value<'_>); 5] = [
            (LABEL_POINT[0], &|position| point(position)[0]),
            (LABEL_POINT[1], &|position| point(position)[1]),
            (LABEL_OFFSET[0], &|position| position.offset[0]),
            (LABEL_OFFSET[1], &|position| position.offset[1]),
            (LABEL_ANGLE, &|position| position.angle.unwrap_or(0.0)),
        ];
        for (name, value) in values {
            if let Some(stated) = self.number(name, row) {
                let due = value(&open[0]);
                open.retain(|position| is_near(stated, value(position)));
                if open.is_empty() {
                    return Err(format!("has another {name} than {due}"));
                }
            }
        }

        // The lines of a fan share their anchors, so there the short text's position stays open.
        let short_position = match self.text(SHORT_ANCHOR, row).filter(|name| !name.is_empty()) {
            Some(name) => {
                match Vec::from_iter(positions().filter(|position| position.anchor.name() == name))
                    [..]
                {
                    [] => {
                        return Err(format!(
                            "has the {SHORT_ANCHOR} {}, which is no side of it",
                            quoted(name)
                        ));
                    }
                    [only] => Some(only.index),
                    _ => None,
                }
            }
            None => None,
        };
        // Sites on a line can be closer than a stated number tells. Then the solver's is meant.
        let proposed = proposal.map(|proposal| places.labels.taken(proposal, label).index);
        let meant = open
            .iter()
            .find(|position| Some(position.index) == proposed);
        Ok(Statement {
            position: Some(meant.unwrap_or(&open[0]).index),
            text_minzoom: self
                .number(TEXT_MINZOOM, row)
                .filter(|zoom| own.has_text() || !zoom.is_nan()),
            short_minzoom: self
                .number(SHORT_MINZOOM, row)
                .map(|zoom| if zoom.is_nan() { f64::INFINITY } else { zoom }),
            short_position,
            ..stated
        })
    }
}
