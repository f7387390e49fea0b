//! The material frames of a rod: a rope that twists, yields or is curved at rest.

use glam::{DQuat, DVec3};

use super::{Rope, RopeModel};
use crate::def::{Invalid, check};
use crate::laws::rod;
use crate::math::turn;
use crate::time::Instant;

/// The sine of the least angle between a flat cable's width and its direction. With less, the width is a slip of the pen.
const LEAST_ACROSS: f64 = 0.01;

/// What a joint of a rod remembers.
#[derive(Clone, Copy, Debug, Default)]
pub struct JointState {
    /// Curvature at rest, in the material frame, 1/m.
    pub rest: DVec3,
    /// Its strain after the last step, rad.
    pub strain: DVec3,
    /// The moment that friction between its wires then took, in the material frame, N m.
    pub friction: DVec3,
}

/// The material frame of the segment after a node, and the joint at the node.
#[derive(Clone, Copy, Debug)]
pub struct MaterialFrame {
    /// Its z is the segment's tangent.
    pub frame: DQuat,
    /// How far it turned about that in the last step, rad.
    pub last_spin: f64,
    /// The joint between the segment before and this one.
    pub joint: JointState,
}

impl Rope {
    /// Its heading, turned about the first segment so that x lies along the `width` of a flat cable.
    pub(super) fn heading_across(&self, width: Option<DVec3>) -> Result<DQuat, Invalid> {
        let Some(width) = width else { return Ok(self.state.heading) };
        let frame = turn::align(self.state.heading, self.edge(0).tangent);
        let across = (frame.conjugate() * width.normalize()).truncate();
        check::require(across.length() > LEAST_ACROSS, "edgewise", "must not lie along the rope's start")?;
        Ok(turn::spin(frame, libm::atan2(across.y, across.x)))
    }

    /// Gives each segment an untwisted material frame, if the rope is a rod.
    pub(super) fn make_material_frames(&mut self) {
        self.state.material_frames.clear();
        if !self.model.is_rod() {
            return;
        }
        let mut frame = turn::align(self.state.heading, self.edge(0).tangent);
        for segment in 0..self.segments() {
            let next = turn::align(frame, self.edge(segment).tangent);
            let joint = JointState { strain: rod::strain(frame, next), ..JointState::default() };
            self.state.material_frames.push(MaterialFrame { frame: next, last_spin: 0.0, joint });
            frame = next;
        }
        self.set_rest_shape();
    }

    /// Brings the frames into line with a model that has taken the place of `old`. Twist is kept, and so are lasting
    /// bends, unless the shape at rest is another.
    pub(super) fn adapt_material_frames(&mut self, old: &RopeModel, now: Instant, carriers: &[DQuat]) {
        let same_coil = old.sections().zip(self.model.sections()).all(|(a, b)| a.rest_curvature == b.rest_curvature);
        let new = self.state.material_frames.is_empty() && self.model.is_rod();
        if new || !self.model.is_rod() {
            self.make_material_frames();
        } else if !same_coil || old.keep_shape != self.model.keep_shape {
            self.set_rest_shape();
        } else {
            return;
        }
        self.reshape_clamps(new, now, carriers);
    }

    /// Sets each joint's curvature at rest: the one that it has now with `keep_shape`, and otherwise the coil's.
    fn set_rest_shape(&mut self) {
        // A coil curls the way that the rope already does, if it does.
        let mean: DVec3 = self.state.material_frames.iter().map(|material| material.joint.strain.with_z(0.0)).sum();
        let curl = if mean.length() > 1e-6 { mean.normalize() } else { DVec3::X };
        for node in 0..self.segments() {
            let length = (self.state.nodes[node.saturating_sub(1)].rest + self.state.nodes[node].rest) / 2.0;
            let coil = curl * self.node_properties(node).rest_curvature;
            let joint = &mut self.state.material_frames[node].joint;
            joint.rest = if self.model.keep_shape { joint.strain / length } else { coil };
        }
    }
}
