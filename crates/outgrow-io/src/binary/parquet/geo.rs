//! Which columns hold geometries, and in what system: by GeoParquet's `geo` metadata, by Parquet's
//! own geometry types, or else by the usual name of a binary column.

use outgrow_columns::guess_geometry;
use outgrow_geo::Crs;
use parquet::basic::LogicalType;
use parquet::file::metadata::{FileMetaData, KeyValue};
use serde_json::{Value, json};

use super::nesting::{Form, Node};
use super::scalar::Meaning;
use crate::binary::positions::{Summary, unless_wgs84};
use crate::cell::Type;
use crate::error::{Error, ErrorKind};

pub(super) const KEY: &str = "geo";

/// The kinds that GeoArrow stores as lists of structs.
const NATIVE: [&str; 6] = [
    "Point",
    "LineString",
    "Polygon",
    "MultiPoint",
    "MultiLineString",
    "MultiPolygon",
];

pub(super) struct Column {
    pub(super) node: Node,
    /// The kind of a geometry that is not WKB.
    pub(super) native: Option<&'static str>,
}

impl Column {
    pub(super) fn cell_type(&self) -> Type {
        if self.native.is_some() {
            Type::Geometry
        } else {
            self.node.cell_type()
        }
    }
}

pub(super) struct Primary {
    pub(super) column: usize,
    pub(super) crs: Option<String>,
    pub(super) has_flat_points: bool,
}

fn value<'a>(file: &'a FileMetaData, key: &str) -> Option<&'a str> {
    file.key_value_metadata()?
        .iter()
        .find(|pair| pair.key == key)?
        .value
        .as_deref()
}

fn hold_wkb(column: &mut Column) {
    if column.node.cell_type() == Type::Bytes {
        column.node.form = Form::Scalar(Meaning::Wkb, Type::Geometry);
    }
}

/// Marks the columns of geometries as such, and finds the main one.
pub(super) fn recognise(
    file: &FileMetaData,
    names: &[&str],
    columns: &mut [Column],
) -> Result<Option<Primary>, Error> {
    let geo: Value = serde_json::from_str(value(file, KEY).unwrap_or("null"))
        .map_err(|error| Error::syntax(format!("the \"geo\" metadata is not JSON: {error}")))?;
    for (&name, column) in names.iter().zip(&mut *columns) {
        if let Some(encoding) = geo["columns"][name]["encoding"].as_str() {
            hold_wkb(column);
            column.native = NATIVE
                .into_iter()
                .find(|kind| kind.eq_ignore_ascii_case(encoding));
            if column.native.is_some() {
                column.node.hold_positions();
            }
        }
    }
    let holds_geometry = |&at: &usize| columns[at].cell_type() == Type::Geometry;
    let declared = names
        .iter()
        .position(|&name| geo["primary_column"] == name)
        .filter(holds_geometry);
    let found = declared.or_else(|| (0..names.len()).find(holds_geometry));
    let guessed = || {
        guess_geometry(names)
            .ok()?
            .filter(|&at| columns[at].cell_type() == Type::Bytes)
    };
    let Some(column) = found.or_else(guessed) else {
        return Ok(None);
    };
    hold_wkb(&mut columns[column]);

    let crs = match &geo["columns"][names[column]]["crs"] {
        Value::Null => crs_of_type(file, column),
        Value::String(text) => Some(text.clone()),
        projjson => Some(projjson.to_string()),
    };
    let has_flat_points = match columns[column].native {
        Some(kind) => kind == "Point" && columns[column].node.leaves.len() == 2,
        None => geo["columns"][names[column]]["geometry_types"] == json!(["Point"]),
    };
    if has_flat_points && columns[column].native.is_none() {
        columns[column].node.form = Form::Scalar(Meaning::WkbPoint, Type::Geometry);
    }
    Ok(Some(Primary {
        column,
        has_flat_points,
        crs: crs.and_then(unless_wgs84),
    }))
}

fn crs_of_type(file: &FileMetaData, column: usize) -> Option<String> {
    let crs = match file.schema().get_fields()[column]
        .get_basic_info()
        .logical_type_ref()?
    {
        LogicalType::Geometry(geometry) => geometry.crs.as_deref()?,
        LogicalType::Geography(geography) => geography.crs.as_deref()?,
        _ => return None,
    };
    match crs.split_once(':') {
        Some(("srid", "0")) => None,
        Some(("srid", code)) => Some(format!("EPSG:{code}")),
        Some(("projjson", key)) => Some(value(file, key).unwrap_or(crs).into()),
        _ => Some(crs.into()),
    }
}

/// The value of `crs` in the metadata.
pub(super) fn projjson(crs: &str) -> Result<Value, Error> {
    let known = Crs::to_projjson(crs).and_then(|text| serde_json::from_str(&text).ok());
    known.ok_or_else(|| {
        let name = outgrow_columns::quoted(crs);
        Error::new(
            ErrorKind::Crs,
            format!("GeoParquet needs the definition of {name}, which is not known"),
        )
    })
}

/// The metadata for one column of WKB. Without `crs` a reader takes WGS 84, and `null` is unknown.
pub(super) fn describe(name: &str, summary: &Summary, crs: Option<Value>) -> Value {
    let kinds = summary
        .kinds
        .iter()
        .map(|kind| format!("{}{}", kind.name, if kind.z_and_m[0] { " Z" } else { "" }));
    let mut kinds: Vec<_> = kinds.collect();
    // This version has no name for a measure, and an empty list promises nothing.
    if summary.kinds.iter().any(|kind| kind.z_and_m[1]) {
        kinds.clear();
    }
    let mut column = json!({ "encoding": "WKB", "geometry_types": kinds });
    if let Some(extent) = summary.extent {
        column["bbox"] = json!(extent);
    }
    if let Some(crs) = crs.or((!summary.could_be_degrees()).then_some(Value::Null)) {
        column["crs"] = crs;
    }
    json!({ "version": "1.1.0", "primary_column": name, "columns": { name: column } })
}

/// Makes old metadata true of a file with the columns of these names, and perhaps a system that the
/// input did not state. If it is true already, its bytes stay.
pub(super) fn amend(
    metadata: &mut Vec<KeyValue>,
    primary: &str,
    names: &[&str],
    crs: Option<Value>,
) {
    let place = metadata.iter().position(|pair| pair.key == KEY);
    let old = place.and_then(|at| serde_json::from_str(metadata[at].value.as_deref()?).ok());
    let old = old.filter(|old: &Value| old["columns"][primary].is_object());
    let mut new = match &old {
        Some(old) => old.clone(),
        None if crs.is_some() => describe(primary, &Summary::default(), None),
        None => return,
    };
    if let Some(columns) = new["columns"].as_object_mut() {
        columns.retain(|name, _| names.contains(&name.as_str()));
        for column in columns.values_mut().filter_map(Value::as_object_mut) {
            let covering = column
                .get("covering")
                .and_then(|covering| covering["bbox"]["xmin"][0].as_str());
            if covering.is_some_and(|name| !names.contains(&name)) {
                column.remove("covering");
            }
        }
    }
    if let Some(crs) = crs {
        new["columns"][primary]["crs"] = crs;
    }
    if old.as_ref() != Some(&new) {
        metadata.retain(|pair| pair.key != KEY);
        metadata.push(KeyValue::new(KEY.into(), new.to_string()));
    }
}
