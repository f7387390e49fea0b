//! A share of a frame's work that one thread does alone.

use fearless_simd::Level;
use rope_core::def::Solver;
use rope_core::environment::Environment;
use rope_core::motion::Frame;
use rope_core::rope::Rope;

use crate::solid::{Body, Obstacle};
use crate::system::End;
use crate::touch::Touch;

/// Ropes and bodies that are lent to one thread, each with its slot.
#[derive(Default)]
pub struct Group {
    /// Whether they are tied to or may touch anything, and so are solved as one. Their slots then rise. Otherwise
    /// they are ropes with the same kind of bending that have nothing to do with each other, longest first.
    pub coupled: bool,
    pub ropes: Vec<(u32, Box<Rope>)>,
    pub bodies: Vec<(u32, Box<Body>)>,
    /// Pairs of rope ends that junctions tie together.
    pub knots: Vec<[End; 2]>,
    /// The contacts that the group ends with, sorted by pair.
    pub touches: Vec<Touch>,
}

impl Group {
    /// Where in `ropes` a coupled group has the rope of this slot.
    pub fn rope_index(&self, slot: u32) -> usize {
        self.ropes.partition_point(|(other, _)| *other < slot)
    }

    /// Where in `bodies` it has the body of this slot.
    pub fn body_index(&self, slot: u32) -> usize {
        self.bodies.partition_point(|(other, _)| *other < slot)
    }
}

/// What every group is asked to do, and what they all may read.
pub struct Context<'a> {
    pub environment: &'a Environment,
    pub solver: &'a Solver,
    pub obstacles: &'a [Option<Obstacle>],
    /// The contacts of all groups when the window begins, sorted by pair.
    pub touches: &'a [Touch],
    pub frame: Frame,
    /// The part of the frame to advance through, in seconds from its start. None: find static equilibrium.
    pub window: Option<[f64; 2]>,
    pub level: Level,
}
