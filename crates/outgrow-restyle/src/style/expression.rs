//! A filter or property of a layer, in any of MapLibre's spellings: an expression, a stop function,
//! a text with tokens, a legacy filter or a constant.
//!
//! As in MapLibre, an expression that fails on a feature gives the property's default.

use std::borrow::Cow;

use maplibre_expr::convert::try_convert_function;
use maplibre_expr::migrate::{migrate_property, property_spec};
use maplibre_expr::{
    EvaluationContext, Expr, ParseErrorKind, Type, Value, evaluate, is_expression, parse,
    parse_filter, typecheck,
};
use outgrow_map::Anchor;
use serde_json::{Value as Json, json};

use super::reads::Reads;
use crate::feature::{Attributes, Cell, Kind};
use crate::zooms::Zooms;

/// The feature and zoom that expressions are evaluated for.
#[derive(Debug, Default)]
pub(crate) struct Scope(EvaluationContext);

impl Scope {
    /// One in which `image` finds these names.
    pub(crate) fn with_images(names: Vec<String>) -> Self {
        let mut scope = Self::default();
        scope.0.available_images = names;
        scope
    }

    /// Turns to a feature, of which only the properties among `reads` will be asked for.
    pub(crate) fn enter(&mut self, attributes: &Attributes, reads: &Reads) {
        let feature = &mut self.0.feature;
        feature.id = attributes.id.map(|id| Value::Number(id as f64));
        feature.geometry_type = reads.geometry_type.then(|| match attributes.kind {
            Kind::Point => "Point".into(),
            Kind::Line => "LineString".into(),
            Kind::Area => "Polygon".into(),
        });
        feature.properties.clear();
        for (key, cell) in attributes
            .properties
            .iter()
            .filter(|(key, _)| reads.has(key))
        {
            let value = match cell {
                Cell::Text(text) => Value::String(text.to_string()),
                Cell::Number(number) => Value::Number(*number),
                Cell::Boolean(truth) => Value::Bool(*truth),
            };
            feature.properties.insert(key.to_string(), value);
        }
    }

    pub(crate) fn at(&mut self, zoom: u8) -> &Self {
        self.0.zoom = Some(zoom.into());
        self
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Expression {
    /// `None` where the style gives nothing.
    tree: Option<Expr>,
    default: Value,
    pub(crate) reads: Reads,
}

impl Expression {
    /// Checks a filter. The error is the cause, without its place.
    pub(crate) fn filter(json: Option<&Json>) -> Result<Self, String> {
        let Some(json) = json.filter(|json| !json.is_null()) else {
            return Ok(Self::new(None, Value::Bool(true)));
        };
        if !json.is_array() && !json.is_boolean() {
            return Err(format!("{json} is no array"));
        }
        let tree = parse_filter(json).map_err(|error| error.to_string())?;
        let tree = match typecheck(&tree, Some(&Type::Boolean), false) {
            // The checker applies the rule for properties, but a filter may use the zoom anywhere.
            Err(error) if matches!(error.kind, ParseErrorKind::Zoom(_)) => tree,
            checked => checked.map_err(|error| error.to_string())?,
        };
        Ok(Self::new(Some(tree), Value::Bool(false)))
    }

    /// Checks the value of a layout or paint property that the specification knows.
    pub(crate) fn property(name: &str, json: Option<&Json>) -> Result<Self, String> {
        let spec = property_spec(name).ok_or("there is no such property")?;
        let default = Value::from_json(&spec["default"]);
        let Some(json) = json.filter(|json| !json.is_null()) else {
            return Ok(Self::new(None, default));
        };
        if json.is_object() {
            if !json["stops"].is_array() && json["type"] != "identity" {
                return Err("a function needs an array of \"stops\"".into());
            }
            try_convert_function(json, spec).map_err(|error| error.message().to_owned())?;
        } else if !is_expression(json) {
            check_constant(json, spec)?;
        }
        let tree = parse(&modern(name, json));
        let tree = tree.and_then(|tree| typecheck(&tree, type_of(spec).as_ref(), false));
        Ok(Self::new(
            Some(tree.map_err(|error| error.to_string())?),
            default,
        ))
    }

    fn new(tree: Option<Expr>, default: Value) -> Self {
        let reads = tree.as_ref().map(Reads::of).unwrap_or_default();
        Self {
            tree,
            default,
            reads,
        }
    }

    pub(crate) fn is_given(&self) -> bool {
        self.tree.is_some()
    }

    pub(crate) fn value(&self, scope: &Scope) -> Cow<'_, Value> {
        match &self.tree {
            None => Cow::Borrowed(&self.default),
            Some(Expr::Literal(value)) => Cow::Borrowed(value),
            Some(tree) => match evaluate(tree, &scope.0) {
                Ok(Value::Null) | Err(_) => Cow::Borrowed(&self.default),
                Ok(Value::Number(number)) if number.is_nan() => Cow::Borrowed(&self.default),
                Ok(value) => Cow::Owned(value),
            },
        }
    }

    pub(crate) fn number(&self, scope: &Scope) -> f64 {
        self.value(scope).as_number().unwrap_or(0.0)
    }

    pub(crate) fn is(&self, word: &str, scope: &Scope) -> bool {
        self.value(scope).as_str() == Some(word)
    }

    pub(crate) fn is_true(&self, scope: &Scope) -> bool {
        self.value(scope).as_bool() == Some(true)
    }

    pub(crate) fn pair(&self, scope: &Scope) -> [f64; 2] {
        pair(&self.value(scope))
    }

    pub(crate) fn anchor(&self, scope: &Scope) -> Anchor {
        anchor(&self.value(scope))
    }

    /// Those of `zooms` at which it is true for the feature of the scope.
    pub(crate) fn true_at(&self, zooms: Zooms, scope: &mut Scope) -> Zooms {
        let runs = zooms.runs(self.reads.changes);
        let passed = runs.filter(|&(zoom, _)| self.is_true(scope.at(zoom)));
        passed.map(|(_, run)| run).collect()
    }
}

pub(crate) fn items(value: &Value) -> &[Value] {
    match value {
        Value::Array(items) => items,
        _ => &[],
    }
}

pub(crate) fn pair(value: &Value) -> [f64; 2] {
    [0, 1].map(|axis| (items(value).get(axis).and_then(Value::as_number)).unwrap_or(0.0))
}

pub(crate) fn anchor(value: &Value) -> Anchor {
    let named = Anchor::ALL
        .iter()
        .find(|it| value.as_str() == Some(it.name()));
    named.copied().unwrap_or_default()
}

/// The value of a property as an expression, however the style spells it.
pub(crate) fn modern(name: &str, json: &Json) -> Json {
    match migrate_property(name, json) {
        list @ Json::Array(_) if !is_expression(&list) => json!(["literal", list]),
        other => other,
    }
}

/// What the type checker would let pass, since it takes any string for a word and any list for data.
fn check_constant(json: &Json, spec: &Json) -> Result<(), String> {
    let takes_list = ["array", "padding", "variableAnchorOffsetCollection"].map(Json::from);
    if json.is_array() && !takes_list.contains(&spec["type"]) {
        return Err(format!("{} is no known operator", json[0]));
    }
    let words = json
        .as_array()
        .map_or(std::slice::from_ref(json), Vec::as_slice);
    let Some(known) = spec["values"].as_array() else {
        return Ok(());
    };
    match words.iter().find(|word| !known.contains(word)) {
        Some(word) => Err(format!("{word} is none of {}", spec["values"])),
        None => Ok(()),
    }
}

fn type_of(spec: &Json) -> Option<Type> {
    let named = |name: &Json| match name.as_str()? {
        "number" => Some(Type::Number),
        "boolean" => Some(Type::Boolean),
        "string" | "enum" => Some(Type::String),
        "color" => Some(Type::Color),
        "formatted" => Some(Type::Formatted),
        "padding" => Some(Type::Padding),
        "resolvedImage" => Some(Type::ResolvedImage),
        "variableAnchorOffsetCollection" => Some(Type::VariableAnchorOffsetCollection),
        _ => None,
    };
    let length = spec["length"].as_u64().map(|length| length as usize);
    named(&spec["type"]).or_else(|| Some(Type::array(named(&spec["value"])?, length)))
}
