//! The columns that make up a label, and the label that a row makes.

use std::borrow::Cow;

use outgrow_columns::{guess_text, quoted};
use outgrow_map::{Anchor, Anchors, Icons, Label, LabelError};

use super::fonts::Fonts;
use super::measures::{Measure, Measures, Outline, Values};
use super::names::Named;
use super::table::lookup_in;
use super::wording::Wording;
use crate::admission::{Judged, Rejection};
use crate::error::Error;
use crate::job::Job;
use crate::options::Lines;
use crate::priority::whole;
use crate::sheet::{Cells, Sheet, TextKey};

const NO_TEXT: &str = "`text` names the column of texts; `icon`, `width` and `height`, or `radius` \
                       give a size without one";

pub(crate) struct Fields {
    pub(crate) outline: Outline,
    pub(crate) measures: Measures,
    pub(crate) sides: Named<Anchors>,
    pub(crate) icon_anchor: Named<Anchor>,
    pub(crate) fonts: Fonts,
    icons: Icons,
    /// The first that is not blank counts. Empty if texts are not read.
    pub(crate) texts: Vec<Wording>,
    pub(crate) short: Option<Wording>,
    keep: Option<TextKey>,
    pub(crate) group: Option<TextKey>,
    /// The columns of the priority's keys that list classes, if lines are to be joined.
    pub(crate) classes: Vec<TextKey>,
}

impl Fields {
    /// Finds the columns that the options name, and asks for them. Texts that give no label its size
    /// are read only if they tell labels apart, or if `shows_names`.
    pub(crate) fn select(
        job: &Job<'_>,
        sheet: &mut Sheet<'_, '_>,
        measures: Measures,
        shows_names: bool,
    ) -> Result<Self, Error> {
        let (options, outline) = (job.options, Outline::of(job.options));
        let is_along = options.lines == Some(Lines::Along);
        let sides = Named::select("anchor", options.anchor.as_deref(), sheet)?;
        let icon_anchor = Named::select("icon_anchor", options.icon_anchor.as_deref(), sheet)?;
        let named = options.text.iter().map(|text| Wording::select(text, sheet));
        let mut texts = named.collect::<Result<Vec<_>, _>>()?;
        if outline != Outline::Text && !(shows_names || is_along || options.repeat.is_some()) {
            texts.clear();
        } else if texts.is_empty() {
            let guess = match sheet.search(guess_text) {
                _ if sheet.rows() == 0 && sheet.lack(&["name"]).is_ok() => Ok(None),
                guess if outline != Outline::Text && options.repeat.is_none() => {
                    Ok(guess.unwrap_or(None))
                }
                Ok(None) if options.icon.is_none() => sheet.lack(&["name"]).map(Some),
                guess => guess,
            };
            let guess = guess.map_err(|error| error.with_hint(NO_TEXT))?;
            sheet.guessed("text", guess);
            texts.extend(guess.map(|column| Wording::Column(sheet.texts(column))));
        }
        let short = options
            .short_text
            .as_deref()
            .filter(|_| outline == Outline::Text);
        let mut classes = Vec::new();
        for key in options.priority.iter().filter(|_| is_along) {
            let name = lookup_in(key, sheet)?.map(|lookup| lookup.column);
            classes.extend(sheet.named(name)?.map(|column| sheet.texts(column)));
        }
        let [keep, group] =
            [&options.keep, &options.group].map(|name| sheet.named(name.as_deref()));
        Ok(Self {
            outline,
            measures,
            sides,
            icon_anchor,
            fonts: Fonts::select(job, sheet)?,
            icons: options.icons.unwrap_or_default(),
            texts,
            short: short.map(|text| Wording::select(text, sheet)).transpose()?,
            keep: keep?.map(|column| sheet.texts(column)),
            group: group?.map(|column| sheet.texts(column)),
            classes,
        })
    }

    /// The one column that holds the texts as they are, if there is one.
    pub(crate) fn plain_text(&self) -> Option<TextKey> {
        match self.texts[..] {
            [Wording::Column(key)] => Some(key),
            _ => None,
        }
    }

    /// Before it is wrapped.
    pub(crate) fn text<'c>(&self, cells: &'c Cells<'_>, row: usize) -> Cow<'c, str> {
        let mut texts = self.texts.iter().map(|wording| wording.of(cells, row));
        texts.find(|text| !text.is_empty()).unwrap_or_default()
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

    /// Whether the output is to say which side each label took.
    pub(crate) fn has_sides(&self) -> bool {
        !matches!(self.sides, Named::All(anchors) if anchors.len() == 1)
    }

    /// The measures of a row, with those checked that no label holds.
    pub(crate) fn values(&self, cells: &Cells<'_>, row: usize) -> Judged<Values> {
        let values = self.measures.of(cells, row)?;
        match values.given(Measure::MaxWidth) {
            Some(ems) if ems <= 0.0 => {
                let cause = format!(
                    "`max_width` must be above 0, not {}",
                    quoted(&ems.to_string())
                );
                Err(Rejection::new(
                    self.measures.column(Measure::MaxWidth),
                    cause,
                    None,
                ))
            }
            _ => Ok(values),
        }
    }

    /// The label of a row, as far as it does not depend on other rows.
    #[inline]
    pub(crate) fn label<'t>(
        &self,
        cells: &Cells<'_>,
        row: usize,
        point: [f64; 2],
        text: &'t str,
    ) -> Judged<Label<'t>> {
        Ok((self.values(cells, row)?.label(self.outline, point, text))
            .with_anchors(self.sides.get(cells, row)?)
            .with_icon_anchor(self.icon_anchor.get(cells, row)?)
            .with_icons(self.icons)
            .with_font(self.fonts.of(row))
            .with_keep(self.is_kept(cells, row)))
    }

    /// The label of every row but for its point and its text, unless more than those differ.
    pub(crate) fn model(&self) -> Option<Label<'static>> {
        let (Named::All(sides), Named::All(icon_anchor)) = (&self.sides, &self.icon_anchor) else {
            return None;
        };
        let values = self
            .measures
            .shared()
            .filter(|_| self.keep.is_none() && self.fonts.is_shared())?;
        let label = values
            .label(self.outline, [0.0; 2], "")
            .with_icons(self.icons);
        Some(label.with_anchors(*sides).with_icon_anchor(*icon_anchor))
    }

    /// The column that holds the measure which `error` is about.
    pub(crate) fn culprit(&self, error: LabelError) -> Option<usize> {
        let column = |measure| self.measures.column(measure);
        match error {
            LabelError::Range { .. } => column(Measure::ShowUntil).or(column(Measure::ShowFrom)),
            _ => column(Measure::at_fault(error)?),
        }
    }
}
