//! The stored form of [`Minzooms`]: a row for each label, checked when it is read.
//!
//! Anchors are written only for labels with choices, and details only for those with pieces or
//! sites. A format that people read has them as further fields. The others may know a row only by
//! its two fields, so there they follow in rows of their own: first the anchors, each with the
//! impossible minzoom −1, then three rows for each detail.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::anchor::Anchor;
use crate::minzooms::{Debut, Delay, Detail, Minzooms, NOBODY};

const ANCHOR_MARK: Option<f64> = Some(-1.0);

const DELAYS: [Delay; 6] = [
    Delay::None,
    Delay::Hidden,
    Delay::Repeat,
    Delay::Range,
    Delay::Fit,
    Delay::Icon,
];

/// An infinite minzoom is stored as `None`, because JSON has no infinity.
#[derive(Serialize, Deserialize)]
struct Row {
    minzoom: Option<f64>,
    hidden_by: Option<u32>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    anchor: Option<Anchor>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    detail: Option<Detail>,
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
            detail: self.details.get(label).copied(),
        });
        if serializer.is_human_readable() {
            return serializer.collect_seq(rows);
        }
        let anchors = self
            .anchors
            .iter()
            .map(|&anchor| (ANCHOR_MARK, Some(anchor as u32)));
        let details = self.details.iter().flat_map(|detail| {
            let packed = [
                detail.positions[0],
                detail.positions[1],
                detail.delay as u8,
                0,
            ];
            let [text, short] =
                [detail.text, detail.short].map(|debut| (debut.minzoom, debut.hidden_by));
            [(None, Some(u32::from_le_bytes(packed))), text, short]
        });
        let rows = rows
            .map(|row| (row.minzoom, row.hidden_by))
            .chain(anchors)
            .chain(details);
        Vec::from_iter(rows.map(|(minzoom, hidden_by)| ShortRow { minzoom, hidden_by }))
            .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Minzooms {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let rows = if deserializer.is_human_readable() {
            Vec::deserialize(deserializer)?
        } else {
            join(&Vec::deserialize(deserializer)?)
                .ok_or(D::Error::custom("the rows after the labels are damaged"))?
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
            details: rows.iter().filter_map(|row| row.detail).collect(),
        };
        minzooms.check().map_err(D::Error::custom)?;
        Ok(minzooms)
    }
}

/// Gives the labels' rows the anchors and details that follow them.
fn join(rows: &[ShortRow]) -> Option<Vec<Row>> {
    let count = rows.iter().position(|row| row.minzoom == ANCHOR_MARK);
    let (labels, rest) = rows.split_at(count.unwrap_or(rows.len()));
    let (anchors, details) = rest.split_at_checked(count.unwrap_or(0))?;
    if !details.is_empty() && details.len() != 3 * labels.len() {
        return None;
    }
    let anchor = |row: &ShortRow| {
        Anchor::ALL
            .get(row.hidden_by? as usize)
            .copied()
            .filter(|_| row.minzoom == ANCHOR_MARK)
    };
    let detail = |rows: &[ShortRow]| {
        let [text, short, delay, _] = rows[0].hidden_by?.to_le_bytes();
        let debut = |&ShortRow { minzoom, hidden_by }| Debut { minzoom, hidden_by };
        Some(Detail {
            delay: *DELAYS.get(usize::from(delay))?,
            positions: [text, short],
            text: debut(&rows[1]),
            short: debut(&rows[2]),
        })
    };
    let anchors: Vec<_> = anchors.iter().map(anchor).collect::<Option<_>>()?;
    let details: Vec<_> = details.chunks(3).map(detail).collect::<Option<_>>()?;
    let row = |(label, &ShortRow { minzoom, hidden_by }): (usize, &ShortRow)| Row {
        minzoom,
        hidden_by,
        anchor: anchors.get(label).copied(),
        detail: details.get(label).copied(),
    };
    Some(labels.iter().enumerate().map(row).collect())
}

impl Minzooms {
    fn check(&self) -> Result<(), String> {
        let is_valid = |debut: Debut| {
            debut.minzoom.is_none_or(|zoom| zoom >= 0.0)
                && debut
                    .hidden_by
                    .is_none_or(|hider| (hider as usize) < self.len())
        };
        let are_valid = self
            .details
            .iter()
            .all(|detail| is_valid(detail.text) && is_valid(detail.short));
        if !self.details.is_empty() && (self.details.len() != self.anchors.len() || !are_valid) {
            return Err("the details of the labels are incomplete or impossible".into());
        }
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
