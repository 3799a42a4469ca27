//! The stored form of [`Minzooms`]: a row for each label, checked when it is read.
//!
//! Anchors are written only for labels with choices. A format that people read has them as a third
//! field. The others may know a row only by its two fields, so there they follow in rows of their
//! own, each with the impossible minzoom −1.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::anchor::Anchor;
use crate::minzooms::{Minzooms, NOBODY};

const ANCHOR_MARK: Option<f64> = Some(-1.0);

/// An infinite minzoom is stored as `None`, because JSON has no infinity.
#[derive(Serialize, Deserialize)]
struct Row {
    minzoom: Option<f64>,
    hidden_by: Option<u32>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    anchor: Option<Anchor>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Row")]
struct ShortRow {
    minzoom: Option<f64>,
    hidden_by: Option<u32>,
}

impl Serialize for Minzooms {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let rows = (0..self.len()).map(|label| Row {
            minzoom: Some(self.minzoom(label)).filter(|zoom| zoom.is_finite()),
            hidden_by: self.hidden_by(label).map(|hider| hider as u32),
            anchor: self.anchor(label),
        });
        if serializer.is_human_readable() {
            return serializer.collect_seq(rows);
        }
        let rows = rows.map(
            |Row {
                 minzoom, hidden_by, ..
             }| ShortRow { minzoom, hidden_by },
        );
        let anchor = |&anchor: &Anchor| ShortRow {
            minzoom: ANCHOR_MARK,
            hidden_by: Some(anchor as u32),
        };
        serializer.collect_seq(rows.chain(self.anchors.iter().map(anchor)))
    }
}

impl<'de> Deserialize<'de> for Minzooms {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let rows = if deserializer.is_human_readable() {
            Vec::deserialize(deserializer)?
        } else {
            join(&Vec::deserialize(deserializer)?)
        };
        let minzooms = Self {
            zooms: rows
                .iter()
                .map(|row| row.minzoom.unwrap_or(f64::INFINITY))
                .collect(),
            hiders: rows
                .iter()
                .map(|row| row.hidden_by.map_or(NOBODY, |hider| hider.min(NOBODY - 1)))
                .collect(),
            anchors: rows.iter().filter_map(|row| row.anchor).collect(),
        };
        minzooms.check().map_err(D::Error::custom)?;
        Ok(minzooms)
    }
}

/// Rows that are not a well-formed list of anchors stay, for the check to refuse.
fn join(rows: &[ShortRow]) -> Vec<Row> {
    let anchor = |row: &ShortRow| {
        Anchor::ALL
            .get(row.hidden_by? as usize)
            .copied()
            .filter(|_| row.minzoom == ANCHOR_MARK)
    };
    let (labels, anchors) = rows.split_at(rows.len() / 2);
    let has_anchors =
        labels.len() == anchors.len() && anchors.iter().all(|row| anchor(row).is_some());
    let labels = if has_anchors { labels } else { rows };
    let row = |(label, &ShortRow { minzoom, hidden_by }): (usize, &ShortRow)| Row {
        minzoom,
        hidden_by,
        anchor: anchors.get(label).and_then(anchor).filter(|_| has_anchors),
    };
    labels.iter().enumerate().map(row).collect()
}

impl Minzooms {
    fn check(&self) -> Result<(), String> {
        if self.anchors.is_empty() {
            let is_valid = |&label: &usize| match self.hidden_by(label) {
                None => self.minzoom(label) == 0.0,
                Some(hider) => self.minzoom(label) > 0.0 && hider < label,
            };
            return (0..self.len()).find(|label| !is_valid(label)).map_or(Ok(()), |label| {
                Err(format!("label {label} needs minzoom 0, or a larger one and an earlier label to hide it"))
            });
        }
        if self.anchors.len() != self.len() {
            return Err("either every label has an anchor or none has".into());
        }
        // Following the hiders from each label in turn, a walk that meets its own track is a circle.
        let mut walked_from = vec![NOBODY; self.len()];
        for start in 0..self.len() {
            let mut label = start;
            while walked_from[label] == NOBODY {
                walked_from[label] = start as u32;
                let (zoom, hider) = (self.minzoom(label), self.hidden_by(label));
                let is_valid = hider.map_or(zoom >= 0.0, |hider| {
                    zoom > 0.0
                        && walked_from
                            .get(hider)
                            .is_some_and(|&from| from != start as u32)
                });
                if !is_valid {
                    return Err(format!(
                        "label {label} has an impossible minzoom or hiding label"
                    ));
                }
                label = hider.unwrap_or(label);
            }
        }
        Ok(())
    }
}
