//! The boxes that a sweep is given.

/// A closed, axis-aligned box in the plane. It may be flat or infinite.
///
/// Which pairs are listed for a box with a NaN, or with `min` above `max`, is unspecified.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Extent {
    /// The least x and y.
    pub min: [f64; 2],
    /// The greatest x and y.
    pub max: [f64; 2],
}

/// Writes the extents of consecutive boxes, from the given index on. Asking for many at a time lets
/// the caller's code be inlined into a loop, and the sweep be compiled only once.
pub(crate) type Source<'a> = &'a (dyn Fn(usize, &mut [Extent]) + Sync);
