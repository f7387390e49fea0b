//! The rows of a strand's linear system, from its first node to its last.

use glam::DVec3;
use rope_core::forces::bend::{Joint, clamp_joint};
use rope_core::forces::surroundings::{outside, steady_force};
use rope_core::math::{Mat3, Real, Sym3, Vector};

use super::strand::Strand;

/// Shares of the axial stiffness that are added across a segment and to a node, in the matrix alone, so that it
/// stays definite in floating point when nothing else holds them.
const SIDEWAYS_FLOOR: f64 = 1e-13;
const NODE_FLOOR: f64 = 1e-15;
/// Unlike +0, adding this changes no bit, so the compiler can leave it out.
const NOTHING: f64 = -0.0;

/// A node's equation: `diagonal` Δu₀ = `residual` + `next` Δu₁ + `after` Δu₂.
pub struct Row<T: Real> {
    pub diagonal: Sym3<T>,
    pub next: Mat3<T>,
    pub after: Mat3<T>,
    pub residual: T::Vec,
}

impl<T: Real> Row<T> {
    /// All zeros.
    #[inline(always)]
    pub fn nothing(zero: T) -> Self {
        let (block, residual) = (Mat3::zero(zero), Vector::lit(zero, DVec3::ZERO));
        Self { diagonal: Sym3::diagonal(zero), next: block, after: block, residual }
    }
}

/// The clamps of all lanes that grip one segment from one end.
#[derive(Clone, Copy)]
pub struct Grip<T: Real> {
    pub segment: usize,
    pub side: usize,
    pub direction: T::Vec,
    /// 1 in the lanes that have such a clamp, else 0.
    pub held: T,
}

/// ∂E/∂e of a segment, and its derivative along and across the segment.
#[derive(Clone, Copy)]
struct Spring<T: Real> {
    pull: T::Vec,
    along: T,
    across: T,
}

/// What the rows so far hand on to the next.
pub struct Behind<'a, T: Real> {
    /// Their parts of its diagonal block, and of the pull on its node. A solver may add what it eliminates.
    pub diagonal: Sym3<T>,
    pub pull: T::Vec,
    /// ∂²E/∂e∂e at its joint.
    coupling: Mat3<T>,
    /// The part of the next segment's spring that comes from the joint before it.
    spring: Spring<T>,
    /// The last segment's vector.
    vector: T::Vec,
    /// Those not yet reached, in order.
    grips: &'a [Grip<T>],
}

impl<'a, T: Real> Behind<'a, T> {
    /// For the first node.
    #[inline(always)]
    pub fn nothing(zero: T, grips: &'a [Grip<T>]) -> Self {
        let nil = T::Vec::lit(zero, DVec3::ZERO);
        let spring = Spring { pull: nil, along: zero.lit(NOTHING), across: zero };
        Self { diagonal: Sym3::diagonal(zero), pull: nil, coupling: Mat3::zero(zero), spring, vector: nil, grips }
    }
}

impl<T: Real> Strand<'_, T> {
    /// The node after this one. The last has none, and what joins it to itself has no strength.
    #[inline(always)]
    fn following(&self, index: usize) -> usize {
        (index + 1).min(self.nodes.len() - 1)
    }

    /// How fast a segment's vector changes.
    #[inline(always)]
    fn rate(&self, index: usize) -> T::Vec {
        let next = self.following(index);
        let stretched = self.work[next].shift - self.work[index].shift;
        self.step.rate_of(stretched, self.nodes[next].moved - self.nodes[index].moved)
    }

    /// A segment's tension and relative damping.
    #[inline(always)]
    fn stretch(&self, index: usize) -> Spring<T> {
        let (node, work) = (&self.nodes[index], &self.work[index]);
        let mut pull = work.edge.tangent * work.line.at(work.measured);
        let mut along = work.line.slope * node.inverse_rest;
        let mut across = work.tension.at_least(along.lit(0.0)) * work.edge.inverse + along * SIDEWAYS_FLOOR;
        if !self.plain && self.figures.damped {
            let damping = self.figures.relative_damping * node.inverse_rest * node.intact;
            pull += self.rate(index) * damping;
            (along, across) = (along + damping * self.step.rate, across + damping * self.step.rate);
        }
        Spring { pull, along, across }
    }

    /// Adds the joint at the end of a segment to that segment's `spring`. Returns the joint's part of the next
    /// segment's, and ∂²E/∂e∂e between the two.
    #[inline(always)]
    fn bend(&self, index: usize, spring: &mut Spring<T>) -> (Spring<T>, Mat3<T>) {
        let (figures, next) = (self.figures, self.following(index));
        let (node, work) = (&self.nodes[next], &self.work[next]);
        let joint = Joint { a: self.work[index].edge, b: work.edge, angle: work.angle };
        let (mut stiffness, mut even) = (figures.bending_stiffness * node.joint, node.joint.lit(NOTHING));
        let mut pulls = if !self.plain && figures.flexion {
            joint.flexion_pulls(stiffness * (self.nodes[index].inverse_rest + node.inverse_rest))
        } else {
            joint.angle_pulls(stiffness)
        };
        if !self.plain && figures.damped {
            let (angular, linear) = (figures.bending_damping * node.joint, figures.flexion_damping * node.joint * 0.5);
            let (a, b) = (self.rate(index), self.rate(next));
            let (turning, chord) = (joint.damping_pulls(a, b), (a + b) * linear);
            pulls = [pulls[0] + turning[0] * angular + chord, pulls[1] + turning[1] * angular + chord];
            (stiffness, even) = (stiffness + angular * self.step.rate, linear * self.step.rate);
        }
        spring.pull += pulls[0];
        spring.along = spring.along + even;
        spring.across = spring.across + (stiffness * joint.a.inverse * joint.a.inverse + even);
        let across = stiffness * joint.b.inverse * joint.b.inverse + even;
        (Spring { pull: pulls[1], along: even, across }, joint.coupling(stiffness).plus_diagonal(even))
    }

    /// Bends a segment towards the direction of its clamp.
    #[inline(always)]
    fn clamp(&self, grip: &Grip<T>, spring: &mut Spring<T>) {
        let (node, edge) = (&self.nodes[grip.segment], self.work[grip.segment].edge);
        let stiffness = self.figures.bending_stiffness * node.inverse_rest * node.intact * grip.held * 2.0;
        spring.pull += clamp_joint(grip.direction, edge).angle_pulls(stiffness)[1];
        spring.across = spring.across + stiffness * edge.inverse * edge.inverse;
    }

    /// Adds a node's inertia and surroundings to the `diagonal` and `residual` of its row. `vector` is that of the
    /// segment before, and becomes that of the one after.
    #[inline(always)]
    fn surround(&self, index: usize, floor: T, diagonal: &mut Sym3<T>, residual: &mut T::Vec, vector: &mut T::Vec) {
        let (node, work, step, environment) = (&self.nodes[index], &self.work[index], &self.step, self.environment);
        let velocity = step.rate_of(work.shift, node.moved);
        let acceleration = step.rate_of(velocity - node.velocity, node.gained);
        *diagonal = diagonal.plus_diagonal(node.mass * (step.rate * step.rate) + floor);
        *residual -= acceleration * node.mass;
        if self.plain || environment.is_empty() {
            *residual += steady_force(environment, node);
            return;
        }
        let before = std::mem::replace(vector, work.edge.vector() * node.intact);
        let point = [node.position + work.shift, velocity, (before + *vector) * node.mass.lit(0.5)];
        let sea = if environment.has_waves() { self.seas[index] } else { environment.still_sea(node.mass) };
        let outside = outside(environment, &self.figures.hull, node, point, &sea);
        let (up, mut lift) = (T::Vec::lit(node.mass, environment.up), outside.lift_stiffness);
        *residual += outside.force - outside.added_mass.times(acceleration);
        if let Some(bed) = environment.seabed() {
            let (gap, bears, stiffness) = self.seabed(node, work.shift, bed);
            *residual -= up * (stiffness * gap).only(bears);
            lift = lift + stiffness.only(bears);
        }
        *diagonal = *diagonal + (outside.added_mass * step.rate + outside.damping) * step.rate + Sym3::outer(up, lift);
    }

    /// The row of node `index`, once the strand is linearised. Rows must be taken in order, passing `behind` along.
    #[inline(always)]
    pub fn row<const BENDS: bool>(&mut self, index: usize, behind: &mut Behind<T>) -> Row<T> {
        let mut spring = self.stretch(index);
        let mut after = Mat3::zero(spring.along);
        if BENDS {
            let Spring { pull, along, across } = behind.spring;
            spring = Spring { pull: spring.pull + pull, along: spring.along + along, across: spring.across + across };
            while let [grip, rest @ ..] = behind.grips
                && grip.segment == index
            {
                self.clamp(grip, &mut spring);
                behind.grips = rest;
            }
            (behind.spring, after) = self.bend(index, &mut spring);
        }
        self.work[index].across = spring.across;
        let own = Sym3::axial(self.work[index].edge.tangent, spring.along, spring.across);
        let (mut diagonal, mut residual, mut next) = (own, spring.pull, own.full());
        self.surround(index, spring.along * NODE_FLOOR, &mut diagonal, &mut residual, &mut behind.vector);
        (diagonal, residual) = (diagonal + behind.diagonal, residual - behind.pull);
        (behind.diagonal, behind.pull) = (own, spring.pull);
        if BENDS {
            next = next - after - behind.coupling;
            (behind.diagonal, behind.coupling) = (own - after.doubled(), after);
        }
        Row { diagonal, next, after, residual }
    }
}
