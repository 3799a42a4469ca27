//! The room for characters that no face has, and that some font of the reader's will draw.
//!
//! Scripts that need shaping take their sizes from the Noto fonts, with a margin for wider ones.
//! The rest get an em, which is exact for Chinese and Japanese, and pictures get 1⅓ em.

use crate::script::{is_conjoining, is_nonspacing};
use crate::size::Size;
use crate::tables::estimates::{FOLLOWING, GAP, LEADING, Row, STACKED, STEPS_PER_EM};

/// In hundredths of a Noto font's width.
const WITH_MARGIN: u64 = 115;

/// The symbols that are often drawn as emoji.
pub(crate) const PICTOGRAPHS: std::ops::RangeInclusive<char> = '\u{2300}'..='\u{2bff}';

/// Where a character is in its cluster.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Place {
    Leading,
    Following,
    /// After a conjunct, below which a mark hangs deeper.
    Stacked,
}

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

    /// The room of a cluster. A letter after a mark is taken to be linked by a virama.
    pub(crate) fn cluster(self, parts: impl Iterator<Item = char>) -> Size {
        let (mut place, mut is_after_mark) = (Place::Leading, false);
        let sizes = parts.map(|part| {
            let (size, is_mark) = (self.size(part, place), is_nonspacing(part));
            let is_stacked = place == Place::Stacked || is_after_mark && !is_mark;
            place = if is_stacked {
                Place::Stacked
            } else {
                Place::Following
            };
            is_after_mark = is_mark;
            size
        });
        sizes.sum()
    }

    /// The room that a visible character takes, or adds to its cluster.
    pub(crate) fn size(self, character: char, place: Place) -> Size {
        let tables: &[_] = match place {
            Place::Leading => &[LEADING],
            Place::Following => &[FOLLOWING],
            Place::Stacked => &[STACKED, FOLLOWING],
        };
        if let Some([width, overhang]) = tables.iter().find_map(|rows| look_up(rows, character)) {
            return Size {
                overhang: overhang * self.em() / STEPS_PER_EM,
                ..Size::wide(width * self.em() * WITH_MARGIN / (100 * STEPS_PER_EM))
            };
        }
        Size::wide(match character {
            _ if place != Place::Leading
                && (is_nonspacing(character) || is_conjoining(character)) =>
            {
                0
            }
            _ if PICTOGRAPHS.contains(&character) => self.picture(),
            _ => self.em(),
        })
    }
}

fn look_up(rows: &[Row], character: char) -> Option<[u64; 2]> {
    let code = u32::from(character);
    let &(first, widths, overhangs) = rows[..rows.partition_point(|row| row.0 <= code)].last()?;
    let at = (code - first) as usize;
    let steps = [*widths.get(at)?, overhangs[at]];
    (steps[0] != GAP).then(|| steps.map(|steps| u64::from(steps - b' ')))
}
