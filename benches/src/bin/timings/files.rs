//! Writes the inputs of the command.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use outgrow_benches::{Input, Outcome};
use serde_json::{Number, Value};

/// Writes shapes in the plane as CSV, and returns their name for `--shape`.
pub(crate) fn write_shapes(input: &Input, path: &Path) -> Outcome<&'static str> {
    match input {
        Input::Disks(disks) => {
            let rows = disks.iter().map(|it| (it.center(), it.rate()));
            write_rows(path, "x,y,rate", rows.map(|(at, rate)| [at.x, at.y, rate]))?;
            Ok("ball")
        }
        Input::Squares(squares) => {
            let rows = squares.iter().map(|it| (it.center(), it.rate()));
            write_rows(path, "x,y,rate", rows.map(|(at, rate)| [at.x, at.y, rate]))?;
            Ok("cube")
        }
        Input::Boxes(boxes) => {
            let rows = boxes.iter().map(|it| (it.anchor(), it.min(), it.max()));
            let rows = rows.map(|(at, min, max)| [at.x, at.y, min.x, min.y, max.x, max.y]);
            write_rows(path, "x,y,xmin,ymin,xmax,ymax", rows)?;
            Ok("box")
        }
        _ => Err("only disks, squares and boxes can be written".into()),
    }
}

fn write_rows<const N: usize>(
    path: &Path,
    header: &str,
    rows: impl Iterator<Item = [f64; N]>,
) -> Outcome<()> {
    let mut file = BufWriter::new(File::create(path)?);
    write!(file, "{header}")?;
    for (at, value) in rows.flat_map(|row| row.into_iter().enumerate()) {
        write!(file, "{}{value:?}", if at == 0 { '\n' } else { ',' })?;
    }
    writeln!(file)?;
    finish(file)
}

/// Writes about so many `segments` of an uneven grid with blocks of 110 m. A street is eight of them.
pub(crate) fn write_streets(segments: usize, path: &Path) -> Outcome<()> {
    let side = (segments / 2).isqrt();
    let corner = |[x, y]: [usize; 2]| {
        let mut rng = fastrand::Rng::with_seed((x * (side + 1) + y) as u64);
        let [x, y] = [x, y].map(|at| (at as f64 + 0.2 * rng.f64()) / 1000.0);
        format!("{:.7} {:.7}", 8.0 + x, y)
    };
    let mut file = BufWriter::new(File::create(path)?);
    writeln!(file, "name,geometry")?;
    for (street, block) in (0..side).flat_map(|street| (0..side).map(move |block| (street, block)))
    {
        let number = street * side.div_ceil(8) + block / 8;
        let [from, to] = [block, block + 1].map(|at| corner([at, street]));
        writeln!(file, "Street {number},\"LINESTRING ({from}, {to})\"")?;
        let [from, to] = [block, block + 1].map(|at| corner([street, at]));
        writeln!(file, "Avenue {number},\"LINESTRING ({from}, {to})\"")?;
    }
    finish(file)
}

/// Copies the CSV file of `places` to `features` as GeoJSON, and to `equals` with every population
/// set to 1. Returns the number of places.
pub(crate) fn write_places(places: &Path, features: &Path, equals: &Path) -> Outcome<usize> {
    let named = |error| format!("{}: {error}", places.display());
    let mut reader = csv::Reader::from_path(places).map_err(named)?;
    let header = reader.headers()?.clone();
    let mut features = BufWriter::new(File::create(features)?);
    let mut equals = csv::Writer::from_path(equals)?;
    equals.write_record(&header)?;
    write!(features, r#"{{"type":"FeatureCollection","features":["#)?;
    let mut count = 0;
    for row in reader.records() {
        let row = row?;
        let cells = || header.iter().zip(&row);
        let levelled = |(name, cell)| if name == "population" { "1" } else { cell };
        equals.write_record(cells().map(levelled))?;
        let separator = if count == 0 { "" } else { "," };
        write!(features, "{separator}\n{}", feature(cells())?)?;
        count += 1;
    }
    writeln!(features, "\n]}}")?;
    equals.flush()?;
    finish(features).map(|()| count)
}

fn feature<'a>(cells: impl Iterator<Item = (&'a str, &'a str)>) -> Outcome<String> {
    let value = |cell: &str| cell.parse::<Number>().map_or(cell.into(), Value::Number);
    let properties = cells.map(|(name, cell)| (name.to_owned(), value(cell)));
    let mut properties = serde_json::Map::from_iter(properties);
    let mut take = |name| (properties.remove(name)).ok_or(format!("there is no column `{name}`"));
    let (lon, lat) = (take("longitude")?, take("latitude")?);
    Ok(format!(
        r#"{{"type":"Feature","geometry":{{"type":"Point","coordinates":[{lon},{lat}]}},"properties":{}}}"#,
        Value::Object(properties)
    ))
}

/// Waits until the file is on the disk, so that writing it does not slow down the runs.
fn finish(file: BufWriter<File>) -> Outcome<()> {
    Ok(file.into_inner()?.sync_all()?)
}
