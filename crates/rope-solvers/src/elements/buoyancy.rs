//! Water's force on a body.
//!
//! The body is cut into cells: one for a sphere, four along a capsule, 4 × 4 × 4 for any other. Each cell has its own wet
//! share, buoyancy, drag, added mass and wave force, so a floating body rights itself and its rolling is damped. This
//! serves floats, sinkers and moored hulls; it is not a model of a ship's hydrodynamics.

use std::f64::consts::PI;

use glam::DVec3;
use rope_contact::{CELLS, Cell, Shape};
use rope_core::laws::environment::Environment;
use rope_core::laws::external::{CIRCLE, ExternalForce, SPHERE, drag, wet_share};
use rope_core::math::Sym3;

use super::body::BodyMotion;
use crate::model::Body;
use crate::model::TimeStep;

/// The area that a shape of this `volume` shows to a flow along the unit vector `flow`, in its own frame.
fn frontal_area(shape: &Shape, volume: f64, flow: DVec3) -> f64 {
    let of_box = |half: DVec3| 4.0 * flow.abs().dot(DVec3::new(half.y * half.z, half.z * half.x, half.x * half.y));
    match *shape {
        Shape::Box { half, .. } => of_box(half),
        Shape::Capsule { half_length, radius } => {
            PI * radius * radius + 4.0 * radius * half_length * flow.with_y(0.0).length()
        }
        Shape::Cylinder { half_length, radius } => {
            PI * radius * radius * flow.y.abs() + 4.0 * radius * half_length * flow.with_y(0.0).length()
        }
        Shape::Sphere { radius } => PI * radius * radius,
        // That of its box, shrunk to its volume.
        _ => shape.bounds().map_or(0.0, |bounds| {
            of_box(bounds.half()) * libm::cbrt(volume / (8.0 * bounds.half().element_product())).powi(2)
        }),
    }
}

/// The force and torque on `body`. `stiffen` is given each cell's arm and the derivative of its force.
pub fn forces(
    body: &Body,
    environment: &Environment,
    step: &TimeStep,
    motion: &BodyMotion,
    mut stiffen: impl FnMut(DVec3, Sym3<f64>),
) -> [DVec3; 2] {
    let (Some(water), Some(collider)) = (&environment.water, &body.collider) else { return [DVec3::ZERO; 2] };
    let (frame, up, rate) =
        (collider.frame(&body.pose_after(motion.displacement)), environment.up, step.bdf2.inverse_gamma_h);
    let own_up = frame.rotation.conjugate() * up;
    let side = f64::from(CELLS);
    // Each cell's reach up and down, and how round it is.
    let half = collider.shape.bounds().map_or(DVec3::ZERO, |bounds| bounds.half());
    let (reach, roundness) = match collider.shape {
        Shape::Sphere { radius } => (radius, SPHERE),
        Shape::Capsule { half_length, radius } => {
            let (length, level) = (half_length + radius * 2.0 / 3.0, own_up.with_y(0.0).length());
            let reach = (radius * level).hypot(own_up.y * length / side);
            (reach, 1.0 + (CIRCLE - 1.0) * (radius * level / reach).powi(2))
        }
        _ => (own_up.abs().dot(half) / side, 1.0),
    };
    let (mut volume, mut total) = (0.0, [DVec3::ZERO; 2]);
    cells(&collider.shape, |cell| volume += cell.volume);
    cells(&collider.shape, |own| {
        let centre = frame.rotation * own.center;
        let around = environment.water_motion(frame.position + centre, step.after().time);
        let (wet, wetting) = wet_share(around.surface - (frame.position + centre).dot(up), reach, roundness);
        if wet == 0.0 {
            return;
        }
        let (arm, whole) = (centre - up * (reach * (1.0 - wet)), water.density * own.volume);
        let (displaced, at) = (whole * wet, |[linear, angular]: [DVec3; 2]| linear + angular.cross(arm));
        let (flow, added) = (around.velocity - at(motion.velocity), displaced * body.added_mass);
        let force = (around.acceleration - environment.gravity) * displaced
            + (around.acceleration - at(motion.acceleration)) * added;
        let mut cell = ExternalForce { force, ..ExternalForce::default() };
        let area = frontal_area(&collider.shape, volume, frame.rotation.conjugate() * flow.normalize_or_zero());
        drag(&mut cell, flow, 0.0, displaced / volume * area * body.drag / 2.0);
        let lift = Sym3::outer(up, whole * wetting * environment.strength);
        stiffen(arm, (cell.damping * rate + lift).plus_diagonal(added * rate * rate));
        total = [total[0] + cell.force, total[1] + arm.cross(cell.force)];
    });
    total
}

/// Visits the cells of a shape.
fn cells(shape: &Shape, visit: impl FnMut(Cell)) {
    // How many there are, the half-size of the box that their centres fill evenly, and their whole volume.
    let (count, half, volume) = match *shape {
        Shape::Box { half, .. } => (CELLS.pow(3), half, 8.0 * half.element_product()),
        Shape::Capsule { half_length, radius } => {
            (CELLS, DVec3::Y * (half_length + radius * 2.0 / 3.0), shape.volume())
        }
        Shape::Sphere { .. } => (1, DVec3::ZERO, shape.volume()),
        _ => return shape.cells(visit),
    };
    let place = |cell: u32| {
        [cell / CELLS, cell, cell / CELLS / CELLS]
            .map(|index| (2.0 * f64::from(index % CELLS) + 1.0) / f64::from(CELLS) - 1.0)
    };
    (0..count)
        .map(|cell| Cell { center: DVec3::from(place(cell)) * half, volume: volume / f64::from(count) })
        .for_each(visit);
}
