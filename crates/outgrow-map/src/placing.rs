//! The parallel pass that checks, projects and measures labels. It keeps nothing but the shapes, so
//! it is linear in time and memory.
//!
//! Labels without choices become plain shapes, which have a faster solver. The pass assumes that
//! all are such, and starts over at the first that is not.

use std::hint::black_box;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use outgrow_threads as threads;

use crate::error::{LabelError, MapError};
use crate::footprint::{Footprint, Outline};
use crate::ground::Ground;
use crate::groups::Groups;
use crate::label::{Content, Label};
use crate::labels::{Labels, Shapes, Tally};
use crate::layout::Layout;
use crate::projection::Projection;
use crate::symbol::{Body, Symbol};
use crate::ties::Ties;

/// The labels that a thread takes at a time.
const CHUNK: usize = 4096;

/// Labels in priority order lie all over their table. Fetching this many before working on any lets
/// the waits for memory overlap.
const BLOCK: usize = 32;

impl Layout {
    /// Projects and measures `labels`, given most important first, in linear time.
    ///
    /// # Errors
    ///
    /// [`MapError`] for an invalid setting, for the first invalid label, or for more than
    /// [`Labels::MAX_LEN`] labels.
    pub fn place(&self, labels: &[Label<'_>]) -> Result<Labels, MapError> {
        self.place_with(labels.len(), |index| labels[index])
    }

    /// Like [`place`](Self::place), for labels that are made on demand and never stored. `label` is
    /// called on several threads, and may be called again for the same index.
    ///
    /// # Errors
    ///
    /// As for [`place`](Self::place).
    pub fn place_with<'a>(
        &self,
        count: usize,
        label: impl Fn(usize) -> Label<'a> + Sync,
    ) -> Result<Labels, MapError> {
        self.validate()?;
        if count > Labels::MAX_LEN {
            return Err(MapError::TooManyLabels(count));
        }
        let pass = Pass {
            layout: self,
            ground: Ground::fit(self, (0..count).map(|index| label(index).position)),
            count,
            label: &label,
            fetch: &|start, block| block.extend((start..count.min(start + BLOCK)).map(&label)),
            disks: count > 0 && label(0).is_disk(),
        };
        if count > CHUNK {
            threads::in_pool(|| pass.run())
        } else {
            pass.run()
        }
    }
}

struct Pass<'p, 'a> {
    layout: &'p Layout,
    ground: Ground,
    count: usize,
    label: &'p (dyn Fn(usize) -> Label<'a> + Sync),
    /// Appends the block of labels that starts at an index.
    fetch: &'p (dyn Fn(usize, &mut Vec<Label<'a>>) + Sync),
    disks: bool,
}

/// What a pass notes besides the shapes.
#[derive(Default)]
struct Notes {
    tally: Tally,
    has_groups: bool,
    has_offsets: bool,
}

enum Stop {
    Invalid(MapError),
    Choices,
}

impl<'a> Pass<'_, 'a> {
    fn run(&self) -> Result<Labels, MapError> {
        let layout = self.layout;
        let has_choices = layout.anchors().len() > 1
            || layout.show_all().is_some()
            || self.count > 0 && self.has_choices(&(self.label)(0));
        let plain = match (self.disks, layout.projection()) {
            _ if has_choices => Err(Stop::Choices),
            (true, _) => self.plain(Shapes::Disks),
            (false, Projection::Mercator) => self.plain(Shapes::WrappedBoxes),
            (false, Projection::Plane) => self.plain(Shapes::Boxes),
        };
        let placed = match plain {
            Err(Stop::Choices) => self.symbols(),
            other => other,
        };
        let (shapes, notes) = placed.map_err(|stop| match stop {
            Stop::Invalid(error) => error,
            Stop::Choices => unreachable!("symbols take every choice"),
        })?;
        let has_offsets = notes.has_offsets && !matches!(shapes, Shapes::Symbols(..));
        Ok(Labels {
            layout: layout.clone(),
            ground: self.ground,
            shapes,
            groups: Groups::new(self.column(notes.has_groups, |label| label.group)),
            tally: notes.tally,
            offsets: self.column(has_offsets, |label| label.offset),
        })
    }

    /// A value of every label, or nothing if it is not needed.
    fn column<T: Send>(&self, is_needed: bool, value: fn(Label<'a>) -> T) -> Vec<T> {
        let count = if is_needed { self.count } else { 0 };
        threads::tabulate(count, |index| value((self.label)(index)))
    }

    #[inline]
    fn has_choices(&self, label: &Label<'_>) -> bool {
        label.choices.matter(self.layout.anchors())
            || label.is_tied && self.layout.ties() == Ties::Fill
    }

    fn plain<S: Footprint>(&self, wrap: fn(Vec<S>) -> Shapes) -> Result<(Shapes, Notes), Stop> {
        let (period, shares) = (self.ground.period(), self.layout.anchor().shares());
        let stand_in = (S::new(&Outline::default(), period), ());
        let (shapes, _, notes) = self.fill(stand_in, |label, outline| {
            (!self.has_choices(label)).then(|| (S::new(&Outline { shares, ..outline }, period), ()))
        })?;
        Ok((wrap(shapes), notes))
    }

    fn symbols(&self) -> Result<(Shapes, Notes), Stop> {
        let scale = self.ground.zoom_scale();
        let fills = self.layout.ties() == Ties::Fill;
        let (mut symbols, ranges, notes) = self.fill(Default::default(), |label, outline| {
            let choices = &label.choices;
            let range @ [from, until] = [
                if choices.from > 0.0 {
                    choices.from
                } else {
                    0.0
                },
                choices.until,
            ];
            let body = match label.content {
                Content::Disk(_) => Body::Disk,
                Content::Text(_) if choices.has_icon() && outline.size[1] == 0.0 => Body::Nothing,
                _ => Body::Box,
            };
            let symbol = Symbol {
                point: outline.point,
                size: outline.size,
                overhang: outline.overhang,
                offset: outline.offset,
                padding: outline.padding,
                half_icon: choices.half_icon(),
                gap: choices.gap(),
                life: [until, from].map(|zoom| scale.scaled_time(zoom)),
                anchors: choices.anchors.unwrap_or(self.layout.anchors()),
                tier: fills.then_some((!label.is_tied).into()),
                body,
                has_icon: choices.has_icon(),
                is_kept: choices.is_kept,
            };
            Some((symbol, range))
        })?;
        if fills {
            // So far a tier is 1 where a new one starts.
            let mut count = 0;
            for tier in symbols.iter_mut().filter_map(|symbol| symbol.tier.as_mut()) {
                count += *tier;
                *tier = count;
            }
        }
        Ok((Shapes::Symbols(symbols, ranges), notes))
    }

    /// Two columns of what `make` gives for each label, or a stop if it gives nothing for one.
    fn fill<A: Copy + Send + Sync, B: Copy + Send + Sync>(
        &self,
        stand_in: (A, B),
        make: impl Fn(&Label<'a>, Outline) -> Option<(A, B)> + Sync,
    ) -> Result<(Vec<A>, Vec<B>, Notes), Stop> {
        let (mut first, mut second) = threads::unzip(self.count, CHUNK, |_| stand_in);
        let given_up = AtomicBool::new(false);
        let chunks = first.chunks_mut(CHUNK).zip(second.chunks_mut(CHUNK));
        let results = threads::map(chunks.enumerate(), |(chunk, (first, second))| {
            let (mut notes, mut block) = (Notes::default(), Vec::with_capacity(BLOCK));
            for start in (0..first.len()).step_by(BLOCK) {
                if given_up.load(Relaxed) {
                    return Err(Stop::Choices);
                }
                let points = self.fetch_block(chunk * CHUNK + start, &mut block)?;
                for ((at, label), point) in (start..).zip(&block).zip(points) {
                    let Some(made) = make(label, self.outline(label, point, &mut notes)) else {
                        given_up.store(true, Relaxed);
                        return Err(Stop::Choices);
                    };
                    (first[at], second[at]) = made;
                }
            }
            Ok(notes)
        });
        let notes = results
            .into_iter()
            .try_fold(Notes::default(), |all, notes| Ok(all.join(notes?)))?;
        Ok((first, second, notes))
    }

    /// Fetches and checks the labels from `start`, and returns their points on the ground.
    fn fetch_block(
        &self,
        start: usize,
        block: &mut Vec<Label<'a>>,
    ) -> Result<[[f64; 2]; BLOCK], Stop> {
        block.clear();
        (self.fetch)(start, block);
        let first_byte = |label: &Label<'_>| match label.content {
            Content::Text(text) => text.bytes().next().unwrap_or(0),
            _ => 0,
        };
        black_box(block.iter().map(first_byte).fold(0, u8::wrapping_add));
        let mut points = [[0.0; 2]; BLOCK];
        for ((index, label), point) in (start..).zip(&*block).zip(&mut points) {
            self.check(label)
                .map_err(|cause| Stop::Invalid(MapError::Label { index, cause }))?;
            *point = self.ground.project(label.position);
        }
        Ok(points)
    }

    #[inline]
    fn check(&self, label: &Label<'_>) -> Result<(), LabelError> {
        self.layout.check(label)?;
        if label.is_disk() == self.disks {
            Ok(())
        } else {
            Err(LabelError::MixedOutlines)
        }
    }

    /// Measures a label. The shares are left for its anchor to set.
    #[inline]
    fn outline(&self, label: &Label<'_>, point: [f64; 2], notes: &mut Notes) -> Outline {
        let tally = &mut notes.tally;
        tally.clamped += usize::from(self.layout.projection().clamps(label.position));
        notes.has_groups |= label.group != 0;
        notes.has_offsets |= label.offset != [0.0; 2];
        let [width, height, overhang] = match label.content {
            Content::Rect([width, height]) => [width, height, 0.0],
            Content::Disk(radius) => [2.0 * radius, 2.0 * radius, 0.0],
            Content::Text(text) => {
                let extent = self.layout.font().measure(text);
                tally.missing_glyphs += usize::from(extent.has_missing_glyphs);
                tally.blank += usize::from(extent.height == 0.0 && !label.choices.has_icon());
                tally.coverage |= extent.coverage;
                [extent.width, extent.height, extent.overhang].map(|ems| ems * label.font_size)
            }
        };
        Outline {
            point,
            size: [width, height],
            overhang,
            shares: [0.5; 2],
            offset: [label.offset[0], -label.offset[1]],
            padding: self.layout.padding(),
        }
    }
}

impl Notes {
    fn join(self, other: Self) -> Self {
        Self {
            tally: Tally {
                clamped: self.tally.clamped + other.tally.clamped,
                missing_glyphs: self.tally.missing_glyphs + other.tally.missing_glyphs,
                blank: self.tally.blank + other.tally.blank,
                coverage: self.tally.coverage | other.tally.coverage,
            },
            has_groups: self.has_groups || other.has_groups,
            has_offsets: self.has_offsets || other.has_offsets,
        }
    }
}
