//! Rigid bodies' own rows: m a = F, and I α + ω × I ω = τ about the world's axes.
//!
//! A body's unknowns are the shift of its centre and the rotation vector that it turns by in the step. BDF2 gives
//! velocities and accelerations from both alike.

use glam::DVec3;
use rope_core::math::Sym3;

use super::{Unknowns, buoyancy};
use crate::course::Course;
use crate::group::{Context, Group};
use crate::newton::figures::Steps;
use crate::newton::progress::{Motion, TURN, unsettled};
use crate::solid::Body;

/// A body's motion at the end of a step. Each pair is linear, then angular.
pub struct Moving {
    pub shift: [DVec3; 2],
    /// The shift without a host's drift.
    moved: [DVec3; 2],
    pub velocity: [DVec3; 2],
    pub acceleration: [DVec3; 2],
}

impl Moving {
    fn new(body: &Body, course: &Course, shifts: &[DVec3]) -> Self {
        let (step, drift) = (Steps::new(0.0, &course.step), body.drift([course.before(), course.after()]));
        let moved = [0, 1].map(|part| shifts[part] - drift[part]);
        let velocity = [0, 1].map(|part| step.rate_of(moved[part], body.moved[part]));
        let acceleration = [0, 1].map(|part| step.rate_of(velocity[part] - body.velocity[part], body.gained[part]));
        Self { shift: [shifts[0], shifts[1]], moved, velocity, acceleration }
    }
}

/// The force and torque that are left over on a body without its ropes and contacts. `stiffen` is given each spring
/// that water adds, with its arm.
fn unbalanced(
    body: &Body,
    context: &Context,
    course: &Course,
    moving: &Moving,
    stiffen: impl FnMut(DVec3, Sym3<f64>),
) -> [DVec3; 2] {
    let inertia = body.world_inertia(body.shifted(moving.shift).rotation);
    let [force, torque] = [moving.acceleration[0] * -body.mass, -inertia.times(moving.acceleration[1])];
    if body.guest.is_some() {
        return [force, torque];
    }
    let [lift, heel] = buoyancy::forces(body, context.environment, course, moving, stiffen);
    let spin = moving.velocity[1];
    [
        force + context.environment.gravity * body.mass + body.force + body.push[0] + lift,
        torque - spin.cross(inertia.times(spin)) + body.push[1] + heel,
    ]
}

/// Adds the bodies' blocks.
pub fn begin(group: &Group, course: &Course, unknowns: &mut Unknowns) {
    let step = Steps::new(0.0, &course.step);
    for (_, body) in &group.bodies {
        for (part, drift) in body.drift([course.before(), course.after()]).into_iter().enumerate() {
            unknowns.push(drift + step.guess(body.velocity[part], body.moved[part], body.gained[part]));
        }
    }
}

pub fn assemble(group: &Group, context: &Context, course: &Course, unknowns: &mut Unknowns) {
    let square = course.step.rate * course.step.rate;
    for (index, (_, body)) in group.bodies.iter().enumerate() {
        let block = unknowns.body(index);
        let (moving, matrix) = (Moving::new(body, course, &unknowns.shift[block..]), &mut unknowns.matrix);
        let left = unbalanced(body, context, course, &moving, |arm, stiffness| {
            let mut links = super::sparse::Links::NONE;
            links.push_body(block, arm, 1.0);
            matrix.spring(&links, stiffness, DVec3::ZERO);
        });
        matrix.stiffen(block, Sym3::diagonal(body.mass * square));
        matrix.stiffen(block + 1, body.world_inertia(body.shifted(moving.shift).rotation) * square);
        matrix.residual[block..block + 2].copy_from_slice(&left);
        if course.statics && body.guest.is_some() {
            (block..block + 2).for_each(|block| unknowns.hold(block, DVec3::ZERO));
        }
    }
}

/// The farthest that a linear and an angular shift move a typical point of a body.
fn travel(body: &Body, pair: &[DVec3]) -> f64 {
    pair[0].length() + pair[1].length() * body.size()
}

/// Whether the bodies need no further iteration.
pub fn update(group: &Group, unknowns: &Unknowns, still: f64) -> bool {
    group.bodies.iter().enumerate().all(|(index, (_, body))| {
        let (shift, change) = (&unknowns.shift[unknowns.body(index)..], &unknowns.change[unknowns.body(index)..]);
        let whole = travel(body, &[shift[0] + change[0], shift[1] + change[1]]);
        let last = travel(body, change);
        change[1].length() < TURN / 4.0 && (last < still || !unsettled(last * last, whole * whole, body.size()))
    })
}

/// Adds the bodies to the `motion` of the ropes.
pub fn add_motion(group: &Group, course: &Course, unknowns: &Unknowns, mut motion: Motion<f64>) -> Motion<f64> {
    for (index, (_, body)) in group.bodies.iter().enumerate() {
        let moving = Moving::new(body, course, &unknowns.shift[unknowns.body(index)..]);
        for (part, inertia) in [body.mass, body.mass * body.size().powi(2) / 3.0].into_iter().enumerate() {
            let mut own = Motion::default();
            let drift = (moving.shift[part] - moving.moved[part]) / course.step.length;
            own.add(
                inertia,
                [body.velocity[part] + drift, moving.velocity[part] + drift],
                body.gained[part] * course.step.ratio,
            );
            // The response to a host's forces counts as motion, though the drift may cancel it.
            own.energy += body.guest.as_ref().map_or(0.0, |_| 8.0 * inertia * body.velocity[part].length_squared());
            motion += Motion { mass: if part == 0 { body.mass } else { 0.0 }, ..own };
        }
    }
    motion
}

/// Returns the farthest travel, over the size of the body.
pub fn commit(group: &mut Group, context: &Context, course: &Course, unknowns: &Unknowns) -> f64 {
    let mut farthest: f64 = 0.0;
    for (index, (_, body)) in group.bodies.iter_mut().enumerate() {
        let moving = Moving::new(body, course, &unknowns.shift[unknowns.body(index)..]);
        body.load = unbalanced(body, context, course, &moving, |_, _| {}).map(|left| -left);
        farthest = farthest.max(travel(body, &moving.shift) / body.size());
        body.pose = body.shifted(moving.shift);
        body.gained = [0, 1].map(|part| moving.velocity[part] - body.velocity[part]);
        (body.velocity, body.moved) = (moving.velocity, moving.moved);
        if let Some(guest) = &mut body.guest {
            guest.response = [0, 1].map(|part| guest.response[part] + moving.moved[part]);
        }
        if course.statics {
            body.stop();
        }
    }
    farthest
}

/// Ends a body's part in a course.
pub fn conclude(body: &mut Body, course: &Course) {
    body.pace = course.pace;
    body.effort.add(&course.effort);
    if course.effort.failed {
        body.stop();
    }
}
