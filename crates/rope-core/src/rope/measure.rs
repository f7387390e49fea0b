//! What can be read off a rope.

use glam::{DQuat, DVec3};

use super::{Pin, Rope, SlidingNode};
use crate::def::Bending;
use crate::laws::bending::Joint;
use crate::laws::drum::Layer;
use crate::laws::environment::Environment;
use crate::laws::external::{Morison, external_force};
use crate::laws::rod::{JointResponse, RodJoint};
use crate::laws::tension::TensionLaw;
use crate::math::turn;
use crate::time::Instant;

/// Mechanical energy, J.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Energy {
    /// Of motion.
    pub kinetic: f64,
    /// Of height above the origin, without regard to buoyancy.
    pub potential: f64,
    /// Of stretch, bending and twist.
    pub elastic: f64,
}

impl Energy {
    /// The sum of the three.
    pub fn total(&self) -> f64 {
        self.kinetic + self.potential + self.elastic
    }
}

impl std::iter::Sum for Energy {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), |a, b| Self {
            kinetic: a.kinetic + b.kinetic,
            potential: a.potential + b.potential,
            elastic: a.elastic + b.elastic,
        })
    }
}

impl Rope {
    /// The unstretched distance from the start to `node`, m.
    pub fn coordinate(&self, node: usize) -> f64 {
        self.state.nodes[..node].iter().fold(0.0, |sum, node| sum + node.rest)
    }

    /// Unstretched length, m.
    pub fn length(&self) -> f64 {
        self.coordinate(self.segments())
    }

    /// The number of each section that it has a part of now, and the length of that part, m.
    pub fn section_lengths(&self) -> impl Iterator<Item = (usize, f64)> {
        self.model.parts(self.state.origin..self.state.origin + self.length())
    }

    /// With its loads, kg.
    pub fn mass(&self) -> f64 {
        self.cache.lumps.iter().map(|lump| lump.mass).sum()
    }

    /// The mass that moves as rope runs through the `sliding` node at `node`, kg: that of a drum, a sheave and a wrap.
    pub fn sliding_mass(&self, node: usize, sliding: &SlidingNode) -> f64 {
        let own = self.node_properties(node);
        let wrapped = self.wrap_at(node).map_or(0.0, |_| self.cache.lumps[node].length * own.mass_per_length);
        wrapped + sliding.inertia + sliding.drum.map_or(0.0, |drum| Layer::of(&drum, own).mass)
    }

    /// The joint at an inner node.
    #[inline]
    pub fn joint(&self, node: usize) -> Joint<f64> {
        Joint::new(self.edge(node - 1), self.edge(node))
    }

    /// The joint at an inner node of a rod.
    pub fn rod_joint(&self, node: usize) -> RodJoint<'_> {
        let length = (self.state.nodes[node - 1].rest + self.state.nodes[node].rest) / 2.0;
        let hinge = self.cache.lumps[node].inverse_bend_length == 0.0;
        RodJoint { rope: self.node_properties(node), length, rest: self.state.material_frames[node].joint.rest, hinge }
    }

    /// Whether the joint at an inner node passes on twist: not if it is clamped, or next to a parted segment.
    pub fn twists_at(&self, node: usize) -> bool {
        let clamped = || self.state.pins.iter().any(|pin| pin.node == node && pin.clamp.is_some());
        self.cache.lumps[node].inverse_bend_length > 0.0
            || self.state.nodes[node - 1].intact * self.state.nodes[node].intact > 0.0 && !clamped()
    }

    /// The torque and energy on each side of a clamp, on a body with the orientation `carrier`.
    fn clamp_responses(&self, pin: &Pin, now: Instant, carrier: DQuat) -> impl Iterator<Item = JointResponse> {
        (0..2).filter_map(move |side| {
            let clamp = pin.clamp.as_ref()?;
            let clamp_frame = clamp.frames[side].as_ref()?;
            let (segment, ghost) = (pin.node + side - 1, carrier * clamp.frame_at(clamp_frame, now));
            let frame = self
                .state
                .material_frames
                .get(segment)
                .map_or(turn::align(ghost, self.edge(segment).tangent), |s| s.frame);
            let joint = RodJoint::of_clamp(
                self.segment_properties(segment),
                self.state.nodes[segment].rest,
                clamp_frame.joint.rest,
            );
            let mut response = joint.response(ghost, frame, DVec3::ZERO, 0.0);
            response.torque += response.rows.transposed_times(clamp_frame.joint.friction);
            Some(response)
        })
    }

    /// The elastic moment that the rope puts on a pin, N m, on a body with the orientation `carrier`.
    pub fn torque_on(&self, pin: &Pin, now: Instant, carrier: DQuat) -> DVec3 {
        self.clamp_responses(pin, now, carrier).map(|side| side.torque).sum()
    }

    /// The rope's force on a pin, N. Before the first step it is what tension and the surroundings give.
    pub fn force_on(&self, pin: &Pin, environment: &Environment, time: f64) -> DVec3 {
        pin.force.unwrap_or_else(|| {
            let node = &self.state.nodes[pin.node];
            let (mut pull, mut span) = (DVec3::ZERO, DVec3::ZERO);
            for segment in pin.node.saturating_sub(1)..(pin.node + 1).min(self.segments()) {
                let edge = self.edge(segment);
                pull += edge.tangent * self.state.nodes[segment].tension * if segment == pin.node { 1.0 } else { -1.0 };
                span += edge.vector() / 2.0;
            }
            let (morison, lump) = (Morison::new(self.node_properties(pin.node)), &self.cache.lumps[pin.node]);
            let water = environment.water_motion(node.position, time);
            pull + external_force(environment, &morison, lump, [node.position, node.velocity, span], &water, false)
                .force
        })
    }

    /// Its energy, with its loads'. `carrier` gives the orientation of the body that a pin is on.
    pub fn energy(&self, gravity: DVec3, now: Instant, carrier: impl Fn(&Pin) -> DQuat) -> Energy {
        let (mut energy, lumps) = (Energy::default(), &self.cache.lumps);
        for (index, (node, lump)) in self.state.nodes.iter().zip(lumps).enumerate() {
            let law = TensionLaw::new(self.segment_properties(index));
            energy.kinetic += lump.mass * node.velocity.length_squared() / 2.0;
            energy.potential -= lump.mass * gravity.dot(node.position);
            energy.elastic += law.energy(node.strain, lump.inverse_rest) * node.rest * node.intact;
        }
        for (node, sliding) in self.state.sliding_nodes() {
            energy.kinetic += self.sliding_mass(node, sliding) * sliding.velocity[0].powi(2) / 2.0;
        }
        energy.elastic +=
            self.state.wraps.iter().map(|wrap| wrap.bending(self.node_properties(wrap.node))[0]).sum::<f64>();
        let (mut edge, bends) = (self.edge(0), self.model.any(|section| section.bending_stiffness > 0.0));
        for index in (1..self.segments()).filter(|_| bends) {
            let stiffness = self.node_properties(index).bending_stiffness * lumps[index].inverse_bend_length;
            let joint = Joint::new(std::mem::replace(&mut edge, self.edge(index)), edge);
            energy.elastic += match (self.state.material_frames.get(index - 1..=index), self.model.bending) {
                (Some([a, b]), _) if self.twists_at(index) => {
                    self.rod_joint(index).response(a.frame, b.frame, DVec3::ZERO, 0.0).energy
                }
                (_, Bending::Angle) => joint.angle_energy(stiffness),
                (_, Bending::Flexion) => {
                    joint.flexion_energy(stiffness * (lumps[index - 1].inverse_rest + lumps[index].inverse_rest))
                }
            };
        }
        for pin in &self.state.pins {
            energy.elastic += self.clamp_responses(pin, now, carrier(pin)).map(|side| side.energy).sum::<f64>();
        }
        energy
    }

    /// The radius of its sharpest bend, m. Infinite if it is straight.
    pub fn least_bend_radius(&self) -> f64 {
        1.0 / (1..self.segments()).map(|node| self.curvature(node)).fold(0.0, f64::max)
    }

    /// The first segment that has given way.
    pub fn parted_segment(&self) -> Option<usize> {
        self.state.nodes[..self.segments()].iter().position(|node| node.intact == 0.0)
    }
}
