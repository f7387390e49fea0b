//! Keeps a step from making energy.
//!
//! An implicit step loses energy only where the energy is convex. A long step that crumples a rod, or takes a segment
//! round a corner, can converge on a solution that has more than it began with. So a step that was hard to solve has
//! its balance checked: the energy after it must not exceed the energy before and the work that was put in, or it is undone and
//! halved. A gain that halving cannot cure, as when a coarse rope gets or loses a node, is taken out of the motion.
//!
//! The work of pins, contacts and the host's forces is counted. That of water, wind, soft ground, winches, motors, turning
//! clamps and the host's bodies is not, so there is no check while one of those acts.

use glam::DVec3;
use rope_core::rope::{Clamp, Energy, Pin, Rope};
use rope_core::time::Instant;

use super::energy_bound::{is_winched, slowing, tolerance};
use crate::elements::{Element, NewtonSystem};
use crate::model::{Body, CachedContact, Context, Island};

#[derive(Default)]
pub struct EnergyBalance {
    /// The island as it was when the balance was opened.
    ropes: Vec<Rope>,
    bodies: Vec<Body>,
    cached_contacts: Vec<CachedContact>,
    /// The most energy that it may have, J.
    limit: f64,
    /// N.
    weight: f64,
    /// What earlier steps of the window gained, and had too little motion to give back, J.
    debt: f64,
}

fn energy(island: &Island, context: &Context, now: Instant) -> Energy {
    let gravity = context.environment.gravity;
    let ropes = island.ropes.iter().map(|(_, rope)| rope.energy(gravity, now, |pin| island.carrier(pin)));
    ropes.chain(island.bodies.iter().map(|(_, body)| body.energy(gravity))).sum()
}

/// Whether all the work that can be done on an island is of the kinds that are counted.
fn is_accountable(island: &Island, context: &Context) -> bool {
    let turns = |pin: &Pin| pin.clamp.as_ref().is_some_and(Clamp::turns);
    context.environment.is_passive()
        && island.bodies.iter().all(|(_, body)| body.external.is_none() && !body.is_driven())
        && !island.ropes.iter().any(|(_, rope)| rope.state.pins.iter().any(turns) || is_winched(rope))
}

impl EnergyBalance {
    /// Notes the island's state and energy at `now`, and allows it this `part` of the tolerance for a frame. Returns
    /// false if it cannot be checked.
    pub fn open(&mut self, island: &Island, context: &Context, now: Instant, part: f64) -> bool {
        if !is_accountable(island, context) {
            return false;
        }
        for (index, (_, rope)) in island.ropes.iter().enumerate() {
            match self.ropes.get_mut(index) {
                Some(saved) => saved.copy_from(rope),
                None => self.ropes.push(Rope::clone(rope)),
            }
        }
        self.bodies.clear();
        self.bodies.extend(island.bodies.iter().map(|(_, body)| Body::clone(body)));
        self.cached_contacts.clone_from(&island.cached_contacts);

        let lengths = island.ropes.iter().map(|(_, rope)| rope.length());
        let size = lengths.chain(self.bodies.iter().map(Body::size)).fold(0.0, f64::max);
        let energy = energy(island, context, now);
        self.weight = island.mass() * context.environment.strength;
        self.limit = energy.total() + part * tolerance(&energy, self.weight, size);
        true
    }

    /// Allows for the work of contacts, pins and the host's forces in the step that has just been committed.
    pub fn credit(&mut self, island: &Island, system: &NewtonSystem, elements: &[&mut dyn Element]) {
        self.limit += elements.iter().map(|element| element.most_work(system, self.weight)).sum::<f64>();
        for (((_, rope), saved), &first) in island.ropes.iter().zip(&self.ropes).zip(&system.trial.first) {
            let displacements = &system.displacement[first..];
            self.limit += rope
                .cache
                .lumps
                .iter()
                .zip(displacements)
                .map(|(lump, &displacement)| lump.force.dot(displacement))
                .sum::<f64>();
            for (pin, was) in
                rope.state.pins.iter().zip(&saved.state.pins).filter(|(pin, _)| pin.drive.body().is_none())
            {
                let forces = [pin.force, was.force].map(|force| force.map_or(0.0, DVec3::length));
                self.limit += (forces[0] + forces[1]) * displacements[pin.node].length();
            }
        }
        for (index, (_, body)) in island.bodies.iter().enumerate() {
            let displacements = &system.displacement[system.body(index)..];
            self.limit += (body.force + body.applied[0]).dot(displacements[0]) + body.applied[1].dot(displacements[1]);
        }
    }

    /// Whether the island has more energy at `now` than the step may have given it.
    pub fn has_gained(&self, island: &Island, context: &Context, now: Instant) -> bool {
        energy(island, context, now).total() > self.limit
    }

    /// Puts the island back as it was when the balance was opened.
    pub fn undo(&mut self, island: &mut Island) {
        island.ropes.iter_mut().zip(&self.ropes).for_each(|((_, rope), saved)| rope.copy_from(saved));
        island.bodies.iter_mut().zip(&self.bodies).for_each(|((_, body), saved)| Body::clone_from(body, saved));
        std::mem::swap(&mut island.cached_contacts, &mut self.cached_contacts);
    }

    /// Slows the island until it has given back what it has gained in the window, or is at rest.
    pub fn remove_gain(&mut self, island: &mut Island, context: &Context, now: Instant) {
        let (energy, limit) = (energy(island, context, now), self.limit - self.debt);
        self.debt = (energy.potential + energy.elastic - limit).max(0.0);
        if let Some((share, removed)) = slowing(&energy, limit) {
            island.energy_removed += removed;
            island.ropes.iter_mut().for_each(|(_, rope)| rope.slow(share));
            island.bodies.iter_mut().for_each(|(_, body)| body.slow(share));
        }
    }

    /// Whether there is a gain still to be given back.
    pub fn is_in_debt(&self) -> bool {
        self.debt > 0.0
    }

    /// Begins a window.
    pub fn begin_window(&mut self) {
        self.debt = 0.0;
    }
}
