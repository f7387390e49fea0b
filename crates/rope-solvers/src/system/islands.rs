//! Sorts ropes and bodies into islands that can be solved apart.
//!
//! Whatever is tied together, or might touch within the window, is one coupled island. The other ropes pay nothing
//! for contact beyond one box each, and are batched by kind and length to fill SIMD lanes.

use rope_contact::{Aabb, BroadPhase};
use rope_core::def::{Bending, SolverKind};
use rope_core::rope::Rope;
use rope_core::time::Frame;

use super::{Job, System};
use crate::collision::Horizon;
use crate::elements::rope::{banded_bending, is_damped, is_piecewise};
use crate::linalg::lanes::WIDEST;
use crate::model::{Thing, filled, prefetch};
use crate::tuning::collision::STRETCH_SEGMENTS;
use crate::tuning::scheduling::{FEWEST_IN_LANES, LONGEST_IN_LANES, PLENTY_OF_ROPES};

/// Ropes and then bodies are numbered in one row, as members.
#[derive(Default)]
pub struct IslandBuilder {
    /// Pairs of members that are known to meet.
    pub meetings: Vec<[u32; 2]>,
    /// A forest in which each tree is an island.
    parents: Vec<u32>,
    coupled: Vec<bool>,
    /// For each junction that has taps, the first rope with one.
    tapped: Vec<Option<u32>>,
    /// For each member: its margin, if it needs a closer look.
    suspects: Vec<Option<f64>>,
    /// See [`Context::reaches`](crate::model::Context::reaches).
    pub reaches: Vec<[f64; 2]>,
    /// A box round all that each thing was forecast to reach.
    forecasts: Vec<Aabb>,
    forecast: Vec<Thing>,
    /// Boxes, with their members and margins.
    boxes: Vec<Aabb>,
    owners: Vec<(u32, f64)>,
    phases: [BroadPhase; 3],
    /// For the root of each coupled island: its job.
    jobs: Vec<Option<usize>>,
    free: Vec<FreeRope>,
}

fn root(parents: &mut [u32], mut member: u32) -> u32 {
    while parents[member as usize] != member {
        parents[member as usize] = parents[parents[member as usize] as usize];
        member = parents[member as usize];
    }
    member
}

fn join(parents: &mut [u32], coupled: &mut [bool], a: u32, b: u32) {
    (coupled[a as usize], coupled[b as usize]) = (true, true);
    let (a, b) = (root(parents, a), root(parents, b));
    parents[a.max(b) as usize] = a.min(b);
}

/// The next unused job.
fn open<'a>(jobs: &'a mut Vec<Job>, count: &mut usize, coupled: bool) -> &'a mut Job {
    if jobs.len() == *count {
        jobs.push(Job::default());
    }
    let job = &mut jobs[*count];
    *count += 1;
    job.island.coupled = coupled;
    job.island.junctions.clear();
    job.island.escaped.clear();
    job
}

/// A rope that is coupled to nothing. They sort by class, and then longest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct FreeRope(u64);

impl FreeRope {
    const MOST_NODES: usize = (1 << 24) - 1;

    /// Only ropes that bend alike can share lanes. All lanes pay for the terms and the solves that any of them needs,
    /// so where there are `plenty` of ropes, those that need more are also kept apart.
    fn new(slot: u32, rope: &Rope, plenty: bool) -> Self {
        let mut class = banded_bending(rope).map_or(0, |kind| 1 + u64::from(kind == Bending::Flexion));
        for costly in [is_damped(rope), is_piecewise(rope), !rope.model.is_uniform(), rope.state.stats.iterations > 1] {
            class = class << 1 | u64::from(costly && plenty);
        }
        Self(class << 56 | (Self::MOST_NODES.saturating_sub(rope.state.nodes.len()) as u64) << 32 | u64::from(slot))
    }

    fn class(self) -> u64 {
        self.0 >> 56
    }

    fn nodes(self) -> usize {
        Self::MOST_NODES - ((self.0 >> 32) as usize & Self::MOST_NODES)
    }

    fn slot(self) -> u32 {
        self.0 as u32
    }
}

fn stretches(rope: &Rope) -> impl Iterator<Item = &[rope_core::rope::Node]> {
    (0..rope.segments())
        .step_by(STRETCH_SEGMENTS)
        .map(|first| &rope.state.nodes[first..=(first + STRETCH_SEGMENTS).min(rope.segments())])
}

impl IslandBuilder {
    /// Moves every rope and body of `system` into one of `jobs`, and returns how many of those are in use.
    pub fn plan(&mut self, system: &mut System, frame: Frame, window: Option<[f64; 2]>, jobs: &mut Vec<Job>) -> usize {
        let (ropes, members) = (system.ropes.len() as u32, system.ropes.len() + system.bodies.len());
        self.reaches.clear();
        self.parents.clear();
        self.parents.extend(0..members as u32);
        self.coupled.clear();
        self.coupled.resize(members, false);
        self.coupled[ropes as usize..].fill(true);
        self.tapped.clear();
        self.tapped.resize(system.junctions.len(), None);
        for (slot, rope) in filled(&system.ropes) {
            prefetch::ropes_after(&system.ropes, slot as usize);
            let rigged = !rope.state.material_frames.is_empty() || rope.state.sliding_nodes().next().is_some();
            let easing = (rope.cache.buried || rope.state.surplus < 0.0) && system.solver.kind == SolverKind::Newton;
            self.coupled[slot as usize] |= rigged || easing || rope.model.self_collision;
            for pin in rope.state.pins.iter().filter(|pin| pin.is_free() || pin.swivels()) {
                let first = pin.junction().map_or(slot, |junction| *self.tapped[junction as usize].get_or_insert(slot));
                join(&mut self.parents, &mut self.coupled, first, slot);
                self.coupled[slot as usize] = true;
            }
            let supports = rope.state.sliding_contacts().map(|(_, contact)| contact.support);
            let pinned = rope.state.pins.iter().filter_map(|pin| Some(pin.drive.body()?.0));
            for body in pinned.chain(supports.filter_map(|support| support.body.then_some(support.slot))) {
                join(&mut self.parents, &mut self.coupled, slot, ropes + body);
            }
        }
        for (slot, body) in filled(&system.bodies) {
            let others = body.joints.iter().filter_map(|joint| joint.other);
            others.for_each(|other| join(&mut self.parents, &mut self.coupled, ropes + slot, ropes + other));
        }
        for ends in system.junctions.iter().flatten() {
            ends.windows(2).for_each(|pair| join(&mut self.parents, &mut self.coupled, pair[0].rope, pair[1].rope));
        }
        for &[a, b] in &self.meetings {
            join(&mut self.parents, &mut self.coupled, a, b);
        }
        let obstacles = system.obstacles.iter().any(Option::is_some);
        match window {
            Some([from, to]) if members > 1 || obstacles => {
                let (instants, duration) = ([frame.at(from), frame.at(to)], to - from);
                self.find_neighbours(system, &Horizon { environment: &system.environment, instants, duration });
            }
            // On its way to rest, a rope might meet any obstacle.
            None if obstacles => {
                filled(&system.ropes).for_each(|(slot, rope)| self.coupled[slot as usize] |= rope.model.collide);
            }
            _ => {}
        }
        self.deal(system, jobs)
    }

    /// Whether the last plan put two members in one island.
    pub fn are_joined(&mut self, a: u32, b: u32) -> bool {
        root(&mut self.parents, a) == root(&mut self.parents, b)
    }

    /// Couples whatever might touch.
    fn find_neighbours(&mut self, system: &System, horizon: &Horizon) {
        let Self { parents, coupled, suspects, boxes, owners, phases, reaches, forecasts, forecast, .. } = self;
        let ropes = system.ropes.len() as u32;
        boxes.clear();
        owners.clear();
        forecast.clear();
        reaches.resize(system.ropes.len().max(system.bodies.len()), [f64::INFINITY; 2]);
        for (slot, rope) in filled(&system.ropes).filter(|(_, rope)| rope.model.collide) {
            let margin = horizon.margin(rope);
            let whole = horizon.of_rope(rope, margin);
            boxes.push(whole);
            owners.push((slot, margin));
            forecast.push(Thing::Rope(slot));
            // The margin holds the radius, and an overlap of half of that is eased out.
            reaches[slot as usize][0] = margin - rope.model.greatest(|own| own.radius) / 2.0;
            // A coupled island looks for obstacles by itself.
            let meets = |obstacle: &crate::model::Obstacle| {
                obstacle
                    .sweep(horizon.instants)
                    .map_or_else(|| horizon.meets(obstacle, &whole), |all| all.overlaps(&whole))
                    && stretches(rope).any(|nodes| horizon.meets(obstacle, &horizon.of_nodes(nodes, margin)))
            };
            coupled[slot as usize] = coupled[slot as usize] || system.obstacles.iter().flatten().any(meets);
        }
        let bodies = filled(&system.bodies).filter_map(|(slot, body)| Some((ropes + slot, horizon.of_body(body)?)));
        for (member, bounds) in bodies.clone() {
            boxes.push(bounds);
            owners.push((member, 0.0));
            forecast.push(Thing::Body(member - ropes));
            let body = system.bodies[(member - ropes) as usize].as_deref();
            reaches[(member - ropes) as usize][1] = body.map_or(0.0, |body| horizon.margin_of_body(body));
        }
        suspects.clear();
        suspects.resize(parents.len(), None);
        let mut any = false;
        phases[0].pairs(boxes, |a, b| {
            let ((a, a_margin), (b, b_margin)) = (owners[a as usize], owners[b as usize]);
            if root(parents, a) != root(parents, b) {
                (suspects[a as usize], suspects[b as usize], any) = (Some(a_margin), Some(b_margin), true);
            }
        });
        std::mem::swap(boxes, forecasts);
        if !any {
            return;
        }
        boxes.clear();
        owners.clear();
        for (slot, rope) in filled(&system.ropes) {
            let Some(margin) = suspects[slot as usize] else { continue };
            boxes.extend(stretches(rope).map(|nodes| horizon.of_nodes(nodes, margin)));
            owners.resize(boxes.len(), (slot, margin));
        }
        for (member, bounds) in bodies.filter(|&(member, _)| suspects[member as usize].is_some()) {
            boxes.push(bounds);
            owners.push((member, 0.0));
        }
        phases[1].pairs(boxes, |a, b| {
            let (a, b) = (owners[a as usize].0, owners[b as usize].0);
            if a != b {
                join(parents, coupled, a, b);
            }
        });
    }

    /// Calls `visit` with the number of each of `ways` that meets the forecast for a thing, or another of the ways.
    pub fn meet(&mut self, ways: impl Iterator<Item = Aabb>, mut visit: impl FnMut(usize, Result<Thing, usize>)) {
        let Self { forecasts, forecast, phases, .. } = self;
        forecasts.truncate(forecast.len());
        forecasts.extend(ways);
        let wanted: Vec<bool> = (0..forecasts.len()).map(|index| index >= forecast.len()).collect();
        phases[2].pairs_of(forecasts, Some(&wanted), |a, b| {
            let (other, way) = (a.min(b) as usize, a.max(b) as usize - forecast.len());
            visit(way, forecast.get(other).copied().ok_or_else(|| other - forecast.len()));
        });
    }

    /// The job of a coupled member's island.
    fn job_of<'a>(&mut self, member: u32, jobs: &'a mut Vec<Job>, count: &mut usize) -> &'a mut Job {
        let root = root(&mut self.parents, member) as usize;
        match self.jobs[root] {
            Some(job) => &mut jobs[job],
            None => {
                self.jobs[root] = Some(*count);
                open(jobs, count, true)
            }
        }
    }

    fn deal(&mut self, system: &mut System, jobs: &mut Vec<Job>) -> usize {
        let (mut count, ropes) = (0, system.ropes.len() as u32);
        self.jobs.clear();
        self.jobs.resize(self.parents.len(), None);
        self.free.clear();
        for (slot, place) in (0..).zip(&mut system.ropes) {
            if let Some(rope) = place.take_if(|_| self.coupled[slot as usize]) {
                self.job_of(slot, jobs, &mut count).island.ropes.push((slot, rope));
            } else if let Some(rope) = place {
                self.free.push(FreeRope::new(slot, rope, ropes >= PLENTY_OF_ROPES));
            }
        }
        for (slot, body) in (0..).zip(&mut system.bodies).filter_map(|(slot, body)| Some((slot, body.take()?))) {
            self.job_of(ropes + slot, jobs, &mut count).island.bodies.push((slot, body));
        }
        for ends in system.junctions.iter().flatten().filter(|ends| ends.len() > 1) {
            let junctions = ends[1..].iter().map(|&end| [ends[0], end]);
            self.job_of(ends[0].rope, jobs, &mut count).island.junctions.extend(junctions);
        }
        self.free.sort_unstable();
        // Long batches prefetch better, and short ones share out better among threads.
        let most = WIDEST * (self.free.len() / (16 * WIDEST)).clamp(1, 4);
        let mut rest = &self.free[..];
        while let [longest, ..] = *rest {
            let fits = |other: &&FreeRope| other.class() == longest.class() && 3 * other.nodes() >= longest.nodes();
            let alike = rest.iter().take(most).take_while(fits).count();
            let in_lanes = system.solver.kind == SolverKind::Newton
                && longest.nodes() <= LONGEST_IN_LANES
                && alike >= FEWEST_IN_LANES;
            let batch;
            (batch, rest) = rest.split_at(if in_lanes { alike } else { 1 });
            let taken = batch.iter().filter_map(|rope| Some((rope.slot(), system.ropes[rope.slot() as usize].take()?)));
            open(jobs, &mut count, false).island.ropes.extend(taken);
        }
        count
    }
}
