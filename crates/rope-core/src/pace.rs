//! Variable-step BDF2, and the choice of each step's length.
//!
//! With ω the ratio of this step h to the last, BDF2 for y′ = f is y₁ = y₀ + β (y₀ − y₋₁) + γ f₁, where
//! β = ω² / (1 + 2ω) and γ = h (1 + ω) / (1 + 2ω). Backward Euler is β = 0 and γ = h.

use glam::DVec3;
use serde::{Deserialize, Serialize};

/// The most by which a step may exceed the one before. BDF2 is stable up to 1 + √2.
const GROWTH: f64 = 2.2;
/// Steps of backward Euler that follow a jolt, across which BDF2 would extrapolate and gain energy.
const AFTER_JOLT: u8 = 3;
/// A force that changes by more than this share from one frame to the next changes abruptly.
const ABRUPT: f64 = 0.5;
/// Easy steps in a row after which the step may double.
const CALM: u8 = 2;

/// One step's length and coefficients.
#[derive(Clone, Copy, Debug, Default)]
pub struct Step {
    /// h, s.
    pub length: f64,
    /// β.
    pub memory: f64,
    /// 1 / γ, 1/s.
    pub rate: f64,
    /// ω, or 0 if the last step says nothing of this one.
    pub ratio: f64,
}

impl Step {
    /// A step of backward Euler.
    pub fn backward_euler(length: f64) -> Self {
        Self { length, memory: 0.0, rate: 1.0 / length, ratio: 0.0 }
    }
}

/// What a rope or body remembers of its recent steps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Pace {
    /// The last step, s; 0 before the first.
    pub last: f64,
    /// The longest step that is likely to converge, s; none if all did.
    limit: Option<f64>,
    calm: u8,
    jolted: u8,
}

impl Pace {
    /// The next step, when `remaining` seconds are left and none may exceed `longest`.
    pub fn plan(&self, remaining: f64, longest: f64) -> Step {
        let mut most = self.limit.map_or(longest, |limit| limit.min(longest));
        // The first step is of first order, so it is a short one.
        let fresh = self.last < 1e-3 * most;
        most = if fresh {
            most / if self.last > 0.0 && self.limit.is_none() { 16.0 } else { 4.0 }
        } else {
            most.min(self.last * GROWTH)
        };
        let length = remaining / (remaining / most - 1e-6).ceil().max(1.0);
        if fresh || self.jolted > 0 {
            return Step::backward_euler(length);
        }
        let ratio = length / self.last;
        let divisor = 1.0 + 2.0 * ratio;
        Step { length, memory: ratio * ratio / divisor, rate: divisor / (length * (1.0 + ratio)), ratio }
    }

    /// Notes that `step` was taken, and whether it was `easy`.
    pub fn succeed(&mut self, step: &Step, easy: bool) {
        self.last = step.length;
        self.jolted = self.jolted.saturating_sub(1);
        self.calm = if easy { self.calm + 1 } else { 0 };
        if self.calm >= CALM {
            self.calm = 0;
            self.limit = self.limit.map(|limit| limit * 2.0).filter(|&limit| limit < 1.0);
        }
    }

    /// Notes that `step` failed, so that the next is half as long.
    pub fn fail(&mut self, step: &Step) {
        (self.limit, self.calm) = (Some(step.length / 2.0), 0);
    }

    /// Notes that velocities change too abruptly to extrapolate.
    pub fn jolt(&mut self) {
        self.jolted = AFTER_JOLT;
    }

    /// Notes that the host's force goes from `old` to `new`. BDF2 would give an abrupt change the wrong impulse.
    pub fn push(&mut self, old: DVec3, new: DVec3) {
        if old.distance_squared(new) > ABRUPT * ABRUPT * old.length_squared().max(new.length_squared()) {
            self.jolt();
        }
    }

    /// Whether it is new, or has just had a jolt.
    pub fn is_unsettled(&self) -> bool {
        self.last == 0.0 || self.jolted > 0
    }

    /// Whether it has lately had to shorten a step, or has had a jolt.
    pub fn is_strained(&self) -> bool {
        self.limit.is_some() || self.jolted > 0
    }

    /// The pace at which two things can step together.
    #[must_use]
    pub fn join(self, other: Self) -> Self {
        let agree = (self.last - other.last).abs() <= 1e-9 * self.last;
        Self {
            last: self.last.min(other.last),
            limit: self.limit.into_iter().chain(other.limit).reduce(f64::min),
            calm: self.calm.min(other.calm),
            jolted: self.jolted.max(other.jolted).max(u8::from(!agree)),
        }
    }
}

/// What a solver did for one rope, or for all, in a frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Effort {
    /// Steps taken.
    pub substeps: u32,
    /// Newton iterations, or for `implicit-cg` those of conjugate gradients, in all steps tried.
    pub iterations: u32,
    /// Steps that were tried and then halved.
    pub retries: u32,
    /// Whether it gave up, and left the rope at rest.
    pub failed: bool,
}

impl Effort {
    #[doc(hidden)]
    pub fn add(&mut self, more: &Self) {
        self.substeps = self.substeps.saturating_add(more.substeps);
        self.iterations = self.iterations.saturating_add(more.iterations);
        self.retries = self.retries.saturating_add(more.retries);
        self.failed |= more.failed;
    }

    #[doc(hidden)]
    #[must_use]
    pub fn worst(self, other: Self) -> Self {
        Self {
            substeps: self.substeps.max(other.substeps),
            iterations: self.iterations.max(other.iterations),
            retries: self.retries.max(other.retries),
            failed: self.failed || other.failed,
        }
    }
}
