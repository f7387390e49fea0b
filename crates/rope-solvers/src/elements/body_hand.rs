//! Hands on bodies.
//!
//! Each part of the motion, linear and angular, has a [`Saturation`] on g + τ ġ, where g is how far the body is from its
//! aim. While the hand is strong enough, g stays at zero. When it is not, the term in τ brakes the body before it arrives.

use glam::DVec3;
use rope_contact::Pose;
use rope_core::math::turn;

use super::saturation::Saturation;
use super::{Element, NewtonSystem, Outcome};
use crate::model::{Context, Island, TimeStep};
use crate::tuning::rigging::{HAND_LEAD, JOINT_STIFFNESS_PER_MASS};

/// One part of a hand's hold.
struct Pull {
    /// The body's place in the island, and 0 for its centre or 1 for its rotation.
    body: usize,
    part: usize,
    spring: Saturation,
    /// The derivative of the spring's unlimited force with respect to the block.
    stiffness: f64,
}

/// The hands on the bodies of a coupled island.
#[derive(Default)]
pub struct BodyHands(Vec<Pull>);

/// g, for one part.
fn gap(pose: Pose, aim: Pose, part: usize) -> DVec3 {
    if part == 0 { pose.position - aim.position } else { turn::log(pose.rotation * aim.rotation.conjugate()) }
}

impl Element for BodyHands {
    fn predict(&mut self, island: &mut Island, _: &Context, _: &TimeStep, _: &mut NewtonSystem) -> Option<()> {
        self.0.clear();
        for (body, hand) in
            island.bodies.iter().enumerate().filter_map(|(index, (_, body))| Some((index, body.hand.as_ref()?)))
        {
            let pull = |part: usize| {
                Some(Pull { body, part, spring: Saturation::new(hand.limits[part]?, hand.load[part]), stiffness: 0.0 })
            };
            self.0.extend((0..2).filter_map(pull));
        }
        Some(())
    }

    fn assemble(&mut self, island: &mut Island, _: &Context, step: &TimeStep, system: &mut NewtonSystem) {
        let lead = if step.statics { 0.0 } else { HAND_LEAD / step.bdf2.length };
        for Pull { body, part, spring, stiffness } in &mut self.0 {
            let (own, block) = (&island.bodies[*body].1, system.body(*body));
            let Some(hand) = &own.hand else { continue };
            let pose = own.pose_after([system.displacement[block], system.displacement[block + 1]]);
            let (before, after) =
                (gap(own.pose, hand.aim_at(step.before()), *part), gap(pose, hand.aim_at(step.after()), *part));
            // The way back may change sides at half a turn, which is no motion.
            let change = if *part == 0 { after - before } else { turn::log(turn::exp(after) * turn::exp(-before)) };
            *stiffness = JOINT_STIFFNESS_PER_MASS * own.mass * [1.0, own.size().powi(2)][*part];
            let (force, tangent) = spring.linearise((after + change * lead) * (*stiffness / (1.0 + lead)));
            system.matrix.stiffen(block + *part, tangent * *stiffness);
            system.matrix.residual[block + *part] -= force;
        }
    }

    fn update(&mut self, _: &mut Island, _: &Context, _: &TimeStep, system: &mut NewtonSystem) -> bool {
        let mut converged = true;
        for pull in &mut self.0 {
            converged &= pull.spring.update(system.increment[system.body(pull.body) + pull.part] * pull.stiffness);
        }
        converged
    }

    fn commit(&mut self, island: &mut Island, _: &Context, _: &TimeStep, _: &mut NewtonSystem, _: &mut Outcome) {
        for pull in &self.0 {
            island.bodies[pull.body].1.hand.iter_mut().for_each(|hand| hand.load[pull.part] = pull.spring.force);
        }
    }
}
