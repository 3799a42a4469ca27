//! A vector tile, decoded only as far as it is asked for: a layer that no label reads costs one scan.

use std::sync::Arc;

use bytes::Bytes;
use prost::Message;

use crate::feature::{Attributes, Cell, Kind};
use crate::style::reads::Reads;

#[derive(Message)]
struct TileMessage {
    #[prost(bytes = "bytes", repeated, tag = "3")]
    layers: Vec<Bytes>,
}

#[derive(Message)]
struct NameMessage {
    #[prost(string, tag = "1")]
    name: String,
}

#[derive(Message)]
struct LayerMessage {
    #[prost(bytes = "bytes", repeated, tag = "2")]
    features: Vec<Bytes>,
    #[prost(string, repeated, tag = "3")]
    keys: Vec<String>,
    #[prost(message, repeated, tag = "4")]
    values: Vec<ValueMessage>,
    #[prost(uint32, optional, tag = "5", default = "4096")]
    extent: Option<u32>,
}

#[derive(Message)]
struct FeatureMessage {
    #[prost(uint64, optional, tag = "1")]
    id: Option<u64>,
    #[prost(uint32, repeated, tag = "2")]
    tags: Vec<u32>,
    #[prost(uint32, tag = "3")]
    kind: u32,
    #[prost(uint32, repeated, tag = "4")]
    geometry: Vec<u32>,
}

#[derive(Message)]
struct ValueMessage {
    #[prost(bytes = "bytes", optional, tag = "1")]
    text: Option<Bytes>,
    #[prost(float, optional, tag = "2")]
    float: Option<f32>,
    #[prost(double, optional, tag = "3")]
    double: Option<f64>,
    #[prost(int64, optional, tag = "4")]
    int: Option<i64>,
    #[prost(uint64, optional, tag = "5")]
    unsigned: Option<u64>,
    #[prost(sint64, optional, tag = "6")]
    signed: Option<i64>,
    #[prost(bool, optional, tag = "7")]
    boolean: Option<bool>,
}

impl ValueMessage {
    fn to_cell(&self) -> Option<Cell> {
        let integer = self.int.or(self.signed).map(|it| it as f64);
        let number = (self.double.or(self.float.map(f64::from)).or(integer))
            .or(self.unsigned.map(|it| it as f64));
        let text = self.text.as_deref().map(String::from_utf8_lossy);
        (text.map(|text| Cell::Text(text.into())))
            .or(number.filter(|it| !it.is_nan()).map(Cell::Number))
            .or(self.boolean.map(Cell::Boolean))
    }
}

/// The name and the bytes of each layer of a tile.
pub(super) fn layers(tile: Bytes) -> Result<Vec<(String, Bytes)>, String> {
    let named = |layer: Bytes| Ok((decode::<NameMessage>(layer.clone())?.name, layer));
    decode::<TileMessage>(tile)?
        .layers
        .into_iter()
        .map(named)
        .collect()
}

/// Shows `visit` each feature of a layer with the properties among `reads`, the layer's extent, and
/// the feature's points in the units of that. Points in the buffer around the tile are left out, as
/// MapLibre leaves them to their own tiles.
pub(super) fn features(
    layer: Bytes,
    reads: &Reads,
    mut visit: impl FnMut(&Attributes, u32, &[[u32; 2]]),
) -> Result<(), String> {
    let layer: LayerMessage = decode(layer)?;
    let read = |key: &String| reads.has(key).then(|| Arc::<str>::from(key.as_str()));
    let keys: Vec<_> = layer.keys.iter().map(read).collect();
    // Features share a value's text, and a value that none reads is never copied.
    let mut cells = vec![None; layer.values.len()];
    let (mut feature, mut points) = (FeatureMessage::default(), Vec::new());
    for bytes in &layer.features {
        feature.clear();
        feature
            .merge(&bytes[..])
            .map_err(|error| error.to_string())?;
        points.clear();
        let kind = match feature.kind {
            1 => Kind::Point,
            2 => Kind::Line,
            3 => Kind::Area,
            _ => continue,
        };
        if kind == Kind::Point {
            push_points(&feature.geometry, layer.extent(), &mut points)?;
        }
        let mut properties = Vec::new();
        for &[key, value] in feature.tags.as_chunks().0 {
            let (Some(key), Some(cell)) = (keys.get(key as usize), cells.get_mut(value as usize))
            else {
                return Err("a feature names a property that its layer lacks".into());
            };
            if let Some(key) = key
                && let Some(cell) =
                    cell.get_or_insert_with(|| layer.values[value as usize].to_cell())
            {
                properties.push((key.clone(), cell.clone()));
            }
        }
        let attributes = Attributes {
            id: feature.id,
            kind,
            properties: properties.into(),
        };
        visit(&attributes, layer.extent(), &points);
    }
    Ok(())
}

fn push_points(
    mut commands: &[u32],
    extent: u32,
    points: &mut Vec<[u32; 2]>,
) -> Result<(), String> {
    const MOVE_TO: u32 = 1;
    let mut cursor = [0_i64; 2];
    while let [command, rest @ ..] = commands {
        let steps = rest.split_at_checked(2 * (command >> 3) as usize);
        let steps = steps.filter(|_| command & 7 == MOVE_TO);
        let (steps, rest) = steps.ok_or("the geometry of a point is malformed")?;
        for step in steps.as_chunks::<2>().0 {
            for (at, zigzag) in cursor.iter_mut().zip(step) {
                *at += i64::from(zigzag >> 1) ^ -i64::from(zigzag & 1);
            }
            if cursor.iter().all(|at| (0..i64::from(extent)).contains(at)) {
                points.push(cursor.map(|at| at as u32));
            }
        }
        commands = rest;
    }
    Ok(())
}

fn decode<M: Message + Default>(bytes: Bytes) -> Result<M, String> {
    M::decode(bytes).map_err(|error| error.to_string())
}
