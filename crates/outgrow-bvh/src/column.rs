//! The unit of storage: one number for each of eight lanes.

/// The number of items in a [`Packet`](crate::Packet), and of children in a node.
pub const LANES: usize = 8;

/// One number for each lane, filling one cache line.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub struct Column(pub(crate) [f64; LANES]);
