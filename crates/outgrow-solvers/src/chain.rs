//! The nearest-neighbour chain: fates from searches for a shape's first contact, and nothing else.
//!
//! If two shapes are each other's first contact, nothing happens to either before they touch. So the
//! less important one goes then, and can be removed, as it has touched nobody else. To find such a pair,
//! go from any shape to its first contact, and on from there. The contacts come ever earlier, so the
//! chain ends in a pair. A removal leaves the rest of the chain as it is. Each search adds a link or
//! takes two at most, which makes three searches a removal, and one more for a survivor.
//!
//! Contacts must be in one strict order. Of two that tie in time and share a shape, that order must put
//! first the one that eliminates the shape, and of two such, the one with the more important rival.

use crate::meter::Halt;

/// One shape's contact with an `other`.
#[derive(Clone, Copy)]
pub(crate) struct Contact<T> {
    pub(crate) time: T,
    pub(crate) other: u32,
}

/// The shapes that are still present, named as their owner likes.
pub(crate) trait Crowd {
    type Time: Copy;

    fn is_present(&self, shape: u32) -> bool;

    /// The first contact of `shape` with another that is present. It is no later than a `known` one.
    fn first_contact(
        &mut self,
        shape: u32,
        known: Option<Contact<Self::Time>>,
    ) -> Result<Option<Contact<Self::Time>>, Halt>;

    /// Records that the less important of the `pair` vanishes at `time`, and removes it.
    fn eliminate(&mut self, pair: [u32; 2], time: Self::Time) -> Result<(), Halt>;
}

/// Removes shapes until `start` is gone, or its `rival` is, or it has no contact. No search looks past the
/// time of the `rival`.
pub(crate) fn follow<C: Crowd>(
    crowd: &mut C,
    start: u32,
    rival: Option<Contact<C::Time>>,
) -> Result<(), Halt> {
    // Each link is a shape, and its contact with the one before it, whose first contact that is.
    let mut links: Vec<(u32, Contact<C::Time>)> = Vec::new();
    loop {
        let is_open =
            || crowd.is_present(start) && rival.is_none_or(|it| crowd.is_present(it.other));
        let (shape, back) = match links.last() {
            Some(&(shape, back)) => (shape, Some(back)),
            None if is_open() => (start, None),
            None => return Ok(()),
        };
        let Some(Contact { time, other }) = crowd.first_contact(shape, back.or(rival))? else {
            return Ok(());
        };
        if back.is_some_and(|back| back.other == other) {
            crowd.eliminate([shape, other], time)?;
            links.pop();
            links.pop_if(|(before, _)| !crowd.is_present(*before));
        } else {
            links.push((other, Contact { time, other: shape }));
        }
    }
}
