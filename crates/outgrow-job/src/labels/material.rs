//! The cells that labels are made from, and what follows from them for each row.

use std::collections::HashMap;
use std::hash::Hash;

use outgrow_columns::Texts;
use outgrow_map::{Anchor, Label, LabelError, Layout};
use outgrow_solvers::Ranking;
use outgrow_threads::tabulate;

use super::fields::Fields;
use super::measures::{Measure, Values};
use super::wording::{self, Wording};
use crate::admission::{Judged, Rejection, Standing};
use crate::position::{Located, misplacement};
use crate::sheet::Cells;

const ADMITTED: &str = "the row has been admitted";

pub(crate) type Name<'m> = ([f64; 2], &'m str);

/// The vectors are by row, and empty where the options ask for no such thing.
pub(crate) struct Material<'a> {
    pub(crate) cells: Cells<'a>,
    pub(crate) fields: Fields,
    pub(crate) located: Located<'a>,
    /// What all labels share, if they are alike. The options' own check has passed it.
    model: Option<Label<'static>>,
    /// The texts with the line breaks that are measured, unless a column holds them as they are.
    pub(crate) texts: Option<Texts<'static>>,
    pub(crate) shorts: Option<Texts<'static>>,
    pub(crate) short_boxes: Vec<[f64; 2]>,
    pub(crate) centred: Vec<bool>,
    pub(crate) groups: Vec<u32>,
    pub(crate) group_names: Vec<String>,
    /// A number for each text.
    pub(crate) names: Vec<u32>,
}

/// Numbers the distinct `values` from 0, in the order in which they first occur.
pub(crate) fn numbered<T: Eq + Hash>(values: impl Iterator<Item = T>) -> Vec<u32> {
    let mut known = HashMap::new();
    let number = |value| {
        let next = known.len() as u32;
        *known.entry(value).or_insert(next)
    };
    values.map(number).collect()
}

impl<'a> Material<'a> {
    pub(crate) fn new(cells: Cells<'a>, fields: Fields, located: Located<'a>) -> Self {
        Self {
            model: fields.model(),
            cells,
            fields,
            located,
            texts: None,
            shorts: None,
            short_boxes: Vec::new(),
            centred: Vec::new(),
            groups: Vec::new(),
            group_names: Vec::new(),
            names: Vec::new(),
        }
    }

    pub(crate) fn judge(&self, layout: &Layout, row: usize) -> Judged<Standing> {
        let Self {
            cells,
            fields,
            located,
            ..
        } = self;
        let Some(point) = located.point(cells, row)? else {
            return Ok(Standing::Nowhere);
        };
        if let Some(model) = &self.model
            && layout.takes(point)
            && (!model.is_blank() || !fields.text(cells, row).trim_start().is_empty())
        {
            return Ok(Standing::Ordinary);
        }
        let text = fields.text(cells, row);
        let label = fields.label(cells, row, point, &text)?;
        layout.check(&label).map_err(|error| match error {
            LabelError::X(_) => Rejection::new(located.column(0), error, None),
            LabelError::Y(_) => Rejection::new(located.column(1), error, None),
            LabelError::Latitude(_) => {
                Rejection::new(located.column(1), error, Some(misplacement(point)))
            }
            _ => Rejection::new(fields.culprit(error), error, None),
        })?;
        Ok(match (fields.is_kept(cells, row), label.is_blank()) {
            (true, _) => Standing::Kept,
            (false, false) => Standing::Ordinary,
            (false, true) => Standing::Blank,
        })
    }

    /// Sets the texts of the rows that take part, and numbers the groups. With `numbers_texts`,
    /// the texts are numbered too.
    pub(crate) fn prepare(
        &mut self,
        layout: &Layout,
        ranking: &Ranking,
        wraps: bool,
        numbers_texts: bool,
    ) {
        let (rows, cells, fields) = (ranking.item_count(), &self.cells, &self.fields);
        let set = |wording: Option<&Wording>| -> Texts<'static> {
            let texts = tabulate(rows, |row| {
                ranking.rank(row)?;
                let text =
                    wording.map_or_else(|| fields.text(cells, row), |own| own.of(cells, row));
                let font = &layout.fonts()[fields.fonts.of(row)];
                Some(wording::set(
                    text,
                    font,
                    self.values(row).given(Measure::MaxWidth),
                ))
            });
            texts
                .iter()
                .map(|text| text.as_deref().unwrap_or(""))
                .collect()
        };
        let is_set = wraps || !fields.texts.is_empty() && fields.plain_text().is_none();
        let texts = is_set.then(|| set(None));
        let shorts = fields.short.as_ref().map(|short| set(Some(short)));
        if numbers_texts {
            self.names = numbered((0..rows).map(|row| fields.text(cells, row)));
        }
        if let Some(key) = fields.group {
            self.groups = numbered((0..rows).map(|row| cells.text(key, row)));
            for (row, &group) in self.groups.iter().enumerate() {
                if group as usize == self.group_names.len() {
                    self.group_names.push(cells.text(key, row).into());
                }
            }
        }
        (self.texts, self.shorts) = (texts, shorts);
    }

    /// The point of a row that takes part.
    #[inline]
    pub(crate) fn point(&self, row: usize) -> [f64; 2] {
        self.located.known(&self.cells, row)
    }

    /// The text of a row that takes part.
    #[inline]
    pub(crate) fn text(&self, row: usize) -> &str {
        match (&self.texts, self.fields.plain_text()) {
            (Some(texts), _) => &texts[row],
            (None, key) => key.map_or("", |key| self.cells.text(key, row)),
        }
    }

    /// The measures of a row that takes part.
    pub(crate) fn values(&self, row: usize) -> Values {
        self.fields.values(&self.cells, row).ok().expect(ADMITTED)
    }

    /// The point and the text of a row that takes part.
    #[inline]
    pub(crate) fn name(&self, row: usize) -> Name<'_> {
        (self.point(row), self.text(row))
    }

    /// The label of a row that takes part and has this [`name`](Self::name), at its own point.
    #[inline]
    pub(crate) fn label<'m>(&'m self, row: usize, (point, text): Name<'m>) -> Label<'m> {
        let mut label = match &self.model {
            Some(model) => model.copied_to(point, text),
            None => self
                .fields
                .label(&self.cells, row, point, text)
                .ok()
                .expect(ADMITTED),
        };
        if self.centred.get(row) == Some(&true) {
            label = label.with_anchors(Anchor::Center);
        }
        if let Some(&group) = self.groups.get(row) {
            label = label.with_group(group);
        }
        if let Some(&name) = self.names.get(row) {
            // Labels without a text have no name to repeat.
            let pixels = self
                .values(row)
                .given(Measure::Repeat)
                .filter(|_| !text.is_empty());
            label = label.with_repeat(pixels.unwrap_or(0.0), name);
        }
        match (&self.shorts, self.short_boxes.get(row)) {
            (Some(shorts), _) => label.with_short_text(&shorts[row]),
            (None, Some(&size)) => label.with_short_rect(size),
            (None, None) => label,
        }
    }
}
