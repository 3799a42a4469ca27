//! The stored form of an [`Elimination`]: one entry a shape.
//!
//! Reading checks all that can be known without the shapes, in O(n) time. [`verify`](crate::verify)
//! checks the rest.

use outgrow_geometry::ROUNDING_ALLOWANCE;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::elimination::{Elimination, NOBODY};

/// One shape's entry. A survivor has no time, since formats such as JSON have no infinity.
#[derive(Serialize, Deserialize)]
struct Entry {
    time: Option<f64>,
    eliminator: Option<u32>,
    rank: u32,
}

impl Serialize for Elimination {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq((0..self.len()).map(|shape| Entry {
            time: self.eliminator(shape).map(|_| self.times[shape]),
            eliminator: self.eliminator(shape).map(|_| self.eliminators[shape]),
            rank: self.ranks[shape],
        }))
    }
}

impl<'de> Deserialize<'de> for Elimination {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let entries = Vec::<Entry>::deserialize(deserializer)?;
        crate::error::check_count(entries.len()).map_err(D::Error::custom)?;
        let mut result = Self {
            order: vec![NOBODY; entries.len()],
            ..Self::default()
        };
        for (shape, entry) in (0..).zip(entries) {
            let fault = |cause| D::Error::custom(format!("shape {shape} {cause}"));
            let (time, eliminator) = match (entry.time, entry.eliminator) {
                (None, None) => (f64::INFINITY, NOBODY),
                (Some(time @ 0.0..=f64::MAX), Some(by)) if by < shape => (time.abs(), by),
                _ => return Err(fault("has an impossible time or eliminator")),
            };
            match result.order.get_mut(entry.rank as usize) {
                Some(place @ &mut NOBODY) => *place = shape,
                _ => return Err(fault("has a rank that is taken or out of range")),
            }
            result.times.push(time);
            result.eliminators.push(eliminator);
            result.ranks.push(entry.rank);
        }
        check_order(&result)
            .map_err(|(shape, cause)| D::Error::custom(format!("shape {shape} {cause}")))?;
        Ok(result)
    }
}

/// Finds a shape whose rank contradicts the times or the eliminators.
fn check_order(result: &Elimination) -> Result<(), (usize, &'static str)> {
    let mut latest = 0.0;
    let mut previous = None;
    for shape in result.order() {
        let time = result.time(shape);
        if time < latest * (1.0 - ROUNDING_ALLOWANCE) {
            return Err((shape, "ranks after a shape that lasts longer"));
        }
        // Only these two times are never rounded, so only their ties are certain.
        let is_tied = time == latest && (time == 0.0 || time == f64::INFINITY);
        if is_tied && previous > Some(shape) {
            return Err((shape, "ranks after a less important shape of the same time"));
        }
        (latest, previous) = (time.max(latest), Some(shape));
    }
    match result.first_to_outlast_its_eliminator() {
        Some(shape) => Err((shape, "ranks after its eliminator")),
        None => Ok(()),
    }
}
