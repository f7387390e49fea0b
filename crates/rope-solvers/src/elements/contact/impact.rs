//! Impacts.
//!
//! BDF2 extrapolates across an impact: left alone, things would rebound at up to 1.2 times the speed that they came
//! with. So where a contact has just closed, impulses along its normal set the relative velocity to what its
//! restitution asks, and make the remembered step agree. Impulses keep momentum, and for a dead impact only take
//! energy away.

use glam::DVec3;
use rope_core::rope::Rope;

use super::super::NewtonSystem;
use super::point::ContactPoint;
use crate::collision::Probe;
use crate::linalg::{Jacobian, JacobianBlock};
use crate::model::{Context, Island, TimeStep};
use crate::tuning::contact::{DEAD_BELOW, IMPACT_SWEEPS};

struct Impact {
    jacobian: Jacobian,
    normal: DVec3,
    /// The relative velocity along the normal that a unit impulse gives.
    mobility: f64,
    /// What the blocks' part of the relative velocity, last displacement and last change of velocity should be.
    wanted: [f64; 3],
}

#[derive(Default)]
pub struct Impacts(Vec<Impact>);

/// The rope of a node's block, and the node's number in it.
fn node<'a>(island: &'a Island, system: &NewtonSystem, block: usize) -> Option<(&'a Rope, usize)> {
    let rope = system.trial.points.get(block)?.rope as usize;
    Some((&island.ropes[rope].1, block - system.trial.first[rope]))
}

/// The body of a block that is not a node's, and which of its two blocks that is.
fn body(system: &NewtonSystem, block: usize) -> (usize, usize) {
    ((block - system.body(0)) / 2, (block - system.body(0)) % 2)
}

/// A block's velocity, last displacement and last change of velocity.
#[inline(always)]
fn history(island: &Island, system: &NewtonSystem, block: usize) -> [DVec3; 3] {
    node(island, system, block).map_or_else(
        || {
            let (index, part) = body(system, block);
            let body = &island.bodies[index].1;
            [body.velocity[part], body.last_displacement[part], body.last_velocity_change[part]]
        },
        |(rope, node)| {
            let node = &rope.state.nodes[node];
            [node.velocity, node.last_displacement, node.last_velocity_change]
        },
    )
}

/// What an impulse on a block does to its velocity.
fn response(island: &Island, system: &NewtonSystem, block: usize, impulse: DVec3) -> DVec3 {
    if let Some((rope, node)) = node(island, system, block) {
        return impulse * (rope.cache.lumps[node].free / rope.cache.lumps[node].mass);
    }
    let (index, part) = body(system, block);
    let body = &island.bodies[index].1;
    if part == 0 { body.speed_from(impulse) } else { body.spin_from(impulse) }
}

/// The part of a contact's relative displacement in the step that is prescribed: by an obstacle, or a host's drift.
fn prescribed(contact: &ContactPoint, island: &Island, step: &TimeStep, system: &NewtonSystem) -> (Jacobian, DVec3) {
    let (jacobian, obstacle) = contact.jacobian(system);
    let drifts = jacobian.iter().filter(|&(block, _)| block >= system.body(0)).map(|(block, derivative)| {
        let (index, part) = body(system, block);
        derivative.apply(island.bodies[index].1.drift(step.ends())[part])
    });
    (jacobian, drifts.chain(contact.carried(&system.trial, obstacle)).sum())
}

/// The velocity of a contact's probe relative to its target.
pub fn relative_velocity(contact: &ContactPoint, island: &Island, step: &TimeStep, system: &NewtonSystem) -> DVec3 {
    let velocity = |block| history(island, system, block)[0];
    contact.between_nodes(&system.trial, velocity).unwrap_or_else(|| {
        let (jacobian, prescribed) = prescribed(contact, island, step, system);
        let own: DVec3 = jacobian.iter().map(|(block, derivative)| derivative.apply(velocity(block))).sum();
        own + prescribed / step.bdf2.length
    })
}

impl Impacts {
    pub fn resolve(
        &mut self,
        contacts: &[ContactPoint],
        island: &mut Island,
        context: &Context,
        step: &TimeStep,
        system: &NewtonSystem,
    ) {
        let of_solids = |contact: &ContactPoint| matches!(contact.candidate.probe, Probe::BodyFeature(_));
        let bearing = contacts.iter().filter(|contact| contact.force > 0.0);
        // A body that is struck must not be driven into what it already rests on.
        let solids_struck = bearing.clone().any(|contact| of_solids(contact) && contact.arriving.is_some());
        self.0.clear();
        for contact in bearing.filter(|contact| contact.arriving.is_some() || solids_struck && of_solids(contact)) {
            let (normal, length) = (contact.closest.normal, step.bdf2.length);
            let (jacobian, prescribed) = prescribed(contact, island, step, system);
            let moved = |(block, derivative): (usize, JacobianBlock)| {
                derivative.apply(response(island, system, block, derivative.transposed(normal)))
            };
            let mobility = jacobian.iter().map(moved).sum::<DVec3>().dot(normal);
            let fast = contact.arriving.filter(|&speed| speed > DEAD_BELOW * context.environment.strength);
            let speed = fast.unwrap_or(0.0) * contact.restitution - prescribed.dot(normal) / length;
            if mobility > 1e-12 / contact.stiffness {
                self.0.push(Impact { jacobian, normal, mobility, wanted: [speed, speed * length, 0.0] });
            }
        }
        for _ in 0..if solids_struck { 4 * IMPACT_SWEEPS } else { IMPACT_SWEEPS.min(self.0.len()) } {
            self.0.iter().for_each(|impact| impact.apply(island, system));
        }
    }
}

impl Impact {
    fn apply(&self, island: &mut Island, system: &NewtonSystem) {
        let mut missing = self.wanted;
        for (block, derivative) in self.jacobian.iter() {
            let direction = derivative.transposed(self.normal);
            missing
                .iter_mut()
                .zip(history(island, system, block))
                .for_each(|(missing, has)| *missing -= direction.dot(has));
        }
        for (block, derivative) in self.jacobian.iter() {
            let unit = response(island, system, block, derivative.transposed(self.normal)) / self.mobility;
            let fields = match system.trial.points.get(block) {
                Some(point) => {
                    let node = &mut island.ropes[point.rope as usize].1.state.nodes
                        [block - system.trial.first[point.rope as usize]];
                    node.motion_mut()
                }
                None => {
                    let (index, part) = body(system, block);
                    let body = &mut *island.bodies[index].1;
                    [&mut body.velocity[part], &mut body.last_displacement[part], &mut body.last_velocity_change[part]]
                }
            };
            fields.into_iter().zip(missing).for_each(|(field, missing)| *field += unit * missing);
        }
    }
}
