//! Obstacles and rigid bodies.

use std::ffi::c_char;

use ropewalk::glam::{DMat3, DQuat, DVec3};
use ropewalk::{BodyDef, BodyId, BodyState, ObstacleDef, ObstacleId, ShapeKind};

use crate::ids::RopewalkId;
use crate::lender::Lender;
use crate::mirror::{Code, Flag};
use crate::pointer::{Growing, In, Out};
use crate::status::{RopewalkError, RopewalkStatus, guard};
use crate::things::{add, steer};
use crate::values::{RopewalkQuat, RopewalkTrackPoint, RopewalkTriangle, RopewalkVec3};
use crate::world::{RopewalkWorld, read};

/// The form of an obstacle or body, and so which fields describe it. The other shapes' fields stay unset.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum RopewalkShape {
    /// Of a body that touches nothing.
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
}

table! {
    RopewalkShape = Option<ShapeKind>: None => None, Plane => Some(ShapeKind::Plane), Sphere => Some(ShapeKind::Sphere),
    Box => Some(ShapeKind::Box), Cylinder => Some(ShapeKind::Cylinder), Capsule => Some(ShapeKind::Capsule),
    Mesh => Some(ShapeKind::Mesh),
}

/// Describes an obstacle, which only the host moves. Its origin is its `point`, `center`, `position`, or the middle
/// of `from` and `to`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct RopewalkObstacleDef {
    /// Set by the default function.
    pub struct_size: usize,
    /// Unique among obstacles. Default: one is made up.
    pub name: In<c_char>,
    /// Its form. Needed.
    pub shape: Code<RopewalkShape>,
    /// A point of a plane, m. Unset: the origin.
    pub point: RopewalkVec3,
    /// A plane's normal, which points out of it. Unset: y.
    pub normal: RopewalkVec3,
    /// Of a sphere or box, m. Unset: the origin.
    pub center: RopewalkVec3,
    /// Of a sphere, cylinder or capsule, m, above zero. Unset for other shapes.
    pub radius: f64,
    /// A box's full extents, m, above zero. Unset for other shapes.
    pub size: RopewalkVec3,
    /// One end of the axis of a cylinder or capsule, m. Unset for other shapes.
    pub from: RopewalkVec3,
    /// The other end, m. Unset for other shapes.
    pub to: RopewalkVec3,
    /// A mesh's STL or OBJ file. Default: none.
    pub file: In<c_char>,
    /// A mesh's vertices, instead of a file. Default: none.
    pub vertices: In<RopewalkVec3>,
    pub vertex_count: usize,
    /// A mesh's triangles, as indices into `vertices`. Default: none.
    pub triangles: In<RopewalkTriangle>,
    pub triangle_count: usize,
    /// Metres per unit of a mesh, above zero. Unset: 1.
    pub scale: f64,
    /// Where a mesh's origin goes after scaling, m. Unset: the origin.
    pub position: RopewalkVec3,
    /// Turns it about its origin. Default: not at all.
    pub rotation: RopewalkQuat,
    /// Times and places that its origin follows smoothly, and then holds. Default: none.
    pub track: In<RopewalkTrackPoint>,
    pub track_count: usize,
    /// The coefficient of every contact with it, zero or more. Default 0.5.
    pub friction: f64,
    /// From 0 (dead impacts, the default) to 1.
    pub restitution: f64,
}

def! {
    RopewalkObstacleDef = ObstacleDef: name, shape, point, normal, center, radius, size, from, to, file, scale,
    position, rotation, friction, restitution; vertices[vertex_count], triangles[triangle_count], track[track_count];
}

/// An obstacle as it is now. To draw it, lay its def's shape about its origin, turn that by `rotation`, and move it to
/// `position`.
#[repr(C)]
pub struct RopewalkObstacleState {
    /// Of its origin, m.
    pub position: RopewalkVec3,
    /// About its origin. This stands in place of its def's.
    pub rotation: RopewalkQuat,
}

/// Describes a rigid body: a sphere, box or capsule of even density, or a stand-in for one of the host's own.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct RopewalkBodyDef {
    /// Set by the default function.
    pub struct_size: usize,
    /// Unique among bodies. Default: one is made up.
    pub name: In<c_char>,
    /// A sphere, box or capsule. Default: none, and it touches nothing, and needs `inertia`.
    pub shape: Code<RopewalkShape>,
    /// Whether the host moves it, and asks each frame what force the ropes put on it. Default false.
    pub host: Flag,
    /// The centre of mass, m, unless it is a capsule. Unset: the origin.
    pub center: RopewalkVec3,
    /// Of a sphere or capsule, m, above zero. Unset for other shapes.
    pub radius: f64,
    /// A box's full extents, m, above zero. Unset for other shapes.
    pub size: RopewalkVec3,
    /// One end of a capsule's axis, m. Unset for other shapes.
    pub from: RopewalkVec3,
    /// The other end, m. Unset for other shapes.
    pub to: RopewalkVec3,
    /// Its orientation. Default: not turned.
    pub rotation: RopewalkQuat,
    /// kg, above zero.
    pub mass: f64,
    /// Moments of inertia about its own x, y and z, kg m^2. Unset: the shape's.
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
}

def! {
    RopewalkBodyDef = BodyDef: name, shape, host, center, radius, size, from, to, rotation, mass, inertia, velocity,
    angular_velocity, force, friction, restitution, drag, added_mass;;
}

/// A body's pose, velocities and inertia.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct RopewalkBodyState {
    /// Set by the default function, and by ropewalk_body_get_state.
    pub struct_size: usize,
    /// Of its centre of mass, m. Default: the origin.
    pub position: RopewalkVec3,
    /// Its orientation. Default: not turned.
    pub rotation: RopewalkQuat,
    /// Of its centre of mass, m/s. Default zero.
    pub velocity: RopewalkVec3,
    /// About the world's axes, rad/s. Default zero.
    pub angular_velocity: RopewalkVec3,
    /// kg, above zero.
    pub mass: f64,
    /// The symmetric 3 x 3 tensor about its centre of mass, in its own frame, kg m^2. Positive definite.
    pub inertia: [f64; 9],
}

// SAFETY: it is `repr(C)`, begins with `struct_size`, and holds only numbers.
unsafe impl Growing for RopewalkBodyState {}

impl From<BodyState> for RopewalkBodyState {
    fn from(state: BodyState) -> Self {
        Self {
            struct_size: size_of::<Self>(),
            position: state.position.into(),
            rotation: state.rotation.into(),
            velocity: state.velocity.into(),
            angular_velocity: state.angular_velocity.into(),
            mass: state.mass,
            inertia: state.inertia.to_cols_array(),
        }
    }
}

/// What ropes and contacts put on a body in the last step.
#[repr(C)]
pub struct RopewalkWrench {
    /// N.
    pub force: RopewalkVec3,
    /// About its centre of mass, in the world's axes, N m.
    pub torque: RopewalkVec3,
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

/// Adds an obstacle, and reads its mesh file if it has one.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_obstacle_add(
    world: Out<RopewalkWorld>,
    def: In<RopewalkObstacleDef>,
    id: Out<RopewalkId>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    add(world, id, error, |world| Ok(world.add_obstacle(def.def("def")?)?))
}

/// The def that it was made with, without its track and its mesh's arrays.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_obstacle_get_def(
    world: In<RopewalkWorld>,
    obstacle: RopewalkId,
    def: Out<RopewalkObstacleDef>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| {
        def.set_def("def", size, world.obstacle(ObstacleId::from_bits(obstacle))?.def(), Lender::new(world, obstacle))
    })
}

/// Where an obstacle is.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_obstacle_get_state(
    world: In<RopewalkWorld>,
    obstacle: RopewalkId,
    state: Out<RopewalkObstacleState>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| {
        let view = world.obstacle(ObstacleId::from_bits(obstacle))?;
        let now = RopewalkObstacleState { position: view.position().into(), rotation: view.rotation().into() };
        state.set_sized("state", size, now)
    })
}

/// A mesh's vertices, scaled and relative to its origin, m. Other shapes have none.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_obstacle_get_vertices(
    world: In<RopewalkWorld>,
    obstacle: RopewalkId,
    vertices: Out<RopewalkVec3>,
    capacity: usize,
    count: Out<usize>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| {
        let (all, _) = world.obstacle(ObstacleId::from_bits(obstacle))?.mesh();
        vertices.fill("vertices", capacity, count, all.iter().map(|&vertex| vertex.into()))
    })
}

/// A mesh's triangles. Other shapes have none.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_obstacle_get_triangles(
    world: In<RopewalkWorld>,
    obstacle: RopewalkId,
    triangles: Out<RopewalkTriangle>,
    capacity: usize,
    count: Out<usize>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| {
        let (_, all) = world.obstacle(ObstacleId::from_bits(obstacle))?.mesh();
        triangles.fill("triangles", capacity, count, all.iter().map(|&[a, b, c]| RopewalkTriangle { a, b, c }))
    })
}

/// Sends an obstacle's origin to `position`, and turns it to `rotation`, over the next step. It pushes and drags what
/// it meets. That takes it off any track.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_obstacle_move(
    world: Out<RopewalkWorld>,
    obstacle: RopewalkId,
    position: RopewalkVec3,
    rotation: RopewalkQuat,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    steer(world, obstacle, error, |world, id| Ok(world.move_obstacle(id, position.into(), rotation.into())?))
}

/// Puts an obstacle somewhere else at once, without touching what lies between.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_obstacle_place(
    world: Out<RopewalkWorld>,
    obstacle: RopewalkId,
    position: RopewalkVec3,
    rotation: RopewalkQuat,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    steer(world, obstacle, error, |world, id| Ok(world.place_obstacle(id, position.into(), rotation.into())?))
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

/// Fills `state` with its defaults. Its `mass` and `inertia` are zero, and must be set.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_body_state_init(
    state: Out<RopewalkBodyState>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    let zero = DVec3::ZERO.into();
    let defaults = RopewalkBodyState {
        struct_size: size,
        position: zero,
        rotation: DQuat::IDENTITY.into(),
        velocity: zero,
        angular_velocity: zero,
        mass: 0.0,
        inertia: [0.0; 9],
    };
    guard(error, || state.set_growing("state", size, defaults))
}

/// Adds a rigid body. Tie ropes to it with pins.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_body_add(
    world: Out<RopewalkWorld>,
    def: In<RopewalkBodyDef>,
    id: Out<RopewalkId>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    add(world, id, error, |world| Ok(world.add_body(def.def("def")?)?))
}

/// The def that it was made with.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_body_get_def(
    world: In<RopewalkWorld>,
    body: RopewalkId,
    def: Out<RopewalkBodyDef>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| {
        def.set_def("def", size, world.body(BodyId::from_bits(body))?.def(), Lender::new(world, body))
    })
}

/// A body's state. For one of the host's, after a step: where the host's own step will take it.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_body_get_state(
    world: In<RopewalkWorld>,
    body: RopewalkId,
    state: Out<RopewalkBodyState>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| state.set_growing("state", size, world.body(BodyId::from_bits(body))?.state().into()))
}

/// Says where one of the host's bodies is, before each step. After the step, apply ropewalk_body_get_wrench to it,
/// and step the host's own physics by the same time. Any other body jumps to `state`.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_body_set_state(
    world: Out<RopewalkWorld>,
    body: RopewalkId,
    state: In<RopewalkBodyState>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    steer(world, body, error, |world, body| {
        let mut now = world.body(body)?.state();
        let given = state.sized("state", now.into())?;
        (now.position, now.rotation) = (given.position.into(), given.rotation.into());
        (now.velocity, now.angular_velocity) = (given.velocity.into(), given.angular_velocity.into());
        (now.mass, now.inertia) = (given.mass, DMat3::from_cols_array(&given.inertia));
        Ok(world.set_body_state(body, &now)?)
    })
}

/// The force and torque that ropes and contacts put on a body in the last step.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_body_get_wrench(
    world: In<RopewalkWorld>,
    body: RopewalkId,
    wrench: Out<RopewalkWrench>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| {
        let body = world.body(BodyId::from_bits(body))?;
        wrench.set_sized("wrench", size, RopewalkWrench { force: body.force().into(), torque: body.torque().into() })
    })
}

/// Applies a force (N) at a body's centre and a torque (N m) throughout the next step. Calls add up. For one of the
/// host's bodies, this says what else the host is about to apply, besides gravity.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_body_apply_force(
    world: Out<RopewalkWorld>,
    body: RopewalkId,
    force: RopewalkVec3,
    torque: RopewalkVec3,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    steer(world, body, error, |world, body| Ok(world.apply_body_force(body, force.into(), torque.into())?))
}
