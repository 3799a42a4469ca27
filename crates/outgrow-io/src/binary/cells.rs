//! A row that owns its cells, for readers that decode them into passing buffers.

use std::ops::Range;

use outgrow_geo::{Geometry, Position};

use crate::cell::{Cell, recycle};
use crate::dataset::{Row, Visit};
use crate::error::{Error, ErrorKind};

#[derive(Clone)]
enum Slot {
    Plain(Cell<'static>),
    Text(Range<usize>),
    Json(Range<usize>),
    Bytes(Range<usize>),
    Wkb(Range<usize>),
}

const NULL: Slot = Slot::Plain(Cell::Null);

/// Cells are null until they are set, in any order. The memory serves row after row.
pub(super) struct Cells {
    slots: Vec<Slot>,
    text: String,
    bytes: Vec<u8>,
    spare: Vec<Cell<'static>>,
}

impl Cells {
    pub(super) fn new(width: usize) -> Self {
        Self {
            slots: vec![NULL; width],
            text: String::new(),
            bytes: Vec::new(),
            spare: Vec::new(),
        }
    }

    #[inline]
    pub(super) fn set(&mut self, slot: usize, cell: Cell<'_>) {
        let mut text = |text: &str| {
            self.text.push_str(text);
            self.text.len() - text.len()..self.text.len()
        };
        let mut bytes = |bytes: &[u8]| {
            self.bytes.extend_from_slice(bytes);
            self.bytes.len() - bytes.len()..self.bytes.len()
        };
        self.slots[slot] = match cell {
            Cell::Absent | Cell::Null => NULL,
            Cell::Bool(value) => Slot::Plain(Cell::Bool(value)),
            Cell::Int(value) => Slot::Plain(Cell::Int(value)),
            Cell::UInt(value) => Slot::Plain(Cell::UInt(value)),
            Cell::Float(value) => Slot::Plain(Cell::Float(value)),
            Cell::Point([x, y]) if x.is_nan() && y.is_nan() => NULL,
            Cell::Point(point) => Slot::Plain(Cell::Point(point)),
            Cell::Text(value) | Cell::Field(value) | Cell::Quoted(value) => Slot::Text(text(value)),
            Cell::Json(value) => Slot::Json(text(value)),
            Cell::Bytes(value) => Slot::Bytes(bytes(value)),
            Cell::Wkb(value) => match Geometry::wkb_point(value) {
                Some(point) => Slot::Plain(Cell::Point(point)),
                None => Slot::Wkb(bytes(value)),
            },
        };
    }

    pub(super) fn set_geometry(&mut self, slot: usize, geometry: &Geometry) {
        if let Geometry::Point(Position {
            xy,
            z: None,
            m: None,
        }) = geometry
        {
            return self.set(slot, Cell::Point(*xy));
        }
        let start = self.bytes.len();
        geometry.write_wkb(&mut self.bytes);
        self.slots[slot] = Slot::Wkb(start..self.bytes.len());
    }

    /// The size of the row's texts and bytes.
    #[inline]
    pub(super) fn size(&self) -> usize {
        self.text.len() + self.bytes.len()
    }

    /// Hands the row over, and starts the next.
    #[inline]
    pub(super) fn flush(&mut self, visit: &mut Visit<'_>) -> Result<(), Error> {
        let mut cells = recycle(std::mem::take(&mut self.spare));
        cells.extend(
            self.slots
                .iter_mut()
                .map(|slot| match std::mem::replace(slot, NULL) {
                    Slot::Plain(cell) => cell,
                    Slot::Text(range) => Cell::Text(&self.text[range]),
                    Slot::Json(range) => Cell::Json(&self.text[range]),
                    Slot::Bytes(range) => Cell::Bytes(&self.bytes[range]),
                    Slot::Wkb(range) => Cell::Wkb(&self.bytes[range]),
                }),
        );
        visit(Row::new(&cells))?;
        self.spare = recycle(cells);
        self.text.clear();
        self.bytes.clear();
        Ok(())
    }
}

/// The number that a single-precision value prints as, so that 0.1 stays 0.1.
pub(super) fn widened(value: f32) -> f64 {
    zmij::Buffer::new()
        .format(value)
        .parse()
        .unwrap_or(value.into())
}

pub(super) fn utf8(bytes: &[u8]) -> Result<&str, Error> {
    simdutf8::basic::from_utf8(bytes).map_err(|_| Error::syntax("the text is not UTF-8"))
}

/// A text that is declared to be JSON. Anything but a sound object or array stays text.
pub(super) fn declared_json(text: &str) -> Cell<'_> {
    Cell::Text(text)
        .nested()
        .map_or(Cell::Text(text), |json| Cell::Json(json.0))
}

pub(super) fn too_large(what: &str, bytes: usize) -> Error {
    Error::new(
        ErrorKind::Limit,
        format!("{what} is larger than {} MiB", bytes >> 20),
    )
}
