//! The rows and the new columns of a result on labels.

use outgrow_map::{Anchor, Icons, Minzooms, PieceKind, Position};
use outgrow_threads::{tabulate, unzip};

use super::material::Material;
use super::measures::Outline;
use super::places::Places;
use crate::options::{Lines, Options};
use crate::outcome::{
    HIDDEN_BY, LABEL_ANCHOR, LABEL_ANGLE, LABEL_OFFSET, LABEL_POINT, LABEL_ROW, LABEL_TEXT,
    MINZOOM, NewColumn, Outcome, SHORT_ANCHOR, SHORT_MINZOOM, TEXT_MINZOOM,
};

/// Fewer rows than this are not worth another thread.
const GRAIN: usize = 4096;

/// The columns that a result has besides `minzoom` and `hidden_by`, in their order.
pub(crate) fn further_columns(options: &Options, material: &Material<'_>) -> Vec<&'static str> {
    let has_sides = material.fields.has_sides() || options.fan;
    let has_short = material.shorts.is_some() || !material.short_boxes.is_empty();
    let (has_points, is_along) = (
        material.located.takes_all,
        options.lines == Some(Lines::Along),
    );
    let columns = [
        (
            TEXT_MINZOOM,
            options.icons.is_some_and(|icons| icons != Icons::Together),
        ),
        (SHORT_MINZOOM, has_short),
        (SHORT_ANCHOR, has_sides && has_short),
        (LABEL_ANCHOR, has_sides),
        (LABEL_OFFSET[0], options.fan),
        (LABEL_OFFSET[1], options.fan),
        (
            LABEL_TEXT,
            material.texts.is_some() && material.fields.outline == Outline::Text,
        ),
        (LABEL_ROW, has_points && is_along),
        (LABEL_POINT[0], has_points),
        (LABEL_POINT[1], has_points),
        (LABEL_ANGLE, has_points && is_along),
    ];
    columns
        .into_iter()
        .filter_map(|(name, is_due)| is_due.then_some(name))
        .collect()
}

/// The rows of an output that has one for each label along a line: the input's row, and the label
/// or [`Outcome::NO_ROW`]. A repeat that is never shown has none, and every input row at least one,
/// unless it only echoes a line for a label of an earlier result.
#[derive(Clone, Debug)]
pub(crate) struct Rows {
    pub(crate) sources: Vec<u32>,
    pub(crate) labels: Vec<u32>,
}

/// Solved labels, seen from the rows of the output.
pub(crate) struct Solved<'a> {
    pub(crate) places: &'a Places,
    pub(crate) minzooms: &'a Minzooms,
    pub(crate) rows: Option<&'a Rows>,
}

impl Rows {
    pub(crate) fn new(places: &Places, minzooms: &Minzooms) -> Self {
        let (solved, roster) = (
            Solved {
                places,
                minzooms,
                rows: None,
            },
            &places.roster,
        );
        let listed = (0..roster.len()).filter(|&label| places.has_row(minzooms, label));
        let mut pairs =
            Vec::from_iter(listed.map(|label| (solved.source(label) as u32, label as u32)));
        let own = (0..roster.ranking.item_count()).filter(|&row| !places.is_echo(row));
        pairs.extend(own.map(|row| (row as u32, Outcome::NO_ROW)));
        pairs.sort_unstable();
        pairs.dedup_by(|next, kept| next.0 == kept.0 && next.1 == Outcome::NO_ROW);
        let (sources, labels) = pairs.into_iter().unzip();
        Self { sources, labels }
    }
}

impl Solved<'_> {
    pub(crate) fn len(&self) -> usize {
        self.rows
            .map_or(self.places.roster.ranking.item_count(), |rows| {
                rows.labels.len()
            })
    }

    /// The label of a row of the output.
    #[inline]
    pub(crate) fn label(&self, row: usize) -> Option<usize> {
        match self.rows {
            Some(rows) => rows
                .labels
                .get(row)
                .filter(|&&label| label != Outcome::NO_ROW)
                .map(|&label| label as usize),
            None => self.places.roster.ranking.rank(row),
        }
    }

    pub(crate) fn taken(&self, label: usize) -> Position {
        self.places.labels.taken(self.minzooms, label)
    }

    /// The input's row that a label stands on.
    #[inline]
    pub(crate) fn source(&self, label: usize) -> usize {
        let roster = &self.places.roster;
        match roster.sites(label).len() {
            0 => roster.row(label),
            _ => roster.row_at(label, self.taken(label).site),
        }
    }

    /// The point of a label, where `own` gives that of a row.
    pub(crate) fn point(&self, label: usize, own: impl FnOnce(usize) -> [f64; 2]) -> [f64; 2] {
        match self.places.roster.sites(label) {
            [] => own(self.places.roster.row(label)),
            sites => sites[self.taken(label).site].point(),
        }
    }

    pub(crate) fn columns(
        &self,
        further: &[&'static str],
        material: &Material<'_>,
    ) -> Vec<(&'static str, NewColumn)> {
        let (zooms, hiders) = unzip(self.len(), GRAIN, |row| match self.label(row) {
            Some(label) => {
                let hider = self
                    .minzooms
                    .hidden_by(label)
                    .map(|hider| self.source(hider) as u32);
                (
                    self.minzooms.minzoom(label),
                    hider.unwrap_or(Outcome::NO_ROW),
                )
            }
            None => (f64::NAN, Outcome::NO_ROW),
        });
        let first = [
            (MINZOOM, NewColumn::Numbers(zooms)),
            (HIDDEN_BY, NewColumn::Rows(hiders)),
        ];
        first
            .into_iter()
            .chain(
                further
                    .iter()
                    .map(|&name| (name, self.column(name, material))),
            )
            .collect()
    }

    fn column(&self, name: &str, material: &Material<'_>) -> NewColumn {
        let (labels, minzooms) = (&self.places.labels, self.minzooms);
        let numbers = |value: &(dyn Fn(usize) -> Option<f64> + Sync)| {
            NewColumn::Numbers(tabulate(self.len(), |row| {
                self.label(row).and_then(value).unwrap_or(f64::NAN)
            }))
        };
        let anchors = |anchor: &(dyn Fn(usize) -> Option<Anchor> + Sync)| {
            let anchors = tabulate(self.len(), |row| anchor(self.label(row)?));
            NewColumn::Texts(
                anchors
                    .iter()
                    .map(|anchor| anchor.map_or("", |anchor| anchor.name()))
                    .collect(),
            )
        };
        let axis = usize::from(name == LABEL_OFFSET[1] || name == LABEL_POINT[1]);
        match name {
            TEXT_MINZOOM => numbers(&|label| {
                labels
                    .get(label)
                    .has_text()
                    .then(|| minzooms.text_minzoom(label))
            }),
            SHORT_MINZOOM => numbers(&|label| minzooms.short_minzoom(label)),
            LABEL_ANCHOR => anchors(&|label| Some(labels.anchor(minzooms, label))),
            SHORT_ANCHOR => anchors(&|label| {
                let mut pieces = labels.pieces(minzooms, label);
                Some(
                    pieces
                        .find(|piece| piece.kind == PieceKind::Short && !piece.zooms.is_empty())?
                        .position
                        .anchor,
                )
            }),
            LABEL_TEXT => {
                let text = |row| {
                    self.label(row)
                        .map_or("", |label| material.text(self.source(label)))
                };
                NewColumn::Texts((0..self.len()).map(text).collect())
            }
            LABEL_ROW => {
                NewColumn::Rows(self.rows.map_or_else(Vec::new, |rows| rows.sources.clone()))
            }
            LABEL_ANGLE => numbers(&|label| Some(self.taken(label).angle.unwrap_or(0.0))),
            _ if LABEL_OFFSET.contains(&name) => {
                numbers(&|label| Some(self.taken(label).offset[axis]))
            }
            _ => numbers(&|label| Some(self.point(label, |row| material.point(row))[axis])),
        }
    }
}
