//! The joints of ropes that carry material frames, and every clamp in a coupled island.
//!
//! Each segment of a rod has one more unknown: its spin θ about its tangent t. A change δe of its vector and δθ turn
//! its frame by t × δe / |e| + t δθ. See [`rope_core::laws::rod`] for the torques.
//!
//! Friction between a bundle's wires is a stiff spring beside the joint's own, whose bending moment saturates.

use glam::{DQuat, DVec3};
use rope_core::def::Properties;
use rope_core::laws::rod::{JointResponse, RodJoint};
use rope_core::math::{Mat3, Sym3, turn};
use rope_core::rope::{JointState, Rope};

use super::saturation::Saturation;
use super::{Element, NewtonSystem, Outcome};
use crate::linalg::{Jacobian, JacobianBlock};
use crate::model::{Context, Island, TimeStep};
use crate::tuning::newton::{TURN_TOLERANCE, YIELD_TOLERANCE};
use crate::tuning::rigging::{CRUSHED, FASTEST_TURN, STUCK_BUNDLE};

/// What a segment is joined to.
#[derive(Clone, Copy)]
enum Side {
    /// The segment before it.
    Segment(usize),
    /// A clamp: the pin's place in its rope, and which of its sides.
    Clamp(usize, usize),
}

/// A joint between `side` and `segment` of a rope of the island.
struct Joint {
    rope: usize,
    side: Side,
    segment: usize,
    /// Of the rotation across it.
    jacobian: Jacobian,
    /// The most that the last solve may have changed that, rad.
    tolerance: f64,
    friction: Option<Friction>,
}

/// The friction within a joint of a bundle.
struct Friction {
    moment: Saturation,
    /// While it sticks, N m.
    stiffness: f64,
    /// The joint when the step began.
    start: JointState,
    /// See [`JointResponse::rows`].
    rows: Mat3<f64>,
}

impl Friction {
    /// That of a joint of this `length` and material, if it has any.
    fn new(own: &Properties, length: f64, start: JointState) -> Option<Self> {
        let (moment, stiffness) =
            (Saturation::new(own.bending_friction, start.friction), STUCK_BUNDLE * own.bending_stiffness / length);
        (own.bending_friction > 0.0).then_some(Self { moment, stiffness, start, rows: Mat3::zero(0.0) })
    }

    fn add_to(&mut self, response: &mut JointResponse) {
        let bent = (response.strain - self.start.strain).with_z(0.0);
        let (moment, tangent) = self.moment.linearise(self.start.friction + bent * self.stiffness);
        response.add(moment, (tangent - Sym3::outer(DVec3::Z, tangent.times(DVec3::Z).z)) * self.stiffness);
        self.rows = response.rows;
    }

    /// Carries it on to a solution that turns the joint by `rotation`. Returns whether it obeys its law there.
    fn update(&mut self, rotation: DVec3) -> bool {
        self.moment.update(self.rows.times(rotation).with_z(0.0) * self.stiffness)
    }
}

/// The rods and clamps of a coupled island.
#[derive(Default)]
pub struct Rods {
    joints: Vec<Joint>,
    /// Each rope's first spin block, and its first place in `frames`.
    first: Vec<(usize, usize)>,
    frames: Vec<DQuat>,
}

impl Joint {
    fn state<'a>(&self, rope: &'a mut Rope) -> Option<&'a mut JointState> {
        match self.side {
            Side::Segment(_) => Some(&mut rope.state.material_frames[self.segment].joint),
            Side::Clamp(pin, side) => Some(&mut rope.state.pins[pin].clamp.as_mut()?.frames[side].as_mut()?.joint),
        }
    }

    /// 1, or less with the square of its shorter segment's length once that is crushed.
    fn fullness(&self, island: &Island, system: &NewtonSystem) -> f64 {
        let (nodes, trial) = (&island.ropes[self.rope].1.state.nodes, &system.trial);
        let of = |segment: usize| {
            trial.edge(trial.first[self.rope] + segment).length_squared() / (CRUSHED * nodes[segment].rest).powi(2)
        };
        of(self.segment).min(if let Side::Segment(before) = self.side { of(before) } else { 1.0 }).min(1.0)
    }
}

impl Rods {
    /// A joint's torque as things are now, and the block that turns its clamp, if anything does.
    fn response(
        &self,
        joint: &Joint,
        island: &Island,
        step: &TimeStep,
        system: &NewtonSystem,
    ) -> Option<(JointResponse, Option<usize>)> {
        let (rope, segment) = (&island.ropes[joint.rope].1, joint.segment);
        let frames = &self.frames[self.first[joint.rope].1..][..rope.state.material_frames.len()];
        let rate = joint.fullness(island, system) / step.bdf2.length;
        let (number, side) = match joint.side {
            Side::Segment(before) => {
                let last = rope.state.material_frames[segment].joint.strain;
                return Some((rope.rod_joint(segment).response(frames[before], frames[segment], last, rate), None));
            }
            Side::Clamp(pin, side) => (pin, side),
        };
        let pin = &rope.state.pins[number];
        let clamp = pin.clamp.as_ref()?;
        let own = clamp.frames[side].as_ref()?;
        let body = pin.drive.body().map(|(slot, _)| island.body_index(slot));
        let swivel =
            || system.swivels.iter().find(|own| own.place == [joint.rope, number]).map(|own| (own.rotation, own.block));
        let carrier = body.map(|body| (system.trial.solids[body].rotation(), system.body(body) + 1)).or_else(swivel);
        let held = carrier.map_or(pin.swivel(), |carrier| carrier.0) * clamp.frame_at(own, step.after());
        let untwisted = || turn::align(held, system.trial.edge(system.trial.first[joint.rope] + segment));
        let frame = frames.get(segment).copied().unwrap_or_else(untwisted);
        let law = RodJoint::of_clamp(rope.segment_properties(segment), rope.state.nodes[segment].rest, own.joint.rest);
        let response = law.response(held, frame, own.joint.strain, if frames.is_empty() { 0.0 } else { rate });
        Some((response, carrier.map(|carrier| carrier.1)))
    }

    /// Adds each segment's inertia about its own axis.
    fn assemble_spins(&self, island: &Island, step: &TimeStep, system: &mut NewtonSystem) {
        for ((_, rope), &(first, _)) in island.ropes.iter().zip(&self.first) {
            for (segment, material) in rope.state.material_frames.iter().enumerate() {
                let (own, block) = (rope.segment_properties(segment), first + segment);
                let polar = own.mass_per_length * own.radius.powi(2) / 2.0 / step.bdf2.length.powi(2);
                let stiffness = polar * rope.state.nodes[segment].rest;
                system.matrix.stiffen_scalar(block, stiffness);
                system.matrix.residual[block].x -=
                    stiffness * (system.displacement[block].x - material.last_spin * step.bdf2.ratio);
            }
        }
    }
}

impl Element for Rods {
    /// Fails if the step is too long for a clamp.
    fn predict(&mut self, island: &mut Island, _: &Context, step: &TimeStep, system: &mut NewtonSystem) -> Option<()> {
        self.joints.clear();
        self.first.clear();
        self.frames.clear();
        for (index, (_, rope)) in island.ropes.iter().enumerate() {
            self.first.push((system.displacement.len(), self.frames.len()));
            let mut add = |side, segment, friction| {
                self.joints.push(Joint {
                    rope: index,
                    side,
                    segment,
                    jacobian: Jacobian::NONE,
                    tolerance: 0.0,
                    friction,
                });
            };
            for (segment, material) in rope.state.material_frames.iter().enumerate() {
                system.push(DVec3::X * (material.last_spin * step.bdf2.ratio));
                self.frames.push(material.frame);
                if segment > 0 && rope.twists_at(segment) {
                    let law = rope.rod_joint(segment);
                    let friction = Friction::new(law.rope, law.length, material.joint).filter(|_| !law.hinge);
                    add(Side::Segment(segment - 1), segment, friction);
                }
            }
            for (number, pin) in rope.state.pins.iter().enumerate() {
                let Some(clamp) = &pin.clamp else { continue };
                let [from, to] = step.ends().map(|instant| clamp.turn.at(instant.time).unwrap_or_default());
                for (side, own) in (0..2).filter_map(|side| Some((side, clamp.frames[side]?))) {
                    let segment = pin.node + side - 1;
                    if rope.state.nodes[segment].intact * rope.segment_properties(segment).bending_stiffness > 0.0 {
                        (from.distance(to) <= FASTEST_TURN).then_some(())?;
                        let length = rope.state.nodes[segment].rest / 2.0;
                        add(
                            Side::Clamp(number, side),
                            segment,
                            Friction::new(rope.segment_properties(segment), length, own.joint),
                        );
                    }
                }
            }
        }
        Some(())
    }

    /// Turns the frames with their segments.
    fn follow(
        &mut self,
        island: &mut Island,
        _: &Context,
        _: &TimeStep,
        system: &mut NewtonSystem,
        share: f64,
    ) -> bool {
        for (index, (_, rope)) in island.ropes.iter().enumerate() {
            let (block, first) = self.first[index];
            for (segment, frame) in self.frames[first..][..rope.state.material_frames.len()].iter_mut().enumerate() {
                let spun = turn::spin(*frame, system.increment[block + segment].x * share);
                *frame = turn::align(spun, system.trial.edge(system.trial.first[index] + segment));
            }
        }
        true
    }

    fn assemble(&mut self, island: &mut Island, _: &Context, step: &TimeStep, system: &mut NewtonSystem) {
        self.assemble_spins(island, step, system);
        for index in 0..self.joints.len() {
            let Some((mut response, carrier)) = self.response(&self.joints[index], island, step, system) else {
                continue;
            };
            self.joints[index].friction.iter_mut().for_each(|friction| friction.add_to(&mut response));
            let joint = &self.joints[index];
            let (rope, spins) = (&island.ropes[joint.rope].1, self.first[joint.rope].0);
            let (point, nodes) = (system.trial.first[joint.rope] + joint.segment, &system.nodes);
            let swing = |point: usize| nodes[point].edge.tangent * nodes[point].edge.inverse;
            let mut jacobian = Jacobian::NONE;
            jacobian.push(point + 1, JacobianBlock::Cross(swing(point)));
            if !rope.state.material_frames.is_empty() {
                jacobian.push(spins + joint.segment, JacobianBlock::Along(nodes[point].edge.tangent));
            }
            let own = if let Side::Segment(before) = joint.side {
                jacobian.push(point, JacobianBlock::Cross(-swing(point) - swing(point - 1)));
                jacobian.push(point - 1, JacobianBlock::Cross(swing(point - 1)));
                jacobian.push(spins + before, JacobianBlock::Along(-nodes[point - 1].edge.tangent));
                rope.node_properties(joint.segment)
            } else {
                jacobian.push(point, JacobianBlock::Cross(-swing(point)));
                if let Some(block) = carrier {
                    jacobian.push(block, JacobianBlock::Scale(-1.0));
                    // A bound on the terms that the stiffness leaves out. Nothing else may hold the body's spin.
                    system.matrix.stiffen(block, Sym3::diagonal(response.torque.length() / 2.0));
                }
                rope.segment_properties(joint.segment)
            };
            system.matrix.spring(&jacobian, response.stiffness, -response.torque);
            let yielding =
                own.yield_curvature.map_or(f64::INFINITY, |limit| YIELD_TOLERANCE * limit * own.segment_length);
            // A limp section has no torque to get wrong.
            let turn = if own.bending_stiffness > 0.0 { TURN_TOLERANCE.min(yielding) } else { f64::INFINITY };
            let tolerance = turn / joint.fullness(island, system).sqrt();
            (self.joints[index].jacobian, self.joints[index].tolerance) = (jacobian, tolerance);
        }
    }

    fn update(&mut self, _: &mut Island, _: &Context, _: &TimeStep, system: &mut NewtonSystem) -> bool {
        let mut converged = true;
        for joint in &mut self.joints {
            let rotation = joint.jacobian.times(&system.increment);
            converged &= rotation.length() < joint.tolerance;
            converged &= joint.friction.as_mut().is_none_or(|friction| friction.update(rotation));
        }
        converged
    }

    fn commit(
        &mut self,
        island: &mut Island,
        _: &Context,
        step: &TimeStep,
        system: &mut NewtonSystem,
        _: &mut Outcome,
    ) {
        for joint in &self.joints {
            let response = self.response(joint, island, step, system);
            if let (Some((response, _)), Some(state)) = (response, joint.state(&mut island.ropes[joint.rope].1)) {
                let friction = joint.friction.as_ref().map_or(DVec3::ZERO, |friction| friction.moment.force);
                *state = JointState { rest: response.rest, strain: response.strain, friction };
            }
        }
        for ((_, rope), &(block, first)) in island.ropes.iter_mut().zip(&self.first) {
            for (segment, material) in rope.state.material_frames.iter_mut().enumerate() {
                material.frame = self.frames[first + segment];
                material.last_spin = system.displacement[block + segment].x;
            }
        }
    }
}
