//! The keys and values in an output's footer.
//!
//! An input's are carried over. Those that list its columns, for GeoParquet, pandas and Arrow, must
//! be made true of the output, or their readers refuse it.

use arrow_schema::{Field, Schema};
use base64::prelude::{BASE64_STANDARD, Engine};
use outgrow_columns::quoted;
use outgrow_geo::Crs;
use parquet::arrow::{ARROW_SCHEMA_META_KEY, encode_arrow_schema};
use parquet::file::metadata::{FileMetaData, KeyValue};
use serde_json::{Value, json};

use crate::binary::positions::Summary;
use crate::error::{Error, ErrorKind};

pub(super) const GEO: &str = "geo";

/// Spark would take this old list of columns for the file's.
const SPARK_SCHEMA: &str = "org.apache.spark.sql.parquet.row.metadata";

pub(super) fn value<'a>(file: &'a FileMetaData, key: &str) -> Option<&'a str> {
    let mut pairs = file.key_value_metadata()?.iter();
    pairs.find(|pair| pair.key == key)?.value.as_deref()
}

/// The value of `crs` in GeoParquet's metadata.
pub(super) fn projjson(crs: &str) -> Result<Value, Error> {
    let known = Crs::to_projjson(crs).and_then(|text| serde_json::from_str(&text).ok());
    known.ok_or_else(|| {
        let cause = format!(
            "GeoParquet needs the definition of {}, which is not known",
            quoted(crs)
        );
        Error::new(ErrorKind::Crs, cause)
    })
}

/// The metadata for one column of WKB. Without `crs` a reader takes WGS 84, and `null` is unknown.
pub(super) fn describe(name: &str, summary: &Summary, crs: Option<Value>) -> Value {
    // This version has no name for a measure, and an empty list promises nothing.
    let kinds = summary.kinds.iter().filter(|_| !summary.z_and_m()[1]);
    let kinds =
        kinds.map(|kind| format!("{}{}", kind.name, if kind.z_and_m[0] { " Z" } else { "" }));
    let mut column = json!({ "encoding": "WKB", "geometry_types": Vec::from_iter(kinds) });
    if let Some(extent) = summary.extent {
        column["bbox"] = json!(extent);
    }
    if let Some(crs) = crs.or((!summary.could_be_degrees()).then_some(Value::Null)) {
        column["crs"] = crs;
    }
    json!({ "version": "1.1.0", "primary_column": name, "columns": { name: column } })
}

/// A column of the output.
pub(super) enum Origin<'a> {
    /// The input's of this number.
    Copied(usize),
    Encoded(&'a Field),
}

/// The input's metadata for an output of these columns. `declared` is a geometry and its new system.
pub(super) fn carried(
    file: &FileMetaData,
    columns: &[Origin<'_>],
    declared: Option<(&str, Value)>,
) -> Vec<KeyValue> {
    let old = file.schema().get_fields();
    let is_copied = |name: &str| {
        (columns.iter()).any(|own| matches!(*own, Origin::Copied(at) if old[at].name() == name))
    };
    // What is true already keeps its bytes.
    let amended = |key: &str, text: &str| {
        let before: Value = serde_json::from_str(text).ok().filter(Value::is_object)?;
        let mut after = before.clone();
        match key {
            GEO => amend_geo(&mut after, &is_copied, &declared),
            "pandas" => amend_pandas(&mut after, &is_copied),
            _ => {}
        }
        (after != before).then(|| after.to_string())
    };
    let arrow_schema = |text: &str| {
        let schema =
            arrow_ipc::convert::try_schema_from_ipc_buffer(&BASE64_STANDARD.decode(text).ok()?)
                .ok()?;
        let fields = columns.iter().map(|column| match *column {
            Origin::Copied(at) => schema.fields().get(at).cloned(),
            Origin::Encoded(field) => Some(field.clone().into()),
        });
        let mut metadata = schema.metadata().clone();
        for (key, text) in schema.metadata().iter() {
            metadata.insert(key, amended(key, text).unwrap_or(text.clone()));
        }
        let fields: Vec<_> = fields.collect::<Option<_>>()?;
        Some(encode_arrow_schema(
            &Schema::new(fields).with_metadata(metadata),
        ))
    };
    let carry = |KeyValue { key, value }: &KeyValue| {
        let value = match (key.as_str(), value) {
            (SPARK_SCHEMA, _) => return None,
            (ARROW_SCHEMA_META_KEY, Some(text)) => Some(arrow_schema(text)?),
            _ => (value.as_ref().and_then(|text| amended(key, text))).or(value.clone()),
        };
        Some(KeyValue::new(key.clone(), value))
    };
    let mut pairs = Vec::from_iter(
        file.key_value_metadata()
            .into_iter()
            .flatten()
            .filter_map(carry),
    );
    if let Some((name, crs)) = declared.filter(|_| value(file, GEO).is_none()) {
        let geo = describe(name, &Summary::default(), Some(crs));
        pairs.push(KeyValue::new(GEO.into(), geo.to_string()));
    }
    pairs
}

fn amend_geo(geo: &mut Value, is_copied: &dyn Fn(&str) -> bool, declared: &Option<(&str, Value)>) {
    let Some(columns) = geo["columns"].as_object_mut() else {
        return;
    };
    columns.retain(|name, column| is_copied(name) && column.is_object());
    for (name, column) in columns {
        if column["covering"]["bbox"]["xmin"][0]
            .as_str()
            .is_some_and(|own| !is_copied(own))
        {
            column
                .as_object_mut()
                .map(|members| members.remove("covering"));
        }
        if let Some((_, crs)) = declared.as_ref().filter(|(own, _)| own == name) {
            column["crs"] = crs.clone();
        }
    }
}

/// pandas casts a column to the type that is listed for its name, and takes any other as it is.
fn amend_pandas(pandas: &mut Value, is_copied: &dyn Fn(&str) -> bool) {
    for key in ["columns", "index_columns"] {
        if let Some(list) = pandas.get_mut(key).and_then(Value::as_array_mut) {
            list.retain(|own| {
                own.as_str()
                    .or(own["field_name"].as_str())
                    .is_none_or(is_copied)
            });
        }
    }
}
