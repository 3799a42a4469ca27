//! The labels of a map as the features of a tileset.
//!
//! An archive is made to be published, so it holds nothing of the input but what is drawn, unless it
//! is asked to.

use std::collections::HashSet;
use std::io::{self, Write};

use outgrow_columns::{Columns, Properties, Scalar, SourceError, names};
use outgrow_job::{LabelMap, NewColumn, Options, Outcome};
use outgrow_map::{Projection, TextScale};

use crate::tiles::{NeedsMercator, Property, PropertyValue, Tally, TileRules};
use crate::tileset::{
    Feature, FeatureSource, LinePiece, Summary, TileValue, Tileset, choose_depth,
};

/// Writes labels as vector tiles in one PMTiles file, by way of a [`Tileset`].
///
/// Each label is in the layer [`TileRules::LAYER`] at the [zooms](TileRules::zooms) that show it, and
/// its id is its row in the input, from 1.
///
/// ```
/// use outgrow_job::{Frame, Job, Options};
/// use outgrow_web::{Archive, TileRules};
///
/// let mut frame = Frame::new().with_column("name", &["Paris"][..])?;
/// frame = frame.with_column("lon", &[2.35][..])?.with_column("lat", &[48.86][..])?;
/// let map = Job::new(&Options::new()).label_map(&mut frame, false)?;
///
/// let (rules, mut file) = (TileRules::new(&map, Archive::depth(&map)), Vec::new());
/// Archive::new(&rules).with_columns(&mut frame, &[0])?.write(&mut file)?;
/// assert!(file.starts_with(b"PMTiles"));
/// # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Archive<'a> {
    rules: &'a TileRules<'a>,
    /// The names of the chosen columns, and their values.
    columns: Option<(Vec<String>, Properties)>,
    results: &'a [(&'static str, NewColumn)],
    /// How the result names rows, if not by number.
    ids: Option<Properties>,
    attribution: &'a str,
}

impl<'a> Archive<'a> {
    /// The depth that [`choose_depth`] finds for the labels of a map.
    pub fn depth(map: &LabelMap) -> u8 {
        let rules = TileRules::new(map, TileRules::MAX_ZOOM);
        choose_depth((0..map.len()).map(|rank| feature(&rules, rank)))
    }

    /// An archive whose features have only the [properties](Property) that a style reads.
    pub fn new(rules: &'a TileRules<'a>) -> Self {
        Self {
            rules,
            columns: None,
            results: &[],
            ids: None,
            attribution: "",
        }
    }

    /// Follows the options `attribution` and `properties`. With `properties: all`, features have the
    /// result's columns too, such as `hidden_by`.
    ///
    /// # Errors
    ///
    /// As for [`with_columns`](Self::with_columns).
    pub fn with_options(
        mut self,
        table: &mut dyn Columns<'_>,
        options: &'a Options,
    ) -> Result<Self, SourceError> {
        self.attribution = options.attribution.as_deref().unwrap_or("");
        let Some(list) = options.properties.as_deref() else {
            return Ok(self);
        };
        let chosen = options.tile_columns(table)?;
        self = self.with_columns(table, &chosen)?;
        if list == "all" {
            let outcome = self.rules.map().outcome();
            self.results = outcome.columns();
            self.ids = outcome
                .id_column()
                .map(|ids| table.properties(&[ids]))
                .transpose()?;
        }
        Ok(self)
    }

    /// Gives the features the `chosen` columns of the table that the labels were made from.
    ///
    /// Empty cells are left out, and so are the columns of an earlier result. Tiles have only
    /// strings, numbers and booleans, so a nested value becomes JSON text, and bytes
    /// that are not UTF-8 become hexadecimal.
    ///
    /// # Errors
    ///
    /// If the table cannot be read, lacks one of the columns, or has another number of rows.
    pub fn with_columns(
        mut self,
        table: &mut dyn Columns<'_>,
        chosen: &[usize],
    ) -> Result<Self, SourceError> {
        let map = self.rules.map();
        if table.rows() != map.input_rows() {
            return Err("the table is not the one that the labels were made from".into());
        }
        let (all, mut seen) = (table.names(), HashSet::new());
        let (mut columns, mut keys) = (Vec::new(), Vec::new());
        let mut taken = HashSet::<String>::from_iter(self.rules.tally_names());
        for &column in chosen {
            let name = *all
                .get(column)
                .ok_or_else(|| format!("there is no column {column}"))?;
            if !self.is_result(name) && seen.insert(column) {
                let key = names::unused(name, |key| taken.contains(key));
                taken.insert(key.clone());
                columns.push(column);
                keys.push(key);
            }
        }
        self.columns = Some((keys, table.properties(&columns)?));
        Ok(self)
    }

    /// Credits the source of the data, in plain text.
    #[must_use]
    pub fn with_attribution(self, attribution: &'a str) -> Self {
        Self {
            attribution,
            ..self
        }
    }

    /// Writes the archive.
    ///
    /// # Errors
    ///
    /// If writing fails, or the labels are not in Web Mercator.
    pub fn write(&self, out: impl Write) -> io::Result<Summary> {
        let map = self.rules.map();
        if map.labels().layout().projection() != Projection::Mercator {
            return Err(io::Error::new(io::ErrorKind::InvalidInput, NeedsMercator));
        }
        let of_label = |rank| {
            self.rules
                .stages(rank)
                .into_iter()
                .map(move |tally| (rank, tally))
        };
        let source = Stages {
            archive: self,
            stages: (0..map.len()).flat_map(of_label).collect(),
        };
        let tileset = Tileset::new(&source, self.rules.max_zoom());
        tileset.with_attribution(self.attribution).write(out)
    }

    fn is_result(&self, name: &str) -> bool {
        let mut results = self.rules.map().outcome().columns().iter();
        name.starts_with(Property::PREFIX)
            || name == "tippecanoe"
            || results.any(|&(result, _)| result == name)
    }

    fn result<'s>(&'s self, column: &'s NewColumn, row: usize) -> Option<TileValue<'s>> {
        match column {
            NewColumn::Numbers(numbers) if numbers[row].is_finite() => {
                Some(TileValue::Number(numbers[row]))
            }
            NewColumn::Texts(texts) if !texts[row].is_empty() => Some(TileValue::Text(&texts[row])),
            NewColumn::Rows(rows) if rows[row] != Outcome::NO_ROW => match &self.ids {
                Some(ids) => ids
                    .row(rows[row] as usize)
                    .next()
                    .map(|(_, id)| tile_value(id)),
                None => Some(TileValue::Signed(i64::from(rows[row]) + 1)),
            },
            _ => None,
        }
    }
}

/// The [stages](TileRules::stages) of all labels, each with its label's rank.
struct Stages<'a> {
    archive: &'a Archive<'a>,
    stages: Vec<(usize, Option<Tally>)>,
}

impl FeatureSource for Stages<'_> {
    fn count(&self) -> usize {
        self.stages.len()
    }

    fn layers(&self) -> Vec<&str> {
        vec![TileRules::LAYER]
    }

    fn feature(&self, index: usize) -> Feature {
        let (rank, tally) = &self.stages[index];
        let mut feature = feature(self.archive.rules, *rank);
        if let Some(tally) = tally {
            feature.zooms = tally.zooms.clone();
        }
        feature
    }

    fn properties(&self, index: usize, emit: &mut dyn FnMut(&str, TileValue<'_>)) {
        let (archive, (rank, tally)) = (self.archive, &self.stages[index]);
        if let Some((keys, values)) = &archive.columns {
            let row = archive.rules.map().label(*rank).row;
            (values.row(row)).for_each(|(place, value)| emit(&keys[place], tile_value(value)));
        }
        let Some(row) = archive.rules.map().output_row(*rank) else {
            return;
        };
        for (name, column) in archive.results {
            archive
                .result(column, row)
                .into_iter()
                .for_each(|value| emit(name, value));
        }
        archive
            .rules
            .emit(*rank, tally.as_ref(), |name, value| match value {
                PropertyValue::Number(number) => emit(name, TileValue::Number(number)),
                PropertyValue::Text(text) => emit(name, TileValue::Text(&text)),
            });
    }
}

fn feature(rules: &TileRules<'_>, rank: usize) -> Feature {
    let (map, label) = (rules.map(), rules.map().label(rank));
    let piece = |angle| {
        let largest = map.text_scale().map_or(1.0, TextScale::largest);
        let width = label
            .short
            .map_or(0.0, |short| short.size[0])
            .max(label.size[0]);
        LinePiece {
            angle,
            length: width * largest + label.offset[0].abs(),
        }
    };
    let [left, top, right, bottom] = map.labels().reach(map.minzooms(), rank);
    let padding = label.padding;
    Feature {
        layer: 0,
        id: Some(label.row as u64 + 1),
        position: rules.position(rank),
        zooms: rules.shown(rank),
        reach: [
            left + padding,
            top + padding,
            right - padding,
            bottom - padding,
        ],
        line: (label
            .angle
            .filter(|_| rules.max_zoom() >= TileRules::LINE_ZOOM))
        .map(piece),
    }
}

fn tile_value(value: Scalar<'_>) -> TileValue<'_> {
    match value {
        Scalar::Boolean(truth) => TileValue::Boolean(truth),
        Scalar::Signed(number) => TileValue::Signed(number),
        Scalar::Unsigned(number) => TileValue::Unsigned(number),
        Scalar::Float(number) => TileValue::Number(number),
        Scalar::Text(text) => TileValue::Text(text),
    }
}
