//! The public face of a stack: texts in, ems out.

use std::borrow::Cow;
use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::{Arc, LazyLock};

use crate::clusters::line_size;
use crate::coverage::Coverage;
use crate::error::FontError;
use crate::face::Face;
use crate::ruler::Ruler;
use crate::size::Size;
use crate::stack::Stack;
use crate::{lines, wrap};

/// A font to measure text in, or a stack of them. Clones share their data.
///
/// The default is Noto Sans Regular, which covers Latin, Greek and Cyrillic. Nothing depends on
/// the fonts that are installed.
///
/// ```
/// use outgrow_text::Font;
///
/// # let file = notosans::BOLD_TTF.to_vec();
/// let font = Font::from_bytes(file)?.with_fallback(&Font::default());
/// assert_eq!(font.name(), "Noto Sans Bold");
/// assert!(font.measure("Oslo").width > Font::default().measure("Oslo").width);
/// # Ok::<(), outgrow_text::FontError>(())
/// ```
#[derive(Clone)]
pub struct Font(Arc<Stack>);

/// The room that a text takes, in ems: multiply by the font size for pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TextExtent {
    /// The width of the widest line.
    pub width: f64,
    /// [`Font::LINE_HEIGHT`] for each line, and the overhang above and below them.
    pub height: f64,
    /// Whether the font lacks one of the characters, whose width is then an estimate.
    pub has_missing_glyphs: bool,
    /// The room added at the top, and again at the bottom, for letters that reach further than
    /// Latin ones. It is 0 for text that needs no shaping.
    pub overhang: f64,
    /// The faces that were used and the scripts that were estimated.
    pub coverage: Coverage,
}

impl Font {
    /// The distance between lines in ems, MapLibre's default `text-line-height`.
    pub const LINE_HEIGHT: f64 = 1.2;

    /// Reads a TrueType, OpenType, WOFF or WOFF2 file, in time linear in its number of characters.
    /// A collection gives its first font, and a variable font its regular weight.
    ///
    /// # Errors
    ///
    /// [`FontError`] if the bytes are not a whole font with glyph widths.
    pub fn from_bytes(bytes: Vec<u8>) -> Result<Self, FontError> {
        Ok(Self::of(vec![Face::parse(bytes)?]))
    }

    /// A font that only another program has, such as a browser's canvas. `ruler` gives a line's
    /// width, and how far its ink reaches above and below the baseline, in ems. What is negative
    /// or NaN counts as 0.
    ///
    /// Such a font lacks no character, so it takes no fallback and is none itself. Its
    /// [`faces`](Self::faces) are those of the default font, and no text uses them.
    ///
    /// ```
    /// let typewriter = outgrow_text::Font::from_ruler(|line| [line.len() as f64 / 2.0, 1.25, 0.0]);
    /// let extent = typewriter.with_fallback(&Default::default()).measure("Ely\nOslo");
    /// assert_eq!((extent.width, extent.overhang), (2.0, 0.25));
    /// ```
    pub fn from_ruler(ruler: impl Fn(&str) -> [f64; 3] + Send + Sync + 'static) -> Self {
        let ruler = Ruler(AssertUnwindSafe(Box::new(ruler)));
        Self(Arc::new(Stack::ruled(ruler)))
    }

    fn of(faces: Vec<Face>) -> Self {
        Self(Arc::new(Stack::new(faces)))
    }

    /// Adds the faces of another font, for the grapheme clusters that this one lacks.
    #[must_use]
    pub fn with_fallback(self, fallback: &Self) -> Self {
        if self.0.ruler.is_some() {
            return self;
        }
        Self::of([self.faces(), fallback.faces()].concat())
    }

    /// The faces in order of preference. There is at least one.
    pub fn faces(&self) -> &[Face] {
        &self.0.faces
    }

    /// The faces that draw the texts of a coverage, in order. Those from the 64th on count as one.
    pub fn faces_used(&self, coverage: Coverage) -> impl Iterator<Item = &Face> {
        let faces = self.faces().iter().enumerate();
        faces.filter_map(move |(at, face)| coverage.has_face(at).then_some(face))
    }

    /// The file of the first face.
    pub fn bytes(&self) -> &[u8] {
        self.faces()[0].file()
    }

    /// The first face's family and style, as MapLibre's `text-font` wants them: `Noto Sans Regular`.
    pub fn name(&self) -> &str {
        self.faces()[0].name()
    }

    /// The first face's copyright and licence notice, to be kept with any copy of
    /// [`bytes`](Self::bytes).
    pub fn notice(&self) -> &str {
        self.faces()[0].notice()
    }

    /// Splits a text as it is laid out: at LF, CRLF or CR, each line without the white space at its
    /// ends. A break at the very end starts no line, and a blank text has no lines.
    pub fn lines(text: &str) -> impl Iterator<Item = &str> {
        lines::lines(text).map(|(_, line)| line)
    }

    /// Measures a text, in time linear in its length.
    ///
    /// Latin, Greek, Cyrillic, Chinese, Japanese and Korean are as wide as their advances, without
    /// kerning or ligatures, as in MapLibre. Other scripts and emoji are shaped, and get the room
    /// that MapLibre or a browser needs, whichever is more. What no face has will be drawn in some
    /// other font, and gets an estimate.
    #[inline]
    pub fn measure(&self, text: &str) -> TextExtent {
        // The table has no line breaks, so a trimmed text that it measures is one line.
        let (size, lines) = match lines::is_trimmed(text).then(|| self.0.plain_size(text)) {
            Some(Some(size)) => (size, 1),
            _ => self.measure_lines(text),
        };
        self.extent(size, lines)
    }

    /// Like [`measure`](Self::measure), with `letter_spacing` ems between the characters of a line,
    /// and `line_height` ems from one line to the next.
    ///
    /// ```
    /// let font = outgrow_text::Font::default();
    /// let extent = font.measure_spaced("ITALY", 0.25, 1.0);
    /// assert_eq!((extent.width, extent.height), (font.measure("ITALY").width + 1.0, 1.0));
    /// ```
    #[inline]
    pub fn measure_spaced(&self, text: &str, letter_spacing: f64, line_height: f64) -> TextExtent {
        let mut extent = self.measure(text);
        if letter_spacing != 0.0 {
            let gaps = |line: &str| line.chars().count().saturating_sub(1) as f64;
            let widths = Self::lines(text)
                .map(|line| self.measure(line).width + letter_spacing * gaps(line));
            extent.width = widths.fold(0.0, f64::max);
        }
        if line_height != Self::LINE_HEIGHT {
            extent.height = Self::lines(text).count() as f64 * line_height + 2.0 * extent.overhang;
        }
        extent
    }

    #[inline]
    fn extent(&self, size: Size, lines: usize) -> TextExtent {
        let em = self.0.estimator.em() as f64;
        let overhang = match size.overhang {
            0 => 0.0,
            units => units as f64 / em,
        };
        TextExtent {
            width: size.width as f64 / em,
            height: lines as f64 * Self::LINE_HEIGHT + 2.0 * overhang,
            has_missing_glyphs: size.coverage.has_estimates(),
            overhang,
            coverage: size.coverage,
        }
    }

    fn measure_lines(&self, text: &str) -> (Size, usize) {
        let sizes = Self::lines(text).map(|line| line_size(&self.0, line));
        sizes.fold((Size::default(), 0), |(all, lines), size| {
            (all.union(size), lines + 1)
        })
    }

    /// Breaks each line that is wider than `max_ems` into as few as fit, and as even as they can be.
    ///
    /// An LF takes the place of the white space at a break, and nothing else changes. Breaks fall
    /// where Unicode's line breaking algorithm allows, so a long word stays whole, and Thai, Lao,
    /// Khmer and Myanmar break only at spaces. Wrapping the result again changes nothing. A limit
    /// of NaN is none.
    ///
    /// ```
    /// let font = outgrow_text::Font::default();
    /// assert_eq!(font.wrap("Museum of Natural History", 12.0), "Museum of\nNatural History");
    /// assert_eq!(font.wrap("Llanfairpwllgwyngyll", 3.0), "Llanfairpwllgwyngyll");
    /// ```
    pub fn wrap<'a>(&self, text: &'a str, max_ems: f64) -> Cow<'a, str> {
        if max_ems.is_nan() {
            return text.into();
        }
        // The product may round to just below a width that measures exactly `max_ems`.
        let em = self.0.estimator.em() as f64;
        let nearest = (max_ems * em + 0.5) as u64;
        let limit = nearest.saturating_sub((nearest as f64 / em > max_ems).into());
        wrap::wrap(&self.0, text, limit)
    }
}

impl Default for Font {
    fn default() -> Self {
        static NOTO_SANS: LazyLock<Font> = LazyLock::new(|| Font::of(vec![Face::built_in()]));
        NOTO_SANS.clone()
    }
}

impl fmt::Debug for Font {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut tuple = f.debug_tuple("Font");
        for face in self.faces() {
            tuple.field(&face.name());
        }
        tuple.finish()
    }
}
