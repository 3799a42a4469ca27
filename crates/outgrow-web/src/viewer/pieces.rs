//! The icons, texts and short texts of labels, as `page/places.js` reads them.

use std::io::{self, Write};

use outgrow_job::PlacedLabel;
use outgrow_map::Anchor;

use super::packing::{single, write_column};

/// A box without padding, whose `anchor` sits at `offset` from the label's point. One that is absent
/// has no size.
#[derive(Default)]
struct Piece {
    size: [f64; 2],
    offset: [f64; 2],
    anchor: Anchor,
}

/// The labels that the columns of short texts cover: all, or none if none has one.
pub(super) fn with_shorts<'l, 'm>(labels: &'l [PlacedLabel<'m>]) -> &'l [PlacedLabel<'m>] {
    match labels.iter().any(|label| label.short.is_some()) {
        true => labels,
        false => &[],
    }
}

pub(super) fn write(labels: &[PlacedLabel<'_>], out: &mut impl Write) -> io::Result<()> {
    write_boxes(out, labels, |label| Piece {
        size: label.icon.unwrap_or_default(),
        offset: [0.0; 2],
        anchor: label.icon_anchor,
    })?;

    write_column(out, labels, |label| label.text_minzoom.to_le_bytes())?;
    write_boxes(out, labels, |label| Piece {
        size: label.size,
        offset: label.offset,
        anchor: label.anchor,
    })?;

    let labels = with_shorts(labels);
    write_column(out, labels, |label| {
        let from = label.short.map_or(f64::INFINITY, |short| short.minzoom);
        from.to_le_bytes()
    })?;
    write_boxes(out, labels, |label| {
        label.short.map_or_else(Piece::default, |short| Piece {
            size: short.size,
            offset: short.offset,
            anchor: short.anchor,
        })
    })
}

fn write_boxes(
    out: &mut impl Write,
    labels: &[PlacedLabel<'_>],
    piece: impl Fn(&PlacedLabel<'_>) -> Piece,
) -> io::Result<()> {
    let pieces: Vec<Piece> = labels.iter().map(piece).collect();
    write_column(out, &pieces, |piece| single(piece.size[0]))?;
    write_column(out, &pieces, |piece| single(piece.size[1]))?;
    write_column(out, &pieces, |piece| single(piece.offset[0]))?;
    write_column(out, &pieces, |piece| single(piece.offset[1]))?;
    write_column(out, &pieces, |piece| [halves_before(piece.anchor)[0]])?;
    write_column(out, &pieces, |piece| [halves_before(piece.anchor)[1]])
}

/// The halves of a box that lie left of its anchor, and above it.
fn halves_before(anchor: Anchor) -> [u8; 2] {
    match anchor {
        Anchor::TopLeft => [0, 0],
        Anchor::Top => [1, 0],
        Anchor::TopRight => [2, 0],
        Anchor::Left => [0, 1],
        Anchor::Center => [1, 1],
        Anchor::Right => [2, 1],
        Anchor::BottomLeft => [0, 2],
        Anchor::Bottom => [1, 2],
        Anchor::BottomRight => [2, 2],
    }
}
