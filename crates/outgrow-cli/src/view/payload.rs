//! The page's data, which `page/places.js` reads back: Base64 of a gzip stream that holds
//!
//! 1. one line of JSON, with the settings and the names;
//! 2. the columns, one after the other, with a little-endian number for each label by rank;
//! 3. the font file.

use std::io::{self, Write};

use base64::engine::general_purpose::STANDARD;
use base64::write::EncoderWriter;
use flate2::Compression;
use flate2::write::GzEncoder;
use outgrow::{Font, Minzooms, Projection};
use outgrow_io::Values;
use serde_json::json;

use crate::labels::{Outline, Places};

pub(super) struct Payload<'a> {
    pub(super) places: &'a Places,
    pub(super) values: &'a Values,
    pub(super) minzooms: &'a Minzooms,
}

impl Payload<'_> {
    pub(super) fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut zip = GzEncoder::new(EncoderWriter::new(out, &STANDARD), Compression::new(3));
        zip.write_all(format!("{}\n", self.header()).as_bytes())?;
        self.write_columns(&mut zip)?;
        zip.write_all(self.places.labels.layout().font().bytes())?;
        zip.finish()?.finish().map(drop)
    }

    fn header(&self) -> serde_json::Value {
        let labels = &self.places.labels;
        let layout = labels.layout();
        let corners = [[0.0, 0.0], [1.0, 1.0]].map(|at| <[f64; 2]>::from(labels.coordinates(at)));
        json!({
            "isGlobe": layout.projection() == Projection::Mercator,
            "corners": corners,
            "tileSize": layout.tile_size(),
            "padding": layout.padding(),
            "outline": match self.places.fields.outline {
                Outline::Text => "text",
                Outline::Rect(_) => "box",
                Outline::Disk(_) => "disk",
            },
            "names": (0..labels.len()).map(|rank| self.name(rank)).collect::<Vec<_>>(),
        })
    }

    /// The lines of a label as they were measured, or its row if the file has no texts.
    fn name(&self, rank: usize) -> String {
        let Places {
            fields, ranking, ..
        } = self.places;
        let row = ranking.row(rank);
        match fields.text {
            Some(_) => Font::lines(fields.text_of(self.values, row))
                .collect::<Vec<_>>()
                .join("\n"),
            None => format!("Row {}", row + 1),
        }
    }

    fn write_columns(&self, out: &mut impl Write) -> io::Result<()> {
        let Places {
            fields,
            ranking,
            labels,
            ..
        } = self.places;
        let ranks = || 0..labels.len();
        for axis in 0..2 {
            write_column(out, ranks().map(|i| labels.position(i)[axis].to_le_bytes()))?;
        }
        write_column(
            out,
            ranks().map(|i| round_up(self.minzooms.minzoom(i)).to_le_bytes()),
        )?;
        let hider = |i| {
            self.minzooms
                .hidden_by(i)
                .map_or(u32::MAX, |hider| hider as u32)
        };
        write_column(out, ranks().map(|i| hider(i).to_le_bytes()))?;
        for side in 0..4 {
            write_column(
                out,
                ranks().map(|i| (labels.pixel_box(i)[side] as f32).to_le_bytes()),
            )?;
        }
        let font_size = |i| fields.font_size.of(self.values, ranking.row(i)) as f32;
        write_column(out, ranks().map(|i| font_size(i).to_le_bytes()))?;
        let groups = fields.groups(self.values);
        let group = |i| groups.get(ranking.row(i)).copied().unwrap_or(0);
        write_column(out, ranks().map(|i| group(i).to_le_bytes()))
    }
}

/// Writes the first byte of every number, then the second, and so on, which compresses better.
fn write_column<const N: usize>(
    out: &mut impl Write,
    numbers: impl Iterator<Item = [u8; N]>,
) -> io::Result<()> {
    let numbers: Vec<[u8; N]> = numbers.collect();
    (0..N).try_for_each(|byte| {
        out.write_all(
            &numbers
                .iter()
                .map(|number| number[byte])
                .collect::<Vec<_>>(),
        )
    })
}

/// A minzoom that is rounded up shows a label a little late, and never too early.
fn round_up(zoom: f64) -> f32 {
    let nearest = zoom as f32;
    if f64::from(nearest) < zoom {
        nearest.next_up()
    } else {
        nearest
    }
}
