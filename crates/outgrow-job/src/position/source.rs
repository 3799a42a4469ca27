//! Which columns hold the positions, and in which coordinate system, where the options do not say.

use outgrow_columns::{Axes, find, guess_geometry, guess_point};
use outgrow_geo::Crs;

use crate::error::Error;
use crate::job::Job;
use crate::note::Note;
use crate::outcome::LABEL_POINT;
use crate::sheet::Sheet;

/// The columns of the two coordinates and of a geometry, as far as their names tell.
pub(super) fn guess(
    sheet: &Sheet<'_, '_>,
    axes: Axes,
) -> Result<([Option<usize>; 2], Option<usize>), Error> {
    sheet.search(|names| {
        // A table made from GeoJSON has the point here if a property had taken its name.
        let [x, y] = axes
            .usual_names()
            .map(|usual| find(names, &format!("geometry_{}", usual[0])));
        let mut point = [x?, y?];
        let shape = guess_geometry(names);
        if point.contains(&None) {
            // Beside a geometry, the label points of an earlier run are results and no positions.
            let has_shape = matches!(shape, Ok(Some(_)));
            let is_input = |name: &&str| !(has_shape && LABEL_POINT.contains(name));
            let inputs = names
                .iter()
                .map(|name| if is_input(name) { *name } else { "" });
            let guessed = guess_point(&inputs.collect::<Vec<_>>(), axes)?;
            point = [point[0].or(guessed[0]), point[1].or(guessed[1])];
        }
        // Two columns that look like geometries are no obstacle where there are coordinates.
        Ok((
            point,
            if point.contains(&None) {
                shape?
            } else {
                shape.unwrap_or(None)
            },
        ))
    })
}

/// The system to transform from, or `None` if the coordinates are used as they are.
pub(super) fn system(
    job: &mut Job<'_>,
    sheet: &Sheet<'_, '_>,
    axes: Axes,
    declared: Option<&str>,
) -> Result<Option<Crs>, Error> {
    if matches!(axes, Axes::Plane) {
        job.ignore(
            &["crs"],
            "in the plane, where coordinates are taken as they are",
        );
        return Ok(None);
    }
    let given = job.options.crs.as_deref().map(Crs::parse).transpose();
    let given = given.map_err(|error| Error::usage(format_args!("`crs`: {error}")))?;
    let crs = match (declared.map(Crs::parse), given) {
        (Some(Ok(own)), given) => {
            if given.is_some_and(|given| given.name() != own.name()) {
                job.ignore(&["crs"], "since the input declares its own system");
            }
            Some(own)
        }
        (Some(Err(error)), None) => {
            let hint = "`crs` names the system, and `projection: plane` takes any as it is";
            return Err(sheet.error(error).with_hint(hint));
        }
        (_, given) => given,
    };
    let crs = crs.filter(|crs| !crs.is_wgs84());
    (job.notes).extend(crs.iter().map(|crs| Note::Transformed(crs.name().into())));
    Ok(crs)
}

/// What helps if no column is found.
pub(super) fn naming(sheet: &Sheet<'_, '_>) -> &'static str {
    let is_fraction = |name: &&str| name.contains('.') && name.parse::<f64>().is_ok();
    match sheet.source.origin().is_some() && sheet.source.names().iter().any(is_fraction) {
        true => {
            "if the first row holds data, use --no-header, and `lon` and `lat` with column numbers"
        }
        false => "for labels, `lon` and `lat` name the columns of the point",
    }
}
