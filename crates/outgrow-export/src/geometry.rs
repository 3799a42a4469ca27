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
    // GeoJSON is in WGS 84 (RFC 7946), unless it came in another system.
    let keeps_system = match format {
        Format::Parquet | Format::FlatGeobuf => true,
        _ => format == Format::GeoJson && table.is_geojson(),
    };
    let is_declared = options.override_crs.is_none() && table.crs().is_some();
    match outcome.crs().filter(|_| keeps_system) {
        Some(_) if is_declared => writer,
        Some(crs) if !crs.is_wgs84() || format != Format::GeoJson => {
            writer.with_crs(crs.definition())
        }
        _ if outcome.is_transformed() => writer.with_wgs84(|row, at| outcome.to_wgs84(row, at)),
        _ => writer,
    }
}
