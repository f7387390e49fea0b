//! From the keys that describe a solid to its shape.

use std::sync::Arc;

use glam::{DMat3, DQuat, DVec3};
use rope_contact::{Compound, Mesh, Part, Pose, Shape};
use rope_core::def::{BodyDef, Invalid, ObstacleDef, PartDef, ShapeKind, check};
use rope_core::math::turn;

use crate::tuning::rigging::{BOX_ROUNDING, EDGE_MARGIN};

/// A solid's shape and surface.
#[derive(Clone, Debug)]
pub struct Collider {
    /// In its own frame.
    pub shape: Shape,
    /// Takes the shape's frame to the solid's: it lays the shape's y along the axis or normal that was given.
    pub tilt: DQuat,
    /// Coefficient of friction.
    pub friction: f64,
    /// From 0 to 1.
    pub restitution: f64,
}

fn needed<T>(key: &'static str, value: Option<T>, kind: ShapeKind) -> Result<T, Invalid> {
    value.ok_or_else(|| Invalid::new(key, format!("is needed for a {}", format!("{kind:?}").to_lowercase())))
}

/// Refuses keys that belong to other shapes.
fn check_keys(def: &ObstacleDef, kind: ShapeKind) -> check::Checked {
    use ShapeKind::{Box, Capsule, Cylinder, Mesh, Plane, Sphere};
    let keys: [(_, _, &[ShapeKind]); 12] = [
        ("point", def.point.is_some(), &[Plane]),
        ("normal", def.normal.is_some(), &[Plane]),
        ("center", def.center.is_some(), &[Sphere, Box]),
        ("radius", def.radius.is_some(), &[Sphere, Cylinder, Capsule]),
        ("size", def.size.is_some(), &[Box]),
        ("from", def.from.is_some(), &[Cylinder, Capsule]),
        ("to", def.to.is_some(), &[Cylinder, Capsule]),
        ("file", def.file.is_some(), &[Mesh]),
        ("vertices", !def.vertices.is_empty(), &[Mesh]),
        ("triangles", !def.triangles.is_empty(), &[Mesh]),
        ("scale", def.scale.is_some(), &[Mesh]),
        ("position", def.position.is_some(), &[Mesh]),
    ];
    keys.into_iter().try_for_each(|(key, given, kinds)| {
        check::require(!given || kinds.contains(&kind), key, "does not belong to this shape")
    })?;
    let points =
        [("point", def.point), ("center", def.center), ("from", def.from), ("to", def.to), ("position", def.position)];
    points.into_iter().try_for_each(|(key, point)| check::vector(key, point))?;
    check::direction("normal", def.normal)?;
    check::positive("radius", def.radius)?;
    check::positive("scale", def.scale)?;
    def.size.iter().flat_map(DVec3::to_array).try_for_each(|extent| check::positive("size", extent))?;
    check::rotation("rotation", def.rotation)?;
    check::not_negative("friction", def.friction)?;
    check::share("restitution", def.restitution)
}

impl Collider {
    /// The collider that `def` describes, and its pose. A mesh's arrays must have been read from its file by now.
    pub(super) fn new(def: &ObstacleDef) -> Result<(Self, Pose), Invalid> {
        let kind = def.shape.ok_or_else(|| Invalid::new("shape", "is needed"))?;
        check::require(kind != ShapeKind::Compound, "shape", "may be \"compound\" only for a body")?;
        check_keys(def, kind)?;
        let radius = || needed("radius", def.radius, kind);
        let (shape, origin, axis) = match kind {
            ShapeKind::Plane => (Shape::Plane, def.point, def.normal),
            ShapeKind::Sphere => (Shape::Sphere { radius: radius()? }, def.center, None),
            ShapeKind::Box => {
                (Shape::Box { half: needed("size", def.size, kind)? / 2.0, rounding: 0.0 }, def.center, None)
            }
            ShapeKind::Cylinder | ShapeKind::Capsule => {
                let (from, to) = (needed("from", def.from, kind)?, needed("to", def.to, kind)?);
                let (half_length, radius) = (from.distance(to) / 2.0, radius()?);
                check::require(half_length > 0.0, "to", "must differ from `from`")?;
                let shape = match kind {
                    ShapeKind::Cylinder => Shape::Cylinder { half_length, radius },
                    _ => Shape::Capsule { half_length, radius },
                };
                (shape, Some(from.midpoint(to)), Some(to - from))
            }
            _ => {
                check::require(
                    !def.triangles.is_empty(),
                    "file",
                    "is needed for a mesh, or `vertices` and `triangles`",
                )?;
                let vertices: Vec<DVec3> =
                    def.vertices.iter().map(|&vertex| vertex * def.scale.unwrap_or(1.0)).collect();
                vertices.iter().try_for_each(|&vertex| check::vector("vertices", vertex))?;
                let mesh = Mesh::new(vertices, def.triangles.clone())
                    .map_err(|error| Invalid::new("triangles", format!("make no mesh: {error}")))?;
                (Shape::Mesh(Arc::new(mesh)), def.position, None)
            }
        };
        let tilt = turn::arc(DVec3::Y, axis.unwrap_or(DVec3::Y));
        let pose = Pose { position: origin.unwrap_or_default(), rotation: def.rotation.normalize() };
        Ok((Self { shape, tilt, friction: def.friction, restitution: def.restitution }, pose))
    }

    /// The same for a body, or one of a compound's parts, of which only the shape's own keys count.
    fn of_part(part: PartDef, body: &BodyDef) -> Result<(Self, Pose), Invalid> {
        let solid = !matches!(part.shape, Some(ShapeKind::Plane | ShapeKind::Compound));
        check::require(solid, "shape", "must not be a plane for a body, nor a compound for one of its parts")?;
        let mut keys =
            ObstacleDef::default().rotation(part.rotation).friction(body.friction).restitution(body.restitution);
        (keys.shape, keys.center, keys.radius, keys.size) = (part.shape, part.center, part.radius, part.size);
        (keys.from, keys.to, keys.scale, keys.position) = (part.from, part.to, part.scale, part.position);
        (keys.file, keys.vertices, keys.triangles) = (part.file, part.vertices, part.triangles);
        let (mut collider, pose) = Self::new(&keys)?;
        match &mut collider.shape {
            Shape::Box { half, rounding } => *rounding = BOX_ROUNDING * half.min_element(),
            Shape::Mesh(mesh) => {
                let reason = "must make a closed surface for a body, with all of them wound the same way";
                check::require(mesh.is_closed(), "triangles", reason)?;
                check::require(collider.shape.volume() > 0.0, "triangles", "enclose no volume")?;
            }
            _ => {}
        }
        Ok((collider, pose))
    }

    /// The collider of the body that `def` describes, if it has a shape, and the pose of its centre of mass.
    pub(super) fn of_body(def: &BodyDef) -> Result<(Option<Self>, Pose), Invalid> {
        let compound = def.shape == Some(ShapeKind::Compound);
        check::require(
            compound != def.parts.is_empty(),
            "parts",
            "is needed for a compound, and belongs to no other shape",
        )?;
        check::vector("center", def.center)?;
        let mut own = def.as_part();
        if def.shape.is_none() || compound {
            let mut bare = PartDef::default().rotation(own.rotation);
            (bare.shape, bare.center) = (own.shape, own.center);
            check::require(own == bare, "shape", "is needed, and may not be a compound, for the keys of a shape")?;
            own = PartDef::sphere(def.center.unwrap_or_default(), 1.0).rotation(def.rotation);
        } else if def.shape == Some(ShapeKind::Mesh) {
            own.center = None;
        }
        let (mut collider, mut pose) = Self::of_part(own, def)?;
        let parts: Vec<Part> = match collider.shape {
            Shape::Mesh(_) => vec![Part { pose, shape: collider.shape.clone() }],
            _ if !compound => return Ok((def.shape.map(|_| collider), pose)),
            _ => {
                let part = |part: &PartDef| {
                    Self::of_part(part.clone(), def)
                        .map(|(own, pose)| Part { pose: own.frame(&pose), shape: own.shape })
                };
                def.parts.iter().map(part).collect::<Result<_, _>>()?
            }
        };
        // The parts are put round the centre of mass, by way of a frame near them that keeps the sums exact.
        let around = |pose: Pose| {
            let relative = |own: &Pose| Pose {
                position: pose.unapply(own.position),
                rotation: pose.rotation.conjugate() * own.rotation,
            };
            let parts = parts.iter().map(|part| Part { pose: relative(&part.pose), shape: part.shape.clone() });
            let compound = Compound::new(parts.collect()).ok_or_else(|| Invalid::new("parts", "are too many"));
            compound.map(|compound| Shape::Compound(Arc::new(compound)))
        };
        pose.position = parts[0].pose.position;
        pose.position = def.center.unwrap_or(pose.apply(around(pose)?.mass_properties().center));
        collider.shape = around(pose)?;
        Ok((Some(collider), pose))
    }

    /// That of a solid of this `mass` and of even density, in the solid's frame, kg m².
    pub fn inertia(&self, mass: f64) -> DMat3 {
        let tilt = DMat3::from_quat(self.tilt);
        tilt * (self.shape.mass_properties().unit_inertia * mass) * tilt.transpose()
    }

    /// By how much its sharp edges are rounded or thickened where it is a body that meets another solid, m.
    pub fn margin(&self) -> f64 {
        self.shape.bounds().map_or(0.0, |bounds| EDGE_MARGIN * (bounds.max - bounds.min).min_element())
    }

    /// Where the shape's frame is when the solid has `pose`.
    pub fn frame(&self, pose: &Pose) -> Pose {
        Pose { position: pose.position, rotation: pose.rotation * self.tilt }
    }

    /// The farthest that the shape's core reaches from its origin, m. Infinite for a plane.
    pub fn core_reach(&self) -> f64 {
        self.shape.bounds().map_or(f64::INFINITY, |bounds| (bounds.max.max(-bounds.min) - self.shape.radius()).length())
    }
}
