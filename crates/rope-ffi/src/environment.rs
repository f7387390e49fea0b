//! What surrounds the ropes, and the solver.

use ropewalk::{Air, Ground, Solver, SolverKind, Water, Wave};

use crate::lender::Lender;
use crate::mirror::{Code, Def, Flag};
use crate::pointer::{In, Out};
use crate::status::{Outcome, RopewalkError, RopewalkStatus, guard};
use crate::values::{ROPEWALK_UNSET, RopewalkVec3};
use crate::world::{RopewalkWorld, change, read};

/// Which method advances the ropes.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum RopewalkSolverKind {
    /// BDF2 with Newton's method: stable at any stiffness, and the only one with bodies and rigging.
    Newton = 0,
    /// Garrido's explicit method, of first order.
    SymplecticEuler = 1,
    /// Liang and Yin's explicit method, of second order, with position and velocity adjustment.
    Heun = 2,
    /// Loock and Schoemer's implicit Euler with conjugate gradients, of first order.
    ImplicitCg = 3,
}

table! {
    RopewalkSolverKind = SolverKind: Newton => SolverKind::Newton, SymplecticEuler => SolverKind::SymplecticEuler,
    Heun => SolverKind::Heun, ImplicitCg => SolverKind::ImplicitCg,
}

/// Chooses the solver.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct RopewalkSolver {
    /// Set by the default function.
    pub struct_size: usize,
    /// The method. Default: newton.
    pub kind: Code<RopewalkSolverKind>,
    /// Steps a frame, up to 100,000; newton takes more only where it would not converge. Default 0: the solver picks.
    pub substeps: u32,
    /// How often implicit-cg builds and solves its system in a step, from 1 to 1,000. Default 10.
    pub rebuilds: u32,
}

def! { RopewalkSolver = Solver: kind, substeps, rebuilds;; }

/// Air, which drags on ropes wherever they are not under water.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct RopewalkAir {
    /// Set by the default function.
    pub struct_size: usize,
    /// N per (m/s) per metre of rope, zero or more. Default 0.
    pub linear_drag: f64,
    /// N per (m/s)^2 per metre of rope, zero or more. Default 0.
    pub quadratic_drag: f64,
    /// The air's velocity, m/s. Default zero.
    pub wind: RopewalkVec3,
}

def! { RopewalkAir = Air: linear_drag, quadratic_drag, wind;; }

/// A train of regular linear waves.
#[repr(C)]
#[derive(Clone, Copy, PartialEq)]
pub struct RopewalkWave {
    /// From trough to crest, m, zero or more.
    pub height: f64,
    /// s, above zero.
    pub period: f64,
    /// Where the crests travel; only its level part counts.
    pub direction: RopewalkVec3,
    /// rad. At 0, a crest is over the origin at time 0.
    pub phase: f64,
}

plain! {
    RopewalkWave = Wave:
        |c| Wave::new(c.height, c.period).direction(c.direction.into()).phase(c.phase),
        |Wave { height, period, direction, phase, .. }| Self { height, period, direction: direction.into(), phase };
}

/// Water, which fills everything below its level. Heights run against gravity.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct RopewalkWater {
    /// Set by the default function.
    pub struct_size: usize,
    /// Height of the still surface, m. Default 0.
    pub level: f64,
    /// kg/m^3, zero or more. Default 1025.
    pub density: f64,
    /// m/s. Default zero.
    pub current: RopewalkVec3,
    /// From the surface down to a frictionless seabed, m, above zero. Unset: no seabed.
    pub depth: f64,
    /// Up to 1,000 wave trains, which add up. Default: none.
    pub waves: In<RopewalkWave>,
    pub wave_count: usize,
}

def! { RopewalkWater = Water: level, density, current, depth; waves[wave_count]; }

/// Garrido's soft, level ground, which acts on the nodes of ropes below it. A plane obstacle is the firm kind.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct RopewalkGround {
    /// Set by the default function.
    pub struct_size: usize,
    /// Against gravity, m. Default 0.
    pub height: f64,
    /// N per metre of depth, per metre of rope, zero or more. Default 2000.
    pub repulsion: f64,
    /// N per (m/s) of sinking, per metre of rope, zero or more. Default 40.
    pub absorption: f64,
    /// N per (m/s) of sliding, per metre of rope, zero or more. Default 4.
    pub friction: f64,
}

def! { RopewalkGround = Ground: height, repulsion, absorption, friction;; }

/// Reads back a part of the surroundings that a world need not have.
fn get_optional<T: Def>(
    world: &RopewalkWorld,
    key: &'static str,
    value: Option<&T::Rust>,
    (out, size): (Out<T>, usize),
    present: Out<Flag>,
) -> Outcome {
    out.set_def(key, size, value.unwrap_or(&Default::default()), Lender::new(world, 0))?;
    present.offer(value.is_some().into());
    Ok(())
}

/// Sets gravity, m/s^2. Heights run against it, or along y if it is zero.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_world_set_gravity(
    world: Out<RopewalkWorld>,
    gravity: RopewalkVec3,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    change(world, error, |world| Ok(world.set_gravity(gravity.into())?))
}

/// Gravity, m/s^2.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_world_get_gravity(
    world: In<RopewalkWorld>,
    gravity: Out<RopewalkVec3>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| gravity.set("gravity", world.gravity().into()))
}

/// Fills `solver` with its defaults.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_solver_init(
    solver: Out<RopewalkSolver>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || solver.init("solver", size))
}

/// Chooses the solver, at any time. If it cannot run what the world holds, the next step says so.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_world_set_solver(
    world: Out<RopewalkWorld>,
    solver: In<RopewalkSolver>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    change(world, error, |world| Ok(world.set_solver(solver.def("solver")?)?))
}

/// The solver in use.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_world_get_solver(
    world: In<RopewalkWorld>,
    solver: Out<RopewalkSolver>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| solver.set_def("solver", size, &world.solver(), Lender::NONE))
}

/// Fills `air` with its defaults.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_air_init(air: Out<RopewalkAir>, size: usize, error: Out<RopewalkError>) -> RopewalkStatus {
    guard(error, || air.init("air", size))
}

/// Sets the air. NULL removes it.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_world_set_air(
    world: Out<RopewalkWorld>,
    air: In<RopewalkAir>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    change(world, error, |world| Ok(world.set_air(air.optional_def("air")?)?))
}

/// The air, or its defaults if there is none. `present`, which may be NULL, says which.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_world_get_air(
    world: In<RopewalkWorld>,
    air: Out<RopewalkAir>,
    size: usize,
    present: Out<Flag>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| get_optional(world, "air", world.air(), (air, size), present))
}

/// Fills `water` with its defaults.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_water_init(
    water: Out<RopewalkWater>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || water.init("water", size))
}

/// Sets the water. NULL removes it. Set it before adding ropes that should start lying on its seabed.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_world_set_water(
    world: Out<RopewalkWorld>,
    water: In<RopewalkWater>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    change(world, error, |world| Ok(world.set_water(water.optional_def("water")?)?))
}

/// The water, or its defaults if there is none. `present`, which may be NULL, says which.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_world_get_water(
    world: In<RopewalkWorld>,
    water: Out<RopewalkWater>,
    size: usize,
    present: Out<Flag>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| get_optional(world, "water", world.water(), (water, size), present))
}

/// The height of the water's surface now, waves included, above or below each of `points`, m. `heights` has room for
/// as many. Each is ROPEWALK_UNSET if there is no water.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_world_get_water_surface(
    world: In<RopewalkWorld>,
    points: In<RopewalkVec3>,
    point_count: usize,
    heights: Out<f64>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| {
        let points = points.slice("points", point_count)?;
        points.iter().try_for_each(|&point| point.finite("points").map(drop))?;
        let all = points.iter().map(|&point| world.water_surface(point.into()).unwrap_or(ROPEWALK_UNSET));
        heights.fill("heights", point_count, Out::NULL, all)
    })
}

/// Fills `ground` with its defaults.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_ground_init(
    ground: Out<RopewalkGround>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || ground.init("ground", size))
}

/// Sets Garrido's soft ground. NULL removes it.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_world_set_ground(
    world: Out<RopewalkWorld>,
    ground: In<RopewalkGround>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    change(world, error, |world| Ok(world.set_ground(ground.optional_def("ground")?)?))
}

/// The soft ground, or its defaults if there is none. `present`, which may be NULL, says which.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_world_get_ground(
    world: In<RopewalkWorld>,
    ground: Out<RopewalkGround>,
    size: usize,
    present: Out<Flag>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| get_optional(world, "ground", world.ground(), (ground, size), present))
}
