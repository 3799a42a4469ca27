//! When two upright boxes first meet. An anchor may itself be a box, so that the same exact time
//! serves as a bound for a whole subtree.

use std::cmp::Ordering;

use crate::contact::first_of_copies;
use crate::contact::way::Way;
use crate::contact::window::Window;
use crate::moment::Moment;
use crate::sides::{Sides, least, most, opposite};

/// For the two boxes `anchors + t·reach`.
pub(crate) fn first_contact(
    anchors: [&Sides; 2],
    reach: [&Sides; 2],
    after: &Moment,
    period: Option<f64>,
) -> Option<Moment> {
    let gap = |side: usize| Way::new(anchors[0][side], -anchors[1][opposite(side)]);
    let speeds = |side: usize| [reach[0][side], reach[1][opposite(side)]];
    let mut vertical = Window::after(after);
    close(&mut vertical, gap(2), speeds(2))?;
    close(&mut vertical, gap(3), speeds(3))?;
    let meet = |mut window: Window<'_>, [east, west]: [Way; 2]| {
        close(&mut window, east, speeds(0))?;
        close(&mut window, west, speeds(1))?;
        window.opening()
    };
    let [east, west] = [gap(0), gap(1)];
    let Some(period) = period else {
        return meet(vertical, [east, west]);
    };
    // How far east and west the second box could be moved, and still be met at `time`.
    let leeway = |time: f64| {
        [(0, east), (1, west)].map(|(side, gap)| {
            let [own, other] = speeds(side);
            time * (own + other) - gap.value()
        })
    };
    let direct = meet(vertical.clone(), [east, west]);
    let is_nearest = |time: &Moment| {
        let leeways = [leeway(0.0), leeway(time.value())];
        leeways.as_flattened().iter().all(|&way| way < 0.9 * period)
    };
    if direct.as_ref().is_some_and(is_nearest) {
        return direct;
    }
    let [eastward, westward] = leeway(vertical.start().value());
    let best = least(most(0.0, -westward), eastward) / period;
    first_of_copies(best, |turns| {
        let gaps = [east.around(turns, period), west.around(-turns, period)];
        meet(vertical.clone(), gaps)
    })
}

/// Keeps the times t with `gap ≤ t · (speeds[0] + speeds[1])`.
#[inline]
fn close(window: &mut Window<'_>, gap: Way, speeds: [f64; 2]) -> Option<()> {
    let sign = |value: f64| value.partial_cmp(&0.0).unwrap_or(Ordering::Equal);
    let signs = [sign(gap.value()), sign(speeds[0] + speeds[1])];
    window.require(signs, |are_negative| {
        if are_negative {
            Moment::closing(gap.reversed(), speeds.map(|speed| -speed))
        } else {
            Moment::closing(gap, speeds)
        }
    })
}
