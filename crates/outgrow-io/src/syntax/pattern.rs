//! Rows of JSON that differ from the one before only in their values.
//!
//! A program writes every row with the same names and punctuation. So a row that has been taken
//! apart becomes a pattern of fixed texts and holes, and the next is first compared with that. Only
//! what stands in the holes is scanned. A row that does not fit is scanned in full, so the outcome,
//! and any fault, is that of a full scan.

use super::feature::{Feature, is_structural};
use super::json::{Json, Member};
use super::scanner::{Fault, Scanner};

/// No hole lies deeper than a coordinate of a MultiPoint.
const DEEPEST_HOLE: usize = 4;

/// Where no two rows are alike, one in this many becomes a pattern.
const LONGEST_PAUSE: usize = 64;

/// Takes consecutive rows apart.
#[derive(Default)]
pub(crate) struct Parser<'a> {
    /// The last row.
    pub(crate) feature: Feature<'a>,
    pattern: Pattern<'a>,
    /// The rows since one fitted.
    misses: usize,
}

impl<'a> Parser<'a> {
    /// Takes the object that starts at a fresh scanner. All must be records, or none.
    #[inline]
    pub(crate) fn scan(&mut self, scanner: &mut Scanner<'a>, is_record: bool) -> Result<(), Fault> {
        let fitted = self.pattern.fit(scanner, &mut self.feature);
        self.feature.is_repeat = fitted.is_some();
        if let Some(after) = fitted {
            (*scanner, self.misses) = (after, 0);
            return Ok(());
        }
        self.pattern.holes.clear();
        match is_record {
            true => self.feature.scan_record(scanner)?,
            false => self.feature.scan(scanner)?,
        }
        self.misses += 1;
        let is_due = self.misses.is_power_of_two() || self.misses.is_multiple_of(LONGEST_PAUSE);
        // A lone coordinate may stand for a malformed list, and a NaN in a fixed text would go uncounted.
        if is_due && self.feature.point.len() != 1 && scanner.non_finite == 0 {
            self.pattern.learn(scanner.since(0), &self.feature);
        }
        Ok(())
    }
}

/// A value of a [`Feature`].
#[derive(Clone, Copy)]
enum Slot {
    Member(usize),
    Property(usize),
    Geometry(usize),
    Coordinate(usize),
}

impl Slot {
    #[inline]
    fn set<'a>(self, feature: &mut Feature<'a>, value: &'a str) {
        *match self {
            Self::Member(at) => &mut feature.members.0[at].value,
            Self::Property(at) => &mut feature.properties.0[at].value,
            Self::Geometry(at) => &mut feature.geometry.0[at].value,
            Self::Coordinate(at) => &mut feature.point[at],
        } = Json(value);
    }
}

/// A place in a row: the number of a fixed text, and an offset in that.
type Place = (usize, usize);

#[derive(Default)]
struct Pattern<'a> {
    /// Each with the fixed text before it. Without any there is no pattern.
    holes: Vec<(&'a str, Slot)>,
    last: &'a str,
    /// The values that have holes inside, with their two ends.
    enclosing: Vec<(Slot, [Place; 2])>,
    /// Where each fixed text starts in the last row.
    starts: Vec<usize>,
    is_compact: bool,
}

impl<'a> Pattern<'a> {
    /// `feature` holds parts of `row`.
    fn learn(&mut self, row: &'a str, feature: &Feature<'a>) {
        let range = |json: Json<'_>| {
            let start = json.0.as_ptr().addr() - row.as_ptr().addr();
            [start, start + json.0.len()]
        };
        let slots = |members: &[Member<'a>], slot: fn(usize) -> Slot| {
            Vec::from_iter((0..members.len()).map(|at| (range(members[at].value), slot(at))))
        };
        let members = &feature.members.0;
        let (mut fixed, mut holes): (Vec<_>, Vec<_>) =
            slots(members, Slot::Member).into_iter().partition(
                |&(_, slot)| matches!(slot, Slot::Member(at) if is_structural(&members[at])),
            );
        fixed.extend(slots(&feature.geometry.0, Slot::Geometry));
        holes.extend(slots(&feature.properties.0, Slot::Property));
        let coordinates = feature.point.iter().enumerate();
        holes.extend(coordinates.map(|(at, &json)| (range(json), Slot::Coordinate(at))));
        holes.sort_unstable_by_key(|&(range, _)| range);

        self.starts.clear();
        let mut after = 0;
        for ([start, end], slot) in holes {
            self.holes.push((&row[after..start], slot));
            self.starts.push(std::mem::replace(&mut after, end));
        }
        self.starts.push(after);
        self.last = &row[after..];
        self.is_compact = feature.is_compact;

        let place = |offset: usize| {
            let text = self.starts.partition_point(|&start| start <= offset) - 1;
            (text, offset - self.starts[text])
        };
        let placed = fixed
            .into_iter()
            .map(|(ends, slot)| (slot, ends.map(place)));
        self.enclosing = placed.filter(|(_, [from, to])| from.0 < to.0).collect();
    }

    /// Puts the values of the row at `fresh` into the `feature` of the row before, whose names it
    /// has, and returns a scanner past the row. `None` leaves `feature` half changed.
    #[inline]
    fn fit(&mut self, fresh: &Scanner<'a>, feature: &mut Feature<'a>) -> Option<Scanner<'a>> {
        if self.holes.is_empty() {
            return None;
        }
        let mut scanner = fresh.at_depth(DEEPEST_HOLE);
        for (&(before, slot), next) in self.holes.iter().zip(&mut self.starts[1..]) {
            scanner.literal(before)?;
            slot.set(feature, scanner.value().ok()?);
            *next = scanner.at;
        }
        scanner.literal(self.last)?;
        let row = scanner.since(0);
        for &(slot, ends) in &self.enclosing {
            let [start, end] = ends.map(|(text, offset)| self.starts[text] + offset);
            slot.set(feature, &row[start..end]);
        }
        feature.is_compact = self.is_compact && !scanner.has_spaces && scanner.non_finite == 0;
        Some(scanner.at_depth(0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What a caller can see of a scan.
    fn outcome(scanned: Result<(), Fault>, scanner: &Scanner<'_>, feature: &Feature<'_>) -> String {
        let Feature {
            members,
            properties,
            geometry,
            point,
            ..
        } = feature;
        let parts = scanned.map(|()| (members, properties, geometry, point));
        format!("{parts:?} {} {}", scanner.at, scanner.non_finite)
    }

    #[test]
    fn a_row_comes_out_as_from_a_full_scan_whatever_came_before() {
        const FORMS: [&str; 7] = [
            r#"{"type":"Feature","id":_,"geometry":{"type":"Point","coordinates":[_,_]},"properties":{"a":_,"type":_}}"#,
            r#"{ "properties": { "a": _ }, "geometry": { "coordinates": [ _, _, _, _, _ ], "type": "Point" } }"#,
            r#"{"geometry":{"type":"MultiPoint","coordinates":[[_,_]]},"properties":{"a":_}}"#,
            r#"{"geometry":{"type":"Point","coordinates":_},"properties":_,"bbox":_}"#,
            r#"{"geometry":{"type":"LineString","coordinates":[[_,1],[2,3]]},"properties":{"a":_}}"#,
            r#"{"properties":{"a":_},"geometry":_,"properties":{"b":_}}"#,
            r#"{"type":_,"id":_}"#,
        ];
        const VALUES: [&str; 12] = [
            "1",
            "-2.5e3",
            " 7",
            "null",
            "NaN",
            r#""é\"""#,
            "[3,4]",
            "[[5,6]]",
            r#"{"a": 1}"#,
            "{}",
            "01",
            "",
        ];
        let mut random = fastrand::Rng::with_seed(1);
        let mut repeats = 0;
        for (form, is_record) in FORMS.iter().flat_map(|form| [(form, false), (form, true)]) {
            let mut value =
                || VALUES[random.usize(..VALUES.len()) * usize::from(random.u8(..) < 90)];
            let mut row = |_| {
                let mut parts = form.split('_');
                let first = parts.next().unwrap().to_owned();
                parts.fold(first, |row, part| row + value() + part)
            };
            let rows: Vec<String> = (0..500).map(&mut row).collect();
            let mut parser = Parser::default();
            for row in &rows {
                let (mut own, mut full) = (Scanner::new(row), Scanner::new(row));
                let mut feature = Feature::default();
                let expected = match is_record {
                    true => feature.scan_record(&mut full),
                    false => feature.scan(&mut full),
                };
                let found = parser.scan(&mut own, is_record);
                assert_eq!(
                    outcome(found, &own, &parser.feature),
                    outcome(expected, &full, &feature),
                );
                assert!(found.is_err() || parser.feature.is_compact <= feature.is_compact);
                repeats += usize::from(parser.feature.is_repeat);
            }
        }
        assert!(repeats > 2000, "{repeats}");
    }
}
