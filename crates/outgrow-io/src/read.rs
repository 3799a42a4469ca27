//! Reading chosen columns into memory.
//!
//! A clean file takes one parallel pass, in which numbers have a decimal point. Only if a number
//! with a comma or two points turns up is the file surveyed for its decimal marks and read again.

use outgrow_columns::{Blobs, Cells, DecimalMark, Flaw, Numbers, Request, Texts};
use outgrow_geo::Geometry;

use crate::cell::Cell;
use crate::dataset::Role;
use crate::error::{Error, ErrorKind};
use crate::marks::Marks;
use crate::note::Note;
use crate::row::Row;
use crate::rows::Rows;
use crate::syntax::json::Json;

pub(crate) fn read(
    rows: &mut Rows,
    marks: &mut Marks,
    request: &Request,
) -> Result<Cells<'static>, Error> {
    if u32::try_from(rows.len()).is_err() {
        let cause = format!("the table has more than the limit of {} rows", u32::MAX);
        return Err(Error::new(ErrorKind::Limit, cause));
    }
    marks.notations.extend(request.numbers.iter().copied());
    let (cells, needs_survey) = Pass::new(rows, marks, request).run()?;
    if !needs_survey || marks.given.is_some() {
        return Ok(cells);
    }
    let with_comma = marks.survey(rows, &request.numbers)?;
    if with_comma.is_empty() {
        return Ok(cells);
    }
    drop(cells);
    let says_so = |note: &Note| matches!(note, Note::DecimalComma(told) if with_comma.iter().all(|name| told.contains(name)));
    if !rows.schema.notes.iter().any(says_so) {
        rows.schema.notes.push(Note::DecimalComma(with_comma));
    }
    Ok(Pass::new(rows, marks, request).run()?.0)
}

/// The cells of consecutive rows, and whether a decimal point alone fails to explain one.
type Batch = (Cells<'static>, bool);

struct Pass<'a> {
    rows: &'a Rows,
    request: &'a Request,
    /// For each of the request's numbers.
    marks: Vec<DecimalMark>,
    /// A coordinate among those.
    coordinate: Option<usize>,
    /// Whether rows without a point are of use, so that their flaws count.
    wants_shapes: bool,
}

impl<'a> Pass<'a> {
    fn new(rows: &'a Rows, marks: &Marks, request: &'a Request) -> Self {
        let numbers = || request.numbers.iter().map(|&(column, _)| column);
        let (point, shape) = (rows.coordinates(), rows.with_role(&Role::Geometry));
        Self {
            rows,
            request,
            marks: numbers().map(|column| marks.of(column)).collect(),
            coordinate: numbers().find(|column| point.is_some_and(|axes| axes.contains(column))),
            wants_shapes: shape.is_some_and(|shape| request.bytes.contains(&shape)),
        }
    }

    fn run(&self) -> Result<Batch, Error> {
        let request = self.request;
        let numbers = request.numbers.iter().map(|(column, _)| column);
        let wanted = Vec::from_iter(numbers.chain(&request.texts).chain(&request.bytes).copied());
        let mut whole = Cells {
            numbers: vec![Numbers::default(); request.numbers.len()],
            texts: vec![Texts::new(); request.texts.len()],
            bytes: vec![Blobs::new(); request.bytes.len()],
            invalid: Vec::new(),
        };
        let mut needs_survey = false;
        self.rows.fold(
            &wanted,
            (whole.clone(), false),
            |part, index, row, _| self.push_row(part, index as u32, row),
            |(part, needs)| {
                whole.append(part);
                needs_survey |= needs;
            },
        )?;
        Ok((whole, needs_survey))
    }

    #[inline]
    fn push_row(&self, (part, needs_survey): &mut Batch, index: u32, row: &Row<'_>) {
        let is_pointless =
            (self.coordinate).is_some_and(|axis| matches!(row.get(axis), Cell::Absent));
        let mut flaw = (!row.surplus.is_empty()).then(|| Flaw::ExtraCells {
            cells: row.header + row.surplus.len(),
            header: row.header,
        });
        let columns = self.request.numbers.iter().zip(&self.marks);
        for ((&(column, notation), &mark), numbers) in columns.zip(&mut part.numbers) {
            let reading = row.get(column).number(notation, mark);
            numbers.push(reading.value, reading.remainder);
            *needs_survey |= reading.needs_survey;
            let is_coordinate =
                || matches!(self.rows.schema.fields[column].role, Role::Coordinate(_));
            if !(reading.is_valid || is_pointless && is_coordinate()) {
                flaw.get_or_insert(Flaw::NotANumber(column));
            }
        }
        for (&column, texts) in self.request.texts.iter().zip(&mut part.texts) {
            match row.get(column) {
                Cell::Json(json) if Json(json).is_nested() => {
                    texts.push("");
                    // Only a block's first flaw can be the one that is shown.
                    let path = (part.invalid.is_empty()).then(|| Json(json).path_to_text());
                    let whole = |path| format!("{}.{path}", self.rows.name(column)).into();
                    flaw.get_or_insert(Flaw::NotText(column, path.flatten().map(whole)));
                }
                cell => cell.with_shown(|text| texts.push(text)),
            }
        }
        for (&column, blobs) in self.request.bytes.iter().zip(&mut part.bytes) {
            match row.get(column) {
                Cell::Bytes(bytes) | Cell::Wkb(bytes) => blobs.push(bytes),
                Cell::Point(xy) => blobs.push(&Geometry::Point(xy.into()).to_wkb()),
                cell => blobs.push(cell.text().as_bytes()),
            }
        }
        if let Some(flaw) = flaw.filter(|_| self.wants_shapes || !is_pointless) {
            part.invalid.push((index, flaw));
        }
    }
}
