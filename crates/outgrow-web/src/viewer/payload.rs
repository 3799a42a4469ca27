//! The page's data, which `page/places.js` reads back: Base64 of a gzip stream that holds
//!
//! 1. one line of JSON, with the settings and all texts;
//! 2. the columns, one after the other, with a little-endian number for each label by rank;
//! 3. the input's lines and polygons;
//! 4. the font files.

use std::io::{self, Write};

use base64::engine::general_purpose::STANDARD;
use base64::write::EncoderWriter;
use flate2::Compression;
use flate2::write::GzEncoder;
use outgrow_job::{LabelMap, Outline, PlacedLabel};
use outgrow_map::{Anchor, Face, Projection};
use serde_json::{Value, json};

use super::Viewer;
use super::outlines::Outlines;
use super::packing::{rank_or_nobody, single, write_column};
use crate::markup::css_ranges;

/// A piece of a label, without padding: a box whose `anchor` sits at `offset` from the point.
#[derive(Clone, Copy, Default)]
struct Piece {
    size: [f64; 2],
    offset: [f64; 2],
    anchor: Anchor,
}

pub(super) fn write(viewer: &Viewer<'_>, faces: &[&Face], out: &mut dyn Write) -> io::Result<()> {
    let map = viewer.map;
    let labels: Vec<PlacedLabel<'_>> = (0..map.len()).map(|rank| map.label(rank)).collect();
    let outlines = Outlines::new(std::iter::empty());
    let files: Vec<_> = faces.iter().map(|face| face.bytes()).collect();
    let mut header = header(map, &labels);
    header["isFlat"] = viewer.is_flat().into();
    header["grid"] = outlines.grid();
    header["fonts"] = json!([Vec::from_iter(0..faces.len())]);
    header["faces"] = (faces.iter().zip(&files))
        .map(|(face, file)| json!({ "length": file.len(), "unicodeRange": css_ranges(face).join(",") }))
        .collect();

    let mut zip = GzEncoder::new(EncoderWriter::new(out, &STANDARD), Compression::new(3));
    zip.write_all(format!("{header}\n").as_bytes())?;
    write_labels(map, &labels, &mut zip)?;
    write_pieces(map, &labels, &mut zip)?;
    outlines.write(&mut zip)?;
    files.iter().try_for_each(|file| zip.write_all(file))?;
    zip.finish()?.finish().map(drop)
}

fn is_globe(map: &LabelMap) -> bool {
    map.labels().layout().projection() == Projection::Mercator
}

fn header(map: &LabelMap, labels: &[PlacedLabel<'_>]) -> Value {
    let corners = [[0.0, 0.0], [1.0, 1.0]].map(|at| <[f64; 2]>::from(map.labels().coordinates(at)));
    let name = |label: &PlacedLabel<'_>| match (label.text, map.outline()) {
        ("", Outline::Box | Outline::Disk) => format!("Row {}", label.row + 1),
        (text, _) => text.to_owned(),
    };
    let mut header = json!({
        "isGlobe": is_globe(map),
        "corners": corners,
        "axisNames": ["x", "y"],
        "tileSize": map.labels().layout().tile_size(),
        "outline": match map.outline() {
            Outline::Text => "text",
            Outline::Disk => "disk",
            _ => "box",
        },
        "textScale": [[0, 1]],
        "shortNames": [],
        "priorityName": map.priority_name().unwrap_or_default(),
        "groupNames": map.group_names(),
    });
    header["names"] = labels.iter().map(name).collect();
    header["ids"] = (0..map.len()).map(|rank| map.id(rank)).collect();
    header["priorities"] = (0..map.len()).map(|rank| map.priority(rank)).collect();
    header
}

fn write_labels(
    map: &LabelMap,
    labels: &[PlacedLabel<'_>],
    out: &mut impl Write,
) -> io::Result<()> {
    let placed = map.labels();
    for axis in 0..2 {
        write_column(out, 0..labels.len(), |i| {
            placed.position(i)[axis].to_le_bytes()
        })?;
    }
    // Zooms keep all their bits, so that one label's range ends exactly where another's starts.
    write_column(out, labels, |label| label.minzoom.to_le_bytes())?;
    write_column(out, labels, |label| label.until.to_le_bytes())?;
    if !is_globe(map) {
        write_column(out, labels, |label| label.point[0].to_le_bytes())?;
        write_column(out, labels, |label| label.point[1].to_le_bytes())?;
    }
    write_column(out, labels, |label| rank_or_nobody(label.hidden_by))?;
    write_column(out, labels, |_| rank_or_nobody(None))?;
    write_column(out, labels, |label| label.group.to_le_bytes())?;
    write_column(out, labels, |_| 0_u32.to_le_bytes())?;
    write_column(out, labels, |label| single(label.font_size))?;
    write_column(out, labels, |_| single(placed.layout().padding()))?;
    write_column(out, labels, |_| single(f64::NAN))?;
    write_column(out, labels, |label| match label.hidden_by {
        Some(_) => [2],
        None if label.minzoom > 0.0 => [4],
        None => [0],
    })?;
    write_column(out, labels, |_| [0])
}

fn write_pieces(
    map: &LabelMap,
    labels: &[PlacedLabel<'_>],
    out: &mut impl Write,
) -> io::Result<()> {
    let icons = labels.iter().map(|label| Piece {
        size: label.icon.unwrap_or_default(),
        ..Piece::default()
    });
    write_boxes(out, &icons.collect::<Vec<_>>())?;
    let padding = 2.0 * map.labels().layout().padding();
    let texts = labels.iter().enumerate().map(|(rank, label)| {
        let [left, top, right, bottom] = map
            .labels()
            .text_box(rank, label.anchor)
            .unwrap_or_default();
        Piece {
            size: [right - left - padding, bottom - top - padding],
            offset: label.offset,
            anchor: label.anchor,
        }
    });
    write_column(out, labels, |label| label.minzoom.to_le_bytes())?;
    write_boxes(out, &texts.collect::<Vec<_>>())
}

fn write_boxes(out: &mut impl Write, pieces: &[Piece]) -> io::Result<()> {
    write_column(out, pieces, |piece| single(piece.size[0]))?;
    write_column(out, pieces, |piece| single(piece.size[1]))?;
    write_column(out, pieces, |piece| single(piece.offset[0]))?;
    write_column(out, pieces, |piece| single(piece.offset[1]))?;
    write_column(out, pieces, |piece| [halves_before(piece.anchor)[0]])?;
    write_column(out, pieces, |piece| [halves_before(piece.anchor)[1]])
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
