//! Rigid bodies' own rows: m a = F, and I α + ω × I ω = τ about the world's axes.
//!
//! A body's unknowns are the displacement of its centre and the rotation vector that it turns by in the step. BDF2
//! gives velocities and accelerations from both alike.

use glam::DVec3;
use rope_core::math::Sym3;

use super::rope::is_large;
use super::{Element, LocalError, Mover, NewtonSystem, Outcome, StepReport, buoyancy};
use crate::linalg::Jacobian;
use crate::model::{Body, Context, Island, Thing, TimeStep};
use crate::tuning::newton::TURN_TOLERANCE;
use crate::tuning::statics::TURN_BRAKE;

/// A body's motion at the end of a step. Each pair is linear, then angular.
pub struct BodyMotion {
    pub displacement: [DVec3; 2],
    /// The displacement without a host's drift.
    response: [DVec3; 2],
    pub velocity: [DVec3; 2],
    pub acceleration: [DVec3; 2],
}

impl BodyMotion {
    /// That of the body with this place in the island.
    fn new(index: usize, body: &Body, step: &TimeStep, system: &NewtonSystem) -> Self {
        let (bdf2, drift) = (step.bdf2, body.drift(step.ends()));
        let displacement = [0, 1].map(|part| system.displacement[system.body(index) + part]);
        let response = [0, 1].map(|part| displacement[part] - drift[part]);
        let velocity = [0, 1].map(|part| bdf2.rate_of(response[part], body.last_displacement[part]));
        let acceleration =
            [0, 1].map(|part| bdf2.rate_of(velocity[part] - body.velocity[part], body.last_velocity_change[part]));
        Self { displacement, response, velocity, acceleration }
    }
}

/// The force and torque that are left over on a body without its ropes and contacts. `stiffen` is given each spring
/// that water adds, with its arm.
fn residual(
    body: &Body,
    context: &Context,
    step: &TimeStep,
    motion: &BodyMotion,
    stiffen: impl FnMut(DVec3, Sym3<f64>),
) -> [DVec3; 2] {
    let rotation = body.pose_after(motion.displacement).rotation;
    let inertia = body.world_inertia(rotation);
    let [force, torque] =
        [-body.world_mass(rotation).times(motion.acceleration[0]), -inertia.times(motion.acceleration[1])];
    if body.external.is_some() {
        return [force, torque];
    }
    let [lift, heel] = buoyancy::forces(body, context.environment, step, motion, stiffen);
    let spin = motion.velocity[1];
    [
        force + context.environment.gravity * body.mass + body.force + body.applied[0] + lift,
        torque - spin.cross(inertia.times(spin)) + body.applied[1] + heel,
    ]
}

/// The stiffness against turning that a body has from a steady `force` f on the end of its `arm` r, as a segment has
/// from its tension.
///
/// The second derivative of the force's work is (f · r) I − (f rᵀ + r fᵀ) / 2. Its eigenvalues are f · r about f × r,
/// and (f · r ± |f| |r|) / 2 about the two bisectors of f and r. Those that are negative are left out.
pub fn righting(force: DVec3, arm: DVec3) -> Sym3<f64> {
    let (pull, lever) = (force * arm.length(), arm * force.length());
    let (along, whole) = (force.dot(arm), pull.length());
    let across = along.max(0.0);
    Sym3::axial((pull + lever).normalize_or_zero(), 0.0, across)
        + Sym3::outer((pull - lever).normalize_or_zero(), (along + whole) / 2.0 - across)
}

/// The farthest that a linear and an angular displacement move a typical point of a body.
fn travel(body: &Body, pair: &[DVec3]) -> f64 {
    pair[0].length() + pair[1].length() * body.size()
}

/// The bodies of a coupled island.
#[derive(Default)]
pub struct Bodies;

impl Element for Bodies {
    fn predict(&mut self, island: &mut Island, _: &Context, step: &TimeStep, system: &mut NewtonSystem) -> Option<()> {
        for (_, body) in &island.bodies {
            for (part, drift) in body.drift(step.ends()).into_iter().enumerate() {
                let own = step.bdf2.predict(
                    body.velocity[part],
                    body.last_displacement[part],
                    body.last_velocity_change[part],
                );
                system.push(drift + own);
            }
        }
        Some(())
    }

    fn assemble(&mut self, island: &mut Island, context: &Context, step: &TimeStep, system: &mut NewtonSystem) {
        let per_mass = step.bdf2.inertial_stiffness();
        for (index, (_, body)) in island.bodies.iter().enumerate() {
            let (block, motion) = (system.body(index), BodyMotion::new(index, body, step, system));
            let matrix = &mut system.matrix;
            let left = residual(body, context, step, &motion, |arm, stiffness| {
                let mut jacobian = Jacobian::NONE;
                jacobian.push_body(block, arm, 1.0);
                matrix.spring(&jacobian, stiffness, DVec3::ZERO);
            });
            let rotation = body.pose_after(motion.displacement).rotation;
            matrix.stiffen(block, body.world_mass(rotation) * per_mass);
            matrix.stiffen(block + 1, body.world_inertia(rotation) * per_mass);
            matrix.residual[block..block + 2].copy_from_slice(&left);
            if step.statics {
                let brake = TURN_BRAKE * body.mass * context.environment.strength * body.size();
                matrix.stiffen(block + 1, Sym3::diagonal(brake));
                matrix.residual[block + 1] -= motion.displacement[1] * brake;
            }
            if step.statics && body.external.is_some() {
                (block..block + 2).for_each(|block| system.prescribe(block, DVec3::ZERO));
            }
        }
    }

    fn update(&mut self, island: &mut Island, _: &Context, _: &TimeStep, system: &mut NewtonSystem) -> bool {
        island.bodies.iter().enumerate().all(|(index, (_, body))| {
            let (so_far, increment) =
                (&system.displacement[system.body(index)..], &system.increment[system.body(index)..]);
            let (whole, last) =
                (travel(body, &[so_far[0] + increment[0], so_far[1] + increment[1]]), travel(body, increment));
            increment[1].length() < TURN_TOLERANCE / 4.0
                && (last < system.negligible || !is_large(last * last, whole * whole, body.size()))
        })
    }

    fn report(&self, island: &Island, step: &TimeStep, system: &NewtonSystem, report: &mut StepReport) {
        let first = report.movers.len();
        report.movers.resize(first + island.bodies.len(), Mover { lumped: true, ..Mover::default() });
        for ((_, rope), tension) in island.ropes.iter().zip(&system.tensions) {
            for (slot, _) in rope.state.pins.iter().filter_map(|pin| pin.drive.body()) {
                let sum = &mut report.movers[first + island.body_index(slot)].tension;
                *sum = [sum[0] + tension[0], sum[1] + tension[1]];
            }
        }
        for (index, (_, body)) in island.bodies.iter().enumerate() {
            let motion = BodyMotion::new(index, body, step, system);
            for (part, inertia) in [body.mass, body.mass * body.size().powi(2) / 3.0].into_iter().enumerate() {
                let mut own = LocalError::default();
                let drift = (motion.displacement[part] - motion.response[part]) / step.bdf2.length;
                let velocities = [body.velocity[part] + drift, motion.velocity[part] + drift];
                own.add(inertia, velocities, body.last_velocity_change[part] * step.bdf2.ratio);
                // The response to a host's forces counts as motion, though the drift may cancel it.
                own.scale +=
                    body.external.as_ref().map_or(0.0, |_| 8.0 * inertia * body.velocity[part].length_squared());
                own.mass = if part == 0 { body.mass } else { 0.0 };
                report.error += own;
                report.movers[first + index].error += own;
            }
        }
    }

    fn commit(
        &mut self,
        island: &mut Island,
        context: &Context,
        step: &TimeStep,
        system: &mut NewtonSystem,
        outcome: &mut Outcome,
    ) {
        for (index, (slot, body)) in island.bodies.iter_mut().enumerate() {
            let motion = BodyMotion::new(index, body, step, system);
            body.load = residual(body, context, step, &motion, |_, _| {}).map(|left| -left);
            body.pose = body.pose_after(motion.displacement);
            body.last_velocity_change = [0, 1].map(|part| motion.velocity[part] - body.velocity[part]);
            (body.velocity, body.last_displacement) = (motion.velocity, motion.response);
            if let Some(external) = &mut body.external {
                external.response = [0, 1].map(|part| external.response[part] + motion.response[part]);
            }
            if step.statics {
                outcome.travel.note(Thing::Body(*slot), travel(body, &motion.displacement), body.size());
            }
        }
    }
}
