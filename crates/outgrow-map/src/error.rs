//! What the map layer refuses, and why.

use outgrow_solvers::SolveError;

use crate::limits::{MAX_LEN, MAX_PIXELS};

/// Why labels could not be placed or solved.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum MapError {
    /// A label is invalid. Of several, this is the first.
    #[error("label {index}: {cause}")]
    Label {
        /// The label's place in the input, from 0.
        index: usize,
        /// What is wrong with it.
        cause: LabelError,
    },
    /// The tile size is out of range.
    #[error("the tile size must be from 1 to {max:e} pixels, not {0:?}", max = MAX_PIXELS)]
    TileSize(f64),
    /// The padding is out of range.
    #[error("the padding must be from 0 to {max:e} pixels, not {0:?}", max = MAX_PIXELS)]
    Padding(f64),
    /// A viewport has a centre or zoom that is not finite, or a size that is negative or not finite.
    #[error("a viewport needs a finite centre and zoom, and a finite size that is not negative")]
    Viewport,
    /// There are more labels than [`Labels::MAX_LEN`](crate::Labels::MAX_LEN).
    #[error("{0} labels are more than the limit of {max}", max = MAX_LEN)]
    TooManyLabels(usize),
    /// The solver gave up or was cancelled.
    #[error(transparent)]
    Solve(#[from] SolveError),
    /// The zoom from which all labels are shown is not finite.
    #[error("the zoom from which all labels are shown must be finite, not {0:?}")]
    ShowAll(f64),
    /// The extent is not finite, or has no width or no height.
    #[error("an extent needs finite numbers, a width and a height, not {0:?}")]
    Extent([f64; 4]),
    /// The size of the map is out of range.
    #[error("the size of the map must be from 1 to {max:e} pixels each way, not {0:?}", max = MAX_PIXELS)]
    Size([f64; 2]),
    /// An extent or a size is set, but the projection is not the plane.
    #[error("an extent or a size needs the projection `plane`")]
    NeedsPlane,
    /// The stops of a [`TextScale`](crate::TextScale) are out of order or out of range.
    #[error("a text scale needs rising zooms from 0 to 30, with factors from 0.001 to 1000")]
    TextScale,
}

/// What is wrong with one label, with the value at fault.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum LabelError {
    /// The longitude, or x in the plane, is not finite.
    #[error("a coordinate must be finite, not {0:?}")]
    X(f64),
    /// y in the plane is not finite.
    #[error("a coordinate must be finite, not {0:?}")]
    Y(f64),
    /// The latitude is not from −90 to 90.
    #[error("a latitude must be from -90 to 90, not {0:?}")]
    Latitude(f64),
    /// The width is out of range.
    #[error("a width must be from 0 to {max:e} pixels, not {0:?}", max = MAX_PIXELS)]
    Width(f64),
    /// The height is out of range.
    #[error("a height must be from 0 to {max:e} pixels, not {0:?}", max = MAX_PIXELS)]
    Height(f64),
    /// The radius is out of range.
    #[error("a radius must be from 0 to {max:e} pixels, not {0:?}", max = MAX_PIXELS)]
    Radius(f64),
    /// The font size is out of range.
    #[error("a font size must be above 0 and at most {max:e} pixels, not {0:?}", max = MAX_PIXELS)]
    FontSize(f64),
    /// The horizontal offset is out of range.
    #[error("an offset must be at most {max:e} pixels either way, not {0:?}", max = MAX_PIXELS)]
    OffsetX(f64),
    /// The vertical offset is out of range.
    #[error("an offset must be at most {max:e} pixels either way, not {0:?}", max = MAX_PIXELS)]
    OffsetY(f64),
    /// The label is a disk and the first label is not, or the other way round.
    #[error("disks can't be mixed with texts and boxes")]
    MixedOutlines,
    /// The icon's width is out of range.
    #[error("an icon's width must be from 0 to {max:e} pixels, not {0:?}", max = MAX_PIXELS)]
    IconWidth(f64),
    /// The icon's height is out of range.
    #[error("an icon's height must be from 0 to {max:e} pixels, not {0:?}", max = MAX_PIXELS)]
    IconHeight(f64),
    /// The gap is out of range.
    #[error("a gap must be at most {max:e} pixels either way, not {0:?}", max = MAX_PIXELS)]
    Gap(f64),
    /// The range starts at NaN or at infinity.
    #[error("a range of zooms can't start at {0:?}")]
    ShowFrom(f64),
    /// The range ends at NaN or at minus infinity.
    #[error("a range of zooms can't end at {0:?}")]
    ShowUntil(f64),
    /// The range ends before it starts.
    #[error("the range of zooms ends at {until}, before it starts at {from}")]
    Range {
        /// Its start.
        from: f64,
        /// Its end.
        until: f64,
    },
    /// A disk has an icon.
    #[error("a disk can't have an icon")]
    IconOnDisk,
    /// The padding is out of range.
    #[error("a padding must be from 0 to {max:e} pixels, not {0:?}", max = MAX_PIXELS)]
    Padding(f64),
    /// The distance between repeats is out of range.
    #[error("the distance between repeats must be from 0 to {max:e} pixels, not {0:?}", max = MAX_PIXELS)]
    Repeat(f64),
    /// The share that must fit is out of range.
    #[error("the share that must fit must be from 0 to {max:e}, not {0:?}", max = MAX_PIXELS)]
    Fit(f64),
    /// The letter spacing is out of range.
    #[error("a letter spacing must be at most {max:e} ems either way, not {0:?}", max = MAX_PIXELS)]
    LetterSpacing(f64),
    /// The line height is out of range.
    #[error("a line height must be from 0 to {max:e} ems, not {0:?}", max = MAX_PIXELS)]
    LineHeight(f64),
    /// The zoom by which the label must appear is NaN.
    #[error("the last zoom for a label to appear can't be {0:?}")]
    Latest(f64),
    /// The layout has no font with this index.
    #[error("the layout has no font {0}")]
    Font(usize),
    /// A site's room is not finite, or its span is empty.
    #[error("a site can't have the room {0:?}")]
    Room([f64; 2]),
    /// The looks are out of order, or one is out of range.
    #[error("looks need rising zooms, 1 to 64 sides, and sizes of at most {max:e} pixels", max = MAX_PIXELS)]
    Looks,
}

/// A string that names no [`Anchor`](crate::Anchor), [`Projection`](crate::Projection) or
/// [`Ties`](crate::Ties).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{name}` is not one of {}", choices.join(", "))]
pub struct UnknownName {
    name: String,
    choices: Vec<&'static str>,
}

impl UnknownName {
    pub(crate) fn look_up<T: Copy>(
        name: &str,
        all: &[T],
        name_of: fn(T) -> &'static str,
    ) -> Result<T, Self> {
        let found = all.iter().copied().find(|&choice| name_of(choice) == name);
        found.ok_or_else(|| Self {
            name: name.into(),
            choices: all.iter().copied().map(name_of).collect(),
        })
    }
}
