//! What the solver asks about the figures.

use crate::part::Part;

/// The most alternatives that a figure can have.
pub const MAX_ALTERNATIVES: usize = 64;

/// An indexed set of figures, the most important first. A figure has some fixed parts, and takes
/// one of its alternatives, each of which has parts of its own.
///
/// Implement it to compute parts on demand from compact records; slices, arrays and vectors of
/// [`Composite`](crate::Composite) store them. Every method is called several times for a figure,
/// on several threads, and must give the same answer each time.
///
/// ```
/// use outgrow_choices::{Alternative, Figures, Head, Part, Rules};
///
/// /// Flags on a line, which fly to the right or to the left.
/// struct Flags(Vec<f64>);
///
/// impl Figures for Flags {
///     fn count(&self) -> usize {
///         self.0.len()
///     }
///
///     fn head(&self, figure: usize) -> Head {
///         Head { anchor: [self.0[figure], 0.0], birth: 0.0, death: 100.0, alternatives: 2 }
///     }
///
///     fn fixed_parts(&self, _: usize, _: impl FnMut(Part)) {}
///
///     fn alternative(&self, _: usize, k: usize, mut add: impl FnMut(Part)) -> Alternative {
///         let left = [0.0, -3.0][k];
///         add(Part::rect([left, 0.0], [left + 3.0, 1.0]));
///         Alternative::default()
///     }
/// }
///
/// assert_eq!(Rules::new().solve(&Flags(vec![0.0, -1.0]))?[1].alternative(), 1);
/// # Ok::<(), outgrow_choices::ChoiceError>(())
/// ```
pub trait Figures: Sync {
    /// The number of figures.
    fn count(&self) -> usize;

    /// Where a figure stands in the order, and how it depends on others.
    fn role(&self, _figure: usize) -> Role {
        Role::default()
    }

    /// A figure without its parts.
    fn head(&self, figure: usize) -> Head;

    /// Hands `add` the parts that a figure has whatever it chooses. They grow from the anchor of
    /// the alternative that it takes.
    fn fixed_parts(&self, figure: usize, add: impl FnMut(Part));

    /// Hands `add` the parts of a figure's alternative `k`, and returns its terms. Lower ones are
    /// preferred.
    fn alternative(&self, figure: usize, k: usize, add: impl FnMut(Part)) -> Alternative;

    /// A hint that a figure is needed soon.
    fn prefetch(&self, _figure: usize) {}
}

/// A figure without its parts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Head {
    /// The point that its parts grow from.
    pub anchor: [f64; 2],
    /// The time after which it exists.
    pub birth: f64,
    /// The time at which it ends, if nothing eliminates it sooner.
    pub death: f64,
    /// How many it has, from 0 to [`MAX_ALTERNATIVES`].
    pub alternatives: usize,
}

/// What an alternative changes beside the parts.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Alternative {
    /// The anchor, in place of the figure's.
    pub anchor: Option<[f64; 2]>,
    /// A death that counts if it is earlier than the figure's.
    pub death: Option<f64>,
}

/// Where a figure stands in the order, and how it depends on others.
///
/// The figure that `ends_with` or `starts_after` names must be sure to be settled earlier. So it
/// can't be in the same tier, unless this one follows it, directly or through others.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Role {
    /// It comes before all that are not kept. It chooses as any other would, but nothing eliminates
    /// it.
    pub is_kept: bool,
    /// Among the figures that are not kept and do not follow, neighbours that name the same tier
    /// have equal priority. Next comes whichever would last longest, and those that never live
    /// come last.
    pub tier: Option<u32>,
    /// Figures of one owner never collide.
    pub owner: Option<u32>,
    /// It is settled right after the figure before it, if both or neither are kept.
    pub follows: bool,
    /// Its death is no later than the end of that figure, and is 0 if that never lives.
    pub ends_with: Option<usize>,
    /// Its birth is no earlier than the end of that figure, if that lives.
    pub starts_after: Option<usize>,
    /// If it would end before this time, it never lives.
    pub must_reach: f64,
}

/// Figures that have only one of their alternatives left, which is then alternative 0.
#[derive(Debug)]
pub struct Pinned<'a, F: ?Sized> {
    figures: &'a F,
    choices: &'a [u8],
}

impl<'a, F: Figures + ?Sized> Pinned<'a, F> {
    /// Gives each figure the alternative in `choices`, or its last if it has too few.
    ///
    /// # Panics
    ///
    /// If there is not one choice for each figure.
    pub fn new(figures: &'a F, choices: &'a [u8]) -> Self {
        assert_eq!(figures.count(), choices.len(), "one choice for each figure");
        Self { figures, choices }
    }
}

impl<F: Figures + ?Sized> Figures for Pinned<'_, F> {
    fn count(&self) -> usize {
        self.choices.len()
    }

    #[inline]
    fn role(&self, figure: usize) -> Role {
        self.figures.role(figure)
    }

    #[inline]
    fn head(&self, figure: usize) -> Head {
        let head = self.figures.head(figure);
        Head {
            alternatives: head.alternatives.min(1),
            ..head
        }
    }

    #[inline]
    fn fixed_parts(&self, figure: usize, add: impl FnMut(Part)) {
        self.figures.fixed_parts(figure, add);
    }

    #[inline]
    fn alternative(&self, figure: usize, _: usize, add: impl FnMut(Part)) -> Alternative {
        let last = self.figures.head(figure).alternatives - 1;
        let choice = usize::from(self.choices[figure]).min(last);
        self.figures.alternative(figure, choice, add)
    }

    #[inline]
    fn prefetch(&self, figure: usize) {
        self.figures.prefetch(figure);
    }
}
