//! When two disks first meet. Those with the same centre keep their distance, and get an exact time.

use outgrow_geometry::{OffsetDisk, Shape, flush_to_zero};

use crate::contact::MAX_TURNS;
use crate::contact::way::Way;
use crate::moment::Moment;

pub(super) struct Disks {
    pub(super) centers: [[f64; 2]; 2],
    pub(super) radii: [f64; 2],
    pub(super) period: Option<f64>,
}

impl Disks {
    pub(super) fn first_contact(&self, anchors: [[f64; 2]; 2], after: &Moment) -> Option<Moment> {
        let [east, north] = [0, 1].map(|axis| Way::new(anchors[0][axis], anchors[1][axis]));
        let east = self.period.map_or(east, |period| east.shortest(period));
        let first = if self.centers[0] == self.centers[1] {
            Moment::touching(east, north, self.radii)
        } else {
            Moment::quotient(self.touch_time(anchors, self.period), 1.0)
        };
        let contact = if first > *after {
            first
        } else {
            self.later_contact([east.value(), north.value()], after)
        };
        contact.value().is_finite().then_some(contact)
    }

    /// For disks that first touched no later than `after`: they overlap still, or meet again one
    /// copy further on.
    fn later_contact(&self, [east, north]: [f64; 2], after: &Moment) -> Moment {
        let [x, y] = [0, 1].map(|axis| self.centers[1][axis] - self.centers[0][axis]);
        let (time, reach) = (after.value(), self.radii[0] + self.radii[1]);
        if time == 0.0 || (x * x + y * y).sqrt() <= reach {
            return after.clone();
        }
        let copies = self.period.map_or([east; 2], |period| {
            let turns = (-(east + time * x) / period).clamp(-MAX_TURNS, MAX_TURNS);
            [turns.floor(), turns.ceil()].map(|turns| east + turns * period)
        });
        let overlaps = |east: &f64| {
            let (across, up) = (east / time + x, north / time + y);
            let distance = (across * across + up * up).sqrt();
            distance < reach || (distance == reach && across * x + up * y < reach * reach)
        };
        if copies.iter().any(overlaps) {
            return after.clone();
        }
        let entry = |east| self.touch_time([[0.0; 2], [east, north].map(flush_to_zero)], None);
        let later = copies.into_iter().map(entry).filter(|&entry| entry > time);
        Moment::quotient(later.fold(f64::INFINITY, f64::min), 1.0).max(after.clone())
    }

    /// Infinite for a copy so far off that it is out of range.
    fn touch_time(&self, anchors: [[f64; 2]; 2], period: Option<f64>) -> f64 {
        let disk = |side: usize| {
            let disk = OffsetDisk::new(anchors[side], self.centers[side], self.radii[side])?;
            period.map_or(Ok(disk), |period| disk.wrapped(period))
        };
        match (disk(0), disk(1)) {
            (Ok(a), Ok(b)) => a.touch_time(&b),
            _ => f64::INFINITY,
        }
    }
}
