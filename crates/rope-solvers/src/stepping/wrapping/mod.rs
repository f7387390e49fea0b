//! Between steps: keeps wraps seated on their solids, and changes between sliding contacts and ordinary ones.
//!
//! Ordinary contact leaves a rope's nodes where they are in its material. That is right for a rope that is slack, or fine
//! enough to follow a curve. A taut, coarse rope would jolt as each node passed an edge. So an ordinary contact of such a
//! rope becomes a wrap, and the nodes that run up to it are merged away. It turns back into plain nodes when the rope
//! lifts off, goes slack or slides off the ridge's end, or when something that is fastened to the rope arrives.

mod draping;
mod solids;

use glam::DVec3;
use rope_contact::{Ridge, segment_segment};
use rope_core::def::Properties;
use rope_core::motion::Drive;
use rope_core::rope::{Rope, SlidingContact, Support, Wrap};
use rope_core::time::Instant;
use rope_core::tuning::remeshing::MERGE_BELOW;

use self::solids::{Catch, Solids, wrap_radius};
use crate::model::{CachedContact, Context, Island, Thing, TimeStep};
use crate::tuning::collision::PARALLEL;
use crate::tuning::wrapping::{
    BENDING_LENGTH, COARSE, FADING_TIME, FOLLOWED, LEAST_CROSSING, LEAST_TURN, LEAST_WEIGHT, NEAREST_FITTING, PATIENCE,
    ROOM_TO_BEGIN, SLACK, STATIC_PATIENCE, TAUT,
};

/// The rules for one island at one instant.
struct Wrapping<'a> {
    solids: Solids<'a>,
    contacts: &'a [CachedContact],
    /// What a kilogram counts as weighing, N.
    gravity: f64,
    /// The length of the last step, s. Zero in statics.
    lapse: f64,
}

/// Calls `act` for each rope of an island, with its slot, until it returns true.
fn any_rope(
    island: &mut Island,
    context: &Context,
    now: Instant,
    lapse: f64,
    mut act: impl FnMut(&Wrapping, u32, &mut Rope) -> bool,
) -> bool {
    let solids = Solids { bodies: &island.bodies, obstacles: context.obstacles, now };
    let wrapping = Wrapping {
        solids,
        contacts: &island.cached_contacts,
        gravity: context.environment.strength.max(LEAST_WEIGHT),
        lapse,
    };
    island.ropes.iter_mut().any(|(slot, rope)| act(&wrapping, *slot, rope))
}

/// Before an island's first step: lays each rope round whatever its path goes round.
pub fn lay_out(island: &mut Island, context: &Context, now: Instant) {
    any_rope(island, context, now, 0.0, |wrapping, _, rope| {
        if let Some(path) = rope.state.path.take().filter(|path| path.bends()) {
            counting_nodes(rope, |rope| draping::along_path(rope, &path, &wrapping.solids));
        }
        false
    });
}

/// After a `step`: seats each wrap where its sheave or solid now is, and lets its slack fade.
pub fn follow(island: &mut Island, context: &Context, step: &TimeStep) {
    let (lapse, kept) =
        if step.statics { (0.0, 0.0) } else { (step.bdf2.length, libm::exp(-step.bdf2.length / FADING_TIME)) };
    any_rope(island, context, step.after(), lapse, |wrapping, _, rope| {
        if !rope.state.wraps.is_empty() || rope.state.surplus < 0.0 {
            (0..rope.state.wraps.len()).for_each(|index| wrapping.follow(rope, index));
            rope.seat_wraps();
            rope.fade(kept);
            rope.refresh();
        }
        false
    });
}

/// Whether an ordinary contact is ready to become a sliding one.
pub fn would_begin(island: &mut Island, context: &Context, now: Instant) -> bool {
    any_rope(island, context, now, 0.0, |wrapping, slot, rope| wrapping.next_catch(slot, rope, 0).is_some())
}

/// Whether [`remesh`] would change anything else at `now`, after a step of length `lapse`.
pub fn is_due(island: &mut Island, context: &Context, now: Instant, lapse: f64) -> bool {
    any_rope(island, context, now, lapse, |wrapping, _, rope| {
        rope.needs_remesh()
            || rope.state.wraps.iter().any(|wrap| lifts_off(wrap) || wrapping.must_end(rope, wrap))
            || draping::crowding_node(rope).or_else(|| draping::needless_node(rope)).is_some()
    })
}

/// Ends and begins sliding contacts, and adds and removes nodes beside all sliding nodes.
pub fn remesh(island: &mut Island, context: &Context, now: Instant, lapse: f64, may_begin: bool) {
    any_rope(island, context, now, lapse, |wrapping, slot, rope| {
        counting_nodes(rope, |rope| {
            let mut from = 0;
            while let Some((segment, catch)) = wrapping.next_catch(slot, rope, from).filter(|_| may_begin) {
                wrapping.solids.wrap(rope, segment, &catch);
                from = segment + 1;
            }
            draping::tighten(rope, &wrapping.solids);
            rope.unwrap_where(|rope, wrap| lifts_off(wrap) && !wrapping.must_end(rope, wrap));
            draping::tighten(rope, &wrapping.solids);
            // The nodes that one leaves would be merged into another close by, so those end together.
            rope.unwrap_where(|rope, wrap| draping::cluster(rope, wrap).any(|other| wrapping.must_end(rope, other)));
            while let Some(node) = draping::needless_node(rope) {
                rope.merge_into_wrap(node);
            }
        });
        false
    });
}

/// Does `change` to a rope, remeshes it, and keeps count of the nodes that its sliding contacts add or take.
fn counting_nodes(rope: &mut Rope, change: impl FnOnce(&mut Rope)) {
    let shown = rope.state.nodes.len() as i32 - rope.state.extra_nodes.unwrap_or(0);
    change(rope);
    rope.remesh();
    // With a winch or a sheave the number changes anyway.
    let extra = if rope.state.sliding_fittings().next().is_some() { 0 } else { rope.state.nodes.len() as i32 - shown };
    rope.state.extra_nodes = rope.state.extra_nodes.and(Some(extra));
}

/// Whether a wrap is a sliding contact that the rope has left, or has pulled at for too long.
fn lifts_off(wrap: &Wrap) -> bool {
    // A new one has borne nothing yet, and may start with its rope a hair short of touching.
    let least = |contact: &SlidingContact| if contact.force == DVec3::ZERO { -1.0 } else { 0.0 };
    wrap.contact.as_ref().is_some_and(|contact| wrap.angle < least(contact) || contact.idle >= 1.0)
}

impl Wrapping<'_> {
    /// The least tension at which a rope bends round a circle of this `radius` at one node, where it is of its `own`
    /// material, N. Its stiffest section counts, since that may run up at any time.
    fn taut_tension(&self, rope: &Rope, own: &Properties, radius: f64) -> f64 {
        let weight = own.mass_per_length * own.segment_length * self.gravity;
        // The nearer a rope is to being fine enough for the circle, the better ordinary contact serves it.
        let fineness = (FOLLOWED * radius / own.segment_length).max(1.0);
        (TAUT * weight * fineness * fineness).max(
            rope.model.greatest(|own| own.bending_stiffness)
                / (BENDING_LENGTH * own.segment_length).max(radius).powi(2),
        )
    }

    fn is_slack(&self, rope: &Rope, wrap: &Wrap) -> bool {
        let tension = rope.state.nodes[wrap.node - 1].tension.max(rope.state.nodes[wrap.node].tension);
        tension < SLACK * self.taut_tension(rope, &rope.material_now(wrap.node), wrap.radius)
    }

    /// Turns the wrap of this number with what carries it, fits it to the rope that is now there, and notes if it is slack.
    fn follow(&self, rope: &mut Rope, index: usize) {
        let wrap = &rope.state.wraps[index];
        let (node, contact) = (wrap.node, wrap.contact.as_ref());
        let carrier = || match &rope.state.pins.iter().find(|pin| pin.node == node)?.drive {
            &Drive::Body { body, .. } => Some(self.solids.pose(Support { body: true, slot: body })?.rotation),
            Drive::Riding(rider) => Some(rider.motion.pose_at(self.solids.now).rotation * rider.boarded.conjugate()),
            _ => None,
        };
        let rotation = contact.map_or_else(carrier, |contact| Some(self.solids.pose(contact.support)?.rotation));
        let ridge = contact.and_then(|contact| self.solids.get(contact.support)?.0.shape.ridge(contact.feature));
        if let Some((rotation, axis)) = rotation.zip(wrap.mounted) {
            rope.tilt_wrap(index, (rotation * axis).normalize());
        }
        let Some(ridge) = ridge else { return };
        let (radius, slack) =
            (wrap_radius(rope.radius_at(node), ridge.radius), self.is_slack(rope, &rope.state.wraps[index]));
        let patience = PATIENCE * (rope.node_properties(node).segment_length / self.gravity).sqrt();
        let spent = if self.lapse > 0.0 { self.lapse / patience } else { 1.0 / STATIC_PATIENCE };
        let wrap = &mut rope.state.wraps[index];
        rope.state.nodes[node].position += wrap.spoke * (radius - std::mem::replace(&mut wrap.radius, radius));
        if let Some(contact) = &mut wrap.contact {
            let pulls = wrap.angle < std::f64::consts::PI && contact.force.dot(wrap.spoke) < 0.0;
            contact.idle = if slack || pulls { contact.idle + spent } else { 0.0 };
        }
    }

    /// Whether a wrap is a sliding contact that must turn back into plain nodes although the rope is still there.
    fn must_end(&self, rope: &Rope, wrap: &Wrap) -> bool {
        let Some(contact) = &wrap.contact else { return false };
        let Some((_, frame)) = self.solids.get(contact.support) else { return true };
        let ([from, to], own) = (contact.ridge, rope.material_now(wrap.node));
        let place = (frame.unapply(rope.hub(wrap.node)) - from).dot((to - from).normalize_or_zero());
        let off_the_end = place < -own.radius || place > from.distance(to) + own.radius;
        let blocked = |side: usize| {
            let (neighbour, segment) = Rope::beside(wrap.node, side);
            let coming = (contact.sliding.speed * if side == 0 { -1.5 } else { 1.5 } * self.lapse).max(0.0);
            let near = rope.size(segment) < NEAREST_FITTING + (coming / own.segment_length).min(MERGE_BELOW);
            let along = rope.edge(segment).tangent.cross(wrap.axis).length() < LEAST_CROSSING / 2.0;
            let pinches = || rope.edge(segment).tangent.dot(wrap.axis.cross(wrap.arm() + wrap.sides[side].reach)) < 0.0;
            match rope.wrap_at(neighbour).filter(|other| other.contact.is_some()) {
                // Two solids that pinch the rope have no tangent between them.
                Some(_) if pinches() => true,
                // Ridges that are not parallel may meet in a corner.
                Some(other) if other.axis.cross(wrap.axis).length() > PARALLEL => {
                    let (edge, nodes) = (rope.edge(segment), &rope.state.nodes[segment..]);
                    let closing = (nodes[0].velocity - nodes[1].velocity).dot(edge.tangent).max(0.0);
                    along || edge.length < own.radius / 2.0 + 2.0 * closing * self.lapse
                }
                Some(_) => along,
                None => along || near && rope.is_taken(neighbour),
            }
        };
        let weight = own.mass_per_length * own.segment_length * self.gravity;
        let pushed = rope.state.nodes[wrap.node - 1..=wrap.node].iter().all(|segment| segment.tension < -TAUT * weight);
        contact.idle >= 1.0 && self.is_slack(rope, wrap) || pushed || off_the_end || blocked(0) || blocked(1)
    }

    /// The first segment `from` this one on whose ordinary contact should become a wrap, and where.
    fn next_catch(&self, slot: u32, rope: &Rope, from: usize) -> Option<(usize, Catch)> {
        let start = self.contacts.partition_point(|contact| contact.pair.probe < Thing::Rope(slot));
        let contacts = &self.contacts[start..];
        let contacts = &contacts[..contacts.partition_point(|contact| contact.pair.probe == Thing::Rope(slot))];
        let least = TAUT * self.gravity * rope.model.least(|own| own.mass_per_length * own.segment_length);
        if contacts.is_empty() || rope.cache.extent.tension[1] < least || !draping::can_wrap(rope) {
            return None;
        }
        let taut = (from..rope.segments()).filter(|&segment| rope.state.nodes[segment].tension >= least);
        taut.into_iter().find_map(|segment| {
            let label = rope.state.nodes[segment].label;
            let own = contacts[contacts.partition_point(|contact| contact.pair.part < label)..].iter();
            let mut own = own.take_while(|contact| contact.pair.part == label).filter(|contact| contact.pair.segment);
            Some((segment, own.find_map(|contact| self.catch_of(rope, segment, contact, contacts))?))
        })
    }

    /// The wrap that a `contact` of this segment should become. `all` are the contacts of its rope.
    fn catch_of(&self, rope: &Rope, segment: usize, contact: &CachedContact, all: &[CachedContact]) -> Option<Catch> {
        let support = match contact.pair.target {
            Thing::Body(slot) => Support { body: true, slot },
            Thing::Obstacle(slot) => Support { body: false, slot },
            _ => return None,
        };
        let ((collider, frame), feature) = (self.solids.get(support)?, contact.pair.feature);
        let (own, node) = (rope.material_now(segment), &rope.state.nodes[segment]);
        // A rope that was slack before the step has only been struck.
        let tension = node.tension.min(own.axial_stiffness * (node.strain - node.last_strain_change) / SLACK);
        let radius = wrap_radius(own.radius, collider.shape.ridge(feature)?.radius);
        if own.segment_length <= COARSE * radius || tension < self.taut_tension(rope, &own, radius) {
            return None;
        }
        // Where a node lies on the ridge, it and its two segments share the load.
        let sharing = all.iter().filter(|other| {
            other.pair.target == contact.pair.target && other.point.distance(contact.point) < own.radius
        });
        let load: f64 = sharing.map(|other| other.force.dot(other.normal)).sum();
        let Ridge { ends, .. } = collider.shape.whole_ridge(feature).filter(|_| load > LEAST_TURN * tension)?;
        let ([a, b], [from, to]) = (ends.map(|end| frame.apply(end)), rope.free_ends(segment));
        let (closest, direction) = (segment_segment(from, to, a, b), (b - a).normalize_or_zero());
        let crosses =
            closest.t > 0.0 && closest.t < 1.0 && rope.edge(segment).tangent.cross(direction).length() > LEAST_CROSSING;
        let touches = (closest.distance - radius).abs() < own.radius / 2.0 && (crosses || direction == DVec3::ZERO);
        let catch = Catch { support, feature, direction, center: closest.point, radius, spoke: closest.normal };
        let has_room = |side: usize| draping::has_room(rope, segment + side, side, &catch, ROOM_TO_BEGIN);
        (touches && !catch.is_known(rope, segment) && has_room(0) && has_room(1)).then_some(catch)
    }
}
