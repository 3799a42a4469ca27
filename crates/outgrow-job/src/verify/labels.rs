//! Checking a result on labels: its minzooms and sides, and every other column that it adds.

use outgrow_columns::{Notation, quoted};
use outgrow_map::Anchor;

use super::statements::{Misfit, Statements};
use super::verdict::{CellCheck, Verdict};
use crate::error::Error;
use crate::job::Job;
use crate::labels::places::{Material, Places, Reading, lines};
use crate::note::counted;
use crate::options::PerLabel;
use crate::outcome::{HIDDEN_BY, LABEL_ANCHOR, LABEL_POINT, LABEL_TEXT, MINZOOM};
use crate::sheet::Sheet;

/// A stated label point may be off by this share, as it is after a spreadsheet has saved it.
const POINT_ROUNDING: f64 = 1e-12;

pub(super) fn verify(
    job: &mut Job<'_>,
    sheet: &mut Sheet<'_, '_>,
    is_former: bool,
    check: Option<CellCheck<'_>>,
) -> Result<Verdict, Error> {
    let stated = Statements::read(job, sheet, &[MINZOOM], HIDDEN_BY)?;
    let floors = replaced_floors(job, sheet, &stated)?;
    let reading = Reading {
        is_former,
        floors,
        ..Reading::default()
    };
    let (places, material) = job.place(sheet, reading)?;
    let Places {
        ranking, labels, ..
    } = &places;
    let subject = format!("the minzooms of {}", counted(ranking.len(), "label"));

    let mut misfits = stated.misfits(ranking);
    let sides = further_columns(sheet, &places, &material, &mut misfits)?;
    drop(material);
    if let Some(check) = check {
        apply(check, sheet, &places, &stated, &mut misfits)?;
    }
    if !misfits.is_empty() {
        misfits.sort_by_key(|&(row, _)| row);
        return Ok(stated.verdict(sheet, &subject, &misfits));
    }
    let hiders = stated.references(ranking, || {
        let witness = labels.minzooms()?;
        Ok(Box::new(move |label| witness.hidden_by(label)))
    })?;
    let faults = labels.verify_with_anchors(|label| {
        let row = ranking.item(label);
        (
            stated.number(0, row),
            hiders[label],
            sides.get(row).copied().flatten(),
        )
    });
    Ok(Verdict::new(&subject, &faults, |fault| {
        fault.describe(|label| stated.name(sheet, ranking.item(label)))
    }))
}

/// The floors of a result that has replaced their column, as far as they had an effect: a label
/// that nobody hides starts at its floor.
fn replaced_floors(
    job: &Job<'_>,
    sheet: &mut Sheet<'_, '_>,
    stated: &Statements<'_>,
) -> Result<Option<Vec<f64>>, Error> {
    let Some(PerLabel::Named(name)) = &job.options.show_from else {
        return Ok(None);
    };
    let floor = |row| match stated.number(0, row) {
        zoom if zoom.is_finite() && !stated.has_reference(row) => zoom,
        _ => f64::NAN,
    };
    let is_replaced = sheet.find(name)? == sheet.find(MINZOOM)?;
    Ok(is_replaced.then(|| (0..sheet.rows()).map(floor).collect()))
}

/// Compares the stated texts and points with the true ones, and returns each row's stated side.
fn further_columns(
    sheet: &mut Sheet<'_, '_>,
    places: &Places,
    material: &Material<'_>,
    misfits: &mut Vec<Misfit>,
) -> Result<Vec<Option<Anchor>>, Error> {
    let [side, text] = [
        (LABEL_ANCHOR, places.has_sides),
        (LABEL_TEXT, material.measured.is_some()),
    ]
    .map(|(name, is_due)| sheet.named(is_due.then_some(name)));
    let [side, text] = [side?, text?].map(|column| column.map(|column| sheet.texts(column)));
    let mut point = Vec::new();
    for name in LABEL_POINT.iter().filter(|_| material.located.takes_all) {
        let column = sheet.require(name)?;
        point.push(sheet.numbers(column, Notation::Written));
    }
    if side.is_none() && text.is_none() && point.is_empty() {
        return Ok(Vec::new());
    }
    let cells = sheet.read()?;
    let mut sides = vec![None; sheet.rows()];
    for row in (0..sheet.rows()).filter(|&row| places.ranking.rank(row).is_some()) {
        let (true_point, true_text) = material.name(row);
        if let Some(stated) = side.map(|key| cells.text(key, row)) {
            sides[row] = stated.parse().ok();
            let problem = || {
                format!(
                    "has the {LABEL_ANCHOR} {}, which is no side",
                    quoted(stated)
                )
            };
            misfits.extend(sides[row].is_none().then(|| (row, problem())));
        }
        if text.is_some_and(|key| lines(cells.text(key, row)) != true_text) {
            misfits.push((
                row,
                format!("has another {LABEL_TEXT} than {}", quoted(true_text)),
            ));
        }
        for ((&key, name), due) in point.iter().zip(LABEL_POINT).zip(true_point) {
            let is_near = (cells.number(key, row) - due).abs() <= POINT_ROUNDING * due.abs();
            misfits.extend((!is_near).then(|| (row, format!("has another {name} than {due}"))));
        }
    }
    Ok(sides)
}

fn apply(
    check: CellCheck<'_>,
    sheet: &mut Sheet<'_, '_>,
    Places {
        ranking, labels, ..
    }: &Places,
    stated: &Statements<'_>,
    misfits: &mut Vec<Misfit>,
) -> Result<(), Error> {
    if labels.is_empty() {
        return Ok(());
    }
    let column = sheet.require(check.column)?;
    let cells = sheet.read_bytes(column)?;
    for rank in 0..ranking.len() {
        let row = ranking.item(rank);
        let (cell, minzoom) = (String::from_utf8_lossy(&cells[row]), stated.number(0, row));
        let fault = (check.fault)(&cell, minzoom, labels.zoom_range(rank).end);
        misfits.extend(
            fault
                .filter(|_| !minzoom.is_nan())
                .map(|fault| (row, format!("is in the wrong tiles: {fault}"))),
        );
    }
    Ok(())
}
