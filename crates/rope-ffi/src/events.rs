//! What the last step left to read: events and contacts.

use ropewalk::glam::DVec3;
use ropewalk::{Event, World};

use crate::ids::{Handle, RopewalkId, id_of, id_of_fitting};
use crate::pointer::{In, Out};
use crate::status::{RopewalkError, RopewalkStatus};
use crate::values::RopewalkVec3;
use crate::world::{RopewalkWorld, read};

/// What an event says. Skip kinds that you do not know: a later release may add more.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum RopewalkEventKind {
    /// The rope `id` parted at its breaking load. It keeps its start, and `other` is the far piece.
    Parted = 1,
    /// The same, but the host cut it.
    Cut = 2,
    /// The pin `id` let go at its release time.
    Released = 3,
    /// The solver gave up on the rope `id`, and left it at rest.
    Failed = 4,
    /// The walker `id` of the team `other` reached its goal. ropewalk_crowd_get_arrivals says more.
    Arrived = 5,
    /// The rope `id` swept through the walker `other`, at `position` and `speed`. Neither is moved by it.
    Struck = 6,
    /// The load, junction or pin `other` reached the sheave, winch or sliding load `id`, at `position` and `speed`, and
    /// stopped there. At a bare end or an empty drum, `other` is the rope.
    Stopped = 7,
    /// The rope `id` is bent tighter than its `min_bend_radius`, at `distance` and `position`. ropewalk_rope_get_bends says more.
    Overbent = 8,
}

/// Something that happened in the last step, or that the host did just before it.
#[repr(C)]
pub struct RopewalkEvent {
    /// What happened.
    pub kind: RopewalkEventKind,
    /// What it happened to.
    pub id: RopewalkId,
    /// The second thing that its kind names, or 0.
    pub other: RopewalkId,
    /// Where a rope parted, was cut or is overbent, in unstretched metres from its start. Otherwise 0.
    pub distance: f64,
    /// Where a rope parted, was cut, struck someone, was stopped or is overbent, m. Otherwise zero.
    pub position: RopewalkVec3,
    /// How fast a rope was moving where it struck someone or was stopped, m/s. Otherwise 0.
    pub speed: f64,
}

/// A point at which two things press on each other. One place may show as several, which share its force.
#[repr(C)]
pub struct RopewalkContact {
    /// The rope or body that `force` acts on: the rope, if only one of the two is.
    pub first: RopewalkId,
    /// The rope, body or obstacle that it touches, or 0 for the seabed.
    pub second: RopewalkId,
    /// m.
    pub point: RopewalkVec3,
    /// Unit vector from the second to the first.
    pub normal: RopewalkVec3,
    /// On the first, friction included, N.
    pub force: RopewalkVec3,
}

fn event(world: &World, event: &Event) -> Option<RopewalkEvent> {
    let about =
        |kind, id, other| RopewalkEvent { kind, id, other, distance: 0.0, position: DVec3::ZERO.into(), speed: 0.0 };
    Some(match *event {
        Event::Parted { rope, piece, distance, position, cut, .. } => {
            let kind = if cut { RopewalkEventKind::Cut } else { RopewalkEventKind::Parted };
            RopewalkEvent { distance, position: position.into(), ..about(kind, rope.to_bits(), piece.to_bits()) }
        }
        Event::Released { pin, .. } => about(RopewalkEventKind::Released, pin.to_bits(), 0),
        Event::Failed { rope, .. } => about(RopewalkEventKind::Failed, rope.to_bits(), 0),
        Event::Arrived(who) => about(RopewalkEventKind::Arrived, who.walker.to_c(world), who.team.to_c(world)),
        Event::Struck { rope, walker, speed, position, .. } => RopewalkEvent {
            speed,
            position: position.into(),
            ..about(RopewalkEventKind::Struck, rope.to_bits(), walker.to_c(world))
        },
        Event::Stopped { at, by, speed, position, .. } => RopewalkEvent {
            speed,
            position: position.into(),
            ..about(RopewalkEventKind::Stopped, id_of_fitting(at), id_of_fitting(by))
        },
        Event::Overbent { rope, bend, .. } => RopewalkEvent {
            distance: bend.distance,
            position: bend.position.into(),
            ..about(RopewalkEventKind::Overbent, rope.to_bits(), 0)
        },
        _ => return None,
    })
}

/// The events of the last step, in a fixed order.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_world_get_events(
    world: In<RopewalkWorld>,
    events: Out<RopewalkEvent>,
    size: usize,
    capacity: usize,
    count: Out<usize>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| {
        let all = world.events().iter().filter_map(|each| event(world, each));
        events.fill_sized("events", size, capacity, count, all.clone().count(), all)
    })
}

/// The contacts at the end of the last step, in a fixed order.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_world_get_contacts(
    world: In<RopewalkWorld>,
    contacts: Out<RopewalkContact>,
    size: usize,
    capacity: usize,
    count: Out<usize>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| {
        let all = world.contacts().map(|contact| RopewalkContact {
            first: id_of(contact.first),
            second: id_of(contact.second),
            point: contact.point.into(),
            normal: contact.normal.into(),
            force: contact.force.into(),
        });
        contacts.fill_sized("contacts", size, capacity, count, world.contacts().count(), all)
    })
}
