//! What the paper solvers will not take.

use rope_core::def::SolverKind;
use rope_core::rope::Rope;

use super::stability::Stability;
use crate::system::{Refusal, System, filled};
use crate::touch::Thing;

/// An explicit solver refuses to pick a step shorter than this, s, or more steps than this in a frame.
const SHORTEST_STEP: f64 = 1e-6;
const MOST_STEPS: f64 = 1e7;

/// The first thing about `rope` that only `newton` has.
fn lacked(rope: &Rope) -> Option<&'static str> {
    let (mut running, framed) = (rope.holds.iter().filter(|hold| hold.flow.is_some()), !rope.sections.is_empty());
    let curved = rope.sections.iter().any(|section| section.bend.rest.length_squared() > 0.0);
    let is_end = |node| node == 0 || node == rope.segments();
    [
        (running.clone().any(|hold| is_end(hold.node)), "has a winch, or a sheave at its end"),
        (running.next().is_some(), "runs through a sheave"),
        (rope.weights.iter().any(|weight| weight.flow.is_some()), "has a sliding load"),
        (rope.properties.yield_curvature.is_some(), "has a `yield_curvature`"),
        (curved, "is curved at rest (`rest_curvature` or `keep_shape`)"),
        (framed, "has a `twist_stiffness`"),
    ]
    .into_iter()
    .find_map(|(has, what)| has.then_some(what))
}

/// Whether the system's solver can take a frame of `length` seconds.
pub fn check(system: &System, length: f64) -> Result<(), Refusal> {
    let kind = system.solver.kind;
    let lacks = |thing, what| Err(Refusal { thing, reason: format!("{what}, which `{kind}` lacks; use `newton`") });
    if let Some((slot, _)) = filled(&system.bodies).next() {
        return lacks(Thing::Body(slot), "is a rigid body");
    }
    if let Some(end) = system.junctions.iter().flatten().flatten().next() {
        return lacks(Thing::Rope(end.rope), "is tied to a junction");
    }
    for (slot, rope) in filled(&system.ropes) {
        if let Some(what) = lacked(rope) {
            return lacks(Thing::Rope(slot), what);
        }
        if kind == SolverKind::ImplicitCg || system.solver.substeps.is_some() {
            continue;
        }
        let step = Stability::of(rope, &system.environment).at_rest().safe_step();
        if step < SHORTEST_STEP.max(length / MOST_STEPS) {
            let steps = (length / step).ceil();
            let reason = format!(
                "is too stiff or too heavily damped for `{kind}`, which would need {steps:.0} substeps in this frame; \
                 use `newton`"
            );
            return Err(Refusal { thing: Thing::Rope(slot), reason });
        }
    }
    Ok(())
}
