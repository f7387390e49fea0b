//! What applies to every kind of thing: adding, listing, names and removal.

use std::ffi::c_char;

use ropewalk::World;

use crate::ids::{Handle, RopewalkId, RopewalkKind, ropewalk_id_kind, stale};
use crate::lender::Lender;
use crate::lookup::{crowd, crowd_mut, name_of};
use crate::mirror::{Code, Mirror};
use crate::pointer::{In, Out};
use crate::status::{Failure, Outcome, RopewalkError, RopewalkStatus};
use crate::world::{RopewalkWorld, change, read};

/// Runs the body of a call that adds a thing, and offers the caller its id.
pub(crate) fn add<H: Handle>(
    world: Out<RopewalkWorld>,
    id: Out<RopewalkId>,
    error: Out<RopewalkError>,
    body: impl FnOnce(&mut World) -> Outcome<H>,
) -> RopewalkStatus {
    change(world, error, |world| body(world).map(|added| id.offer(added.to_c(world))))
}

/// Runs the body of a call that changes one thing.
pub(crate) fn steer<H: Handle>(
    world: Out<RopewalkWorld>,
    id: RopewalkId,
    error: Out<RopewalkError>,
    body: impl FnOnce(&mut World, H) -> Outcome,
) -> RopewalkStatus {
    change(world, error, |world| H::from_c(world, id).and_then(|id| body(world, id)))
}

fn list(world: &World, kind: RopewalkKind) -> Outcome<Vec<RopewalkId>> {
    let crowd = world.crowd().into_iter();
    Ok(match kind {
        RopewalkKind::None => return Err(Failure::invalid("kind", "must be a kind of thing")),
        RopewalkKind::Rope => world.ropes().map(|view| view.id().to_bits()).collect(),
        RopewalkKind::Pin => world.pins().map(|view| view.id().to_bits()).collect(),
        RopewalkKind::Load => world.loads().map(|view| view.id().to_bits()).collect(),
        RopewalkKind::Junction => world.junctions().map(|(id, _)| id.to_bits()).collect(),
        RopewalkKind::Obstacle => world.obstacles().map(|view| view.id().to_bits()).collect(),
        RopewalkKind::Body => world.bodies().map(|view| view.id().to_bits()).collect(),
        RopewalkKind::Joint => world.joints().map(|view| view.id().to_bits()).collect(),
        RopewalkKind::Team => crowd.flat_map(|crowd| crowd.teams()).map(|view| view.id.to_c(world)).collect(),
        RopewalkKind::Door => crowd.flat_map(|crowd| crowd.doors()).map(|view| view.id.to_c(world)).collect(),
        RopewalkKind::Deck => crowd.flat_map(|crowd| crowd.decks()).map(|view| view.id.to_c(world)).collect(),
        RopewalkKind::Stair => crowd.flat_map(|crowd| crowd.stairs()).map(|view| view.id.to_c(world)).collect(),
        RopewalkKind::Vehicle => crowd.flat_map(|crowd| crowd.vehicles()).map(|view| view.id.to_c(world)).collect(),
        RopewalkKind::Walker => crowd.flat_map(|crowd| crowd.walkers()).map(|view| view.id.to_c(world)).collect(),
        RopewalkKind::CrowdObstacle => {
            crowd.flat_map(|crowd| crowd.obstacles()).map(|(id, _)| id.to_c(world)).collect()
        }
    })
}

fn find(world: &World, kind: RopewalkKind, name: &str) -> Outcome<RopewalkId> {
    let unknown = |noun: &str| Failure::new(RopewalkStatus::UnknownName, format!("there is no {noun} named {name:?}"));
    Ok(match kind {
        RopewalkKind::Rope => world.find_rope(name)?.to_bits(),
        RopewalkKind::Pin => world.find_pin(name)?.to_bits(),
        RopewalkKind::Load => world.find_load(name)?.to_bits(),
        RopewalkKind::Junction => world.find_junction(name)?.to_bits(),
        RopewalkKind::Obstacle => world.find_obstacle(name)?.to_bits(),
        RopewalkKind::Body => world.find_body(name)?.to_bits(),
        RopewalkKind::Joint => world.find_joint(name)?.to_bits(),
        RopewalkKind::Team => crowd(world)?.find_team(name).ok_or_else(|| unknown("team"))?.to_c(world),
        RopewalkKind::Door => crowd(world)?.find_door(name).ok_or_else(|| unknown("door"))?.to_c(world),
        RopewalkKind::Deck | RopewalkKind::Stair | RopewalkKind::Vehicle => {
            crowd(world)?;
            let found = list(world, kind)?.into_iter().find(|&id| name_of(world, id).is_ok_and(|own| own == name));
            found.ok_or_else(|| unknown(&format!("{kind:?}").to_lowercase()))?
        }
        RopewalkKind::None | RopewalkKind::Walker | RopewalkKind::CrowdObstacle => {
            return Err(Failure::invalid("kind", "must be a kind of thing that has names"));
        }
    })
}

fn remove(world: &mut World, id: RopewalkId) -> Outcome {
    match ropewalk_id_kind(id) {
        RopewalkKind::None => Err(stale("thing")),
        RopewalkKind::Rope => Ok(world.remove_rope(Handle::from_c(world, id)?)?),
        RopewalkKind::Pin => Ok(world.remove_pin(Handle::from_c(world, id)?)?),
        RopewalkKind::Load => Ok(world.remove_load(Handle::from_c(world, id)?)?),
        RopewalkKind::Junction => Ok(world.remove_junction(Handle::from_c(world, id)?)?),
        RopewalkKind::Obstacle => Ok(world.remove_obstacle(Handle::from_c(world, id)?)?),
        RopewalkKind::Body => Ok(world.remove_body(Handle::from_c(world, id)?)?),
        RopewalkKind::Joint => Ok(world.remove_joint(Handle::from_c(world, id)?)?),
        RopewalkKind::Walker => Handle::from_c(world, id).and_then(|id| Ok(crowd_mut(world)?.remove_walker(id)?)),
        RopewalkKind::CrowdObstacle => {
            Handle::from_c(world, id).and_then(|id| Ok(crowd_mut(world)?.remove_obstacle(id)?))
        }
        RopewalkKind::Team | RopewalkKind::Door | RopewalkKind::Deck | RopewalkKind::Stair | RopewalkKind::Vehicle => {
            name_of(world, id)?;
            Err(Failure::invalid(
                "id",
                "is that of a team, door, deck, stair or vehicle, which lasts as long as its crowd",
            ))
        }
    }
}

/// The ids of every thing of one kind, in a fixed order.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_world_list(
    world: In<RopewalkWorld>,
    kind: Code<RopewalkKind>,
    ids: Out<RopewalkId>,
    capacity: usize,
    count: Out<usize>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| ids.fill("ids", capacity, count, list(world, kind.take("kind")?)?.into_iter()))
}

/// The id of the thing of one kind that has this name.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_world_find(
    world: In<RopewalkWorld>,
    kind: Code<RopewalkKind>,
    name: In<c_char>,
    id: Out<RopewalkId>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| id.set("id", find(world, kind.take("kind")?, name.text("name")?)?))
}

/// Lends the name of any thing; "" for the kinds that have none. It succeeds exactly if the thing is there.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_world_get_name(
    world: In<RopewalkWorld>,
    id: RopewalkId,
    name: Out<In<c_char>>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| name.set("name", Lender::new(world, id).text("name", name_of(world, id)?.as_bytes())))
}

/// Removes any thing but a team, door, deck, stair or vehicle. A rope takes its pins and loads with it, a body its
/// joints, and any solid the pins that are on it. A pin lets go. A walker leaves without an arrival.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_world_remove(
    world: Out<RopewalkWorld>,
    id: RopewalkId,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    change(world, error, |world| remove(world, id))
}
