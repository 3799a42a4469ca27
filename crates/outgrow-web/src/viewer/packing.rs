//! The forms in which numbers reach the page, which `page/payload.js` reads.

use std::io::{self, Write};

/// Stands for no label.
const NOBODY: u32 = u32::MAX;

/// Writes the first byte of every number, then the second, and so on, which compresses better.
pub(super) fn write_column<T, const N: usize>(
    out: &mut impl Write,
    items: impl IntoIterator<Item = T>,
    number: impl FnMut(T) -> [u8; N],
) -> io::Result<()> {
    let numbers: Vec<[u8; N]> = items.into_iter().map(number).collect();
    (0..N).try_for_each(|byte| {
        let plane: Vec<u8> = numbers.iter().map(|number| number[byte]).collect();
        out.write_all(&plane)
    })
}

/// Single precision, which is enough for pixels.
pub(super) fn single(number: f64) -> [u8; 4] {
    (number as f32).to_le_bytes()
}

pub(super) fn rank_or_nobody(rank: Option<usize>) -> [u8; 4] {
    rank.map_or(NOBODY, |rank| rank as u32).to_le_bytes()
}
