//! The figures of `docs/choices.md`: how many labels the choices show, and what they cost.

#![forbid(unsafe_code)]

use std::path::PathBuf;
use std::process::ExitCode;

use lexopt::prelude::*;
use outgrow_benches::table::{Table, count, duration, multiple};
use outgrow_benches::{
    Outcome, Place, against_sort, exit_code, on_threads, peak_bytes_of, read_places, sample_places,
};
use outgrow_map::{Anchor, Anchors, Label, LabelIndex, Labels, Layout, Minzooms, Ties};

const USAGE: &str = "\
Usage: choices [OPTIONS] [shown | places | families]...

  --geonames FILE  The places [default: docs/places.csv]
  -n N             Labels in each family, such as 1e7 [default: 1e6]
  --only TEXT      Time only the rows whose name contains this
  -t, --threads N  [default: 2]
  -r, --runs N     Report the median of so many runs [default: 3]
  --quick          Use tiny inputs, to see that everything runs";

const DOT: [f64; 2] = [6.0, 6.0];

struct Options {
    geonames: PathBuf,
    n: usize,
    only: String,
    runs: usize,
}

fn main() -> ExitCode {
    exit_code(run())
}

fn run() -> Outcome<()> {
    let mut options = Options {
        geonames: sample_places(),
        n: 1_000_000,
        only: String::new(),
        runs: 3,
    };
    let (mut threads, mut sections) = (2, Vec::new());
    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Long("geonames") => options.geonames = parser.value()?.into(),
            Short('n') => options.n = parser.value()?.parse::<f64>()? as usize,
            Long("only") => options.only = parser.value()?.string()?,
            Short('t') | Long("threads") => threads = parser.value()?.parse()?,
            Short('r') | Long("runs") => options.runs = parser.value()?.parse()?,
            Long("quick") => (options.n, options.runs) = (300, 1),
            Value(name)
                if ["shown", "places", "families"]
                    .iter()
                    .any(|&known| name == known) =>
            {
                sections.push(name)
            }
            _ => return Err(USAGE.into()),
        }
    }
    let wants = |name: &str| sections.is_empty() || sections.iter().any(|section| section == name);
    let places = read_places(&options.geonames)?;
    on_threads(threads, || {
        if wants("shown") {
            shown(&places)?;
        }
        if wants("places") {
            options.time_places(&places)?;
        }
        if wants("families") {
            options.time_families()?;
        }
        Ok(())
    })
}

fn auto() -> Layout {
    Layout::new().with_anchors(Anchors::AUTO)
}

fn name_of(place: &Place) -> Label<'_> {
    Label::text([place.longitude, place.latitude], &place.name)
}

/// Dots with names. Neighbours in the order are tied if they are in one `class`.
fn dots(places: &[Place], layout: &Layout, class: fn(&Place) -> Option<u32>) -> Outcome<Labels> {
    Ok(layout.place_with(places.len(), |index| {
        let is_tied = class(&places[index]) == class(&places[index.saturating_sub(1)]);
        name_of(&places[index]).with_icon(DOT).with_tie(is_tied)
    })?)
}

fn shown(places: &[Place]) -> Outcome<()> {
    let caption = format!(
        "Labels shown, of {} places with a dot of 6 px:",
        count(places.len())
    );
    let table = Table::new(
        &caption,
        &[
            "",
            "At zoom 4",
            "At zoom 6",
            "Of the 1,000 largest, at zoom 6",
        ],
    );
    let four = Anchors::new(Anchors::AUTO.iter().take(4)).ok_or("auto has no anchors")?;
    for (name, layout) in [
        ("One position", Layout::new().with_anchors(Anchor::Left)),
        ("Best of 4", Layout::new().with_anchors(four)),
        ("Best of 8", auto()),
        ("Best of 8, looking ahead", auto().with_look_ahead(true)),
        (
            "Best of 8, `fill` within factors of 2",
            auto().with_ties(Ties::Fill),
        ),
    ] {
        let minzooms =
            dots(places, &layout, |place| place.population.checked_ilog2())?.minzooms()?;
        table.row(name, &counts(&minzooms, &minzooms));
    }
    // A label whose range is one instant meets only those that are placed in that instant.
    let afresh = |zoom: f64| -> Outcome<Minzooms> {
        let label = |index: usize| {
            let dot = name_of(&places[index]).with_icon(DOT);
            dot.with_show_from(zoom).with_show_until(zoom + 1e-9)
        };
        let layout = Layout::new().with_anchors(Anchor::Left);
        Ok(layout.place_with(places.len(), label)?.minzooms()?)
    };
    table.row(
        "One position, afresh at each zoom",
        &counts(&afresh(4.0)?, &afresh(6.0)?),
    );
    Ok(())
}

/// The cells of a row, from results that hold at zoom 4 and at zoom 6.
fn counts(at_4: &Minzooms, at_6: &Minzooms) -> [String; 3] {
    [
        (at_4, 4.0, usize::MAX),
        (at_6, 6.0, usize::MAX),
        (at_6, 6.0, 1000),
    ]
    .map(|(minzooms, zoom, among)| {
        let largest = minzooms.as_slice().iter().take(among);
        count(largest.filter(|&&minzoom| minzoom <= zoom).count())
    })
}

fn verify(labels: &Labels, minzooms: &Minzooms) -> Outcome<()> {
    labels
        .verify_statements(&|label| labels.statement(minzooms, label))
        .first()
        .map_or(Ok(()), |&fault| Err(fault.into()))
}

/// The label at an index of `n`, given the point that it would have among uniform ones.
type Family = fn(usize, usize, [f64; 2]) -> Label<'static>;

fn dot(index: usize, point: [f64; 2]) -> Label<'static> {
    let width = 24 + index.wrapping_mul(2_654_435_761) % 67;
    Label::rect(point, width as f64, 14.0)
        .with_icon(DOT)
        .with_tie(true)
}

const FAMILIES: &[(&str, Family)] = &[
    ("Uniform", |index, _, point| dot(index, point)),
    ("Sorted by longitude", |index, n, [_, y]| {
        dot(index, [index as f64 / n as f64 * 360.0, y])
    }),
    ("Lattice, equal boxes", |index, n, _| {
        dot(
            0,
            [index % n.isqrt(), index / n.isqrt()].map(|at| at as f64 * 0.01),
        )
    }),
    ("One line", |index, n, _| {
        dot(index, [index as f64 / n as f64, 0.0])
    }),
    ("Ten points", |index, _, _| {
        dot(index, [(index % 10) as f64, 0.0])
    }),
    ("Half kept on one point", |index, n, point| {
        if index < n / 2 {
            dot(index, [0.0; 2]).with_keep(true)
        } else {
            dot(index, point)
        }
    }),
    ("Half kept, uniform", |index, n, point| {
        dot(index, point).with_keep(index < n / 2)
    }),
    ("Ranges of three zooms", |index, _, point| {
        let from = (index % 12) as f64;
        dot(index, point)
            .with_show_from(from)
            .with_show_until(from + 3.0)
    }),
];

impl Options {
    fn time<T>(
        &self,
        table: &Table,
        name: &str,
        n: usize,
        work: impl FnMut() -> Outcome<T>,
    ) -> Outcome<()> {
        if name.contains(&self.only) {
            let (seconds, sorts) = against_sort(n, self.runs, work)?;
            table.row(
                name,
                &[
                    duration(seconds),
                    duration(seconds / n as f64),
                    multiple(sorts),
                ],
            );
        }
        Ok(())
    }

    fn table(caption: &str, n: usize) -> Table {
        Table::new(
            &format!("{} {caption}:", count(n)),
            &["", "Time", "A label", "Over the sort baseline"],
        )
    }

    fn time_places(&self, places: &[Place]) -> Outcome<()> {
        let n = places.len();
        let table = Self::table("places", n);
        let names = || Ok(Layout::new().place_with(n, |index| name_of(&places[index]))?);
        self.time(&table, "Names alone: place", n, names)?;
        self.time(&table, "Names alone: place and solve", n, || {
            Ok(names()?.minzooms()?)
        })?;
        for (name, layout) in [
            ("Dots, 8 positions", auto()),
            ("One tier, `fill`", auto().with_ties(Ties::Fill)),
        ] {
            let place = || dots(places, &layout, |_| None);
            self.time(&table, &format!("{name}: place and solve"), n, || {
                Ok(place()?.minzooms()?)
            })?;
            let [verifying, indexing] = ["verify", "index"].map(|step| format!("{name}: {step}"));
            if verifying.contains(&self.only) || indexing.contains(&self.only) {
                let labels = place()?;
                let minzooms = labels.minzooms()?;
                self.time(&table, &verifying, n, || verify(&labels, &minzooms))?;
                self.time(&table, &indexing, n, || {
                    Ok(LabelIndex::new(&labels, &minzooms))
                })?;
            }
        }
        Ok(())
    }

    fn time_families(&self) -> Outcome<()> {
        let (n, mut rng) = (self.n, fastrand::Rng::with_seed(1));
        let points: Vec<_> = (0..n)
            .map(|_| [rng.f64() * 360.0, rng.f64() * 120.0 - 60.0])
            .collect();
        let table = Self::table("dots with 8 positions, placed and solved", n);
        for &ties in Ties::ALL {
            for (name, family) in FAMILIES {
                let place = || {
                    auto()
                        .with_ties(ties)
                        .place_with(n, |index| family(index, n, points[index]))
                };
                self.time(&table, &format!("{name}, `{ties}`"), n, || {
                    Ok(place()?.minzooms()?)
                })?;
            }
        }
        drop(table);
        if let Ok(bytes) = peak_bytes_of(std::process::id()) {
            println!(
                "The process took at most {} bytes a label.",
                bytes / n.max(1)
            );
        }
        Ok(())
    }
}
