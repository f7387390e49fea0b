//! Obstacles.

use std::ffi::c_char;

use ropewalk::{ObstacleDef, ObstacleId};

use crate::ids::RopewalkId;
use crate::lender::Lender;
use crate::mirror::Code;
use crate::pointer::{In, Out};
use crate::shape::RopewalkShape;
use crate::status::{RopewalkError, RopewalkStatus, guard};
use crate::things::{add, steer};
use crate::values::{RopewalkQuat, RopewalkTrackPoint, RopewalkTriangle, RopewalkVec3};
use crate::world::{RopewalkWorld, read};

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
    /// The coefficient of every rope's contact with it, zero or more; against a body the lower holds. Default 0.5.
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
