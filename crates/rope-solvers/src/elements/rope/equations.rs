//! The equations of one implicit step for a rope, or for several side by side in lanes.
//!
//! The unknown is each node's displacement u over the step. BDF2 gives its velocity v and acceleration a from u, and
//! Newton's method drives the residual f(x + u, v) − m a to zero. Working in displacements keeps full precision far
//! from the origin.
//!
//! Each segment's tension is carried as an unknown of its own. After a solve it comes from the linearised strain, and
//! that value, not the one that the new length would give, sets the sideways stiffness max(T, 0) / |e| of the next
//! iteration. A swinging segment's length is wrong to second order, which in steel is a huge tension; carrying it
//! keeps that out of the matrix.

use glam::DVec3;
use rope_core::laws::bending::Angle;
use rope_core::laws::environment::Environment;
use rope_core::laws::seabed::{Seabed, SeabedContact};
use rope_core::laws::tension::{LinearPiece, TensionLaw};
use rope_core::laws::waves::WaterMotion;
use rope_core::laws::{Edge, Lump};
use rope_core::math::{Real, Vector};
use rope_core::rope::{Node, Wrap, WrapSide};
use rope_core::time::Bdf2;

use super::parameters::{Coefficients, LaneParameters};

/// What an iteration works out for a node and the segment after it.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct NodeIterate<T: Real> {
    /// u.
    pub displacement: T::Vec,
    /// The strain and tension that are carried.
    pub strain: T,
    pub tension: T,
    pub edge: Edge<T>,
    /// The strain that the segment's length gives.
    pub measured: T,
    /// The piece of the law of tension in use.
    pub line: LinearPiece<T>,
    /// The segment's sideways stiffness.
    pub across: T,
    /// Between the segment before and this one, if the rope bends.
    pub angle: Angle<T>,
}

impl<T: Real> NodeIterate<T> {
    #[inline(always)]
    pub fn blank(z: T) -> Self {
        let nil = T::Vec::lit(z, DVec3::ZERO);
        let (edge, line) = (Edge { tangent: nil, length: z, inverse: z }, LinearPiece { slope: z, offset: z });
        Self { displacement: nil, strain: z, tension: z, edge, measured: z, line, across: z, angle: Angle::new(z) }
    }

    #[inline(always)]
    fn predict(&mut self, node: &Node<T>, bdf2: &Bdf2<T>) {
        self.displacement = bdf2.predict(node.velocity, node.last_displacement, node.last_velocity_change);
        (self.strain, self.tension) = (node.strain, node.tension);
    }

    /// Chooses the piece of its segment's `law` for the next solve, which may be the step's `first`.
    #[inline(always)]
    fn choose_line(
        &mut self,
        law: &TensionLaw<T>,
        (node, lump): (&Node<T>, &Lump<T>),
        bdf2: &Bdf2<T>,
        piecewise: bool,
        first: bool,
    ) {
        let coasting = law.damped_part(node.strain) + node.last_strain_change * bdf2.beta;
        let mut line = law.line(coasting, bdf2.inverse_gamma_h);
        if piecewise {
            // A segment that was taut is first taken to stay so.
            let guess = T::select(node.tension.positive(), node.strain.at_least(coasting), self.measured);
            line = law.piece(line, if first { guess } else { self.strain }, lump.inverse_rest);
        }
        self.line = LinearPiece { slope: line.slope * node.intact, offset: line.offset * node.intact };
    }
}

/// The nodes being stepped, each with its lump and its iterate.
pub struct RopeEquations<'a, T: Real> {
    pub nodes: &'a mut [Node<T>],
    pub lumps: &'a mut [Lump<T>],
    pub iterates: &'a mut [NodeIterate<T>],
    /// The water's motion at each node, if there are waves.
    pub waves: &'a [WaterMotion<T>],
    pub parameters: &'a LaneParameters<T>,
    /// Each node's coefficients, if they differ.
    pub table: &'a [Coefficients<T>],
    pub bdf2: Bdf2<T>,
    pub environment: &'a Environment,
    /// Whether it is known to be of one section, with no surroundings, flexion springs, or damping other than axial.
    /// Where this is a constant, they are compiled out.
    pub plain: bool,
}

impl<'a, T: Real> RopeEquations<'a, T> {
    /// The same equations, with this value of `plain`.
    #[inline(always)]
    pub fn plain(&mut self, plain: bool) -> RopeEquations<'_, T> {
        let count = self.nodes.len();
        let (lumps, iterates) = (&mut self.lumps[..count], &mut self.iterates[..count]);
        RopeEquations { nodes: self.nodes, lumps, iterates, plain, ..*self }
    }

    /// 0 in every lane.
    #[inline(always)]
    pub fn zero(&self) -> T {
        self.bdf2.beta.lit(0.0)
    }

    /// The material at a node, and of the segment after it.
    #[inline(always)]
    pub(super) fn coefficients(&self, index: usize) -> &'a Coefficients<T> {
        self.table.get(index).filter(|_| !self.plain).unwrap_or(&self.parameters.uniform)
    }

    #[inline(always)]
    pub(super) fn seabed(&self) -> Option<Seabed> {
        if self.plain { None } else { self.environment.seabed() }
    }

    /// How a node meets the seabed after this displacement.
    #[inline(always)]
    pub(super) fn on_seabed(&self, seabed: &Seabed, index: usize, displacement: T::Vec) -> SeabedContact<T> {
        let segment = [self.parameters.finest_segment, self.coefficients(index).segment_stiffness];
        let contact = seabed.contact(&self.lumps[index], [self.nodes[index].position, displacement], segment);
        if self.is_buried(index) { SeabedContact { bears: contact.gap.mask(0), ..contact } } else { contact }
    }

    /// Whether a node is being lifted out of the seabed or the ground, which then do not act on it.
    #[inline(always)]
    pub(super) fn is_buried(&self, index: usize) -> bool {
        T::LANES == 1 && self.nodes[index].buried && self.lumps[index].free.lane(0) > 0.0
    }

    /// Sets each displacement to its first guess.
    #[inline(always)]
    pub fn predict(&mut self) {
        self.nodes.iter().zip(self.iterates.iter_mut()).for_each(|(node, iterate)| iterate.predict(node, &self.bdf2));
    }

    /// Works out each segment's geometry and law at the present displacements, and its angle if the rope `bends`.
    /// `first` is true until the step's first solve.
    #[inline(always)]
    pub fn linearise(&mut self, bends: bool, first: bool) {
        self.linearise_after(bends, first, |_, _, _| {});
    }

    /// Predicts and linearises in one pass. Pinned nodes keep the displacements that they have been given.
    #[inline(always)]
    pub fn predict_and_linearise(&mut self, bends: bool) {
        let bdf2 = self.bdf2;
        self.linearise_after(
            bends,
            true,
            #[inline(always)]
            |node, lump, iterate| {
                let (given, pinned) = (iterate.displacement, lump.is_real() & !lump.free.positive());
                iterate.predict(node, &bdf2);
                iterate.displacement = Vector::choose(pinned, given, iterate.displacement);
            },
        );
    }

    #[inline(always)]
    fn linearise_after(&mut self, bends: bool, first: bool, prepare: impl Fn(&Node<T>, &Lump<T>, &mut NodeIterate<T>)) {
        let (table, uniform, count) = (self.table, self.parameters.uniform.tension, self.nodes.len());
        // With one material, the law stays in registers.
        if table.is_empty() {
            self.linearise_segments(
                first,
                prepare,
                #[inline(always)]
                |_| uniform,
            );
        } else {
            self.linearise_segments(
                first,
                prepare,
                #[inline(always)]
                |index| table[index].tension,
            );
        }
        if bends {
            // In a loop of their own, the roots and divisions of several joints overlap.
            for index in 1..count {
                self.measure_angle(index);
            }
        }
    }

    #[inline(always)]
    fn measure_angle(&mut self, joint: usize) {
        self.iterates[joint].angle =
            Angle::new(self.iterates[joint - 1].edge.tangent.dot(self.iterates[joint].edge.tangent));
    }

    #[inline(always)]
    fn linearise_segments(
        &mut self,
        first: bool,
        prepare: impl Fn(&Node<T>, &Lump<T>, &mut NodeIterate<T>),
        law_of: impl Fn(usize) -> TensionLaw<T>,
    ) {
        let (piecewise, bdf2, count) = (self.parameters.piecewise, self.bdf2, self.nodes.len());
        let blank = NodeIterate::blank(self.zero());
        let (nodes, lumps, iterates) = (&self.nodes[..count], &self.lumps[..count], &mut self.iterates[..count]);
        let Some((last, rest)) = iterates.split_last_mut() else { return };
        (last.edge, last.measured, last.line) = (blank.edge, blank.measured, blank.line);
        prepare(&nodes[count - 1], &lumps[count - 1], last);
        let (mut ahead, mut next) = (last.displacement, nodes[count - 1].position);
        for (index, ((own, node), lump)) in rest.iter_mut().zip(nodes).zip(lumps).enumerate().rev() {
            let law = law_of(index);
            prepare(node, lump, own);
            let stretched = std::mem::replace(&mut ahead, own.displacement) - own.displacement;
            let vector = std::mem::replace(&mut next, node.position) - node.position + stretched;
            let edge = Edge::<T>::new(vector, lump.inverse_rest);
            let measured = edge.length * lump.inverse_rest + -1.0;
            (own.edge, own.measured) = (edge, measured);
            own.choose_line(&law, (node, lump), &bdf2, piecewise, first);
        }
    }
}

impl RopeEquations<'_, f64> {
    /// After [`linearise`](Self::linearise): gives the segments beside these `wraps` their true geometry. Each is a free
    /// part between tangent points that move with its nodes, and arcs of fixed length.
    pub fn linearise_wraps(&mut self, wraps: &[Wrap], bends: bool, first: bool) {
        for (index, wrap) in wraps.iter().enumerate() {
            let before = wraps[..index].last().filter(|other| other.node + 1 == wrap.node);
            let halves = [
                [before.map(|other| other.sides[1]).unwrap_or_default(), wrap.sides[0]],
                [wrap.sides[1], WrapSide::default()],
            ];
            for (segment, [from, to]) in [wrap.node - 1, wrap.node].into_iter().zip(halves) {
                let (node, lump, law) =
                    (&self.nodes[segment], &self.lumps[segment], &self.coefficients(segment).tension);
                let stretched = self.iterates[segment + 1].displacement - self.iterates[segment].displacement;
                let vector = self.nodes[segment + 1].position - node.position + (to.reach - from.reach) + stretched;
                let own = &mut self.iterates[segment];
                own.edge = Edge::new(vector, lump.inverse_rest);
                own.measured =
                    (own.edge.length + from.arc + from.slack + to.arc + to.slack - node.rest) * lump.inverse_rest;
                own.choose_line(law, (node, lump), &self.bdf2, self.parameters.piecewise, first);
            }
        }
        for joint in wraps.iter().filter(|_| bends).flat_map(|wrap| (wrap.node - 1).max(1)..=wrap.node + 1) {
            self.measure_angle(joint);
        }
    }
}
