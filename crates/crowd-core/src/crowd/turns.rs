//! A walker's dealings with the passages on its way: giving notice, waiting its turn and keeping the mouth clear.

use super::Crowd;
use crate::Behaviour;
use crate::avoid::Choice;
use crate::clock::{SECOND, Time};
use crate::dir::{Dir, STRAIGHT};
use crate::gate::{Approach, Gate};
use crate::passages::{Channel, NOTICE, PassageKey, Passages};
use crate::walker::Mover;

/// First the passage that a walker is in, and then the next few on its way.
pub(super) type Approaches = [Option<Approach>; 4];

/// The shortest time between two revisions of the lanes.
const REVISION: Time = SECOND / 2;
/// A change of lanes rebuilds every field. Revisions are spaced so that this many cells a second are rebuilt at most.
const CELLS_REBUILT: usize = 500_000;

/// A passage is busy with this many walkers for each cell of its width.
const BUSY: u32 = 2;

impl Crowd {
    /// Finds the passages anew. Those that are still there keep their traffic.
    pub(super) fn find_passages(&mut self) {
        if !self.def.rules {
            return;
        }
        let mut before = self.gates_in_use();
        before.sort_unstable_by_key(|&(key, _)| key);
        let doors: Vec<_> = self.doors.iter().map(|door| door.rect).collect();
        self.passages = Passages::find(&self.floor, &doors);
        (0..).zip(&mut self.cells).for_each(|(index, cell)| cell.junction = self.passages.is_junction(index));
        let gate = |key| {
            before.binary_search_by_key(&key, |&(key, _)| key).map_or_else(|_| Gate::default(), |at| before[at].1)
        };
        self.gates = self.passages.all.iter().map(|passage| (passage.key(), gate(passage.key()))).collect();
        if before.iter().any(|(_, gate)| gate.lanes.is_some()) {
            self.mark_lanes();
        }
    }

    /// The gates that anyone has come near.
    pub(super) fn gates_in_use(&self) -> Vec<(PassageKey, Gate)> {
        self.gates.iter().filter(|(_, gate)| *gate != Gate::default()).copied().collect()
    }

    fn mark_lanes(&mut self) {
        let lanes = self.gates.iter().enumerate().filter_map(|(index, (_, gate))| Some((index, gate.lanes?)));
        self.passages.mark_lanes(&self.floor, lanes);
        self.goals.invalidate();
    }

    pub(super) fn revise_lanes(&mut self) {
        let now = self.clock.now;
        if now < self.lanes_due {
            return;
        }
        let wide = self.gates.iter_mut().zip(&self.passages.all).filter(|(_, passage)| passage.width > 1);
        let changes = wide.map(|((_, gate), passage)| usize::from(gate.revise_lanes(passage, now))).sum::<usize>();
        self.lanes_due = now + REVISION;
        if changes > 0 {
            self.mark_lanes();
            self.lanes_due += (self.goals.shared_count() * self.floor.len() / CELLS_REBUILT) as Time * SECOND;
        }
    }

    pub(super) fn approaches(&self, mover: &Mover) -> Approaches {
        let mut found = Approaches::default();
        if !self.passages.is_near(mover.cell) {
            return found;
        }
        let (mut cell, mut count) = (mover.cell, 1);
        for (index, (dir, next)) in self.guide(mover).steps(&self.floor, mover.cell).take(NOTICE).enumerate() {
            if found[0].is_none() && count == 1 {
                found[0] = self.passages.leaving(cell, dir).map(Approach::inside);
            }
            if self.passages.at(next) != self.passages.at(cell)
                && let Some((passage, side)) = self.passages.entering(next, dir)
            {
                found[count] = Some(Approach { passage, side, steps: index + 1 });
                count += 1;
                if count == found.len() {
                    break;
                }
            }
            cell = next;
        }
        found
    }

    /// Gives notice to passages until the walker's next decision, which is `due`.
    pub(super) fn announce(&mut self, slot: u32, approaches: &Approaches, due: Time) {
        let (priority, until) = (self.team_of(slot).def.priority, due.max(self.clock.now) + self.clock.tick);
        for &approach in approaches.iter().flatten() {
            self.gates[approach.passage].1.announce(approach, priority, self.clock.now, until);
        }
    }

    /// Tells a passage that a walker has just stepped into it, and means to go on in the direction `intent`.
    pub(super) fn announce_entry(&mut self, mover: &Mover, intent: Option<Dir>) {
        let inside = intent.and_then(|dir| self.passages.leaving(mover.cell, dir));
        let inside = inside.map(Approach::inside);
        self.announce(mover.slot, &[inside, None, None, None], mover.due);
    }

    /// The next passage with turns on a walker's way, if it must wait for it.
    pub(super) fn first_barred(&mut self, slot: u32, approaches: &Approaches) -> Option<Approach> {
        let priority = self.team_of(slot).def.priority;
        for &approach in approaches[1..].iter().flatten() {
            let passage = &self.passages.all[approach.passage];
            if !self.gates[approach.passage].1.admits(passage, approach, priority, self.clock.now) {
                return Some(approach);
            }
            if passage.width == 1 {
                break;
            }
        }
        None
    }

    /// In a busy one-way passage a walker keeps to its file, and rounds a bend into the matching one. Otherwise all
    /// would crowd towards the inside.
    pub(super) fn keep_to_file(&self, mover: &Mover, approaches: &Approaches, forward: Dir) -> Dir {
        let onward = |&Approach { passage, side, .. }: &Approach| {
            let shape = &self.passages.all[passage];
            let gate = &self.gates[passage].1;
            (gate.lanes.is_none() && gate.head_count(side) >= BUSY * u32::from(shape.width))
                .then_some(shape.channels[1 - side].out)
        };
        let preferred = match approaches {
            [Some(inside), ..] if forward.is_diagonal() => onward(inside),
            [None, Some(next), ..]
                if next.steps > 1 && self.passages.is_junction(mover.cell) && onward(next) == Some(forward) =>
            {
                Some(forward.turned(forward.turn_to(mover.step.dir).signum()))
            }
            _ => None,
        };
        let gains = |&dir: &Dir| {
            self.floor.allows(mover.cell, dir) && self.detour(self.guide(mover), mover.cell, dir) < STRAIGHT
        };
        preferred.filter(gains).unwrap_or(forward)
    }

    /// Whether someone who waits for a passage must not take this step.
    pub(super) fn is_kept_clear(&self, barred: Approach, cell: u32, dir: Dir) -> bool {
        let next = self.floor.next(cell, dir);
        let channel = self.passages.all[barred.passage].channels[barred.side].rect;
        self.passages.at(next) == Some(barred.passage)
            || channel.contains(self.floor.place(next)) && !self.passages.is_doorway(cell)
    }

    /// A step for someone who may not go forward: out of the channel, or closer to the mouth beside it.
    pub(super) fn make_room(&self, mover: &Mover, barred: Approach, forward: Dir) -> Choice {
        let Channel { rect: channel, out } = self.passages.all[barred.passage].channels[barred.side];
        let (view, guide, cell) = (self.view(), self.guide(mover), mover.cell);
        let is_in_channel = channel.contains(self.floor.place(cell));
        let is_open = |&dir: &Dir| view.has_space(cell, dir) && !self.passages.is_doorway(self.floor.next(cell, dir));
        let aside = Dir::ALL.into_iter().filter(is_open).filter(|&dir| !self.is_kept_clear(barred, cell, dir));
        let options = aside.map(|dir| (self.detour(guide, cell, dir), dir));
        let best =
            options.filter(|&(detour, dir)| is_in_channel || detour < dir.length()).min_by_key(|option| option.0);
        let dir = best.map(|option| option.1).or(Some(out).filter(|dir| is_in_channel && is_open(dir)))?;
        Some((view.schedule(cell, dir, mover.ready(self.clock.now), mover.pace, 0), Behaviour::of_step(forward, dir)))
    }
}
