//! All the contacts of a coupled group through a step.
//!
//! Candidates are cheap: each keeps only a bound on its distance. Those that come near become contacts, which are
//! measured in every iteration.

use glam::DVec3;
use rope_contact::Closest;

use super::Unknowns;
use super::contact::{Contact, OVERLAP};
use super::impact::{self, Impacts};
use crate::course::Course;
use crate::group::{Context, Group};
use crate::proximity::{Candidate, Gatherer, Probe, Stage, Target};
use crate::touch::{self, Touch};

/// A candidate becomes a contact when its gap is below this share of its skin.
const NEAR: f64 = 0.02;
/// A step has converged when overlaps are within this many times the one aimed for of what the forces say,
const OVERLAP_TOLERANCE: f64 = 0.2;
/// and friction, summed over contacts, is within this share of Coulomb's law.
const FRICTION_TOLERANCE: f64 = 0.001;
/// The friction of a rope's own weight moves nothing else, and may be off by this share.
const WEIGHT_TOLERANCE: f64 = 0.02;
/// The share of friction that may be at the wrong contact.
const SHIFT_TOLERANCE: f64 = 0.1;
/// That never grows past this, or friction could push the wrong way and add energy.
const MOST_SHIFT: f64 = 0.5;
/// After this many iterations the tolerances grow, since a halved step would cost more than it gains.
const STRICT_ITERATIONS: u32 = 4;

#[derive(Default)]
pub struct Contacts {
    gatherer: Gatherer,
    contacts: Vec<Contact>,
    /// Candidates that a move would have gone through, and that are yet to be made contacts.
    struck: Vec<Candidate>,
    /// Active contacts, by their place along the ropes.
    heirs: Vec<(f64, usize)>,
    /// The contacts' keys, sorted.
    known: Vec<u128>,
    /// Of the ropes alone, N.
    weight: f64,
    impacts: Impacts,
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
}

fn rope_party(group: &Group, stage: &Stage, point: u32) -> Party {
    let index = stage.points[point as usize].rope as usize;
    let (rope, node) = (&group.ropes[index].1, point as usize - stage.first[index]);
    let (own, around) = (&rope.properties, &rope.nodes[node.saturating_sub(1)..(node + 2).min(rope.nodes.len())]);
    Party {
        friction: own.friction,
        restitution: 0.0,
        solid: false,
        mass: rope.nodes[node].mass,
        tension: around.iter().map(|node| node.tension).fold(0.0, f64::max),
        stiffest: own.axial_stiffness / own.radius,
    }
}

fn solid_party(group: &Group, stage: &Stage, index: u32) -> Party {
    let form = stage.solids[index as usize].form.as_ref();
    let (friction, restitution) = form.map_or((0.0, 0.0), |form| (form.friction, form.restitution));
    let mass = group.bodies.get(index as usize).map_or(f64::INFINITY, |(_, body)| body.mass);
    Party { friction, restitution, solid: true, mass, tension: 0.0, stiffest: mass * 1e12 }
}

/// Makes a contact of a candidate, which was `touch` at the end of the last step if it bore load or overlapped.
fn promote(
    candidate: Candidate,
    closest: Closest,
    touch: Option<&Touch>,
    group: &Group,
    context: &Context,
    course: &Course,
    unknowns: &Unknowns,
) -> Contact {
    let stage = &unknowns.stage;
    let a = match candidate.probe {
        Probe::Node(point) | Probe::Segment(point) => rope_party(group, stage, point),
        Probe::Feeler(feeler) => solid_party(group, stage, stage.feelers[feeler as usize].0),
    };
    let b = match candidate.target {
        Target::Segment(point) => rope_party(group, stage, point),
        Target::Solid(solid) => solid_party(group, stage, solid),
    };
    let mut contact = Contact::new(candidate, closest);
    contact.friction = if b.solid && !a.solid { b.friction } else { a.friction.min(b.friction) };
    contact.restitution = a.restitution.max(b.restitution);
    if let Some(touch) = touch {
        contact.resume(touch.force.dot(touch.normal), touch.slip);
    }
    let closing = -impact::relative_velocity(&contact, group, course, unknowns).dot(closest.normal);
    contact.arriving = (!contact.active).then_some(closing);
    let acceleration =
        context.environment.strength.max(1.0) + contact.arriving.map_or(0.0, |speed| speed.max(0.0) * course.step.rate);
    let own = a.mass.min(b.mass) * acceleration / (OVERLAP * candidate.skin);
    contact.stiffest = a.stiffest.min(b.stiffest).max(own);

    let wanted = own + (0.3 * a.tension.max(b.tension) + contact.force) / (OVERLAP * candidate.skin);
    // A stiffness that changed in every step would keep things at rest from being quite still.
    let kept = touch.map(|touch| touch.stiffness).filter(|&kept| kept > wanted / 3.0 && kept < 8.0 * wanted);
    contact.stiffness = kept.unwrap_or(wanted).min(contact.stiffest);
    contact
}

/// The factor on tolerances after this many solves.
fn lenience(solves: u32) -> f64 {
    1.0 + f64::from(solves.saturating_sub(STRICT_ITERATIONS)).powi(2) / 4.0
}

impl Contacts {
    /// A change so far below the overlap of contacts that it is not worth another iteration, m.
    pub fn negligible(&self, solves: u32) -> f64 {
        let skins = self.contacts.iter().filter(|contact| contact.active).map(|contact| contact.candidate.skin);
        skins.reduce(f64::min).map_or(0.0, |skin| 0.02 * OVERLAP * skin * lenience(solves))
    }

    /// Finds the contacts that the step starts with. Fails if there are absurdly many.
    pub fn begin(
        &mut self,
        group: &Group,
        context: &Context,
        course: &Course,
        unknowns: &mut Unknowns,
        first: bool,
    ) -> Option<()> {
        let masses =
            group.ropes.iter().map(|(_, rope)| rope.properties.mass_per_length * rope.nominal * rope.segments() as f64);
        self.weight = masses.sum::<f64>() * context.environment.strength;
        self.contacts.clear();
        self.struck.clear();
        self.gatherer.gather(&mut unknowns.stage, group).then_some(())?;
        let touches = if first { context.touches } else { &group.touches };
        self.gatherer.candidates.retain_mut(|candidate| {
            let closest = candidate.measure(&unknowns.stage);
            let (overlap, aim) = (candidate.thickness - closest.distance, OVERLAP * candidate.skin);
            if overlap < -NEAR * candidate.skin {
                return true;
            }
            let touch = touch::find(touches, candidate.pair);
            let mut contact = promote(*candidate, closest, touch, group, context, course, unknowns);
            let sided = !candidate.pair.segment;
            let allowance = match touch {
                Some(touch) if touch.allowance.is_infinite() && overlap > 0.0 => touch.allowance,
                Some(touch) if touch.allowance > 0.0 => touch.allowance.min(overlap.max(0.0)),
                None if !sided && closest.distance < touch::ENTANGLED * candidate.skin => f64::INFINITY,
                None if overlap > 3.0 * aim => overlap,
                _ => 0.0,
            };
            let share = (course.step.length / touch::EASING).min(1.0);
            contact.allowance = if allowance.is_finite() {
                (allowance * (1.0 - share / 2.0) - share * 20.0 * aim).max(0.0)
            } else {
                allowance
            };
            if allowance > 0.0 {
                contact.arriving = Some(0.0);
            }
            self.contacts.push(contact);
            false
        });
        Some(())
    }

    /// The share of the proposed move that can be made without anything passing through anything else.
    pub fn clip(&mut self, group: &Group, stage: &mut Stage) -> Option<f64> {
        if !self.gatherer.covers(stage) {
            self.gatherer.gather(stage, group).then_some(())?;
            self.known.clear();
            self.known.extend(self.contacts.iter().map(|contact| contact.candidate.key()));
            self.known.sort_unstable();
            self.gatherer.candidates.retain(|candidate| self.known.binary_search(&candidate.key()).is_err());
        }
        let mut least: f64 = 1.0;
        for contact in self.contacts.iter_mut().filter(|contact| contact.allowance.is_finite()) {
            if let Some(share) = stage.sweep(&mut contact.candidate) {
                (least, contact.struck) = (least.min(share), true);
            }
        }
        self.gatherer.candidates.retain_mut(|candidate| {
            let Some(share) = stage.sweep(candidate) else { return true };
            least = least.min(share);
            self.struck.push(*candidate);
            false
        });
        Some(least)
    }

    /// After the move that follows this many solves: chooses the active contacts, and returns whether they need no
    /// further iteration.
    pub fn measure(
        &mut self,
        group: &Group,
        context: &Context,
        course: &Course,
        unknowns: &Unknowns,
        solves: u32,
    ) -> bool {
        for mut candidate in self.struck.drain(..) {
            let closest = candidate.measure(&unknowns.stage);
            self.contacts.push(promote(candidate, closest, None, group, context, course, unknowns));
            self.contacts.last_mut().into_iter().for_each(|contact| contact.struck = true);
        }
        self.gatherer.candidates.retain_mut(|candidate| {
            if candidate.bound > candidate.thickness {
                return true;
            }
            let closest = candidate.measure(&unknowns.stage);
            let near = closest.distance < candidate.thickness;
            if near {
                self.contacts.push(promote(*candidate, closest, None, group, context, course, unknowns));
            }
            !near
        });
        let (mut overlap, mut friction) = (0.0f64, DVec3::ZERO);
        for contact in &mut self.contacts {
            let misfit = contact.review(unknowns);
            overlap = overlap.max(misfit.overlap);
            friction += misfit.friction;
        }
        self.hand_over();
        let lenience = lenience(solves);
        // Load that merely shifts among neighbouring contacts matters less than an error in the sum.
        let [excess, error, limit] = friction.to_array();
        let allowed =
            FRICTION_TOLERANCE * lenience.sqrt() * limit + WEIGHT_TOLERANCE * lenience * limit.min(self.weight);
        overlap <= OVERLAP_TOLERANCE * lenience
            && excess.abs() <= allowed
            && error <= (SHIFT_TOLERANCE * lenience).min(MOST_SHIFT) * limit
    }

    /// Gives the force of each contact that a probe has slid off to the nearest active one along the rope,
    /// so that friction does not lapse for an iteration.
    fn hand_over(&mut self) {
        let place = |contact: &Contact| match contact.candidate.probe {
            Probe::Node(point) => Some(f64::from(point)),
            Probe::Segment(point) => Some(f64::from(point) + contact.closest.s),
            Probe::Feeler(_) => None,
        };
        if !self.contacts.iter().any(|contact| contact.shed > 0.0) {
            return;
        }
        self.heirs.clear();
        let active = self.contacts.iter().enumerate().filter(|(_, contact)| contact.active);
        self.heirs.extend(active.filter_map(|(index, contact)| Some((place(contact)?, index))));
        self.heirs.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        for index in 0..self.contacts.len() {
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

    /// Whether a contact has begun to bear load in this step.
    pub fn any_impact(&self) -> bool {
        self.contacts.iter().any(|contact| contact.force > 0.0 && contact.arriving.is_some())
    }

    /// Whether an overlap that things started with is being eased out, which does work on them.
    pub fn any_easing(&self) -> bool {
        self.contacts.iter().any(|contact| contact.allowance > 0.0 && contact.allowance.is_finite())
    }

    /// The most work that moving obstacles can have done in the step, J. A rebound doubles it.
    pub fn work_of_obstacles(&self, unknowns: &Unknowns) -> f64 {
        let work = |contact: &Contact| {
            let [carried, _] = contact.carried(&unknowns.stage, contact.links(unknowns).1);
            2.0 * (contact.force + contact.traction.length()) * carried.length()
        };
        self.contacts.iter().filter(|contact| contact.force > 0.0).map(work).sum()
    }

    pub fn assemble(&mut self, unknowns: &mut Unknowns) {
        self.contacts.iter_mut().filter(|contact| contact.active).for_each(|contact| contact.assemble(unknowns));
    }

    pub fn update(&mut self, unknowns: &Unknowns) {
        self.contacts.iter_mut().filter(|contact| contact.active).for_each(|contact| contact.update(unknowns));
    }

    /// Keeps what the next step needs, and takes the bounce out of impacts. Call it after nodes and bodies are moved.
    pub fn commit(&mut self, group: &mut Group, context: &Context, course: &Course, unknowns: &Unknowns) {
        group.touches.clear();
        for contact in self
            .contacts
            .iter()
            .filter(|contact| contact.closest.distance < contact.candidate.thickness || contact.force > 0.0)
        {
            let (normal, bears) = (contact.closest.normal, contact.force > 0.0);
            group.touches.push(Touch {
                pair: contact.candidate.pair,
                point: contact.point(&unknowns.stage),
                normal,
                force: normal * contact.force + contact.traction.reject_from_normalized(normal),
                stiffness: contact.stiffness,
                slip: if bears { contact.kept_slip(unknowns) } else { DVec3::ZERO },
                allowance: contact.allowance,
            });
        }
        group.touches.sort_unstable_by_key(|touch| touch.pair);
        if !course.statics {
            self.impacts.resolve(&self.contacts, group, context, course, unknowns);
        }
    }
}
