//! Labels that have been placed: one array of shapes, ready to be solved, verified or indexed.

use std::ops::ControlFlow;

use nalgebra::Point2;
use outgrow_geometry::{Rect, WrappedRect};

use crate::disk::OffsetDisk;
use crate::error::MapError;
use crate::footprint::{Footprint, Frame};
use crate::groups::Groups;
use crate::layout::Layout;
use crate::minzooms::Minzooms;
use crate::projection::Ground;
use crate::verification::{self, LabelFault};
use crate::zoom::ZoomScale;

/// Labels that a [`Layout`] has checked, projected and measured, most important first. Each takes
/// at most 56 bytes, and 8 more if there are groups.
#[derive(Clone, Debug)]
pub struct Labels {
    pub(crate) layout: Layout,
    pub(crate) ground: Ground,
    pub(crate) shapes: Shapes,
    pub(crate) groups: Option<Groups>,
    pub(crate) tally: Tally,
}

#[derive(Clone, Debug)]
pub(crate) enum Shapes {
    WrappedBoxes(Vec<WrappedRect>),
    Boxes(Vec<Rect<2>>),
    Disks(Vec<OffsetDisk>),
}

/// Evaluates an expression that is generic in the kind of shape.
macro_rules! with_shapes {
    ($labels:expr, |$shapes:ident| $body:expr) => {
        match &$labels.shapes {
            Shapes::WrappedBoxes($shapes) => $body,
            Shapes::Boxes($shapes) => $body,
            Shapes::Disks($shapes) => $body,
        }
    };
}

/// How many labels were placed with a reservation, of each kind.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tally {
    pub(crate) clamped: usize,
    pub(crate) missing_glyphs: usize,
    pub(crate) blank: usize,
}

impl Labels {
    /// The most labels that one map can have.
    pub const MAX_LEN: usize = u32::MAX as usize - 1;

    /// The number of labels.
    pub fn len(&self) -> usize {
        with_shapes!(self, |shapes| shapes.len())
    }

    /// Whether there are no labels.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The layout that placed the labels.
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// How many latitudes were beyond [`Projection::MAX_LATITUDE`](crate::Projection::MAX_LATITUDE)
    /// and were moved there.
    pub fn clamped_latitudes(&self) -> usize {
        self.tally.clamped
    }

    /// How many texts have a character that the font lacks, and so an estimated width.
    pub fn texts_missing_glyphs(&self) -> usize {
        self.tally.missing_glyphs
    }

    /// How many texts are empty or all white space. Such a label is as large as its padding.
    pub fn blank_texts(&self) -> usize {
        self.tally.blank
    }

    /// The point of a label in the tile of zoom 0: from 0 to 1, right and down from its top left
    /// corner. Multiply by `tile_size · 2^zoom` for pixels.
    ///
    /// # Panics
    ///
    /// If `index` is out of range.
    pub fn position(&self, index: usize) -> Point2<f64> {
        self.ground.to_unit_square(self.frame(index).point).into()
    }

    /// The longitude and latitude, or x and y, at a [`position`](Self::position) in the tile of zoom 0.
    pub fn coordinates(&self, position: impl Into<Point2<f64>>) -> Point2<f64> {
        self.ground.unproject(position.into().into()).into()
    }

    /// The padded box of a label as `[left, top, right, bottom]`, in pixels right and down from its
    /// point. For a disk it is the square around it.
    ///
    /// # Panics
    ///
    /// If `index` is out of range.
    pub fn pixel_box(&self, index: usize) -> [f64; 4] {
        let Frame { min, max, .. } = self.frame(index);
        [min[0], -max[1], max[0], -min[1]]
    }

    /// Finds the zoom from which each label is shown, with the solver
    /// [`Fast`](outgrow_solvers::Fast) and at its cost.
    ///
    /// # Errors
    ///
    /// [`MapError::Solve`] if the solver refuses that many labels.
    pub fn minzooms(&self) -> Result<Minzooms, MapError> {
        self.minzooms_with(|_| ControlFlow::Continue(()))
    }

    /// Like [`minzooms`](Self::minzooms), and tells `progress` the share of the work that is done,
    /// from any thread. It cancels the run by returning [`ControlFlow::Break`].
    ///
    /// # Errors
    ///
    /// [`MapError::Solve`] if the run is cancelled or the solver refuses that many labels.
    pub fn minzooms_with(
        &self,
        progress: impl Fn(f64) -> ControlFlow<()> + Sync,
    ) -> Result<Minzooms, MapError> {
        let scale = self.zoom_scale();
        Ok(with_shapes!(self, |shapes| match &self.groups {
            None => Minzooms::solve(shapes, scale, &progress),
            Some(groups) => Minzooms::solve_groups(shapes, groups, scale, &progress),
        })?)
    }

    /// Checks a result without solving, at the cost of [`outgrow_solvers::verify`]. `stated` gives
    /// each label's minzoom and the label that hides it. Faults come in the labels' order.
    ///
    /// With no fault, every hiding label is the right one, exact ties included, and every minzoom
    /// is from 10⁻¹² below the exact value to 10⁻⁹ above it.
    #[must_use]
    pub fn verify(&self, stated: impl Fn(usize) -> (f64, Option<usize>) + Sync) -> Vec<LabelFault> {
        let (groups, scale) = (self.groups.as_ref(), self.zoom_scale());
        with_shapes!(self, |shapes| verification::verify(
            shapes, groups, scale, &stated
        ))
    }

    fn zoom_scale(&self) -> ZoomScale {
        ZoomScale {
            ground: self.ground,
            tile_size: self.layout.tile_size(),
        }
    }

    pub(crate) fn frame(&self, index: usize) -> Frame {
        with_shapes!(self, |shapes| shapes[index].frame())
    }
}
