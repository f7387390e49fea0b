//! A rope's own equations: inertia, surroundings, [`stretch`] and [`bend`].
//!
//! They are written once, in [`RopeEquations`], for one rope or for several in SIMD lanes. The integrator for free ropes
//! hands their rows straight to the banded solver. In a coupled island, [`Ropes`] adds them to the sparse matrix.

mod bend;
mod column;
mod equations;
mod parameters;
mod row;
mod stretch;
mod update;

use std::ops::Range;

use glam::DVec3;
use rope_core::laws::waves::WaterMotion;
use rope_core::rope::{Rope, Wrap};

pub use self::bend::ClampedSegment;
pub use self::column::break_symmetry;
pub use self::equations::{NodeIterate, RopeEquations};
pub use self::parameters::{Coefficients, LaneParameters, banded_bending, is_damped, is_piecewise};
pub use self::row::RowCarry;
pub use self::update::{Progress, is_large};
use super::{Element, LocalError, Mover, NewtonSystem, Outcome, StepReport};
use crate::linalg::SparseSystem;
use crate::linalg::band::Pending;
use crate::model::{Context, Island, Thing, TimeStep};
use crate::tuning::newton::TENSION_DECAY;
use crate::tuning::statics::STALE_TENSION;

/// The ropes of a coupled island.
#[derive(Default)]
pub struct Ropes {
    members: Vec<Member>,
    /// The coefficients of each node of the ropes that have several sections.
    table: Vec<Coefficients<f64>>,
    /// The water's motion at each node, if there are waves.
    waves: Vec<WaterMotion>,
    /// The tension that set each segment's sideways stiffness in the last iteration.
    recent: Vec<f64>,
    pins: Vec<PinnedNode>,
}

/// One rope.
struct Member {
    /// Its blocks, and its part of the table.
    blocks: Range<usize>,
    table: Range<usize>,
    parameters: LaneParameters<f64>,
    /// What its weakest section must bear, and its local error, after the last solve that it took part in.
    peak: f64,
    error: LocalError,
    /// Whether a segment was then compressed.
    compressed: bool,
}

/// A node that is pinned to the world.
struct PinnedNode {
    /// Its rope's place in the island, its place among that rope's pins, and its block.
    rope: usize,
    pin: usize,
    block: usize,
    /// In the whole step.
    displacement: DVec3,
    force: DVec3,
}

impl Ropes {
    /// Whether the sideways stiffness of the rope with this place in the island, and this `weight`, was set by a
    /// tension that it no longer has by far.
    fn is_stale(&self, index: usize, iterates: &[NodeIterate<f64>], weight: f64) -> bool {
        let blocks = &self.members[index].blocks;
        let tension = iterates[blocks.clone()].iter().map(|own| own.tension).fold(0.0, f64::max);
        weight > 0.0 && self.recent[blocks.clone()].iter().any(|&recent| recent > STALE_TENSION * (tension + weight))
    }

    /// The equations of the rope with this place in the island.
    fn equations<'a>(
        &'a self,
        (index, rope): (usize, &'a mut Rope),
        iterates: &'a mut [NodeIterate<f64>],
        context: &'a Context,
        step: &TimeStep,
    ) -> RopeEquations<'a, f64> {
        let Member { blocks, table, parameters, .. } = &self.members[index];
        RopeEquations {
            nodes: &mut rope.state.nodes,
            lumps: &mut rope.cache.lumps,
            iterates: &mut iterates[blocks.clone()],
            waves: self.waves.get(blocks.clone()).unwrap_or_default(),
            parameters,
            table: &self.table[table.clone()],
            bdf2: step.bdf2,
            environment: context.environment,
            plain: false,
        }
    }
}

impl Element for Ropes {
    fn predict(
        &mut self,
        island: &mut Island,
        context: &Context,
        step: &TimeStep,
        system: &mut NewtonSystem,
    ) -> Option<()> {
        system.nodes.resize(system.trial.points.len(), NodeIterate::blank(0.0));
        system.tensions.clear();
        system.tensions.extend(island.ropes.iter().map(|(_, rope)| [rope.cache.extent.tension[1]; 2]));
        self.members.clear();
        self.table.clear();
        self.waves.clear();
        self.pins.clear();
        self.recent.clear();
        self.recent.resize(system.nodes.len(), 0.0);
        for index in 0..island.ropes.len() {
            let (blocks, start) = (system.trial.points_of(index), self.table.len());
            let (first, parameters) =
                (blocks.start, LaneParameters::new(0.0, &island.ropes[index..=index], &mut self.table));
            let table = start..self.table.len();
            self.members.push(Member {
                blocks,
                table,
                parameters,
                peak: 0.0,
                error: LocalError::default(),
                compressed: false,
            });
            let rope = &mut *island.ropes[index].1;
            self.equations((index, rope), &mut system.nodes, context, step).predict();
            for (number, pin) in rope.state.pins.iter().enumerate().filter(|(_, pin)| !pin.is_free()) {
                if let Some(displacement) = step.pin_displacement(&pin.drive, rope.hub(pin.node)) {
                    let block = first + pin.node;
                    system.nodes[block].displacement = displacement;
                    self.pins.push(PinnedNode { rope: index, pin: number, block, displacement, force: DVec3::ZERO });
                }
            }
        }
        for block in 0..system.nodes.len() {
            system.push(system.nodes[block].displacement);
        }
        if context.environment.has_waves() {
            let ends = system.trial.points.iter().zip(&system.nodes).map(|(point, own)| point.start + own.displacement);
            self.waves.extend(ends.map(|end| context.environment.water_motion(end, step.after().time)));
        }
        Some(())
    }

    fn assemble(&mut self, island: &mut Island, context: &Context, step: &TimeStep, system: &mut NewtonSystem) {
        for (index, (_, rope)) in island.ropes.iter_mut().enumerate() {
            if system.active_set.members[index].resting {
                continue;
            }
            let (blocks, bends) = (self.members[index].blocks.clone(), banded_bending(rope).is_some());
            let carried = self.recent[blocks.clone()].iter_mut().zip(&system.displacement[blocks.clone()]);
            for (own, (recent, &displacement)) in system.nodes[blocks.clone()].iter_mut().zip(carried) {
                (own.displacement, own.tension) = (displacement, own.tension.max(*recent * TENSION_DECAY));
                *recent = own.tension;
            }
            let wraps = std::mem::take(&mut rope.state.wraps);
            let equations = self.equations((index, rope), &mut system.nodes, context, step);
            let add = if bends { add_rows::<true> } else { add_rows::<false> };
            add(equations, &wraps, blocks.start, &mut system.matrix, system.iteration == 0);
            rope.state.wraps = wraps;
        }
        self.pins.iter().for_each(|pin| system.prescribe(pin.block, pin.displacement));
    }

    fn update(&mut self, island: &mut Island, context: &Context, step: &TimeStep, system: &mut NewtonSystem) -> bool {
        let active = &mut system.active_set.members;
        for pin in self.pins.iter_mut().filter(|pin| !active[pin.rope].resting) {
            pin.force = system.matrix.residual[pin.block];
        }
        for (index, (_, rope)) in island.ropes.iter_mut().enumerate() {
            if active[index].resting {
                continue;
            }
            let increments = &system.increment[self.members[index].blocks.clone()];
            let progress =
                self.equations((index, rope), &mut system.nodes, context, step).update(true, |node| increments[node]);
            let moving = progress.increment >= system.negligible * system.negligible
                && is_large(progress.increment, progress.displacement, rope.finest_segment());
            let stale = step.statics && self.is_stale(index, &system.nodes, active[index].weight);
            active[index].unconverged = progress.nonlinear || moving || stale;
            (self.members[index].peak, self.members[index].error) = (progress.peak, progress.error);
            system.tensions[index][1] = progress.tension;
            self.members[index].compressed = progress.least < 0.0;
        }
        !active.iter().any(|member| member.unconverged)
    }

    fn perturb(&self, island: &mut Island, context: &Context, step: &TimeStep, system: &mut NewtonSystem) -> bool {
        // A host's body presses on its rope whenever the estimate of the host's forces overshoots, and that is no load.
        if island.bodies.iter().any(|(_, body)| body.external.is_some()) {
            return false;
        }
        let mut any = false;
        for (index, (_, rope)) in island.ropes.iter_mut().enumerate() {
            any |= self.members[index].compressed
                && self.equations((index, rope), &mut system.nodes, context, step).break_symmetry(true) != 0;
        }
        any
    }

    fn report(&self, island: &Island, step: &TimeStep, system: &NewtonSystem, report: &mut StepReport) {
        let mut highest = [0.0_f64; 2];
        for (((_, rope), member), &tension) in island.ropes.iter().zip(&self.members).zip(&system.tensions) {
            report.error += member.error;
            report.easing |= rope.cache.buried;
            report.too_long |= step.overshoots(member.peak, rope.strength(step.after().time));
            report.movers.extend(Some(Mover::of_rope(rope, member.error, tension)).filter(|mover| mover.lumped));
            highest = [highest[0].max(tension[0]), highest[1].max(tension[1])];
        }
        // Without a load, a rope's tension may come from anything that it is tied to or touches.
        if island.bodies.is_empty() {
            report.movers.push(Mover { error: report.error, tension: highest, lumped: false });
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
        let time = step.after().time;
        for (index, (slot, rope)) in island.ropes.iter_mut().enumerate() {
            let (parts, size) =
                (!step.statics && self.members[index].peak >= rope.strength(time), rope.finest_segment());
            let mut equations = self.equations((index, rope), &mut system.nodes, context, step);
            let extent = equations.commit(true, false);
            if step.statics {
                let distances = equations.iterates.iter().map(|own| own.displacement.length());
                outcome.travel.note(Thing::Rope(*slot), distances.fold(0.0, f64::max), size);
            }
            if parts {
                let length = equations.part(0);
                rope.spare(length, time);
                outcome.parted = true;
            }
            rope.cache.extent = extent;
            rope.state.peak.raise(extent.tension[1], time);
            if rope.cache.buried {
                rope.unbury(context.environment);
            }
        }
        self.pins.iter().for_each(|pin| island.ropes[pin.rope].1.state.pins[pin.pin].set_force(pin.force, time));
    }
}

/// Linearises a rope whose blocks begin at `first`, and writes its rows into `matrix`.
fn add_rows<const BENDS: bool>(
    mut equations: RopeEquations<f64>,
    wraps: &[Wrap],
    first: usize,
    matrix: &mut SparseSystem,
    first_solve: bool,
) {
    equations.linearise(BENDS, first_solve);
    equations.linearise_wraps(wraps, BENDS, first_solve);
    let mut equations = equations.plain(false);
    let (count, mut pending, mut carry) = (equations.nodes.len(), Pending::nothing(0.0), RowCarry::nothing(0.0, &[]));
    for index in 0..count {
        let (row, block) = (equations.row::<BENDS>(index, &mut pending, &mut carry), first + index);
        (matrix.diagonal[block], matrix.residual[block]) = (row.diagonal, row.residual);
        if index + 1 < count {
            matrix.couple(block, block + 1, -row.next);
        }
        if BENDS && index + 2 < count {
            matrix.couple(block, block + 2, -row.after);
        }
    }
}
