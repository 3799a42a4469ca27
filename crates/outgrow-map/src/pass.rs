//! The parallel pass that checks, projects and measures labels. It keeps nothing but the shapes, so
//! it is linear in time and memory.
//!
//! Labels without choices become plain shapes, which have a faster solver. The pass takes the simplest
//! shape that suits the most important label, and starts over if that does not suit another.

use std::convert::Infallible;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use outgrow_solvers::Ranking;
use outgrow_threads as threads;
use prefetch_index::prefetch_index;

use crate::anchor::Anchor;
use crate::block::{BLOCK, Block};
use crate::error::{LabelError, MapError};
use crate::footprint::{Footprint, Outline};
use crate::ground::Ground;
use crate::groups::Groups;
use crate::label::{Content, Label};
use crate::labels::{Labels, Shapes};
use crate::layout::Layout;
use crate::measuring::{Notes, Size};
use crate::order::{CHUNK, Order, Seat};
use crate::projection::Projection;
use crate::symbol::{Body, Symbol};
use crate::ties::Ties;

/// Replaces a block by the labels of some seats.
pub(crate) type Fetch<'p, 'a> = &'p (dyn Fn(&[Seat], &mut Block<'a>) + Sync);

type Placed = Result<(Shapes, Notes), Stop>;

pub(crate) struct Pass<'p, 'a> {
    layout: &'p Layout,
    ground: Ground,
    order: Order<'p>,
    fetch: Fetch<'p, 'a>,
    /// The model of the most important label.
    first: Option<Label<'a>>,
}

#[derive(Clone, Copy)]
enum Stop {
    /// Some label needs a more general shape.
    Unsuited,
    Invalid(usize, LabelError),
}

impl<'p, 'a> Pass<'p, 'a> {
    pub(crate) fn new(
        layout: &'p Layout,
        ground: Ground,
        order: Order<'p>,
        fetch: Fetch<'p, 'a>,
    ) -> Self {
        let mut block = Block::new();
        if order.len() > 0 {
            let item = order.item(0);
            fetch(&[Seat { item, place: 0 }], &mut block);
        }
        Self {
            layout,
            ground,
            order,
            fetch,
            first: block.models().first().copied(),
        }
    }

    pub(crate) fn run(&self) -> Result<Labels, MapError> {
        let layout = self.layout;
        let has_choices = layout.anchors().len() > 1
            || layout.show_all().is_some()
            || layout.ties() == Ties::Fill && self.order.ranking().is_some_and(has_ties);
        let plain = match (self.has_disks(), layout.projection()) {
            _ if has_choices => Err(Stop::Unsuited),
            (true, _) => self.plain(Shapes::Disks),
            (false, Projection::Mercator) => self.wrapped_boxes(),
            (false, Projection::Plane) => self.plain(Shapes::Boxes),
        };
        let placed = plain.or_else(|stop| stop.try_next(|| self.symbols()));
        let (shapes, notes) = placed.map_err(|stop| match stop {
            Stop::Invalid(index, cause) => MapError::Label { index, cause },
            Stop::Unsuited => unreachable!("symbols take every choice"),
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

    #[inline]
    fn has_disks(&self) -> bool {
        self.first.as_ref().is_some_and(Label::is_disk)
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
            let (start, mut block) = (task * task_len, Block::new());
            self.order.visit(start..start + values.len(), |seats| {
                (self.fetch)(seats, &mut block);
                for (at, seat) in seats.iter().enumerate() {
                    values[seat.place] = value(block.model(at));
                }
                Ok::<(), Infallible>(())
            })
        });
        values
    }

    #[inline]
    fn has_choices(&self, label: &Label<'_>) -> bool {
        label.choices.matter(self.layout.anchors())
            || label.is_tied && self.layout.ties() == Ties::Fill && self.order.ranking().is_none()
    }

    fn wrapped_boxes(&self) -> Placed {
        let general = || self.plain(Shapes::WrappedBoxes);
        #[cfg(not(target_family = "wasm"))]
        return (self.plain(Shapes::CentredBoxes)).or_else(|stop| stop.try_next(general));
        #[cfg(target_family = "wasm")]
        general()
    }

    fn plain<S: Footprint>(&self, wrap: fn(Vec<S>) -> Shapes) -> Placed {
        let is_centred = self.layout.anchor() == Anchor::Center;
        let suits = |label: &Label<'_>| {
            !self.has_choices(label) && (!S::IS_CENTRED || is_centred && label.offset == [0.0; 2])
        };
        if !self.first.iter().all(suits) {
            return Err(Stop::Unsuited);
        }
        let period = self.ground.period();
        let stand_in = (S::new(&Outline::default(), period), ());
        let (shapes, _, notes) = self.fill(
            suits,
            stand_in,
            #[inline(always)]
            |_, outline| (S::new(&outline, period), ()),
        )?;
        Ok((wrap(shapes), notes))
    }

    /// The symbol of a label, and its range of zooms.
    #[inline]
    fn symbol(&self, label: &Label<'_>, outline: Outline) -> (Symbol, [f64; 2]) {
        let (scale, fills) = (self.ground.zoom_scale(), self.layout.ties() == Ties::Fill);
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
        (symbol, range)
    }

    fn symbols(&self) -> Placed {
        let make = |label: &Label<'_>, outline| self.symbol(label, outline);
        let (mut symbols, ranges, notes) = self.fill(|_| true, Default::default(), make)?;
        if self.layout.ties() == Ties::Fill {
            // So far a tier is 1 where a label says that a new one starts. A ranking knows better.
            let mut count = 0;
            let tiers = symbols.iter_mut().filter_map(|symbol| symbol.tier.as_mut());
            for (rank, tier) in tiers.enumerate() {
                count += (self.order.ranking())
                    .map_or(*tier, |ranking| (!ranking.ties_with_previous(rank)).into());
                *tier = count;
            }
        }
        Ok((Shapes::Symbols(symbols, ranges), notes))
    }

    /// Two columns of what `make` gives for each label, or a stop unless it `suits` them all.
    fn fill<A: Copy + Send + Sync, B: Copy + Send + Sync>(
        &self,
        suits: impl Fn(&Label<'a>) -> bool + Sync,
        stand_in: (A, B),
        make: impl Fn(&Label<'a>, Outline) -> (A, B) + Sync,
    ) -> Result<(Vec<A>, Vec<B>, Notes), Stop> {
        let columns = || threads::unzip(self.order.len(), CHUNK, |_| stand_in);
        let (mut first, mut second) = self.order.prepared_beside(columns);
        let (given_up, task_len) = (AtomicBool::new(false), self.order.task_len());
        let (shares, padding) = (self.layout.anchor().shares(), self.layout.padding());
        let tasks = first.chunks_mut(task_len).zip(second.chunks_mut(task_len));
        let results = threads::map(tasks.enumerate(), |(task, (first, second))| {
            let (mut notes, mut block) = (Notes::default(), Block::new());
            let (start, mut sizes) = (task * task_len, [Size::default(); BLOCK]);
            self.order.visit(start..start + first.len(), |seats| {
                self.prepare(seats, &mut block, &mut notes)?;
                if !block.models().iter().all(&suits) {
                    given_up.store(true, Relaxed);
                }
                if given_up.load(Relaxed) {
                    return Err(Stop::Unsuited);
                }
                for seat in seats {
                    prefetch_index(&*first, seat.place);
                    prefetch_index(&*first, seat.place + 1);
                }
                notes.measure(self.layout.font(), &block, &mut sizes);
                for (at, (seat, &[width, height, overhang])) in seats.iter().zip(&sizes).enumerate()
                {
                    let model = block.model(at);
                    let outline = Outline {
                        point: block.point(at),
                        size: [width, height],
                        overhang,
                        shares,
                        offset: [model.offset[0], -model.offset[1]],
                        padding,
                    };
                    (first[seat.place], second[seat.place]) = make(model, outline);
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

    /// Fetches and checks the labels of some `seats`, and puts their points on the ground.
    fn prepare(
        &self,
        seats: &[Seat],
        block: &mut Block<'a>,
        notes: &mut Notes,
    ) -> Result<(), Stop> {
        (self.fetch)(seats, block);
        let (projection, mut clamped) = (self.layout.projection(), 0);
        for (at, seat) in seats.iter().enumerate() {
            let invalid = |cause| Stop::Invalid(seat.item, cause);
            projection.check(block.point(at)).map_err(invalid)?;
            if let Some(model) = block.models().get(at) {
                self.check(model).map_err(invalid)?;
            }
            clamped += usize::from(projection.clamps(block.point(at)));
        }
        notes.tally.clamped += clamped;
        self.ground.project_all(block.points());
        Ok(())
    }

    #[inline]
    fn check(&self, model: &Label<'_>) -> Result<(), LabelError> {
        model.check()?;
        if model.is_disk() == self.has_disks() {
            Ok(())
        } else {
            Err(LabelError::MixedOutlines)
        }
    }
}

fn has_ties(ranking: &Ranking) -> bool {
    (0..ranking.len()).any(|rank| ranking.ties_with_previous(rank))
}

impl Stop {
    fn try_next(self, more_general: impl FnOnce() -> Placed) -> Placed {
        match self {
            Self::Unsuited => more_general(),
            Self::Invalid(..) => Err(self),
        }
    }

    /// A task that met an unsuited label may have an invalid item yet to come, so that goes first.
    fn item(self) -> Option<usize> {
        match self {
            Self::Unsuited => None,
            Self::Invalid(item, _) => Some(item),
        }
    }
}
