//! How close a rope comes to other things.

use glam::DVec3;
use rope_contact::{Aabb, Pose, segment_segment};
use rope_core::def::check;
use rope_core::rope::{Pin, Rope};
use rope_solvers::model::{self, Collider, End, filled};

use super::{RopeView, Thing};
use crate::error::{About, Result};

/// Where a rope comes closest to something else.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Clearance {
    /// Between their surfaces, m. Negative where they overlap.
    pub distance: f64,
    /// The rope's segment that is closest.
    pub segment: usize,
    /// What it is closest to.
    pub other: Thing,
}

/// The ends and radius of each segment that a host is shown.
fn segments(rope: &Rope) -> impl Iterator<Item = ([DVec3; 2], f64)> {
    let shown = rope.shown_nodes();
    (1..shown.as_ref().map_or(rope.state.nodes.len(), Vec::len)).map(move |next| {
        let [from, to] =
            [next - 1, next].map(|node| shown.as_ref().map_or_else(|| rope.line_point(node), |shown| shown[node]));
        ([from.position, to.position], rope.segment_properties(from.segment).radius)
    })
}

/// The distance from a line segment to the surface of `rope`, or `limit` if that is less, m.
fn distance_to_rope(rope: &Rope, [a, b]: [DVec3; 2], limit: f64) -> f64 {
    let near = Aabb::from_points([a, b]).grow(limit.max(0.0) + rope.model.greatest(|section| section.radius));
    if !near.overlaps(&Aabb::from_points(rope.cache.extent.position)) {
        return limit;
    }
    let close = segments(rope).filter(|&(ends, _)| near.overlaps(&Aabb::from_points(ends)));
    close.map(|([c, d], radius)| segment_segment(a, b, c, d).distance - radius).fold(limit, f64::min)
}

impl RopeView<'_> {
    /// Its least clearance from any obstacle, body or other rope that it is not tied to. None if there is none.
    pub fn least_clearance(&self) -> Option<Clearance> {
        self.clearance(|_| true, |slot| self.is_tied_to_rope(slot))
    }

    /// Its least clearance as part of a harness. That leaves out every rope that junctions join it to, however indirectly,
    /// and its segments that come within `margin` unstretched metres of a clip or any other pin.
    pub fn routing_clearance(&self, margin: f64) -> Result<Option<Clearance>> {
        check::not_negative("margin", margin).about("rope", self.name())?;
        let (mut harness, mut done) = (vec![*self], 0);
        while let Some(&member) = harness.get(done) {
            let is_new = |other: &RopeView| harness.iter().all(|known| known.slot != other.slot);
            let found: Vec<_> =
                self.world.ropes().filter(|other| is_new(other) && member.is_tied_to_rope(other.slot)).collect();
            harness.extend(found);
            done += 1;
        }
        let clips: Vec<f64> = self
            .rope
            .state
            .pins
            .iter()
            .filter(|pin| pin.junction().is_none())
            .map(|pin| self.rope.coordinate(pin.node))
            .collect();
        let is_clear = |from: &mut f64, length: f64| {
            let span = std::mem::replace(from, *from + length) - margin..=*from + margin;
            Some(!clips.iter().any(|clip| span.contains(clip)))
        };
        let clear: Vec<bool> = self.rest_lengths().scan(0.0, is_clear).collect();
        Ok(self.clearance(|segment| clear[segment], |slot| harness.iter().any(|member| member.slot == slot)))
    }

    /// The least clearance of the segments that `count`, from all but the ropes whose slots are `left_out`.
    fn clearance(&self, count: impl Fn(usize) -> bool, left_out: impl Fn(u32) -> bool) -> Option<Clearance> {
        let system = &self.world.contents.system;
        let mut best: Option<Clearance> = None;
        // `distance` takes a segment's ends, and a limit past which it need not be exact.
        let mut consider = |other: model::Thing, distance: &dyn Fn([DVec3; 2], f64) -> f64| {
            for (segment, (ends, radius)) in segments(self.rope).enumerate().filter(|&(segment, _)| count(segment)) {
                let limit = best.map_or(f64::INFINITY, |best| best.distance + radius);
                let found = distance(ends, limit);
                if found < limit {
                    best = Some(Clearance { distance: found - radius, segment, other: self.world.thing(other) });
                }
            }
        };
        let mut solid = |thing, collider: &Collider, pose: &Pose| {
            let frame = collider.frame(pose);
            consider(thing, &|[a, b], limit| {
                collider.shape.distance_to_segment(frame.unapply(a), frame.unapply(b), limit)
            });
        };
        for (slot, obstacle) in filled(&system.obstacles) {
            solid(model::Thing::Obstacle(slot), &obstacle.collider, &obstacle.motion.pose);
        }
        for (slot, body) in filled(&system.bodies).filter(|&(slot, _)| !self.is_tied_to_body(slot)) {
            if let Some(collider) = &body.collider {
                solid(model::Thing::Body(slot), collider, &body.pose);
            }
        }
        for (slot, other) in filled(&system.ropes).filter(|&(slot, _)| slot != self.slot && !left_out(slot)) {
            consider(model::Thing::Rope(slot), &|ends, limit| distance_to_rope(other, ends, limit));
        }
        best
    }

    fn is_tied_to_body(&self, slot: u32) -> bool {
        self.rope.state.pins.iter().any(|pin| pin.drive.body().is_some_and(|(body, _)| body == slot))
    }

    fn is_tied_to_rope(&self, slot: u32) -> bool {
        let ties = |ends: &[End], rope: u32| ends.iter().any(|end| end.rope == rope);
        let tapped = |junction: u32| {
            self.world
                .rope_at(slot)
                .is_ok_and(|other| other.state.pins.iter().any(|pin| pin.junction() == Some(junction)))
        };
        self.world.contents.system.junctions.iter().flatten().any(|ends| ties(ends, slot) && ties(ends, self.slot))
            || self.rope.state.pins.iter().filter_map(Pin::junction).any(tapped)
    }
}
