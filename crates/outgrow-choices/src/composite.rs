//! A figure that simply stores what the solver asks.

use smallvec::SmallVec;

use crate::figures::{Alternative, Figures, Head, Role};
use crate::part::Part;

/// A figure that stores its parts. A slice, an array or a vector of them is a set of [`Figures`].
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
    birth: f64,
    death: f64,
    role: Role,
    fixed: SmallVec<[Part; 1]>,
    alternatives: Vec<(Alternative, SmallVec<[Part; 1]>)>,
}

impl Composite {
    /// A figure at `anchor` that has no parts yet.
    pub fn new(anchor: [f64; 2]) -> Self {
        Self {
            anchor,
            birth: 0.0,
            death: f64::INFINITY,
            role: Role::default(),
            fixed: SmallVec::new(),
            alternatives: Vec::new(),
        }
    }

    /// Adds a fixed part.
    pub fn with_part(mut self, part: Part) -> Self {
        self.fixed.push(part);
        self
    }

    /// Adds an alternative of one part, less preferred than those before it.
    pub fn with_alternative(self, part: Part) -> Self {
        self.with_alternative_of([part], Alternative::default())
    }

    /// Adds an alternative of any `parts` and `terms`, less preferred than those before it.
    pub fn with_alternative_of(
        mut self,
        parts: impl IntoIterator<Item = Part>,
        terms: Alternative,
    ) -> Self {
        self.alternatives.push((terms, parts.into_iter().collect()));
        self
    }

    /// Sets the [birth](Head::birth).
    pub fn with_birth(self, birth: f64) -> Self {
        Self { birth, ..self }
    }

    /// Sets the [death](Head::death).
    pub fn with_death(self, death: f64) -> Self {
        Self { death, ..self }
    }

    /// Sets the whole role.
    pub fn with_role(self, role: Role) -> Self {
        Self { role, ..self }
    }

    /// Sets whether the figure is [kept](Role::is_kept).
    pub fn with_keep(mut self, kept: bool) -> Self {
        self.role.is_kept = kept;
        self
    }

    /// Sets the [tier](Role::tier).
    pub fn with_tier(mut self, tier: u32) -> Self {
        self.role.tier = Some(tier);
        self
    }
}

impl<T: AsRef<[Composite]> + Sync + ?Sized> Figures for T {
    fn count(&self) -> usize {
        self.as_ref().len()
    }

    fn role(&self, figure: usize) -> Role {
        self.as_ref()[figure].role
    }

    fn head(&self, figure: usize) -> Head {
        let figure = &self.as_ref()[figure];
        Head {
            anchor: figure.anchor,
            birth: figure.birth,
            death: figure.death,
            alternatives: figure.alternatives.len(),
        }
    }

    fn fixed_parts(&self, figure: usize, add: impl FnMut(Part)) {
        self.as_ref()[figure].fixed.iter().copied().for_each(add);
    }

    fn alternative(&self, figure: usize, k: usize, add: impl FnMut(Part)) -> Alternative {
        let (terms, parts) = &self.as_ref()[figure].alternatives[k];
        parts.iter().copied().for_each(add);
        *terms
    }
}
