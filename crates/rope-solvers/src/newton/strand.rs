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
use rope_core::forces::bend::Angle;
use rope_core::forces::stretch::Line;
use rope_core::math::{Real, Vector};
use rope_core::rope::Node;

use super::figures::{Figures, Steps};

/// The seabed's stiffness per kg of node, 1/s², beyond that of a segment: a node sinks a micrometre.
const SEABED: f64 = 1e7;

/// What a step works out for a node and the segment after it.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Work<T: Real> {
    /// u.
    pub shift: T::Vec,
    /// The strain and tension that are carried.
    pub strain: T,
    pub tension: T,
    pub edge: Edge<T>,
    /// The strain that the segment's length gives.
    pub measured: T,
    /// The piece of the law of tension in use.
    pub line: Line<T>,
    /// The segment's sideways stiffness.
    pub across: T,
    /// Between the segment before and this one, if the rope bends.
    pub angle: Angle<T>,
}

impl<T: Real> Work<T> {
    #[inline(always)]
    pub fn blank(z: T) -> Self {
        let nil = T::Vec::lit(z, DVec3::ZERO);
        let (edge, line) = (Edge { tangent: nil, length: z, inverse: z }, Line { slope: z, offset: z });
        Self { shift: nil, strain: z, tension: z, edge, measured: z, line, across: z, angle: Angle::new(z) }
    }

    #[inline(always)]
    fn predict(&mut self, node: &Node<T>, step: &Steps<T>) {
        self.shift = step.guess(node.velocity, node.moved, node.gained);
        (self.strain, self.tension) = (node.strain, node.tension);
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
    /// Whether it is known to have no surroundings, flexion springs, or damping other than axial. Where this is a
    /// constant, they are compiled out.
    pub plain: bool,
}

impl<T: Real> Strand<'_, T> {
    /// The same strand, with this value of `plain`.
    #[inline(always)]
    pub fn plain(&mut self, plain: bool) -> Strand<'_, T> {
        let count = self.nodes.len();
        Strand { nodes: self.nodes, work: &mut self.work[..count], plain, ..*self }
    }

    /// The seabed's height.
    #[inline(always)]
    pub(super) fn bed(&self) -> Option<f64> {
        if self.plain { None } else { self.environment.seabed() }
    }

    /// Sets each shift to its first guess.
    #[inline(always)]
    pub fn predict(&mut self) {
        self.nodes.iter().zip(self.work.iter_mut()).for_each(|(node, work)| work.predict(node, &self.step));
    }

    /// Works out each segment's geometry and law at the present shifts, and its angle if the rope `bends`. `first` is
    /// true until the step's first solve.
    #[inline(always)]
    pub fn linearise(&mut self, bends: bool, first: bool) {
        self.linearise_after(bends, first, |_, _| {});
    }

    /// Predicts and linearises in one pass. Pinned nodes keep the shifts that they have been given.
    #[inline(always)]
    pub fn begin(&mut self, bends: bool) {
        let step = self.step;
        self.linearise_after(
            bends,
            true,
            #[inline(always)]
            |node, work| {
                let (given, pinned) = (work.shift, node.mass.positive() & !node.free.positive());
                work.predict(node, &step);
                work.shift = Vector::choose(pinned, given, work.shift);
            },
        );
    }

    #[inline(always)]
    fn linearise_after(&mut self, bends: bool, first: bool, prepare: impl Fn(&Node<T>, &mut Work<T>)) {
        let (figures, step, count) = (self.figures, self.step, self.nodes.len());
        let (nodes, work) = (&self.nodes[..count], &mut self.work[..count]);
        let (Some((last, rest)), blank) = (work.split_last_mut(), Work::blank(step.rate.lit(0.0))) else { return };
        (last.edge, last.measured, last.line) = (blank.edge, blank.measured, blank.line);
        prepare(&nodes[count - 1], last);
        let mut ahead = last.shift;
        for ((node, next), own) in nodes.iter().zip(&nodes[1..]).zip(rest).rev() {
            prepare(node, own);
            let stretched = std::mem::replace(&mut ahead, own.shift) - own.shift;
            let edge = Edge::<T>::new(next.position - node.position + stretched, node.inverse_rest);
            let measured = edge.length * node.inverse_rest + -1.0;
            let coasting = figures.stretch.felt(node.strain) + node.strained * step.memory;
            let mut line = figures.stretch.line(coasting, step.rate);
            if figures.piecewise {
                // A segment that was taut is first taken to stay so.
                let guess = T::select(node.tension.positive(), node.strain.at_least(coasting), measured);
                line = figures.stretch.piece(line, if first { guess } else { own.strain }, node.inverse_rest);
            }
            line = Line { slope: line.slope * node.intact, offset: line.offset * node.intact };
            (own.edge, own.measured, own.line) = (edge, measured, line);
        }
        if bends {
            // In a loop of their own, the roots and divisions of several joints overlap.
            for index in 1..count {
                work[index].angle = Angle::new(work[index - 1].edge.tangent.dot(work[index].edge.tangent));
            }
        }
    }

    /// A node's height above the seabed at `bed` after `shift`, where the seabed bears on it, and its stiffness.
    #[inline(always)]
    pub(super) fn seabed(&self, node: &Node<T>, shift: T::Vec, bed: f64) -> (T, T::Mask, T) {
        let up = T::Vec::lit(node.mass, self.environment.up);
        let gap = (node.position.dot(up) + -bed) + shift.dot(up);
        let bears = gap.below(self.figures.nominal * 1e-13) & node.free.positive();
        (gap, bears, self.figures.segment_stiffness + node.mass * SEABED)
    }
}
