//! Keeps a free rope from gaining energy while nothing drives it.
//!
//! Where a rope goes slack or snaps taut, BDF2 carries the last step's acceleration too far. A load that bounces on an
//! undamped rope can gain a few per cent with each bounce. So such a rope's energy is noted when it is first left alone.
//! After each window in which its steps were strained, what it has above that is taken out of its motion.

use glam::{DQuat, DVec3};
use rope_core::def::SolverKind;
use rope_core::rope::{Clamp, Energy, Hold, Rope};

use crate::group::{Context, Group};

/// BDF2 does not keep energy exactly. This is the share of the kinetic and elastic energy, and of weight times size,
/// that is not held against it.
const TOLERANCE: f64 = 0.002;

/// The gain that is tolerated, J, in something with this energy, weight (N) and size (m).
pub fn tolerance(energy: &Energy, weight: f64, size: f64) -> f64 {
    TOLERANCE * (energy.kinetic + energy.elastic + weight * size)
}

/// The share of its velocities that something may keep, if it has more energy than `limit`.
pub fn slowing(energy: &Energy, limit: f64) -> Option<f64> {
    let excess = energy.total() - limit;
    (excess > 0.0).then(|| (1.0 - excess / energy.kinetic).max(0.0).sqrt())
}

fn energy(rope: &Rope, context: &Context) -> Energy {
    rope.energy(context.environment.gravity, context.frame.at(0.0), |_| DQuat::IDENTITY)
}

fn is_undriven(rope: &Rope) -> bool {
    let still = |hold: &Hold| hold.drive.is_still() && !hold.clamp.as_ref().is_some_and(Clamp::turns);
    rope.pushes.is_empty() && rope.holds.iter().all(still) && rope.weights.iter().all(|load| load.force == DVec3::ZERO)
}

fn was_strained(rope: &Rope) -> bool {
    rope.pace.is_strained() || rope.effort.substeps > 1 || rope.effort.iterations > 2
}

/// Before a window: gives each rope a ceiling, or takes it away.
pub fn set(group: &mut Group, context: &Context) {
    let left_alone = !group.coupled
        && context.window.is_some()
        && context.solver.kind == SolverKind::Newton
        && context.environment.is_passive();
    for (_, rope) in &mut group.ropes {
        if !(left_alone && is_undriven(rope)) {
            rope.ceiling = None;
        } else if rope.ceiling.is_none() {
            let energy = energy(rope, context);
            let weight = rope.mass() * context.environment.strength;
            rope.ceiling = Some(energy.total() + tolerance(&energy, weight, rope.length()));
        }
    }
}

/// After a window: slows each rope that is above its ceiling.
pub fn enforce(group: &mut Group, context: &Context) {
    for (_, rope) in group.ropes.iter_mut().filter(|(_, rope)| was_strained(rope)) {
        if let Some(share) = rope.ceiling.and_then(|ceiling| slowing(&energy(rope, context), ceiling)) {
            rope.slow(share);
        }
    }
}
