//! The size of a text as MapLibre lays it out: one glyph for each character, with no kerning.
//!
//! Lengths are in the units of glyph files, 24 to the em, in which MapLibre works too.

mod breaks;
pub(crate) mod scripts;

use self::scripts::{is_complex, is_cursive, is_space};

pub(crate) const EM: f64 = 24.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Glyph {
    pub(crate) c: char,
    /// `None` if the font lacks it, and then it takes no room.
    pub(crate) advance: Option<f64>,
    /// The `font-scale` of its section.
    pub(crate) scale: f64,
}

impl Glyph {
    fn step(&self, spacing: f64) -> f64 {
        self.advance
            .map_or(0.0, |advance| advance * self.scale + spacing)
    }
}

/// The properties of a layer that set a text, in ems.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Setting {
    pub(crate) letter_spacing: f64,
    pub(crate) line_height: f64,
    pub(crate) max_width: f64,
}

impl Setting {
    /// The width and height of a text in ems, or `None` if nothing of it is drawn.
    pub(crate) fn measure(self, glyphs: &[Glyph]) -> Option<[f64; 2]> {
        let is_spaced = !glyphs.iter().any(|glyph| is_cursive(glyph.c));
        let spacing = if is_spaced {
            self.letter_spacing * EM
        } else {
            0.0
        };
        let (mut widest, mut height, mut start) = (None, 0.0, 0);
        for end in breaks::line_ends(glyphs, spacing, self.max_width * EM)
            .into_iter()
            .rev()
        {
            let line = trimmed(&glyphs[start..end]);
            let scale = line.iter().map(|glyph| glyph.scale).reduce(f64::max);
            height += self.line_height * scale.unwrap_or(1.0);
            if line.iter().any(|glyph| glyph.advance.is_some()) {
                let width = line.iter().map(|glyph| glyph.step(spacing)).sum::<f64>() - spacing;
                widest = Some(width.max(widest.unwrap_or(0.0)));
            }
            start = end;
        }
        Some([widest? / EM, height.max(0.0)])
    }
}

/// Whether some client may lay out these glyphs otherwise.
pub(crate) fn clients_differ(glyphs: &[Glyph]) -> bool {
    glyphs
        .iter()
        .any(|glyph| is_complex(glyph.c) || glyph.c == '\r')
}

fn trimmed(line: &[Glyph]) -> &[Glyph] {
    let is_ink = |glyph: &Glyph| !is_space(glyph.c);
    match (line.iter().position(is_ink), line.iter().rposition(is_ink)) {
        (Some(first), Some(last)) => &line[first..=last],
        _ => &[],
    }
}

#[cfg(test)]
mod tests {
    use super::{EM, Glyph, Setting};

    /// In a font whose glyphs are all half an em wide, and which has none for a line break.
    fn measure(text: &str, letter_spacing: f64, max_width: f64) -> Option<[f64; 2]> {
        let glyph = |c| Glyph {
            c,
            advance: (c != '\n').then_some(EM / 2.0),
            scale: 1.0,
        };
        let setting = Setting {
            letter_spacing,
            line_height: 1.0,
            max_width,
        };
        setting.measure(&Vec::from_iter(text.chars().map(glyph)))
    }

    #[test]
    fn lines_are_balanced_and_lose_their_outer_spaces() {
        assert_eq!(measure("aaaa bb cccc dd", 0.0, 10.0), Some([7.5, 1.0]));
        assert_eq!(measure("aaaa bb cccc dd", 0.0, 7.0), Some([3.5, 2.0]));
        assert_eq!(measure("aaaaaaaaaaaa", 0.0, 2.0), Some([6.0, 1.0]));
        assert_eq!(measure("aaaa(bbb)", 0.0, 3.0), Some([2.5, 2.0]));
        assert_eq!(measure("北京北京", 0.0, 1.0), Some([1.0, 2.0]));
    }

    #[test]
    fn line_breaks_are_kept_even_around_an_empty_line() {
        assert_eq!(measure("a\n\nbb", 0.0, 10.0), Some([1.0, 3.0]));
        assert_eq!(measure(" \n ", 0.0, 10.0), None);
    }

    #[test]
    fn letter_spacing_goes_between_letters_that_do_not_join() {
        assert_eq!(measure("abc", 0.25, 10.0), Some([2.0, 1.0]));
        assert_eq!(measure("مصر", 0.25, 10.0), Some([1.5, 1.0]));
    }
}
