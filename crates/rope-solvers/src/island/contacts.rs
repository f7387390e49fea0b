//! All the contacts of a coupled group through a step.
//!
//! Candidates are cheap: each keeps only a bound on its distance. Those that touch become contacts, which are
//! measured in every iteration.

use glam::DVec3;
use rope_contact::Closest;

use super::Unknowns;
use super::contact::{CLOSED, Contact, OVERLAP};
use super::impact::{self, Impacts};
use super::misfit::{Friction, lenience};
use crate::course::Course;
use crate::group::{Context, Group};
use crate::proximity::{Candidate, Gatherer, Probe, Stage, Target};
use crate::touch::{self, Finder, Touch};

/// A contact of the last step is taken up again if its gap is below this share of its skin.
const NEAR: f64 = 0.02;

#[derive(Default)]
pub struct Contacts {
    gatherer: Gatherer,
    contacts: Vec<Contact>,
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
    frictions: Vec<Friction>,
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
        contact.resume(touch);
    }
    contact.arriving =
        (!contact.active).then(|| -impact::relative_velocity(&contact, group, course, unknowns).dot(closest.normal));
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

impl Contacts {
    /// A change so far below the overlap of contacts that it is not worth another iteration, m.
    pub fn negligible(&self, solves: u32) -> f64 {
        let skins = self
            .awake
            .iter()
            .map(|&index| &self.contacts[index])
            .filter(|contact| contact.active)
            .map(|contact| contact.candidate.skin);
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
        self.contacts.clear();
        self.gatherer.gather(&mut unknowns.stage, group).then_some(())?;
        let mut touches = Finder::new(if first { context.touches } else { &group.touches });
        self.gatherer.candidates.retain_mut(|candidate| {
            let closest = candidate.measure(&unknowns.stage);
            let (overlap, aim) = (candidate.thickness - closest.distance, OVERLAP * candidate.skin);
            let touch = if overlap < -NEAR * candidate.skin { None } else { touches.find(candidate.pair) };
            if touch.is_none() && overlap < -CLOSED * aim {
                return !self.gatherer.cages.keep_apart(&unknowns.stage, candidate, &closest);
            }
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
        self.choose(unknowns);
        Some(())
    }

    /// The share of the proposed move that can be made without anything passing through anything else.
    pub fn clip(&mut self, group: &Group, unknowns: &mut Unknowns) -> Option<f64> {
        let (stage, idle) = (&mut unknowns.stage, &unknowns.matrix.idle);
        if !self.gatherer.covers(stage) {
            let taken = self.contacts.iter().map(|contact| &contact.candidate);
            self.gatherer.regather(stage, group, taken).then_some(())?;
        }
        let mut least: f64 = 1.0;
        for &index in &self.awake {
            let contact = &mut self.contacts[index];
            if contact.allowance.is_finite()
                && let Some(share) = stage.sweep(&mut contact.candidate)
            {
                (least, contact.struck) = (least.min(share), true);
            }
        }
        self.close.clear();
        let any_idle = unknowns.focus.any_resting();
        for (index, candidate) in self.gatherer.candidates.iter_mut().enumerate() {
            if any_idle && candidate.is_idle(idle) {
                continue;
            }
            let struck = stage.sweep(candidate);
            if struck.is_some() || candidate.bound <= candidate.thickness {
                least = least.min(struck.unwrap_or(1.0));
                self.close.push((index, struck.is_some()));
            }
        }
        Some(least)
    }

    /// After the move that follows this many solves: chooses the active contacts, and returns whether they need no
    /// further iteration.
    pub fn measure(
        &mut self,
        group: &Group,
        context: &Context,
        course: &Course,
        unknowns: &mut Unknowns,
        solves: u32,
    ) -> bool {
        let known = self.contacts.len();
        let candidates = &mut self.gatherer.candidates;
        for (index, struck) in self.close.drain(..).rev() {
            let closest = candidates[index].measure(&unknowns.stage);
            if struck || closest.distance < candidates[index].thickness {
                let contact = promote(candidates.swap_remove(index), closest, None, group, context, course, unknowns);
                self.contacts.push(contact);
                self.contacts.last_mut().into_iter().for_each(|contact| contact.struck = struck);
            }
        }
        self.awake.extend(known..self.contacts.len());
        for &index in &self.awake {
            let contact = &mut self.contacts[index];
            contact.misfit = contact.review(unknowns);
        }
        self.hand_over();
        let lenience = lenience(solves);
        let calm = unknowns.focus.review(lenience);
        if !calm {
            self.rouse(unknowns);
        }
        let passes = self.judge(unknowns, lenience);
        calm & passes
    }

    /// Keeps the ropes that have woken another from coming to rest, or the two would take turns to push each other.
    fn rouse(&self, Unknowns { stage, focus, .. }: &mut Unknowns) {
        for contact in self.awake.iter().map(|&index| &self.contacts[index]).filter(|contact| contact.active) {
            let mut ropes = stage.ropes_of(&contact.candidate);
            if let (Some(a), Some(b)) = (ropes.next(), ropes.next()) {
                focus.pair(a, b);
            }
        }
    }

    /// Whether the contacts are near enough to their laws. If not, it marks the ropes that are to blame.
    fn judge(&mut self, unknowns: &mut Unknowns, lenience: f64) -> bool {
        let Unknowns { stage, focus, .. } = unknowns;
        let (mut passes, mut friction) = (true, Friction::default());
        for contact in &self.contacts {
            friction += contact.misfit.friction;
            if !contact.misfit.overlap_passes(lenience) {
                stage.ropes_of(&contact.candidate).for_each(|rope| focus.members[rope].troubled = true);
                passes = false;
            }
        }
        if friction.passes(focus.members.iter().map(|member| member.weight).sum(), lenience) {
            return passes;
        }
        self.frictions.clear();
        self.frictions.resize(focus.members.len(), Friction::default());
        for contact in &self.contacts {
            stage.ropes_of(&contact.candidate).for_each(|rope| self.frictions[rope] += contact.misfit.friction);
        }
        for (member, friction) in focus.members.iter_mut().zip(&self.frictions) {
            member.troubled |= !friction.passes(member.weight, lenience);
        }
        false
    }

    /// Gives the force of each contact that a probe has slid off to the nearest active one along the rope,
    /// so that friction does not lapse for an iteration.
    fn hand_over(&mut self) {
        let place = |contact: &Contact| match contact.candidate.probe {
            Probe::Node(point) => Some(f64::from(point)),
            Probe::Segment(point) => Some(f64::from(point) + contact.closest.s),
            Probe::Feeler(_) => None,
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

    /// Whether a contact has begun to bear load in this step.
    pub fn any_impact(&self) -> bool {
        self.contacts.iter().any(|contact| contact.force > 0.0 && contact.arriving.is_some())
    }

    /// Whether an overlap that things started with is being eased out, which does work on them.
    pub fn any_easing(&self) -> bool {
        self.contacts.iter().any(|contact| contact.allowance > 0.0 && contact.allowance.is_finite())
    }

    /// The most work that contacts should have done in the step on a group of this weight, J.
    pub fn most_work(&self, unknowns: &Unknowns, weight: f64) -> f64 {
        self.contacts.iter().map(|contact| contact.most_work(unknowns, weight)).sum()
    }

    /// Lists the contacts that take part in the next iteration.
    fn choose(&mut self, unknowns: &Unknowns) {
        self.awake.clear();
        self.awake.extend(0..self.contacts.len());
        if unknowns.focus.any_resting() {
            self.awake.retain(|&index| !self.contacts[index].candidate.is_idle(&unknowns.matrix.idle));
        }
    }

    pub fn assemble(&mut self, unknowns: &mut Unknowns) {
        self.choose(unknowns);
        for &index in &self.awake {
            if self.contacts[index].active {
                self.contacts[index].assemble(unknowns);
            }
        }
    }

    pub fn update(&mut self, unknowns: &mut Unknowns) {
        let any_idle = unknowns.focus.any_resting();
        for &index in &self.awake {
            let contact = &mut self.contacts[index];
            let mut force = DVec3::ZERO;
            if contact.active {
                contact.update(unknowns);
                force = contact.closest.normal * contact.force + contact.traction;
            }
            let change = force - std::mem::replace(&mut contact.exerted, force);
            if any_idle {
                unknowns.stage.ropes_of(&contact.candidate).for_each(|rope| unknowns.focus.disturb(rope, change));
            }
        }
    }

    /// Keeps what the next step needs, and takes the bounce out of impacts. Call it after nodes and bodies are moved.
    pub fn commit(&mut self, group: &mut Group, context: &Context, course: &Course, unknowns: &Unknowns) {
        group.touches.clear();
        self.keys.clear();
        for (index, contact) in self.contacts.iter().enumerate() {
            if contact.closest.distance < contact.candidate.thickness || contact.force > 0.0 {
                self.keys.push((contact.candidate.pair.key(), index));
            }
        }
        self.keys.sort_unstable_by_key(|&(key, _)| key);
        for contact in self.keys.iter().map(|&(_, index)| &self.contacts[index]) {
            let (normal, bears) = (contact.closest.normal, contact.force > 0.0);
            group.touches.push(Touch {
                pair: contact.candidate.pair,
                point: contact.point(&unknowns.stage),
                normal,
                force: normal * contact.force + contact.traction.reject_from_normalized(normal),
                stiffness: contact.stiffness,
                slip: if bears { contact.kept_slip() } else { DVec3::ZERO },
                allowance: contact.allowance,
            });
        }
        if !course.statics {
            self.impacts.resolve(&self.contacts, group, context, course, unknowns);
        }
    }
}
