//! From the fates of figures to the zooms at which the pieces of labels appear. A zoom that the user
//! gave comes back as it was given, and any other is rounded up.

use outgrow_choices::Fate;
use outgrow_geometry::{OffsetDisk, Rect, Shape};
use outgrow_threads as threads;

use crate::anchor::Anchor;
use crate::figures::Cast;
use crate::groups::Group;
use crate::labels::Labels;
use crate::measured::{Measured, Page, PieceKind, Style};
use crate::minzooms::{Debut, Delay, Detail, Minzooms, NOBODY};
use crate::zoom::STEP;

impl Labels {
    /// Whether some label's result is more than a minzoom, a hider and an anchor.
    pub(crate) fn has_details(&self) -> bool {
        let is_simple = |style: &Style| {
            let sides = &style.looks[0].0.sides;
            let is_new = |at: usize| {
                sides[..at]
                    .iter()
                    .all(|side| side.anchor != sides[at].anchor)
            };
            style.looks.len() == 1 && !style.is_split() && (0..sides.len()).all(is_new)
        };
        let is_simple = |page: &Page| page.extras.is_empty() && page.styles.iter().all(is_simple);
        !self.pages.iter().all(is_simple)
    }
}

impl Cast<'_> {
    /// The zoom of a `figure` that has this `fate` in `position`, and its cause. `zoom_of` gives
    /// those of the figures that it is linked to.
    pub(crate) fn debut(
        &self,
        figure: usize,
        fate: &Fate,
        position: usize,
        zoom_of: &dyn Fn(usize) -> f64,
    ) -> (f64, Delay) {
        let (label, piece) = self.piece(figure);
        let [from, mut until] = label.record.range;
        if piece == PieceKind::Short {
            until = until.min(zoom_of(figure - 1));
        }
        let limits = [
            (
                Some(from).filter(|&from| from > 0.0 || until <= from),
                Delay::Range,
            ),
            (label.fit(piece, position), Delay::Fit),
            (self.icon_of(figure).map(zoom_of), Delay::Icon),
        ];
        let (floor, cause) = limits
            .into_iter()
            .fold((0.0, Delay::None), |most, own| match own {
                (Some(zoom), delay) if zoom > most.0 || delay == Delay::Range => (zoom, delay),
                _ => most,
            });
        let cause = match fate.eliminator() {
            Some(_) if fate.is_by_key() => Delay::Repeat,
            Some(_) => Delay::Hidden,
            None => cause,
        };
        let zoom = match fate.eliminator() {
            _ if !fate.lives() => return (f64::INFINITY, cause),
            None => floor,
            // Rounding must not give a hidden label the zoom 0.
            Some(hider) => self.rounded(fate, &label, hider).max(floor.next_up()),
        };
        (zoom.min(until.next_down()), cause)
    }

    fn rounded(&self, fate: &Fate, label: &Measured<'_>, hider: usize) -> f64 {
        let (tally, rules, scale) = (&self.labels.tally, self.rules(), self.scale);
        let is_clear_at = |zoom: f64| rules.cmp_end(fate, scale.scaled_time(zoom)).is_ge();
        let error = match label.style.design.is_disk || fate.is_by_key() {
            _ if tally.has_turns => Fate::TURNED_TIME_ERROR,
            true => OffsetDisk::TOUCH_TIME_ERROR,
            false => Rect::<2>::TOUCH_TIME_ERROR,
        };
        let zoom = scale.rounded_up(fate.time(), error, is_clear_at);
        let until = tally
            .has_ranges
            .then(|| self.piece(hider).0.record.range[1]);
        let given = until.into_iter().chain(self.labels.layout.show_all());
        let near = given.filter(|&limit| {
            limit < zoom + STEP && limit > zoom - 3.0 * (STEP + 2.0 * error) && is_clear_at(limit)
        });
        near.reduce(f64::min).unwrap_or(zoom)
    }

    /// The result of the `group` by place, from its `fates` in `positions` or in their own.
    pub(crate) fn minzooms(
        &self,
        group: Group<'_>,
        fates: &[Fate],
        positions: Option<&[u8]>,
        has_details: bool,
    ) -> Minzooms {
        let position = |figure: usize| {
            positions.map_or(fates[figure].alternative(), |positions| {
                positions[figure].into()
            })
        };
        let debuts = threads::tabulate(fates.len(), |figure| {
            self.linked_debut(figure, fates, &position)
        });
        let len = group.len();
        let mut result = Minzooms {
            zooms: vec![0.0; len],
            hiders: vec![NOBODY; len],
            anchors: vec![Anchor::Center; len],
            details: vec![Detail::default(); if has_details { len } else { 0 }],
        };
        for (figure, (seat, (zoom, delay))) in self.seats.iter().zip(debuts).enumerate() {
            let place = group
                .place(seat.label as usize)
                .expect("it is of this group");
            let debut = Debut {
                minzoom: zoom.is_finite().then_some(zoom),
                hidden_by: fates[figure]
                    .eliminator()
                    .map(|hider| self.seats[hider].label),
            };
            let mut unused = Detail::default();
            let detail = result.details.get_mut(place).unwrap_or(&mut unused);
            if seat.piece == PieceKind::Short {
                (detail.short, detail.positions[1]) = (debut, position(figure) as u8);
                continue;
            }
            if seat.piece != PieceKind::Text {
                (result.zooms[place], detail.delay) = (zoom, delay);
                result.hiders[place] = debut.hidden_by.unwrap_or(NOBODY);
            }
            // A text that is a piece of its own comes later, and writes over its icon's values.
            (detail.text, detail.positions[0]) = (debut, position(figure) as u8);
            let label = self.piece(figure).0;
            result.anchors[place] = label
                .style
                .look_at(zoom)
                .side(label.split(position(figure))[1])
                .anchor;
        }
        result
    }

    /// Links lead through at most three figures.
    fn linked_debut(
        &self,
        figure: usize,
        fates: &[Fate],
        position: &dyn Fn(usize) -> usize,
    ) -> (f64, Delay) {
        let zoom_of = |other| self.linked_debut(other, fates, position).0;
        self.debut(figure, &fates[figure], position(figure), &zoom_of)
    }
}
