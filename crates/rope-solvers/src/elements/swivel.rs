//! Clamps that turn as the rope makes them: those of a rigid junction, and a hand's with a limit of torque.
//!
//! Each has a block for its rotation, which all the clamps of one junction share. It has no inertia, and only
//! so much damping that it cannot jump in a very short step. The joints in
//! [`rod`](super::rod) act on it, and a hand's is also drawn back to no rotation by a [`Saturation`].

use glam::{DQuat, DVec3};
use rope_core::math::{Sym3, turn};

use super::saturation::Saturation;
use super::{Element, NewtonSystem, Outcome};
use crate::model::{Context, Island, TimeStep};
use crate::tuning::rigging::{LEAST_SWIVEL_BENDING, SWIVEL_STIFFNESS, SWIVEL_TIME};

/// A swivelling clamp in the present iteration.
#[derive(Clone, Copy)]
pub struct Swivel {
    /// Its rope's place in the island, and its place among that rope's pins.
    pub place: [usize; 2],
    pub block: usize,
    pub rotation: DQuat,
}

/// What one of the system's swivels has besides.
struct Hold {
    junction: Option<u32>,
    /// Of the rope beside it, N m.
    stiffness: f64,
    hand: Option<Saturation>,
}

/// The swivels of a coupled island.
#[derive(Default)]
pub struct Swivels(Vec<Hold>);

impl Element for Swivels {
    fn predict(&mut self, island: &mut Island, _: &Context, _: &TimeStep, system: &mut NewtonSystem) -> Option<()> {
        self.0.clear();
        system.swivels.clear();
        for (index, (_, rope)) in island.ropes.iter().enumerate() {
            for (number, pin) in rope.state.pins.iter().enumerate().filter(|(_, pin)| pin.swivels()) {
                let (own, junction) = (rope.node_properties(pin.node), pin.junction());
                let stiffness = own.bending_stiffness.max(LEAST_SWIVEL_BENDING) / own.segment_length;
                let shared = self.0.iter().position(|other| junction.is_some() && other.junction == junction);
                let block = shared.map(|other| system.swivels[other].block).unwrap_or_else(|| system.push(DVec3::ZERO));
                let torque = turn::log(pin.swivel()) * (SWIVEL_STIFFNESS * stiffness);
                let hand = pin.clamp.as_ref()?.max_torque.map(|limit| Saturation::new(limit, torque));
                system.swivels.push(Swivel { place: [index, number], block, rotation: pin.swivel() });
                self.0.push(Hold { junction, stiffness, hand });
            }
        }
        Some(())
    }

    fn follow(&mut self, _: &mut Island, _: &Context, _: &TimeStep, system: &mut NewtonSystem, share: f64) -> bool {
        for own in &mut system.swivels {
            own.rotation = (turn::exp(system.increment[own.block] * share) * own.rotation).normalize();
        }
        true
    }

    fn assemble(&mut self, _: &mut Island, _: &Context, step: &TimeStep, system: &mut NewtonSystem) {
        for (hold, own) in self.0.iter_mut().zip(&system.swivels) {
            let damping = hold.stiffness * SWIVEL_TIME / step.bdf2.length;
            system.matrix.stiffen(own.block, Sym3::diagonal(damping));
            system.matrix.residual[own.block] -= system.displacement[own.block] * damping;
            let (Some(hand), spring) = (&mut hold.hand, SWIVEL_STIFFNESS * hold.stiffness) else { continue };
            let (torque, tangent) = hand.linearise(turn::log(own.rotation) * spring);
            system.matrix.stiffen(own.block, tangent * spring);
            system.matrix.residual[own.block] -= torque;
        }
    }

    fn update(&mut self, _: &mut Island, _: &Context, _: &TimeStep, system: &mut NewtonSystem) -> bool {
        let mut converged = true;
        for (hold, own) in self.0.iter_mut().zip(&system.swivels) {
            let change = system.increment[own.block] * (SWIVEL_STIFFNESS * hold.stiffness);
            converged &= hold.hand.as_mut().is_none_or(|hand| hand.update(change));
        }
        converged
    }

    fn commit(&mut self, island: &mut Island, _: &Context, _: &TimeStep, system: &mut NewtonSystem, _: &mut Outcome) {
        for &Swivel { place: [rope, pin], rotation, .. } in &system.swivels {
            island.ropes[rope].1.state.pins[pin].clamp.iter_mut().for_each(|clamp| clamp.swivel = rotation);
        }
    }
}
