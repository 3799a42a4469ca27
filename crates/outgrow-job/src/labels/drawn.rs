//! What a drawing needs of the input, beyond the measured labels. All of it is by the input's row.

use outgrow_columns::{Notation, Texts};
use outgrow_geo::Geometry;
use outgrow_map::Icons;
use outgrow_threads::tabulate;

use super::material::Material;
use super::measures::Outline;
use super::places::Places;
use super::wording::lines;
use crate::error::Error;
use crate::options::Options;
use crate::sheet::Sheet;

pub(super) struct Drawn {
    pub(super) outline: Outline,
    pub(super) icons: Icons,
    pub(super) points: Vec<[f64; 2]>,
    /// Empty if none were read.
    pub(super) texts: Texts<'static>,
    pub(super) shorts: Option<Texts<'static>>,
    pub(super) font_files: Vec<Vec<usize>>,
    pub(super) group_names: Vec<String>,
    /// By label.
    pub(super) sums: Vec<(String, Vec<f64>)>,
    // The rest is for a viewer, and empty unless names are shown.
    pub(super) ids: Option<Texts<'static>>,
    pub(super) priorities: Option<(String, Texts<'static>)>,
    pub(super) geometries: Vec<(usize, Geometry)>,
    pub(super) axis_names: Option<[String; 2]>,
}

impl Drawn {
    pub(super) fn new(
        options: &Options,
        sheet: &mut Sheet<'_, '_>,
        places: &Places,
        material: &Material<'_>,
        shows_names: bool,
    ) -> Result<Self, Error> {
        let Material {
            cells,
            fields,
            located,
            ..
        } = material;
        let (rows, roster) = (sheet.rows(), &places.roster);
        let mut texts = Texts::new();
        if !fields.texts.is_empty() {
            (0..rows).for_each(|row| texts.push(&lines(material.text(row))));
        }

        let shown = [places.ids, places.priority].map(|column| column.filter(|_| shows_names));
        let keys = shown.map(|column| column.map(|column| sheet.texts(column)));
        let mut summed = Vec::new();
        for name in &options.sum {
            let column = sheet.require(name)?;
            summed.push(sheet.numbers(column, Notation::Optional));
        }
        let is_asked = keys.iter().any(Option::is_some) || !summed.is_empty();
        let further = if is_asked {
            sheet.read()?
        } else {
            Default::default()
        };
        let mut flawed = further
            .flawed_rows()
            .filter(|&row| roster.ranking.rank(row).is_some());
        if let Some(row) = flawed
            .next()
            .filter(|_| !summed.is_empty() && !options.skip_invalid)
            && let Some(flaw) = further.flaw(row)
        {
            return Err(
                Error::data(sheet.row_error(row, flaw.column(), &flaw.to_string())).in_row(row),
            );
        }
        let [ids, priorities] =
            keys.map(|key| key.map(|key| (0..rows).map(|row| further.text(key, row)).collect()));
        let sum = |key| {
            let number =
                |label| Some(further.number(key, roster.row(label))).filter(|it| !it.is_nan());
            (0..roster.len())
                .map(|label| number(label).unwrap_or(0.0))
                .collect()
        };

        let shapes = if shows_names && located.takes_all {
            rows
        } else {
            0
        };
        let geometry = |row| {
            roster
                .ranking
                .rank(row)
                .and_then(|_| Some((row, located.geometry(cells, row)?)))
        };
        let axis_name = |axis| {
            let column = located
                .column(axis)
                .filter(|&column| !sheet.is_geometry(column));
            column.map(|column| sheet.name(column).to_owned())
        };
        Ok(Self {
            outline: fields.outline,
            icons: options.icons.unwrap_or_default(),
            points: tabulate(rows, |row| material.point(row)),
            texts,
            shorts: material.shorts.clone(),
            font_files: fields.fonts.stacks.clone(),
            group_names: material.group_names.clone(),
            sums: summed
                .into_iter()
                .map(|key| (sheet.name(key.column).into(), sum(key)))
                .collect(),
            ids,
            priorities: shown[1]
                .map(|column| sheet.name(column).into())
                .zip(priorities),
            geometries: tabulate(shapes, geometry).into_iter().flatten().collect(),
            axis_names: axis_name(0)
                .zip(axis_name(1))
                .filter(|(x, y)| x != y)
                .map(Into::into),
        })
    }
}
