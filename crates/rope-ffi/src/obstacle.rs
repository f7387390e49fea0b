//! Obstacles.

use ropewalk::ObstacleId;

use crate::defs::{RopewalkObstacleDef, RopewalkSpin};
use crate::ids::RopewalkId;
use crate::lender::Lender;
use crate::pointer::{In, Out};
use crate::status::{RopewalkError, RopewalkStatus};
use crate::things::{add, steer};
use crate::values::{RopewalkQuat, RopewalkTriangle, RopewalkVec3};
use crate::world::{RopewalkWorld, read};

/// An obstacle as it is now. To draw it, lay its def's shape about its origin, turn that by `rotation`, and move it to
/// `position`.
#[repr(C)]
pub struct RopewalkObstacleState {
    /// Of its origin, m.
    pub position: RopewalkVec3,
    /// About its origin. This stands in place of its def's.
    pub rotation: RopewalkQuat,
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
/// it meets. That takes it off any track, and ends its spin.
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

/// Makes an obstacle spin, or changes the spin that it has. It stays on its track.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_obstacle_set_spin(
    world: Out<RopewalkWorld>,
    obstacle: RopewalkId,
    spin: In<RopewalkSpin>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    steer(world, obstacle, error, |world, id| Ok(world.set_obstacle_spin(id, spin.def("spin")?)?))
}
