//! Arithmetic that is generic over one number or several SIMD lanes of them, so that each force is written once.

mod matrix;
mod real;
pub mod turn;

pub use matrix::{Mat3, Pivot, Sym3};
pub use real::{Real, Vector};

/// A length below which a vector has no direction, m. Its square is still a normal number.
pub const TINY: f64 = 1e-100;
