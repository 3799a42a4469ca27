//! What figures are made of: outlines at time 1 around an anchor at the origin.

use outgrow_geometry::{MAX_MAGNITUDE, MIN_MAGNITUDE, OffsetDisk, Rect, ShapeError, WrappedRect};

use crate::sides::{self, Sides};

/// A box or a disk, which need not contain the anchor that it grows from.
///
/// Times between boxes compare exactly, and so do times between disks with the same centre. For
/// other disks the computed `f64` is the definition. The parts that have no [key](Self::with_key)
/// must be all boxes or all disks.
///
/// ```
/// use outgrow_choices::{Composite, Part, Rules};
///
/// // Two slanting streets, whose upright boxes would touch at time 1.
/// let name = Part::turned([0.0; 2], [4.0, 0.5], [1.0, 1.0]);
/// let streets = [0.0, 9.0].map(|x| Composite::new([x, 0.0]).with_part(name));
/// assert_eq!(Rules::new().solve(&streets)?[1].time(), 4.5);
/// # Ok::<(), outgrow_choices::ChoiceError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Part {
    pub(crate) form: Form,
    pub(crate) birth: f64,
    pub(crate) death: f64,
    pub(crate) key: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Form {
    Rect(Sides),
    Turned {
        center: [f64; 2],
        half_sizes: [f64; 2],
        direction: [f64; 2],
    },
    Disk {
        center: [f64; 2],
        radius: f64,
    },
}

impl Part {
    /// The box between the offsets `min` and `max` at time 1. It may be flat.
    #[inline]
    pub fn rect(min: [f64; 2], max: [f64; 2]) -> Self {
        Self::new(Form::Rect(sides::of_corners(min, max)))
    }

    /// The points `center + a·u + b·u⊥` with |a| and |b| at most the `half_sizes`, where `u` is
    /// the `direction` and `u⊥` is `u` turned left. The length of `u` must be from 0.5 to 2.
    #[inline]
    pub fn turned(center: [f64; 2], half_sizes: [f64; 2], direction: [f64; 2]) -> Self {
        Self::new(Form::Turned {
            center,
            half_sizes,
            direction,
        })
    }

    /// The disk that has its centre at the offset `center` at time 1.
    #[inline]
    pub fn disk(center: [f64; 2], radius: f64) -> Self {
        Self::new(Form::Disk { center, radius })
    }

    /// Makes the part exist only between two times, so that an outline can change.
    #[inline]
    pub fn during(self, birth: f64, death: f64) -> Self {
        Self {
            birth,
            death,
            ..self
        }
    }

    /// Makes the part meet only parts with the same key. It must be a disk with its centre on the
    /// anchor, and a figure can use only one key.
    #[inline]
    pub fn with_key(self, key: u32) -> Self {
        Self {
            key: Some(key),
            ..self
        }
    }

    #[inline]
    fn new(form: Form) -> Self {
        Self {
            form,
            birth: 0.0,
            death: f64::INFINITY,
            key: None,
        }
    }

    /// Whether its [reach](Self::reach) says all about it.
    #[inline]
    pub(crate) fn is_plain(&self) -> bool {
        matches!(self.form, Form::Rect(_)) && self.birth == 0.0 && self.death == f64::INFINITY
    }

    #[inline]
    pub(crate) fn kind(&self) -> Kind {
        match self.form {
            Form::Rect(_) => Kind::UprightBoxes,
            Form::Turned { .. } => Kind::Boxes,
            Form::Disk { center, .. } if center == [0.0; 2] => Kind::CentredDisks,
            Form::Disk { .. } => Kind::Disks,
        }
    }

    /// An upright box around the part, with room for whatever had to be rounded.
    #[inline(always)]
    pub(crate) fn reach(&self) -> Sides {
        let ([x, y], [width, height]) = match self.form {
            Form::Rect(reach) => return reach,
            Form::Disk { center, radius } if center == [0.0; 2] => return [radius; 4],
            Form::Disk { center, radius } => (center, [radius; 2]),
            Form::Turned {
                center,
                half_sizes: [a, b],
                direction,
            } => {
                let [cos, sin] = direction.map(f64::abs);
                (center, [a * cos + b * sin, a * sin + b * cos])
            }
        };
        let room = 1e-12 * (width + height + x.abs() + y.abs());
        [width + x, width - x, height + y, height - y].map(|side| side + room)
    }

    /// Spares the usual box the full [check](Self::check), which is too slow for hundreds of parts.
    #[inline]
    pub(crate) fn is_clearly_valid(&self) -> bool {
        let Form::Rect(reach @ [east, west, north, south]) = self.form else {
            return false;
        };
        let is_in_range = |side: &f64| (MIN_MAGNITUDE..=MAX_MAGNITUDE).contains(&side.abs());
        reach.iter().all(is_in_range) && east + west > 0.0 && north + south > 0.0
    }

    /// A part is valid if the shape that it makes with its anchor is.
    #[inline]
    pub(crate) fn check(&self, anchor: [f64; 2], period: Option<f64>) -> Result<(), ShapeError> {
        let check_box = |[min, max]: [[f64; 2]; 2]| {
            let rect = Rect::new(anchor, min, max)?;
            period.map_or(Ok(()), |period| WrappedRect::new(rect, period).map(drop))
        };
        match self.form {
            Form::Rect(reach) => check_box(sides::corners(reach)),
            Form::Turned {
                center,
                half_sizes,
                direction,
            } => [[center; 2], [[0.0; 2], half_sizes], [direction; 2]]
                .into_iter()
                .try_for_each(check_box),
            Form::Disk { center, radius } => {
                let disk = OffsetDisk::new(anchor, center, radius)?;
                period.map_or(Ok(()), |period| disk.wrapped(period).map(drop))
            }
        }
    }
}

/// What all of some parts are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    UprightBoxes,
    Boxes,
    CentredDisks,
    Disks,
}

impl Kind {
    /// `None` for boxes with disks, which can't be mixed.
    #[inline]
    pub(crate) fn with(self, other: Self) -> Option<Self> {
        ((self <= Self::Boxes) == (other <= Self::Boxes)).then(|| self.max(other))
    }
}

/// Parts can meet only within a layer, and in the second only if they have the same key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Layer {
    Common,
    Keyed,
}
