//! The step controller: it steers one free rope, or one coupled island, through a window of time or to equilibrium.
//!
//! In motion, a step that fails is halved, and the shorter step is kept until solves are easy again. In statics,
//! [`Search`] chooses the steps.

use rope_core::rope::{Extent, Rope};
use rope_core::time::{Bdf2, SolverStats, StepHistory};

use super::accuracy::{Accuracy, Verdict};
use super::recovery;
use super::statics::Search;
use crate::elements::rope::break_symmetry;
use crate::elements::{Mover, Outcome, StepReport};
use crate::model::{Body, Context, Thing, TimeStep};
use crate::tuning::buckling::NUDGE;
use crate::tuning::statics;
use crate::tuning::step_control::{
    ACCURATE_ATTEMPTS, LEAST_GRAVITY, MOST_SPARE_ATTEMPTS, SHORTEST_STEP, SPARE_ATTEMPTS, SPARE_NODE_ATTEMPTS,
};

#[derive(Clone, Copy)]
pub struct StepController {
    /// The step being tried.
    pub step: TimeStep,
    pub history: StepHistory,
    pub stats: SolverStats,
    /// How many more steps may be tried.
    attempts: u32,
    over: bool,
    /// m/s².
    gravity: f64,
    in_water: bool,
    /// Whether steps are shortened for accuracy, and whether the last was accurate enough to be doubled.
    adaptive: bool,
    smooth: bool,
    /// Whether the step has been taken again because a column was given an imperfection. Once is enough.
    /// Statics deals with columns after its search, and counts as having done so.
    pub perturbed: bool,
    pub search: Search,
}

impl StepController {
    /// A controller for the context's window, for things with this history.
    pub fn new(context: &Context, history: StepHistory) -> Self {
        let ([elapsed, end], statics) = (context.window.unwrap_or([0.0, statics::RAMP]), context.window.is_none());
        let asked = context.frame.length / f64::from(context.solver.substeps.unwrap_or(1));
        let longest = if statics { statics::FIRST_STEP } else { asked.min(end - elapsed) };
        let bdf2 = Bdf2::backward_euler(longest);
        Self {
            step: TimeStep { bdf2, statics, first: true, frame: context.frame, elapsed, end, longest },
            history,
            stats: SolverStats::default(),
            attempts: if statics {
                statics::MOST_ATTEMPTS
            } else {
                SPARE_ATTEMPTS + ((end - elapsed) / longest) as u32
            },
            over: false,
            gravity: context.environment.strength.max(LEAST_GRAVITY),
            in_water: context.environment.water.is_some(),
            adaptive: context.solver.substeps.is_none(),
            smooth: true,
            perturbed: statics,
            search: Search::default(),
        }
    }

    /// Allows more attempts to an island that has only this many nodes.
    pub fn allow_for(&mut self, nodes: usize) {
        if !self.step.statics {
            let spare = (SPARE_NODE_ATTEMPTS as usize / nodes.max(1)) as u32;
            self.attempts += spare.clamp(SPARE_ATTEMPTS, MOST_SPARE_ATTEMPTS) - SPARE_ATTEMPTS;
        }
    }

    /// Chooses the next step, of at most `most` seconds. Returns false if there is none to take.
    pub fn plan(&mut self, most: f64) -> bool {
        if self.over {
            return false;
        }
        let step = &mut self.step;
        step.bdf2 = match step.statics {
            true => Bdf2::backward_euler(step.longest),
            false => self.history.plan(step.end - step.elapsed, step.longest.min(most)),
        };
        let shortest = SHORTEST_STEP * if step.statics { statics::FIRST_STEP } else { step.longest };
        self.over = self.attempts == 0 || step.bdf2.length < shortest;
        self.stats.failed = self.over;
        self.attempts = self.attempts.saturating_sub(1);
        !self.over
    }

    /// Judges a step that has converged, and returns whether it stands. If not, the next is planned accordingly.
    ///
    /// One that followed the motion poorly is halved, unless the host has fixed the number of steps. Failing that, one
    /// that met a discontinuity is taken again by backward Euler, which cannot gain energy from it.
    #[inline(always)]
    pub fn accepts(&mut self, report: &StepReport<impl AsRef<[Mover]>>) -> bool {
        let accuracy = Accuracy { step: &self.step, gravity: self.gravity, in_water: self.in_water };
        let hurried = self.stats.substeps + self.stats.retries >= ACCURATE_ATTEMPTS;
        let mut verdict = if report.too_long { Verdict::Refine } else { Verdict::Grow };
        if self.adaptive && !report.impact {
            verdict = verdict.min(accuracy.general(&report.error));
        }
        if hurried && verdict == Verdict::Keep {
            verdict = Verdict::Grow;
        } else if self.adaptive && !self.step.statics && !report.easing && !hurried {
            let judge = |mover| match report.rope_contact {
                true => accuracy.of_mover_in_contact(mover, report.impact),
                false => accuracy.of_mover(mover),
            };
            verdict = report.movers.as_ref().iter().map(judge).fold(verdict, Verdict::min);
        }
        let discontinuous =
            accuracy.is_discontinuous(&report.error) || report.dead_stop && !self.step.bdf2.is_first_order();
        self.smooth = verdict == Verdict::Grow;
        if verdict == Verdict::Refine {
            self.fail();
        } else if discontinuous {
            self.history.note_discontinuity();
            self.attempts += 1;
        }
        verdict != Verdict::Refine && !discontinuous
    }

    /// Notes that the step was committed.
    pub fn succeed(&mut self, outcome: Outcome) {
        let step = &mut self.step;
        self.stats.substeps += 1;

        (step.elapsed, step.first) = (step.elapsed + step.bdf2.length, false);
        self.perturbed = step.statics;
        if step.statics {
            self.over = self.search.succeed(step, &outcome, &mut self.stats);
        } else {
            self.history.succeed(step.bdf2.length, outcome.easy && self.smooth);
            if outcome.parted {
                self.history.note_discontinuity();
            }
            self.over = step.end - step.elapsed < 1e-3 * step.bdf2.length;
        }
    }

    /// Notes that the step was given up, so that the next is shorter.
    pub fn fail(&mut self) {
        self.stats.retries += 1;
        if self.step.statics {
            self.search.fail(&mut self.step);
        } else {
            self.history.fail(self.step.bdf2.length);
        }
    }

    /// Ends the window for a rope that now has this extent.
    #[inline(always)]
    pub fn conclude_rope(&self, rope: &mut Rope, extent: Extent) {
        (rope.state.history, rope.cache.extent) = (self.history, extent);
        rope.state.stats.add(&self.stats);
        if self.stats.failed {
            recovery::catch_up(rope, self.step.window_end());
        }
        if rope.cache.extent.tension[0] < 0.0 && !self.step.statics {
            break_symmetry(rope, NUDGE);
            rope.measure_extent();
        }
    }

    /// Ends the window for all of an island.
    pub fn conclude(&self, ropes: &mut [(u32, Box<Rope>)], bodies: &mut [(u32, Box<Body>)]) {
        let blameless = |thing: Thing| self.search.restless.is_some_and(|restless| restless != thing);
        for (slot, rope) in ropes {
            self.conclude_rope(rope, Extent::of(&rope.state.nodes, &rope.cache.lumps));
            rope.state.stats.failed &= !blameless(Thing::Rope(*slot));
        }
        for (slot, body) in bodies {
            body.history = self.history;
            body.stats.add(&self.stats);
            body.stats.failed &= !blameless(Thing::Body(*slot));
            if self.stats.failed {
                body.stop();
            }
        }
    }
}
