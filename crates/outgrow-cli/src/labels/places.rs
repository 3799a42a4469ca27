//! From an open file to placed labels, and on to their minzooms: the steps that `labels`, `view`
//! and `verify` share.

use outgrow::{Labels, Minzooms, Projection};
use outgrow_io::{Selection, Values};
use prefetch_index::prefetch_index;

use super::fields::{Fields, Texts};
use super::flags::LabelArgs;
use crate::console::{Console, Phase, counted};
use crate::failure::Failure;
use crate::input::Sheet;
use crate::ranking::Ranking;

/// The labels of a file. They are numbered by rank.
pub(crate) struct Places {
    pub(crate) sheet: Sheet,
    pub(crate) ranking: Ranking,
    pub(crate) fields: Fields,
    pub(crate) labels: Labels,
}

impl LabelArgs {
    /// Reads, ranks, projects and measures the labels. The cells that were read come apart from
    /// them, so that a caller with no further use for those can free them.
    pub(crate) fn place(
        &self,
        mut sheet: Sheet,
        texts: Texts,
        console: &Console,
    ) -> Result<(Places, Values), Failure> {
        let layout = self.layout()?;
        let mut selection = Selection::new();
        let fields = Fields::select(self, &mut sheet, texts, &mut selection)?;
        let values = sheet.read(selection, console)?;

        let check = |row| {
            let name = fields.name(&values, row);
            let checked = layout.check(&fields.label(name, &values, row));
            checked
                .map(|()| name)
                .map_err(|error| fields.reject(&values, row, error))
        };
        let admitted = sheet.admit(&values, &check, console)?;
        let (ranking, names) = sheet.rank(admitted, &values, console);
        let groups = fields.groups(&values);
        let labels = layout.place_with(ranking.len(), |rank| {
            // The texts lie in the order of the rows, so each would be a wait for memory.
            if let Some(coming) = names.get(rank + 8) {
                prefetch_index(coming.text.as_bytes(), 0);
            }
            let row = ranking.row(rank);
            let group = groups.get(row).copied().unwrap_or(0);
            fields.label(names[rank], &values, row).with_group(group)
        })?;
        let places = Places {
            sheet,
            ranking,
            fields,
            labels,
        };
        places.warn(&values, console);
        console.charge(Phase::Solve);
        Ok((places, values))
    }
}

impl Places {
    fn warn(&self, values: &Values, console: &Console) {
        let labels = &self.labels;
        if labels.layout().projection() == Projection::Mercator {
            let is_far = |&row: &usize| {
                self.fields.position[0].of(values, row).abs() > 360.0
                    && self.ranking.rank(row).is_some()
            };
            console.warn_of(
                (0..self.sheet.table.len()).filter(is_far).count(),
                "longitude",
                "beyond ±360° wrapped around; if the coordinates are projected, \
                 use --projection plane",
            );
        }
        console.warn_of(
            labels.clamped_latitudes(),
            "latitude",
            "beyond Mercator's limit of ±85.0511° got clamped to it",
        );
        console.warn_of(
            labels.texts_missing_glyphs(),
            "label",
            "had a character that the font lacks, and got a safe width for it",
        );
        console.warn_of(
            labels.blank_texts(),
            "label",
            "had no text, and got only the room of the padding",
        );
    }

    pub(crate) fn minzooms(&self, console: &Console) -> Result<Minzooms, Failure> {
        console.begin("solving");
        let minzooms = self
            .labels
            .minzooms_with(|fraction| console.progress(fraction))?;
        console.charge(Phase::Solve);
        let at_once = minzooms.as_slice().iter().filter(|&&zoom| zoom == 0.0);
        let (labels, at_once) = (counted(minzooms.len(), "label"), at_once.count());
        console.say(format_args!(
            "placed {labels}, {at_once} of them from zoom 0"
        ));
        console.warn_of(
            minzooms.never_shown(),
            "label",
            "can never be shown (duplicates, with an infinite minzoom)",
        );
        Ok(minzooms)
    }
}
