//! How one number depends on the blocks of a system.

use glam::DVec3;

/// The derivative of a number, such as a tension or a slip, with respect to up to six blocks.
#[derive(Clone, Copy, Default)]
pub struct Gradient {
    count: usize,
    terms: [(usize, DVec3); 6],
}

impl Gradient {
    /// Adds to the derivative with respect to `block`.
    pub fn add(&mut self, block: usize, derivative: DVec3) {
        if let Some(term) = self.terms[..self.count].iter_mut().find(|term| term.0 == block) {
            term.1 += derivative;
        } else {
            self.terms[self.count] = (block, derivative);
            self.count += 1;
        }
    }

    pub fn terms(&self) -> &[(usize, DVec3)] {
        &self.terms[..self.count]
    }

    /// The number's change, for these changes of all the blocks.
    pub fn times(&self, blocks: &[DVec3]) -> f64 {
        self.terms().iter().map(|&(block, derivative)| derivative.dot(blocks[block])).sum()
    }
}
