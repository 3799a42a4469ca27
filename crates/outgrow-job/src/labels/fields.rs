//! The columns that make up a label, and the label that a row makes.

use std::collections::HashMap;

use outgrow_columns::{guess_text, is_missing, quoted};
use outgrow_map::{Anchors, Label, LabelError};

use super::measures::{Measure, Measures, Outline};
use crate::admission::{Judged, Rejection};
use crate::error::Error;
use crate::options::Options;
use crate::priority::whole;
use crate::sheet::{Cells, Sheet, TextKey};

const NO_TEXT: &str = "`text` names the column of texts; `icon`, `width` and `height`, or `radius` \
                       give a size without one";

/// The positions that labels may take.
#[derive(Clone, Copy)]
pub(crate) enum Sides {
    All(Anchors),
    Column(TextKey),
}

impl Sides {
    pub(crate) fn select(options: &Options, sheet: &mut Sheet<'_, '_>) -> Result<Self, Error> {
        let text = options.anchor.as_deref().unwrap_or("center");
        let unknown = match text.parse() {
            Ok(anchors) => return Ok(Self::All(anchors)),
            Err(unknown) => unknown,
        };
        let refusal = || format!("`anchor` {} is no column, and {unknown}", quoted(text));
        let column = sheet.require(text).map_err(|_| Error::usage(refusal()))?;
        Ok(Self::Column(sheet.texts(column)))
    }
}

fn own_anchors(cells: &Cells<'_>, key: TextKey, row: usize) -> Judged<Option<Anchors>> {
    let text = Some(cells.text(key, row)).filter(|text| !is_missing(text));
    (text.map(str::parse).transpose())
        .map_err(|error| Rejection::new(Some(key.column), error, None))
}

pub(crate) struct Fields {
    pub(crate) outline: Outline,
    pub(crate) measures: Measures,
    pub(crate) sides: Sides,
    /// The first that is not blank counts. Empty if texts are not read.
    pub(crate) texts: Vec<TextKey>,
    keep: Option<TextKey>,
    group: Option<TextKey>,
}

impl Fields {
    /// Finds the columns that the options name, and asks for them. Texts that give no label its size
    /// are read only if `shows_names`.
    pub(crate) fn select(
        options: &Options,
        sheet: &mut Sheet<'_, '_>,
        (sides, measures): (Sides, Measures),
        shows_names: bool,
    ) -> Result<Self, Error> {
        let outline = Outline::of(options);
        let named = options.text.iter().map(|name| sheet.require(name));
        let mut texts = named.collect::<Result<Vec<_>, _>>()?;
        if outline != Outline::Text && !shows_names {
            texts.clear();
        } else if texts.is_empty() {
            let guess = match sheet.search(guess_text) {
                _ if sheet.rows() == 0 && sheet.lack(&["name"]).is_ok() => Ok(None),
                guess if outline != Outline::Text => Ok(guess.unwrap_or(None)),
                Ok(None) if options.icon.is_none() => sheet.lack(&["name"]).map(Some),
                guess => guess,
            };
            let guess = guess.map_err(|error| error.with_hint(NO_TEXT))?;
            sheet.guessed("text", guess);
            texts.extend(guess);
        }
        let [keep, group] =
            [&options.keep, &options.group].map(|name| sheet.named(name.as_deref()));
        Ok(Self {
            outline,
            measures,
            sides,
            texts: texts
                .into_iter()
                .map(|column| sheet.texts(column))
                .collect(),
            keep: keep?.map(|column| sheet.texts(column)),
            group: group?.map(|column| sheet.texts(column)),
        })
    }

    #[inline(always)]
    pub(crate) fn text<'c>(&self, cells: &'c Cells<'_>, row: usize) -> &'c str {
        for &key in &self.texts {
            let text = cells.text(key, row);
            if !text.is_empty() {
                return text;
            }
        }
        ""
    }

    #[inline]
    pub(crate) fn is_kept(&self, cells: &Cells<'_>, row: usize) -> bool {
        self.keep.is_some_and(|key| {
            let value = whole(cells.text(key, row));
            ["true", "yes", "1"]
                .iter()
                .any(|yes| yes.eq_ignore_ascii_case(value))
        })
    }

    /// The label of every row but for its point and its text, unless more than those differ.
    pub(crate) fn model(&self) -> Option<Label<'static>> {
        let are_alike = matches!(self.sides, Sides::All(_)) && self.keep.or(self.group).is_none();
        let values = self.measures.shared().filter(|_| are_alike)?;
        Some(values.label(self.outline, [0.0; 2], ""))
    }

    /// The label of a row, in no group yet.
    pub(crate) fn label<'t>(
        &self,
        cells: &Cells<'_>,
        row: usize,
        (point, text): ([f64; 2], &'t str),
    ) -> Judged<Label<'t>> {
        let values = self.measures.of(cells, row)?;
        let mut label = values.label(self.outline, point, text);
        if let Sides::Column(key) = self.sides
            && let Some(anchors) = own_anchors(cells, key, row)?
        {
            label = label.with_anchors(anchors);
        }
        Ok(label.with_keep(self.is_kept(cells, row)))
    }

    /// The column that holds the measure which `error` is about.
    pub(crate) fn culprit(&self, error: LabelError) -> Option<usize> {
        let column = |measure| self.measures.column(measure);
        match error {
            LabelError::Range { .. } => column(Measure::ShowUntil).or(column(Measure::ShowFrom)),
            _ => column(Measure::at_fault(error)?),
        }
    }

    /// The number of each row's group, and the groups' names. Empty if there are no groups.
    pub(crate) fn groups<'c>(&self, cells: &'c Cells<'_>, rows: usize) -> (Vec<u32>, Vec<&'c str>) {
        let (mut numbers, mut names) = (HashMap::new(), Vec::new());
        let number = |name| {
            *numbers.entry(name).or_insert_with(|| {
                names.push(name);
                names.len() as u32 - 1
            })
        };
        let texts = self
            .group
            .iter()
            .flat_map(|&key| (0..rows).map(move |row| cells.text(key, row)));
        (texts.map(number).collect(), names)
    }
}
