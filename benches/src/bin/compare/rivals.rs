//! What one would use without outgrow: an event queue on `rstar`, and tippecanoe.

use std::io::ErrorKind;
use std::process::{Command, Stdio};
use std::thread;
use std::time::Duration;

use outgrow_benches::{
    Outcome, Place, against_sort, built_binary, event_driven_times, on_threads, peak_bytes_of,
    read_places, rebuilt_binary, same_times, seconds, sort_baseline, try_median_seconds,
    typical_seconds, uniform_disks,
};
use outgrow_solvers::{Fast, Solver};

use crate::Settings;
use crate::plot::{self, Bar};
use outgrow_benches::table::{Table, count, duration, multiple};

pub(crate) fn libraries(settings: &Settings) -> Outcome<()> {
    let places = read_places(&settings.geonames)?;
    let places = places
        .iter()
        .map(Place::disk)
        .collect::<Result<Vec<_>, _>>()?;
    let mut bars = Vec::new();
    for (what, disks) in [
        ("uniform disks", uniform_disks(settings.n)),
        ("places as disks", places),
    ] {
        let mut times = Vec::new();
        let events = seconds(|| times = event_driven_times(&disks));
        if !same_times(&times, Fast::new().solve(&disks)?.times()) {
            return Err(format!("the event queue and the fast solver disagree on {what}").into());
        }
        let fast = |threads| {
            on_threads(threads, || {
                typical_seconds(settings.patience(), || Fast::new().solve(&disks))
            })
        };
        let sort = sort_baseline(disks.len());
        let rows = [
            ("sort baseline".to_owned(), sort),
            (
                format!("fast, {} threads", settings.threads),
                fast(settings.threads)?,
            ),
            ("fast, 1 thread".to_owned(), fast(1)?),
            ("event queue on rstar, 1 thread".to_owned(), events),
        ];
        let input = format!("{} {what}", count(disks.len()));
        let table = Table::new(
            &format!("{input}. Both solvers gave the same times."),
            &["Work", "Time", "Baselines"],
        );
        for (series, (work, time)) in rows.into_iter().enumerate() {
            table.row(&work, &[duration(time), multiple(time / sort)]);
            let name = if series == 0 { &input } else { "" };
            bars.push(
                Bar::new(name, time / sort, format!("{work}: {}", duration(time))).series(series),
            );
        }
    }
    let titles = [
        "Against an event queue on rstar",
        "Lengths are multiples of the time to sort as many keys.",
    ];
    plot::bars(&settings.plot("rivals"), titles, &bars)
}

/// Runs `command` to its end, and returns its peak memory as last seen every `interval`.
fn watch(command: &mut Command, interval: Duration) -> Outcome<Option<usize>> {
    let mut child = command.spawn()?;
    let mut peak = None;
    loop {
        match child.try_wait()? {
            Some(status) if status.success() => return Ok(peak),
            Some(status) => return Err(format!("{command:?} ended with {status}").into()),
            None => peak = peak_bytes_of(child.id()).ok().or(peak),
        }
        thread::sleep(interval);
    }
}

fn finish(command: &mut Command) -> Outcome<()> {
    let output = command.output()?;
    if output.status.success() {
        return Ok(());
    }
    Err(format!(
        "{command:?} failed: {}",
        String::from_utf8_lossy(&output.stderr)
    )
    .into())
}

pub(crate) fn processes(settings: &Settings) -> Outcome<()> {
    let binary = if settings.quick {
        built_binary
    } else {
        rebuilt_binary
    }("outgrow-cli", "outgrow")?;
    let (scratch, threads) = (tempfile::tempdir()?, settings.threads.to_string());
    let n = read_places(&settings.geonames)?.len();
    let caption = format!(
        "{} places on {threads} threads, from CSV, as whole processes. \
         tippecanoe does another job: it thins points without regard to text, and also builds the tiles.",
        count(n)
    );
    let table = Table::new(&caption, &["Command", "Time", "Baselines", "Peak memory"]);
    let report = |name: &str, (time, baselines): (f64, f64), peak: Option<usize>| {
        let peak = peak.map_or("–".into(), |bytes| format!("{} MiB", bytes >> 20));
        table.row(name, &[duration(time), multiple(baselines), peak]);
    };

    let mut labels = Command::new(binary);
    labels.arg("labels").arg(&settings.geonames).args([
        "--priority",
        "population",
        "--threads",
        &threads,
    ]);
    labels.arg("-o").arg(scratch.path().join("labels.csv"));
    let time = against_sort(n, settings.runs, || finish(&mut labels))?;
    // Watching would slow down so short a run, so it gets one of its own.
    report(
        "`outgrow labels`, to CSV",
        time,
        watch(labels.stderr(Stdio::null()), Duration::from_millis(1))?,
    );

    let probe = Command::new("tippecanoe").arg("--version").output();
    if probe.is_err_and(|error| error.kind() == ErrorKind::NotFound) {
        table.row("tippecanoe is not installed", &["–"; 3]);
        return Ok(());
    }
    let max_zoom = if settings.quick { "-z2" } else { "-z14" };
    let mut tippecanoe = Command::new("tippecanoe");
    tippecanoe
        .env("TIPPECANOE_MAX_THREADS", &threads)
        .args(["--quiet", max_zoom, "-o"]);
    tippecanoe
        .arg(scratch.path().join("places.mbtiles"))
        .arg(&settings.geonames);
    let time = try_median_seconds(1, || finish(&mut tippecanoe))?;
    // The PyPI package starts it through a script, whose memory would say nothing.
    let name = format!("`tippecanoe {max_zoom}`, to MBTiles");
    report(&name, (time, time / sort_baseline(n)), None);
    Ok(())
}
