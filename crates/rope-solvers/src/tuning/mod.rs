//! The default solver's constants that were chosen and not derived, by topic. Each gives its unit, unless it is a
//! count or a share, and its reason. No user has to set any of them. The papers' solvers keep their own.

pub mod buckling;
pub mod collision;
pub mod contact;
pub mod energy;
pub mod newton;
pub mod rigging;
pub mod scheduling;
pub mod statics;
pub mod step_control;
pub mod wrapping;
