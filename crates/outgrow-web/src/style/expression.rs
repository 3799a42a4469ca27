//! Pieces of MapLibre's expressions, spelled so that every version takes them.

use serde_json::{Value, json};

use crate::tiles::{Property, TileRules};

/// More than any length in a style.
pub(super) const FAR: f64 = 1e6;

pub(super) fn get(property: Property) -> Value {
    json!(["get", property.name()])
}

/// A property, or `otherwise` where a feature lacks it.
pub(super) fn get_or(property: Property, otherwise: impl Into<Value>) -> Value {
    json!(["coalesce", get(property), otherwise.into()])
}

/// An array of two numbers. Interpolating between far corners is the only way to make one.
pub(super) fn pair(first: &Value, second: &Value) -> Value {
    let between = |number: &Value, low: Value, high: Value| {
        json!(["interpolate", ["linear"], number, -FAR, low, FAR, high])
    };
    let side = |x: f64| {
        between(
            second,
            json!(["literal", [x, -FAR]]),
            json!(["literal", [x, FAR]]),
        )
    };
    between(first, side(-FAR), side(FAR))
}

/// See [`Style::zoom_filter`](crate::Style::zoom_filter).
pub(super) fn zoom_filter() -> Value {
    let zoom = json!(["floor", ["zoom"]]);
    let until = get_or(Property::Until, FAR);
    json!([
        "all",
        [">=", zoom, get_or(Property::From, FAR)],
        ["<", zoom, until]
    ])
}

/// See [`Style::by_whole_zoom`](crate::Style::by_whole_zoom).
pub(super) fn by_whole_zoom(at: impl Fn(f64) -> Value) -> Value {
    let mut steps = Vec::from_iter((0..=TileRules::MAX_ZOOM).map(|zoom| (zoom, at(zoom.into()))));
    steps.dedup_by(|later, earlier| later.1 == earlier.1);
    let (_, first) = steps.remove(0);
    if steps.is_empty() {
        return first;
    }
    let later = steps
        .into_iter()
        .flat_map(|(zoom, value)| [zoom.into(), value]);
    [json!("step"), json!(["zoom"]), first]
        .into_iter()
        .chain(later)
        .collect()
}

/// JSON for a person to edit: a line for each member of an object, which holds a whole expression.
pub(super) fn to_text(value: &Value, indent: &str) -> String {
    let inner = format!("{indent}  ");
    let (open, items, close): (_, Vec<_>, _) = match value {
        Value::Object(members) => {
            let member =
                |(key, value): (&String, _)| format!("{}: {}", json!(key), to_text(value, &inner));
            ('{', members.iter().map(member).collect(), '}')
        }
        Value::Array(items) if items.first().is_some_and(Value::is_object) => (
            '[',
            items.iter().map(|item| to_text(item, &inner)).collect(),
            ']',
        ),
        _ => return value.to_string(),
    };
    format!(
        "{open}\n{inner}{}\n{indent}{close}",
        items.join(&format!(",\n{inner}"))
    )
}
