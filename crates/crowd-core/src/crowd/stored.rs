//! The form in which a crowd is stored: its true state, without anything that can be worked out from that.
//!
//! Every later release must read this form. A field may be added with a default; none may be renamed or removed.

use std::borrow::Cow;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::rescue::Rescue;
use super::{Arrival, Crowd, TravelTimes};
use crate::cells::{Cell, NOBODY, Standing, Traces};
use crate::clock::{Clock, NEVER, SECOND, TICK, Time};
use crate::dir::Dir;
use crate::gate::Gate;
use crate::passages::PassageKey;
use crate::random::Random;
use crate::roster::Slot;
use crate::route::Route;
use crate::walker::{Mover, Person, Phase};
use crate::{Area, CrowdDef, DoorDef, Error, Map, ObstacleId, TeamDef, limits};

const FORMAT: u32 = 1;
/// The time for a step at the lowest speed allowed.
const SLOWEST_PACE: Time = 100 * SECOND;
/// More walkers or obstacles than any run adds, and few enough that counting on cannot overflow.
const MOST_ADDED: u64 = 1 << 62;

#[derive(Serialize, Deserialize)]
struct Stored<'a> {
    format: u32,
    def: Cow<'a, CrowdDef>,
    /// As a Moving AI file.
    map: Option<String>,
    seed: u64,
    random: Random,
    clock: Clock,
    floor_changed: bool,
    floor_changed_at: Time,
    added: u64,
    teams: Vec<(Cow<'a, TeamDef>, TravelTimes)>,
    /// Each door, and whether it is shut.
    doors: Vec<(Cow<'a, DoorDef>, bool)>,
    obstacle_ids: Cow<'a, [ObstacleId]>,
    obstacles_added: u64,
    generations: Vec<u32>,
    spare_slots: Cow<'a, [u32]>,
    /// In the order in which they decide.
    walkers: Vec<StoredWalker<'a>>,
    /// The cells that are held, or whose traces still matter: index, traces, way in and way out.
    cells: Vec<(u32, Traces, Dir, Dir)>,
    /// The goals that have fields.
    shared: Vec<Cow<'a, [Area]>>,
    /// The passages that have been used, each with its traffic.
    gates: Vec<(PassageKey, Gate)>,
    lanes_due: Time,
    rescues: Cow<'a, [Rescue]>,
    arrivals: Cow<'a, [Arrival]>,
}

#[derive(Serialize, Deserialize)]
struct StoredWalker<'a> {
    mover: Mover,
    person: Cow<'a, Person>,
    own_stops: Option<Vec<Cow<'a, [Area]>>>,
    intent: Option<Dir>,
    standing: Standing,
}

impl Serialize for Crowd {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let matters = |cell: &Cell| {
            let Traces { entered, left, crossed, .. } = cell.traces;
            cell.holder != NOBODY || (entered + self.headway).max(left).max(crossed) + TICK >= self.clock.now
        };
        let walker = |&mover: &Mover| {
            let (person, cell) = (self.roster.person(mover.slot), &self.cells[mover.cell as usize]);
            let areas = |stops: &[u32]| stops.iter().map(|&goal| Cow::from(&self.goals[goal].areas)).collect();
            let own_stops = person.own_stops.as_deref().map(areas);
            StoredWalker {
                mover,
                person: Cow::Borrowed(person),
                own_stops,
                intent: cell.intent,
                standing: cell.standing,
            }
        };
        let cells = (0..).zip(&self.cells).filter(|(_, cell)| matters(cell));
        Stored {
            format: FORMAT,
            def: Cow::Borrowed(&self.def),
            map: self.map.as_ref().map(Map::to_string),
            seed: self.seed,
            random: self.random,
            clock: self.clock,
            floor_changed: self.floor_changed,
            floor_changed_at: self.floor_changed_at,
            added: self.added,
            teams: self.teams.iter().map(|team| (Cow::Borrowed(&team.def), team.times)).collect(),
            doors: self.doors.iter().map(|door| (Cow::Borrowed(&door.def), door.shut)).collect(),
            obstacle_ids: Cow::from(&self.obstacle_ids),
            obstacles_added: self.obstacles_added,
            generations: self.roster.slots.iter().map(|slot| slot.generation).collect(),
            spare_slots: Cow::from(&self.roster.spare),
            walkers: self.roster.movers().map(walker).collect(),
            cells: cells.map(|(index, cell)| (index, cell.traces, cell.way_in, cell.way_out)).collect(),
            shared: self.goals.shared().map(Cow::from).collect(),
            gates: self.gates_in_use(),
            lanes_due: self.lanes_due,
            rescues: Cow::from(&self.rescues),
            arrivals: Cow::from(&self.arrivals),
        }
        .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Crowd {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Stored::deserialize(deserializer)?.restore().map_err(de::Error::custom)
    }
}

fn require(sound: bool, key: &'static str) -> Result<(), Error> {
    if sound { Ok(()) } else { Err(Error::invalid("stored crowd", key, "is damaged, or from a later release")) }
}

impl Stored<'_> {
    fn restore(mut self) -> Result<Crowd, Error> {
        require(self.format == FORMAT, "format")?;
        require(self.clock.is_sound(), "clock")?;
        require(
            self.generations.len() <= limits::WALKERS && self.added.max(self.obstacles_added) < MOST_ADDED,
            "added",
        )?;
        let instants = self.cells.iter_mut().flat_map(|cell| cell.1.instants());
        let instants = instants.chain(self.gates.iter_mut().flat_map(|(_, gate)| gate.instants()));
        require(instants.chain([&mut self.floor_changed_at]).all(|time| self.clock.could_hold(*time)), "cells")?;

        let map = self.map.as_deref().map(Map::parse).transpose()?;
        let mut crowd = Crowd::new(self.def.into_owned(), map.as_ref(), self.seed)?;
        (crowd.random, crowd.clock, crowd.added) = (self.random, self.clock, self.added);
        require(self.obstacle_ids.len() == crowd.obstacle_ids.len(), "obstacle_ids")?;
        (crowd.obstacle_ids, crowd.obstacles_added) = (self.obstacle_ids.into_owned(), self.obstacles_added);
        for (index, (def, shut)) in self.doors.into_iter().enumerate() {
            crowd.add_door(def.into_owned())?;
            crowd.shut_door(index, shut);
        }
        for (def, times) in self.teams {
            crowd.check_team(&def)?;
            crowd.enter_team(def.into_owned(), times);
        }
        for (index, traces, way_in, way_out) in self.cells {
            require((index as usize) < crowd.cells.len(), "cells")?;
            crowd.cells[index as usize] = Cell { traces, way_in, way_out, ..Cell::EMPTY };
        }

        crowd.roster.slots = self.generations.into_iter().map(|generation| Slot { generation, person: None }).collect();
        self.walkers.into_iter().try_for_each(|walker| walker.restore(&mut crowd))?;
        crowd.sort_arriving();
        let empty = (0..).zip(&crowd.roster.slots).filter(|(_, slot)| slot.person.is_none()).map(|(index, _)| index);
        let mut spare = self.spare_slots.to_vec();
        spare.sort_unstable();
        require(empty.eq(spare.iter().copied()), "spare_slots")?;
        let is_known = |slot: u32| (slot as usize) < crowd.roster.slots.len() && spare.binary_search(&slot).is_err();
        let is_sound =
            |rescue: &Rescue| is_known(rescue.slot) && rescue.refuge.is_none_or(|cell| !crowd.floor.is_wall(cell));
        require(self.rescues.iter().all(is_sound), "rescues")?;
        crowd.roster.spare = self.spare_slots.into_owned();

        self.shared.iter().for_each(|areas| crowd.goals.mark_shared(&crowd.floor, areas));
        (crowd.gates, crowd.lanes_due, crowd.rescues) = (self.gates, self.lanes_due, self.rescues.into_owned());
        (crowd.floor_changed, crowd.floor_changed_at) = (self.floor_changed, self.floor_changed_at);
        crowd.arrivals = self.arrivals.into_owned();
        Ok(crowd)
    }
}

impl StoredWalker<'_> {
    /// Whether every index and time in it is one that stepping can rely on.
    fn is_sound(&self, crowd: &Crowd) -> bool {
        let (mut mover, floor) = (self.mover, &crowd.floor);
        let is_route = |route: &Route| {
            !route.cells.is_empty() && route.cells.iter().chain(&route.regions).all(|&cell| !floor.is_wall(cell))
        };
        if mover.due == NEVER {
            mover.due = 0;
        } else if mover.phase == Phase::Arriving {
            return false;
        }
        mover.instants().into_iter().all(|time| crowd.clock.could_hold(*time))
            && [mover.step, mover.previous].iter().all(|step| step.start <= step.end)
            && (1..=2 * SLOWEST_PACE).contains(&mover.pace)
            && !floor.is_wall(mover.cell)
            && crowd.cells[mover.cell as usize].holder == NOBODY
            && mover.order.is_none_or(|dir| !floor.is_wall(floor.next(mover.cell, dir)))
            && crowd.roster.slots.get(mover.slot as usize).is_some_and(|slot| slot.person.is_none())
            && (self.person.team as usize) < crowd.teams.len()
            && self.person.route.as_deref().is_none_or(is_route)
    }

    fn restore(self, crowd: &mut Crowd) -> Result<(), Error> {
        require(self.is_sound(crowd), "walkers")?;
        let (mut mover, mut person) = (self.mover, self.person.into_owned());
        person.own_stops =
            self.own_stops.map(|stops| stops.iter().map(|areas| crowd.goals.hold(&crowd.floor, areas)).collect());
        let (stage, route) = (person.stage as usize, person.route.take());
        crowd.roster.slots[mover.slot as usize].person = Some(person);
        require(stage < crowd.stops(mover.slot).len(), "walkers")?;
        mover.goal = crowd.stops(mover.slot)[stage];
        if mover.phase == Phase::Arriving {
            crowd.arriving.push((mover.earliest, mover.slot));
        }
        route.into_iter().for_each(|route| crowd.give_route(mover.slot, route));
        crowd.admit(mover);
        crowd.window().show(mover.cell, self.intent, self.standing);
        Ok(())
    }
}
