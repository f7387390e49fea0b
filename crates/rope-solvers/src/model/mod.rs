//! What a step works on, besides ropes: bodies, obstacles, junctions and cached contacts, and the islands and steps
//! that the work is cut into.

mod body;
mod body_hand;
mod collider;
mod contact_cache;
mod inertia;
mod island;
mod joint;
mod obstacle;
pub(crate) mod prefetch;
mod time_step;

pub use body::{Body, ExternalBody, ExternalState};
pub use body_hand::BodyHand;
pub use collider::Collider;
pub(crate) use contact_cache::ContactFinder;
pub use contact_cache::{CachedContact, Pair, Thing};
pub use island::End;
pub(crate) use island::{Context, Island};
pub use joint::Joint;
pub use obstacle::Obstacle;
pub(crate) use time_step::TimeStep;

/// The key of the pins that hold a rope which only stands in for one that has already moved. No real pin has it.
pub(crate) const STAND_IN: u32 = u32::MAX - 1;

/// The filled slots of a list, with their numbers.
pub fn filled<T>(slots: &[Option<T>]) -> impl Iterator<Item = (u32, &T)> + Clone {
    (0..).zip(slots).filter_map(|(slot, item)| Some((slot, item.as_ref()?)))
}
