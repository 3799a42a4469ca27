//! Solved maps that stay in memory to answer queries. They go when JavaScript drops the instance.

use std::cell::RefCell;
use std::rc::Rc;

use outgrow_job::LabelMap;
use outgrow_map::{Anchor, LabelIndex};

use crate::host::{Message, reply, reply_json};
use crate::job::reply_with;

thread_local!(static KEPT: RefCell<Vec<Rc<IndexedMap>>> = const { RefCell::new(Vec::new()) });

pub(crate) struct IndexedMap {
    pub(crate) map: LabelMap,
    pub(crate) index: LabelIndex,
}

impl IndexedMap {
    /// Indexes a map, and replies with its new columns, its handle and the names that
    /// [`describe`](Self::describe) refers to.
    pub(crate) fn keep(map: LabelMap) {
        reply_with(map.outcome());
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
        const NO_BOX: [f64; 4] = [f64::NAN; 4];
        let (labels, mut texts, mut records) = (self.map.labels(), String::new(), Vec::new());
        for &rank in ranks {
            let (label, cluster) = (self.map.label(rank), self.index.cluster(rank, zoom));
            let anchor = Anchor::ALL.iter().position(|&own| own == label.anchor);
            texts += label.text;
            records.extend([
                label.row as f64,
                label.point[0],
                label.point[1],
                label.text.encode_utf16().count() as f64,
                label.font_size,
                anchor.unwrap_or(0) as f64,
                label.minzoom,
                cluster.len() as f64,
                cluster.next_zoom().unwrap_or(f64::INFINITY),
            ]);
            records.extend(labels.text_box(rank, label.anchor).unwrap_or(NO_BOX));
            records.extend(labels.icon_box(rank).unwrap_or(NO_BOX));
        }
        reply("texts", Message::Text, texts.as_bytes());
        reply("labels", Message::Labels, &records);
    }

    /// Replies with the rows that a label stands for.
    pub(crate) fn list_hidden(&self, rank: Option<usize>, zoom: f64) {
        let hidden = rank.map(|rank| self.index.cluster(rank, zoom).labels());
        let row = |rank| self.map.label(rank).row as u32;
        let rows: Vec<u32> = hidden.into_iter().flatten().map(row).collect();
        reply("rows", Message::Integers, &rows);
    }
}
