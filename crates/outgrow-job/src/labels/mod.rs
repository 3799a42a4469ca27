//! The job on labels: the zoom from which each is shown.

mod fields;
mod layout;
pub(crate) mod map;
pub(crate) mod measures;
pub(crate) mod places;

use outgrow_columns::Columns;
use outgrow_map::Minzooms;
use outgrow_threads::{tabulate, unzip};

use crate::error::Error;
use crate::job::{Job, Stage, ensure_memory};
use crate::note::Note;
use crate::outcome::{
    HIDDEN_BY, LABEL_ANCHOR, LABEL_POINT, LABEL_TEXT, MINZOOM, NewColumn, Outcome, Whereabouts,
};
use crate::sheet::Sheet;
use map::{Details, LabelMap};
use places::{Material, Places, Reading};

/// What a viewer's page takes while it is made, a third above what a million places took.
const BYTES_A_VIEWED_LABEL: usize = 700;

/// The new columns that are known before the labels are solved, and where the rows are.
type Known = (Vec<(&'static str, NewColumn)>, Whereabouts);

impl Job<'_> {
    /// Finds the zoom from which each row's label is shown.
    ///
    /// # Errors
    ///
    /// The options are bad, a column is missing, a row is bad and those are not skipped, there are
    /// rows and none has a position, or the job is cancelled.
    pub fn minzooms(&mut self, columns: &mut dyn Columns<'_>) -> Result<Outcome, Error> {
        let mut sheet = Sheet::new(columns);
        let (places, material) = self.place(&mut sheet, Reading::default())?;
        // This frees the cells, and the solver needs the room.
        let known = known(material, &places, sheet.rows());
        let minzooms = self.solve_places(&places, &sheet)?;
        Ok(outcome(&places, &minzooms, known, sheet.rows()))
    }

    /// Like [`minzooms`](Self::minzooms), and keeps all that is needed to draw the labels.
    ///
    /// With `shows_names`, boxes and disks get their texts too, and labels their ids and
    /// priorities, as a viewer shows them.
    ///
    /// # Errors
    ///
    /// As for [`minzooms`](Self::minzooms).
    pub fn label_map(
        &mut self,
        columns: &mut dyn Columns<'_>,
        shows_names: bool,
    ) -> Result<LabelMap, Error> {
        let mut sheet = Sheet::new(columns);
        let reading = Reading {
            shows_names,
            ..Reading::default()
        };
        let (places, material) = self.place(&mut sheet, reading)?;
        ensure_memory(
            sheet.rows(),
            usize::from(shows_names) * BYTES_A_VIEWED_LABEL,
        )?;
        let details = Details::new(&mut sheet, &places, &material, shows_names)?;
        let known = known(material, &places, sheet.rows());
        let minzooms = self.solve_places(&places, &sheet)?;
        let outcome = outcome(&places, &minzooms, known, sheet.rows());
        Ok(LabelMap {
            places,
            details,
            minzooms,
            outcome,
        })
    }

    fn solve_places(&mut self, places: &Places, sheet: &Sheet<'_, '_>) -> Result<Minzooms, Error> {
        if places.labels.is_empty() && sheet.rows() > 0 {
            return Err(sheet.error("no row can be placed, since none is valid and has a position"));
        }
        let watcher = self.watcher;
        let minzooms = (places.labels).minzooms_with(|share| watcher(Stage::Solving(share)))?;
        self.reach(Stage::Solved)?;
        let at_once = minzooms.as_slice().iter().filter(|&&zoom| zoom == 0.0);
        self.notes
            .push(Note::Placed(minzooms.len(), at_once.count()));
        self.count(minzooms.never_shown(), Note::NeverShown);
        Ok(minzooms)
    }
}

fn known(material: Material<'_>, places: &Places, rows: usize) -> Known {
    let Material {
        cells,
        located,
        measured,
        ..
    } = material;
    let mut columns = Vec::from_iter(measured.map(|texts| (LABEL_TEXT, NewColumn::Texts(texts))));
    for (axis, name) in LABEL_POINT
        .into_iter()
        .enumerate()
        .filter(|_| located.takes_all)
    {
        let coordinate = |row| {
            places
                .ranking
                .rank(row)
                .map(|_| located.known(&cells, row)[axis])
        };
        let numbers = tabulate(rows, |row| coordinate(row).unwrap_or(f64::NAN));
        columns.push((name, NewColumn::Numbers(numbers)));
    }
    (columns, located.into_whereabouts())
}

fn outcome(
    places: &Places,
    minzooms: &Minzooms,
    (known, whereabouts): Known,
    rows: usize,
) -> Outcome {
    let Places {
        ranking, labels, ..
    } = places;
    let (zooms, hiders) = unzip(rows, 4096, |row| match ranking.rank(row) {
        Some(rank) => {
            let hider = minzooms
                .hidden_by(rank)
                .map(|hider| ranking.item(hider) as u32);
            (minzooms.minzoom(rank), hider.unwrap_or(Outcome::NO_ROW))
        }
        None => (f64::NAN, Outcome::NO_ROW),
    });
    let mut columns = vec![
        (MINZOOM, NewColumn::Numbers(zooms)),
        (HIDDEN_BY, NewColumn::Rows(hiders)),
    ];
    if places.has_sides {
        let sides = tabulate(rows, |row| {
            ranking.rank(row).map(|rank| labels.anchor(minzooms, rank))
        });
        let names = sides.iter().map(|side| side.map_or("", |side| side.name()));
        columns.push((LABEL_ANCHOR, NewColumn::Texts(names.collect())));
    }
    columns.extend(known);
    Outcome {
        columns,
        ids: places.ids,
        whereabouts,
    }
}
