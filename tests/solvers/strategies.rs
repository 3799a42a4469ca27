//! Random inputs that favour ties, duplicates and extreme scales.
//!
//! Independent random numbers never tie. So an input first picks a [`Palette`], one narrow kind of
//! coordinate and one of size, and draws all its shapes from that.

use std::fmt::Debug;
use std::ops::Range;

use outgrow_geometry::{
    Ball, Cap, Cube, Ellipse, MAX_MAGNITUDE, MIN_MAGNITUDE, Polygon, Rect, WrappedRect,
};
use proptest::array::uniform;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};

type Numbers = BoxedStrategy<f64>;

#[derive(Clone, Debug)]
pub(crate) struct Palette {
    coordinate: Numbers,
    size: Numbers,
}

fn multiples(low: i32, high: i32, step: f64) -> Numbers {
    (low..=high).prop_map(move |k| f64::from(k) * step).boxed()
}

fn powers_of_two(limit: i32) -> Numbers {
    (-limit..=limit).prop_map(|k| 2.0_f64.powi(k)).boxed()
}

fn signed(numbers: Numbers) -> Numbers {
    (numbers, any::<bool>())
        .prop_map(|(x, negative)| if negative { -x } else { x })
        .boxed()
}

/// Positive numbers moved by up to two floats either way.
fn nudged(numbers: Numbers) -> Numbers {
    (numbers, -2..=2_i64)
        .prop_map(|(x, ulps)| f64::from_bits(x.to_bits().wrapping_add_signed(ulps)))
        .boxed()
}

impl Palette {
    /// Small integers, on which a test's own arithmetic is exact.
    pub(crate) fn integers() -> impl Strategy<Value = Self> {
        (1..=12_i32).prop_map(|side| Self {
            coordinate: multiples(-side, side, 1.0),
            size: multiples(1, 3, 1.0),
        })
    }

    pub(crate) fn awkward() -> impl Strategy<Value = Self> {
        let limits = || {
            select(vec![
                MIN_MAGNITUDE,
                MIN_MAGNITUDE.next_up(),
                1.0,
                MAX_MAGNITUDE.next_down(),
                MAX_MAGNITUDE,
            ])
            .boxed()
        };
        let coordinates = vec![
            multiples(-1, 1, 1.0),
            multiples(-4, 4, 1.0),
            multiples(-20, 20, 1.0),
            multiples(-6, 6, 0.1),
            multiples(-6, 6, 3e-99),
            multiples(-6, 6, 1e99),
            multiples(0, 12, 0.125).prop_map(|x| x + 1e15).boxed(),
            nudged(multiples(1, 6, 1.0)),
            signed(powers_of_two(330)),
            prop_oneof![1 => Just(0.0), 1 => Just(-0.0), 6 => signed(limits())].boxed(),
            (-1.0..1.0).boxed(),
        ];
        let sizes = vec![
            Just(1.0).boxed(),
            multiples(1, 3, 1.0),
            multiples(1, 4, 0.1),
            multiples(1, 3, 3e-99),
            multiples(1, 3, 1e99),
            nudged(multiples(1, 2, 1.0)),
            powers_of_two(10),
            powers_of_two(330),
            limits(),
            (1.0..8.0).boxed(),
        ];
        (select(coordinates), select(sizes))
            .prop_map(|(coordinate, size)| Self { coordinate, size })
    }

    fn point<const D: usize>(&self) -> impl Strategy<Value = [f64; D]> + use<D> {
        uniform(self.coordinate.clone())
    }

    /// One side of a box: centred, lopsided, beside its anchor, or ending on it.
    fn side(&self) -> impl Strategy<Value = (f64, f64)> + use<> {
        (self.size.clone(), self.size.clone(), 0..10).prop_map(|(a, b, kind)| match kind {
            0..3 => (-a, a),
            3..6 => (-a, b),
            6 => (a.min(b), a.max(b)),
            7 => (-a.max(b), -a.min(b)),
            8 => (0.0, a),
            _ => (-a, 0.0),
        })
    }
}

/// A shape that can be drawn from a palette.
pub(crate) trait Drawn: Debug + Sized + 'static {
    fn from_palette(palette: &Palette) -> BoxedStrategy<Self>;
}

impl<const D: usize> Drawn for Ball<D> {
    fn from_palette(palette: &Palette) -> BoxedStrategy<Self> {
        (palette.point::<D>(), palette.size.clone())
            .prop_map(|(center, rate)| Self::new(center, rate).unwrap())
            .boxed()
    }
}

impl<const D: usize> Drawn for Cube<D> {
    fn from_palette(palette: &Palette) -> BoxedStrategy<Self> {
        (palette.point::<D>(), palette.size.clone())
            .prop_map(|(center, rate)| Self::new(center, rate).unwrap())
            .boxed()
    }
}

impl<const D: usize> Drawn for Rect<D> {
    fn from_palette(palette: &Palette) -> BoxedStrategy<Self> {
        let rect = |(anchor, sides): ([f64; D], [(f64, f64); D])| {
            Self::new(anchor, sides.map(|side| side.0), sides.map(|side| side.1)).unwrap()
        };
        (palette.point::<D>(), uniform(palette.side()))
            .prop_map(rect)
            .boxed()
    }
}

/// `value` brought within `limit` of 0, exactly. Both ends of that range occur.
fn folded(value: f64, limit: f64) -> f64 {
    if value.abs() > limit {
        value % limit
    } else {
        value
    }
}

/// The circumference of the cylinder, short enough that small integers meet across its seam.
pub(crate) const PERIOD: f64 = 16.0;

impl Drawn for WrappedRect {
    fn from_palette(palette: &Palette) -> BoxedStrategy<Self> {
        let wrap = |rect: Rect<2>| {
            let anchor = [folded(rect.anchor().x, PERIOD / 2.0), rect.anchor().y];
            Self::new(Rect::new(anchor, rect.min(), rect.max()).unwrap(), PERIOD).unwrap()
        };
        Rect::from_palette(palette).prop_map(wrap).boxed()
    }
}

impl Drawn for Cap {
    fn from_palette(palette: &Palette) -> BoxedStrategy<Self> {
        // Whole multiples of 30° reach the poles, the antimeridian and antipodes.
        let cap = |([x, y], rate): ([f64; 2], f64)| {
            Self::new(folded(30.0 * x, 360.0), folded(30.0 * y, 90.0), rate).unwrap()
        };
        (palette.point::<2>(), palette.size.clone())
            .prop_map(cap)
            .boxed()
    }
}

impl Drawn for Ellipse {
    fn from_palette(palette: &Palette) -> BoxedStrategy<Self> {
        let angle = prop_oneof![3 => multiples(-4, 4, 45.0), 1 => -180.0..180.0];
        (
            palette.point::<2>(),
            palette.size.clone(),
            palette.size.clone(),
            angle,
        )
            .prop_map(|(center, rx, ry, angle)| Self::new(center, rx, ry, angle).unwrap())
            .boxed()
    }
}

/// Parts, each of which is a shell and its holes.
type Outline = &'static [&'static [&'static [[i8; 2]]]];

/// A square, a diamond, a sliver with a corner on its anchor, a notched shape, a caption above its
/// anchor, an icon with a caption, and a frame whose hole takes the square and the diamond.
#[rustfmt::skip]
const OUTLINES: [Outline; 7] = [
    &[&[&[[-1, -1], [1, -1], [1, 1], [-1, 1]]]],
    &[&[&[[-1, 0], [0, -1], [1, 0], [0, 1]]]],
    &[&[&[[0, 0], [4, 3], [3, 3]]]],
    &[&[&[[-2, -1], [2, -1], [2, 2], [0, 0], [-2, 2]]]],
    &[&[&[[-2, 2], [2, 2], [2, 3], [-2, 3]]]],
    &[&[&[[-1, 0], [1, 0], [0, 2]]], &[&[[-3, -2], [3, -2], [3, -1], [-3, -1]]]],
    &[&[&[[-3, -3], [3, -3], [3, 3], [-3, 3]], &[[-2, -2], [2, -2], [2, 2], [-2, 2]]]],
];

impl Drawn for Polygon {
    fn from_palette(palette: &Palette) -> BoxedStrategy<Self> {
        let polygon = |(anchor, outline, scale): ([f64; 2], Outline, [f64; 2])| {
            let [sx, sy] = scale.map(|scale| scale.min(MAX_MAGNITUDE / 4.0));
            let vertex = move |&[x, y]: &[i8; 2]| [f64::from(x) * sx, f64::from(y) * sy];
            let parts = outline
                .iter()
                .map(|rings| rings.iter().map(move |ring| ring.iter().map(vertex)));
            Self::from_parts(anchor, parts).unwrap()
        };
        (
            palette.point::<2>(),
            select(&OUTLINES),
            uniform(palette.size.clone()),
        )
            .prop_map(polygon)
            .boxed()
    }
}

/// Runs `check` on `cases` inputs, the same on every run, and shrinks one that makes it panic.
pub(crate) fn for_inputs<S: Drawn>(
    palettes: impl Strategy<Value = Palette>,
    counts: Range<usize>,
    cases: u32,
    check: impl Fn(&[S]),
) {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 2000,
        max_flat_map_regens: 0,
        ..Config::default()
    };
    let inputs = palettes.prop_flat_map(|palette| vec(S::from_palette(&palette), counts.clone()));
    let verdict = TestRunner::new(config).run(&inputs, |shapes| {
        check(&shapes);
        Ok(())
    });
    verdict.unwrap_or_else(|failure| panic!("{failure}"));
}
