//! Shapes, and descriptions of obstacles: solids that nothing in the world can move.

use std::path::PathBuf;

use glam::{DQuat, DVec3};
use serde::{Deserialize, Serialize};

use super::check::{self, Checked};

/// The form of an obstacle or body, and so which keys describe it. The other shapes' keys are left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ShapeKind {
    /// `point` and `normal`; solid behind.
    Plane,
    /// `center` and `radius`.
    Sphere,
    /// `center` and `size`.
    Box,
    /// `from`, `to` and `radius`, with flat ends.
    Cylinder,
    /// `from`, `to` and `radius`, with round ends.
    Capsule,
    /// Two-sided triangles: `file`, or `vertices` and `triangles`; `scale` and `position`.
    Mesh,
    /// Several shapes, for a body: `parts`.
    Compound,
}

/// How an obstacle turns by itself, as a drum, a roller or a turntable does.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Spin {
    /// A point on the axis, m. It travels with the obstacle's track. Default: the obstacle's origin.
    pub center: Option<DVec3>,
    /// The axis; the obstacle turns about it by the right-hand rule. Default x.
    pub axis: DVec3,
    /// rad/s. Default 0.
    pub speed: f64,
    /// Seconds taken to reach a new speed, at the start too. Default 1.
    pub ramp: f64,
}

impl Default for Spin {
    fn default() -> Self {
        Self { center: None, axis: DVec3::X, speed: 0.0, ramp: 1.0 }
    }
}

impl Spin {
    /// About `axis` through the obstacle's origin, at `speed` rad/s.
    pub fn new(axis: DVec3, speed: f64) -> Self {
        Self { axis, speed, ..Self::default() }
    }

    setters! { center: DVec3, ramp: f64 }

    pub(crate) fn check(&self) -> Checked {
        check::vector("spin.center", self.center)?;
        check::direction("spin.axis", self.axis)?;
        check::finite("spin.speed", self.speed)?;
        check::not_negative("spin.ramp", self.ramp)
    }
}

/// Describes an obstacle. Its origin is its `point`, `center`, `position`, or the middle of `from` and `to`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ObstacleDef {
    /// Unique among obstacles. Empty: one is made up.
    pub name: String,
    /// Its form. Needed.
    pub shape: Option<ShapeKind>,
    /// A point of a plane, m. Default: the origin.
    pub point: Option<DVec3>,
    /// A plane's normal, which points out of it. Default y.
    pub normal: Option<DVec3>,
    /// Of a sphere or box, m. Default: the origin.
    pub center: Option<DVec3>,
    /// Of a sphere, cylinder or capsule, m, above zero.
    pub radius: Option<f64>,
    /// A box's full extents, m, above zero.
    pub size: Option<DVec3>,
    /// One end of the axis of a cylinder or capsule, m.
    pub from: Option<DVec3>,
    /// The other end, m.
    pub to: Option<DVec3>,
    /// A mesh's STL or OBJ file.
    pub file: Option<PathBuf>,
    /// A mesh's vertices, instead of a file.
    pub vertices: Vec<DVec3>,
    /// A mesh's triangles, as indices into `vertices` from 0.
    pub triangles: Vec<[u32; 3]>,
    /// Metres per unit of a mesh, above zero. Default 1.
    pub scale: Option<f64>,
    /// Where a mesh's origin goes after scaling, m. Default: the origin.
    pub position: Option<DVec3>,
    /// Turns it about its origin: a unit quaternion x, y, z, w. Default: none.
    pub rotation: DQuat,
    /// Rows of time (s) and x, y, z (m) of its origin: followed smoothly, then held.
    pub track: Vec<[f64; 4]>,
    /// Makes it turn. Default: it does not.
    pub spin: Option<Spin>,
    /// The coefficient of every rope's contact with it, zero or more; against a body the lower holds. Default 0.5.
    pub friction: f64,
    /// From 0 (dead impacts, the default) to 1.
    pub restitution: f64,
}

impl Default for ObstacleDef {
    fn default() -> Self {
        Self {
            name: String::new(),
            shape: None,
            point: None,
            normal: None,
            center: None,
            radius: None,
            size: None,
            from: None,
            to: None,
            file: None,
            vertices: Vec::new(),
            triangles: Vec::new(),
            scale: None,
            position: None,
            rotation: DQuat::IDENTITY,
            track: Vec::new(),
            spin: None,
            friction: 0.5,
            restitution: 0.0,
        }
    }
}

impl ObstacleDef {
    fn of(shape: ShapeKind) -> Self {
        Self { shape: Some(shape), ..Self::default() }
    }

    /// Everything behind the plane through `point`.
    pub fn plane(point: DVec3, normal: DVec3) -> Self {
        Self { point: Some(point), normal: Some(normal), ..Self::of(ShapeKind::Plane) }
    }

    /// A sphere.
    pub fn sphere(center: DVec3, radius: f64) -> Self {
        Self { center: Some(center), radius: Some(radius), ..Self::of(ShapeKind::Sphere) }
    }

    /// A box with these full extents.
    pub fn cuboid(center: DVec3, size: DVec3) -> Self {
        Self { center: Some(center), size: Some(size), ..Self::of(ShapeKind::Box) }
    }

    /// A cylinder with flat ends.
    pub fn cylinder(from: DVec3, to: DVec3, radius: f64) -> Self {
        Self { from: Some(from), to: Some(to), radius: Some(radius), ..Self::of(ShapeKind::Cylinder) }
    }

    /// Everything within `radius` of a line segment.
    pub fn capsule(from: DVec3, to: DVec3, radius: f64) -> Self {
        Self { shape: Some(ShapeKind::Capsule), ..Self::cylinder(from, to, radius) }
    }

    /// A mesh from arrays.
    pub fn mesh(vertices: Vec<DVec3>, triangles: Vec<[u32; 3]>) -> Self {
        Self { vertices, triangles, ..Self::of(ShapeKind::Mesh) }
    }

    /// A mesh from an STL or OBJ file.
    pub fn mesh_file(file: impl Into<PathBuf>) -> Self {
        Self { file: Some(file.into()), ..Self::of(ShapeKind::Mesh) }
    }

    setters! {
        name: &str, scale: f64, position: DVec3, rotation: DQuat, track: &[[f64; 4]], spin: Spin, friction: f64,
        restitution: f64,
    }
}
