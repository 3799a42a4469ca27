//! A polygon is stored as the arguments of [`Polygon::from_parts`], and read back through it.

use super::{Polygon, Ring, Xy};

#[derive(serde::Serialize, serde::Deserialize)]
pub(super) struct Record {
    anchor: Xy,
    parts: Vec<Vec<Vec<Xy>>>,
}

impl From<Polygon> for Record {
    fn from(polygon: Polygon) -> Self {
        let part = |rings: &[Ring]| {
            rings
                .iter()
                .map(|ring| polygon.ring(ring).to_vec())
                .collect()
        };
        Self {
            anchor: polygon.anchor,
            parts: polygon.rings_by_part().map(part).collect(),
        }
    }
}

impl TryFrom<Record> for Polygon {
    type Error = crate::ShapeError;

    fn try_from(record: Record) -> Result<Self, Self::Error> {
        Self::from_parts(record.anchor, record.parts)
    }
}
