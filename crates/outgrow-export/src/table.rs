//! A table with the columns of a job.

use outgrow_columns::Columns;
use outgrow_io::{Format, Table, Value, Writer};
use outgrow_job::{NewColumn, Options, Outcome, Points};

/// A writer of `table` with the columns of `outcome`, which a job with `options` made from it.
///
/// Rows refer to each other by id. An output with a geometry gets the one that the job used, in the
/// input's coordinate system if the format can name that, and otherwise in WGS 84.
pub fn with_outcome<'a>(
    table: &'a Table,
    format: Format,
    options: &Options,
    outcome: &'a Outcome,
) -> Writer<'a> {
    let ids = outcome.id_column().and_then(|column| table.column(column));
    let writer = with_geometry(
        Writer::new(table, format).with_ids(ids),
        table,
        format,
        options,
        outcome,
    );
    (outcome.columns().iter()).fold(writer, |writer, (name, cells)| {
        with_column(writer, name, cells, outcome)
    })
}

fn with_column<'a>(
    writer: Writer<'a>,
    name: &str,
    cells: &'a NewColumn,
    outcome: &'a Outcome,
) -> Writer<'a> {
    let or_absent = move |row, value| {
        if outcome.has_result(row) {
            value
        } else {
            Value::Absent
        }
    };
    match cells {
        NewColumn::Numbers(numbers) => {
            writer.column(name, move |row| or_absent(row, Value::Number(numbers[row])))
        }
        NewColumn::Ranks(ranks) => writer.column(name, move |row| {
            or_absent(row, Value::Integer(ranks[row].into()))
        }),
        NewColumn::Rows(rows) => writer.column(name, move |row| match rows[row] {
            Outcome::NO_ROW => or_absent(row, Value::Empty),
            other => Value::Row(other as usize),
        }),
        NewColumn::Texts(texts) => writer.text_column(name, move |row| {
            outcome.has_result(row).then(|| &texts[row])
        }),
        _ => unreachable!("`outgrow-job` makes no other kind of column"),
    }
}

fn with_geometry<'a>(
    writer: Writer<'a>,
    table: &'a Table,
    format: Format,
    options: &Options,
    outcome: &'a Outcome,
) -> Writer<'a> {
    let shape = outcome
        .shape_column()
        .and_then(|column| table.column(column));
    let has_geometry = table.coordinates().is_some();
    // Such a table is copied as it is stored, and gains no geometry.
    let is_copied = format == Format::Parquet && table.format() == format;
    let writer = match outcome.points() {
        _ if has_geometry => writer,
        _ if is_copied => return writer,
        Points::Columns([x, y]) => {
            writer.with_position(table.column(*x).zip(table.column(*y)).map(Into::into))
        }
        Points::Computed(points) if shape.is_none() => {
            return writer.with_points(|row| Some(points[row]));
        }
        _ => writer.with_shape(shape),
    };
    let can_name_it = matches!(
        format,
        Format::GeoJson | Format::Parquet | Format::FlatGeobuf
    );
    match (outcome.crs(), &options.crs) {
        (Some(crs), _) if !can_name_it => {
            writer.with_reprojection(|point| crs.to_wgs84(point).ok())
        }
        (Some(_), Some(given)) if table.crs().is_none() => writer.with_crs(given),
        _ => writer,
    }
}
