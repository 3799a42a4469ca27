//! Faces in order of preference, in one unit, and the table that measures plain text.
//!
//! The table holds the advance and the source of each character that is as wide in any company as
//! alone, so a line of them costs one look-up a character. The unit divides the first face's, whose
//! widths are therefore exact.

use std::sync::OnceLock;

use crate::coverage::{Coverage, LAST_FACE};
use crate::estimate::{Estimator, PICTOGRAPHS};
use crate::face::Face;
use crate::metrics::MISSING;
use crate::ruler::Ruler;
use crate::script::{MODIFIERS, Script};
use crate::size::Size;

/// Units to each unit of the first face. With 8 bits for the source, an advance fits a `u32`.
const SCALE: u64 = 256;

/// An entry's low byte is a face, or this plus the script of an estimate.
const ESTIMATED: u8 = LAST_FACE as u8 + 1;
const NOT_PLAIN: u32 = u32::MAX;

pub(crate) struct Stack {
    /// Never empty.
    pub(crate) faces: Vec<Face>,
    pub(crate) estimator: Estimator,
    /// It measures every line in place of the faces.
    pub(crate) ruler: Option<Ruler>,
    /// For the Basic Multilingual Plane. Built late, as most stacks only serve to make longer ones.
    plain: OnceLock<Box<[u32]>>,
}

impl Stack {
    pub(crate) fn new(faces: Vec<Face>) -> Self {
        let units_per_em = faces[0].metrics().units_per_em.into();
        Self {
            faces,
            estimator: Estimator {
                units_per_em,
                scale: SCALE,
            },
            ruler: None,
            plain: OnceLock::new(),
        }
    }

    pub(crate) fn ruled(ruler: Ruler) -> Self {
        Self {
            ruler: Some(ruler),
            plain: OnceLock::from(Box::default()),
            ..Self::new(vec![Face::built_in()])
        }
    }

    /// A size in a face's own units, in those of the stack.
    pub(crate) fn converted(&self, face: usize, size: Size) -> Size {
        let units_per_em = u64::from(self.faces[face].metrics().units_per_em);
        let convert = |length: u64| match face {
            0 => length.saturating_mul(SCALE),
            _ => length.saturating_mul(self.estimator.em()) / units_per_em,
        };
        Size {
            width: convert(size.width),
            overhang: convert(size.overhang),
            coverage: Coverage::of_face(face),
        }
    }

    pub(crate) fn advance_in(&self, face: usize, character: char) -> Option<Size> {
        let advance = self.faces[face].metrics().advance(character)?;
        Some(self.converted(face, Size::wide(advance.into())))
    }

    /// A character's advance in the first face that has it.
    pub(crate) fn advance(&self, character: char) -> Option<Size> {
        (0..self.faces.len()).find_map(|face| self.advance_in(face, character))
    }

    /// The size of a line, unless it has to be measured by clusters.
    #[inline]
    pub(crate) fn plain_size(&self, line: &str) -> Option<Size> {
        let table = self.plain.get_or_init(|| self.plain_table());
        let (mut width, mut others) = (0, 0);
        for character in line.chars() {
            let entry = *table.get(character as usize)?;
            width += u64::from(entry >> 8);
            others |= entry as u8;
        }
        let coverage = match others {
            0 => Coverage::from_bits(u64::from(!line.is_empty()), 0),
            _ => sources(table, line)?,
        };
        Some(Size::wide(width).with(coverage))
    }

    #[cold]
    fn plain_table(&self) -> Box<[u32]> {
        let entry = |width: u64, source: u8| {
            u32::try_from(width << 8 | u64::from(source)).unwrap_or(NOT_PLAIN)
        };
        let mut table = vec![NOT_PLAIN; 1 << 16];
        for (codes, script) in Script::stretches() {
            let codes = *codes.start() as usize..=*codes.end() as usize;
            let (true, Some(entries)) = (script.is_plain(), table.get_mut(codes.clone())) else {
                continue;
            };
            let source = ESTIMATED + script as u8;
            entries.fill(entry(self.estimator.em(), source));
            let pictographs = *PICTOGRAPHS.start() as usize..=*PICTOGRAPHS.end() as usize;
            if codes.contains(pictographs.start()) {
                table[pictographs].fill(entry(self.estimator.picture(), source));
            }
            for (at, face) in self.faces.iter().enumerate().rev() {
                let advances = face.metrics().advances.iter().skip(*codes.start());
                for (slot, &advance) in table[codes.clone()].iter_mut().zip(advances) {
                    if advance != MISSING {
                        let width = self.converted(at, Size::wide(advance.into())).width;
                        *slot = entry(width, at.min(LAST_FACE) as u8);
                    }
                }
            }
        }
        for modifier in MODIFIERS.into_iter().flatten() {
            // Accents in the first face change nothing, and decomposed Latin is common.
            let slot = &mut table[modifier as usize];
            if *slot as u8 != 0 || modifier > '\u{36f}' {
                *slot = NOT_PLAIN;
            }
        }
        table[usize::from(b'\n')] = NOT_PLAIN;
        table[usize::from(b'\r')] = NOT_PLAIN;
        table.into()
    }
}

/// The faces and estimates behind a `line`, all of whose characters are in the `table`, if it is plain.
fn sources(table: &[u32], line: &str) -> Option<Coverage> {
    let mut entries = line.chars().map(|character| table[character as usize]);
    let sources = entries.try_fold(0_u128, |sources, entry| {
        (entry != NOT_PLAIN).then(|| sources | 1 << entry as u8)
    })?;
    Some(Coverage::from_bits(
        sources as u64,
        (sources >> ESTIMATED) as u64,
    ))
}
