//! A sparse symmetric system of 3 × 3 blocks.

mod factor;
mod links;
mod ordering;
mod pattern;

use fearless_simd::Level;
use glam::DVec3;
use rope_core::math::{Mat3, Sym3};

use self::factor::Factor;
pub use self::links::{Lever, Links};
use self::ordering::Ordering;
use self::pattern::Pattern;

/// Blocks are ordered anew when contacts have made the factorisation this many times dearer than it was.
const STALE_ORDER: f64 = 1.5;

/// A pair is looked for among this many of its row's latest, and otherwise listed again. With fewer repeats, the list
/// changes less often, and an order or a pattern can be kept.
const LOOK_BACK: usize = 8;
const NONE: u32 = u32::MAX;

#[derive(Default)]
pub struct Sparse {
    pub diagonal: Vec<Sym3<f64>>,
    /// After the solve, at a block that is held: the force on what holds it.
    pub residual: Vec<DVec3>,
    /// The change of each block that is prescribed.
    pub held: Vec<Option<DVec3>>,
    /// The blocks that are left out. They do not change, and what is added to them is ignored.
    pub idle: Vec<bool>,
    pub solution: Vec<DVec3>,
    /// The blocks above the diagonal. A pair may be there more than once.
    pairs: Vec<[u32; 2]>,
    values: Vec<Mat3<f64>>,
    /// The pairs in each row, as linked lists: the last for each block, and the one before for each pair.
    last: Vec<u32>,
    before: Vec<u32>,
    ordering: Ordering,
    /// The pattern's cost when the order was made, if that may still be used.
    ordered_cost: Option<usize>,
    pattern: Pattern,
    factor: Factor,
}

fn fill<T: Copy>(list: &mut Vec<T>, count: usize, value: T) {
    list.clear();
    list.resize(count, value);
}

impl Sparse {
    /// Makes the next order of elimination depend on the next system alone, so that results do not depend on what
    /// this memory was last used for. Call it before the blocks change in number or meaning.
    pub fn forget(&mut self) {
        self.ordered_cost = None;
    }

    /// Begins a step with `count` blocks, none of them idle.
    pub fn begin(&mut self, count: usize) {
        fill(&mut self.idle, count, false);
    }

    /// Makes all blocks zero and free.
    pub fn clear(&mut self) {
        let count = self.idle.len();
        fill(&mut self.diagonal, count, Sym3::default());
        fill(&mut self.residual, count, DVec3::ZERO);
        fill(&mut self.held, count, None);
        fill(&mut self.solution, count, DVec3::ZERO);
        fill(&mut self.last, count, NONE);
        self.before.clear();
        self.pairs.clear();
        self.values.clear();
    }

    /// Adds `value` in row `a` and column `b`, and its transpose opposite.
    #[inline(always)]
    pub fn couple(&mut self, a: usize, b: usize, value: Mat3<f64>) {
        if a == b {
            self.stiffen(a, value.doubled());
        } else if !(self.idle[a] || self.idle[b]) {
            let ([row, column], value) = if a < b { ([a, b], value) } else { ([b, a], value.transposed()) };
            let mut pair = self.last[row];
            for _ in 0..LOOK_BACK {
                let Some(&[_, other]) = self.pairs.get(pair as usize) else { break };
                if other as usize == column {
                    self.values[pair as usize] = self.values[pair as usize] + value;
                    return;
                }
                pair = self.before[pair as usize];
            }
            self.before.push(std::mem::replace(&mut self.last[row], self.pairs.len() as u32));
            self.pairs.push([row as u32, column as u32]);
            self.values.push(value);
        }
    }

    #[inline]
    pub fn stiffen(&mut self, block: usize, value: Sym3<f64>) {
        self.diagonal[block] = self.diagonal[block] + value;
    }

    /// Makes a block stand for one number, its x, with this stiffness.
    pub fn stiffen_scalar(&mut self, block: usize, value: f64) {
        self.stiffen(block, Sym3::diagonal(value));
    }

    /// Adds a `force` that acts on the vector of `links`, and falls by `stiffness` times its change.
    pub fn spring(&mut self, links: &Links, stiffness: Sym3<f64>, force: DVec3) {
        self.spring_on(links.as_slice(), stiffness, force);
    }

    /// The same for these multiples of the changes of nodes.
    #[inline(always)]
    pub fn node_spring<const N: usize>(&mut self, nodes: [(u32, f64); N], stiffness: Sym3<f64>, force: DVec3) {
        let links: [_; N] = std::array::from_fn(|index| (nodes[index].0, Lever::Scale(nodes[index].1)));
        self.spring_on(&links, stiffness, force);
    }

    #[inline(always)]
    fn spring_on(&mut self, mut links: &[(u32, Lever)], stiffness: Sym3<f64>, force: DVec3) {
        while let [(a, lever), ref rest @ ..] = *links {
            let a = a as usize;
            self.residual[a] += lever.transposed(force);
            let left = if let Lever::Scale(scale) = lever {
                self.stiffen(a, stiffness * (scale * scale));
                (stiffness * scale).full()
            } else {
                let left = lever.after(stiffness.full()).transposed();
                self.stiffen(a, lever.after(left).upper());
                left
            };
            for &(b, other) in rest {
                self.couple(a, b as usize, other.after(left));
            }
            links = rest;
        }
    }

    /// Finds the factor's pattern, in the order that there is if that is still a good one.
    fn arrange(&mut self) {
        let Self { idle, pairs, ordering, ordered_cost, pattern, .. } = self;
        if let Some(cost) = *ordered_cost {
            pattern.analyse(ordering.blocks(), idle, pairs);
            if pattern.cost as f64 <= STALE_ORDER * cost as f64 {
                return;
            }
        }
        ordering.make(idle.len(), pairs);
        pattern.analyse(ordering.blocks(), idle, pairs);
        *ordered_cost = Some(pattern.cost);
    }

    /// Fills `solution`.
    pub fn solve(&mut self, level: Level) {
        self.arrange();
        let Self { diagonal, residual, held, solution, values, pattern, factor, .. } = self;
        factor.make(level, pattern, diagonal, held, values);
        factor.solve(pattern, held, residual, solution);
    }
}

#[cfg(test)]
mod tests {
    use glam::Vec3Swizzles;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn the_solution_balances_every_spring(springs in prop::collection::vec((0..12usize, 0..12usize, [-1.0..1.0f64, -1.0..1.0, -1.0..1.0]), 0..40), idle in 4..16usize) {
            let links = |&(a, b, arm): &(usize, usize, [f64; 3])| {
                let mut links = Links::NONE;
                links.push(a, Lever::Scale(1.0));
                links.push_body(b, arm.into(), -1.0);
                links
            };
            let stiffness = |arm: [f64; 3]| Sym3::outer(DVec3::from(arm).zxy(), 50.0).plus_diagonal(1.0);
            let mut system = Sparse::default();
            system.begin(13);
            system.idle.iter_mut().enumerate().for_each(|(block, is)| *is = block == idle);
            system.clear();
            (0..13).for_each(|block| system.stiffen(block, Sym3::diagonal(0.1)));
            springs.iter().for_each(|spring| system.spring(&links(spring), stiffness(spring.2), spring.2.into()));
            system.held[3] = Some(DVec3::new(1.0, 2.0, 3.0));
            system.solve(Level::new());
            let mut left: Vec<DVec3> = system.solution.iter().map(|&change| change * -0.1).collect();
            for spring in &springs {
                let force = DVec3::from(spring.2) - stiffness(spring.2).times(links(spring).of(&system.solution));
                links(spring).iter().for_each(|(block, lever)| left[block] += lever.transposed(force));
            }
            left[3] -= system.residual[3];
            if idle < 13 {
                left[idle] = system.solution[idle];
            }
            prop_assert_eq!(system.solution[3], DVec3::new(1.0, 2.0, 3.0));
            prop_assert!(left.iter().all(|force| force.length() < 1e-9), "{:?}", left);
        }
    }
}
