//! Archives, decoded again: the container by hand from its specification, and tiles by `mvt-reader`.

use std::collections::HashMap;
use std::io::Read;

use mvt_reader::feature::Value;
use outgrow_web::Archive;
use pmtiles::{TileCoord, TileId};
use serde_json::json;

#[derive(Debug)]
pub(crate) struct Feature {
    pub(crate) zoom: u8,
    pub(crate) tile: [u32; 2],
    /// In tiles from the tile's corner.
    pub(crate) within: [f64; 2],
    pub(crate) row: usize,
    properties: HashMap<String, Value>,
}

impl Feature {
    pub(crate) fn is_home(&self) -> bool {
        self.within.iter().all(|share| (0.0..1.0).contains(share))
    }

    pub(crate) fn json(&self) -> serde_json::Value {
        let property = |(key, value): (&String, &Value)| match value {
            Value::String(text) => (key.clone(), json!(text)),
            Value::Double(number) => (key.clone(), json!(number)),
            Value::SInt(number) => (key.clone(), json!(number)),
            Value::UInt(number) => (key.clone(), json!(number)),
            Value::Bool(truth) => (key.clone(), json!(truth)),
            other => panic!("{key} is {other:?}"),
        };
        self.properties.iter().map(property).collect()
    }
}

pub(crate) struct File(pub(crate) Vec<u8>);

impl File {
    pub(crate) fn of(archive: &Archive<'_>) -> Self {
        let mut bytes = Vec::new();
        archive.write(&mut bytes).unwrap();
        assert!(bytes.starts_with(b"PMTiles\x03"));
        Self(bytes)
    }

    pub(crate) fn number(&self, at: usize) -> usize {
        u64::from_le_bytes(self.0[at..at + 8].try_into().unwrap()) as usize
    }

    fn unzip(&self, start: usize, len: usize) -> Vec<u8> {
        let mut bytes = Vec::new();
        flate2::read::GzDecoder::new(&self.0[start..start + len])
            .read_to_end(&mut bytes)
            .unwrap();
        bytes
    }

    pub(crate) fn metadata(&self) -> serde_json::Value {
        serde_json::from_slice(&self.unzip(self.number(24), self.number(32))).unwrap()
    }

    pub(crate) fn zooms(&self) -> [u8; 2] {
        [self.0[100], self.0[101]]
    }

    pub(crate) fn bounds(&self) -> [f64; 4] {
        let degrees =
            |at: usize| f64::from(i32::from_le_bytes(self.0[at..at + 4].try_into().unwrap())) / 1e7;
        [102, 106, 110, 114].map(degrees)
    }

    pub(crate) fn features(&self) -> Vec<Feature> {
        assert_eq!(self.0[96], 1, "tiles are in the order of their ids");
        let mut features = Vec::new();
        self.walk(self.number(8), self.number(16), &mut features);
        features
    }

    fn walk(&self, start: usize, len: usize, features: &mut Vec<Feature>) {
        let bytes = self.unzip(start, len);
        let varint = |bytes: &[u8]| {
            bytes
                .iter()
                .rfold(0, |sum, &byte| sum << 7 | usize::from(byte & 127))
        };
        let numbers = Vec::from_iter(bytes.split_inclusive(|&byte| byte < 128).map(varint));
        let (count, mut id, mut end) = (numbers[0], 0, 0);
        assert!(count > 0);
        for entry in 0..count {
            let [step, run, len, offset] =
                [0, 1, 2, 3].map(|column| numbers[1 + column * count + entry]);
            let offset = offset.checked_sub(1).unwrap_or(end);
            (id, end) = (id + step, offset + len);
            if run == 0 {
                self.walk(self.number(40) + offset, len, features);
                continue;
            }
            let tile = TileCoord::from(TileId::new(id as u64).unwrap());
            let reader =
                mvt_reader::Reader::new(self.unzip(self.number(56) + offset, len)).unwrap();
            let [layer] = &reader.get_layer_metadata().unwrap()[..] else {
                assert_eq!((count, reader.get_layer_names().unwrap().len()), (1, 0));
                return;
            };
            assert_eq!((run, layer.name.as_str(), layer.version), (1, "labels", 2));
            for feature in reader.get_features_as::<f64>(0).unwrap() {
                let point = geo_types::MultiPoint::try_from(feature.geometry).unwrap().0[0];
                features.push(Feature {
                    zoom: tile.z(),
                    tile: [tile.x(), tile.y()],
                    within: [point.x(), point.y()].map(|steps| steps / f64::from(layer.extent)),
                    row: feature.id.unwrap() as usize - 1,
                    properties: feature.properties.unwrap(),
                });
            }
        }
    }
}
