//! The named input families.

use outgrow_geometry::Disk;

use crate::Input::{self, Balls, Boxes, Caps, Disks, Squares};
use crate::layouts::*;

/// What a family stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    /// Uniform disks, squares and boxes.
    Plane,
    /// Uniform shapes in three dimensions or on the sphere.
    Space,
    /// Inputs that defeat the usual spatial indexes.
    Hostile,
    /// Further shapes, and attempts to make the fast solver quadratic.
    Probe,
}

/// A way to make an input of any size. The same size always gives the same input.
#[derive(Clone, Copy, Debug)]
pub struct Family {
    /// The name on the command line and in tables.
    pub name: &'static str,
    /// What the family stands for.
    pub group: Group,
    /// A few words on the input.
    pub description: &'static str,
    generator: fn(usize) -> Input,
}

impl Family {
    /// The family of this name in [`FAMILIES`].
    ///
    /// # Errors
    ///
    /// A message that lists the names, if this is none of them.
    pub fn named(name: &str) -> Result<&'static Self, String> {
        FAMILIES
            .iter()
            .find(|family| family.name == name)
            .ok_or_else(|| {
                let names: Vec<_> = FAMILIES.iter().map(|family| family.name).collect();
                format!(
                    "no family is called `{name}`; there are {}",
                    names.join(", ")
                )
            })
    }

    /// The families that are not [probes](Group::Probe).
    pub fn usual() -> impl Iterator<Item = &'static Self> {
        let groups = [Group::Plane, Group::Space, Group::Hostile];
        (FAMILIES.iter()).filter(move |family| groups.contains(&family.group))
    }

    /// `n` shapes in priority order.
    pub fn generate(&self, n: usize) -> Input {
        (self.generator)(n)
    }
}

macro_rules! families {
    ($($group:ident $name:literal $description:literal $generator:expr;)*) => {
        &[$(Family { name: $name, group: Group::$group, description: $description, generator: $generator }),*]
    };
}

/// Every family.
pub const FAMILIES: &[Family] = families! {
    Plane "disks" "uniform disks, rates 1 to 8" |n| Disks(uniform_disks(n));
    Plane "squares" "uniform squares, rates 1 to 8" |n| Squares(as_squares(&uniform_disks(n)));
    Plane "boxes" "uniform text-shaped boxes" |n| Boxes(text_boxes(n));
    Space "balls" "uniform balls in 3-D" |n| Balls(uniform_balls(n));
    Space "caps" "uniform caps on the sphere" |n| Caps(uniform_caps(n));

    Hostile "wild-rates" "rates spread over 2^20" |n| Disks(disks_with_rate_ratio(n, 20));
    Hostile "by-x" "priority by x"
        |n| Disks(sorted_by(uniform_disks(n), |disk| disk.center()[0]));
    Hostile "slow-first" "priority by rate, slowest first"
        |n| Disks(sorted_by(uniform_disks(n), Disk::rate));
    Hostile "fast-first" "priority by rate, fastest first"
        |n| Disks(reversed(sorted_by(uniform_disks(n), Disk::rate)));
    Hostile "wild-slow-first" "rates spread over 2^20, slowest first"
        |n| Disks(sorted_by(disks_with_rate_ratio(n, 20), Disk::rate));
    Hostile "wild-fast-first" "rates spread over 2^20, fastest first"
        |n| Disks(reversed(sorted_by(disks_with_rate_ratio(n, 20), Disk::rate)));
    Hostile "spiral-out" "priority along a spiral, outward" |n| Disks(spiral(n));
    Hostile "spiral-in" "priority along a spiral, inward" |n| Disks(reversed(spiral(n)));
    Hostile "lattice" "equal disks on a lattice, in row order" |n| Disks(lattice(n, 1.0));
    Hostile "square-lattice" "equal squares on a lattice, in row order"
        |n| Squares(as_squares(&lattice(n, 1.0)));
    Hostile "nested" "clusters nested over 200 binary scales" |n| Disks(disks_with_spread(n, 200));
    Hostile "circle" "centres on one circle" |n| Disks(circle(n));
    Hostile "line" "centres on one slanted line" |n| Disks(line(n));
    Hostile "duplicates" "1,000 distinct positions" |n| Disks(few_positions(n, 1000));
    Hostile "needles" "crossing boxes, 1,000 times as long as wide" |n| Boxes(needles(n));

    Probe "lifted-boxes" "text-shaped boxes above their anchors" |n| Boxes(lifted_text_boxes(n));
    Probe "decimal-lattice" "a lattice of step 0.1, full of near ties" |n| Disks(lattice(n, 0.1));
    Probe "one-point" "a single position" |n| Disks(few_positions(n, 1));
    Probe "chain" "each fate depends on the one before" |n| Disks(chain(n));
    Probe "chain-back" "the same chain from its other end" |n| Disks(reversed(chain(n)));
    Probe "hub" "one disk reaches a whole ring at once" |n| Disks(hub(n));
    Probe "ring-and-core" "a cluster equally far from a whole ring" |n| Disks(ring_and_core(n));
    Probe "nested-inside-out" "nested clusters, priority from the centre"
        |n| Disks(sorted_by(disks_with_spread(n, 200), |disk| disk.center().coords.norm()));
    Probe "fan" "disjoint boxes on one anchor" |n| Boxes(fan(n));
    Probe "regular-ring" "equal disks evenly around a circle, in order" |n| Disks(regular_ring(n));
    Probe "sorted-needles" "crossing needles, the upright ones last" |n| Boxes(sorted_needles(n));
    Probe "callouts" "boxes up to 30 heights off their anchors, in any direction" |n| Boxes(callouts(n));
    Probe "covered-fan" "disjoint boxes on one anchor, then boxes that cover many of them"
        |n| Boxes(covered_fan(n));
};
