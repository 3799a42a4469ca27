//! From labels to their records: checking, projecting and measuring one page of them, in linear time.

use std::collections::HashMap;

use outgrow_geometry::flush_to_zero;
use outgrow_text::Coverage;

use crate::design::Design;
use crate::error::LabelError;
use crate::ground::Ground;
use crate::label::{Content, Label};
use crate::layout::Layout;
use crate::measured::{Extra, PAGE, Page, Record, Size, Spot, Style};
use crate::site::Site;

/// What there is to note about some labels.
#[derive(Clone, Debug)]
pub(crate) struct Tally {
    pub(crate) clamped: usize,
    pub(crate) missing_glyphs: usize,
    pub(crate) blank: usize,
    /// For each font of the layout.
    pub(crate) coverage: Vec<Coverage>,
    pub(crate) has_ranges: bool,
    pub(crate) has_groups: bool,
    pub(crate) has_turns: bool,
}

/// A design, and the address and number of the looks that a label states.
type StyleKey = (Design, usize, usize);

/// Fills one page.
pub(crate) struct Measurer<'a> {
    layout: &'a Layout,
    ground: &'a Ground,
    /// Whether the most important label of the map is a disk.
    has_disks: bool,
    page: Page,
    tally: Tally,
    known: HashMap<StyleKey, u16>,
    last: Option<(StyleKey, u16)>,
}

impl Tally {
    pub(crate) fn new(layout: &Layout) -> Self {
        Self {
            clamped: 0,
            missing_glyphs: 0,
            blank: 0,
            coverage: vec![Coverage::default(); layout.fonts().len()],
            has_ranges: false,
            has_groups: false,
            has_turns: false,
        }
    }

    pub(crate) fn add(&mut self, other: &Self) {
        self.clamped += other.clamped;
        self.missing_glyphs += other.missing_glyphs;
        self.blank += other.blank;
        self.has_ranges |= other.has_ranges;
        self.has_groups |= other.has_groups;
        self.has_turns |= other.has_turns;
        for (own, &other) in self.coverage.iter_mut().zip(&other.coverage) {
            *own |= other;
        }
    }

    /// The size of a text, box or disk of a checked `label`.
    #[inline]
    pub(crate) fn measure(
        &mut self,
        layout: &Layout,
        label: &Label<'_>,
        content: Content<'_>,
    ) -> Size {
        let (sides, overhang) = match content {
            Content::Rect(sides) => (sides, 0.0),
            Content::Disk(radius) => ([2.0 * radius; 2], 0.0),
            Content::Text(text) => {
                let font = &layout.fonts()[label.design.font];
                let extent = font.measure_spaced(text, label.letter_spacing, label.line_height);
                self.missing_glyphs +=
                    usize::from(extent.has_missing_glyphs && content == label.content);
                self.coverage[label.design.font] |= extent.coverage;
                let pixels = |ems: f64| ems * label.font_size;
                (
                    [extent.width, extent.height].map(pixels),
                    pixels(extent.overhang),
                )
            }
        };
        Size { sides, overhang }
    }
}

impl<'a> Measurer<'a> {
    pub(crate) fn new(layout: &'a Layout, ground: &'a Ground, has_disks: bool, len: usize) -> Self {
        Self {
            layout,
            ground,
            has_disks,
            page: Page {
                records: Vec::with_capacity(len),
                ..Page::default()
            },
            tally: Tally::new(layout),
            known: HashMap::new(),
            last: None,
        }
    }

    /// Adds the record of a `label` whose point is at `point` on the ground, and which shares the
    /// icon of `leader`.
    pub(crate) fn add(
        &mut self,
        label: &Label<'_>,
        point: [f64; 2],
        leader: Option<u32>,
    ) -> Result<(), LabelError> {
        let projection = self.layout.projection();
        label.check_own(projection)?;
        let style = self.style_of(label)?;
        let size = self.tally.measure(self.layout, label, label.content);
        let is_blank = matches!(label.content, Content::Text(_)) && size.sides[1] == 0.0;
        let has_icon = label.has_any_icon();
        let has_text =
            !(is_blank && has_icon) || label.looks.iter().any(|look| look.size.is_some());
        let range = [
            if label.range[0] > 0.0 {
                label.range[0]
            } else {
                0.0
            },
            label.range[1],
        ];
        self.tally.clamped += usize::from(projection.clamps(label.position));
        self.tally.blank += usize::from(is_blank && !has_icon);
        self.tally.has_ranges |= range != [0.0, f64::INFINITY];
        self.tally.has_groups |= label.group != 0;

        let mut record = Record {
            point,
            size,
            range,
            font_size: label.font_size,
            group: label.group,
            style,
            extra: PAGE as u16,
            is_tied: label.is_tied,
            has_text,
        };
        let short = label.short.filter(|_| !is_blank && !label.design.is_disk);
        let key = (label.design.repeat > 0.0).then_some(label.key);
        if short.is_some() || key.or(leader).is_some() || !label.sites.is_empty() {
            let short = short.map(|short| self.tally.measure(self.layout, label, short));
            let style = &self.page.styles[usize::from(style)];
            let spot = |site| self.spot(site, style, [size, short.unwrap_or(size)]);
            let spots: Box<[Spot]> = label.sites.iter().map(spot).collect();
            record.point = spots.first().map_or(point, |spot| spot.point);
            self.tally.has_turns |= label.sites.iter().any(|site| site.is_along);
            record.extra = self.page.extras.len() as u16;
            self.page.extras.push(Extra {
                short,
                spots,
                key,
                leader,
            });
        }
        self.page.records.push(record);
        Ok(())
    }

    pub(crate) fn finish(self) -> (Page, Tally) {
        (self.page, self.tally)
    }

    /// The place of the label's style in the page. A style is checked when it is first seen.
    fn style_of(&mut self, label: &Label<'_>) -> Result<u16, LabelError> {
        let key = (label.design, label.looks.as_ptr().addr(), label.looks.len());
        if let Some((last, style)) = &self.last
            && *last == key
        {
            return Ok(*style);
        }
        let style = match self.known.get(&key) {
            Some(&style) => style,
            None => {
                label.check_design(self.layout.fonts().len())?;
                if label.design.is_disk != self.has_disks {
                    return Err(LabelError::MixedOutlines);
                }
                let padding = label.design.padding.or(Some(self.layout.padding()));
                let design = Design {
                    padding,
                    ..label.design
                };
                let looks = match label.looks {
                    [] => design.looks(self.layout.anchors(), self.layout.text_scale()),
                    stated => stated.to_vec(),
                };
                let style = self.page.styles.len() as u16;
                self.page
                    .styles
                    .push(Style::new(design, looks, self.ground.zoom_scale()));
                self.known.insert(key, style);
                style
            }
        };
        self.last = Some((key, style));
        Ok(style)
    }

    fn spot(&self, site: &Site, style: &Style, sizes: [Size; 2]) -> Spot {
        let [x, y] = self.ground.stretch(site.room);
        let length = libm::hypot(x, y);
        let (room, direction) = match site.is_along && length > 0.0 {
            true => {
                // A text that is upright runs to the right, or else upward.
                let way = if x < 0.0 || x == 0.0 && y < 0.0 {
                    -length
                } else {
                    length
                };
                (
                    [length, 0.0],
                    Some([x / way, y / way].map(|part| flush_to_zero(part) + 0.0)),
                )
            }
            false => ([x.abs(), y.abs()], None),
        };
        Spot {
            point: self.ground.project(site.point),
            direction,
            fits: sizes.map(|size| self.fit(style, size, room)),
        }
    }

    /// The zoom from which a text of `size` fits `room` in that look and in all later ones.
    fn fit(&self, style: &Style, size: Size, room: [f64; 2]) -> f64 {
        let (mut end, horizon) = (f64::INFINITY, self.ground.zoom_scale().horizon());
        for (at, (look, _)) in style.looks.iter().enumerate().rev() {
            let sides = size.in_look(look).unwrap_or_default().sides;
            let needs = (0..2).filter(|&axis| room[axis] > 0.0);
            let need = needs.fold(0.0, |most, axis| (sides[axis] / room[axis]).max(most));
            let zoom = libm::log2(need * style.design.fit * horizon);
            if at == 0 || zoom > look.from {
                return zoom.min(end);
            }
            end = look.from;
        }
        unreachable!("every style has a look")
    }
}
