//! Walking crowds on a grid floor, for Ropewalk.
//!
//! Walkers find their way by A*, foresee collisions and settle them by the priority rules of Foudil and Djedi,
//! "Collision Avoidance in Crowd Simulation with Priority Rules". Lanes, turns at narrow passages and making way keep
//! dense crowds moving. The floor is a plane with its own x and y, in metres; right and left are as seen with x to the
//! east and y to the north.
//!
//! ```
//! use crowd_core::{Crowd, CrowdDef, TeamDef};
//!
//! let mut crowd = Crowd::new(CrowdDef::default().floor([0.0, 0.0, 10.0, 4.0]), None, 0)?;
//! crowd.add_team(TeamDef::new("east").count(12).start([0.0, 0.0, 3.0, 4.0]).goal([9.5, 0.0, 10.0, 4.0]))?;
//! while !crowd.is_finished() {
//!     crowd.step(1.0 / 60.0, None)?;
//!     for arrival in crowd.arrivals() {
//!         println!("walker {} took {:.1} s", arrival.number, arrival.travel_time);
//!     }
//! }
//! # Ok::<(), crowd_core::Error>(())
//! ```

mod astar;
mod avoid;
mod buckets;
mod cells;
mod clock;
mod crowd;
mod def;
mod dir;
mod error;
mod field;
mod floor;
mod gate;
mod goals;
mod ids;
mod landmarks;
pub mod limits;
mod map;
mod passages;
mod pathfinder;
mod random;
mod rect;
mod regions;
mod roster;
mod route;
mod rules;
mod span;
mod traffic;
mod walker;

pub use crowd::{Arrival, Crowd, Door, Team, TravelTimes, Walker};
pub use def::{AfterAvoiding, Area, CrowdDef, DoorDef, Heuristic, TeamDef};
pub use error::Error;
pub use floor::{Floor, Ground};
pub use ids::{DoorId, ObstacleId, TeamId, WalkerId};
pub use map::{Map, Query};
pub use pathfinder::PathFinder;
pub use rules::Behaviour;
pub use span::Span;
