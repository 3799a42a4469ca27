//! The geometry of an output, and its coordinate system.

use outgrow_columns::Columns;
use outgrow_io::{Format, Table, Writer};
use outgrow_job::{Options, Outcome, Points};

pub(crate) fn with_geometry<'a>(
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
