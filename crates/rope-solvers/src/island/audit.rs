//! Keeps a step from making energy.
//!
//! An implicit step loses energy only where the energy is convex. A long step that crumples a rod, or takes a segment
//! round a corner, can converge on a solution that has more than it began with. So a step that was hard to solve is
//! audited: the energy after it must not exceed the energy before and the work that was put in, or it is undone and
//! halved. A gain that halving cannot cure, as when a coarse rope gets or loses a node, is taken out of the motion.
//!
//! The work of pins, contacts and the host's forces is counted. That of water, wind, soft ground, winches, turning
//! clamps and the host's bodies is not, so there is no audit while one of those acts.

use glam::{DQuat, DVec3};
use rope_core::motion::Moment;
use rope_core::rope::{Clamp, Energy, Hold, Rope};

use super::Unknowns;
use super::contacts::Contacts;
use crate::ceiling::{slowing, tolerance};
use crate::group::{Context, Group};
use crate::solid::Body;
use crate::touch::Touch;

#[derive(Default)]
pub struct Audit {
    /// The group as it was when the audit was opened.
    ropes: Vec<Rope>,
    bodies: Vec<Body>,
    touches: Vec<Touch>,
    /// The most energy that it may have, J.
    limit: f64,
    /// N.
    weight: f64,
    /// What earlier steps of the window gained, and had too little motion to give back, J.
    debt: f64,
}

fn energy(group: &Group, context: &Context, now: Moment) -> Energy {
    let gravity = context.environment.gravity;
    let carrier = |hold: &Hold| {
        hold.drive.body().map_or(DQuat::IDENTITY, |(slot, _)| group.bodies[group.body_index(slot)].1.pose.rotation)
    };
    let ropes = group.ropes.iter().map(|(_, rope)| rope.energy(gravity, now, carrier));
    ropes.chain(group.bodies.iter().map(|(_, body)| body.energy(gravity))).sum()
}

/// Whether all the work that can be done on a group is of the kinds that are counted.
fn is_accountable(group: &Group, context: &Context) -> bool {
    let turns = |hold: &Hold| hold.clamp.as_ref().is_some_and(Clamp::turns);
    let driven = |rope: &Rope| {
        rope.holds.iter().any(turns) || rope.flows().any(|(_, flow)| flow.command != 0.0 || flow.driven != 0.0)
    };
    // Rope that slips off a winch brings its own energy.
    let winched = |rope: &Rope| rope.flows().any(|(node, _)| node == 0 || node == rope.segments());
    context.environment.is_passive()
        && group.bodies.iter().all(|(_, body)| body.guest.is_none())
        && !group.ropes.iter().any(|(_, rope)| driven(rope) || winched(rope))
}

impl Audit {
    /// Notes the group's state and energy at `now`, and allows it this `part` of the tolerance for a frame. Returns
    /// false if it cannot be audited.
    pub fn open(&mut self, group: &Group, context: &Context, now: Moment, part: f64) -> bool {
        if !is_accountable(group, context) {
            return false;
        }
        for (index, (_, rope)) in group.ropes.iter().enumerate() {
            match self.ropes.get_mut(index) {
                Some(saved) => saved.copy_from(rope),
                None => self.ropes.push(Rope::clone(rope)),
            }
        }
        self.bodies.clear();
        self.bodies.extend(group.bodies.iter().map(|(_, body)| Body::clone(body)));
        self.touches.clone_from(&group.touches);

        let lengths = group.ropes.iter().map(|(_, rope)| rope.length());
        let size = lengths.chain(self.bodies.iter().map(Body::size)).fold(0.0, f64::max);
        let masses = group.ropes.iter().map(|(_, rope)| rope.mass()).chain(self.bodies.iter().map(|body| body.mass));
        let energy = energy(group, context, now);
        self.weight = masses.sum::<f64>() * context.environment.strength;
        self.limit = energy.total() + part * tolerance(&energy, self.weight, size);
        true
    }

    /// Allows for the work of contacts, pins and the host's forces in the step that has just been committed.
    pub fn credit(&mut self, group: &Group, unknowns: &Unknowns, contacts: &Contacts) {
        self.limit += contacts.most_work(unknowns, self.weight);
        for (((_, rope), saved), &first) in group.ropes.iter().zip(&self.ropes).zip(&unknowns.stage.first) {
            let shifts = &unknowns.shift[first..];
            self.limit += rope.nodes.iter().zip(shifts).map(|(node, &shift)| node.force.dot(shift)).sum::<f64>();
            for (hold, was) in rope.holds.iter().zip(&saved.holds).filter(|(hold, _)| hold.drive.body().is_none()) {
                let forces = [hold.force, was.force].map(|force| force.map_or(0.0, DVec3::length));
                self.limit += (forces[0] + forces[1]) * shifts[hold.node].length();
            }
        }
        for (index, (_, body)) in group.bodies.iter().enumerate() {
            let shifts = &unknowns.shift[unknowns.body(index)..];
            self.limit += (body.force + body.push[0]).dot(shifts[0]) + body.push[1].dot(shifts[1]);
        }
    }

    /// Whether the group has more energy at `now` than the step may have given it.
    pub fn has_gained(&self, group: &Group, context: &Context, now: Moment) -> bool {
        energy(group, context, now).total() > self.limit
    }

    /// Puts the group back as it was when the audit was opened.
    pub fn undo(&mut self, group: &mut Group) {
        group.ropes.iter_mut().zip(&self.ropes).for_each(|((_, rope), saved)| rope.copy_from(saved));
        group.bodies.iter_mut().zip(&self.bodies).for_each(|((_, body), saved)| Body::clone_from(body, saved));
        std::mem::swap(&mut group.touches, &mut self.touches);
    }

    /// Slows the group until it has given back what it has gained in the window, or is at rest.
    pub fn collect(&mut self, group: &mut Group, context: &Context, now: Moment) {
        let (energy, limit) = (energy(group, context, now), self.limit - self.debt);
        self.debt = (energy.potential + energy.elastic - limit).max(0.0);
        if let Some(share) = slowing(&energy, limit) {
            group.ropes.iter_mut().for_each(|(_, rope)| rope.slow(share));
            group.bodies.iter_mut().for_each(|(_, body)| body.slow(share));
        }
    }

    /// Whether there is a gain still to be given back.
    pub fn is_owed(&self) -> bool {
        self.debt > 0.0
    }

    /// Begins a window.
    pub fn forgive(&mut self) {
        self.debt = 0.0;
    }
}
