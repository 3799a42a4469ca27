//! Font files, and which of them stand for a font stack of the style.

use std::path::PathBuf;

use outgrow_map::Font;

use super::named;
use crate::error::Error;
use crate::files;

struct Typeface {
    font: Font,
    /// The names that it answers to, folded.
    names: Vec<String>,
    /// Whether it may stand in for any font, since the user gave it no name.
    is_spare: bool,
}

#[derive(Default)]
pub(crate) struct Typefaces {
    all: Vec<Typeface>,
    pub(crate) files: Vec<PathBuf>,
}

/// The font that draws a stack.
pub(super) struct Match {
    pub(super) font: Font,
    /// Whether it is none of those that the stack names.
    pub(super) is_stand_in: bool,
}

impl Typefaces {
    /// Each of `given` is `NAME=FILE`, or a `FILE` that answers to its own name and its stem.
    pub(crate) fn read(given: &[String]) -> Result<Self, Error> {
        let mut typefaces = Self::default();
        for (name, path) in given.iter().map(|entry| named(entry)) {
            let font = Font::from_bytes(files::read("read the font", path)?);
            let font = font.map_err(|cause| Error::data(cause).in_file(path))?;
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            let names = name.map_or(vec![font.name(), &stem], |name| vec![name]);
            let names = names.into_iter().map(folded).collect();
            typefaces.files.push(path.into());
            typefaces.all.push(Typeface {
                font,
                names,
                is_spare: name.is_none(),
            });
        }
        Ok(typefaces)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// The fonts that a stack names in its order, then the spare ones for further scripts, and then the
    /// built-in one.
    pub(super) fn find(&self, stack: &str) -> Match {
        let (built_in, mut fonts) = (Font::default(), Vec::new());
        for name in stack.split(',').map(folded) {
            let own = self.all.iter().filter(|it| it.names.contains(&name));
            let before = fonts.len();
            fonts.extend(own.map(|it| &it.font));
            if fonts.len() == before && name == folded(built_in.name()) {
                fonts.push(&built_in);
            }
        }
        let is_stand_in = fonts.is_empty();
        fonts.extend(self.all.iter().filter(|it| it.is_spare).map(|it| &it.font));
        fonts.push(&built_in);
        let font =
            (fonts[1..].iter()).fold(fonts[0].clone(), |font, next| font.with_fallback(next));
        Match { font, is_stand_in }
    }
}

/// `Noto Sans Bold` and `NotoSans-Bold` are one name.
fn folded(name: &str) -> String {
    let kept = name.chars().filter(|c| c.is_alphanumeric());
    kept.flat_map(char::to_lowercase).collect()
}
