//! The kinds of value that options take, to and from their text on a command line.

use std::num::NonZeroUsize;

use outgrow_map::{Icons, Projection, TextScale, Ties};

/// How many values an option takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arity {
    /// It is on or off.
    Switch,
    /// One.
    One,
    /// It may be repeated.
    Many,
}

/// A field of [`Options`](crate::Options).
pub(super) trait Setting {
    const ARITY: Arity;

    fn assign(&mut self, text: &str) -> Result<(), String>;

    fn given(&self) -> Vec<String>;

    fn choices() -> Vec<&'static str> {
        Vec::new()
    }
}

/// One value. `read` takes back what `text` gives.
pub(super) trait Value: Sized {
    fn read(text: &str) -> Result<Self, String>;

    fn text(&self) -> String;

    fn choices() -> Vec<&'static str> {
        Vec::new()
    }
}

impl Setting for bool {
    const ARITY: Arity = Arity::Switch;

    fn assign(&mut self, text: &str) -> Result<(), String> {
        *self = text.parse().map_err(|_| "it takes true or false")?;
        Ok(())
    }

    fn given(&self) -> Vec<String> {
        self.then(|| "true".into()).into_iter().collect()
    }
}

impl<T: Value> Setting for Option<T> {
    const ARITY: Arity = Arity::One;

    fn assign(&mut self, text: &str) -> Result<(), String> {
        *self = Some(T::read(text)?);
        Ok(())
    }

    fn given(&self) -> Vec<String> {
        self.iter().map(T::text).collect()
    }

    fn choices() -> Vec<&'static str> {
        T::choices()
    }
}

impl Setting for Vec<String> {
    const ARITY: Arity = Arity::Many;

    fn assign(&mut self, text: &str) -> Result<(), String> {
        self.push(text.into());
        Ok(())
    }

    fn given(&self) -> Vec<String> {
        self.clone()
    }
}

macro_rules! parsed {
    ($($type:ty => $expected:literal,)+) => {$(
        impl Value for $type {
            fn read(text: &str) -> Result<Self, String> {
                text.parse().map_err(|_| concat!("it takes ", $expected).into())
            }

            fn text(&self) -> String {
                self.to_string()
            }
        }
    )+};
}

parsed! {
    String => "a text",
    f64 => "a number",
    NonZeroUsize => "a whole number above 0",
    TextScale => "rising zooms with factors above 0, such as 4:1,10:1.5",
}

impl<const N: usize> Value for [f64; N] {
    fn read(text: &str) -> Result<Self, String> {
        let numbers = text.split(',').map(|number| number.trim().parse().ok());
        let numbers = numbers.collect::<Option<Vec<f64>>>();
        let array = numbers.and_then(|numbers| numbers.try_into().ok());
        array.ok_or_else(|| format!("it takes {N} numbers, separated by commas"))
    }

    fn text(&self) -> String {
        self.map(|number| number.to_string()).join(",")
    }
}

/// A number for each label.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum PerLabel {
    /// The same for all.
    Number(f64),
    /// A column's name, or else a look-up such as `kind=city:16,12` or `people>=1000:16,12`.
    Named(String),
}

impl From<f64> for PerLabel {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<&str> for PerLabel {
    fn from(text: &str) -> Self {
        (text.parse()).map_or_else(|_| Self::Named(text.into()), Self::Number)
    }
}

impl Value for PerLabel {
    fn read(text: &str) -> Result<Self, String> {
        Ok(text.into())
    }

    fn text(&self) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Named(name) => name.clone(),
        }
    }
}

/// The zoom of a level of tiles, from 0 to [`TileZoom::MAX`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TileZoom(u8);

impl TileZoom {
    /// The deepest zoom at which MapLibre can start a layer.
    pub const MAX: u8 = 24;

    /// The usual zoom of the deepest tiles.
    pub const DEFAULT: u8 = 14;

    /// The zoom.
    pub fn get(self) -> u8 {
        self.0
    }
}

impl Value for TileZoom {
    fn read(text: &str) -> Result<Self, String> {
        let zoom = text.parse().ok().filter(|&zoom| zoom <= Self::MAX);
        (zoom.map(Self)).ok_or_else(|| format!("it takes a whole number from 0 to {}", Self::MAX))
    }

    fn text(&self) -> String {
        self.0.to_string()
    }
}

/// Which geometries get a label.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Geometries {
    /// Only points.
    Points,
    /// Polygons and lines too.
    All,
}

impl Geometries {
    fn name(self) -> &'static str {
        match self {
            Self::Points => "points",
            Self::All => "all",
        }
    }
}

/// How lines are named.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Lines {
    /// Once, level, at the middle.
    #[default]
    Middle,
    /// Along the line, again and again.
    Along,
}

impl Lines {
    fn name(self) -> &'static str {
        match self {
            Self::Middle => "middle",
            Self::Along => "along",
        }
    }
}

/// A kind of shape that columns can describe. Sizes are at t = 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ShapeName {
    /// `x`, then `y`, `z`, `w` as far as present; `rate` is the radius.
    #[default]
    Ball,
    /// The same; `rate` is half the side.
    Cube,
    /// `x`, `y`, `xmin`, `ymin`, `xmax`, `ymax`, and `z`, `zmin`, `zmax` in 3-D: corners as offsets.
    Box,
    /// `lon` and `lat` in degrees and `rate` in radians: a disk on the unit sphere.
    Cap,
    /// `x`, `y`, `rx`, `ry`, `angle`: semi-axes, and degrees counter-clockwise.
    Ellipse,
    /// `x`, `y`, `outline`: a WKT `POLYGON` or `MULTIPOLYGON` of offsets.
    Polygon,
}

impl ShapeName {
    fn name(self) -> &'static str {
        match self {
            Self::Ball => "ball",
            Self::Cube => "cube",
            Self::Box => "box",
            Self::Cap => "cap",
            Self::Ellipse => "ellipse",
            Self::Polygon => "polygon",
        }
    }
}

/// The name of one of the solvers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SolverName(&'static str);

impl SolverName {
    /// The name, such as `range-tree`.
    pub fn name(self) -> &'static str {
        self.0
    }
}

macro_rules! named {
    ($($type:ty => $all:expr,)+) => {$(
        impl Value for $type {
            fn read(text: &str) -> Result<Self, String> {
                let found = $all.into_iter().find(|choice| choice.name() == text);
                found.ok_or_else(|| format!("it takes one of {}", <Self as Value>::choices().join(", ")))
            }

            fn text(&self) -> String {
                self.name().into()
            }

            fn choices() -> Vec<&'static str> {
                $all.into_iter().map(<$type>::name).collect()
            }
        }
    )+};
}

named! {
    Projection => Projection::ALL.iter().copied(),
    Ties => Ties::ALL.iter().copied(),
    Icons => Icons::ALL.iter().copied(),
    Lines => [Self::Middle, Self::Along],
    Geometries => [Self::Points, Self::All],
    ShapeName => [Self::Ball, Self::Cube, Self::Box, Self::Cap, Self::Ellipse, Self::Polygon],
    SolverName => outgrow_solvers::SOLVER_NAMES.iter().copied().map(Self),
}
