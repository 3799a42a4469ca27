//! The result of a job: new columns, with a value for each row of the output.

use std::sync::Arc;

use outgrow_columns::Texts;
use outgrow_geo::Crs;

/// The values of one new column, in row order.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum NewColumn {
    /// Numbers. A row without a result or without this value has NaN.
    Numbers(Vec<f64>),
    /// Rows of the input by their position from 0, or [`Outcome::NO_ROW`].
    Rows(Vec<u32>),
    /// Places in an order, from 1. A row without a result has 0.
    Ranks(Vec<u32>),
    /// Texts. A row without a result has an empty one.
    Texts(Texts<'static>),
}

/// Where the job found each row, for a writer that needs a geometry.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Points {
    /// Shapes on a line have no point.
    None,
    /// In these two columns, as they are.
    Columns([usize; 2]),
    /// Here, after parsing or transforming. A row without a point has NaN.
    Computed(Vec<[f64; 2]>),
}

/// What a writer needs to give the rows a geometry.
#[derive(Clone, Debug)]
pub(crate) struct Whereabouts {
    pub(crate) points: Points,
    pub(crate) shape: Option<usize>,
    pub(crate) crs: Option<Arc<crate::position::Systems>>,
}

/// The columns that a job adds to its input.
///
/// | Job | Columns |
/// |---|---|
/// | Labels | `minzoom`, `hidden_by`; as the options ask, the others of [`RESULTS`](Self::RESULTS) |
/// | Shapes | `time`, `eliminated_by`, `rank` |
#[derive(Clone, Debug)]
pub struct Outcome {
    /// The first is one of numbers.
    pub(crate) columns: Vec<(&'static str, NewColumn)>,
    pub(crate) ids: Option<usize>,
    pub(crate) whereabouts: Whereabouts,
}

pub(crate) const MINZOOM: &str = "minzoom";
pub(crate) const HIDDEN_BY: &str = "hidden_by";
pub(crate) const LABEL_ANCHOR: &str = "label_anchor";
pub(crate) const LABEL_TEXT: &str = "label_text";
pub(crate) const LABEL_POINT: [&str; 2] = ["label_lon", "label_lat"];
pub(crate) const TEXT_MINZOOM: &str = "text_minzoom";
pub(crate) const SHORT_MINZOOM: &str = "short_minzoom";
pub(crate) const SHORT_ANCHOR: &str = "short_anchor";
pub(crate) const LABEL_OFFSET: [&str; 2] = ["label_offset_x", "label_offset_y"];
pub(crate) const LABEL_ROW: &str = "label_row";
pub(crate) const LABEL_ANGLE: &str = "label_angle";
pub(crate) const TIME: &str = "time";
pub(crate) const ELIMINATED_BY: &str = "eliminated_by";
pub(crate) const RANK: &str = "rank";

impl Outcome {
    /// Stands for no row. As an `i32` it is −1.
    pub const NO_ROW: u32 = u32::MAX;

    /// The columns that every job on labels adds.
    pub const OF_LABELS: &[&str] = &[MINZOOM, HIDDEN_BY];

    /// Every column that a job on labels may add.
    pub const RESULTS: &[&str] = &[
        MINZOOM,
        HIDDEN_BY,
        TEXT_MINZOOM,
        SHORT_MINZOOM,
        SHORT_ANCHOR,
        LABEL_ANCHOR,
        LABEL_OFFSET[0],
        LABEL_OFFSET[1],
        LABEL_TEXT,
        LABEL_ROW,
        LABEL_POINT[0],
        LABEL_POINT[1],
        LABEL_ANGLE,
    ];

    /// The columns that every job on shapes adds.
    pub const OF_SHAPES: &[&str] = &[TIME, ELIMINATED_BY, RANK];

    /// The new columns with their names, in the order in which they are written.
    pub fn columns(&self) -> &[(&'static str, NewColumn)] {
        &self.columns
    }

    /// Like [`columns`](Self::columns), and gives them up.
    pub fn into_columns(self) -> Vec<(&'static str, NewColumn)> {
        self.columns
    }

    /// The new column of this name, if it holds numbers.
    pub fn numbers(&self, name: &str) -> Option<&[f64]> {
        self.columns.iter().find_map(|column| match column {
            (own, NewColumn::Numbers(numbers)) if *own == name => Some(&numbers[..]),
            _ => None,
        })
    }

    /// The new column of this name, if it holds rows.
    pub fn rows(&self, name: &str) -> Option<&[u32]> {
        self.columns.iter().find_map(|column| match column {
            (own, NewColumn::Rows(rows)) if *own == name => Some(&rows[..]),
            _ => None,
        })
    }

    /// The input's row that each row of the output repeats, in ascending order, if lines are named
    /// along their course. Otherwise the rows are the same.
    pub fn source_rows(&self) -> Option<&[u32]> {
        self.rows(LABEL_ROW)
    }

    /// Whether a row of the output has a result.
    #[inline]
    pub fn has_result(&self, row: usize) -> bool {
        matches!(&self.columns[0].1, NewColumn::Numbers(first) if first.get(row).is_some_and(|number| !number.is_nan()))
    }

    /// The input's column by which a file should name rows.
    pub fn id_column(&self) -> Option<usize> {
        self.ids
    }

    /// Where the rows are.
    pub fn points(&self) -> &Points {
        &self.whereabouts.points
    }

    /// The input's column of geometries, if it has one.
    pub fn shape_column(&self) -> Option<usize> {
        self.whereabouts.shape
    }

    /// The system of the input's geometry, if it is on the globe and the same for all rows. It is
    /// WGS 84 only where that corrects a declaration.
    pub fn crs(&self) -> Option<&Crs> {
        self.whereabouts.crs.as_deref()?.common()
    }
}
