//! What the paper solvers will not take.

use rope_core::def::{Solver, SolverKind};
use rope_core::laws::environment::Environment;
use rope_core::rope::Rope;

use super::stability::Stability;
use crate::model::{Body, End, Thing, filled};

/// An explicit solver refuses to pick a step shorter than this, s, or more steps than this in a frame.
const SHORTEST_STEP: f64 = 1e-6;
const MOST_STEPS: f64 = 1e7;

/// What a solver is asked to run, by slot.
pub struct Inventory<'a> {
    pub solver: &'a Solver,
    pub environment: &'a Environment,
    pub ropes: &'a [Option<Box<Rope>>],
    pub bodies: &'a [Option<Box<Body>>],
    pub junctions: &'a [Option<Vec<End>>],
}

/// Why the chosen solver will not take a frame.
#[derive(Clone, Debug)]
pub struct Refusal {
    /// The rope or body that it cannot handle.
    pub thing: Thing,
    /// The rest of a sentence that begins with the thing's name. It says that `newton` would do.
    pub reason: String,
}

/// The first thing about `rope` that only `newton` has.
fn lacked(rope: &Rope) -> Option<&'static str> {
    let (mut running, framed) =
        (rope.state.pins.iter().filter(|pin| pin.sliding.is_some()), !rope.state.material_frames.is_empty());
    let curved = rope.state.material_frames.iter().any(|material| material.joint.rest.length_squared() > 0.0);
    let is_end = |node| node == 0 || node == rope.segments();
    [
        (!rope.model.is_uniform(), "has `sections`"),
        (running.clone().any(|pin| is_end(pin.node)), "has a winch, or a sheave at its end"),
        (running.next().is_some(), "runs through a sheave"),
        (rope.state.loads.iter().any(|load| load.sliding.is_some()), "has a sliding load"),
        (rope.state.pins.iter().any(|pin| pin.junction().is_some()), "is tied to a junction"),
        (
            rope.state.pins.iter().any(|pin| pin.is_free() || pin.swivels()),
            "has a pin with `max_force` or `max_torque`",
        ),
        (rope.model.first.radial_stiffness.is_some(), "has a `radial_stiffness`"),
        (rope.model.first.edgewise_stiffness.is_some(), "has an `edgewise_stiffness`"),
        (rope.model.first.bending_friction > 0.0, "has `bending_friction`"),
        (rope.model.first.yield_curvature.is_some(), "has a `yield_curvature`"),
        (curved, "is curved at rest (`rest_curvature` or `keep_shape`)"),
        (framed, "has a `twist_stiffness`"),
    ]
    .into_iter()
    .find_map(|(has, what)| has.then_some(what))
}

/// Whether the solver can take a frame of `length` seconds.
pub fn check(all: &Inventory, length: f64) -> Result<(), Refusal> {
    let kind = all.solver.kind;
    let lacks = |thing, what| Err(Refusal { thing, reason: format!("{what}, which `{kind}` lacks; use `newton`") });
    if let Some((slot, _)) = filled(all.bodies).next() {
        return lacks(Thing::Body(slot), "is a rigid body");
    }
    if let Some(end) = all.junctions.iter().flatten().flatten().next() {
        return lacks(Thing::Rope(end.rope), "is tied to a junction");
    }
    for (slot, rope) in filled(all.ropes) {
        if let Some(what) = lacked(rope) {
            return lacks(Thing::Rope(slot), what);
        }
        if kind == SolverKind::ImplicitCg || all.solver.substeps.is_some() {
            continue;
        }
        let step = Stability::of(rope, all.environment).at_rest().safe_step();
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
