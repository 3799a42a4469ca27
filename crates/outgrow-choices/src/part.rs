//! The pieces that figures are made of, as outlines at time 1 around an anchor at the origin.

use outgrow_geometry::{OffsetDisk, Rect, ShapeError, WrappedRect};

/// A box or a disk, which need not contain the anchor that it grows from.
///
/// Times between boxes compare exactly, and so do times between disks with the same centre. For
/// other disks the computed `f64` is the definition. One input can't have both boxes and disks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Part(pub(crate) Form);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Form {
    Rect(Frame),
    Disk { center: [f64; 2], radius: f64 },
}

impl Part {
    /// The box between the offsets `min` and `max` at time 1. It may be flat.
    #[inline]
    pub fn rect(min: [f64; 2], max: [f64; 2]) -> Self {
        // Adding 0 turns -0 into 0, so that no difference of sides is -0 and flips a quotient.
        let [min, max] = [min, max].map(|corner| corner.map(|side| side + 0.0));
        Self(Form::Rect(Frame { min, max }))
    }

    /// The disk that has its centre at the offset `center` at time 1.
    #[inline]
    pub fn disk(center: [f64; 2], radius: f64) -> Self {
        Self(Form::Disk { center, radius })
    }

    pub(crate) fn is_disk(&self) -> bool {
        matches!(self.0, Form::Disk { .. })
    }

    /// The part itself, or a box around a disk with room for the rounding of a glancing touch.
    #[inline]
    pub(crate) fn frame(&self) -> Frame {
        match self.0 {
            Form::Rect(frame) => frame,
            Form::Disk { center, radius } => {
                let reach = radius + 1e-12 * (radius + center[0].abs() + center[1].abs());
                Frame {
                    min: center.map(|middle| middle - reach),
                    max: center.map(|middle| middle + reach),
                }
            }
        }
    }

    /// Whether nothing can touch `other` sooner than this part, on the same anchor.
    pub(crate) fn covers(&self, other: &Self) -> bool {
        match (self.0, other.0) {
            (Form::Rect(own), Form::Rect(other)) => own.union(other) == own,
            (
                Form::Disk { center, radius },
                Form::Disk {
                    center: at,
                    radius: other,
                },
            ) => center == at && radius >= other,
            _ => false,
        }
    }

    /// A part is valid if the shape that it makes with its anchor is.
    #[inline]
    pub(crate) fn check(&self, anchor: [f64; 2], period: Option<f64>) -> Result<(), ShapeError> {
        match self.0 {
            Form::Rect(Frame { min, max }) => {
                let rect = Rect::new(anchor, min, max)?;
                period.map_or(Ok(()), |period| WrappedRect::new(rect, period).map(drop))
            }
            Form::Disk { center, radius } => {
                let disk = OffsetDisk::new(anchor, center, radius)?;
                period.map_or(Ok(()), |period| disk.wrapped(period).map(drop))
            }
        }
    }
}

/// The corners of a box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Frame {
    pub(crate) min: [f64; 2],
    pub(crate) max: [f64; 2],
}

impl Frame {
    pub(crate) const EMPTY: Self = Self {
        min: [f64::INFINITY; 2],
        max: [f64::NEG_INFINITY; 2],
    };

    #[inline]
    pub(crate) fn point(point: [f64; 2]) -> Self {
        Self {
            min: point,
            max: point,
        }
    }

    #[inline]
    pub(crate) fn union(self, other: Self) -> Self {
        Self {
            min: [
                least(self.min[0], other.min[0]),
                least(self.min[1], other.min[1]),
            ],
            max: [
                most(self.max[0], other.max[0]),
                most(self.max[1], other.max[1]),
            ],
        }
    }
}

/// Unlike `f64::min`, this is one instruction.
#[inline(always)]
pub(crate) fn least(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}

/// Unlike `f64::max`, this is one instruction.
#[inline(always)]
pub(crate) fn most(a: f64, b: f64) -> f64 {
    if b > a { b } else { a }
}
