//! The output's columns: the old ones in their order, and new ones in place of or after them.

use std::collections::HashSet;

use outgrow_columns::names::{same, unused};

use super::Export;
use crate::cell::Type;
use crate::dataset::{Field, Role};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Old(usize),
    New(usize),
}

impl Origin {
    /// The input's columns among `origins`.
    pub(crate) fn olds(origins: impl IntoIterator<Item = Self>) -> Vec<usize> {
        let old = |origin| match origin {
            Self::Old(column) => Some(column),
            Self::New(_) => None,
        };
        origins.into_iter().filter_map(old).collect()
    }
}

impl Export<'_> {
    /// The new column that replaces an old one of this name.
    #[inline]
    pub(crate) fn replacement(&self, old: &str) -> Option<usize> {
        self.columns.iter().position(|new| same(old, &new.name))
    }

    /// Whether the caller has left this column out.
    pub(crate) fn leaves_out(&self, column: usize) -> bool {
        match &self.rows.schema.fields[column].role {
            Role::Property => self
                .kept
                .as_ref()
                .is_some_and(|kept| kept.binary_search(&column).is_err()),
            Role::Member(name) => self.is_stale(name),
            _ => false,
        }
    }

    /// The columns of a format that takes those old ones that are `admitted`.
    pub(crate) fn layout(&self, admitted: impl Fn(&Field) -> bool) -> Vec<Origin> {
        let mut placed = vec![false; self.columns.len()];
        let mut layout = Vec::new();
        for (old, field) in self.rows.written_fields().iter().enumerate() {
            match self
                .replacement(&field.name)
                .filter(|_| !matches!(field.role, Role::Coordinate(_)))
            {
                _ if !admitted(field) => {}
                None if self.leaves_out(old) => {}
                None => layout.push(Origin::Old(old)),
                Some(new) if !std::mem::replace(&mut placed[new], true) => {
                    layout.push(Origin::New(new))
                }
                Some(_) => {}
            }
        }
        layout.extend(
            (0..placed.len())
                .filter(|&new| !placed[new])
                .map(Origin::New),
        );
        layout
    }

    /// The columns of a format without geometry, in which coordinates stand for a point.
    pub(crate) fn flat_layout(&self) -> Vec<Origin> {
        self.layout(|field| field.role != Role::Geometry || field.kind != Type::Point)
    }

    /// As written.
    pub(crate) fn name(&self, origin: Origin) -> &str {
        match origin {
            Origin::Old(column) => &self.rows.schema.fields[column].name,
            Origin::New(new) => &self.columns[new].name,
        }
    }

    /// A different name for each column, for a format whose readers keep only one of two.
    pub(crate) fn unique_names(&self, layout: &[Origin]) -> Vec<String> {
        let name = |origin| match origin {
            Origin::Old(column) if self.rows.schema.fields[column].kind == Type::Untyped => {
                self.rows.name(column)
            }
            _ => self.name(origin),
        };
        let all: HashSet<&str> = layout.iter().map(|&origin| name(origin)).collect();
        let mut seen = HashSet::new();
        let unique = |(position, &origin): (usize, &Origin)| match name(origin) {
            name if !name.is_empty() && seen.insert(name) => name.to_owned(),
            name => {
                let stem = if name.is_empty() { "column" } else { name };
                unused(&format!("{stem}_{}", position + 1), |name| {
                    all.contains(name)
                })
            }
        };
        layout.iter().enumerate().map(unique).collect()
    }
}
