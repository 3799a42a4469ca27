//! An independent proof that a result is the elimination order.
//!
//! The recurrence has one solution, by induction on priority. So claims are right if each names a
//! more important shape that is alive when the two touch, and no other such shape touches sooner, or
//! as soon and with more importance. The first half is a look at each claim. The second is a search
//! for a counterexample among the pairs that may touch within both their lifetimes ([`sweep`]).
//!
//! A claim's eliminator fixes its exact time, so stated times decide nothing; they are only compared.
//! Nothing here is shared with a solver except the shapes' own touch times and bounds.

mod claim;
mod fault;
mod kd_tree;
mod sweep;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;

use outgrow_geometry::{Bounds, Shape, TouchTime};

pub use claim::Claim;
pub use fault::{Fault, FaultKind};

/// Checks that `claims` are the elimination order of `shapes`, and returns what is wrong with them.
///
/// Both are in priority order. No fault means that every time, eliminator and given rank is the one
/// that the definition asks for, exact ties included. Faults are sorted by shape, one a shape at most. A false claim can
/// hide others or make a true one look false, so the list need not be complete or minimal.
///
/// It takes O(n) space and O(n log² n) time for building k-d trees, plus O(n log n) searches among
/// shapes that do not overlap. Those take about logarithmic time each, and linear time at worst.
///
/// ```
/// use outgrow_geometry::Disk;
/// use outgrow_solvers::{Claim, verify};
///
/// let disks = [Disk::new([0.0, 0.0], 1.0)?, Disk::new([4.0, 0.0], 1.0)?];
/// let survivor = Claim::new(f64::INFINITY, None);
/// assert!(verify(&disks, &[survivor, Claim::new(2.0, Some(0))]).is_empty());
///
/// let faults = verify(&disks, &[survivor, survivor]);
/// assert_eq!((faults[0].shape(), faults[0].other()), (1, Some(0)));
/// # Ok::<(), outgrow_geometry::ShapeError>(())
/// ```
#[must_use]
pub fn verify<S, const D: usize>(shapes: &[S], claims: &[Claim]) -> Vec<Fault>
where
    S: Shape<Bounds = Bounds<D>>,
{
    verify_until(shapes, claims, f64::INFINITY)
}

/// Like [`verify`], at the same cost, for a result that says nothing about times from `horizon` on,
/// as a map says nothing about zooms below 0.
///
/// A claim without an eliminator then means that the shape lasts until `horizon`, and a claim with
/// one that it vanishes earlier. Either passes for a touch that lies within the rounding error of
/// its touch time from `horizon`.
///
/// # Panics
///
/// If `horizon` is not positive.
#[must_use]
pub fn verify_until<S, const D: usize>(shapes: &[S], claims: &[Claim], horizon: f64) -> Vec<Fault>
where
    S: Shape<Bounds = Bounds<D>>,
{
    assert!(horizon > 0.0, "the horizon must be positive, not {horizon}");
    if shapes.len() != claims.len() {
        return vec![Fault {
            shape: shapes.len().min(claims.len()),
            other: None,
            kind: FaultKind::Unmatched,
        }];
    }
    let mut faults = Vec::new();
    let mut audit = Audit {
        shapes,
        horizon,
        fates: Vec::with_capacity(shapes.len()),
    };
    for (i, claim) in claims.iter().enumerate() {
        let fate = audit.fate(i, claim).unwrap_or_else(|kind| {
            let other = claim.eliminator.filter(|&j| j < shapes.len());
            faults.push(Fault {
                shape: i,
                other,
                kind,
            });
            Fate::Refuted
        });
        audit.fates.push(fate);
    }
    faults.extend(audit.missed_touches());
    faults.extend(audit.misplaced(claims));
    faults.sort_by_key(|fault| (fault.shape, fault.other));
    // One shape that lives too long meets many others; the first of them makes the point.
    faults.dedup_by_key(|fault| fault.shape);
    faults
}

/// What is left of a claim after a look at it and its eliminator.
enum Fate<'a, S> {
    Vanishes {
        time: TouchTime<'a, S>,
        eliminator: usize,
    },
    /// It lasts until the horizon.
    Lasts,
    /// The claim is false. It takes no further part, so that one fault does not cause many.
    Refuted,
}

struct Audit<'a, S> {
    shapes: &'a [S],
    horizon: f64,
    fates: Vec<Fate<'a, S>>,
}

impl<'a, S: Shape<Bounds = Bounds<D>>, const D: usize> Audit<'a, S> {
    /// Computed touch times this far apart, relatively, are in the order of the exact ones.
    const DOUBT: f64 = 4.0 * S::TOUCH_TIME_ERROR;

    fn touch_time(&self, i: usize, j: usize) -> TouchTime<'a, S> {
        TouchTime::new(&self.shapes[i], &self.shapes[j])
    }

    /// Checks claim `i` against its eliminator. The fates before it are known.
    fn fate(&self, i: usize, claim: &Claim) -> Result<Fate<'a, S>, FaultKind> {
        self.shapes[i]
            .bounds()
            .validate()
            .map_err(|_| FaultKind::InvalidBounds)?;
        let Some(j) = claim.eliminator else {
            return if claim.latest >= self.horizon {
                Ok(Fate::Lasts)
            } else {
                Err(FaultKind::MissingEliminator)
            };
        };
        if j >= self.shapes.len() {
            return Err(FaultKind::UnknownEliminator);
        }
        if j >= i {
            return Err(FaultKind::LesserEliminator);
        }
        let time = self.touch_time(i, j);
        if time.value() >= self.horizon * (1.0 + Self::DOUBT) {
            return Err(FaultKind::NoTouch);
        }
        if !(claim.earliest..=claim.latest).contains(&time.value()) {
            return Err(FaultKind::WrongTime {
                touch_time: time.value(),
            });
        }
        if matches!(&self.fates[j], Fate::Vanishes { time: end, .. } if *end <= time) {
            return Err(FaultKind::VanishedEliminator);
        }
        Ok(Fate::Vanishes {
            time,
            eliminator: j,
        })
    }

    fn is_alive_after(&self, i: usize, time: &TouchTime<'a, S>) -> bool {
        match &self.fates[i] {
            Fate::Vanishes { time: end, .. } => time < end,
            Fate::Lasts => time.value() < self.horizon * (1.0 - Self::DOUBT),
            Fate::Refuted => false,
        }
    }

    /// The fault if the more important of `a` and `b` should have eliminated the other.
    fn missed_touch(&self, a: usize, b: usize) -> Option<Fault> {
        let (shape, other) = (a.max(b), a.min(b));
        let stated = match &self.fates[shape] {
            Fate::Vanishes { eliminator, .. } if *eliminator == other => return None,
            Fate::Vanishes { time, eliminator } => Some((time, *eliminator)),
            _ => None,
        };
        let time = self.touch_time(shape, other);
        let kind = if self.is_alive_after(shape, &time) {
            FaultKind::Overlap {
                touch_time: time.value(),
            }
        } else if stated.is_some_and(|(end, eliminator)| other < eliminator && time == *end) {
            FaultKind::WrongTieBreak
        } else {
            return None;
        };
        self.is_alive_after(other, &time).then_some(Fault {
            shape,
            other: Some(other),
            kind,
        })
    }

    fn missed_touches(&self) -> Vec<Fault> {
        let lives = self.fates.iter().enumerate().filter_map(|(index, fate)| {
            let (end, limit) = match *fate {
                // A shape that goes at once can only have missed a more important eliminator.
                Fate::Vanishes { time, eliminator } if time.value() == 0.0 => (0.0, eliminator),
                Fate::Vanishes { time, .. } => (time.value(), usize::MAX),
                Fate::Lasts => (self.horizon, usize::MAX),
                Fate::Refuted => return None,
            };
            let (bounds, end) = (self.shapes[index].bounds(), end * (1.0 + Self::DOUBT));
            Some(sweep::Life::new(index, bounds, end, limit))
        });
        let pairs = sweep::find_pairs(lives.collect(), |a, b| self.missed_touch(a, b).is_some());
        pairs
            .into_iter()
            .filter_map(|(a, b)| self.missed_touch(a, b))
            .collect()
    }

    /// The true order of two shapes, where their fates tell it.
    fn order(&self, a: usize, b: usize) -> Option<Ordering> {
        let by_time = match (&self.fates[a], &self.fates[b]) {
            (Fate::Refuted, _) | (_, Fate::Refuted) => return None,
            (Fate::Vanishes { time: first, .. }, Fate::Vanishes { time: second, .. }) => {
                first.cmp(second)
            }
            (Fate::Vanishes { time, .. }, Fate::Lasts) => {
                self.is_alive_after(b, time).then_some(Ordering::Less)?
            }
            (Fate::Lasts, Fate::Vanishes { .. }) => return self.order(b, a).map(Ordering::reverse),
            (Fate::Lasts, Fate::Lasts) => self.horizon.is_infinite().then_some(Ordering::Equal)?,
        };
        Some(by_time.then(a.cmp(&b)))
    }

    /// Ranks are right if they are distinct, in range, and each is in order with the next.
    fn misplaced(&self, claims: &[Claim]) -> Vec<Fault> {
        let mut faults = Vec::new();
        let mut holders = vec![None; claims.len()];
        for (shape, claim) in claims.iter().enumerate() {
            match claim.rank.map(|rank| holders.get_mut(rank)) {
                None => {}
                Some(None) => faults.push(Fault {
                    shape,
                    other: None,
                    kind: FaultKind::RankOutOfRange,
                }),
                Some(Some(&mut other @ Some(_))) => faults.push(Fault {
                    shape,
                    other,
                    kind: FaultKind::RepeatedRank,
                }),
                Some(Some(vacant)) => *vacant = Some(shape),
            }
        }
        let ranked = holders.into_iter().flatten();
        for (shape, next) in ranked.clone().zip(ranked.skip(1)) {
            if self.order(shape, next) == Some(Ordering::Greater) {
                faults.push(Fault {
                    shape,
                    other: Some(next),
                    kind: FaultKind::OutOfOrder,
                });
            }
        }
        faults
    }
}
