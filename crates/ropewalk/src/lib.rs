//! Ropes, cables and walking crowds in real time: real units in, right forces out, stable at 60 Hz.
//!
//! Describe things with the `…Def` builders, add them to a [`World`], and step it once a frame. Units are SI, and y is
//! up unless gravity says otherwise.
//!
//! ```
//! use ropewalk::{At, LoadDef, Material, PinDef, RopeDef, World};
//!
//! let mut world = World::new();
//! let wire = RopeDef::new([[0.0, 0.0, 0.0], [0.0, -20.0, 0.0]], 0.02).material(Material::SteelWire);
//! let wire = world.add_rope(wire)?;
//! let hook = world.add_pin(PinDef::new(wire, At::Start))?;
//! world.add_load(LoadDef::new(wire, At::End, 5000.0))?;
//! world.settle()?;
//! world.step(1.0 / 60.0)?;
//! assert_eq!(world.pin(hook)?.force().y.round(), -49363.0);
//! # Ok::<(), ropewalk::Error>(())
//! ```

#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
struct Readme;

mod batch;
mod error;
mod file;
mod import;
mod scene;
mod snapshot;
mod text;
mod world;

pub use batch::Batch;
pub use error::{Error, Result};
pub use file::read_text;
#[doc(hidden)]
pub use file::write_atomic;
pub use glam;
pub use rope_core::def::{
    Air, At, Bending, BodyDef, BodyId, Circle, Drum, Ground, JointDef, JointId, JointKind, JunctionDef, JunctionId,
    LoadDef, LoadId, Material, ObstacleDef, ObstacleId, PartDef, PinDef, PinId, Ref, RopeDef, RopeId, SectionDef,
    ShapeKind, Slide, Solver, SolverKind, Spin, Water, Wave,
};
pub use rope_core::rope::{Bend, Energy};
pub use rope_core::time::{Peak, SolverStats as Effort};
pub use rope_core::tube::{TubeDef, TubeSize};
pub use scene::Scene;
pub use world::{
    BodyState, BodyView, CenterPoint, Clearance, Contact, Event, Fitting, JointView, LoadView, ObstacleView, PinView,
    RopeView, Simd, Thing, World,
};

/// Walking crowds. A [`World`] holds one, or it can be used alone.
pub mod crowd {
    pub use crowd_core::*;
}

/// This library's version.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");
