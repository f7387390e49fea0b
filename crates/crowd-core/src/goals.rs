//! The places that walkers make for. Equal ones are kept once, so that their walkers can share a distance field.

use std::collections::BTreeMap;

use crate::field::Field;
use crate::floor::Rect;
use crate::{Area, Floor};

#[derive(Clone, Debug, Default)]
pub(crate) struct Goal {
    /// As first given.
    pub areas: Vec<Area>,
    pub rects: Vec<Rect>,
    /// The teams and single walkers that have it among their stops.
    holders: u32,
    pub field: Field,
}

impl Goal {
    pub fn contains(&self, floor: &Floor, cell: u32) -> bool {
        let place = floor.place(cell);
        self.rects.iter().any(|rect| rect.contains(place))
    }
}

/// The cells of some areas, in a form that does not depend on their order.
pub(crate) fn rects_of(floor: &Floor, areas: &[Area]) -> Vec<Rect> {
    let mut rects: Vec<Rect> = areas.iter().map(|area| floor.rect(area)).filter(|rect| rect.count() > 0).collect();
    rects.sort_unstable();
    rects.dedup();
    rects
}

/// The areas of each stop in order, and last of the goal.
pub(crate) fn stops<'a>(goals: &'a [Area], via: &'a [Area]) -> impl Iterator<Item = &'a [Area]> {
    via.chunks(1).chain([goals])
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Goals {
    pub all: Vec<Goal>,
    by_cells: BTreeMap<Vec<Rect>, u32>,
    spare: Vec<u32>,
    /// Whether some field has yet to be built.
    pub stale: bool,
}

impl std::ops::Index<u32> for Goals {
    type Output = Goal;

    fn index(&self, goal: u32) -> &Goal {
        &self.all[goal as usize]
    }
}

impl Goals {
    /// Finds or adds the goal with these cells, and keeps it until [`release`](Self::release).
    pub fn hold(&mut self, floor: &Floor, areas: &[Area]) -> u32 {
        let goal = *self.by_cells.entry(rects_of(floor, areas)).or_insert_with_key(|rects| {
            let goal = self.spare.pop().unwrap_or(self.all.len() as u32);
            self.all.resize_with(self.all.len().max(goal as usize + 1), Goal::default);
            self.all[goal as usize] = Goal { areas: areas.to_vec(), rects: rects.clone(), ..Goal::default() };
            goal
        });
        self.stale = true;
        self.all[goal as usize].holders += 1;
        goal
    }

    pub fn release(&mut self, stops: &[u32]) {
        for &index in stops {
            let goal = &mut self.all[index as usize];
            goal.holders -= 1;
            if goal.holders == 0 {
                self.by_cells.remove(&std::mem::take(goal).rects);
                self.spare.push(index);
            }
        }
    }

    pub fn invalidate(&mut self) {
        self.all.iter_mut().for_each(|goal| goal.field.clear());
        self.stale = true;
    }
}
