//! A point of an area or a line at which its label may stand, and the room that it has there.

/// A point that a label may take, once it fits there.
///
/// Lengths are on the ground: in degrees of longitude on Web Mercator, or in the plane's own units,
/// with y pointing up.
///
/// ```
/// use outgrow_map::{Label, Layout, Site};
///
/// // One tile of 512 pixels holds 360°, so these 90° are 256 pixels long at zoom 1.
/// let street = [Site::along([8.0, 0.0], [0.0, 90.0])];
/// let labels = Layout::new().place(&[Label::rect([8.0, 0.0], 256.0, 12.0).with_sites(&street)])?;
/// let minzooms = labels.minzooms()?;
/// assert_eq!((minzooms.minzoom(0), labels.taken(&minzooms, 0).angle), (1.0, Some(-90.0)));
/// # Ok::<(), outgrow_map::MapError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Site {
    pub(crate) point: [f64; 2],
    pub(crate) room: [f64; 2],
    pub(crate) is_along: bool,
}

impl Site {
    /// For a level label in an area whose `room` has this width and height. A side of 0 is no limit.
    pub fn inside(point: [f64; 2], room: [f64; 2]) -> Self {
        Self {
            point,
            room,
            is_along: false,
        }
    }

    /// For an upright label along a straight stretch of a line. `span` leads from one end of the
    /// stretch to the other, and `point` is its middle.
    pub fn along(point: [f64; 2], span: [f64; 2]) -> Self {
        Self {
            point,
            room: span,
            is_along: true,
        }
    }

    /// The point, in the coordinates of the labels.
    pub fn point(&self) -> [f64; 2] {
        self.point
    }

    /// The width and height that it has in an area, if that limits it.
    pub fn room(&self) -> Option<[f64; 2]> {
        (!self.is_along && self.room != [0.0; 2]).then_some(self.room)
    }
}
