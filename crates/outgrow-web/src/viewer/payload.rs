//! The page's data, which `page/places.js` reads back: Base64 of a gzip stream that holds
//!
//! 1. one line of JSON, with the settings and all texts;
//! 2. the columns, one after the other, with a little-endian number for each label by rank;
//! 3. the input's lines and polygons;
//! 4. the font files.

use std::collections::HashMap;
use std::io::{self, Write};

use base64::engine::general_purpose::STANDARD;
use base64::write::EncoderWriter;
use flate2::Compression;
use flate2::write::GzEncoder;
use outgrow_geo::{Path, Surface};
use outgrow_job::{LabelMap, Outline, PlacedLabel};
use outgrow_map::{Delay, Projection, TextScale};
use serde_json::{Value, json};

use super::fonts::Fonts;
use super::outlines::{Outlines, Shape};
use super::packing::{rank_or_nobody, single, write_column};
use super::{Viewer, pieces};
use crate::markup::css_ranges;

pub(super) fn write(viewer: &Viewer<'_>, fonts: &Fonts<'_>, out: &mut dyn Write) -> io::Result<()> {
    let contents = Contents::of(viewer.map);
    let outlines = Outlines::new(contents.shapes());
    let files: Vec<_> = fonts.faces.iter().map(|face| face.bytes()).collect();
    let mut header = contents.header();
    header["isFlat"] = viewer.is_flat().into();
    header["grid"] = outlines.grid();
    header["fonts"] = json!(fonts.stacks);
    header["faces"] = (fonts.faces.iter().zip(&files))
        .map(|(face, file)| json!({ "length": file.len(), "unicodeRange": css_ranges(face).join(",") }))
        .collect();

    let mut zip = GzEncoder::new(EncoderWriter::new(out, &STANDARD), Compression::new(3));
    zip.write_all(format!("{header}\n").as_bytes())?;
    contents.write_columns(&mut zip)?;
    pieces::write(&contents.labels, &mut zip)?;
    outlines.write(&mut zip)?;
    files.iter().try_for_each(|file| zip.write_all(file))?;
    zip.finish()?.finish().map(drop)
}

/// The labels of a page: all but the repeats along lines that are never shown.
struct Contents<'m> {
    map: &'m LabelMap,
    labels: Vec<PlacedLabel<'m>>,
    /// The rank that each has in the map.
    ranks: Vec<usize>,
    is_globe: bool,
}

impl<'m> Contents<'m> {
    fn of(map: &'m LabelMap) -> Self {
        let ranks: Vec<usize> = (0..map.len())
            .filter(|&rank| map.output_row(rank).is_some())
            .collect();
        Self {
            map,
            labels: ranks.iter().map(|&rank| map.label(rank)).collect(),
            ranks,
            is_globe: map.labels().layout().projection() == Projection::Mercator,
        }
    }

    fn header(&self) -> Value {
        let Self {
            map, labels, ranks, ..
        } = self;
        let corners =
            [[0.0, 0.0], [1.0, 1.0]].map(|at| <[f64; 2]>::from(map.labels().coordinates(at)));
        let name = |label: &PlacedLabel<'_>| match (label.text, map.outline()) {
            ("", Outline::Box | Outline::Disk) => format!("Row {}", label.row + 1),
            (text, _) => text.to_owned(),
        };
        let short_name = |label: &PlacedLabel<'m>| label.short.map_or("", |short| short.text);
        let mut header = json!({
            "isGlobe": self.is_globe,
            "corners": corners,
            "axisNames": map.axis_names().unwrap_or(["x", "y"]),
            "tileSize": map.labels().layout().tile_size(),
            "outline": match map.outline() {
                Outline::Text => "text",
                Outline::Disk => "disk",
                _ => "box",
            },
            "textScale": map.text_scale().map_or(&[[0.0, 1.0]][..], TextScale::stops),
            "priorityName": map.priority_name().unwrap_or_default(),
            "groupNames": map.group_names(),
        });
        header["names"] = labels.iter().map(name).collect();
        header["shortNames"] = pieces::with_shorts(labels).iter().map(short_name).collect();
        header["ids"] = ranks.iter().map(|&rank| map.id(rank)).collect();
        header["priorities"] = ranks.iter().map(|&rank| map.priority(rank)).collect();
        header
    }

    fn write_columns(&self, out: &mut impl Write) -> io::Result<()> {
        let labels = &self.labels;
        let position = |label: &PlacedLabel<'_>| self.map.labels().position_of(label.point);
        let positions: Vec<_> = labels.iter().map(position).collect();
        let on_page = |rank: Option<usize>| {
            rank_or_nobody(rank.and_then(|rank| self.ranks.binary_search(&rank).ok()))
        };
        write_column(out, &positions, |position| position.x.to_le_bytes())?;
        write_column(out, &positions, |position| position.y.to_le_bytes())?;
        // Zooms keep all their bits, so that one label's range ends exactly where another's starts.
        write_column(out, labels, |label| label.minzoom.to_le_bytes())?;
        write_column(out, labels, |label| label.until.to_le_bytes())?;
        if !self.is_globe {
            write_column(out, labels, |label| label.point[0].to_le_bytes())?;
            write_column(out, labels, |label| label.point[1].to_le_bytes())?;
        }
        write_column(out, labels, |label| on_page(label.hidden_by))?;
        // Only where it tells more than the column before, since it compresses badly.
        write_column(out, labels, |label| {
            on_page(
                label
                    .text_hidden_by
                    .filter(|_| label.text_minzoom > label.minzoom),
            )
        })?;
        write_column(out, labels, |label| label.group.to_le_bytes())?;
        write_column(out, labels, |label| (label.font as u32).to_le_bytes())?;
        write_column(out, labels, |label| single(label.font_size))?;
        write_column(out, labels, |label| single(label.padding))?;
        write_column(out, labels, |label| single(label.angle.unwrap_or(f64::NAN)))?;
        write_column(out, labels, |label| [delay_code(label)])?;
        write_column(out, labels, |label| [label.is_repeat.into()])
    }

    /// The rings and the lines of each row.
    fn shapes(&self) -> impl Iterator<Item = Shape> {
        let geometries = self.map.geometries();
        let mut first_labels = HashMap::new();
        for (place, label) in self
            .labels
            .iter()
            .enumerate()
            .filter(|_| !geometries.is_empty())
        {
            first_labels.entry(label.row).or_insert(place);
        }
        let surface = if self.is_globe {
            Surface::Mercator
        } else {
            Surface::Plane
        };
        geometries.iter().flat_map(move |(row, geometry)| {
            let (rings, lines) =
                (geometry.paths(surface).into_iter()).partition(|path| path.is_ring);
            [(true, rings), (false, lines)].map(|(is_area, paths): (bool, Vec<Path>)| Shape {
                label: first_labels.get(row).copied(),
                is_area,
                paths: paths.iter().map(|path| self.positions(path)).collect(),
            })
        })
    }

    /// A path in the tile of zoom 0. The ground of the web map is 360 wide and high, and is not
    /// wrapped, so that no path is torn at ±180°.
    fn positions(&self, path: &Path) -> Vec<[f64; 2]> {
        let position = |&[x, y]: &[f64; 2]| match self.is_globe {
            true => [0.5 + x / 360.0, 0.5 - y / 360.0],
            false => self.map.labels().position_of([x, y]).into(),
        };
        path.points.iter().map(position).collect()
    }
}

/// The place of a label's delay in `DELAYS` of `page/places.js`.
fn delay_code(label: &PlacedLabel<'_>) -> u8 {
    match label.delay {
        Delay::Hidden => 2,
        Delay::Repeat => 3,
        Delay::Range => 4,
        Delay::Fit => 5,
        Delay::Icon => 6,
        _ => label.is_kept.into(),
    }
}
