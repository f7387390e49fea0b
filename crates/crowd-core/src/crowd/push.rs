//! Moving back (sections 6.1 and 6.3): when the priority rules leave someone blocked, others make way.
//!
//! The paper does not say how. This is priority inheritance as in Okumura, Machida, Défago and Tamura's PIBT: the
//! walker in the way steps into its neighbour's cell, that one into the next, and so on along the cheapest chain that
//! ends in a free cell. Each cell of the chain is reserved for the one who is to enter it, so a chain always completes.

use super::Crowd;
use super::rescue::SETBACKS;
use crate::Behaviour;
use crate::avoid::TRUST;
use crate::cells::{NOBODY, Standing};
use crate::clock::{SECOND, Time};
use crate::dir::{Dir, STRAIGHT};
use crate::route::Purpose;
use crate::walker::{Mover, Phase, hurried};

/// How long a walker waits for someone who stands across its way before pressing on.
pub(super) const PATIENCE: Time = SECOND * 3 / 2;
/// After this long in a standstill, rank no longer counts.
const DESPERATE: Time = 4 * SECOND;
/// Two who push each other about are getting nowhere if neither has made progress for this long: where there is room,
/// and where there is not.
const FRUITLESS: [Time; 2] = [60 * SECOND, 12 * SECOND];
/// For how long giving way to someone, or being found cornered, is remembered, s.
const MEMORY: f64 = 2.5;
/// The most walkers that a search for a chain looks at, unless the pusher is overdue.
const CHAIN_SEARCH: usize = 200;
/// The most walkers followed to see whether a queue is at a standstill.
const QUEUE_SEARCH: usize = 64;
/// How much of the pusher's way a chain tries to keep clear, in steps.
const CLEARANCE: usize = 6;

/// Whom a walker may shift.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Licence {
    /// Those who do not have a better standing.
    ByRank,
    Anyone,
    /// Like `ByRank`, but it wants the place for good, so nobody may be put out of their goal.
    ToSettle,
}

pub(super) enum Chain {
    /// The cells from the free one back to the one that the pusher wants.
    Found(Vec<u32>),
    /// Someone near is on the move, so there may be one soon.
    NotYet,
    /// There is none that the licence allows.
    Denied,
    /// Every cell beyond the pusher is held.
    Cornered,
}

impl Crowd {
    /// Has others make way for a blocked walker, if it is entitled to that.
    pub(super) fn press(&mut self, mover: &mut Mover, forward: Dir) {
        let ahead = self.floor.next(mover.cell, forward);
        let holder = self.cells[ahead as usize].holder;
        if holder == NOBODY {
            return;
        }
        let other = self.roster.mover(holder);
        let Some(licence) = self.licence(mover, &other, forward) else { return };
        match self.find_chain(mover, ahead, licence) {
            Chain::Found(cells) => {
                let now = self.now();
                if self.is_recent(self.roster.person(holder).cornered_at) {
                    mover.best_at = mover.best_at.min(other.best_at);
                }
                self.roster.person_mut(holder).gave_way = Some((mover.slot, now));
                let person = self.roster.person_mut(mover.slot);
                (person.gave_way, person.cornered_at) = (None, None);
                self.count_setbacks(mover, &other);
                self.shift(Some((mover, forward)), &cells);
            }
            Chain::NotYet => {}
            Chain::Denied | Chain::Cornered if licence == Licence::ToSettle => {
                mover.due =
                    self.clock.now + if self.send(mover, Purpose::Vacancy) { self.clock.tick } else { 2 * SECOND };
            }
            failure => {
                self.roster.person_mut(mover.slot).cornered_at = Some(self.now());
                mover.due = mover.due.max(self.clock.now + TRUST);
                if matches!(failure, Chain::Cornered) {
                    self.set_back(mover.slot, SETBACKS / 2);
                }
            }
        }
    }

    /// Whether a walker cannot be shifted just now: it is under orders or arriving, or must first be let decide again.
    pub(super) fn is_busy(&self, mover: &Mover) -> bool {
        let state = &self.cells[mover.cell as usize];
        let is_undecided = mover.shifts >= 2 || state.intent.is_none() && state.standing >= Standing::Walking;
        mover.order.is_some() || mover.phase == Phase::Arriving || is_undecided
    }

    fn is_recent(&self, time: Option<f64>) -> bool {
        time.is_some_and(|time| self.now() - time < MEMORY)
    }

    /// Whether `other`, who holds the next cell, must make way.
    fn licence(&self, mover: &Mover, other: &Mover, forward: Dir) -> Option<Licence> {
        if self.is_busy(other) {
            return None;
        }
        let (mine, theirs) = (self.cells[mover.cell as usize].standing, &self.cells[other.cell as usize]);
        let (me, them) = (self.roster.person(mover.slot), self.roster.person(other.slot));
        let waited = mover.waited(self.clock.now).min(other.waited(self.clock.now));
        let firmly = if waited >= DESPERATE { Licence::Anyone } else { Licence::ByRank };
        let priority = |mover: &Mover| self.team_of(mover.slot).def.priority;
        let is_same_queue = mover.goal == other.goal && priority(mover) <= priority(other);
        if theirs.standing == Standing::Idle {
            let is_last_stop = me.stage as usize + 1 == self.stops(mover.slot).len();
            let settles = is_last_stop && !self.team_of(mover.slot).def.leave && self.errand(mover.slot).is_none();
            let takes_place =
                settles && other.phase == Phase::Settled && self.goals[mover.goal].contains(&self.floor, other.cell);
            return Some(if takes_place { Licence::ToSettle } else { firmly });
        }
        if theirs.intent == Some(forward.opposite()) {
            let gave_way =
                |record: Option<(u32, f64)>, to: u32| self.is_recent(record.filter(|r| r.0 == to).map(|r| r.1));
            return if self.is_recent(them.cornered_at) || waited >= DESPERATE {
                Some(Licence::Anyone)
            } else if gave_way(me.gave_way, other.slot) {
                None
            } else {
                let is_due = mine > theirs.standing || mover.waited(self.clock.now) >= TRUST;
                (gave_way(them.gave_way, mover.slot) || is_due && self.outranks(mover, other)).then_some(firmly)
            };
        }
        // Someone stuck in a doorway holds up the other side, whose queue may be what it is waiting behind.
        if waited >= 2 * DESPERATE && self.passages.is_doorway(mover.cell) && !self.passages.is_doorway(other.cell) {
            return Some(Licence::Anyone);
        }
        if is_same_queue && self.errand(mover.slot).is_none() {
            return (waited >= DESPERATE && self.is_standstill(mover, true)).then_some(firmly);
        }
        let crosses = theirs.intent.is_none_or(|dir| dir.angle(forward) > 1);
        let must_yield = match theirs.standing {
            Standing::Held if mine > Standing::Held => other.step.end <= self.clock.next(),
            standing if crosses && mine > standing => waited >= TRUST,
            standing if crosses && mine == standing && mine != Standing::Held => {
                waited >= PATIENCE && self.outranks(mover, other)
            }
            _ => false,
        };
        (must_yield || waited >= PATIENCE && self.is_standstill(mover, false)).then_some(firmly)
    }

    fn outranks(&self, mover: &Mover, other: &Mover) -> bool {
        let [mine, theirs] = [mover, other].map(|mover| &self.cells[mover.cell as usize]);
        if [mine.standing, theirs.standing] == [Standing::Overdue; 2] && mover.best_at != other.best_at {
            return mover.best_at < other.best_at;
        }
        self.ranks().of(mine) > self.ranks().of(theirs)
    }

    /// Whether the line of people that a walker waits for leads round to itself, or (unless `only_rings`) to someone
    /// who is not about to move.
    fn is_standstill(&self, mover: &Mover, only_rings: bool) -> bool {
        let mut cell = mover.cell;
        for _ in 0..QUEUE_SEARCH {
            let state = &self.cells[cell as usize];
            if state.holder == NOBODY || state.traces.entered + TRUST > self.clock.now {
                return false;
            }
            let Some(dir) = state.intent else {
                return !only_rings && state.standing < self.cells[mover.cell as usize].standing;
            };
            cell = self.floor.next(cell, dir);
            if cell == mover.cell {
                return true;
            }
        }
        !only_rings
            && mover.waited(self.clock.now) >= 2 * DESPERATE
            && mover.standing(self.clock.now) == Standing::Overdue
    }

    /// Dijkstra's search from the wanted cell, through people who may be shifted, to a free cell.
    pub(super) fn find_chain(&mut self, mover: &Mover, ahead: u32, licence: Licence) -> Chain {
        let mine = self.cells[mover.cell as usize].standing;
        let way: Vec<u32> =
            self.guide(mover).steps(&self.floor, mover.cell).take(CLEARANCE).map(|step| step.1).collect();
        let reach = if mine == Standing::Overdue || licence == Licence::ToSettle { usize::MAX } else { CHAIN_SEARCH };
        let (mut seen, mut is_stirring, mut is_denied) = (0, false, false);
        self.search.begin(self.floor.len(), ahead);
        while let Some(cell) = self.search.expand() {
            let state = self.cells[cell as usize];
            if self.is_cordoned(mover, cell) && self.floor.is_open(mover.cell) {
                is_stirring = true;
                continue;
            }
            if state.is_free() {
                return Chain::Found(self.search.path().collect());
            }
            let holder = (state.holder != NOBODY && !state.reserved).then(|| self.roster.mover(state.holder));
            let Some(holder) = holder.filter(|holder| !self.is_busy(holder)) else {
                is_stirring = true;
                continue;
            };
            let is_senior =
                state.standing > mine || state.standing == Standing::Overdue && holder.best_at < mover.best_at;
            if is_senior && cell != ahead && licence != Licence::Anyone {
                is_denied = true;
                continue;
            }
            seen += 1;
            if seen > reach {
                is_denied = true;
                break;
            }
            for dir in Dir::each(self.floor.moves(cell)) {
                let next = self.floor.next(cell, dir);
                let is_evicted = holder.phase == Phase::Settled && !self.goals[holder.goal].contains(&self.floor, next);
                if next == mover.cell || is_evicted && licence == Licence::ToSettle {
                    continue;
                }
                let enters_doorway = self.passages.is_doorway(next) && self.passages.at(next) != self.passages.at(cell);
                let penalties = [(is_evicted, 4), (way.contains(&next), 3), (enters_doorway, 2)];
                let penalty: u32 =
                    penalties.iter().map(|&(applies, steps)| u32::from(applies) * steps * STRAIGHT).sum();
                let setback = state.intent.map_or(0, |intent| intent.angle(dir) as u32 * 3);
                self.search.offer(next, dir.length() + penalty + setback + self.passages.toll(next, dir), || 0);
            }
        }
        match (is_stirring && licence != Licence::ToSettle, is_denied) {
            (true, _) => Chain::NotYet,
            (_, true) => Chain::Denied,
            _ => Chain::Cornered,
        }
    }

    /// Orders everyone on a chain one cell along it, and the pusher, if any, after them.
    pub(super) fn shift(&mut self, pusher: Option<(&mut Mover, Dir)>, chain: &[u32]) {
        chain[..chain.len() - usize::from(pusher.is_none())]
            .iter()
            .for_each(|&cell| self.cells[cell as usize].reserved = true);
        for pair in chain.windows(2) {
            let mut shifted = self.roster.mover(self.cells[pair[1] as usize].holder);
            if shifted.phase == Phase::Settled {
                self.set_phase(&mut shifted, Phase::Walking);
                shifted.best_at = self.clock.now;
            }
            let dir = self.floor.direction(pair[1], pair[0]).unwrap_or_default();
            (shifted.involved, shifted.shifts) = (true, shifted.shifts.saturating_add(1));
            self.obey(&mut shifted, dir);
            self.roster.store(shifted);
        }
        if let Some((mover, dir)) = pusher {
            self.obey(mover, dir);
        }
    }

    /// Takes an ordered step if the walker and the cell are ready, or else keeps the order.
    pub(super) fn obey(&mut self, mover: &mut Mover, dir: Dir) {
        let (target, ready) = (self.floor.next(mover.cell, dir), mover.ready(self.clock.now));
        if ready >= self.clock.next() || self.cells[target as usize].holder != NOBODY {
            (mover.order, mover.due) = (Some(dir), ready.max(self.clock.next()));
            return;
        }
        // One who is shifted off its goal before it could notice still counts a stop as visited.
        if mover.phase == Phase::Walking {
            self.is_at_goal(mover);
        }
        let behaviour =
            self.cells[mover.cell as usize].intent.map_or(Behaviour::MoveBack, |way| Behaviour::of_step(way, dir));
        let is_forward = behaviour == Behaviour::Forward;
        let (pace, headway) = if is_forward { (mover.pace, self.headway) } else { (hurried(mover.pace), 0) };
        let headway = if self.passages.at(target).is_some() { headway } else { 0 };
        let step = self.view().schedule(mover.cell, dir, ready, pace, headway);
        (mover.order, self.cells[target as usize].reserved) = (None, false);
        self.commit(mover, step, behaviour);
    }

    /// Notes a push that may be part of going round in circles.
    fn count_setbacks(&mut self, mover: &Mover, other: &Mover) {
        let is_cramped = self.floor.is_cramped(mover.cell) || self.floor.is_cramped(other.cell);
        let is_stalled = |mover: &Mover| mover.stalled(self.clock.now) > FRUITLESS[usize::from(is_cramped)];
        // One who stays at its goal can be put out, and come back, for ever.
        let is_going_round = |mover: &Mover| is_stalled(mover) || self.roster.person(mover.slot).arrived;
        if is_going_round(mover) && is_going_round(other) && (is_cramped || is_stalled(mover) || is_stalled(other)) {
            self.set_back(if is_stalled(other) && other.best_at < mover.best_at { other.slot } else { mover.slot }, 1);
        }
    }

    fn set_back(&mut self, slot: u32, count: u8) {
        let setbacks = &mut self.roster.person_mut(slot).setbacks;
        *setbacks = setbacks.saturating_add(count);
    }
}
