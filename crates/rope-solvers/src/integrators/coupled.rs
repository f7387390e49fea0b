//! The default solver for a coupled island: ropes, bodies, junctions, rigging and contacts in one Newton iteration.

use rope_core::time::StepHistory;

use crate::elements::{Elements, Mover, NewtonSystem, Outcome, StepReport, longest_sliding_step};
use crate::model::{Context, Island, TimeStep};
use crate::stepping::energy_balance::EnergyBalance;
use crate::stepping::{StepController, statics, wrapping};
use crate::tuning::energy::{TRUSTED_LENGTH, TRUSTED_WORK};
use crate::tuning::newton::{
    COUPLED_EASY_WORK, COUPLED_MOST_ITERATIONS, COUPLED_MOST_WORK, REVERSAL, UNRELAXED_CONTACT_ITERATIONS,
    UNRELAXED_ITERATIONS,
};
use crate::tuning::rigging::FASTEST_TURN;
use crate::tuning::wrapping::MOST_FAILURES;

/// The memory of one island's steps. No result depends on what it was last used for.
#[derive(Default)]
pub struct CoupledSolver {
    system: NewtonSystem,
    elements: Elements,
    balance: EnergyBalance,
    movers: Vec<Mover>,
}

impl CoupledSolver {
    /// Takes an island through the context's window, or to equilibrium.
    pub fn advance(&mut self, island: &mut Island, context: &Context) {
        let ropes = island.ropes.iter().map(|(_, rope)| rope.state.history);
        let history = ropes.chain(island.bodies.iter().map(|(_, body)| body.history)).reduce(StepHistory::join);
        let mut controller = StepController::new(context, history.unwrap_or_default());
        if controller.step.statics {
            statics::sweep(island);
        }
        controller.allow_for(island.ropes.iter().map(|(_, rope)| rope.state.nodes.len()).sum());
        // Sliding nodes refresh their rope in each step, which drops its bound.
        let mut bound = island.ropes.first().and_then(|(_, rope)| rope.state.energy_bound);
        self.balance.begin_window();
        wrapping::lay_out(island, context, controller.step.before());
        self.remesh(island, context, &controller.step, 0.0, false);
        self.system.matrix.forget_order();
        let (mut failures, mut may_wrap) = (0, true);
        let spin = context.obstacles.iter().flatten().map(|obstacle| obstacle.motion.spin_speed()).fold(0.0, f64::max);
        while controller.plan(longest_sliding_step(island).min(FASTEST_TURN / spin)) {
            if failures >= MOST_FAILURES && std::mem::take(&mut may_wrap) {
                island.ropes.iter_mut().for_each(|(_, rope)| rope.leave_solids(|_| true));
                self.system.matrix.forget_order();
            }
            let step = controller.step;
            let work = self.newton(island, context, &step, &mut controller.stats.iterations);
            self.elements.all().iter().for_each(|element| element.rewind(island));
            failures += 1;
            let Some(work) = work else {
                controller.fail();
                continue;
            };
            if !controller.perturbed && self.perturb(island, context, &step) {
                controller.perturbed = true;
                continue;
            }
            self.movers.clear();
            let mut report = StepReport { movers: std::mem::take(&mut self.movers), ..StepReport::default() };
            self.elements.all().iter().for_each(|element| element.report(island, &step, &self.system, &mut report));
            let accepted = controller.accepts(&report);
            self.movers = report.movers;
            failures -= u32::from(!report.too_long && !accepted);
            if !accepted {
                continue;
            }
            bound = bound.filter(|_| !report.easing);
            match self.commit(island, context, &step, work, report.easing) {
                Some(outcome) => controller.succeed(outcome),
                None => {
                    controller.fail();
                    continue;
                }
            }
            failures = 0;
            if step.statics {
                controller.search.follow(island, &controller.stats);
            }
            wrapping::follow(island, context, &step);
            self.remesh(island, context, &controller.step, if step.statics { 0.0 } else { step.bdf2.length }, may_wrap);
        }
        if controller.stats.failed {
            island.cached_contacts.clear();
        }
        island.ropes.iter_mut().take(1).for_each(|(_, rope)| rope.state.energy_bound = bound);
        controller.conclude(&mut island.ropes, &mut island.bodies);
    }

    /// Solves one step by Newton's method, and counts its `solves`. Returns the work that it took, in iterations of the
    /// whole island, or none if it did not converge.
    fn newton(&mut self, island: &mut Island, context: &Context, step: &TimeStep, solves: &mut u32) -> Option<f64> {
        let (system, mut elements) = (&mut self.system, self.elements.all());

        // Predict, and detect what acts in the step. The prediction is the first increment.
        system.begin(island, context, step);
        elements.iter_mut().try_for_each(|element| element.predict(island, context, step, system))?;
        system.propose_guesses(island);
        elements.iter_mut().try_for_each(|element| element.detect(island, context, step, system))?;

        let (mut converged, mut relaxation, mut work) = (false, 1.0_f64, 0.0);
        loop {
            // Limit the increment, so that nothing passes through anything, and take it.
            let mut share = relaxation;
            for element in &mut elements {
                share = share.min(element.limit(island, system)?);
            }
            system.advance(share);
            let mut lawful = true;
            elements.iter_mut().for_each(|element| lawful &= element.follow(island, context, step, system, share));

            // Converge, or give up.
            if converged && lawful && share == 1.0 {
                return Some(work);
            } else if work >= COUPLED_MOST_WORK || system.iteration == COUPLED_MOST_ITERATIONS {
                return None;
            }

            // Assemble the residual and the matrix, and solve for the next increment.
            work += system.clear(share == 1.0);
            elements.iter_mut().for_each(|element| element.assemble(island, context, step, system));
            *solves += 1;
            let reversal = system.solve(island, context)?;

            // Update the forces that the elements carry.
            converged = true;
            elements.iter_mut().rev().for_each(|element| converged &= element.update(island, context, step, system));
            let stuck = !converged && system.iteration >= UNRELAXED_ITERATIONS
                || !lawful && system.iteration >= UNRELAXED_CONTACT_ITERATIONS;
            let swings = stuck && reversal > REVERSAL;
            relaxation = if swings { 1.0 / (1.0 + reversal.min(2.0)) } else { 1.0 };
            system.iteration += 1;
        }
    }

    /// Whether an element has disturbed the state that a converged step began from.
    fn perturb(&mut self, island: &mut Island, context: &Context, step: &TimeStep) -> bool {
        self.elements.all().iter().any(|element| element.perturb(island, context, step, &mut self.system))
    }

    /// Makes a converged step's result the state, unless it has gained energy and a shorter one can be tried. Nothing
    /// can be said of the energy while something is `easing` in.
    fn commit(
        &mut self,
        island: &mut Island,
        context: &Context,
        step: &TimeStep,
        work: f64,
        easing: bool,
    ) -> Option<Outcome> {
        let (Self { system, elements, balance, .. }, mut outcome) = (self, Outcome::default());
        let hard = work > TRUSTED_WORK || step.shortness() < TRUSTED_LENGTH;
        let doubtful = (hard || balance.is_in_debt()) && !step.statics && !easing;
        let checked = doubtful && balance.open(island, context, step.before(), step.shortness());
        elements.all().iter_mut().for_each(|element| element.commit(island, context, step, system, &mut outcome));
        if checked {
            balance.credit(island, system, &elements.all());
            let gained = balance.has_gained(island, context, step.after());
            if gained && step.can_shorten() {
                balance.undo(island);
                return None;
            } else if gained || balance.is_in_debt() {
                balance.remove_gain(island, context, step.after());
            }
        }
        Some(Outcome { easy: work <= COUPLED_EASY_WORK, ..outcome })
    }

    /// Adds and removes nodes beside sliding nodes, before `step` and after one of length `lapse`. Ordinary contacts become
    /// sliding ones only if they `may_wrap`.
    fn remesh(&mut self, island: &mut Island, context: &Context, step: &TimeStep, lapse: f64, may_wrap: bool) {
        let may_wrap = may_wrap && wrapping::would_begin(island, context, step.before());
        if !may_wrap && !wrapping::is_due(island, context, step.before(), lapse) {
            return;
        }
        let checked = !step.statics && self.balance.open(island, context, step.before(), 1.0);
        wrapping::remesh(island, context, step.before(), lapse, may_wrap);
        if checked && may_wrap && self.balance.has_gained(island, context, step.before()) {
            // A rope of very few segments can have much of its mass moved by a new wrap, and is better off without.
            self.balance.undo(island);
            return self.remesh(island, context, step, lapse, false);
        } else if checked {
            self.balance.remove_gain(island, context, step.before());
        }
        self.system.matrix.forget_order();
    }
}
