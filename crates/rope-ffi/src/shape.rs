//! The shapes that obstacles and bodies share.

use ropewalk::ShapeKind;

/// The form of an obstacle or body, and so which fields describe it. The other shapes' fields stay unset.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum RopewalkShape {
    /// Of a body that touches nothing.
    None = 0,
    /// `point` and `normal`; solid behind.
    Plane = 1,
    /// `center` and `radius`.
    Sphere = 2,
    /// `center` and `size`.
    Box = 3,
    /// `from`, `to` and `radius`, with flat ends.
    Cylinder = 4,
    /// `from`, `to` and `radius`, with round ends.
    Capsule = 5,
    /// Two-sided triangles: `file`, or `vertices` and `triangles`; `scale` and `position`.
    Mesh = 6,
}

table! {
    RopewalkShape = Option<ShapeKind>: None => None, Plane => Some(ShapeKind::Plane), Sphere => Some(ShapeKind::Sphere),
    Box => Some(ShapeKind::Box), Cylinder => Some(ShapeKind::Cylinder), Capsule => Some(ShapeKind::Capsule),
    Mesh => Some(ShapeKind::Mesh),
}
