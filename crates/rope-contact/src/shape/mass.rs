//! Volumes and moments of inertia of uniform solids.

use std::f64::consts::PI;

use glam::{DMat3, DVec3};

use super::Shape;
use crate::pose::Pose;

/// What a solid of unit density weighs, and how that is spread.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MassProperties {
    /// m³.
    pub volume: f64,
    /// Its centre of mass, m.
    pub center: DVec3,
    /// The inertia about that for each kilogram, m².
    pub unit_inertia: DMat3,
}

/// ∫ dV, ∫ x dV and ∫ x xᵀ dV.
#[derive(Clone, Copy)]
struct Moments(f64, DVec3, DMat3);

fn outer(a: DVec3, b: DVec3) -> DMat3 {
    DMat3::from_cols(a * b.x, a * b.y, a * b.z)
}

impl Moments {
    fn sum(all: impl Iterator<Item = Self>) -> Self {
        all.fold(Self(0.0, DVec3::ZERO, DMat3::ZERO), |a, b| Self(a.0 + b.0, a.1 + b.1, a.2 + b.2))
    }

    /// Those of the tetrahedron between a triangle and the origin, negative if the triangle faces that.
    fn of_triangle([a, b, c]: [DVec3; 3]) -> Self {
        let (volume, sum) = (a.cross(b).dot(c) / 6.0, a + b + c);
        Self(
            volume,
            sum * (volume / 4.0),
            (outer(a, a) + outer(b, b) + outer(c, c) + outer(sum, sum)) * (volume / 20.0),
        )
    }

    /// Those of the same solid when its frame has this `pose`.
    fn moved(self, pose: &Pose) -> Self {
        let (turn, by, first) = (DMat3::from_quat(pose.rotation), pose.position, pose.rotation * self.1);
        let second = turn * self.2 * turn.transpose() + outer(first, by) + outer(by, first) + outer(by, by) * self.0;
        Self(self.0, first + by * self.0, second)
    }
}

impl Shape {
    /// The volume, m³. A mesh gives what it encloses, which means something only if it is closed. The plane gives 0.
    pub fn volume(&self) -> f64 {
        self.moments().0
    }

    /// Those of the shape as a uniform solid. Where a compound's parts overlap, they count twice.
    pub fn mass_properties(&self) -> MassProperties {
        let Moments(volume, first, second) = self.moments();
        let center = first / volume;
        let spread = second * volume.recip() - outer(center, center);
        let trace = spread.x_axis.x + spread.y_axis.y + spread.z_axis.z;
        MassProperties { volume, center, unit_inertia: DMat3::IDENTITY * trace - spread }
    }

    fn moments(&self) -> Moments {
        // The means of x², y² and z² over a solid that is symmetric.
        let symmetric = |volume: f64, means: DVec3| Moments(volume, DVec3::ZERO, DMat3::from_diagonal(means * volume));
        match self {
            Self::Plane => symmetric(0.0, DVec3::ZERO),
            Self::Cylinder { half_length, radius } => {
                let means = DVec3::splat(radius * radius / 4.0).with_y(half_length * half_length / 3.0);
                symmetric(2.0 * PI * half_length * radius * radius, means)
            }
            Self::Mesh(mesh) => {
                let position = mesh.bounds().center();
                let triangles = (0..mesh.triangles().len() as u32)
                    .map(|index| mesh.triangle(index).map(|corner| corner - position));
                let Moments(volume, first, second) = Moments::sum(triangles.map(Moments::of_triangle));
                let sign = volume.signum();
                Moments(volume * sign, first * sign, second * sign).moved(&Pose { position, ..Pose::default() })
            }
            Self::Compound(compound) => {
                Moments::sum(compound.parts().iter().map(|part| part.shape.moments().moved(&part.pose)))
            }
            _ => symmetric(
                rounded_box_moments(self.core_half(), self.radius()).0,
                mean_squares(self.core_half(), self.radius()),
            ),
        }
    }
}

fn mean_squares(core: DVec3, radius: f64) -> DVec3 {
    DVec3::from_array([0, 1, 2].map(|axis| {
        let turned = DVec3::new(core[axis], core[(axis + 1) % 3], core[(axis + 2) % 3]);
        let (volume, moment) = rounded_box_moments(turned, radius);
        if volume > 0.0 { moment / volume } else { core[axis] * core[axis] / 3.0 }
    }))
}

/// ∫ dV and ∫ x² dV over a box of half size (a, b, c) with `r` added round it: also a sphere or a capsule.
///
/// The section has area A(r) = 4bc + 4(b + c) r + π r² for |x| ≤ a, and A(√(r² − t²)) at |x| = a + t. Below,
/// mₖ = ∫₀ʳ tᵏ A dt.
fn rounded_box_moments(core: DVec3, r: f64) -> (f64, f64) {
    let a = core.x;
    let areas = DVec3::new(4.0 * core.y * core.z, 4.0 * (core.y + core.z) * r, PI * r * r);
    let m0 = r * areas.dot(DVec3::new(1.0, PI / 4.0, 2.0 / 3.0));
    let m1 = r * r * areas.dot(DVec3::new(1.0 / 2.0, 1.0 / 3.0, 1.0 / 4.0));
    let m2 = r * r * r * areas.dot(DVec3::new(1.0 / 3.0, PI / 16.0, 2.0 / 15.0));
    let middle = a * areas.element_sum();
    (2.0 * (middle + m0), 2.0 * (a * a * (middle / 3.0 + m0) + 2.0 * a * m1 + m2))
}
