//! The stations of the lines that are named along their course.
//!
//! Lines are joined if they touch and their labels would be alike. A course gets as many stations as
//! can appear by the last zoom for repeats, so the work follows the number of labels.

use std::iter::Peekable;
use std::vec;

use outgrow_geo::{Course, Network, Station};
use outgrow_map::{Label, Layout};
use outgrow_solvers::Ranking;
use outgrow_threads as threads;

use super::material::{Material, numbered};
use super::measures::{Measure, Outline};
use crate::error::Error;
use crate::options::Options;

/// The pixels between the points of labels along lines that have one text.
pub(crate) const DEFAULT_REPEAT: f64 = 250.0;

/// A map may have about so many repeats.
const MAX_REPEATS: f64 = 2e7;

/// The geometries that are parsed at a time.
const BATCH: usize = 1 << 14;

/// The rank of a course, whether its labels stay level, and its stations.
type Named = (usize, bool, Vec<Station>);

pub(crate) struct Along {
    pub(crate) repeat_until: f64,
    /// By rank.
    are_lines: Vec<bool>,
    courses: Peekable<vec::IntoIter<Named>>,
}

/// What the label of a course asks of it.
struct Demand {
    rank: usize,
    is_level: bool,
    /// The height of its text over the width.
    slope: f64,
    /// The least pixels from one label to the next.
    spacing: f64,
}

impl Default for Along {
    fn default() -> Self {
        Self {
            repeat_until: f64::INFINITY,
            are_lines: Vec::new(),
            courses: Vec::new().into_iter().peekable(),
        }
    }
}

impl Along {
    pub(crate) fn new(
        options: &Options,
        material: &Material<'_>,
        layout: &Layout,
        ranking: &Ranking,
    ) -> Result<Self, Error> {
        let (network, are_lines) = network(material, ranking);
        let courses = network.join();
        let demands = threads::tabulate(courses.len(), |course| {
            demand(material, layout, ranking, &courses.get(course))
        });
        let pixel = pixel(material, layout, ranking)?;
        let closest = demands
            .iter()
            .fold(f64::INFINITY, |least, demand| demand.spacing.min(least));
        let repeat_until =
            (options.repeat_until).unwrap_or_else(|| courses.repeat_until(closest * pixel).into());
        let spacing = |course: usize| demands[course].spacing * pixel * libm::exp2(-repeat_until);
        let repeats: f64 = (0..courses.len())
            .map(|course| (courses.get(course).length() / spacing(course)).floor())
            .sum();
        if options.repeat_until.is_some() && repeats > MAX_REPEATS {
            return Err(Error::data(format_args!(
                "`repeat_until: {repeat_until}` asks for up to {repeats:.0} labels along lines, and the limit is {MAX_REPEATS}"
            ))
            .with_hint("each zoom less halves their number"));
        }
        let mut named = threads::tabulate(courses.len(), |course| {
            let Demand {
                rank,
                is_level,
                slope,
                ..
            } = demands[course];
            (
                rank,
                is_level,
                courses.get(course).stations(slope, spacing(course)),
            )
        });
        named.sort_by_key(|&(rank, ..)| rank);
        Ok(Self {
            repeat_until,
            are_lines,
            courses: named.into_iter().peekable(),
        })
    }

    /// Whether the row of this rank is a line, which has no label but those of its course.
    pub(crate) fn is_line(&self, rank: usize) -> bool {
        self.are_lines.get(rank).is_some_and(|&is_line| is_line)
    }

    /// The stations of the courses that have this `rank`, each with whether its label stays level.
    /// Ranks must be taken in order.
    pub(crate) fn take(&mut self, rank: usize) -> impl Iterator<Item = (Station, bool)> {
        let courses = std::iter::from_fn(move || self.courses.next_if(|course| course.0 == rank));
        courses.flat_map(|(_, is_level, stations)| {
            stations.into_iter().map(move |station| (station, is_level))
        })
    }
}

/// The lines that have something to show, and for each rank whether its row is a line.
fn network(material: &Material<'_>, ranking: &Ranking) -> (Network, Vec<bool>) {
    let Material {
        cells,
        fields,
        located,
        ..
    } = material;
    let rows = || (0..ranking.len()).map(|rank| ranking.item(rank));
    let designs = numbered(rows().map(|row| {
        let anchors = (
            fields.sides.get(cells, row).ok(),
            fields.icon_anchor.get(cells, row).ok(),
        );
        let classes = Vec::from_iter(fields.classes.iter().map(|&key| cells.text(key, row)));
        let role = (
            material.groups.get(row),
            fields.is_kept(cells, row),
            fields.fonts.of(row),
        );
        (material.values(row).bits(), anchors, classes, role)
    }));
    let keys = numbered(rows().map(|row| material.names[row]).zip(designs));
    let (mut network, mut are_lines) = (Network::new(located.surface()), Vec::new());
    for first in (0..ranking.len()).step_by(BATCH) {
        let lines = threads::tabulate(BATCH.min(ranking.len() - first), |at| {
            let geometry = located.geometry(cells, ranking.item(first + at));
            geometry.filter(|geometry| geometry.dimension() == 1)
        });
        for (rank, line) in (first..).zip(lines) {
            let row = ranking.item(rank);
            are_lines.push(line.is_some());
            if let Some(line) = line.filter(|_| !material.label(row, material.name(row)).is_blank())
            {
                network.add(row as u32, keys[rank], &line);
            }
        }
    }
    (network, are_lines)
}

fn demand(
    material: &Material<'_>,
    layout: &Layout,
    ranking: &Ranking,
    course: &Course<'_>,
) -> Demand {
    let ranks = course.rows().filter_map(|row| ranking.rank(row as usize));
    let rank = ranks.min().expect("a course has a row, which takes part");
    let row = ranking.item(rank);
    let (values, outline) = (material.values(row), material.fields.outline);
    let [width, height] = match outline {
        Outline::Text => {
            let extent = layout.fonts()[material.fields.fonts.of(row)].measure(material.text(row));
            [extent.width, extent.height].map(|ems| ems * values.get(Measure::FontSize))
        }
        Outline::Box => [Measure::Width, Measure::Height].map(|side| values.get(side)),
        Outline::Disk => [2.0 * values.get(Measure::Radius); 2],
    };
    let is_level = values.has_icon() || outline == Outline::Disk;
    let least = width
        .max(values.given(Measure::Icon).unwrap_or(0.0))
        .max(Label::DEFAULT_FONT_SIZE);
    Demand {
        rank,
        is_level,
        slope: if is_level || width == 0.0 {
            f64::INFINITY
        } else {
            height / width
        },
        spacing: values
            .given(Measure::Repeat)
            .unwrap_or(DEFAULT_REPEAT)
            .max(least),
    }
}

/// The ground that a pixel covers at zoom 0, which in the plane depends on where the rows are.
fn pixel(material: &Material<'_>, layout: &Layout, ranking: &Ranking) -> Result<f64, Error> {
    let points = (0..ranking.len()).map(|rank| material.point(ranking.item(rank)));
    let corners = [f64::min, f64::max].map(|pick| {
        let corner = points
            .clone()
            .reduce(|a, b| [pick(a[0], b[0]), pick(a[1], b[1])]);
        Label::rect(corner.unwrap_or_default(), 0.0, 0.0)
    });
    let frame = layout.place(&corners)?;
    let width = frame.coordinates([1.0, 0.0]).x - frame.coordinates([0.0, 0.0]).x;
    Ok(width.abs() / layout.tile_size())
}
