//! What measuring took: a bit for each face, and one for each script that no face has.

use std::ops::{BitOr, BitOrAssign};

use crate::script::{NAMES, Script};

/// The faces that some texts were measured in, and the scripts whose widths were estimated.
/// Join those of many texts with `|`, which takes two instructions.
///
/// ```
/// use outgrow_text::{Coverage, Font};
///
/// let font = Font::default();
/// let mut coverage = Coverage::default();
/// for name in ["Oslo", "กรุงเทพ", "القاهرة"] {
///     coverage |= font.measure(name).coverage;
/// }
/// assert!(coverage.estimated_scripts().eq(["Arabic", "Thai"]));
/// assert_eq!(font.faces_used(coverage).count(), 1);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Coverage {
    faces: u64,
    scripts: u64,
}

/// The last bit stands for this face and all after it.
pub(crate) const LAST_FACE: usize = 63;

const _: () = assert!(NAMES.len() <= 64);

impl Coverage {
    /// The English names of the scripts in which no face had some character, alphabetically, and
    /// then `emoji`, `symbols` and `other scripts`.
    pub fn estimated_scripts(self) -> impl Iterator<Item = &'static str> {
        let set = (0..NAMES.len()).filter(move |bit| self.scripts >> bit & 1 == 1);
        set.map(|bit| NAMES[bit])
    }

    pub(crate) fn from_bits(faces: u64, scripts: u64) -> Self {
        Self { faces, scripts }
    }

    pub(crate) fn of_face(face: usize) -> Self {
        Self::from_bits(1 << face.min(LAST_FACE), 0)
    }

    pub(crate) fn of_estimate(script: Script) -> Self {
        Self::from_bits(0, 1 << script as u8)
    }

    pub(crate) fn has_face(self, face: usize) -> bool {
        self.faces & Self::of_face(face).faces != 0
    }

    pub(crate) fn has_estimates(self) -> bool {
        self.scripts != 0
    }
}

impl BitOr for Coverage {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self::from_bits(self.faces | other.faces, self.scripts | other.scripts)
    }
}

impl BitOrAssign for Coverage {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}
