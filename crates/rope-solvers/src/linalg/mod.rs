//! Linear algebra on 3 × 3 blocks. It knows nothing of ropes.

pub mod band;
mod gradient;
mod jacobian;
pub mod lanes;
#[cfg(test)]
pub mod oracle;
mod sparse;

pub use gradient::Gradient;
pub use jacobian::{Jacobian, JacobianBlock};
pub use sparse::SparseSystem;
