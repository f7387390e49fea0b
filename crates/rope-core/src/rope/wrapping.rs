//! Putting a wrap into a rope, and turning one back into plain nodes.

use std::f64::consts::PI;

use glam::{DQuat, DVec3};

use super::wrap::SIDES;
use super::{Node, Rope, StartingPath, Support, Wrap};
use crate::def::{Invalid, MAX_SEGMENTS, PinDef};
use crate::laws::tension::TensionLaw;
use crate::math::turn;
use crate::tuning::layout::STRAIGHT;
use crate::tuning::remeshing::MERGE_BELOW;
use crate::tuning::wrapping::{LEAST_KEPT, NEGLIGIBLE_LENGTH};

impl Rope {
    /// The centre of the sheave that `def` puts at `distance`. Unless that is given, it lies inside the rope's bend.
    pub(super) fn sheave_center(&self, def: &PinDef, distance: f64) -> Result<DVec3, Invalid> {
        let bend = || match self.bent_path() {
            Some(path) => path.bend_near(path.arc_of(distance), def.radius),
            None => {
                let (segment, share) = self.locate(distance);
                let node =
                    Some(segment + usize::from(share > 0.5)).filter(|node| (1..self.segments()).contains(node))?;
                let inwards = self.edge(node).tangent - self.edge(node - 1).tangent;
                (inwards.length() > STRAIGHT).then(|| (self.state.nodes[node].position, inwards.normalize()))
            }
        };
        let center = def.center.or_else(|| bend().map(|(point, inwards)| point + inwards * def.radius));
        center.ok_or_else(|| Invalid::new("center", "is needed, since the rope does not bend at `at`"))
    }

    /// Puts an inner node on the rim of the sheave of `def`, which is on something that has this `rotation`.
    pub(super) fn add_sheave_wrap(&mut self, node: usize, def: &PinDef, center: DVec3, rotation: DQuat) {
        let tangent = self.edge(node - 1).tangent + self.edge(node).tangent;
        let outwards = (self.state.nodes[node].position - center).normalize_or(tangent.any_orthogonal_vector());
        let plane = outwards.cross(tangent).normalize_or(outwards.normalize_or(DVec3::X).any_orthonormal_vector());
        let axis = def.axis.map_or(plane, |axis| axis.normalize() * axis.dot(plane).signum());
        let spoke = outwards.reject_from_normalized(axis).normalize_or(axis.any_orthonormal_vector());
        let mounted = def.axis.map(|_| rotation.conjugate() * axis);
        // With half a turn as the first guess, any wrap of less than a whole turn is found.
        let wrap = Wrap { node, radius: def.radius, axis, spoke, angle: PI, mounted, ..Wrap::default() };
        self.state.nodes[node].position = center + wrap.arm();
        self.insert_wrap(wrap);
        self.keep_strains();
    }

    pub(super) fn insert_wrap(&mut self, wrap: Wrap) {
        let index = self.state.wraps.partition_point(|other| other.node < wrap.node);
        self.state.wraps.insert(index, wrap);
    }

    /// Bends `segment` over a solid, with a new node on the circle of `wrap` round `center`. The solid has `velocity`
    /// there. The rope's material goes on as it was moving.
    pub fn add_contact_wrap(&mut self, segment: usize, mut wrap: Wrap, center: DVec3, velocity: DVec3) {
        let (position, [from, to], node) = (center + wrap.arm(), self.free_ends(segment), segment + 1);
        let wrapped = self.wrapped_ends(segment).map(|side| side.arc);
        let [before, after] = [wrapped[0] + from.distance(position), wrapped[1] + to.distance(position)];
        let share = (before / (before + after + wrap.radius * LEAST_KEPT)).clamp(1e-4, 1.0 - 1e-4);
        self.split(segment, share);
        let (tangent, last) = ((to - from).normalize_or(wrap.forward()), self.state.history.last);
        let own = &mut self.state.nodes[node];
        let running = (own.velocity - velocity).dot(wrap.forward()) / tangent.dot(wrap.forward()).max(LEAST_KEPT);
        let along = (own.velocity - velocity - tangent * running).dot(wrap.axis);
        own.velocity = velocity + if wrap.mounted.is_some() { wrap.axis * along } else { DVec3::ZERO };
        (own.position, own.last_displacement, own.last_velocity_change) = (position, own.velocity * last, DVec3::ZERO);
        if let Some(contact) = &mut wrap.contact {
            contact.sliding.speed = -running / (1.0 + own.strain.max(0.0));
            contact.sliding.velocity = [contact.sliding.speed, 0.0];
        }
        self.state.extra_nodes.get_or_insert(0);
        self.insert_wrap(Wrap { node, ..wrap });
        self.seat_wraps();
    }

    /// Gives the segments beside its wraps the strain of the `path` that it was laid along, which their chords did not have.
    pub fn lay_wraps_along(&mut self, path: &StartingPath) {
        self.refresh();
        for segment in self.state.wraps.iter().flat_map(|wrap| [wrap.node - 1, wrap.node]).collect::<Vec<_>>() {
            let (start, law) = (self.coordinate(segment), TensionLaw::new(self.segment_properties(segment)));
            let node = &mut self.state.nodes[segment];
            node.strain = path.strain([start, start + node.rest]);
            (node.last_strain_change, node.tension) = (0.0, law.elastic_tension(node.strain, 1.0 / node.rest));
        }
        self.seat_wraps();
    }

    /// Takes out a free inner node beside a wrap, which keeps the length that is lost as slack.
    pub fn merge_into_wrap(&mut self, node: usize) {
        self.merge(node);
        // Two that go the same way round the same ridge are now one.
        let index = self.state.wraps.partition_point(|wrap| wrap.node < node);
        if let Some([first, second]) = self.state.wraps.get(index.wrapping_sub(1)..=index)
            && first.node + 1 == second.node
            && first.is_on(second, self.hub(second.node) - self.hub(first.node), self.material_now(node - 1).radius)
        {
            let (second, center) = (self.state.wraps.remove(index), self.hub(node - 1));
            let wrap = &mut self.state.wraps[index - 1];
            wrap.spoke = turn::exp(wrap.axis * (second.angle / 2.0)) * wrap.spoke;
            wrap.angle += second.angle;
            self.state.nodes[node - 1].position = center + wrap.arm();
            self.merge(node);
        }
        self.seat_wraps();
    }

    /// Turns the wraps on the solids that are `chosen` into plain nodes.
    pub fn leave_solids(&mut self, chosen: impl Fn(Support) -> bool) {
        let leaves = |wrap: &Wrap| wrap.contact.as_ref().is_some_and(|contact| chosen(contact.support));
        if self.state.wraps.iter().any(leaves) {
            self.unwrap_where(|_, wrap| leaves(wrap));
            self.refresh();
        }
    }

    /// Replaces each wrap that is `chosen` by plain nodes round its arc. The cache is left stale.
    pub fn unwrap_where(&mut self, chosen: impl Fn(&Self, &Wrap) -> bool) {
        let count = self.state.nodes.len();
        let chosen: Vec<usize> =
            (0..self.state.wraps.len()).filter(|&index| chosen(self, &self.state.wraps[index])).collect();
        chosen.into_iter().rev().for_each(|index| self.unwrap(index));
        self.state.extra_nodes.iter_mut().for_each(|extra| *extra += self.state.nodes.len() as i32 - count as i32);
    }

    /// The corners of a polygon that stands for a wrap's arc, each with its share of the way round. Its sides touch the
    /// circle, and are so short that it hardly strays from that.
    pub(super) fn corners(&self, wrap: &Wrap) -> impl Iterator<Item = (DVec3, f64)> {
        let (own, angle) = (self.material_now(wrap.node), wrap.angle.max(0.0));
        let widest = wrap.widest_corner(&own);
        let count = ((angle / widest).ceil() as usize).min(MAX_SEGMENTS.saturating_sub(self.segments())).max(1);
        let growth = 1.0 / libm::cos((angle / (2 * count) as f64).min(1.0)) - 1.0;
        (0..count).map(move |corner| {
            let share = (2 * corner + 1) as f64 / count as f64 - 1.0;
            let offset = wrap.offset(share);
            (
                self.state.nodes[wrap.node].position
                    + offset
                    + (offset + wrap.arm()).reject_from_normalized(wrap.axis) * growth,
                share,
            )
        })
    }

    fn unwrap(&mut self, index: usize) {
        let (wrap, last) = (self.state.wraps[index].clone(), self.state.history.last);
        let (node, segments) = (wrap.node, [wrap.node - 1, wrap.node]);
        let [before, own] = segments.map(|segment| self.state.nodes[segment]);
        let stiffnesses = segments.map(|segment| self.material_now(segment).axial_stiffness);
        let corners: Vec<_> = self.corners(&wrap).collect();
        let speed = self.state.sliding_nodes().find(|own| own.0 == node).map_or(0.0, |(_, sliding)| sliding.speed);
        let tangents = segments.map(|segment| self.edge(segment).tangent);

        let plain = |(label, &(position, share)): (u32, &(DVec3, f64))| {
            let round = wrap.axis.cross(wrap.arm() + wrap.offset(share)).normalize_or_zero();
            let rise = tangents[usize::from(share > 0.0)].dot(wrap.axis);
            let tangent = round * (1.0 - rise * rise).max(0.0).sqrt() + wrap.axis * rise;
            let velocity = own.velocity - tangent * (speed * (1.0 + own.strain.max(0.0)));
            let label = self.state.next_label.wrapping_add(label);
            Node {
                position,
                velocity,
                last_displacement: velocity * last,
                last_velocity_change: DVec3::ZERO,
                label,
                ..own
            }
        };
        let (nodes, added): (Vec<Node>, _) = ((0..).zip(&corners).map(plain).collect(), corners.len() - 1);
        self.state.next_label = self.state.next_label.wrapping_add(nodes.len() as u32);
        self.state.nodes.splice(node..=node, nodes);
        if let Some(&frame) = self.state.material_frames.get(node) {
            self.state.material_frames.splice(node..node, std::iter::repeat_n(frame, added));
        }
        self.state.wraps.remove(index);
        self.state.renumber(|other| *other += if *other > node { added } else { 0 });
        let left = before.rest + own.rest - self.fit_rests(node - 1..node + added + 1, [before, own], stiffnesses);
        // A wrap beside it takes over the length that is left, as slack.
        let heir =
            [[node - 1; 2], [node + added + 1, node + added]].into_iter().find(|&[end, _]| self.wrap_at(end).is_some());
        let rest = heir
            .map(|[_, segment]| &mut self.state.nodes[segment].rest)
            .filter(|rest| **rest + left > LEAST_KEPT * **rest);
        match rest {
            Some(rest) => *rest += left,
            None => self.state.surplus -= left,
        }
        self.seat_wraps();
    }

    /// Lets all but the share `kept` of its wraps' slack fade, and likewise makes good the length that wraps have left it short of.
    /// Length that they have left it too much is taken back only from slack, so that nothing is ever pulled tight.
    pub fn fade(&mut self, kept: f64) {
        let (length, state) = (self.length(), &mut self.state);
        for wrap in &mut state.wraps {
            for (side, segment) in wrap.sides.iter_mut().zip(&mut state.nodes[wrap.node - 1..]) {
                let taken = (side.slack / (1.0 + segment.strain.max(0.0)))
                    .min(state.surplus)
                    .clamp(0.0, LEAST_KEPT * segment.rest);
                (segment.rest, state.surplus) = (segment.rest - taken, state.surplus - taken);
                side.slack -= taken * (1.0 + segment.strain);
                // Slack that came out against compression would push, and so do work.
                if side.slack < 0.0 || segment.tension >= 0.0 {
                    side.slack *= kept;
                }
            }
        }
        if state.surplus < 0.0 {
            let (growth, last) = (-state.surplus / length, state.nodes.len() - 1);
            let given = growth * (1.0 - kept);
            for segment in state.nodes[..last].iter_mut().filter(|segment| segment.tension >= 0.0) {
                (state.surplus, segment.rest) = (state.surplus + segment.rest * given, segment.rest * (1.0 + given));
            }
            if growth < NEGLIGIBLE_LENGTH {
                state.surplus = 0.0;
            }
        }
    }

    /// Gives these segments tensions that run from that of the first of two `models` to that of the second, which have these
    /// axial `stiffnesses`, and the rest lengths that go with those. Any other would be a jolt in a stiff rope. Returns
    /// the sum of the rest lengths.
    fn fit_rests(&mut self, segments: std::ops::Range<usize>, models: [Node; 2], stiffnesses: [f64; 2]) -> f64 {
        let least = LEAST_KEPT * LEAST_KEPT * self.material_now(segments.start).radius;
        let fit = |segment: usize| {
            let share = (segment - segments.start) as f64 / (segments.len() - 1) as f64;
            let between = |[first, last]: [f64; 2]| first + (last - first) * share;
            let (length, strain) =
                (self.stretched_length(segment).max(least), between(models.map(|model| model.strain)));
            // Which sections it holds depends on its rest length.
            self.state.nodes[segment].rest = length / (1.0 + strain).max(LEAST_KEPT);
            let alike = between([0, 1].map(|end| models[end].strain * stiffnesses[end]))
                / self.material_now(segment).axial_stiffness;
            // A short segment would resist being crushed far more than a long one did.
            let slackest =
                if length < MERGE_BELOW * self.material_now(segment).segment_length { 0.0 } else { LEAST_KEPT - 1.0 };
            let node = &mut self.state.nodes[segment];
            node.strain = if alike.abs() < strain.abs() { alike } else { strain }.max(slackest);
            (node.rest, node.tension) = (length / (1.0 + node.strain), between(models.map(|model| model.tension)));
            node.rest
        };
        segments.clone().map(fit).sum()
    }

    /// The node on this `side` of `node`, and the segment between the two.
    pub fn beside(node: usize, side: usize) -> (usize, usize) {
        (node.wrapping_add_signed(SIDES[side] as isize), node + side - 1)
    }
}
