//! Sliding nodes, which move along the rope's material: winches, sheaves, sliding loads and sliding contacts.
//!
//! Each has one unknown, the rest length δ that passes in the step from the segment after it to the one before. The
//! force along δ is the difference of the two tensions, the weight of the rope that passes, and the inertia of what runs
//! with it. A [`Staircase`] of motor, brake and stops resists that. A free pulley has none, so its two tensions are equal.
//!
//! A sliding node runs into a stop a twentieth of a segment short of a rope's end or of anything else fastened to it.

use glam::DVec3;
use rope_core::laws::drum::Layer;
use rope_core::math::Mat3;
use rope_core::rope::{Rope, SlidingNode, SlipState};
use rope_core::tuning::remeshing::SHORTEST_SEGMENT;
use rope_core::tuning::wrapping::LEAST_KEPT;

use super::staircase::{Fixed, Footing, Machine, Staircase};
use super::{Element, NewtonSystem, Outcome, StepReport};
use crate::model::{Context, Island, TimeStep};
use crate::tuning::contact::FRICTION_TOLERANCE;
use crate::tuning::newton::SIDEWAYS_FLOOR;
use crate::tuning::rigging::{FASTEST_SLIDE, SLIDING_DRAG, SLIDING_TOLERANCE};

/// What δ does to the rest length on each side.
const SIGNS: [f64; 2] = [1.0, -1.0];

/// A sliding node within one step. Each pair is for the side towards the rope's start, then the side towards its end.
struct Slide {
    rope: usize,
    node: usize,
    block: usize,
    /// The segments beside it, and their rest lengths when the step began.
    segments: [Option<(usize, f64)>; 2],
    machine: Machine,
    /// Whether each of the machine's limits is a real stop, or only a node that has yet to be merged away.
    stops: [bool; 2],
    /// The drive's speed after the step.
    driven: f64,
    /// A sheave's resistance over the load on its axle, and what that adds to the brake now, N.
    loss: f64,
    resistance: f64,
    stairs: Staircase,
    footing: Footing,
    /// The force that the last solve left for a riser to resist, N.
    push: f64,
    /// What runs with it, kg; its δ in the last step; and its velocity then, with the change of that.
    mass: f64,
    last: f64,
    velocity: [f64; 2],
    /// Stretched over unstretched length, beside it.
    stretch: f64,
}

/// The sliding nodes of a coupled island.
#[derive(Default)]
pub struct SlidingNodes(Vec<Slide>);

/// The longest step in which no sliding node of an island outruns the segment beside it, s.
pub fn longest_sliding_step(island: &Island) -> f64 {
    let of_rope = |rope: &Rope| {
        let size = |node: usize| rope.node_properties(node).segment_length;
        let steps = rope.state.sliding_nodes().map(|(node, own)| FASTEST_SLIDE * size(node) / own.speed.abs());
        steps.fold(f64::INFINITY, f64::min)
    };
    island.ropes.iter().map(|(_, rope)| of_rope(rope)).fold(f64::INFINITY, f64::min)
}

/// How much rope can pass from one `side` of the sliding node `own` at `node`, and whether a real stop ends that.
fn room(rope: &Rope, (node, own): (usize, &SlidingNode), side: usize) -> (f64, bool) {
    let nominal = rope.node_properties(node).segment_length;
    let (neighbour, segment) = Rope::beside(node, side);
    if neighbour > rope.segments() {
        // A winch may pay out without end, or what its drum holds.
        let stored = own.drum.map_or(f64::INFINITY, |drum| drum.stored);
        return (stored.min(nominal), stored < nominal);
    }
    let shared = rope.state.sliding_nodes().any(|(other, _)| other == neighbour);
    if shared && (rope.is_sliding_contact(node) || rope.is_sliding_contact(neighbour)) {
        // Rope runs straight through a span between edges, however short that is.
        return (nominal, false);
    }
    let shortest = SHORTEST_SEGMENT * rope.segment_properties(segment).segment_length;
    (
        (rope.free_rest(segment) - shortest).max(0.0) / if shared { 2.0 } else { 1.0 },
        !rope.can_merge(neighbour, side == 0),
    )
}

impl Slide {
    /// Adds the block of `own`, which is at `node` of the rope with this place in the island. Statics holds it still
    /// if it is a winch or a `load`.
    fn new(
        (index, rope): (usize, &Rope),
        (node, own): (usize, &SlidingNode),
        load: bool,
        step: &TimeStep,
        system: &mut NewtonSystem,
    ) -> Self {
        let side =
            |segment: Option<usize>| segment.filter(|&s| s < rope.segments()).map(|s| (s, rope.state.nodes[s].rest));
        let segments = [side(node.checked_sub(1)), side(Some(node))];
        let [before, after] = [0, 1].map(|side| room(rope, (node, own), side));
        let (length, [from, to]) = (step.bdf2.length, step.ends().map(|instant| instant.time));
        let leverage = own.drum.map_or(1.0, |drum| Layer::of(&drum, rope.node_properties(node)).leverage);
        let (target, mut driven) = own.drive(length, from.midpoint(to));
        let mut machine = Machine {
            limits: [-before.0, after.0],
            farthest: own.max_speed.unwrap_or(f64::INFINITY) * length * leverage,
            target: (target * leverage).clamp(-before.0, after.0),
            brake: own.brake_at(to).map(|brake| brake / leverage),
            motor: own.max_pull.unwrap_or(f64::INFINITY) / leverage,
        };
        if step.statics {
            (machine.target, driven) = (0.0, own.driven);
            if load || segments.contains(&None) {
                machine.brake = [f64::INFINITY; 2];
            }
        }
        let (stairs, coasting) = (Staircase::new(&machine), (own.speed * length).clamp(-before.0, after.0));
        let guess = if own.state == SlipState::Held { machine.target } else { coasting };
        let footing = stairs.footing_at(guess);
        let block = system
            .push(DVec3::X * if let Fixed::Displacement(fixed) = stairs.fixes(footing) { fixed } else { coasting });
        system.slides[system.trial.first[index] + node] = Some(block);
        Self {
            rope: index,
            node,
            block,
            segments,
            machine,
            stops: [before.1, after.1],
            driven,
            loss: own.loss,
            resistance: 0.0,
            stairs,
            footing,
            push: 0.0,
            mass: rope.sliding_mass(node, own),
            last: if step.bdf2.ratio > 0.0 { own.speed * length / step.bdf2.ratio } else { 0.0 },
            velocity: own.velocity,
            stretch: 1.0,
        }
    }

    /// Each segment beside it, and what δ does to its rest length.
    fn sides(&self) -> impl Iterator<Item = (usize, f64)> + use<> {
        self.segments.into_iter().zip(SIGNS).filter_map(|(side, sign)| Some((side?.0, sign)))
    }

    /// Its velocity at the end of a step in which this much has `passed`, and the change of that.
    fn velocity_after(&self, passed: f64, step: &TimeStep) -> [f64; 2] {
        let velocity = (passed - self.last * step.bdf2.beta) * step.bdf2.inverse_gamma_h;
        [velocity, velocity - self.velocity[0]]
    }

    /// Sets a sheave's resistance from the tensions that it has now. Returns whether the last solve still holds with that.
    fn resist(&mut self, rope: &Rope, system: &NewtonSystem) -> bool {
        let first = system.trial.first[self.rope];
        let pulls = self.sides().map(|(segment, sign)| {
            let own = &system.nodes[first + segment];
            (own.tension.max(0.0), if system.iteration == 0 { rope.edge(segment) } else { own.edge }.tangent * sign)
        });
        let (tensions, turn) = pulls.fold((0.0, DVec3::ZERO), |sums, pull| (sums.0 + pull.0, sums.1 + pull.1));
        let old = std::mem::replace(&mut self.resistance, self.loss * tensions * turn.length() / 2.0);
        let brake = self.machine.brake.map(|brake| brake + self.resistance);
        self.stairs = Staircase::new(&Machine { brake, ..self.machine });
        if system.iteration == 0 {
            self.footing = self.stairs.footing_at(system.displacement[self.block].x);
        }
        let holds =
            matches!(self.footing, Footing::Riser(_)) && self.stairs.next(self.footing, 0.0, self.push) == self.footing;
        holds || (old - self.resistance).abs() <= FRICTION_TOLERANCE * tensions / 4.0
    }

    /// The side whose limit it presses on.
    fn at_limit(&self) -> Option<usize> {
        let Fixed::Displacement(fixed) = self.stairs.fixes(self.footing) else { return None };
        let presses = |side: usize| self.push * SIGNS[side] < 0.0 || fixed != 0.0 || self.driven * SIGNS[side] < 0.0;
        (0..2).find(|&side| fixed == self.machine.limits[side] && presses(side))
    }

    fn state(&self) -> SlipState {
        match (self.stairs.fixes(self.footing), self.at_limit()) {
            (Fixed::Displacement(fixed), _) if fixed == self.machine.target => SlipState::Held,
            (_, Some(side)) => SlipState::Stopped(side),
            (Fixed::Displacement(towards) | Fixed::Force(towards), None) => {
                SlipState::Slipping(usize::from(towards > 0.0))
            }
        }
    }

    /// Adds its row.
    fn assemble(&mut self, rope: &Rope, context: &Context, step: &TimeStep, system: &mut NewtonSystem) {
        let (first, block, own) = (system.trial.first[self.rope], self.block, rope.node_properties(self.node));
        self.stretch = system.mean_stretch(self.sides().map(|(segment, _)| first + segment));
        let weight = context.environment.net_weight(own, system.trial.points[first + self.node].start);
        let drag = SLIDING_DRAG * own.mass_per_length * own.segment_length * step.bdf2.inertial_stiffness()
            + SIDEWAYS_FLOOR * own.axial_stiffness / own.segment_length;
        let (passed, mass) = (system.displacement[block].x, self.mass);
        let gained = self.velocity_after(passed, step)[1] - self.velocity[1] * step.bdf2.beta;
        let mut push = -drag * passed - mass * gained * step.bdf2.inverse_gamma_h;
        system.matrix.stiffen_scalar(block, drag + mass * step.bdf2.inertial_stiffness());
        if let Some(wrap) = rope.wrap_at(self.node) {
            push -= weight.dot(wrap.sides[1].reach - wrap.sides[0].reach);
        }
        for (segment, sign) in self.sides() {
            let (point, iterate) = (first + segment, &system.nodes[first + segment]);
            let (stiffness, gain) = (iterate.line.slope * rope.cache.lumps[segment].inverse_rest, sign * self.stretch);
            push += gain * iterate.line.at(iterate.measured) - weight.dot(iterate.edge.vector()) / 2.0;
            let coupling = Mat3::outer(DVec3::X, iterate.edge.tangent * (stiffness * gain));
            system.matrix.stiffen_scalar(block, stiffness * gain * gain);
            system.matrix.couple(block, point, coupling);
            system.matrix.couple(block, point + 1, coupling * -1.0);
            // Of two that share a segment, the second adds what couples them.
            if let Some(other) = system.slides[point].filter(|_| sign > 0.0) {
                let theirs = system.mean_stretch((point - usize::from(segment > 0))..=point);
                system.matrix.couple(
                    block,
                    other,
                    Mat3::outer(DVec3::X, DVec3::X * (-stiffness * self.stretch * theirs)),
                );
            }
        }
        match self.stairs.fixes(self.footing) {
            Fixed::Displacement(fixed) => system.prescribe(block, DVec3::X * fixed),
            Fixed::Force(force) => push -= force * self.stretch,
        }
        system.matrix.residual[block].x = push;
    }
}

impl SlidingNodes {
    /// Sets the rest lengths to what each δ says. Returns false if a segment has all but run out.
    fn pass_rope(&self, island: &mut Island, system: &mut NewtonSystem) -> bool {
        self.rewind(island);
        for slide in &self.0 {
            let (passed, rope) = (&mut system.displacement[slide.block].x, &mut *island.ropes[slide.rope].1);
            *passed = passed.clamp(slide.machine.limits[0], slide.machine.limits[1]);
            slide.sides().for_each(|(segment, sign)| rope.state.nodes[segment].rest += sign * *passed);
        }
        let mut sound = true;
        for slide in &self.0 {
            let rope = &mut *island.ropes[slide.rope].1;
            for (segment, before) in slide.segments.into_iter().flatten() {
                let rest = rope.state.nodes[segment].rest;
                let least = LEAST_KEPT * before.min(SHORTEST_SEGMENT * rope.segment_properties(segment).segment_length);
                rope.cache.lumps[segment].inverse_rest = 1.0 / rest.max(least);
                sound &= rest >= least;
            }
        }
        sound
    }
}

impl Element for SlidingNodes {
    fn predict(&mut self, island: &mut Island, _: &Context, step: &TimeStep, system: &mut NewtonSystem) -> Option<()> {
        self.0.clear();
        system.slides.clear();
        for (index, (_, rope)) in island.ropes.iter().enumerate() {
            let pins = rope.state.pins.iter().filter(|pin| pin.sliding.is_some()).count();
            let loads = pins..rope.state.sliding_fittings().count();
            for (number, own) in rope.state.sliding_nodes().enumerate() {
                system.slides.resize(system.trial.points.len(), None);
                self.0.push(Slide::new((index, rope), own, loads.contains(&number), step, system));
            }
        }
        Some(())
    }

    fn follow(&mut self, island: &mut Island, _: &Context, _: &TimeStep, system: &mut NewtonSystem, _: f64) -> bool {
        let sheaves = self.0.iter_mut().filter(|slide| slide.loss > 0.0);
        let settled = sheaves.fold(true, |all, slide| slide.resist(&island.ropes[slide.rope].1, system) & all);
        self.pass_rope(island, system) && settled
    }

    fn assemble(&mut self, island: &mut Island, context: &Context, step: &TimeStep, system: &mut NewtonSystem) {
        self.0.iter_mut().for_each(|slide| slide.assemble(&island.ropes[slide.rope].1, context, step, system));
    }

    /// Takes the solve's δ into the strains of the segments.
    fn update(&mut self, island: &mut Island, _: &Context, _: &TimeStep, system: &mut NewtonSystem) -> bool {
        let mut converged = true;
        for slide in &mut self.0 {
            let (rope, increment) = (&island.ropes[slide.rope].1, system.increment[slide.block].x);
            for (segment, sign) in slide.sides() {
                let (point, inverse_rest) =
                    (system.trial.first[slide.rope] + segment, rope.cache.lumps[segment].inverse_rest);
                system.nodes[point].measured -= sign * slide.stretch * increment * inverse_rest;
                let [leaves, enters] =
                    [point, point + 1].map(|end| system.slides[end].map_or(0.0, |block| system.increment[block].x));
                converged &= (enters - leaves).abs() * inverse_rest < SLIDING_TOLERANCE;
            }
            slide.push = system.matrix.residual[slide.block].x / slide.stretch;
            let footing = slide.stairs.next(slide.footing, system.displacement[slide.block].x + increment, slide.push);
            converged &=
                slide.stairs.fixes(std::mem::replace(&mut slide.footing, footing)) == slide.stairs.fixes(footing);
        }
        converged
    }

    fn rewind(&self, island: &mut Island) {
        for slide in &self.0 {
            let rope = &mut *island.ropes[slide.rope].1;
            for (segment, rest) in slide.segments.into_iter().flatten() {
                (rope.state.nodes[segment].rest, rope.cache.lumps[segment].inverse_rest) = (rest, 1.0 / rest);
            }
        }
    }

    fn report(&self, _: &Island, _: &TimeStep, _: &NewtonSystem, report: &mut StepReport) {
        // It has run into a node that should have been merged away first.
        report.too_long |= self.0.iter().any(|slide| slide.at_limit().is_some_and(|side| !slide.stops[side]));
    }

    fn commit(
        &mut self,
        island: &mut Island,
        _: &Context,
        step: &TimeStep,
        system: &mut NewtonSystem,
        _: &mut Outcome,
    ) {
        self.pass_rope(island, system);
        for slides in self.0.chunk_by(|a, b| a.rope == b.rope) {
            let (rope, mut wound) = (&mut island.ropes[slides[0].rope].1, 0.0);
            rope.forget_distant_stops();
            for slide in slides {
                if let Some(side) = slide.at_limit().filter(|&side| slide.stops[side]) {
                    let speed = system.displacement[slide.block].x / step.bdf2.length;
                    rope.note_stop(slide.node, side, (!step.statics).then_some(speed));
                }
            }
            for (slide, (node, own)) in slides.iter().zip(rope.state.sliding_nodes_mut()) {
                let passed = system.displacement[slide.block].x;
                (own.speed, own.velocity) = (passed / step.bdf2.length, slide.velocity_after(passed, step));
                (own.driven, own.state) = (slide.driven, slide.state());
                if let Some(drum) = &mut own.drum {
                    drum.stored = (drum.stored - passed * SlidingNode::outwards(node == 0)).max(0.0);
                }
                wound += if node == 0 { passed } else { 0.0 };
            }
            rope.state.origin += wound;
            rope.state.history.last = step.bdf2.length;
            if rope.model.is_uniform() {
                rope.refresh();
            } else {
                rope.refresh_materials_beside(slides.iter().map(|slide| slide.node));
            }
        }
    }
}
