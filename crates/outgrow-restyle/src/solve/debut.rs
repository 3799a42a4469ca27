//! When a solved label appears, and the whole zoom from which the style's filter lets it through.
//!
//! [`outgrow_web::Symbol`] has the rule. Here each label is described to it with only those boxes that
//! MapLibre is sure to test: none that is estimated, turned along a line, or let off by its layer.

use outgrow_map::{Piece, PieceKind};
use outgrow_web::{Feature, LinePiece, Symbol};

use super::Solution;
use super::placed::{Debut, Placed};

impl Solution<'_> {
    /// A label as far as it decides the depth of the tiles.
    pub(super) fn sketch(&self, index: usize) -> Feature {
        let angle = self.labels.taken(&self.minzooms, index).angle;
        Feature {
            layer: 0,
            id: None,
            position: self.position(index),
            zooms: self.minzooms.minzoom(index)..self.entrants[index].zooms.end,
            reach: [0.0; 4],
            line: angle.map(|angle| LinePiece { angle, length: 0.0 }),
        }
    }

    /// For tiles as deep as `depth`.
    pub(super) fn placed(&self, index: usize, depth: u8) -> Placed {
        let (entrant, taken) = (
            &self.entrants[index],
            self.labels.taken(&self.minzooms, index),
        );
        let (symbol, mut icon, mut whole) = (entrant.symbol, None, None);
        for piece in self.labels.pieces(&self.minzooms, index) {
            let slot = if piece.kind == PieceKind::Icon {
                &mut icon
            } else {
                &mut whole
            };
            *slot = Some(self.debut(index, &piece, depth));
        }
        // An icon that takes no room is no piece, but is drawn all the same.
        let icon = icon.or(symbol
            .icon_leads()
            .then(|| Debut::at_once(entrant.zooms.start)));
        let (icon, whole) = match (icon, whole) {
            // MapLibre holds a text back with its icon, unless that is optional.
            (Some(icon), Some(text))
                if text.minzoom > icon.minzoom || symbol.rules.icon.is_optional =>
            {
                (Some(icon), text)
            }
            _ => (
                None,
                icon.or(whole).unwrap_or(Debut::at_once(f64::INFINITY)),
            ),
        };
        Placed {
            position: self.position(index),
            side: taken.side as u8,
            angle: taken.angle.map(|angle| angle as f32),
            reach: self
                .labels
                .reach(&self.minzooms, index)
                .map(|edge| edge as f32),
            icon,
            whole,
            until: entrant.zooms.end,
        }
    }

    fn debut(&self, index: usize, piece: &Piece, depth: u8) -> Debut {
        let (entrant, minzoom) = (&self.entrants[index], piece.zooms.start);
        if minzoom == entrant.zooms.start || minzoom.is_infinite() {
            return Debut::at_once(minzoom);
        }
        let (rules, shown) = (
            entrant.symbol.rules,
            self.labels.shown(&self.minzooms, index, minzoom),
        );
        let icon_decides = match piece.kind {
            PieceKind::Whole => !(rules.icon.is_optional && entrant.symbol.has_text),
            kind => kind == PieceKind::Icon,
        };
        let text_decides = piece.kind != PieceKind::Icon && self.has_true_box(index);
        let own = Symbol {
            position: self.position(index),
            zooms: piece.zooms.clone(),
            boxes: [
                shown
                    .text
                    .filter(|_| text_decides && rules.text.gives_way()),
                shown
                    .icon
                    .filter(|_| icon_decides && rules.icon.gives_way()),
            ],
            turn: (entrant.layer, minzoom),
        };
        let hider = piece
            .hidden_by
            .map(|hider| self.hider(hider, minzoom.floor()));
        // At the window's edge a hider in another tile may not be loaded. The label would then show
        // early, and hide those of lower layers.
        let tile = |it: &Symbol| {
            it.position
                .map(|at| libm::scalbn(at, minzoom as i32).floor())
        };
        let hider = hider.filter(|hider| tile(hider) == tile(&own));
        Debut {
            minzoom,
            first_zoom: own.first_zoom(hider.as_ref(), depth),
        }
    }

    /// A label as an obstacle during one whole zoom.
    fn hider(&self, index: usize, zoom: f64) -> Symbol {
        let (entrant, shown) = (
            &self.entrants[index],
            self.labels.shown(&self.minzooms, index, zoom),
        );
        let [minzoom, text_minzoom] = [
            self.minzooms.minzoom(index),
            self.minzooms.text_minzoom(index),
        ];
        let rules = entrant.symbol.rules;
        Symbol {
            position: self.position(index),
            zooms: minzoom..entrant.zooms.end,
            boxes: [
                shown
                    .text
                    .filter(|_| rules.text.blocks() && self.has_true_box(index)),
                shown.icon.filter(|_| rules.icon.blocks()),
            ],
            // Once its text passes the filter, the whole label is sorted by the zoom of that.
            turn: (
                entrant.layer,
                if text_minzoom < zoom + 1.0 {
                    text_minzoom
                } else {
                    minzoom
                },
            ),
        }
    }

    fn has_true_box(&self, index: usize) -> bool {
        let entrant = &self.entrants[index];
        !entrant.symbol.is_estimated && !self.rolls[entrant.layer as usize].layer.is_turned()
    }

    fn position(&self, index: usize) -> [f64; 2] {
        let site = self.labels.taken(&self.minzooms, index).site;
        self.labels
            .position_of(self.entrants[index].point(site))
            .into()
    }
}
