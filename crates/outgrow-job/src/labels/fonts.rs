//! The stack of fonts that each row is measured in.

use std::collections::HashMap;

use outgrow_map::{Coverage, Font};

use super::table::Table;
use crate::error::Error;
use crate::job::Job;
use crate::note::Note;
use crate::options::Lookup;
use crate::sheet::{Cells, Sheet};

/// The files of a stack, by their places among [`Options::font_files`](crate::Options::font_files).
type Stack = Vec<usize>;

/// One value of the option. A look-up may leave a class without a file.
enum Entry {
    File(usize),
    Table(Table<Option<usize>>),
}

pub(crate) struct Fonts {
    entries: Vec<Entry>,
    /// The first is that of the defaults.
    pub(crate) stacks: Vec<Stack>,
    /// Empty if there is no look-up.
    of_rows: Vec<u32>,
}

impl Fonts {
    pub(crate) fn select(job: &Job<'_>, sheet: &mut Sheet<'_, '_>) -> Result<Self, Error> {
        let files = job.options.font_files();
        let has_lookup = job
            .options
            .font
            .iter()
            .any(|text| Lookup::of_files(text).is_some());
        if job.fonts.len() < files.len() && (has_lookup || job.fonts.is_empty()) {
            return Err(Error::usage(
                "`font` names fonts that the job has not been given",
            ));
        }
        let place = |file: &str| files.iter().position(|&own| own == file);
        let mut entries = Vec::new();
        for text in job.options.font.iter().filter(|_| has_lookup) {
            entries.extend(match Lookup::of_files(text) {
                Some(lookup) => {
                    let table =
                        Table::select("font", &lookup, ("FILE", &|file| Some(place(file))), sheet);
                    Some(Entry::Table(table?))
                }
                None => place(text).map(Entry::File),
            });
        }
        if !has_lookup {
            entries.extend((0..job.fonts.len()).map(Entry::File));
        }
        let mut fonts = Self {
            entries,
            stacks: Vec::new(),
            of_rows: Vec::new(),
        };
        fonts.stacks.push(fonts.stack(|_| None));
        Ok(fonts)
    }

    fn stack(&self, listed: impl Fn(&Table<Option<usize>>) -> Option<Option<usize>>) -> Stack {
        let file = |entry: &Entry| match entry {
            Entry::File(file) => Some(*file),
            Entry::Table(table) => listed(table).or(table.default)?,
        };
        self.entries.iter().filter_map(file).collect()
    }

    fn tables(&self) -> impl Iterator<Item = &Table<Option<usize>>> {
        self.entries.iter().filter_map(|entry| match entry {
            Entry::Table(table) => Some(table),
            Entry::File(_) => None,
        })
    }

    /// Looks up the stack of every row.
    pub(crate) fn assign(&mut self, cells: &Cells<'_>, rows: usize) {
        if self.tables().next().is_none() {
            return;
        }
        let mut known = HashMap::from([(self.stacks[0].clone(), 0)]);
        for row in 0..rows {
            let stack = self.stack(|table| table.listed(cells, row));
            self.of_rows
                .push(*known.entry(stack).or_insert_with_key(|stack| {
                    self.stacks.push(stack.clone());
                    self.stacks.len() as u32 - 1
                }));
        }
    }

    pub(crate) fn is_shared(&self) -> bool {
        self.of_rows.is_empty()
    }

    /// A row's place among the [`fonts`](Self::fonts).
    #[inline]
    pub(crate) fn of(&self, row: usize) -> usize {
        self.of_rows.get(row).map_or(0, |&stack| stack as usize)
    }

    /// The usual font and the others, made of the `given` ones. Each ends with the built-in font.
    pub(crate) fn fonts(&self, given: &[Font]) -> (Font, Vec<Font>) {
        let font = |stack: &Stack| {
            let members = stack
                .iter()
                .map(|&file| given[file].clone())
                .chain([Font::default()]);
            members
                .reduce(|font, next| font.with_fallback(&next))
                .unwrap_or_default()
        };
        (
            font(&self.stacks[0]),
            self.stacks[1..].iter().map(font).collect(),
        )
    }

    /// The warnings about look-ups, and about files among several that no text is drawn in.
    pub(crate) fn doubts(
        &self,
        job: &Job<'_>,
        used: (&[Font], &[Coverage]),
        cells: &Cells<'_>,
        rows: usize,
    ) -> Vec<Note> {
        let mut is_used = vec![false; job.fonts.len()];
        for ((stack, font), &coverage) in self.stacks.iter().zip(used.0).zip(used.1) {
            let mut faces = font.faces().iter();
            for &file in stack {
                // A font that another program measures uses no face.
                is_used[file] |= coverage == Coverage::default();
                for face in faces.by_ref().take(job.fonts[file].faces().len()) {
                    is_used[file] |= font
                        .faces_used(coverage)
                        .any(|used| std::ptr::eq(used, face));
                }
            }
        }
        let files = job.options.font_files().into_iter().zip(is_used);
        let unused = files.filter(|(_, is_used)| !is_used && job.fonts.len() > 1);
        (self.tables().filter_map(|table| table.doubt(cells, rows)))
            .chain(unused.map(|(file, _)| Note::UnusedFont(file.into())))
            .collect()
    }
}
