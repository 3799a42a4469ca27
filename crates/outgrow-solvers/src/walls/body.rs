//! A box as four moving sides.
//!
//! Each [`Heading`] has an axis of its own that points its way. So one kind of question serves all four
//! sides: when does a ray reach a front that lies ahead?

use outgrow_envelope::{Arrival, Front, Ray};
use outgrow_geometry::Rect;

use self::Heading::{East, North, South, West};

#[derive(Clone, Copy, Debug)]
pub(super) enum Heading {
    East,
    West,
    North,
    South,
}

impl Heading {
    pub(super) const ALL: [Self; 4] = [East, West, North, South];

    #[inline]
    fn axis(self) -> usize {
        self as usize / 2
    }

    /// 1 if it goes up its axis, and otherwise -1.
    #[inline]
    pub(super) fn sign(self) -> f64 {
        self.pick([-1.0, 1.0])
    }

    /// That one of a lower and an upper thing which lies further this way.
    #[inline]
    pub(super) fn pick<T>(self, [lower, upper]: [T; 2]) -> T {
        match self {
            East | North => upper,
            West | South => lower,
        }
    }

    #[inline]
    pub(super) fn reversed(self) -> Self {
        Self::ALL[self as usize ^ 1]
    }
}

/// The rank of a front that bounds those of several boxes: at a tie, it is reached before them all.
pub(super) const BOUND: u32 = 0;

#[derive(Clone, Copy)]
pub(super) struct Body {
    pub(super) anchor: [f64; 2],
    /// The speeds of the lower and the upper side on each axis.
    speeds: [[f64; 2]; 2],
    /// The index in the input.
    pub(super) shape: u32,
}

impl Body {
    /// Anchors that are one place get the same bits: no -0, and on a cylinder no x of half a period.
    pub(super) fn new(shape: u32, rect: &Rect<2>, period: Option<f64>) -> Self {
        let [x, y]: [f64; 2] = rect.anchor().into();
        let x = if period == Some(2.0 * x) { -x } else { x };
        Self {
            anchor: [x + 0.0, y + 0.0],
            speeds: [0, 1].map(|axis| [rect.min()[axis], rect.max()[axis]]),
            shape,
        }
    }

    /// The side that faces a ray with this `heading`.
    #[inline]
    pub(super) fn front(&self, heading: Heading) -> Front {
        self.side(heading.reversed(), heading)
    }

    /// The side that leads toward `heading`.
    #[inline]
    pub(super) fn ray(&self, heading: Heading) -> Ray {
        self.side(heading, heading).into()
    }

    /// The side that faces `outward`, on the axis of `heading`.
    #[inline]
    fn side(&self, outward: Heading, heading: Heading) -> Front {
        let (axis, sign) = (heading.axis(), heading.sign());
        Front {
            position: sign * self.anchor[axis],
            speed: sign * outward.pick(self.speeds[axis]),
            rank: BOUND + 1 + self.shape,
        }
    }
}

/// The rays of one box, by heading. On a cylinder, it may be a copy one turn away.
#[derive(Clone, Copy)]
pub(super) struct Probe([Ray; 4]);

impl Probe {
    /// The `body`, moved east by `shift`.
    #[inline]
    pub(super) fn new(body: &Body, shift: f64) -> Self {
        let mut rays = Heading::ALL.map(|heading| body.ray(heading));
        (rays[East as usize].detour, rays[West as usize].detour) = (-shift, shift);
        Self(rays)
    }

    #[inline]
    pub(super) fn ray(&self, heading: Heading) -> &Ray {
        &self.0[heading as usize]
    }

    /// When it first overlaps `other` on the axis of `heading`.
    #[inline]
    pub(super) fn overlap(&self, other: &Body, heading: Heading) -> Arrival {
        let arrival = |heading| self.ray(heading).arrival(other.front(heading));
        let ahead = arrival(heading);
        match ahead.value() > 0.0 {
            true => ahead,
            false => arrival(heading.reversed()),
        }
    }

    #[inline]
    pub(super) fn touch(&self, other: &Body) -> Arrival {
        self.overlap(other, East).max(self.overlap(other, North))
    }

    /// A quick test that rules out most boxes which it does not touch by `deadline`.
    #[inline]
    pub(super) fn clearly_misses(&self, other: &Body, deadline: &Arrival) -> bool {
        let misses = |heading| (self.ray(heading)).clearly_misses(other.front(heading), deadline);
        misses(East) | misses(West) | misses(North) | misses(South)
    }
}
