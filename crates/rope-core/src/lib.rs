//! Rope descriptions, state and forces. This is an inner crate of Ropewalk, with no promise of stability: depend on
//! `ropewalk`.

pub mod def;
pub mod environment;
pub mod forces;
pub mod math;
pub mod motion;
pub mod pace;
pub mod rope;
pub mod tube;
