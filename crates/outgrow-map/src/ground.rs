//! From users' coordinates to the ground that labels stand on.
//!
//! Ground coordinates keep users' numbers wherever they can, because any scaling would round and so
//! break or make ties: x is the longitude itself, and the plane is left as it is unless its axes
//! have different scales. y points up. The size of the world enters only when a time becomes a zoom.

use outgrow_geometry::{MAX_MAGNITUDE, MIN_MAGNITUDE, flush_to_zero};

use crate::layout::Layout;
use crate::projection::Projection;
use crate::zoom::ZoomScale;

/// Web Mercator's world is this wide on the ground.
pub(crate) const MERCATOR_PERIOD: f64 = 360.0;

/// A projection fitted to the data: the square of ground that one tile shows at zoom 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ground {
    projection: Projection,
    /// Plane coordinates are multiplied by 2 to these powers, which is exact, to bring them into
    /// range, and then by the factors.
    exponents: [i32; 2],
    factors: [f64; 2],
    top_left: [f64; 2],
    side: f64,
    /// A length of ground and its pixels at zoom 0. They are kept apart because a quotient rounds.
    scale: [f64; 2],
}

impl Ground {
    /// Only the plane without an extent asks for the `bounding_box` of the points.
    pub(crate) fn fit(layout: &Layout, bounding_box: impl FnOnce() -> [[f64; 2]; 2]) -> Self {
        let projection = layout.projection();
        let ground = Self {
            projection,
            exponents: [0; 2],
            factors: [1.0; 2],
            top_left: [-180.0, 180.0],
            side: MERCATOR_PERIOD,
            scale: [MERCATOR_PERIOD, layout.tile_size()],
        };
        if projection == Projection::Mercator {
            return ground;
        }
        if let Some([x0, y0, x1, y1]) = layout.extent() {
            return ground.stretched([x0, y1], [x1 - x0, y1 - y0], layout);
        }
        let [min, max] = bounding_box();
        if layout.size().is_none() {
            return ground.around(min, max);
        }
        // Points on one line get a box around it.
        let spans = [0, 1].map(|axis| (max[axis] - min[axis]).min(f64::MAX));
        let longest = if min == max {
            1.0
        } else {
            spans[0].max(spans[1])
        };
        let [x, y] = spans.map(|span| if span == 0.0 { longest } else { 0.0 });
        let corner = [min[0] - x / 2.0, max[1] + y / 2.0];
        ground.stretched(corner, [spans[0] + x, spans[1] + y], layout)
    }

    /// The bounding square of the points fills the tile.
    fn around(mut self, min: [f64; 2], max: [f64; 2]) -> Self {
        let largest = min
            .iter()
            .chain(&max)
            .fold(0.0, |largest, value| value.abs().max(largest));
        if !(1e-30..=MAX_MAGNITUDE).contains(&largest) {
            self.exponents = [-libm::frexp(largest).1; 2];
        }
        let ([left, bottom], [right, top]) = (self.project(min), self.project(max));
        let (width, height) = (right - left, top - bottom);
        self.side = if min == max {
            1.0
        } else {
            width.max(height).max(MIN_MAGNITUDE)
        };
        self.scale[0] = self.side;
        self.top_left = [
            left - (self.side - width) / 2.0,
            top + (self.side - height) / 2.0,
        ];
        self
    }

    /// A rectangle, which `spans` to the right and up, fills the layout's size.
    fn stretched(mut self, top_left: [f64; 2], spans: [f64; 2], layout: &Layout) -> Self {
        let [width, height] = layout.size().unwrap_or([layout.tile_size(); 2]);
        let [(x, x_exponent), (y, y_exponent)] = spans.map(libm::frexp);
        let factors = lowest_terms(width * y.abs(), height * x.abs());
        self.exponents = [-x_exponent, -y_exponent];
        self.factors = [factors[0].copysign(x), factors[1].copysign(y)];
        self.scale = [factors[0] * x.abs(), width];
        self.side = self.scale[0] * (layout.tile_size() / width);
        self.top_left = self.project(top_left);
        self
    }

    pub(crate) fn project(&self, point: [f64; 2]) -> [f64; 2] {
        let mut points = [point];
        self.project_all(&mut points);
        points[0]
    }

    /// Replaces users' `points` by those of the ground.
    pub(crate) fn project_all(&self, points: &mut [[f64; 2]]) {
        match self.projection {
            Projection::Mercator => mercator(points),
            Projection::Plane => {
                for point in &mut *points {
                    *point = self.stretch(*point);
                }
            }
        }
        for value in points.as_flattened_mut() {
            *value = flush_to_zero(*value);
        }
    }

    /// A vector in users' units, or in those of Web Mercator's ground, as one on the ground.
    pub(crate) fn stretch(&self, vector: [f64; 2]) -> [f64; 2] {
        let stretched =
            |axis: usize| libm::scalbn(vector[axis], self.exponents[axis]) * self.factors[axis];
        [0, 1].map(|axis| stretched(axis).clamp(-MAX_MAGNITUDE, MAX_MAGNITUDE))
    }

    /// The distance in x after which the ground repeats.
    #[inline]
    pub(crate) fn period(&self) -> Option<f64> {
        (self.projection == Projection::Mercator).then_some(self.side)
    }

    #[inline]
    pub(crate) fn zoom_scale(&self) -> ZoomScale {
        let [length, pixels] = self.scale;
        ZoomScale {
            length,
            pixels,
            period: self.period(),
        }
    }

    /// The user's coordinates of a point that is given as shares of the side.
    pub(crate) fn unproject(&self, [right, down]: [f64; 2]) -> [f64; 2] {
        let point @ [x, y] = [
            self.top_left[0] + right * self.side,
            self.top_left[1] - down * self.side,
        ];
        match self.projection {
            Projection::Mercator => [x, libm::atan(libm::sinh(y.to_radians())).to_degrees()],
            Projection::Plane => [0, 1]
                .map(|axis| libm::scalbn(point[axis] / self.factors[axis], -self.exponents[axis])),
        }
    }

    /// A point of the ground as shares of the side, right and down from the top left corner.
    pub(crate) fn to_unit_square(self, [x, y]: [f64; 2]) -> [f64; 2] {
        [
            (x - self.top_left[0]) / self.side,
            (self.top_left[1] - y) / self.side,
        ]
    }
}

/// Two factors in the ratio `a : b`, with few digits if there are such. Then whole coordinates
/// stay exact on both axes, and with equal scales all do.
fn lowest_terms(a: f64, b: f64) -> [f64; 2] {
    // The remainder of floats is exact, so Euclid's algorithm works on them.
    let (mut divisor, mut rest) = (a, b);
    while rest != 0.0 {
        (divisor, rest) = (rest, divisor % rest);
    }
    let terms = [a / divisor, b / divisor];
    if terms[0].max(terms[1]) <= f64::from(1 << 30) {
        terms
    } else {
        [1.0, b / a]
    }
}

/// The same meridian in [−180, 180). Neither the remainder nor the last step rounds.
#[inline]
fn wrap_longitude(longitude: f64) -> f64 {
    let turned = if longitude.abs() < 360.0 {
        longitude
    } else {
        longitude % 360.0
    };
    match turned {
        180.0.. => turned - 360.0,
        ..-180.0 => turned + 360.0,
        _ => turned,
    }
}

/// Both coordinates in degrees of longitude, by `libm` so that every platform gets the same bits.
fn mercator(points: &mut [[f64; 2]]) {
    // With one function in each loop, the processor works on several points at once.
    for [x, y] in &mut *points {
        let latitude = y.clamp(-Projection::MAX_LATITUDE, Projection::MAX_LATITUDE);
        (*x, *y) = (wrap_longitude(*x), libm::sin(latitude.to_radians()));
    }
    for [_, y] in points {
        *y = libm::atanh(*y).to_degrees();
    }
}
