//! Finds the label of each row, in a result that has a row for each label along a line.
//!
//! The rows of one line follow each other, and the first stands for the line. A row is matched by
//! its point with the sites on that line, by a binary search. Where labels share a site, the one that
//! the solver puts there goes first. The match is then verified like any other, so nothing rests on that.

use outgrow_map::Minzooms;
use outgrow_solvers::{Priority, Ranking};

use super::further::{Further, ROUNDING, is_near};
use crate::labels::places::Places;
use crate::outcome::LABEL_POINT;

struct Candidate {
    line: u32,
    point: [f64; 2],
    label: u32,
    is_proposed: bool,
}

/// The rows that have a label, in the order of their labels, and those labels.
pub(super) fn seat(
    places: &Places,
    further: &Further<'_>,
    proposal: &Minzooms,
) -> (Ranking, Vec<usize>) {
    let (roster, rows) = (&places.roster, places.roster.ranking.item_count());
    let (mut labels, mut sites) = (vec![None; rows], Vec::new());
    for label in 0..roster.len() {
        if roster.sites(label).is_empty() {
            labels[roster.row(label)] = Some(label);
        }
        let taken = places
            .has_row(proposal, label)
            .then(|| places.labels.taken(proposal, label).site);
        sites.extend(
            roster
                .sites(label)
                .iter()
                .enumerate()
                .map(|(at, site)| Candidate {
                    line: roster.row_at(label, at) as u32,
                    point: site.point(),
                    label: label as u32,
                    is_proposed: taken == Some(at),
                }),
        );
    }
    // Along a meridian all sites have one x, so the search goes by a slanted direction.
    let slant = |[x, y]: [f64; 2]| x + y / std::f64::consts::PI;
    sites.sort_unstable_by(|a, b| {
        a.line
            .cmp(&b.line)
            .then(slant(a.point).total_cmp(&slant(b.point)))
    });

    let (mut is_seated, mut line) = (vec![false; roster.len()], 0);
    for (row, label) in labels.iter_mut().enumerate() {
        if !places.is_echo(row) {
            line = row as u32;
        }
        let point @ [x, y] = LABEL_POINT.map(|name| further.number(name, row).unwrap_or(f64::NAN));
        let (middle, slack) = (slant(point), 2.0 * ROUNDING * (x.abs() + y.abs()));
        let start =
            sites.partition_point(|site| (site.line, slant(site.point)) < (line, middle - slack));
        let near = sites[start..]
            .iter()
            .take_while(|site| site.line == line && slant(site.point) <= middle + slack);
        let free = near.filter(|site| {
            is_near(x, site.point[0])
                && is_near(y, site.point[1])
                && !is_seated[site.label as usize]
        });
        if let Some(site) = free.min_by_key(|site| (!site.is_proposed, site.label)) {
            is_seated[site.label as usize] = true;
            *label = Some(site.label as usize);
        }
    }
    let seated = Ranking::of(rows, |row| labels[row].is_some())
        .then_by(|row| Priority::place(labels[row].unwrap_or(0)));
    let in_order = (0..seated.len())
        .filter_map(|rank| labels[seated.item(rank)])
        .collect();
    (seated, in_order)
}
