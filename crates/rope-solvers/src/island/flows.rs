//! Winches, sheaves and sliding loads: nodes that move along the rope's material.
//!
//! Each has one unknown, the rest length δ that passes in the step from the segment after it to the one before. The
//! force along δ is the difference of the two tensions, and the weight of the rope that passes. A drive or a brake
//! holds δ until that force exceeds the brake; a free pulley has a brake of zero, so its two tensions are equal.
//!
//! A flow runs into a stop a twentieth of a segment short of a rope's end or of anything else fastened to the rope.

use glam::DVec3;
use rope_core::math::Mat3;
use rope_core::rope::{Rope, Running, SHORTEST};

use super::Unknowns;
use crate::course::Course;
use crate::group::{Context, Group};
use crate::newton::strand::Work;

/// The most that may pass in a step, in nominal segments.
const FASTEST: f64 = 0.3;
/// The share of a segment's inertia that resists δ, so that it is defined in a slack rope.
const DRAG: f64 = 1e-3;

/// A flow within one step. Each pair is for the side towards the rope's start, then the side towards its end.
struct Passage {
    rope: usize,
    node: usize,
    block: usize,
    /// The segments beside it, and their rest lengths when the step began.
    segments: [Option<(usize, f64)>; 2],
    /// The least and greatest δ, and whether each is a real stop or only a node that has yet to be merged away.
    limits: [f64; 2],
    stops: [bool; 2],
    /// The δ that its drive wants, and the drive's speed after the step.
    target: f64,
    driven: f64,
    brake: [f64; 2],
    state: Running,
    /// Stretched over unstretched length, beside it.
    stretch: f64,
}

#[derive(Default)]
pub struct Flows(Vec<Passage>);

/// What δ does to the rest length on each side.
const SIGNS: [f64; 2] = [1.0, -1.0];

impl Passage {
    fn sides(&self) -> impl Iterator<Item = (usize, f64)> + use<> {
        self.segments.into_iter().zip(SIGNS).filter_map(|(side, sign)| Some((side?.0, sign)))
    }

    /// The state that fits a solve which gave `passed` as δ and, if δ was held, `push` as the force on it.
    fn next_state(&self, passed: f64, push: f64) -> Running {
        let outwards = |side: usize| -SIGNS[side];
        let beyond = |side: usize| (passed - self.limits[side]) * outwards(side) > 0.0;
        match self.state {
            Running::Held => {
                let slips =
                    |&side: &usize| push * outwards(side) > self.brake[side] && self.target != self.limits[side];
                (0..2).find(slips).map_or(Running::Held, Running::Slipping)
            }
            Running::Stopped(side) if push * outwards(side) >= self.brake[side] => self.state,
            Running::Stopped(side) => Running::Slipping(side),
            Running::Slipping(side) if beyond(side) => Running::Stopped(side),
            Running::Slipping(side) if self.brake == [0.0; 2] && beyond(1 - side) => Running::Stopped(1 - side),
            Running::Slipping(side) if self.brake != [0.0; 2] && (passed - self.target) * outwards(side) < 0.0 => {
                Running::Held
            }
            Running::Slipping(_) => self.state,
        }
    }
}

/// The least and greatest δ at `node`, and whether each is a real stop.
fn room(rope: &Rope, node: usize, segments: [Option<(usize, f64)>; 2]) -> ([f64; 2], [bool; 2]) {
    let sides = [0, 1].map(|side| {
        // A winch may pay out without end.
        let Some((segment, rest)) = segments[side] else { return (rope.nominal, false) };
        let neighbour = if segment == node { node + 1 } else { segment };
        let shared = if rope.flows().any(|(other, _)| other == neighbour) { 2.0 } else { 1.0 };
        ((rest - SHORTEST * rope.nominal).max(0.0) / shared, !rope.can_merge(neighbour, side == 0))
    });
    ([-sides[0].0, sides[1].0], [sides[0].1, sides[1].1])
}

impl Flows {
    /// The longest step in which no flow outruns the segment beside it.
    pub fn longest_step(group: &Group) -> f64 {
        let flows = group.ropes.iter().flat_map(|(_, rope)| rope.flows().map(|(_, flow)| (flow, rope.nominal)));
        flows.map(|(flow, nominal)| FASTEST * nominal / flow.speed.abs()).fold(f64::INFINITY, f64::min)
    }

    /// Adds the flows' blocks.
    pub fn begin(&mut self, group: &Group, course: &Course, unknowns: &mut Unknowns) {
        self.0.clear();
        for (index, (_, rope)) in group.ropes.iter().enumerate() {
            let sheaves = rope.holds.iter().filter(|hold| hold.flow.is_some()).count();
            for (number, (node, flow)) in rope.flows().enumerate() {
                let side =
                    |segment: Option<usize>| segment.filter(|&s| s < rope.segments()).map(|s| (s, rope.nodes[s].rest));
                let segments = [side(node.checked_sub(1)), side(Some(node))];
                let (limits, stops) = room(rope, node, segments);
                let (mut brake, (mut target, mut driven)) =
                    (flow.brake.map(|brake| brake.unwrap_or(f64::INFINITY)), flow.drive(course.step.length));
                let mut state = flow.state;
                if course.statics {
                    (target, driven) = (0.0, flow.driven);
                    if number >= sheaves || segments.contains(&None) {
                        brake = [f64::INFINITY; 2];
                    }
                }
                match state {
                    Running::Slipping(side) | Running::Stopped(side) if brake[side].is_infinite() => {
                        state = Running::Held
                    }
                    Running::Held if brake == [0.0; 2] => state = Running::Slipping(0),
                    _ => {}
                }
                let target = target.clamp(limits[0], limits[1]);
                let guess = if state == Running::Held {
                    target
                } else {
                    (flow.speed * course.step.length).clamp(limits[0], limits[1])
                };
                let block = unknowns.push(DVec3::X * guess);
                self.0.push(Passage {
                    rope: index,
                    node,
                    block,
                    segments,
                    limits,
                    stops,
                    target,
                    driven,
                    brake,
                    state,
                    stretch: 1.0,
                });
            }
        }
    }

    /// Puts the rest lengths back as they were when the step began.
    pub fn rewind(&self, group: &mut Group) {
        for passage in &self.0 {
            for (segment, rest) in passage.segments.into_iter().flatten() {
                let node = &mut group.ropes[passage.rope].1.nodes[segment];
                (node.rest, node.inverse_rest) = (rest, 1.0 / rest);
            }
        }
    }

    /// Sets the rest lengths to what the shifts say.
    pub fn follow(&self, group: &mut Group, unknowns: &mut Unknowns) {
        self.rewind(group);
        for passage in &self.0 {
            let passed = &mut unknowns.shift[passage.block].x;
            *passed = passed.clamp(passage.limits[0], passage.limits[1]);
            for (segment, sign) in passage.sides() {
                let node = &mut group.ropes[passage.rope].1.nodes[segment];
                node.rest += sign * *passed;
                node.inverse_rest = 1.0 / node.rest;
            }
        }
    }

    pub fn assemble(
        &mut self,
        group: &Group,
        context: &Context,
        course: &Course,
        unknowns: &mut Unknowns,
        work: &[Work<f64>],
    ) {
        for index in 0..self.0.len() {
            let (earlier, [passage, ..]) = self.0.split_at_mut(index) else { break };
            let (rope, first, block) =
                (&group.ropes[passage.rope].1, unknowns.stage.first[passage.rope], passage.block);
            let strains = passage.sides().map(|(segment, _)| work[first + segment].strain.max(0.0));
            passage.stretch = 1.0 + strains.sum::<f64>() / passage.sides().count() as f64;
            let (matrix, own) = (&mut unknowns.matrix, &rope.properties);
            let weight = context.environment.net_weight(own, unknowns.stage.points[first + passage.node].start);
            let drag = DRAG * own.mass_per_length * rope.nominal * course.step.rate.powi(2)
                + 1e-13 * own.axial_stiffness / rope.nominal;
            matrix.stiffen_scalar(block, drag);
            let mut push = -drag * unknowns.shift[block].x;
            for (segment, sign) in passage.sides() {
                let (point, work) = (first + segment, &work[first + segment]);
                let (stiffness, lever) = (work.line.slope * rope.nodes[segment].inverse_rest, sign * passage.stretch);
                push += lever * work.line.at(work.measured) - weight.dot(work.edge.vector()) / 2.0;
                matrix.stiffen_scalar(block, stiffness * lever * lever);
                let coupling = Mat3::outer(DVec3::X, work.edge.tangent * (stiffness * lever));
                matrix.couple(block, point, coupling);
                matrix.couple(block, point + 1, coupling * -1.0);
                for other in earlier
                    .iter()
                    .filter(|other| other.rope == passage.rope && other.sides().any(|side| side.0 == segment))
                {
                    matrix.couple(
                        block,
                        other.block,
                        Mat3::outer(DVec3::X, DVec3::X * (-stiffness * passage.stretch * other.stretch)),
                    );
                }
            }
            match passage.state {
                Running::Held => unknowns.hold(block, DVec3::X * passage.target),
                Running::Stopped(side) => unknowns.hold(block, DVec3::X * passage.limits[side]),
                Running::Slipping(side) => push += SIGNS[side] * passage.brake[side] * passage.stretch,
            }
            unknowns.matrix.residual[block].x = push;
        }
    }

    /// Takes the solve's δ into the segments' strains, and returns whether the flows need no further iteration.
    pub fn update(&mut self, group: &Group, unknowns: &Unknowns, work: &mut [Work<f64>]) -> bool {
        let mut settled = true;
        for passage in &mut self.0 {
            let (rope, change) = (&group.ropes[passage.rope].1, unknowns.change[passage.block].x);
            for (segment, sign) in passage.sides() {
                let relative = change * rope.nodes[segment].inverse_rest;
                work[unknowns.stage.first[passage.rope] + segment].measured -= sign * passage.stretch * relative;
                settled &= relative.abs() < 1e-3;
            }
            let push = unknowns.matrix.residual[passage.block].x / passage.stretch;
            let state = passage.next_state(unknowns.shift[passage.block].x + change, push);
            settled &= std::mem::replace(&mut passage.state, state) == state;
        }
        settled
    }

    /// Whether the step was short enough that no flow ran into a node that should have been merged away first.
    pub fn had_room(&self) -> bool {
        self.0.iter().all(|passage| {
            let blocked = |side: usize| {
                passage.state == Running::Stopped(side)
                    || passage.state == Running::Held && passage.target == passage.limits[side]
            };
            !(0..2).any(|side| blocked(side) && !passage.stops[side])
        })
    }

    pub fn commit(&self, group: &mut Group, course: &Course, unknowns: &mut Unknowns) {
        self.follow(group, unknowns);
        for passages in self.0.chunk_by(|a, b| a.rope == b.rope) {
            let (rope, mut wound) = (&mut group.ropes[passages[0].rope].1, 0.0);
            for (passage, (node, flow)) in passages.iter().zip(rope.flows_mut()) {
                let passed = unknowns.shift[passage.block].x;
                flow.speed = if course.statics { 0.0 } else { passed / course.step.length };
                (flow.driven, flow.state) = (passage.driven, passage.state);
                wound += if node == 0 { passed } else { 0.0 };
            }
            rope.origin += wound;
            rope.pace.last = course.step.length;
            rope.refresh();
        }
    }
}
