//! The equations of one implicit step for a rope, or for several side by side in lanes.
//!
//! The unknown is each node's shift u over the step. BDF2 (see [`rope_core::pace`]) gives its velocity and
//! acceleration from u, and Newton's method drives the residual f(x + u, v) − m a to zero. Working in shifts keeps
//! full precision far from the origin.
//!
//! Each segment's tension is carried as an unknown of its own. After a solve it comes from the linearised strain, and
//! that value, not the one that the new length would give, sets the sideways stiffness max(T, 0) / |e| of the next
//! iteration. A swinging segment's length is wrong to second order, which in steel is a huge tension; carrying it
//! keeps that out of the matrix.

use glam::DVec3;
use rope_core::environment::{Environment, Sea};
use rope_core::forces::Edge;
use rope_core::forces::bend::{Joint, clamp_joint};
use rope_core::forces::stretch::Line;
use rope_core::forces::surroundings::{outside, steady_force};
use rope_core::math::{Mat3, Real, Sym3, Vector};
use rope_core::rope::Node;

use super::figures::{Figures, Steps};

/// Shares of the axial stiffness that are added across a segment and to a node, in the matrix alone, so that it
/// stays definite in floating point when nothing else holds them.
const SIDEWAYS_FLOOR: f64 = 1e-13;
const NODE_FLOOR: f64 = 1e-15;
/// The seabed's stiffness per kg of node, 1/s², beyond that of a segment: a node sinks a micrometre.
const SEABED: f64 = 1e7;

/// What a step works out for a node and the segment after it.
#[derive(Clone, Copy)]
pub struct Work<T: Real> {
    /// u.
    pub shift: T::Vec,
    /// The last solve's change to u.
    pub change: T::Vec,
    pub edge: Edge<T>,
    /// The strain that the segment's length gives.
    pub measured: T,
    /// The strain and tension that are carried.
    pub strain: T,
    pub tension: T,
    /// The piece of the law of tension in use.
    pub line: Line<T>,
    /// ∂E/∂e, and its derivative along and across the segment.
    pub pull: T::Vec,
    pub along: T,
    pub across: T,
    /// ∂²E/∂e∂e between the segment before and this one.
    pub coupling: Mat3<T>,
}

impl<T: Real> Work<T> {
    #[inline(always)]
    pub fn blank(z: T) -> Self {
        let nil = T::Vec::lit(z, DVec3::ZERO);
        let (edge, line) = (Edge { tangent: nil, length: z, inverse: z }, Line { slope: z, offset: z });
        let (measured, strain, tension, coupling) = (z, z, z, Mat3::zero(z));
        Self {
            shift: nil,
            change: nil,
            edge,
            measured,
            strain,
            tension,
            line,
            pull: nil,
            along: z,
            across: z,
            coupling,
        }
    }

    /// The segment's stiffness matrix.
    #[inline(always)]
    pub fn stiffness(&self) -> Sym3<T> {
        Sym3::axial(self.edge.tangent, self.along, self.across)
    }
}

/// A node's row of the system: its blocks with itself and the two nodes after it, and the force that is left over.
pub struct Row<T: Real> {
    pub diagonal: Sym3<T>,
    pub next: Mat3<T>,
    pub after: Mat3<T>,
    pub residual: T::Vec,
}

/// What a row takes from the segment before its node.
#[derive(Clone, Copy)]
pub struct Behind<T: Real> {
    stiffness: Sym3<T>,
    pull: T::Vec,
    vector: T::Vec,
}

impl<T: Real> Behind<T> {
    /// For the first node.
    #[inline(always)]
    pub fn nothing(zero: T) -> Self {
        let nil = T::Vec::lit(zero, DVec3::ZERO);
        Self { stiffness: Sym3::diagonal(zero), pull: nil, vector: nil }
    }
}

/// The nodes being stepped, with one `Work` for each.
pub struct Strand<'a, T: Real> {
    pub nodes: &'a mut [Node<T>],
    pub work: &'a mut [Work<T>],
    /// The water's motion at each node, if there are waves.
    pub seas: &'a [Sea<T>],
    pub figures: &'a Figures<T>,
    pub step: Steps<T>,
    pub environment: &'a Environment,
}

impl<T: Real> Strand<'_, T> {
    /// Sets each shift to its first guess.
    #[inline(always)]
    pub fn predict(&mut self) {
        for (node, work) in self.nodes.iter().zip(self.work.iter_mut()) {
            work.shift = self.step.guess(node.velocity, node.moved, node.gained);
            (work.strain, work.tension) = (node.strain, node.tension);
        }
    }

    /// Works out each segment's pull and stiffness at the present shifts. `first` is true until the step's first
    /// solve. `BENDS` adds the joints.
    #[inline(always)]
    pub fn linearise<const BENDS: bool>(&mut self, first: bool) {
        let (figures, step, count) = (self.figures, self.step, self.nodes.len());
        let (nodes, work) = (&self.nodes[..count], &mut self.work[..count]);
        let zero = step.rate.lit(0.0);
        let mut last_rate = T::Vec::lit(zero, DVec3::ZERO);
        for index in 0..count - 1 {
            let (node, next) = (&nodes[index], &nodes[index + 1]);
            let stretched = work[index + 1].shift - work[index].shift;
            let edge = Edge::<T>::new(next.position - node.position + stretched, node.inverse_rest);
            let measured = edge.length * node.inverse_rest + -1.0;
            let coasting = figures.stretch.felt(node.strain) + node.strained * step.memory;
            let mut line = figures.stretch.line(coasting, step.rate);
            if figures.piecewise {
                // A segment that was taut is first taken to stay so.
                let guess = T::select(node.tension.positive(), node.strain.at_least(coasting), measured);
                line = figures.stretch.piece(line, if first { guess } else { work[index].strain });
            }
            line = Line { slope: line.slope * node.intact, offset: line.offset * node.intact };
            let mut pull = edge.tangent * line.at(measured);
            let mut along = line.slope * node.inverse_rest;
            let mut across = work[index].tension.at_least(zero) * edge.inverse + along * SIDEWAYS_FLOOR;
            let mut rate = last_rate;
            if figures.damped {
                rate = step.rate_of(stretched, next.moved - node.moved);
                let damping = figures.relative_damping * node.inverse_rest * node.intact;
                pull += rate * damping;
                (along, across) = (along + damping * step.rate, across + damping * step.rate);
            }
            if BENDS && index > 0 {
                let before = &mut work[index - 1];
                let joint = Joint::new(before.edge, edge);
                let mut stiffness = figures.bending_stiffness * node.joint;
                let mut pulls = if figures.flexion {
                    joint.flexion_pulls(stiffness * (nodes[index - 1].inverse_rest + node.inverse_rest))
                } else {
                    joint.angle_pulls(stiffness)
                };
                let unit = joint.coupling();
                let coupling = if figures.damped {
                    let (angular, linear) =
                        (figures.bending_damping * node.joint, figures.flexion_damping * node.joint * 0.5);
                    let (turning, chord) = (joint.damping_pulls(unit, last_rate, rate), (last_rate + rate) * linear);
                    pulls = [pulls[0] + turning[0] * angular + chord, pulls[1] + turning[1] * angular + chord];
                    stiffness = stiffness + angular * step.rate;
                    let even = linear * step.rate;
                    (before.along, before.across) = (before.along + even, before.across + even);
                    (along, across) = (along + even, across + even);
                    unit * stiffness + Sym3::diagonal(even).full()
                } else {
                    unit * stiffness
                };
                before.pull += pulls[0];
                before.across = before.across + stiffness * before.edge.inverse * before.edge.inverse;
                pull += pulls[1];
                across = across + stiffness * edge.inverse * edge.inverse;
                work[index].coupling = coupling;
            }
            last_rate = rate;
            let own = &mut work[index];
            (own.edge, own.measured, own.line, own.pull, own.along, own.across) =
                (edge, measured, line, pull, along, across);
        }
        let blank = Work::blank(zero);
        let last = &mut work[count - 1];
        (last.edge, last.pull, last.along, last.across, last.coupling) =
            (blank.edge, blank.pull, zero, zero, blank.coupling);
        work[0].coupling = blank.coupling;
    }

    /// Bends `segment` towards `direction` in the lanes where `held` is 1.
    #[inline(always)]
    pub fn clamp(&mut self, segment: usize, direction: T::Vec, held: T) {
        let (node, work) = (&self.nodes[segment], &mut self.work[segment]);
        let stiffness = self.figures.bending_stiffness * node.inverse_rest * node.intact * held * 2.0;
        work.pull += clamp_joint(direction, work.edge).angle_pulls(stiffness)[1];
        work.across = work.across + stiffness * work.edge.inverse * work.edge.inverse;
    }

    /// A node's height above the seabed at `bed` after `shift`, where the seabed bears on it, and its stiffness.
    #[inline(always)]
    pub(super) fn seabed(&self, node: &Node<T>, shift: T::Vec, bed: f64) -> (T, T::Mask, T) {
        let up = T::Vec::lit(node.mass, self.environment.up);
        let gap = (node.position.dot(up) + -bed) + shift.dot(up);
        let bears = gap.below(self.figures.nominal * 1e-13) & node.free.positive();
        (gap, bears, self.figures.segment_stiffness + node.mass * SEABED)
    }

    /// The row of node `index`. Rows must be taken in order, passing `behind` along.
    #[inline(always)]
    pub fn row<const BENDS: bool>(&self, index: usize, behind: &mut Behind<T>) -> Row<T> {
        let (node, work, step) = (&self.nodes[index], &self.work[index], &self.step);
        let velocity = step.rate_of(work.shift, node.moved);
        let acceleration = step.rate_of(velocity - node.velocity, node.gained);
        let own = work.stiffness();
        let inertia = node.mass * step.rate * step.rate + work.along * NODE_FLOOR;
        let mut diagonal = (behind.stiffness + own).plus_diagonal(inertia);
        let mut residual = work.pull - behind.pull - acceleration * node.mass;
        if self.environment.is_empty() {
            residual += steady_force(self.environment, node);
        } else {
            let vector = work.edge.vector() * node.intact;
            let point = [node.position + work.shift, velocity, (behind.vector + vector) * node.mass.lit(0.5)];
            let sea =
                if self.environment.has_waves() { self.seas[index] } else { self.environment.still_sea(node.mass) };
            let outside = outside(self.environment, &self.figures.hull, node, point, &sea);
            let (up, mut lift) = (T::Vec::lit(node.mass, self.environment.up), outside.lift_stiffness);
            residual += outside.force - outside.added_mass.times(acceleration);
            if let Some(bed) = self.environment.seabed() {
                let (gap, bears, stiffness) = self.seabed(node, work.shift, bed);
                residual -= up * (stiffness * gap).only(bears);
                lift = lift + stiffness.only(bears);
            }
            diagonal =
                diagonal + (outside.added_mass * step.rate + outside.damping) * step.rate + Sym3::outer(up, lift);
            behind.vector = vector;
        }
        (behind.stiffness, behind.pull) = (own, work.pull);
        let (mut next, mut after) = ((own * node.mass.lit(-1.0)).full(), Mat3::zero(node.mass));
        if BENDS {
            let ahead = self.work[(index + 1).min(self.work.len() - 1)].coupling;
            diagonal = diagonal - work.coupling.doubled();
            (next, after) = (next + work.coupling + ahead, ahead * node.mass.lit(-1.0));
        }
        Row { diagonal, next, after, residual }
    }
}
