//! A rope: what it is made of, its state, and what follows from the two.

mod bends;
mod burial;
mod cache;
mod center_line;
mod clamping;
mod corners;
mod extent;
mod fasten;
mod fittings;
mod gaps;
mod layout;
mod material_frames;
mod measure;
mod model;
mod node;
mod parting;
mod passing;
mod path;
mod placing;
mod remesh;
mod sliding;
mod splices;
mod state;
mod stops;
mod validate;
mod wrap;
mod wrapping;

use glam::{DQuat, DVec3};

pub use bends::Bend;
pub use cache::RopeCache;
pub use center_line::LinePoint;
pub use extent::{Extent, ExtentBuilder};
pub use fasten::Carrier;
pub use fittings::{Clamp, ClampFrame, Load, Pin};
pub use gaps::{Gap, Tie};
pub use material_frames::{JointState, MaterialFrame};
pub use measure::Energy;
pub use model::{RopeModel, Section};
pub use node::Node;
pub use passing::Parcel;
pub use path::StartingPath;
pub use sliding::{Arrival, SlidingNode, SlipState};
pub use state::RopeState;
pub use wrap::{SlidingContact, Support, Wrap, WrapSide};

use crate::def::{Invalid, RopeDef, check};
use crate::laws::Edge;
use crate::laws::environment::Environment;
use crate::laws::tension::TensionLaw;
use crate::math::turn;
use crate::time::{Frame, Instant, Peak, SolverStats, StepHistory};

/// One rope.
#[derive(Clone)]
pub struct Rope {
    /// What it is made of.
    pub model: RopeModel,
    /// What steps and the host change.
    pub state: RopeState,
    /// What follows from those two.
    pub cache: RopeCache,
}

impl Rope {
    /// The rope that `def` describes.
    pub fn new(def: &RopeDef, environment: &Environment) -> Result<Self, Invalid> {
        let sizes = def.checked_sizes()?;
        let model = RopeModel::new(def, sizes.iter().map(|&(length, segments)| [length, length / segments as f64]))?;
        let node = |(label, (position, rest))| Node {
            position,
            velocity: def.velocity,
            rest,
            intact: 1.0,
            label,
            ..Node::default()
        };
        let (places, path) = layout::lay_out(&def.path, &model, &sizes, environment);
        let nodes: Vec<Node> = (0..).zip(places).map(node).collect();
        let mut state = RopeState {
            heading: turn::arc(DVec3::Z, nodes[1].position - nodes[0].position),
            next_label: nodes.len() as u32,
            spared_until: f64::NEG_INFINITY,
            nodes,
            path: path.map(Box::new),
            ..RopeState::default()
        };
        state.end_at(state.nodes.len() - 1);
        let mut rope = Self { model, state, cache: RopeCache::default() };
        rope.state.heading = rope.heading_across(def.edgewise)?;
        rope.refresh();
        rope.measure_strains();
        rope.make_material_frames();
        rope.measure_extent();
        rope.bury(environment, &[]);
        Ok(rope)
    }

    /// Gives it other materials, and keeps its shape and motion. Keys of `def` that say where it lies, or how long it
    /// or its sections are, are ignored. `carriers` has the orientation of each pin's body.
    pub fn set_materials(&mut self, def: &RopeDef, now: Instant, carriers: &[DQuat]) -> check::Checked {
        let count = self.model.later.len() + 1;
        if !def.sections.is_empty() && def.sections.len() != count {
            return Err(Invalid::new("sections", format!("must be empty, or have as many rows as the rope: {count}")));
        }
        let mut model = RopeModel::new(def, self.model.sections().map(|section| [0.0, section.segment_length]))?;
        model.later.iter_mut().zip(&self.model.later).for_each(|(new, old)| new.start = old.start);
        if self.state.material_frames.is_empty() {
            self.state.heading = self.heading_across(def.edgewise)?;
        }
        let old = std::mem::replace(&mut self.model, model);
        self.state.history.note_discontinuity();
        self.refresh();
        self.adapt_material_frames(&old, now, carriers);
        Ok(())
    }

    /// Becomes a copy of `other`, in the memory that it already has.
    pub fn copy_from(&mut self, other: &Self) {
        self.model.clone_from(&other.model);
        self.state.copy_from(&other.state);
        self.cache.copy_from(&other.cache);
    }

    /// How many segments it has.
    #[inline]
    pub fn segments(&self) -> usize {
        self.state.nodes.len() - 1
    }

    /// The geometry of a segment, or of its free part if it has a wrap.
    #[inline]
    pub fn edge(&self, segment: usize) -> Edge<f64> {
        let [first, second] = self.free_ends(segment);
        Edge::new(second - first, 1.0 / self.state.nodes[segment].rest)
    }

    /// A segment's whole length, m.
    pub fn stretched_length(&self, segment: usize) -> f64 {
        self.edge(segment).length + self.wrapped_lengths(segment).iter().sum::<f64>()
    }

    /// The shortest of its sections' nominal segments: the scale of its motion's detail, m.
    #[inline(always)]
    pub fn finest_segment(&self) -> f64 {
        self.model.least(|section| section.segment_length)
    }

    /// Sets each segment's strain and elastic tension from its length.
    pub fn measure_strains(&mut self) {
        for segment in 0..self.segments() {
            let (law, length) = (TensionLaw::new(self.segment_properties(segment)), self.stretched_length(segment));
            let node = &mut self.state.nodes[segment];
            let strain = length / node.rest - 1.0;
            node.strain = if strain.abs() < 1e-13 { 0.0 } else { strain };
            node.last_strain_change = 0.0;
            node.tension = law.elastic_tension(node.strain, 1.0 / node.rest) * node.intact;
        }
    }

    /// Applies a force at a distance along the rope, until the next frame ends.
    pub fn apply_force(&mut self, distance: f64, force: DVec3) {
        self.state.applied_forces.push((distance, force));
        self.spread((distance, force));
    }

    /// Begins a frame.
    #[inline]
    pub fn begin_frame(&mut self) {
        let state = &mut self.state;
        (state.stats, state.peak) = (SolverStats::default(), Peak::default());
        state.pins.iter_mut().for_each(|pin| pin.peak = Peak::default());
        let add = |[sum, moment]: [DVec3; 2], &(at, force): &(f64, DVec3)| [sum + force, moment + force * at];
        let sums = state.applied_forces.iter().fold([DVec3::ZERO; 2], add);
        for (old, new) in std::mem::replace(&mut state.last_applied, sums).into_iter().zip(sums) {
            state.history.note_force(old, new);
        }
    }

    /// Ends a frame: the host's moves have been made and its forces applied.
    #[inline]
    pub fn finish_frame(&mut self, frame: &Frame) {
        let state = &mut self.state;
        state.path = None;
        for pin in &mut state.pins {
            pin.drive.finish(frame);
            if let Some(clamp) = &mut pin.clamp {
                clamp.rotation[0] = clamp.rotation[1];
            }
        }
        let [from, to] = self.free_ends(0);
        let (first, state) = (to - from, &mut self.state);
        let along = first.dot(state.heading * DVec3::Z);
        if along * along.abs() < 0.99 * first.length_squared() {
            state.heading = turn::align(state.heading, first);
        }
        if !state.applied_forces.is_empty() {
            state.applied_forces.clear();
            self.refresh();
        }
    }

    /// Brings it to rest where it is.
    pub fn stop(&mut self) {
        self.state.nodes.iter_mut().for_each(Node::stop);
        self.state.material_frames.iter_mut().for_each(|material| material.last_spin = 0.0);
        self.state.sliding_nodes_mut().for_each(|(_, sliding)| sliding.slow(0.0));
        self.state.history = StepHistory::default();
        self.state.gaps.clear();
        self.measure_extent();
    }

    /// Leaves it `share` of its motion.
    pub fn slow(&mut self, share: f64) {
        self.state.nodes.iter_mut().flat_map(Node::motion_mut).for_each(|vector| *vector *= share);
        self.state.sliding_nodes_mut().for_each(|(_, sliding)| sliding.slow(share));
        self.measure_extent();
    }

    /// Moves it bodily, with the pins that the host steers, and leaves its motion as it is.
    pub fn translate(&mut self, offset: DVec3) {
        self.state.nodes.iter_mut().for_each(|node| node.position += offset);
        self.state.path.iter_mut().flat_map(|path| &mut path.points).for_each(|point| *point += offset);
        self.settle_steered_pins();
        self.measure_extent();
    }
}
