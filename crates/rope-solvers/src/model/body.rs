//! A rigid body, which the solver moves or which stands in for one of the host's.
//!
//! # The host's bodies
//!
//! Handing the host the force of the last frame explodes when a stiff rope holds a light body. So the body takes part
//! in the implicit step, and the host gets the force that takes its own integrator to the same place.
//!
//! Within a frame of length H the body's path is a drift plus a response. The drift is what the host's semi-implicit
//! Euler step does without ropes: it ends at x + H (v + H a). The response y starts at zero and is integrated with the
//! ropes. The host is given M y(H) / H², where M is its mass with any that water adds, and so ends where the body does. The response then loses its mean velocity,
//! which the host now has, and keeps the rest as history; so the swing has BDF2's accuracy.
//!
//! The acceleration a is gravity, the forces that the host reports, and an estimate of those that it does not, which
//! is corrected each frame by how far the host's velocity is from the one expected.

use glam::{DMat3, DQuat, DVec3};
use rope_contact::Pose;
use rope_core::def::{BodyDef, Invalid, check};
use rope_core::laws::environment::Environment;
use rope_core::math::{Sym3, turn};
use rope_core::rope::Energy;
use rope_core::time::Instant;
use rope_core::time::{SolverStats, StepHistory};

use super::{BodyHand, Collider, Joint, inertia};
use crate::tuning::rigging::ESTIMATOR_GAIN;

/// A rigid body. Each pair holds the linear part, then the angular part about the world's axes.
#[derive(Clone, Debug)]
pub struct Body {
    /// Its shape and surface, if it touches things.
    pub collider: Option<Collider>,
    /// Of its centre of mass.
    pub pose: Pose,
    /// kg.
    pub mass: f64,
    /// About its centre, in its own frame, kg m².
    pub inertia: DMat3,
    /// m/s and rad/s. For a body of the host's, only the response.
    pub velocity: [DVec3; 2],
    /// The change of pose in the last step.
    pub last_displacement: [DVec3; 2],
    /// The change of velocity in the last step.
    pub last_velocity_change: [DVec3; 2],
    /// A steady force on its centre, N.
    pub force: DVec3,
    /// The host's force and torque for the next frame.
    pub applied: [DVec3; 2],
    /// Those of the last frame.
    pub last_applied: [DVec3; 2],
    /// In water: the drag coefficient.
    pub drag: f64,
    /// In water: the added mass coefficient.
    pub added_mass: f64,
    /// The force and torque that ropes, joints, contacts and a hand put on it in the last frame.
    pub load: [DVec3; 2],
    /// Set if the host moves it.
    pub external: Option<ExternalBody>,
    /// For one of the host's: the mass that water adds, in its own frame, kg.
    pub host_added_mass: DMat3,
    /// The joints that hold it.
    pub joints: Vec<Joint>,
    /// The hand that holds it.
    pub hand: Option<BodyHand>,
    /// Its recent steps.
    pub history: StepHistory,
    /// What the solver did in the last frame.
    pub stats: SolverStats,
}

/// What is known of a body that the host moves.
#[derive(Clone, Debug, Default)]
pub struct ExternalBody {
    /// The host's velocities when the frame begins.
    pub velocity: [DVec3; 2],
    /// The drift's accelerations.
    pub acceleration: [DVec3; 2],
    /// The estimate of accelerations that the host does not report.
    pub unexplained: [DVec3; 2],
    /// The response so far in this frame.
    pub response: [DVec3; 2],
    /// The last frame's length, until the host has reported on it; then 0.
    pub unchecked: f64,
}

/// The host's report on one of its bodies.
pub struct ExternalState {
    /// Of its centre of mass.
    pub pose: Pose,
    /// m/s and rad/s.
    pub velocity: [DVec3; 2],
    /// kg.
    pub mass: f64,
    /// In its own frame, kg m².
    pub inertia: DMat3,
    /// In its own frame, kg.
    pub added_mass: DMat3,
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
        let (collider, pose) = Collider::of_body(def)?;
        check::force("inertia_products", def.inertia_products)?;
        let [yz, zx, xy] = def.inertia_products.to_array();
        check::require(def.inertia.is_some() || [yz, zx, xy] == [0.0; 3], "inertia_products", "needs `inertia`")?;
        def.host_added_mass.to_array().into_iter().try_for_each(|mass| check::not_negative("host_added_mass", mass))?;
        check::require(def.host || def.host_added_mass == DVec3::ZERO, "host_added_mass", "needs `host = true`")?;
        let inertia = match (def.inertia, &collider) {
            (Some(DVec3 { x, y, z }), _) => DMat3::from_cols_array(&[x, xy, zx, xy, y, yz, zx, yz, z]),
            (None, Some(collider)) => collider.inertia(def.mass),
            (None, None) => return Err(Invalid::new("shape", "is needed, or `inertia`")),
        };
        inertia::check(inertia)?;
        let (velocity, nil) = ([def.velocity, def.angular_velocity], [DVec3::ZERO; 2]);
        Ok(Self {
            collider,
            pose,
            mass: def.mass,
            inertia,
            velocity: if def.host { nil } else { velocity },
            last_displacement: nil,
            last_velocity_change: nil,
            force: def.force,
            applied: nil,
            last_applied: nil,
            drag: def.drag,
            added_mass: def.added_mass,
            load: nil,
            external: def.host.then(|| ExternalBody { velocity, ..ExternalBody::default() }),
            host_added_mass: DMat3::from_diagonal(def.host_added_mass),
            joints: Vec::new(),
            hand: BodyHand::new(def, pose)?,
            history: StepHistory::default(),
            stats: SolverStats::default(),
        })
    }

    /// Checks a body that was read from a snapshot.
    pub fn check(&self) -> check::Checked {
        check::positive("mass", self.mass)?;
        check::require(self.pose.position.is_finite(), "position", "must be finite")?;
        check::rotation("rotation", self.pose.rotation)?;
        self.joints.iter().try_for_each(Joint::check).and(self.hand.iter().try_for_each(BodyHand::check))?;
        inertia::check_added(self.mass, self.host_added_mass).and(inertia::check(self.inertia))
    }

    /// Its inertia about the world's axes when it has this orientation.
    pub fn world_inertia(&self, rotation: DQuat) -> Sym3<f64> {
        inertia::turned(self.inertia, rotation)
    }

    /// Its mass with what a host's water adds, along the world's axes, when it has this orientation.
    pub fn world_mass(&self, rotation: DQuat) -> Sym3<f64> {
        inertia::turned(self.host_added_mass, rotation).plus_diagonal(self.mass)
    }

    /// The acceleration or velocity that a force or impulse gives it.
    pub fn speed_from(&self, force: DVec3) -> DVec3 {
        if self.host_added_mass == DMat3::ZERO {
            return force / self.mass;
        }
        let mass = DMat3::IDENTITY * self.mass + self.host_added_mass;
        self.pose.rotation * inertia::solve(mass, self.pose.rotation.conjugate() * force)
    }

    /// Whether a hand holds it, or a motor of one of its joints may run.
    pub fn is_driven(&self) -> bool {
        self.hand.is_some()
            || self
                .joints
                .iter()
                .any(|joint| joint.speed.is_some_and(|speed| speed != 0.0) || !joint.speeds.rows().is_empty())
    }

    /// The angular acceleration or velocity that a torque or impulse gives it.
    pub fn spin_from(&self, torque: DVec3) -> DVec3 {
        self.pose.rotation * inertia::solve(self.inertia, self.pose.rotation.conjugate() * torque)
    }

    /// Its whole velocity between frames.
    pub fn velocities(&self) -> [DVec3; 2] {
        self.external.as_ref().map_or(self.velocity, |external| external.velocity)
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
    pub fn report(&mut self, state: &ExternalState) -> check::Checked {
        check::vector("position", state.pose.position)?;
        check::rotation("rotation", state.pose.rotation)?;
        check::vector("velocity", state.velocity[0])?;
        check::vector("angular_velocity", state.velocity[1])?;
        check::positive("mass", state.mass)?;
        inertia::check(state.inertia)?;
        inertia::check_added(state.mass, state.added_mass)?;
        let own = self.external.is_none() && state.added_mass != DMat3::ZERO;
        check::require(!own, "added_mass", "must be zero unless the body is one of the host's")?;
        self.pose = Pose { rotation: state.pose.rotation.normalize(), ..state.pose };
        (self.mass, self.inertia, self.host_added_mass) = (state.mass, state.inertia, state.added_mass);
        let Some(external) = &mut self.external else {
            self.stop();
            self.velocity = state.velocity;
            self.hand.iter_mut().for_each(|hand| hand.aim = [self.pose; 2]);
            return Ok(());
        };
        for part in (0..2).filter(|_| external.unchecked > 0.0) {
            external.unexplained[part] +=
                (state.velocity[part] - external.velocity[part]) * (ESTIMATOR_GAIN / external.unchecked);
        }
        (external.velocity, external.unchecked) = (state.velocity, 0.0);
        Ok(())
    }

    /// Begins a frame.
    pub fn begin_frame(&mut self, environment: &Environment) {
        self.stats = SolverStats::default();
        let known = [
            self.speed_from(environment.gravity * self.mass + self.force + self.applied[0]),
            self.spin_from(self.applied[1]),
        ];
        if let Some(external) = &mut self.external {
            external.acceleration = [0, 1].map(|part| known[part] + external.unexplained[part]);
            external.response = [DVec3::ZERO; 2];
        } else {
            (0..2).for_each(|part| self.history.note_force(self.last_applied[part], self.applied[part]));
        }
    }

    /// How far a body of the host's drifts from one moment of a frame to another; zero for any other body.
    pub fn drift(&self, [from, to]: [Instant; 2]) -> [DVec3; 2] {
        let Some(external) = &self.external else { return [DVec3::ZERO; 2] };
        let (duration, lead) = ((to.share - from.share) * to.frame, (1.0 + from.share + to.share) * to.frame / 2.0);
        [0, 1].map(|part| (external.velocity[part] + external.acceleration[part] * lead) * duration)
    }

    /// Ends a frame of this length.
    pub fn finish_frame(&mut self, length: f64) {
        self.last_applied = std::mem::take(&mut self.applied);
        self.hand.iter_mut().for_each(|hand| hand.aim[0] = hand.aim[1]);
        let (mass, inertia) = (self.world_mass(self.pose.rotation), self.world_inertia(self.pose.rotation));
        let Some(external) = &mut self.external else { return };
        let mean = external.response.map(|response| response / length);
        self.load = [mass.times(mean[0]) / length, inertia.times(mean[1]) / length];
        for (part, mean) in mean.into_iter().enumerate() {
            external.velocity[part] += external.acceleration[part] * length + mean;
            self.velocity[part] -= mean;
            self.last_displacement[part] -= mean * self.history.last;
        }
        external.unchecked = length;
    }

    /// Brings it, or the response of a body of the host's, to rest.
    pub fn stop(&mut self) {
        let nil = [DVec3::ZERO; 2];
        (self.velocity, self.last_displacement, self.last_velocity_change, self.history) =
            (nil, nil, nil, StepHistory::default());
        self.joints.iter_mut().for_each(|joint| joint.velocity = 0.0);
    }

    /// Leaves it `share` of its motion.
    pub fn slow(&mut self, share: f64) {
        [self.velocity, self.last_displacement, self.last_velocity_change] =
            [self.velocity, self.last_displacement, self.last_velocity_change]
                .map(|pair| pair.map(|part| part * share));
    }

    /// Its pose after a linear and an angular displacement.
    pub fn pose_after(&self, [linear, angular]: [DVec3; 2]) -> Pose {
        Pose { position: self.pose.position + linear, rotation: (turn::exp(angular) * self.pose.rotation).normalize() }
    }

    /// A length that stands for its size, m.
    pub fn size(&self) -> f64 {
        ((self.inertia.x_axis.x + self.inertia.y_axis.y + self.inertia.z_axis.z) / self.mass).sqrt()
    }
}
