//! A sparse system of 3 × 3 blocks, which is symmetric but for a few terms.

mod factor;
mod ordering;
mod pattern;
mod skew;

use fearless_simd::Level;
use glam::DVec3;
use rope_core::math::{Mat3, Sym3};

use self::factor::Factor;
use self::ordering::Ordering;
use self::pattern::Pattern;
use self::skew::SkewTerms;
use super::{Gradient, Jacobian, JacobianBlock};

/// Blocks are ordered anew when contacts have made the factorisation this many times dearer than it was.
const STALE_ORDER: f64 = 1.5;

/// A pair is looked for among this many of its row's latest, and otherwise listed again. With fewer repeats, the list
/// changes less often, and an order or a pattern can be kept.
const LOOK_BACK: usize = 8;
const NONE: u32 = u32::MAX;

#[derive(Default)]
pub struct SparseSystem {
    pub diagonal: Vec<Sym3<f64>>,
    /// After the solve, at a block that is held: the force on what holds it.
    pub residual: Vec<DVec3>,
    /// The change of each block that is prescribed.
    pub held: Vec<Option<DVec3>>,
    /// The blocks that are left out. They do not change, and what is added to them is ignored.
    pub idle: Vec<bool>,
    pub solution: Vec<DVec3>,
    pub skew: SkewTerms,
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

impl SparseSystem {
    /// Makes the next order of elimination depend on the next system alone, so that results do not depend on what
    /// this memory was last used for. Call it before the blocks change in number or meaning.
    pub fn forget_order(&mut self) {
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
        self.skew.terms.clear();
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

    /// Adds a `force` that acts on the vector of `jacobian`, and falls by `stiffness` times its change.
    pub fn spring(&mut self, jacobian: &Jacobian, stiffness: Sym3<f64>, force: DVec3) {
        self.spring_on(jacobian.as_slice(), stiffness, force);
    }

    /// The same for a `force` on the number that has this `gradient`.
    pub fn scalar_spring(&mut self, gradient: &Gradient, stiffness: f64, force: f64) {
        for (index, &(a, left)) in gradient.terms().iter().enumerate() {
            self.residual[a] += left * force;
            if stiffness > 0.0 {
                self.stiffen(a, Sym3::outer(left, stiffness));
                gradient.terms()[..index]
                    .iter()
                    .for_each(|&(b, right)| self.couple(a, b, Mat3::outer(left * stiffness, right)));
            }
        }
    }

    /// The same for these multiples of the changes of nodes.
    #[inline(always)]
    pub fn node_spring<const N: usize>(&mut self, nodes: [(u32, f64); N], stiffness: Sym3<f64>, force: DVec3) {
        let jacobian: [_; N] = std::array::from_fn(|index| (nodes[index].0, JacobianBlock::Scale(nodes[index].1)));
        self.spring_on(&jacobian, stiffness, force);
    }

    #[inline(always)]
    fn spring_on(&mut self, mut jacobian: &[(u32, JacobianBlock)], stiffness: Sym3<f64>, force: DVec3) {
        while let [(a, derivative), ref rest @ ..] = *jacobian {
            let a = a as usize;
            self.residual[a] += derivative.transposed(force);
            let left = if let JacobianBlock::Scale(scale) = derivative {
                self.stiffen(a, stiffness * (scale * scale));
                (stiffness * scale).full()
            } else {
                let left = derivative.after(stiffness.full()).transposed();
                self.stiffen(a, derivative.after(left).upper());
                left
            };
            for &(b, other) in rest {
                self.couple(a, b as usize, other.after(left));
            }
            jacobian = rest;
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
        let Self { diagonal, residual, held, solution, values, pattern, factor, skew, .. } = self;
        factor.make(level, pattern, diagonal, held, values);
        factor.solve(pattern, held, residual, solution);
        if !skew.terms.is_empty() {
            skew.correct((factor, pattern), held, residual, solution);
        }
    }
}

#[cfg(test)]
impl SparseSystem {
    /// The system as it has been assembled.
    pub fn to_dense(&self) -> super::oracle::Dense {
        let mut dense = super::oracle::Dense::new(&self.residual);
        self.diagonal.iter().enumerate().for_each(|(block, value)| dense.add(block, block, value.full()));
        self.pairs.iter().zip(&self.values).for_each(|(&[a, b], &value)| dense.add(a as usize, b as usize, value));
        for [u, v] in &self.skew.terms {
            let [u, v] = [u, v].map(|gradient| {
                let mut blocks = vec![DVec3::ZERO; self.diagonal.len()];
                gradient.terms().iter().for_each(|&(block, value)| blocks[block] = value);
                super::oracle::flatten(&blocks)
            });
            dense.matrix += u * v.transpose();
        }
        dense
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;
    use nalgebra::{DMatrix, Matrix3};

    use super::super::oracle::{Dense, flatten};
    use super::*;
    use crate::testing::Dice;

    const BLOCKS: usize = 13;

    /// Adds a random spring between a node and a point of a body to both systems.
    fn add_spring(dice: &mut Dice, system: &mut SparseSystem, dense: &mut Dense) {
        let ([node, body], arm, force) =
            ([(); 2].map(|()| (dice.unit() * 12.0) as usize), dice.vector(), dice.vector());
        let stiffness = Sym3::outer(dice.vector(), 50.0).plus_diagonal(1.0);
        let mut jacobian = Jacobian::NONE;
        jacobian.push(node, JacobianBlock::Scale(1.0));
        jacobian.push_body(body, arm, -1.0);
        system.spring(&jacobian, stiffness, force);

        let relative = |blocks: &[DVec3]| blocks[node] - blocks[body] - blocks[body + 1].cross(arm);
        let rows = DMatrix::from_fn(3, 3 * BLOCKS, |row, column| {
            let mut blocks = [DVec3::ZERO; BLOCKS];
            blocks[column / 3][column % 3] = 1.0;
            relative(&blocks)[row]
        });
        dense.matrix += rows.transpose() * Matrix3::from_fn(|row, column| stiffness.full().0[row][column]) * &rows;
        dense.right += rows.transpose() * flatten(&[force]);
    }

    #[test]
    fn solutions_and_reactions_are_those_of_a_dense_solver() {
        let (mut dice, mut system) = (Dice(1), SparseSystem::default());
        for springs in 0..60 {
            let (mut dense, idle, held) = (Dense::new(&[DVec3::ZERO; BLOCKS]), 4 + springs % 9, dice.vector());
            system.begin(BLOCKS);
            system.idle[idle] = true;
            system.clear();
            (0..BLOCKS).for_each(|block| system.stiffen(block, Sym3::diagonal(0.1)));
            dense.matrix.fill_diagonal(0.1);
            (0..springs).for_each(|_| add_spring(&mut dice, &mut system, &mut dense));
            for _ in 0..springs % 3 {
                let mut pair = [Gradient::default(); 2];
                (0..4).for_each(|block| pair.iter_mut().for_each(|own| own.add(block, dice.vector() * 0.05)));
                system.skew.terms.push(pair);
                let [u, v] = pair.map(|own| {
                    flatten(
                        &(0..BLOCKS)
                            .map(|block| own.terms().get(block).map_or(DVec3::ZERO, |term| term.1))
                            .collect::<Vec<_>>(),
                    )
                });
                dense.matrix += u * v.transpose();
            }
            system.held[3] = Some(held);
            system.forget_order();
            system.solve(Level::new());
            let [solution, left_over] = dense.solve(&[(3, held), (idle, DVec3::ZERO)]);
            assert_relative_eq!(flatten(&system.solution), solution, epsilon = 1e-9);
            assert_relative_eq!(flatten(&system.residual[3..4]), left_over.rows(9, 3).into(), epsilon = 1e-9);
        }
    }
}
