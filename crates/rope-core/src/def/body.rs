//! Descriptions of rigid bodies.

use std::path::PathBuf;

use glam::{DQuat, DVec3};
use serde::{Deserialize, Serialize};

use super::ShapeKind;

/// Describes one shape of a compound body, placed as it starts in the world.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct PartDef {
    /// A sphere, box, cylinder, capsule or closed mesh. Needed.
    pub shape: Option<ShapeKind>,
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
    /// Turns it about its own origin: a unit quaternion x, y, z, w. Default: none.
    pub rotation: DQuat,
}

impl PartDef {
    /// A sphere.
    pub fn sphere(center: DVec3, radius: f64) -> Self {
        BodyDef::sphere(center, radius, 0.0).as_part()
    }

    /// A box with these full extents.
    pub fn cuboid(center: DVec3, size: DVec3) -> Self {
        BodyDef::cuboid(center, size, 0.0).as_part()
    }

    /// A cylinder with flat ends.
    pub fn cylinder(from: DVec3, to: DVec3, radius: f64) -> Self {
        BodyDef::cylinder(from, to, radius, 0.0).as_part()
    }

    /// Everything within `radius` of a line segment.
    pub fn capsule(from: DVec3, to: DVec3, radius: f64) -> Self {
        BodyDef::capsule(from, to, radius, 0.0).as_part()
    }

    /// A closed mesh from arrays.
    pub fn mesh(vertices: Vec<DVec3>, triangles: Vec<[u32; 3]>) -> Self {
        BodyDef::mesh(vertices, triangles, 0.0).as_part()
    }

    /// A closed mesh from an STL or OBJ file.
    pub fn mesh_file(file: impl Into<PathBuf>) -> Self {
        BodyDef::mesh_file(file, 0.0).as_part()
    }

    setters! { scale: f64, position: DVec3, rotation: DQuat }
}

/// Describes a rigid body: a solid of even density, or a stand-in for one of the host's own.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct BodyDef {
    /// Unique among bodies. Empty: one is made up.
    pub name: String,
    /// Any but a plane; a mesh must be closed. Without one the body touches nothing, and needs `inertia`.
    pub shape: Option<ShapeKind>,
    /// The centre of mass, m, unless it is a cylinder or a capsule. Default: the origin, or for a mesh or a compound where
    /// even density puts it.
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
    /// A compound's shapes, up to 1000. Where they overlap, both count.
    pub parts: Vec<PartDef>,
    /// Its orientation: a unit quaternion x, y, z, w. It turns a mesh about the mesh's origin, and leaves a compound's
    /// parts as they are placed. Default: none.
    pub rotation: DQuat,
    /// kg, above zero.
    pub mass: f64,
    /// Moments of inertia about its own x, y and z, kg m². Default: the shape's.
    pub inertia: Option<DVec3>,
    /// With `inertia`: the tensor's entries yz, zx and xy, kg m². Default zero.
    pub inertia_products: DVec3,
    /// At the start, m/s. Default zero.
    pub velocity: DVec3,
    /// At the start, rad/s about the world's axes. Default zero.
    pub angular_velocity: DVec3,
    /// A steady force on its centre, such as thrust, N. Default zero.
    pub force: DVec3,
    /// Coefficient of friction; against another solid the lower holds. Default 0.5.
    pub friction: f64,
    /// From 0 (dead impacts, the default) to 1; against another solid the higher holds.
    pub restitution: f64,
    /// In water: drag coefficient on its frontal area, zero or more. Default 1.
    pub drag: f64,
    /// In water: added mass coefficient on the volume that it displaces, zero or more. Default 0.5.
    pub added_mass: f64,
    /// The host moves it, and asks each frame what force the ropes put on it. Default false.
    pub host: bool,
    /// For one of the host's: the mass that water adds along its own x, y and z, kg, zero or more. Default zero.
    pub host_added_mass: DVec3,
    /// A hand holds it, and draws its centre to where it should be with no more than this, N, above zero. Default: none does.
    pub max_force: Option<f64>,
    /// A hand holds it, and turns it as it should be with no more than this, N m, above zero. Default: none does.
    pub max_torque: Option<f64>,
    /// With `max_force`: rows of time (s) and x, y, z (m) of its centre, followed smoothly and then held.
    pub track: Vec<[f64; 4]>,
    /// With `max_torque`: rows of time (s) and its orientation, as a unit quaternion x, y, z, w, followed smoothly and then
    /// held.
    pub rotations: Vec<[f64; 5]>,
}

impl Default for BodyDef {
    fn default() -> Self {
        Self {
            name: String::new(),
            shape: None,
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
            parts: Vec::new(),
            rotation: DQuat::IDENTITY,
            mass: 0.0,
            inertia: None,
            inertia_products: DVec3::ZERO,
            velocity: DVec3::ZERO,
            angular_velocity: DVec3::ZERO,
            force: DVec3::ZERO,
            friction: 0.5,
            restitution: 0.0,
            drag: 1.0,
            added_mass: 0.5,
            host: false,
            host_added_mass: DVec3::ZERO,
            max_force: None,
            max_torque: None,
            track: Vec::new(),
            rotations: Vec::new(),
        }
    }
}

impl BodyDef {
    fn of(shape: ShapeKind, mass: f64) -> Self {
        Self { shape: Some(shape), mass, ..Self::default() }
    }

    /// A solid sphere.
    pub fn sphere(center: DVec3, radius: f64, mass: f64) -> Self {
        Self { center: Some(center), radius: Some(radius), ..Self::of(ShapeKind::Sphere, mass) }
    }

    /// A solid box with these full extents.
    pub fn cuboid(center: DVec3, size: DVec3, mass: f64) -> Self {
        Self { center: Some(center), size: Some(size), ..Self::of(ShapeKind::Box, mass) }
    }

    /// A solid capsule.
    pub fn capsule(from: DVec3, to: DVec3, radius: f64, mass: f64) -> Self {
        Self { from: Some(from), to: Some(to), radius: Some(radius), ..Self::of(ShapeKind::Capsule, mass) }
    }

    /// A solid cylinder with flat ends.
    pub fn cylinder(from: DVec3, to: DVec3, radius: f64, mass: f64) -> Self {
        Self { shape: Some(ShapeKind::Cylinder), ..Self::capsule(from, to, radius, mass) }
    }

    /// The solid that a closed mesh encloses.
    pub fn mesh(vertices: Vec<DVec3>, triangles: Vec<[u32; 3]>, mass: f64) -> Self {
        Self { vertices, triangles, ..Self::of(ShapeKind::Mesh, mass) }
    }

    /// The same, from an STL or OBJ file.
    pub fn mesh_file(file: impl Into<PathBuf>, mass: f64) -> Self {
        Self { file: Some(file.into()), ..Self::of(ShapeKind::Mesh, mass) }
    }

    /// Several solids that move as one.
    pub fn compound(parts: impl IntoIterator<Item = PartDef>, mass: f64) -> Self {
        Self { parts: parts.into_iter().collect(), ..Self::of(ShapeKind::Compound, mass) }
    }

    /// Its shape's keys, as those of a part of a compound.
    #[doc(hidden)]
    pub fn as_part(&self) -> PartDef {
        let Self { shape, center, radius, size, from, to, scale, position, rotation, .. } = *self;
        let (file, vertices, triangles) = (self.file.clone(), self.vertices.clone(), self.triangles.clone());
        PartDef { shape, center, radius, size, from, to, file, vertices, triangles, scale, position, rotation }
    }

    /// A body that ropes can be tied to, and that touches nothing.
    pub fn shapeless(center: DVec3, mass: f64, inertia: DVec3) -> Self {
        Self { center: Some(center), mass, inertia: Some(inertia), ..Self::default() }
    }

    setters! {
        name: &str, rotation: DQuat, inertia: DVec3, velocity: DVec3, angular_velocity: DVec3, force: DVec3,
        friction: f64, restitution: f64, drag: f64, added_mass: f64, host: bool, center: DVec3, scale: f64, position: DVec3,
        inertia_products: DVec3, host_added_mass: DVec3, max_force: f64, max_torque: f64, track: &[[f64; 4]],
        rotations: &[[f64; 5]],
    }
}
