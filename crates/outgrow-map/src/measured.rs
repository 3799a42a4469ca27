//! The one record of a label: its size, its pieces, their positions and their lives. Solving,
//! verifying, indexing and drawing all read it.
//!
//! What labels of one class share is stored once as a [`Style`], and what few labels have as an
//! [`Extra`], so the usual record takes 80 bytes. They lie in [`Page`]s, one for each task that
//! measured them.

use outgrow_choices::Part;
use outgrow_geometry::flush_to_zero;

use crate::anchor::Anchor;
use crate::design::Design;
use crate::footprint::{Frame, Outline};
use crate::icons::Icons;
use crate::limits::MAX_POSITIONS;
use crate::look::{Look, Side};
use crate::zoom::ZoomScale;

/// The labels in a page, and so in one task.
pub(crate) const PAGE: usize = 4096;

/// A text, box or disk in pixels, before a look scales it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Size {
    pub(crate) sides: [f64; 2],
    pub(crate) overhang: f64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Record {
    /// On the ground.
    pub(crate) point: [f64; 2],
    pub(crate) size: Size,
    /// The zooms at which it may be shown, from 0 or later.
    pub(crate) range: [f64; 2],
    pub(crate) font_size: f64,
    pub(crate) group: u32,
    pub(crate) style: u16,
    /// Beyond the end of the page's list if it has none.
    pub(crate) extra: u16,
    pub(crate) is_tied: bool,
    /// Whether anything stands beside its icon.
    pub(crate) has_text: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Style {
    pub(crate) design: Design,
    /// Each with the scaled times between which it holds.
    pub(crate) looks: Vec<(Look, [f64; 2])>,
    pub(crate) icon_parts: Vec<Part>,
    /// The length of the longest list of sides.
    pub(crate) sides: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Extra {
    pub(crate) short: Option<Size>,
    pub(crate) spots: Box<[Spot]>,
    pub(crate) key: Option<u32>,
    /// The label whose icon it shares.
    pub(crate) leader: Option<u32>,
}

/// A [`Site`](crate::Site) on the ground.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spot {
    pub(crate) point: [f64; 2],
    /// Along a line, the unit vector in which the text runs.
    pub(crate) direction: Option<[f64; 2]>,
    /// The zooms from which the text and the short text fit.
    pub(crate) fits: [f64; 2],
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Page {
    pub(crate) records: Vec<Record>,
    pub(crate) styles: Vec<Style>,
    pub(crate) extras: Vec<Extra>,
}

/// A part of a label that appears at a zoom of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PieceKind {
    /// The text, box or disk, with the icon if there is one.
    Whole,
    /// The icon alone.
    Icon,
    /// The text or box, beside an icon that is a piece of its own.
    Text,
    /// The short text, with the icon unless that is a piece of its own.
    Short,
}

/// One label of [`Labels`](crate::Labels), as it was measured. Lengths are in pixels, without
/// padding and before the text scale.
#[derive(Clone, Copy, Debug)]
pub struct Measured<'a> {
    pub(crate) record: &'a Record,
    pub(crate) style: &'a Style,
    pub(crate) extra: Option<&'a Extra>,
}

impl Page {
    #[inline]
    pub(crate) fn get(&self, at: usize) -> Measured<'_> {
        let record = &self.records[at];
        Measured {
            record,
            style: &self.styles[usize::from(record.style)],
            extra: self.extras.get(usize::from(record.extra)),
        }
    }
}

impl Style {
    pub(crate) fn new(design: Design, looks: Vec<Look>, scale: ZoomScale) -> Self {
        let starts = looks[1..].iter().map(|look| scale.scaled_time(look.from));
        let times: Vec<f64> = [f64::INFINITY]
            .into_iter()
            .chain(starts)
            .chain([0.0])
            .collect();
        let lives = times.windows(2).map(|pair| [pair[1], pair[0]]);
        let looks: Vec<_> = looks.into_iter().zip(lives).collect();
        let runs = looks.chunk_by(|a, b| a.0.icon == b.0.icon);
        let icon_parts = runs.filter_map(|run| {
            let Frame { min, max, .. } = Frame::from_screen([0.0; 2], run[0].0.icon?);
            Some(during(
                Part::rect(min, max),
                [run[run.len() - 1].1[0], run[0].1[1]],
            ))
        });
        Self {
            design,
            icon_parts: icon_parts.collect(),
            sides: looks
                .iter()
                .fold(1, |most, (look, _)| look.sides.len().max(most)),
            looks,
        }
    }

    /// Whether a label in it is one box or disk, the same at every zoom.
    pub(crate) fn is_plain(&self) -> bool {
        let is_one = matches!(&self.looks[..], [(look, _)] if look.size != Some([0.0; 2]));
        let Design {
            is_kept,
            latest,
            fanned,
            ..
        } = self.design;
        is_one
            && self.sides == 1
            && self.icon_parts.is_empty()
            && !is_kept
            && latest == f64::INFINITY
            && fanned.is_none()
    }

    /// Whether the icon is a piece of its own.
    #[inline]
    pub(crate) fn is_split(&self) -> bool {
        self.design.icons != Icons::Together && !self.icon_parts.is_empty()
    }

    pub(crate) fn is_centred(&self) -> bool {
        self.looks[0].0.sides == [Side::default()]
    }

    pub(crate) fn look_at(&self, zoom: f64) -> &Look {
        &self.looks[self.looks[1..].partition_point(|(look, _)| look.from <= zoom)].0
    }
}

#[inline]
fn during(part: Part, [birth, death]: [f64; 2]) -> Part {
    match birth == 0.0 && death == f64::INFINITY {
        true => part,
        false => part.during(birth, death),
    }
}

impl Size {
    /// What a look makes of it, unless that has no text.
    #[inline]
    pub(crate) fn in_look(self, look: &Look) -> Option<Self> {
        let own = match look.size {
            Some([0.0, 0.0]) => return None,
            Some(sides) => Self {
                sides,
                overhang: 0.0,
            },
            None => self,
        };
        Some(Self {
            sides: own.sides.map(|side| side * look.scale),
            overhang: own.overhang * look.scale,
        })
    }
}

impl<'a> Measured<'a> {
    /// The width and height of its text, box or disk.
    pub fn size(&self) -> [f64; 2] {
        self.record.size.sides
    }

    /// The width and height of its short text.
    pub fn short_size(&self) -> Option<[f64; 2]> {
        Some(self.extra?.short?.sides)
    }

    /// The size of its text's em.
    pub fn font_size(&self) -> f64 {
        self.record.font_size
    }

    /// Its place among the layout's [fonts](crate::Layout::fonts).
    pub fn font(&self) -> usize {
        self.style.design.font
    }

    /// The room on every side of its text, at the lowest zoom.
    pub fn padding(&self) -> f64 {
        self.style.looks[0].0.padding
    }

    /// The width and height that it was given for an icon, unless it shares another's.
    pub fn icon(&self) -> Option<[f64; 2]> {
        let design = &self.style.design;
        (design.has_icon() && design.fanned.is_none()).then_some(design.icon)
    }

    /// The part of its icon that is on the point.
    pub fn icon_anchor(&self) -> Anchor {
        self.style.design.icon_anchor
    }

    /// In a fan, the label whose icon it shares.
    pub fn leader(&self) -> Option<usize> {
        Some(self.extra?.leader? as usize)
    }

    /// Its group.
    pub fn group(&self) -> u32 {
        self.record.group
    }

    /// Whether it has a text, box or disk, and is not only an icon.
    pub fn has_text(&self) -> bool {
        self.record.has_text
    }

    /// The number of positions that it chooses among: each of its sides at each of its sites.
    #[inline]
    pub fn positions(&self) -> usize {
        (self.spots().len().max(1) * self.sides()).min(MAX_POSITIONS)
    }

    /// Its pieces, in the order in which they are settled.
    #[inline]
    pub fn pieces(&self) -> &'static [PieceKind] {
        use PieceKind::{Icon, Short, Text, Whole};
        match (
            self.style.is_split(),
            self.record.has_text,
            self.short_size().is_some(),
        ) {
            (true, false, _) => &[Icon],
            (true, true, false) => &[Icon, Text],
            (true, true, true) => &[Icon, Text, Short],
            (false, _, false) => &[Whole],
            (false, _, true) => &[Whole, Short],
        }
    }

    /// The sites in question. Pieces can't part, so a label with several keeps to its first.
    #[inline]
    pub(crate) fn spots(&self) -> &'a [Spot] {
        match self.extra.map(|extra| &extra.spots[..]) {
            Some([first, ..]) if self.pieces().len() > 1 => std::slice::from_ref(first),
            spots => spots.unwrap_or_default(),
        }
    }

    #[inline]
    fn sides(&self) -> usize {
        if self.record.has_text {
            self.style.sides
        } else {
            1
        }
    }

    /// The indices of the site and the side of a position.
    #[inline]
    pub(crate) fn split(&self, position: usize) -> [usize; 2] {
        match self.sides() {
            sides if position < sides => [0, position],
            sides => [position / sides, position % sides],
        }
    }

    #[inline]
    pub(crate) fn spot(&self, position: usize) -> Option<&'a Spot> {
        self.extra?.spots.get(self.split(position)[0])
    }

    pub(crate) fn point(&self, position: usize) -> [f64; 2] {
        self.spot(position)
            .map_or(self.record.point, |spot| spot.point)
    }

    /// Whether a piece has the icon.
    #[inline]
    pub(crate) fn has_icon_in(&self, piece: PieceKind) -> bool {
        piece == PieceKind::Icon || !self.style.is_split()
    }

    /// The zoom from which a piece fits at its site. Kept labels and icons don't wait.
    #[inline]
    pub(crate) fn fit(&self, piece: PieceKind, position: usize) -> Option<f64> {
        let waits = piece != PieceKind::Icon && !self.style.design.is_kept;
        let zoom = self.spot(position)?.fits[usize::from(piece == PieceKind::Short)];
        (waits && zoom > self.record.range[0]).then_some(zoom)
    }

    /// The text, box or disk of a piece, before it is turned along a line.
    #[inline(always)]
    pub(crate) fn outline(
        &self,
        piece: PieceKind,
        position: usize,
        look: &Look,
    ) -> Option<Outline> {
        let size = match piece {
            PieceKind::Icon => return None,
            PieceKind::Short => self.extra?.short?,
            _ if self.record.has_text => self.record.size,
            _ => return None,
        };
        let Size { sides, overhang } = size.in_look(look)?;
        let Side { anchor, offset } = look.side(self.split(position)[1]);
        Some(Outline {
            point: self.record.point,
            size: sides,
            overhang,
            shares: anchor.shares(),
            offset: [offset[0], -offset[1]],
            padding: look.padding,
        })
    }

    /// The box around an [`outline`](Self::outline).
    pub(crate) fn frame(&self, outline: &Outline) -> Frame {
        match self.style.design.is_disk {
            true => outline.around_disk(),
            false => outline.as_box(),
        }
    }

    /// Hands `add` the text, box or disk of a piece in each look.
    #[inline(always)]
    pub(crate) fn parts(&self, piece: PieceKind, position: usize, mut add: impl FnMut(Part)) {
        let direction = self.spot(position).and_then(|spot| spot.direction);
        for (look, life) in &self.style.looks {
            let Some(outline) = self.outline(piece, position, look) else {
                continue;
            };
            let part = if self.style.design.is_disk {
                let (center, radius) = outline.as_disk();
                Part::disk(center, radius)
            } else {
                let frame = outline.as_box();
                direction.map_or(Part::rect(frame.min, frame.max), |direction| {
                    let [center, half] = frame.turned(direction);
                    Part::turned(
                        center.map(flush_to_zero),
                        half.map(flush_to_zero),
                        direction,
                    )
                })
            };
            add(during(part, *life));
        }
    }
}
