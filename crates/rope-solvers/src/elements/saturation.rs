//! A spring whose force cannot pass a limit in any direction: a hand, or friction within a bundle.
//!
//! With z the force that the spring would have, the force is z scaled back to the limit. Beyond the limit that has no
//! stiffness along z, and Newton's method would leap from one side to the other. So the force over the limit, w, is carried
//! too, and the stiffness is left out only along what z and w agree on (Chan, Golub and Mulet's primal-dual form).

use glam::DVec3;
use rope_core::math::{Mat3, Sym3};

use crate::tuning::newton::SATURATION_TOLERANCE;

#[derive(Clone, Copy)]
pub struct Saturation {
    limit: f64,
    /// z when it was last linearised, and the force's derivative with respect to it.
    trial: DVec3,
    tangent: Sym3<f64>,
    /// As the last solve left it: w times the limit.
    pub force: DVec3,
}

impl Saturation {
    /// One that had this `force` at the end of the last step.
    pub fn new(limit: f64, force: DVec3) -> Self {
        Self { limit, trial: DVec3::ZERO, tangent: Sym3::default(), force: force.clamp_length_max(limit) }
    }

    /// Whether its force is short of the limit.
    pub fn holds(&self) -> bool {
        self.force.length() < (1.0 - SATURATION_TOLERANCE) * self.limit
    }

    /// The force at this z, and its derivative with respect to z.
    pub fn linearise(&mut self, trial: DVec3) -> (DVec3, Sym3<f64>) {
        let (size, mut tangent) = (trial.length(), Sym3::diagonal(1.0));
        if size > self.limit {
            let along = Mat3::outer(self.force / self.limit, trial / size).doubled() * 0.5;
            tangent = (tangent - along) * (self.limit / size);
        }
        (self.trial, self.tangent) = (trial, tangent);
        (trial.clamp_length_max(self.limit), tangent)
    }

    /// Carries the force on to a solution that changes z by `change`. Returns whether it obeys the law there.
    pub fn update(&mut self, change: DVec3) -> bool {
        let linear = self.trial.clamp_length_max(self.limit) + self.tangent.times(change);
        self.force = linear.clamp_length_max(self.limit);
        linear.distance((self.trial + change).clamp_length_max(self.limit)) <= SATURATION_TOLERANCE * self.limit
    }
}
