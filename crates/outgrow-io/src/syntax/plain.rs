//! The usual rows of delimited text, which start with a value and have no quotes.
//!
//! Cells are too short for a search each. So the separators, quotes and line ends of 64 bytes at a
//! time become the bits of a word, and a row takes its stops from there.

use crate::limits::MAX_COLUMNS;

/// Unicode's other spaces start with the bytes C2, E1, E2 and E3.
#[inline(always)]
fn starts_no_space(byte: u8) -> bool {
    matches!(byte, b'!'..=b'~' | 0xc3..=0xe0 | 0xe4..)
}

pub(crate) struct PlainRows<'a> {
    text: &'a [u8],
    separator: u8,
    /// The stops that have not been taken among the 64 bytes from `base`.
    stops: u64,
    base: usize,
    /// Where the last row ended.
    resume: usize,
}

impl<'a> PlainRows<'a> {
    pub(crate) fn new(text: &'a str, separator: u8) -> Self {
        Self {
            text: text.as_bytes(),
            separator,
            stops: 0,
            base: 0,
            resume: usize::MAX,
        }
    }

    /// The offset after the row at `start` and its LF or CRLF. `cell` gets the end of each cell.
    /// `None` for any other row, or one that may go on beyond the text.
    #[inline(always)]
    pub(crate) fn row(&mut self, start: usize, mut cell: impl FnMut(usize)) -> Option<usize> {
        self.text
            .get(start)
            .filter(|&&first| starts_no_space(first) && first != self.separator)?;
        if std::mem::replace(&mut self.resume, usize::MAX) != start {
            self.load(start);
        }
        for _ in 0..MAX_COLUMNS {
            let stop = self.next_stop()?;
            cell(stop);
            match self.text[stop] {
                byte if byte == self.separator => continue,
                b'\n' => self.resume = stop + 1,
                b'\r' if self.text.get(stop + 1) == Some(&b'\n') => {
                    self.resume = self.next_stop()? + 1
                }
                _ => return None,
            }
            return Some(self.resume);
        }
        None
    }

    #[inline(always)]
    fn next_stop(&mut self) -> Option<usize> {
        while self.stops == 0 {
            if self.base + 64 >= self.text.len() {
                return None;
            }
            self.load(self.base + 64);
        }
        let stop = self.base + self.stops.trailing_zeros() as usize;
        self.stops &= self.stops - 1;
        Some(stop)
    }

    fn load(&mut self, base: usize) {
        let rest = &self.text[base..];
        let mut bytes = rest.first_chunk().copied().unwrap_or_else(|| {
            let mut padded = [0; 64];
            padded[..rest.len()].copy_from_slice(rest);
            padded
        });
        for byte in &mut bytes {
            *byte = u8::from(
                (*byte == self.separator) | (*byte == b'\n') | (*byte == b'\r') | (*byte == b'"'),
            );
        }
        // The product gathers the lowest bit of each of eight bytes in its top byte.
        let gather =
            |word: &[u8; 8]| u64::from_le_bytes(*word).wrapping_mul(0x0102_0408_1020_4080) >> 56;
        self.stops = bytes
            .as_chunks()
            .0
            .iter()
            .rev()
            .fold(0, |stops, word| stops << 8 | gather(word));
        self.base = base;
    }
}
