//! Every comparison that needs arithmetic, as the exact sign of a polynomial in the inputs.
//!
//! An abscissa is a ratio N/W with W ≥ 0, and each polynomial is its comparison with the
//! denominators multiplied out. Infinity is 1/0, so the tip of an endless edge is a point at
//! infinity and needs no case of its own.

use std::cmp::Ordering;

use outgrow_geometry::exact::{Number, Predicate, sign};

use super::{Abscissa, EnvelopeEdge, Line};

/// The tips of two edges, left one first. A tip is the point that an edge approaches at its end.
pub(super) type Chord<'a> = [&'a EnvelopeEdge; 2];

pub(super) fn cmp_abscissas(a: &Abscissa, b: &Abscissa) -> Ordering {
    struct Gap<'a>(&'a Abscissa, &'a Abscissa);
    impl Predicate for Gap<'_> {
        fn evaluate<N: Number>(&self) -> N {
            let ([n0, w0], [n1, w1]) = (ratio::<N>(self.0), ratio::<N>(self.1));
            n0 * w1 - n1 * w0
        }
    }
    if a.numerator == b.numerator && a.denominator == b.denominator {
        return Ordering::Equal;
    }
    sign(&Gap(a, b))
}

/// Compares the heights of two lines at `x`. At infinity, that is their order far enough to the
/// right.
pub(super) fn cmp_heights(a: Line, b: Line, x: &Abscissa) -> Ordering {
    struct Gap<'a>(Line, Line, &'a Abscissa);
    impl Predicate for Gap<'_> {
        fn evaluate<N: Number>(&self) -> N {
            let Self(a, b, x) = self;
            let [n, w] = ratio::<N>(x);
            difference::<N>([a.intercept(), b.intercept()]) * w
                + difference::<N>([a.slope(), b.slope()]) * n
        }
    }
    if x.is_zero() || a.slope() == b.slope() {
        return a.intercept().total_cmp(&b.intercept());
    }
    sign(&Gap(a, b, x))
}

/// Compares the slope of a chord with that of a line.
pub(super) fn cmp_chord_with_line(chord: Chord<'_>, line: Line) -> Ordering {
    struct Gap<'a>(Chord<'a>, Line);
    impl Predicate for Gap<'_> {
        fn evaluate<N: Number>(&self) -> N {
            let [rise, run] = slope::<N>(self.0);
            rise - N::from(self.1.slope()) * run
        }
    }
    sign(&Gap(chord, line))
}

/// Compares the slopes of two chords.
pub(super) fn cmp_chords(a: Chord<'_>, b: Chord<'_>) -> Ordering {
    struct Gap<'a>(Chord<'a>, Chord<'a>);
    impl Predicate for Gap<'_> {
        fn evaluate<N: Number>(&self) -> N {
            let ([rise0, run0], [rise1, run1]) = (slope::<N>(self.0), slope::<N>(self.1));
            rise0 * run1 - rise1 * run0
        }
    }
    sign(&Gap(a, b))
}

fn difference<N: Number>([a, b]: [f64; 2]) -> N {
    N::from(a) - N::from(b)
}

fn ratio<N: Number>(x: &Abscissa) -> [N; 2] {
    [difference(x.numerator), difference(x.denominator)]
}

/// A chord's rise and its positive run, both multiplied by the denominators of its two ends.
fn slope<N: Number>([left, right]: Chord<'_>) -> [N; 2] {
    let ([n0, w0], [n1, w1]) = (ratio::<N>(&left.end), ratio::<N>(&right.end));
    let (x0, x1) = (n0 * w1.clone(), n1 * w0.clone());
    // Subtracting the intercepts first keeps the filter sharp far from the origin.
    let rise = difference::<N>([right.line.intercept(), left.line.intercept()]) * w0 * w1
        + N::from(right.line.slope()) * x1.clone()
        - N::from(left.line.slope()) * x0.clone();
    [rise, x1 - x0]
}
