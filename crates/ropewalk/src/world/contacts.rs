//! Reading contacts and clearances.

use glam::DVec3;
use rope_contact::{Aabb, Pose, segment_segment};
use rope_core::def::{BodyId, ObstacleId, RopeId};
use rope_core::rope::Rope;
use rope_solvers::solid::Form;
use rope_solvers::system::filled;
use rope_solvers::touch;

use super::{RopeView, World};

/// Something that can be touched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Thing {
    /// A rope.
    Rope(RopeId),
    /// A body.
    Body(BodyId),
    /// An obstacle.
    Obstacle(ObstacleId),
    /// The seabed, under a body.
    Seabed,
}

/// A point at which two things press on each other. One place may show as several, which share its force.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Contact {
    /// What `force` acts on: the rope, if only one of the two is.
    pub first: Thing,
    /// What it touches.
    pub second: Thing,
    /// m.
    pub point: DVec3,
    /// Unit vector from the second to the first.
    pub normal: DVec3,
    /// On the first, friction included, N.
    pub force: DVec3,
}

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

impl World {
    fn thing(&self, thing: touch::Thing) -> Thing {
        match thing {
            touch::Thing::Rope(slot) => Thing::Rope(self.contents.ropes.id(slot)),
            touch::Thing::Body(slot) => Thing::Body(self.contents.bodies.id(slot)),
            touch::Thing::Obstacle(slot) => Thing::Obstacle(self.contents.obstacles.id(slot)),
            touch::Thing::Seabed => Thing::Seabed,
        }
    }

    /// The contacts at the end of the last step, in a fixed order.
    pub fn contacts(&self) -> impl Iterator<Item = Contact> {
        self.contents.system.touches.iter().filter(|touch| touch.force != DVec3::ZERO).map(|touch| Contact {
            first: self.thing(touch.pair.probe),
            second: self.thing(touch.pair.target),
            point: touch.point,
            normal: touch.normal,
            force: touch.force,
        })
    }
}

fn segments(rope: &Rope) -> impl Iterator<Item = [DVec3; 2]> {
    rope.nodes.windows(2).map(|pair| [pair[0].position, pair[1].position])
}

impl RopeView<'_> {
    /// Its least clearance from any obstacle, body or other rope that it is not tied to. None if there is none.
    pub fn least_clearance(&self) -> Option<Clearance> {
        let (system, radius) = (&self.world.contents.system, self.rope.properties.radius);
        let mut best: Option<Clearance> = None;
        // `distance` takes a segment's ends, and a limit past which it need not be exact.
        let mut consider = |other: touch::Thing, distance: &dyn Fn([DVec3; 2], f64) -> f64| {
            for (segment, ends) in segments(self.rope).enumerate() {
                let limit = best.map_or(f64::INFINITY, |best| best.distance + radius);
                let found = distance(ends, limit);
                if found < limit {
                    best = Some(Clearance { distance: found - radius, segment, other: self.world.thing(other) });
                }
            }
        };
        let mut solid = |thing, form: &Form, pose: &Pose| {
            let frame = form.frame(pose);
            consider(thing, &|[a, b], limit| form.shape.distance_to_segment(frame.unapply(a), frame.unapply(b), limit));
        };
        for (slot, obstacle) in filled(&system.obstacles) {
            solid(touch::Thing::Obstacle(slot), &obstacle.form, &obstacle.pose);
        }
        for (slot, body) in filled(&system.bodies) {
            let tied = self.rope.holds.iter().any(|hold| hold.drive.body().is_some_and(|(body, _)| body == slot));
            body.form.iter().filter(|_| !tied).for_each(|form| solid(touch::Thing::Body(slot), form, &body.pose));
        }
        for (slot, other) in filled(&system.ropes).filter(|&(slot, _)| slot != self.slot) {
            let has = |ends: &[rope_solvers::system::End], slot| ends.iter().any(|end| end.rope == slot);
            if system.junctions.iter().flatten().any(|ends| has(ends, slot) && has(ends, self.slot)) {
                continue;
            }
            let (bounds, thickness) = (Aabb::from_points(other.extent.position), other.properties.radius);
            consider(touch::Thing::Rope(slot), &|[a, b], limit| {
                let near = Aabb::from_points([a, b]).grow(limit.max(0.0) + thickness);
                let close = segments(other).take_while(|_| near.overlaps(&bounds));
                let close = close.filter(|&ends| near.overlaps(&Aabb::from_points(ends)));
                close.map(|[c, d]| segment_segment(a, b, c, d).distance - thickness).fold(limit, f64::min)
            });
        }
        best
    }
}
