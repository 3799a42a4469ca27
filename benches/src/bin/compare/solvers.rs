//! Every solver on disks, as their number, their rates and their spread vary.

use std::iter::successors;

use outgrow_benches::{
    Outcome, disks_with_rate_ratio, disks_with_spread, extra_peak_bytes, fitted_exponent,
    in_fresh_process, sort_baseline, uniform_disks,
};
use outgrow_geometry::Disk;

use crate::Settings;
use crate::contender::Contender;
use crate::plot::{self, Bar, Line};
use outgrow_benches::table::{Table, count, duration};

/// The solvers that look at every pair, whatever the input.
const ALL_PAIRS: [&str; 2] = ["simulation", "quadratic"];

/// The times of `line` at `steps`, with a dash where it has none.
fn cells(line: &Line, steps: impl Iterator<Item = f64>) -> Vec<String> {
    let point = |step| line.points.iter().find(|&&(x, _)| x == step);
    steps
        .map(|step| point(step).map_or("–".into(), |&(_, time)| duration(time)))
        .collect()
}

pub(crate) fn against_size(settings: &Settings) -> Outcome<()> {
    let powers = successors(Some(10), |n| Some(10 * n)).take_while(|&n| n <= settings.n);
    let sizes: Vec<_> = powers
        .clone()
        .flat_map(|n| [n, 3 * n])
        .filter(|&n| n <= settings.n)
        .collect();
    let subtitle = format!(
        "Uniform disks with rates from 1 to 8, on up to {} threads.",
        settings.threads
    );
    let header: Vec<_> = ["Solver".into()]
        .into_iter()
        .chain(powers.clone().map(count))
        .chain(["Exponent".into()])
        .collect();
    let table = Table::new(
        &format!("{subtitle} The exponent is fitted to a solver's last four sizes."),
        &header,
    );
    let mut lines = Vec::new();
    let mut report = |line: Line| {
        let mut cells = cells(&line, powers.clone().map(|n| n as f64));
        let last = &line.points[line.points.len().saturating_sub(4)..];
        cells.push(format!("{:.2}", fitted_exponent(last)));
        table.row(line.name, &cells);
        lines.push(line);
    };
    for (series, contender) in Contender::all().iter().enumerate() {
        let mut points = Vec::new();
        for &n in &sizes {
            let Some(time) = contender.time(uniform_disks(n), settings.patience() / 4.0)? else {
                break;
            };
            points.push((n as f64, time));
            // The next size takes three to ten times as long.
            if time > 2.0 {
                break;
            }
        }
        report(Line {
            name: contender.name(),
            series: Some(series),
            points,
        });
    }
    let points = sizes
        .iter()
        .map(|&n| (n as f64, sort_baseline(n)))
        .collect();
    report(Line {
        name: "sort baseline",
        series: None,
        points,
    });

    let ticks: Vec<_> = powers.map(|n| (n as f64, count(n))).collect();
    lines
        .iter_mut()
        .flat_map(|line| &mut line.points)
        .for_each(|(n, _)| *n = n.log10());
    let ticks: Vec<_> = ticks
        .into_iter()
        .map(|(n, label)| (n.log10(), label))
        .collect();
    plot::lines(
        &settings.plot("solvers"),
        ["Time against the number of shapes", &subtitle],
        &ticks,
        &lines,
    )
}

/// Times the solvers on `disks(n, bits)` for each of `steps`.
fn against_bits(
    settings: &Settings,
    [file, title, what]: [&str; 3],
    steps: &[u32],
    disks: fn(usize, u32) -> Vec<Disk>,
) -> Outcome<()> {
    let n = settings.n / 50;
    let subtitle = format!(
        "{} disks {what}, on up to {} threads.",
        count(n),
        settings.threads
    );
    let ticks: Vec<_> = steps
        .iter()
        .map(|&bits| (f64::from(bits), format!("2^{bits}")))
        .collect();
    let header: Vec<_> = ["Solver"]
        .into_iter()
        .chain(ticks.iter().map(|(_, label)| label.as_str()))
        .collect();
    let table = Table::new(&subtitle, &header);
    let mut lines = Vec::new();
    for (series, contender) in Contender::all().iter().enumerate() {
        if ALL_PAIRS.contains(&contender.name()) {
            continue;
        }
        let mut points = Vec::new();
        for &bits in steps {
            let time = contender.time(disks(n, bits), settings.patience() / 4.0)?;
            points.extend(time.map(|time| (f64::from(bits), time)));
        }
        let line = Line {
            name: contender.name(),
            series: Some(series),
            points,
        };
        table.row(
            line.name,
            &cells(&line, steps.iter().map(|&bits| f64::from(bits))),
        );
        lines.push(line);
    }
    plot::lines(&settings.plot(file), [title, &subtitle], &ticks, &lines)
}

pub(crate) fn against_rate_ratio(settings: &Settings) -> Outcome<()> {
    let titles = [
        "rates",
        "Time against the ratio of rates Δ",
        "whose rates are log-uniform over this ratio",
    ];
    against_bits(
        settings,
        titles,
        &[0, 5, 10, 20, 30, 40],
        disks_with_rate_ratio,
    )
}

pub(crate) fn against_spread(settings: &Settings) -> Outcome<()> {
    let titles = [
        "spread",
        "Time against the spread Φ",
        "in nested clusters that multiply Φ by this factor",
    ];
    against_bits(
        settings,
        titles,
        &[0, 25, 50, 100, 150, 200],
        disks_with_spread,
    )
}

/// Whose memory to measure, and on what fraction of the largest input.
fn memory_cases() -> Outcome<Vec<(Contender, usize)>> {
    Ok(vec![
        (Contender::named("fast")?, 1),
        (Contender::EventQueue, 1),
        (Contender::named("compressed-quadtree")?, 1),
        (Contender::named("quadtree")?, 10),
        (Contender::named("bucketed")?, 20),
        (Contender::RangeTree, 20),
    ])
}

/// Prints the peak bytes a shape of one of the [`memory_cases`].
pub(crate) fn print_peak(settings: &Settings, case: usize) -> Outcome<()> {
    let (contender, fraction) = memory_cases()?
        .into_iter()
        .nth(case)
        .ok_or("no such case")?;
    let n = settings.n / fraction;
    let bytes = extra_peak_bytes(
        || contender.input(uniform_disks(n)),
        |input| Ok(contender.run(input)?),
    )?;
    println!("{}", bytes as f64 / n as f64);
    Ok(())
}

pub(crate) fn memory(settings: &Settings) -> Outcome<()> {
    if !cfg!(target_os = "linux") {
        println!("Memory is measured on Linux only.\n");
        return Ok(());
    }
    let subtitle =
        "Resident bytes a shape beyond the input, the result included, on uniform disks.";
    let table = Table::new(subtitle, &["Solver", "Shapes", "Bytes each"]);
    let mut bars = Vec::new();
    for (case, (contender, fraction)) in memory_cases()?.into_iter().enumerate() {
        let [case, n, threads] =
            [case, settings.n, settings.threads].map(|value| value.to_string());
        let bytes = in_fresh_process(&["--peak-of", &case, "-n", &n, "-t", &threads])?;
        let [shapes, each] = [settings.n / fraction, bytes.round() as usize].map(count);
        bars.push(Bar::new(
            &format!("{}, n = {shapes}", contender.name()),
            bytes,
            each.clone(),
        ));
        table.row(contender.name(), &[shapes, each]);
    }
    plot::bars(&settings.plot("memory"), ["Peak memory", subtitle], &bars)
}
