//! Exact tests of whether two grown shapes overlap, by methods that the touch times do not use.

use std::cmp::Ordering::{self, Equal, Greater};

use outgrow_geometry::exact::{Number, Predicate, sign};
use outgrow_geometry::{Ellipse, Polygon};

type Matrix<N> = [[N; 3]; 3];

/// The quadratic form that is negative inside the ellipse at time `t`.
fn conic<N: Number>(ellipse: &Ellipse, t: f64) -> Matrix<N> {
    let n = N::from;
    let (sin, cos) = match ellipse.angle() {
        90.0 => (1.0, 0.0),
        angle => angle.to_radians().sin_cos(),
    };
    let (center, [rx, ry]) = (ellipse.center(), [ellipse.rx(), ellipse.ry()]);
    let line = |a: f64, b: f64, r: f64| {
        [n(a), n(b), -(n(a) * n(center.x) + n(b) * n(center.y))].map(|x| x * n(r))
    };
    let (u, v, w) = (
        line(cos, sin, ry),
        line(-sin, cos, rx),
        [n(0.0), n(0.0), n(t) * n(rx) * n(ry)],
    );
    let outer = |x: &[N; 3], i: usize, j: usize| x[i].clone() * x[j].clone();
    [0, 1, 2].map(|i| [0, 1, 2].map(|j| outer(&u, i, j) + outer(&v, i, j) - outer(&w, i, j)))
}

fn determinant<N: Number>(rows: [&[N; 3]; 3]) -> N {
    let product =
        |i: usize, j: usize, k: usize| rows[0][i].clone() * rows[1][j].clone() * rows[2][k].clone();
    product(0, 1, 2) + product(1, 2, 0) + product(2, 0, 1)
        - product(2, 1, 0)
        - product(1, 0, 2)
        - product(0, 2, 1)
}

/// A coefficient of the cubic `det(λA + B)`, or for `None` its discriminant.
struct Pencil<'a>([&'a Ellipse; 2], f64, Option<u32>);

impl Predicate for Pencil<'_> {
    fn evaluate<N: Number>(&self) -> N {
        let conics = self.0.map(|ellipse| conic::<N>(ellipse, self.1));
        let coefficient = |power: u32| {
            let choices = (0..8usize).filter(|choice| choice.count_ones() == power);
            let terms =
                choices.map(|choice| determinant([0, 1, 2].map(|i| &conics[choice >> i & 1][i])));
            terms.reduce(|a, b| a + b).unwrap()
        };
        if let Some(power) = self.2 {
            return coefficient(power);
        }
        let k = [0, 1, 2, 3].map(coefficient);
        let term = |factor: f64, powers: [usize; 4]| {
            powers
                .iter()
                .fold(N::from(factor), |x, &i| x * k[i].clone())
        };
        term(18.0, [3, 2, 1, 0]) + term(1.0, [2, 2, 1, 1])
            - term(4.0, [2, 2, 2, 0])
            - term(4.0, [3, 1, 1, 1])
            - term(27.0, [3, 3, 0, 0])
    }
}

/// Two ellipses are apart exactly if the cubic of their pencil has two distinct positive roots.
pub(crate) fn ellipses_overlap(a: &Ellipse, b: &Ellipse, t: f64) -> bool {
    let positive = |which| sign(&Pencil([a, b], t, which)) == Greater;
    !(positive(None) && (positive(Some(1)) || positive(Some(2))))
}

/// The point `anchor + t · offset`, unrounded.
#[derive(Clone, Copy)]
struct Grown {
    anchor: [f64; 2],
    offset: [f64; 2],
    t: f64,
}

struct Turn([Grown; 3]);

impl Predicate for Turn {
    fn evaluate<N: Number>(&self) -> N {
        let at = |i: usize, k: usize| {
            N::from(self.0[i].anchor[k]) + N::from(self.0[i].t) * N::from(self.0[i].offset[k])
        };
        (at(1, 0) - at(0, 0)) * (at(2, 1) - at(0, 1))
            - (at(1, 1) - at(0, 1)) * (at(2, 0) - at(0, 0))
    }
}

fn turn([from, to]: [Grown; 2], point: Grown) -> Ordering {
    let turn = sign(&Turn([from, to, point]));
    assert_ne!(turn, Equal, "this test needs general position");
    turn
}

/// The edges of each part, holes included.
fn grown_parts(polygon: &Polygon, t: f64) -> Vec<Vec<[Grown; 2]>> {
    let grow = |offset: [f64; 2]| Grown {
        anchor: polygon.anchor().into(),
        offset,
        t,
    };
    let ring_edges =
        |ring: Vec<Grown>| (0..ring.len()).map(move |i| [ring[i], ring[(i + 1) % ring.len()]]);
    let part_edges = |rings: Vec<Vec<Grown>>| rings.into_iter().flat_map(ring_edges).collect();
    let parts = polygon.parts().map(|part| {
        part.map(|ring| ring.map(|v| grow(v.into())).collect())
            .collect()
    });
    parts.map(part_edges).collect()
}

/// Whether edges cross, or a vertex of one polygon is inside the other.
pub(crate) fn polygons_overlap(a: &Polygon, b: &Polygon, t: f64) -> bool {
    let cross = |e: [Grown; 2], f: [Grown; 2]| {
        turn(e, f[0]) != turn(e, f[1]) && turn(f, e[0]) != turn(f, e[1])
    };
    let far_away = Grown {
        anchor: [1e150, 0.377e150],
        offset: [0.0; 2],
        t: 0.0,
    };
    let inside = |part: &[[Grown; 2]], point| {
        part.iter()
            .filter(|&&e| cross(e, [point, far_away]))
            .count()
            % 2
            == 1
    };
    let (a, b) = (grown_parts(a, t), grown_parts(b, t));
    let meet = |p: &[[Grown; 2]], q: &[[Grown; 2]]| {
        p.iter().any(|&e| q.iter().any(|&f| cross(e, f)))
            || inside(p, q[0][0])
            || inside(q, p[0][0])
    };
    a.iter().any(|p| b.iter().any(|q| meet(p, q)))
}
