//! Solves a strand's block-banded system in time linear in its length.
//!
//! The matrix is block tridiagonal, or pentadiagonal with bending. Each row is built and eliminated in one pass, so
//! that building the next hides the latency of the divisions. The way back likewise takes each node's step as it
//! finds it.

use glam::DVec3;
use rope_core::math::{Mat3, Pivot, Real, Sym3, Vector};

use super::progress::Progress;
use super::row::{Behind, Grip, Row};
use super::strand::Strand;
use crate::prefetch::Upcoming;

/// One row of the factorisation.
#[derive(Clone, Copy)]
struct Factor<T: Real> {
    pivot: Pivot<T>,
    next: Mat3<T>,
    residual: T::Vec,
}

/// The factorisation. Each list begins with a row that is not used.
pub struct Band<T: Real> {
    factors: Vec<Factor<T>>,
    /// The blocks with the next node but one, which only ropes that bend have.
    afters: Vec<Mat3<T>>,
}

impl<T: Real> Default for Band<T> {
    fn default() -> Self {
        Self { factors: Vec::new(), afters: Vec::new() }
    }
}

impl<T: Real> Band<T> {
    /// Makes room for this many nodes.
    #[inline(always)]
    pub fn reserve(&mut self, zero: T, count: usize, bends: bool) {
        if self.factors.len() <= count {
            let (pivot, residual) = (Pivot::new(Sym3::diagonal(zero), zero), Vector::lit(zero, DVec3::ZERO));
            self.factors.resize(count + 1, Factor { pivot, next: Mat3::zero(zero), residual });
        }
        if bends && self.afters.len() <= count {
            self.afters.resize(count + 1, Mat3::zero(zero));
        }
    }

    /// After a solve: the rope's force on a pinned node.
    #[inline(always)]
    pub fn force_on(&self, node: usize) -> &T::Vec {
        &self.factors[node + 1].residual
    }

    /// Solves the system of a strand that is linearised, and takes that Newton step in the lanes that are `live`.
    #[inline(always)]
    pub fn solve<const BENDS: bool>(
        &mut self,
        mut strand: Strand<T>,
        grips: &[Grip<T>],
        upcoming: Upcoming,
        live: T::Mask,
    ) -> Progress<T> {
        self.eliminate::<BENDS>(&mut strand, grips, upcoming);
        self.substitute::<BENDS>(&mut strand, live)
    }

    #[inline(always)]
    fn eliminate<const BENDS: bool>(&mut self, strand: &mut Strand<T>, grips: &[Grip<T>], upcoming: Upcoming) {
        let (zero, count) = (strand.step.rate.lit(0.0), strand.nodes.len());
        let (factors, afters) = (&mut self.factors[..=count], &mut self.afters[..if BENDS { count } else { 0 }]);
        let mut behind = Behind::nothing(zero, grips);
        // Each turn eliminates the row before the one that it builds. The first has a held row of zeros.
        let (mut row, mut free) = (Row::nothing(zero), zero);
        for index in 0..count {
            let pivot = Pivot::new(row.diagonal, free);
            if T::LANES > 1 {
                upcoming.fetch(index);
            }
            let mut ahead = strand.row::<BENDS>(index, &mut behind);
            let (next, forward) = (pivot.forward_block(row.next), pivot.forward(row.residual));
            factors[index] = Factor { pivot, next, residual: forward };
            let scaled = pivot.scale_block(next);
            ahead.diagonal = ahead.diagonal - scaled.transposed_product(next).upper();
            ahead.residual += scaled.transposed_times(forward);
            if BENDS {
                let after = pivot.forward_block(row.after);
                afters[index] = after;
                ahead.next = ahead.next + scaled.transposed_product(after);
                let scaled = pivot.scale_block(after);
                behind.diagonal = behind.diagonal - scaled.transposed_product(after).upper();
                behind.pull -= scaled.transposed_times(forward);
            }
            (row, free) = (ahead, strand.nodes[index].free);
        }
        let pivot = Pivot::new(row.diagonal, free);
        factors[count] = Factor { pivot, next: Mat3::zero(zero), residual: pivot.forward(row.residual) };
        if BENDS {
            self.afters[count] = Mat3::zero(zero);
        }
    }

    #[inline(always)]
    fn substitute<const BENDS: bool>(&mut self, strand: &mut Strand<T>, live: T::Mask) -> Progress<T> {
        let count = strand.nodes.len();
        let (factors, afters) = (&mut self.factors[1..=count], if BENDS { &self.afters[1..=count] } else { &[] });
        let mut ahead = [T::Vec::lit(strand.step.rate, DVec3::ZERO); 2];
        strand.advance(
            live,
            #[inline(always)]
            |index| {
                let factor = &mut factors[index];
                if BENDS {
                    factor.residual += afters[index].times(ahead[1]);
                }
                factor.residual += factor.next.times(ahead[0]);
                ahead = [factor.pivot.backward(factor.residual), ahead[0]];
                ahead[0]
            },
        )
    }
}
