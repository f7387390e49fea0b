//! A world's crowd: its floor, doors and obstacles.

use std::ffi::c_char;

use ropewalk::World;
use ropewalk::crowd::{AfterAvoiding, Area, Crowd, CrowdDef, DoorDef, Ground, Heuristic, Map, ObstacleId};

use crate::ids::{Handle, RopewalkId, stale};
use crate::lender::Lender;
use crate::mirror::{Code, Def, Flag, Mirror};
use crate::pointer::{In, Out};
use crate::status::{Failure, Outcome, RopewalkError, RopewalkStatus, guard};
use crate::things::{add, steer};
use crate::values::{RopewalkArea, RopewalkSpan};
use crate::world::{RopewalkWorld, change, read};

/// A*'s estimate of the distance left, for walkers who plan their own way.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum RopewalkHeuristic {
    /// The exact distance on an empty grid with 8 neighbours: shortest routes, found soonest.
    Octile = 0,
    /// The straight line: shortest routes, after a wider search.
    Euclidean = 1,
    /// The sum along both axes: a narrower search, and routes that may be longer.
    Manhattan = 2,
}

table! {
    RopewalkHeuristic = Heuristic: Octile => Heuristic::Octile, Euclidean => Heuristic::Euclidean,
    Manhattan => Heuristic::Manhattan,
}

/// What a walker who plans its own way does after stepping off it to avoid someone.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum RopewalkAfterAvoiding {
    /// Goes back to its path, a little farther on.
    Return = 0,
    /// Plans anew from where it stands.
    Replan = 1,
}

table! { RopewalkAfterAvoiding = AfterAvoiding: Return => AfterAvoiding::Return, Replan => AfterAvoiding::Replan }

/// What covers a cell of the floor.
#[repr(u8)]
pub enum RopewalkCover {
    /// Never walkable.
    Wall = 0,
    /// Walkable.
    Open = 1,
    /// Under a shut door or an obstacle for now.
    Blocked = 2,
}

/// Describes a crowd's floor and the rules that hold on it. It needs one of `floor`, `map` and `grid`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct RopewalkCrowdDef {
    /// Set by the default function.
    pub struct_size: usize,
    /// The side of a cell, which holds one walker, m, from 0.01 to 100. Default 0.5.
    pub cell: f64,
    /// The walkable areas. Default: none.
    pub floor: In<RopewalkArea>,
    pub floor_count: usize,
    /// A Moving AI map file. Default: none.
    pub map: In<c_char>,
    /// A byte for each cell, row after row from the origin, that is 0 in a wall. Default: none.
    pub grid: In<u8>,
    pub grid_columns: usize,
    pub grid_rows: usize,
    /// Areas taken out of the floor for good. Default: none.
    pub walls: In<RopewalkArea>,
    pub wall_count: usize,
    /// Areas blocked by things that the host can move or remove. Default: none.
    pub obstacles: In<RopewalkArea>,
    pub obstacle_count: usize,
    /// Persons a second through each metre of a saturated opening, from 0.1 to 1000. Default 1.9.
    pub capacity: f64,
    /// False is the baseline without priorities, lanes or turns. Default true.
    pub rules: Flag,
    /// A*'s heuristic. Default: octile.
    pub heuristic: Code<RopewalkHeuristic>,
    /// Whether a walker returns to its path, the default, or replans.
    pub after_avoiding: Code<RopewalkAfterAvoiding>,
    /// Decides everything that is drawn at random. Default 0.
    pub seed: u64,
}

def! {
    RopewalkCrowdDef = CrowdDef: cell, map, capacity, rules, heuristic, after_avoiding;
    floor[floor_count], walls[wall_count], obstacles[obstacle_count];
    grid = In::NULL, grid_columns = 0, grid_rows = 0, seed = 0
}

/// A crowd as it is now.
#[repr(C)]
pub struct RopewalkCrowdState {
    /// The seconds that have been stepped through since it was made.
    pub time: f64,
    /// The outer edges of the smallest rectangle of cells that holds the floor, m.
    pub bounds: RopewalkArea,
    /// The side of a cell, m.
    pub cell: f64,
    /// The number of cells along x.
    pub columns: usize,
    /// The number of cells along y.
    pub rows: usize,
    /// How many walkers are on the floor.
    pub walker_count: usize,
    /// Whether everyone has left or is standing at their goal.
    pub finished: Flag,
}

/// Describes a part of the floor that can be shut.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct RopewalkDoorDef {
    /// Set by the default function.
    pub struct_size: usize,
    /// Unique among doors. Default: one is made up.
    pub name: In<c_char>,
    /// The cells that it shuts; at least one must be walkable.
    pub area: RopewalkArea,
    /// From when until when it is shut, in seconds of the crowd's time; until may be infinite. Default: never.
    pub closed: In<RopewalkSpan>,
    pub closed_count: usize,
}

def! { RopewalkDoorDef = DoorDef: name, area; closed[closed_count]; }

fn no_crowd() -> Failure {
    Failure::new(RopewalkStatus::NoCrowd, "the world has no crowd")
}

pub(crate) fn crowd(world: &World) -> Outcome<&Crowd> {
    world.crowd().ok_or_else(no_crowd)
}

pub(crate) fn crowd_mut(world: &mut World) -> Outcome<&mut Crowd> {
    world.crowd_mut().ok_or_else(no_crowd)
}

pub(crate) fn obstacle_area(world: &World, id: RopewalkId) -> Outcome<Area> {
    let id = ObstacleId::from_c(world, id)?;
    let found = crowd(world)?.obstacles().find(|&(other, _)| other == id);
    found.map(|(_, area)| area).ok_or_else(|| stale("crowd obstacle"))
}

/// The map of a caller's grid.
pub(crate) fn grid_map(grid: In<u8>, columns: usize, rows: usize) -> Outcome<Map> {
    let cells = grid.slice("grid", columns.saturating_mul(rows))?;
    Ok(Map::from_fn(columns, rows, |column, row| cells[row * columns + column] != 0)?)
}

/// Fills `def` with its defaults.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_crowd_def_init(
    def: Out<RopewalkCrowdDef>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || def.init("def", size))
}

/// Gives the world a crowd with nobody in it yet, in place of any that it had, whose ids must not be used again.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_crowd_create(
    world: Out<RopewalkWorld>,
    def: In<RopewalkCrowdDef>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    change(world, error, |world| {
        let given = def.sized("def", RopewalkCrowdDef::defaults())?;
        let def: CrowdDef = given.take("def")?;
        if given.grid.is_null() && given.grid_columns == 0 && given.grid_rows == 0 {
            world.create_crowd(def, given.seed)?;
        } else if def.map.is_some() {
            return Err(Failure::invalid("grid", "excludes `map`"));
        } else {
            let map = grid_map(given.grid, given.grid_columns, given.grid_rows)?;
            world.set_crowd(Crowd::new(def, Some(&map), given.seed)?);
        }
        Ok(())
    })
}

/// Takes the world's crowd away, if it has one.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_crowd_remove(world: Out<RopewalkWorld>, error: Out<RopewalkError>) -> RopewalkStatus {
    change(world, error, |world| {
        world.set_crowd(None);
        Ok(())
    })
}

/// The def that the crowd was made with, with its obstacles where they are now, and without its grid.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_crowd_get_def(
    world: In<RopewalkWorld>,
    def: Out<RopewalkCrowdDef>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| {
        let crowd = crowd(world)?;
        let lent = RopewalkCrowdDef::lend(crowd.def(), "def", Lender::new(world, 0));
        def.set_growing("def", size, RopewalkCrowdDef { seed: crowd.seed(), ..lent })
    })
}

/// The crowd's floor and progress. ROPEWALK_STATUS_NO_CROWD says that the world has none.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_crowd_get_state(
    world: In<RopewalkWorld>,
    state: Out<RopewalkCrowdState>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| {
        let crowd = crowd(world)?;
        let floor = crowd.floor();
        let now = RopewalkCrowdState {
            time: crowd.time(),
            bounds: floor.bounds().into(),
            cell: floor.cell(),
            columns: floor.columns(),
            rows: floor.rows(),
            walker_count: crowd.walker_count(),
            finished: crowd.is_finished().into(),
        };
        state.set_sized("state", size, now)
    })
}

/// What covers each cell now, row after row from the low corner of the floor's bounds.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_crowd_get_cells(
    world: In<RopewalkWorld>,
    cells: Out<RopewalkCover>,
    capacity: usize,
    count: Out<usize>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| {
        let floor = crowd(world)?.floor();
        let cover = |cell| match floor.ground(cell % floor.columns(), cell / floor.columns()) {
            Ground::Wall => RopewalkCover::Wall,
            Ground::Open => RopewalkCover::Open,
            _ => RopewalkCover::Blocked,
        };
        cells.fill("cells", capacity, count, (0..floor.columns() * floor.rows()).map(cover))
    })
}

/// Blocks an area of the floor until the obstacle is moved or removed. Whoever is under it walks out.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_crowd_obstacle_add(
    world: Out<RopewalkWorld>,
    area: RopewalkArea,
    id: Out<RopewalkId>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    add(world, id, error, |world| Ok(crowd_mut(world)?.add_obstacle(area.into())?))
}

/// Gives a crowd's obstacle another area.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_crowd_obstacle_move(
    world: Out<RopewalkWorld>,
    obstacle: RopewalkId,
    area: RopewalkArea,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    steer(world, obstacle, error, |world, obstacle| Ok(crowd_mut(world)?.move_obstacle(obstacle, area.into())?))
}

/// The area that a crowd's obstacle blocks.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_crowd_obstacle_get_area(
    world: In<RopewalkWorld>,
    obstacle: RopewalkId,
    area: Out<RopewalkArea>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| area.set("area", obstacle_area(world, obstacle)?.into()))
}

/// Fills `def` with its defaults.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_door_def_init(
    def: Out<RopewalkDoorDef>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || def.init("def", size))
}

/// Adds a door, which opens and shuts by its timetable until ropewalk_door_set_open is called.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_door_add(
    world: Out<RopewalkWorld>,
    def: In<RopewalkDoorDef>,
    id: Out<RopewalkId>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    add(world, id, error, |world| Ok(crowd_mut(world)?.add_door(def.def("def")?)?))
}

/// A door's def. Once the host has opened or shut it, its timetable says never or always.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_door_get_def(
    world: In<RopewalkWorld>,
    door: RopewalkId,
    def: Out<RopewalkDoorDef>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| {
        def.set_def("def", size, crowd(world)?.door(Handle::from_c(world, door)?)?.def, Lender::new(world, door))
    })
}

/// Whether a door is open.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_door_get_open(
    world: In<RopewalkWorld>,
    door: RopewalkId,
    open: Out<Flag>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| open.set("open", crowd(world)?.door(Handle::from_c(world, door)?)?.open.into()))
}

/// Opens or shuts a door from now on, in place of its timetable. Whoever is in a closing door walks out of it.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_door_set_open(
    world: Out<RopewalkWorld>,
    door: RopewalkId,
    open: bool,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    steer(world, door, error, |world, door| Ok(crowd_mut(world)?.set_door_open(door, open)?))
}
