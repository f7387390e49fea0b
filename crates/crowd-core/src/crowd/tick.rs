//! Advancing time.

use std::cmp::Reverse;

use rayon::ThreadPool;

use super::{Arrival, Crowd};
use crate::def::check_range;
use crate::walker::Phase;
use crate::{Error, TeamId, limits};

impl Crowd {
    /// Advances the crowd by `dt` seconds, from 0 to [`limits::STEP_SECONDS`].
    ///
    /// Large crowds use the threads of `pool`, if one is given. The result does not depend on it.
    pub fn step(&mut self, dt: f64, pool: Option<&ThreadPool>) -> Result<(), Error> {
        check_range("crowd", "dt", dt.into(), 0.0, limits::STEP_SECONDS)?;
        self.arrivals.clear();
        self.clock.seconds += dt;
        while self.clock.seconds_at(self.clock.now) < self.clock.seconds {
            self.tick(pool);
        }
        Ok(())
    }

    fn tick(&mut self, _pool: Option<&ThreadPool>) {
        self.follow_timetables();
        if std::mem::take(&mut self.floor_changed) {
            self.goals.invalidate();
        }
        for goal in self.goals.all.iter_mut().filter(|goal| !goal.field.is_built()) {
            goal.field.build(&self.floor, &goal.rects, |_, _| 0);
        }
        let due: Vec<u32> = self.roster.movers().filter(|m| m.due < self.clock.next()).map(|m| m.slot).collect();
        due.into_iter().for_each(|slot| self.decide(slot));
        self.arriving.sort_unstable_by_key(|&entry| Reverse(entry));
        self.clock.now = self.clock.next();
        self.report_arrivals();
    }

    fn report_arrivals(&mut self) {
        while let Some((end, slot)) = self.arriving.pop() {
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
