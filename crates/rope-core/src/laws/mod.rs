//! Each force on a rope as a pure function, with its derivatives. Every solver takes them from here.
//!
//! Forces inside a rope depend only on its segments' vectors e = x₁ − x₀. They are given as the gradient of the
//! energy with respect to e, called a pull: it draws the segment's first node along itself, and its second the
//! opposite way.

pub mod bending;
pub mod burial;
pub mod drum;
mod edge;
pub mod environment;
pub mod external;
mod lump;
pub mod rod;
pub mod seabed;
pub mod tension;
#[cfg(test)]
mod tests;
pub mod waves;

pub use edge::Edge;
pub use lump::Lump;
