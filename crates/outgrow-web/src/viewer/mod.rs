//! One HTML file that shows the labels, and needs nothing else.
//!
//! The page's template is read once from start to end, so nothing that is put in is ever read as a
//! placeholder. Users' text goes in escaped, or inside the payload, which is Base64.

mod fonts;
mod outlines;
mod packing;
mod payload;
mod pieces;
mod simplify;

use std::io::{self, BufWriter, Write};

use outgrow_job::LabelMap;
use outgrow_map::{Face, Projection};

use crate::markup::escape;
use fonts::Fonts;

const TEMPLATE: &str = include_str!("page/index.html");
const STYLE: &str = include_str!("page/style.css");

/// A plot that is this many times as long as it is wide has room for a line of text or two.
const FLATTEST: f64 = 20.0;

/// Each module comes after those that it imports.
const MODULES: &[&str] = &[
    include_str!("page/payload.js"),
    include_str!("page/outlines.js"),
    include_str!("page/places.js"),
    include_str!("page/coordinates.js"),
    include_str!("page/camera.js"),
    include_str!("page/motion.js"),
    include_str!("page/gestures.js"),
    include_str!("page/dom.js"),
    include_str!("page/panels.js"),
    include_str!("page/address.js"),
    include_str!("page/theme.js"),
    include_str!("page/land.js"),
    include_str!("page/shapes.js"),
    include_str!("page/axes.js"),
    include_str!("page/pieces.js"),
    include_str!("page/pen.js"),
    include_str!("page/labels.js"),
    include_str!("page/search.js"),
    include_str!("page/clusters.js"),
    include_str!("page/card.js"),
    include_str!("page/legend.js"),
    include_str!("page/scale.js"),
    include_str!("page/main.js"),
];

/// A web page to explore solved labels in. It is one file, which works offline.
///
/// It holds the fonts in use, the input's lines and polygons, and each label's texts, id, priority,
/// group, position and size.
///
/// ```
/// # use outgrow_job::{Frame, Job, Options};
/// # let mut places = Frame::new().with_column("name", &["Paris"][..])?;
/// # places = places.with_column("lon", &[2.35][..])?.with_column("lat", &[48.86][..])?;
/// # let options = Options::new();
/// let map = Job::new(&options).label_map(&mut places, true)?;
/// let mut page = Vec::new();
/// outgrow_web::Viewer::new(&map).with_title("Capitals").write(&mut page)?;
/// assert!(String::from_utf8(page)?.contains("<title>Capitals</title>"));
/// # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Viewer<'a> {
    map: &'a LabelMap,
    title: &'a str,
    attribution: &'a str,
}

impl<'a> Viewer<'a> {
    /// The page looks at every label for every frame, which is slow beyond this many.
    pub const COMFORTABLE: usize = 2_000_000;

    /// A page with the title "Labels".
    pub fn new(map: &'a LabelMap) -> Self {
        Self {
            map,
            title: "Labels",
            attribution: "",
        }
    }

    /// Sets the page's title, as plain text.
    pub fn with_title(self, title: &'a str) -> Self {
        Self { title, ..self }
    }

    /// Sets a credit for the data, shown as plain text in a corner of the map.
    pub fn with_attribution(self, attribution: &'a str) -> Self {
        Self {
            attribution,
            ..self
        }
    }

    /// Whether the map is a plot whose axes differ so much that it is nearly a line. The page then
    /// points to the options `size` and `extent`.
    pub fn is_flat(&self) -> bool {
        let labels = self.map.labels();
        let layout = labels.layout();
        let is_scaled = layout.size().is_some() || layout.extent().is_some();
        if layout.projection() != Projection::Plane || is_scaled {
            return false;
        }
        let points = (0..self.map.len()).map(|rank| self.map.label(rank).point);
        let [low, high] = outlines::bounds(points).unwrap_or_default();
        let (width, height) = (high[0] - low[0], high[1] - low[1]);
        // Points that share one value are a line at any scale.
        let shorter = width.min(height);
        shorter > 0.0 && FLATTEST * shorter < width.max(height)
    }

    /// Writes the page, in time linear in the labels, and O(n log n) in the n vertices of the input.
    ///
    /// # Errors
    ///
    /// Those of `out`.
    pub fn write(&self, mut out: impl Write) -> io::Result<()> {
        self.fill_template(&mut BufWriter::with_capacity(1 << 16, &mut out))
    }

    fn fill_template(&self, out: &mut dyn Write) -> io::Result<()> {
        let fonts = Fonts::of(self.map);
        let list = |part: fn(&Face) -> &str, separator| {
            let parts: Vec<&str> = fonts.faces.iter().map(|face| part(face)).collect();
            parts.join(separator)
        };
        let mut rest = TEMPLATE;
        while let Some((markup, tail)) = rest.split_once("{{") {
            let (placeholder, tail) = tail.split_once("}}").expect("placeholders are closed");
            out.write_all(markup.as_bytes())?;
            match placeholder {
                "title" => write_text(out, self.title),
                "attribution" => write_text(out, self.attribution),
                "fonts" => write_text(out, &list(Face::name, ", ")),
                "font_notices" => write_text(out, &list(Face::notice, "\n\n")),
                "style" => out.write_all(STYLE.as_bytes()),
                "script" => write_script(out),
                "payload" => payload::write(self, &fonts, out),
                _ => unreachable!("the template has no placeholder {placeholder}"),
            }?;
            rest = tail;
        }
        out.write_all(rest.as_bytes())?;
        out.flush()
    }
}

fn write_text(out: &mut dyn Write, text: &str) -> io::Result<()> {
    out.write_all(escape(text).as_bytes())
}

/// Joins the modules into one, in which their imports, one line each, are not needed.
fn write_script(out: &mut dyn Write) -> io::Result<()> {
    let lines = MODULES.iter().flat_map(|module| module.lines());
    lines
        .filter(|line| !line.starts_with("import "))
        .try_for_each(|line| writeln!(out, "{line}"))
}
