//! From columns to placed labels: the steps that every job on labels shares.

use outgrow_geo::{Geometry, Surface};
use outgrow_map::{Coverage, Labels, Minzooms, Projection};
use outgrow_threads::tabulate;

use super::fields::Fields;
use super::material::Material;
use super::measures::{Measures, Outline};
use super::roster::Roster;
use crate::admission::Standing;
use crate::error::Error;
use crate::job::Job;
use crate::note::Note;
use crate::options::{Geometries, Lines, Options};
use crate::outcome::{LABEL_ROW, MINZOOM};
use crate::position::Locator;
use crate::priority::Keys;
use crate::sheet::Sheet;

const AREA: &str = "outgrow:area";
const LENGTH: &str = "outgrow:length";

/// The width and height that a name has to fit, in a result that has points in place of its polygons.
pub(crate) const ROOM: [&str; 2] = ["outgrow:room_x", "outgrow:room_y"];

/// Columns of areas and lengths, by row.
type Sizes = Vec<(&'static str, Vec<f64>)>;

/// How a job departs from the plain reading of its options.
#[derive(Default)]
pub(crate) struct Reading {
    /// Texts are read even where they give no label its size.
    pub(crate) shows_names: bool,
    /// Each row's lowest zoom, in place of the option.
    pub(crate) floors: Option<Vec<f64>>,
    /// Whether each row is centred, in place of the option.
    pub(crate) centred: Vec<bool>,
    /// Each row's room, or NaN, in place of that of its polygon.
    pub(crate) rooms: Option<Vec<[f64; 2]>>,
}

/// The labels of a table.
pub(crate) struct Places {
    pub(crate) roster: Roster,
    pub(crate) labels: Labels,
    pub(crate) ids: Option<usize>,
    /// The column of the first key of the priority.
    pub(crate) priority: Option<usize>,
    /// If the table is an earlier result with a row for each label: whether a row repeats the line
    /// of the one before it.
    echoes: Vec<bool>,
    /// Those that the options read.
    pub(crate) sizes: Sizes,
}

impl Places {
    pub(crate) fn is_echo(&self, row: usize) -> bool {
        self.echoes.get(row) == Some(&true)
    }

    /// Whether a label has a row in the result. A repeat that is never shown has none.
    pub(crate) fn has_row(&self, minzooms: &Minzooms, label: usize) -> bool {
        let is_shown = || {
            self.labels
                .pieces(minzooms, label)
                .any(|piece| !piece.zooms.is_empty())
        };
        !self.roster.is_repeat(label) || is_shown()
    }
}

impl Job<'_> {
    /// Reads, ranks, projects and measures the labels.
    pub(crate) fn place<'a>(
        &mut self,
        sheet: &mut Sheet<'_, 'a>,
        reading: Reading,
    ) -> Result<(Places, Material<'a>), Error> {
        let (options, rows) = (self.options, sheet.rows());
        options.check_labels()?;
        self.warn_of_idle_options(reading.shows_names);
        let sizes = self.supply_sizes(sheet)?;
        let keys = Keys::select(options, sheet)?;
        let is_along = options.lines == Some(Lines::Along);
        // An earlier result says which rows are one line, and what that was called.
        let lines = match is_along && sheet.find(MINZOOM)?.is_some() {
            true => sheet.find(LABEL_ROW)?,
            false => None,
        };
        let ids = sheet.ids(options.id.as_deref())?.or(lines);
        let lines = lines.map(|column| sheet.texts(column));
        let named = [options.lon.as_deref(), options.lat.as_deref()];
        let locator = Locator::select(self, sheet, options.axes(), named)?;
        let measures = Measures::select(options, sheet, reading.floors)?;
        let mut fields = Fields::select(self, sheet, measures, reading.shows_names)?;
        let cells = self.read(sheet)?;

        fields.fonts.assign(&cells, rows);
        let (usual, others) = fields.fonts.fonts(&self.fonts);
        let layout = options.layout().with_fonts(usual, others);
        let wanted = options.geometry.or(is_along.then_some(Geometries::All));
        let mut located = locator.locate(sheet, &cells, wanted.filter(|_| named == [None; 2]))?;
        if let Some(rooms) = reading.rooms {
            located.rooms = rooms;
        }
        let mut material = Material::new(cells, fields, located);
        let Material { cells, located, .. } = &material;
        let echoes = lines.map_or(Vec::new(), |key| {
            tabulate(rows, |row| {
                row > 0
                    && cells.text(key, row) == cells.text(key, row - 1)
                    && located.bytes(row) == located.bytes(row - 1)
                    && (located.geometry(cells, row)).is_some_and(|line| line.dimension() == 1)
            })
        });
        let judge = |row| match echoes.get(row) == Some(&true) {
            true => Ok(Standing::Echo),
            false => material.judge(&layout, row),
        };
        let admitted = self.admit(sheet, cells, &|row| located.is_exempt(cells, row), judge)?;
        self.count(admitted.nowhere, |count| located.nowhere(count));
        let ranking = keys.rank(admitted.ranking, cells, self);

        let wraps = material.fields.outline == Outline::Text && options.max_width.is_some();
        material.prepare(
            &layout,
            &ranking,
            wraps,
            is_along || options.repeat.is_some(),
        );
        material.centred = reading.centred;
        material.short_boxes = self.short_boxes.into();
        let roster = Roster::new(options, &material, &layout, ranking)?;
        let labels = layout.place_gathered(
            roster.len(),
            |label| material.name(roster.row(label)),
            |label, name| roster.label(&material, label, name),
        )?;
        let places = Places {
            roster,
            labels,
            ids,
            priority: keys.first_column(),
            echoes,
            sizes,
        };
        self.warn_of_doubts(&places, &material, rows);
        Ok((places, material))
    }

    /// Gives the sheet the columns of areas and lengths that an option mentions, unless it has them
    /// from an earlier result.
    fn supply_sizes(&mut self, sheet: &mut Sheet<'_, '_>) -> Result<Sizes, Error> {
        type Size = fn(&Geometry, Surface) -> f64;
        let texts = Options::ALL
            .iter()
            .flat_map(|option| self.options.given(option.name));
        let texts = Vec::from_iter(texts.map(|text| text.to_lowercase()));
        let mut wanted = vec![(AREA, Geometry::area as Size), (LENGTH, Geometry::length)];
        wanted.retain(|(name, _)| {
            texts.iter().any(|text| text.contains(name)) && !sheet.source.names().contains(name)
        });
        if wanted.is_empty() {
            return Ok(Vec::new());
        }
        let surface = match self.options.projection() {
            Projection::Plane => Surface::Plane,
            _ => Surface::Mercator,
        };
        let geometries = self.geometries_in(sheet)?;
        let supply = |(name, size): (&'static str, Size)| {
            let sizes = tabulate(geometries.len(), |row| {
                (geometries[row].as_ref()).map_or(f64::NAN, |own| size(own, surface))
            });
            sheet.supply(name, sizes.clone());
            (name, sizes)
        };
        Ok(wanted.into_iter().map(supply).collect())
    }

    fn warn_of_doubts(&mut self, places: &Places, material: &Material<'_>, rows: usize) {
        let (labels, ranking) = (&places.labels, &places.roster.ranking);
        let Material {
            cells,
            fields,
            located,
            ..
        } = material;
        let taking_part = || (0..rows).filter(|&row| ranking.rank(row).is_some());
        if labels.layout().projection() == Projection::Mercator {
            let is_far =
                |&row: &usize| material.point(row)[0].abs() > 360.0 && ranking.rank(row).is_some();
            self.count((0..rows).filter(is_far).count(), Note::WrappedLongitudes);
        }
        self.count(labels.clamped_latitudes(), Note::ClampedLatitudes);
        self.count(labels.texts_missing_glyphs(), |count| {
            let coverage = labels
                .coverages()
                .iter()
                .fold(Coverage::default(), |all, &own| all | own);
            Note::EstimatedTexts(
                count,
                coverage.estimated_scripts().map(Into::into).collect(),
            )
        });
        if self.options.icon.is_none() {
            self.count(labels.blank_texts(), Note::BlankTexts);
        }
        self.notes.extend(fields.measures.doubts(cells, rows));
        self.notes.extend(fields.sides.doubt(cells, rows));
        self.notes.extend(fields.icon_anchor.doubt(cells, rows));
        if fields.outline == Outline::Text {
            let used = (labels.layout().fonts(), labels.coverages());
            self.notes
                .extend(fields.fonts.doubts(self, used, cells, rows));
        }
        if self.options.priority.is_empty() && located.takes_all && ranking.len() > 1 {
            let has_area = taking_part().any(|row| located.room(row).is_some());
            let has_length = || {
                taking_part().any(|row| {
                    located
                        .geometry(cells, row)
                        .is_some_and(|own| own.dimension() > 0)
                })
            };
            let size = if has_area {
                Some(AREA)
            } else {
                has_length().then_some(LENGTH)
            };
            self.notes.extend(size.map(Note::RankBySize));
        }
    }
}
