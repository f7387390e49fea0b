//! Descriptions of things. One type for each serves the Rust builder, the scene file and the C ABI, and is
//! checked in one place: here, but for solids and junctions, which are checked where they are built.

/// Writes a chainable setter for each named field.
macro_rules! setters {
    ($($field:ident: $type:ty),* $(,)?) => {$(
        #[doc = concat!("Sets the field `", stringify!($field), "`.")]
        #[must_use]
        #[allow(clippy::useless_conversion, reason = "some fields are optional")]
        pub fn $field(mut self, value: $type) -> Self {
            self.$field = value.into();
            self
        }
    )*};
}
pub(crate) use setters;

mod attachment;
mod body;
pub mod check;
mod environment;
mod id;
mod joint;
mod material;
mod pin;
mod place;
mod properties;
mod rope;
mod section;
mod solid;
mod solver;

pub use attachment::{JunctionDef, LoadDef};
pub use body::{BodyDef, PartDef};
pub use check::Invalid;
pub use environment::{Air, Ground, Water, Wave};
pub use id::{BodyId, Id, JointId, JunctionId, LoadId, ObstacleId, PinId, Ref, RopeId};
pub use joint::{JointDef, JointKind};
pub use material::Material;
pub use pin::{Circle, Drum, PinDef};
pub use place::{At, Slide};
pub use properties::Properties;
pub(crate) use rope::path_length;
pub use rope::{Bending, MAX_SEGMENTS, RopeDef};
pub use section::SectionDef;
pub use solid::{ObstacleDef, ShapeKind, Spin};
pub use solver::{Solver, SolverKind};
