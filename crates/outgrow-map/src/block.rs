//! A few labels at a time, in columns.
//!
//! One long loop over whole labels waits for each result before it can go on. Short loops over a
//! column let the processor work on several labels at once.

use crate::label::{Content, Label};

/// The most labels in a block.
pub(crate) const BLOCK: usize = 64;

pub(crate) struct Block<'a> {
    len: usize,
    points: [[f64; 2]; BLOCK],
    texts: [&'a str; BLOCK],
    /// All about a label but its point and its text: one for each label, or one that they share.
    models: Vec<Label<'a>>,
}

impl<'a> Block<'a> {
    pub(crate) fn new() -> Self {
        Self {
            len: 0,
            points: [[0.0; 2]; BLOCK],
            texts: [""; BLOCK],
            models: Vec::new(),
        }
    }

    /// Replaces the contents by `labels`.
    #[inline(always)]
    pub(crate) fn set(&mut self, labels: impl Iterator<Item = Label<'a>>) {
        self.models.clear();
        self.models.extend(labels);
        self.copy_names();
    }

    fn copy_names(&mut self) {
        self.len = self.models.len();
        let names = self.points.iter_mut().zip(&mut self.texts);
        for (label, (point, text)) in self.models.iter().zip(names) {
            *point = label.position;
            *text = match label.content {
                Content::Text(text) => text,
                _ => "",
            };
        }
    }

    /// Replaces the contents by labels like `model`, with these points and texts.
    #[inline(always)]
    pub(crate) fn set_alike(
        &mut self,
        model: &Label<'a>,
        names: impl ExactSizeIterator<Item = ([f64; 2], &'a str)>,
    ) {
        self.len = names.len();
        self.models.clear();
        self.models.extend((self.len > 0).then_some(model));
        for (name, (point, text)) in names.zip(self.points.iter_mut().zip(&mut self.texts)) {
            (*point, *text) = name;
        }
    }

    #[inline]
    pub(crate) fn points(&mut self) -> &mut [[f64; 2]] {
        &mut self.points[..self.len]
    }

    #[inline]
    pub(crate) fn point(&self, at: usize) -> [f64; 2] {
        self.points[at]
    }

    /// A text counts only if its label's model has one.
    #[inline]
    pub(crate) fn texts(&self) -> &[&'a str] {
        &self.texts[..self.len]
    }

    /// The models in order of their first label.
    #[inline]
    pub(crate) fn models(&self) -> &[Label<'a>] {
        &self.models
    }

    #[inline]
    pub(crate) fn model(&self, at: usize) -> &Label<'a> {
        &self.models[at.min(self.models.len() - 1)]
    }
}
