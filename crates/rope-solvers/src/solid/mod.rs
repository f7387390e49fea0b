//! Obstacles and rigid bodies.

mod body;
mod form;
mod obstacle;

pub use body::{Body, Guest, Hosted};
pub use form::Form;
pub use obstacle::Obstacle;
