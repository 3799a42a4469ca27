//! Where a name is repeated along a course.
//!
//! The first station is near the middle. Its best site splits the course in two stretches, each of
//! which gets a station of the next level, and so on while a stretch has room. So zooming in only
//! adds stations between the old. A station's window is cut into equal slots, and the straightest
//! place in each slot is one of its sites.
//!
//! The search of a slot skips ahead by a share of what the last try has looked at, so one level
//! takes time about linear in the vertices. The longest stretch shrinks by a constant factor with
//! each level.

use std::collections::VecDeque;

use super::course::Course;
use super::span::{Apex, Span};

/// The sites of the first station, which may be a street's only one, and of each other. Both are
/// odd, so that one slot is centred.
const SLOTS: [usize; 2] = [7, 3];

/// How far their windows reach to each side, as a share of the stretch.
const WINDOW: [f64; 2] = [0.4, 0.25];

/// The share of its length that a site at the rim of the window loses against one at the centre.
const OFF_CENTRE: f64 = 0.3;

/// The next try is at least this share of the last one's view further on.
const SKIP: f64 = 0.25;

/// No course is split finer than this share of its length, whatever the spacing.
const FINEST: f64 = 1.0 / (1 << 20) as f64;

/// One repeat of a name.
#[derive(Clone, Debug, PartialEq)]
pub struct Station {
    /// 0 for the first. Those of each further level lie between the earlier ones.
    pub level: u32,
    /// Between one and seven places, the best first. The name takes one.
    pub sites: Vec<Site>,
}

/// A place for a straight text on a line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Site {
    /// The text's centre, which is on the line, in the geometry's coordinates.
    pub point: [f64; 2],
    /// The row of the line there.
    pub row: u32,
    /// The direction and the greatest length of the text, as a vector on the
    /// [ground](crate::Surface) that is centred on the point. It points right, or straight up.
    pub span: [f64; 2],
}

/// A part of a course between two stations or ends, by distances from the start.
struct Stretch {
    ends: [f64; 2],
    /// Whether there is a station at each end.
    is_taken: [bool; 2],
    level: u32,
}

/// Where the sites of a station may be.
struct Window {
    centre: f64,
    radius: f64,
    slots: usize,
    /// A longer span gains nothing, since the text would meet its neighbour.
    useful: f64,
}

#[derive(Clone, Copy)]
struct Trial {
    distance: f64,
    span: Span,
    merit: f64,
}

impl Stretch {
    /// `None` if no point is far enough from the stations at the ends.
    fn window(&self, spacing: f64) -> Option<Window> {
        let ([from, to], kind) = (self.ends, usize::from(self.level > 0));
        // A name may be half as far from the end of the line as from the next name.
        let gap = match self.is_taken {
            [true, false] | [false, true] => (to - from) * 2.0 / 3.0,
            _ => (to - from) / 2.0,
        };
        let (slack, useful) = match self.level {
            0 => (f64::INFINITY, f64::INFINITY),
            _ => (gap - spacing, gap / 2.0),
        };
        (slack >= 0.0).then_some(Window {
            centre: if self.is_taken[0] {
                from + gap
            } else {
                to - gap
            },
            radius: slack.min(WINDOW[kind] * (to - from)),
            slots: SLOTS[kind],
            useful,
        })
    }
}

impl Course<'_> {
    /// The stations in the order in which they appear, level by level. The first is there however
    /// short the course is.
    ///
    /// Within a site's span, the line is never further from the span's axis than `slope` times the
    /// distance along it from the site's point. So with the slope h / w, the line runs through a
    /// text of width w and height h from end to end, at every zoom at which the text is no longer
    /// than the span. The slope is kept between 0.001 and 0.5.
    ///
    /// The best sites of any two stations are at least `spacing` apart along the course, on the
    /// [ground](crate::Surface), and at least 2⁻²⁰ of its length.
    pub fn stations(&self, slope: f64, spacing: f64) -> Vec<Station> {
        let (slope, spacing) = (slope.clamp(1e-3, 0.5), spacing.max(FINEST * self.length()));
        let mut stations = Vec::new();
        let mut stretches = VecDeque::from([Stretch {
            ends: [0.0, self.length()],
            is_taken: [false; 2],
            level: 0,
        }]);
        while let Some(stretch) = stretches.pop_front() {
            let Some(window) = stretch.window(spacing.max(f64::MIN_POSITIVE)) else {
                continue;
            };
            let Stretch {
                ends,
                is_taken,
                level,
            } = stretch;
            let best_of = |slot| self.best_in_slot(&window, slot, ends, slope);
            let mut trials = Vec::from_iter((0..window.slots).filter_map(best_of));
            trials.sort_by(|a, b| b.merit.total_cmp(&a.merit));
            trials.dedup_by_key(|trial| trial.distance);
            let split = trials.first().map_or(window.centre, |best| best.distance);
            if !trials.is_empty() {
                let sites = trials.iter().map(|trial| self.site(trial, ends)).collect();
                stations.push(Station { level, sites });
            }
            stretches.extend([0, 1].map(|kept| {
                let mut half = Stretch {
                    ends,
                    is_taken,
                    level: level + 1,
                };
                (half.ends[1 - kept], half.is_taken[1 - kept]) = (split, true);
                half
            }));
        }
        stations
    }

    /// Tries the slot's centre and the middles of the edges in it. `None` if all are at corners.
    fn best_in_slot(
        &self,
        window: &Window,
        slot: usize,
        stretch: [f64; 2],
        slope: f64,
    ) -> Option<Trial> {
        let width = 2.0 * window.radius / window.slots as f64;
        let centre = window.centre + width * (slot as f64 - (window.slots / 2) as f64);
        let try_at = |distance: f64| {
            let (span, view) = Apex::new(self, distance, stretch).span(slope);
            let off_centre =
                (distance - window.centre).abs() / window.radius.max(f64::MIN_POSITIVE);
            let merit = span.half_length.min(window.useful) * (1.0 - OFF_CENTRE * off_centre);
            (
                Trial {
                    distance,
                    span,
                    merit,
                },
                view,
            )
        };
        let (mut best, _) = try_at(centre);
        let (mut next, end) = (centre - width / 2.0, centre + width / 2.0);
        for edge in self.distances[self.edge_at(next)..].windows(2) {
            let middle = edge[0].midpoint(edge[1]);
            if middle >= end {
                break;
            }
            if middle > next {
                let (trial, view) = try_at(middle);
                if trial.merit > best.merit {
                    best = trial;
                }
                next = middle + SKIP * view;
            }
        }
        (best.merit > 0.0).then_some(best)
    }

    fn site(&self, trial: &Trial, stretch: [f64; 2]) -> Site {
        let apex = Apex::new(self, trial.distance, stretch);
        let Span { axis, half_length } = trial.span;
        let length = if axis > [0.0; 2] { 2.0 } else { -2.0 } * half_length;
        Site {
            point: self.sheet.back(apex.point()),
            row: self.row_of(apex.edge),
            // Adding 0 turns −0 into 0.
            span: axis.map(|value| value * length + 0.0),
        }
    }
}
