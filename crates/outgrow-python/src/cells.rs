//! One column as Python hands it over, copied into memory that needs no interpreter.
//!
//! Numbers come as `bytes`, which the stable ABI can read and nobody can change meanwhile.

use outgrow_columns::{Array, Blobs, Offsets, Texts, quoted};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyBytes, PyList, PyString};

/// The `Cells` of `python/outgrow/_cells.py`.
#[derive(FromPyObject)]
pub(crate) struct Cells<'py> {
    kind: String,
    values: Bound<'py, PyAny>,
    offsets: PyBackedBytes,
    missing: PyBackedBytes,
    numbers: PyBackedBytes,
    nested: PyBackedBytes,
}

/// A column that any thread can read.
pub(crate) struct Column {
    pub(crate) array: Array<'static>,
    /// The rows whose text is the JSON of an object or array, ascending.
    pub(crate) nested: Vec<usize>,
}

impl Cells<'_> {
    /// Copies the cells of the column `name`.
    pub(crate) fn copy(&self, name: &str) -> PyResult<Column> {
        let array: Array<'static> = match &*self.kind {
            "float64" => numbers(self.bytes()?, f64::from_ne_bytes).into(),
            "float32" => numbers(self.bytes()?, f32::from_ne_bytes).into(),
            "int64" => numbers(self.bytes()?, i64::from_ne_bytes).into(),
            "uint64" => numbers(self.bytes()?, u64::from_ne_bytes).into(),
            "bool" => truths(self.bytes()?).into(),
            "utf8" => self.joined(name)?.into(),
            "bytes" => self.blobs()?.into(),
            _ => self.strings(name)?.into(),
        };
        Ok(Column {
            array: array
                .with_missing(truths(&self.missing))
                .with_numbers(numbers(&self.numbers, f64::from_ne_bytes)),
            nested: numbers(&self.nested, |row| i64::from_ne_bytes(row) as usize),
        })
    }

    fn bytes(&self) -> PyResult<&[u8]> {
        Ok(self.values.cast::<PyBytes>()?.as_bytes())
    }

    fn joined(&self, name: &str) -> PyResult<Texts<'static>> {
        let offsets = numbers(&self.offsets, i64::from_ne_bytes);
        let cells = Blobs::from_buffers(self.bytes()?, Offsets::I64(&offsets));
        let broken = || PyValueError::new_err(format!("the column {} is corrupt", quoted(name)));
        let text = |(row, cell)| str::from_utf8(cell).map_err(|_| not_unicode(row, name));
        cells
            .ok_or_else(broken)?
            .iter()
            .enumerate()
            .map(text)
            .collect()
    }

    fn strings(&self, name: &str) -> PyResult<Texts<'static>> {
        let mut texts = Texts::new();
        for (row, cell) in self.values.cast::<PyList>()?.iter().enumerate() {
            let text = cell.cast::<PyString>()?.to_str();
            texts.push(text.map_err(|_| not_unicode(row, name))?);
        }
        Ok(texts)
    }

    fn blobs(&self) -> PyResult<Blobs<'static>> {
        let mut blobs = Blobs::new();
        for cell in self.values.cast::<PyList>()? {
            blobs.push(cell.cast::<PyBytes>()?.as_bytes());
        }
        Ok(blobs)
    }
}

pub(crate) fn numbers<T, const N: usize>(bytes: &[u8], number: impl Fn([u8; N]) -> T) -> Vec<T> {
    bytes.as_chunks().0.iter().copied().map(number).collect()
}

fn truths(bytes: &[u8]) -> Vec<bool> {
    bytes.iter().map(|&byte| byte != 0).collect()
}

fn not_unicode(row: usize, name: &str) -> PyErr {
    let name = quoted(name);
    PyValueError::new_err(format!(
        "row {row}, column {name}: the text is not valid Unicode"
    ))
}
