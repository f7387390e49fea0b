//! A rigid body, which the solver moves or which stands in for one of the host's.
//!
//! # The host's bodies
//!
//! Handing the host the force of the last frame explodes when a stiff rope holds a light body. So the body takes part
//! in the implicit step, and the host gets the force that takes its own integrator to the same place.
//!
//! Within a frame of length H the body's path is a drift plus a response. The drift is what the host's semi-implicit
//! Euler step does without ropes: it ends at x + H (v + H a). The response y starts at zero and is integrated with the
//! ropes. The host is given m y(H) / H², and so ends where the body does. The response then loses its mean velocity,
//! which the host now has, and keeps the rest as history; so the swing has BDF2's accuracy.
//!
//! The acceleration a is gravity, the forces that the host reports, and an estimate of those that it does not, which
//! is corrected each frame by how far the host's velocity is from the one expected.

use glam::{DMat3, DQuat, DVec3};
use rope_contact::{Pose, Shape};
use rope_core::def::{BodyDef, Invalid, ObstacleDef, ShapeKind, check};
use rope_core::environment::Environment;
use rope_core::math::{Mat3, Sym3, turn};
use rope_core::motion::Moment;
use rope_core::pace::{Effort, Pace};
use rope_core::rope::Energy;
use serde::{Deserialize, Serialize};

use super::Form;

/// A box's edges are rounded by this share of its least half-extent, which gives contact a thickness to work in.
const ROUNDING: f64 = 0.04;
/// The share of a frame's unexplained acceleration that goes into the estimate of the host's other forces.
const LEARNING: f64 = 0.5;

/// A rigid body. Each pair holds the linear part, then the angular part about the world's axes.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Body {
    /// Its shape and surface, if it touches things.
    pub form: Option<Form>,
    /// Of its centre of mass.
    pub pose: Pose,
    /// kg.
    pub mass: f64,
    /// About its centre, in its own frame, kg m².
    pub inertia: DMat3,
    /// m/s and rad/s. For a body of the host's, only the response.
    pub velocity: [DVec3; 2],
    /// The change of pose in the last step.
    pub moved: [DVec3; 2],
    /// The change of velocity in the last step.
    pub gained: [DVec3; 2],
    /// A steady force on its centre, N.
    pub force: DVec3,
    /// The host's force and torque for the next frame.
    pub push: [DVec3; 2],
    /// Those of the last frame.
    pushed: [DVec3; 2],
    /// In water: the drag coefficient.
    pub drag: f64,
    /// In water: the added mass coefficient.
    pub added_mass: f64,
    /// The force and torque that ropes and contacts put on it in the last frame.
    pub load: [DVec3; 2],
    /// Set if the host moves it.
    pub guest: Option<Guest>,
    /// Its recent steps.
    pub pace: Pace,
    /// What the solver did in the last frame.
    pub effort: Effort,
}

/// What is known of a body that the host moves.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Guest {
    /// The host's velocities when the frame begins.
    velocity: [DVec3; 2],
    /// The drift's accelerations.
    acceleration: [DVec3; 2],
    /// The estimate of accelerations that the host does not report.
    unexplained: [DVec3; 2],
    /// The response so far in this frame.
    pub response: [DVec3; 2],
    /// The last frame's length, until the host has reported on it; then 0.
    unchecked: f64,
}

/// The host's report on one of its bodies.
pub struct Hosted {
    /// Of its centre of mass.
    pub pose: Pose,
    /// m/s and rad/s.
    pub velocity: [DVec3; 2],
    /// kg.
    pub mass: f64,
    /// In its own frame, kg m².
    pub inertia: DMat3,
}

fn check_inertia(inertia: DMat3) -> check::Checked {
    [inertia.x_axis.x, inertia.y_axis.y, inertia.z_axis.z]
        .into_iter()
        .try_for_each(|x| check::positive("inertia", x))?;
    let size = inertia.x_axis.x + inertia.y_axis.y + inertia.z_axis.z;
    let unit = inertia * (1.0 / size);
    let minor = unit.x_axis.x * unit.y_axis.y - unit.x_axis.y * unit.y_axis.x;
    let sound = unit.abs_diff_eq(unit.transpose(), 1e-5) && minor > 0.0 && unit.determinant() > 0.0;
    check::require(sound, "inertia", "must be symmetric and positive definite")
}

impl Body {
    /// The body that `def` describes.
    pub fn new(def: &BodyDef) -> Result<Self, Invalid> {
        check::positive("mass", def.mass)?;
        check::vector("velocity", def.velocity)?;
        check::vector("angular_velocity", def.angular_velocity)?;
        check::force("force", def.force)?;
        check::not_negative("drag", def.drag)?;
        check::not_negative("added_mass", def.added_mass)?;
        let (form, pose) = Self::form(def)?;
        let inertia = match (def.inertia, &form) {
            (Some(moments), _) => DMat3::from_diagonal(moments),
            (None, Some(form)) => {
                let tilt = DMat3::from_quat(form.tilt);
                tilt * DMat3::from_diagonal(form.shape.unit_inertia() * def.mass) * tilt.transpose()
            }
            (None, None) => return Err(Invalid::new("shape", "is needed, or `inertia`")),
        };
        check_inertia(inertia)?;
        let (velocity, nil) = ([def.velocity, def.angular_velocity], [DVec3::ZERO; 2]);
        Ok(Self {
            form,
            pose,
            mass: def.mass,
            inertia,
            velocity: if def.host { nil } else { velocity },
            moved: nil,
            gained: nil,
            force: def.force,
            push: nil,
            pushed: nil,
            drag: def.drag,
            added_mass: def.added_mass,
            load: nil,
            guest: def.host.then(|| Guest { velocity, ..Guest::default() }),
            pace: Pace::default(),
            effort: Effort::default(),
        })
    }

    fn form(def: &BodyDef) -> Result<(Option<Form>, Pose), Invalid> {
        let kinds = [None, Some(ShapeKind::Sphere), Some(ShapeKind::Box), Some(ShapeKind::Capsule)];
        check::require(kinds.contains(&def.shape), "shape", "must be \"sphere\", \"box\" or \"capsule\" for a body")?;
        check::require(def.shape.is_some() || def.radius.is_none() && def.size.is_none(), "shape", "is needed")?;
        let mut keys = ObstacleDef::sphere(DVec3::ZERO, 1.0).rotation(def.rotation);
        (keys.center, keys.size, keys.from, keys.to) = (def.center, def.size, def.from, def.to);
        if def.shape.is_some() {
            (keys.shape, keys.radius) = (def.shape, def.radius);
        }
        let (mut form, pose) = Form::new(&keys.friction(def.friction).restitution(def.restitution))?;
        if let Shape::Box { half, rounding } = &mut form.shape {
            *rounding = ROUNDING * half.min_element();
        }
        Ok((def.shape.map(|_| form), pose))
    }

    /// Its inertia about the world's axes when it has this orientation.
    pub fn world_inertia(&self, rotation: DQuat) -> Sym3<f64> {
        let turn = DMat3::from_quat(rotation);
        let world = turn * self.inertia * turn.transpose();
        Mat3([world.x_axis, world.y_axis, world.z_axis]).upper()
    }

    /// The angular acceleration or velocity that a torque or impulse gives it.
    pub fn spin_from(&self, torque: DVec3) -> DVec3 {
        let size = self.inertia.x_axis.x;
        self.pose.rotation * ((self.inertia * (1.0 / size)).inverse() * (self.pose.rotation.conjugate() * torque))
            / size
    }

    /// Its whole velocity between frames.
    pub fn velocities(&self) -> [DVec3; 2] {
        self.guest.as_ref().map_or(self.velocity, |guest| guest.velocity)
    }

    /// Its energy.
    pub fn energy(&self, gravity: DVec3) -> Energy {
        let [linear, angular] = self.velocities();
        let mut energy = Energy::default();
        energy.kinetic = self.mass * linear.length_squared() / 2.0;
        energy.kinetic += angular.dot(self.world_inertia(self.pose.rotation).times(angular)) / 2.0;
        energy.potential = -self.mass * gravity.dot(self.pose.position);
        energy
    }

    /// Takes the host's report. A body that the solver moves jumps to that state.
    pub fn report(&mut self, state: &Hosted) -> check::Checked {
        check::vector("position", state.pose.position)?;
        check::rotation("rotation", state.pose.rotation)?;
        check::vector("velocity", state.velocity[0])?;
        check::vector("angular_velocity", state.velocity[1])?;
        check::positive("mass", state.mass)?;
        check_inertia(state.inertia)?;
        self.pose = Pose { rotation: state.pose.rotation.normalize(), ..state.pose };
        (self.mass, self.inertia) = (state.mass, state.inertia);
        let Some(guest) = &mut self.guest else {
            self.stop();
            self.velocity = state.velocity;
            return Ok(());
        };
        for part in (0..2).filter(|_| guest.unchecked > 0.0) {
            guest.unexplained[part] += (state.velocity[part] - guest.velocity[part]) * (LEARNING / guest.unchecked);
        }
        (guest.velocity, guest.unchecked) = (state.velocity, 0.0);
        Ok(())
    }

    /// Begins a frame.
    pub fn begin_frame(&mut self, environment: &Environment) {
        self.effort = Effort::default();
        let known = [environment.gravity + (self.force + self.push[0]) / self.mass, self.spin_from(self.push[1])];
        if let Some(guest) = &mut self.guest {
            guest.acceleration = [0, 1].map(|part| known[part] + guest.unexplained[part]);
            guest.response = [DVec3::ZERO; 2];
        } else {
            (0..2).for_each(|part| self.pace.push(self.pushed[part], self.push[part]));
        }
    }

    /// How far a body of the host's drifts from one moment of a frame to another; zero for any other body.
    pub fn drift(&self, [from, to]: [Moment; 2]) -> [DVec3; 2] {
        let Some(guest) = &self.guest else { return [DVec3::ZERO; 2] };
        let (duration, lead) = ((to.share - from.share) * to.frame, (1.0 + from.share + to.share) * to.frame / 2.0);
        [0, 1].map(|part| (guest.velocity[part] + guest.acceleration[part] * lead) * duration)
    }

    /// Ends a frame of this length.
    pub fn finish_frame(&mut self, length: f64) {
        self.pushed = std::mem::take(&mut self.push);
        let inertia = self.world_inertia(self.pose.rotation);
        let Some(guest) = &mut self.guest else { return };
        let mean = guest.response.map(|response| response / length);
        self.load = [mean[0] * (self.mass / length), inertia.times(mean[1]) / length];
        for (part, mean) in mean.into_iter().enumerate() {
            guest.velocity[part] += guest.acceleration[part] * length + mean;
            self.velocity[part] -= mean;
            self.moved[part] -= mean * self.pace.last;
        }
        guest.unchecked = length;
    }

    /// Brings it, or the response of a body of the host's, to rest.
    pub fn stop(&mut self) {
        let nil = [DVec3::ZERO; 2];
        (self.velocity, self.moved, self.gained, self.pace) = (nil, nil, nil, Pace::default());
    }

    /// Leaves it `share` of its motion.
    pub fn slow(&mut self, share: f64) {
        [self.velocity, self.moved, self.gained] =
            [self.velocity, self.moved, self.gained].map(|pair| pair.map(|part| part * share));
    }

    /// Its pose after a linear and an angular shift.
    pub fn shifted(&self, [linear, angular]: [DVec3; 2]) -> Pose {
        Pose { position: self.pose.position + linear, rotation: (turn::exp(angular) * self.pose.rotation).normalize() }
    }

    /// A length that stands for its size, m.
    pub fn size(&self) -> f64 {
        ((self.inertia.x_axis.x + self.inertia.y_axis.y + self.inertia.z_axis.z) / self.mass).sqrt()
    }
}
