//! All the contacts of a coupled island through a step.
//!
//! Candidates are cheap: each keeps only a bound on its distance. Those that touch become contacts, which are
//! measured in every iteration.

mod dead_turns;
mod impact;
mod point;
mod residual;

use std::cell::LazyCell;

use glam::DVec3;
use rope_contact::Closest;
use rope_core::tuning::easing::FASTEST;

use self::dead_turns::DeadTurns;
use self::impact::Impacts;
use self::point::ContactPoint;
use self::residual::FrictionResidual;
pub(super) use self::residual::leniency;
use super::{Element, NewtonSystem, Outcome, StepReport};
use crate::collision::{Candidate, PairFinder, Probe, Target, TrialConfiguration};
use crate::model::{CachedContact, ContactFinder, Context, Island, TimeStep};
use crate::tuning::contact::{
    BOTTOMED_OUT, CLOSED_GAP, EASING_TIME, ENTANGLED, JAMMING_FORCE, MOST_OVERLAP, OVERLAP, SIDE_BY_SIDE,
    STRICT_ITERATIONS, TOO_DEEP, WARM_START_GAP,
};
use crate::tuning::statics::CONTACT_STRICTNESS;
use crate::tuning::wrapping::LEAST_WEIGHT;

#[derive(Default)]
pub struct Contacts {
    pair_finder: PairFinder,
    contacts: Vec<ContactPoint>,
    /// The places of the candidates that the proposed move may bring into touch, in order, and whether it would have
    /// gone through each.
    close: Vec<(usize, bool)>,
    /// Active contacts, by their place along the ropes.
    heirs: Vec<(f64, usize)>,
    /// The contacts that take part in the iteration.
    awake: Vec<usize>,
    /// The keys of the pairs that touch when the step ends, sorted, with their contacts.
    keys: Vec<(u128, usize)>,
    /// The friction on each rope.
    frictions: Vec<FrictionResidual>,
    impacts: Impacts,
    dead_turns: DeadTurns,
}

/// What a contact needs to know of one of its two sides.
struct Party {
    friction: f64,
    restitution: f64,
    /// Whether its friction is that of every contact with it.
    solid: bool,
    mass: f64,
    tension: f64,
    /// The stiffest that a contact with it should be.
    stiffest: f64,
    /// Of a soft jacket, over a node's or a segment's length, m/N. Otherwise 0.
    compliance: f64,
}

fn rope_party(island: &Island, trial: &TrialConfiguration, point: u32, segment: bool) -> Party {
    let index = trial.points[point as usize].rope as usize;
    let (rope, node) = (&island.ropes[index].1, point as usize - trial.first[index]);
    let (own, around) = (
        rope.segment_properties(node),
        &rope.state.nodes[node.saturating_sub(1)..(node + 2).min(rope.state.nodes.len())],
    );
    Party {
        friction: own.friction,
        restitution: 0.0,
        solid: false,
        mass: rope.cache.lumps[node].mass,
        tension: around.iter().map(|node| node.tension).fold(0.0, f64::max),
        stiffest: own.axial_stiffness / own.radius,
        compliance: own.radial_stiffness.map_or(0.0, |stiffness| {
            1.0 / (stiffness * if segment { rope.state.nodes[node].rest } else { rope.cache.lumps[node].length })
        }),
    }
}

fn solid_party(island: &Island, trial: &TrialConfiguration, index: u32) -> Party {
    let collider = trial.solids[index as usize].collider.as_ref();
    let (friction, restitution) = collider.map_or((0.0, 0.0), |collider| (collider.friction, collider.restitution));
    let mass = island.bodies.get(index as usize).map_or(f64::INFINITY, |(_, body)| body.mass);
    Party { friction, restitution, solid: true, mass, tension: 0.0, stiffest: mass * 1e12, compliance: 0.0 }
}

/// Makes a contact of a candidate, which was `cached` at the end of the last step if it bore load or overlapped.
fn promote(
    candidate: Candidate,
    closest: Closest,
    cached: Option<&CachedContact>,
    island: &Island,
    context: &Context,
    step: &TimeStep,
    system: &NewtonSystem,
) -> ContactPoint {
    let trial = &system.trial;
    let a = match candidate.probe {
        Probe::Node(point) | Probe::Segment(point) => rope_party(island, trial, point, candidate.pair.segment),
        Probe::BodyFeature(feature) => solid_party(island, trial, trial.body_features[feature as usize].0),
    };
    let b = match candidate.target {
        Target::Segment(point) => rope_party(island, trial, point, true),
        Target::Solid(solid) => solid_party(island, trial, solid),
    };
    let mut contact = ContactPoint::new(candidate, closest);
    contact.friction = if b.solid && !a.solid { b.friction } else { a.friction.min(b.friction) };
    contact.restitution = a.restitution.max(b.restitution);
    if let (Probe::Segment(own), Target::Segment(other)) = (candidate.probe, candidate.target) {
        let [own, other] = [own, other].map(|point| trial.edge(point as usize).normalize_or_zero());
        // Segments that meet end to end, or are still being drawn out of each other, have nothing to roll on.
        let abreast =
            own.cross(closest.normal).length() > SIDE_BY_SIDE && closest.distance > candidate.thickness * SIDE_BY_SIDE;
        if abreast && own.dot(other).abs() > SIDE_BY_SIDE {
            contact.rolling = own + other * own.dot(other).signum();
        }
    }
    if let Some(cached) = cached {
        contact.resume(cached);
    }
    contact.arriving =
        (!contact.active).then(|| -impact::relative_velocity(&contact, island, step, system).dot(closest.normal));
    let acceleration = context.environment.strength.max(1.0)
        + contact.arriving.map_or(0.0, |speed| speed.max(0.0) * step.bdf2.inverse_gamma_h);
    let own = a.mass.min(b.mass) * acceleration / (OVERLAP * candidate.skin);
    let load = 0.3 * a.tension.max(b.tension) + contact.force;
    contact.stiffest = a.stiffest.min(b.stiffest).max(own).max(load / (MOST_OVERLAP * candidate.skin));

    if a.compliance + b.compliance > 0.0 {
        contact.give = BOTTOMED_OUT * candidate.skin;
        contact.stiffness =
            (1.0 / (a.compliance + b.compliance)).max(contact.force / contact.give).min(contact.stiffest);
        return contact;
    }
    let wanted = own + load / (OVERLAP * candidate.skin);
    // A stiffness that changed in every step would keep things at rest from being quite still.
    let kept = cached.map(|cached| cached.stiffness).filter(|&kept| kept > wanted / 3.0 && kept < 8.0 * wanted);
    contact.stiffness = kept.unwrap_or(wanted).min(contact.stiffest);
    contact
}

impl Contacts {
    /// A change so far below the overlap of contacts that it is not worth another iteration, m.
    fn negligible(&self, solves: u32) -> f64 {
        let skins = self
            .awake
            .iter()
            .map(|&index| &self.contacts[index])
            .filter(|contact| contact.active)
            .map(|contact| contact.candidate.skin);
        skins.reduce(f64::min).map_or(0.0, |skin| 0.02 * OVERLAP * skin * leniency(solves))
    }

    /// Keeps the ropes that have woken another from coming to rest, or the two would take turns to push each other.
    fn rouse(&self, NewtonSystem { trial, active_set, .. }: &mut NewtonSystem) {
        for contact in self.awake.iter().map(|&index| &self.contacts[index]).filter(|contact| contact.active) {
            let mut ropes = trial.ropes_of(&contact.candidate);
            if let (Some(a), Some(b)) = (ropes.next(), ropes.next()) {
                active_set.pair(a, b);
            }
        }
    }

    /// Whether the contacts are near enough to their laws. If not, it marks the ropes that are to blame.
    fn judge(&mut self, system: &mut NewtonSystem, leniency: f64) -> bool {
        let NewtonSystem { trial, active_set, .. } = system;
        let (mut passes, mut friction) = (true, FrictionResidual::default());
        for contact in &self.contacts {
            friction += contact.residual.friction;
            if !contact.residual.overlap_passes(leniency) {
                trial.ropes_of(&contact.candidate).for_each(|rope| active_set.members[rope].unconverged = true);
                passes = false;
            }
        }
        if friction.passes(active_set.members.iter().map(|member| member.weight).sum(), leniency) {
            return passes;
        }
        self.frictions.clear();
        self.frictions.resize(active_set.members.len(), FrictionResidual::default());
        for contact in &self.contacts {
            trial.ropes_of(&contact.candidate).for_each(|rope| self.frictions[rope] += contact.residual.friction);
        }
        for (member, friction) in active_set.members.iter_mut().zip(&self.frictions) {
            member.unconverged |= !friction.passes(member.weight, leniency);
        }
        false
    }

    /// Gives the force of each contact that a probe has slid off to the nearest active one along the rope,
    /// so that friction does not lapse for an iteration.
    fn hand_over(&mut self) {
        let place = |contact: &ContactPoint| match contact.candidate.probe {
            Probe::Node(point) => Some(f64::from(point)),
            Probe::Segment(point) => Some(f64::from(point) + contact.closest.s),
            Probe::BodyFeature(_) => None,
        };
        if !self.awake.iter().any(|&index| self.contacts[index].shed > 0.0) {
            return;
        }
        self.heirs.clear();
        let active =
            self.awake.iter().map(|&index| (index, &self.contacts[index])).filter(|(_, contact)| contact.active);
        self.heirs.extend(active.filter_map(|(index, contact)| Some((place(contact)?, index))));
        self.heirs.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        for &index in &self.awake {
            let force = std::mem::take(&mut self.contacts[index].shed);
            let Some(at) = place(&self.contacts[index]).filter(|_| force > 0.0) else { continue };
            let (from, first) = (self.contacts[index], self.heirs.partition_point(|heir| heir.0 < at - 1.0));
            let near = self.heirs[first..].iter().take_while(|heir| heir.0 <= at + 1.0);
            let near = near.filter(|heir| self.contacts[heir.1].candidate.pair.target == from.candidate.pair.target);
            if let Some(&(_, heir)) = near.min_by(|a, b| (a.0 - at).abs().total_cmp(&(b.0 - at).abs())) {
                self.contacts[heir].inherit(force, &from);
            }
        }
    }

    /// Lists the contacts that take part in the next iteration.
    fn choose(&mut self, system: &NewtonSystem) {
        self.awake.clear();
        self.awake.extend(0..self.contacts.len());
        if system.active_set.any_resting() {
            self.awake.retain(|&index| !self.contacts[index].candidate.is_idle(&system.matrix.idle));
        }
    }
}

impl Element for Contacts {
    /// Finds the contacts that the step starts with. Fails if there are absurdly many.
    fn detect(&mut self, island: &Island, context: &Context, step: &TimeStep, system: &mut NewtonSystem) -> Option<()> {
        self.contacts.clear();
        self.pair_finder.gather(&mut system.trial, island).then_some(())?;
        let mut cached_contacts =
            ContactFinder::new(if step.first { context.cached_contacts } else { &island.cached_contacts });
        let weight = LazyCell::new(|| island.mass() * context.environment.strength.max(LEAST_WEIGHT));
        self.pair_finder.candidates.retain_mut(|candidate| {
            let closest = candidate.measure(&system.trial);
            let (overlap, aim) = (candidate.thickness - closest.distance, OVERLAP * candidate.skin);
            let cached =
                if overlap < -WARM_START_GAP * candidate.skin { None } else { cached_contacts.find(candidate.pair) };
            if cached.is_none() && overlap < -CLOSED_GAP * aim {
                return !self.pair_finder.fat_aabbs.keep_apart(&system.trial, candidate, &closest);
            }
            let mut contact = promote(*candidate, closest, cached, island, context, step, system);
            let (sided, overlap) = (!candidate.pair.segment, overlap - contact.give);
            let allowance = match cached {
                Some(cached) if cached.allowance.is_infinite() && overlap > 0.0 => cached.allowance,
                Some(cached) if cached.allowance > 0.0 => cached.allowance.min(overlap.max(0.0)),
                None if !sided && closest.distance < ENTANGLED * candidate.skin => f64::INFINITY,
                None if overlap > 3.0 * aim => overlap,
                _ => 0.0,
            };
            let share = (step.bdf2.length / EASING_TIME).min(1.0);
            // The nodes that replace a wrap may overlap something where the rope is wound too tight to give way. That is
            // not forced, and what the last step could not ease out, or only with great force, gets a step's rest.
            let unwrapped = |rope: usize| island.ropes[rope].1.state.extra_nodes.is_some();
            let gentle = allowance > 0.0 && system.trial.ropes_of(candidate).any(unwrapped);
            let jammed = gentle
                && cached.is_some_and(|cached| {
                    let resisted = || cached.force.length() > JAMMING_FORCE * *weight;
                    cached.allowance > 0.0 && (overlap > cached.allowance + TOO_DEEP * aim || resisted())
                });
            contact.allowance = if jammed {
                overlap
            } else if allowance.is_finite() {
                (allowance * (1.0 - share / 2.0) - share * 20.0 * aim)
                    .max(allowance - FASTEST * step.bdf2.length)
                    .max(0.0)
            } else {
                allowance
            };
            if allowance > 0.0 {
                contact.former_allowance = allowance;
                contact.eased = if gentle { (allowance - contact.allowance).max(0.0) } else { 0.0 };
                contact.arriving = Some(0.0);
            }
            self.contacts.push(contact);
            false
        });
        self.dead_turns.find(&mut self.contacts, &mut self.pair_finder.candidates, island, &system.trial);
        for &(point, displacement) in &self.dead_turns.riders {
            system.guess(point, displacement);
        }
        self.choose(system);
        Some(())
    }

    /// The share of the proposed move that can be made without anything passing through anything else.
    fn limit(&mut self, island: &Island, system: &mut NewtonSystem) -> Option<f64> {
        let (trial, idle) = (&mut system.trial, &system.matrix.idle);
        if !self.pair_finder.covers(trial) {
            let taken = self.contacts.iter().chain(&self.dead_turns.sleeping).map(|contact| &contact.candidate);
            self.pair_finder.regather(trial, island, taken).then_some(())?;
        }
        let mut least: f64 = 1.0;
        for &index in &self.awake {
            let contact = &mut self.contacts[index];
            if contact.allowance.is_finite()
                && let Some(share) = trial.sweep(&mut contact.candidate)
            {
                (least, contact.struck) = (least.min(share), true);
            }
        }
        self.close.clear();
        let any_idle = system.active_set.any_resting();
        for (index, candidate) in self.pair_finder.candidates.iter_mut().enumerate() {
            if any_idle && candidate.is_idle(idle) {
                continue;
            }
            let struck = trial.sweep(candidate);
            if struck.is_some() || candidate.bound <= candidate.thickness {
                least = least.min(struck.unwrap_or(1.0));
                self.close.push((index, struck.is_some()));
            }
        }
        Some(least)
    }

    /// Chooses the active contacts.
    fn follow(
        &mut self,
        island: &mut Island,
        context: &Context,
        step: &TimeStep,
        system: &mut NewtonSystem,
        _: f64,
    ) -> bool {
        let known = self.contacts.len();
        let candidates = &mut self.pair_finder.candidates;
        for (index, struck) in self.close.drain(..).rev() {
            let closest = candidates[index].measure(&system.trial);
            if struck || closest.distance < candidates[index].thickness {
                let contact = promote(candidates.swap_remove(index), closest, None, island, context, step, system);
                self.contacts.push(contact);
                self.contacts.last_mut().into_iter().for_each(|contact| contact.struck = struck);
            }
        }
        self.awake.extend(known..self.contacts.len());
        for &index in &self.awake {
            let contact = &mut self.contacts[index];
            contact.residual = contact.review(system);
        }
        self.hand_over();
        let leniency = leniency(system.iteration);
        let calm = system.active_set.review(leniency);
        if !calm {
            self.rouse(system);
        }
        let strict = step.statics && system.iteration < STRICT_ITERATIONS;
        let passes = self.judge(system, if strict { CONTACT_STRICTNESS } else { leniency });
        calm & passes
    }

    fn assemble(&mut self, _: &mut Island, _: &Context, _: &TimeStep, system: &mut NewtonSystem) {
        self.choose(system);
        self.dead_turns.riders.iter().for_each(|&(point, displacement)| system.prescribe(point, displacement));
        for &index in &self.awake {
            if self.contacts[index].active {
                self.contacts[index].assemble(system);
            }
        }
    }

    /// Whether the contacts have converged is known only after the move.
    fn update(&mut self, _: &mut Island, _: &Context, _: &TimeStep, system: &mut NewtonSystem) -> bool {
        system.negligible = self.negligible(system.iteration);
        let any_idle = system.active_set.any_resting();
        for &index in &self.awake {
            let contact = &mut self.contacts[index];
            let mut force = DVec3::ZERO;
            if contact.active {
                contact.update(system);
                force = contact.closest.normal * contact.force + contact.traction;
            }
            let increment = force - std::mem::replace(&mut contact.exerted, force);
            if any_idle {
                system.trial.ropes_of(&contact.candidate).for_each(|rope| system.active_set.disturb(rope, increment));
            }
        }
        true
    }

    fn report(&self, _: &Island, _: &TimeStep, _: &NewtonSystem, report: &mut StepReport) {
        for contact in &self.contacts {
            report.rope_contact |= contact.force > 0.0 && !matches!(contact.candidate.probe, Probe::BodyFeature(_));
            report.impact |= contact.force > 0.0 && contact.arriving.is_some();
            report.easing |= contact.allowance < contact.former_allowance;
        }
    }

    fn most_work(&self, system: &NewtonSystem, weight: f64) -> f64 {
        // What carries dead turns may do any work on them.
        let carried = self.dead_turns.riders.iter().any(|rider| rider.1 != DVec3::ZERO);
        if carried {
            f64::INFINITY
        } else {
            self.contacts.iter().map(|contact| contact.most_work(system, weight)).sum()
        }
    }

    /// Keeps what the next step needs, and takes the bounce out of impacts.
    fn commit(
        &mut self,
        island: &mut Island,
        context: &Context,
        step: &TimeStep,
        system: &mut NewtonSystem,
        _: &mut Outcome,
    ) {
        island.cached_contacts.clear();
        self.keys.clear();
        for (index, contact) in self.contacts.iter().enumerate() {
            if contact.closest.distance < contact.candidate.thickness || contact.force > 0.0 {
                self.keys.push((contact.candidate.pair.key(), index));
            }
        }
        self.keys.sort_unstable_by_key(|&(key, _)| key);
        for contact in self.keys.iter().map(|&(_, index)| &self.contacts[index]) {
            let (normal, bears) = (contact.closest.normal, contact.force > 0.0);
            island.cached_contacts.push(CachedContact {
                pair: contact.candidate.pair,
                point: contact.point(&system.trial),
                normal,
                force: normal * contact.force + contact.traction.reject_from_normalized(normal),
                stiffness: contact.stiffness,
                slip: if bears { contact.kept_slip() } else { DVec3::ZERO },
                allowance: contact.allowance,
            });
        }
        if !self.dead_turns.sleeping.is_empty() {
            island.cached_contacts.extend(self.dead_turns.cached(&system.trial));
            island.cached_contacts.sort_unstable_by_key(|cached| cached.pair.key());
        }
        if !step.statics {
            self.impacts.resolve(&self.contacts, island, context, step, system);
        }
    }
}
