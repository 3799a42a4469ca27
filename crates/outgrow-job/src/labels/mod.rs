//! The job on labels: the zoom from which each is shown.

mod along;
mod drawn;
mod fields;
mod fonts;
mod layout;
pub(crate) mod map;
pub(crate) mod material;
pub(crate) mod measures;
mod names;
pub(crate) mod places;
pub(crate) mod result;
mod roster;
mod table;
pub(crate) mod wording;

use outgrow_columns::Columns;
use outgrow_map::Minzooms;

use crate::error::Error;
use crate::job::{Job, Stage};
use crate::note::Note;
use crate::outcome::{LABEL_ROW, Outcome};
use crate::sheet::Sheet;
use drawn::Drawn;
use map::LabelMap;
use material::Material;
use places::{Places, Reading};
use result::{Rows, Solved, further_columns};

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
        Ok(self.solve_places(&places, material, &sheet)?.0)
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
        let drawn = Drawn::new(self.options, &mut sheet, &places, &material, shows_names)?;
        let (outcome, minzooms, rows) = self.solve_places(&places, material, &sheet)?;
        Ok(LabelMap {
            places,
            drawn,
            minzooms,
            rows,
            outcome,
        })
    }

    fn solve_places(
        &mut self,
        places: &Places,
        material: Material<'_>,
        sheet: &Sheet<'_, '_>,
    ) -> Result<(Outcome, Minzooms, Option<Rows>), Error> {
        let Places {
            roster,
            labels,
            ids,
            ..
        } = places;
        if roster.ranking.is_empty() && sheet.rows() > 0 {
            return Err(sheet.error("no row can be placed, since none is valid and has a position"));
        }
        let watcher = self.watcher;
        let minzooms = labels.minzooms_with(|share| watcher(Stage::Solving(share)))?;
        self.reach(Stage::Solved)?;

        let (mut placed, mut at_once, mut never) = (0, 0, 0);
        for (label, &zoom) in minzooms.as_slice().iter().enumerate() {
            let zoom = minzooms
                .short_minzoom(label)
                .map_or(zoom, |short| short.min(zoom));
            if places.has_row(&minzooms, label) {
                placed += 1;
                at_once += usize::from(zoom == 0.0);
                never += usize::from(zoom.is_infinite());
            }
        }
        self.notes.push(Note::Placed(placed, at_once));
        self.count(never, Note::NeverShown);

        let further = further_columns(self.options, &material);
        let rows = further
            .contains(&LABEL_ROW)
            .then(|| Rows::new(places, &minzooms));
        let solved = Solved {
            places,
            minzooms: &minzooms,
            rows: rows.as_ref(),
        };
        let outcome = Outcome {
            columns: solved.columns(&further, &material),
            ids: *ids,
            whereabouts: material.located.into_whereabouts(),
        };
        Ok((outcome, minzooms, rows))
    }
}
