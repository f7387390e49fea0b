//! The solids that an island's ropes may bend over, and the search for the ridges that a rope would catch on.

use glam::DVec3;
use rope_contact::{Aabb, Pose, Ridge};
use rope_core::math::turn;
use rope_core::rope::{Rope, SlidingContact, SlidingNode, SlipState, Support, Wrap};
use rope_core::time::Instant;

use crate::model::{Body, Collider, Obstacle, filled};
use crate::tuning::wrapping::{CATCH_OVERLAP, COARSE, LEAST_CROSSING, STANDOFF};

/// An obstacle's velocity is measured over this share of a frame.
const GLANCE: f64 = 1e-3;

/// The bodies of an island, and all obstacles, at one instant.
#[derive(Clone, Copy)]
pub struct Solids<'a> {
    pub bodies: &'a [(u32, Box<Body>)],
    pub obstacles: &'a [Option<Obstacle>],
    pub now: Instant,
}

/// Where a rope bends over a ridge.
pub struct Catch {
    pub support: Support,
    pub feature: u32,
    /// The ridge's direction, of either sign; zero for a ball.
    pub direction: DVec3,
    /// The circle that the rope goes round, and the way from its centre to the rope.
    pub center: DVec3,
    pub radius: f64,
    pub spoke: DVec3,
}

/// The radius of the circle on which a rope of this radius goes round a ridge of that one.
pub fn wrap_radius(rope: f64, ridge: f64) -> f64 {
    ridge + rope * (1.0 + STANDOFF)
}

impl Catch {
    /// From its axis, or a ball's centre, to `point`.
    pub fn arm_to(&self, point: DVec3) -> DVec3 {
        (point - self.center).reject_from_normalized(self.direction)
    }

    /// Whether a rope's segments are too long to follow its circle.
    pub fn is_coarse(&self, rope: &Rope, segment: usize) -> bool {
        rope.material_now(segment).segment_length > COARSE * self.radius
    }

    /// Whether a wrap at an end of `segment` already goes round the same axis.
    pub fn is_known(&self, rope: &Rope, segment: usize) -> bool {
        let near = rope.material_now(segment).radius / 2.0;
        let same = |wrap: &Wrap| {
            let own =
                wrap.contact.as_ref().is_some_and(|own| (own.support, own.feature) == (self.support, self.feature));
            own || self.arm_to(rope.hub(wrap.node)).length() < near && (wrap.radius - self.radius).abs() < near
        };
        [segment, segment + 1].into_iter().filter_map(|node| rope.wrap_at(node)).any(same)
    }
}

impl<'a> Solids<'a> {
    fn body(&self, slot: u32) -> Option<&'a Body> {
        self.bodies.binary_search_by_key(&slot, |own| own.0).ok().map(|index| &*self.bodies[index].1)
    }

    fn obstacle(&self, slot: u32) -> Option<&'a Obstacle> {
        self.obstacles.get(slot as usize)?.as_ref()
    }

    /// The pose of a body or an obstacle.
    pub fn pose(&self, Support { body, slot }: Support) -> Option<Pose> {
        if body { Some(self.body(slot)?.pose) } else { Some(self.obstacle(slot)?.motion.pose_at(self.now)) }
    }

    /// A solid's collider, and where its shape's frame is.
    pub fn get(&self, support: Support) -> Option<(&'a Collider, Pose)> {
        let collider = match support.body {
            true => self.body(support.slot)?.collider.as_ref()?,
            false => &self.obstacle(support.slot)?.collider,
        };
        Some((collider, collider.frame(&self.pose(support)?)))
    }

    /// The velocity of a solid's point that is now at `point`.
    fn velocity(&self, Support { body, slot }: Support, point: DVec3) -> Option<DVec3> {
        if body {
            let body = self.body(slot)?;
            let [linear, angular] = body.velocities();
            return Some(linear + angular.cross(point - body.pose.position));
        }
        let (motion, lapse) = (&self.obstacle(slot)?.motion, GLANCE * self.now.frame);
        let earlier = Instant { time: self.now.time - lapse, share: self.now.share - GLANCE, ..self.now };
        let [from, to] = [earlier, self.now].map(|instant| motion.pose_at(instant));
        let angular = turn::log(to.rotation * from.rotation.conjugate());
        (lapse > 0.0).then(|| (to.position - from.position + angular.cross(point - to.position)) / lapse)
    }

    /// Calls `visit` for each ridge that may reach into `region`, which it is given in the world.
    pub fn ridges_in(&self, region: &Aabb, mut visit: impl FnMut(Support, u32, Ridge)) {
        let bodies = self.bodies.iter().map(|&(slot, _)| Support { body: true, slot });
        for support in bodies.chain(filled(self.obstacles).map(|(slot, _)| Support { body: false, slot })) {
            let Some((Collider { shape, .. }, frame)) = self.get(support) else { continue };
            shape.segment_features(&frame.unapply_aabb(region), |feature| {
                if let Some(ridge) = shape.ridge(feature) {
                    visit(support, feature, Ridge { ends: ridge.ends.map(|end| frame.apply(end)), ..ridge });
                }
            });
        }
    }

    /// The ridge that `segment` catches on first, if it is pulled straight from a corner at `apex`. That is the one which
    /// reaches farthest into the triangle between the two, as in the quickhull algorithm.
    pub fn first_catch(
        &self,
        rope: &Rope,
        segment: usize,
        apex: DVec3,
        wanted: impl Fn(&Catch) -> bool,
    ) -> Option<Catch> {
        let ([from, to], own) = (rope.free_ends(segment), rope.material_now(segment).radius);
        let along = (to - from).try_normalize()?;
        let aside = (apex - from).reject_from_normalized(along);
        let out = (aside.length() > 1e-9 * from.distance(to)).then(|| aside.normalize())?;
        let normal = along.cross(out);
        let mut best = (CATCH_OVERLAP * own, None);
        self.ridges_in(
            &Aabb::from_points([from, to, apex]).grow(own),
            |support, feature, Ridge { ends: [a, b], radius }| {
                let (direction, radius) = ((b - a).normalize_or_zero(), wrap_radius(own, radius));
                let (center, spoke) = if direction == DVec3::ZERO {
                    let off = (from - a).dot(normal) / radius;
                    (a, normal * off + out * (1.0 - off * off).sqrt())
                } else {
                    let (share, across) = ((from - a).dot(normal) / (b - a).dot(normal), direction.cross(along));
                    if !(0.0..=1.0).contains(&share) || direction.dot(normal).abs() < LEAST_CROSSING {
                        return;
                    }
                    (a.lerp(b, share), across.normalize() * across.dot(out).signum())
                };
                let within = |[start, end]: [DVec3; 2]| (end - start).cross(center - start).dot(normal) < 0.0;
                let between = (center - from).dot(along) > 0.0 && (center - to).dot(along) < 0.0;
                let (overlap, catch) =
                    (radius + (center - from).dot(spoke), Catch { support, feature, direction, center, radius, spoke });
                if overlap > best.0
                    && between
                    && within([from, apex])
                    && within([apex, to])
                    && !catch.is_known(rope, segment)
                    && wanted(&catch)
                {
                    best = (overlap, Some(catch));
                }
            },
        );
        best.1
    }

    /// Bends `segment` over a `catch`, at a new node.
    pub fn wrap(&self, rope: &mut Rope, segment: usize, catch: &Catch) -> Option<()> {
        let &Catch { support, feature, direction, center, radius, spoke } = catch;
        let ridge = self.get(support)?.0.shape.whole_ridge(feature)?.ends;
        let turning = spoke.cross(rope.edge(segment).tangent).try_normalize()?;
        let axis = if direction == DVec3::ZERO { turning } else { direction * direction.dot(turning).signum() };
        let sliding = SlidingNode { state: SlipState::Slipping(0), ..SlidingNode::free(0.0) };
        let contact = Some(SlidingContact { support, feature, ridge, sliding, ..SlidingContact::default() });
        let mounted = (direction != DVec3::ZERO).then_some(self.pose(support)?.rotation.conjugate() * axis);
        let wrap = Wrap { radius, axis, spoke, mounted, contact, ..Wrap::default() };
        rope.add_contact_wrap(segment, wrap, center, self.velocity(support, center).unwrap_or_default());
        Some(())
    }
}
