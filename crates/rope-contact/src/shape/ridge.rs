//! Ridges: the features of a shape that a taut rope can bend round along one arc.

use glam::DVec3;

use super::Shape;
use crate::aabb::Aabb;
use crate::mesh::Mesh;

/// Edges that meet at an angle whose sine is below this are one straight edge, as far as a file can tell.
const STRAIGHT: f64 = 1e-5;
/// A straight edge is followed through at most this many vertices each way.
const MOST_VERTICES: usize = 256;

/// All that lies `radius` from a line segment: a sharp or rounded edge, or the side of a cylinder or capsule. If the two
/// ends are the same it is a ball.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ridge {
    /// m.
    pub ends: [DVec3; 2],
    /// m.
    pub radius: f64,
}

impl Shape {
    /// The ridge of a feature that [`Shape::segment_features`] gave. A cylinder's rims have none.
    pub fn ridge(&self, feature: u32) -> Option<Ridge> {
        self.find_ridge(feature, false)
    }

    /// The same, drawn out through the edges of a mesh that go straight on from it.
    pub fn whole_ridge(&self, feature: u32) -> Option<Ridge> {
        self.find_ridge(feature, true)
    }

    fn find_ridge(&self, feature: u32, whole: bool) -> Option<Ridge> {
        let (ends, radius) = match *self {
            Self::Plane => return None,
            Self::Sphere { radius } => ([DVec3::ZERO; 2], radius),
            Self::Cylinder { half_length, radius } => {
                ([-half_length, half_length].map(|y| DVec3::Y * y), (feature == 0).then_some(radius)?)
            }
            Self::Capsule { .. } | Self::Box { .. } => (self.probe_segments().nth(feature as usize)?, self.radius()),
            Self::Mesh(ref mesh) => {
                let [from, to] = mesh.has_edge(feature).then(|| mesh.edge(feature))?;
                (if whole { [mesh.straight_on(to, from), mesh.straight_on(from, to)] } else { [from, to] }, 0.0)
            }
            Self::Compound(ref compound) => {
                let (part, feature) = compound.part_of(feature);
                let Ridge { ends, radius } = part.shape.find_ridge(feature, whole)?;
                (ends.map(|end| part.pose.apply(end)), radius)
            }
        };
        Some(Ridge { ends, radius })
    }
}

impl Mesh {
    /// Where the edges end that go straight on from the one between these vertices.
    fn straight_on(&self, from: DVec3, mut to: DVec3) -> DVec3 {
        let direction = (to - from).normalize_or_zero();
        for _ in 0..MOST_VERTICES {
            let mut next = None;
            self.edges_in(&Aabb { min: to, max: to }, |edge| {
                let [a, b] = self.edge(edge);
                let far = if a == to { b } else { a };
                if (a == to || b == to) && (far - to).cross(direction).length() < STRAIGHT * (far - to).dot(direction) {
                    next = Some(far);
                }
            });
            let Some(next) = next else { break };
            to = next;
        }
        to
    }
}
