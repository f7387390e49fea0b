//! Adding, changing, joining and cutting ropes.

use ropewalk::At;

use crate::defs::{RopewalkJunctionDef, RopewalkRopeDef};
use crate::ids::{Handle, RopewalkId};
use crate::lender::Lender;
use crate::mirror::Mirror;
use crate::pointer::{In, Out};
use crate::status::{RopewalkError, RopewalkStatus};
use crate::things::{add, steer};
use crate::values::RopewalkVec3;
use crate::world::{RopewalkWorld, read};

/// Adds a rope. A world's ropes may have 5,000,000 segments in all.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_add(
    world: Out<RopewalkWorld>,
    def: In<RopewalkRopeDef>,
    id: Out<RopewalkId>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    add(world, id, error, |world| Ok(world.add_rope(def.def("def")?)?))
}

/// The def that it, or the rope that it parted from, was made with, with any later change of material.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_get_def(
    world: In<RopewalkWorld>,
    rope: RopewalkId,
    def: Out<RopewalkRopeDef>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| {
        def.set_def("def", size, world.rope(Handle::from_c(world, rope)?)?.def(), Lender::new(world, rope))
    })
}

/// Gives a rope other figures while it runs. It keeps its name, shape, length, segments and motion, whatever `def`
/// says of those. Start from ropewalk_rope_get_def. If `def` has `sections`, there must be one for each of the rope's;
/// if not, they all get its figures.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_set_material(
    world: Out<RopewalkWorld>,
    rope: RopewalkId,
    def: In<RopewalkRopeDef>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    steer(world, rope, error, |world, rope| Ok(world.set_rope_material(rope, def.def("def")?)?))
}

/// Applies a force, in N, to the place `at` along a rope throughout the next step. Calls add up.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_apply_force(
    world: Out<RopewalkWorld>,
    rope: RopewalkId,
    at: f64,
    force: RopewalkVec3,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    steer(world, rope, error, |world, rope| Ok(world.apply_force(rope, Mirror::<At>::take(at, "at")?, force.into())?))
}

/// Moves a rope bodily by `offset`, in m, with its loads and its fixed pins, and leaves its motion as it is.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_shift(
    world: Out<RopewalkWorld>,
    rope: RopewalkId,
    offset: RopewalkVec3,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    steer(world, rope, error, |world, rope| Ok(world.shift_rope(rope, offset.into())?))
}

/// Cuts a rope `distance` unstretched metres from its start. `piece`, which may be NULL, gets the far piece's id.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_cut(
    world: Out<RopewalkWorld>,
    rope: RopewalkId,
    distance: f64,
    piece: Out<RopewalkId>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    add(world, piece, error, |world| Ok(world.cut_rope(Handle::from_c(world, rope)?, distance)?))
}

/// Ties the ends of ropes together.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_junction_add(
    world: Out<RopewalkWorld>,
    def: In<RopewalkJunctionDef>,
    id: Out<RopewalkId>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    add(world, id, error, |world| Ok(world.add_junction(def.def("def")?)?))
}

/// A junction's name, and the ends that it ties now.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_junction_get_def(
    world: In<RopewalkWorld>,
    junction: RopewalkId,
    def: Out<RopewalkJunctionDef>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| {
        def.set_def("def", size, &world.junction_def(Handle::from_c(world, junction)?)?, Lender::new(world, junction))
    })
}

/// Puts each node of a rope at its position, in m. Its fixed pins go with their nodes, and its velocities stay as they are.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_set_positions(
    world: Out<RopewalkWorld>,
    rope: RopewalkId,
    positions: In<RopewalkVec3>,
    position_count: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    steer(world, rope, error, |world, rope| {
        Ok(world.set_rope_state(rope, Some(&positions.array("positions", position_count)?), None)?)
    })
}

/// Gives each node of a rope its velocity, in m/s.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_set_velocities(
    world: Out<RopewalkWorld>,
    rope: RopewalkId,
    velocities: In<RopewalkVec3>,
    velocity_count: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    steer(world, rope, error, |world, rope| {
        Ok(world.set_rope_state(rope, None, Some(&velocities.array("velocities", velocity_count)?))?)
    })
}
