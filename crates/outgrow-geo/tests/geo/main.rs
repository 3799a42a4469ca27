//! Tests of the public interface.

#[cfg(feature = "crs")]
mod crs;
mod encodings;
mod labels;

fn parsed(text: &str) -> outgrow_geo::Geometry {
    outgrow_geo::Geometry::parse(text.as_bytes())
        .unwrap()
        .unwrap()
}
