//! The usual rows of delimited text, which start with a value and have no quotes.
//!
//! Cells are too short for a search each. So the separators of 64 bytes become the bits of one word,
//! and the quotes and line ends those of another. The words start where the row does, so most rows
//! need one of each, and the loop over their cells takes the same course every time.

use wide::u8x16;

use crate::limits::MAX_COLUMNS;

/// Unicode's other spaces start with the bytes C2, E1, E2 and E3.
#[inline]
fn starts_no_space(byte: u8) -> bool {
    matches!(byte, b'!'..=b'~' | 0xc3..=0xe0 | 0xe4..)
}

/// The offset after the row at `start` and its LF or CRLF. `cell` gets the end of each cell.
/// `None` for any other row, or one that may go on beyond the text.
#[inline]
pub(crate) fn plain_row(
    text: &str,
    start: usize,
    separator: u8,
    mut cell: impl FnMut(usize),
) -> Option<usize> {
    let text = text.as_bytes();
    (text.get(start)).filter(|&&first| starts_no_space(first) && first != separator)?;
    let (mut base, mut cells) = (start, 1);
    while base < text.len() {
        let [mut separators, ends] = match text[base..].first_chunk() {
            Some(bytes) => marks(bytes, separator),
            None => last_marks(&text[base..], separator),
        };
        separators &= ends.wrapping_sub(1) & !ends;
        while separators != 0 {
            cell(base + separators.trailing_zeros() as usize);
            separators &= separators - 1;
            cells += 1;
        }
        if cells > MAX_COLUMNS {
            break;
        }
        if ends != 0 {
            let end = base + ends.trailing_zeros() as usize;
            cell(end);
            return match text[end..] {
                [b'\n', ..] => Some(end + 1),
                [b'\r', b'\n', ..] => Some(end + 2),
                _ => None,
            };
        }
        base += 64;
    }
    None
}

/// A bit for each separator, and one for each line end or quote.
#[inline]
fn marks(bytes: &[u8; 64], separator: u8) -> [u64; 2] {
    let (mut separators, mut ends) = (0, 0);
    for (at, &part) in bytes.as_chunks().0.iter().enumerate() {
        let is = |byte| u8x16::from_array(part).simd_eq(u8x16::splat(byte));
        let bits = |found: u8x16| u64::from(found.to_bitmask()) << (16 * at);
        separators |= bits(is(separator));
        ends |= bits(is(b'\n') | is(b'\r') | is(b'"'));
    }
    [separators, ends]
}

#[cold]
fn last_marks(rest: &[u8], separator: u8) -> [u64; 2] {
    let mut padded = [0; 64];
    padded[..rest.len()].copy_from_slice(rest);
    marks(&padded, separator)
}
