//! A solved map, with each label as it was measured: all that a style, tiles or a viewer draw.

use std::borrow::Cow;
use std::fmt;
use std::hint::black_box;

use outgrow_columns::Texts;
use outgrow_map::{Anchor, Labels, Minzooms};

use super::measures::{Measure, Outline};
use super::places::{Material, Places, lines};
use crate::error::Error;
use crate::outcome::Outcome;
use crate::sheet::Sheet;

/// The result of [`Job::label_map`](crate::Job::label_map). Labels are numbered by rank, from the
/// most important. It takes at most about 170 bytes a label, and the texts.
///
/// ```
/// use outgrow_job::{Frame, Job, Options};
///
/// let (x, name) = ([8.0, 8.1], ["Alder", "Birch"]);
/// let mut towns = Frame::new().with_column("lon", &x[..])?.with_column("lat", &x[..])?.with_column("name", &name[..])?;
/// let options = Options::new().with("priority", "lon")?.with("icon", "6")?.with("anchor", "left")?;
/// let map = Job::new(&options).label_map(&mut towns, false)?;
/// let first = map.label(0);
/// assert_eq!((first.row, first.text, first.offset), (1, "Birch", [5.0, 0.0]));
/// # assert!(map.labels_of(&[1, 0]).eq([map.label(1), first]));
/// # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
/// ```
pub struct LabelMap {
    pub(super) places: Places,
    pub(super) details: Details,
    pub(super) minzooms: Minzooms,
    pub(super) outcome: Outcome,
}

/// One label of a [`LabelMap`]. Sizes are in pixels, without padding.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlacedLabel<'m> {
    /// Its row in the input, from 0.
    pub row: usize,
    /// Longitude and latitude in WGS 84, or x and y.
    pub point: [f64; 2],
    /// The lines that were measured, joined by line feeds. Empty if it has none.
    pub text: &'m str,
    /// The size of the text's em.
    pub font_size: f64,
    /// The width and height of a box or disk. 0 for a text.
    pub size: [f64; 2],
    /// The width and height of its icon.
    pub icon: Option<[f64; 2]>,
    /// The side that it took.
    pub anchor: Anchor,
    /// From the point to where that anchor sits, right and down, with the gap.
    pub offset: [f64; 2],
    /// It is shown from this zoom on.
    pub minzoom: f64,
    /// It is shown only below this zoom.
    pub until: f64,
    /// The label that it runs into below its minzoom.
    pub hidden_by: Option<usize>,
    /// Its place in [`LabelMap::group_names`], or 0 if there are no groups.
    pub group: u32,
}

/// What [`Labels`] does not keep of a label.
#[derive(Clone, Copy)]
struct Record {
    font_size: f64,
    size: [f64; 2],
    icon: [f64; 2],
    group: u32,
}

/// What is drawn of the labels: by rank, but for the points and texts, which are by row.
pub(super) struct Details {
    outline: Outline,
    points: Vec<[f64; 2]>,
    /// One for all, if no measure varies and there are no groups.
    records: Vec<Record>,
    /// Empty if none were read.
    texts: Texts<'static>,
    group_names: Vec<String>,
    ids: Option<Texts<'static>>,
    priorities: Option<(String, Texts<'static>)>,
}

impl Details {
    pub(super) fn new(
        sheet: &mut Sheet<'_, '_>,
        Places { ranking, ids, .. }: &Places,
        material: &Material<'_>,
        shows_names: bool,
    ) -> Result<Self, Error> {
        let Material { cells, fields, .. } = material;
        let (groups, group_names) = fields.groups(cells, sheet.rows());
        let rows = sheet.rows();
        let points = outgrow_threads::tabulate(rows, |row| material.located.known(cells, row));
        let distinct = match fields.measures.shared().is_some() && groups.is_empty() {
            true => ranking.len().min(1),
            false => ranking.len(),
        };
        let records = outgrow_threads::tabulate(distinct, |rank| {
            let row = ranking.item(rank);
            let Ok(values) = fields.measures.of(cells, row) else {
                unreachable!("row {row} has been admitted");
            };
            Record {
                font_size: values.get(Measure::FontSize),
                size: match fields.outline {
                    Outline::Disk => [2.0 * values.get(Measure::Radius); 2],
                    _ => [values.get(Measure::Width), values.get(Measure::Height)],
                },
                icon: values.icon().unwrap_or([0.0; 2]),
                group: groups.get(row).copied().unwrap_or(0),
            }
        });
        let ranked = || (0..ranking.len()).map(|rank| ranking.item(rank));
        let mut texts = Texts::new();
        if !fields.texts.is_empty() {
            (0..rows).for_each(|row| texts.push(&lines(material.text(row))));
        }

        let shown = [*ids, material.priority].map(|column| column.filter(|_| shows_names));
        let keys = shown.map(|column| column.map(|column| sheet.texts(column)));
        let written = keys
            .iter()
            .any(Option::is_some)
            .then(|| sheet.read())
            .transpose()?;
        let [ids, priorities] = keys.map(|key| {
            let (key, written) = key.zip(written.as_ref())?;
            Some(ranked().map(|row| written.text(key, row)).collect())
        });
        Ok(Self {
            outline: fields.outline,
            points,
            records,
            texts,
            group_names: group_names.into_iter().map(Into::into).collect(),
            ids,
            priorities: shown[1]
                .map(|column| sheet.name(column).into())
                .zip(priorities),
        })
    }
}

/// Methods that take a rank panic if there is no such label.
impl LabelMap {
    /// The number of labels.
    pub fn len(&self) -> usize {
        self.places.ranking.len()
    }

    /// Whether there are no labels.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of rows in the input, with those that have no label.
    pub fn rows(&self) -> usize {
        self.details.points.len()
    }

    /// The label of a row, if it has one.
    #[inline]
    pub fn rank(&self, row: usize) -> Option<usize> {
        self.places.ranking.rank(row)
    }

    /// The labels as they were placed.
    pub fn labels(&self) -> &Labels {
        &self.places.labels
    }

    /// The result, by rank.
    pub fn minzooms(&self) -> &Minzooms {
        &self.minzooms
    }

    /// The result as new columns, in row order.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    /// What gives the labels their size.
    pub fn outline(&self) -> Outline {
        self.details.outline
    }

    /// The names of the groups. Empty if there are none.
    pub fn group_names(&self) -> &[String] {
        &self.details.group_names
    }

    /// One label.
    #[inline(always)]
    pub fn label(&self, rank: usize) -> PlacedLabel<'_> {
        let (records, labels) = (&self.details.records, self.labels());
        let record = records.get(rank).unwrap_or(&records[0]);
        let anchor = labels.anchor(&self.minzooms, rank);
        let row = self.places.ranking.item(rank);
        PlacedLabel {
            row,
            point: self.details.points[row],
            text: self.text(row),
            font_size: record.font_size,
            size: record.size,
            icon: Some(record.icon).filter(|icon| !icon.contains(&0.0)),
            anchor,
            offset: labels.text_offset(rank, anchor),
            minzoom: self.minzooms.minzoom(rank),
            until: labels.zoom_range(rank).end,
            hidden_by: self.minzooms.hidden_by(rank),
            group: record.group,
        }
    }

    /// The [`label`](Self::label) of each of `ranks`. That is quicker than asking for each, since the
    /// waits for memory overlap.
    #[doc(hidden)]
    #[inline]
    pub fn labels_of(&self, ranks: &[usize]) -> impl Iterator<Item = PlacedLabel<'_>> {
        for &rank in ranks {
            black_box((self.places.ranking.item(rank), self.minzooms.minzoom(rank)));
        }
        for &rank in ranks {
            let row = self.places.ranking.item(rank);
            black_box((self.details.points[row][0], self.text(row).len()));
        }
        ranks.iter().map(
            #[inline(always)]
            |&rank| self.label(rank),
        )
    }

    #[inline(always)]
    fn text(&self, row: usize) -> &str {
        let texts = &self.details.texts;
        if texts.is_empty() { "" } else { &texts[row] }
    }

    /// A label's id if names were asked for and the input has ids, else its row's number from 1.
    pub fn id(&self, rank: usize) -> Cow<'_, str> {
        match &self.details.ids {
            Some(ids) => ids[rank].into(),
            None => (self.places.ranking.item(rank) + 1).to_string().into(),
        }
    }

    /// The column of the first key of the priority, if names were asked for and there is one.
    pub fn priority_name(&self) -> Option<&str> {
        self.details.priorities.as_ref().map(|(name, _)| &**name)
    }

    /// A label's value in that column, or an empty text.
    pub fn priority(&self, rank: usize) -> &str {
        (self.details.priorities.as_ref()).map_or("", |(_, values)| &values[rank])
    }
}

impl fmt::Debug for LabelMap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LabelMap")
            .field("labels", &self.len())
            .field("rows", &self.rows())
            .finish_non_exhaustive()
    }
}
