//! JavaScript's data as [`Columns`]. A column crosses when a job first reads it, so the others cost
//! nothing and may hold anything. A [`Frame`] of those that have crossed applies the rules for cells.

use outgrow_columns::names::{folded, unused};
use outgrow_columns::{Array, Cells, Columns, Flaw, Frame, Geometry, Request, SourceError, Texts};

use crate::host::{Message, receive, receive_strings, receive_texts, send};

/// What `js/table.js` knows without looking at a cell.
pub(crate) struct Heading {
    rows: usize,
    names: Vec<String>,
    /// For GeoJSON, the features' own members. Their columns follow the properties, and are followed
    /// by the two coordinates and the geometry.
    members: Option<Vec<String>>,
    crs: Option<String>,
}

impl Heading {
    pub(crate) fn receive() -> Self {
        let counts = receive::<u32>();
        let [names, members, mut crs] = [(); 3].map(|()| receive_strings());
        Self {
            rows: counts[0] as usize,
            names,
            members: (counts[1] > 0).then_some(members),
            crs: crs.pop(),
        }
    }
}

pub(crate) struct Table {
    heading: Heading,
    geometry: Option<Geometry>,
    frame: Frame<'static>,
    /// For each column of the frame: which it is, and its rows that hold an object or an array.
    fetched: Vec<(usize, Vec<u32>)>,
}

impl Table {
    /// A feature's coordinates get the names of the `axes`.
    pub(crate) fn new(mut heading: Heading, axes: [&str; 2]) -> Self {
        let names = &mut heading.names;
        let geometry = heading.members.as_ref().map(|members| {
            let mut add = |prefix: &str, name: &str| {
                let is_taken = |name: &str| names.iter().any(|own| folded(own) == folded(name));
                let prefix = if is_taken(name) { prefix } else { "" };
                names.push(unused(&format!("{prefix}{name}"), is_taken));
                names.len() - 1
            };
            for member in members {
                add("feature_", member);
            }
            Geometry {
                point: Some(axes.map(|axis| add("geometry_", axis))),
                shape: Some(add("feature_", "geometry")),
            }
        });
        Self {
            heading,
            geometry,
            frame: Frame::new(),
            fetched: Vec::new(),
        }
    }

    fn place(&self, column: usize) -> Option<usize> {
        self.fetched.iter().position(|(own, _)| *own == column)
    }

    /// The place of a column in the frame, which gets it now if need be.
    fn fetch(&mut self, column: usize) -> Result<usize, SourceError> {
        if let Some(place) = self.place(column) {
            return Ok(place);
        }
        send(Message::Column, column.to_string().as_bytes());
        let numbers = receive::<f64>();
        let texts: Texts<'_> = receive_texts(|texts| texts.collect());
        self.fetched.push((column, receive::<u32>()));
        let array = match texts.is_empty() {
            true => Array::from(numbers),
            false => Array::from(texts).with_numbers(numbers),
        };
        let mut frame = std::mem::take(&mut self.frame);
        let point = self.geometry.and_then(|geometry| geometry.point);
        if let Some([Some(x), Some(y)]) = point.map(|point| point.map(|axis| self.place(axis))) {
            let (point, shape) = (Some([x, y]), None);
            frame = frame.with_geometry(Geometry { point, shape });
        }
        self.frame = frame.with_column(&self.heading.names[column], array)?;
        Ok(self.fetched.len() - 1)
    }
}

impl Columns<'static> for Table {
    fn rows(&self) -> usize {
        self.heading.rows
    }

    fn names(&self) -> Vec<&str> {
        self.heading.names.iter().map(|name| name.trim()).collect()
    }

    fn nested(&mut self, path: &str) -> Option<usize> {
        send(Message::Path, path.as_bytes());
        (!receive::<u8>().is_empty()).then(|| {
            self.heading.names.push(path.into());
            self.heading.names.len() - 1
        })
    }

    fn geometry(&self) -> Option<Geometry> {
        self.geometry
    }

    fn crs(&self) -> Option<&str> {
        self.heading.crs.as_deref()
    }

    fn read(&mut self, request: &Request) -> Result<Cells<'static>, SourceError> {
        let mut placed = request.clone();
        let numbers = placed.numbers.iter_mut().map(|(column, _)| column);
        for column in numbers.chain(&mut placed.texts).chain(&mut placed.bytes) {
            *column = self.fetch(*column)?;
        }
        let mut cells = self.frame.read(&placed)?;
        for (_, flaw) in &mut cells.invalid {
            if let Flaw::NotANumber(place) = flaw {
                *place = self.fetched[*place].0;
            }
        }
        for (column, nested) in placed.texts.iter().map(|&place| &self.fetched[place]) {
            let flaw = |&row| (row, Flaw::NotText(*column, None));
            cells.invalid.extend(nested.iter().map(flaw));
        }
        cells.invalid.sort_by_key(|&(row, _)| row);
        cells.invalid.dedup_by_key(|&mut (row, _)| row);
        Ok(cells)
    }

    fn row_error(&self, row: usize, column: Option<usize>, problem: &str) -> String {
        let place = column.and_then(|column| self.place(column));
        self.frame.row_error(row, place, problem)
    }
}
