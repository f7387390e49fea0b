//! Shapes, and the features that probes are tested against.

mod cells;
mod compound;
mod mass;
mod probes;
mod ridge;
mod surface;

use std::sync::Arc;

use glam::DVec3;

pub use self::cells::CELLS;
pub use self::compound::{Compound, Part};
pub use self::mass::MassProperties;
pub use self::probes::ShapeProbe;
pub use self::ridge::Ridge;
use crate::aabb::Aabb;
use crate::closest::{Closest, point_point, point_segment, segment_point, segment_segment};
use crate::mesh::Mesh;
use crate::solid::{Cylinder, point_box, segment_circle, segment_convex};

/// A shape in its own frame, centred on the origin. Lengths are in metres and not negative.
///
/// | Shape | Features for a point | Features for a segment |
/// | --- | --- | --- |
/// | plane | the solid | none |
/// | sphere | the centre | the centre |
/// | capsule | the axis | the axis |
/// | box | the solid core | the core's 12 edges |
/// | cylinder | the solid | 0: the solid, 1 and 2: the lower and upper rim |
/// | mesh | each triangle | each edge that is not inside a flat face |
/// | compound | those of its parts | those of its parts |
///
/// A segment's ends are probes too, and cover what its own features leave out. The distance to each feature changes
/// no faster than the probe moves.
#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    /// Everything below y = 0.
    Plane,
    /// A ball.
    Sphere {
        /// Its radius.
        radius: f64,
    },
    /// A box, whose edges may be rounded.
    Box {
        /// Half its outer size. The core is smaller by `rounding`.
        half: DVec3,
        /// The radius of its edges, at most the least of `half`.
        rounding: f64,
    },
    /// Everything within `radius` of a segment along y.
    Capsule {
        /// Half the length of the segment.
        half_length: f64,
        /// Its radius.
        radius: f64,
    },
    /// A cylinder along y with flat ends.
    Cylinder {
        /// Half the distance between its ends.
        half_length: f64,
        /// Its radius.
        radius: f64,
    },
    /// Two-sided triangles.
    Mesh(Arc<Mesh>),
    /// Several shapes.
    Compound(Arc<Compound>),
}

/// The corners that each edge of a box joins. A capsule's axis is the first edge of a box with no width.
const EDGES: [[u32; 2]; 12] =
    [[0, 1], [2, 3], [4, 5], [6, 7], [0, 2], [1, 3], [4, 6], [5, 7], [0, 4], [1, 5], [2, 6], [3, 7]];

#[inline]
fn corner(half: DVec3, index: u32) -> DVec3 {
    let side = |bit: u32| if index & bit == 0 { -1.0 } else { 1.0 };
    half * DVec3::new(side(2), side(1), side(4))
}

#[inline]
fn edge(half: DVec3, index: u32) -> [DVec3; 2] {
    EDGES[index as usize].map(|end| corner(half, end))
}

#[inline]
fn point_plane(p: DVec3) -> Closest {
    Closest { distance: p.y, normal: DVec3::Y, s: 0.0, t: 0.0, point: p.with_y(0.0) }
}

/// The height of the rim that is a cylinder's feature 1 or 2.
#[inline]
fn rim_height(half_length: f64, feature: u32) -> f64 {
    if feature == 1 { -half_length } else { half_length }
}

impl Shape {
    /// The least box that holds the shape; none for the plane.
    #[inline]
    pub fn bounds(&self) -> Option<Aabb> {
        match self {
            Self::Plane => None,
            Self::Mesh(mesh) => Some(mesh.bounds()),
            Self::Compound(compound) => Some(compound.bounds()),
            _ => Some(Aabb::around(DVec3::ZERO, self.core_half() + self.radius())),
        }
    }

    /// What is added round the core, m: a sphere's or capsule's radius, a box's rounding, and otherwise 0.
    #[inline]
    pub fn radius(&self) -> f64 {
        match *self {
            Self::Sphere { radius } | Self::Capsule { radius, .. } | Self::Box { rounding: radius, .. } => radius,
            Self::Plane | Self::Cylinder { .. } | Self::Mesh(_) | Self::Compound(_) => 0.0,
        }
    }

    /// The shape that has this feature, which is itself unless it is a compound, and its own number for that.
    #[inline]
    pub fn owner(&self, feature: u32) -> (&Self, u32) {
        let Self::Compound(compound) = self else { return (self, feature) };
        let (part, feature) = compound.part_of(feature);
        (&part.shape, feature)
    }

    /// Half the size of a primitive's core.
    #[inline]
    pub(crate) fn core_half(&self) -> DVec3 {
        match *self {
            Self::Box { half, rounding } => (half - rounding).max(DVec3::ZERO),
            Self::Capsule { half_length, .. } => DVec3::new(0.0, half_length, 0.0),
            Self::Cylinder { half_length, radius } => DVec3::new(radius, half_length, radius),
            Self::Plane | Self::Sphere { .. } | Self::Mesh(_) | Self::Compound(_) => DVec3::ZERO,
        }
    }

    /// How many corners and edges the core has.
    #[inline]
    fn probe_counts(&self) -> (u32, u32) {
        match self {
            Self::Sphere { .. } => (1, 0),
            Self::Capsule { .. } => (2, 1),
            Self::Box { .. } => (8, 12),
            Self::Plane | Self::Cylinder { .. } | Self::Mesh(_) | Self::Compound(_) => (0, 0),
        }
    }

    /// The points that stand for a moving shape: a sphere's centre, a capsule's two ends, a box core's 8 corners.
    pub fn probe_points(&self) -> impl ExactSizeIterator<Item = DVec3> + Clone + use<> {
        let half = self.core_half();
        (0..self.probe_counts().0).map(move |index| corner(half, index))
    }

    /// The segments that stand for a moving shape: a capsule's axis, a box core's 12 edges.
    pub fn probe_segments(&self) -> impl ExactSizeIterator<Item = [DVec3; 2]> + Clone + use<> {
        let half = self.core_half();
        (0..self.probe_counts().1).map(move |index| edge(half, index))
    }

    /// Visits, in a fixed order, each feature for points whose bounds (with the shape's radius) overlap `region`.
    #[inline]
    pub fn point_features(&self, region: &Aabb, mut visit: impl FnMut(u32)) {
        if let Self::Mesh(mesh) = self {
            mesh.triangles_in(region, visit);
        } else if let Self::Compound(compound) = self {
            compound.features(region, false, &mut visit);
        } else if self.bounds().map_or(region.min.y <= 0.0, |bounds| bounds.overlaps(region)) {
            visit(0);
        }
    }

    /// The point `p` against a feature that [`Shape::point_features`] gave.
    ///
    /// # Panics
    /// May panic if the shape has no such feature.
    #[inline(always)]
    pub fn closest_to_point(&self, feature: u32, p: DVec3) -> Closest {
        match *self {
            Self::Plane => point_plane(p),
            Self::Sphere { .. } => point_point(p, DVec3::ZERO),
            Self::Capsule { half_length, .. } => point_segment(p, -half_length * DVec3::Y, half_length * DVec3::Y),
            Self::Box { .. } => point_box(p, self.core_half()),
            Self::Cylinder { half_length, radius } => Cylinder { half_length, radius }.closest_to_point(p),
            Self::Mesh(ref mesh) => mesh.closest_to_point(feature, p),
            Self::Compound(ref compound) => compound.closest(feature, p, None),
        }
    }

    /// Visits, in a fixed order, each feature for segments whose bounds (with the shape's radius) overlap `region`.
    #[inline]
    pub fn segment_features(&self, region: &Aabb, mut visit: impl FnMut(u32)) {
        if !self.bounds().is_some_and(|bounds| bounds.overlaps(region)) {
            return;
        }
        match *self {
            Self::Mesh(ref mesh) => mesh.edges_in(region, visit),
            Self::Compound(ref compound) => compound.features(region, true, &mut visit),
            Self::Box { rounding, .. } => (0..)
                .zip(self.probe_segments())
                .filter(|&(_, [min, max])| Aabb { min, max }.grow(rounding).overlaps(region))
                .for_each(|(feature, _)| visit(feature)),
            Self::Cylinder { half_length, .. } => (0..3)
                .filter(|&feature| {
                    feature == 0 || (region.min.y..=region.max.y).contains(&rim_height(half_length, feature))
                })
                .for_each(visit),
            _ => visit(0),
        }
    }

    /// The segment from `a` to `b` against a feature that [`Shape::segment_features`] gave. The plane, which has
    /// none, gives the lower end.
    ///
    /// # Panics
    /// May panic if the shape has no such feature.
    #[inline(always)]
    pub fn closest_to_segment(&self, feature: u32, a: DVec3, b: DVec3) -> Closest {
        let [c, d] = match *self {
            Self::Plane => {
                return point_plane(a).nearer(Closest { s: 1.0, ..point_plane(b) });
            }
            Self::Sphere { .. } => return segment_point(a, b, DVec3::ZERO),
            Self::Cylinder { half_length, radius } if feature == 0 => {
                return Cylinder { half_length, radius }.closest_to_segment(a, b);
            }
            Self::Cylinder { half_length, radius } => {
                return segment_circle(a, b, rim_height(half_length, feature), radius);
            }
            Self::Capsule { .. } | Self::Box { .. } => edge(self.core_half(), feature),
            Self::Mesh(ref mesh) => mesh.edge(feature),
            Self::Compound(ref compound) => return compound.closest(feature, a, Some(b)),
        };
        segment_segment(a, b, c, d)
    }

    /// The least signed distance from the segment from `a` to `b` to the surface, m, or `limit` if that is less.
    /// A mesh has no inside, so it gives 0 at least. A small `limit` makes a mesh quicker.
    pub fn distance_to_segment(&self, a: DVec3, b: DVec3, limit: f64) -> f64 {
        let to_core = match self {
            Self::Mesh(mesh) => return mesh.distance_to_segment(a, b, limit),
            Self::Compound(compound) => {
                let nearer = |limit, part: &Part| {
                    part.shape.distance_to_segment(part.pose.unapply(a), part.pose.unapply(b), limit)
                };
                return compound.parts().iter().fold(limit, nearer);
            }
            Self::Box { .. } => segment_convex(a, b, 0.0, |p| point_box(p, self.core_half())),
            _ => self.closest_to_segment(0, a, b),
        };
        (to_core.distance - self.radius()).min(limit)
    }
}
