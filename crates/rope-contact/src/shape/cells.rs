//! A solid cut into cells, so that a fluid can act on each.

use std::sync::LazyLock;

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::Shape;
use crate::aabb::Aabb;
use crate::cell::Cell;

/// Cells along each side of a solid's box. Four give a floating box a righting moment near the true one.
pub const CELLS: u32 = 4;
/// Lines through a solid along each side of a cell, by which what it holds is measured.
const LINES: u32 = 8;

/// Cuts a closed solid. Lines run up through it, and each triangle that one crosses adds or takes away what lies below it.
fn cut(shape: &Shape, bounds: Aabb) -> Vec<Cell> {
    let (size, count) = ((bounds.max - bounds.min) / f64::from(CELLS), CELLS * LINES);
    let spacing = size.xz() / f64::from(LINES);
    // Lines are set a little off the middle of their squares, so that none runs along an edge of a regular mesh.
    let origin = bounds.min.xz() + spacing * DVec2::new(0.5 + 1e-7, 0.5 + 1.7e-7);
    let mut cells = vec![Cell::default(); CELLS.pow(3) as usize];
    let parts = if let Shape::Compound(compound) = shape {
        compound.parts().iter().map(|part| (part.pose, &part.shape)).collect()
    } else {
        vec![(Default::default(), shape)]
    };
    for (pose, shape) in parts {
        let (vertices, triangles) = shape.surface();
        let triangles = triangles.iter().map(|triangle| triangle.map(|vertex| pose.apply(vertices[vertex as usize])));
        let outwards =
            triangles.clone().map(|[a, b, c]| (a - bounds.min).cross(b - a).dot(c - a)).sum::<f64>().signum();
        for [a, b, c] in triangles {
            let (own, area) = (Aabb::from_points([a, b, c]), (b - a).xz().perp_dot((c - a).xz()));
            let [from, to] = [own.min, own.max].map(|corner| {
                ((corner.xz() - origin) / spacing).ceil().to_array().map(|line| (line as u32).min(count))
            });
            for (i, k) in (from[0]..to[0]).flat_map(|i| (from[1]..to[1]).map(move |k| (i, k))) {
                let line = origin + spacing * DVec2::new(i.into(), k.into());
                let weights =
                    DVec3::from([[b, c], [c, a], [a, b]].map(|[p, q]| (p.xz() - line).perp_dot(q.xz() - line) / area));
                let height = weights.dot(DVec3::new(a.y, b.y, c.y));
                for j in (0..CELLS).filter(|_| weights.cmpge(DVec3::ZERO).all() && height.is_finite()) {
                    let floor = bounds.min.y + size.y * f64::from(j);
                    let filled = (height - floor).clamp(0.0, size.y);
                    let volume = -filled * spacing.element_product() * area.signum() * outwards;
                    let cell = &mut cells[((i / LINES * CELLS + j) * CELLS + k / LINES) as usize];
                    cell.center += DVec3::new(line.x, floor + filled / 2.0, line.y) * volume;
                    cell.volume += volume;
                }
            }
        }
    }
    cells.retain(|cell| cell.volume > 1e-9 * size.element_product());
    let scale = shape.volume() / cells.iter().map(|cell| cell.volume).sum::<f64>();
    cells.iter().map(|cell| Cell { center: cell.center / cell.volume, volume: cell.volume * scale }).collect()
}

impl Shape {
    /// Visits the cells of a cylinder, a closed mesh or a compound that hold any of it. Their volumes add up to its own.
    pub fn cells(&self, visit: impl FnMut(Cell)) {
        static CAN: LazyLock<Vec<Cell>> = LazyLock::new(|| {
            cut(&Shape::Cylinder { half_length: 1.0, radius: 1.0 }, Aabb::around(DVec3::ZERO, DVec3::ONE))
        });
        let (cells, scale) = match self {
            Self::Mesh(mesh) => (mesh.cells.0.get_or_init(|| cut(self, mesh.bounds())), DVec3::ONE),
            Self::Compound(compound) => (compound.cells.0.get_or_init(|| cut(self, compound.bounds())), DVec3::ONE),
            Self::Cylinder { .. } => (&*CAN, self.core_half()),
            _ => return,
        };
        cells
            .iter()
            .map(|cell| Cell { center: cell.center * scale, volume: cell.volume * scale.element_product() })
            .for_each(visit);
    }
}
