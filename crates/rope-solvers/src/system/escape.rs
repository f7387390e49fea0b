//! The check after each window that nothing has passed through something outside its island.
//!
//! Islands are found from a forecast of how far each thing can get. No forecast knows every force: a gust, a stiff rod
//! that springs back, or a pull through a junction can take a rope farther. So whatever went farther than forecast has
//! *escaped*, and the way that it really took is compared with everything else. If it comes near anything, it is put
//! back and the window is taken again, in an island with what it may meet. Those others have already been moved, and
//! stand still where they are now. From the next window on, they are neighbours like any others.

use std::collections::{BTreeMap, BTreeSet};

use rope_contact::Aabb;
use rope_core::motion::{Drive, Steered};
use rope_core::rope::{Pin, Rope};

use super::Job;
use super::islands::IslandBuilder;
use crate::collision::{Horizon, body_bounds};
use crate::integrators::Workspace;
use crate::model::{Body, Context, ExternalBody, Island, STAND_IN, Thing};

/// A body that stands in for one which has already moved is this many times heavier, so that nothing moves it.
const IMMOVABLE: f64 = 1e6;

/// A rope that is pinned at every node where `rope` is now.
fn standing_rope(rope: &Rope) -> Box<Rope> {
    let mut copy = Box::new(rope.clone());
    copy.unwrap_where(|_, _| true);
    copy.refresh();
    copy.stop();
    copy.state.history = rope.state.history;
    (copy.state.loads, copy.state.material_frames, copy.model.self_collision) = (Vec::new(), Vec::new(), false);
    let pin = |node: usize| Pin::plain(STAND_IN, node, Drive::Steered(Steered::new(copy.state.nodes[node].position)));
    copy.state.pins = (0..=copy.segments()).map(pin).collect();
    copy.refresh();
    copy
}

/// A body that stays where `body` is now.
fn standing_body(body: &Body) -> Box<Body> {
    let mut copy = Box::new(body.clone());
    copy.stop();
    copy.joints.clear();
    (copy.history, copy.external) = (body.history, Some(ExternalBody::default()));
    (copy.mass, copy.inertia) = (body.mass * IMMOVABLE, body.inertia * IMMOVABLE);
    copy
}

/// The thing in `slot` of a list that has it.
fn find<T>(list: &[(u32, Box<T>)], slot: u32) -> Option<&T> {
    list.iter().find(|(other, _)| *other == slot).map(|(_, thing)| &**thing)
}

impl Job {
    /// Before a window: keeps a copy of its island. The default integrator for free ropes keeps those that escape.
    pub(super) fn remember(&mut self) {
        let Self { island, before, .. } = self;
        before.ropes.truncate(island.ropes.len());
        for (index, (slot, rope)) in island.ropes.iter().enumerate() {
            match before.ropes.get_mut(index) {
                Some(saved) => {
                    saved.0 = *slot;
                    saved.1.copy_from(rope);
                }
                None => before.ropes.push((*slot, rope.clone())),
            }
        }
        before.bodies.truncate(island.bodies.len());
        for (index, (slot, body)) in island.bodies.iter().enumerate() {
            match before.bodies.get_mut(index) {
                Some(saved) => (saved.0, *saved.1) = (*slot, Body::clone(body)),
                None => before.bodies.push((*slot, body.clone())),
            }
        }
    }

    /// Boxes that hold the ways that its things have taken, if any has escaped. Free ropes each have their own number.
    fn ways(&self) -> Vec<(Aabb, Option<usize>)> {
        let island = &self.island;
        let way = |(slot, before): &(u32, Box<Rope>)| {
            find(&island.ropes, *slot).map(|after| Horizon::ways_between(before, after)).unwrap_or_default()
        };
        if !island.coupled {
            let numbered = island.escaped.iter().enumerate();
            return numbered
                .flat_map(|(number, rope)| way(rope).into_iter().map(move |way| (way, Some(number))))
                .collect();
        }
        let mut ways: Vec<Aabb> = self.before.ropes.iter().flat_map(way).collect();
        for ((_, before), (_, after)) in self.before.bodies.iter().zip(&island.bodies) {
            ways.extend(body_bounds(before).zip(body_bounds(after)).map(|(from, to)| from.union(&to)));
        }
        ways.into_iter().map(|way| (way, None)).collect()
    }

    /// After a window: whether anything in an island that was remembered went farther than was forecast.
    pub(super) fn has_escaped(&self, context: &Context) -> bool {
        let (before, after) = (&self.before, &self.island);
        let rope = |slot: &u32, before: &Rope, after: &Rope| {
            let reach = context.reach_of(Thing::Rope(*slot));
            // Where nodes have come or gone, the others keep their labels and their order.
            let mut old = before.state.nodes.iter();
            after.state.nodes.iter().filter(|node| node.label < before.state.next_label).any(|node| {
                old.find(|old| old.label == node.label)
                    .is_some_and(|old| old.position.distance_squared(node.position) > reach * reach)
            })
        };
        let body = |slot: &u32, before: &Body, after: &Body| {
            let moved =
                |(from, to): (Aabb, Aabb)| (to.min - from.min).abs().max((to.max - from.max).abs()).max_element();
            body_bounds(before).zip(body_bounds(after)).map_or(0.0, moved) > context.reach_of(Thing::Body(*slot))
        };
        before.ropes.iter().zip(&after.ropes).any(|((slot, before), (_, after))| rope(slot, before, after))
            || before.bodies.iter().zip(&after.bodies).any(|((slot, before), (_, after))| body(slot, before, after))
    }
}

/// A coupled island, or one free rope, that has escaped: its job, and a free rope's number among that job's escaped ones.
type Fugitive = (usize, Option<usize>);

fn things_of(jobs: &[Job], (job, rope): Fugitive) -> Vec<Thing> {
    let island = &jobs[job].island;
    rope.map_or_else(|| island.things().collect(), |number| vec![Thing::Rope(island.escaped[number].0)])
}

/// Each fugitive that may have met something, with the ropes and bodies that it may have met, and its own.
fn encounters(jobs: &[Job], builder: &mut IslandBuilder, context: &Context) -> BTreeMap<Fugitive, BTreeSet<Thing>> {
    let ways: Vec<(Aabb, Fugitive)> = (jobs.iter().enumerate().filter(|(_, job)| job.escaped))
        .flat_map(|(index, job)| job.ways().into_iter().map(move |(way, rope)| (way, (index, rope))))
        .collect();
    let owns = |(job, rope): Fugitive, thing: Thing| match (rope, thing) {
        (Some(number), _) => thing == Thing::Rope(jobs[job].island.escaped[number].0),
        (None, Thing::Rope(slot)) => jobs[job].island.ropes.binary_search_by_key(&slot, |own| own.0).is_ok(),
        (None, Thing::Body(slot)) => jobs[job].island.bodies.binary_search_by_key(&slot, |own| own.0).is_ok(),
        (None, _) => false,
    };
    let mut all = BTreeMap::new();
    let mut note = |fugitive: Fugitive, met: &[Thing]| {
        all.entry(fugitive).or_insert_with(|| BTreeSet::from_iter(things_of(jobs, fugitive))).extend(met);
    };
    let horizon = Horizon::of_window(context);
    let meets_obstacle = |way: &Aabb| {
        context.obstacles.iter().flatten().any(|obstacle| {
            obstacle.sweep(horizon.instants).is_none_or(|all| all.overlaps(way)) && horizon.meets(obstacle, way)
        })
    };
    ways.iter().filter(|(way, (_, rope))| rope.is_some() && meets_obstacle(way)).for_each(|way| note(way.1, &[]));
    builder.meet(ways.iter().map(|way| way.0), |way, other| match other {
        Ok(thing) if !owns(ways[way].1, thing) => note(ways[way].1, &[thing]),
        Err(other) if ways[way].1 != ways[other].1 => {
            note(ways[way].1, &things_of(jobs, ways[other].1));
            note(ways[other].1, &[]);
        }
        _ => {}
    });
    all
}

/// Takes the window again for all that has escaped and may have met something. Those that have a rope or body in common
/// take it together.
pub(super) fn retake(jobs: &mut [Job], builder: &mut IslandBuilder, worker: &mut Workspace, context: &Context) {
    let mut groups: Vec<(Vec<Fugitive>, BTreeSet<Thing>)> = Vec::new();
    for (fugitive, mut things) in encounters(jobs, builder, context) {
        let mut fugitives = vec![fugitive];
        for (others, theirs) in groups.extract_if(.., |group| !group.1.is_disjoint(&things)).collect::<Vec<_>>() {
            fugitives.extend(others);
            things.extend(theirs);
        }
        groups.push((fugitives, things));
    }
    groups.iter().for_each(|(fugitives, met)| retake_together(jobs, fugitives, met, worker, context));
}

/// Takes the window again for these fugitives. The other things that they may have `met` stand still.
fn retake_together(
    jobs: &mut [Job],
    fugitives: &[Fugitive],
    met: &BTreeSet<Thing>,
    worker: &mut Workspace,
    context: &Context,
) {
    let mut again = Job { island: Island { coupled: true, ..Island::default() }, ..Job::default() };
    let island = &mut again.island;
    for &(job, rope) in fugitives {
        let Job { island: first, before, .. } = &mut jobs[job];
        if let Some(number) = rope {
            island.ropes.push(first.escaped[number].clone());
        } else {
            island.ropes.extend_from_slice(&before.ropes);
            island.bodies.extend_from_slice(&before.bodies);
            island.junctions.extend_from_slice(&first.junctions);
            (first.cached_contacts, first.energy_removed) = (Vec::new(), 0.0);
        }
    }
    let mut moved: Vec<Thing> = island.things().collect();
    moved.sort_unstable();
    let stands = |thing: Thing| met.contains(&thing) && moved.binary_search(&thing).is_err();
    for Job { island: first, .. } in jobs.iter() {
        let ropes = first.ropes.iter().filter(|(slot, _)| stands(Thing::Rope(*slot)));
        island.ropes.extend(ropes.map(|(slot, rope)| (*slot, standing_rope(rope))));
        let bodies = first.bodies.iter().filter(|(slot, _)| stands(Thing::Body(*slot)));
        island.bodies.extend(bodies.map(|(slot, body)| (*slot, standing_body(body))));
    }
    island.ropes.sort_unstable_by_key(|own| own.0);
    island.bodies.sort_unstable_by_key(|own| own.0);
    again.advance(worker, context);

    let Island { ropes, bodies, cached_contacts, energy_removed, .. } = &mut again.island;
    let has_moved = |thing: Thing| moved.binary_search(&thing).is_ok();
    for job in jobs.iter_mut() {
        for (slot, rope) in job.island.ropes.iter_mut().filter(|(slot, _)| has_moved(Thing::Rope(*slot))) {
            let index = ropes.partition_point(|(other, _)| other < slot);
            std::mem::swap(rope, &mut ropes[index].1);
        }
        for (slot, body) in job.island.bodies.iter_mut().filter(|(slot, _)| has_moved(Thing::Body(*slot))) {
            let index = bodies.partition_point(|(other, _)| other < slot);
            std::mem::swap(body, &mut bodies[index].1);
        }
    }
    cached_contacts.retain(|contact| has_moved(contact.pair.probe) || has_moved(contact.pair.target));
    let first = &mut jobs[fugitives[0].0];
    first.island.cached_contacts.append(cached_contacts);
    first.island.energy_removed += *energy_removed;
    first.eventful |= again.eventful;
}
