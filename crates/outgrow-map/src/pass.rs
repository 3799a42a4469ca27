//! The parallel pass that checks, projects and measures labels. It keeps nothing but the shapes, so
//! it is linear in time and memory.
//!
//! Labels without choices become plain shapes, which have a faster solver. The pass assumes that
//! all are such, and starts over at the first that is not.

use std::convert::Infallible;
use std::hint::black_box;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use outgrow_threads as threads;
use prefetch_index::prefetch_index;

use crate::error::{LabelError, MapError};
use crate::footprint::{Footprint, Outline};
use crate::ground::Ground;
use crate::groups::Groups;
use crate::label::{Content, Label};
use crate::labels::{Labels, Shapes, Tally};
use crate::layout::Layout;
use crate::order::{BLOCK, CHUNK, Order, Seat};
use crate::projection::Projection;
use crate::symbol::{Body, Symbol};
use crate::ties::Ties;

/// Replaces a block by the labels of some seats.
type Fetch<'p, 'a> = &'p (dyn Fn(&[Seat], &mut Vec<Label<'a>>) + Sync);

pub(crate) struct Pass<'p, 'a> {
    layout: &'p Layout,
    ground: Ground,
    order: Order<'p>,
    fetch: Fetch<'p, 'a>,
    disks: bool,
}

/// What a pass notes besides the shapes.
#[derive(Default)]
struct Notes {
    tally: Tally,
    has_groups: bool,
    has_offsets: bool,
}

#[derive(Clone, Copy)]
enum Stop {
    Choices,
    Invalid(usize, LabelError),
}

impl<'p, 'a> Pass<'p, 'a> {
    pub(crate) fn new(
        layout: &'p Layout,
        ground: Ground,
        order: Order<'p>,
        fetch: Fetch<'p, 'a>,
    ) -> Self {
        let pass = Self {
            layout,
            ground,
            order,
            fetch,
            disks: false,
        };
        let disks = pass.first().is_some_and(|first| first.is_disk());
        Self { disks, ..pass }
    }

    pub(crate) fn run(&self) -> Result<Labels, MapError> {
        let layout = self.layout;
        let has_choices = layout.anchors().len() > 1
            || layout.show_all().is_some()
            || self.first().is_some_and(|first| self.has_choices(&first));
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
            Stop::Invalid(index, cause) => MapError::Label { index, cause },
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

    /// The most important label.
    fn first(&self) -> Option<Label<'a>> {
        let (item, mut block) = (
            (self.order.len() > 0).then(|| self.order.item(0))?,
            Vec::new(),
        );
        (self.fetch)(&[Seat { item, place: 0 }], &mut block);
        block.pop()
    }

    /// A value of every label, or nothing if it is not needed.
    fn column<T: Copy + Default + Send>(
        &self,
        is_needed: bool,
        value: fn(&Label<'a>) -> T,
    ) -> Vec<T> {
        let mut values = vec![T::default(); if is_needed { self.order.len() } else { 0 }];
        let task_len = self.order.task_len();
        threads::map(values.chunks_mut(task_len).enumerate(), |(task, values)| {
            let (start, mut block) = (task * task_len, Vec::new());
            self.order.visit(start..start + values.len(), |seats| {
                (self.fetch)(seats, &mut block);
                for (seat, label) in seats.iter().zip(&block) {
                    values[seat.place] = value(label);
                }
                Ok::<(), Infallible>(())
            })
        });
        values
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
        let columns = || threads::unzip(self.order.len(), CHUNK, |_| stand_in);
        let (mut first, mut second) = self.order.prepared_beside(columns);
        let (given_up, task_len) = (AtomicBool::new(false), self.order.task_len());
        let tasks = first.chunks_mut(task_len).zip(second.chunks_mut(task_len));
        let results = threads::map(tasks.enumerate(), |(task, (first, second))| {
            let (mut notes, mut block) = (Notes::default(), Vec::with_capacity(BLOCK));
            let (start, mut made) = (task * task_len, [stand_in; BLOCK]);
            self.order.visit(start..start + first.len(), |seats| {
                if given_up.load(Relaxed) {
                    return Err(Stop::Choices);
                }
                for seat in seats {
                    prefetch_index(&*first, seat.place);
                    prefetch_index(&*first, seat.place + 1);
                }
                let points = self.fetch_block(seats, &mut block)?;
                for ((label, &point), both) in block.iter().zip(&points).zip(&mut made) {
                    let Some(own) = make(label, self.outline(label, point, &mut notes)) else {
                        given_up.store(true, Relaxed);
                        return Err(Stop::Choices);
                    };
                    *both = own;
                }
                // In a loop of their own, the waits for memory overlap.
                for (seat, &both) in seats.iter().zip(&made) {
                    (first[seat.place], second[seat.place]) = both;
                }
                Ok(())
            })?;
            Ok::<_, Stop>(notes)
        });
        let stops = results.iter().filter_map(|result| result.as_ref().err());
        match stops.min_by_key(|stop| stop.item()) {
            Some(&stop) => Err(stop),
            None => {
                let notes = results.into_iter().flatten();
                Ok((first, second, notes.fold(Notes::default(), Notes::join)))
            }
        }
    }

    /// Fetches and checks the labels of some `seats`, and returns their points on the ground.
    fn fetch_block(
        &self,
        seats: &[Seat],
        block: &mut Vec<Label<'a>>,
    ) -> Result<[[f64; 2]; BLOCK], Stop> {
        (self.fetch)(seats, block);
        // Texts may lie anywhere. In a loop of their own, the waits for memory overlap.
        let first_byte = |label: &Label<'_>| match label.content {
            Content::Text(text) => text.bytes().next().unwrap_or(0),
            _ => 0,
        };
        black_box(block.iter().map(first_byte).fold(0, u8::wrapping_add));
        let mut points = [[0.0; 2]; BLOCK];
        for ((seat, label), point) in seats.iter().zip(&*block).zip(&mut points) {
            (self.check(label)).map_err(|cause| Stop::Invalid(seat.item, cause))?;
            *point = label.position;
        }
        self.ground.project_all(&mut points[..seats.len()]);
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
    #[inline(always)]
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

impl Stop {
    /// A task that was stopped for choices may have an invalid item yet to come, so that goes first.
    fn item(self) -> Option<usize> {
        match self {
            Self::Choices => None,
            Self::Invalid(item, _) => Some(item),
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
