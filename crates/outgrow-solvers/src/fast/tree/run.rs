//! What the steps of the recursion share.

use outgrow_bvh::{Bvh, InstructionSet, Kind, LANES, Packet};
use outgrow_geometry::{Bounds, Shape};
use outgrow_threads as threads;

use crate::ahead::prefetch_whole;
use crate::fast::fates::Fates;
use crate::fast::progress::Progress;
use crate::ledger::{Contact, Fate};
use crate::meter::Meter;
use crate::referee::{allowance_of, touch_time_by};

/// How many packets ahead of their use shapes are loaded.
pub(super) const AHEAD: usize = 3;

/// One solve.
pub(super) struct Run<'a, S> {
    pub(super) shapes: &'a [S],
    /// By index in the input. Only final fates are written here.
    pub(super) fates: &'a Fates,
    pub(super) period: Option<f64>,
    pub(super) instruction_set: InstructionSet,
    pub(super) progress: &'a Progress<'a>,
    pub(super) meter: &'a Meter,
}

/// A tree of settled shapes.
pub(super) struct Seniors<K: Kind, const D: usize> {
    pub(super) tree: Bvh<K, D>,
    /// The index in the input, by slot.
    pub(super) shapes: Vec<u32>,
    /// By slot.
    pub(super) fates: Fates,
}

impl<S: Shape<Bounds = Bounds<D>>, const D: usize> Run<'_, S> {
    pub(super) const ALLOWANCE: f64 = allowance_of::<S>();

    /// Makes `lane` a rival that is gone at `time`. One that goes at 0 never eliminates anybody.
    #[inline]
    pub(super) fn end_at<K: Kind>(packet: &mut Packet<K, D>, lane: usize, time: f64) {
        if time > 0.0 {
            packet.set_until(lane, time * Self::ALLOWANCE);
        } else {
            packet.retire(lane);
        }
    }

    /// Gathers the settled `shapes` into a tree.
    pub(super) fn seniors<K: Kind>(&self, shapes: Vec<u32>) -> Seniors<K, D> {
        let fates = Fates::new(shapes.len());
        let packets = threads::tabulate(shapes.len().div_ceil(LANES), |index| {
            for &shape in members(&shapes, index + AHEAD) {
                self.prefetch(shape);
                self.fates.prefetch(shape as usize);
            }
            let mut packet = self.packet(members(&shapes, index));
            for (lane, &shape) in members(&shapes, index).iter().enumerate() {
                let fate = self.fates.get(shape as usize);
                fates.set(index * LANES + lane, fate);
                Self::end_at(&mut packet, lane, fate.time);
            }
            packet
        });
        let tree = self.tree(packets);
        Seniors {
            tree,
            shapes,
            fates,
        }
    }

    /// Lets `rival`, whose final fate is in `fates` at `at`, try to eliminate `shape`. Returns
    /// whether `fate` changed.
    #[inline]
    pub(super) fn challenge(
        &self,
        shape: usize,
        fate: &mut Fate,
        rival: usize,
        fates: &Fates,
        at: usize,
    ) -> bool {
        let rival_time = fates.time(at);
        let time = self.touch_time(shape, rival, fate.time.min(rival_time));
        Contact { shape, rival, time }
            .challenge(self.shapes, fate, rival_time, || fates.eliminator(at))
    }

    #[inline]
    pub(super) fn touch_time(&self, shape: usize, rival: usize, deadline: f64) -> f64 {
        touch_time_by(&self.shapes[shape], &self.shapes[rival], deadline)
    }

    /// Starts loading a shape. The input is not in the order of the curve, so without this most of
    /// the solve would be spent waiting for memory.
    #[inline]
    pub(super) fn prefetch(&self, shape: u32) {
        prefetch_whole(self.shapes, shape);
    }

    /// The `members`, by index in the input, each lasting for ever.
    #[inline]
    pub(super) fn packet<K: Kind>(&self, members: &[u32]) -> Packet<K, D> {
        let mut packet = Packet::new();
        for (lane, &shape) in members.iter().take(LANES).enumerate() {
            packet.set(lane, &self.shapes[shape as usize].bounds(), f64::INFINITY);
        }
        packet
    }

    pub(super) fn tree<K: Kind>(&self, packets: Vec<Packet<K, D>>) -> Bvh<K, D> {
        let tree = Bvh::with_instruction_set(packets, self.instruction_set);
        match self.period {
            Some(period) => tree.wrapped(period),
            None => tree,
        }
    }
}

/// The part of `shapes` that belongs to one packet. It is empty past the end.
#[inline]
pub(super) fn members(shapes: &[u32], packet: usize) -> &[u32] {
    &shapes[shapes.len().min(packet * LANES)..shapes.len().min((packet + 1) * LANES)]
}

/// The values of one packet's members, and 0 for its empty lanes.
#[inline]
pub(super) fn by_lane(values: &[u32]) -> [u32; LANES] {
    let padded = || std::array::from_fn(|lane| values.get(lane).copied().unwrap_or(0));
    values.first_chunk().copied().unwrap_or_else(padded)
}
