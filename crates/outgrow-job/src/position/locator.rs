//! Chooses the columns and the systems of the rows' points.

use std::sync::Arc;

use outgrow_columns::{Axes, Notation};

use super::source::{guess, naming};
use super::systems::{Holder, Systems};
use crate::error::Error;
use crate::job::Job;
use crate::note::Note;
use crate::sheet::{NumberKey, Sheet};

/// The columns that give the rows their points.
pub(crate) struct Locator {
    pub(super) point: Option<[NumberKey; 2]>,
    pub(super) shape: Option<usize>,
    /// The systems of the two columns and of the geometry, unless there is nothing to transform.
    pub(super) of_point: Option<Arc<Systems>>,
    pub(super) of_shape: Option<Arc<Systems>>,
    pub(super) axes: Axes,
    /// Whether the rows are features, which need not be points.
    pub(super) has_features: bool,
}

impl Locator {
    /// Takes the columns that `named` gives, else the geometry, else those that look like it.
    pub(crate) fn select(
        job: &mut Job<'_>,
        sheet: &mut Sheet<'_, '_>,
        axes: Axes,
        named: [Option<&str>; 2],
    ) -> Result<Self, Error> {
        let named = [sheet.named(named[0])?, sheet.named(named[1])?];
        let (guessed, shape) = match (named, sheet.source.geometry()) {
            ([Some(_), Some(_)], _) => ([None; 2], None),
            (_, Some(own)) => (
                own.point.map_or([None; 2], |point| point.map(Some)),
                own.shape,
            ),
            _ => guess(sheet, axes).map_err(|error| error.with_hint(naming(sheet)))?,
        };
        let shape = shape.filter(|_| named == [None; 2]);
        let names = axes.usual_names();
        let columns = if shape.is_some() && guessed.contains(&None) {
            sheet.guessed("point", shape);
            None
        } else {
            let mut column = |axis: usize| {
                sheet.guessed(
                    names[axis][0],
                    guessed[axis].filter(|_| named[axis].is_none()),
                );
                let found =
                    (named[axis].or(guessed[axis])).map_or_else(|| sheet.lack(names[axis]), Ok);
                found.map_err(|error| error.with_hint(naming(sheet)))
            };
            Some([column(0)?, column(1)?])
        };

        let has_features = columns.is_none_or(|[x, _]| sheet.is_geometry(x));
        let is_aside = !has_features && sheet.source.geometry().is_some();
        let (of_point, of_shape) = match axes {
            Axes::Plane => Systems::check_plane(job, sheet).map(|()| (None, None))?,
            _ if has_features => {
                let systems = Systems::select(job, sheet, Holder::Geometry(shape))?;
                (systems.clone(), systems)
            }
            _ => {
                // A declared system is that of the geometry, and says nothing of other columns.
                let holder = if named == [None; 2] {
                    Holder::Table
                } else {
                    Holder::Columns
                };
                let of_shape = match shape {
                    _ if is_aside => Systems::as_declared(sheet),
                    Some(_) => Systems::select(job, sheet, Holder::Geometry(shape))?,
                    None => None,
                };
                (Systems::select(job, sheet, holder)?, of_shape)
            }
        };
        let of_point = of_point.filter(|systems| systems.is_foreign());
        let is_degrees = matches!(axes, Axes::Globe) && of_point.is_none();
        let is_xy = |[x, y]: [usize; 2]| {
            sheet.name(x).eq_ignore_ascii_case("x") && sheet.name(y).eq_ignore_ascii_case("y")
        };
        let is_told = ["projection", "crs", "override_crs"]
            .iter()
            .any(|name| job.options.has(name));
        if is_degrees
            && !has_features
            && !is_told
            && named == [None; 2]
            && columns.is_some_and(is_xy)
        {
            job.notes.push(Note::PlaneAsDegrees);
        }
        let notation = match is_degrees {
            true => Notation::OptionalDegrees,
            false => Notation::Optional,
        };
        Ok(Self {
            point: columns.map(|columns| columns.map(|column| sheet.numbers(column, notation))),
            shape,
            of_point,
            of_shape,
            axes,
            has_features,
        })
    }
}
