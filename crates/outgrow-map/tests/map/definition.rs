//! Random maps with every choice mixed, and their answers by brute force in rational arithmetic.

use std::cmp::Ordering;

use fastrand::Rng;
use outgrow_map::{Anchor, Anchors, Icons, Label, Labels, Layout, PieceKind, Projection, Ties};

/// Ground per pixel, as a fraction with a positive denominator. Overflow would panic.
#[derive(Clone, Copy, Debug)]
struct Time(i128, i128);

impl Ord for Time {
    fn cmp(&self, other: &Self) -> Ordering {
        let product = |a: i128, b: i128| a.checked_mul(b).unwrap();
        product(self.0, other.1).cmp(&product(other.0, self.1))
    }
}

impl PartialOrd for Time {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Time {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Time {}

fn whole(value: f64, bits: i32) -> i128 {
    let scaled = value * 2_f64.powi(bits);
    assert_eq!(
        scaled.fract(),
        0.0,
        "{value} has more than {bits} binary places"
    );
    scaled as i128
}

fn ground(value: f64) -> i128 {
    whole(value, 70)
}

fn pixels(value: f64) -> i128 {
    whole(value, 2)
}

/// The low and the high side on each axis, in pixels right and up.
type Sides = [[i128; 2]; 2];

#[derive(Clone, Debug)]
pub(crate) struct Row {
    point: [f64; 2],
    size: Option<[f64; 2]>,
    icon: Option<[f64; 2]>,
    gap: Option<f64>,
    offset: [f64; 2],
    pub(crate) anchors: Anchors,
    from: f64,
    until: f64,
    keep: bool,
    tie: bool,
    group: u32,
    icons: Icons,
    icon_anchor: Anchor,
    short: Option<[f64; 2]>,
    padding: Option<f64>,
}

/// A text scale, and the zooms from and until which each factor counts.
const SCALE: &str = "2:1,4:3,6:1";
const FACTORS: [[f64; 3]; 5] = [
    [f64::NEG_INFINITY, 2.0, 1.0],
    [2.0, 3.0, 2.0],
    [3.0, 5.0, 3.0],
    [5.0, 6.0, 2.0],
    [6.0, f64::INFINITY, 1.0],
];

/// The fate of one piece.
#[derive(Clone, Debug)]
pub(crate) struct Answer {
    label: usize,
    /// `None` if the piece is never shown.
    end: Option<Time>,
    /// Each with the times between which it is shown.
    parts: Vec<(Sides, [Time; 2])>,
    pub(crate) kind: PieceKind,
    pub(crate) minzoom: f64,
    pub(crate) hidden_by: Option<usize>,
    /// `None` if it has no text, or no time in which to choose.
    pub(crate) anchor: Option<Anchor>,
}

pub(crate) struct Sheet {
    layout: Layout,
    pub(crate) rows: Vec<Row>,
}

impl Sheet {
    /// Lattices with whole and decimal steps around the antimeridian, or on a stretched plane. Each
    /// feature is absent from some sheets, rare in others and common in the rest.
    pub(crate) fn random(seed: u64, count: usize) -> Self {
        let mut rng = Rng::with_seed(seed);
        let is_plane = seed.is_multiple_of(3);
        let mut layout = Layout::new()
            .with_padding(f64::from(rng.u8(..3)))
            .with_tile_size([512.0, 512.0, 300.0][rng.usize(..3)])
            .with_ties(Ties::ALL[rng.usize(..2)]);
        if is_plane {
            let plane = layout.with_projection(Projection::Plane);
            layout = plane
                .with_extent([0.0, 70.0, 30.0, 0.0])
                .with_size([600.0, 300.0]);
        }
        if rng.u8(..4) == 0 {
            layout = layout.with_show_all([-1.0, 2.0, 3.5, 6.0][rng.usize(..4)]);
        }
        let [icons, lists, offsets, ranges, kept, ties, groups] =
            [0.9, 1.0, 0.5, 0.6, 0.3, 1.0, 0.3].map(|most| [0.0, 0.3, 1.0][rng.usize(..3)] * most);
        let reach = (count as f64).sqrt() as i32 / 2 + 1;
        let steps = if is_plane {
            [1.0, 0.25, 2.0]
        } else {
            [1.40625, 0.1, 11.25]
        };
        let usual = steps[rng.usize(..3)];
        let row = |_| {
            let step = if rng.u8(..8) == 0 {
                steps[rng.usize(..3)]
            } else {
                usual
            };
            let [x, y] = [(); 2].map(|()| step * f64::from(rng.i32(-reach..=reach)));
            let zoom = |rng: &mut Rng| [0.0, 1.0, 2.0, 2.5, 3.0, 4.0, 5.25, 7.0][rng.usize(..8)];
            let limits: [f64; 2] = [zoom(&mut rng), zoom(&mut rng)];
            let icon = (rng.f64() < icons).then(|| [[6.0, 6.0], [4.0, 12.0]][rng.usize(..2)]);
            let list: Vec<_> = (0..rng.usize(1..12))
                .map(|_| Anchor::ALL[rng.usize(..9)])
                .collect();
            Row {
                point: if is_plane {
                    [x, y]
                } else {
                    [180.0 + x, y.clamp(-80.0, 80.0)]
                },
                size: (icon.is_none() || rng.u8(..8) > 0)
                    .then(|| [[12.0, 28.0, 61.5][rng.usize(..3)], 12.0]),
                icon,
                gap: (rng.f64() < offsets / 2.0).then(|| f64::from(rng.u8(..9))),
                offset: [(); 2].map(|()| {
                    if rng.f64() < offsets {
                        [-16.0, 16.0, 40.0, -700.0][rng.usize(..4)]
                    } else {
                        0.0
                    }
                }),
                anchors: match rng.f64() < lists {
                    true if rng.bool() => Anchors::AUTO,
                    true => Anchors::new(list).unwrap(),
                    false => Anchor::Center.into(),
                },
                from: if rng.f64() < ranges / 2.0 {
                    limits[0].min(limits[1])
                } else {
                    f64::NEG_INFINITY
                },
                until: if rng.f64() < ranges {
                    limits[0].max(limits[1])
                } else {
                    f64::INFINITY
                },
                keep: rng.f64() < kept,
                tie: rng.f64() < ties * ties.sqrt().max(0.8) * 2.0,
                group: u32::from(rng.f64() < groups),
                icons: Icons::Together,
                icon_anchor: Anchor::Center,
                short: None,
                padding: None,
            }
        };
        Self {
            rows: (0..count).map(row).collect(),
            layout,
        }
    }

    /// The same, with icons of their own, short texts, pins, padding and a text scale.
    pub(crate) fn random_with_pieces(seed: u64, count: usize) -> Self {
        let (mut sheet, mut rng) = (Self::random(seed, count), Rng::with_seed(!seed));
        let [split, shorts, pins, padded] = [(); 4].map(|()| [0.0, 0.3, 1.0][rng.usize(..3)]);
        if rng.u8(..3) == 0 {
            sheet.layout = sheet.layout.with_text_scale(SCALE.parse().unwrap());
        }
        for row in &mut sheet.rows {
            if rng.f64() < split {
                row.icons = [Icons::First, Icons::First, Icons::Always][rng.usize(..3)];
            }
            if rng.f64() < pins {
                row.icon_anchor = Anchor::ALL[rng.usize(..9)];
            }
            row.short = (row.size.is_some() && rng.f64() < shorts)
                .then(|| [[6.0, 12.0], [20.0, 30.0]][rng.usize(..2)]);
            row.padding = (rng.f64() < padded).then(|| f64::from(rng.u8(..4)));
        }
        sheet
    }

    pub(crate) fn place(&self) -> Labels {
        let label = |index: usize| {
            let row = &self.rows[index];
            let body = row.size.map_or(Label::text(row.point, " "), |[w, h]| {
                Label::rect(row.point, w, h)
            });
            let body = row
                .padding
                .map_or(body, |padding| body.with_padding(padding));
            (row.gap.map_or(body, |gap| body.with_gap(gap)))
                .with_icons(row.icons)
                .with_icon_anchor(row.icon_anchor)
                .with_short_rect(row.short.unwrap_or_default())
                .with_icon(row.icon.unwrap_or_default())
                .with_offset(row.offset)
                .with_anchors(row.anchors)
                .with_show_from(row.from)
                .with_show_until(row.until)
                .with_keep(row.keep)
                .with_tie(row.tie)
                .with_group(row.group)
        };
        self.layout.place_with(self.rows.len(), label).unwrap()
    }

    fn wraps(&self) -> bool {
        self.layout.projection() == Projection::Mercator
    }

    /// In the plane, 1 is 1/7 pixel at zoom 0: x has 20 pixels a unit, and y 30/7 pointing down.
    fn point(&self, row: &Row) -> [i128; 2] {
        let [x, y] = row.point;
        if self.wraps() {
            let turned = (ground(x) + ground(180.0)).rem_euclid(ground(360.0)) - ground(180.0);
            [
                turned,
                ground(libm::atanh(libm::sin(y.to_radians())).to_degrees()),
            ]
        } else {
            [140 * ground(x), -30 * ground(y)]
        }
    }

    fn time(&self, zoom: f64) -> Time {
        let scale = libm::exp2(-zoom);
        match self.wraps() {
            true => Time(ground(360.0 * scale), pixels(self.layout.tile_size())),
            false => Time(ground(7.0 * scale), pixels(1.0)),
        }
    }

    /// The boxes of a piece, each with the zooms from and until which it holds.
    fn parts(&self, row: &Row, kind: PieceKind, anchor: Anchor) -> Vec<(Sides, [f64; 2])> {
        let padding = row.padding.unwrap_or(self.layout.padding());
        let padded = |low: f64, size: f64| [low - padding, low + size + padding].map(pixels);
        // The low side of a box that is set off from the stretch between two edges.
        let start =
            |anchor: Anchor, axis: usize, size: f64, [low, high]: [f64; 2]| match anchor.name() {
                name if name.contains(["left", "bottom"][axis]) => high,
                name if name.contains(["right", "top"][axis]) => low - size,
                _ => (low + high - size) / 2.0,
            };
        let icon = row.icon.unwrap_or_default();
        let corner = [0, 1].map(|axis| start(row.icon_anchor, axis, icon[axis], [0.0; 2]));
        let gap = row.gap.unwrap_or(match (row.icon, row.icons) {
            (None, _) => 0.0,
            (_, Icons::Together) => 2.0,
            _ => (2.0 * padding + 1.0).max(2.0),
        });
        let always = [f64::NEG_INFINITY, f64::INFINITY];
        let mut parts = Vec::new();
        if row.icon.is_some() && (kind == PieceKind::Icon || row.icons == Icons::Together) {
            parts.push(([0, 1].map(|axis| padded(corner[axis], icon[axis])), always));
        }
        let size = match kind {
            PieceKind::Icon => None,
            PieceKind::Short => row.short,
            _ => row.size,
        };
        let constant = [[always[0], always[1], 1.0]];
        let factors = self.layout.text_scale().map_or(&constant[..], |_| &FACTORS);
        for (size, &[from, until, factor]) in size
            .iter()
            .flat_map(|size| factors.iter().map(move |factor| (size, factor)))
        {
            let side = |axis: usize| {
                let (size, edges) = (
                    size[axis] * factor,
                    [corner[axis] - gap, corner[axis] + icon[axis] + gap],
                );
                padded(
                    start(anchor, axis, size, edges) + [1.0, -1.0][axis] * row.offset[axis],
                    size,
                )
            };
            parts.push(([side(0), side(1)], [from, until]));
        }
        parts
    }

    /// The infimum of the times strictly between the limits at which two closed boxes meet.
    fn contact(
        way: [i128; 2],
        own: &Sides,
        other: &Sides,
        [after, before]: [Time; 2],
    ) -> Option<Time> {
        let (mut from, mut until) = (after, before);
        for axis in 0..2 {
            let sides = [
                (way[axis], own[axis][1] - other[axis][0]),
                (-way[axis], other[axis][1] - own[axis][0]),
            ];
            for (gap, speed) in sides {
                match speed.signum() {
                    1 => from = from.max(Time(gap, speed)),
                    -1 => until = until.min(Time(-gap, -speed)),
                    _ if gap > 0 => return None,
                    _ => {}
                }
            }
        }
        (from <= until && from < before && until > after).then_some(from)
    }

    /// The fate of a piece against the `settled` ones, among which are those of its own label.
    fn answer(&self, label: usize, kind: PieceKind, settled: &[Answer]) -> Answer {
        let row = &self.rows[label];
        let (mut birth, mut death) = (self.time(row.until), self.time(row.from.max(0.0)));
        for own in settled.iter().filter(|own| own.label == label) {
            match own.kind {
                PieceKind::Icon => death = own.end.unwrap_or(birth),
                _ => birth = own.end.unwrap_or(birth),
            }
        }
        let truce = self.time(self.layout.show_all().unwrap_or(f64::INFINITY));
        let turns = if self.wraps() { -6..=6 } else { 0..=0 };
        let parts_at = |anchor| {
            let life =
                |[from, until]: [f64; 2]| [self.time(until).max(birth), self.time(from.max(0.0))];
            Vec::from_iter(
                self.parts(row, kind, anchor)
                    .into_iter()
                    .map(|(sides, zooms)| (sides, life(zooms))),
            )
        };
        let mut best: Option<(Time, Option<usize>, Anchor)> = None;
        for anchor in row.anchors.iter() {
            let (mut end, mut hider, own) = (death, None, parts_at(anchor));
            for senior in settled
                .iter()
                .filter(|it| it.label != label && self.rows[it.label].group == row.group)
            {
                let ([x, y], [from_x, from_y]) =
                    (self.point(&self.rows[senior.label]), self.point(row));
                for ((own, life), (theirs, other)) in own
                    .iter()
                    .flat_map(|own| senior.parts.iter().map(move |it| (own, it)))
                {
                    let limits = [life[0].max(other[0]).max(truce), life[1].min(other[1])];
                    for turn in turns.clone().filter(|_| limits[0] < limits[1]) {
                        let way = [x - from_x + turn * (360 << 70), y - from_y];
                        if let Some(time) =
                            Self::contact(way, own, theirs, limits).filter(|&time| time < end)
                        {
                            (end, hider) = (time, Some(senior.label));
                        }
                    }
                }
            }
            if best.is_none_or(|best| end > best.0) {
                best = Some((end, hider, anchor));
            }
        }
        let (mut end, mut hidden_by, anchor) = best.unwrap();
        if self.is_kept(label, kind) {
            (end, hidden_by) = (death, None);
        }
        let value = |time: Time| time.0 as f64 / time.1 as f64;
        let parts = parts_at(anchor).into_iter();
        Answer {
            label,
            end: (end > birth).then_some(end),
            parts: parts
                .map(|(sides, [from, until])| (sides, [from, until.min(end)]))
                .collect(),
            kind,
            minzoom: if end > birth {
                (value(self.time(0.0)) / value(end)).log2()
            } else {
                f64::INFINITY
            },
            hidden_by,
            anchor: (kind != PieceKind::Icon && row.size.is_some() && birth < death)
                .then_some(anchor),
        }
    }

    fn is_kept(&self, label: usize, kind: PieceKind) -> bool {
        self.rows[label].keep || kind == PieceKind::Icon && self.rows[label].icons == Icons::Always
    }

    /// The pieces of a label that are kept, or those that are not.
    fn pieces(&self, label: usize, are_kept: bool) -> Vec<PieceKind> {
        let row = &self.rows[label];
        let is_split = row.icon.is_some() && row.icons != Icons::Together;
        let pieces = [
            (PieceKind::Whole, !is_split),
            (PieceKind::Icon, is_split),
            (PieceKind::Text, is_split && row.size.is_some()),
            (PieceKind::Short, row.short.is_some()),
        ];
        let due = pieces
            .into_iter()
            .filter(|&(kind, is_there)| is_there && self.is_kept(label, kind) == are_kept);
        due.map(|(kind, _)| kind).collect()
    }

    /// For each label, the fates of its pieces.
    pub(crate) fn answers(&self) -> Vec<Vec<Answer>> {
        let (labels, mut settled) = (Vec::from_iter(0..self.rows.len()), Vec::new());
        let settle = |label: usize, are_kept: bool, settled: &mut Vec<Answer>| {
            for kind in self.pieces(label, are_kept) {
                settled.push(self.answer(label, kind, settled));
            }
        };
        labels
            .iter()
            .for_each(|&label| settle(label, true, &mut settled));
        let is_tied =
            |_: &usize, &next: &usize| self.rows[next].tie && self.layout.ties() == Ties::Fill;
        for tier in labels.chunk_by(is_tied) {
            let mut waiting = Vec::from_iter(
                tier.iter()
                    .filter_map(|&label| Some((label, *self.pieces(label, false).first()?))),
            );
            while let Some(&next) = waiting
                .iter()
                .rev()
                .max_by_key(|&&(label, kind)| self.answer(label, kind, &settled).end)
            {
                waiting.retain(|&other| other != next);
                settle(next.0, false, &mut settled);
            }
        }
        let of = |&label: &usize| {
            settled
                .iter()
                .filter(|answer| answer.label == label)
                .cloned()
                .collect()
        };
        labels.iter().map(of).collect()
    }
}
