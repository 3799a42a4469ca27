//! GeoJSON features and plain JSON records, in an array, a collection or one after another.

mod crs;
mod fields;
mod index;
mod runs;
mod survey;

use super::blocks::{Grammar, Index, row_counts};
use super::window::Window;
use crate::cell::{Cell, recycle};
use crate::dataset::{Field, Original, Role, Row, Schema, Visit};
use crate::error::Error;
use crate::format::Format;
use crate::options::ReadOptions;
use crate::syntax::feature::Feature;
use crate::syntax::pattern::Parser;
use crate::syntax::scanner::Scanner;
use fields::Keys;
use index::Indexer;
use runs::blanks;
use survey::Survey;

pub(super) fn is_json(sample: &str) -> bool {
    let after_blanks = |text: &'_ str| text[blanks(text)..].chars().next();
    match after_blanks(sample) {
        Some('[') => matches!(after_blanks(&sample[blanks(sample) + 1..]), Some('{' | ']')),
        first => first == Some('{'),
    }
}

pub(super) fn index(window: Window<'_>, options: &ReadOptions) -> Result<Index, Error> {
    let mut indexer = Indexer {
        window,
        survey: Survey::new(options.any_crs),
        members: Vec::new(),
    };
    let format = indexer.run()?;
    let Indexer {
        window,
        survey,
        members,
    } = indexer;
    let is_declared_for_all = members.iter().any(|(name, _)| name == "crs");
    let crs = survey.crs(is_declared_for_all, window.rows())?;
    let fields = survey
        .fields
        .list(!format.is_records(), &options.coordinate_names);
    let blocks = window.finish();
    let grammar = Objects {
        format,
        first_property: fields
            .iter()
            .take_while(|field| field.role != Role::Property)
            .count(),
        properties: survey.fields.properties,
        fields: fields.clone(),
    };
    let schema = Schema {
        crs,
        members,
        has_features: !format.is_records(),
        non_finite: survey.non_finite,
        ..Schema::new(format, fields, row_counts(&blocks))
    };
    Ok(Index {
        schema,
        blocks,
        grammar: Box::new(grammar),
    })
}

struct Objects {
    format: Format,
    fields: Vec<Field>,
    /// These are consecutive columns, from `first_property` on.
    properties: Keys,
    first_property: usize,
}

impl Objects {
    /// Visits each row of a block with its offset.
    #[inline]
    fn for_each_object(
        &self,
        text: &str,
        mut visit: impl FnMut(usize, &Feature<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (mut parser, mut offset) = (Parser::default(), 0);
        // The first pass has seen nothing but commas and white space between the rows.
        while let Some(gap) = memchr::memchr(b'{', &text.as_bytes()[offset..]) {
            offset += gap;
            let mut scanner = Scanner::new(&text[offset..]);
            let scanned = parser.scan(&mut scanner, self.format.is_records());
            scanned.map_err(|_| Error::changed())?;
            visit(offset, &parser.feature)?;
            offset += scanner.at;
        }
        Ok(())
    }
}

impl Grammar for Objects {
    fn scan(&self, text: &str, wanted: &[usize], visit: &mut Visit<'_>) -> Result<(), Error> {
        // Where each property goes, since a search for each would be quadratic in a wide table.
        let mut places = vec![None; self.properties.len()];
        for (place, &column) in wanted.iter().enumerate() {
            if self.fields[column].role == Role::Property {
                places[column - self.first_property] = Some(place);
            }
        }
        let wants_properties = places.iter().any(Option::is_some);
        let (mut spare, mut recent) = (Vec::with_capacity(wanted.len()), Vec::new());
        // The position of each wanted property in the last row, and its place.
        let mut taken = Vec::new();
        self.for_each_object(text, |_, feature| {
            let mut cells = recycle(std::mem::take(&mut spare));
            cells.extend(
                wanted
                    .iter()
                    .map(|&column| outer_cell(feature, &self.fields[column].role)),
            );
            if wants_properties {
                let properties = &feature.properties.0;
                if !feature.is_repeat {
                    taken.clear();
                    taken.extend(properties.iter().enumerate().filter_map(|(position, own)| {
                        let key = self.properties.find(own.key, position, &mut recent)?;
                        Some((position, places[key]?))
                    }));
                }
                for &(position, place) in &taken {
                    cells[place] = Cell::Json(properties[position].value.0);
                }
            }
            let mut row = Row::new(&cells);
            if !self.format.is_records() {
                row.original = Original::Feature(feature);
            }
            visit(row)?;
            spare = recycle(cells);
            Ok(())
        })
    }

    fn offsets(&self, text: &str) -> Result<Vec<usize>, Error> {
        let mut offsets = Vec::new();
        self.for_each_object(text, |offset, _| {
            offsets.push(offset);
            Ok(())
        })?;
        Ok(offsets)
    }

    fn noun(&self) -> Option<&'static str> {
        match self.format {
            Format::GeoJson => Some("feature"),
            Format::JsonRecords => Some("record"),
            _ => None,
        }
    }
}

/// The cell of a column that is no property.
#[inline]
fn outer_cell<'a>(feature: &Feature<'a>, role: &Role) -> Cell<'a> {
    let json = match role {
        Role::Coordinate(axis) => match feature.point.get(*axis) {
            // A point that lacks its second coordinate is a bad row, not another geometry.
            None if *axis == 1 && !feature.point.is_empty() => return Cell::Null,
            coordinate => coordinate.copied(),
        },
        Role::Geometry if !feature.is_bare_point() => {
            return Cell::Json(
                feature
                    .members
                    .get("geometry")
                    .map_or("null", |json| json.0),
            );
        }
        Role::Member(name) => feature.members.get(name),
        _ => None,
    };
    json.map_or(Cell::Absent, |json| Cell::Json(json.0))
}
