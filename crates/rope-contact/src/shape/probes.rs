//! The points and segments that stand for a shape when it meets another.

use std::f64::consts::TAU;

use glam::DVec3;

use super::Shape;
use crate::aabb::Aabb;

/// A cylinder's rims are polygons of this many sides. A disc that rolls on one rises and falls by 0.9 % of its radius.
const RIM_SIDES: u32 = 24;

/// A point or a segment with a radius, in a shape's frame.
#[derive(Clone, Copy, Debug)]
pub struct ShapeProbe {
    /// Tells it from the shape's other points, or its other segments.
    pub number: u32,
    /// The same for a point, m.
    pub ends: [DVec3; 2],
    /// Whether it is a segment.
    pub segment: bool,
    /// m.
    pub radius: f64,
}

impl Shape {
    /// Visits its probes, or of a mesh those in `region`. A cylinder's edges are rounded by `margin`, and a mesh's are
    /// thickened by it.
    pub fn probes(&self, region: &Aabb, margin: f64, visit: &mut dyn FnMut(ShapeProbe)) {
        let mut probe = |number, [from, to]: [DVec3; 2], segment, radius| {
            visit(ShapeProbe { number, ends: [from, to], segment, radius })
        };
        match self {
            &Self::Cylinder { half_length, radius } => {
                // A long one rolls on the largest capsule within it, which its rims must then stay clear of.
                let (core, rounding) = (DVec3::Y * (half_length - radius), margin.min(half_length.min(radius) / 2.0));
                let long = margin > 0.0 && core.y >= 0.0;
                if long {
                    [-core, core].into_iter().zip(0..).for_each(|(end, number)| probe(number, [end; 2], false, radius));
                    probe(0, [-core, core], true, radius);
                }
                let reach = radius - rounding * if long { 1.1 } else { 1.0 };
                let corner = |side: u32, end: f64| {
                    let (sin, cos) = libm::sincos(TAU * f64::from(side) / f64::from(RIM_SIDES));
                    DVec3::new(reach * cos, end * (half_length - rounding), reach * sin)
                };
                for side in 0..RIM_SIDES {
                    for (number, end) in [(3 * side + 2, -1.0), (3 * side + 3, 1.0)] {
                        probe(number, [corner(side, end); 2], false, rounding);
                        probe(number, [corner(side, end), corner(side + 1, end)], true, rounding);
                    }
                    probe(3 * side + 4, [corner(side, -1.0), corner(side, 1.0)], true, rounding);
                }
            }
            Self::Mesh(mesh) => {
                let mut vertices = Vec::new();
                mesh.edges_in(region, |edge| {
                    vertices.extend(mesh.edge_vertices(edge));
                    probe(edge, mesh.edge(edge), true, margin);
                });
                vertices.sort_unstable();
                vertices.dedup();
                vertices
                    .into_iter()
                    .for_each(|vertex| probe(vertex, [mesh.vertices()[vertex as usize]; 2], false, margin));
            }
            Self::Compound(compound) => {
                let count = compound.parts().len() as u32;
                for (index, part) in compound.parts_in(region) {
                    let region = if region.min.is_finite() { part.pose.unapply_aabb(region) } else { *region };
                    part.shape.probes(&region, margin, &mut |own| {
                        let number = own.number.wrapping_mul(count).wrapping_add(index as u32);
                        probe(number, own.ends.map(|end| part.pose.apply(end)), own.segment, own.radius);
                    });
                }
            }
            _ => {
                (0..)
                    .zip(self.probe_points())
                    .for_each(|(number, point)| probe(number, [point; 2], false, self.radius()));
                (0..).zip(self.probe_segments()).for_each(|(number, ends)| probe(number, ends, true, self.radius()));
            }
        }
    }
}
