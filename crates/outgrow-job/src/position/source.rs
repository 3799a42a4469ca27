//! Which columns hold the positions, where the options do not say.

use outgrow_columns::{Axes, find, guess_geometry, guess_point};

use crate::error::Error;
use crate::outcome::Outcome;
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
            // The results of an earlier run are positions only if nothing else is.
            let input = |name: &&str| !Outcome::RESULTS.contains(name);
            let inputs = names
                .iter()
                .map(|name| if input(name) { *name } else { "" });
            let mut guessed = guess_point(&inputs.collect::<Vec<_>>(), axes)?;
            if guessed.contains(&None) && !matches!(shape, Ok(Some(_))) {
                guessed = guess_point(names, axes)?;
            }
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
