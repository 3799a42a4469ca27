//! Random maps with every choice mixed, and their answers by brute force in rational arithmetic.

use std::cmp::Ordering;

use fastrand::Rng;
use outgrow_map::{Anchor, Anchors, Label, Labels, Layout, Projection, Ties};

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
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Answer {
    /// `None` if the label is never shown.
    end: Option<Time>,
    pub(crate) minzoom: f64,
    pub(crate) hidden_by: Option<usize>,
    pub(crate) anchor: Anchor,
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
            }
        };
        Self {
            rows: (0..count).map(row).collect(),
            layout,
        }
    }

    pub(crate) fn place(&self) -> Labels {
        let label = |index: usize| {
            let row = &self.rows[index];
            let body = row.size.map_or(Label::text(row.point, " "), |[w, h]| {
                Label::rect(row.point, w, h)
            });
            (row.gap.map_or(body, |gap| body.with_gap(gap)))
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

    fn parts(&self, row: &Row, anchor: Anchor) -> Vec<Sides> {
        let padded = |low: f64, size: f64| {
            [
                low - self.layout.padding(),
                low + size + self.layout.padding(),
            ]
            .map(pixels)
        };
        let gap = row
            .gap
            .unwrap_or(if row.icon.is_some() { 2.0 } else { 0.0 });
        let text = row.size.map(|size| {
            [(0, "left", "right", 1.0), (1, "bottom", "top", -1.0)].map(
                |(axis, low, high, sign)| {
                    let clear = row.icon.map_or(0.0, |icon| icon[axis] / 2.0) + gap;
                    let start = match anchor.name() {
                        name if name.contains(low) => clear,
                        name if name.contains(high) => -clear - size[axis],
                        _ => -size[axis] / 2.0,
                    };
                    padded(start + sign * row.offset[axis], size[axis])
                },
            )
        });
        let icon = row
            .icon
            .map(|icon| icon.map(|side| padded(-side / 2.0, side)));
        icon.into_iter().chain(text).collect()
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

    fn answer(&self, label: usize, settled: &[(usize, Answer)]) -> Answer {
        let row = &self.rows[label];
        let (birth, death) = (self.time(row.until), self.time(row.from.max(0.0)));
        let debut = birth.max(self.time(self.layout.show_all().unwrap_or(f64::INFINITY)));
        let turns = if self.wraps() { -6..=6 } else { 0..=0 };
        let mut best: Option<(Time, Option<usize>, Anchor)> = None;
        for anchor in row.anchors.iter() {
            let (mut end, mut hider, own) = (death, None, self.parts(row, anchor));
            for &(senior, answer) in settled {
                let other = &self.rows[senior];
                let Some(shown) = answer.end.filter(|_| !row.keep && other.group == row.group)
                else {
                    continue;
                };
                let ([x, y], [from_x, from_y]) = (self.point(other), self.point(row));
                let limits = [debut.max(self.time(other.until)), shown];
                for theirs in self.parts(other, answer.anchor) {
                    for (own, turn) in own
                        .iter()
                        .flat_map(|own| turns.clone().map(move |turn| (own, turn)))
                    {
                        let way = [x - from_x + turn * (360 << 70), y - from_y];
                        if let Some(time) =
                            Self::contact(way, own, &theirs, limits).filter(|&time| time < end)
                        {
                            (end, hider) = (time, Some(senior));
                        }
                    }
                }
            }
            if best.is_none_or(|best| end > best.0) {
                best = Some((end, hider, anchor));
            }
        }
        let (end, hidden_by, anchor) = best.unwrap();
        let value = |time: Time| time.0 as f64 / time.1 as f64;
        let minzoom = if end > birth {
            (value(self.time(0.0)) / value(end)).log2()
        } else {
            f64::INFINITY
        };
        Answer {
            end: (end > birth).then_some(end),
            minzoom,
            hidden_by,
            anchor,
        }
    }

    pub(crate) fn answers(&self) -> Vec<Answer> {
        let labels: Vec<usize> = (0..self.rows.len()).collect();
        let is_tied =
            |_: &usize, &next: &usize| self.rows[next].tie && self.layout.ties() == Ties::Fill;
        let kept = labels.iter().filter(|&&label| self.rows[label].keep);
        let mut settled: Vec<_> = kept
            .map(|&label| (label, self.answer(label, &[])))
            .collect();
        for tier in labels.chunk_by(is_tied) {
            let mut waiting: Vec<usize> = tier
                .iter()
                .copied()
                .filter(|&label| !self.rows[label].keep)
                .collect();
            while !waiting.is_empty() {
                let answers = waiting
                    .iter()
                    .rev()
                    .map(|&label| (label, self.answer(label, &settled)));
                let next = answers.max_by_key(|(_, answer)| answer.end).unwrap();
                waiting.retain(|&label| label != next.0);
                settled.push(next);
            }
        }
        settled.sort_by_key(|&(label, _)| label);
        settled.into_iter().map(|(_, answer)| answer).collect()
    }
}
