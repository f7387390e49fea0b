//! A few unsymmetric terms u vᵀ beside a symmetric matrix K, by the Sherman–Morrison–Woodbury formula.
//!
//! With K x₀ = r and K X = U, the solution is x₀ − X y, where (I + Vᵀ X) y = Vᵀ x₀. Each term costs one more substitution
//! with K's factor.

use glam::DVec3;
use nalgebra::{DMatrix, DVector};

use super::factor::Factor;
use super::fill;
use super::pattern::Pattern;
use crate::linalg::Gradient;

/// Below this determinant of I + Vᵀ X the terms would all but cancel the matrix, and they are left out.
const LEAST_DETERMINANT: f64 = 1e-6;

#[derive(Default)]
pub struct SkewTerms {
    /// u and v of each.
    pub terms: Vec<[Gradient; 2]>,
    /// After the solve: vᵀ x of each, or zero if they were left out.
    pub values: Vec<f64>,
    held: Vec<Option<DVec3>>,
    /// The columns of X, and the forces on the held blocks that go with them.
    solutions: Vec<DVec3>,
    reactions: Vec<DVec3>,
}

impl SkewTerms {
    /// Corrects the `solution` of the symmetric system, and the reactions in its `residual`.
    pub(super) fn correct(
        &mut self,
        (factor, pattern): (&mut Factor, &Pattern),
        held: &[Option<DVec3>],
        residual: &mut [DVec3],
        solution: &mut [DVec3],
    ) {
        let (count, blocks) = (self.terms.len(), held.len());
        self.held.clear();
        self.held.extend(held.iter().map(|held| held.map(|_| DVec3::ZERO)));
        fill(&mut self.solutions, count * blocks, DVec3::ZERO);
        fill(&mut self.reactions, count * blocks, DVec3::ZERO);
        let columns = self.solutions.chunks_mut(blocks).zip(self.reactions.chunks_mut(blocks));
        for ([u, _], (solution, reaction)) in self.terms.iter().zip(columns) {
            u.terms().iter().for_each(|&(block, value)| reaction[block] = value);
            factor.solve(pattern, &self.held, reaction, solution);
        }
        let entry = |row: usize, column: usize| {
            f64::from(row == column) + self.terms[row][1].times(&self.solutions[column * blocks..])
        };
        let factors = DMatrix::from_fn(count, count, entry).lu();
        let right = DVector::from_fn(count, |row, _| self.terms[row][1].times(solution));
        fill(&mut self.values, count, 0.0);
        let Some(values) = factors.solve(&right).filter(|_| factors.determinant() > LEAST_DETERMINANT) else { return };
        self.values.copy_from_slice(values.as_slice());
        for (column, value) in self.values.iter().enumerate() {
            for block in 0..blocks {
                solution[block] -= self.solutions[column * blocks + block] * *value;
                residual[block] -= self.reactions[column * blocks + block] * *value;
            }
        }
    }
}
