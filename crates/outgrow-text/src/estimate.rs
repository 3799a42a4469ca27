//! The room for characters that no face has, and that some font of the reader's will draw.
//!
//! Scripts that need shaping take their sizes from the Noto fonts, with a margin for wider ones.
//! The rest get an em, which is exact for Chinese and Japanese, and pictures get 1⅓ em.

use crate::script::{is_conjoining, is_invisible, is_nonspacing};
use crate::size::Size;
use crate::tables::estimates::{FOLLOWING, LEADING, Row, STEPS_PER_EM};

/// In hundredths of a Noto font's width.
const WITH_MARGIN: u64 = 115;

/// The symbols that are often drawn as emoji.
pub(crate) const PICTOGRAPHS: std::ops::RangeInclusive<char> = '\u{2300}'..='\u{2bff}';

/// Estimates in the units of a stack, which are `scale` to each unit of its first face.
#[derive(Clone, Copy)]
pub(crate) struct Estimator {
    pub(crate) units_per_em: u64,
    pub(crate) scale: u64,
}

impl Estimator {
    pub(crate) fn em(self) -> u64 {
        self.units_per_em * self.scale
    }

    pub(crate) fn picture(self) -> u64 {
        self.units_per_em * 4 / 3 * self.scale
    }

    /// The room that a character takes at the start of a cluster, or adds to one that it follows.
    pub(crate) fn size(self, character: char, is_following: bool) -> Size {
        if is_invisible(character) {
            return Size::default();
        }
        if let Some([width, overhang]) =
            look_up(if is_following { FOLLOWING } else { LEADING }, character)
        {
            return Size {
                overhang: overhang * self.em() / STEPS_PER_EM,
                ..Size::wide(width * self.em() * WITH_MARGIN / (100 * STEPS_PER_EM))
            };
        }
        Size::wide(match character {
            _ if is_following && (is_nonspacing(character) || is_conjoining(character)) => 0,
            _ if PICTOGRAPHS.contains(&character) => self.picture(),
            _ => self.em(),
        })
    }
}

fn look_up(rows: &[Row], character: char) -> Option<[u64; 2]> {
    let code = u32::from(character);
    let &(first, widths, overhangs) = rows[..rows.partition_point(|row| row.0 <= code)].last()?;
    let at = (code - first) as usize;
    Some([*widths.get(at)?, overhangs[at]].map(|steps| u64::from(steps - b' ')))
}
