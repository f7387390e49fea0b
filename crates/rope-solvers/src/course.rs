//! Steers one rope, or one coupled group, through a window of time or towards equilibrium.
//!
//! In motion, a step that fails is halved, and the shorter step is kept until solves are easy again. Statics takes
//! backward Euler steps from rest, which double until inertia no longer matters, and are quartered on failure.

use glam::DVec3;
use rope_core::motion::{Drive, Frame, Moment};
use rope_core::pace::{Effort, Pace, Step};

use crate::group::Context;
use crate::newton::progress::Motion;

/// The most steps that may be tried in a window beyond those that the host asked for. This bounds a frame's time.
const SPARE_ATTEMPTS: u32 = 600;
/// The shortest step, as a share of the longest.
const SHORTEST: f64 = 1e-6;
/// A step is too rough when the change of velocity that the last step did not foretell has this share of the kinetic
/// energy, and is more than gravity gives in a frame. For an oscillation, that is below 35 steps a cycle.
const ROUGH: f64 = 5e-4;
/// At this share it is a jolt.
const JOLT: f64 = 0.05;
/// The shortest step that is taken for accuracy alone, as a share of the longest.
const FINEST: f64 = 1.0 / 8.0;
/// The first and the longest step of statics, s.
const STATIC_STEPS: [f64; 2] = [0.01, 1e4];
/// The most steps that statics may try.
const STATIC_ATTEMPTS: u32 = 4000;
/// Statics brings pins and obstacles to where the host sent them within this time, s.
const STATIC_RAMP: f64 = 0.2;
/// Statics ends when a step of at least `STATIC_END` s moves nothing by more than `STATIC_TRAVEL` of its size.
const STATIC_END: f64 = 30.0;
const STATIC_TRAVEL: f64 = 1e-6;
/// A step that overshoots the breaking load by more than this factor is halved.
const PARTING_OVERSHOOT: f64 = 1.005;
/// A step that has converged stands, whatever is wrong with it, when it is this share of the longest.
const LAST_RESORT: f64 = 1.0 / 64.0;

/// What a converged step did.
pub struct Outcome {
    /// Whether Newton's method had iterations to spare.
    pub easy: bool,
    /// Whether a rope gave way.
    pub parted: bool,
    /// The farthest that anything moved, over the length of a segment.
    pub travel: f64,
}

#[derive(Clone, Copy)]
pub struct Course {
    pub pace: Pace,
    pub effort: Effort,
    /// The step being tried.
    pub step: Step,
    pub statics: bool,
    frame: Frame,
    elapsed: f64,
    end: f64,
    longest: f64,
    attempts: u32,
    over: bool,
    /// m/s²; at least a little, so that motion which is all but over is not followed closely.
    gravity: f64,
    /// Whether steps are shortened for accuracy, and whether the last was accurate enough to be doubled.
    adaptive: bool,
    smooth: bool,
}

impl Course {
    pub fn new(context: &Context, pace: Pace) -> Self {
        let [elapsed, end] = context.window.unwrap_or([0.0, STATIC_RAMP]);
        let asked = context.frame.length / f64::from(context.solver.substeps.unwrap_or(1));
        let statics = context.window.is_none();
        let longest = if statics { STATIC_STEPS[0] } else { asked.min(end - elapsed) };
        let attempts = if statics { STATIC_ATTEMPTS } else { SPARE_ATTEMPTS + ((end - elapsed) / longest) as u32 };
        let (effort, step, frame) = (Effort::default(), Step::backward_euler(longest), context.frame);
        let (gravity, adaptive) = (context.environment.strength.max(0.1), context.solver.substeps.is_none());
        Self {
            pace,
            effort,
            step,
            statics,
            frame,
            elapsed,
            end,
            longest,
            attempts,
            over: false,
            gravity,
            adaptive,
            smooth: true,
        }
    }

    /// Chooses the next step, of at most `most` seconds. Returns false if there is none to take.
    pub fn plan(&mut self, most: f64) -> bool {
        if self.over {
            return false;
        }
        self.step = if self.statics {
            Step::backward_euler(self.longest)
        } else {
            self.pace.plan(self.end - self.elapsed, self.longest.min(most))
        };
        let shortest = SHORTEST * if self.statics { STATIC_STEPS[0] } else { self.longest };
        self.over = self.attempts == 0 || self.step.length < shortest;
        self.effort.failed = self.over;
        self.attempts = self.attempts.saturating_sub(1);
        !self.over
    }

    /// The moment `offset` seconds after the last step ended.
    fn moment(&self, offset: f64) -> Moment {
        if self.statics {
            return Moment { time: self.frame.start, share: ((self.elapsed + offset) / self.end).min(1.0), frame: 0.0 };
        }
        self.frame.at(self.elapsed + offset)
    }

    /// When the step begins.
    pub fn before(&self) -> Moment {
        self.moment(0.0)
    }

    /// When the step ends.
    pub fn after(&self) -> Moment {
        self.moment(self.step.length)
    }

    /// When the window ends.
    pub fn last(&self) -> Moment {
        self.moment((self.end - self.elapsed).max(0.0))
    }

    /// How far the step moves a pinned node that is at `position`. If it is not where its drive says, as when a
    /// track starts elsewhere, it catches up over the rest of the window.
    pub fn pin_shift(&self, drive: &Drive, position: DVec3) -> Option<DVec3> {
        let shift = drive.at(self.after())? - position;
        let left = 1.0 - self.step.length / (self.end - self.elapsed).max(self.step.length);
        Some(if left > 1e-9 { shift - (drive.at(self.before())? - position) * left } else { shift })
    }

    /// Whether a step in which the tension reached `peak` should be shortened, to part the rope at its `strength`.
    pub fn overshoots(&self, peak: f64, strength: f64) -> bool {
        peak > strength * PARTING_OVERSHOOT && self.can_shorten()
    }

    /// The step's length, as a share of the longest.
    pub fn shortness(&self) -> f64 {
        self.step.length / self.longest
    }

    /// Whether a step that has converged, but is at fault, may be tried again at half the length.
    pub fn can_shorten(&self) -> bool {
        self.shortness() > LAST_RESORT
    }

    /// Judges a step that has converged, and returns whether it stands.
    ///
    /// One that followed the motion poorly is halved, if it may be `refined` and the host has not fixed the number of
    /// steps. Failing that, a jolt is taken again by backward Euler: BDF2 extrapolates across it, and can gain energy.
    pub fn accepts(&mut self, motion: Motion<f64>, refined: bool) -> bool {
        self.smooth = true;
        if self.step.memory == 0.0 {
            return true;
        }
        let falling = |step: f64| motion.mass * (self.gravity * step).powi(2);
        let roughness = motion.surprise / (ROUGH * motion.energy + falling(self.longest));
        if refined && self.adaptive {
            // Doubling the step makes it sixteen times rougher.
            self.smooth = roughness < 1.0 / 16.0 || roughness.is_nan();
            if roughness > 1.0 && self.step.length > 1.5 * FINEST * self.longest {
                self.fail();
                return false;
            }
        }
        let jolt = motion.surprise > JOLT * (motion.energy + 8.0 * falling(self.step.length));
        if jolt {
            self.pace.jolt();
            self.attempts += 1;
        }
        !jolt
    }

    pub fn succeed(&mut self, outcome: Outcome) {
        self.effort.substeps += 1;
        self.elapsed += self.step.length;
        if self.statics {
            self.over = self.longest >= STATIC_END && outcome.travel <= STATIC_TRAVEL;
            self.longest = (self.longest * 2.0).min(STATIC_STEPS[1]);
        } else {
            self.pace.succeed(&self.step, outcome.easy && self.smooth);
            if outcome.parted {
                self.pace.jolt();
            }
            self.over = self.end - self.elapsed < 1e-3 * self.step.length;
        }
    }

    pub fn fail(&mut self) {
        self.effort.retries += 1;
        if self.statics {
            self.longest /= 4.0;
        } else {
            self.pace.fail(&self.step);
        }
    }
}
