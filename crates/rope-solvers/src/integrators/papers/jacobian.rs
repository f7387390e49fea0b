//! The banded matrix M / h² − (∂f/∂v) / h − ∂f/∂x of `implicit-cg`: Loock and Schömer's eq. 5, divided by h².

use glam::DVec3;
use rope_core::def::Bending;
use rope_core::laws::Edge;
use rope_core::laws::bending::{Joint, clamp_joint};
use rope_core::math::{Mat3, Sym3};
use rope_core::rope::Rope;
use rope_core::time::Instant;

use super::band::Band;
use super::particles::{Particle, clamp_frames};

/// How a rope's part of the matrix is to be built.
pub struct Jacobian {
    /// 1 / h, 1/s.
    pub rate: f64,
    /// When the step ends.
    pub instant: Instant,
    pub up: DVec3,
    /// Whether angle springs have their exact second derivatives (eq. 16), which may be indefinite. Otherwise they
    /// have the part that is not, which flexion springs and dampers always have.
    pub exact: bool,
}

/// The definite part of a unit joint's second derivatives.
fn definite(joint: &Joint<f64>, edges: [Edge<f64>; 2]) -> [Mat3<f64>; 3] {
    let [a, b] = edges.map(|edge| Sym3::axial(edge.tangent, 0.0, edge.inverse * edge.inverse).full());
    [a, joint.coupling(1.0), b]
}

impl Jacobian {
    /// Adds the rope whose particles are `own`, and whose rows begin at `first`. `springs` gives each segment's
    /// dT/dε, and the tension that stiffens it sideways (eq. 8).
    pub fn add(
        &self,
        band: &mut Band,
        rope: &Rope,
        own: &[Particle],
        first: usize,
        springs: impl Fn(usize) -> [f64; 2],
    ) {
        let (properties, rate) = (&rope.model.first, self.rate);
        for (index, ((node, lump), particle)) in rope.state.nodes.iter().zip(&rope.cache.lumps).zip(own).enumerate() {
            let (point, external) = (first + index, &particle.external);
            let resistance = (particle.inertia() * rate + external.damping) * rate;
            band.stiffen(point, resistance + Sym3::outer(self.up, external.lift_stiffness));
            if node.intact > 0.0 {
                let ([slope, tension], edge) = (springs(point), particle.edge);
                let stiffness = Sym3::axial(edge.tangent, slope * lump.inverse_rest, tension.max(0.0) * edge.inverse);
                band.spring(
                    [point, point + 1],
                    stiffness.plus_diagonal(properties.relative_damping * lump.inverse_rest * rate),
                );
            }
            if properties.bends() && lump.inverse_bend_length > 0.0 {
                let edges = [own[index - 1].edge, particle.edge];
                let (joint, stiffness) =
                    (Joint::new(edges[0], edges[1]), properties.bending_stiffness * lump.inverse_bend_length);
                let mut scale = properties.bending_damping * lump.inverse_bend_length * rate;
                if self.exact && rope.model.bending == Bending::Angle {
                    band.joint(point, joint.angle_hessian(stiffness));
                } else {
                    scale += stiffness;
                }
                if scale > 0.0 {
                    band.joint(point, definite(&joint, edges).map(|block| block * scale));
                }
                band.spring(
                    [point - 1, point + 1],
                    Sym3::diagonal(properties.flexion_damping * lump.inverse_bend_length * rate / 2.0),
                );
            }
        }
        for (segment, direction, stiffness) in clamp_frames(rope, self.instant) {
            let (edge, point) = (own[segment].edge, first + segment);
            let joint = clamp_joint(direction, edge);
            let block =
                if self.exact { joint.angle_hessian(stiffness)[2] } else { definite(&joint, [edge; 2])[2] * stiffness };
            band.spring([point, point + 1], block.upper());
        }
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::Level;
    use rope_core::def::{At, PinDef, RopeDef, Solver};
    use rope_core::laws::environment::Environment;
    use rope_core::time::Frame;

    use super::super::clock::Clock;
    use super::super::particles::Particles;
    use super::*;
    use crate::model::{Context, Island};

    #[test]
    fn the_exact_matrix_is_the_derivative_of_the_forces() {
        let (environment, solver) = (Environment::default(), Solver::default());
        let path = [[0.0, 0.0, 0.0], [1.0, 0.2, 0.0], [1.2, 1.0, 0.5], [0.5, 1.3, 1.1]];
        let def = RopeDef::new(path, 0.01).segments(5).length(2.0).mass_per_length(1.0).axial_stiffness(30.0);
        let mut rope = Rope::new(&def.bending_stiffness(2.0), &environment).unwrap();
        rope.add_pin(0, &PinDef::new("rope", At::Start).clamp(true), 0.0, rope_core::rope::Carrier::World).unwrap();
        rope.state.nodes[1].position.z += 0.2;
        let island = Island { ropes: vec![(0, Box::new(rope))], ..Island::default() };
        let (frame, level) = (Frame { start: 0.0, length: 1.0 }, Level::baseline());
        let context = Context {
            environment: &environment,
            solver: &solver,
            obstacles: &[],
            cached_contacts: &[],
            frame,
            window: None,
            reaches: &[],
            level,
        };
        let (clock, mut particles) = (Clock::new(&context), Particles::default());
        particles.load(&island, &context, &clock);
        let way = |point: usize| DVec3::new(0.3, -0.5, 0.2) * point as f64 + DVec3::AXES[point % 3];
        (0..).zip(&mut particles.trial.points).for_each(|(index, point)| point.increment = way(index));
        let [less, more, _] = [-1e-6, 1e-6, 0.0].map(|share| {
            particles.measure(&island, share, 0.0);
            particles.stretch(&island);
            particles.sum_forces(&island, &context, clock.before());
            particles.all.clone()
        });
        let mut band = Band::default();
        band.clear(6);
        let jacobian = Jacobian { rate: 0.0, instant: clock.before(), up: DVec3::Y, exact: true };
        jacobian.add(&mut band, &island.ropes[0].1, &particles.all, 0, |point| [30.0, particles.all[point].tension]);
        let mut product: Vec<DVec3> = (0..6).map(|point| band.rows[point].diagonal.times(way(point))).collect();
        for (a, b) in (0..6).flat_map(|a| (a + 1..6).take(2).map(move |b| (a, b))) {
            product[a] += band.rows[a].ahead[b - a - 1].times(way(b));
            product[b] += band.rows[a].ahead[b - a - 1].transposed_times(way(a));
        }
        for point in 0..6 {
            let difference = (less[point].force - more[point].force) / 2e-6;
            assert!(product[point].distance(difference) < 1e-5, "{point}: {} and {difference}", product[point]);
        }
    }
}
