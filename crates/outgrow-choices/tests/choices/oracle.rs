//! The definition by brute force: every part against every part and copy, in exact arithmetic.

use std::cmp::{Ordering, Reverse};
use std::collections::HashMap;

use outgrow_choices::Alternative;

use crate::rational::{Exact, Time};
use crate::world::{Form, Shape, World};

type Vector = [Exact; 2];

#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub(crate) birth: Time,
    pub(crate) end: Time,
    pub(crate) lives: bool,
    pub(crate) alternative: usize,
    /// The eliminator, and whether only keyed parts meet it.
    pub(crate) cause: Option<(usize, bool)>,
}

pub(crate) fn solve(world: &World) -> Vec<Outcome> {
    let mut oracle = Oracle {
        world,
        outcomes: vec![None; world.figures.len()],
        order: Vec::new(),
        contacts: HashMap::new(),
    };
    let role = |figure: usize| world.figures[figure].role;
    let follows =
        |it: usize| it > 0 && role(it).follows && role(it - 1).is_kept == role(it).is_kept;
    let count = world.figures.len();
    let mut leaders: Vec<usize> = (0..count).filter(|&it| !follows(it)).collect();
    leaders.sort_by_key(|&it| !role(it).is_kept);
    let tier = |it: usize| role(it).tier.filter(|_| !role(it).is_kept);
    for tier in leaders.chunk_by(|&a, &b| tier(a).is_some() && tier(a) == tier(b)) {
        let mut waiting = tier.to_vec();
        while let Some(&leader) = waiting.iter().max_by_key(|&&it| {
            let outcome = oracle.outcome(it);
            (outcome.lives.then_some(outcome.end), Reverse(it))
        }) {
            waiting.retain(|&it| it != leader);
            for figure in (leader..count).take_while(|&it| it == leader || follows(it)) {
                oracle.outcomes[figure] = Some(oracle.outcome(figure));
                oracle.order.push(figure);
            }
        }
    }
    oracle.outcomes.into_iter().flatten().collect()
}

struct Oracle<'a> {
    world: &'a World,
    outcomes: Vec<Option<Outcome>>,
    order: Vec<usize>,
    /// By a figure, its alternative and a settled rival.
    contacts: HashMap<[usize; 3], Option<(Time, bool)>>,
}

impl<'a> Oracle<'a> {
    fn time(&self, given: f64) -> Time {
        Time::given(given, self.world.divisor)
    }

    fn outcome(&mut self, figure: usize) -> Outcome {
        let (head, role) = (
            self.world.figures[figure].head,
            self.world.figures[figure].role,
        );
        let end_of = |other: usize| {
            let outcome = self.outcomes[other].clone().expect("links lead back");
            if outcome.lives {
                outcome.end
            } else {
                self.time(0.0)
            }
        };
        let birth = role
            .starts_after
            .map(end_of)
            .into_iter()
            .fold(self.time(head.birth), Time::max);
        let death = role
            .ends_with
            .map(end_of)
            .into_iter()
            .fold(self.time(head.death), Time::min);
        let prospects = (0..head.alternatives.max(1)).map(|alternative| {
            let own = self.choice(figure, alternative).0.death;
            let death = self.time(own.unwrap_or(f64::INFINITY)).min(death.clone());
            let (mut end, mut cause) = (death.clone(), None);
            for rival in self.order.clone() {
                let key = [figure, alternative, rival];
                if !self.contacts.contains_key(&key) {
                    self.contacts.insert(key, self.contact(key, &birth));
                }
                if let Some((time, is_keyed)) = self.contacts[&key].clone().filter(|it| it.0 < end)
                {
                    (end, cause) = (time, Some((rival, is_keyed)));
                }
            }
            (end, Reverse(alternative), cause, death)
        });
        let (end, Reverse(alternative), cause, death) = prospects.max().unwrap();
        let (end, cause) = if role.is_kept {
            (death, None)
        } else {
            (end, cause)
        };
        let lives = end > birth && end >= self.time(role.must_reach);
        Outcome {
            birth,
            end,
            lives,
            alternative,
            cause,
        }
    }

    /// The terms of an alternative, its anchor, and all shapes of a figure that takes it.
    fn choice(&self, figure: usize, alternative: usize) -> (Alternative, [f64; 2], Vec<&'a Shape>) {
        let figure = &self.world.figures[figure];
        let chosen = figure.alternatives.get(alternative);
        let terms = chosen.map(|it| it.0).unwrap_or_default();
        let shapes = figure
            .fixed
            .iter()
            .chain(chosen.into_iter().flat_map(|it| &it.1));
        (
            terms,
            terms.anchor.unwrap_or(figure.head.anchor),
            shapes.collect(),
        )
    }

    fn contact(
        &self,
        [figure, alternative, rival]: [usize; 3],
        birth: &Time,
    ) -> Option<(Time, bool)> {
        let other = self.outcomes[rival].as_ref().filter(|it| it.lives)?;
        let owners = [figure, rival].map(|it| self.world.figures[it].role.owner);
        if owners[0].is_some() && owners[0] == owners[1] {
            return None;
        }
        let (_, from, own) = self.choice(figure, alternative);
        let (_, to, theirs) = self.choice(rival, other.alternative);
        let pairs = own
            .iter()
            .flat_map(|a| theirs.iter().map(move |b| [*a, *b]));
        let contacts = pairs.filter(|[a, b]| a.key == b.key).filter_map(|[a, b]| {
            let given = self.time(a.life.start.max(b.life.start).max(self.world.truce));
            let after = given.max(birth.max(&other.birth).clone());
            let before = self.time(a.life.end.min(b.life.end)).min(other.end.clone());
            let pair = Pair::new([a.form, b.form]);
            let gaps = self.gaps(
                from,
                to,
                [a.form, b.form],
                self.world.figures[rival].head.death,
            );
            let first = gaps
                .iter()
                .filter_map(|gap| pair.first_overlap(gap, &after))
                .min()?;
            (first < before).then_some((first, a.key.is_some()))
        });
        contacts.min()
    }

    /// To every copy that two forms could reach by the time `death`.
    fn gaps(&self, from: [f64; 2], to: [f64; 2], forms: [Form; 2], death: f64) -> Vec<Vector> {
        let [east, north] = [0, 1].map(|axis| &Exact::new(to[axis]) - &Exact::new(from[axis]));
        let Some(period) = self.world.period else {
            return vec![[east, north]];
        };
        let [a, b] = forms.map(|form| match form {
            Form::Rect(min, max) => min[0].abs().max(max[0].abs()),
            Form::Turned(center, [a, b], _) => center[0].abs() + a + b,
            Form::Disk(radius) => radius,
        });
        let most = (death / self.world.divisor * (a + b) / period) as i32 + 2;
        let copy = |turns: i32| &east + &(&Exact::new(turns.into()) * &Exact::new(period));
        (-most..=most)
            .map(|turns| [copy(turns), north.clone()])
            .collect()
    }
}

enum Pair {
    /// The sum of the radii.
    Disks(Exact),
    /// The normals of the set of differences between the points of two boxes, and how far that
    /// set reaches along each.
    Boxes(Vec<(Vector, Exact)>),
}

impl Pair {
    fn new(forms: [Form; 2]) -> Self {
        if let [Form::Disk(a), Form::Disk(b)] = forms {
            return Self::Disks(&Exact::new(a) + &Exact::new(b));
        }
        let [(own, u), (theirs, v)] = forms.map(corners);
        let normals = [u, v]
            .into_iter()
            .flat_map(|[x, y]| [[x, y], [-y, x], [-x, -y], [y, -x]]);
        let sides = normals.map(|normal| {
            let normal = normal.map(Exact::new);
            let ahead = own
                .iter()
                .map(|corner| dot(corner, &normal))
                .reduce(Exact::max);
            let behind = theirs
                .iter()
                .map(|corner| -&dot(corner, &normal))
                .reduce(Exact::max);
            (normal, &ahead.unwrap() + &behind.unwrap())
        });
        Self::Boxes(sides.collect())
    }

    /// The infimum of the times above `after` at which the two overlap.
    fn first_overlap(&self, gap: &Vector, after: &Time) -> Option<Time> {
        let sides = match self {
            Self::Disks(reach) => {
                return Some(Time(dot(gap, gap), reach * reach).max(after.clone()));
            }
            Self::Boxes(sides) => sides,
        };
        let (mut from, mut until) = (after.clone(), Time::given(f64::INFINITY, 1.0));
        for (normal, speed) in sides {
            let length = dot(gap, normal);
            match (length.sign(), speed.sign()) {
                (Ordering::Greater, Ordering::Greater) => {
                    from = from.max(Time::ratio(&length, speed))
                }
                (Ordering::Less, Ordering::Less) => until = until.min(Time::ratio(&length, speed)),
                (Ordering::Greater, _) | (_, Ordering::Less) => return None,
                _ => {}
            }
        }
        (from <= until && *after < until).then_some(from)
    }
}

fn dot(a: &Vector, b: &Vector) -> Exact {
    &(&a[0] * &b[0]) + &(&a[1] * &b[1])
}

/// The corners of a box, and its direction.
fn corners(form: Form) -> ([Vector; 4], [f64; 2]) {
    let (center, [min, max], direction @ [x, y]) = match form {
        Form::Rect(min, max) => ([0.0; 2], [min, max], [1.0, 0.0]),
        Form::Turned(center, half, direction) => (center, [half.map(|it| -it), half], direction),
        Form::Disk(_) => unreachable!("disks meet only disks"),
    };
    let corners = [min, [min[0], max[1]], [max[0], min[1]], max].map(|offset| {
        let turned =
            [[x, -y], [y, x]].map(|row| dot(&row.map(Exact::new), &offset.map(Exact::new)));
        [0, 1].map(|axis| &Exact::new(center[axis]) + &turned[axis])
    });
    (corners, direction)
}
