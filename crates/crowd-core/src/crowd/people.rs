//! Adding and removing walkers, and changing their goals.

use std::collections::BTreeSet;

use glam::DVec2;

use super::{Crowd, TeamState, TravelTimes, index_of_id};
use crate::cells::Standing;
use crate::def::check_stops;
use crate::dir::Dir;
use crate::goals::{rects_of, sharers, stops};
use crate::random::Random;
use crate::rect::Rect;
use crate::walker::{Mover, Person, Phase, Step, UNKNOWN, hurried};
use crate::{Area, Behaviour, Error, TeamDef, TeamId, WalkerId, clock, limits};

/// Walkers with at least this many cells each are placed by trial, so that the time taken does not grow with the area.
const SPARSE_CELLS: usize = 64;
/// The trials allowed for each of them, before the free cells are listed after all.
const TRIALS: usize = 16;

impl Crowd {
    /// Adds a team, and places its walkers on free cells of its start area from which its goal can be reached.
    pub fn add_team(&mut self, mut def: TeamDef) -> Result<TeamId, Error> {
        limits::check("teams", self.teams.len() + 1, limits::TEAMS)?;
        let id = TeamId::from_index(self.teams.len() as u64);
        if def.name.is_empty() {
            def.name = format!("team{}", id.to_bits());
        }
        self.check_team(&def)?;
        let (cells, random) = self.find_room(&def, self.floor.rect(&def.start), def.count)?;
        self.enter_team(def, TravelTimes::default());
        self.spawn(self.teams.len() - 1, &cells, random);
        // A large team's fields are built now, so that the next frame is no slower than the others.
        if cells.len() >= sharers(&self.floor).max(self.teams.len()) {
            self.share_goals();
            self.goals.build_fields(&self.floor, &self.passages, None);
        }
        Ok(id)
    }

    pub(super) fn check_team(&self, def: &TeamDef) -> Result<(), Error> {
        def.validate(self.def.cell)?;
        match self.team_names.contains_key(&def.name) {
            true => Err(Error::invalid(&def.subject(), "name", "is that of another team")),
            false => Ok(()),
        }
    }

    pub(super) fn enter_team(&mut self, def: TeamDef, times: TravelTimes) {
        self.team_names.insert(def.name.clone(), TeamId::from_index(self.teams.len() as u64));
        let stops = self.hold_stops(&def.goals, &def.via);
        self.has_ranks |= def.priority != 0 || def.together;
        self.teams.push(TeamState { def, stops, present: 0, members: BTreeSet::new(), muster: None, times });
    }

    /// Adds one walker to a team, on the cell that holds `position`. The cell must be free.
    pub fn add_walker(&mut self, team: TeamId, position: DVec2) -> Result<WalkerId, Error> {
        let place = self.floor.locate(position).map(|place| self.floor.place(self.floor.index_of(place)));
        Ok(self.add_within(team, Some(place.map(Rect::around).unwrap_or_default()), 1)?[0])
    }

    /// Adds walkers to a team, on free cells of its start area: all of them or none.
    pub fn add_walkers(&mut self, team: TeamId, count: usize) -> Result<Vec<WalkerId>, Error> {
        self.add_within(team, None, count)
    }

    fn add_within(&mut self, team: TeamId, rect: Option<Rect>, count: usize) -> Result<Vec<WalkerId>, Error> {
        let team = index_of_id(team.to_bits(), self.teams.len(), "team")?;
        let def = &self.teams[team].def;
        let (cells, random) = self.find_room(def, rect.unwrap_or_else(|| self.floor.rect(&def.start)), count)?;
        Ok(self.spawn(team, &cells, random))
    }

    /// Takes a walker off the floor, without an arrival.
    pub fn remove_walker(&mut self, walker: WalkerId) -> Result<(), Error> {
        let slot = self.roster.find(walker)?;
        self.arriving.retain(|entry| entry.1 != slot);
        self.dismiss(slot);
        Ok(())
    }

    /// Sends all of a team's walkers, and those added later, through `via` in order and then to any one of `goals`.
    ///
    /// Travel times count from now, or from the end of a delay.
    pub fn set_team_goals(&mut self, team: TeamId, goals: &[Area], via: &[Area]) -> Result<(), Error> {
        let team = index_of_id(team.to_bits(), self.teams.len(), "team")?;
        let members = self.roster.people().filter(|(_, person)| person.team as usize == team);
        let members: Vec<u32> = members.map(|(slot, _)| slot).collect();
        self.check_new_stops(&self.teams[team].def, &members, goals, via)?;
        let stops = self.hold_stops(goals, via);
        let state = &mut self.teams[team];
        (state.def.goals, state.def.via) = (goals.to_vec(), via.to_vec());
        let before = std::mem::replace(&mut state.stops, stops);
        members.into_iter().for_each(|slot| self.redirect(slot, None));
        self.goals.release(&before);
        Ok(())
    }

    /// Sends one walker through `via` in order and then to any one of `goals`. It no longer keeps with a group.
    ///
    /// Its travel time counts from now, or from the end of its delay.
    pub fn set_walker_goals(&mut self, walker: WalkerId, goals: &[Area], via: &[Area]) -> Result<(), Error> {
        let slot = self.roster.find(walker)?;
        self.check_new_stops(&self.team_of(slot).def, &[slot], goals, via)?;
        let stops = self.hold_stops(goals, via);
        self.redirect(slot, Some(stops.into()));
        Ok(())
    }

    pub(super) fn hold_stops(&mut self, goals: &[Area], via: &[Area]) -> Vec<u32> {
        stops(goals, via).map(|areas| self.goals.hold(&self.floor, areas)).collect()
    }

    fn check_new_stops(&self, team: &TeamDef, slots: &[u32], goals: &[Area], via: &[Area]) -> Result<(), Error> {
        check_stops(&team.subject(), goals, via)?;
        let parts: BTreeSet<u32> = slots.iter().map(|&slot| self.floor.part(self.roster.mover(slot).cell)).collect();
        if parts.is_empty() {
            self.parts_that_reach(team, None, goals, via)?;
        }
        parts.into_iter().try_for_each(|part| self.parts_that_reach(team, Some(vec![part]), goals, via).map(drop))
    }

    /// Those of the floor's connected `parts` (all, if `None`) from which every stop can be reached: at least one.
    fn parts_that_reach(
        &self,
        team: &TeamDef,
        mut parts: Option<Vec<u32>>,
        goals: &[Area],
        via: &[Area],
    ) -> Result<Vec<u32>, Error> {
        for (index, areas) in stops(goals, via).enumerate() {
            let mut reached = self.floor.parts_under(&rects_of(&self.floor, areas));
            reached.retain(|part| parts.as_ref().is_none_or(|parts| parts.binary_search(part).is_ok()));
            if reached.is_empty() {
                let target = if index < via.len() { format!("via area {}", index + 1) } else { "goal".to_owned() };
                return Err(Error::Unreachable { team: team.name.clone(), target });
            }
            parts = Some(reached);
        }
        Ok(parts.unwrap_or_default())
    }

    /// Draws `count` cells for new walkers, in rising order. Also returns the random stream after the draw.
    fn find_room(&self, team: &TeamDef, rect: Rect, count: usize) -> Result<(Vec<u32>, Random), Error> {
        limits::check("walkers", self.roster.len().saturating_add(count), limits::WALKERS)
            .map_err(|error| Error::invalid(&team.subject(), "count", format!("makes {error}")))?;
        let under = (count > 0).then(|| self.floor.parts_under(&[rect]));
        if under.as_ref().is_some_and(Vec::is_empty) {
            return Err(Error::StartInWall { team: team.name.clone() });
        }
        let parts = self.parts_that_reach(team, under, &team.goals, &team.via)?;
        let now = self.clock.time_at(self.clock.seconds);
        let is_free = |&cell: &u32| {
            let state = &self.cells[cell as usize];
            let is_clear = self.floor.is_open(cell) && state.is_free() && state.traces.left <= now;
            is_clear && parts.binary_search(&self.floor.part(cell)).is_ok()
        };
        let mut random = self.random;
        if count <= rect.count() / SPARSE_CELLS {
            let mut chosen = BTreeSet::new();
            for _ in 0..TRIALS * (count + 1) {
                if chosen.len() == count {
                    return Ok((chosen.into_iter().collect(), random));
                }
                let place = [0, 1].map(|axis| rect.low[axis] + random.below(rect.size()[axis]) as i32);
                chosen.extend(Some(self.floor.index(place)).filter(is_free));
            }
        }
        let mut cells: Vec<u32> = self.floor.cells(rect).filter(is_free).collect();
        if cells.len() < count {
            return Err(Error::DoesNotFit { team: team.name.clone(), count, free: cells.len() });
        }
        // Selection sampling: every set of `count` is as likely.
        let (mut wanted, mut left) = (count, cells.len());
        cells.retain(|_| {
            let keep = random.below(left) < wanted;
            (wanted, left) = (wanted - usize::from(keep), left - 1);
            keep
        });
        Ok((cells, random))
    }

    fn spawn(&mut self, team: usize, cells: &[u32], mut random: Random) -> Vec<WalkerId> {
        let TeamDef { speed, delay, together, .. } = self.teams[team].def;
        let shared_delay = together.then(|| random.within(delay));
        let mut ids = Vec::with_capacity(cells.len());
        for &cell in cells {
            let speed = random.within(speed);
            let sets_off = self.clock.seconds + shared_delay.unwrap_or_else(|| random.within(delay));
            let (number, team) = (self.added, team as u32);
            let slot = self.roster.enrol(Person { number, team, speed, sets_off, ..Person::default() });
            self.added += 1;
            let (goal, now) = (self.stops(slot)[0], self.clock.now);
            let [dx, dy] = self.goals[goal].rects[0].offset_from(self.floor.place(cell));
            let dir = if dx.abs() > dy.abs() { Dir::towards(dx, 0) } else { Dir::towards(0, dy) }.unwrap_or_default();
            let placed = self.clock.time_at(self.clock.seconds).min(now);
            let step = Step { start: placed - 1, end: placed - 1, dir, faced: dir, behaviour: Behaviour::Wait };
            let pace = clock::duration(self.def.cell / speed);
            self.clock.tick = self.clock.tick.min(hurried(pace));
            let phase = if sets_off > self.clock.seconds { Phase::Delayed } else { Phase::Walking };
            self.admit(Mover {
                slot,
                cell,
                step,
                previous: step,
                due: now,
                pace,
                goal,
                earliest: 0,
                remaining: UNKNOWN,
                grace: 0,
                shifts: 0,
                best: UNKNOWN,
                best_at: now,
                phase,
                order: None,
                involved: together || !self.def.rules,
            });
            ids.push(self.roster.id(slot));
        }
        (self.random, self.goals.stale) = (random, true);
        ids
    }

    /// Puts an enrolled walker on the floor.
    pub(super) fn admit(&mut self, mover: Mover) {
        let cell = &mut self.cells[mover.cell as usize];
        (cell.holder, cell.standing) = (mover.slot, Standing::Idle);
        let team = &mut self.teams[self.roster.person(mover.slot).team as usize];
        team.present += 1;
        team.members.extend(team.def.together.then_some(mover.slot));
        if let Some(dir) = mover.order {
            self.cells[self.floor.next(mover.cell, dir) as usize].reserved = true;
        }
        self.settled += usize::from(mover.phase == Phase::Settled);
        self.roster.place(mover);
    }

    /// Takes a walker off the floor.
    pub(super) fn dismiss(&mut self, slot: u32) {
        let mut mover = self.roster.mover(slot);
        self.set_phase(&mut mover, Phase::Walking);
        self.window().cancel_order(&mut mover);
        self.take_route(slot);
        self.end_rescue(slot);
        self.window().vacate(mover.cell);
        let person = self.roster.person(slot);
        self.teams[person.team as usize].present -= 1;
        self.teams[person.team as usize].members.remove(&slot);
        self.goals.release(person.own_stops.as_deref().unwrap_or_default());
        self.roster.remove(slot);
    }

    pub(super) fn set_phase(&mut self, mover: &mut Mover, phase: Phase) {
        self.settled = self.settled + usize::from(phase == Phase::Settled) - usize::from(mover.phase == Phase::Settled);
        mover.phase = phase;
    }

    /// Starts a walker on its own stops, or on its team's.
    fn redirect(&mut self, slot: u32, own_stops: Option<Box<[u32]>>) {
        let person = self.roster.person_mut(slot);
        let before = std::mem::replace(&mut person.own_stops, own_stops);
        (person.stage, person.arrived, person.sets_off) = (0, false, person.sets_off.max(self.clock.seconds));
        self.goals.release(before.as_deref().unwrap_or_default());
        let mut mover = self.roster.mover(slot);
        if mover.phase == Phase::Arriving {
            self.arriving.retain(|entry| entry.1 != slot);
        }
        if mover.phase != Phase::Delayed {
            self.set_phase(&mut mover, Phase::Walking);
        }
        self.aim(&mut mover);
        (mover.due, mover.involved) = (mover.ready(self.clock.now), true);
        self.roster.store(mover);
    }

    /// Points a walker at the stop that is next for it.
    pub(super) fn aim(&mut self, mover: &mut Mover) {
        mover.goal = self.stops(mover.slot)[self.roster.person(mover.slot).stage as usize];
        (mover.remaining, mover.best, mover.best_at) = (UNKNOWN, UNKNOWN, self.clock.now);
        self.take_route(mover.slot);
        self.end_rescue(mover.slot);
    }
}
