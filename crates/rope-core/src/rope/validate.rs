//! Checks a rope that was read from a snapshot.

use super::{Rope, RopeCache, RopeModel, RopeState, SlidingNode, SlipState, StartingPath, Wrap};
use crate::def::{Invalid, check};

/// No wrap has so wide an angle, rad.
const MOST_WRAP: f64 = 1e6;
/// Nor do wraps add or take so many nodes.
const MOST_EXTRA_NODES: u32 = 100_000;

impl Rope {
    /// The rope with this model and state, if they agree with each other.
    pub fn restore(model: RopeModel, state: RopeState) -> Result<Self, Invalid> {
        model.check()?;
        let (count, frames) = (state.nodes.len(), state.material_frames.len());
        check::require(count >= 2, "nodes", "are too few")?;
        check::require(frames == 0 || frames == count - 1, "material_frames", "are miscounted")?;
        check::require(state.fastened().all(|node| node < count), "node", "is past the rope's end")?;
        check::finite("origin", state.origin).and(check::finite("surplus", state.surplus))?;
        state.path.as_deref().map_or(Ok(()), StartingPath::check)?;
        check::require(state.gaps.iter().all(|gap| gap.offset.is_finite()), "gaps", "must be finite")?;
        for node in &state.nodes {
            check::positive("rest", node.rest)?;
            check::require(node.position.is_finite() && node.velocity.is_finite(), "nodes", "must be finite")?;
        }
        check::require(state.nodes[count - 1].intact == 0.0, "nodes", "end in a segment")?;
        for pin in &state.pins {
            let gripped = pin.clamp.as_ref().map_or([false; 2], |clamp| clamp.frames.map(|frame| frame.is_some()));
            let fits = (pin.node > 0 || !gripped[0]) && (pin.node < count - 1 || !gripped[1]);
            check::positive("max_force", pin.max_force)?;
            check::positive("max_torque", pin.clamp.as_ref().and_then(|clamp| clamp.max_torque))?;
            check::rotation("swivel", pin.swivel())?;
            check::require(fits, "clamp", "grips a segment that is not there")?;
        }
        let sided = |node: &SlidingNode| !matches!(node.state, SlipState::Slipping(2..) | SlipState::Stopped(2..));
        check::require(state.sliding_nodes().all(|(_, node)| sided(node)), "sliding", "runs to an unknown side")?;
        state.sliding_nodes().filter_map(|(_, node)| node.drum).try_for_each(|drum| drum.check())?;
        let sound = |wrap: &Wrap| {
            let sheave = || state.pins.iter().any(|pin| pin.node == wrap.node && pin.sliding.is_some());
            let placed = (1..count - 1).contains(&wrap.node) && wrap.contact.is_some() != sheave();
            let sides = wrap.sides.iter().all(|side| side.reach.is_finite() && (side.arc + side.slack).is_finite());
            placed
                && sides
                && wrap.radius > 0.0
                && wrap.angle.abs() < MOST_WRAP
                && wrap.axis.is_normalized()
                && wrap.spoke.is_normalized()
        };
        let ordered = state.wraps.is_sorted_by(|a, b| a.node < b.node);
        check::require(ordered && state.wraps.iter().all(sound), "wraps", "are damaged")?;
        check::require(
            state.extra_nodes.unwrap_or(0).unsigned_abs() < MOST_EXTRA_NODES,
            "extra_nodes",
            "are miscounted",
        )?;
        let (energy_bound, mut rope) = (state.energy_bound, Self { model, state, cache: RopeCache::default() });
        rope.refresh();
        rope.state.energy_bound = energy_bound;
        Ok(rope)
    }
}
