//! A sparse symmetric system of 3 × 3 blocks, and its Cholesky solution.

use glam::DVec3;
use rope_core::math::{Mat3, Pivot, Sym3};

use super::ordering::Pattern;

/// The share of its own size that is added to each diagonal block, so that a motion which nothing resists stays small.
const FLOOR: f64 = 1e-15;

/// How a block's change moves a point, or turns a frame.
#[derive(Clone, Copy)]
pub enum Lever {
    /// By this multiple.
    Scale(f64),
    /// By this vector crossed with it.
    Cross(DVec3),
    /// By this vector times its x.
    Along(DVec3),
}

impl Lever {
    #[inline]
    pub fn apply(self, change: DVec3) -> DVec3 {
        match self {
            Self::Scale(scale) => change * scale,
            Self::Cross(vector) => vector.cross(change),
            Self::Along(vector) => vector * change.x,
        }
    }

    /// What a force at the point does to the block.
    #[inline]
    pub fn transposed(self, force: DVec3) -> DVec3 {
        match self {
            Self::Scale(scale) => force * scale,
            Self::Cross(vector) => force.cross(vector),
            Self::Along(vector) => DVec3::new(vector.dot(force), 0.0, 0.0),
        }
    }

    /// `matrix` times this lever.
    #[inline]
    fn after(self, matrix: Mat3<f64>) -> Mat3<f64> {
        Mat3(matrix.0.map(|row| self.transposed(row)))
    }
}

/// A vector that depends on up to five blocks: a relative displacement, or a relative rotation.
#[derive(Clone, Copy)]
pub struct Links {
    count: usize,
    links: [(u32, Lever); 5],
}

impl Links {
    pub const NONE: Self = Self { count: 0, links: [(0, Lever::Scale(0.0)); 5] };

    #[inline]
    pub fn push(&mut self, block: usize, lever: Lever) {
        self.links[self.count] = (block as u32, lever);
        self.count += 1;
    }

    /// Adds `sign` times the displacement of a body's point at `arm` from its centre.
    #[inline]
    pub fn push_body(&mut self, block: usize, arm: DVec3, sign: f64) {
        self.push(block, Lever::Scale(sign));
        self.push(block + 1, Lever::Cross(-arm * sign));
    }

    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = (usize, Lever)> {
        self.links[..self.count].iter().map(|&(block, lever)| (block as usize, lever))
    }

    /// The vector, for these values of the blocks.
    #[inline]
    pub fn of(&self, blocks: &[DVec3]) -> DVec3 {
        self.iter().map(|(block, lever)| lever.apply(blocks[block])).sum()
    }
}

#[derive(Default)]
pub struct Sparse {
    pub diagonal: Vec<Sym3<f64>>,
    /// After the solve, at a block that is held: the force on what holds it.
    pub residual: Vec<DVec3>,
    /// The change of each block that is prescribed.
    pub held: Vec<Option<DVec3>>,
    pub solution: Vec<DVec3>,
    pairs: Vec<[u32; 2]>,
    values: Vec<Mat3<f64>>,
    /// The pairs that the pattern was made for, and whether it may serve for others that fit in it.
    analysed: Vec<[u32; 2]>,
    reusable: bool,
    pattern: Pattern,
    factor: Vec<Mat3<f64>>,
    pivots: Vec<Pivot<f64>>,
}

impl Sparse {
    /// Makes the next order of elimination depend on the next system alone, so that results do not depend on what
    /// this memory was last used for.
    pub fn forget(&mut self) {
        self.reusable = false;
    }

    /// Begins a system of `count` blocks, all zero and free.
    pub fn clear(&mut self, count: usize) {
        fn fill<T: Copy>(list: &mut Vec<T>, count: usize, value: T) {
            list.clear();
            list.resize(count, value);
        }
        fill(&mut self.diagonal, count, Sym3::default());
        fill(&mut self.residual, count, DVec3::ZERO);
        fill(&mut self.held, count, None);
        fill(&mut self.solution, count, DVec3::ZERO);
        self.pairs.clear();
        self.values.clear();
    }

    /// Adds `value` in row `a` and column `b`, and its transpose opposite.
    #[inline]
    pub fn couple(&mut self, a: usize, b: usize, value: Mat3<f64>) {
        if a == b {
            self.stiffen(a, value.doubled());
        } else {
            self.pairs.push([a as u32, b as u32]);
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
        for (index, (a, lever)) in links.iter().enumerate() {
            self.residual[a] += lever.transposed(force);
            let left = lever.after(stiffness.full()).transposed();
            self.stiffen(a, lever.after(left).upper());
            links.iter().skip(index + 1).for_each(|(b, other)| self.couple(a, b, other.after(left)));
        }
    }

    /// Puts the blocks off the diagonal into the factor's places. Returns false if one has none.
    fn place(&mut self) -> bool {
        self.factor.clear();
        self.factor.resize(self.pattern.columns.len(), Mat3::zero(0.0));
        self.pairs.iter().zip(&self.values).all(|(&pair, &value)| {
            let Some((entry, flipped)) = self.pattern.find(pair) else { return false };
            self.factor[entry] = self.factor[entry] + if flipped { value.transposed() } else { value };
            true
        })
    }

    fn arrange(&mut self) {
        let count = self.diagonal.len();
        let fits = self.pattern.order.len() == count && (self.reusable || self.analysed == self.pairs);
        if !(fits && self.place()) {
            // Contacts that have opened may close again before the step is over.
            if fits && self.analysed.len() < 2 * self.pairs.len() {
                let pattern = &self.pattern;
                self.analysed.extend(self.pairs.iter().filter(|&&pair| pattern.find(pair).is_none()));
            } else {
                self.analysed.clone_from(&self.pairs);
            }
            self.pattern.analyse(count, &self.analysed);
            self.place();
        }
        self.reusable = true;
    }

    /// Fills `solution`.
    pub fn solve(&mut self) {
        self.arrange();
        let Self { diagonal, residual, held, solution, pattern, factor, pivots, .. } = self;
        for block in diagonal.iter_mut() {
            *block = block.plus_diagonal((block.xx + block.yy + block.zz) * FLOOR);
        }
        pivots.clear();
        for (row, &block) in pattern.order.iter().enumerate() {
            let (block, entries) = (block as usize, pattern.row(row));
            let pivot = Pivot::new(diagonal[block], f64::from(held[block].is_none()));
            residual[block] = pivot.forward(residual[block]);
            let known = held[block].unwrap_or_else(|| pivot.scale(residual[block]));
            let (done, later) = factor.split_at_mut(entries.end);
            let (own, columns) = (&mut done[entries.start..], &pattern.columns[entries.clone()]);
            own.iter_mut().for_each(|entry| *entry = pivot.forward_block(*entry));
            for (index, (&entry, &column)) in own.iter().zip(columns).enumerate() {
                let (other, scaled) = (pattern.order[column as usize] as usize, pivot.scale_block(entry));
                residual[other] -= entry.transposed_times(known);
                diagonal[other] = diagonal[other] - scaled.transposed_product(entry).upper();
                let mut at = pattern.starts[column as usize] as usize;
                for (&further, &wanted) in own[index + 1..].iter().zip(&columns[index + 1..]) {
                    while pattern.columns[at] != wanted {
                        at += 1;
                    }
                    later[at - entries.end] = later[at - entries.end] - scaled.transposed_product(further);
                }
            }
            pivots.push(pivot);
        }
        for (row, (&block, pivot)) in pattern.order.iter().zip(pivots.iter()).enumerate().rev() {
            let block = block as usize;
            for entry in pattern.row(row) {
                residual[block] -=
                    factor[entry].times(solution[pattern.order[pattern.columns[entry] as usize] as usize]);
            }
            solution[block] = held[block].unwrap_or_else(|| pivot.backward(residual[block]));
            if let Some(change) = held[block] {
                residual[block] -= diagonal[block].times(change);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn the_solution_balances_every_spring(springs in prop::collection::vec((0..12usize, 0..12usize, [-1.0..1.0f64, -1.0..1.0, -1.0..1.0]), 0..40)) {
            let links = |&(a, b, arm): &(usize, usize, [f64; 3])| {
                let mut links = Links::NONE;
                links.push(a, Lever::Scale(1.0));
                links.push_body(b, arm.into(), -1.0);
                links
            };
            let stiffness = |arm: [f64; 3]| Sym3::outer(DVec3::from(arm).zxy(), 50.0).plus_diagonal(1.0);
            use glam::Vec3Swizzles;
            let mut system = Sparse::default();
            system.clear(13);
            (0..13).for_each(|block| system.stiffen(block, Sym3::diagonal(0.1)));
            springs.iter().for_each(|spring| system.spring(&links(spring), stiffness(spring.2), spring.2.into()));
            system.held[3] = Some(DVec3::new(1.0, 2.0, 3.0));
            system.solve();
            let mut left: Vec<DVec3> = system.solution.iter().map(|&change| change * -0.1).collect();
            for spring in &springs {
                let force = DVec3::from(spring.2) - stiffness(spring.2).times(links(spring).of(&system.solution));
                links(spring).iter().for_each(|(block, lever)| left[block] += lever.transposed(force));
            }
            left[3] -= system.residual[3];
            prop_assert_eq!(system.solution[3], DVec3::new(1.0, 2.0, 3.0));
            prop_assert!(left.iter().all(|force| force.length() < 1e-9), "{:?}", left);
        }
    }
}
