//! What the solver asks of a figure, and a figure that simply stores the answers.

use smallvec::SmallVec;

use crate::part::Part;

/// The most parts that a figure can have, fixed ones and alternatives together.
pub const MAX_PARTS: usize = 12;

/// Parts that grow from one anchor: some fixed, and one chosen among alternatives.
///
/// Implement it to compute parts on demand from a compact record; otherwise use [`Composite`].
/// Every method must give the same answer each time.
pub trait Figure: Sync {
    /// The point that the parts grow from.
    fn anchor(&self) -> [f64; 2];

    /// The number of parts that the figure has whatever it chooses.
    fn fixed_parts(&self) -> usize;

    /// The number of parts of which it takes one. It may be 0.
    fn alternatives(&self) -> usize;

    /// The fixed parts, then the alternatives in order of preference.
    fn part(&self, index: usize) -> Part;

    /// The time after which the figure exists.
    fn birth(&self) -> f64 {
        0.0
    }

    /// The time at which it ends, if nothing eliminates it sooner.
    fn death(&self) -> f64 {
        f64::INFINITY
    }

    /// Whether it outranks all figures that are not kept, and is never eliminated.
    fn is_kept(&self) -> bool {
        false
    }

    /// Neighbours in the order that name the same tier have equal priority. They are settled in the
    /// order that fills space: next comes whichever would last longest.
    fn tier(&self) -> Option<u32> {
        None
    }
}

/// A [`Figure`] that stores its parts.
///
/// ```
/// use outgrow_choices::{Composite, Part, Rules};
///
/// let square = Composite::new([0.0, 0.0]).with_part(Part::rect([-1.0, -1.0], [1.0, 1.0]));
/// // The second has the point to itself until the first is born.
/// let fates = Rules::new().solve(&[square.clone().with_birth(4.0), square])?;
/// assert_eq!(fates[1].time(), 4.0);
/// # Ok::<(), outgrow_choices::ChoiceError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Composite {
    anchor: [f64; 2],
    parts: SmallVec<[Part; 2]>,
    fixed_parts: usize,
    birth: f64,
    death: f64,
    kept: bool,
    tier: Option<u32>,
}

impl Composite {
    /// A figure at `anchor` that has no parts yet.
    pub fn new(anchor: [f64; 2]) -> Self {
        Self {
            anchor,
            parts: SmallVec::new(),
            fixed_parts: 0,
            birth: 0.0,
            death: f64::INFINITY,
            kept: false,
            tier: None,
        }
    }

    /// Adds a fixed part.
    pub fn with_part(mut self, part: Part) -> Self {
        self.parts.insert(self.fixed_parts, part);
        self.fixed_parts += 1;
        self
    }

    /// Adds an alternative, less preferred than those before it.
    pub fn with_alternative(mut self, part: Part) -> Self {
        self.parts.push(part);
        self
    }

    /// Sets the [birth](Figure::birth).
    pub fn with_birth(self, birth: f64) -> Self {
        Self { birth, ..self }
    }

    /// Sets the [death](Figure::death).
    pub fn with_death(self, death: f64) -> Self {
        Self { death, ..self }
    }

    /// Sets whether the figure is [kept](Figure::is_kept).
    pub fn with_keep(self, kept: bool) -> Self {
        Self { kept, ..self }
    }

    /// Sets the [tier](Figure::tier).
    pub fn with_tier(self, tier: u32) -> Self {
        Self {
            tier: Some(tier),
            ..self
        }
    }
}

impl Figure for Composite {
    fn anchor(&self) -> [f64; 2] {
        self.anchor
    }

    fn fixed_parts(&self) -> usize {
        self.fixed_parts
    }

    fn alternatives(&self) -> usize {
        self.parts.len() - self.fixed_parts
    }

    fn part(&self, index: usize) -> Part {
        self.parts[index]
    }

    fn birth(&self) -> f64 {
        self.birth
    }

    fn death(&self) -> f64 {
        self.death
    }

    fn is_kept(&self) -> bool {
        self.kept
    }

    fn tier(&self) -> Option<u32> {
        self.tier
    }
}
