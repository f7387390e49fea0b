//! What the host can read.

use glam::DVec2;
use serde::{Deserialize, Serialize};

use super::{Crowd, index_of_id};
use crate::clock::SECOND;
use crate::walker::Phase;
use crate::{Area, Behaviour, CrowdDef, DoorDef, DoorId, Error, Floor, Map, ObstacleId, TeamDef, TeamId, WalkerId};

/// A walker at the crowd's present time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Walker {
    /// Its id.
    pub id: WalkerId,
    /// Counts the walkers from 0 in the order of adding, and is never used again.
    pub number: u64,
    /// Its team.
    pub team: TeamId,
    /// Its centre, m.
    pub position: DVec2,
    /// Its velocity, m/s.
    pub velocity: DVec2,
    /// Where it faces, turning smoothly: radians from +x towards +y, −π to π.
    pub heading: f64,
    /// Its preferred speed, m/s.
    pub speed: f64,
    /// What it is doing.
    pub behaviour: Behaviour,
}

/// A walker reached its goal. One who stays there, makes way and comes back does not arrive again.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Arrival {
    /// Who; the id is already stale if it `left`.
    pub walker: WalkerId,
    /// The walker's [`number`](Walker::number).
    pub number: u64,
    /// Its team.
    pub team: TeamId,
    /// When, s.
    pub time: f64,
    /// The time since it set off or was given this goal, s.
    pub travel_time: f64,
    /// Where, m.
    pub position: DVec2,
    /// Whether it has left the floor.
    pub left: bool,
}

/// The travel times of a team's arrivals so far. All are zero before the first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TravelTimes {
    /// The number of arrivals.
    pub count: u64,
    /// The shortest, s.
    pub min: f64,
    /// The mean, s.
    pub mean: f64,
    /// The longest, s.
    pub max: f64,
}

impl TravelTimes {
    pub(super) fn record(&mut self, time: f64) {
        self.min = if self.count == 0 { time } else { self.min.min(time) };
        self.max = self.max.max(time);
        self.count = self.count.saturating_add(1);
        self.mean += (time - self.mean) / self.count as f64;
    }
}

/// A team at the crowd's present time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Team<'a> {
    /// Its id.
    pub id: TeamId,
    /// Its description, with its present goals.
    pub def: &'a TeamDef,
    /// How many of its walkers are on the floor.
    pub walkers: usize,
    /// How long its walkers have taken.
    pub travel_times: TravelTimes,
}

/// A door at the crowd's present time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Door<'a> {
    /// Its id.
    pub id: DoorId,
    /// Its description. Once the host has opened or shut it, the timetable says "never" or "always".
    pub def: &'a DoorDef,
    /// Whether it is open.
    pub open: bool,
}

impl Crowd {
    /// The sum of the steps so far, s.
    pub fn time(&self) -> f64 {
        self.clock.seconds
    }

    /// The seed that it was made with.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// Its description, with the obstacles where they are now.
    pub fn def(&self) -> &CrowdDef {
        &self.def
    }

    /// The map that it was made with, if any.
    pub fn map(&self) -> Option<&Map> {
        self.map.as_ref()
    }

    /// The floor's size and cells.
    pub fn floor(&self) -> &Floor {
        &self.floor
    }

    /// Whether everyone has left or is standing at their goal.
    pub fn is_finished(&self) -> bool {
        self.settled == self.roster.len()
    }

    /// The arrivals during the last step, in order of time.
    pub fn arrivals(&self) -> &[Arrival] {
        &self.arrivals
    }

    /// How many walkers are on the floor.
    pub fn walker_count(&self) -> usize {
        self.roster.len()
    }

    /// Every walker on the floor. Two walkers keep their order for as long as both are there.
    pub fn walkers(&self) -> impl Iterator<Item = Walker> + '_ {
        self.roster.people().map(|(slot, _)| self.walker_in(slot))
    }

    /// One walker.
    pub fn walker(&self, walker: WalkerId) -> Result<Walker, Error> {
        Ok(self.walker_in(self.roster.find(walker)?))
    }

    fn walker_in(&self, slot: u32) -> Walker {
        let (mover, person) = (self.roster.mover(slot), self.roster.person(slot));
        let before_tick = (self.clock.seconds_at(self.clock.now) - self.clock.seconds) * f64::from(SECOND);
        let pose = mover.pose(&self.floor, f64::from(self.clock.now) - before_tick);
        Walker {
            id: self.roster.id(slot),
            number: person.number,
            team: TeamId::from_index(person.team.into()),
            position: pose.position,
            velocity: pose.velocity,
            heading: pose.heading,
            speed: person.speed,
            behaviour: pose.behaviour.unwrap_or(match mover.phase {
                Phase::Settled => Behaviour::Arrived,
                _ if self.clock.seconds < person.sets_off => Behaviour::Delayed,
                _ => Behaviour::Wait,
            }),
        }
    }

    /// Every team, in the order of adding.
    pub fn teams(&self) -> impl ExactSizeIterator<Item = Team<'_>> {
        (0..self.teams.len()).map(|index| self.team_at(index))
    }

    /// One team.
    pub fn team(&self, team: TeamId) -> Result<Team<'_>, Error> {
        Ok(self.team_at(index_of_id(team.to_bits(), self.teams.len(), "team")?))
    }

    /// The team of this name, if any.
    pub fn find_team(&self, name: &str) -> Option<TeamId> {
        self.team_names.get(name).copied()
    }

    fn team_at(&self, index: usize) -> Team<'_> {
        let team = &self.teams[index];
        Team { id: TeamId::from_index(index as u64), def: &team.def, walkers: team.present, travel_times: team.times }
    }

    /// Every door, in the order of adding.
    pub fn doors(&self) -> impl ExactSizeIterator<Item = Door<'_>> {
        (0..self.doors.len()).map(|index| self.door_at(index))
    }

    /// One door.
    pub fn door(&self, door: DoorId) -> Result<Door<'_>, Error> {
        Ok(self.door_at(index_of_id(door.to_bits(), self.doors.len(), "door")?))
    }

    /// The door of this name, if any.
    pub fn find_door(&self, name: &str) -> Option<DoorId> {
        self.door_names.get(name).copied()
    }

    fn door_at(&self, index: usize) -> Door<'_> {
        let door = &self.doors[index];
        Door { id: DoorId::from_index(index as u64), def: &door.def, open: !door.shut }
    }

    /// Every obstacle and its area, in the order of adding.
    pub fn obstacles(&self) -> impl ExactSizeIterator<Item = (ObstacleId, Area)> + '_ {
        self.obstacle_ids.iter().copied().zip(self.def.obstacles.iter().copied())
    }
}
