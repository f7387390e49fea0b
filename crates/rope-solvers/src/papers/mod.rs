//! The solvers of the three papers: Garrido's symplectic Euler and Liang and Yin's Heun in [`explicit`], and Loock and
//! Schömer's implicit Euler in [`implicit`].
//!
//! They work on a copy of a group's nodes, and write it back only when they have come through the whole window. A
//! window that fails thus leaves the ropes where it found them.

mod band;
mod cg;
mod clock;
mod contact;
mod contact_springs;
mod explicit;
mod implicit;
mod impulses;
mod jacobian;
mod limits;
mod nearby;
mod particles;
mod refusal;
mod stability;

use rope_core::def::SolverKind;
use rope_core::pace::Pace;

use self::clock::Clock;
use self::explicit::Explicit;
use self::implicit::Implicit;
use self::limits::Limits;
use self::nearby::Nearby;
use self::particles::Particles;
pub use self::refusal::check;
use crate::course::Course;
use crate::group::{Context, Group};
use crate::newton::conclude;

/// What all three solvers act on.
#[derive(Default)]
struct Model {
    particles: Particles,
    nearby: Nearby,
    /// The limits as they hold the ropes back, with forces.
    holding: Limits,
    /// The same limits as they put nodes back in place, without.
    placing: Limits,
    /// What has given way in this window.
    parted: Vec<Parting>,
}

/// What it takes to undo a parting.
struct Parting {
    /// The rope's place in the group.
    rope: usize,
    segment: usize,
    /// The rope's, from before.
    spared_until: f64,
}

impl Model {
    /// Returns false if there are absurdly many contacts.
    fn begin(&mut self, group: &Group, context: &Context, clock: &Clock) -> bool {
        self.particles.load(group, context, clock);
        self.parted.clear();
        self.list_limits(group);
        self.nearby.begin(&mut self.particles, group, context, clock)
    }

    fn list_limits(&mut self, group: &Group) {
        self.holding.list(group, &self.particles);
        self.placing.list(group, &self.particles);
    }

    /// Lets the most loaded segment of each rope give way, if it is overloaded at `time`.
    fn part(&mut self, group: &mut Group, time: f64) {
        let before = self.parted.len();
        for (index, (_, rope)) in group.ropes.iter_mut().enumerate() {
            let strength = rope.strength(time);
            if strength.is_infinite() {
                continue;
            }
            let own = &mut self.particles.all[self.particles.stage.first[index]..][..rope.segments()];
            let worst = own.iter_mut().enumerate().max_by(|a, b| a.1.load().total_cmp(&b.1.load()));
            if let Some((segment, particle)) = worst.filter(|(_, particle)| particle.load() >= strength) {
                self.parted.push(Parting { rope: index, segment, spared_until: rope.spared_until });
                (rope.nodes[segment].intact, particle.tension, particle.held) = (0.0, 0.0, 0.0);
                rope.refresh();
                rope.spare(rope.length(), time);
            }
        }
        if self.parted.len() > before {
            self.list_limits(group);
            self.nearby.forget_cages();
        }
    }

    /// Undoes the partings of a window that failed.
    fn mend(&self, group: &mut Group) {
        for &Parting { rope, segment, spared_until } in self.parted.iter().rev() {
            let rope = &mut group.ropes[rope].1;
            (rope.nodes[segment].intact, rope.spared_until) = (1.0, spared_until);
            rope.refresh();
        }
    }
}

/// One thread's memory for these solvers.
#[derive(Default)]
pub struct Scratch {
    model: Model,
    explicit: Explicit,
    implicit: Implicit,
}

impl Scratch {
    /// Advances a group through the context's window.
    pub fn advance(&mut self, group: &mut Group, context: &Context) {
        let (model, mut clock) = (&mut self.model, Clock::new(context));
        if !model.begin(group, context, &clock) {
            clock.give_up();
        } else if context.solver.kind == SolverKind::ImplicitCg {
            self.implicit.advance(model, group, context, &mut clock);
        } else {
            self.explicit.advance(model, group, context, &mut clock);
        }
        group.touches.clear();
        if clock.effort.failed {
            model.mend(group);
        } else {
            model.nearby.report(&model.particles, group);
            model.particles.store(group);
        }
        // With a new pace, `newton` starts afresh if it takes over.
        let mut course = Course::new(context, Pace::default());
        course.effort = clock.effort;
        group.ropes.iter_mut().for_each(|(_, rope)| conclude(rope, &course));
    }
}
