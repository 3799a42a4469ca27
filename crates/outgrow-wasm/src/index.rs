//! Solved maps that stay in memory to answer queries. They go when JavaScript drops the instance.

use std::cell::RefCell;
use std::rc::Rc;

use outgrow_job::{LabelMap, Outline, PlacedLabel};
use outgrow_map::{Anchor, LabelIndex, Shown};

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
        let (mut texts, mut records) = (String::new(), Vec::new());
        for &rank in ranks {
            let (label, cluster) = (self.map.label(rank), self.index.cluster(rank, zoom));
            let (shown, scales) = self.shown(rank, &label, zoom);
            let (text, anchor, offset) = match label.short.filter(|_| shown.is_short) {
                Some(short) => (short.text, short.anchor, short.offset),
                None => (label.text, label.anchor, label.offset),
            };
            let text = shown.text.map_or("", |_| text);
            let [scale, counted] = scales;
            // A text has the room of its largest size within a whole zoom, and grows from its anchor.
            let drawn = |room: [f64; 4]| {
                std::array::from_fn(|side| {
                    let padding = if side < 2 {
                        -label.padding
                    } else {
                        label.padding
                    };
                    room[side] - (room[side] - padding - offset[side % 2]) * (1.0 - scale / counted)
                })
            };
            texts += text;
            records.extend([
                label.row as f64,
                label.point[0],
                label.point[1],
                text.encode_utf16().count() as f64,
                label.font_size * scale,
                Anchor::ALL
                    .iter()
                    .position(|&own| own == anchor)
                    .unwrap_or(0) as f64,
                label.minzoom,
                cluster.len() as f64,
                cluster.next_zoom().unwrap_or(f64::INFINITY),
                label.angle.unwrap_or(0.0),
            ]);
            records.extend(shown.text.map_or(NO_BOX, drawn));
            records.extend(shown.icon.unwrap_or(NO_BOX));
        }
        reply("texts", Message::Text, texts.as_bytes());
        reply("labels", Message::Labels, &records);
    }

    /// What a label shows at `zoom`, with the factors at which its text is drawn and counts. One that
    /// shows nothing there has its full text and its icon, as at zoom 0.
    fn shown(&self, rank: usize, label: &PlacedLabel<'_>, mut zoom: f64) -> (Shown, [f64; 2]) {
        let labels = self.map.labels();
        let mut shown = labels.shown(self.map.minzooms(), rank, zoom);
        if shown == Shown::default() {
            (shown.text, shown.icon) = (labels.text_box(rank, label.anchor), labels.icon_box(rank));
            zoom = 0.0;
        }
        let scale = self
            .map
            .text_scale()
            .filter(|_| self.map.outline() != Outline::Disk);
        (
            shown,
            scale.map_or([1.0; 2], |scale| [scale.at(zoom), scale.counted_at(zoom)]),
        )
    }

    /// The first label of a row of the input, if it has one.
    pub(crate) fn first_label(&self, row: usize) -> Option<usize> {
        let Some(sources) = self.map.outcome().source_rows() else {
            return self.map.rank(row);
        };
        let first = sources.partition_point(|&source| (source as usize) < row);
        self.map
            .rank(first)
            .filter(|_| sources[first] as usize == row)
    }

    /// Replies with the rows that a label stands for.
    pub(crate) fn list_hidden(&self, rank: Option<usize>, zoom: f64) {
        let hidden = rank.map(|rank| self.index.cluster(rank, zoom).labels());
        let row = |rank| self.map.label(rank).row as u32;
        let rows: Vec<u32> = hidden.into_iter().flatten().map(row).collect();
        reply("rows", Message::Integers, &rows);
    }
}
