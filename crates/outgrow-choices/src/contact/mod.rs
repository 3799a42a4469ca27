//! When two parts first meet after a given time, in O(1).
//!
//! Parts that do not contain their anchors drift, so they overlap in a window of time that may close
//! again. On a cylinder each copy of the second part has a window of its own. The contact is the
//! infimum of the times in any window that are later than the given one.

mod disks;
pub(crate) mod slant;
mod turned;
pub(crate) mod upright;
pub(crate) mod way;
mod window;

use crate::moment::Moment;
use crate::part::Form;
use crate::sides;
use disks::Disks;
use turned::TurnedBox;

/// Copies further away than this are never met, which keeps the count of turns exact.
const MAX_TURNS: f64 = (1u64 << 48) as f64;

/// For two forms that are both boxes or both disks, on their `anchors`.
pub(crate) fn first_contact(
    anchors: [[f64; 2]; 2],
    forms: [&Form; 2],
    after: &Moment,
    period: Option<f64>,
) -> Option<Moment> {
    match forms.map(|form| *form) {
        [Form::Rect(a), Form::Rect(b)] => {
            let anchors = anchors.map(sides::of_point);
            upright::first_contact([&anchors[0], &anchors[1]], [&a, &b], after, period)
        }
        [
            Form::Disk { center, radius },
            Form::Disk {
                center: other,
                radius: reach,
            },
        ] => {
            let pair = Disks {
                centers: [center, other],
                radii: [radius, reach],
                period,
            };
            pair.first_contact(anchors, after)
        }
        _ => turned::first_contact(anchors, forms.map(TurnedBox::new), after, period),
    }
}

/// The first contact with any copy, where `meet` gives that with the copy so many periods further.
///
/// As a function of a real number of turns that time is convex, so the best copy is next to the
/// `best` real number, of which an estimate will do.
fn first_of_copies(best: f64, meet: impl Fn(f64) -> Option<Moment>) -> Option<Moment> {
    let best = best.round();
    [best, best - 1.0, best + 1.0]
        .into_iter()
        .filter(|turns| turns.abs() <= MAX_TURNS)
        .filter_map(meet)
        .min()
}
