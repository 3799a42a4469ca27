//! A table with the columns of a job.

use outgrow_io::{Format, Table, Value, Writer};
use outgrow_job::{NewColumn, Options, Outcome};

use crate::earlier::without_earlier;
use crate::geometry::with_geometry;

/// A writer of `table` with the columns of `outcome`, which a job with `options` made from it.
///
/// Rows refer to each other by id. An output with a geometry gets the one that the job used. New
/// minzooms take the place of all that an earlier job on labels added.
pub fn with_outcome<'a>(
    table: &'a Table,
    format: Format,
    options: &Options,
    outcome: &'a Outcome,
) -> Writer<'a> {
    let ids = outcome.id_column().and_then(|column| table.column(column));
    let mut writer = Writer::new(table, format).with_ids(ids);
    writer = (outcome.source_rows().into_iter()).fold(writer, Writer::with_rows);
    if outcome.numbers(Outcome::OF_LABELS[0]).is_some() {
        writer = without_earlier(writer, table);
    }
    let writer = with_geometry(writer, table, format, options, outcome);
    (outcome.columns().iter()).fold(writer, |writer, (name, cells)| {
        with_column(writer, name, cells, outcome)
    })
}

fn with_column<'a>(
    writer: Writer<'a>,
    name: &str,
    cells: &'a NewColumn,
    outcome: &'a Outcome,
) -> Writer<'a> {
    let or_absent = move |row, value| {
        if outcome.has_result(row) {
            value
        } else {
            Value::Absent
        }
    };
    match cells {
        // JSON's `null` stands for infinity.
        NewColumn::Numbers(numbers) => writer.column(name, move |row| match numbers[row] {
            number if number.is_nan() => Value::Absent,
            number => or_absent(row, Value::Number(number)),
        }),
        NewColumn::Ranks(ranks) => writer.column(name, move |row| {
            or_absent(row, Value::Integer(ranks[row].into()))
        }),
        NewColumn::Rows(rows) => writer.column(name, move |row| match rows[row] {
            Outcome::NO_ROW => or_absent(row, Value::Empty),
            other => Value::Row(other as usize),
        }),
        NewColumn::Texts(texts) => writer.text_column(name, move |row| {
            outcome.has_result(row).then(|| &texts[row])
        }),
        _ => unreachable!("`outgrow-job` makes no other kind of column"),
    }
}
