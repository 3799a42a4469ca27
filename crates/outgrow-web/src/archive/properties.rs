//! The properties of a feature: chosen columns of the input, the result, and what a style reads.

use outgrow_columns::{Columns, Request, SourceError, names};
use outgrow_job::{NewColumn, Outcome};

use super::fields::Field;
use super::mvt::Value;
use crate::tiles::{Property, PropertyValue, TileRules};

#[derive(Clone, Debug)]
pub(super) struct Properties<'a> {
    rules: &'a TileRules<'a>,
    fields: Vec<(String, Field<'a>)>,
    /// How the result names rows, if not by number.
    ids: Option<Field<'a>>,
}

impl<'a> Properties<'a> {
    pub(super) fn new(rules: &'a TileRules<'a>) -> Self {
        Self {
            rules,
            fields: Vec::new(),
            ids: None,
        }
    }

    /// Takes the `chosen` columns of `table`, in one pass over it.
    pub(super) fn read<'c: 'a>(
        &mut self,
        table: &mut dyn Columns<'c>,
        chosen: &[usize],
    ) -> Result<(), SourceError> {
        let (all, ids) = (table.names(), self.rules.map().outcome().id_column());
        if table.rows() != self.rules.map().rows() || ids.is_some_and(|ids| ids >= all.len()) {
            return Err("the table is not the one that the labels were made from".into());
        }
        let (mut request, mut keys) = (Request::default(), Vec::<String>::new());
        for &column in chosen {
            let name = *all
                .get(column)
                .ok_or_else(|| format!("there is no column {column}"))?;
            if !self.is_result(name) && !request.bytes.contains(&column) {
                request.bytes.push(column);
                keys.push(names::unused(name, |key| {
                    keys.iter().any(|taken| taken == key)
                }));
            }
        }
        request.bytes.extend(ids);
        let cells = match request.bytes.is_empty() {
            true => Vec::new(),
            false => table.read(&request)?.bytes,
        };
        let field = |(column, cells)| Field::new(table.kind(column), cells);
        let mut fields = request.bytes.into_iter().zip(cells).map(field);
        self.fields = keys.into_iter().zip(&mut fields).collect();
        self.ids = fields.next();
        Ok(())
    }

    fn results(&self) -> &'a [(&'static str, NewColumn)] {
        self.rules.map().outcome().columns()
    }

    fn is_result(&self, name: &str) -> bool {
        name.starts_with(Property::PREFIX)
            || name == "tippecanoe"
            || self.results().iter().any(|&(result, _)| result == name)
    }

    /// The name of each key, and its type as TileJSON spells it.
    pub(super) fn keys(&self) -> Vec<(&str, &'static str)> {
        let fields = (self.fields.iter()).map(|(name, field)| (name.as_str(), field.type_name()));
        let results = self
            .results()
            .iter()
            .map(|(name, column)| match (column, &self.ids) {
                (NewColumn::Texts(_), _) => (*name, "String"),
                (NewColumn::Rows(_), Some(ids)) => (*name, ids.type_name()),
                _ => (*name, "Number"),
            });
        let measured = self
            .rules
            .properties()
            .iter()
            .map(|property| match property.is_text() {
                true => (property.name(), "String"),
                false => (property.name(), "Number"),
            });
        fields.chain(results).chain(measured).collect()
    }

    /// Appends the record of the label that has this rank and row.
    pub(super) fn push(&self, rank: usize, row: usize, record: &mut Vec<u8>) {
        for (key, (_, field)) in self.fields.iter().enumerate() {
            field.push(row, key, record);
        }
        for (key, (_, column)) in (self.fields.len()..).zip(self.results()) {
            match column {
                NewColumn::Numbers(numbers) if numbers[row].is_finite() => {
                    Value::number(numbers[row]).push(key, record)
                }
                NewColumn::Texts(texts) if !texts[row].is_empty() => {
                    Value::Text(&texts[row]).push(key, record)
                }
                NewColumn::Rows(rows) if rows[row] != Outcome::NO_ROW => match &self.ids {
                    Some(ids) => ids.push(rows[row] as usize, key, record),
                    None => Value::Signed(i64::from(rows[row]) + 1).push(key, record),
                },
                _ => {}
            }
        }
        for (property, value) in self.rules.values(rank) {
            let earlier = (self.rules.properties().iter()).take_while(|&&other| other != property);
            let key = self.fields.len() + self.results().len() + earlier.count();
            match value {
                PropertyValue::Number(number) => Value::number(number).push(key, record),
                PropertyValue::Text(text) => Value::Text(&text).push(key, record),
            }
        }
    }
}
