//! Measuring a line that needs more than a table.
//!
//! Each grapheme cluster takes the first face that has all of it, and neighbours in one face and
//! script form a run. A browser shapes a run whole. MapLibre shapes each cluster alone and adds up
//! their advances. A run gets the greater of the two widths, so its box holds either drawing.
//! Runs are shaped in their script's direction, and a line's width does not depend on their order,
//! so mixed directions need no reordering. The time is linear in the length of the line.

use unicode_segmentation::UnicodeSegmentation;

use crate::arabic;
use crate::coverage::Coverage;
use crate::estimate::Place;
use crate::script::{
    Script, is_conjoining, is_detached_mark, is_indic_consonant, is_invisible, is_nonspacing,
    is_solitary,
};
use crate::size::Size;
use crate::stack::Stack;

const JOINER: char = '\u{200d}';

/// A selector that asks for an emoji, and the frame of a keycap.
const EMOJI_SUFFIXES: [char; 2] = ['\u{fe0f}', '\u{20e3}'];

/// The size of a line, by table if possible.
#[inline]
pub(crate) fn line_size(stack: &Stack, line: &str) -> Size {
    stack.plain_size(line).unwrap_or_else(|| {
        if let Some(ruler) = &stack.ruler {
            ruler.size(line, stack.estimator.em())
        } else {
            size_by_runs(stack, line)
        }
    })
}

/// The units that MapLibre draws: grapheme clusters, but with no cut after a joiner or before a mark.
pub(crate) fn clusters(mut text: &str) -> impl Iterator<Item = &str> {
    // MapLibre looks for clusters only in a text that Unicode finds one in.
    let has_marks = text.contains(is_detached_mark) && text.graphemes(true).any(is_sequence);
    std::iter::from_fn(move || {
        let mut length = first_grapheme(text)?.len();
        while length < text.len()
            && (text[..length].ends_with(JOINER)
                || has_marks && text[length..].starts_with(is_detached_mark))
        {
            length += first_grapheme(&text[length..])?.len();
        }
        let (cluster, rest) = text.split_at(length);
        text = rest;
        Some(cluster)
    })
}

/// Unicode 18 lets a virama link a consonant to anything, as in Bengali's অ্যা. Browsers link it only
/// to another consonant, and draw the rest wider.
fn first_grapheme(text: &str) -> Option<&str> {
    let mut characters = text.chars();
    let first = characters.next()?;
    if is_solitary(first) && characters.next().is_none_or(is_solitary) {
        return Some(&text[..first.len_utf8()]);
    }
    let grapheme = text.graphemes(true).next()?;
    let mut can_link = true;
    for (at, part) in grapheme.char_indices() {
        let is_consonant = is_indic_consonant(part);
        if is_consonant && !can_link {
            return Some(&grapheme[..at]);
        }
        can_link = is_consonant || can_link && (part == JOINER || is_nonspacing(part));
    }
    Some(grapheme)
}

fn is_sequence(cluster: &str) -> bool {
    cluster.chars().nth(1).is_some()
}

fn visible(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter(|&character| !is_invisible(character))
}

/// What the clusters of a run share.
#[derive(Clone, Copy, PartialEq)]
struct Style {
    script: Script,
    is_shaped: bool,
    face: Option<usize>,
}

impl Style {
    fn of(stack: &Stack, cluster: &str) -> Self {
        let base = cluster.chars().next().unwrap_or(' ');
        let mut script = Script::of(base);
        let is_forced = cluster[base.len_utf8()..].contains(EMOJI_SUFFIXES)
            && (matches!(script, Script::Symbols | Script::Emoji) || !base.is_alphabetic())
            && !base.is_whitespace();
        let has_picture = || {
            cluster
                .chars()
                .any(|part| Script::of(part) == Script::Emoji)
        };
        if is_forced || script == Script::Symbols && has_picture() {
            script = Script::Emoji;
        }
        let face = stack.faces.iter().position(|face| {
            let metrics = face.metrics();
            visible(cluster).all(|part| metrics.advance(part).is_some())
                && (!is_forced || metrics.has_emoji)
        });
        let is_shaped = !script.is_plain() || cluster.contains(is_conjoining);
        Self {
            script,
            is_shaped,
            face,
        }
    }
}

#[inline(never)]
fn size_by_runs(stack: &Stack, line: &str) -> Size {
    let mut styled = clusters(line)
        .map(|cluster| (cluster, Style::of(stack, cluster)))
        .peekable();
    let (mut size, mut start, mut widest_jut) = (Size::default(), 0, 0);
    while let Some((first, style)) = styled.next() {
        let (mut end, mut apart) = (start, Size::default());
        let mut cluster = Some(first);
        while let Some(text) = cluster {
            end += text.len();
            if style.script != Script::Arabic {
                apart = apart + cluster_size(stack, text, style);
            }
            cluster = styled.next_if(|next| next.1 == style).map(|next| next.0);
        }
        let run = &line[start..end];
        if style.script == Script::Arabic {
            apart = arabic_size(stack, run, style);
        }
        let (whole, jut) = shaped(stack, run, style).unwrap_or_default();
        size = size + whole.union(apart);
        widest_jut = widest_jut.max(jut);
        start = end;
    }
    // Either end of the line may be this run's, and the text stays centred.
    size + Size::wide(widest_jut.saturating_mul(2))
}

fn shaped(stack: &Stack, text: &str, style: Style) -> Option<(Size, u64)> {
    let face = style.face.filter(|_| style.is_shaped)?;
    let (size, jut) = stack.faces[face].shaper()?.shape(text);
    Some((
        stack.converted(face, size),
        stack.converted(face, Size::wide(jut)).width,
    ))
}

/// The room of a cluster that is drawn alone.
fn cluster_size(stack: &Stack, cluster: &str, style: Style) -> Size {
    let estimated = Coverage::of_estimate(style.script);
    let Some(face) = style.face else {
        let size = |(at, part)| {
            let place = if at == 0 {
                Place::Leading
            } else {
                Place::Following
            };
            stack
                .advance(part)
                .unwrap_or_else(|| stack.estimator.size(part, place).with(estimated))
        };
        return match style.script {
            Script::Emoji => Size::wide(stack.estimator.picture()).with(estimated),
            _ if style.is_shaped => stack.estimator.cluster(visible(cluster)).with(estimated),
            _ => visible(cluster).enumerate().map(size).sum(),
        };
    };
    // A mark alone is drawn on a dotted circle.
    let size = (is_sequence(cluster) || cluster.starts_with(is_detached_mark))
        .then(|| Some(shaped(stack, cluster, style)?.0))
        .flatten()
        .unwrap_or_else(|| {
            let drawn = visible(cluster).take(if style.script == Script::Emoji {
                1
            } else {
                usize::MAX
            });
            drawn.filter_map(|part| stack.advance_in(face, part)).sum()
        });
    match size.width {
        // MapLibre gives an em to a glyph without advance, such as a mark with nothing to sit on.
        0 if style.is_shaped => size + Size::wide(stack.estimator.em()),
        _ => size,
    }
}

/// The room of a run of Arabic in its presentation forms.
///
/// If the face lacks a form, MapLibre takes it from another font. The estimate for that goes
/// unreported, as the face does have the letter.
fn arabic_size(stack: &Stack, run: &str, style: Style) -> Size {
    let size = |form| {
        let advance = style.face.and_then(|_| stack.advance(form));
        let place = if is_nonspacing(form) {
            Place::Following
        } else {
            Place::Leading
        };
        advance.unwrap_or_else(|| stack.estimator.size(form, place))
    };
    let forms: Size = visible(&arabic::joined(run)).map(size).sum();
    match style.face {
        _ if visible(run).next().is_none() => forms,
        Some(face) => forms.with(Coverage::of_face(face)),
        None => forms.with(Coverage::of_estimate(Script::Arabic)),
    }
}
