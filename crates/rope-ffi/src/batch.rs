//! Batches: many copies of a world that are stepped in one call.

use ropewalk::glam::DVec3;
use ropewalk::{Batch, PinView, RopeView, World};

use crate::call::{destroy, guard};
use crate::ids::{Handle, RopewalkId};
use crate::pointer::{In, Out};
use crate::status::{Failure, Outcome, RopewalkError, RopewalkStatus};
use crate::values::{RopewalkQuat, RopewalkVec3};
use crate::world::{RopewalkWorld, read};

/// Copies of a world, which share its threads. Its ids name the same things in each, and each goes on to the bit as a
/// world of its own would.
pub struct RopewalkBatch(Batch);

/// What `read` gives for a pin of each copy.
fn of_pins(batch: In<RopewalkBatch>, pin: RopewalkId, read: fn(PinView) -> DVec3) -> Outcome<Vec<RopewalkVec3>> {
    let own = |world: &World| Ok(read(world.pin(Handle::from_c(world, pin)?)?).into());
    batch.get("batch")?.0.worlds().iter().map(own).collect()
}

/// What `read` gives for the nodes of a rope, copy after copy.
fn of_nodes(
    batch: In<RopewalkBatch>,
    rope: RopewalkId,
    read: fn(RopeView, &mut Vec<RopewalkVec3>),
) -> Outcome<Vec<RopewalkVec3>> {
    let (mut all, mut nodes) = (Vec::new(), None);
    for world in batch.get("batch")?.0.worlds() {
        let view = world.rope(Handle::from_c(world, rope)?)?;
        if *nodes.get_or_insert(view.node_count()) != view.node_count() {
            return Err(Failure::new(
                RopewalkStatus::Unsupported,
                "the rope has more nodes in some copies than in others",
            ));
        }
        read(view, &mut all);
    }
    Ok(all)
}

/// Makes one or more `copies` of a world as it is now.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_batch_create(
    world: In<RopewalkWorld>,
    copies: usize,
    batch: Out<Out<RopewalkBatch>>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| batch.create("batch", || Ok(RopewalkBatch(Batch::new(world, copies)?))))
}

/// Frees a batch. NULL does nothing.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_batch_destroy(batch: Out<RopewalkBatch>) {
    destroy(batch);
}

/// Advances every copy by one frame of `dt` seconds. If any fails, the others still take their frame, and the error is that
/// of the first.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_batch_step(
    mut batch: Out<RopewalkBatch>,
    dt: f64,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || Ok(batch.get_mut("batch")?.0.step(dt)?))
}

/// Sends a pin of each copy to its own position, in m, by the end of the next step.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_batch_move_pin(
    mut batch: Out<RopewalkBatch>,
    pin: RopewalkId,
    positions: In<RopewalkVec3>,
    position_count: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || {
        let batch = &mut batch.get_mut("batch")?.0;
        Ok(batch.move_pin(Handle::from_c(&batch.worlds()[0], pin)?, &positions.array("positions", position_count)?)?)
    })
}

/// Turns a clamp of each copy by the end of the next step, to its own rotation from how it was made.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_batch_rotate_pin(
    mut batch: Out<RopewalkBatch>,
    pin: RopewalkId,
    rotations: In<RopewalkQuat>,
    rotation_count: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || {
        let batch = &mut batch.get_mut("batch")?.0;
        Ok(batch
            .rotate_pin(Handle::from_c(&batch.worlds()[0], pin)?, &rotations.array("rotations", rotation_count)?)?)
    })
}

/// Makes the copy with this `index`, from 0, a copy of `world`. That must be the world that the batch was made from, or a
/// clone of it, in any state.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_batch_set_world(
    mut batch: Out<RopewalkBatch>,
    index: usize,
    world: In<RopewalkWorld>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| Ok(batch.get_mut("batch")?.0.reset(&[index], Some(world))?))
}

/// Makes a world of its own from the copy with this `index`, from 0.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_batch_clone_world(
    batch: In<RopewalkBatch>,
    index: usize,
    copy: Out<Out<RopewalkWorld>>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || {
        let missing = || Failure::new(RopewalkStatus::InvalidValue, "`index` must be below the number of copies");
        let world = batch.get("batch")?.0.worlds().get(index).ok_or_else(missing)?;
        copy.create("copy", || Ok(world.clone().into()))
    })
}

/// The position of each node of a rope, copy after copy, m.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_batch_get_positions(
    batch: In<RopewalkBatch>,
    rope: RopewalkId,
    positions: Out<RopewalkVec3>,
    capacity: usize,
    count: Out<usize>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || {
        positions.fill(
            "positions",
            capacity,
            count,
            of_nodes(batch, rope, |rope, all| all.extend(rope.positions().map(RopewalkVec3::from)))?.into_iter(),
        )
    })
}

/// The velocity of each node of a rope, copy after copy, m/s.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_batch_get_velocities(
    batch: In<RopewalkBatch>,
    rope: RopewalkId,
    velocities: Out<RopewalkVec3>,
    capacity: usize,
    count: Out<usize>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || {
        velocities.fill(
            "velocities",
            capacity,
            count,
            of_nodes(batch, rope, |rope, all| all.extend(rope.velocities().map(RopewalkVec3::from)))?.into_iter(),
        )
    })
}

/// The rope's force on a pin in each copy, N.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_batch_get_pin_forces(
    batch: In<RopewalkBatch>,
    pin: RopewalkId,
    forces: Out<RopewalkVec3>,
    capacity: usize,
    count: Out<usize>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || forces.fill("forces", capacity, count, of_pins(batch, pin, |pin| pin.force())?.into_iter()))
}

/// The rope's moment on a clamp in each copy, N m.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_batch_get_pin_torques(
    batch: In<RopewalkBatch>,
    pin: RopewalkId,
    torques: Out<RopewalkVec3>,
    capacity: usize,
    count: Out<usize>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || torques.fill("torques", capacity, count, of_pins(batch, pin, |pin| pin.torque())?.into_iter()))
}
