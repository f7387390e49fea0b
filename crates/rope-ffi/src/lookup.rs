//! Finds what an id of any kind names.

use ropewalk::World;
use ropewalk::crowd::{Area, Crowd, Deck, DeckId, ObstacleId, Stair, StairId, Vehicle, VehicleId};

use crate::ids::{Handle, RopewalkId, RopewalkKind, ropewalk_id_kind, stale};
use crate::status::{Failure, Outcome, RopewalkStatus};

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

pub(crate) fn find_deck(world: &World, id: RopewalkId) -> Outcome<Deck<'_>> {
    let (crowd, id) = (crowd(world)?, DeckId::from_c(world, id)?);
    crowd.decks().find(|deck| deck.id == id).ok_or_else(|| stale("deck"))
}

pub(crate) fn find_stair(world: &World, id: RopewalkId) -> Outcome<Stair<'_>> {
    let (crowd, id) = (crowd(world)?, StairId::from_c(world, id)?);
    crowd.stairs().find(|stair| stair.id == id).ok_or_else(|| stale("stair"))
}

pub(crate) fn find_vehicle(world: &World, id: RopewalkId) -> Outcome<Vehicle<'_>> {
    let (crowd, id) = (crowd(world)?, VehicleId::from_c(world, id)?);
    crowd.vehicles().find(|vehicle| vehicle.id == id).ok_or_else(|| stale("vehicle"))
}

/// The name of a thing, if it is there.
pub(crate) fn name_of(world: &World, id: RopewalkId) -> Outcome<&str> {
    Ok(match ropewalk_id_kind(id) {
        RopewalkKind::None => return Err(stale("thing")),
        RopewalkKind::Rope => world.rope(Handle::from_c(world, id)?)?.name(),
        RopewalkKind::Pin => world.pin(Handle::from_c(world, id)?)?.name(),
        RopewalkKind::Load => world.point_load(Handle::from_c(world, id)?)?.name(),
        RopewalkKind::Junction => {
            world.junctions().find(|(junction, _)| junction.to_bits() == id).ok_or_else(|| stale("junction"))?.1
        }
        RopewalkKind::Obstacle => world.obstacle(Handle::from_c(world, id)?)?.name(),
        RopewalkKind::Body => world.body(Handle::from_c(world, id)?)?.name(),
        RopewalkKind::Joint => world.joint(Handle::from_c(world, id)?)?.name(),
        RopewalkKind::Team => &crowd(world)?.team(Handle::from_c(world, id)?)?.def.name,
        RopewalkKind::Door => &crowd(world)?.door(Handle::from_c(world, id)?)?.def.name,
        RopewalkKind::Deck => find_deck(world, id)?.name,
        RopewalkKind::Stair => &find_stair(world, id)?.def.name,
        RopewalkKind::Vehicle => &find_vehicle(world, id)?.def.name,
        RopewalkKind::Walker => crowd(world)?.walker(Handle::from_c(world, id)?).map(|_| "")?,
        RopewalkKind::CrowdObstacle => obstacle_area(world, id).map(|_| "")?,
    })
}
