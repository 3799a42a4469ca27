//! Shaping by HarfRust, the port of the library that browsers use.
//!
//! Plans, glyph outlines' bounds and each thread's buffer are kept, so a run costs no allocation
//! and takes no lock.

use std::cell::RefCell;
use std::sync::{Arc, OnceLock};

use harfrust::{Buffer, Font, GlyphId, ShapeOptions, ShapePlan, ShaperFont};

use crate::metrics::REGULAR;
use crate::size::{ROOM, Shape, Size};

pub(crate) struct Shaper {
    font: Font,
    /// A plan for each of the first scripts met. Few faces have more than two.
    plans: [OnceLock<Box<ShapePlan>>; 32],
    /// The left, right, top and bottom of each glyph that has ink.
    ink: Box<[OnceLock<Option<[i32; 4]>>]>,
}

impl Shaper {
    pub(crate) fn new(tables: Arc<Vec<u8>>) -> Option<Self> {
        let font = Font::new(tables as Arc<dyn AsRef<[u8]> + Send + Sync>, 0)?;
        let font = font.instance_builder().variations([REGULAR]).build();
        Some(Self {
            plans: Default::default(),
            ink: (0..font.num_glyphs()).map(|_| OnceLock::new()).collect(),
            font,
        })
    }

    fn plan(&self, buffer: &Buffer) -> Option<&ShapePlan> {
        let (direction, script) = (buffer.direction(), buffer.script());
        let make = || Box::new(ShapePlan::new(&self.font, direction, script, None, &[]));
        let mut plans = self.plans.iter().map(|slot| &**slot.get_or_init(make));
        plans.find(|plan| plan.script() == script)
    }

    fn ink(&self, font: &ShaperFont<'_, '_>, glyph: u32) -> Option<[i64; 4]> {
        let bounds = self.ink.get(glyph as usize)?.get_or_init(|| {
            let ink = font.glyph_extents(GlyphId::new(glyph))?;
            let (left, top) = (ink.x_bearing, ink.y_bearing);
            (ink.height != 0).then(|| {
                [
                    left,
                    left.saturating_add(ink.width),
                    top,
                    top.saturating_add(ink.height),
                ]
            })
        });
        bounds.map(|bounds| bounds.map(i64::from))
    }
}

impl Shape for Shaper {
    fn shape(&self, run: &str) -> (Size, u64) {
        thread_local!(static BUFFER: RefCell<Buffer> = RefCell::default());
        BUFFER.with_borrow_mut(|buffer| {
            buffer.clear();
            buffer.push_str(run);
            buffer.guess_segment_properties();
            let font = ShaperFont::new(&self.font);
            let options = ShapeOptions::new().plan(self.plan(buffer));
            if harfrust::shape(&font, buffer, options).is_err() {
                return Default::default();
            }
            let em = i64::from(self.font.units_per_em());
            let [above, below, beyond] = ROOM.map(|room| room * em / 100);
            let (mut width, mut overhang, mut start, mut end) = (0, 0, 0, 0);
            for (glyph, position) in buffer.glyph_infos().iter().zip(buffer.glyph_positions()) {
                if let Some([left, right, top, bottom]) = self.ink(&font, glyph.glyph_id) {
                    let (x, y) = (
                        width + i64::from(position.x_offset),
                        i64::from(position.y_offset),
                    );
                    overhang = overhang.max(y + top - above).max(-(y + bottom) - below);
                    (start, end) = (start.min(x + left), end.max(x + right));
                }
                width += i64::from(position.x_advance);
            }
            let jut = (end - width).max(-start) - beyond;
            let [width, overhang, jut] =
                [width, overhang, jut].map(|length| length.max(0).unsigned_abs());
            (
                Size {
                    overhang,
                    ..Size::wide(width)
                },
                jut,
            )
        })
    }
}
