//! The user's figures behind one trait object, so that the solver and its vector kernels are
//! compiled once. Each call returns all that one step needs.
//!
//! The parts of a figure come in *groups*: the fixed ones, and those of each alternative. From here
//! on a figure with no alternatives has one that is empty.

use std::ops::Range;

use outgrow_geometry::Bounds;

use crate::error::ChoiceError;
use crate::figures::{Alternative, Figures, Head, MAX_ALTERNATIVES, Role};
use crate::part::{Form, Kind, Layer, Part};
use crate::sides::{self, NOWHERE, Sides, least, most};

/// Bounds on one group of parts, and the terms of its alternative.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Outline {
    /// Around the parts that have no key.
    reach: Sides,
    /// Of the largest part that has a key.
    radius: f64,
    /// Whether the parts with no key are no more than one plain box.
    pub(crate) is_plain: bool,
    pub(crate) anchor: [f64; 2],
    pub(crate) death: f64,
}

impl Outline {
    #[inline]
    fn empty(head: &Head) -> Self {
        Self {
            reach: NOWHERE,
            radius: f64::NEG_INFINITY,
            is_plain: true,
            anchor: head.anchor,
            death: head.death,
        }
    }

    #[inline(always)]
    fn add(&mut self, part: &Part) {
        if part.key.is_some() {
            self.radius = most(self.radius, part.reach()[0]);
        } else {
            self.is_plain = self.reach[0] == NOWHERE[0] && part.is_plain();
            self.reach = sides::union(self.reach, part.reach());
        }
    }

    #[inline]
    pub(crate) fn reach(&self, layer: Layer) -> Sides {
        match layer {
            Layer::Common => self.reach,
            Layer::Keyed => [self.radius; 4],
        }
    }
}

/// What the parts of a valid figure are.
#[derive(Clone, Copy, Default)]
pub(crate) struct Makeup {
    /// Of those that have no key.
    pub(crate) kind: Option<Kind>,
    pub(crate) key: Option<u32>,
}

pub(crate) trait Cast: Sync {
    fn count(&self) -> usize;

    fn role(&self, figure: usize) -> Role;

    fn head(&self, figure: usize) -> Head;

    /// Sets `outlines` to that of the fixed parts, and those of the `alternatives` that exist.
    fn sketch(&self, figure: usize, alternatives: Range<usize>, outlines: &mut Vec<Outline>);

    /// Sets `parts` to those of an alternative, or to the fixed ones.
    fn draw(&self, figure: usize, alternative: Option<usize>, parts: &mut Vec<Part>);

    fn prefetch(&self, figure: usize);

    /// The figures in the order of a k-d tree.
    fn split_order(&self) -> Vec<u32>;

    fn check(&self, figure: usize, period: Option<f64>) -> Result<Makeup, ChoiceError>;
}

pub(crate) struct Troupe<'a, F: ?Sized>(pub(crate) &'a F);

impl<F: Figures + ?Sized> Troupe<'_, F> {
    #[inline(always)]
    fn group(
        &self,
        figure: usize,
        head: &Head,
        k: Option<usize>,
        add: impl FnMut(Part),
    ) -> Alternative {
        match k {
            Some(k) if k < head.alternatives => return self.0.alternative(figure, k, add),
            Some(_) => {}
            None => self.0.fixed_parts(figure, add),
        }
        Alternative::default()
    }

    #[inline(always)]
    fn outline(&self, figure: usize, head: &Head, alternative: Option<usize>) -> Outline {
        let mut outline = Outline::empty(head);
        let terms = self.group(
            figure,
            head,
            alternative,
            #[inline(always)]
            |part| outline.add(&part),
        );
        outline.anchor = terms.anchor.unwrap_or(head.anchor);
        outline.death = terms.death.map_or(head.death, |own| least(head.death, own));
        outline
    }
}

impl<F: Figures + ?Sized> Cast for Troupe<'_, F> {
    fn count(&self) -> usize {
        self.0.count()
    }

    fn role(&self, figure: usize) -> Role {
        self.0.role(figure)
    }

    fn head(&self, figure: usize) -> Head {
        self.0.head(figure)
    }

    fn sketch(&self, figure: usize, alternatives: Range<usize>, outlines: &mut Vec<Outline>) {
        let head = self.0.head(figure);
        let alternatives = alternatives.start..alternatives.end.min(head.alternatives.max(1));
        outlines.clear();
        outlines.push(self.outline(figure, &head, None));
        for k in alternatives {
            outlines.push(self.outline(figure, &head, Some(k)));
        }
    }

    fn draw(&self, figure: usize, alternative: Option<usize>, parts: &mut Vec<Part>) {
        parts.clear();
        self.group(figure, &self.0.head(figure), alternative, |part| {
            parts.push(part)
        });
    }

    fn prefetch(&self, figure: usize) {
        self.0.prefetch(figure);
    }

    fn split_order(&self) -> Vec<u32> {
        outgrow_bvh::split_order(self.0.count(), |figure| {
            let head = self.0.head(figure);
            let outline = self.outline(figure, &head, (head.alternatives > 0).then_some(0));
            let is_empty = outline.reach == NOWHERE;
            let [min, max] = sides::corners(if is_empty { [0.0; 4] } else { outline.reach });
            Bounds::rect(outline.anchor, min, max)
        })
    }

    fn check(&self, figure: usize, period: Option<f64>) -> Result<Makeup, ChoiceError> {
        let (head, must_reach) = (self.0.head(figure), self.0.role(figure).must_reach);
        if head.alternatives > MAX_ALTERNATIVES {
            return Err(ChoiceError::Alternatives(figure));
        }
        let mut inspection = Inspection {
            figure,
            makeup: Makeup::default(),
            error: None,
        };
        inspection.times(&[head.birth, head.death, must_reach]);
        inspection.anchor(head.anchor, period);
        self.0.fixed_parts(figure, |part| inspection.part(&part));
        for k in 0..head.alternatives {
            let terms = self.0.alternative(figure, k, |part| inspection.part(&part));
            inspection.times(terms.death.as_slice());
            if let Some(anchor) = terms.anchor {
                inspection.anchor(anchor, period);
            }
        }
        inspection.error.map_or(Ok(inspection.makeup), Err)
    }
}

/// Whether a birth, death or truce is far enough inside the range of `f64` to be divided.
#[inline]
pub(crate) fn is_valid_time(time: f64) -> bool {
    time == 0.0 || time == f64::INFINITY || (1e-280..=1e280).contains(&time)
}

/// Looks at all of one figure, and keeps the first error.
struct Inspection {
    figure: usize,
    makeup: Makeup,
    error: Option<ChoiceError>,
}

impl Inspection {
    #[inline]
    fn require(&mut self, holds: bool, error: fn(usize) -> ChoiceError) {
        if !holds {
            self.error.get_or_insert(error(self.figure));
        }
    }

    #[inline]
    fn times(&mut self, times: &[f64]) {
        self.require(times.iter().copied().all(is_valid_time), ChoiceError::Life);
    }

    #[inline]
    fn shape(&mut self, part: &Part, anchor: [f64; 2], period: Option<f64>) {
        if let Err(cause) = part.check(anchor, period) {
            let index = self.figure;
            self.error
                .get_or_insert(ChoiceError::Shape { index, cause });
        }
    }

    fn anchor(&mut self, anchor: [f64; 2], period: Option<f64>) {
        self.shape(&Part::rect([0.0; 2], [0.0; 2]), anchor, period);
    }

    #[inline(always)]
    fn part(&mut self, part: &Part) {
        if !part.is_clearly_valid() {
            self.shape(part, [0.0; 2], None);
        }
        self.times(&[part.birth, part.death]);
        if let Form::Turned {
            direction: [x, y], ..
        } = part.form
        {
            self.require(
                (0.25..=4.0).contains(&(x * x + y * y)),
                ChoiceError::Direction,
            );
        }
        if let Some(key) = part.key {
            let is_shared = *self.makeup.key.get_or_insert(key) == key;
            self.require(
                is_shared && part.kind() == Kind::CentredDisks,
                ChoiceError::Key,
            );
        } else {
            self.makeup.kind = self.makeup.kind.unwrap_or(part.kind()).with(part.kind());
            self.require(self.makeup.kind.is_some(), ChoiceError::MixedParts);
        }
    }
}
