//! When two boxes first meet, of which at least one is turned.
//!
//! They overlap unless the normal of one of their eight sides separates them. Along each normal the
//! gap between the anchors is closed by the corner of each box that faces the other.

use outgrow_geometry::exact::{self, Number, Predicate};

use crate::contact::first_of_copies;
use crate::contact::slant::{Corner, Slant};
use crate::contact::way::Way;
use crate::contact::window::Window;
use crate::moment::Moment;
use crate::part::Form;
use crate::sides::{self, least, most};

/// The points `center + a·u + b·u⊥` with `[a, b]` between two `corners`.
#[derive(Clone, Copy)]
pub(super) struct TurnedBox {
    center: [f64; 2],
    corners: [[f64; 2]; 2],
    direction: [f64; 2],
}

impl TurnedBox {
    pub(super) fn new(form: &Form) -> Self {
        match *form {
            Form::Rect(reach) => Self {
                center: [0.0; 2],
                corners: sides::corners(reach),
                direction: [1.0, 0.0],
            },
            Form::Turned {
                center,
                half_sizes,
                direction,
            } => Self {
                center,
                corners: [half_sizes.map(|half| -half), half_sizes],
                direction,
            },
            Form::Disk { .. } => unreachable!("figures are checked to have one kind of part"),
        }
    }

    fn axes(&self) -> [[f64; 2]; 2] {
        let [x, y] = self.direction;
        [[x, y], [-y, x]]
    }

    /// The corners that lie furthest along `normal`, and against it.
    fn extremes(&self, normal: [f64; 2]) -> [Corner; 2] {
        let ahead = self.axes().map(|axis| Dot(axis, normal).is_positive());
        [true, false].map(|is_along| Corner {
            center: self.center,
            offset: [0, 1].map(|axis| self.corners[usize::from(ahead[axis] == is_along)][axis]),
            direction: self.direction,
        })
    }
}

pub(super) fn first_contact(
    anchors: [[f64; 2]; 2],
    [a, b]: [TurnedBox; 2],
    after: &Moment,
    period: Option<f64>,
) -> Option<Moment> {
    let [east, north] = [0, 1].map(|axis| Way::new(anchors[0][axis], anchors[1][axis]));
    let meet = |east: Way| {
        let (mut window, gap) = (Window::after(after), [east, north]);
        // Lengthwise first: boxes on one line have next to no gap across, which is slow to round.
        for normal in [a.axes()[0], b.axes()[0], a.axes()[1], b.axes()[1]] {
            let ([front, back], [far, near]) = (a.extremes(normal), b.extremes(normal));
            let [ahead, behind] = [[front, near], [back, far]].map(|corners| Slant {
                normal,
                gap,
                corners,
            });
            close(&mut window, ahead)?;
            close(&mut window, behind.reversed())?;
        }
        window.opening()
    };
    let Some(period) = period else {
        return meet(east);
    };
    // The differences between the points of the two boxes form a polygon, which holds the segment
    // between its lowest and its highest corner. The best real copy is met on that segment.
    let ([top, bottom], [high, low]) = (a.extremes([0.0, 1.0]), b.extremes([0.0, 1.0]));
    let [top, bottom] = [[top, low], [bottom, high]].map(|[own, other]| {
        [0, 1].map(|axis| own.estimate(axis).value - other.estimate(axis).value)
    });
    let rise = north.value();
    let time = most(
        after.value(),
        rise / if rise > 0.0 { top[1] } else { bottom[1] },
    );
    let share = least(
        1.0,
        most(0.0, (rise / time - bottom[1]) / (top[1] - bottom[1])),
    );
    let across = time * (bottom[0] + share * (top[0] - bottom[0]));
    first_of_copies((across - east.value()) / period, |turns| {
        meet(east.around(turns, period))
    })
}

fn close(window: &mut Window<'_>, slant: Slant) -> Option<()> {
    if slant.holds_from(window.start().value()) {
        return Some(());
    }
    window.require(slant.signs(), |are_negative| {
        Moment::slanted(if are_negative {
            slant.reversed()
        } else {
            slant
        })
    })
}

struct Dot([f64; 2], [f64; 2]);

impl Dot {
    #[inline]
    fn is_positive(&self) -> bool {
        let Self([x, y], normal) = *self;
        // Rounding keeps the order of two products, and a box's own axes are the usual tie.
        let (left, right) = (x * normal[0], -y * normal[1]);
        let is_square = normal == [-y, x] || normal == [y, -x];
        left > right || left == right && !is_square && exact::sign(self).is_gt()
    }
}

impl Predicate for Dot {
    fn evaluate<N: Number>(&self) -> N {
        let ([a, b], [c, d]) = (self.0.map(N::from), self.1.map(N::from));
        a * c + b * d
    }
}
