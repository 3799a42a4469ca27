//! The fast solver and the verifier on the input families.

use std::iter::successors;

use outgrow_benches::{
    FAMILIES, Family, Group, Input, Outcome, against_sort, median, on_threads, seconds,
    try_median_seconds, with_shapes,
};
use outgrow_solvers::{Claim, Fast, InstructionSet, Solver, verify};

use crate::Settings;
use crate::plot::{self, Bar};
use outgrow_benches::table::{Table, count, duration, multiple};

/// The families that the sections on threads and instruction sets take.
const SAMPLE: [&str; 5] = ["disks", "boxes", "balls", "caps", "by-x"];

fn time(fast: &Fast, input: &Input) -> Outcome<f64> {
    Ok(try_median_seconds(1, || {
        with_shapes!(input, |shapes| fast.solve(shapes))
    })?)
}

/// The median of `runs` times for each of several `ways`. They take turns, so that a change in the
/// machine's speed affects them all.
fn in_turns(ways: usize, runs: usize, time: impl Fn(usize) -> Outcome<f64>) -> Outcome<Vec<f64>> {
    let mut times = vec![Vec::new(); ways];
    for way in (0..ways).cycle().take(ways * runs) {
        times[way].push(time(way)?);
    }
    Ok(times.into_iter().map(median).collect())
}

pub(crate) fn usual(settings: &Settings) -> Outcome<()> {
    let (n, threads) = (count(settings.n), settings.threads);
    let caption = format!("{n} shapes on {threads} threads.");
    let table = Table::new(&caption, &["Input", "Time", "Baselines"]);
    for family in Family::usual() {
        let input = family.generate(settings.n);
        let solve = || with_shapes!(&input, |shapes| Fast::new().solve(shapes));
        let (time, baselines) = against_sort(input.count(), settings.runs, solve)?;
        table.row(family.description, &[duration(time), multiple(baselines)]);
    }
    Ok(())
}

/// Times each family of [`SAMPLE`] in several ways, against the first of them.
fn speed_ups<T>(
    settings: &Settings,
    [file, title, subtitle]: [&str; 3],
    ways: &[(String, T)],
    time: impl Fn(&T, &Input) -> Outcome<f64>,
) -> Outcome<()> {
    let header: Vec<_> = ["Input"]
        .into_iter()
        .chain(ways.iter().map(|(name, _)| name.as_str()))
        .map(|title| format!("{title:>16}"))
        .collect();
    let table = Table::new(subtitle, &header);
    let mut bars = Vec::new();
    for name in SAMPLE {
        let family = Family::named(name)?;
        let input = family.generate(settings.n);
        let times = in_turns(ways.len(), settings.runs, |way| time(&ways[way].1, &input))?;
        let cell = |&time: &f64| format!("{} ({})", duration(time), multiple(times[0] / time));
        let cells: Vec<_> = times.iter().map(cell).collect();
        table.row(family.description, &cells);
        for (series, (way, _)) in ways.iter().enumerate() {
            let name = if series == 0 { family.description } else { "" };
            bars.push(
                Bar::new(name, times[series], format!("{way}: {}", cells[series])).series(series),
            );
        }
    }
    plot::bars(&settings.plot(file), [title, subtitle], &bars)
}

pub(crate) fn threads(settings: &Settings) -> Outcome<()> {
    let most = settings.threads;
    let counts = successors(Some(1), |&threads| {
        (threads < most).then(|| most.min(2 * threads))
    });
    let name = |threads| format!("{threads} thread{}", if threads == 1 { "" } else { "s" });
    let ways: Vec<_> = counts.map(|threads| (name(threads), threads)).collect();
    let subtitle = format!(
        "Time for {} shapes, and speed-up over one thread.",
        count(settings.n)
    );
    speed_ups(
        settings,
        ["threads", "The fast solver, by threads", &subtitle],
        &ways,
        |&threads, input| on_threads(threads, || time(&Fast::new(), input)),
    )
}

pub(crate) fn instruction_sets(settings: &Settings) -> Outcome<()> {
    let way = |set: InstructionSet| (set.to_string(), Fast::new().with_instruction_set(set));
    let ways: Vec<_> = InstructionSet::available()
        .into_iter()
        .rev()
        .map(way)
        .collect();
    let subtitle = format!(
        "Time for {} shapes on {} threads, and speed-up over scalar code.",
        count(settings.n),
        settings.threads
    );
    let titles = [
        "instruction-sets",
        "The fast solver, by instruction set",
        &subtitle,
    ];
    speed_ups(settings, titles, &ways, time)
}

pub(crate) fn growth(settings: &Settings) -> Outcome<()> {
    tenfold(settings, settings.n, Family::usual())
}

pub(crate) fn probes(settings: &Settings) -> Outcome<()> {
    let families = FAMILIES
        .iter()
        .filter(|family| family.group == Group::Probe);
    tenfold(settings, settings.n / 10, families)
}

fn tenfold(
    settings: &Settings,
    n: usize,
    families: impl Iterator<Item = &'static Family>,
) -> Outcome<()> {
    let sizes = [n, 10 * n];
    let table = Table::new(
        "Time per shape of the fast solver.",
        &["Input", &count(sizes[0]), &count(sizes[1]), "Growth"],
    );
    for family in families {
        let inputs = sizes.map(|n| family.generate(n));
        let times = in_turns(2, settings.runs.min(3), |size| {
            time(&Fast::new(), &inputs[size])
        })?;
        let [small, large] = [0, 1].map(|size| times[size] / sizes[size] as f64);
        table.row(
            family.description,
            &[duration(small), duration(large), multiple(large / small)],
        );
    }
    Ok(())
}

pub(crate) fn verifier(settings: &Settings) -> Outcome<()> {
    let caption = format!(
        "Time to verify the result for {} shapes, on {} threads.",
        count(settings.n),
        settings.threads
    );
    let table = Table::new(&caption, &["Input", "Time"]);
    for family in FAMILIES {
        let input = family.generate(settings.n);
        let claims = Claim::all(&input.solve(&Fast::new()));
        let mut faults = Vec::new();
        let time = seconds(|| faults = with_shapes!(&input, |shapes| verify(shapes, &claims)));
        if let Some(fault) = faults.first() {
            return Err(format!("{}: {fault}", family.name).into());
        }
        table.row(family.description, &[duration(time)]);
    }
    Ok(())
}
