//! A MapLibre style as a file: read, checked, and sorted into the layers that we can follow and the
//! ones that we leave.
//!
//! The structure of the whole style is checked, and every expression of its symbol layers. The
//! properties of other layers are copied unread.

pub(crate) mod expression;
pub(crate) mod layer;
pub(crate) mod reads;
pub(crate) mod rewrite;
pub(crate) mod rules;

use std::collections::HashSet;
use std::path::Path;

use outgrow_columns::quoted;
use serde_json::Value as Json;

use self::layer::Layer;
use crate::error::Error;
use crate::files;

#[derive(Debug)]
pub(crate) struct Style {
    pub(crate) json: Json,
    /// Each symbol layer from the top down, which is the order of priority.
    pub(crate) symbols: Vec<SymbolLayer>,
}

#[derive(Debug)]
pub(crate) struct SymbolLayer {
    pub(crate) id: String,
    /// Whether it can hide the labels of the layers below it.
    pub(crate) takes_room: bool,
    /// The layer, or why it is left to MapLibre.
    pub(crate) layer: Result<Layer, String>,
}

impl Style {
    pub(crate) fn read(path: &Path) -> Result<Self, Error> {
        Self::new(files::read_json("read the style", path)?).map_err(|error| error.in_file(path))
    }

    /// What to say of a style that is not drawn in Web Mercator.
    pub(crate) fn warning(&self) -> Option<String> {
        let projection = self.json["projection"].get("type")?;
        (projection != "mercator").then(|| {
            format!(
                "the projection is {projection}, but labels are solved for a flat map; \
                where the globe crowds them, MapLibre still hides some"
            )
        })
    }

    fn new(json: Json) -> Result<Self, Error> {
        let invalid = |cause| Error::data(format_args!("this is no MapLibre style: {cause}"));
        if json["version"] != 8 {
            return Err(invalid("\"version\" must be 8"));
        }
        if !(json["sources"].as_object())
            .is_some_and(|all| all.values().all(|it| it["type"].is_string()))
        {
            return Err(invalid(
                "\"sources\" must be an object, and each have a \"type\"",
            ));
        }
        let layers = json["layers"].as_array();
        let layers = layers.ok_or_else(|| invalid("\"layers\" must be an array"))?;
        let (mut ids, mut symbols) = (HashSet::new(), Vec::new());
        for (place, layer) in layers.iter().enumerate().rev() {
            let nameless = || Error::data(format_args!("layer {} has no \"id\"", place + 1));
            let id = layer["id"].as_str().ok_or_else(nameless)?;
            if !ids.insert(id) {
                return Err(Error::data("another layer has the same id").in_layer(id));
            }
            check(layer, &json["sources"]).map_err(|cause| Error::data(cause).in_layer(id))?;
            if layer["type"] == "symbol" {
                let read = Layer::read(layer, place).map_err(|error| error.in_layer(id))?;
                let is_hidden = layer["layout"]["visibility"] == "none";
                symbols.push(SymbolLayer {
                    id: id.into(),
                    takes_room: layer::takes_room(layer),
                    layer: if is_hidden {
                        Err("it is not visible".into())
                    } else {
                        read
                    },
                });
            }
        }
        Ok(Self { json, symbols })
    }
}

/// The members of a layer, without what is inside its filter, layout and paint.
fn check(layer: &Json, sources: &Json) -> Result<(), String> {
    let kind = layer["type"].as_str().ok_or("it has no \"type\"")?;
    for section in ["layout", "paint"] {
        if layer.get(section).is_some_and(|it| !it.is_object()) {
            return Err(format!("\"{section}\" must be an object"));
        }
    }
    for limit in ["minzoom", "maxzoom"] {
        let is_zoom = |it: &Json| it.as_f64().is_some_and(|zoom| (0.0..=24.0).contains(&zoom));
        if layer.get(limit).is_some_and(|it| !is_zoom(it)) {
            return Err(format!("\"{limit}\" must be a number from 0 to 24"));
        }
    }
    if kind == "background" {
        return Ok(());
    }
    let name = layer["source"].as_str().ok_or("it has no \"source\"")?;
    let source =
        (sources.get(name)).ok_or_else(|| format!("there is no source {}", quoted(name)))?;
    match source["type"] == "vector" && !layer["source-layer"].is_string() {
        true => Err("a layer of a vector source needs a \"source-layer\"".into()),
        false => Ok(()),
    }
}
