//! In which layer a label is drawn, and from which whole zoom each of its pieces.
//!
//! All pieces of a label are one symbol, or MapLibre would let its icon block its text. The symbol
//! gains a text or changes it at a whole zoom, and its sort key is the minzoom of its latest piece.
//!
//! A piece and its hider are described as the style makes MapLibre see them, and
//! [`Symbol::first_zoom`] decides. Where the hider alone does not hold the piece back, the labels
//! around it are asked too. They count only as far as their own hiders vouch for them, so no answer
//! waits for a chain of others, and a label takes O(log n + k) time for k neighbours.

use std::sync::OnceLock;

use outgrow_job::{LabelMap, Outline, PlacedLabel};
use outgrow_map::{Icons, LabelIndex, Layout};

use super::pieces::{Piece, Ruler, pieces};
use crate::symbol::Symbol;

/// The layers of symbols, from the top. MapLibre places them in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Layer {
    /// Labels that are not kept give way to those above and before them.
    pub(crate) gives_way: bool,
    pub(crate) is_along: bool,
}

impl Layer {
    pub(crate) const MAIN: Self = Self {
        gives_way: true,
        is_along: false,
    };

    pub(crate) fn of(label: &PlacedLabel<'_>) -> Self {
        Self {
            gives_way: !label.is_kept,
            is_along: label.angle.is_some(),
        }
    }
}

/// The zoom from which MapLibre's test can't stand in for the solver's, and is turned off. It knows
/// neither disks nor groups.
pub(crate) fn untested_from(map: &LabelMap) -> f64 {
    match map.outline() == Outline::Disk || map.group_names().len() > 1 {
        true => 0.0,
        false => map.labels().layout().show_all().unwrap_or(f64::INFINITY),
    }
}

/// The whole zooms from which a label's symbol has each of its pieces. Infinite for one that it lacks.
#[derive(Clone, Copy, Debug)]
pub(super) struct Firsts {
    icon: f64,
    pub(super) short: f64,
    pub(super) rest: f64,
}

impl Firsts {
    pub(super) fn any(self) -> f64 {
        self.icon.min(self.short).min(self.rest)
    }
}

/// Who may hold a piece back.
#[derive(Clone, Copy, PartialEq)]
enum Blockers {
    Hider,
    Neighbours,
}

/// The whole zooms of the labels of a map. Each is worked out when it is first asked for.
#[derive(Clone, Debug)]
pub(super) struct Schedule<'a> {
    pub(super) map: &'a LabelMap,
    pub(super) max_zoom: u8,
    /// Whether a label may wait for its minzoom behind others.
    has_early_labels: bool,
    ruler: OnceLock<Ruler>,
    index: OnceLock<LabelIndex>,
    firsts: OnceLock<Vec<OnceLock<Firsts>>>,
}

impl<'a> Schedule<'a> {
    pub(super) fn new(map: &'a LabelMap, max_zoom: u8, has_early_labels: bool) -> Self {
        Self {
            map,
            max_zoom,
            has_early_labels,
            ruler: OnceLock::new(),
            index: OnceLock::new(),
            firsts: OnceLock::new(),
        }
    }

    pub(super) fn index(&self) -> &LabelIndex {
        (self.index).get_or_init(|| LabelIndex::new(self.map.labels(), self.map.minzooms()))
    }

    pub(super) fn firsts(&self, rank: usize) -> Firsts {
        let known = self
            .firsts
            .get_or_init(|| vec![OnceLock::new(); self.map.len()]);
        *known[rank].get_or_init(|| self.firsts_behind(&self.map.label(rank), Blockers::Neighbours))
    }

    fn firsts_behind(&self, label: &PlacedLabel<'_>, blockers: Blockers) -> Firsts {
        let [icon, short, rest] = pieces(self.map, label);
        let first = |piece: Piece<'_>| self.first_zoom(label, &piece, blockers);
        let of_icon = icon.map(|icon| match self.map.icons() {
            Icons::Always => icon.minzoom.ceil(),
            _ => first(icon),
        });
        // The texts of a fan wait for the icon that they share.
        let shared = (label.leader)
            .map(|leader| self.firsts_behind(&self.map.label(leader), blockers).any());
        let of_text = |text: Piece<'_>| match icon.zip(of_icon) {
            // While its icon is held back, so is the whole symbol.
            Some((icon, zoom)) if text.minzoom <= icon.minzoom => zoom,
            _ => first(text).max(of_icon.or(shared).unwrap_or(0.0)),
        };
        // A text that was held back would leave a gap after the short one.
        let of_rest =
            |rest: Piece<'_>| short.map_or_else(|| of_text(rest), |_| rest.minzoom.ceil());
        Firsts {
            icon: of_icon.unwrap_or(f64::INFINITY),
            short: short.map_or(f64::INFINITY, of_text),
            rest: rest.map_or(f64::INFINITY, of_rest),
        }
    }

    fn first_zoom(&self, label: &PlacedLabel<'_>, piece: &Piece<'_>, blockers: Blockers) -> f64 {
        let (zoom, late) = (piece.minzoom.floor(), piece.minzoom.ceil());
        let may_wait = self.has_early_labels
            && piece.minzoom < untested_from(self.map)
            && Layer::of(label) == Layer::MAIN;
        let Some(hider) = piece.hidden_by.filter(|_| may_wait && zoom < late) else {
            return late;
        };
        let own = self.symbol(label, piece, zoom, piece.minzoom);
        let first = own.first_zoom(&self.sure_symbols(hider, zoom, false), self.max_zoom);
        if first == zoom || blockers == Blockers::Hider {
            return first;
        }
        let others = self.neighbours(&own, zoom).into_iter();
        let others = Vec::from_iter(others.flat_map(|other| self.sure_symbols(other, zoom, true)));
        own.first_zoom(&others, self.max_zoom)
    }

    /// The labels that reach into a symbol's boxes at a whole zoom, and are due before it.
    fn neighbours(&self, symbol: &Symbol, zoom: f64) -> Vec<usize> {
        let pixels = Layout::DEFAULT_TILE_SIZE * zoom.exp2();
        let corner = |sides: [usize; 2], outermost: fn(f64, f64) -> f64| {
            let edge = |side: usize| {
                symbol
                    .boxes
                    .iter()
                    .flatten()
                    .map(|it| it[side])
                    .fold(0.0, outermost)
            };
            let position = [0, 1].map(|axis| symbol.position[axis] + edge(sides[axis]) / pixels);
            <[f64; 2]>::from(self.map.labels().coordinates(position))
        };
        let ([west, north], [east, south]) = (corner([0, 1], f64::min), corner([2, 3], f64::max));
        let found = self
            .index()
            .within([west, south, east, north], zoom..=symbol.zooms.start);
        found.unwrap_or_default()
    }

    /// The pieces of a label that are sure to be in MapLibre's test from their minzooms to the end of
    /// a whole zoom: those that are due at its start, and `with_early` those that wait for their hider.
    fn sure_symbols(&self, rank: usize, zoom: f64, with_early: bool) -> Vec<Symbol> {
        let label = self.map.label(rank);
        if Layer::of(&label).is_along {
            return Vec::new();
        }
        let [icon, short, rest] = pieces(self.map, &label);
        let may_pass = |piece: &Piece<'_>| piece.minzoom < zoom + 1.0;
        let all = [icon, short, rest].into_iter().flatten().filter(may_pass);
        let key = all.map(|piece| piece.minzoom).fold(0.0, f64::max);
        let firsts =
            (with_early && key > zoom).then(|| self.firsts_behind(&label, Blockers::Hider));
        let passed = |piece: Option<_>, first: fn(Firsts) -> f64| {
            piece.filter(|piece: &Piece<'_>| firsts.map_or(piece.minzoom, first) <= zoom)
        };
        let text = passed(rest, |it| it.rest).or(passed(short, |it| it.short));
        let sure = passed(icon, |it| it.icon).into_iter().chain(text);
        sure.map(|piece| self.symbol(&label, &piece, zoom, key))
            .collect()
    }

    fn symbol(&self, label: &PlacedLabel<'_>, piece: &Piece<'_>, zoom: f64, key: f64) -> Symbol {
        let ruler = self.ruler.get_or_init(|| Ruler::new(self.map));
        Symbol {
            position: self.map.labels().position_of(label.point).into(),
            zooms: piece.minzoom..label.until,
            boxes: ruler.boxes(self.map, label, piece, zoom),
            turn: (Layer::of(label).gives_way.into(), key),
        }
    }
}
