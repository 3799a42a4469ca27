//! The page's data, which `page/places.js` reads back: Base64 of a gzip stream that holds
//!
//! 1. one line of JSON, with the settings and all texts;
//! 2. the columns, one after the other, with a little-endian number for each label by rank;
//! 3. the font files.

use std::io::{self, Write};

use base64::engine::general_purpose::STANDARD;
use base64::write::EncoderWriter;
use flate2::Compression;
use flate2::write::GzEncoder;
use outgrow_job::{LabelMap, Outline, PlacedLabel};
use outgrow_map::{Anchor, Face, Projection};
use serde_json::{Value, json};

use crate::markup::css_ranges;

pub(super) fn write(map: &LabelMap, faces: &[&Face], out: &mut dyn Write) -> io::Result<()> {
    let labels: Vec<PlacedLabel<'_>> = (0..map.len()).map(|rank| map.label(rank)).collect();
    let files: Vec<_> = faces.iter().map(|face| face.bytes()).collect();
    let mut header = header(map, &labels);
    header["faces"] = (faces.iter().zip(&files))
        .map(|(face, file)| json!({ "length": file.len(), "unicodeRange": css_ranges(face).join(",") }))
        .collect();

    let mut zip = GzEncoder::new(EncoderWriter::new(out, &STANDARD), Compression::new(3));
    zip.write_all(format!("{header}\n").as_bytes())?;
    write_columns(map, &labels, &mut zip)?;
    files.iter().try_for_each(|file| zip.write_all(file))?;
    zip.finish()?.finish().map(drop)
}

fn header(map: &LabelMap, labels: &[PlacedLabel<'_>]) -> Value {
    let layout = map.labels().layout();
    let corners = [[0.0, 0.0], [1.0, 1.0]].map(|at| <[f64; 2]>::from(map.labels().coordinates(at)));
    let name = |label: &PlacedLabel<'_>| match (label.text, map.outline()) {
        ("", Outline::Box | Outline::Disk) => format!("Row {}", label.row + 1),
        (text, _) => text.to_owned(),
    };
    let mut header = json!({
        "isGlobe": layout.projection() == Projection::Mercator,
        "corners": corners,
        "tileSize": layout.tile_size(),
        "padding": layout.padding(),
        "outline": match map.outline() {
            Outline::Text => "text",
            Outline::Disk => "disk",
            _ => "box",
        },
        "priorityName": map.priority_name().unwrap_or_default(),
        "groupNames": map.group_names(),
    });
    header["names"] = labels.iter().map(name).collect();
    header["ids"] = (0..map.len()).map(|rank| map.id(rank)).collect();
    header["priorities"] = (0..map.len()).map(|rank| map.priority(rank)).collect();
    header
}

fn write_columns(
    map: &LabelMap,
    labels: &[PlacedLabel<'_>],
    out: &mut impl Write,
) -> io::Result<()> {
    let (placed, ranks) = (map.labels(), 0..labels.len());
    let single = |number: f64| (number as f32).to_le_bytes();
    for axis in 0..2 {
        write_column(out, ranks.clone(), |i| {
            placed.position(i)[axis].to_le_bytes()
        })?;
    }
    // Zooms keep all their bits, so that one label's range ends exactly where another's starts.
    write_column(out, labels, |label| label.minzoom.to_le_bytes())?;
    write_column(out, labels, |label| label.until.to_le_bytes())?;
    write_column(out, labels, |label| {
        let hider = label.hidden_by.map_or(u32::MAX, |hider| hider as u32);
        hider.to_le_bytes()
    })?;
    for side in 0..4 {
        write_column(out, ranks.clone(), |i| {
            single(placed.text_box(i, labels[i].anchor).unwrap_or_default()[side])
        })?;
    }
    for axis in 0..2 {
        write_column(out, labels, |label| {
            single(label.icon.unwrap_or_default()[axis])
        })?;
    }
    write_column(out, labels, |label| single(label.font_size))?;
    write_column(out, labels, |label| label.group.to_le_bytes())?;
    write_column(out, labels, |label| [halves_left_of(label.anchor)])
}

/// Writes the first byte of every number, then the second, and so on, which compresses better.
fn write_column<T, const N: usize>(
    out: &mut impl Write,
    items: impl IntoIterator<Item = T>,
    number: impl Fn(T) -> [u8; N],
) -> io::Result<()> {
    let numbers: Vec<[u8; N]> = items.into_iter().map(number).collect();
    (0..N).try_for_each(|byte| {
        let plane: Vec<u8> = numbers.iter().map(|number| number[byte]).collect();
        out.write_all(&plane)
    })
}

fn halves_left_of(anchor: Anchor) -> u8 {
    match anchor {
        Anchor::Left | Anchor::TopLeft | Anchor::BottomLeft => 0,
        Anchor::Center | Anchor::Top | Anchor::Bottom => 1,
        Anchor::Right | Anchor::TopRight | Anchor::BottomRight => 2,
    }
}
