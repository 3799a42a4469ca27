//! A feature of the input, with only the properties that its layer reads.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use outgrow_geo::Geometry;

use crate::zooms::Zooms;

/// A property's value, as a vector tile can hold it and MapLibre sees it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Cell {
    Text(Arc<str>),
    /// Never NaN.
    Number(f64),
    Boolean(bool),
}

impl Eq for Cell {}

impl Hash for Cell {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Text(text) => text.hash(state),
            Self::Number(number) => (number + 0.0).to_bits().hash(state),
            Self::Boolean(truth) => truth.hash(state),
        }
    }
}

/// The kinds of geometry that an expression tells apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Point,
    Line,
    Area,
}

/// All that an expression can see of a feature.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Attributes {
    pub(crate) id: Option<u64>,
    pub(crate) kind: Kind,
    pub(crate) properties: Box<[(Arc<str>, Cell)]>,
}

/// Where a feature is, in longitude and latitude.
#[derive(Clone, Debug)]
pub(crate) enum Place {
    Point([f64; 2]),
    Shape(Arc<Geometry>),
}

/// A feature that passes the filter of a layer.
#[derive(Clone, Debug)]
pub(crate) struct Feature {
    pub(crate) attributes: Attributes,
    pub(crate) place: Place,
    /// The zooms at which the input holds it and it passes.
    pub(crate) zooms: Zooms,
}
