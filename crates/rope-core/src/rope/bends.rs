//! How a rope is bent and twisted along its length.

use glam::{DQuat, DVec3};

use super::{JointState, Rope};
use crate::math::{TINY, turn};

/// The bend and twist at a node.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Bend {
    /// Unstretched metres from the rope's start.
    pub distance: f64,
    /// Where it is, m.
    pub position: DVec3,
    /// One over the radius of the bend, 1/m.
    pub curvature: f64,
    /// The size of the bending moment, without that of damping, N m.
    pub moment: f64,
    /// About the rope's direction by the right-hand rule, rad/m. It is 0 in a rope without a twist stiffness.
    pub twist: f64,
}

impl Rope {
    /// The curvature at an inner node, 1/m.
    pub(super) fn curvature(&self, node: usize) -> f64 {
        match self.wrap_at(node).filter(|wrap| wrap.angle > 0.0) {
            Some(wrap) => 1.0 / wrap.radius,
            None => 2.0 * self.joint(node).angle() / (self.edge(node - 1).length + self.edge(node).length).max(TINY),
        }
    }

    /// The bend at each node. An end has none, unless it is clamped.
    pub fn bends(&self) -> impl Iterator<Item = Bend> {
        self.state.nodes.iter().enumerate().scan(0.0, |distance, (index, node)| {
            let bend = Bend { distance: *distance, position: node.position, ..self.bend_at(index) };
            *distance += node.rest;
            Some(bend)
        })
    }

    fn bend_at(&self, node: usize) -> Bend {
        let (own, inner) = (self.node_properties(node), (1..self.segments()).contains(&node));
        let of_joint = |joint: &JointState, length: f64, sign: f64| {
            let moduli =
                DVec3::new(own.bending_stiffness, own.edgewise_stiffness.unwrap_or(own.bending_stiffness), 0.0);
            let strain = joint.strain / length;
            let moment = (moduli * (strain - joint.rest) + joint.friction).length();
            Bend { curvature: strain.truncate().length(), moment, twist: strain.z * sign, ..Bend::default() }
        };
        let clamps = self.state.pins.iter().filter(|pin| pin.node == node).filter_map(|pin| pin.clamp.as_ref());
        let sides = clamps.flat_map(|clamp| (0..2).filter_map(|side| Some((side, clamp.frames[side]?.joint))));
        let clamped = sides
            .filter(|_| !self.state.material_frames.is_empty())
            .map(|(side, joint)| of_joint(&joint, self.state.nodes[node + side - 1].rest / 2.0, [-1.0, 1.0][side]))
            .max_by(|a, b| a.curvature.total_cmp(&b.curvature));
        match (clamped, self.state.material_frames.get(node).filter(|_| inner && self.wrap_at(node).is_none())) {
            (Some(bend), _) => bend,
            (_, Some(material)) => of_joint(&material.joint, self.rod_joint(node).length, 1.0),
            _ => {
                let curvature = if inner { self.curvature(node) } else { self.end_curvature(node) };
                Bend { curvature, moment: own.bending_stiffness * curvature, ..Bend::default() }
            }
        }
    }

    /// At an end of a rope without material frames: that of the joints beside it, carried on to the end if it is clamped.
    fn end_curvature(&self, node: usize) -> f64 {
        if self.segments() < 3 || !self.state.pins.iter().any(|pin| pin.node == node && pin.clamp.is_some()) {
            return 0.0;
        }
        let [near, far] = [1, 2].map(|away| self.curvature(node.abs_diff(away)));
        (2.0 * near - far).max(0.0)
    }

    /// The orientation of each segment, whose z lies along it. Without material frames, they are carried along untwisted.
    pub fn frames(&self) -> impl Iterator<Item = DQuat> {
        (0..self.segments()).scan(self.state.heading, |frame, segment| {
            let material = self.state.material_frames.get(segment);
            *frame = material.map_or_else(|| turn::align(*frame, self.edge(segment).tangent), |own| own.frame);
            Some(*frame)
        })
    }
}
