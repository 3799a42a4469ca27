//! Shaping by HarfRust, the port of the library that browsers use.
//!
//! Plans, glyph outlines' bounds and each thread's buffer are kept, so a run costs no allocation
//! and takes no lock.

use std::cell::RefCell;
use std::sync::{Arc, OnceLock};

use harfrust::{Buffer, Font, GlyphId, ShapeOptions, ShapePlan, ShaperFont};

use crate::metrics::REGULAR;
use crate::size::{Shape, Size};

/// How far above and below the baseline ink may reach in an ordinary line, in hundredths of an em:
/// as far as Latin accents and descenders do.
const ROOM: [i64; 2] = [100, 25];

pub(crate) struct Shaper {
    font: Font,
    /// A plan for each of the first scripts met. Few faces have more than two.
    plans: [OnceLock<Box<ShapePlan>>; 32],
    /// The top and bottom of each glyph that has ink.
    ink: Box<[OnceLock<Option<[i32; 2]>>]>,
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

    fn ink(&self, font: &ShaperFont<'_, '_>, glyph: u32) -> Option<[i64; 2]> {
        let bounds = self.ink.get(glyph as usize)?.get_or_init(|| {
            let ink = font.glyph_extents(GlyphId::new(glyph))?;
            (ink.height != 0).then(|| [ink.y_bearing, ink.y_bearing.saturating_add(ink.height)])
        });
        bounds.map(|bounds| bounds.map(i64::from))
    }
}

impl Shape for Shaper {
    fn shape(&self, run: &str) -> Size {
        thread_local!(static BUFFER: RefCell<Buffer> = RefCell::default());
        BUFFER.with_borrow_mut(|buffer| {
            buffer.clear();
            buffer.push_str(run);
            buffer.guess_segment_properties();
            let font = ShaperFont::new(&self.font);
            let options = ShapeOptions::new().plan(self.plan(buffer));
            if harfrust::shape(&font, buffer, options).is_err() {
                return Size::default();
            }
            let [above, below] = ROOM.map(|room| room * i64::from(self.font.units_per_em()) / 100);
            let (mut width, mut overhang) = (0, 0);
            for (glyph, position) in buffer.glyph_infos().iter().zip(buffer.glyph_positions()) {
                width += i64::from(position.x_advance);
                if let Some([top, bottom]) = self.ink(&font, glyph.glyph_id) {
                    let rise = i64::from(position.y_offset);
                    overhang = overhang
                        .max(rise + top - above)
                        .max(-(rise + bottom) - below);
                }
            }
            Size {
                overhang: overhang.unsigned_abs(),
                ..Size::wide(width.max(0).unsigned_abs())
            }
        })
    }
}
