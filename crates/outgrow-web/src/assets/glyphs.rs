//! Glyph ranges: the characters of a font as signed distance fields, 256 to a file.
//!
//! An advance is a whole number of pixels at 24 to the em. It is rounded down, as on other glyph
//! servers, so a text is never wider than it was measured. A range is written even if the font has
//! nothing in it, because MapLibre 4 drops a whole tile for one that is missing.

use std::collections::BTreeSet;

use outgrow_map::Font;
use outgrow_threads as threads;
use prost::Message;
use sdf_glyph_renderer::{BitmapGlyph, clamp_to_u8};
use skrifa::instance::Size;
use skrifa::outline::{DrawSettings, OutlinePen};
use skrifa::{FontRef, MetadataProvider};
use zeno::{Command, Mask, Origin, PathBuilder};

use super::{Asset, MARK};
use crate::dot::{FIELD_CUTOFF, FIELD_RADIUS};

const EM: f32 = 24.0;

/// The pixels around each bitmap.
const BORDER: usize = 3;

/// How far MapLibre expects the baseline below the origin of `top`.
const BASELINE: i32 = 26;

/// A glyph that is larger than this many pixels is a fault of its font.
const LARGEST: f32 = 10.0 * EM;

#[derive(Message)]
struct File {
    #[prost(message, required, tag = 1)]
    stack: Stack,
    /// The first of the fields that the format leaves free.
    #[prost(string, required, tag = 16)]
    mark: String,
}

#[derive(Message)]
struct Stack {
    #[prost(string, required, tag = 1)]
    name: String,
    #[prost(string, required, tag = 2)]
    range: String,
    #[prost(message, repeated, tag = 3)]
    glyphs: Vec<Glyph>,
}

#[derive(Message)]
struct Glyph {
    #[prost(uint32, required, tag = 1)]
    id: u32,
    #[prost(bytes = "vec", optional, tag = 2)]
    bitmap: Option<Vec<u8>>,
    #[prost(uint32, required, tag = 3)]
    width: u32,
    #[prost(uint32, required, tag = 4)]
    height: u32,
    #[prost(sint32, required, tag = 5)]
    left: i32,
    #[prost(sint32, required, tag = 6)]
    top: i32,
    #[prost(uint32, required, tag = 7)]
    advance: u32,
}

impl Asset {
    /// The ranges that MapLibre asks for to draw `texts`, and the first in any case, as
    /// `folder/fontstack/0-255.pbf` and so on. A character comes from the first face that has it.
    pub fn glyphs<'t>(
        folder: &str,
        fontstack: &str,
        font: &Font,
        texts: impl IntoIterator<Item = &'t str>,
    ) -> Vec<Self> {
        let characters = texts.into_iter().flat_map(str::chars);
        let mut ranges = BTreeSet::from([0]);
        ranges.extend(characters.filter(|it| !it.is_ascii()).flat_map(ranges_for));
        let tables = Vec::from_iter(font.faces().iter().map(|face| face.tables()));
        let faces = Vec::from_iter(
            tables
                .iter()
                .filter_map(|tables| FontRef::from_index(tables, 0).ok()),
        );
        threads::map(ranges, |range| {
            let (first, last) = (range << 8, range << 8 | 255);
            let glyph = |id| faces.iter().find_map(|face| draw(face, id));
            let stack = Stack {
                name: fontstack.into(),
                range: format!("{first}-{last}"),
                glyphs: (first..=last).filter_map(glyph).collect(),
            };
            let path = format!("{folder}/{fontstack}/{}.pbf", stack.range);
            let bytes = File {
                stack,
                mark: MARK.into(),
            }
            .encode_to_vec();
            Self { path, bytes }
        })
    }
}

/// The ranges that some version of MapLibre asks for on account of a character.
fn ranges_for(character: char) -> impl Iterator<Item = u32> {
    // Version 4 takes each half of a surrogate pair for a character.
    let mut units = [0; 2];
    character.encode_utf16(&mut units);
    let forms: &[u32] = match character {
        // The plug-in for right-to-left text puts joined forms in place of Arabic letters.
        '\u{600}'..='\u{6ff}' => &[0xfb, 0xfc, 0xfe],
        // Along a line, East Asian text may be set downward, with other punctuation.
        '\u{1100}'..='\u{11ff}' | '\u{2e80}'..='\u{d7ff}' => &[0x20, 0x30, 0xfe, 0xff],
        _ => &[],
    };
    let own = units.map(u32::from).into_iter().chain([character.into()]);
    own.map(|code| code >> 8).chain(forms.iter().copied())
}

/// `None` if the face lacks the character.
fn draw(face: &FontRef<'_>, id: u32) -> Option<Glyph> {
    let index = face.charmap().map(id)?;
    let (size, regular) = (Size::new(EM), face.axes().location([("wght", 400.0)]));
    let advance = face.glyph_metrics(size, &regular).advance_width(index)? as u32;
    let mut glyph = Glyph {
        id,
        advance,
        ..Glyph::default()
    };
    let mut pen = Pen(Vec::new());
    let outline = face.outline_glyphs().get(index);
    let is_drawn = outline.is_some_and(|it| {
        it.draw(DrawSettings::unhinted(size, &regular), &mut pen)
            .is_ok()
    });
    let bounds = zeno::bounds(&pen.0, zeno::Fill::NonZero, None);
    if !is_drawn || bounds.is_empty() || bounds.width().max(bounds.height()) > LARGEST {
        return Some(glyph);
    }
    let (alpha, place) = Mask::new(&pen.0).origin(Origin::TopLeft).render();
    let bitmap =
        BitmapGlyph::from_unbuffered(&alpha, place.width as usize, place.height as usize, BORDER)
            .ok()?;
    glyph.bitmap = clamp_to_u8(&bitmap.render_sdf(FIELD_RADIUS.into()), FIELD_CUTOFF).ok();
    (glyph.width, glyph.height) = (place.width, place.height);
    (glyph.left, glyph.top) = (place.left, -place.top - BASELINE);
    Some(glyph)
}

/// Collects an outline with its y pointing down.
struct Pen(Vec<Command>);

impl OutlinePen for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to([x, -y]);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to([x, -y]);
    }

    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        self.0.quad_to([cx, -cy], [x, -y]);
    }

    fn curve_to(&mut self, ax: f32, ay: f32, bx: f32, by: f32, x: f32, y: f32) {
        self.0.curve_to([ax, -ay], [bx, -by], [x, -y]);
    }

    fn close(&mut self) {
        self.0.close();
    }
}
