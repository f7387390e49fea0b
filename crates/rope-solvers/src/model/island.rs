//! An island: a share of a frame's work that has nothing to do with the rest, and that one thread does alone.

use fearless_simd::Level;
use glam::DQuat;
use rope_contact::Aabb;
use rope_core::def::Solver;
use rope_core::laws::environment::Environment;
use rope_core::rope::{Pin, Rope};
use rope_core::time::Frame;

use super::{Body, CachedContact, Obstacle, Thing};

/// An end of a rope.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct End {
    /// The rope's slot.
    pub rope: u32,
    /// Whether it is the rope's end, and not its start.
    pub last: bool,
}

impl End {
    /// Its node in `rope`.
    pub fn node(self, rope: &Rope) -> usize {
        if self.last { rope.segments() } else { 0 }
    }
}

/// Ropes and bodies that are lent to one thread, each with its slot.
#[derive(Default)]
pub struct Island {
    /// Whether they are tied to or may touch anything, and so are solved as one. Their slots then rise. Otherwise
    /// they are free ropes with the same kind of bending that have nothing to do with each other, longest first.
    pub coupled: bool,
    pub ropes: Vec<(u32, Box<Rope>)>,
    pub bodies: Vec<(u32, Box<Body>)>,
    /// Pairs of rope ends that junctions tie together.
    pub junctions: Vec<[End; 2]>,
    /// The contacts that the island ends with, sorted by pair.
    pub cached_contacts: Vec<CachedContact>,
    /// The free ropes that went farther in this window than was forecast, as they were before it.
    pub escaped: Vec<(u32, Box<Rope>)>,
    /// In statics: the box that each body which can touch anything has swept, with its slot.
    pub swept_bodies: Vec<(u32, Aabb)>,
    /// What the guards against gaining energy have taken out of it in this window, J.
    pub energy_removed: f64,
}

impl Island {
    /// That of its ropes, their loads and its bodies, kg.
    pub fn mass(&self) -> f64 {
        self.ropes.iter().map(|(_, rope)| rope.mass()).chain(self.bodies.iter().map(|(_, body)| body.mass)).sum()
    }

    /// Where in `ropes` a coupled island has the rope of this slot.
    pub fn rope_index(&self, slot: u32) -> usize {
        self.ropes.partition_point(|(other, _)| *other < slot)
    }

    /// Where in `bodies` it has the body of this slot.
    pub fn body_index(&self, slot: u32) -> usize {
        self.bodies.partition_point(|(other, _)| *other < slot)
    }

    /// Whether the solids with these places in the trial configuration are bodies with a joint between them.
    pub fn are_jointed(&self, first: usize, second: usize) -> bool {
        let holds = |own: &Body, slot: u32| own.joints.iter().any(|joint| joint.other == Some(slot));
        self.bodies.get(first).zip(self.bodies.get(second)).is_some_and(|(a, b)| holds(&a.1, b.0) || holds(&b.1, a.0))
    }

    /// Its ropes and bodies.
    pub fn things(&self) -> impl Iterator<Item = Thing> {
        let ropes = self.ropes.iter().map(|(slot, _)| Thing::Rope(*slot));
        ropes.chain(self.bodies.iter().map(|(slot, _)| Thing::Body(*slot)))
    }

    /// The orientation of the body that a pin is on, or else its swivel.
    pub fn carrier(&self, pin: &Pin) -> DQuat {
        pin.drive.body().map_or(pin.swivel(), |(slot, _)| self.bodies[self.body_index(slot)].1.pose.rotation)
    }
}

/// What every island is asked to do, and what they all may read.
pub struct Context<'a> {
    pub environment: &'a Environment,
    pub solver: &'a Solver,
    pub obstacles: &'a [Option<Obstacle>],
    /// The contacts of all islands when the window begins, sorted by pair.
    pub cached_contacts: &'a [CachedContact],
    pub frame: Frame,
    /// The part of the frame to advance through, in seconds from its start. None: find static equilibrium.
    pub window: Option<[f64; 2]>,
    /// How far each rope and each body is forecast to get in the window at most, by slot, m. It is empty if there is
    /// nothing outside an island that they could meet.
    pub reaches: &'a [[f64; 2]],
    pub level: Level,
}

impl Context<'_> {
    /// How far a rope or body can go without meeting anything outside its island, m.
    #[inline]
    pub fn reach_of(&self, thing: Thing) -> f64 {
        let (slot, kind) = match thing {
            Thing::Rope(slot) => (slot, 0),
            Thing::Body(slot) => (slot, 1),
            _ => return f64::INFINITY,
        };
        self.reaches.get(slot as usize).map_or(f64::INFINITY, |reaches| reaches[kind])
    }
}
