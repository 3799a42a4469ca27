//! Whether a tree reads its items as balls or as boxes.

use std::fmt::Debug;

use crate::column::Column;

/// The part of each [`Bounds`](outgrow_geometry::Bounds) that a tree keeps: [`Balls`] or [`Boxes`].
pub trait Kind: Layout + Copy + Debug + Send + Sync + 'static {}

/// Keeps the ball of each item. Bounds without a radius meet everything.
#[derive(Clone, Copy, Debug)]
pub enum Balls {}

/// Keeps the box of each item.
#[derive(Clone, Copy, Debug)]
pub enum Boxes {}

impl Kind for Balls {}
impl Kind for Boxes {}

/// How a kind stores the speeds at which its sides move outward. Side 0 is the lower one.
pub trait Layout {
    /// Whether all sides share one rate, and distances are Euclidean.
    const ROUND: bool;
    type Rates<const D: usize>: Copy + Debug + Send + Sync;

    fn filled<const D: usize>(column: Column) -> Self::Rates<D>;
    fn rate<const D: usize>(rates: &Self::Rates<D>, axis: usize, side: usize) -> &Column;
    fn rate_mut<const D: usize>(
        rates: &mut Self::Rates<D>,
        axis: usize,
        side: usize,
    ) -> &mut Column;
}

impl Layout for Balls {
    const ROUND: bool = true;
    type Rates<const D: usize> = Column;

    #[inline(always)]
    fn filled<const D: usize>(column: Column) -> Column {
        column
    }

    #[inline(always)]
    fn rate<const D: usize>(rates: &Column, _: usize, _: usize) -> &Column {
        rates
    }

    #[inline(always)]
    fn rate_mut<const D: usize>(rates: &mut Column, _: usize, _: usize) -> &mut Column {
        rates
    }
}

impl Layout for Boxes {
    const ROUND: bool = false;
    type Rates<const D: usize> = [[Column; 2]; D];

    #[inline(always)]
    fn filled<const D: usize>(column: Column) -> Self::Rates<D> {
        [[column; 2]; D]
    }

    #[inline(always)]
    fn rate<const D: usize>(rates: &Self::Rates<D>, axis: usize, side: usize) -> &Column {
        &rates[axis][side]
    }

    #[inline(always)]
    fn rate_mut<const D: usize>(
        rates: &mut Self::Rates<D>,
        axis: usize,
        side: usize,
    ) -> &mut Column {
        &mut rates[axis][side]
    }
}
