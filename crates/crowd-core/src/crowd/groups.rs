//! Teams that walk together (the paper's future work, section 8).
//!
//! A group walks at the pace of its slowest member. Those who get too far from the hindmost wait, those behind speed
//! up, and those out to one side close in. It avoids others as one: all members have one rank, above that of a lone
//! walker of equal priority, and while one passes someone on the left the others try the left first too.

use super::Crowd;
use crate::Behaviour;
use crate::Heuristic::Euclidean;
use crate::avoid::Gait;
use crate::clock::Time;
use crate::dir::{Dir, STRAIGHT};
use crate::passages::CHANNEL_DEPTH;
use crate::walker::{Mover, hurried};

/// A member may be one cell from the hindmost, and this many more times the root of the group's size.
const SPREAD: f64 = 1.25;
/// A member is ahead if its way is this much shorter than the hindmost's.
const LEAD: u32 = 2 * STRAIGHT;
/// A member waits for the others only once its [`Mover::grace`] is below this, three steps clear of a doorway.
const CLEAR_OF_DOORWAY: u8 = CHANNEL_DEPTH - 1;
/// To a member who closes in, distance from the middle counts this many times as much as the way to the goal.
const COHESION: u32 = 2;

/// The member who has farthest to go.
#[derive(Clone, Copy, Debug)]
struct Hindmost {
    /// The stops that it has visited.
    stage: u32,
    /// The cost of its way to the next.
    remaining: u32,
    place: [i32; 2],
}

/// A group as it stood when its first member decided in this tick.
#[derive(Clone, Copy, Debug)]
pub(super) struct Muster {
    at: Time,
    pace: Time,
    middle: [i32; 2],
    hindmost: Hindmost,
    /// How far a member may be from the hindmost.
    reach: u32,
    bears_left: bool,
}

impl Crowd {
    pub(super) fn is_in_group(&self, slot: u32) -> bool {
        self.team_of(slot).def.together && self.roster.person(slot).own_stops.is_none()
    }

    fn muster(&self, team: usize) -> Muster {
        let (mut sum, mut count) = ([0i64; 2], 0);
        let hindmost = Hindmost { stage: u32::MAX, remaining: 0, place: [0; 2] };
        let mut muster = Muster { at: self.clock.now, pace: 0, middle: [0; 2], hindmost, reach: 0, bears_left: false };
        for &slot in self.teams[team].members.iter().filter(|&&slot| self.is_in_group(slot)) {
            let (mover, stage) = (self.roster.mover(slot), self.roster.person(slot).stage);
            let place = self.floor.place(mover.cell);
            (sum, count) = ([0, 1].map(|axis| sum[axis] + i64::from(place[axis])), count + 1);
            muster.pace = muster.pace.max(mover.pace);
            muster.bears_left |= mover.step.behaviour == Behaviour::Left && mover.step.end > self.clock.now;
            let last = muster.hindmost;
            if stage < last.stage || stage == last.stage && mover.remaining > last.remaining {
                muster.hindmost = Hindmost { stage, remaining: mover.remaining, place };
            }
        }
        muster.middle = sum.map(|sum| ((2 * sum + count) / (2 * count)) as i32);
        muster.reach = (f64::from(STRAIGHT) * (1.0 + SPREAD * (count as f64).sqrt())) as u32;
        muster
    }

    /// How a walker is to step, or `None` if it must wait for its group. It may turn `forward` towards the others.
    pub(super) fn keep_with_group(&mut self, mover: &Mover, forward: &mut Dir) -> Option<Gait> {
        if !self.is_in_group(mover.slot) || self.errand(mover.slot).is_some() {
            return Some(Gait::alone(mover));
        }
        let person = self.roster.person(mover.slot);
        let team = person.team as usize;
        let muster =
            self.teams[team].muster.filter(|muster| muster.at == self.clock.now).unwrap_or_else(|| self.muster(team));
        self.teams[team].muster = Some(muster);
        let Hindmost { stage, remaining, place: hindmost } = muster.hindmost;
        let place = self.floor.place(mover.cell);
        let is_ahead = person.stage > stage || mover.remaining.saturating_add(LEAD) < remaining;
        if is_ahead
            && Euclidean.between(place, hindmost) > muster.reach
            && !self.passages.is_doorway(mover.cell)
            && mover.grace < CLEAR_OF_DOORWAY
        {
            return None;
        }
        let is_out = Euclidean.between(place, muster.middle) > muster.reach / 2;
        if is_out && self.passages.at(mover.cell).is_none() {
            let guide = self.guide(mover);
            let onward = Dir::each(self.floor.moves(mover.cell)).map(|dir| (self.detour(guide, mover.cell, dir), dir));
            let options = onward.filter(|&(detour, dir)| {
                detour < dir.length() && !self.passages.is_single_file(self.floor.next(mover.cell, dir))
                    || dir == *forward
            });
            let cost = |&(detour, dir): &(u32, Dir)| {
                detour + dir.length() + COHESION * Euclidean.between(dir.step_from(place), muster.middle)
            };
            *forward = options.min_by_key(cost).map_or(*forward, |option| option.1);
        }
        let pace = if is_out && !is_ahead { hurried(muster.pace).max(mover.pace) } else { muster.pace };
        Some(Gait { pace, hand: if muster.bears_left { -1 } else { 1 } })
    }
}
