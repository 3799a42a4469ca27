//! Fills the page's template with its style, script and data.
//!
//! The template is read once from start to end, so nothing that is put in is ever read as a
//! placeholder. Users' text goes in escaped, or inside the payload, which is Base64.

use std::io::{self, BufWriter, Write};

use outgrow::Font;

use super::payload::Payload;

const TEMPLATE: &str = include_str!("page/index.html");
const STYLE: &str = include_str!("page/style.css");

/// Each module comes after those that it imports.
const MODULES: [&str; 11] = [
    include_str!("page/places.js"),
    include_str!("page/camera.js"),
    include_str!("page/motion.js"),
    include_str!("page/gestures.js"),
    include_str!("page/dom.js"),
    include_str!("page/theme.js"),
    include_str!("page/land.js"),
    include_str!("page/labels.js"),
    include_str!("page/search.js"),
    include_str!("page/card.js"),
    include_str!("page/main.js"),
];

pub(super) struct Document<'a> {
    pub(super) title: &'a str,
    pub(super) attribution: &'a str,
    pub(super) font: &'a Font,
    pub(super) payload: Payload<'a>,
}

impl Document<'_> {
    pub(super) fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut out = BufWriter::with_capacity(1 << 16, out);
        let mut rest = TEMPLATE;
        while let Some((markup, tail)) = rest.split_once("{{") {
            let (placeholder, tail) = tail.split_once("}}").expect("placeholders are closed");
            out.write_all(markup.as_bytes())?;
            match placeholder {
                "title" => write_text(&mut out, self.title),
                "attribution" => write_text(&mut out, self.attribution),
                "font" => write_text(&mut out, self.font.name()),
                "font_notice" => write_text(&mut out, self.font.notice()),
                "style" => out.write_all(STYLE.as_bytes()),
                "script" => write_script(&mut out),
                "payload" => self.payload.write(&mut out),
                _ => unreachable!("the template has no placeholder {placeholder}"),
            }?;
            rest = tail;
        }
        out.write_all(rest.as_bytes())?;
        out.flush()
    }
}

/// Writes the content of an element. It is not fit for an attribute.
fn write_text(out: &mut impl Write, text: &str) -> io::Result<()> {
    out.write_all(text.replace('&', "&amp;").replace('<', "&lt;").as_bytes())
}

/// Joins the modules into one, in which their imports, one line each, are not needed.
fn write_script(out: &mut impl Write) -> io::Result<()> {
    let lines = MODULES.iter().flat_map(|module| module.lines());
    lines
        .filter(|line| !line.starts_with("import "))
        .try_for_each(|line| writeln!(out, "{line}"))
}
