//! An ellipse is stored as the arguments of its constructor, and read back through it.

use super::Ellipse;

#[derive(serde::Serialize, serde::Deserialize)]
pub(super) struct Record {
    center: [f64; 2],
    rx: f64,
    ry: f64,
    angle: f64,
}

impl From<Ellipse> for Record {
    fn from(ellipse: Ellipse) -> Self {
        Self {
            center: ellipse.center,
            rx: ellipse.rx(),
            ry: ellipse.ry(),
            angle: ellipse.angle,
        }
    }
}

impl TryFrom<Record> for Ellipse {
    type Error = crate::ShapeError;

    fn try_from(record: Record) -> Result<Self, Self::Error> {
        Self::new(record.center, record.rx, record.ry, record.angle)
    }
}
