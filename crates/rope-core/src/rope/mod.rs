//! A rope's state: its nodes, and what is fastened to them.

mod fasten;
mod fittings;
mod layout;
mod measure;
mod node;
mod remesh;

use glam::{DQuat, DVec3};
use serde::{Deserialize, Serialize};

pub use fittings::{Bend, Clamp, Flow, Hold, Jaw, Running, Section, Weight};
pub use measure::{Energy, Extent, Survey};
pub use node::Node;
pub use remesh::SHORTEST;

use crate::def::{Invalid, Properties, RopeDef, check};
use crate::environment::Environment;
use crate::forces::stretch::Stretch;
use crate::forces::{Edge, rod};
use crate::math::turn;
use crate::motion::{Drive, Frame, Steered};
use crate::pace::{Effort, Pace};

/// One rope.
#[derive(Clone, Serialize, Deserialize)]
pub struct Rope {
    /// Its figures.
    pub properties: Properties,
    /// Two or more.
    pub nodes: Vec<Node>,
    /// One for each segment if it twists, yields or is curved at rest, and otherwise none.
    pub sections: Vec<Section>,
    /// Its pins.
    pub holds: Vec<Hold>,
    /// Its loads.
    pub weights: Vec<Weight>,
    /// The host's forces for the next frame, each at a distance along the rope.
    pub pushes: Vec<(f64, DVec3)>,
    /// Their sum in the last frame, and their moment along the rope.
    pushed: [DVec3; 2],
    /// The rest length that its segments started with, m.
    pub nominal: f64,
    /// The material coordinate of its first node, m: 0 until rope is winched there, or it is the far piece of a cut.
    pub origin: f64,
    /// A frame within 0.1 rad of its first segment, carried from frame to frame for drawing.
    pub heading: DQuat,
    /// Having just parted, it does not part again before this time, s: its pieces first have to feel the break.
    pub spared_until: f64,
    /// Its recent steps.
    pub pace: Pace,
    /// What the solver did in the last frame.
    pub effort: Effort,
    /// The most energy that it may have, J, for as long as nothing drives it, touches it or changes it.
    #[serde(default)]
    pub ceiling: Option<f64>,
    /// Where it is and how fast it moves.
    #[serde(skip)]
    pub extent: Extent,
    next_label: u32,
}

impl Rope {
    /// The rope that `def` describes.
    pub fn new(def: &RopeDef, environment: &Environment) -> Result<Self, Invalid> {
        let length = def.checked_length()?;
        let properties = Properties::new(def)?;
        let rest = length / def.segments as f64;
        let node = |(label, position)| Node { position, velocity: def.velocity, rest, label, ..Node::default() };
        let nodes: Vec<Node> = (0..).zip(layout::lay_out(def, &properties, length, environment)).map(node).collect();
        let mut rope = Self {
            heading: turn::arc(DVec3::Z, nodes[1].position - nodes[0].position),
            next_label: nodes.len() as u32,
            properties,
            nodes,
            sections: Vec::new(),
            holds: Vec::new(),
            weights: Vec::new(),
            pushes: Vec::new(),
            pushed: [DVec3::ZERO; 2],
            nominal: rest,
            origin: 0.0,
            spared_until: f64::NEG_INFINITY,
            pace: Pace::default(),
            effort: Effort::default(),
            ceiling: None,
            extent: Extent::default(),
        };
        rope.nodes.iter_mut().for_each(|node| node.intact = 1.0);
        rope.end_at(def.segments);
        rope.measure_strains();
        rope.frame_sections(def);
        rope.refresh();
        Ok(rope)
    }

    /// Gives it other figures, and keeps its shape and motion. Keys of `def` that say where it lies are ignored.
    pub fn set_properties(&mut self, def: &RopeDef) -> Result<(), Invalid> {
        self.properties = Properties::new(def)?;
        if self.sections.is_empty() || self.properties.twist_stiffness == 0.0 {
            self.frame_sections(def);
        }
        self.pace.jolt();
        self.refresh();
        Ok(())
    }

    /// Becomes a copy of `other`, in the memory that it already has.
    pub fn copy_from(&mut self, other: &Self) {
        macro_rules! copy {
            ($($list:ident),*) => {{
                $(self.$list.clone_from(&other.$list);)*
                *self = Self { $($list: std::mem::take(&mut self.$list),)* properties: other.properties.clone(), ..*other };
            }};
        }
        copy!(nodes, sections, holds, weights, pushes);
    }

    /// Makes `last` the last node.
    fn end_at(&mut self, last: usize) {
        self.nodes.truncate(last + 1);
        self.sections.truncate(last);
        self.nodes[last] =
            Node { rest: 1.0, intact: 0.0, strain: 0.0, strained: 0.0, tension: 0.0, ..self.nodes[last] };
    }

    /// Gives each segment an untwisted material frame, if the rope needs them.
    fn frame_sections(&mut self, def: &RopeDef) {
        self.sections.clear();
        if self.properties.twist_stiffness == 0.0 {
            return;
        }
        let mut frame = turn::align(self.heading, self.edge(0).tangent);
        for segment in 0..self.segments() {
            let next = turn::align(frame, self.edge(segment).tangent);
            let strain = rod::strain(frame, next);
            let length = (self.nodes[segment.saturating_sub(1)].rest + self.nodes[segment].rest) / 2.0;
            self.sections.push(Section { frame: next, spun: 0.0, bend: Bend { rest: strain / length, strain } });
            frame = next;
        }
        if !def.keep_shape {
            // A coil curls the way that its path already does, if it does.
            let mean: DVec3 = self.sections.iter().map(|section| section.bend.strain.with_z(0.0)).sum();
            let rest = if mean.length() > 1e-6 { mean.normalize() } else { DVec3::X } * def.rest_curvature;
            self.sections.iter_mut().for_each(|section| section.bend.rest = rest);
        }
    }

    /// How many segments it has.
    pub fn segments(&self) -> usize {
        self.nodes.len() - 1
    }

    /// A segment's geometry.
    #[inline]
    pub fn edge(&self, segment: usize) -> Edge<f64> {
        Edge::new(self.nodes[segment + 1].position - self.nodes[segment].position, 1.0 / self.nodes[segment].rest)
    }

    /// Sets each segment's strain and elastic tension from its length.
    pub fn measure_strains(&mut self) {
        let law = Stretch::new(&self.properties);
        for segment in 0..self.segments() {
            let length = self.edge(segment).length;
            let node = &mut self.nodes[segment];
            let strain = length / node.rest - 1.0;
            node.strain = if strain.abs() < 1e-13 { 0.0 } else { strain };
            (node.strained, node.tension) = (0.0, law.tension(node.strain, 0.0, 1.0 / node.rest) * node.intact);
        }
    }

    /// The node and flow of each winch, sheave and sliding load.
    pub fn flows(&self) -> impl Iterator<Item = (usize, &Flow)> {
        let pins = self.holds.iter().filter_map(|hold| Some((hold.node, hold.flow.as_ref()?)));
        pins.chain(self.weights.iter().filter_map(|weight| Some((weight.node, weight.flow.as_ref()?))))
    }

    /// The same, to change.
    pub fn flows_mut(&mut self) -> impl Iterator<Item = (usize, &mut Flow)> {
        let pins = self.holds.iter_mut().filter_map(|hold| Some((hold.node, hold.flow.as_mut()?)));
        pins.chain(self.weights.iter_mut().filter_map(|weight| Some((weight.node, weight.flow.as_mut()?))))
    }

    /// Works out the fields of its nodes that follow from rest lengths, pins, loads and pushes.
    pub fn refresh(&mut self) {
        self.ceiling = None;
        let (mut before, mut joined) = (0.0, 0.0);
        let last = self.segments();
        for (index, node) in self.nodes.iter_mut().enumerate() {
            let after = if index < last { node.rest } else { 0.0 };
            node.share = (before + after) / 2.0;
            node.mass = node.share * self.properties.mass_per_length;
            (node.inverse_rest, node.joint) = (1.0 / node.rest, joined * node.intact / node.share);
            (node.free, node.force) = (1.0, DVec3::ZERO);
            (node.volume, node.added_volume, node.drag_area) = (0.0, 0.0, 0.0);
            (before, joined) = (after, node.intact);
        }
        for hold in &self.holds {
            let node = &mut self.nodes[hold.node];
            node.free = f64::from(hold.drive.body().is_some());
            node.joint *= f64::from(hold.clamp.is_none() && hold.flow.is_none());
        }
        for weight in &self.weights {
            let node = &mut self.nodes[weight.node];
            node.mass += weight.mass;
            node.force += weight.force;
            node.volume += weight.volume;
            node.added_volume += weight.volume * weight.added_mass;
            node.drag_area += weight.drag_area;
            node.joint *= f64::from(weight.flow.is_none());
        }
        for push in 0..self.pushes.len() {
            self.spread(self.pushes[push]);
        }
        self.extent = Extent::of(self);
    }

    /// Applies a force at a distance along the rope, until the next frame ends.
    pub fn push(&mut self, distance: f64, force: DVec3) {
        self.pushes.push((distance, force));
        self.spread((distance, force));
    }

    /// Shares a push between the nodes on either side of it.
    fn spread(&mut self, (distance, force): (f64, DVec3)) {
        let (segment, share) = self.locate(distance);
        self.nodes[segment].force += force * (1.0 - share);
        self.nodes[segment + 1].force += force * share;
    }

    /// Begins a frame.
    pub fn begin_frame(&mut self) {
        self.effort = Effort::default();
        let sums =
            self.pushes.iter().fold([DVec3::ZERO; 2], |[sum, moment], &(at, force)| [sum + force, moment + force * at]);
        for (old, new) in std::mem::replace(&mut self.pushed, sums).into_iter().zip(sums) {
            self.pace.push(old, new);
        }
    }

    /// Ends a frame: the host's moves have been made and its forces applied.
    pub fn finish_frame(&mut self, frame: &Frame) {
        for hold in &mut self.holds {
            hold.drive.finish(frame);
            if let Some(clamp) = &mut hold.clamp {
                clamp.rotation[0] = clamp.rotation[1];
            }
        }
        let first = self.nodes[1].position - self.nodes[0].position;
        let along = first.dot(self.heading * DVec3::Z);
        if along * along.abs() < 0.99 * first.length_squared() {
            self.heading = turn::align(self.heading, first);
        }
        if !self.pushes.is_empty() {
            self.pushes.clear();
            self.refresh();
        }
    }

    /// Brings it to rest where it is.
    pub fn stop(&mut self) {
        self.nodes.iter_mut().for_each(Node::stop);
        self.sections.iter_mut().for_each(|section| section.spun = 0.0);
        self.flows_mut().for_each(|(_, flow)| flow.speed = 0.0);
        self.pace = Pace::default();
        self.extent = Extent::of(self);
    }

    /// Leaves it `share` of its motion.
    pub fn slow(&mut self, share: f64) {
        for node in &mut self.nodes {
            [node.velocity, node.moved, node.gained] = [node.velocity, node.moved, node.gained].map(|v| v * share);
        }
        self.flows_mut().for_each(|(_, flow)| flow.speed *= share);
        self.extent = Extent::of(self);
    }

    /// Moves it bodily, with the pins that the host steers, and without a jolt.
    pub fn shift(&mut self, offset: DVec3) {
        self.nodes.iter_mut().for_each(|node| node.position += offset);
        for hold in &mut self.holds {
            if let Drive::Steered(point) = &mut hold.drive {
                *point = Steered::new(self.nodes[hold.node].position);
            }
        }
        self.extent = Extent::of(self);
    }

    /// Checks a rope that was read from a snapshot, and works out what is not stored.
    pub fn restore(&mut self) -> Result<(), Invalid> {
        self.properties.check()?;
        let count = self.nodes.len();
        check::require(count >= 2, "nodes", "are too few")?;
        check::require(self.sections.is_empty() || self.sections.len() == count - 1, "sections", "are miscounted")?;
        check::require(self.fastened().all(|node| node < count), "node", "is past the rope's end")?;
        check::positive("nominal", self.nominal)?;
        for node in &self.nodes {
            check::positive("rest", node.rest)?;
            check::require(node.position.is_finite() && node.velocity.is_finite(), "nodes", "must be finite")?;
        }
        for hold in &self.holds {
            let jaws = hold.clamp.as_ref().map_or([false; 2], |clamp| clamp.jaws.map(|jaw| jaw.is_some()));
            let fits = (hold.node > 0 || !jaws[0]) && (hold.node < count - 1 || !jaws[1]);
            check::require(fits, "clamp", "grips a segment that is not there")?;
        }
        let sided = |flow: &Flow| !matches!(flow.state, Running::Slipping(2..) | Running::Stopped(2..));
        check::require(self.flows().all(|(_, flow)| sided(flow)), "flow", "runs to an unknown side")?;
        let ceiling = self.ceiling;
        self.refresh();
        self.ceiling = ceiling;
        Ok(())
    }
}
