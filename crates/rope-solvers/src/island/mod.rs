//! The default solver for a coupled group: ropes, bodies, junctions, rigging and contacts in one Newton iteration.
//!
//! The ropes' own rows are those of [`crate::newton`]. The rest is added to them in a sparse matrix, whose blocks are,
//! in order: nodes, bodies (two each), the spins of rods' segments, and the flows of winches, sheaves and sliding
//! loads.

mod audit;
mod bodies;
mod buoyancy;
mod contact;
mod contacts;
mod flows;
mod focus;
mod impact;
mod misfit;
mod rods;
mod ropes;
mod sparse;
mod ties;

use glam::DVec3;
use rope_core::pace::Pace;

use self::audit::Audit;
use self::contacts::Contacts;
use self::flows::Flows;
use self::focus::Focus;
use self::rods::Rods;
use self::ropes::Ropes;
use self::sparse::Sparse;
use self::ties::Ties;
use crate::course::{Course, Outcome};
use crate::group::{Context, Group};
use crate::newton::conclude;
use crate::proximity::Stage;

/// A step's work is its iterations, each counted by the share of the group that took part. The step is given up and
/// halved after this much work, or this many iterations.
const MOST_WORK: f64 = 24.0;
const MOST_ITERATIONS: u32 = 48;
/// A step that took no more work than this was easy.
const EASY_WORK: f64 = 10.0;
/// One that took more than this, or was shorter than this share of the longest, has its energy audited.
const TRUSTED_WORK: f64 = 4.0;
const TRUSTED_LENGTH: f64 = 0.3;

/// After this many iterations, a solve that takes back more than `REVERSAL` of the one before is only partly followed
/// (Aitken's relaxation). Terms that the matrix leaves out can otherwise make it swing for ever.
const UNDAMPED_ITERATIONS: u32 = 3;
const REVERSAL: f64 = 0.3;

/// The unknowns of a step, which all the parts share.
#[derive(Default)]
struct Unknowns {
    stage: Stage,
    matrix: Sparse,
    focus: Focus,
    /// Each block's shift so far, and the change to it that is proposed.
    shift: Vec<DVec3>,
    change: Vec<DVec3>,
}

impl Unknowns {
    /// The first of a body's two blocks.
    fn body(&self, index: usize) -> usize {
        self.stage.points.len() + 2 * index
    }

    /// Adds a block, with a first guess at its shift.
    fn push(&mut self, guess: DVec3) -> usize {
        self.shift.push(DVec3::ZERO);
        self.change.push(guess);
        self.change.len() - 1
    }

    /// Prescribes a block's shift.
    fn hold(&mut self, block: usize, shift: DVec3) {
        self.matrix.held[block] = Some(shift - self.shift[block]);
    }

    /// Shows the stage the changes of nodes and of this many bodies.
    fn propose(&mut self, bodies: usize) {
        let (nodes, rest) = self.change.split_at(self.stage.points.len());
        self.stage.points.iter_mut().zip(nodes).for_each(|(point, &change)| point.change = change);
        self.stage.solids[..bodies]
            .iter_mut()
            .zip(rest.chunks(2))
            .for_each(|(solid, pair)| solid.change = [pair[0], pair[1]]);
    }

    /// The share of the nodes' last change that the matrix's solution takes back.
    fn reversal(&self) -> f64 {
        let nodes = self.change.iter().zip(&self.matrix.solution).take(self.stage.points.len());
        let (against, last) =
            nodes.fold((0.0, 0.0), |sums, (old, new)| (sums.0 - old.dot(*new), sums.1 + old.length_squared()));
        against / last
    }

    /// Makes `share` of the proposed changes.
    fn advance(&mut self, share: f64) {
        self.stage.advance(share);
        self.shift.iter_mut().zip(&self.change).for_each(|(shift, &change)| *shift += change * share);
    }
}

/// A group's memory.
#[derive(Default)]
pub struct Island {
    unknowns: Unknowns,
    ropes: Ropes,
    rods: Rods,
    flows: Flows,
    ties: Ties,
    contacts: Contacts,
    audit: Audit,
}

impl Island {
    /// Takes a group through the context's window, or to equilibrium.
    pub fn advance(&mut self, group: &mut Group, context: &Context) {
        let paces = group.ropes.iter().map(|(_, rope)| rope.pace).chain(group.bodies.iter().map(|(_, body)| body.pace));
        let mut course = Course::new(context, paces.reduce(Pace::join).unwrap_or_default());
        self.audit.forgive();
        self.remesh(group, context, &course);
        self.unknowns.matrix.forget();
        let mut first = true;
        while course.plan(Flows::longest_step(group)) {
            let converged = self.attempt(group, context, &mut course, first);
            self.flows.rewind(group);
            let Some(work) = converged else {
                course.fail();
                continue;
            };
            // No step is short enough to follow an impact, so there it is no use to try.
            let motion = bodies::add_motion(group, &course, &self.unknowns, self.ropes.motion());
            if !course.accepts(motion, !self.contacts.any_impact()) {
                continue;
            }
            let Some(outcome) = self.commit_audited(group, context, &course, work) else {
                course.fail();
                continue;
            };
            course.succeed(outcome);
            self.remesh(group, context, &course);
            first = false;
        }
        if course.effort.failed {
            group.touches.clear();
        }
        group.ropes.iter_mut().for_each(|(_, rope)| conclude(rope, &course));
        group.bodies.iter_mut().for_each(|(_, body)| bodies::conclude(body, &course));
    }

    /// Tries a step, the window's `first` or a later one, and returns the work that it took to converge.
    fn attempt(&mut self, group: &mut Group, context: &Context, course: &mut Course, first: bool) -> Option<f64> {
        let Self { unknowns, ropes, rods, flows, ties, contacts, .. } = self;
        unknowns.stage.set(group, context, [course.before(), course.after()]);
        unknowns.shift.clear();
        unknowns.change.clear();
        ropes.begin(group, context, course, unknowns);
        bodies::begin(group, course, unknowns);
        rods.begin(group, course, unknowns)?;
        flows.begin(group, course, unknowns);
        ties.begin(group, unknowns);
        unknowns.focus.begin(group, context);
        unknowns.matrix.begin(unknowns.shift.len());
        unknowns.propose(group.bodies.len());
        contacts.begin(group, context, course, unknowns, first)?;
        let mut share = contacts.clip(group, unknowns)?;
        let (mut settled, mut work) = (false, 0.0);
        for iteration in 0.. {
            unknowns.advance(share);
            rods.follow(group, unknowns, share);
            flows.follow(group, unknowns);
            settled &= contacts.measure(group, context, course, unknowns, iteration);
            if settled && share == 1.0 {
                return (ropes.hold_out(group, course) && flows.had_room()).then_some(work);
            }
            if work >= MOST_WORK || iteration == MOST_ITERATIONS {
                break;
            }
            work += unknowns.focus.choose(&unknowns.stage, share == 1.0, &mut unknowns.matrix.idle);
            course.effort.iterations += 1;
            unknowns.matrix.clear();
            ropes.assemble(group, context, course, unknowns, iteration == 0);
            bodies::assemble(group, context, course, unknowns);
            rods.assemble(group, course, unknowns, &ropes.work);
            flows.assemble(group, context, course, unknowns, &ropes.work);
            ties.assemble(group, unknowns);
            contacts.assemble(unknowns);
            unknowns.matrix.solve(context.level);
            let reversal = unknowns.reversal();
            unknowns.change.copy_from_slice(&unknowns.matrix.solution);
            if !unknowns.change.iter().all(|change| change.length_squared() < 1e24) {
                break;
            }
            settled = flows.update(group, unknowns, &mut ropes.work);
            let still = contacts.negligible(iteration);
            settled &= ropes.update(group, context, course, unknowns, still);
            settled &= bodies::update(group, unknowns, still);
            settled &= rods.update(unknowns);
            ties.update(unknowns);
            unknowns.propose(group.bodies.len());
            contacts.update(unknowns);
            share = contacts.clip(group, unknowns)?;
            if !settled && iteration >= UNDAMPED_ITERATIONS && reversal > REVERSAL {
                share = share.min(1.0 / (1.0 + reversal.min(2.0)));
            }
        }
        None
    }

    /// Commits a converged step, unless it would make energy and a shorter one can be tried.
    fn commit_audited(&mut self, group: &mut Group, context: &Context, course: &Course, work: f64) -> Option<Outcome> {
        let hard = work > TRUSTED_WORK || course.shortness() < TRUSTED_LENGTH;
        let doubtful = (hard || self.audit.is_owed()) && !course.statics && !self.contacts.any_easing();
        let audited = doubtful && self.audit.open(group, context, course.before(), course.shortness());
        let outcome = self.commit(group, context, course, work);
        if audited {
            self.audit.credit(group, &self.unknowns, &self.contacts);
            let gained = self.audit.has_gained(group, context, course.after());
            if gained && course.can_shorten() {
                self.audit.undo(group);
                return None;
            }
            if gained || self.audit.is_owed() {
                self.audit.collect(group, context, course.after());
            }
        }
        Some(outcome)
    }

    /// Adds and removes nodes beside winches, sheaves and sliding loads, between steps.
    fn remesh(&mut self, group: &mut Group, context: &Context, course: &Course) {
        if !group.ropes.iter().any(|(_, rope)| rope.needs_remesh()) {
            return;
        }
        let audited = !course.statics && self.audit.open(group, context, course.before(), 1.0);
        group.ropes.iter_mut().for_each(|(_, rope)| rope.remesh());
        if audited {
            self.audit.collect(group, context, course.before());
        }
        self.unknowns.matrix.forget();
    }

    /// Makes a converged step's result the state.
    fn commit(&mut self, group: &mut Group, context: &Context, course: &Course, work: f64) -> Outcome {
        let Self { unknowns, ropes, rods, flows, ties, contacts, .. } = self;

        rods.commit(group, course, unknowns);
        let (travel, parted) = ropes.commit(group, context, course, unknowns);
        let travel = travel.max(bodies::commit(group, context, course, unknowns));
        ties.commit(group);
        contacts.commit(group, context, course, unknowns);
        flows.commit(group, course, unknowns);
        Outcome { easy: work <= EASY_WORK, parted, travel }
    }
}
