//! MapLibre's collision boxes for a feature, at every whole zoom.
//!
//! It lays a tile out once, with the text and icon sizes of the next zoom and all else of its own.
//! Our boxes are those, and larger by [`Symbol::SLACK`] against its rounding.

use std::collections::BTreeSet;
use std::f64::consts::FRAC_1_SQRT_2;
use std::hash::{Hash, Hasher};

use maplibre_expr::Value;
use outgrow_map::{Anchor, Label, Look, Side};
use outgrow_web::Symbol;

use crate::assets::sprite::Sprite;
use crate::style::expression::{Scope, anchor, items, pair};
use crate::style::layer::{Framing, Layer};
use crate::style::rewrite::Stance;
use crate::zooms::Zooms;

/// Sizes are rounded up to so many parts of a pixel, so that labels sized by a number share outlines.
const SIZE_STEPS: f64 = 64.0;

/// The ems by which MapLibre moves a text above or below its point closer, for the room over its letters.
const BASELINE: f64 = 7.0 / 24.0;

/// The most positions that a label can choose among.
const MAX_SIDES: usize = 64;

/// What labels of one class share. The text is one em wide and high, unless a look says otherwise.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Outline {
    pub(crate) looks: Vec<Look>,
    /// Under variable anchors, the sides of each look as a style can state them.
    stances: Vec<Vec<Stance>>,
    /// The zooms at which it has an icon.
    pub(crate) icons: Zooms,
}

impl Outline {
    /// That of the scope's feature. `sizes` replace the size of its text from some zooms on, and
    /// icons that the sprite lacks are added to `missing`.
    pub(super) fn new(
        layer: &Layer,
        sprite: &Sprite,
        sizes: &[(u8, Option<[f64; 2]>)],
        scope: &mut Scope,
        missing: &mut BTreeSet<String>,
    ) -> Self {
        let framing = &layer.framing;
        let resized: Zooms = sizes.iter().map(|&(zoom, _)| Zooms::only(zoom)).collect();
        let changes = framing.reads.changes
            | framing.reads.changes.lowered()
            | layer.rule_changes()
            | resized;
        let mut outline = Self {
            looks: Vec::new(),
            stances: Vec::new(),
            icons: Zooms::NONE,
        };
        for (zoom, run) in layer.zooms().runs(changes) {
            let next = scope.at(zoom + 1);
            let scale = (pixels(framing.size.number(next)) * SIZE_STEPS)
                .ceil()
                .max(1.0)
                / SIZE_STEPS;
            let icon_scale = framing.icon_size.number(next).max(0.0);
            let (scope, rules) = (scope.at(zoom), layer.rules[usize::from(zoom)]);
            let padding = pixels(framing.padding.number(scope));
            let icon = icon_size(framing, sprite, scope, missing);
            let size = sizes.iter().rfind(|it| it.0 <= zoom).or(sizes.first());
            let stances = match layer.has_variable_anchors() {
                true => variable_stances(framing, padding / scale, scope),
                false => Vec::new(),
            };
            let mut sides = Vec::from_iter(stances.iter().map(|it| (it.anchor, it.ems())));
            if sides.is_empty() {
                sides.push(fixed_side(framing, scope));
            }
            let shift = framing.translate.pair(scope);
            let side = |(anchor, ems): (Anchor, [f64; 2])| Side {
                anchor,
                offset: [0, 1].map(|axis| offset(ems[axis] * scale + shift[axis])),
            };
            let look = Look {
                from: outline.looks.last().map_or(0.0, |last| last.from),
                scale,
                size: match rules.text.is_absent() {
                    true => Some([0.0; 2]),
                    false => size.map(|it| it.1.unwrap_or_default()),
                },
                padding: pixels(padding + Symbol::SLACK),
                icon: (icon.filter(|_| !rules.icon.is_absent()))
                    .map(|size| icon_box(framing, size, icon_scale, scope)),
                sides: sides.into_iter().map(side).collect(),
            };
            outline.icons = outline.icons | icon.map_or(Zooms::NONE, |_| run);
            if outline.looks.last() != Some(&look) {
                let from = zoom.into();
                outline.looks.push(Look { from, ..look });
                outline.stances.push(stances);
            }
        }
        outline
    }

    /// The stance of one side from each zoom on. Neighbours differ.
    pub(crate) fn course(&self, side: usize) -> Vec<(u8, Stance)> {
        let taken = |(look, stances): (&Look, &Vec<Stance>)| {
            Some((look.from as u8, *stances.get(side).or(stances.last())?))
        };
        let mut course: Vec<_> = self
            .looks
            .iter()
            .zip(&self.stances)
            .filter_map(taken)
            .collect();
        course.dedup_by_key(|step| step.1);
        course
    }
}

/// No number in it is NaN.
impl Eq for Outline {}

impl Hash for Outline {
    fn hash<H: Hasher>(&self, state: &mut H) {
        for look in &self.looks {
            let numbers = (look.size.iter().flatten()).chain(look.icon.iter().flatten());
            for number in numbers.chain(&look.sides[0].offset).chain([&look.scale]) {
                (number + 0.0).to_bits().hash(state);
            }
        }
    }
}

fn fixed_side(framing: &Framing, scope: &Scope) -> (Anchor, [f64; 2]) {
    let (anchor, radius) = (
        framing.anchor.anchor(scope),
        framing.radial_offset.number(scope),
    );
    match radius == 0.0 {
        true => (anchor, framing.offset.pair(scope)),
        false => (anchor, towards_baseline(anchor, radial(anchor, radius))),
    }
}

/// The fixed anchors and offsets that draw a text where its variable anchors do. Those set off the
/// padded box, so the offsets gain the `padding`, in ems.
fn variable_stances(framing: &Framing, padding: f64, scope: &Scope) -> Vec<Stance> {
    let (listed, anchors) = (
        framing.anchor_offsets.value(scope),
        framing.anchors.value(scope),
    );
    let listed = items(&listed).as_chunks().0.iter();
    let mut sides = Vec::from_iter(listed.map(|[name, offset]| (anchor(name), pair(offset))));
    if sides.is_empty() {
        let [x, y] = framing.offset.pair(scope).map(f64::abs);
        let side = |anchor| match framing.radial_offset.is_given() {
            true => (anchor, radial(anchor, framing.radial_offset.number(scope))),
            false => (anchor, [away(anchor)[0] * x, away(anchor)[1] * y]),
        };
        sides.extend(items(&anchors).iter().map(anchor).map(side));
    }
    let stance = |(anchor, ems)| {
        let ([x, y], [right, down]) = (towards_baseline(anchor, ems), away(anchor));
        Stance::new(anchor, [x + right * padding, y + down * padding])
    };
    sides.into_iter().take(MAX_SIDES).map(stance).collect()
}

/// The way from a point into a box that has this anchor on it, right and down.
fn away(anchor: Anchor) -> [f64; 2] {
    let [left, below] = anchor.shares();
    [1.0 - 2.0 * left, 2.0 * below - 1.0]
}

fn radial(anchor: Anchor, radius: f64) -> [f64; 2] {
    let way = away(anchor);
    let share = if way.contains(&0.0) {
        1.0
    } else {
        FRAC_1_SQRT_2
    };
    way.map(|way| way * share * radius.max(0.0))
}

fn towards_baseline(anchor: Anchor, [x, y]: [f64; 2]) -> [f64; 2] {
    [x, y - away(anchor)[1] * BASELINE]
}

/// MapLibre draws no icon for a name that the sprite lacks.
fn icon_size(
    framing: &Framing,
    sprite: &Sprite,
    scope: &Scope,
    missing: &mut BTreeSet<String>,
) -> Option<[f64; 2]> {
    let name = framing.image.value(scope).to_string();
    let size = sprite.size(&name);
    if size.is_none() && !name.is_empty() {
        missing.insert(name);
    }
    size
}

/// The padded box, or the upright one around it if it is rotated.
fn icon_box(framing: &Framing, size: [f64; 2], scale: f64, scope: &Scope) -> [f64; 4] {
    let (way, shift) = (
        away(framing.icon_anchor.anchor(scope)),
        framing.icon_offset.pair(scope),
    );
    let [top, right, bottom, left] = sides_of(&framing.icon_padding.value(scope));
    let centre = [0, 1].map(|axis| (shift[axis] + way[axis] * size[axis] / 2.0) * scale);
    let [x, y] = [
        centre[0] + (right - left) / 2.0,
        centre[1] + (bottom - top) / 2.0,
    ];
    let [across, down] = [
        size[0] * scale + left + right,
        size[1] * scale + top + bottom,
    ]
    .map(|side| pixels(side / 2.0));
    let (sin, cos) = libm::sincos(framing.icon_rotate.number(scope).to_radians());
    let moved = framing.icon_translate.pair(scope);
    let [x, y] = [x * cos - y * sin + moved[0], x * sin + y * cos + moved[1]];
    let [across, down] = [[across, down], [down, across]]
        .map(|[a, b]| a * cos.abs() + b * sin.abs() + Symbol::SLACK);
    [x - across, y - down, x + across, y + down].map(offset)
}

/// The top, right, bottom and left of a padding, which is written as in CSS.
fn sides_of(padding: &Value) -> [f64; 4] {
    if let Value::Padding(sides) = padding {
        return *sides;
    }
    let numbers = items(padding)
        .iter()
        .chain([padding])
        .filter_map(Value::as_number);
    match Vec::from_iter(numbers)[..] {
        [all] => [all; 4],
        [upright, across] => [upright, across, upright, across],
        [top, across, bottom] => [top, across, bottom, across],
        [top, right, bottom, left] => [top, right, bottom, left],
        _ => [0.0; 4],
    }
}

/// A length that a label can have, whatever an expression made of it.
fn pixels(length: f64) -> f64 {
    offset(length).max(0.0)
}

fn offset(length: f64) -> f64 {
    match length.is_nan() {
        true => 0.0,
        false => length.clamp(-Label::MAX_PIXELS, Label::MAX_PIXELS),
    }
}
