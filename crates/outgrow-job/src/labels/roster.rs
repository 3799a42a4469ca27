//! Which labels the rows get, and the sites that each may take.
//!
//! A point has one label. So has a polygon, with the room that its name waits for, and perhaps
//! several inner points. Lines that are named along their course are joined, and get a label for each
//! station, at the rank of their most important segment.

use std::ops::Range;

use outgrow_geo::Geometry;
use outgrow_map::{Anchor, Anchors, Label, Layout, Site};
use outgrow_solvers::Ranking;
use outgrow_threads::tabulate;

use super::along::{Along, DEFAULT_REPEAT};
use super::material::{Material, Name};
use super::measures::{Measure, Outline};
use crate::error::Error;
use crate::options::{Lines, Options};

/// The labels of a table, most important first.
pub(crate) struct Roster {
    pub(crate) ranking: Ranking,
    /// `None` if every row that takes part is one label on its own point.
    entries: Option<Vec<Entry>>,
    sites: Vec<Site>,
    /// The row of the geometry that each site lies on.
    site_rows: Vec<u32>,
    repeat_until: f64,
}

struct Entry {
    row: u32,
    sites: Range<u32>,
    kind: Kind,
    is_tied: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// Its anchors are its sides.
    Sides,
    /// It is centred on one of its inner points.
    Inside,
    FirstAlong,
    Repeat,
}

impl Roster {
    pub(crate) fn new(
        options: &Options,
        material: &Material<'_>,
        layout: &Layout,
        ranking: Ranking,
    ) -> Result<Self, Error> {
        let mut roster = Self {
            ranking,
            entries: None,
            sites: Vec::new(),
            site_rows: Vec::new(),
            repeat_until: f64::INFINITY,
        };
        if !material.located.takes_all && material.located.rooms.is_empty() {
            return Ok(roster);
        }
        let along = (options.lines == Some(Lines::Along))
            .then(|| Along::new(options, material, layout, &roster.ranking))
            .transpose()?;
        let mut along = along.unwrap_or_default();
        roster.repeat_until = along.repeat_until;
        let inner = tabulate(roster.ranking.len(), |rank| {
            inner_sites(material, roster.ranking.item(rank))
        });
        let (mut entries, mut is_tied) = (Vec::new(), false);
        for (rank, (kind, inner)) in inner.into_iter().enumerate() {
            let row = roster.ranking.item(rank) as u32;
            is_tied &= roster.ranking.ties_with_previous(rank);
            let mut add = |kind, sites: &mut dyn Iterator<Item = (Site, u32)>| {
                let start = roster.sites.len() as u32;
                for (site, row) in sites {
                    roster.sites.push(site);
                    roster.site_rows.push(row);
                }
                let sites = start..roster.sites.len() as u32;
                entries.push(Entry {
                    row,
                    sites,
                    kind,
                    is_tied: std::mem::replace(&mut is_tied, true),
                });
            };
            if !along.is_line(rank) {
                add(kind, &mut inner.into_iter().map(|site| (site, row)));
            }
            for (station, is_level) in along.take(rank) {
                let site = |site: &outgrow_geo::Site| match is_level {
                    true => (Site::inside(site.point, [0.0; 2]), site.row),
                    false => (Site::along(site.point, site.span), site.row),
                };
                let kind = if station.level == 0 {
                    Kind::FirstAlong
                } else {
                    Kind::Repeat
                };
                add(kind, &mut station.sites.iter().map(site));
            }
        }
        roster.entries = Some(entries);
        Ok(roster)
    }

    pub(crate) fn len(&self) -> usize {
        self.entries.as_ref().map_or(self.ranking.len(), Vec::len)
    }

    fn entry(&self, label: usize) -> Option<&Entry> {
        self.entries.as_ref().map(|entries| &entries[label])
    }

    /// The row that describes a label.
    #[inline]
    pub(crate) fn row(&self, label: usize) -> usize {
        self.entry(label)
            .map_or_else(|| self.ranking.item(label), |entry| entry.row as usize)
    }

    pub(crate) fn sites(&self, label: usize) -> &[Site] {
        let sites =
            |entry: &Entry| &self.sites[entry.sites.start as usize..entry.sites.end as usize];
        self.entry(label).map_or(&[], sites)
    }

    /// The row whose geometry a label stands on, if it takes this `site`.
    pub(crate) fn row_at(&self, label: usize, site: usize) -> usize {
        match self.entry(label) {
            Some(entry) if !entry.sites.is_empty() => {
                self.site_rows[entry.sites.start as usize + site] as usize
            }
            _ => self.row(label),
        }
    }

    /// Whether a label is along a line, and not the first of its course.
    pub(crate) fn is_repeat(&self, label: usize) -> bool {
        self.entry(label)
            .is_some_and(|entry| entry.kind == Kind::Repeat)
    }

    #[inline]
    pub(crate) fn label<'m>(
        &'m self,
        material: &'m Material<'_>,
        index: usize,
        name: Name<'m>,
    ) -> Label<'m> {
        let row = self.row(index);
        let label = material.label(row, name);
        let Some(entry) = self.entry(index) else {
            return label.with_tie(self.ranking.ties_with_previous(index));
        };
        let label = label.with_tie(entry.is_tied).with_sites(self.sites(index));
        let along = |label: Label<'m>| {
            let values = material.values(row);
            let pixels = values.given(Measure::Repeat).unwrap_or(DEFAULT_REPEAT);
            let label = label.with_repeat(pixels, material.names[row]);
            if values.has_icon() {
                label
            } else {
                label.with_anchors(Anchor::Center)
            }
        };
        match entry.kind {
            Kind::Sides => label,
            Kind::Inside => label.with_anchors(Anchor::Center),
            Kind::FirstAlong => along(label),
            // Only a line's first label is kept, or the repeats would pile up.
            Kind::Repeat => along(label).with_latest(self.repeat_until).with_keep(false),
        }
    }
}

/// The sites of a polygon's label. Other rows have none.
fn inner_sites(material: &Material<'_>, row: usize) -> (Kind, Vec<Site>) {
    let Material {
        cells,
        fields,
        located,
        ..
    } = material;
    let Some(room) = located
        .room(row)
        .filter(|_| fields.outline != Outline::Disk)
    else {
        return (Kind::Sides, Vec::new());
    };
    let chooses = fields
        .sides
        .get(cells, row)
        .is_ok_and(|sides| sides == Anchors::AUTO)
        && !material.values(row).has_icon();
    let region = |geometry: Geometry| geometry.region(located.surface());
    match chooses
        .then(|| located.geometry(cells, row).and_then(region))
        .flatten()
    {
        Some(region) => {
            let points = region.inner_points().into_iter();
            (
                Kind::Inside,
                points
                    .map(|inner| Site::inside(inner.point, inner.room))
                    .collect(),
            )
        }
        None => (Kind::Sides, vec![Site::inside(material.point(row), room)]),
    }
}
