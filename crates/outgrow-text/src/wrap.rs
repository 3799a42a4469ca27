//! Breaking long lines into balanced ones.
//!
//! A line is cut into words at Unicode's break opportunities. Filling lines greedily needs the
//! fewest, and bisection finds the least width that needs no more: O(n log w) for n words and a
//! width of w units. A new line is then treated like a given one, as widths and opportunities
//! depend a little on context. So every line of the result is one that wrapping leaves alone.

use std::borrow::Cow;
use std::ops::Range;

use crate::clusters::{clusters, line_size};
use crate::lines::lines;
use crate::script::is_invisible;
use crate::stack::Stack;

const SOFT_HYPHEN: char = '\u{ad}';

struct Word {
    /// Without the white space after it.
    bytes: Range<usize>,
    width: u64,
    space_after: u64,
}

pub(crate) fn wrap<'a>(stack: &Stack, text: &'a str, limit: u64) -> Cow<'a, str> {
    let (mut wrapped, mut copied) = (String::new(), 0);
    for (start, line) in lines(text) {
        if line_size(stack, line).width > limit {
            wrapped.push_str(&text[copied..start]);
            push_wrapped(stack, line, limit, &mut wrapped);
            copied = start + line.len();
        }
    }
    if wrapped == text[..copied] {
        return text.into();
    }
    (wrapped + &text[copied..]).into()
}

/// Appends a line that is too wide, in as many pieces as it needs and allows.
fn push_wrapped(stack: &Stack, line: &str, limit: u64, wrapped: &mut String) {
    let words = words(stack, line);
    if words.len() < 2 {
        return wrapped.push_str(line);
    }
    let count = fill(&words, limit).count().max(2);
    let (mut low, mut high) = (0, limit);
    while low < high {
        let middle = low.midpoint(high);
        if fill(&words, middle).count() <= count {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    for bytes in fill(&words, high) {
        if bytes.start > 0 {
            wrapped.push('\n');
        }
        let part = &line[bytes];
        if part.len() < line.len() && line_size(stack, part).width > limit {
            push_wrapped(stack, part, limit, wrapped);
        } else {
            wrapped.push_str(part);
        }
    }
}

/// Lines that each take words while they fit, and at least one.
fn fill(mut words: &[Word], limit: u64) -> impl Iterator<Item = Range<usize>> {
    std::iter::from_fn(move || {
        let mut width = words.first()?.width;
        let more = words.windows(2).take_while(|pair| {
            width = width
                .saturating_add(pair[0].space_after)
                .saturating_add(pair[1].width);
            width <= limit
        });
        let last = more.count();
        let bytes = words[0].bytes.start..words[last].bytes.end;
        words = &words[last + 1..];
        Some(bytes)
    })
}

/// No break splits a cluster, leaves a line with nothing to see, or needs a hyphen drawn.
fn words(stack: &Stack, line: &str) -> Vec<Word> {
    let is_blank = |character: char| character.is_whitespace() || is_invisible(character);
    let mut opportunities = unicode_linebreak::linebreaks(line)
        .map(|(at, _)| at)
        .peekable();
    let (mut words, mut start, mut end, mut has_ink) = (Vec::new(), 0, 0, false);
    for cluster in clusters(line) {
        end += cluster.len();
        has_ink |= !cluster.chars().all(is_blank);
        while opportunities.next_if(|&at| at < end).is_some() {}
        let may_break = has_ink
            && opportunities.peek() == Some(&end)
            && !cluster.ends_with(SOFT_HYPHEN)
            && !line[end..].starts_with(is_blank);
        if may_break || end == line.len() {
            let word = line[start..end].trim_end();
            let bytes = start..start + word.len();
            words.push(Word {
                width: line_size(stack, word).width,
                space_after: line_size(stack, &line[bytes.end..end]).width,
                bytes,
            });
            (start, has_ink) = (end, false);
        }
    }
    words
}
