//! Shapes are stored as the arguments of their constructors, and read back through them.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Ball, Cap, Cube, Rect, WrappedRect};

/// An array of any length, which `serde` alone does not provide.
struct Coordinates<const D: usize>([f64; D]);

impl<const D: usize> Serialize for Coordinates<D> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.as_slice().serialize(serializer)
    }
}

impl<'de, const D: usize> Deserialize<'de> for Coordinates<D> {
    fn deserialize<R: Deserializer<'de>>(deserializer: R) -> Result<Self, R::Error> {
        let values = Vec::<f64>::deserialize(deserializer)?;
        let wrong_length = |values: Vec<f64>| {
            R::Error::invalid_length(values.len(), &format!("{D} coordinates").as_str())
        };
        values.try_into().map(Self).map_err(wrong_length)
    }
}

/// Stores a shape as a record of the given fields. `$D` is its dimension, if it has a choice.
macro_rules! stored_as {
    (
        $shape:ident $(<$D:ident>)? { $($field:ident: $kind:ty = $get:expr),+ $(,)? } => $build:expr
    ) => {
        const _: () = {
            #[derive(Serialize, Deserialize)]
            struct Record$(<const $D: usize>)? {
                $($field: $kind),+
            }

            impl$(<const $D: usize>)? Serialize for $shape$(<$D>)? {
                fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                    $(let $field: fn(&Self) -> $kind = $get;)+
                    Record { $($field: $field(self)),+ }.serialize(serializer)
                }
            }

            impl<'de $(, const $D: usize)?> Deserialize<'de> for $shape$(<$D>)? {
                fn deserialize<R: Deserializer<'de>>(deserializer: R) -> Result<Self, R::Error> {
                    let Record { $($field),+ } = Record$(::<$D>)?::deserialize(deserializer)?;
                    $build.map_err(R::Error::custom)
                }
            }
        };
    };
}

stored_as!(Ball<D> {
    center: Coordinates<D> = |ball| Coordinates(ball.center().into()),
    rate: f64 = Self::rate,
} => Self::new(center.0, rate));

stored_as!(Cube<D> {
    center: Coordinates<D> = |cube| Coordinates(cube.center().into()),
    rate: f64 = Self::rate,
} => Self::new(center.0, rate));

stored_as!(Rect<D> {
    anchor: Coordinates<D> = |rect| Coordinates(rect.anchor().into()),
    min: Coordinates<D> = |rect| Coordinates(rect.min().into()),
    max: Coordinates<D> = |rect| Coordinates(rect.max().into()),
} => Self::new(anchor.0, min.0, max.0));

stored_as!(WrappedRect {
    rect: Rect<2> = |wrapped| *wrapped.rect(),
    period: f64 = Self::period,
} => Self::new(rect, period));

stored_as!(Cap {
    lon: f64 = Self::lon,
    lat: f64 = Self::lat,
    rate: f64 = Self::rate,
} => Self::new(lon, lat, rate));
