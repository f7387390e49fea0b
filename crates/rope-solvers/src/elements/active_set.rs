//! The active set: which ropes of an island take part in the next iteration.
//!
//! Most ropes of a heap converge long before its hardest one does. Those rest: they stay where they are, and the others
//! meet them as obstacles. A resting rope joins in again when the forces of its contacts have changed by more than a
//! small share of its weight, which bounds the force that it has not felt.

use glam::DVec3;
use rope_core::rope::{Pin, Rope};

use crate::collision::TrialConfiguration;
use crate::model::{Context, Island};
use crate::tuning::newton::UNFELT_FORCE;

#[derive(Clone, Copy)]
pub struct Member {
    /// Of the rope alone, N.
    pub weight: f64,
    pub resting: bool,
    /// Whether it has been found to need another iteration.
    pub unconverged: bool,
    /// Whether contacts are all that couple it to anything.
    loose: bool,
    /// The changes of force since it came to rest, summed, N.
    unfelt: f64,
}

#[derive(Default)]
pub struct ActiveSet {
    /// One for each rope of the island.
    pub members: Vec<Member>,
}

/// About what a rope weighs without its loads, kg.
fn own_mass(rope: &Rope) -> f64 {
    let of_segment = |segment: usize| {
        let own = rope.segment_properties(segment);
        own.mass_per_length * own.segment_length
    };
    if rope.model.is_uniform() {
        of_segment(0) * rope.segments() as f64
    } else {
        (0..rope.segments()).map(of_segment).sum()
    }
}

fn is_loose(rope: &Rope) -> bool {
    let plain = |pin: &Pin| pin.clamp.is_none() && !pin.is_free();
    rope.state.material_frames.is_empty()
        && rope.state.sliding_nodes().next().is_none()
        && rope.state.pins.iter().all(plain)
}

impl ActiveSet {
    /// Begins a step, in which all take part. In statics none ever rests.
    pub fn begin(&mut self, island: &Island, context: &Context) {
        self.members.clear();
        self.members.extend(island.ropes.iter().map(|(_, rope)| Member {
            weight: own_mass(rope) * context.environment.strength,
            resting: false,
            unconverged: true,
            loose: context.window.is_some() && is_loose(rope),
            unfelt: 0.0,
        }));
        island.junctions.iter().flatten().for_each(|end| self.members[island.rope_index(end.rope)].loose = false);
    }

    pub fn any_resting(&self) -> bool {
        self.members.iter().any(|member| member.resting)
    }

    /// Notes that the force of a contact of this rope has changed.
    pub fn disturb(&mut self, rope: usize, increment: DVec3) {
        let member = &mut self.members[rope];
        if member.resting {
            member.unfelt += increment.length();
        }
    }

    /// Whether every resting rope may stay so, with this factor on the tolerance.
    pub fn review(&mut self, leniency: f64) -> bool {
        let mut calm = true;
        for member in self.members.iter_mut().filter(|member| member.unfelt > UNFELT_FORCE * leniency * member.weight) {
            (member.unconverged, calm) = (true, false);
        }
        calm
    }

    /// Notes that two ropes press on each other. If one is about to wake, the other goes on.
    pub fn pair(&mut self, a: usize, b: usize) {
        for (one, other) in [(a, b), (b, a)] {
            let wakes = self.members[one].resting && self.members[one].unconverged;
            self.members[other].unconverged |= wakes && !self.members[other].resting;
        }
    }

    /// Chooses the ropes for the next iteration, and marks the nodes of the others as `idle`. None comes to rest unless
    /// the last move was `whole`. Returns the share of the nodes that take part.
    pub fn choose(&mut self, trial: &TrialConfiguration, whole: bool, idle: &mut [bool]) -> f64 {
        let blamed = self.members.iter().any(|member| member.unconverged);
        let mut resting = 0;
        for (index, member) in self.members.iter_mut().enumerate() {
            let rests = blamed && member.loose && !member.unconverged && (whole || member.resting);
            let points = trial.points_of(index);
            resting += if rests { points.len() } else { 0 };
            if rests != member.resting {
                idle[points].fill(rests);
                (member.resting, member.unfelt) = (rests, 0.0);
            }
            member.unconverged = false;
        }
        1.0 - resting as f64 / idle.len() as f64
    }
}
