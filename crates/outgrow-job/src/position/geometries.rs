//! Every row's whole geometry, for those who need more of it than one point.

use outgrow_columns::Columns;
use outgrow_geo::{Geometry, Surface};

use super::source::guess;
use super::{Located, Locator, misplacement};
use crate::admission::{Judged, Rejection, Standing};
use crate::error::Error;
use crate::job::Job;
use crate::sheet::{Cells, Sheet};

/// The latitude of a pole, as far as data sets overshoot it.
const POLE: f64 = 90.001;

impl Job<'_> {
    /// Each row's geometry in WGS 84, or as it is in the plane. Two columns of coordinates give a
    /// point. A row without a position has `None`, and so has a bad one that is skipped.
    ///
    /// # Errors
    ///
    /// No column holds positions, a system is not supported, or a row is bad and those are not
    /// skipped.
    pub fn geometries(
        &mut self,
        columns: &mut dyn Columns<'_>,
    ) -> Result<Vec<Option<Geometry>>, Error> {
        let (mut sheet, options) = (Sheet::new(columns), self.options);
        let (located, cells) =
            self.open(&mut sheet, [options.lon.as_deref(), options.lat.as_deref()])?;
        let found = outgrow_threads::tabulate(sheet.rows(), |row| located.whole(&cells, row));
        self.admit(&sheet, &cells, &|_| false, |row| match &found[row] {
            Ok(_) => Ok(Standing::Ordinary),
            Err(_) => located.whole(&cells, row).map(|_| Standing::Ordinary),
        })?;
        Ok(found.into_iter().map(Result::unwrap_or_default).collect())
    }

    /// Like [`geometries`](Self::geometries), beside a job that finds the points itself and tells
    /// of bad rows. A geometry counts even if the points come from other columns.
    pub(crate) fn geometries_in(
        &mut self,
        sheet: &mut Sheet<'_, '_>,
    ) -> Result<Vec<Option<Geometry>>, Error> {
        let (mut sheet, options) = (Sheet::new(&mut *sheet.source), self.options);
        let has_shapes = sheet.source.geometry().is_some()
            || guess(&sheet, options.axes()).is_ok_and(|(_, shape)| shape.is_some());
        let named =
            [&options.lon, &options.lat].map(|name| name.as_deref().filter(|_| !has_shapes));
        let (located, cells) = Job::new(options).open(&mut sheet, named)?;
        let geometry = |row| located.whole(&cells, row).unwrap_or_default();
        Ok(outgrow_threads::tabulate(sheet.rows(), geometry))
    }

    fn open<'a>(
        &mut self,
        sheet: &mut Sheet<'_, 'a>,
        named: [Option<&str>; 2],
    ) -> Result<(Located<'a>, Cells<'a>), Error> {
        let locator = Locator::select(self, sheet, self.options.axes(), named)?;
        let cells = self.read(sheet)?;
        Ok((locator.open(sheet, true)?, cells))
    }
}

impl Located<'_> {
    /// A row's geometry, or else the point in its columns.
    fn whole(&self, cells: &Cells<'_>, row: usize) -> Judged<Option<Geometry>> {
        let (geometry, column) = match self.parsed(row)? {
            Some(geometry) => (self.transformed(geometry, row)?, self.locator.shape),
            None => match self.transformed_coordinates(cells, row)? {
                Some(point) => (Geometry::Point(point.into()), self.column(1)),
                None => return Ok(None),
            },
        };
        let (is_globe, mut stray) = (self.surface() == Surface::Mercator, None);
        geometry.for_each_position(|position| {
            let [x, y] = position.xy;
            if !(x.is_finite() && y.is_finite()) || is_globe && y.abs() > POLE {
                stray.get_or_insert(position.xy);
            }
        });
        stray.map_or(Ok(Some(geometry)), |point| {
            let cause = format!("{point:?} is not on the map");
            Err(Rejection::new(
                column,
                cause,
                is_globe.then(|| misplacement(point)),
            ))
        })
    }
}
