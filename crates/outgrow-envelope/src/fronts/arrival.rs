//! When one moving point reaches another, in an exact order that has no ties.
//!
//! Each front is padded by an infinitesimal δ, and a lower rank has an infinitely thicker pad. An arrival
//! is then at `(gap − δ − δ') / speed`. So of two that are equal as real numbers, the one with the thickest
//! pad comes first, and if they share that pad, the one whose gap closes more slowly.

use std::cmp::Ordering;

use outgrow_geometry::exact::{Ratio, two_sum};

/// Covers the rounding of two times.
const MARGIN: f64 = 1.0 + 4.0 * Ratio::ERROR;

/// A point that is at `position + speed · t` at the time t.
///
/// Each number must be 0 or have a magnitude from 1e-100 to 1e100. Otherwise answers are unspecified.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Front {
    /// Where it is at time 0.
    pub position: f64,
    /// How fast it moves up the axis.
    pub speed: f64,
    /// What breaks ties: the lower rank is reached first.
    pub rank: u32,
}

/// A front that chases others up the axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ray {
    /// Where it starts, and how it moves.
    pub front: Front,
    /// What is added to every gap, as for a way around a circle. It must be 0, or no shorter than any gap.
    pub detour: f64,
}

impl Ray {
    /// When it reaches `target`: at 0 if that does not start ahead, and perhaps never.
    #[inline]
    pub fn arrival(&self, target: Front) -> Arrival {
        let (gap, speed) = (self.gap(target), self.front.speed - target.speed);
        let value = match (gap > 0.0, speed > 0.0) {
            (false, _) => 0.0,
            (true, true) => gap / speed,
            (true, false) => f64::INFINITY,
        };
        let ray = *self;
        Arrival { value, ray, target }
    }

    /// Whether rounded numbers already show that it does not reach `target` by `deadline`.
    #[inline]
    pub fn clearly_misses(&self, target: Front, deadline: &Arrival) -> bool {
        let speed = self.front.speed - target.speed;
        let gap = self.gap(target);
        (gap > 0.0) & (gap > speed * (deadline.value * MARGIN))
    }

    #[inline]
    fn gap(&self, target: Front) -> f64 {
        if self.detour == 0.0 {
            target.position - self.front.position
        } else {
            self.ratio(target).gap()
        }
    }

    #[inline]
    fn ratio(&self, target: Front) -> Ratio {
        let (from, speed) = (self.front.position, [self.front.speed, -target.speed]);
        Ratio::with_detour(from, target.position, self.detour, speed)
    }
}

impl From<Front> for Ray {
    #[inline]
    fn from(front: Front) -> Self {
        Self { front, detour: 0.0 }
    }
}

/// The time at which a [`Ray`] reaches a [`Front`]. Comparisons are exact and take constant time.
///
/// Two arrivals that are neither at 0 nor never are equal only if they are between the same two ranks.
/// If the real times tie, the one with the lowest rank of all comes first.
#[derive(Clone, Copy, Debug)]
pub struct Arrival {
    value: f64,
    ray: Ray,
    target: Front,
}

impl Arrival {
    /// Later than all others.
    pub const NEVER: Self = {
        let (position, speed, rank) = (0.0, 0.0, 0);
        let front = Front {
            position,
            speed,
            rank,
        };
        Self {
            value: f64::INFINITY,
            ray: Ray { front, detour: 0.0 },
            target: front,
        }
    };

    /// The time as an `f64`, within a few roundings. It is 0 or infinite only if the true time is.
    #[inline]
    pub fn value(&self) -> f64 {
        self.value
    }

    /// Compares the real times, whatever the ranks.
    #[inline]
    pub(super) fn cmp_unpadded(&self, other: &Self) -> Ordering {
        (self.cmp_values(other)).unwrap_or_else(|| self.cmp_ratios(other))
    }

    /// `None` if the rounded times are too close to tell.
    #[inline]
    fn cmp_values(&self, other: &Self) -> Option<Ordering> {
        if self.value * MARGIN < other.value {
            Some(Ordering::Less)
        } else if other.value * MARGIN < self.value {
            Some(Ordering::Greater)
        } else {
            (self.value == 0.0 || self.value == f64::INFINITY).then_some(Ordering::Equal)
        }
    }

    fn cmp_ratios(&self, other: &Self) -> Ordering {
        (self.ray.ratio(self.target)).compare(&other.ray.ratio(other.target))
    }

    /// What orders equal times: the lower rank, the exact speed, and the higher rank.
    fn padding(&self) -> (u32, [f64; 2], u32) {
        let (chaser, target) = (self.ray.front, self.target);
        let speed = two_sum(chaser.speed, -target.speed);
        let ranks = (chaser.rank.min(target.rank), chaser.rank.max(target.rank));
        (ranks.0, speed, ranks.1)
    }

    #[inline(never)]
    fn cmp_exactly(&self, other: &Self) -> Ordering {
        let by_padding = || self.padding().partial_cmp(&other.padding());
        (self.cmp_ratios(other)).then_with(|| by_padding().unwrap_or(Ordering::Equal))
    }
}

impl Ord for Arrival {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        (self.cmp_values(other)).unwrap_or_else(|| self.cmp_exactly(other))
    }
}

impl PartialOrd for Arrival {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Arrival {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Arrival {}
