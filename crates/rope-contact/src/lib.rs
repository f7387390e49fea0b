//! Shapes, closest points and the broad phase, for Ropewalk.
//!
//! Whatever moves is a set of *probes*: points and segments with a radius. A [`Shape`] is a set of *features*, each a
//! core with [`Shape::radius`] added round it. A query takes a probe in the shape's own frame and gives the
//! [`Closest`] points of the two cores; the caller subtracts both radii.
//!
//! No query allocates, and every tolerance is relative, so results hold at any scale.

mod aabb;
mod broad_phase;
mod bvh;
mod cell;
mod closest;
mod mesh;
mod pose;
mod shape;
mod solid;
#[cfg(test)]
mod tests;

pub use aabb::Aabb;
pub use broad_phase::BroadPhase;
pub use cell::Cell;
pub use closest::{Closest, point_segment, point_triangle, segment_point, segment_segment};
pub use mesh::{Mesh, MeshError};
pub use pose::Pose;
pub use shape::{CELLS, Compound, MassProperties, Part, Ridge, Shape, ShapeProbe};
