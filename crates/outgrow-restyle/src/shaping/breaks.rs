//! Where MapLibre breaks a text into lines.
//!
//! It divides the width evenly among the fewest lines within the limit, and takes the breaks with the
//! least sum of squared distances from that share, plus penalties. The dynamic programme is O(b²) for
//! b possible breaks. Its oddities are kept, since the lines must be MapLibre's: spaces count towards
//! the share but not towards a line, and of equal choices the later wins.

use super::Glyph;
use super::scripts::{ends_line, is_ideographic, is_space};

/// A place where a line may end, with the best way to get there.
#[derive(Clone, Copy)]
struct Break {
    /// The number of glyphs before it.
    at: usize,
    /// Their width.
    x: f64,
    cost: f64,
    /// The break before it.
    prior: usize,
}

/// The number of glyphs up to the end of each line, from the last line to the first.
pub(super) fn line_ends(glyphs: &[Glyph], spacing: f64, max_width: f64) -> Vec<usize> {
    let total: f64 = glyphs.iter().map(|glyph| glyph.step(spacing)).sum();
    let share = total / (total / max_width).ceil().max(1.0);
    let has_hints = glyphs.iter().any(|glyph| glyph.c == '\u{200b}');
    let start = Break {
        at: 0,
        x: 0.0,
        cost: 0.0,
        prior: 0,
    };
    let (mut breaks, mut x) = (vec![start], 0.0);
    for (at, glyph) in (1..).zip(glyphs) {
        x += if is_space(glyph.c) {
            0.0
        } else {
            glyph.step(spacing)
        };
        let penalty = match glyphs.get(at) {
            Some(next) => penalty(glyph.c, next.c, at + 1 == glyphs.len(), has_hints),
            None => Some(0.0),
        };
        let Some(penalty) = penalty else { continue };
        let line_cost = |width: f64| {
            let weight = match at == glyphs.len() {
                true if width < share => 0.5,
                true => 2.0,
                false => 1.0,
            };
            weight * (width - share) * (width - share) + penalty * penalty.abs()
        };
        let ways = breaks.iter().enumerate().rev();
        let ways = ways.map(|(prior, from)| (prior, line_cost(x - from.x) + from.cost));
        let (prior, cost) = ways.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
        breaks.push(Break { at, x, cost, prior });
    }
    let path = std::iter::successors(breaks.last(), |it| Some(&breaks[it.prior]));
    path.map(|it| it.at).take_while(|&at| at > 0).collect()
}

/// The penalty for ending a line between two characters, or `None` if it may not end there.
fn penalty(last: char, next: char, is_next_final: bool, has_hints: bool) -> Option<f64> {
    let terms = [
        (last == '\n', -10_000.0),
        (has_hints && is_ideographic(last), 150.0),
        ("(（".contains(last), 50.0),
        (")）".contains(next), 50.0),
    ];
    (ends_line(last) || is_ideographic(last) || next == '(' && !is_next_final)
        .then(|| terms.iter().filter(|term| term.0).map(|term| term.1).sum())
}
