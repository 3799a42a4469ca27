//! The `crs` member of GeoJSON before RFC 7946.

use crate::syntax::json::Json;

/// The name of the system that a `crs` member declares, unless it is WGS 84.
pub(super) fn declared(crs: Json<'_>) -> Option<String> {
    let named = ["properties.name", "properties.code", "properties.href"]
        .iter()
        .find_map(|path| crs.at(path));
    let name = named.unwrap_or(crs).text();
    let is_wgs84 = name.split([':', '/', '#']).any(|part| {
        ["4326", "4979", "CRS84", "CRS84h", "84", "WGS84", "WGS 84"]
            .iter()
            .any(|code| code.eq_ignore_ascii_case(part))
    });
    match name.parse::<u32>() {
        _ if crs.is_null() || is_wgs84 => None,
        Ok(code) => Some(format!("EPSG:{code}")),
        Err(_) => Some(name.into_owned()),
    }
}
