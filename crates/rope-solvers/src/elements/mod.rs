//! The elements: each kind of thing that adds to the residual and the Jacobian of an implicit step.
//!
//! A step's unknowns are blocks of three numbers: the displacement of a node, the displacement or rotation of a body,
//! or a scalar such as the spin of a segment. The residual is the force that is left over on each block, and the
//! matrix is its derivative with the opposite sign. See `docs/method.md`.
//!
//! To add a kind of element, implement [`Element`] in a new file, and add it to [`Elements`].

mod active_set;
mod attachment;
mod body;
mod body_hand;
mod buoyancy;
mod contact;
mod joint;
mod local_error;
mod newton_system;
mod rod;
pub mod rope;
mod saturation;
mod sliding_contact;
mod sliding_node;
mod staircase;
mod swivel;
#[cfg(test)]
mod tests;

pub use self::local_error::{LocalError, Mover};
pub use self::newton_system::NewtonSystem;
pub use self::sliding_node::longest_sliding_step;
use crate::model::{Context, Island, Thing, TimeStep};

/// All the things of one kind in a coupled island, through the stages of a step. The methods are in the order in which
/// they are first called. A method that returns none gives the step up, and a shorter one is tried.
#[allow(unused_variables, reason = "most elements have nothing to do in most stages")]
pub trait Element {
    /// Adds its blocks to the system, each with a first guess at its displacement.
    fn predict(
        &mut self,
        island: &mut Island,
        context: &Context,
        step: &TimeStep,
        system: &mut NewtonSystem,
    ) -> Option<()> {
        Some(())
    }

    /// Finds what acts in this step, once the first guess at every block is known.
    fn detect(&mut self, island: &Island, context: &Context, step: &TimeStep, system: &mut NewtonSystem) -> Option<()> {
        Some(())
    }

    /// The share of the proposed increments that it allows.
    fn limit(&mut self, island: &Island, system: &mut NewtonSystem) -> Option<f64> {
        Some(1.0)
    }

    /// Follows the `share` of the increments that has just been taken. Returns whether it obeys its laws there.
    fn follow(
        &mut self,
        island: &mut Island,
        context: &Context,
        step: &TimeStep,
        system: &mut NewtonSystem,
        share: f64,
    ) -> bool {
        true
    }

    /// Adds its forces to the residual, and their derivatives to the matrix.
    fn assemble(&mut self, island: &mut Island, context: &Context, step: &TimeStep, system: &mut NewtonSystem);

    /// Carries its own unknowns, such as tensions, on to the solution. Returns whether the increments are small enough
    /// for its linearisation to hold.
    fn update(&mut self, island: &mut Island, context: &Context, step: &TimeStep, system: &mut NewtonSystem) -> bool;

    /// Undoes what it has changed in the island during the iterations, whether they converged or not.
    fn rewind(&self, island: &mut Island) {}

    /// After a step has converged: disturbs a balance that is too perfect for the step to have been right. Returns
    /// whether it has, so that the step must be taken again.
    fn perturb(&self, island: &mut Island, context: &Context, step: &TimeStep, system: &mut NewtonSystem) -> bool {
        false
    }

    /// Says what the step controller should know of a step that has converged.
    fn report(&self, island: &Island, step: &TimeStep, system: &NewtonSystem, report: &mut StepReport) {}

    /// Makes the step's result the state.
    fn commit(
        &mut self,
        island: &mut Island,
        context: &Context,
        step: &TimeStep,
        system: &mut NewtonSystem,
        outcome: &mut Outcome,
    );

    /// The most work that it can have done in the step on an island of this weight (N), J. Only work that does not come
    /// from the island's own energy counts.
    fn most_work(&self, system: &NewtonSystem, weight: f64) -> f64 {
        0.0
    }
}

/// What the elements say of a step that has converged.
#[derive(Default)]
pub struct StepReport<M = Vec<Mover>> {
    /// Of all that moves.
    pub error: LocalError,
    /// The masses that a rope could snap taut on, or whirl.
    pub movers: M,
    /// Whether something went further than it may in one step, so that this one must be halved.
    pub too_long: bool,
    /// Whether a rope bears on anything.
    pub rope_contact: bool,
    /// Whether a contact has begun to bear load. No step is short enough to follow that.
    pub impact: bool,
    /// Whether a joint has run into a stop, from which it must not rebound.
    pub dead_stop: bool,
    /// Whether something that started out of place is being eased in, which does work on it.
    pub easing: bool,
}

/// What a step that was committed did.
#[derive(Default)]
pub struct Outcome {
    /// Whether Newton's method had iterations to spare.
    pub easy: bool,
    /// Whether a rope gave way.
    pub parted: bool,
    /// Measured in statics alone.
    pub travel: Travel,
}

/// The move of whatever went farthest for its size in a step.
#[derive(Clone, Copy, Debug, Default)]
pub struct Travel {
    pub thing: Option<Thing>,
    /// m.
    pub distance: f64,
    /// That over the length of a segment or the size of a body.
    pub share: f64,
}

impl Travel {
    /// Notes that a part of `thing`, of this `size`, moved by `distance`.
    pub fn note(&mut self, thing: Thing, distance: f64, size: f64) {
        if distance > self.share * size {
            *self = Self { thing: Some(thing), distance, share: distance / size };
        }
    }
}

/// One of each kind of element.
#[derive(Default)]
pub struct Elements {
    ropes: rope::Ropes,
    bodies: body::Bodies,
    body_hands: body_hand::BodyHands,
    joints: joint::Joints,
    swivels: swivel::Swivels,
    rods: rod::Rods,
    sliding_nodes: sliding_node::SlidingNodes,
    sliding_contacts: sliding_contact::SlidingContacts,
    attachments: attachment::Attachments,
    contacts: contact::Contacts,
}

impl Elements {
    /// Each may use the blocks and the linearisation of those before it. They are updated in the opposite order, so
    /// that each can first correct what it uses.
    pub fn all(&mut self) -> [&mut dyn Element; 10] {
        let Self {
            ropes,
            bodies,
            body_hands,
            joints,
            swivels,
            rods,
            sliding_nodes,
            sliding_contacts,
            attachments,
            contacts,
        } = self;
        [ropes, bodies, body_hands, joints, swivels, rods, sliding_nodes, sliding_contacts, attachments, contacts]
    }
}
