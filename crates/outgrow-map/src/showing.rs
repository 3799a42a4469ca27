//! What a solved label shows at each zoom, and where: all that a renderer asks.

use std::ops::Range;

use crate::anchor::Anchor;
use crate::footprint::Frame;
use crate::labels::Labels;
use crate::look::Side;
use crate::measured::{Measured, PieceKind};
use crate::minzooms::{Debut, Minzooms};

/// One of the positions of a label's text.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Position {
    /// Its place among the label's positions.
    pub index: usize,
    /// The place of its site among the label's [sites](crate::Label::with_sites), or 0.
    pub site: usize,
    /// The place of its side in each [look](crate::Look).
    pub side: usize,
    /// The part of the text that sits at the offset.
    pub anchor: Anchor,
    /// Pixels right and down from the point, before turning.
    pub offset: [f64; 2],
    /// Along a line, the degrees by which the text is turned clockwise around its point: from −90
    /// up to 90.
    pub angle: Option<f64>,
}

/// A part of a label, with the zooms at which it is shown.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Piece {
    /// What it is.
    pub kind: PieceKind,
    /// It starts at infinity if the piece is never shown.
    pub zooms: Range<f64>,
    /// The label that it runs into below those.
    pub hidden_by: Option<usize>,
    /// Where its text is when it appears.
    pub position: Position,
}

/// The padded boxes of a label at one zoom, as left, top, right and bottom from its point.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Shown {
    /// Of its text, short text, box or disk, before it is turned.
    pub text: Option<[f64; 4]>,
    /// Of its icon.
    pub icon: Option<[f64; 4]>,
    /// Whether the text is the short one.
    pub is_short: bool,
}

impl Measured<'_> {
    /// One of its [`positions`](Self::positions), as it is at `zoom`.
    pub fn position(&self, index: usize, zoom: f64) -> Position {
        let [site, side] = self.split(index);
        let Side { anchor, offset } = self.style.look_at(zoom).side(side);
        let direction = self.spot(index).and_then(|spot| spot.direction);
        let angle = direction.map(|[x, y]| 0.0 - libm::atan2(y, x).to_degrees());
        Position {
            index,
            site,
            side,
            anchor,
            offset,
            angle,
        }
    }
}

/// Each method panics if the index is out of range, or the minzooms are those of other labels.
#[allow(clippy::missing_panics_doc, reason = "said once for all methods")]
impl Labels {
    /// The anchor that a label's text takes in `minzooms`, whether or not it had a choice.
    pub fn anchor(&self, minzooms: &Minzooms, index: usize) -> Anchor {
        (minzooms.anchor(index)).unwrap_or_else(|| self.taken(minzooms, index).anchor)
    }

    /// The position that a label's text takes in `minzooms`, as it is when the text appears.
    pub fn taken(&self, minzooms: &Minzooms, index: usize) -> Position {
        let label = self.get(index);
        let by_anchor = |anchor| {
            label.style.looks[0]
                .0
                .sides
                .iter()
                .position(|side| side.anchor == anchor)
        };
        let position = match minzooms.details.get(index) {
            Some(detail) => detail.positions[0].into(),
            None => minzooms.anchor(index).and_then(by_anchor).unwrap_or(0),
        };
        label.position(position, minzooms.text_minzoom(index))
    }

    /// The pieces of a label, in the order in which they were settled.
    ///
    /// ```
    /// use outgrow_map::{Icons, Label, Layout, PieceKind};
    ///
    /// let shop = |lon| Label::text([lon, 0.0], "Pharmacy").with_icon([8.0; 2]).with_icons(Icons::First);
    /// let labels = Layout::new().place(&[shop(8.0), shop(8.01)])?;
    /// let pieces = Vec::from_iter(labels.pieces(&labels.minzooms()?, 1));
    /// assert_eq!([pieces[0].kind, pieces[1].kind], [PieceKind::Icon, PieceKind::Text]);
    /// assert!(pieces[0].zooms.start < pieces[1].zooms.start);
    /// # Ok::<(), outgrow_map::MapError>(())
    /// ```
    pub fn pieces(&self, minzooms: &Minzooms, index: usize) -> impl Iterator<Item = Piece> {
        let (label, taken) = (self.get(index), self.taken(minzooms, index));
        let until = label.record.range[1];
        label.pieces().iter().map(move |&kind| {
            let later = |debut: Debut, end: f64, position| Piece {
                kind,
                zooms: debut.minzoom.unwrap_or(f64::INFINITY)..end,
                hidden_by: debut.hidden_by.map(|hider| hider as usize),
                position,
            };
            match kind {
                PieceKind::Text => later(minzooms.details[index].text, until, taken),
                PieceKind::Short => {
                    let detail = minzooms.details[index];
                    let zoom = detail.short.minzoom.unwrap_or(0.0);
                    let position = label.position(detail.positions[1].into(), zoom);
                    later(
                        detail.short,
                        until.min(minzooms.text_minzoom(index)),
                        position,
                    )
                }
                _ => Piece {
                    kind,
                    zooms: minzooms.minzoom(index)..until,
                    hidden_by: minzooms.hidden_by(index),
                    position: taken,
                },
            }
        })
    }

    /// What a label shows at `zoom`. Its text has the size with which it counts there.
    pub fn shown(&self, minzooms: &Minzooms, index: usize, zoom: f64) -> Shown {
        let (label, mut shown) = (self.get(index), Shown::default());
        let look = label.style.look_at(zoom);
        for piece in self
            .pieces(minzooms, index)
            .filter(|piece| piece.zooms.contains(&zoom))
        {
            let outline = label.outline(piece.kind, piece.position.index, look);
            shown.text = shown
                .text
                .or(outline.map(|outline| label.frame(&outline).on_screen()));
            shown.icon = shown
                .icon
                .or(look.icon.filter(|_| label.has_icon_in(piece.kind)));
            shown.is_short |= piece.kind == PieceKind::Short;
        }
        shown
    }

    /// The upright box around all that a label shows at any zoom, from the point that it takes.
    pub fn reach(&self, minzooms: &Minzooms, index: usize) -> [f64; 4] {
        self.hull(minzooms, index).on_screen()
    }

    pub(crate) fn hull(&self, minzooms: &Minzooms, index: usize) -> Frame {
        let (label, mut hull) = (self.get(index), None);
        let mut point = label.record.point;
        for piece in self
            .pieces(minzooms, index)
            .filter(|piece| !piece.zooms.is_empty())
        {
            let position = piece.position.index;
            let direction = label.spot(position).and_then(|spot| spot.direction);
            point = label.point(position);
            for (look, _) in &label.style.looks {
                let text = label
                    .outline(piece.kind, position, look)
                    .map(|outline| label.frame(&outline));
                let text = text.map(|frame| {
                    direction.map_or(frame, |direction| frame.around_turned(direction))
                });
                let icon = look.icon.map(|icon| Frame::from_screen(point, icon));
                hull = hull
                    .into_iter()
                    .chain(text)
                    .chain(icon)
                    .reduce(Frame::union);
            }
        }
        Frame {
            point,
            ..hull.unwrap_or_default()
        }
    }
}
