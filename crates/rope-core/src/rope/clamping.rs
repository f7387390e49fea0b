//! How a clamp takes hold of a rope.
//!
//! A clamp has a frame for each side, and a joint between that and the segment, which bends over half the segment's
//! length. On a curve, a segment's chord is turned from the rope's true direction by half a joint. So the clamp's frame
//! must not be the segment's, or the clamp would hold the rope askew by an angle that depends on the segments' length.

use glam::{DQuat, DVec3};

use super::{Clamp, ClampFrame, JointState, Rope};
use crate::def::PinDef;
use crate::laws::rod;
use crate::math::turn;
use crate::motion::Track;
use crate::time::Instant;
use crate::tuning::remeshing::SLIVER;

impl Rope {
    /// The clamp that `def` describes at `node`, on a body with the orientation `carrier`.
    pub(super) fn clamp(&self, node: usize, def: &PinDef, carrier: DQuat) -> Clamp {
        let side = |side: usize| {
            let segment = (node + side).checked_sub(1).filter(|&segment| segment < self.segments())?;
            let own = self.segment_frame(segment);
            let (found, rest) = self.shape_at(node, side, own);
            let frame = def.direction.map_or(found, |direction| turn::align(found, direction));
            let joint = JointState { rest, strain: rod::strain(frame, own), friction: DVec3::ZERO };
            Some(ClampFrame { frame: carrier.conjugate() * frame, joint })
        };
        Clamp {
            frames: [0, 1].map(side),
            turn: Track::new(def.turn.iter().map(|&[time, angle]| [time, angle, 0.0, 0.0])),
            rotation: [DQuat::IDENTITY; 2],
            max_torque: def.max_torque,
            swivel: DQuat::IDENTITY,
        }
    }

    /// A segment's material frame, or any frame along it if the rope has none.
    fn segment_frame(&self, segment: usize) -> DQuat {
        let material = self.state.material_frames.get(segment);
        material.map_or_else(|| turn::arc(DVec3::Z, self.edge(segment).tangent), |own| own.frame)
    }

    /// The rope's true frame at `node`, on the `side` of the segment with the frame `own`, and its curvature at rest
    /// from there to that segment.
    fn shape_at(&self, node: usize, side: usize, own: DQuat) -> (DQuat, DVec3) {
        let (length, outwards) = (self.state.nodes[node + side - 1].rest, [-1.0, 1.0][side]);
        if let Some(path) = &self.state.path {
            // Each side of a corner keeps its own leg.
            let arc = path.arc_of(self.coordinate(node) + outwards * SLIVER * length);
            let frame = turn::align(own, path.tangent(arc));
            return (frame, self.clamp_rest(node, side, rod::strain(frame, own)));
        }
        if node == 0 || node == self.segments() {
            // Nothing bends a free end, so it is curved only as it is at rest.
            let rest = self.clamp_rest(node, side, DVec3::ZERO);
            return (own * turn::exp(rest * (-length / 2.0)), rest);
        }
        // Each side takes its share of the joint, and so keeps the moment that it has.
        let other = node - side;
        let (beyond, rest) = match self.state.material_frames.get(node) {
            Some(material) => (self.segment_frame(other), material.joint.rest * outwards),
            None => (turn::align(own, self.edge(other).tangent), DVec3::ZERO),
        };
        (own * turn::exp(rod::strain(own, beyond) * (length / (length + self.state.nodes[other].rest))), rest)
    }

    /// The curvature at rest on one `side` of a clamp at `node`, where the joint has this `strain`.
    fn clamp_rest(&self, node: usize, side: usize, strain: DVec3) -> DVec3 {
        if self.model.keep_shape {
            return strain * (2.0 / self.state.nodes[node + side - 1].rest);
        }
        let frames = &self.state.material_frames;
        let coil = frames.get(node).or(frames.last()).filter(|_| self.node_properties(node).rest_curvature > 0.0);
        coil.map_or(DVec3::ZERO, |material| material.joint.rest * [-1.0, 1.0][side])
    }

    /// Gives each clamp's joints the model's shape at rest. If the material frames are `new`, each clamp is first turned
    /// about the rope to agree with them. `carriers` has the orientation of each pin's body.
    pub(super) fn reshape_clamps(&mut self, new: bool, now: Instant, carriers: &[DQuat]) {
        for (index, &carrier) in carriers.iter().enumerate() {
            let node = self.state.pins[index].node;
            let Some(mut clamp) = self.state.pins[index].clamp.take() else { continue };
            for side in 0..2 {
                let Some(mut grip) = clamp.frames[side] else { continue };
                let own = self.segment_frame(node + side - 1);
                if new {
                    let held = carrier * clamp.frame_at(&grip, now);
                    grip.frame = turn::spin(grip.frame, rod::strain(held, turn::align(own, held * DVec3::Z)).z);
                }
                let strain = rod::strain(carrier * clamp.frame_at(&grip, now), own);
                grip.joint = JointState { rest: self.clamp_rest(node, side, strain), strain, ..grip.joint };
                clamp.frames[side] = Some(grip);
            }
            self.state.pins[index].clamp = Some(clamp);
        }
    }
}
