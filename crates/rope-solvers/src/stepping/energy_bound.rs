//! Keeps a rope, with the bodies that hang on it, from gaining energy while nothing drives it, and it meets
//! nothing but obstacles that stand still.
//!
//! Where a rope goes slack or snaps taut, BDF2 carries the last step's acceleration too far. A load that bounces on an
//! undamped rope can gain a few per cent with each bounce, and a pulley on a coarse rope gains as mass passes from
//! node to node. So such a rope's energy is noted as a bound when it is first
//! left alone. After each window in which its steps were hard, what it has above that is taken out of its motion.

use glam::DVec3;
use rope_contact::Aabb;
use rope_core::def::SolverKind;
use rope_core::rope::{Clamp, Energy, Pin, Rope};

use crate::model::{Body, Context, Island, Obstacle};
use crate::tuning::energy::GAIN_TOLERANCE;

/// The gain that is tolerated, J, in something with this energy, weight (N) and size (m).
pub(super) fn tolerance(energy: &Energy, weight: f64, size: f64) -> f64 {
    GAIN_TOLERANCE * (energy.kinetic + energy.elastic + weight * size)
}

/// If something has more energy than `limit`: the share of its velocities that it may keep, and what it then loses, J.
pub(super) fn slowing(energy: &Energy, limit: f64) -> Option<(f64, f64)> {
    let excess = energy.total() - limit;
    (excess > 0.0).then(|| ((1.0 - excess / energy.kinetic).max(0.0).sqrt(), excess.min(energy.kinetic)))
}

/// That of a rope with the bodies that hang on it, which are all of `bodies`.
fn energy(rope: &Rope, bodies: &[(u32, Box<Body>)], context: &Context) -> Energy {
    let gravity = context.environment.gravity;
    let carrier = |pin: &Pin| {
        let body = pin.drive.body().and_then(|(slot, _)| bodies.iter().find(|(own, _)| *own == slot));
        body.map_or(pin.swivel(), |(_, body)| body.pose.rotation)
    };
    let own = rope.energy(gravity, context.frame.at(0.0), carrier);
    bodies.iter().map(|(_, body)| body.energy(gravity)).chain([own]).sum()
}

/// Whether a coupled island is one rope, with bodies that hang on it and that the host has left alone.
fn is_lone_rig(island: &Island, context: &Context) -> bool {
    let [(_, rope)] = &island.ropes[..] else { return false };
    let hangs = |(slot, body): &(u32, Box<Body>)| {
        let passive = body.external.is_none()
            && !body.is_driven()
            && body.force == DVec3::ZERO
            && body.applied == [DVec3::ZERO; 2];
        // A body that the host has put somewhere has no history.
        let undisturbed = body.history.last > 0.0 || rope.state.energy_bound.is_none();
        passive && undisturbed && rope.state.pins.iter().any(|pin| pin.drive.body().is_some_and(|own| own.0 == *slot))
    };
    let near = || {
        let bodies = island.bodies.iter().filter_map(|(_, body)| body.collider.as_ref());
        let size = bodies.map(|own| 2.0 * (own.core_reach() + own.shape.radius())).fold(0.0, f64::max);
        Aabb::from_points(rope.cache.extent.position).grow(rope.length() + size)
    };
    let window = context.window.unwrap_or_default().map(|time| context.frame.at(time));
    let idle = |obstacle: &Obstacle| {
        obstacle.motion.is_still_from(window[0].time)
            || obstacle.sweep(window).is_some_and(|swept| !swept.overlaps(&near()))
    };
    !is_winched(rope) && island.bodies.iter().all(hangs) && context.obstacles.iter().flatten().all(idle)
}

#[inline]
fn is_undriven(rope: &Rope) -> bool {
    let state = &rope.state;
    let still = |pin: &Pin| {
        (pin.drive.is_still() && !pin.is_free() || pin.drive.body().is_some())
            && !pin.clamp.as_ref().is_some_and(Clamp::turns)
    };
    state.applied_forces.is_empty()
        && state.pins.iter().all(still)
        && state.loads.iter().all(|load| load.force == DVec3::ZERO)
}

/// Whether a drive runs rope through a sliding node, or rope can come off a winch and bring its own energy.
#[inline]
pub(super) fn is_winched(rope: &Rope) -> bool {
    let at_end = |node: usize| node == 0 || node == rope.segments();
    rope.state
        .sliding_nodes()
        .any(|(node, own)| own.command != 0.0 || !own.commands.rows().is_empty() || own.driven != 0.0 || at_end(node))
}

fn may_have_gained(Rope { state, .. }: &Rope, coupled: bool) -> bool {
    let struggled = state.history.is_struggling() || state.stats.substeps > 1 || state.stats.iterations > 2;
    struggled || coupled && state.sliding_nodes().any(|(_, own)| own.speed != 0.0)
}

/// Before a window: gives each rope a bound, or takes it away.
pub fn set(island: &mut Island, context: &Context) {
    let left_alone = context.window.is_some()
        && context.solver.kind == SolverKind::Newton
        && context.environment.is_passive()
        && (!island.coupled || is_lone_rig(island, context));
    for (_, rope) in &mut island.ropes {
        if !(left_alone && is_undriven(rope)) {
            rope.state.energy_bound = None;
        } else if rope.state.energy_bound.is_none() {
            let mass = rope.mass() + island.bodies.iter().map(|(_, body)| body.mass).sum::<f64>();
            let (energy, weight) = (energy(rope, &island.bodies, context), mass * context.environment.strength);
            rope.state.energy_bound = Some(energy.total() + tolerance(&energy, weight, rope.length()));
        }
    }
}

/// After a window: slows each rope that is above its bound.
pub fn enforce(island: &mut Island, context: &Context) {
    for (_, rope) in &mut island.ropes {
        let bound = rope.state.energy_bound.filter(|_| may_have_gained(rope, island.coupled));
        if let Some((share, removed)) = bound.and_then(|bound| slowing(&energy(rope, &island.bodies, context), bound)) {
            rope.slow(share);
            island.bodies.iter_mut().for_each(|(_, body)| body.slow(share));
            island.energy_removed += removed;
        }
    }
}
