//! The coordinate system of each row.
//!
//! There is one rule. The first of these holds: the option `override_crs`, what the row's input
//! declares, the SRID in its geometry, the option `crs`, WGS 84. Each definition is parsed once.

use std::collections::HashMap;
use std::sync::Arc;

use outgrow_geo::{Crs, CrsError, Geometry};

use crate::error::Error;
use crate::job::Job;
use crate::note::Note;
use crate::outcome::Outcome;
use crate::sheet::Sheet;

const WGS84: &str = "EPSG:4326";

const REMEDY: &str = "`override_crs` names the system anew, `projection: plane` takes any as it \
                      is, and `ogr2ogr -t_srs EPSG:4326` converts a file";

/// What holds the coordinates, which decides the declarations that apply to them.
#[derive(Clone, Copy)]
pub(super) enum Holder {
    /// The input's geometries, which are stored in this column and may have SRIDs.
    Geometry(Option<usize>),
    /// The columns of a table without a geometry.
    Table,
    /// Columns that options name, of which the input declares nothing.
    Columns,
}

/// The systems of the rows.
#[derive(Debug, Default)]
pub(crate) struct Systems {
    distinct: Vec<Crs>,
    /// Each row's place in `distinct`. It is empty if there is just one.
    places: Vec<u32>,
}

/// Systems that are being collected, row by row.
#[derive(Default)]
struct Census {
    systems: Systems,
    /// The place of each definition so far.
    known: HashMap<String, u32>,
}

impl Census {
    fn place(&mut self, definition: &str) -> Result<u32, CrsError> {
        if let Some(&place) = self.known.get(definition) {
            return Ok(place);
        }
        let (crs, distinct) = (Crs::parse(definition)?, &mut self.systems.distinct);
        let place = distinct
            .iter()
            .position(|other| *other == crs)
            .unwrap_or_else(|| {
                distinct.push(crs);
                distinct.len() - 1
            });
        self.known.insert(definition.into(), place as u32);
        Ok(place as u32)
    }

    /// Gives the next rows one system. Nothing is stored while all rows have the first.
    fn assign(&mut self, rows: std::ops::Range<usize>, place: u32) {
        let places = &mut self.systems.places;
        if place > 0 || !places.is_empty() {
            places.resize(rows.start, 0);
            places.resize(rows.end, place);
        }
    }

    /// Applies the rule but for `override_crs`, and tells whether a row is left to `fallback`.
    fn take(
        &mut self,
        sheet: &mut Sheet<'_, '_>,
        holder: Holder,
        fallback: &str,
    ) -> Result<bool, Error> {
        let is_undeclared = sheet
            .source
            .systems()
            .iter()
            .any(|input| input.crs.is_none());
        let shapes = match holder {
            Holder::Geometry(Some(column)) if is_undeclared && sheet.rows() > 0 => {
                Some((column, sheet.read_bytes(column)?))
            }
            _ => None,
        };
        let mut falls_back = false;
        for input in sheet.source.systems() {
            let declared = input.crs.filter(|_| !matches!(holder, Holder::Columns));
            let Some((column, shapes)) = shapes.as_ref().filter(|_| declared.is_none()) else {
                falls_back |= declared.is_none();
                let place = (self.place(declared.unwrap_or(fallback)))
                    .map_err(|error| Error::in_table(input.origin, error).with_hint(REMEDY))?;
                self.assign(input.rows, place);
                continue;
            };
            // An empty cell is a point that is stored apart, or nothing. It adds no system.
            let stored = input
                .rows
                .clone()
                .map(|row| &shapes[row])
                .find(|shape| !shape.is_empty());
            let (first, mut last) = (stored.and_then(Geometry::srid), None);
            for row in input.rows {
                let srid = if shapes[row].is_empty() {
                    first
                } else {
                    Geometry::srid(&shapes[row])
                };
                let place = match last {
                    Some((own, place)) if own == srid => place,
                    _ => {
                        falls_back |= srid.is_none();
                        let code = srid.map(|srid| format!("EPSG:{srid}"));
                        let place =
                            self.place(code.as_deref().unwrap_or(fallback))
                                .map_err(|error| {
                                    let problem = format!("has an SRID, and {error}");
                                    let message =
                                        sheet.source.row_error(row, Some(*column), &problem);
                                    Error::data(message).in_row(row).with_hint(REMEDY)
                                })?;
                        last.insert((srid, place)).1
                    }
                };
                self.assign(row..row + 1, place);
            }
        }
        Ok(falls_back)
    }

    fn finish(self, is_overridden: bool) -> Option<Arc<Systems>> {
        (is_overridden || self.systems.is_foreign()).then(|| self.systems.into())
    }
}

impl Systems {
    /// `None` if all rows are in WGS 84, and no declaration needs correcting.
    pub(super) fn select(
        job: &mut Job<'_>,
        sheet: &mut Sheet<'_, '_>,
        holder: Holder,
    ) -> Result<Option<Arc<Self>>, Error> {
        let (options, mut census) = (job.options, Census::default());
        let invalid = |name, error| Error::usage(format_args!("`{name}`: {error}"));
        let given = options.crs.as_deref().map(Crs::parse).transpose();
        let given = given.map_err(|error| invalid("crs", error))?;
        if let Some(definition) = &options.override_crs {
            census
                .place(definition)
                .map_err(|error| invalid("override_crs", error))?;
            job.ignore(&["crs"], "beside `override_crs`");
        } else if !census.take(sheet, holder, options.crs.as_deref().unwrap_or(WGS84))?
            && census
                .systems
                .distinct
                .iter()
                .any(|own| Some(own) != given.as_ref())
        {
            let reason =
                "since the input declares its own system; `override_crs` corrects a wrong one";
            job.ignore(&["crs"], reason);
        }
        for crs in census.systems.distinct.iter().filter(|crs| !crs.is_wgs84()) {
            let note = Note::Transformed(crs.name().into());
            job.notes
                .extend(Some(note).filter(|note| !job.notes.contains(note)));
        }
        Ok(census.finish(options.override_crs.is_some()))
    }

    /// The systems of a geometry that is only passed through, so that an unknown one is no error.
    pub(super) fn as_declared(sheet: &mut Sheet<'_, '_>) -> Option<Arc<Self>> {
        let shape = sheet.source.geometry().and_then(|own| own.shape);
        let mut census = Census::default();
        census.take(sheet, Holder::Geometry(shape), WGS84).ok()?;
        census.finish(false)
    }

    /// In the plane nothing is transformed, so all inputs must be in one system.
    pub(super) fn check_plane(job: &mut Job<'_>, sheet: &Sheet<'_, '_>) -> Result<(), Error> {
        job.ignore(
            &["crs", "override_crs"],
            "in the plane, where coordinates are taken as they are",
        );
        let inputs = sheet.source.systems();
        let mut declared = inputs
            .iter()
            .filter_map(|input| Some((input.crs?, input.origin)));
        let Some((first, origin)) = declared.next() else {
            return Ok(());
        };
        let is_same = |other| {
            other == first || Crs::parse(first).is_ok_and(|crs| Crs::parse(other) == Ok(crs))
        };
        declared.find(|(other, _)| !is_same(other)).map_or(Ok(()), |(_, other)| {
            let origin = origin.unwrap_or("an earlier input");
            let cause = format!("its coordinate system is not that of {origin}, and in the plane nothing is transformed");
            Err(Error::in_table(other, cause))
        })
    }

    pub(super) fn is_foreign(&self) -> bool {
        self.distinct.iter().any(|crs| !crs.is_wgs84())
    }

    pub(crate) fn of(&self, row: usize) -> &Crs {
        &self.distinct[self.places.get(row).map_or(0, |&place| place as usize)]
    }

    /// The system of all rows, if they have the same.
    pub(crate) fn common(&self) -> Option<&Crs> {
        (self.distinct.len() == 1).then(|| self.of(0))
    }
}

impl Outcome {
    /// Whether the input's geometry is in another system than WGS 84, in any row, or its
    /// declaration has been overridden. A writer then can't just pass it on as it is.
    pub fn is_transformed(&self) -> bool {
        self.whereabouts.crs.is_some()
    }

    /// Where a position in the geometry of an input's row is on WGS 84, if anywhere.
    pub fn to_wgs84(&self, row: usize, position: [f64; 2]) -> Option<[f64; 2]> {
        let systems = self.whereabouts.crs.as_ref();
        systems.map_or(Some(position), |systems| {
            systems.of(row).to_wgs84(position).ok()
        })
    }
}
