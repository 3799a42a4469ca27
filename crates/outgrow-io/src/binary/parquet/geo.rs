//! Which columns hold geometries, and in what system: by GeoParquet's `geo` metadata, by Parquet's
//! own geometry types, or else by the usual name of a binary column.

use arrow_array::cast::AsArray;
use arrow_array::types::Float64Type;
use arrow_array::{Array, ArrayRef};
use bumpalo::Bump;
use outgrow_columns::guess_geometry;
use outgrow_geo::{Geometry, Position};
use parquet::basic::LogicalType;
use parquet::file::metadata::FileMetaData;
use serde_json::{Value, json};

use super::metadata::{GEO, value};
use crate::cell::{Cell, Type};
use crate::dataset::{Field, Role};
use crate::error::Error;

const WGS84: &str = "OGC:CRS84";

/// The kinds that GeoArrow stores as lists of structs.
const NATIVE: &str = "point linestring polygon multipoint multilinestring multipolygon";

type Natives = Vec<Option<&'static str>>;

/// Gives the fields of geometries their type and the main one its role. Returns the kind of each
/// that is not WKB, and the main one's coordinate system.
pub(super) fn recognise(
    file: &FileMetaData,
    fields: &mut [Field],
) -> Result<(Natives, Option<String>), Error> {
    let geo: Value = serde_json::from_str(value(file, GEO).unwrap_or("null"))
        .map_err(|error| Error::syntax(format!("the \"geo\" metadata is not JSON: {error}")))?;
    let native = |field: &mut Field| {
        let encoding = geo["columns"][&field.name]["encoding"].as_str()?;
        let native = NATIVE
            .split(' ')
            .find(|kind| kind.eq_ignore_ascii_case(encoding));
        if field.kind == Type::Bytes || native.is_some() {
            field.kind = Type::Geometry;
        }
        native
    };
    let natives = Vec::from_iter(fields.iter_mut().map(native));
    let names = Vec::from_iter(fields.iter().map(|field| &*field.name));
    let holding = || (0..fields.len()).filter(|&at| fields[at].kind == Type::Geometry);
    let guessed = || {
        guess_geometry(&names)
            .ok()?
            .filter(|&at| fields[at].kind == Type::Bytes)
    };
    let declared = holding().find(|&at| geo["primary_column"] == names[at]);
    let Some(column) = declared.or(holding().next()).or_else(guessed) else {
        return Ok((natives, None));
    };
    let (about, stored) = (
        &geo["columns"][names[column]],
        &file.schema().get_fields()[column],
    );
    let by_type = crs_of_type(file, stored.get_basic_info().logical_type_ref());
    let crs = match about.get("crs") {
        None => by_type.or(about.is_object().then(|| WGS84.into())),
        Some(Value::Null) => by_type.filter(|crs| crs != WGS84),
        Some(Value::String(text)) => Some(text.clone()),
        Some(projjson) => Some(projjson.to_string()),
    };
    let has_flat_points = match natives[column] {
        Some(kind) => kind == "point" && stored.is_group() && stored.get_fields().len() == 2,
        None => about["geometry_types"] == json!(["Point"]),
    };
    fields[column].kind = if has_flat_points {
        Type::Point
    } else {
        Type::Geometry
    };
    fields[column].role = Role::Geometry;
    Ok((natives, crs))
}

fn crs_of_type(file: &FileMetaData, logical: Option<&LogicalType>) -> Option<String> {
    let crs = match logical? {
        LogicalType::Geometry(geometry) => geometry.crs.as_deref().unwrap_or(WGS84),
        LogicalType::Geography(geography) => geography.crs.as_deref().unwrap_or(WGS84),
        _ => return None,
    };
    match crs.split_once(':') {
        Some(("srid", "0")) => None,
        Some(("srid", code)) => Some(format!("EPSG:{code}")),
        Some(("projjson", key)) => Some(value(file, key).unwrap_or(crs).into()),
        _ => Some(crs.into()),
    }
}

pub(super) fn native_cells<'a>(
    array: &ArrayRef,
    kind: &str,
    arena: &'a Bump,
) -> Result<Vec<Cell<'a>>, Error> {
    fn each<T>(all: Option<Vec<T>>, geometry: fn(T) -> Geometry) -> Option<Vec<Geometry>> {
        Some(all?.into_iter().map(geometry).collect())
    }
    let lines = |array: &ArrayRef| lists(array, positions);
    let rings = |array: &ArrayRef| lists(array, lines);
    let geometries = match kind {
        "point" => each(positions(array), Geometry::Point),
        "linestring" => each(lines(array), Geometry::LineString),
        "multipoint" => each(lines(array), Geometry::MultiPoint),
        "polygon" => each(rings(array), Geometry::Polygon),
        "multilinestring" => each(rings(array), Geometry::MultiLineString),
        _ => each(lists(array, rings), Geometry::MultiPolygon),
    };
    let cell = |(row, geometry): (usize, &Geometry)| {
        let is_empty = geometry
            .as_point()
            .is_some_and(|[x, y]| x.is_nan() && y.is_nan());
        Cell::of_geometry(
            (array.is_valid(row) && !is_empty).then_some(geometry),
            arena,
        )
    };
    let cells = geometries.map(|all| all.iter().enumerate().map(cell).collect());
    cells.ok_or_else(|| Error::syntax(format!("the coordinates are not those of a {kind}")))
}

fn positions(array: &ArrayRef) -> Option<Vec<Position>> {
    let structs = array.as_struct_opt()?;
    let axis = |name| {
        structs
            .column_by_name(name)?
            .as_primitive_opt::<Float64Type>()
    };
    let (xy, [z, m]) = ([axis("x")?, axis("y")?], ["z", "m"].map(axis));
    let position = |row| Position {
        xy: xy.map(|axis| axis.value(row)),
        z: z.map(|axis| axis.value(row)),
        m: m.map(|axis| axis.value(row)),
    };
    Some((0..array.len()).map(position).collect())
}

fn lists<T>(array: &ArrayRef, items: impl Fn(&ArrayRef) -> Option<Vec<T>>) -> Option<Vec<Vec<T>>> {
    let lists = array.as_list_opt::<i32>()?;
    (0..lists.len())
        .map(|row| items(&lists.value(row)))
        .collect()
}
