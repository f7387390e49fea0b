//! Dead turns: rope that is wound on an obstacle so deep that nothing can make it slip.
//!
//! By the capstan law, a wrap of θ holds exp(μ θ) times the tension behind it. Beyond a few turns that are all stuck, the
//! rope is as good as part of the obstacle. So for one step its nodes simply ride on that, and their contacts with it and
//! with each other sleep. If the turns before it begin to slip or to unwind, the next step finds fewer dead ones.

use glam::DVec3;

use super::point::ContactPoint;
use crate::collision::{Candidate, Probe, Target, TrialConfiguration};
use crate::model::{CachedContact, Island, Thing};
use crate::tuning::contact::{DEAD_GRIP, FEWEST_FOR_DEAD_TURNS, WEDGING_GRIP};

/// A segment that lies stuck on an obstacle.
#[derive(Clone, Copy)]
struct Grip {
    solid: u32,
    normal: DVec3,
    friction: f64,
}

#[derive(Default)]
pub struct DeadTurns {
    grips: Vec<Option<Grip>>,
    /// For each point, μ θ of the stuck rope on the side that has less.
    depths: Vec<f64>,
    /// For each point, the solid that it rides on. Empty if none does.
    carriers: Vec<Option<u32>>,
    /// Those points, with their displacements in the step.
    pub riders: Vec<(usize, DVec3)>,
    /// The contacts that sleep.
    pub sleeping: Vec<ContactPoint>,
}

impl DeadTurns {
    /// Finds the nodes that ride in this step, and takes what they make needless out of the `contacts` and `candidates`.
    pub fn find(
        &mut self,
        contacts: &mut Vec<ContactPoint>,
        candidates: &mut Vec<Candidate>,
        island: &Island,
        trial: &TrialConfiguration,
    ) {
        self.carriers.clear();
        self.riders.clear();
        self.sleeping.clear();
        if contacts.len() < FEWEST_FOR_DEAD_TURNS {
            return;
        }
        self.wedge(contacts, island, trial);
        let holds = |contact: &ContactPoint| contact.active && contact.stuck || contact.is_being_eased();
        if !self.measure_depths(contacts, trial, holds, &[], DEAD_GRIP) {
            return;
        }
        self.carriers.resize(trial.points.len(), None);
        for (point, own) in trial.points.iter().enumerate().filter(|&(point, _)| self.depths[point] > DEAD_GRIP) {
            let (rope, node) = (&island.ropes[own.rope as usize].1, point - trial.first[own.rope as usize]);
            let Some(Grip { solid, .. }) = self.grips[point].filter(|_| !rope.is_taken(node)) else { continue };
            let carrier = &trial.solids[solid as usize];
            let goal =
                if carrier.fixed { own.start } else { carrier.frame_at(1.0).apply(carrier.frame.unapply(own.start)) };
            self.carriers[point] = Some(solid);
            self.riders.push((point, goal - own.start));
        }
        let mut sleeping = std::mem::take(&mut self.sleeping);
        sleeping.extend(contacts.extract_if(.., |contact| self.carrier_of(&contact.candidate).is_some()));
        self.sleeping = sleeping;
        candidates.retain(|candidate| self.carrier_of(candidate).is_none());
    }

    /// Rope that starts wound cuts into its drum between its nodes. Easing that out needs more rope, so it is left as it is
    /// where friction would let none be drawn in.
    fn wedge(&mut self, contacts: &mut [ContactPoint], island: &Island, trial: &TrialConfiguration) {
        if !contacts.iter().any(ContactPoint::is_being_eased) {
            return;
        }
        let pins = island.ropes.iter().zip(&trial.first).flat_map(|((_, rope), first)| {
            rope.state.pins.iter().filter(|pin| pin.sliding.is_none()).map(move |pin| first + pin.node)
        });
        if self.measure_depths(contacts, trial, |_| true, &pins.collect::<Vec<_>>(), WEDGING_GRIP) {
            for contact in contacts.iter_mut().filter(|contact| matches!(contact.candidate.target, Target::Solid(_))) {
                if matches!(contact.candidate.probe, Probe::Segment(point) if self.depths[point as usize] > WEDGING_GRIP)
                {
                    contact.allowance = contact.former_allowance;
                }
            }
        }
    }

    /// Fills `grips` and `depths` from the contacts that `hold`. No rope can be drawn past the `pinned` points.
    /// Returns whether any point is deeper than `least`.
    fn measure_depths(
        &mut self,
        contacts: &[ContactPoint],
        trial: &TrialConfiguration,
        holds: fn(&ContactPoint) -> bool,
        pinned: &[usize],
        least: f64,
    ) -> bool {
        self.grips.clear();
        for contact in contacts.iter().filter(|contact| matches!(contact.candidate.pair.target, Thing::Obstacle(_))) {
            if let (Probe::Segment(point), Target::Solid(solid), true) =
                (contact.candidate.probe, contact.candidate.target, holds(contact))
            {
                self.grips.resize(trial.points.len(), None);
                self.grips[point as usize] =
                    Some(Grip { solid, normal: contact.closest.normal, friction: contact.friction });
            }
        }
        // A rope's last point begins no segment, so no run goes on into the next rope.
        let further = |depth: f64, pair: &[Option<Grip>]| match pair {
            [Some(a), Some(b)] if a.solid == b.solid => depth + a.friction * a.normal.distance(b.normal),
            _ => 0.0,
        };
        self.depths.clear();
        self.depths.resize(self.grips.len(), 0.0);
        let held = |point: usize, depth: f64| if pinned.contains(&point) { f64::INFINITY } else { depth };
        for point in 0..self.grips.len() {
            let before = point.checked_sub(1).map_or(0.0, |last| further(self.depths[last], &self.grips[last..=point]));
            self.depths[point] = held(point, before);
        }
        let mut behind = 0.0;
        for point in (1..self.grips.len()).rev() {
            behind = further(held(point + 1, behind), &self.grips[point - 1..=point]);
            self.depths[point] = self.depths[point].min(behind);
        }
        self.depths.iter().any(|&depth| depth > least)
    }

    /// The solid that both sides of a candidate ride on or are.
    fn carrier_of(&self, candidate: &Candidate) -> Option<u32> {
        let of = |point: u32, segment: bool| {
            let own = self.carriers[point as usize]?;
            (!segment || self.carriers[point as usize + 1] == Some(own)).then_some(own)
        };
        let (Probe::Node(point) | Probe::Segment(point)) = candidate.probe else { return None };
        let target = match candidate.target {
            Target::Segment(other) => of(other, true)?,
            Target::Solid(solid) => solid,
        };
        of(point, candidate.pair.segment).filter(|&own| own == target)
    }

    /// What to keep of each sleeping contact, as its obstacle has carried it through the step.
    pub fn cached<'a>(&'a self, trial: &'a TrialConfiguration) -> impl Iterator<Item = CachedContact> + 'a {
        self.sleeping.iter().filter_map(|contact| {
            let solid = &trial.solids[self.carrier_of(&contact.candidate)? as usize];
            let (own, turn) = (contact.as_resumed(trial), solid.rotation() * solid.start.rotation.conjugate());
            let point = solid.frame.position + turn * (own.point - solid.start.position);
            Some(CachedContact {
                point,
                normal: turn * own.normal,
                force: turn * own.force,
                slip: turn * own.slip,
                ..own
            })
        })
    }
}
