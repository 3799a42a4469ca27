//! Fans, repeats, inner points and names along lines, judged by plain arithmetic on the screen.

use fastrand::Rng;
use outgrow_map::{Anchors, Delay, Icons, Label, Labels, Look, Minzooms, Site, Statement, Ties};

use crate::choices::{faults, screen, verified};

type Corners = [[f64; 2]; 4];

/// A map with every rule that depends on other labels or on sites, on a small lattice.
struct Town {
    labels: Labels,
    sites: Vec<Vec<Site>>,
    points: Vec<[f64; 2]>,
    keys: Vec<Option<u32>>,
}

const REPEAT: f64 = 60.0;

impl Town {
    fn random(seed: u64, looks_ahead: bool) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut layout = (screen().with_padding(1.0).with_fan(rng.bool()))
            .with_ties(Ties::ALL[rng.usize(..2)])
            .with_look_ahead(looks_ahead);
        if rng.bool() {
            layout = layout.with_text_scale("1:1,4:2".parse().unwrap());
        }
        let point = |rng: &mut Rng| [(); 2].map(|()| f64::from(rng.u8(..6)) * 8.0);
        let points = Vec::from_iter((0..30).map(|_| point(&mut rng)));
        let keys = Vec::from_iter((0..30).map(|_| rng.bool().then(|| rng.u32(..3))));
        let sites = Vec::from_iter((0..30).map(|_| {
            let (count, is_along) = (rng.usize(..4) * rng.usize(..2), rng.bool());
            Vec::from_iter((0..count).map(|_| match is_along {
                true => Site::along(
                    point(&mut rng),
                    [[9.0, 0.0], [0.0, -30.0], [-3.0, 4.0], [7.0, 7.0]][rng.usize(..4)],
                ),
                false => Site::inside(point(&mut rng), [f64::from(rng.u8(1..60)), 9.0]),
            }))
        }));
        let label = |at: usize| {
            let mut label = Label::rect(points[at], f64::from(rng.u8(10..40)), 8.0)
                .with_sites(&sites[at])
                .with_tie(rng.bool());
            if sites[at].is_empty() && rng.bool() {
                let icons = [Icons::Together, Icons::First][rng.usize(..2)];
                label = label
                    .with_icon([4.0; 2])
                    .with_icons(icons)
                    .with_anchors(Anchors::AUTO);
            }
            label = keys[at].map_or(label, |key| label.with_repeat(REPEAT, key));
            match rng.u8(..6) {
                0 => label.with_short_rect([6.0, 8.0]),
                1 => label.with_latest(3.0),
                _ => label,
            }
        };
        let labels = layout.place(&Vec::from_iter((0..30).map(label))).unwrap();
        Self {
            labels,
            sites,
            points,
            keys,
        }
    }

    /// A label's point, its boxes and whether it has a text, in pixels right and down.
    fn on_screen(
        &self,
        minzooms: &Minzooms,
        label: usize,
        zoom: f64,
    ) -> ([f64; 2], Vec<Corners>, bool) {
        let (shown, taken) = (
            self.labels.shown(minzooms, label, zoom),
            self.labels.taken(minzooms, label),
        );
        let [x, y] = self.sites[label]
            .get(taken.site)
            .map_or(self.points[label], Site::point);
        let point = [x, -y].map(|ground| ground * zoom.exp2());
        let corners = |[left, top, right, bottom]: [f64; 4], angle: f64| {
            let (sin, cos) = angle.to_radians().sin_cos();
            let corners = [[left, top], [right, top], [right, bottom], [left, bottom]];
            corners.map(|[x, y]| [point[0] + x * cos - y * sin, point[1] + x * sin + y * cos])
        };
        let text = shown
            .text
            .map(|text| corners(text, taken.angle.unwrap_or(0.0)));
        (
            point,
            text.into_iter()
                .chain(shown.icon.map(|icon| corners(icon, 0.0)))
                .collect(),
            text.is_some(),
        )
    }

    /// The pixels by which two labels are clear of each other, and of the distance for repeats.
    fn clearance(&self, minzooms: &Minzooms, [a, b]: [usize; 2], zooms: [f64; 2]) -> f64 {
        let (own, other) = (
            self.on_screen(minzooms, a, zooms[0]),
            self.on_screen(minzooms, b, zooms[1]),
        );
        let gaps = own
            .1
            .iter()
            .flat_map(|a| other.1.iter().map(|b| gap(a, b).max(gap(b, a))));
        let are_namesakes =
            own.2 && other.2 && self.keys[a].is_some() && self.keys[a] == self.keys[b];
        let distance = (own.0[0] - other.0[0]).hypot(own.0[1] - other.0[1]);
        gaps.chain(are_namesakes.then_some(distance - REPEAT))
            .fold(f64::INFINITY, f64::min)
    }
}

/// How far `b` lies beyond an edge of `a`.
fn gap(a: &Corners, b: &Corners) -> f64 {
    let beyond = |edge: usize| {
        let ([x, y], [to_x, to_y]) = (a[edge], a[(edge + 1) % 4]);
        let distance = |at: &[f64; 2]| {
            ((at[0] - x) * (to_y - y) - (at[1] - y) * (to_x - x)) / (to_x - x).hypot(to_y - y)
        };
        b.iter().map(distance).fold(f64::INFINITY, f64::min)
    };
    (0..4).map(beyond).fold(f64::NEG_INFINITY, f64::max)
}

#[test]
fn nothing_overlaps_and_a_hidden_label_is_flush_with_its_hider() {
    let mut flush = 0;
    for seed in 0..80 {
        let town = Town::random(seed, seed % 4 == 0);
        let minzooms = verified(&town.labels);
        let debuts = (0..30).flat_map(|label| {
            town.labels
                .pieces(&minzooms, label)
                .map(|piece| piece.zooms.start)
        });
        for zoom in debuts
            .filter(|zoom| zoom.is_finite())
            .chain([1.0, 2.0, 3.0, 4.0, 9.0])
        {
            for pair in (0..30).flat_map(|a| (0..a).map(move |b| [a, b])) {
                let clearance = town.clearance(&minzooms, pair, [zoom; 2]);
                assert!(
                    clearance > -1e-9,
                    "seed {seed}: {pair:?} overlap by {clearance} at zoom {zoom}"
                );
            }
        }
        // Only with names along lines may a minzoom be this far above the exact one.
        let has_turns = (0..30).any(|label| {
            let own = town.labels.get(label);
            (0..own.positions()).any(|index| own.position(index, 0.0).angle.is_some())
        });
        let rounding = if has_turns { 1e-10 } else { 0.0 };
        for label in 0..30 {
            // At a whole zoom a size may jump, and a short text may be what hides a label.
            let zoom = minzooms.minzoom(label);
            let is_smooth =
                |&hider: &usize| zoom.fract() > 0.0 && minzooms.short_minzoom(hider).is_none();
            if let Some(hider) = minzooms.hidden_by(label).filter(is_smooth) {
                let at = |zoom| town.clearance(&minzooms, [label, hider], [zoom; 2]);
                let opened_by_rounding = at(zoom + rounding) - at(zoom);
                let clearance = at(zoom) - opened_by_rounding;
                assert!(
                    clearance < 1e-9,
                    "seed {seed}: {label} is {clearance} from {hider}"
                );
                flush += 1;
            }
        }
    }
    assert!(flush > 400, "{flush}");
}

#[test]
fn eight_names_and_more_fit_on_one_point() {
    for (icon, anchors) in [
        (0.0, "center"),
        (0.0, "top"),
        (6.0, "auto"),
        (40.0, "bottom"),
        (6.0, "center"),
    ] {
        let layout = screen()
            .with_padding(2.0)
            .with_fan(true)
            .with_anchors(anchors.parse::<Anchors>().unwrap());
        let labels = layout
            .place(&[Label::text([9.0; 2], "Greengrocer").with_icon([icon; 2]); 8])
            .unwrap();
        assert_eq!(verified(&labels).as_slice(), [0.0; 8], "{icon} {anchors}");
        assert_eq!(
            (0..8)
                .filter(|&label| labels.icon_box(label).is_some())
                .count(),
            usize::from(icon > 0.0)
        );
    }
}

#[test]
fn name_in_a_fan_waits_for_the_icon_that_it_shares() {
    let shop = Label::rect([9.0; 2], 20.0, 8.0).with_icon([4.0; 2]);
    let labels = screen()
        .with_fan(true)
        .place(&[shop.with_show_from(2.5), shop])
        .unwrap();
    let minzooms = verified(&labels);
    assert_eq!((minzooms.minzoom(1), minzooms.delay(1)), (2.5, Delay::Icon));
}

#[test]
fn name_waits_until_it_fits_at_every_later_zoom() {
    let lake = [Site::inside([0.0; 2], [10.0, 100.0])];
    let name = Label::rect([0.0; 2], 20.0, 8.0).with_sites(&lake);
    let looks = [(0.0, 1.0), (2.0, 4.0)].map(|(from, scale)| Look {
        from,
        scale,
        ..Look::default()
    });
    for (label, zoom) in [
        (name, 1.0),
        (name.with_fit(2.0), 2.0),
        (name.with_looks(&looks), 3.0),
    ] {
        let minzooms = verified(&screen().place(&[label]).unwrap());
        assert_eq!((minzooms.minzoom(0), minzooms.delay(0)), (zoom, Delay::Fit));
    }
    assert_eq!(
        verified(&screen().place(&[name.with_fit(0.0)]).unwrap()).minzoom(0),
        0.0
    );
}

#[test]
fn label_that_comes_too_late_leaves_its_room_to_others() {
    let square = |x: f64| Label::rect([x, 0.0], 16.0, 16.0);
    let labels = screen()
        .place(&[square(0.0), square(1.0).with_latest(3.5), square(1.0)])
        .unwrap();
    assert_eq!(verified(&labels).as_slice(), [0.0, f64::INFINITY, 4.0]);
}

#[test]
fn looking_ahead_is_verified_for_the_positions_that_are_stated() {
    let anchors = "left,right".parse::<Anchors>().unwrap();
    let labels = [
        Label::rect([0.0; 2], 64.0, 8.0).with_anchors(anchors),
        Label::rect([9.0, 0.0], 8.0, 8.0),
    ];
    let [plain, ahead] =
        [false, true].map(|ahead| screen().with_look_ahead(ahead).place(&labels).unwrap());
    let (greedy, kind) = (verified(&plain), verified(&ahead));
    assert!(greedy.minzoom(1) > 2.0 && kind.minzoom(1) == 0.0);
    let stated = |minzooms| [0, 1].map(|label| plain.statement(minzooms, label));
    let [greedy, kind]: [[Statement; 2]; 2] = [stated(&greedy), stated(&kind)];
    assert_eq!(faults(&ahead, &greedy), [""; 0]);
    assert_eq!(faults(&ahead, &[greedy[0], kind[1]]).len(), 1);
    assert_eq!(faults(&plain, &kind).len(), 1);
}
