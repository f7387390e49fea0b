//! A shape's surface as triangles.

use std::f64::consts::{PI, TAU};

use glam::DVec3;

use super::Shape;

/// Round shapes get this many faces round their axis.
const SIDES: u32 = 24;

/// The vertices and triangles that a profile of radii and heights sweeps round the y axis in `sides` steps, from the bottom up.
fn lathe(profile: &[[f64; 2]], sides: u32, place: impl Fn(DVec3) -> DVec3) -> (Vec<DVec3>, Vec<[u32; 3]>) {
    let ring = |&[radius, height]: &[f64; 2]| {
        (0..sides).map(move |side| {
            let (sin, cos) = libm::sincos(TAU * (f64::from(side) + 0.5) / f64::from(sides));
            DVec3::new(radius * sin, height, radius * cos)
        })
    };
    let mut triangles = Vec::new();
    for (band, side) in (0..profile.len() as u32 - 1).flat_map(|band| (0..sides).map(move |side| (band, side))) {
        let [a, b] = [side, (side + 1) % sides].map(|side| band * sides + side);
        triangles.extend((profile[band as usize][0] > 0.0).then_some([a, b, b + sides]));
        triangles.extend((profile[band as usize + 1][0] > 0.0).then_some([a, b + sides, a + sides]));
    }
    (profile.iter().flat_map(ring).map(place).collect(), triangles)
}

impl Shape {
    /// Vertices and triangles that follow its surface, anticlockwise seen from outside unless it is a mesh that is not. A box
    /// has sharp edges, and a plane gives none.
    pub fn surface(&self) -> (Vec<DVec3>, Vec<[u32; 3]>) {
        let can = |radius: f64, height: f64| [[0.0, -height], [radius, -height], [radius, height], [0.0, height]];
        match *self {
            Self::Plane => Default::default(),
            Self::Box { half, .. } => lathe(&can(2.0_f64.sqrt(), 1.0), 4, |corner| corner.round() * half),
            Self::Cylinder { half_length, radius } => lathe(&can(radius, half_length), SIDES, |vertex| vertex),
            Self::Sphere { radius } | Self::Capsule { radius, .. } => {
                let cap = (0..=SIDES / 4).map(|step| libm::sincos(PI * f64::from(2 * step) / f64::from(SIDES)));
                let lower: Vec<_> = cap.map(|(sin, cos)| [radius * sin, -radius * cos - self.core_half().y]).collect();
                let upper = lower.iter().rev().map(|&[radius, height]| [radius, -height]);
                lathe(&lower.iter().copied().chain(upper).collect::<Vec<_>>(), SIDES, |vertex| vertex)
            }
            Self::Mesh(ref mesh) => (mesh.vertices().to_vec(), mesh.triangles().to_vec()),
            Self::Compound(ref compound) => {
                let (mut vertices, mut triangles) = (Vec::new(), Vec::new());
                for part in compound.parts() {
                    let ((own, faces), first) = (part.shape.surface(), vertices.len() as u32);
                    vertices.extend(own.into_iter().map(|vertex| part.pose.apply(vertex)));
                    triangles.extend(faces.into_iter().map(|face| face.map(|vertex| first + vertex)));
                }
                (vertices, triangles)
            }
        }
    }
}
