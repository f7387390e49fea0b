//! Joints: hinges and sliders.
//!
//! Each has one unknown, the change q of its position in the step. Two stiff springs weld its body to where that position
//! puts it: one against the gap between the two anchors, and one against the rotation between the two frames. A
//! [`Staircase`] of motor and stops resists q.

use glam::DVec3;
use rope_contact::Pose;
use rope_core::math::{Sym3, turn};
use rope_core::tuning::easing::FASTEST;

use super::body::righting;
use super::staircase::{Fixed, Footing, Machine, Staircase};
use super::{Element, NewtonSystem, Outcome, StepReport};
use crate::linalg::{Jacobian, JacobianBlock};
use crate::model::{Context, Island, Joint, TimeStep};
use crate::tuning::newton::NODE_FLOOR;
use crate::tuning::rigging::{ATTACHMENT_STIFFNESS, JOINT_STIFFNESS_PER_MASS};

/// A joint within one step. Each pair of springs is the linear one, then the angular.
struct Weld {
    /// Its body's place in the island, its own among that body's joints, the other body's place, and the block of q.
    body: usize,
    number: usize,
    other: Option<usize>,
    block: usize,
    stiffnesses: [f64; 2],
    /// The part of each gap that a jump of a body has opened, and that is not closed in this step.
    eased: [DVec3; 2],
    gaps: [DVec3; 2],
    jacobians: [Jacobian; 2],
    limits: [f64; 2],
    stairs: Staircase,
    footing: Footing,
    /// As the last solve left them.
    force: DVec3,
    effort: f64,
}

/// The joints of a coupled island.
#[derive(Default)]
pub struct Joints(Vec<Weld>);

/// For a joint at `position` between bodies with these poses: the two gaps, the arm from each centre to its anchor, and the axis.
fn measure(joint: &Joint, position: f64, [own, other]: [Pose; 2]) -> ([DVec3; 2], [DVec3; 2], DVec3) {
    let (moved, turned) = if joint.hinge { (0.0, position) } else { (position, 0.0) };
    let arms = [own.rotation * joint.anchors[0], other.rotation * (joint.anchors[1] + joint.axis * moved)];
    let wanted = other.rotation * turn::exp(joint.axis * turned) * joint.rest;
    (
        [own.position - other.position + (arms[0] - arms[1]), turn::log(own.rotation * wanted.conjugate())],
        arms,
        other.rotation * joint.axis,
    )
}

impl Weld {
    /// Adds the block of the joint of this number on the body with this place in the island.
    fn new(body: usize, number: usize, island: &Island, step: &TimeStep, system: &mut NewtonSystem) -> Self {
        let (own, length) = (&island.bodies[body].1, step.bdf2.length);
        let joint = &own.joints[number];
        let other = joint.other.map(|slot| island.body_index(slot));
        let base = other.map(|other| &island.bodies[other].1);
        let (gaps, arms, _) =
            measure(joint, joint.position, [own.pose, base.map(|base| base.pose).unwrap_or_default()]);
        let ropes = island.ropes.iter().map(|(_, rope)| rope.model.greatest(|own| own.segment_stiffness()));
        let stiffness = JOINT_STIFFNESS_PER_MASS * base.map_or(own.mass, |base| base.mass.min(own.mass))
            + ATTACHMENT_STIFFNESS * ropes.fold(0.0, f64::max);
        let [from, to] = step.ends().map(|instant| instant.time);
        let speed = joint.speeds.at(from.midpoint(to)).or(joint.speed);
        let limits = joint.range.map_or([f64::NEG_INFINITY, f64::INFINITY], |[least, most]| {
            [(least - joint.position).min(0.0), (most - joint.position).max(0.0)]
        });
        let target = speed.filter(|_| !step.statics).map_or(0.0, |speed| (speed * length).clamp(limits[0], limits[1]));
        let motor = speed.map_or(0.0, |_| joint.max_effort.unwrap_or(f64::INFINITY));
        let stairs = Staircase::new(&Machine { limits, farthest: f64::INFINITY, target, brake: [motor; 2], motor });
        let coasting = (joint.velocity * length).clamp(limits[0], limits[1]);
        let footing = stairs.footing_at(if joint.effort.abs() < motor { target } else { coasting });
        let block = system.push(DVec3::X * coasting);
        Self {
            body,
            number,
            other,
            block,
            stiffnesses: [stiffness, stiffness * own.size().max(arms[0].length()).powi(2)],
            eased: gaps.map(|gap| gap - gap.clamp_length_max(FASTEST * length)),
            gaps,
            jacobians: [Jacobian::NONE; 2],
            limits,
            stairs,
            footing,
            force: joint.force,
            effort: 0.0,
        }
    }

    fn assemble(&mut self, joint: &Joint, system: &mut NewtonSystem) {
        // Both poses are taken from where its own body began, which keeps their precision far from the origin.
        let origin = system.trial.solids[self.body].start.position;
        let poses = [Some(self.body), self.other].map(|index| match index.map(|index| &system.trial.solids[index]) {
            Some(solid) => {
                Pose { position: solid.start.position - origin + solid.displacement[0], rotation: solid.rotation() }
            }
            None => Pose { position: -origin, ..Pose::default() },
        });
        let (gaps, arms, axis) = measure(joint, joint.position + system.displacement[self.block].x, poses);
        self.jacobians = [Jacobian::NONE; 2];
        for (index, arm, sign) in [(Some(self.body), arms[0], 1.0), (self.other, arms[1], -1.0)] {
            let Some(block) = index.map(|index| system.body(index)) else { continue };
            self.jacobians[0].push_body(block, arm, sign);
            self.jacobians[1].push(block + 1, JacobianBlock::Scale(sign));
            system.matrix.stiffen(block + 1, righting(self.force * sign, arm));
        }
        self.jacobians[usize::from(joint.hinge)].push(self.block, JacobianBlock::Along(-axis));
        self.gaps = [0, 1].map(|part| gaps[part] - self.eased[part]);
        for part in 0..2 {
            system.matrix.spring(
                &self.jacobians[part],
                Sym3::diagonal(self.stiffnesses[part]),
                self.gaps[part] * -self.stiffnesses[part],
            );
        }
        system.matrix.stiffen_scalar(self.block, NODE_FLOOR * self.stiffnesses[usize::from(joint.hinge)]);
        match self.stairs.fixes(self.footing) {
            Fixed::Displacement(fixed) => system.prescribe(self.block, DVec3::X * fixed),
            Fixed::Force(force) => system.matrix.residual[self.block].x -= force,
        }
    }
}

impl Element for Joints {
    fn predict(&mut self, island: &mut Island, _: &Context, step: &TimeStep, system: &mut NewtonSystem) -> Option<()> {
        self.0.clear();
        for (index, (_, body)) in island.bodies.iter().enumerate() {
            self.0.extend((0..body.joints.len()).map(|number| Weld::new(index, number, island, step, system)));
        }
        Some(())
    }

    fn assemble(&mut self, island: &mut Island, _: &Context, _: &TimeStep, system: &mut NewtonSystem) {
        self.0.iter_mut().for_each(|weld| weld.assemble(&island.bodies[weld.body].1.joints[weld.number], system));
    }

    fn update(&mut self, _: &mut Island, _: &Context, _: &TimeStep, system: &mut NewtonSystem) -> bool {
        self.0.iter_mut().fold(true, |converged, weld| {
            weld.force = (weld.gaps[0] + weld.jacobians[0].times(&system.increment)) * -weld.stiffnesses[0];
            let (fixed, push) = (weld.stairs.fixes(weld.footing), system.matrix.residual[weld.block].x);
            weld.effort = -if let Fixed::Force(force) = fixed { force } else { push };
            weld.footing = weld.stairs.next(
                weld.footing,
                (system.displacement[weld.block] + system.increment[weld.block]).x,
                push,
            );
            converged && weld.stairs.fixes(weld.footing) == fixed
        })
    }

    fn report(&self, _: &Island, _: &TimeStep, _: &NewtonSystem, report: &mut StepReport) {
        for weld in &self.0 {
            let arrives =
                |&limit: &f64| limit.abs() > 1e-12 && weld.stairs.fixes(weld.footing) == Fixed::Displacement(limit);
            report.dead_stop |= weld.limits.iter().any(arrives);
            report.easing |= weld.eased != [DVec3::ZERO; 2];
        }
    }

    fn commit(
        &mut self,
        island: &mut Island,
        _: &Context,
        step: &TimeStep,
        system: &mut NewtonSystem,
        _: &mut Outcome,
    ) {
        for weld in &self.0 {
            let (joint, moved) =
                (&mut island.bodies[weld.body].1.joints[weld.number], system.displacement[weld.block].x);
            (joint.position, joint.velocity) = (joint.position + moved, moved / step.bdf2.length);
            (joint.effort, joint.force) = (weld.effort + 0.0, weld.force);
        }
    }
}
