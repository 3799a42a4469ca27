//! Finds the labels that share a point, by hashing in linear time, and fans them out.

use std::collections::HashMap;

use crate::design::Fanned;
use crate::ground::Ground;
use crate::label::Label;
use crate::layout::Layout;
use crate::measuring::Tally;
use crate::text_scale::TextScale;

/// The fan of each label that follows another on its point.
#[derive(Default)]
pub(crate) struct Fans(HashMap<usize, (u32, Fanned)>);

impl Fans {
    /// The leader of a fan is its first kept label, or else its first.
    pub(crate) fn find<'a>(
        layout: &Layout,
        ground: &Ground,
        count: usize,
        label: &dyn Fn(usize) -> Label<'a>,
    ) -> Self {
        let mut firsts = HashMap::new();
        let mut fans: HashMap<usize, Vec<usize>> = HashMap::new();
        for index in 0..count {
            let own = label(index);
            let is_free = own.sites.is_empty() && own.looks.is_empty() && !own.design.is_disk;
            if is_free && !own.is_blank() && layout.check(&own).is_ok() {
                let [x, y] = ground.project(own.position);
                let key = [x, y, own.range[1]].map(|number| (number + 0.0).to_bits());
                let first = *firsts.entry((key, own.group)).or_insert(index);
                if first != index {
                    fans.entry(first).or_insert_with(|| vec![first]).push(index);
                }
            }
        }
        let largest = layout.text_scale().map_or(1.0, TextScale::largest);
        let (mut followers, mut tally) = (HashMap::new(), Tally::new(layout));
        for members in fans.values() {
            let mut fan = Fanned {
                height: 0.0,
                padding: 0.0,
            };
            for own in members.iter().map(|&member| label(member)) {
                let size = tally.measure(layout, &own, own.content);
                fan.height = fan.height.max(size.sides[1] * largest);
                fan.padding = fan
                    .padding
                    .max(own.design.padding.unwrap_or(layout.padding()));
            }
            let is_kept = |member: &&usize| label(**member).design.is_kept;
            let leader = *members.iter().find(is_kept).unwrap_or(&members[0]);
            let others = members.iter().filter(|&&member| member != leader);
            followers.extend(others.map(|&member| (member, (leader as u32, fan))));
        }
        Self(followers)
    }

    /// Sets the label at `index` around its leader's icon, if it follows one. Returns the leader if
    /// that has an icon to wait for.
    pub(crate) fn spread<'a>(
        &self,
        index: usize,
        own: &mut Label<'a>,
        label: &dyn Fn(usize) -> Label<'a>,
    ) -> Option<u32> {
        let &(leader, fan) = self.0.get(&index)?;
        let shared = label(leader as usize).design;
        (own.design.icon, own.design.icon_anchor) = (shared.icon, shared.icon_anchor);
        own.design.fanned = Some(fan);
        shared.has_icon().then_some(leader)
    }
}
