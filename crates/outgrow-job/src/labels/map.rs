//! A solved map, with each label as it was measured: all that a style, tiles or a viewer draw.

use std::borrow::Cow;
use std::fmt;

use outgrow_geo::Geometry;
use outgrow_map::{Anchor, Delay, Font, Icons, Labels, Minzooms, PieceKind, TextScale};

use super::drawn::Drawn;
use super::measures::Outline;
use super::places::{Places, ROOM};
use super::result::{Rows, Solved};
use crate::outcome::Outcome;

/// The result of [`Job::label_map`](crate::Job::label_map). Labels are numbered by rank, from the
/// most important. It takes about 140 bytes a label, and the texts.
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
/// # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
/// ```
pub struct LabelMap {
    pub(super) places: Places,
    pub(super) drawn: Drawn,
    pub(super) rows: Option<Rows>,
    pub(super) minzooms: Minzooms,
    pub(super) outcome: Outcome,
}

/// One label of a [`LabelMap`]. Sizes are in pixels, without padding and before the text scale.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlacedLabel<'m> {
    /// Its row in the input, from 0. Labels along a line share rows.
    pub row: usize,
    /// Longitude and latitude in WGS 84, or x and y.
    pub point: [f64; 2],
    /// The lines that were measured, joined by line feeds. Empty if it has none.
    pub text: &'m str,
    /// The size of the text's em.
    pub font_size: f64,
    /// The width and height of its text, box or disk.
    pub size: [f64; 2],
    /// The width and height of its icon. In a fan, only the first label has one.
    pub icon: Option<[f64; 2]>,
    /// The side that it took.
    pub anchor: Anchor,
    /// From the point to where that anchor sits, right and down, with the gap.
    pub offset: [f64; 2],
    /// It is shown from this zoom on: its icon, if that is settled alone, and else its full text.
    pub minzoom: f64,
    /// It is shown only below this zoom.
    pub until: f64,
    /// The label that it runs into below its minzoom.
    pub hidden_by: Option<usize>,
    /// Its place in [`LabelMap::group_names`], or 0 if there are no groups.
    pub group: u32,
    /// Its place in [`LabelMap::fonts`].
    pub font: usize,
    /// The room on every side of its text and its icon.
    pub padding: f64,
    /// The part of its icon that is on the point.
    pub icon_anchor: Anchor,
    /// Its full text is shown from this zoom on.
    pub text_minzoom: f64,
    /// The label that its full text runs into below that.
    pub text_hidden_by: Option<usize>,
    /// The text that stands in until then, if it ever does.
    pub short: Option<ShortText<'m>>,
    /// Along a line, the degrees by which its text and offset are turned clockwise.
    pub angle: Option<f64>,
    /// Whether it is shown throughout its range.
    pub is_kept: bool,
    /// Whether it is along a line, and not the first of its course.
    pub is_repeat: bool,
    /// In a fan, the label whose icon it shares.
    pub leader: Option<usize>,
    /// Why it is not shown below its minzoom.
    pub delay: Delay,
}

/// The short text of a [`PlacedLabel`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ShortText<'m> {
    /// Its lines. Empty for a box.
    pub text: &'m str,
    /// Its width and height.
    pub size: [f64; 2],
    /// It is shown from this zoom up to that of the full text.
    pub minzoom: f64,
    /// The label that it runs into below that zoom.
    pub hidden_by: Option<usize>,
    /// The side that it took.
    pub anchor: Anchor,
    /// From the point to where that anchor sits.
    pub offset: [f64; 2],
}

/// Methods that take a rank panic if there is no such label.
impl LabelMap {
    fn solved(&self) -> Solved<'_> {
        Solved {
            places: &self.places,
            minzooms: &self.minzooms,
            rows: self.rows.as_ref(),
        }
    }

    /// The number of labels, with the repeats along lines that are never shown.
    pub fn len(&self) -> usize {
        self.minzooms.len()
    }

    /// Whether there are no labels.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of rows in the [`outcome`](Self::outcome), with those that have no label.
    pub fn rows(&self) -> usize {
        self.solved().len()
    }

    /// The number of rows in the input.
    pub fn input_rows(&self) -> usize {
        self.places.roster.ranking.item_count()
    }

    /// The label of a row of the [`outcome`](Self::outcome), if it has one.
    #[inline]
    pub fn rank(&self, row: usize) -> Option<usize> {
        self.solved().label(row)
    }

    /// The inverse of [`rank`](Self::rank). A repeat that is never shown has no row.
    pub fn output_row(&self, rank: usize) -> Option<usize> {
        let source = self.solved().source(rank);
        let Some(Rows { sources, labels }) = &self.rows else {
            return Some(source);
        };
        let [start, end] =
            [source, source + 1].map(|row| sources.partition_point(|&own| (own as usize) < row));
        Some(start + labels[start..end].binary_search(&(rank as u32)).ok()?)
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
        self.drawn.outline
    }

    /// The names of the groups. Empty if there are none.
    pub fn group_names(&self) -> &[String] {
        &self.drawn.group_names
    }

    /// The fonts that the labels are measured in, the usual one first.
    pub fn fonts(&self) -> &[Font] {
        self.labels().layout().fonts()
    }

    /// The files that one of the [`fonts`](Self::fonts) is made of, by their places among
    /// [`Options::font_files`](crate::Options::font_files).
    ///
    /// # Panics
    ///
    /// If there is no such font.
    pub fn font_files(&self, font: usize) -> &[usize] {
        &self.drawn.font_files[font]
    }

    /// The factors on the size of texts and boxes, if they change with the zoom.
    pub fn text_scale(&self) -> Option<&TextScale> {
        self.labels().layout().text_scale()
    }

    /// How icons and their texts depend on each other.
    pub fn icons(&self) -> Icons {
        self.drawn.icons
    }

    /// The columns of [`Options::sum`](crate::Options::sum), each with its number for every label.
    /// An empty cell counts 0.
    pub fn sums(&self) -> &[(String, Vec<f64>)] {
        &self.drawn.sums
    }

    /// The input's lines and polygons with their rows, in WGS 84 or the plane, if names were asked for.
    pub fn geometries(&self) -> &[(usize, Geometry)] {
        &self.drawn.geometries
    }

    /// The names of the two columns that the points came from, unless a geometry gave them.
    pub fn axis_names(&self) -> Option<[&str; 2]> {
        (self.drawn.axis_names.as_ref()).map(|names| names.each_ref().map(String::as_str))
    }

    /// One label.
    pub fn label(&self, rank: usize) -> PlacedLabel<'_> {
        let (drawn, labels, minzooms, solved) =
            (&self.drawn, self.labels(), &self.minzooms, self.solved());
        let (label, taken, row) = (labels.get(rank), solved.taken(rank), solved.source(rank));
        let piece = |kind| {
            let has_it = label.pieces().contains(&kind);
            has_it.then(|| {
                labels
                    .pieces(minzooms, rank)
                    .find(|piece| piece.kind == kind)
            })?
        };
        let short = piece(PieceKind::Short).filter(|piece| !piece.zooms.is_empty());
        let described = self.places.roster.row(rank);
        PlacedLabel {
            row,
            point: solved.point(rank, |row| drawn.points[row]),
            text: if drawn.texts.is_empty() {
                ""
            } else {
                &drawn.texts[described]
            },
            font_size: label.font_size(),
            size: label.size(),
            icon: label.icon(),
            anchor: taken.anchor,
            offset: taken.offset,
            minzoom: minzooms.minzoom(rank),
            until: labels.zoom_range(rank).end,
            hidden_by: minzooms.hidden_by(rank),
            group: label.group(),
            font: label.font(),
            padding: label.padding(),
            icon_anchor: label.icon_anchor(),
            text_minzoom: minzooms.text_minzoom(rank),
            text_hidden_by: piece(PieceKind::Text)
                .map_or(minzooms.hidden_by(rank), |text| text.hidden_by),
            short: short.map(|piece| ShortText {
                text: drawn
                    .shorts
                    .as_ref()
                    .map_or("", |shorts| &shorts[described]),
                size: label.short_size().unwrap_or_default(),
                minzoom: piece.zooms.start,
                hidden_by: piece.hidden_by,
                anchor: piece.position.anchor,
                offset: piece.position.offset,
            }),
            angle: taken.angle,
            is_kept: labels.is_kept(rank),
            is_repeat: self.places.roster.is_repeat(rank),
            leader: label.leader(),
            delay: minzooms.delay(rank),
        }
    }

    /// All that the result took from lines and polygons besides a point: the room for a name, and
    /// the sizes that the options read. An output that has only the points needs these columns to be
    /// verified. Each has a number for every label, or NaN.
    pub fn traces(&self) -> Vec<(&'static str, Vec<f64>)> {
        let (roster, solved) = (&self.places.roster, self.solved());
        let by_rank = |value: &dyn Fn(usize) -> f64| Vec::from_iter((0..self.len()).map(value));
        let room = |rank| match roster.sites(rank) {
            [] => None,
            sites => sites[solved.taken(rank).site].room(),
        };
        let rooms = (0..).zip(ROOM).map(|(axis, name)| {
            (
                name,
                by_rank(&|rank| room(rank).map_or(f64::NAN, |room| room[axis])),
            )
        });
        let sizes = (self.places.sizes.iter())
            .map(|(name, sizes)| (*name, by_rank(&|rank| sizes[solved.source(rank)])));
        let has_rooms = (0..self.len()).any(|rank| room(rank).is_some());
        rooms
            .take(if has_rooms { 2 } else { 0 })
            .chain(sizes)
            .collect()
    }

    /// A label's id if names were asked for and the input has ids, else its row's number from 1.
    pub fn id(&self, rank: usize) -> Cow<'_, str> {
        let row = self.solved().source(rank);
        (self.drawn.ids.as_ref())
            .map_or_else(|| (row + 1).to_string().into(), |ids| ids[row].into())
    }

    /// The column of the first key of the priority, if names were asked for and there is one.
    pub fn priority_name(&self) -> Option<&str> {
        self.drawn.priorities.as_ref().map(|(name, _)| &**name)
    }

    /// A label's value in that column, or an empty text.
    pub fn priority(&self, rank: usize) -> &str {
        (self.drawn.priorities.as_ref())
            .map_or("", |(_, values)| &values[self.places.roster.row(rank)])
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
