//! Which ropes of a group take part in the next iteration.
//!
//! Most ropes of a heap converge long before its hardest one does. Those rest: they stay where they are, and the others
//! meet them as obstacles. A resting rope joins in again when the forces of its contacts have changed by more than a
//! small share of its weight, which bounds the force that it has not felt.

use glam::DVec3;
use rope_core::rope::{Hold, Rope};

use crate::group::{Context, Group};
use crate::proximity::Stage;

/// The share of its weight by which the forces on a resting rope may change.
const UNFELT: f64 = 0.02;

#[derive(Clone, Copy)]
pub struct Member {
    /// Of the rope alone, N.
    pub weight: f64,
    pub resting: bool,
    /// Whether it has been found to need another iteration.
    pub troubled: bool,
    /// Whether contacts are all that couple it to anything.
    loose: bool,
    /// The changes of force since it came to rest, summed, N.
    unfelt: f64,
}

#[derive(Default)]
pub struct Focus {
    /// One for each rope of the group.
    pub members: Vec<Member>,
}

fn is_loose(rope: &Rope) -> bool {
    let plain = |hold: &Hold| hold.clamp.is_none() && hold.drive.body().is_none();
    rope.sections.is_empty() && rope.flows().next().is_none() && rope.holds.iter().all(plain)
}

impl Focus {
    /// Begins a step, in which all take part. In statics none ever rests.
    pub fn begin(&mut self, group: &Group, context: &Context) {
        self.members.clear();
        self.members.extend(group.ropes.iter().map(|(_, rope)| Member {
            weight: rope.properties.mass_per_length
                * rope.nominal
                * rope.segments() as f64
                * context.environment.strength,
            resting: false,
            troubled: true,
            loose: context.window.is_some() && is_loose(rope),
            unfelt: 0.0,
        }));
        group.knots.iter().flatten().for_each(|end| self.members[group.rope_index(end.rope)].loose = false);
    }

    pub fn any_resting(&self) -> bool {
        self.members.iter().any(|member| member.resting)
    }

    /// Notes that the force of a contact of this rope has changed.
    pub fn disturb(&mut self, rope: usize, change: DVec3) {
        let member = &mut self.members[rope];
        if member.resting {
            member.unfelt += change.length();
        }
    }

    /// Whether every resting rope may stay so, with this factor on the tolerance.
    pub fn review(&mut self, lenience: f64) -> bool {
        let mut calm = true;
        for member in self.members.iter_mut().filter(|member| member.unfelt > UNFELT * lenience * member.weight) {
            (member.troubled, calm) = (true, false);
        }
        calm
    }

    /// Notes that two ropes press on each other. If one is about to wake, the other goes on.
    pub fn pair(&mut self, a: usize, b: usize) {
        for (one, other) in [(a, b), (b, a)] {
            let wakes = self.members[one].resting && self.members[one].troubled;
            self.members[other].troubled |= wakes && !self.members[other].resting;
        }
    }

    /// Chooses the ropes for the next iteration, and marks the nodes of the others as `idle`. None comes to rest unless
    /// the last move was `whole`. Returns the share of the nodes that take part.
    pub fn choose(&mut self, stage: &Stage, whole: bool, idle: &mut [bool]) -> f64 {
        let blamed = self.members.iter().any(|member| member.troubled);
        let mut resting = 0;
        for (index, member) in self.members.iter_mut().enumerate() {
            let rests = blamed && member.loose && !member.troubled && (whole || member.resting);
            let points = stage.points_of(index);
            resting += if rests { points.len() } else { 0 };
            if rests != member.resting {
                idle[points].fill(rests);
                (member.resting, member.unfelt) = (rests, 0.0);
            }
            member.troubled = false;
        }
        1.0 - resting as f64 / idle.len() as f64
    }
}
