//! Finding the columns of a position by their usual names, and guessing why one is off the globe.

use outgrow_io::Column;

use crate::failure::Failure;
use crate::input::Sheet;

/// The usual names of the two coordinates, the likeliest first.
pub(crate) type Axes = [&'static [&'static str]; 2];

pub(crate) const GLOBE: Axes = [
    &["lon", "longitude", "lng", "long", "x"],
    &["lat", "latitude", "y"],
];

pub(crate) const PLANE: Axes = [&["x"], &["y"]];

/// The columns that flags name, else a GeoJSON point's coordinates, else those with a usual name.
pub(crate) fn find(
    sheet: &mut Sheet,
    axes: Axes,
    flags: [Option<&str>; 2],
) -> Result<[Column; 2], Failure> {
    let mut axis = |axis: usize| {
        if let Some(column) = sheet.named(flags[axis])? {
            return Ok::<_, Failure>(column);
        }
        let (table, role) = (&sheet.table, axes[axis][0]);
        let column = match table.coordinates() {
            Some(point) => point[axis],
            // A table made from GeoJSON has the point here if a property had taken its name.
            None => match table.find(&format!("geometry_{role}"))? {
                Some(column) => column,
                None => table.require_any(axes[axis])?,
            },
        };
        sheet.guessed(role, Some(column));
        Ok(column)
    };
    let columns = [axis(0)?, axis(1)?];
    sheet.position = Some(columns);
    Ok(columns)
}

/// The likely cause of a latitude beyond ±90°.
pub(crate) fn misplacement([lon, lat]: [f64; 2]) -> &'static str {
    if lon.abs() <= 90.0 && lat.abs() <= 180.0 {
        "longitude and latitude look swapped"
    } else if lon.abs().max(lat.abs()) > 360.0 {
        "the coordinates look projected, perhaps in metres; convert them to WGS 84 degrees, \
         or use `labels --projection plane`"
    } else {
        "coordinates must be WGS 84 degrees; for others, use `labels --projection plane`"
    }
}
