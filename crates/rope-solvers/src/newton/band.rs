//! Solves a strand's block-banded system in time linear in its length.
//!
//! The matrix is block tridiagonal, or pentadiagonal with bending. Each row is built and eliminated in one pass, so
//! that building the next hides the latency of the divisions.

use glam::DVec3;
use rope_core::math::{Mat3, Pivot, Real, Sym3, Vector};

use super::prefetch::Upcoming;
use super::strand::{Behind, Strand};

/// One row of the factorisation.
#[derive(Clone, Copy)]
pub struct Factor<T: Real> {
    pivot: Pivot<T>,
    next: Mat3<T>,
    after: Mat3<T>,
    /// After the solve, at a pinned node: the rope's force on the pin.
    pub residual: T::Vec,
}

impl<T: Real> Factor<T> {
    #[inline(always)]
    pub fn blank(zero: T) -> Self {
        let (pivot, block) = (Pivot::new(Sym3::diagonal(zero), zero), Mat3::zero(zero));
        Self { pivot, next: block, after: block, residual: Vector::lit(zero, DVec3::ZERO) }
    }
}

/// Sets each node's `change` to the Newton step.
#[inline(always)]
pub fn solve<T: Real, const BENDS: bool>(strand: &mut Strand<T>, factors: &mut [Factor<T>], upcoming: Upcoming) {
    let zero = strand.step.rate.lit(0.0);
    let nil = T::Vec::lit(zero, DVec3::ZERO);
    let mut behind = Behind::nothing(zero);
    // What the rows above take from this row and the next.
    let (mut diagonal, mut residual, mut across) = ([Sym3::diagonal(zero); 2], [nil; 2], Mat3::zero(zero));
    for (index, factor) in factors.iter_mut().enumerate() {
        if T::LANES > 1 {
            upcoming.fetch(index);
        }
        let row = strand.row::<BENDS>(index, &mut behind);
        let pivot = Pivot::new(row.diagonal - diagonal[0], strand.nodes[index].free);
        let next = pivot.forward_block(if BENDS { row.next - across } else { row.next });
        let forward = pivot.forward(row.residual - residual[0]);
        let scaled = pivot.scale_block(next);
        (diagonal[0], residual[0]) = (scaled.transposed_product(next).upper(), scaled.transposed_times(forward));
        (factor.pivot, factor.next, factor.residual) = (pivot, next, forward);
        if BENDS {
            let after = pivot.forward_block(row.after);
            (diagonal[0], residual[0]) = (diagonal[0] + diagonal[1], residual[0] + residual[1]);
            across = scaled.transposed_product(after);
            let scaled = pivot.scale_block(after);
            (diagonal[1], residual[1]) = (scaled.transposed_product(after).upper(), scaled.transposed_times(forward));
            factor.after = after;
        }
    }
    let mut ahead = [nil; 2];
    for (factor, work) in factors.iter_mut().zip(strand.work.iter_mut()).rev() {
        if BENDS {
            factor.residual -= factor.after.times(ahead[1]);
        }
        factor.residual -= factor.next.times(ahead[0]);
        work.change = factor.pivot.backward(factor.residual);
        ahead = [work.change, ahead[0]];
    }
}
