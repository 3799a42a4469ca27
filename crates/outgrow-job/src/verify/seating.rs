//! Finds the label of each row, in a result that has a row for each label along a line.
//!
//! The rows of one line follow each other, and the first stands for the line. A row is matched by
//! its point with the sites on that line, by a binary search.

use outgrow_solvers::{Priority, Ranking};

use super::further::{Further, is_near};
use crate::labels::places::Places;
use crate::outcome::LABEL_POINT;

/// The rows that have a label, in the order of their labels, and those labels.
pub(super) fn seat(
    places: &Places,
    further: &Further<'_>,
    echoes: &[bool],
) -> (Ranking, Vec<usize>) {
    let (roster, rows) = (&places.roster, echoes.len());
    let mut labels = vec![None; rows];
    let mut sites = Vec::new();
    for label in 0..roster.len() {
        if roster.sites(label).is_empty() {
            labels[roster.row(label)] = Some(label);
        }
        let own = roster.sites(label).iter().enumerate();
        sites.extend(
            own.map(|(at, site)| (roster.row_at(label, at) as u32, site.point(), label as u32)),
        );
    }
    sites.sort_unstable_by(|a, b| {
        a.0.cmp(&b.0)
            .then(a.1[0].total_cmp(&b.1[0]))
            .then(a.2.cmp(&b.2))
    });

    let (mut is_seated, mut line) = (vec![false; roster.len()], 0);
    for row in 0..rows {
        if !echoes[row] || roster.ranking.rank(row).is_some() {
            line = row as u32;
        }
        let [x, y] = LABEL_POINT.map(|name| further.number(name, row).unwrap_or(f64::NAN));
        let start = sites.partition_point(|&(own, [east, _], _)| {
            own < line || own == line && east < x && !is_near(x, east)
        });
        let mut near = sites[start..]
            .iter()
            .take_while(|&&(own, [east, _], _)| own == line && is_near(x, east));
        if let Some(&(.., label)) =
            near.find(|&&(_, [_, north], label)| is_near(y, north) && !is_seated[label as usize])
        {
            is_seated[label as usize] = true;
            labels[row] = Some(label as usize);
        }
    }
    let seated = Ranking::of(rows, |row| labels[row].is_some())
        .then_by(|row| Priority::place(labels[row].unwrap_or(0)));
    let in_order = (0..seated.len())
        .filter_map(|rank| labels[seated.item(rank)])
        .collect();
    (seated, in_order)
}
