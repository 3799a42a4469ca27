//! The columns of a shape's anchor, which also fix its dimension.

use crate::error::Error;
use crate::options::ShapeName;
use crate::sheet::Sheet;

pub(super) const AXES: [&str; 4] = ["x", "y", "z", "w"];

/// One column for each axis of a shape in Euclidean space.
pub(super) fn columns(shape: ShapeName, sheet: &mut Sheet<'_, '_>) -> Result<Vec<usize>, Error> {
    let point = sheet.source.geometry().and_then(|geometry| geometry.point);
    let mut anchor = match (property(sheet, "x")?, point) {
        (None, Some(point)) => point.to_vec(),
        _ => vec![sheet.require("x")?],
    };
    let has_depth = property(sheet, "zmin")?
        .or(property(sheet, "zmax")?)
        .is_some();
    let (fewest, most) = match shape {
        ShapeName::Ball | ShapeName::Cube => (1, 4),
        ShapeName::Box if has_depth => (3, 3),
        ShapeName::Box => (2, 3),
        _ => (2, 2),
    };
    while anchor.len() < most {
        anchor.push(match property(sheet, AXES[anchor.len()])? {
            Some(column) => column,
            None if anchor.len() < fewest => sheet.require(AXES[anchor.len()])?,
            None => break,
        });
    }
    for (axis, &column) in AXES.iter().zip(&anchor) {
        sheet.guessed(axis, Some(column));
    }
    Ok(anchor)
}

fn property(sheet: &mut Sheet<'_, '_>, name: &str) -> Result<Option<usize>, Error> {
    Ok(sheet
        .find(name)?
        .filter(|&column| !sheet.is_geometry(column)))
}
