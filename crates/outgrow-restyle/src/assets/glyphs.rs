//! The advance of each character in each font stack, from glyph ranges.
//!
//! A range is read when a text first needs it, by whichever thread that is. Font files are first
//! rendered to ranges, so that they measure as what a client gets of them.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use bytes::Bytes;
use outgrow_columns::quoted;
use outgrow_web::Asset;
use prost::Message;
use serde_json::Value as Json;

use super::local;
use super::typefaces::{Match, Typefaces};
use crate::error::Error;
use crate::files;
use crate::shaping::EM;
use crate::shaping::scripts::{is_drawn_locally, is_han};

const HINT: &str =
    "`glyphs` names a folder with a folder of ranges for each font, and `font` a font file";

#[derive(Message)]
struct FileMessage {
    #[prost(message, repeated, tag = "1")]
    stacks: Vec<StackMessage>,
}

#[derive(Message)]
struct StackMessage {
    #[prost(message, repeated, tag = "3")]
    glyphs: Vec<GlyphMessage>,
}

#[derive(Message)]
struct GlyphMessage {
    #[prost(uint32, tag = "1")]
    id: u32,
    #[prost(uint32, tag = "7")]
    advance: u32,
}

/// The advances of 256 characters, or `None` for those that the font lacks.
type Advances = [Option<u32>; 256];

enum Origin {
    /// A path with `{fontstack}` and `{range}` in it.
    Ranges(String),
    Fonts,
    /// The error for a layer that has a text.
    Nowhere(Error),
}

pub(crate) struct Glyphs {
    origin: Origin,
    typefaces: Typefaces,
    /// Whether clients draw the very glyphs that are made here from the fonts.
    is_maker: bool,
    /// The fonts of the style's `font-faces`, which only some clients draw in place of glyphs.
    faces: Vec<String>,
    stacks: Mutex<BTreeMap<String, Arc<Stack>>>,
    files: Mutex<Vec<PathBuf>>,
}

pub(crate) struct Stack {
    name: String,
    font: Option<Match>,
    /// Whether a client may draw it with other glyphs.
    is_estimated: bool,
    ranges: Vec<Range>,
}

#[derive(Default)]
struct Range {
    /// Whether a text has a character in it.
    is_used: OnceLock<()>,
    advances: OnceLock<Box<Advances>>,
}

/// The width of a character, in 24ths of an em.
pub(crate) struct Advance {
    pub(crate) width: Option<f64>,
    /// Whether a client may draw another glyph.
    pub(crate) is_estimated: bool,
}

impl Glyphs {
    /// For a style in `folder`. The glyphs in the `given` folder come first,
    /// then the font files, then the style's own, and then the built-in font.
    pub(crate) fn new(
        style: &Json,
        folder: &Path,
        given: Option<&Path>,
        typefaces: Typefaces,
    ) -> Self {
        let url = style["glyphs"].as_str();
        let template = match (given, url) {
            (Some(given), _) => Some(Ok(given.join("{fontstack}/{range}.pbf"))),
            (None, Some(url)) if typefaces.is_empty() => Some(local("glyph", url, folder)),
            _ => None,
        };
        Self {
            origin: match template {
                Some(Ok(template)) => Origin::Ranges(template.to_string_lossy().into()),
                Some(Err(error)) => Origin::Nowhere(error.with_hint(HINT)),
                None => Origin::Fonts,
            },
            typefaces,
            is_maker: url.is_none() && given.is_none(),
            faces: (style["font-faces"].as_object().iter())
                .flat_map(|all| all.keys().cloned())
                .collect(),
            stacks: Mutex::default(),
            files: Mutex::default(),
        }
    }

    /// The stack of these font names, joined by commas.
    pub(crate) fn stack(&self, name: &str) -> Arc<Stack> {
        let new = || {
            let font = matches!(self.origin, Origin::Fonts).then(|| self.typefaces.find(name));
            let has_face = name
                .split(',')
                .any(|font| self.faces.iter().any(|face| face == font));
            Stack {
                name: name.into(),
                is_estimated: has_face
                    || !self.is_maker && font.as_ref().is_some_and(|it| it.is_stand_in),
                font,
                ranges: (0..=char::MAX as u32 >> 8)
                    .map(|_| Range::default())
                    .collect(),
            }
        };
        locked(&self.stacks)
            .entry(name.into())
            .or_insert_with(|| new().into())
            .clone()
    }

    pub(crate) fn advance(&self, stack: &Stack, c: char) -> Result<Advance, Error> {
        let range = &stack.ranges[c as usize >> 8];
        range.is_used.get_or_init(|| ());
        // Glyph servers end with the first plane, where emoji begin.
        if is_drawn_locally(c) || c > '\u{ffff}' {
            return Ok(Advance {
                width: Some(EM),
                is_estimated: !is_han(c),
            });
        }
        // Loading may run other tasks of the pool on this thread, so it must not hold the cell.
        let advances = match range.advances.get() {
            Some(advances) => advances,
            None => {
                let loaded = self.load(stack, c)?;
                range.advances.get_or_init(|| loaded)
            }
        };
        Ok(Advance {
            width: advances[c as usize % 256].map(f64::from),
            is_estimated: stack.is_estimated,
        })
    }

    /// The ranges that the style lacks, for the characters that were measured, in `folder`.
    pub(crate) fn assets(&self, folder: &str) -> Vec<Asset> {
        let mut assets = Vec::new();
        for stack in locked(&self.stacks).values().filter(|_| self.is_maker) {
            let used = (0..)
                .zip(&stack.ranges)
                .filter(|(_, range)| range.is_used.get().is_some());
            let samples: String = used
                .filter_map(|(at, _)| char::from_u32(at << 8 | 0x80))
                .collect();
            if let Some(Match { font, .. }) = &stack.font {
                assets.extend(Asset::glyphs(folder, &stack.name, font, [samples.as_str()]));
            }
        }
        assets
    }

    /// A sentence for each stack that was measured in a font of another name.
    pub(crate) fn warnings(&self) -> Vec<String> {
        let warning = |stack: &Arc<Stack>| {
            let font = &stack.font.as_ref().filter(|it| it.is_stand_in)?.font;
            let verb = if self.is_maker { "drawn" } else { "measured" };
            let [stack, font] = [&stack.name, font.name()].map(quoted);
            Some(format!(
                "the font {stack} is {verb} in {font}; `font` takes its own file, or NAME=FILE"
            ))
        };
        locked(&self.stacks).values().filter_map(warning).collect()
    }

    /// The files that have been read.
    pub(crate) fn files(&self) -> Vec<PathBuf> {
        [&locked(&self.files)[..], &self.typefaces.files].concat()
    }

    fn load(&self, stack: &Stack, c: char) -> Result<Box<Advances>, Error> {
        if !is_file_name(&stack.name) {
            return Err(Error::data(format_args!(
                "{} can't name a font",
                quoted(&stack.name)
            )));
        }
        let first = c as u32 & !255;
        let (range, mut advances) = (format!("{first}-{}", first + 255), Box::new([None; 256]));
        match (&self.origin, &stack.font) {
            (Origin::Ranges(template), _) => {
                let path = |font: &str| {
                    PathBuf::from(
                        template
                            .replace("{range}", &range)
                            .replace("{fontstack}", font),
                    )
                };
                // A server makes a stack's range from those of its fonts.
                let mut paths = Vec::from_iter(stack.name.split(',').map(|font| path(font.trim())));
                paths.retain(|path| path.exists());
                if paths.is_empty() || path(&stack.name).exists() {
                    paths = vec![path(&stack.name)];
                }
                for path in paths {
                    let doing = format!("read the glyph range for {c:?},");
                    let bytes =
                        files::read(&doing, &path).map_err(|error| error.with_hint(HINT))?;
                    let added = add(bytes.into(), first, &mut advances);
                    added.map_err(|cause| {
                        Error::data(format_args!("this is no glyph range: {cause}")).in_file(&path)
                    })?;
                    locked(&self.files).push(path);
                }
            }
            (Origin::Nowhere(error), _) => return Err(error.clone()),
            (Origin::Fonts, font) => {
                let render =
                    |it: &Match| Asset::glyphs("", &stack.name, &it.font, [&*c.to_string()]);
                for asset in font.iter().flat_map(render) {
                    add(asset.bytes.into(), first, &mut advances).map_err(Error::data)?;
                }
            }
        }
        Ok(advances)
    }
}

/// Takes from a range the characters that are still missing.
fn add(range: Bytes, first: u32, advances: &mut Advances) -> io::Result<()> {
    let file = FileMessage::decode(files::unpacked(range)?)?;
    for glyph in file.stacks.iter().flat_map(|stack| &stack.glyphs) {
        if let Some(advance) = advances.get_mut(glyph.id.wrapping_sub(first) as usize) {
            advance.get_or_insert(glyph.advance);
        }
    }
    Ok(())
}

/// A feature's property may name the font, and must not lead out of the folder of glyphs.
fn is_file_name(stack: &str) -> bool {
    !stack.contains(['/', '\\', '\0'])
        && stack
            .split(',')
            .all(|font| !matches!(font.trim(), "" | "." | ".."))
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
