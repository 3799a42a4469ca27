//! The figures and the settings together: the exact times that the definition speaks of.

use crate::cast::{Cast, Head};
use crate::contact::first_contact;
use crate::fate::{Fate, NOBODY};
use crate::moment::Moment;

#[derive(Clone, Copy)]
pub(crate) struct Stage<'a> {
    pub(crate) cast: &'a dyn Cast,
    pub(crate) period: Option<f64>,
    pub(crate) truce: f64,
    pub(crate) divisor: f64,
}

impl Stage<'_> {
    /// A birth, a death or the truce as a time.
    #[inline]
    pub(crate) fn moment(&self, time: f64) -> Moment {
        Moment::quotient(time, self.divisor)
    }

    /// The time after which a figure can meet others.
    #[inline]
    pub(crate) fn debut(&self, head: &Head) -> Moment {
        self.moment(head.birth.max(self.truce))
    }

    /// The first contact of a part of one figure with a part of another, after both debuts.
    pub(crate) fn contact(&self, figures: [usize; 2], parts: [usize; 2]) -> Option<Moment> {
        let (a, birth) = self.cast.piece(figures[0], parts[0]);
        let (b, other_birth) = self.cast.piece(figures[1], parts[1]);
        let after = birth.max(other_birth).max(self.truce);
        if after == f64::INFINITY {
            return None;
        }
        first_contact(&a, &b, &self.moment(after), self.period)
    }

    /// The exact time at which `figure` ends.
    pub(crate) fn end(&self, figure: usize, fate: &Fate) -> Moment {
        let contact = fate
            .eliminator()
            .and_then(|other| self.contact([figure, other], fate.parts.map(usize::from)));
        contact.unwrap_or_else(|| self.moment(self.cast.head(figure).death))
    }

    /// The fate of a figure that nothing eliminates.
    #[inline]
    pub(crate) fn full_life(&self, head: &Head, alternative: usize) -> Fate {
        Fate {
            time: self.moment(head.death).value(),
            eliminator: NOBODY,
            alternative: alternative as u8,
            parts: [0; 2],
            lives: head.death > head.birth,
        }
    }
}
