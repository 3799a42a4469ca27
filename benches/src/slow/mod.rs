//! Inputs that make one strategy or another of `fast` slow, each in several variations.

mod extremes;
mod layouts;

use std::array::from_fn;
use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

use fastrand::Rng;
use outgrow_geometry::{Ball, Bounds, Cap, Cube, Ellipse, Rect, Shape, ShapeError, WrappedRect};
use outgrow_solvers::{Bucketed, Elimination, Fast, Quadratic, Solver, Walls, Work};

use self::extremes::*;
use self::layouts::*;

/// Shapes of any type, in priority order.
pub trait SlowInput: Sync {
    /// The result of `fast`, and the steps that it took.
    fn count_work(&self, fast: &Fast) -> (Elimination, Work);

    /// The result of the quadratic solver.
    fn by_definition(&self) -> Elimination;

    /// The result of the bucketed solver.
    fn by_buckets(&self) -> Elimination;

    /// The result of the walls solver, unless it refuses the shapes.
    fn by_walls(&self) -> Option<Elimination>;
}

impl<S: Shape<Bounds = Bounds<D>>, const D: usize> SlowInput for Vec<S> {
    fn count_work(&self, fast: &Fast) -> (Elimination, Work) {
        fast.count_work(self).expect("the shapes are valid")
    }

    fn by_definition(&self) -> Elimination {
        Quadratic::new().solve(self).expect("the shapes are valid")
    }

    fn by_buckets(&self) -> Elimination {
        Bucketed::new().solve(self).expect("the shapes are valid")
    }

    fn by_walls(&self) -> Option<Elimination> {
        Walls::new().solve(self).ok()
    }
}

/// A change to a family that should not change its cost by much.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variation {
    /// None.
    Plain,
    /// Turned about the origin: by a right angle if the axes matter, else by half a radian.
    Rotated,
    /// Turned by half a right angle, though boxes stay parallel to the axes.
    Slanted,
    /// Space is shrunk by 1e30, and the rates are raised by as much.
    Rescaled,
    /// All but the first two shapes take random priorities.
    Shuffled,
    /// The priorities of all but the first two follow x.
    Sorted,
    /// The priorities of all follow y.
    SortedByY,
}

impl Variation {
    /// Every variation.
    pub const ALL: [Self; 7] = [
        Self::Plain,
        Self::Rotated,
        Self::Slanted,
        Self::Rescaled,
        Self::Shuffled,
        Self::Sorted,
        Self::SortedByY,
    ];
}

/// A way to make a slow input of any size from 2 up. The same size always gives the same input.
#[derive(Clone, Copy, Debug)]
pub struct SlowFamily {
    /// The name on the command line and in tables.
    pub name: &'static str,
    layout: Layout,
    dimension: usize,
    /// The angle of [`Variation::Rotated`].
    turn: f64,
    shapes: fn(&[Row]) -> Box<dyn SlowInput>,
}

impl SlowFamily {
    /// Those of [`SLOW_FAMILIES`] and of [`EXTREME_FAMILIES`].
    pub fn all() -> impl Iterator<Item = &'static Self> {
        SLOW_FAMILIES.iter().chain(EXTREME_FAMILIES)
    }

    /// The family of this name.
    ///
    /// # Errors
    ///
    /// A message that lists the names, if this is none of them.
    pub fn named(name: &str) -> Result<&'static Self, String> {
        (Self::all().find(|family| family.name == name)).ok_or_else(|| {
            let names = Vec::from_iter(Self::all().map(|family| family.name)).join(", ");
            format!("no family is called {name:?}; there are {names}")
        })
    }

    /// `n` shapes.
    pub fn generate(&self, n: usize, variation: Variation) -> Box<dyn SlowInput> {
        let rng = &mut Rng::with_seed(1);
        let mut rows = (self.layout)(n, self.dimension, rng);
        match variation {
            Variation::Plain => {}
            Variation::Rotated => rows.iter_mut().for_each(|row| rotate(row, self.turn)),
            Variation::Slanted => rows.iter_mut().for_each(|row| rotate(row, FRAC_PI_4)),
            Variation::Rescaled => rows.iter_mut().for_each(rescale),
            Variation::Shuffled => rng.shuffle(&mut rows[2..]),
            Variation::Sorted => rows[2..].sort_by(|a, b| a.anchor[0].total_cmp(&b.anchor[0])),
            Variation::SortedByY => rows.sort_by(|a, b| a.anchor[1].total_cmp(&b.anchor[1])),
        }
        (self.shapes)(&rows)
    }
}

/// `n` disks: a ring of slow ones, then a tight cluster at its centre.
pub fn ring_and_cluster_of_disks(n: usize) -> Vec<Ball<2>> {
    all(&ring_and_cluster(n, 2, &mut Rng::with_seed(1)), ball)
}

fn rotate(row: &mut Row, angle: f64) {
    let (sin, cos) = if angle == FRAC_PI_2 {
        row.half.swap(0, 1);
        (1.0, 0.0)
    } else {
        angle.sin_cos()
    };
    for [x, y, _] in [&mut row.anchor, &mut row.offset] {
        (*x, *y) = (*x * cos - *y * sin, *x * sin + *y * cos);
    }
}

fn rescale(row: &mut Row) {
    row.anchor = row.anchor.map(|x| x * 1e-30);
    [row.offset, row.half] = [row.offset, row.half].map(|rates| rates.map(|x| x * 1e30));
}

fn all<S>(rows: &[Row], shape: fn(&Row) -> Result<S, ShapeError>) -> Vec<S> {
    let valid = |row| shape(row).expect("a layout keeps within the range of numbers");
    rows.iter().map(valid).collect()
}

fn ball<const D: usize>(row: &Row) -> Result<Ball<D>, ShapeError> {
    Ball::new(from_fn::<_, D, _>(|axis| row.anchor[axis]), row.half[0])
}

fn square(row: &Row) -> Result<Cube<2>, ShapeError> {
    Cube::new([row.anchor[0], row.anchor[1]], row.half[0])
}

fn cap(row: &Row) -> Result<Cap, ShapeError> {
    Cap::new(row.anchor[0], row.anchor[1], row.half[0])
}

/// Twice as long as it is wide, and pointing at the origin.
fn ellipse(row: &Row) -> Result<Ellipse, ShapeError> {
    let ([x, y, _], rate) = (row.anchor, row.half[0]);
    Ellipse::new([x, y], rate, rate / 2.0, y.atan2(x).to_degrees())
}

fn rect<const D: usize>(row: &Row) -> Result<Rect<D>, ShapeError> {
    let corner = |side: f64| from_fn::<_, D, _>(|axis| row.offset[axis] + side * row.half[axis]);
    Rect::new(
        from_fn::<_, D, _>(|axis| row.anchor[axis]),
        corner(-1.0),
        corner(1.0),
    )
}

fn label(row: &Row) -> Result<WrappedRect, ShapeError> {
    WrappedRect::new(rect(row)?, 64.0)
}

macro_rules! slow_families {
    ($($name:literal $layout:ident $dimension:literal $turn:tt $shape:expr;)*) => {
        &[$(SlowFamily {
            name: $name,
            layout: $layout,
            dimension: $dimension,
            turn: $turn,
            shapes: |rows| Box::new(all(rows, $shape)),
        }),*]
    };
}

/// Every slow family.
pub const SLOW_FAMILIES: &[SlowFamily] = slow_families! {
    "shield" round_shield 2 0.5 ball::<2>;
    "shield-of-squares" flat_shield 2 FRAC_PI_2 square;
    "shield-of-caps" round_shield 2 0.5 cap;
    "shield-of-ellipses" round_shield 2 0.5 ellipse;
    "shield-of-labels" shield_of_labels 2 FRAC_PI_2 label;
    "shield-3d" round_shield 3 0.5 ball::<3>;
    "shield-of-boxes-3d" flat_shield 3 FRAC_PI_2 rect::<3>;
    "late-shield" late_shield 2 FRAC_PI_2 square;
    "many-shields" many_shields 2 FRAC_PI_2 square;
    "combs" combs 2 FRAC_PI_2 rect::<2>;
    "wide-combs" wide_combs 2 FRAC_PI_2 rect::<2>;
    "uneven-combs" uneven_combs 2 FRAC_PI_2 rect::<2>;
    "drifting-combs" drifting_combs 2 FRAC_PI_2 rect::<2>;
    "combs-3d" combs 3 FRAC_PI_2 rect::<3>;
    "jitter" jitter 2 0.5 rect::<2>;
    "split-jitter" split_jitter 2 0.5 rect::<2>;
    "jitter-3d" jitter 3 0.5 rect::<3>;
    "far-killer" far_killer 2 0.5 ball::<2>;
    "far-killer-of-squares" far_killer 2 FRAC_PI_2 square;
    "far-killer-3d" far_killer 3 0.5 ball::<3>;
    "ring-and-cluster" ring_and_cluster 2 0.5 ball::<2>;
    "arc-and-cluster" arc_and_cluster 2 0.5 ball::<2>;
    "ring-and-cluster-3d" ring_and_cluster 3 0.5 ball::<3>;
    "flyers" flyers 2 0.5 rect::<2>;
};

/// The families that strain the proven bounds, and `uniform` boxes beside them. They take only
/// [`Variation::Plain`], since another could leave the range of valid numbers.
pub const EXTREME_FAMILIES: &[SlowFamily] = slow_families! {
    "uniform" uniform 2 FRAC_PI_2 rect::<2>;
    "aspects" aspects 2 FRAC_PI_2 rect::<2>;
    "level-combs" level_combs 2 FRAC_PI_2 rect::<2>;
    "curved-combs" curved_combs 2 FRAC_PI_2 rect::<2>;
    "magnitudes" magnitudes 2 0.5 ball::<2>;
    "magnitudes-of-squares" magnitudes 2 FRAC_PI_2 square;
    "nested" nested 2 FRAC_PI_2 rect::<2>;
};
