//! What surrounds Newton's method: the choice of each step, and the guards that keep steps from gaining energy or
//! getting stuck.

mod accuracy;
mod controller;
pub mod energy_balance;
pub mod energy_bound;
mod recovery;
pub mod statics;
pub mod wrapping;

pub use controller::StepController;
