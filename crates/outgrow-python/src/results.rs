//! New columns as Python takes them: numbers in a `bytearray` that NumPy adopts, texts in a list.

use outgrow_job::{NewColumn, Outcome};
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyList};

/// Each column's name, NumPy type and values.
pub(crate) type Results<'py> = Vec<(&'static str, &'static str, Bound<'py, PyAny>)>;

pub(crate) fn results<'py>(
    py: Python<'py>,
    columns: &[(&'static str, NewColumn)],
) -> PyResult<Results<'py>> {
    let position = |row| {
        if row == Outcome::NO_ROW {
            -1
        } else {
            i64::from(row)
        }
    };
    let mut results = Vec::new();
    for (name, column) in columns {
        let (kind, values) = match column {
            NewColumn::Numbers(numbers) => ("float64", packed(py, numbers, f64::to_ne_bytes)?),
            NewColumn::Rows(rows) => (
                "int64",
                packed(py, rows, |row| position(row).to_ne_bytes())?,
            ),
            NewColumn::Ranks(ranks) => (
                "int64",
                packed(py, ranks, |rank| i64::from(rank).to_ne_bytes())?,
            ),
            NewColumn::Texts(texts) => ("object", PyList::new(py, texts.iter())?.into_any()),
            _ => continue,
        };
        results.push((*name, kind, values));
    }
    Ok(results)
}

fn packed<'py, T: Copy>(
    py: Python<'py>,
    values: &[T],
    bytes: impl Fn(T) -> [u8; 8],
) -> PyResult<Bound<'py, PyAny>> {
    let array = PyByteArray::new_with(py, 8 * values.len(), |room| {
        for (word, &value) in room.as_chunks_mut().0.iter_mut().zip(values) {
            *word = bytes(value);
        }
        Ok(())
    });
    array.map(Bound::into_any)
}
