//! Tests one box against eight, with the vector instructions that the processor has.
//!
//! Two entries overlap in y unless the room below one and the room above the other fill the strip.
//! Both sums are made by one addition, in the two halves of a word, and a sum that is too large shows
//! in the top bit of its half.

use fearless_simd::prelude::{SimdBase, SimdMask};
use fearless_simd::u32x8;

/// The boxes that one test covers.
pub(crate) const LANES: usize = 8;

const TOO_LARGE: u32 = 0x8000_8000;

/// The columns of [`LANES`] consecutive entries.
#[derive(Clone, Copy)]
pub(crate) struct Window<'a> {
    pub(crate) lefts: &'a [u32],
    pub(crate) rights: &'a [u32],
    pub(crate) rooms: &'a [u32],
}

/// A proof that the processor has some instructions.
pub(crate) trait Lanes: Copy + Sync {
    /// Compiles `kernel`, and all that is inlined into it, for these instructions.
    fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R;

    /// A bit for each entry of `window` that overlaps the one with these sides and this room.
    fn overlapping(self, left: u32, right: u32, room: u32, window: Window<'_>) -> u8;
}

/// A negative difference in x sets the top bit too, since x has 31 bits at most.
macro_rules! apart {
    ($to_right:expr, $to_left:expr, $rooms:expr) => {
        (($to_right | $to_left) & (1u32 << 31)) | ($rooms & TOO_LARGE)
    };
}

impl<S: fearless_simd::Simd> Lanes for S {
    #[inline(always)]
    fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R {
        fearless_simd::Simd::vectorize(self, kernel)
    }

    #[inline(always)]
    fn overlapping(self, left: u32, right: u32, room: u32, window: Window<'_>) -> u8 {
        let apart = apart!(
            u32x8::splat(self, right) - u32x8::from_slice(self, window.lefts),
            u32x8::from_slice(self, window.rights) - left,
            u32x8::from_slice(self, window.rooms) + room.rotate_left(16)
        );
        apart.simd_eq(0).to_bitmask() as u8
    }
}

/// No vector instructions. The fallback of `fearless_simd` would be much more code.
#[derive(Clone, Copy)]
pub(crate) struct Scalar;

impl Lanes for Scalar {
    #[inline(always)]
    fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }

    #[inline(always)]
    fn overlapping(self, left: u32, right: u32, room: u32, window: Window<'_>) -> u8 {
        (0..LANES).fold(0, |bits, lane| {
            let apart = apart!(
                right.wrapping_sub(window.lefts[lane]),
                window.rights[lane].wrapping_sub(left),
                window.rooms[lane].wrapping_add(room.rotate_left(16))
            );
            bits | u8::from(apart == 0) << lane
        })
    }
}
