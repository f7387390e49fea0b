//! A forecast of where things might get to within a window of time. It is checked after the window.

use glam::DVec3;
use rope_contact::Aabb;
use rope_core::laws::environment::Environment;
use rope_core::rope::{Node, Rope};
use rope_core::time::Instant;

use crate::model::{Body, Context, Obstacle};
use crate::tuning::collision::STRETCH_SEGMENTS;

/// A window of time.
pub struct Horizon<'a> {
    pub environment: &'a Environment,
    pub instants: [Instant; 2],
    /// s.
    pub duration: f64,
}

/// The box from `from` to `to`, drawn out by the least and greatest of these displacements.
fn drawn_out([from, to]: [DVec3; 2], [least, most]: [DVec3; 2]) -> Aabb {
    Aabb { min: from + least.min(DVec3::ZERO), max: to + most.max(DVec3::ZERO) }
}

/// A box that holds `body` as it is now, if it can touch anything.
pub fn body_bounds(body: &Body) -> Option<Aabb> {
    let collider = body.collider.as_ref()?;
    Some(collider.frame(&body.pose).apply_aabb(&collider.shape.bounds()?))
}

impl<'a> Horizon<'a> {
    /// The context's window.
    pub fn of_window(context: &Context<'a>) -> Self {
        let [from, to] = context.window.unwrap_or_default();
        Self {
            environment: context.environment,
            instants: [from, to].map(|time| context.frame.at(time)),
            duration: to - from,
        }
    }

    /// Boxes that hold the way which a rope has taken, from where it was `before` a window to where it is `after`.
    pub fn ways_between(before: &Rope, after: &Rope) -> Vec<Aabb> {
        let (old, new, radius) = (&before.state.nodes, &after.state.nodes, after.model.greatest(|own| own.radius));
        // Where nodes have come or gone, one box holds them all.
        let stride = if old.len() == new.len() { STRETCH_SEGMENTS } else { usize::MAX - 1 };
        let way = |first: usize| {
            let nodes = [old, new].into_iter().flat_map(|nodes| nodes[first..].iter().take(stride + 1));
            Aabb::from_points(nodes.map(|node| node.position)).grow(radius)
        };
        (0..after.segments()).step_by(stride).filter(|_| after.model.collide).map(way).collect()
    }

    /// How far any part of `rope` might stray from where its velocity is taking it, its radius included.
    pub fn margin(&self, rope: &Rope) -> f64 {
        let pins = rope
            .state
            .pins
            .iter()
            .filter(|pin| !pin.drive.is_still())
            .filter_map(|pin| Some(pin.drive.at(self.instants[1])? - rope.hub(pin.node)));
        let pulled = 2.0 * pins.map(DVec3::length_squared).fold(0.0, f64::max).sqrt();
        let (model, extent) = (&rope.model, &rope.cache.extent);
        let radius = model.greatest(|own| own.radius);
        let time = self.duration;
        let ([least, most], tension) = (extent.velocity, extent.tension[1]);
        let mut speed = most.max(-least).length();
        if rope.state.history.is_unsettled() || tension > 0.5 * rope.least_strength() {
            // It may recoil.
            speed += 2.0 * tension / model.least(|own| own.axial_stiffness * own.mass_per_length).sqrt();
        }
        let applied = rope.state.applied_forces.iter().map(|force| force.1.length()).sum::<f64>();
        let loads = rope.state.loads.iter().filter(|load| load.force != DVec3::ZERO);
        let steady = loads.map(|load| load.force.length() / rope.cache.lumps[load.node].mass).fold(0.0, f64::max);
        let pushed = steady + applied / model.least(|own| own.mass_per_length * own.segment_length);
        // An arc reaches beyond its node.
        let arcs =
            rope.state.wraps.iter().map(|wrap| wrap.radius * wrap.angle.clamp(0.0, 4.0) / 2.0).fold(0.0, f64::max);
        radius + arcs + pulled + speed * time + (2.0 * self.environment.strength + pushed) * time * time
    }

    /// A box that holds `rope`.
    pub fn of_rope(&self, rope: &Rope, margin: f64) -> Aabb {
        let travel = rope.cache.extent.velocity.map(|velocity| velocity * self.duration);
        drawn_out(rope.cache.extent.position, travel).grow(margin)
    }

    /// A box that holds a stretch of rope in motion.
    pub fn of_nodes(&self, nodes: &[Node], margin: f64) -> Aabb {
        let time = self.duration;
        Aabb::from_points(nodes.iter().flat_map(|node| [node.position, node.position + node.velocity * time]))
            .grow(margin)
    }

    /// A box that holds `body`, if it can touch anything.
    pub fn of_body(&self, body: &Body) -> Option<Aabb> {
        Some(body_bounds(body)?.grow(self.margin_of_body(body)))
    }

    /// How far any part of `body` might get.
    pub fn margin_of_body(&self, body: &Body) -> f64 {
        let (time, reach) = (self.duration, body.collider.as_ref().map_or(0.0, |own| own.core_reach()));
        let [linear, angular] = body.velocities().map(|velocity| velocity * time);
        let acceleration = 2.0 * self.environment.strength + (body.force + body.applied[0]).length() / body.mass;
        // Twice its own travel: what it strikes may fly off at twice its speed.
        let drawn = body.hand.as_ref().map_or(0.0, |hand| hand.aim[1].position.distance(body.pose.position));
        2.0 * (linear.length() + angular.length() * reach) + drawn + acceleration * time * time
    }

    /// Whether anything in `region` might meet `obstacle`.
    pub fn meets(&self, obstacle: &Obstacle, region: &Aabb) -> bool {
        let [from, to] = self.instants.map(|instant| obstacle.frame_at(instant));
        let mut local = from.unapply_aabb(region);
        // Between the two, a spin may take it through any part of its sweep.
        if obstacle.motion.spin_speed() > 0.0 {
            return true;
        } else if from != to {
            local = local.union(&to.unapply_aabb(region));
        }
        let mut met = false;
        obstacle.collider.shape.point_features(&local, |_| met = true);
        met
    }
}
