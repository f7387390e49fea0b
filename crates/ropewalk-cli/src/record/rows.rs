//! The rows that one frame adds to each file.

use ropewalk::{Event, Fitting, Thing, World};

use super::table::{Shared, Table};
use crate::failure::Outcome;

pub struct Frame<'a> {
    pub number: u64,
    pub time: Shared,
    pub world: &'a World,
}

pub fn ropes(table: &mut Table, &Frame { ref time, world, .. }: &Frame) -> Outcome {
    for rope in world.ropes() {
        let (name, mut tensions, mut tension) = (Shared::new(rope.name()), rope.tensions(), 0.0);
        for (node, bend) in (0u64..).zip(rope.bends()) {
            tension = tensions.next().unwrap_or(tension);
            table.field(time).field(&name).field(node).numbers(bend.position.to_array());
            table.numbers([tension, bend.curvature, bend.moment, bend.twist]).end_row()?;
        }
    }
    Ok(())
}

pub fn pins(table: &mut Table, &Frame { ref time, world, .. }: &Frame) -> Outcome {
    world.pins().try_for_each(|pin| {
        table.field(time).field(pin.name()).numbers(pin.force().to_array()).numbers(pin.torque().to_array()).end_row()
    })
}

pub fn loads(table: &mut Table, &Frame { ref time, world, .. }: &Frame) -> Outcome {
    world
        .loads()
        .try_for_each(|load| table.field(time).field(load.name()).numbers(load.position().to_array()).end_row())
}

pub fn bodies(table: &mut Table, &Frame { ref time, world, .. }: &Frame) -> Outcome {
    world.bodies().try_for_each(|body| {
        let state = body.state();
        table.field(time).field(body.name());
        table.numbers(state.position.to_array()).numbers(state.rotation.to_array()).end_row()
    })
}

pub fn joints(table: &mut Table, &Frame { ref time, world, .. }: &Frame) -> Outcome {
    world.joints().try_for_each(|joint| {
        table.field(time).field(joint.name()).field(joint.position()).field(joint.effort());
        table.numbers(joint.force().to_array()).end_row()
    })
}

pub fn walkers(table: &mut Table, &Frame { ref time, world, .. }: &Frame) -> Outcome {
    let Some(crowd) = world.crowd() else { return Ok(()) };
    crowd.walkers().try_for_each(|walker| {
        let team = crowd.team(walker.team).map_or("", |team| &team.def.name);
        table.field(time).field(walker.number).field(team).numbers(walker.position.to_array()).field(walker.elevation);
        table
            .field(crowd.level_name(walker.level).unwrap_or_default())
            .field(walker.heading)
            .field(walker.behaviour.name())
            .end_row()
    })
}

/// PedPy's text format.
pub fn trajectory(table: &mut Table, &Frame { number, world, .. }: &Frame) -> Outcome {
    let Some(crowd) = world.crowd() else { return Ok(()) };
    crowd.walkers().try_for_each(|walker| {
        table.field(walker.number).field(number).numbers(walker.position.to_array());
        if walker.elevation == 0.0 { table.field(0u64) } else { table.field(walker.elevation) }.end_row()
    })
}

/// A thing's kind and name.
fn describe(world: &World, thing: Thing) -> (&'static str, &str) {
    match thing {
        Thing::Rope(id) => ("rope", world.rope(id).map_or("", |rope| rope.name())),
        Thing::Body(id) => ("body", world.body(id).map_or("", |body| body.name())),
        Thing::Obstacle(id) => ("obstacle", world.obstacle(id).map_or("", |obstacle| obstacle.name())),
        Thing::Seabed => ("seabed", "seabed"),
        _ => ("", ""),
    }
}

fn fitting_name(world: &World, fitting: Fitting) -> &str {
    match fitting {
        Fitting::Rope(id) => describe(world, Thing::Rope(id)).1,
        Fitting::Pin(id) => world.pin(id).map_or("", |pin| pin.name()),
        Fitting::Load(id) => world.point_load(id).map_or("", |load| load.name()),
        Fitting::Junction(id) => world.junctions().find(|junction| junction.0 == id).map_or("", |junction| junction.1),
        _ => "",
    }
}

pub fn contacts(table: &mut Table, &Frame { ref time, world, .. }: &Frame) -> Outcome {
    world.contacts().try_for_each(|contact| {
        let [(first_kind, first), (second_kind, second)] =
            [contact.first, contact.second].map(|thing| describe(world, thing));
        table.field(time).field(first).field(second).field(first_kind).field(second_kind);
        table.numbers(contact.point.to_array()).numbers(contact.normal.to_array());
        table.numbers(contact.force.to_array()).end_row()
    })
}

pub fn events(table: &mut Table, &Frame { ref time, world, .. }: &Frame) -> Outcome {
    let name = |rope| describe(world, Thing::Rope(rope)).1;
    for event in world.events() {
        match *event {
            Event::Parted { rope, piece, distance, position, .. } => {
                table.field(time).field("parted").field(name(rope)).field(name(piece));
                table.field(distance).numbers(position.to_array())
            }
            Event::Released { pin, .. } => {
                let pin = world.pin(pin)?;
                table.field(time).field("released").field(pin.name()).field(name(pin.rope()));
                table.blanks(1).numbers(pin.position().to_array())
            }
            Event::Failed { rope, .. } => table.field(time).field("failed").field(name(rope)).blanks(5),
            Event::Arrived(arrival) => {
                let team = world.crowd().and_then(|crowd| crowd.team(arrival.team).ok());
                table.field(time).field("arrived").field(arrival.number).field(team.map_or("", |team| &team.def.name));
                table.field(arrival.travel_time).numbers(arrival.position.to_array()).blanks(1)
            }
            Event::Struck { rope, number, speed, position, .. } => {
                table.field(time).field("struck").field(name(rope)).field(number);
                table.field(speed).numbers(position.to_array())
            }
            Event::Stopped { at, by, speed, position, .. } => {
                table.field(time).field("stopped").field(fitting_name(world, at)).field(fitting_name(world, by));
                table.field(speed).numbers(position.to_array())
            }
            Event::Overbent { rope, bend, .. } => {
                table.field(time).field("overbent").field(name(rope)).blanks(1);
                table.field(1.0 / bend.curvature).numbers(bend.position.to_array())
            }
            _ => continue,
        }
        .end_row()?;
    }
    Ok(())
}
