//! One font file of a stack.

use std::borrow::Cow;
use std::fmt;
use std::ops::RangeInclusive;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use crate::error::FontError;
use crate::file;
use crate::metrics::{MISSING, Metrics};
use crate::size::Shape;

/// One font file of a [`Font`](crate::Font), with what a page or a MapLibre style needs to draw in
/// it. Clones share their data.
///
/// ```
/// let font = outgrow_text::Font::default();
/// let face = &font.faces()[0];
/// assert_eq!((face.name(), face.media_type()), ("Noto Sans Regular", "font/ttf"));
/// assert!(face.unicode_ranges().any(|range| range == (0x20..=0x7e)));
/// ```
#[derive(Clone)]
pub struct Face(Arc<Parts>);

struct Parts {
    /// `None` for the built-in font, so that only a program that asks for its file contains it.
    file: Option<Arc<Vec<u8>>>,
    metrics: Metrics,
    /// A shaper changes nothing but caches, which a panic leaves valid.
    shaper: AssertUnwindSafe<Option<Box<dyn Shape>>>,
}

impl Face {
    pub(crate) fn built_in() -> Self {
        Self(Arc::new(Parts {
            file: None,
            metrics: Metrics::built_in(),
            shaper: AssertUnwindSafe(None),
        }))
    }

    pub(crate) fn parse(file: Vec<u8>) -> Result<Self, FontError> {
        let file = Arc::new(file);
        let tables = file::decompressed(&file)?.map_or_else(|| Arc::clone(&file), Arc::new);
        let metrics = Metrics::read(&file::first_font(&tables)?)?;
        #[cfg(not(feature = "shaping"))]
        let shaper = None;
        #[cfg(feature = "shaping")]
        let shaper = crate::harfbuzz::Shaper::new(tables).map(|shaper| Box::new(shaper) as _);
        Ok(Self(Arc::new(Parts {
            file: Some(file),
            metrics,
            shaper: AssertUnwindSafe(shaper),
        })))
    }

    /// Family and style: `Noto Sans Regular`. Subsets of one font have the same name.
    pub fn name(&self) -> &str {
        &self.0.metrics.name
    }

    /// The copyright and licence notice, to be kept with any copy of [`bytes`](Self::bytes).
    pub fn notice(&self) -> &str {
        &self.0.metrics.notice
    }

    /// A file that browsers load: the one given, or a copy of a collection's first font.
    pub fn bytes(&self) -> Cow<'_, [u8]> {
        file::for_browsers(self.file())
    }

    /// The file without the compression of a web font, for a program that draws outlines.
    pub fn tables(&self) -> Cow<'_, [u8]> {
        let tables = file::decompressed(self.file()).ok().flatten();
        tables.map_or(self.file().into(), Cow::Owned)
    }

    /// The type of [`bytes`](Self::bytes), for a `data:` URL.
    pub fn media_type(&self) -> &'static str {
        file::media_type(self.0.file.as_deref().map_or(&[], |file| file))
    }

    /// The code points that the face draws, in ascending order, for `unicode-range` in CSS or in
    /// MapLibre's `font-faces`. Without them MapLibre never looks past the first face.
    pub fn unicode_ranges(&self) -> impl Iterator<Item = RangeInclusive<u32>> {
        let advances = &self.0.metrics.advances;
        let mut next = 0;
        let stretches = advances.chunk_by(|&a, &b| (a == MISSING) == (b == MISSING));
        stretches.filter_map(move |stretch| {
            let first = next;
            next += stretch.len() as u32;
            (stretch[0] != MISSING).then(|| first..=next - 1)
        })
    }

    pub(crate) fn file(&self) -> &[u8] {
        self.0
            .file
            .as_deref()
            .map_or(notosans::REGULAR_TTF, |file| file)
    }

    pub(crate) fn metrics(&self) -> &Metrics {
        &self.0.metrics
    }

    pub(crate) fn shaper(&self) -> Option<&dyn Shape> {
        self.0.shaper.as_deref()
    }
}

impl fmt::Debug for Face {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Face").field(&self.name()).finish()
    }
}
