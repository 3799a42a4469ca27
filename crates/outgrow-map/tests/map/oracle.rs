//! Random maps, and what they look like on screen by plain pixel arithmetic.

use fastrand::Rng;
use outgrow_map::{Anchor, Label, Labels, Layout, Projection};

pub(crate) struct RandomMap {
    pub(crate) labels: Labels,
    pub(crate) points: Vec<[f64; 2]>,
    pub(crate) groups: Vec<u32>,
    disks: bool,
}

impl RandomMap {
    /// Crowds labels around the antimeridian on a coarse lattice, for duplicates and ties.
    pub(crate) fn new(seed: u64, count: usize) -> Self {
        Self::with_layout(seed, count, |layout| layout)
    }

    pub(crate) fn with_layout(seed: u64, count: usize, adjust: impl Fn(Layout) -> Layout) -> Self {
        let mut rng = Rng::with_seed(seed);
        let layout = Layout::new()
            .with_projection(Projection::ALL[usize::from(seed.is_multiple_of(3))])
            .with_anchors(Anchor::ALL[rng.usize(..9)])
            .with_padding(f64::from(rng.u8(..3)))
            .with_tile_size([256.0, 512.0, 300.0][rng.usize(..3)]);
        let (disks, lifted, group_count) = (rng.bool(), rng.bool(), [1, 1, 3, 40][rng.usize(..4)]);
        let (mut points, mut groups, mut labels) = (Vec::new(), Vec::new(), Vec::new());
        for _ in 0..count {
            let spacing = [8.0, 0.5, 1e-3][rng.usize(..3)];
            let mut step = |most: i8| f64::from(rng.i8(-most..=most));
            let point = [180.0 + spacing * step(20), spacing * step(8)];
            let offset = if lifted {
                [10.0 * step(2), 10.0 * step(2)]
            } else {
                [0.0; 2]
            };
            let label = match step(1) {
                _ if disks => Label::disk(point, 6.0 + step(4)),
                0.0 => Label::rect(point, 20.0 + step(16), 10.0 + step(6)),
                _ => Label::text(point, ["Ely", "Port\nLouis"][rng.usize(..2)]),
            };
            let group = rng.u32(..group_count) * 1000;
            points.push(point);
            groups.push(group);
            labels.push(label.with_offset(offset).with_group(group));
        }
        Self {
            labels: adjust(layout).place(&labels).unwrap(),
            points,
            groups,
            disks,
        }
    }

    /// A label's centre and half size in pixels of the world at `zoom`, in each copy of the world.
    pub(crate) fn on_screen(&self, label: usize, zoom: f64) -> Vec<([f64; 2], [f64; 2])> {
        let layout = self.labels.layout();
        let world = layout.tile_size() * zoom.exp2();
        let (point, [left, top, right, bottom]) =
            (self.labels.position(label), self.labels.pixel_box(label));
        let copies = if layout.projection() == Projection::Mercator {
            -2..=2
        } else {
            0..=0
        };
        let center = |copy| {
            [
                (point.x + f64::from(copy)) * world + (left + right) / 2.0,
                point.y * world + (top + bottom) / 2.0,
            ]
        };
        copies
            .map(|copy| (center(copy), [(right - left) / 2.0, (bottom - top) / 2.0]))
            .collect()
    }

    /// The pixels between two labels; negative if they overlap.
    pub(crate) fn gap(&self, a: usize, b: usize, zoom: f64) -> f64 {
        let own = self.on_screen(a, zoom);
        let ([x, y], [width, height]) = own[own.len() / 2];
        let gaps = self.on_screen(b, zoom).into_iter().map(|(center, half)| {
            let (across, down) = ((center[0] - x).abs(), (center[1] - y).abs());
            if self.disks {
                across.hypot(down) - width - half[0]
            } else {
                (across - width - half[0]).max(down - height - half[1])
            }
        });
        gaps.fold(f64::INFINITY, f64::min)
    }
}
