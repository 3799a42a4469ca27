//! Solved maps that stay in memory to answer queries. They go when JavaScript drops the instance.

use std::cell::RefCell;
use std::rc::Rc;

use outgrow_job::LabelMap;
use outgrow_map::{Anchor, LabelIndex};
use outgrow_web::{PropertyValue, TileRules};
use serde_json::{Map, Value, json};

use crate::host::{Message, reply, reply_json};

thread_local!(static KEPT: RefCell<Vec<Rc<IndexedMap>>> = const { RefCell::new(Vec::new()) });

pub(crate) struct IndexedMap {
    pub(crate) map: LabelMap,
    pub(crate) index: LabelIndex,
}

impl IndexedMap {
    /// Indexes a map, and replies with its handle and the names that [`describe`](Self::describe)
    /// refers to.
    pub(crate) fn keep(map: LabelMap) {
        let index = LabelIndex::new(map.labels(), map.minzooms());
        let handle = KEPT.with_borrow_mut(|kept| {
            kept.push(Rc::new(Self { map, index }));
            kept.len() - 1
        });
        reply_json("handle", &handle.into());
        let anchors = Anchor::ALL.iter().map(|anchor| anchor.name());
        reply_json("anchors", &anchors.collect());
    }

    pub(crate) fn get(handle: usize) -> Rc<Self> {
        KEPT.with_borrow(|kept| Rc::clone(&kept[handle]))
    }

    /// Replies with the labels as `js/label-index.js` reads them: the numbers of each, and all texts
    /// as one.
    pub(crate) fn describe(&self, ranks: &[usize], zoom: f64) {
        const RECORD: usize = 17;
        const NO_BOX: [f64; 4] = [f64::NAN; 4];
        let (labels, mut texts) = (self.map.labels(), String::new());
        let mut records = vec![[0.0; RECORD]; ranks.len()];
        for (record, cluster) in records.iter_mut().zip(self.index.clusters(ranks, zoom)) {
            record[7] = cluster.len() as f64;
            record[8] = cluster.next_zoom().unwrap_or(f64::INFINITY);
        }
        let common = self.index.common_box().filter(|_| !labels.has_choices());
        // The labels lie all over the memory. In a short loop, the waits for them overlap.
        for &rank in ranks.iter().filter(|_| common.is_none()) {
            std::hint::black_box(labels.pixel_box(rank));
        }
        for (record, &rank) in records.iter_mut().zip(ranks) {
            let own = || labels.text_box(rank, labels.anchor(self.map.minzooms(), rank));
            record[9..13].copy_from_slice(&common.or_else(own).unwrap_or(NO_BOX));
            record[13..].copy_from_slice(&labels.icon_box(rank).unwrap_or(NO_BOX));
        }
        for (record, label) in records.iter_mut().zip(self.map.labels_of(ranks)) {
            let anchor = Anchor::ALL.iter().position(|&own| own == label.anchor);
            texts += label.text;
            record[..7].copy_from_slice(&[
                label.row as f64,
                label.point[0],
                label.point[1],
                label.text.encode_utf16().count() as f64,
                label.font_size,
                anchor.unwrap_or(0) as f64,
                label.minzoom,
            ]);
        }
        reply("texts", Message::Text, texts.as_bytes());
        reply("labels", Message::Labels, records.as_flattened());
    }

    /// Replies with the rows that a label stands for.
    pub(crate) fn list_hidden(&self, rank: Option<usize>, zoom: f64) {
        let hidden = rank.map(|rank| self.index.cluster(rank, zoom).labels());
        let row = |rank| self.map.label(rank).row as u32;
        let rows: Vec<u32> = hidden.into_iter().flatten().map(row).collect();
        reply("rows", Message::Integers, &rows);
    }

    /// Replies with GeoJSON features for the style's layers. Their ids are their rows.
    pub(crate) fn list_features(&self, ranks: &[usize]) {
        let rules = TileRules::new(&self.map, TileRules::MAX_ZOOM);
        let feature = |&rank: &usize| {
            let properties = rules.values(rank).map(|(property, value)| {
                let value = match value {
                    PropertyValue::Number(number) => Value::from(number),
                    PropertyValue::Text(text) => Value::from(text),
                };
                (property.name().to_owned(), value)
            });
            json!({
                "type": "Feature",
                "id": self.map.label(rank).row,
                "geometry": { "type": "Point", "coordinates": rules.point(rank) },
                "properties": Map::from_iter(properties),
            })
        };
        reply_json("features", &ranks.iter().map(feature).collect());
    }
}
