//! Random figures that use every rule, on a lattice so that times tie.

use std::ops::Range;

use fastrand::Rng;
use outgrow_choices::{Alternative, Composite, Head, Part, Role, Rules};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Form {
    /// Two corners.
    Rect([f64; 2], [f64; 2]),
    /// A centre, half sizes and a direction.
    Turned([f64; 2], [f64; 2], [f64; 2]),
    /// A radius around the anchor.
    Disk(f64),
}

#[derive(Clone, Debug)]
pub(crate) struct Shape {
    pub(crate) form: Form,
    pub(crate) life: Range<f64>,
    pub(crate) key: Option<u32>,
}

impl Shape {
    pub(crate) fn plain(form: Form) -> Self {
        Self {
            form,
            life: 0.0..f64::INFINITY,
            key: None,
        }
    }

    fn part(&self) -> Part {
        let part = match self.form {
            Form::Rect(min, max) => Part::rect(min, max),
            Form::Turned(center, half_sizes, direction) => {
                Part::turned(center, half_sizes, direction)
            }
            Form::Disk(radius) => Part::disk([0.0; 2], radius),
        };
        let part = part.during(self.life.start, self.life.end);
        self.key.map_or(part, |key| part.with_key(key))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Figure {
    pub(crate) head: Head,
    pub(crate) role: Role,
    pub(crate) fixed: Vec<Shape>,
    pub(crate) alternatives: Vec<(Alternative, Vec<Shape>)>,
}

#[derive(Clone, Debug)]
pub(crate) struct World {
    pub(crate) figures: Vec<Figure>,
    pub(crate) period: Option<f64>,
    pub(crate) truce: f64,
    pub(crate) divisor: f64,
}

impl World {
    /// Each seed takes its own mixture of the rules. Anchors are at most `reach` steps from 0.
    pub(crate) fn random(seed: u64, count: usize, reach: i32) -> Self {
        let mut rng = Rng::with_seed(seed);
        let steps = [
            (1.0, 1.0),
            (1.0, 1.0),
            (0.1, 1.0),
            (0.1, 0.3),
            (1e-90, 1.0),
            (3e90, 0.7),
            (1e-80, 1e80),
        ];
        let (step, size) = steps[rng.usize(..steps.len())];
        let divisor = [1.0, 3.0][rng.usize(..2)];
        let mut maker = Maker {
            rules: rng.u32(..),
            rng,
            step,
            size,
            tick: step / size * divisor / 4.0,
            reach,
        };
        let mut figures: Vec<Figure> = Vec::new();
        for _ in 0..count {
            let mut figure = match figures.len() {
                len @ 1.. if maker.rng.u8(..8) == 0 => figures[maker.rng.usize(..len)].clone(),
                _ => maker.figure(),
            };
            figure.role = maker.role(&figures);
            figures.push(figure);
        }
        Self {
            figures,
            period: maker
                .uses(Rule::Period)
                .then_some(step * f64::from(2 * reach + 1)),
            truce: if maker.uses(Rule::Truce) {
                maker.tick
            } else {
                0.0
            },
            divisor,
        }
    }

    pub(crate) fn rules(&self) -> Rules {
        let rules = Rules::new()
            .with_truce(self.truce)
            .with_divisor(self.divisor);
        self.period
            .map_or(rules, |period| rules.with_period(period))
    }

    pub(crate) fn composites(&self) -> Vec<Composite> {
        let composite = |figure: &Figure| {
            let Head {
                anchor,
                birth,
                death,
                ..
            } = figure.head;
            let bare = Composite::new(anchor).with_birth(birth).with_death(death);
            let fixed = figure
                .fixed
                .iter()
                .map(Shape::part)
                .fold(bare, Composite::with_part);
            (figure.alternatives.iter()).fold(
                fixed.with_role(figure.role),
                |all, (terms, shapes)| {
                    all.with_alternative_of(shapes.iter().map(Shape::part), *terms)
                },
            )
        };
        self.figures.iter().map(composite).collect()
    }
}

#[derive(Clone, Copy)]
enum Rule {
    Period,
    Truce,
    Lives,
    Turned,
    Disks,
    Stages,
    Keys,
    Sites,
    Kept,
    Tiers,
    Pieces,
    Icons,
}

struct Maker {
    rng: Rng,
    /// The set of those in use.
    rules: u32,
    /// The units of anchors, of outlines and of times.
    step: f64,
    size: f64,
    tick: f64,
    reach: i32,
}

impl Maker {
    fn uses(&self, rule: Rule) -> bool {
        self.rules >> rule as u32 & 1 == 1
    }

    /// Whether to apply `rule` here, which happens once in so many `times` if it is in use.
    fn applies(&mut self, rule: Rule, times: u8) -> bool {
        self.uses(rule) && self.rng.u8(..times) == 0
    }

    fn time(&mut self) -> f64 {
        self.tick * f64::from(self.rng.u8(..8))
    }

    fn anchor(&mut self) -> [f64; 2] {
        [(); 2].map(|()| self.step * f64::from(self.rng.i32(-self.reach..=self.reach)))
    }

    fn offset(&mut self, range: Range<i8>) -> [f64; 2] {
        [(); 2].map(|()| self.size * f64::from(self.rng.i8(range.clone())))
    }

    fn form(&mut self) -> Form {
        const DIRECTIONS: [[f64; 2]; 8] = [
            [1.0, 0.0],
            [0.0, -1.0],
            [1.0, 1.0],
            [-1.0, 0.5],
            [0.6, 0.8],
            [0.8, -0.6],
            [0.600_000_000_000_000_1, 0.8],
            [1.0, 1e-17],
        ];
        if self.applies(Rule::Turned, 2) {
            let direction = DIRECTIONS[self.rng.usize(..DIRECTIONS.len())];
            Form::Turned(self.offset(-2..3), self.offset(0..3), direction)
        } else if self.uses(Rule::Disks) && !self.uses(Rule::Turned) && !self.uses(Rule::Icons) {
            Form::Disk(self.offset(1..4)[0] / 2.0)
        } else {
            let (min, size) = (self.offset(-4..3), self.offset(0..4));
            Form::Rect(min, [min[0] + size[0], min[1] + size[1]])
        }
    }

    fn shapes(&mut self, key: u32) -> Vec<Shape> {
        let mut shapes = vec![Shape::plain(self.form())];
        while self.applies(Rule::Stages, 3) {
            let (change, last) = (self.time(), shapes.len() - 1);
            let birth = if self.rng.u8(..4) == 0 {
                self.time()
            } else {
                change
            };
            shapes[last].life.end = change;
            shapes.push(Shape {
                life: birth..f64::INFINITY,
                ..Shape::plain(self.form())
            });
        }
        if self.applies(Rule::Keys, 3) {
            let disk = Shape::plain(Form::Disk(self.offset(1..6)[0]));
            let birth = if self.applies(Rule::Stages, 3) {
                self.time()
            } else {
                0.0
            };
            shapes.push(Shape {
                key: Some(key),
                life: birth..f64::INFINITY,
                ..disk
            });
        }
        shapes
    }

    fn figure(&mut self) -> Figure {
        let key = self.rng.u32(..2 + self.reach as u32 / 4);
        let fixed = match self.rng.u8(..3) {
            _ if self.uses(Rule::Icons) => vec![Shape::plain(Form::Rect(
                [-self.size / 2.0; 2],
                [self.size / 2.0; 2],
            ))],
            0 => Vec::new(),
            _ => self.shapes(key),
        };
        let count = [0, 1, 2, 2, 3, 3, 4, 10][self.rng.usize(..8)];
        let alternative = |_| {
            let anchor = self.applies(Rule::Sites, 3).then(|| self.anchor());
            let death = self.applies(Rule::Sites, 3).then(|| self.time());
            (Alternative { anchor, death }, self.shapes(key))
        };
        let alternatives = (0..count).map(alternative).collect();
        // On a cylinder a death keeps the copies that the oracle must try few.
        let latest = if self.uses(Rule::Period) {
            8.0 * self.tick
        } else {
            f64::INFINITY
        };
        let head = Head {
            anchor: self.anchor(),
            birth: if self.applies(Rule::Lives, 2) {
                self.time()
            } else {
                0.0
            },
            death: if self.applies(Rule::Lives, 3) {
                self.time()
            } else {
                latest
            },
            alternatives: count,
        };
        Figure {
            head,
            role: Role::default(),
            fixed,
            alternatives,
        }
    }

    fn role(&mut self, before: &[Figure]) -> Role {
        let (index, last) = (
            before.len(),
            before.last().map_or(Role::default(), |it| it.role),
        );
        let opens_tier = self.rng.u32(..8 + self.reach.pow(2) as u32) == 0;
        let mut role = Role {
            is_kept: self.applies(Rule::Kept, 5),
            tier: self
                .uses(Rule::Tiers)
                .then(|| last.tier.unwrap_or(0) + u32::from(opens_tier)),
            owner: self.applies(Rule::Pieces, 2).then_some(index as u32 / 3),
            follows: self.applies(Rule::Pieces, 3),
            must_reach: if self.applies(Rule::Pieces, 5) {
                self.time()
            } else {
                0.0
            },
            ..Role::default()
        };
        let (is_kept, tier) = (role.is_kept, role.tier);
        let is_in_run = role.follows && last.is_kept == is_kept;
        let mut link = || {
            let other =
                index.checked_sub([1, 1 + self.rng.usize(..=index)][self.rng.usize(..2)])?;
            let theirs = before[other].role;
            let is_earlier = !is_kept && !is_in_run && (tier.is_none() || theirs.tier < tier);
            let is_sure = theirs.is_kept || is_earlier || is_in_run && other + 1 == index;
            (self.applies(Rule::Pieces, 2) && is_sure).then_some(other)
        };
        (role.ends_with, role.starts_after) = (link(), link());
        role
    }
}
