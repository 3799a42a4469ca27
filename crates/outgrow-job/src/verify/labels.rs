//! Checking a result on labels: its minzooms and sides, and every other column that it adds.

use outgrow_columns::Notation;
use outgrow_map::{Anchor, Statement};
use outgrow_solvers::Ranking;
use outgrow_threads::tabulate;

use super::further::Further;
use super::seating::seat;
use super::statements::{Misfit, Statements};
use super::verdict::{CellCheck, Verdict};
use crate::error::Error;
use crate::job::Job;
use crate::labels::places::{Places, ROOM, Reading};
use crate::labels::result::further_columns;
use crate::note::counted;
use crate::options::{Lines, PerLabel};
use crate::outcome::{HIDDEN_BY, LABEL_ANCHOR, LABEL_POINT, LABEL_ROW, MINZOOM};
use crate::sheet::Sheet;

pub(super) fn verify(
    job: &mut Job<'_>,
    sheet: &mut Sheet<'_, '_>,
    check: Option<CellCheck<'_>>,
) -> Result<Verdict, Error> {
    let mut stated = Statements::read(job, sheet, &[MINZOOM], HIDDEN_BY)?;
    let is_along = job.options.lines == Some(Lines::Along) && sheet.find(LABEL_ROW)?.is_some();
    // Features for tiles have their label points in place of their lines and polygons.
    let is_reduced = check.is_some() && sheet.find(LABEL_POINT[0])?.is_some();
    if is_reduced && is_along {
        let cause =
            "features for tiles lack the lines that their labels follow, so these can't be checked";
        return Err(sheet
            .error(cause)
            .with_hint("a result in any other format can"));
    }
    if is_along {
        stated.name_rows_by(LABEL_ROW, sheet)?;
    }
    let reading = Reading {
        floors: replaces_floors(job, sheet)?.then(|| stated_floors(sheet, &stated)),
        centred: if is_reduced {
            centred(sheet)?
        } else {
            Vec::new()
        },
        rooms: if is_reduced { rooms(sheet)? } else { None },
        ..Reading::default()
    };
    let (places, material) = job.place(sheet, reading)?;
    let Places { roster, labels, .. } = &places;
    let further = Further::read(&further_columns(job.options, &material), sheet)?;

    // A *seat* is the rank of a row among those that have a label.
    let proposal = is_along.then(|| labels.minzooms()).transpose()?;
    let (seated, label_in) = match &proposal {
        Some(proposal) => seat(&places, &further, proposal),
        None => (roster.ranking.clone(), (0..roster.len()).collect()),
    };
    let subject = format!("the minzooms of {}", counted(seated.len(), "label"));
    let mut misfits = stated.misfits(&seated);
    let completed = tabulate(seated.len(), |seat| {
        let row = seated.item(seat);
        let plain = Statement {
            minzoom: stated.number(0, row),
            ..Statement::default()
        };
        further
            .complete(
                plain,
                (row, label_in[seat]),
                &places,
                &material,
                proposal.as_ref(),
            )
            .map_err(|problem| (row, problem))
    });
    drop((material, further));
    let mut statements = vec![
        Statement {
            minzoom: f64::INFINITY,
            ..Statement::default()
        };
        labels.len()
    ];
    for (&label, completed) in label_in.iter().zip(completed) {
        match completed {
            Ok(statement) => statements[label] = statement,
            Err(misfit) => misfits.push(misfit),
        }
    }
    if let Some(check) = check {
        let zooms = |seat: usize| {
            let Statement {
                minzoom,
                short_minzoom,
                ..
            } = statements[label_in[seat]];
            short_minzoom.map_or(minzoom, |short| short.min(minzoom))
                ..labels.zoom_range(label_in[seat]).end
        };
        misfits.extend(apply(check, sheet, &seated, zooms)?);
    }
    if !misfits.is_empty() {
        misfits.sort_by_key(|&(row, _)| row);
        misfits.dedup_by_key(|&mut (row, _)| row);
        return Ok(stated.verdict(sheet, &subject, &misfits));
    }

    let hiders = stated.references(&seated, || {
        let witness = proposal.map_or_else(|| labels.minzooms(), Ok)?;
        let label_in = label_in.clone();
        Ok(Box::new(move |seat| {
            label_in
                .binary_search(&witness.hidden_by(label_in[seat])?)
                .ok()
        }))
    })?;
    for (&label, hider) in label_in.iter().zip(hiders) {
        statements[label].hidden_by =
            hider.map(|seat| label_in.get(seat).copied().unwrap_or(usize::MAX));
    }
    let faults = labels.verify_statements(&|label| statements[label]);
    let name = |label: usize| match label_in.binary_search(&label) {
        Ok(seat) => stated.name(sheet, seated.item(seat)),
        Err(_) => format!(
            "{} lacks a row for a label, which",
            stated.name(sheet, roster.row_at(label, 0))
        ),
    };
    Ok(Verdict::new(&subject, &faults, |fault| {
        fault.describe(name)
    }))
}

/// Whether the result has taken the place of the column of floors.
fn replaces_floors(job: &Job<'_>, sheet: &mut Sheet<'_, '_>) -> Result<bool, Error> {
    match &job.options.show_from {
        Some(PerLabel::Named(name)) => Ok(sheet.find(name)? == sheet.find(MINZOOM)?),
        _ => Ok(false),
    }
}

/// The floors, as far as they had an effect: a label that nobody hides starts at its floor.
fn stated_floors(sheet: &Sheet<'_, '_>, stated: &Statements<'_>) -> Vec<f64> {
    let floor = |row| match stated.number(0, row) {
        zoom if zoom.is_finite() && !stated.has_reference(row) => zoom,
        _ => f64::NAN,
    };
    (0..sheet.rows()).map(floor).collect()
}

/// Whether each row states that it is centred, as a name on an inner point is.
fn centred(sheet: &mut Sheet<'_, '_>) -> Result<Vec<bool>, Error> {
    let Some(key) = sheet.find(LABEL_ANCHOR)?.map(|column| sheet.texts(column)) else {
        return Ok(Vec::new());
    };
    let cells = sheet.read()?;
    Ok(Vec::from_iter(
        (0..sheet.rows()).map(|row| cells.text(key, row) == Anchor::Center.name()),
    ))
}

/// The room that each row states, if the result has such columns.
fn rooms(sheet: &mut Sheet<'_, '_>) -> Result<Option<Vec<[f64; 2]>>, Error> {
    let [width, height] = ROOM;
    let Some(columns) = sheet.find(width)?.zip(sheet.find(height)?) else {
        return Ok(None);
    };
    let keys = <[usize; 2]>::from(columns).map(|column| sheet.numbers(column, Notation::Optional));
    let cells = sheet.read()?;
    Ok(Some(Vec::from_iter(
        (0..sheet.rows()).map(|row| keys.map(|key| cells.number(key, row))),
    )))
}

/// The rows whose cells fail `check`, for labels that are shown at the `zooms` of their seats.
fn apply(
    check: CellCheck<'_>,
    sheet: &mut Sheet<'_, '_>,
    seated: &Ranking,
    zooms: impl Fn(usize) -> std::ops::Range<f64>,
) -> Result<Vec<Misfit>, Error> {
    if seated.is_empty() {
        return Ok(Vec::new());
    }
    let column = sheet.require(check.column)?;
    let cells = sheet.read_bytes(column)?;
    let misfit = |seat| {
        let (row, zooms) = (seated.item(seat), zooms(seat));
        let fault = (check.fault)(
            &String::from_utf8_lossy(&cells[row]),
            zooms.start,
            zooms.end,
        )?;
        (!zooms.start.is_nan()).then(|| (row, format!("is in the wrong tiles: {fault}")))
    };
    Ok((0..seated.len()).filter_map(misfit).collect())
}
