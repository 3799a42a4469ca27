//! Features for tippecanoe: each label with its point, its measures and the zooms of its tiles.

use std::borrow::Cow;
use std::collections::BTreeSet;

use outgrow_columns::{Blobs, Columns, Request, SourceError};
use outgrow_io::{Format, Table, Value, Writer};
use outgrow_job::{Options, Points};
use outgrow_web::{Property, PropertyValue, TileRules, TileZooms};

use crate::earlier;
use crate::table::with_outcome;

/// The rows of a table as GeoJSON features that follow the [`TileRules`], one a line. A row that is
/// no label stays as it is, and a feature's own `tippecanoe` member is merged with the new one.
///
/// ```
/// use outgrow_export::Features;
/// use outgrow_io::{ReadOptions, Table};
/// use outgrow_job::{Job, Options};
/// use outgrow_web::TileRules;
///
/// let mut table = Table::from_reader("a.csv", &b"name,lon,lat\nAlder,8,50\n"[..], &ReadOptions::new())?;
/// let options = Options::new();
/// let map = Job::new(&options).label_map(&mut table, false)?;
/// let rules = TileRules::new(&map, 14);
/// let mut lines = Vec::new();
/// Features::read(&mut table, &options, &rules)?.writer(&table).write(&mut lines)?;
/// assert!(String::from_utf8(lines)?.contains(r#""tippecanoe":{"minzoom":0}"#));
/// # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
/// ```
#[derive(Debug)]
pub struct Features<'a> {
    options: &'a Options,
    rules: TileRules<'a>,
    /// The columns to keep, if not all.
    kept: Option<Vec<usize>>,
    /// The members that the features came with.
    members: Option<Blobs<'static>>,
    /// Whether those have the zooms of an earlier result mixed in.
    are_merged: bool,
}

impl<'a> Features<'a> {
    /// The member of a feature that tippecanoe reads.
    pub const MEMBER: &'static str = earlier::MEMBER;

    /// Reads what the `table` that the labels were made from already says about tiles.
    ///
    /// # Errors
    ///
    /// The table cannot be read, or lacks a column of [`Options::properties`].
    pub fn read(
        table: &mut Table,
        options: &'a Options,
        rules: &'a TileRules<'a>,
    ) -> Result<Self, SourceError> {
        let kept = options
            .properties
            .as_ref()
            .filter(|&list| list != "all")
            .map(|_| options.tile_columns(table));
        let members = table.find(Self::MEMBER)?.map(|column| {
            let mut request = Request::default();
            request.bytes.push(column.index());
            Columns::read(table, &request).map(|mut cells| cells.bytes.swap_remove(0))
        });
        let mut features = Self {
            options,
            rules: rules.clone(),
            kept: kept.transpose()?,
            members: members.transpose()?,
            are_merged: Self::are_in(table),
        };
        // A member of its own may take a hider out of some tiles, or put it in another layer.
        let has_own = |row| features.member(row).is_some_and(|member| member != "{}");
        if (0..rules.map().rows()).any(has_own) {
            features.rules = features.rules.without_early_labels();
        }
        Ok(features)
    }

    /// Whether a table holds such features.
    pub fn are_in(table: &Table) -> bool {
        earlier::has_features(table)
    }

    /// What is wrong with the `member` of a label that is shown from `minzoom` up to `until`, as a
    /// sentence. Without a `max_zoom`, the tiles may have any depth.
    pub fn fault_in(
        member: &str,
        minzoom: f64,
        until: f64,
        max_zoom: Option<u8>,
    ) -> Option<String> {
        let fault = |depth| TileZooms::new(minzoom, until, depth).fault_in(member);
        let is_explained =
            || max_zoom.is_none() && (0..=TileRules::MAX_ZOOM).any(|depth| fault(depth).is_none());
        fault(max_zoom.unwrap_or(TileRules::DEFAULT_MAX_ZOOM)).filter(|_| !is_explained())
    }

    /// The tile layers that the labels' own members name, for a style to draw.
    pub fn layers(&self) -> BTreeSet<String> {
        let map = self.rules.map();
        let labelled = (0..map.rows()).filter(|&row| map.rank(row).is_some());
        labelled
            .filter_map(|row| TileZooms::layer(&self.member(row)?))
            .collect()
    }

    /// A writer of the features of `table`, which must be the one that was read.
    pub fn writer(&'a self, table: &'a Table) -> Writer<'a> {
        let (rules, map) = (&self.rules, self.rules.map());
        let mut writer = with_outcome(table, Format::GeoJsonLines, self.options, map.outcome());
        if let Some(kept) = &self.kept {
            writer = writer.with_properties(kept.iter().filter_map(|&column| table.column(column)));
            // `hidden_by` would publish the ids that were left out, so it counts rows instead.
            if map
                .outcome()
                .id_column()
                .is_some_and(|ids| !kept.contains(&ids))
            {
                writer = writer.with_ids(None);
            }
        }
        writer = (rules.properties().iter()).fold(writer, |writer, &property| {
            with_property(writer, rules, property)
        });
        // Features that are their points lose nothing, so the output may replace such an input.
        let own = table
            .coordinates()
            .map(|axes| axes.map(|axis| axis.index()));
        let are_points = matches!(map.outcome().points(), Points::Columns(axes) if Some(*axes) == own)
            && (0..map.len()).all(|rank| rules.point(rank) == map.label(rank).point);
        if !are_points {
            writer = writer.with_points(move |row| Some(rules.point(map.rank(row)?)));
            for (name, numbers) in map.traces() {
                writer = writer.column(name, move |row| match map.rank(row) {
                    Some(rank) if !numbers[rank].is_nan() => Value::Number(numbers[rank]),
                    _ => Value::Absent,
                });
            }
        }
        writer.member(Self::MEMBER, move |row| {
            Some(
                rules
                    .zooms(map.rank(row)?)
                    .to_tippecanoe(self.member(row).as_deref()),
            )
        })
    }

    /// The member that a row of the output came with.
    fn member(&self, row: usize) -> Option<Cow<'_, str>> {
        let sources = self.rules.map().outcome().source_rows();
        let row = sources.map_or(row, |sources| sources[row] as usize);
        let cell = Some(&self.members.as_ref()?[row]).filter(|cell| !cell.is_empty());
        let member = String::from_utf8_lossy(cell?);
        Some(if self.are_merged {
            TileZooms::given(&member).into()
        } else {
            member
        })
    }
}

fn with_property<'a>(
    writer: Writer<'a>,
    rules: &'a TileRules<'a>,
    property: Property,
) -> Writer<'a> {
    let value = move |row| rules.value(rules.map().rank(row)?, property);
    match property.is_text() {
        true => writer.text_column(property.name(), move |row| match value(row)? {
            PropertyValue::Text(text) => Some(text),
            PropertyValue::Number(_) => None,
        }),
        false => writer.column(property.name(), move |row| match value(row) {
            Some(PropertyValue::Number(number)) => Value::Number(number),
            _ => Value::Absent,
        }),
    }
}
