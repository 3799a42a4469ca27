//! Checks that the parser has understood all of a projection.
//!
//! `proj-wkt` passes over parameters that it does not know, and takes some projections for similar
//! ones. Either moves points by kilometres without a word. So a parameter counts as understood only
//! if changing it changes the result.

use proj_core::{CrsDef, ProjectionMethod};
use serde_json::Value;

use super::statement::{Node, is_one_of};
use crate::error::excerpt;

/// Each costs one more parse. No projection has half as many.
const MAX_PARAMETERS: usize = 32;

/// The ways to call the Mercator projections that the parser knows. It takes any other for one of them.
const MERCATORS: [&str; 6] = [
    "mercator",
    "mercator1sp",
    "mercator2sp",
    "mercatorvarianta",
    "mercatorvariantb",
    "mercatorauxiliarysphere",
];

/// With these parameters ESRI turns Krovak's axes to the east and north.
const KROVAK_AXES: [(&str, f64); 3] = [
    ("xscale", -1.0),
    ("yscale", 1.0),
    ("rectifiedgridangle", 90.0),
];

/// The projection as a text states it. Names are [`folded`].
#[derive(Default)]
pub(super) struct Projection {
    pub(super) method: String,
    parameters: Vec<Parameter>,
    /// The kind and the text of each of GDAL's extensions.
    pub(super) extensions: Vec<[String; 2]>,
}

struct Parameter {
    name: String,
    value: f64,
    /// The whole text, with another value here.
    altered: String,
}

pub(super) fn folded(name: &str) -> String {
    let letters = name.chars().filter(char::is_ascii_alphanumeric);
    letters.map(|letter| letter.to_ascii_lowercase()).collect()
}

fn altered(value: f64) -> f64 {
    0.99 * value + 0.001
}

impl Projection {
    pub(super) fn of(text: &str) -> Result<Self, String> {
        let mut projection = Self::default();
        if let Ok(json) = text.parse::<Value>() {
            projection.read_json(&json);
        } else if text.contains('[') {
            projection.read_wkt(&Node::parse(text)?, text);
        } else {
            projection.read_proj(text);
        }
        match projection.parameters.len() > MAX_PARAMETERS {
            true => Err("it has too many parameters".into()),
            false => Ok(projection),
        }
    }

    fn read_wkt(&mut self, node: &Node<'_>, text: &str) {
        let name = node.value(0).unwrap_or_default();
        match (&*folded(node.keyword), node.values.get(1)) {
            ("projection" | "method", _) => self.method = folded(name),
            ("parameter", Some((value, place))) if self.parameters.len() <= MAX_PARAMETERS => {
                let (value, mut text) = (value.parse().unwrap_or(f64::NAN), text.to_owned());
                text.replace_range(place.clone(), &altered(value).to_string());
                self.parameters.push(Parameter {
                    name: folded(name),
                    value,
                    altered: text,
                });
            }
            ("extension", Some((value, _))) => self.extensions.push([name, value].map(Into::into)),
            // The parser checks a datum shift, and heights do not matter.
            ("abridgedtransformation" | "vertcs" | "vertcrs", _) => {}
            _ => node
                .children
                .iter()
                .for_each(|child| self.read_wkt(child, text)),
        }
    }

    fn read_proj(&mut self, text: &str) {
        let settings = text
            .split_whitespace()
            .filter_map(|word| Some((word, word.split_once('=')?)));
        let of_projection = settings.filter(|(_, (key, _))| {
            [
                "+lat", "+lon_0", "+lonc", "+k", "+x_0", "+y_0", "+alpha", "+gamma",
            ]
            .iter()
            .any(|start| key.starts_with(start))
        });
        for (word, (key, value)) in of_projection.take(MAX_PARAMETERS + 1) {
            let value = value.parse().unwrap_or(f64::NAN);
            self.parameters.push(Parameter {
                name: folded(key),
                value,
                altered: text.replace(word, &format!("{key}={}", altered(value))),
            });
        }
    }

    fn read_json(&mut self, json: &Value) {
        let paths = [
            "",
            "/source_crs",
            "/components/0",
            "/components/0/source_crs",
        ];
        let mut paths = paths.iter().map(|path| format!("{path}/conversion"));
        let Some((conversion, path)) = paths.find_map(|path| Some((json.pointer(&path)?, path)))
        else {
            return;
        };
        let name = |object: &Value| folded(object["name"].as_str().unwrap_or_default());
        self.method = name(&conversion["method"]);
        let parameters = conversion["parameters"].as_array().into_iter().flatten();
        for (index, parameter) in parameters.take(MAX_PARAMETERS + 1).enumerate() {
            let (value, mut copy) = (
                parameter["value"].as_f64().unwrap_or(f64::NAN),
                json.clone(),
            );
            if let Some(place) = copy.pointer_mut(&format!("{path}/parameters/{index}/value")) {
                *place = altered(value).into();
            }
            self.parameters.push(Parameter {
                name: name(parameter),
                value,
                altered: copy.to_string(),
            });
        }
    }

    pub(super) fn has(&self, (name, value): (&str, f64)) -> bool {
        (self.parameters.iter()).any(|own| own.name == name && own.value == value)
    }

    /// Refuses what the parser has not understood of the text that gave `found`.
    pub(super) fn check(&self, found: &CrsDef) -> Result<(), String> {
        let Some(method) = method_of(found) else {
            return Ok(());
        };
        let is_krovak = self.method == "krovak";
        if is_krovak && !KROVAK_AXES.into_iter().all(|axis| self.has(axis)) {
            return Err("the directions of its axes are not known".into());
        }
        // On a sphere the two stereographic projections are one.
        if self.method == "stereographic" && found.datum().ellipsoid().flattening() != 0.0
            || self.method.starts_with("mercator") && !is_one_of(&self.method, &MERCATORS)
        {
            return Err(format!(
                "its projection, \"{}\", is not available",
                excerpt(&self.method)
            ));
        }
        let is_lost = |own: &&Parameter| {
            let neutral = f64::from(own.name.contains("scal") || own.name.starts_with('k'));
            own.value != neutral
                && !(is_krovak && KROVAK_AXES.contains(&(&own.name, own.value)))
                && proj_wkt::parse_crs(&own.altered)
                    .is_ok_and(|other| method_of(&other) == Some(method))
        };
        self.parameters.iter().find(is_lost).map_or(Ok(()), |lost| {
            Err(format!(
                "its parameter \"{}\" is not understood",
                excerpt(&lost.name)
            ))
        })
    }
}

fn method_of(crs: &CrsDef) -> Option<ProjectionMethod> {
    Some(crs.horizontal_crs()?.as_projected()?.method())
}
