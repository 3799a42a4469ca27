//! Searches for many figures at once: on all threads, and in the order of their slots, so that each
//! search finds the nodes of the last one in the cache.
//!
//! A batch of figures is *drafted* against those settled so far. Whatever a figure then becomes, it
//! stays within its *threat*: all its alternatives, until the end of its draft. A draft that meets
//! no threat of an earlier figure of the batch is *safe*, which most are.

use outgrow_threads as threads;

use crate::extent::Extent;
use crate::fate::Fate;
use crate::figures::MAX_ALTERNATIVES;
use crate::fill::Ticket;
use crate::part::Layer;
use crate::search::{Scene, Search};
use crate::stage::Stage;
use crate::tree::{Member, Tree};

/// The figures that a thread takes at a time. Smaller batches are not drafted ahead.
pub(crate) const CHUNK: usize = 64;

/// How many figures ahead memory is fetched.
pub(crate) const PREFETCH: usize = 4;

/// One search saves about what it costs to pack this many members of a sparse tree.
const PACKING_SHARE: usize = 10;

/// The member comes first, where a prefetch finds it.
#[repr(C)]
pub(crate) struct Draft {
    /// What the figure adds to the tree if its fate stands.
    pub(crate) member: Member,
    /// `None` if it depends on a fate that is not known.
    pub(crate) fate: Option<Fate>,
    /// Its rank orders the figures of one batch.
    threat: Extent,
    pub(crate) is_safe: bool,
}

/// Sorts `tickets`, runs `job` for the figure of each, and returns the lists that it adds to.
pub(crate) fn search_each<T: Send>(
    scene: Scene<'_>,
    tickets: &mut [u64],
    job: impl Fn(&mut Search, &Scene<'_>, usize, &mut Vec<T>) + Sync,
) -> Vec<Vec<T>> {
    threads::radix_sort(tickets);
    // In a tree that is still mostly empty, each member lies at the end of a path of its own.
    let is_sparse = scene.tree.len <= (scene.seating.len / 4).min(PACKING_SHARE * tickets.len());
    let packed = is_sparse.then(|| scene.tree.packed());
    let scene = packed.as_ref().map_or(scene, |(tree, slots)| Scene {
        tree,
        packing: Some(slots),
        ..scene
    });
    threads::map(tickets.chunks(CHUNK), |chunk| {
        let (mut search, mut list) = (Search::default(), Vec::with_capacity(chunk.len()));
        for (at, &ticket) in chunk.iter().enumerate() {
            if let Some(&ticket) = chunk.get(at + PREFETCH) {
                scene.prefetch(Ticket(ticket).figure());
            }
            if let Some(&ticket) = chunk.get(at + 1).filter(|_| !is_sparse) {
                scene.tree.prefetch(Ticket(ticket).slot() as usize);
            }
            job(&mut search, &scene, Ticket(ticket).figure(), &mut list);
        }
        list
    })
}

/// The drafts for the leaders with `tickets`, and for their followers.
pub(crate) fn draft(
    scene: Scene<'_>,
    mut tickets: Vec<u64>,
    is_settled: &(dyn Fn(usize) -> bool + Sync),
) -> Vec<Vec<Draft>> {
    search_each(
        scene,
        &mut tickets,
        |search, scene, leader, drafts: &mut Vec<Draft>| {
            let (stage, start, mut is_known) = (scene.stage, drafts.len(), true);
            for figure in stage.schedule.run(leader) {
                let fate_of = |other: usize| match (leader..figure).contains(&other) {
                    true => drafts[start + other - leader].fate.as_ref(),
                    false => is_settled(other).then(|| &scene.fates[other]),
                };
                let role = stage.links(figure);
                is_known &= [role.ends_with, role.starts_after]
                    .into_iter()
                    .flatten()
                    .all(|it| fate_of(it).is_some());
                let life = stage.life(figure, |other| {
                    fate_of(other).filter(|it| it.lives).map(|it| &it.end)
                });
                let (head, cue) = (stage.cast.head(figure), &stage.schedule.cues[figure]);
                let fate = if is_known {
                    search.fate(scene, figure, &life, f64::INFINITY)
                } else {
                    stage
                        .cast
                        .sketch(figure, 0..MAX_ALTERNATIVES, &mut search.outlines);
                    Fate::natural(stage.moment(head.death), 0)
                };
                // A kept figure lives longer if it is driven to an alternative with a later death.
                let end = if cue.is_kept {
                    head.death / stage.divisor
                } else {
                    fate.time()
                };
                let rank = 1 + figure as u32 + (u32::from(!cue.is_kept) << 31);
                let outlines = [0, 1 + fate.alternative()].map(|at| search.outlines[at]);
                drafts.push(Draft {
                    member: stage.member(figure, &life, &fate, &outlines, Layer::Common),
                    threat: Extent::around(&search.outlines, head.birth, end, rank),
                    fate: is_known.then_some(fate),
                    is_safe: false,
                });
            }
        },
    )
}

/// All before the batch must be settled. Drafts with a key are never called safe.
pub(crate) fn mark_safe(stage: &Stage<'_>, lists: &mut [Vec<Draft>]) {
    let drafts = Vec::from_iter(lists.iter().flatten());
    let threats = Tree::full(drafts.len(), |at| Member {
        extent: drafts[at].threat,
        ..drafts[at].member
    });
    let lists = lists.iter_mut().scan(0, |end, list| {
        *end += list.len() as u32;
        Some((*end - list.len() as u32, list))
    });
    threads::map(lists, |(start, drafts)| {
        for (slot, draft) in (start..).zip(drafts) {
            let (figure, earlier) = (draft.member.figure as usize, 1..draft.threat.oldest);
            let is_harmless = |other: usize| !stage.schedule.are_strangers(figure, other);
            draft.is_safe = stage.layers(figure).len() == 1
                && threats.all_near(stage, slot, &draft.member.extent, earlier, is_harmless);
        }
    });
}
