//! What an earlier job on labels left in a table. It goes as a whole, since any part of it would be
//! wrong beside new minzooms.

use outgrow_io::{Column, Table, Writer};
use outgrow_job::Outcome;
use outgrow_web::{Property, TileZooms};

/// The member of a feature that tippecanoe reads.
pub(crate) const MEMBER: &str = "tippecanoe";

/// Whether a table holds the features that an earlier job wrote for tippecanoe.
pub(crate) fn has_features(table: &Table) -> bool {
    [Property::Minzoom.name(), MEMBER]
        .into_iter()
        .all(|name| matches!(table.find(name), Ok(Some(_))))
}

/// Results start with `minzoom`. A column before that is the user's own whatever its name, and so
/// is one that the new job has read.
pub(crate) fn without_earlier<'a>(writer: Writer<'a>, table: &Table) -> Writer<'a> {
    let first = table.replaced_by(Outcome::OF_LABELS[0]);
    let is_result = |&column: &Column| {
        let (name, follows) = (table.name(column), |first: Column| {
            first.index() < column.index()
        });
        let is_ours = Outcome::RESULTS.contains(&name) && first.is_some_and(follows);
        (is_ours || name.starts_with(Property::PREFIX)) && !table.has_read(column)
    };
    let writer = table
        .columns()
        .filter(is_result)
        .fold(writer, Writer::without);
    match table.find(MEMBER) {
        Ok(Some(member)) if has_features(table) => writer.with_edit(member, |member| {
            Some(TileZooms::given(member)).filter(|own| own != "{}")
        }),
        _ => writer,
    }
}
