//! What labels of one class have in common, and the looks that follow from it.

use std::hash::{Hash, Hasher};

use crate::anchor::Anchor;
use crate::anchors::Anchors;
use crate::icons::Icons;
use crate::look::{Look, Side};
use crate::text_scale::TextScale;

pub(crate) const DEFAULT_GAP: f64 = 2.0;
pub(crate) const DEFAULT_PADDING: f64 = 2.0;

/// The further lines of a fan, above and again below.
const FAN_LINES: u8 = 5;

/// Boxes are closed, so those on one point need some room between them.
const SLACK: f64 = 1.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Design {
    pub(crate) is_disk: bool,
    pub(crate) font: usize,
    pub(crate) offset: [f64; 2],
    pub(crate) padding: Option<f64>,
    pub(crate) anchors: Option<Anchors>,
    pub(crate) gap: Option<f64>,
    pub(crate) icon: [f64; 2],
    pub(crate) icon_anchor: Anchor,
    pub(crate) icons: Icons,
    pub(crate) is_kept: bool,
    pub(crate) fit: f64,
    pub(crate) repeat: f64,
    pub(crate) latest: f64,
    /// Set if another label on the point has the icon, which the fields above then describe.
    pub(crate) fanned: Option<Fanned>,
}

/// What a label must know of the fan that it is in, in pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Fanned {
    /// The height of the tallest text at its largest.
    pub(crate) height: f64,
    /// The largest padding.
    pub(crate) padding: f64,
}

impl Design {
    pub(crate) const PLAIN: Self = Self {
        is_disk: false,
        font: 0,
        offset: [0.0; 2],
        padding: None,
        anchors: None,
        gap: None,
        icon: [0.0; 2],
        icon_anchor: Anchor::Center,
        icons: Icons::Together,
        is_kept: false,
        fit: 1.0,
        repeat: 0.0,
        latest: f64::INFINITY,
        fanned: None,
    };

    #[inline]
    pub(crate) fn has_icon(&self) -> bool {
        self.icon[0] > 0.0 && self.icon[1] > 0.0
    }

    /// A text may overlap the padding of an icon that comes and goes with it. Otherwise it would
    /// hold back every icon that is level with its own, and in a fan it would never be shown.
    fn gap(&self) -> f64 {
        let clear = |padding: f64| 2.0 * padding + SLACK;
        let own = self.gap.unwrap_or(match self.icons {
            _ if !self.has_icon() => 0.0,
            Icons::Together => DEFAULT_GAP,
            _ => clear(self.padding.unwrap_or(DEFAULT_PADDING)).max(DEFAULT_GAP),
        });
        self.fanned.map_or(own, |fan| own.max(clear(fan.padding)))
    }

    /// The icon's centre, right and up from the point, and half its size. Zeros if there is none.
    fn icon_frame(&self) -> [[f64; 2]; 2] {
        let size = if self.has_icon() { self.icon } else { [0.0; 2] };
        let half = size.map(|side| side / 2.0);
        [self.icon_anchor.set_off([0.0; 2], half), half]
    }

    /// The text at `anchor`, past the icon and the gap.
    pub(crate) fn side(&self, anchor: Anchor) -> Side {
        let [[x, y], half] = self.icon_frame();
        let middle = [self.offset[0] + x, y - self.offset[1]];
        let [right, up] = anchor.set_off(middle, half.map(|half| half + self.gap()));
        Side {
            anchor,
            offset: [right, 0.0 - up],
        }
    }

    fn sides(&self, anchors: Anchors) -> Vec<Side> {
        let Some(fan) = self.fanned else {
            return anchors.iter().map(|anchor| self.side(anchor)).collect();
        };
        // Centred names stack up. Others take the free sides, and then two columns.
        let is_stack = anchors == Anchor::Center.into() && !self.has_icon();
        let (free, columns) = match is_stack {
            true => (anchors, &[Anchor::Center][..]),
            false => (
                anchors.followed_by(Anchors::AUTO),
                &[Anchor::Left, Anchor::Right][..],
            ),
        };
        let step = (fan.height + 2.0 * fan.padding + SLACK).ceil();
        let lines = (1..=FAN_LINES).flat_map(|line| [1.0, -1.0].map(|way| way * f64::from(line)));
        let further = lines.flat_map(|line| {
            columns.iter().map(move |&anchor| {
                let [right, down] = self.side(anchor).offset;
                Side {
                    anchor,
                    offset: [right, down + line * step],
                }
            })
        });
        free.iter()
            .map(|anchor| self.side(anchor))
            .chain(further)
            .collect()
    }

    /// One look, or one for each run of whole zooms in which the text scale counts the same.
    pub(crate) fn looks(&self, anchors: Anchors, text_scale: Option<&TextScale>) -> Vec<Look> {
        let padding = self.padding.unwrap_or(DEFAULT_PADDING);
        let [[x, y], half] = self.icon_frame();
        let [across, up] = half.map(|half| half + padding);
        let look = Look {
            padding,
            icon: (self.has_icon() && self.fanned.is_none()).then_some([
                x - across,
                -y - up,
                x + across,
                up - y,
            ]),
            sides: self.sides(self.anchors.unwrap_or(anchors)),
            ..Look::default()
        };
        match text_scale.filter(|_| !self.is_disk) {
            None => vec![look],
            Some(scale) => (scale.steps().into_iter())
                .map(|[from, scale]| Look {
                    from,
                    scale,
                    ..look.clone()
                })
                .collect(),
        }
    }
}

/// A design that has been checked holds no NaN.
impl Eq for Design {}

impl Hash for Design {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let fan = self.fanned.map_or(0.0, |fan| fan.height);
        let [padding, gap] = [self.padding, self.gap].map(|pixels| pixels.unwrap_or(0.0));
        let numbers = [
            self.offset,
            self.icon,
            [padding, gap],
            [self.fit, self.repeat],
            [self.latest, fan],
        ];
        for number in numbers.as_flattened() {
            (number + 0.0).to_bits().hash(state);
        }
        (self.font, self.anchors).hash(state);
    }
}
