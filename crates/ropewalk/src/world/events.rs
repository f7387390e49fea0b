//! What happened in a step.

use crowd_core::{Arrival, WalkerId};
use glam::DVec3;
use rope_core::def::{JunctionId, LoadId, PinId, RopeId};
use rope_core::rope::{Arrival as Stop, Bend, Pin, Rope};
use rope_solvers::model::{End, filled};

use super::World;

/// Something that happened in the last step, or that the host did just before it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// A rope parted at its breaking load, or was cut.
    #[non_exhaustive]
    Parted {
        /// The piece that has the rope's start, and keeps its id and name.
        rope: RopeId,
        /// The other piece: a new rope.
        piece: RopeId,
        /// Unstretched metres from the rope's start.
        distance: f64,
        /// Where, m.
        position: DVec3,
        /// Whether the host cut it.
        cut: bool,
    },
    /// A pin let go at its `release` time.
    #[non_exhaustive]
    Released {
        /// The pin.
        pin: PinId,
    },
    /// The solver gave up on a rope, and left it at rest.
    #[non_exhaustive]
    Failed {
        /// The rope.
        rope: RopeId,
    },
    /// A walker reached its goal.
    Arrived(Arrival),
    /// A rope that moved at 2 m/s or more swept through a walker, who counts as 1.8 m tall. Neither is moved by it.
    /// [`World::crowd_axes`] says where walkers stand in the world.
    #[non_exhaustive]
    Struck {
        /// The rope.
        rope: RopeId,
        /// The walker.
        walker: WalkerId,
        /// Its [`number`](crowd_core::Walker::number).
        number: u64,
        /// The rope's speed where it first touched, as a mean over the step, m/s.
        speed: f64,
        /// Where that was, m.
        position: DVec3,
    },
    /// Something that is fastened to a rope has reached a sheave, a winch or a sliding load, and stopped there. It comes
    /// once, and again only after the two have been a segment apart.
    #[non_exhaustive]
    Stopped {
        /// The sheave, winch or sliding load.
        at: Fitting,
        /// What reached it. At a bare end or an empty drum, that is the rope.
        by: Fitting,
        /// The speed at which they met, m/s.
        speed: f64,
        /// Where, m.
        position: DVec3,
    },
    /// A rope is bent tighter than its `min_bend_radius` at the end of the frame. It comes once, and again only after all of
    /// the rope has opened out to a tenth more than that.
    #[non_exhaustive]
    Overbent {
        /// The rope.
        rope: RopeId,
        /// The bend that is tightest for its limit.
        bend: Bend,
    },
}

/// A rope, or something that is fastened to one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fitting {
    /// A rope.
    Rope(RopeId),
    /// A pin.
    Pin(PinId),
    /// A load.
    Load(LoadId),
    /// A junction.
    Junction(JunctionId),
}

/// An event that waits for the end of a step. It holds slots, as ids differ between worlds that are otherwise alike.
#[derive(Clone)]
pub(crate) enum PendingEvent {
    Parted { pieces: [u32; 2], distance: f64, position: DVec3, cut: bool },
    Released { pin: u32 },
}

impl World {
    /// The events of the last step, in a fixed order.
    pub fn events(&self) -> &[Event] {
        &self.events
    }

    /// What is fastened at a node of the rope in `slot`, or else the rope. Of several, one that slides comes first if `sliding`.
    fn fitting_at(&self, (slot, rope): (u32, &Rope), node: usize, sliding: bool) -> Fitting {
        let contents = &self.contents;
        let pins = rope.state.pins.iter().filter(|pin| pin.node == node && (!sliding || pin.sliding.is_some()));
        let loads = rope
            .state
            .loads
            .iter()
            .filter(|load| load.node == node)
            .map(|load| Fitting::Load(contents.loads.id(load.key)));
        let ties = |(_, ends): &(u32, &Vec<End>)| ends.iter().any(|end| end.rope == slot && end.node(rope) == node);
        let junctions = filled(&contents.system.junctions)
            .filter(ties)
            .map(|(slot, _)| Fitting::Junction(contents.junctions.id(slot)));
        let pin = |pin: &Pin| match pin.junction() {
            Some(slot) => Fitting::Junction(contents.junctions.id(slot)),
            None => Fitting::Pin(contents.pins.id(pin.key)),
        };
        let mut all = pins.map(pin).chain(loads).chain(junctions);
        all.next().unwrap_or(Fitting::Rope(contents.ropes.id(slot)))
    }

    /// The [`Event::Stopped`] of the frame that has just been taken.
    pub(super) fn take_stops(&mut self) -> Vec<Event> {
        let (mut events, mut slots) = (Vec::new(), Vec::new());
        for own @ (slot, rope) in self.contents.system.eventful_ropes() {
            for (node, Stop { last, speed, position }) in
                rope.state.sliding_fittings().filter_map(|(node, own)| Some((node, own.arrival?)))
            {
                let (at, by) =
                    (self.fitting_at(own, node, true), self.fitting_at(own, Rope::beside(node, last.into()).0, false));
                // A junction that came too fast to be handed over in time goes through in the next frame.
                let passes = |id| self.junction_def(id).is_ok_and(|def| def.passes) && rope.runs_through(node);
                events.extend((!matches!(by, Fitting::Junction(id) if passes(id))).then_some(Event::Stopped {
                    at,
                    by,
                    speed,
                    position,
                }));
                slots.push(slot as usize);
            }
        }
        for slot in slots {
            let ropes = self.contents.system.ropes[slot].iter_mut();
            ropes.flat_map(|rope| rope.state.sliding_nodes_mut()).for_each(|(_, own)| own.arrival = None);
        }
        events
    }

    pub(super) fn publish_events(&mut self) {
        let contents = &mut self.contents;
        self.events.clear();
        self.events.extend(contents.pending.drain(..).map(|event| match event {
            PendingEvent::Parted { pieces, distance, position, cut } => {
                let [rope, piece] = pieces.map(|slot| contents.ropes.id(slot));
                Event::Parted { rope, piece, distance, position, cut }
            }
            PendingEvent::Released { pin } => Event::Released { pin: contents.pins.id(pin) },
        }));
        let failed = contents.system.eventful_ropes().filter(|(_, rope)| rope.state.stats.failed);
        self.events.extend(failed.map(|(slot, _)| Event::Failed { rope: contents.ropes.id(slot) }));
        self.events.extend(contents.crowd.iter().flat_map(|crowd| crowd.arrivals()).copied().map(Event::Arrived));
    }
}
