//! The descriptions as C has them. Made from their Rust types by `tests/regenerate`: edit those, not this.

#![allow(unused_imports, reason = "they serve whatever kinds of field the descriptions have")]

use std::ffi::c_char;

use crate::call::guard;
use crate::ids::*;
use crate::lender::Lender;
use crate::mirror::{Code, Flag, Mirror};
use crate::pointer::{In, Out};
use crate::region::*;
use crate::rows::*;
use crate::status::{Failure, Outcome, RopewalkError, RopewalkStatus};
use crate::values::*;

/// Chooses the solver.
#[repr(C)]
#[derive(Clone, Copy, PartialEq)]
pub struct RopewalkSolver {
    /// Set by the default function.
    pub struct_size: usize,
    /// The method. Default: `newton`.
    pub kind: Code<RopewalkSolverKind>,
    /// Steps a frame, from 1 to 100,000; `newton` takes more only where it would not converge. Default: the solver
    /// picks, and `newton` shortens its steps through shocks. 0 leaves it out.
    pub substeps: u32,
    /// How often `implicit-cg` builds and solves its system in a step, from 1 to 1,000. Default 10.
    pub rebuilds: u32,
}

def! {
    RopewalkSolver = ropewalk::Solver: kind, substeps, rebuilds; ;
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

/// Air, which drags on ropes wherever they are not under water.
#[repr(C)]
#[derive(Clone, Copy, PartialEq)]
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

def! {
    RopewalkAir = ropewalk::Air: linear_drag, quadratic_drag, wind; ;
}

/// Fills `air` with its defaults.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_air_init(air: Out<RopewalkAir>, size: usize, error: Out<RopewalkError>) -> RopewalkStatus {
    guard(error, || air.init("air", size))
}

/// Water, which fills everything below its level. Heights run against gravity.
#[repr(C)]
#[derive(Clone, Copy, PartialEq)]
pub struct RopewalkWater {
    /// Set by the default function.
    pub struct_size: usize,
    /// Height of the still surface, m. Default 0.
    pub level: f64,
    /// kg/m^3, zero or more. Default 1025.
    pub density: f64,
    /// m/s. Default zero.
    pub current: RopewalkVec3,
    /// From the surface down to a frictionless seabed, m, above zero. Default: no seabed. May be ROPEWALK_UNSET.
    pub depth: f64,
    /// Up to 1,000 wave trains, which add up. Default: none.
    pub waves: In<RopewalkWave>,
    pub wave_count: usize,
}

def! {
    RopewalkWater = ropewalk::Water: level, density, current, depth; waves[wave_count];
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

/// Garrido's soft, level ground, which acts on the nodes of ropes below it. A plane obstacle is the firm kind.
#[repr(C)]
#[derive(Clone, Copy, PartialEq)]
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

def! {
    RopewalkGround = ropewalk::Ground: height, repulsion, absorption, friction; ;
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

/// Describes a rope, cable or chain. It needs a `path`, a `diameter`, and either a `material` or both
/// `mass_per_length` and `axial_stiffness`. No figure but a coordinate or velocity may be negative.
#[repr(C)]
#[derive(Clone, Copy, PartialEq)]
pub struct RopewalkRopeDef {
    /// Set by the default function.
    pub struct_size: usize,
    /// Unique among ropes. Empty: one is made up.
    pub name: In<c_char>,
    /// Two or more points, m. Nodes start along this polyline: one on each corner, and the rest evenly spaced.
    pub path: In<RopewalkVec3>,
    pub path_count: usize,
    /// Unstretched length, m. Default: the sections', or the path's. Shorter starts stretched; longer than a
    /// two-point path sags. May be ROPEWALK_UNSET.
    pub length: f64,
    /// From 1 to 2,000,000. Default 20.
    pub segments: usize,
    /// Nominal diameter, m, above zero.
    pub diameter: f64,
    /// Fills in each optional figure that is left out, from the diameter.
    pub material: Code<RopewalkMaterial>,
    /// Which springs carry `bending_stiffness`. Default: angle springs.
    pub bending: Code<RopewalkBending>,
    /// Whether a shortened segment pushes. Default: true, except for chain.
    pub compression: Code<RopewalkChoice>,
    /// The bends of `path` are the rope's shape at rest. Default false.
    pub keep_shape: Flag,
    /// Whether it meets obstacles, bodies and other ropes. Default true.
    pub collide: Flag,
    /// Whether it meets itself. Default false.
    pub self_collision: Flag,
    /// kg/m, above zero. May be ROPEWALK_UNSET.
    pub mass_per_length: f64,
    /// EA, N, above zero. May be ROPEWALK_UNSET.
    pub axial_stiffness: f64,
    /// N s: tension gains this times the strain rate. Default 0.
    pub axial_damping: f64,
    /// N s: resists the whole relative velocity of neighbouring nodes, per metre between them, so it also slows
    /// rotation. Default 0.
    pub relative_damping: f64,
    /// EI, N m^2. Default: the material's, or 0. May be ROPEWALK_UNSET.
    pub bending_stiffness: f64,
    /// N m^2 s: the bending moment gains this times the rate of curvature. Default 0.
    pub bending_damping: f64,
    /// N s: as `relative_damping`, between each node and the next but one. Default 0.
    pub flexion_damping: f64,
    /// GJ, N m^2. Default 0, which for a rope that yields or is curved at rest means EI / 1.3.
    pub twist_stiffness: f64,
    /// 1/m: bending past it stays. Default: none. May be ROPEWALK_UNSET.
    pub yield_curvature: f64,
    /// 1/m: the rope is a coil of this curvature at rest. Default 0.
    pub rest_curvature: f64,
    /// Strain that no segment may pass. Default: none. May be ROPEWALK_UNSET.
    pub max_stretch: f64,
    /// Share of its length by which a flexion spring may stretch or shorten; not kept by `newton`. Default: none. May
    /// be ROPEWALK_UNSET.
    pub max_flexion: f64,
    /// Tension at which the rope parts, N. Default: the material's, or none. May be ROPEWALK_UNSET.
    pub breaking_load: f64,
    /// At the start, of its free nodes and its loads, m/s. Default zero.
    pub velocity: RopewalkVec3,
    /// Coefficient of friction against ropes. Default 0.3.
    pub friction: f64,
    /// Diameter of equal volume, m, which water acts on. Default: the material's, or `diameter`. May be
    /// ROPEWALK_UNSET.
    pub volume_diameter: f64,
    /// In water: drag coefficient on diameter x length. Default 1.2.
    pub normal_drag: f64,
    /// In water: drag coefficient on pi x diameter x length. Default 0.
    pub axial_drag: f64,
    /// In water: added mass coefficient across the rope. Default 1.
    pub added_mass: f64,
    /// In water: added mass coefficient along the rope. Default 0.
    pub axial_added_mass: f64,
    /// Lengths of different materials or segment sizes, from the start. They add up to the rope's length. Default:
    /// one, as the other fields describe it.
    pub sections: In<RopewalkSectionDef>,
    pub section_count: usize,
    /// EI of a flat cable that is bent in its own plane, N m^2, above zero. Default: `bending_stiffness`. May be
    /// ROPEWALK_UNSET.
    pub edgewise_stiffness: f64,
    /// The direction of a flat cable's width at its start. Needed with `edgewise_stiffness`. May be ROPEWALK_UNSET.
    pub edgewise: RopewalkVec3,
    /// The moment that friction between a bundle's wires takes before they slip, N m. Default 0.
    pub bending_friction: f64,
    /// Of a soft jacket: N per metre of rope, per metre by which something presses into it, above zero. Default:
    /// rigid. May be ROPEWALK_UNSET.
    pub radial_stiffness: f64,
    /// m, above zero. A tighter bend is reported by an event, and adds no force. Default: none. May be
    /// ROPEWALK_UNSET.
    pub min_bend_radius: f64,
}

def! {
    RopewalkRopeDef = ropewalk::RopeDef: name, length, segments, diameter, material, bending, compression,
    keep_shape, collide, self_collision, mass_per_length, axial_stiffness, axial_damping, relative_damping,
    bending_stiffness, bending_damping, flexion_damping, twist_stiffness, yield_curvature, rest_curvature,
    max_stretch, max_flexion, breaking_load, velocity, friction, volume_diameter, normal_drag, axial_drag,
    added_mass, axial_added_mass, edgewise_stiffness, edgewise, bending_friction, radial_stiffness,
    min_bend_radius; path[path_count], sections[section_count];
}

/// Fills `def` with its defaults.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_def_init(
    def: Out<RopewalkRopeDef>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || def.init("def", size))
}

/// Describes a junction, which ties ropes together.
#[repr(C)]
#[derive(Clone, Copy, PartialEq)]
pub struct RopewalkJunctionDef {
    /// Set by the default function.
    pub struct_size: usize,
    /// Unique among junctions. Empty: one is made up.
    pub name: In<c_char>,
    /// Two or more places: a rope, and its start, its end or metres along it. They must lie within a segment's length
    /// of the first.
    pub ends: In<RopewalkRopeEnd>,
    pub end_count: usize,
    /// It goes through sheaves and over edges, which then hold the other rope. Needs exactly two ends. Default false.
    pub passes: Flag,
    pub reserved_1: u64,
    /// It keeps the angles that its ropes have, so that bending and twist pass, as in a taped breakout. Default
    /// false.
    pub rigid: Flag,
}

def! {
    RopewalkJunctionDef = ropewalk::JunctionDef: name, passes, rigid; ends[end_count]; reserved_1 = 0
}

/// Fills `def` with its defaults.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_junction_def_init(
    def: Out<RopewalkJunctionDef>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || def.init("def", size))
}

/// How finely a rope is drawn, and in what coordinates.
#[repr(C)]
#[derive(Clone, Copy, PartialEq)]
pub struct RopewalkTubeDef {
    /// Set by the default function.
    pub struct_size: usize,
    /// Faces round the rope, from 3 to 128. Default 12.
    pub sides: u32,
    /// Rings of vertices for each segment, from 1 to 64. Default 4.
    pub rings_per_segment: u32,
    /// Subtracted from each position before it is rounded to single precision, m. Default zero.
    pub origin: RopewalkVec3,
    /// Metres of unstretched rope for each unit of the texture's v, above zero. Default 1.
    pub texture_length: f64,
    /// Whether flat discs close the ends. Default true.
    pub caps: Flag,
}

def! {
    RopewalkTubeDef = ropewalk::TubeDef: sides, rings_per_segment, origin, texture_length, caps; ;
}

/// Fills `def` with its defaults.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_tube_def_init(
    def: Out<RopewalkTubeDef>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || def.init("def", size))
}

/// Describes a pin, which holds a point of a rope where it is. It may also be a clamp, a winch or a sheave.
#[repr(C)]
#[derive(Clone, Copy, PartialEq)]
pub struct RopewalkPinDef {
    /// Set by the default function.
    pub struct_size: usize,
    /// Unique among pins. Empty: one is made up.
    pub name: In<c_char>,
    /// The rope that it holds.
    pub rope: RopewalkId,
    /// Where along the rope. Default: its start. It is ROPEWALK_START, ROPEWALK_END, or metres along the unstretched
    /// rope.
    pub at: f64,
    /// Also hold the rope's direction and twist. Default false.
    pub clamp: Flag,
    /// Makes it a sheave, which the rope runs through. Default false.
    pub sheave: Flag,
    /// Rows of time (s) and x, y, z (m): followed smoothly, then held.
    pub track: In<RopewalkTrackPoint>,
    pub track_count: usize,
    /// A circle to go round, instead of a track. May be NULL.
    pub circle: In<RopewalkCircle>,
    /// A clamp's rows of time (s) and radians about the rope.
    pub turn: In<RopewalkTurnPoint>,
    pub turn_count: usize,
    /// The body that it is fixed to. Default: the world. May be 0.
    pub body: RopewalkId,
    /// Makes it a winch, which pays out this many unstretched metres a second. Negative hauls in. May be
    /// ROPEWALK_UNSET.
    pub winch: f64,
    /// The winch's highest speed, also while it renders, m/s, above zero. Default: no limit. May be ROPEWALK_UNSET.
    pub max_speed: f64,
    /// The winch's highest acceleration, m/s^2, above zero. Default: no limit. May be ROPEWALK_UNSET.
    pub max_acceleration: f64,
    /// N, zero or more. A winch renders above this tension (default: never); a sheave resists running with it
    /// (default 0). May be ROPEWALK_UNSET.
    pub brake: f64,
    /// The time at which it lets go, s. Default: never. May be ROPEWALK_UNSET.
    pub release: f64,
    /// The direction in which a clamp holds the rope, towards the rope's end; any length but zero. Default: that of
    /// the rope's path there, or of the rope itself once it has left its path. May be ROPEWALK_UNSET.
    pub direction: RopewalkVec3,
    /// The obstacle that it rides on. Default: the world. May be 0.
    pub obstacle: RopewalkId,
    /// Makes it a winch whose speed follows these rows of time (s) and m/s, instead of `winch`: joined by straight
    /// lines, then held. A scene file gives the rows as `winch`.
    pub winch_rows: In<RopewalkRow2>,
    pub winch_row_count: usize,
    /// Rows of time (s) and N, instead of `brake`: joined by straight lines, then held. A scene file gives the rows
    /// as `brake`.
    pub brake_rows: In<RopewalkRow2>,
    pub brake_row_count: usize,
    /// The tension at which the winch's motor stalls, N, zero or more. Default: no limit. May be ROPEWALK_UNSET.
    pub max_pull: f64,
    /// Makes the winch a drum. Its speeds and forces are then those of the first layer. May be NULL.
    pub drum: In<RopewalkDrum>,
    /// Of the sheave, to the rope's centre line, m, zero or more. Default 0.
    pub radius: f64,
    /// Of a sheave with a radius, m. It is this point that is held. Default: a radius inside the rope's bend at `at`.
    /// May be ROPEWALK_UNSET.
    pub center: RopewalkVec3,
    /// Of a sheave with a radius, of either sign. Default: it swivels into the plane of the rope. May be
    /// ROPEWALK_UNSET.
    pub axis: RopewalkVec3,
    /// Of the sheave: the lower tension over the higher while rope runs round half a turn, above 0 and up to 1.
    /// Default 1. May be ROPEWALK_UNSET.
    pub efficiency: f64,
    /// Of a sheave with a radius, about its axis, kg m^2, zero or more. Default 0.
    pub inertia: f64,
    /// A clamp's rows of time (s) and its turn from how it was made, as a unit quaternion x, y, z, w: followed
    /// smoothly, then held.
    pub rotations: In<RopewalkRow5>,
    pub rotation_count: usize,
    /// Makes it a hand, which pulls towards where it should be with no more than this, N, above zero. Default: no
    /// limit. May be ROPEWALK_UNSET.
    pub max_force: f64,
    /// The most torque with which a clamp turns the rope, N m, above zero. Default: no limit. May be ROPEWALK_UNSET.
    pub max_torque: f64,
}

def! {
    RopewalkPinDef = ropewalk::PinDef: name, rope, at, clamp, sheave, circle, body, winch, max_speed,
    max_acceleration, brake, release, direction, obstacle, max_pull, drum, radius, center, axis, efficiency,
    inertia, max_force, max_torque; track[track_count], turn[turn_count], winch_rows[winch_row_count],
    brake_rows[brake_row_count], rotations[rotation_count];
}

/// Fills `def` with its defaults.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_pin_def_init(
    def: Out<RopewalkPinDef>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || def.init("def", size))
}

/// Describes a point mass on a rope: a crate, a climber, a pulley, a float or a clump weight.
#[repr(C)]
#[derive(Clone, Copy, PartialEq)]
pub struct RopewalkLoadDef {
    /// Set by the default function.
    pub struct_size: usize,
    /// Unique among loads. Empty: one is made up.
    pub name: In<c_char>,
    /// The rope that carries it.
    pub rope: RopewalkId,
    /// Where along the rope. Default: its start. It is ROPEWALK_START, ROPEWALK_END, or metres along the unstretched
    /// rope.
    pub at: f64,
    /// kg, zero or more. Default 0.
    pub mass: f64,
    /// Water that it displaces, m^3, zero or more. Default 0.
    pub volume: f64,
    /// In water: drag coefficient x area, m^2, zero or more. Default 0.
    pub drag_area: f64,
    /// In water: added mass coefficient on `volume`, zero or more. Default 0.
    pub added_mass: f64,
    /// A steady force on it, N. Default zero.
    pub force: RopewalkVec3,
    /// How it runs along the rope. Default: it does not. It is ROPEWALK_FREE, or unstretched m/s towards the rope's
    /// end. May be ROPEWALK_UNSET.
    pub slide: f64,
    /// The force with which a freely sliding load grips the rope, N, zero or more. Default 0.
    pub brake: f64,
}

def! {
    RopewalkLoadDef = ropewalk::LoadDef: name, rope, at, mass, volume, drag_area, added_mass, force, slide, brake;
    ;
}

/// Fills `def` with its defaults.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_load_def_init(
    def: Out<RopewalkLoadDef>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || def.init("def", size))
}

/// Describes an obstacle. Its origin is its `point`, `center`, `position`, or the middle of `from` and `to`.
#[repr(C)]
#[derive(Clone, Copy, PartialEq)]
pub struct RopewalkObstacleDef {
    /// Set by the default function.
    pub struct_size: usize,
    /// Unique among obstacles. Empty: one is made up.
    pub name: In<c_char>,
    /// Its form. Needed.
    pub shape: Code<RopewalkShape>,
    /// A point of a plane, m. Default: the origin. May be ROPEWALK_UNSET.
    pub point: RopewalkVec3,
    /// A plane's normal, which points out of it. Default y. May be ROPEWALK_UNSET.
    pub normal: RopewalkVec3,
    /// Of a sphere or box, m. Default: the origin. May be ROPEWALK_UNSET.
    pub center: RopewalkVec3,
    /// Of a sphere, cylinder or capsule, m, above zero. May be ROPEWALK_UNSET.
    pub radius: f64,
    /// A box's full extents, m, above zero. May be ROPEWALK_UNSET.
    pub size: RopewalkVec3,
    /// One end of the axis of a cylinder or capsule, m. May be ROPEWALK_UNSET.
    pub from: RopewalkVec3,
    /// The other end, m. May be ROPEWALK_UNSET.
    pub to: RopewalkVec3,
    /// A mesh's STL or OBJ file. May be NULL.
    pub file: In<c_char>,
    /// A mesh's vertices, instead of a file.
    pub vertices: In<RopewalkVec3>,
    pub vertex_count: usize,
    /// A mesh's triangles, as indices into `vertices` from 0.
    pub triangles: In<RopewalkTriangle>,
    pub triangle_count: usize,
    /// Metres per unit of a mesh, above zero. Default 1. May be ROPEWALK_UNSET.
    pub scale: f64,
    /// Where a mesh's origin goes after scaling, m. Default: the origin. May be ROPEWALK_UNSET.
    pub position: RopewalkVec3,
    /// Turns it about its origin: a unit quaternion x, y, z, w. Default: none.
    pub rotation: RopewalkQuat,
    /// Rows of time (s) and x, y, z (m) of its origin: followed smoothly, then held.
    pub track: In<RopewalkTrackPoint>,
    pub track_count: usize,
    /// The coefficient of every rope's contact with it, zero or more; against a body the lower holds. Default 0.5.
    pub friction: f64,
    /// From 0 (dead impacts, the default) to 1.
    pub restitution: f64,
    /// Makes it turn. Default: it does not. May be NULL.
    pub spin: In<RopewalkSpin>,
}

def! {
    RopewalkObstacleDef = ropewalk::ObstacleDef: name, shape, point, normal, center, radius, size, from, to, file,
    scale, position, rotation, friction, restitution, spin; vertices[vertex_count], triangles[triangle_count],
    track[track_count];
}

/// Fills `def` with its defaults.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_obstacle_def_init(
    def: Out<RopewalkObstacleDef>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || def.init("def", size))
}

/// Describes a rigid body: a solid of even density, or a stand-in for one of the host's own.
#[repr(C)]
#[derive(Clone, Copy, PartialEq)]
pub struct RopewalkBodyDef {
    /// Set by the default function.
    pub struct_size: usize,
    /// Unique among bodies. Empty: one is made up.
    pub name: In<c_char>,
    /// Any but a plane; a mesh must be closed. Without one the body touches nothing, and needs `inertia`.
    pub shape: Code<RopewalkShape>,
    /// The host moves it, and asks each frame what force the ropes put on it. Default false.
    pub host: Flag,
    /// The centre of mass, m, unless it is a cylinder or a capsule. Default: the origin, or for a mesh or a compound
    /// where even density puts it. May be ROPEWALK_UNSET.
    pub center: RopewalkVec3,
    /// Of a sphere, cylinder or capsule, m, above zero. May be ROPEWALK_UNSET.
    pub radius: f64,
    /// A box's full extents, m, above zero. May be ROPEWALK_UNSET.
    pub size: RopewalkVec3,
    /// One end of the axis of a cylinder or capsule, m. May be ROPEWALK_UNSET.
    pub from: RopewalkVec3,
    /// The other end, m. May be ROPEWALK_UNSET.
    pub to: RopewalkVec3,
    /// Its orientation: a unit quaternion x, y, z, w. It turns a mesh about the mesh's origin, and leaves a
    /// compound's parts as they are placed. Default: none.
    pub rotation: RopewalkQuat,
    /// kg, above zero.
    pub mass: f64,
    /// Moments of inertia about its own x, y and z, kg m^2. Default: the shape's. May be ROPEWALK_UNSET.
    pub inertia: RopewalkVec3,
    /// At the start, m/s. Default zero.
    pub velocity: RopewalkVec3,
    /// At the start, rad/s about the world's axes. Default zero.
    pub angular_velocity: RopewalkVec3,
    /// A steady force on its centre, such as thrust, N. Default zero.
    pub force: RopewalkVec3,
    /// Coefficient of friction; against another solid the lower holds. Default 0.5.
    pub friction: f64,
    /// From 0 (dead impacts, the default) to 1; against another solid the higher holds.
    pub restitution: f64,
    /// In water: drag coefficient on its frontal area, zero or more. Default 1.
    pub drag: f64,
    /// In water: added mass coefficient on the volume that it displaces, zero or more. Default 0.5.
    pub added_mass: f64,
    /// A mesh's STL or OBJ file. May be NULL.
    pub file: In<c_char>,
    /// A mesh's vertices, instead of a file.
    pub vertices: In<RopewalkVec3>,
    pub vertex_count: usize,
    /// A mesh's triangles, as indices into `vertices` from 0.
    pub triangles: In<RopewalkTriangle>,
    pub triangle_count: usize,
    /// Metres per unit of a mesh, above zero. Default 1. May be ROPEWALK_UNSET.
    pub scale: f64,
    /// Where a mesh's origin goes after scaling, m. Default: the origin. May be ROPEWALK_UNSET.
    pub position: RopewalkVec3,
    /// A compound's shapes, up to 1000. Where they overlap, both count.
    pub parts: In<RopewalkPartDef>,
    pub part_count: usize,
    /// With `inertia`: the tensor's entries yz, zx and xy, kg m^2. Default zero.
    pub inertia_products: RopewalkVec3,
    /// For one of the host's: the mass that water adds along its own x, y and z, kg, zero or more. Default zero.
    pub host_added_mass: RopewalkVec3,
    /// A hand holds it, and draws its centre to where it should be with no more than this, N, above zero. Default:
    /// none does. May be ROPEWALK_UNSET.
    pub max_force: f64,
    /// A hand holds it, and turns it as it should be with no more than this, N m, above zero. Default: none does. May
    /// be ROPEWALK_UNSET.
    pub max_torque: f64,
    /// With `max_force`: rows of time (s) and x, y, z (m) of its centre, followed smoothly and then held.
    pub track: In<RopewalkTrackPoint>,
    pub track_count: usize,
    /// With `max_torque`: rows of time (s) and its orientation, as a unit quaternion x, y, z, w, followed smoothly
    /// and then held.
    pub rotations: In<RopewalkRow5>,
    pub rotation_count: usize,
}

def! {
    RopewalkBodyDef = ropewalk::BodyDef: name, shape, host, center, radius, size, from, to, rotation, mass,
    inertia, velocity, angular_velocity, force, friction, restitution, drag, added_mass, file, scale, position,
    inertia_products, host_added_mass, max_force, max_torque; vertices[vertex_count], triangles[triangle_count],
    parts[part_count], track[track_count], rotations[rotation_count];
}

/// Fills `def` with its defaults.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_body_def_init(
    def: Out<RopewalkBodyDef>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || def.init("def", size))
}

/// Describes a joint, which lets a body move in one way only, relative to another or to the world. Its position
/// is 0 when it is made.
#[repr(C)]
#[derive(Clone, Copy, PartialEq)]
pub struct RopewalkJointDef {
    /// Set by the default function.
    pub struct_size: usize,
    /// Unique among joints. Empty: one is made up.
    pub name: In<c_char>,
    /// A hinge or a slider. Needed.
    pub kind: Code<RopewalkJointKind>,
    /// The body that it holds.
    pub body: RopewalkId,
    /// The body that it is joined to. The two do not collide. Default: the world. May be 0.
    pub other: RopewalkId,
    /// A point on the axis, in the world, m. Default: the centre of `body`. May be ROPEWALK_UNSET.
    pub point: RopewalkVec3,
    /// The axis, in the world. Needed. May be ROPEWALK_UNSET.
    pub axis: RopewalkVec3,
    /// The least and the greatest position, with 0 between them. Its stops there are dead. Default: no limit. May be
    /// NULL.
    pub range: In<RopewalkRow2>,
    /// Gives it a motor that runs at this speed, of either sign. With 0 and `max_effort` it is a brake. Default: it
    /// is free. May be ROPEWALK_UNSET.
    pub speed: f64,
    /// Rows of time (s) and speed, instead of `speed`: joined by straight lines, then held. A scene file gives the
    /// rows as `speed`.
    pub speed_rows: In<RopewalkRow2>,
    pub speed_row_count: usize,
    /// The most that the motor gives, zero or more. Default: no limit. May be ROPEWALK_UNSET.
    pub max_effort: f64,
}

def! {
    RopewalkJointDef = ropewalk::JointDef: name, kind, body, other, point, axis, range, speed, max_effort;
    speed_rows[speed_row_count];
}

/// Fills `def` with its defaults.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_joint_def_init(
    def: Out<RopewalkJointDef>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || def.init("def", size))
}

/// Describes one section of a rope: a length of one material, such as the chain at the foot of a mooring line.
#[repr(C)]
#[derive(Clone, Copy, PartialEq)]
pub struct RopewalkSectionDef {
    /// Set by the default function.
    pub struct_size: usize,
    /// Unstretched length, m, above zero.
    pub length: f64,
    /// One or more. Default: its share of the rope's `segments`, by length. 0 leaves it out.
    pub segments: usize,
    /// Nominal diameter, m. May be ROPEWALK_UNSET.
    pub diameter: f64,
    /// Fills in each figure that the section leaves out, from the diameter.
    pub material: Code<RopewalkMaterial>,
    /// kg/m. May be ROPEWALK_UNSET.
    pub mass_per_length: f64,
    /// EA, N. May be ROPEWALK_UNSET.
    pub axial_stiffness: f64,
    /// N s: tension gains this times the strain rate. May be ROPEWALK_UNSET.
    pub axial_damping: f64,
    /// N s: resists the whole relative velocity of neighbouring nodes. May be ROPEWALK_UNSET.
    pub relative_damping: f64,
    /// EI, N m^2. May be ROPEWALK_UNSET.
    pub bending_stiffness: f64,
    /// N m^2 s: the bending moment gains this times the rate of curvature. May be ROPEWALK_UNSET.
    pub bending_damping: f64,
    /// N s: as `relative_damping`, between each node and the next but one. May be ROPEWALK_UNSET.
    pub flexion_damping: f64,
    /// GJ, N m^2. May be ROPEWALK_UNSET.
    pub twist_stiffness: f64,
    /// 1/m: bending past it stays. May be ROPEWALK_UNSET.
    pub yield_curvature: f64,
    /// 1/m: the section is a coil of this curvature at rest. May be ROPEWALK_UNSET.
    pub rest_curvature: f64,
    /// Strain that no segment may pass. May be ROPEWALK_UNSET.
    pub max_stretch: f64,
    /// Tension at which the section parts, N. May be ROPEWALK_UNSET.
    pub breaking_load: f64,
    /// Whether a shortened segment pushes.
    pub compression: Code<RopewalkChoice>,
    /// Coefficient of friction against ropes. May be ROPEWALK_UNSET.
    pub friction: f64,
    /// Diameter of equal volume, m, which water acts on. May be ROPEWALK_UNSET.
    pub volume_diameter: f64,
    /// In water: drag coefficient on diameter x length. May be ROPEWALK_UNSET.
    pub normal_drag: f64,
    /// In water: drag coefficient on pi x diameter x length. May be ROPEWALK_UNSET.
    pub axial_drag: f64,
    /// In water: added mass coefficient across the rope. May be ROPEWALK_UNSET.
    pub added_mass: f64,
    /// In water: added mass coefficient along the rope. May be ROPEWALK_UNSET.
    pub axial_added_mass: f64,
    /// EI of a flat section that is bent in its own plane, N m^2. May be ROPEWALK_UNSET.
    pub edgewise_stiffness: f64,
    /// The moment that friction between its wires takes before they slip, N m. May be ROPEWALK_UNSET.
    pub bending_friction: f64,
    /// Of a soft jacket: N per metre of rope, per metre by which something presses into it. May be ROPEWALK_UNSET.
    pub radial_stiffness: f64,
    /// m. A tighter bend is reported by an event. May be ROPEWALK_UNSET.
    pub min_bend_radius: f64,
}

def! {
    RopewalkSectionDef = ropewalk::SectionDef: length, segments, diameter, material, mass_per_length,
    axial_stiffness, axial_damping, relative_damping, bending_stiffness, bending_damping, flexion_damping,
    twist_stiffness, yield_curvature, rest_curvature, max_stretch, breaking_load, compression, friction,
    volume_diameter, normal_drag, axial_drag, added_mass, axial_added_mass, edgewise_stiffness, bending_friction,
    radial_stiffness, min_bend_radius; ;
}

/// Fills `def` with its defaults.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_section_def_init(
    def: Out<RopewalkSectionDef>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || def.init("def", size))
}

/// A circle that a pin goes round, starting from where the pin is.
#[repr(C)]
#[derive(Clone, Copy, PartialEq)]
pub struct RopewalkCircle {
    /// Set by the default function.
    pub struct_size: usize,
    /// A point on the axis, m. Default: the origin.
    pub center: RopewalkVec3,
    /// The axis; the pin turns about it by the right-hand rule. Default x.
    pub axis: RopewalkVec3,
    /// rad/s. Default 0.
    pub speed: f64,
    /// m, zero or more. Default: the pin's distance from the axis. May be ROPEWALK_UNSET.
    pub radius: f64,
    /// Seconds taken to reach a new speed and radius, at the start too. Default 1.
    pub ramp: f64,
}

def! {
    RopewalkCircle = ropewalk::Circle: center, axis, speed, radius, ramp; ;
}

/// Fills `circle` with its defaults.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_circle_init(
    circle: Out<RopewalkCircle>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || circle.init("circle", size))
}

/// The drum of a winch. The rope that is stored on it lies in layers, and has no nodes.
#[repr(C)]
#[derive(Clone, Copy, PartialEq)]
pub struct RopewalkDrum {
    /// Set by the default function.
    pub struct_size: usize,
    /// Of the bare barrel, m, above zero. Needed.
    pub radius: f64,
    /// Between the flanges, m, at least the rope's diameter. Default: one layer holds all. May be ROPEWALK_UNSET.
    pub width: f64,
    /// Unstretched metres on it, besides the rope's length, zero or more. An empty drum stops. Default 0.
    pub stored: f64,
    /// Of all that turns with it but the rope, about its axis, kg m^2, zero or more. Default 0.
    pub inertia: f64,
}

def! {
    RopewalkDrum = ropewalk::Drum: radius, width, stored, inertia; ;
}

/// Fills `drum` with its defaults.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_drum_init(
    drum: Out<RopewalkDrum>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || drum.init("drum", size))
}

/// How an obstacle turns by itself, as a drum, a roller or a turntable does.
#[repr(C)]
#[derive(Clone, Copy, PartialEq)]
pub struct RopewalkSpin {
    /// Set by the default function.
    pub struct_size: usize,
    /// A point on the axis, m. It travels with the obstacle's track. Default: the obstacle's origin. May be
    /// ROPEWALK_UNSET.
    pub center: RopewalkVec3,
    /// The axis; the obstacle turns about it by the right-hand rule. Default x.
    pub axis: RopewalkVec3,
    /// rad/s. Default 0.
    pub speed: f64,
    /// Seconds taken to reach a new speed, at the start too. Default 1.
    pub ramp: f64,
}

def! {
    RopewalkSpin = ropewalk::Spin: center, axis, speed, ramp; ;
}

/// Fills `spin` with its defaults.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_spin_init(
    spin: Out<RopewalkSpin>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || spin.init("spin", size))
}

/// Describes one shape of a compound body, placed as it starts in the world.
#[repr(C)]
#[derive(Clone, Copy, PartialEq)]
pub struct RopewalkPartDef {
    /// Set by the default function.
    pub struct_size: usize,
    /// A sphere, box, cylinder, capsule or closed mesh. Needed.
    pub shape: Code<RopewalkShape>,
    /// Of a sphere or box, m. Default: the origin. May be ROPEWALK_UNSET.
    pub center: RopewalkVec3,
    /// Of a sphere, cylinder or capsule, m, above zero. May be ROPEWALK_UNSET.
    pub radius: f64,
    /// A box's full extents, m, above zero. May be ROPEWALK_UNSET.
    pub size: RopewalkVec3,
    /// One end of the axis of a cylinder or capsule, m. May be ROPEWALK_UNSET.
    pub from: RopewalkVec3,
    /// The other end, m. May be ROPEWALK_UNSET.
    pub to: RopewalkVec3,
    /// A mesh's STL or OBJ file. May be NULL.
    pub file: In<c_char>,
    /// A mesh's vertices, instead of a file.
    pub vertices: In<RopewalkVec3>,
    pub vertex_count: usize,
    /// A mesh's triangles, as indices into `vertices` from 0.
    pub triangles: In<RopewalkTriangle>,
    pub triangle_count: usize,
    /// Metres per unit of a mesh, above zero. Default 1. May be ROPEWALK_UNSET.
    pub scale: f64,
    /// Where a mesh's origin goes after scaling, m. Default: the origin. May be ROPEWALK_UNSET.
    pub position: RopewalkVec3,
    /// Turns it about its own origin: a unit quaternion x, y, z, w. Default: none.
    pub rotation: RopewalkQuat,
}

def! {
    RopewalkPartDef = ropewalk::PartDef: shape, center, radius, size, from, to, file, scale, position, rotation;
    vertices[vertex_count], triangles[triangle_count];
}

/// Fills `def` with its defaults.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_part_def_init(
    def: Out<RopewalkPartDef>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || def.init("def", size))
}

/// Which kind of spring resists bending.
#[repr(u32)]
#[derive(Clone, Copy, PartialEq)]
pub enum RopewalkBending {
    /// A spring on the angle between two segments (Loock and Schoemer).
    Angle = 0,
    /// A spring between each node and the next but one (Liang and Yin).
    Flexion = 1,
}

table! {
    RopewalkBending = ropewalk::Bending:
    Angle => ropewalk::Bending::Angle,
    Flexion => ropewalk::Bending::Flexion,
}

/// The one motion that a joint leaves free.
#[repr(u32)]
#[derive(Clone, Copy, PartialEq)]
pub enum RopewalkJointKind {
    /// It is left out.
    None = 0,
    /// Turning about the axis, by the right-hand rule. Its position is in rad, and its effort in N m.
    Hinge = 1,
    /// Moving along the axis. Its position is in m, and its effort in N.
    Slider = 2,
}

table! {
    RopewalkJointKind = Option<ropewalk::JointKind>:
    None => None,
    Hinge => Some(ropewalk::JointKind::Hinge),
    Slider => Some(ropewalk::JointKind::Slider),
}

/// A common kind of rope.
#[repr(u32)]
#[derive(Clone, Copy, PartialEq)]
pub enum RopewalkMaterial {
    /// It is left out.
    None = 0,
    /// Natural fibre.
    Manila = 1,
    /// Floats in water.
    Polypropylene = 2,
    /// Dry nylon: the stretchiest of these.
    Nylon = 3,
    /// Polyester fibre.
    Polyester = 4,
    /// High-modulus polyethylene.
    Hmpe = 5,
    /// Steel wire rope with a wire core.
    SteelWire = 6,
    /// Studless chain of grade 3. The diameter is that of the bar.
    Chain = 7,
}

table! {
    RopewalkMaterial = Option<ropewalk::Material>:
    None => None,
    Manila => Some(ropewalk::Material::Manila),
    Polypropylene => Some(ropewalk::Material::Polypropylene),
    Nylon => Some(ropewalk::Material::Nylon),
    Polyester => Some(ropewalk::Material::Polyester),
    Hmpe => Some(ropewalk::Material::Hmpe),
    SteelWire => Some(ropewalk::Material::SteelWire),
    Chain => Some(ropewalk::Material::Chain),
}

/// The form of an obstacle or body, and so which keys describe it. The other shapes' keys are left out.
#[repr(u32)]
#[derive(Clone, Copy, PartialEq)]
pub enum RopewalkShape {
    /// It is left out.
    None = 0,
    /// `point` and `normal`; solid behind.
    Plane = 1,
    /// `center` and `radius`.
    Sphere = 2,
    /// `center` and `size`.
    Box = 3,
    /// `from`, `to` and `radius`, with flat ends.
    Cylinder = 4,
    /// `from`, `to` and `radius`, with round ends.
    Capsule = 5,
    /// Two-sided triangles: `file`, or `vertices` and `triangles`; `scale` and `position`.
    Mesh = 6,
    /// Several shapes, for a body: `parts`.
    Compound = 7,
}

table! {
    RopewalkShape = Option<ropewalk::ShapeKind>:
    None => None,
    Plane => Some(ropewalk::ShapeKind::Plane),
    Sphere => Some(ropewalk::ShapeKind::Sphere),
    Box => Some(ropewalk::ShapeKind::Box),
    Cylinder => Some(ropewalk::ShapeKind::Cylinder),
    Capsule => Some(ropewalk::ShapeKind::Capsule),
    Mesh => Some(ropewalk::ShapeKind::Mesh),
    Compound => Some(ropewalk::ShapeKind::Compound),
}

/// Which method advances the ropes.
#[repr(u32)]
#[derive(Clone, Copy, PartialEq)]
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
    RopewalkSolverKind = ropewalk::SolverKind:
    Newton => ropewalk::SolverKind::Newton,
    SymplecticEuler => ropewalk::SolverKind::SymplecticEuler,
    Heun => ropewalk::SolverKind::Heun,
    ImplicitCg => ropewalk::SolverKind::ImplicitCg,
}

/// The floor and the rules that hold on it: a scene's `[crowd]` table.
#[repr(C)]
#[derive(Clone, Copy, PartialEq)]
pub struct RopewalkCrowdDef {
    /// Set by the default function.
    pub struct_size: usize,
    /// The side of a cell, which holds one walker. m, 0.01 to 100; default 0.5.
    pub cell: f64,
    /// The walkable areas. Give these or a map.
    pub floor: In<RopewalkArea>,
    pub floor_count: usize,
    /// Where a Moving AI map is kept. May be NULL.
    pub map: In<c_char>,
    /// A byte for each cell, row after row from the origin, that is 0 in a wall. It takes the place of `floor` and
    /// `map`. May be NULL.
    pub grid: In<u8>,
    pub grid_columns: usize,
    pub grid_rows: usize,
    /// Areas taken out of the floor or the map for good. Default none.
    pub walls: In<RopewalkArea>,
    pub wall_count: usize,
    /// Areas blocked by things that the host can move or remove. Default none.
    pub obstacles: In<RopewalkArea>,
    pub obstacle_count: usize,
    /// Flow through a saturated opening. Persons per second and metre, 0.1 to 1000; default 1.9.
    pub capacity: f64,
    /// `false` is the baseline without priorities, lanes or turns. Default `true`.
    pub rules: Flag,
    /// A*'s heuristic. Default octile.
    pub heuristic: Code<RopewalkHeuristic>,
    /// Whether a walker returns to its path or replans. Default return.
    pub after_avoiding: Code<RopewalkAfterAvoiding>,
    /// Decides everything that is drawn at random. Default 0.
    pub seed: u64,
    /// How walkers move. Default: on the lattice.
    pub model: Code<RopewalkCrowdModel>,
    /// The distance between the nodes of the continuous model's route fields. m, 0.05 to 1; default 0.2.
    pub field_spacing: f64,
    /// More of `floor`, in any shape.
    pub floor_shapes: In<RopewalkRegion>,
    pub floor_shape_count: usize,
    /// More `walls`, in any shape.
    pub wall_shapes: In<RopewalkRegion>,
    pub wall_shape_count: usize,
    /// More `obstacles`, in any shape.
    pub obstacle_shapes: In<RopewalkRegion>,
    pub obstacle_shape_count: usize,
}

def! {
    RopewalkCrowdDef = ropewalk::crowd::CrowdDef: cell, map, capacity, rules, heuristic, after_avoiding, model,
    field_spacing; floor[floor_count], walls[wall_count], obstacles[obstacle_count],
    floor_shapes[floor_shape_count], wall_shapes[wall_shape_count], obstacle_shapes[obstacle_shape_count]; grid =
    In::NULL, grid_columns = 0, grid_rows = 0, seed = 0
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

/// A part of the floor that can be shut: a scene's `[[door]]` table.
#[repr(C)]
#[derive(Clone, Copy, PartialEq)]
pub struct RopewalkDoorDef {
    /// Set by the default function.
    pub struct_size: usize,
    /// Unique among the doors. Left empty, the Nth door is called `doorN`.
    pub name: In<c_char>,
    /// The cells that it shuts; at least one must be walkable.
    pub area: RopewalkArea,
    /// Rows of from and until, in seconds of the crowd's time; until may be infinite. Default none.
    pub closed: In<RopewalkSpan>,
    pub closed_count: usize,
    /// Stands instead of `area`. Default none. May be NULL.
    pub shape: In<RopewalkRegion>,
    /// The name of the deck that it lies on. Default: empty, for `main`.
    pub deck: In<c_char>,
    /// At most this many persons a second pass it, both ways together. Default: no limit. Needs the continuous model.
    /// May be ROPEWALK_UNSET.
    pub flow: f64,
}

def! {
    RopewalkDoorDef = ropewalk::crowd::DoorDef: name, area, shape, deck, flow; closed[closed_count];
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

/// Walkers who share a description: a scene's `[[team]]` table.
#[repr(C)]
#[derive(Clone, Copy, PartialEq)]
pub struct RopewalkTeamDef {
    /// Set by the default function.
    pub struct_size: usize,
    /// Unique among the teams. Left empty, the Nth team is called `teamN`.
    pub name: In<c_char>,
    /// How many walkers to place; 0 makes a team to be filled later. Default 1.
    pub count: usize,
    /// Walkers are placed on free cells of this area, by the seed.
    pub start: RopewalkArea,
    /// Any one of these areas will do. At least one.
    pub goals: In<RopewalkArea>,
    pub goal_count: usize,
    /// Areas to visit first, in order. Default none.
    pub via: In<RopewalkArea>,
    pub via_count: usize,
    /// Preferred speed. m/s, from 0.01 to 100 cells a second, or 0.005 to 6 in the continuous model; default 1.34.
    pub speed: RopewalkSpan,
    /// The wait between being placed and setting off. s, 0 to 1e9; default 0.
    pub delay: RopewalkSpan,
    /// Higher goes first. Default 0.
    pub priority: i32,
    /// `false`: stays at the goal, and still makes way for others. Default `true`.
    pub leave: Flag,
    /// Walks as one group. Default `false`.
    pub together: Flag,
    /// Stands instead of `start`. Default none. May be NULL.
    pub start_shape: In<RopewalkRegion>,
    /// More `goals`, in any shape and on any deck.
    pub goal_places: In<RopewalkCrowdPlace>,
    pub goal_place_count: usize,
    /// More stops, after those of `via`: in any shape, on any deck, and with a time to stand there.
    pub via_places: In<RopewalkCrowdPlace>,
    pub via_place_count: usize,
    /// The radius of a body. m, 0.05 to 0.6; default 0.18. This and the rest need the continuous model.
    pub radius: f64,
    /// The name of the deck where `start` lies, and any place that names none. Default: empty, for `main`.
    pub deck: In<c_char>,
    /// The speed up a stair, along its slope, m/s. Default: 0.5 of `speed`. May be NULL.
    pub speed_up: In<RopewalkSpan>,
    /// The speed down a stair, along its slope, m/s. Default: 0.6 of `speed`. May be NULL.
    pub speed_down: In<RopewalkSpan>,
    /// Makes the team a source of this many persons a second: walker k appears at `delay` + k / `rate`, or once there
    /// is room. Default: all are there from the start. May be ROPEWALK_UNSET.
    pub rate: f64,
}

def! {
    RopewalkTeamDef = ropewalk::crowd::TeamDef: name, count, start, speed, delay, priority, leave, together,
    start_shape, radius, deck, speed_up, speed_down, rate; goals[goal_count], via[via_count],
    goal_places[goal_place_count], via_places[via_place_count];
}

/// Fills `def` with its defaults.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_team_def_init(
    def: Out<RopewalkTeamDef>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || def.init("def", size))
}

/// A floor at some height, beside the crowd's own: a scene's `[[deck]]` table.
#[repr(C)]
#[derive(Clone, Copy, PartialEq)]
pub struct RopewalkDeckDef {
    /// Set by the default function.
    pub struct_size: usize,
    /// Unique among the decks and stairs. Left empty, the Nth deck that is added is called `deckN`.
    pub name: In<c_char>,
    /// Its height above the crowd's own floor, m. Default 0.
    pub elevation: f64,
    /// The walkable areas. At least one.
    pub floor: In<RopewalkRegion>,
    pub floor_count: usize,
    /// Areas taken out of the floor for good. Default none.
    pub walls: In<RopewalkRegion>,
    pub wall_count: usize,
    /// Areas blocked by things that the host can move or remove. Default none.
    pub obstacles: In<RopewalkRegion>,
    pub obstacle_count: usize,
}

def! {
    RopewalkDeckDef = ropewalk::crowd::DeckDef: name, elevation; floor[floor_count], walls[wall_count],
    obstacles[obstacle_count];
}

/// Fills `def` with its defaults.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_deck_def_init(
    def: Out<RopewalkDeckDef>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || def.init("def", size))
}

/// A straight flight between two decks: a scene's `[[stair]]` table. It has walls at its sides, and is cut out of
/// both decks.
#[repr(C)]
#[derive(Clone, Copy, PartialEq)]
pub struct RopewalkStairDef {
    /// Set by the default function.
    pub struct_size: usize,
    /// Unique among the decks and stairs. Left empty, the Nth stair is called `stairN`.
    pub name: In<c_char>,
    /// The names of the lower deck and the upper.
    pub decks: RopewalkDeckPair,
    /// The two ends of its bottom edge, m.
    pub foot: RopewalkEdge,
    /// The two ends of its top edge, the first on the same side as the foot's first, m.
    pub head: RopewalkEdge,
}

def! {
    RopewalkStairDef = ropewalk::crowd::StairDef: name, decks, foot, head; ;
}

/// Fills `def` with its defaults.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_stair_def_init(
    def: Out<RopewalkStairDef>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || def.init("def", size))
}

/// An area in which people walk more slowly: a scene's `[[zone]]` table.
#[repr(C)]
#[derive(Clone, Copy, PartialEq)]
pub struct RopewalkZoneDef {
    /// Set by the default function.
    pub struct_size: usize,
    /// Where it lies.
    pub area: RopewalkRegion,
    /// The name of its deck. Default: empty, for `main`.
    pub deck: In<c_char>,
    /// Multiplies speeds there, 0.01 to 1; default 1. Where zones overlap, the least holds.
    pub speed_factor: f64,
}

def! {
    RopewalkZoneDef = ropewalk::crowd::ZoneDef: area, deck, speed_factor; ;
}

/// Fills `def` with its defaults.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_zone_def_init(
    def: Out<RopewalkZoneDef>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || def.init("def", size))
}

/// Something that moves over a deck and stops for nobody: a scene's `[[vehicle]]` table. Walkers see it coming.
#[repr(C)]
#[derive(Clone, Copy, PartialEq)]
pub struct RopewalkVehicleDef {
    /// Set by the default function.
    pub struct_size: usize,
    /// Unique among the vehicles. Left empty, the Nth vehicle is called `vehicleN`.
    pub name: In<c_char>,
    /// The name of its deck. Default: empty, for `main`.
    pub deck: In<c_char>,
    /// Its outline about its origin.
    pub area: RopewalkRegion,
    /// At least one row of time, x, y and heading, in rising order of time. It goes from each to the next at even
    /// speed, and stands at the first before that and at the last after it. It may leave the floor.
    pub track: In<RopewalkRow4>,
    pub track_count: usize,
}

def! {
    RopewalkVehicleDef = ropewalk::crowd::VehicleDef: name, deck, area; track[track_count];
}

/// Fills `def` with its defaults.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_vehicle_def_init(
    def: Out<RopewalkVehicleDef>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || def.init("def", size))
}

/// A goal, or a stop on the way. A scene writes an area alone, or `{ area, deck, dwell }`.
#[repr(C)]
#[derive(Clone, Copy, PartialEq)]
pub struct RopewalkCrowdPlace {
    /// Set by the default function.
    pub struct_size: usize,
    /// A walker has reached the place once its centre is in this.
    pub area: RopewalkRegion,
    /// The name of the deck that it lies on. Default: empty, for the team's deck.
    pub deck: In<c_char>,
    /// How long a walker stands at a stop. s, 0 to 1e9; default 0. Only for `via`, in the continuous model.
    pub dwell: RopewalkSpan,
}

def! {
    RopewalkCrowdPlace = ropewalk::crowd::Place: area, deck, dwell; ;
}

/// Fills `place` with its defaults.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_crowd_place_init(
    place: Out<RopewalkCrowdPlace>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || place.init("place", size))
}

/// What a walker who plans its own way does after stepping off it to avoid someone.
#[repr(u32)]
#[derive(Clone, Copy, PartialEq)]
pub enum RopewalkAfterAvoiding {
    /// Goes back to its path, a little farther on.
    Return = 0,
    /// Plans anew from where it stands.
    Replan = 1,
}

table! {
    RopewalkAfterAvoiding = ropewalk::crowd::AfterAvoiding:
    Return => ropewalk::crowd::AfterAvoiding::Return,
    Replan => ropewalk::crowd::AfterAvoiding::Replan,
}

/// A*'s estimate of the distance left, for walkers who plan their own way.
#[repr(u32)]
#[derive(Clone, Copy, PartialEq)]
pub enum RopewalkHeuristic {
    /// The exact distance on an empty grid with 8 neighbours: shortest routes, found soonest.
    Octile = 0,
    /// The straight line: shortest routes, after a wider search.
    Euclidean = 1,
    /// The sum along both axes. It overestimates: a narrower search, and routes that may be longer.
    Manhattan = 2,
}

table! {
    RopewalkHeuristic = ropewalk::crowd::Heuristic:
    Octile => ropewalk::crowd::Heuristic::Octile,
    Euclidean => ropewalk::crowd::Heuristic::Euclidean,
    Manhattan => ropewalk::crowd::Heuristic::Manhattan,
}

/// How walkers move.
#[repr(u32)]
#[derive(Clone, Copy, PartialEq)]
pub enum RopewalkCrowdModel {
    /// From cell to cell of a grid, one walker to a cell. The fastest, for very large crowds.
    Lattice = 0,
    /// As discs on exact floor plans, with decks, stairs, zones and vehicles.
    Continuous = 1,
}

table! {
    RopewalkCrowdModel = ropewalk::crowd::Model:
    Lattice => ropewalk::crowd::Model::Lattice,
    Continuous => ropewalk::crowd::Model::Continuous,
}
