//! From columns to placed labels: the steps that every job on labels shares.

use std::borrow::Cow;

use outgrow_columns::Texts;
use outgrow_map::{Font, Label, LabelError, Labels, Layout, Projection};
use outgrow_solvers::Ranking;
use outgrow_threads::tabulate;

use super::fields::{Fields, Sides};
use super::measures::{Measures, Outline};
use crate::admission::{Judged, Rejection, Standing};
use crate::error::Error;
use crate::job::{Job, ensure_memory, keep_freed_memory};
use crate::note::Note;
use crate::position::{Located, Locator, misplacement};
use crate::priority::Keys;
use crate::sheet::{Cells, Sheet};

/// What placing and solving take beyond the columns, without and with choices. These are a third
/// above the growth in address space on a million places.
const BYTES_A_LABEL: [usize; 2] = [120, 340];

/// What the texts with their line breaks add to that.
const BYTES_A_MEASURED_TEXT: usize = 50;

/// How a job departs from the plain reading of its options.
#[derive(Default)]
pub(crate) struct Reading {
    /// Texts are read even where they give no label its size.
    pub(crate) shows_names: bool,
    /// As in format version 1, blank texts keep their priority and no text is shaped.
    pub(crate) is_former: bool,
    /// Each row's lowest zoom, in place of the option.
    pub(crate) floors: Option<Vec<f64>>,
}

/// The cells that labels were made from. Only the web needs them once the labels are placed.
pub(crate) struct Material<'a> {
    pub(crate) cells: Cells<'a>,
    pub(crate) fields: Fields,
    pub(crate) located: Located<'a>,
    /// Each row's text with the line breaks that were measured, if the output is to have it.
    pub(crate) measured: Option<Texts<'static>>,
    pub(crate) priority: Option<usize>,
}

/// The labels of a table. They are numbered by rank.
pub(crate) struct Places {
    pub(crate) ranking: Ranking,
    pub(crate) labels: Labels,
    pub(crate) ids: Option<usize>,
    /// Whether the output is to say which side each label took.
    pub(crate) has_sides: bool,
}

impl Material<'_> {
    /// The point and the text of a row. They mean something only if it takes part.
    #[inline(always)]
    pub(crate) fn name(&self, row: usize) -> ([f64; 2], &str) {
        (self.located.known(&self.cells, row), self.text(row))
    }

    #[inline(always)]
    pub(crate) fn text(&self, row: usize) -> &str {
        match &self.measured {
            Some(measured) => &measured[row],
            None => self.fields.text(&self.cells, row),
        }
    }

    /// The texts that are measured. Of several columns that is the first, until they are merged.
    fn texts(&self) -> Option<&Texts<'_>> {
        let first = || self.cells.texts(*self.fields.texts.first()?);
        self.measured.as_ref().or_else(first)
    }

    fn judge(&self, layout: &Layout, is_former: bool, row: usize) -> Judged<Standing> {
        let (cells, fields, located) = (&self.cells, &self.fields, &self.located);
        let Some(point) = located.point(cells, row)? else {
            return Ok(Standing::Nowhere);
        };
        let label = fields.label(cells, row, (point, fields.text(cells, row)))?;
        layout.check(&label).map_err(|error| match error {
            LabelError::X(_) => Rejection::new(located.column(0), error, None),
            LabelError::Y(_) => Rejection::new(located.column(1), error, None),
            LabelError::Latitude(_) => {
                Rejection::new(located.column(1), error, Some(misplacement(point)))
            }
            _ => Rejection::new(fields.culprit(error), error, None),
        })?;
        Ok(
            match (fields.is_kept(cells, row), label.is_blank() && !is_former) {
                (true, _) => Standing::Kept,
                (false, false) => Standing::Ordinary,
                (false, true) => Standing::Blank,
            },
        )
    }

    /// A quick test that is true only of ordinary rows, and of most if all labels are alike.
    fn screen(&self, layout: &Layout) -> impl Fn(usize) -> bool + Copy {
        let model = (self.fields.model()).filter(|model| layout.check(model).is_ok());
        let texts = (self.texts()).filter(|_| model.is_some_and(|model| model.is_blank()));
        let (points, has_model) = (self.located.all(&self.cells), model.is_some());
        #[inline(always)]
        move |row| {
            has_model
                && layout.check(&Label::disk(points.at(row), 0.0)).is_ok()
                && texts.is_none_or(|texts| !texts[row].is_empty())
        }
    }
}

impl Job<'_> {
    /// Reads, ranks, projects and measures the labels.
    pub(crate) fn place<'a>(
        &mut self,
        sheet: &mut Sheet<'_, 'a>,
        reading: Reading,
    ) -> Result<(Places, Material<'a>), Error> {
        let (options, rows) = (self.options, sheet.rows());
        options.check_labels()?;
        self.warn_of_idle_options(reading.shows_names);
        let sides = Sides::select(options, sheet)?;
        let layout = self.layout_with(sides, reading.is_former)?;
        let keys = Keys::select(options, sheet)?;
        let ids = sheet.ids(options.id.as_deref())?;
        let named = [options.lon.as_deref(), options.lat.as_deref()];
        let locator = Locator::select(self, sheet, options.axes(), named)?;
        let measures = Measures::select(options, sheet, reading.floors)?;
        let fields = Fields::select(options, sheet, (sides, measures), reading.shows_names)?;
        keep_freed_memory(rows);
        let cells = self.read(sheet)?;

        let has_sides = !matches!(sides, Sides::All(anchors) if anchors.len() == 1);
        let new = [
            "icon",
            "show_from",
            "show_until",
            "show_all",
            "keep",
            "ties",
        ];
        let has_choices = has_sides || new.iter().any(|name| options.has(name));
        let keeps_texts = options.max_width.is_some() || options.text.len() > 1;
        let for_texts = usize::from(keeps_texts) * BYTES_A_MEASURED_TEXT;
        ensure_memory(rows, BYTES_A_LABEL[usize::from(has_choices)] + for_texts)?;
        let wanted = options.geometry.filter(|_| named == [None; 2]);
        let mut material = Material {
            located: locator.locate(sheet, &cells, wanted)?,
            cells,
            fields,
            measured: None,
            priority: keys.first_column(),
        };
        let Material { cells, located, .. } = &material;
        let is_ordinary = material.screen(&layout);
        let judge = {
            #[inline(always)]
            |row| match is_ordinary(row) {
                true => Ok(Standing::Ordinary),
                false => material.judge(&layout, reading.is_former, row),
            }
        };
        let admitted = self.admit(sheet, cells, &|row| located.is_exempt(cells, row), judge)?;
        self.count(admitted.nowhere, |count| located.nowhere(count));
        let ranking = keys.rank(admitted.ranking, cells, self);
        if material.fields.outline == Outline::Text && keeps_texts {
            material.measured = Some(measured(
                &material,
                &ranking,
                rows,
                layout.font(),
                super::layout::number(&options.max_width),
            ));
        }

        let labels = place_ranked(&material, &ranking, &layout)?;
        let places = Places {
            ranking,
            labels,
            ids,
            has_sides,
        };
        self.warn_of_doubts(&places, &material, rows);
        Ok((places, material))
    }

    fn layout_with(&self, sides: Sides, is_former: bool) -> Result<Layout, Error> {
        if self.font.is_none() && !self.options.font.is_empty() {
            return Err(Error::usage(
                "`font` names fonts that the job has not been given",
            ));
        }
        let font = self.font.clone().unwrap_or_default();
        let font = if is_former { font.unshaped() } else { font };
        let layout = self.options.layout().with_font(font);
        Ok(match sides {
            Sides::All(anchors) => layout.with_anchors(anchors),
            Sides::Column(_) => layout,
        })
    }

    fn warn_of_doubts(&mut self, places: &Places, material: &Material<'_>, rows: usize) {
        let Places {
            labels, ranking, ..
        } = places;
        if labels.layout().projection() == Projection::Mercator {
            let points = material.located.all(&material.cells);
            let is_far =
                |&row: &usize| points.at(row)[0].abs() > 360.0 && ranking.rank(row).is_some();
            self.count((0..rows).filter(is_far).count(), Note::WrappedLongitudes);
        }
        self.count(labels.clamped_latitudes(), Note::ClampedLatitudes);
        self.count(labels.texts_missing_glyphs(), |count| {
            Note::EstimatedTexts(
                count,
                labels
                    .coverage()
                    .estimated_scripts()
                    .map(Into::into)
                    .collect(),
            )
        });
        if self.options.icon.is_none() {
            self.count(labels.blank_texts(), Note::BlankTexts);
        }
    }
}

/// The lines of each row that takes part, wrapped at `max_width` if there is one.
fn measured(
    material: &Material<'_>,
    ranking: &Ranking,
    rows: usize,
    font: &Font,
    max_width: Option<f64>,
) -> Texts<'static> {
    let texts = tabulate(rows, |row| {
        let text = ranking.rank(row).map_or("", |_| material.name(row).1);
        max_width.map_or_else(|| lines(text), |ems| font.wrap(text, ems))
    });
    texts.iter().map(|text| &**text).collect()
}

/// The lines of a text as they are measured, joined by line feeds.
pub(crate) fn lines(text: &str) -> Cow<'_, str> {
    match Font::lines(text).next() {
        Some(first) if first.len() < text.len() => {
            Font::lines(text).collect::<Vec<_>>().join("\n").into()
        }
        first => first.unwrap_or("").into(),
    }
}

fn place_ranked(
    material: &Material<'_>,
    ranking: &Ranking,
    layout: &Layout,
) -> Result<Labels, Error> {
    let Material { cells, fields, .. } = material;
    if let Some(model) = fields.model() {
        let (points, texts) = (material.located.all(cells), material.texts());
        return Ok(layout.place_alike(
            ranking,
            model,
            #[inline(always)]
            move |row| (points.at(row), texts.map_or("", |texts| &texts[row])),
        )?);
    }
    let (groups, _) = fields.groups(cells, ranking.item_count());
    Ok(layout.place_ranked(ranking, |row| {
        let label = (fields.label(cells, row, material.name(row)))
            .unwrap_or_else(|_| unreachable!("row {row} has been admitted"));
        label.with_group(groups.get(row).copied().unwrap_or(0))
    })?)
}
