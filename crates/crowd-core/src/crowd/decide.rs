//! A walker's decision.

use super::Crowd;
use crate::avoid::Outlook;
use crate::cells::{Cell, Window};
use crate::clock::NEVER;
use crate::dir::Dir;
use crate::random::hash;
use crate::walker::Phase;

impl Crowd {
    pub(super) fn decide(&mut self, slot: u32) {
        let mut mover = self.roster.mover(slot);
        if self.roster.person(slot).sets_off > self.clock.seconds_at(self.clock.now) {
            return;
        }
        self.set_phase(&mut mover, Phase::Walking);
        if self.goals[mover.goal].contains(&self.floor, mover.cell) {
            if self.roster.person(slot).stage as usize + 1 == self.stops(slot).len() {
                (mover.phase, mover.due) = (Phase::Arriving, NEVER);
                self.arriving.push((mover.ready(self.clock.now), slot));
                return self.roster.store(mover);
            }
            self.roster.person_mut(slot).stage += 1;
            self.aim(&mut mover);
        }
        let (field, floor, cell) = (&self.goals[mover.goal].field, &self.floor, mover.cell);
        let mut window = Window { floor, cells: &mut self.cells, first: 0 };
        if let Some(forward) = field.direction(cell) {
            let detour = |dir: Dir| (field.cost(floor.next(cell, dir)) + dir.length()).saturating_sub(field.cost(cell));
            let outranks = |other: &Cell| hash(self.seed, slot.into()) > hash(self.seed, other.holder.into());
            let outlook = Outlook {
                window: &window,
                clock: &self.clock,
                headway: self.headway,
                mover: &mover,
                forward,
                detour,
                outranks,
            };
            if let Some((step, behaviour)) = outlook.choose() {
                window.take(&mut mover, step, behaviour);
            }
        }
        window.intend(mover.cell, field.direction(mover.cell));
        self.roster.store(mover);
    }
}
