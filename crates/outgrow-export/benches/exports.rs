//! Writing 20,000 labels back, as a table and as features for tippecanoe.

use std::io::sink;

use criterion::Criterion;
use outgrow_export::{Features, with_outcome};
use outgrow_io::{Format, ReadOptions, Table};
use outgrow_job::{Job, Options};
use outgrow_web::TileRules;

fn main() {
    let mut random = fastrand::Rng::with_seed(1);
    let row = |number| {
        format!(
            "Place {number},{},{}\n",
            60.0 * random.f64(),
            60.0 * random.f64()
        )
    };
    let csv = "name,lon,lat\n".to_owned() + &(0..20_000).map(row).collect::<String>();
    let mut table = Table::from_reader("places.csv", csv.as_bytes(), &ReadOptions::new()).unwrap();
    let options = Options::new();
    let map = Job::new(&options).label_map(&mut table, false).unwrap();
    let rules = TileRules::new(&map, TileRules::DEFAULT_MAX_ZOOM);
    let features = Features::read(&mut table, &options, &rules).unwrap();

    let mut criterion = Criterion::default().configure_from_args();
    for (name, writer) in [
        (
            "csv",
            with_outcome(&table, Format::Csv, &options, map.outcome()),
        ),
        ("tippecanoe", features.writer(&table)),
    ] {
        criterion.bench_function(name, |bencher| {
            bencher.iter(|| writer.write(sink()).unwrap())
        });
    }
    criterion.final_summary();
}
