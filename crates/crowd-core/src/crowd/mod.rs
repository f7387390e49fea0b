//! The crowd: its state here, and what can be done with it in the modules below.

mod barriers;
mod chains;
mod decide;
mod errands;
mod groups;
mod people;
mod planning;
mod push;
mod ranks;
mod rescue;
mod stored;
mod stroll;
mod tick;
mod turns;
mod view;

use std::collections::{BTreeMap, BTreeSet};

pub use view::{Arrival, Door, Team, TravelTimes, Walker};

use crate::astar::Search;
use crate::cells::{Cell, View, Window};
use crate::clock::{self, Clock, Time};
use crate::gate::Gate;
use crate::goals::Goals;
use crate::passages::{PassageKey, Passages};
use crate::random::{Random, hash};
use crate::rect::Rect;
use crate::regions::Regions;
use crate::roster::Roster;
use crate::traffic::Traffic;
use crate::{CrowdDef, DoorDef, DoorId, Error, Floor, Map, ObstacleId, TeamDef, TeamId};

#[derive(Clone, Debug)]
struct TeamState {
    def: TeamDef,
    /// Its stops, and last its goal.
    stops: Vec<u32>,
    /// Its walkers on the floor.
    present: usize,
    /// Their slots, if it is a group.
    members: BTreeSet<u32>,
    muster: Option<groups::Muster>,
    times: TravelTimes,
}

#[derive(Clone, Debug)]
struct DoorState {
    def: DoorDef,
    rect: Rect,
    shut: bool,
}

/// A floor and the people who walk on it.
///
/// The same calls with the same seed give the same result bit for bit, on any number of threads and however time is cut
/// into steps. A call that fails changes nothing. A crowd restored through serde continues exactly as the original.
#[derive(Clone, Debug)]
pub struct Crowd {
    def: CrowdDef,
    map: Option<Map>,
    seed: u64,
    random: Random,
    clock: Clock,
    /// The least time between two arrivals in a cell.
    headway: Time,
    floor: Floor,
    /// Whether cells have been blocked or freed since the last tick.
    floor_changed: bool,
    /// The last tick at which they had.
    floor_changed_at: Time,
    /// Whether `passages` must be found anew before the next tick.
    passages_stale: bool,
    passages: Passages,
    /// The traffic at each of `passages`.
    gates: Vec<(PassageKey, Gate)>,
    /// When the lanes are next revised.
    lanes_due: Time,
    /// In the order in which they began.
    rescues: Vec<rescue::Rescue>,
    /// Found when first needed.
    regions: Option<Regions>,
    traffic: Traffic,
    search: Search,
    cells: Vec<Cell>,
    goals: Goals,
    roster: Roster,
    /// How many walkers have ever been added.
    added: u64,
    /// How many walkers are standing at their goals.
    settled: usize,
    teams: Vec<TeamState>,
    /// Whether some team has a priority or is a group.
    has_ranks: bool,
    team_names: BTreeMap<String, TeamId>,
    doors: Vec<DoorState>,
    door_names: BTreeMap<String, DoorId>,
    /// The id of each of `def.obstacles`, in rising order.
    obstacle_ids: Vec<ObstacleId>,
    /// How many obstacles have ever been added.
    obstacles_added: u64,
    /// The end of the last step and the slot of each walker about to arrive, the soonest last.
    arriving: Vec<(Time, u32)>,
    arrivals: Vec<Arrival>,
}

impl Crowd {
    /// An empty floor at time zero. `map`, if given, stands instead of [`CrowdDef::floor`](CrowdDef#structfield.floor).
    pub fn new(mut def: CrowdDef, map: Option<&Map>, seed: u64) -> Result<Self, Error> {
        def.validate(map.is_some())?;
        let floor = Floor::new(&def, map)?;
        let obstacles = std::mem::take(&mut def.obstacles);
        let mut crowd = Self {
            map: map.cloned(),
            seed,
            random: Random::new(seed),
            clock: Clock::new(),
            headway: clock::duration(1.0 / (def.capacity * def.cell)),
            floor_changed: false,
            floor_changed_at: 0,
            passages_stale: true,
            passages: Passages::default(),
            gates: Vec::new(),
            lanes_due: 0,
            rescues: Vec::new(),
            regions: None,
            traffic: Traffic::default(),
            search: Search::default(),
            has_ranks: false,
            cells: vec![Cell::EMPTY; floor.len()],
            goals: Goals::default(),
            roster: Roster::new(&floor),
            added: 0,
            settled: 0,
            teams: Vec::new(),
            team_names: BTreeMap::new(),
            doors: Vec::new(),
            door_names: BTreeMap::new(),
            obstacle_ids: Vec::new(),
            obstacles_added: 0,
            arriving: Vec::new(),
            arrivals: Vec::new(),
            floor,
            def,
        };
        for area in obstacles {
            crowd.add_obstacle(area)?;
        }
        Ok(crowd)
    }

    /// The start of the tick, s.
    fn now(&self) -> f64 {
        self.clock.seconds_at(self.clock.now)
    }

    /// A random number for this tick and this walker or cell.
    fn luck(&self, key: u32) -> u64 {
        hash(self.seed ^ u64::from(self.clock.now), key.into())
    }

    fn view(&self) -> View<'_> {
        Window { floor: &self.floor, cells: &self.cells, first: 0 }
    }

    fn window(&mut self) -> Window<'_, &mut [Cell]> {
        Window { floor: &self.floor, cells: &mut self.cells, first: 0 }
    }

    /// A walker's stops, and last its goal.
    fn stops(&self, slot: u32) -> &[u32] {
        let person = self.roster.person(slot);
        person.own_stops.as_deref().unwrap_or(&self.teams[person.team as usize].stops)
    }

    /// Whether a walker has visited all its stops, and makes for its goal.
    fn is_on_last_leg(&self, slot: u32) -> bool {
        self.roster.person(slot).stage as usize + 1 == self.stops(slot).len()
    }

    fn team_of(&self, slot: u32) -> &TeamState {
        &self.teams[self.roster.person(slot).team as usize]
    }
}

/// The index that an id's bits name in a list of `count` things.
fn index_of_id(bits: u64, count: usize, what: &'static str) -> Result<usize, Error> {
    if bits <= count as u64 { Ok(bits as usize - 1) } else { Err(Error::Unknown(what)) }
}
