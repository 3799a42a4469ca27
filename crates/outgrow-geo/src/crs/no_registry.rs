//! What stands in for the registry without the `crs` feature: it refuses every system.

use super::statement::Statement;

pub(super) enum Route {}

impl Route {
    pub(super) fn new(_text: &str, _statement: &Statement) -> Result<Option<Self>, String> {
        Err("this build knows only EPSG:4326".into())
    }

    pub(super) fn follow(&self, _position: [f64; 2]) -> Option<[f64; 2]> {
        match *self {}
    }
}

pub(super) fn projjson(_text: &str, _statement: &Statement) -> Option<String> {
    None
}

pub(super) use projjson as wkt;
