//! Lines that another program measures, such as a browser's canvas.

use std::panic::AssertUnwindSafe;

use crate::size::{ROOM, Size};

/// A line's width, and how far its ink reaches above and below the baseline, in ems.
type Measure = dyn Fn(&str) -> [f64; 3] + Send + Sync;

/// It is only ever called, so a panic leaves nothing of ours half changed.
pub(crate) struct Ruler(pub(crate) AssertUnwindSafe<Box<Measure>>);

impl Ruler {
    /// Rounded up, in units of which `em` make an em.
    #[cold]
    pub(crate) fn size(&self, line: &str, em: u64) -> Size {
        let [width, ascent, descent] = (*self.0)(line);
        let [above, below, _] = ROOM.map(|room| room as f64 / 100.0);
        let units = |ems: f64| (ems * em as f64).ceil() as u64;
        Size {
            overhang: units(ascent - above).max(units(descent - below)),
            ..Size::wide(units(width))
        }
    }
}
