//! Tests of the public interface.

mod areas;
#[cfg(feature = "crs")]
mod crs;
mod encodings;
mod labels;
mod lines;

fn parsed(text: &str) -> outgrow_geo::Geometry {
    outgrow_geo::Geometry::parse(text.as_bytes())
        .unwrap()
        .unwrap()
}
