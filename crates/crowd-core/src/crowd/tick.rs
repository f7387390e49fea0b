//! Advancing time.

use std::cmp::Reverse;

use rayon::ThreadPool;

use super::{Arrival, Crowd, TeamState};
use crate::cells::Window;
use crate::clock::Time;
use crate::def::check_range;
use crate::route::Purpose;
use crate::walker::Phase;
use crate::{Error, TeamId, limits};

/// After a change to the floor, walkers whose paths still hold look for better ones at this rate.
const REPLANS_PER_SECOND: f64 = 500.0;

impl Crowd {
    /// Advances the crowd by `dt` seconds, from 0 to [`limits::STEP_SECONDS`].
    ///
    /// Large crowds use the threads of `pool`, if one is given. The result does not depend on it.
    pub fn step(&mut self, dt: f64, pool: Option<&ThreadPool>) -> Result<(), Error> {
        check_range("crowd", "dt", dt.into(), 0.0, limits::STEP_SECONDS)?;
        self.arrivals.clear();
        self.clock.seconds += dt;
        // A sum of frames drifts from a whole number of ticks by far less than this, and should not start one early.
        const SLACK: f64 = 1e-9;
        loop {
            self.report_arrivals();
            if self.now() + SLACK >= self.clock.seconds {
                return Ok(());
            }
            self.tick(pool);
        }
    }

    /// Decides every step that begins in the next tick.
    fn tick(&mut self, pool: Option<&ThreadPool>) {
        self.follow_timetables();
        self.refresh(pool);
        self.stroll(pool);
        let mut deferred = Vec::new();
        for band in 0..self.roster.bands.len() {
            deferred.append(&mut self.roster.bands[band].deferred);
            while let Some(slot) = self.roster.bands[band].strayed.pop() {
                self.roster.store(self.roster.mover(slot));
            }
        }
        deferred.iter().for_each(|&slot| self.prepare(slot));
        deferred.iter().for_each(|&slot| self.decide(slot));
        self.sort_arriving();
        self.clock.now = self.clock.next();
        if let Some(shift) = self.clock.roll_over() {
            self.shift_instants(shift);
        }
    }

    /// Brings passages, lanes and fields up to date.
    fn refresh(&mut self, pool: Option<&ThreadPool>) {
        if std::mem::take(&mut self.floor_changed) {
            (self.passages_stale, self.regions, self.floor_changed_at) = (true, None, self.clock.now);
            self.reconsider();
        }
        if std::mem::take(&mut self.passages_stale) {
            self.find_passages();
        }
        self.revise_lanes();
        if self.goals.stale {
            self.share_goals();
            self.goals.build_fields(&self.floor, &self.passages, pool);
        }
    }

    pub(super) fn share_goals(&mut self) {
        // A group needs a field however small it is, so that its members agree on the way.
        let size = |team: &TeamState| if team.members.len() > 1 { limits::WALKERS } else { team.present };
        self.goals.share(&self.floor, self.teams.iter().map(|team| (&team.stops[..], size(team))));
    }

    /// Has everyone look at a changed floor: orders lapse, broken paths are dropped, and those standing wake.
    fn reconsider(&mut self) {
        let now = self.clock.now;
        let mut window = Window { floor: &self.floor, cells: &mut self.cells[..], first: 0 };
        self.roster.update_all(|mover| {
            window.cancel_order(mover);
            if mover.phase != Phase::Arriving {
                (mover.due, mover.involved) = (mover.ready(now), true);
            }
        });
        let planners = self.roster.people().filter(|(_, person)| person.route.is_some());
        let planners: Vec<u32> = planners.map(|(slot, _)| slot).collect();
        for (turn, &slot) in planners.iter().enumerate() {
            let replans = self.now() + turn as f64 / REPLANS_PER_SECOND;
            match &mut self.roster.person_mut(slot).route {
                Some(route) if route.purpose == Purpose::Goal && route.is_intact(&self.floor) => {
                    (route.outdated, route.expires) = (true, route.expires.min(replans));
                }
                _ => drop(self.take_route(slot)),
            }
        }
    }

    fn shift_instants(&mut self, shift: impl Fn(&mut Time) + Copy) {
        self.roster.update_all(|mover| mover.instants().into_iter().for_each(shift));
        self.cells.iter_mut().flat_map(|cell| cell.traces.instants()).for_each(shift);
        self.gates.iter_mut().flat_map(|(_, gate)| gate.instants()).for_each(shift);
        self.arriving.iter_mut().for_each(|(end, _)| shift(end));
        self.teams.iter_mut().for_each(|team| team.muster = None);
        [&mut self.lanes_due, &mut self.floor_changed_at].into_iter().for_each(shift);
    }

    pub(super) fn sort_arriving(&mut self) {
        self.arriving.sort_unstable_by_key(|&entry| Reverse(entry));
    }

    /// Lets those arrive whose last steps have ended by the host's time. All have by the start of the next tick.
    fn report_arrivals(&mut self) {
        let clock = self.clock;
        while let Some((end, slot)) = self.arriving.pop_if(|&mut (end, _)| clock.seconds_at(end) <= clock.seconds) {
            let mut mover = self.roster.mover(slot);
            let person = self.roster.person_mut(slot);
            let (time, number, team) = (self.clock.seconds_at(end), person.number, person.team);
            let travel_time = (time - person.sets_off).max(0.0);
            let left = self.teams[team as usize].def.leave;
            if !std::mem::replace(&mut person.arrived, true) {
                self.teams[team as usize].times.record(travel_time);
                let (walker, position) = (self.roster.id(slot), self.floor.centre(mover.cell));
                let team = TeamId::from_index(team.into());
                self.arrivals.push(Arrival { walker, number, team, time, travel_time, position, left });
            }
            if left {
                self.dismiss(slot);
            } else {
                self.set_phase(&mut mover, Phase::Settled);
                self.roster.store(mover);
            }
        }
    }
}
