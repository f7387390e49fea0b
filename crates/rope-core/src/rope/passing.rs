//! Handing a sheave or a sliding contact from one rope to another, as the junction between the two goes through it.
//!
//! Nothing may come closer to a sliding node than its stop. So just before the junction would, it is moved to the far side
//! at once: the rope that is coming takes the sliding node, and borrows the length between the two places from the other.
//! The line as a whole is as it was. The junction is then moved back along it as soon as there is room.

use super::{Node, Pin, Rope, SlidingNode, SlipState, Wrap};
use crate::def::MAX_SEGMENTS;
use crate::tuning::remeshing::{MERGE_BELOW, PASSED_BY, PASSES_AT, SPLIT_ABOVE};

/// A sliding node on its way from one rope to another.
pub struct Parcel {
    pin: Option<Pin>,
    wrap: Option<Wrap>,
    /// Its node, and the junction's at its new place, each with the tension of the segment on the side of the other rope.
    node: Node,
    end: Node,
    /// EA of the rope that it comes from, N, and whether it comes from that rope's end.
    stiffness: f64,
    last: bool,
}

impl Parcel {
    /// The key of its pin, if it is a sheave.
    pub fn pin(&self) -> Option<u32> {
        self.pin.as_ref().map(|pin| pin.key)
    }

    /// Makes it fit a rope that runs the other way.
    fn reverse(&mut self) {
        let reverse = |own: &mut SlidingNode| {
            (own.speed, own.velocity, own.state) = (-own.speed, own.velocity.map(|part| -part), SlipState::Slipping(0));
        };
        self.pin.iter_mut().flat_map(|pin| &mut pin.sliding).for_each(reverse);
        if let Some(wrap) = &mut self.wrap {
            (wrap.axis, wrap.mounted) = (-wrap.axis, wrap.mounted.map(|axis| -axis));
            wrap.sides.reverse();
            if let Some(contact) = &mut wrap.contact {
                contact.friction = contact.friction.map(|part| -part);
                reverse(&mut contact.sliding);
            }
        }
    }
}

impl Node {
    /// The same segment, after a node that is where `other` is and moves as that does.
    fn placed_as(self, other: &Self) -> Self {
        let Self { position, velocity, last_displacement, last_velocity_change, .. } = *other;
        Self { position, velocity, last_displacement, last_velocity_change, ..self }
    }
}

impl Rope {
    /// The node at its end if `last`, or else at its start; the node next to that; and the segment between the two.
    fn tip(&self, last: bool) -> [usize; 3] {
        if last { [self.segments(), self.segments() - 1, self.segments() - 1] } else { [0, 1, 0] }
    }

    fn is_bare(&self, node: usize) -> bool {
        self.state.fastened().all(|other| other != node)
    }

    /// Whether there is a sheave or a sliding contact at this node.
    pub fn runs_through(&self, node: usize) -> bool {
        let sheave = || self.state.pins.iter().any(|pin| pin.node == node && pin.sliding.is_some());
        (1..self.segments()).contains(&node) && (self.is_sliding_contact(node) || sheave())
    }

    /// Whether one of its ends would reach a sheave or a sliding contact within a frame of `dt` seconds.
    pub fn is_due_to_pass(&self, last: bool, dt: f64) -> bool {
        let [end, node, segment] = self.tip(last);
        let Some((_, own)) = self.state.sliding_nodes().find(|own| own.0 == node) else { return false };
        let (speed, nominal) =
            (own.speed * SlidingNode::outwards(!last), self.segment_properties(segment).segment_length);
        let coming = speed > 0.0 || own.state == SlipState::Stopped(last.into());
        let near = self.size(segment) < PASSES_AT + 2.0 * speed * dt / nominal;
        coming && near && self.runs_through(node) && self.is_bare(end) && !self.cache.extent.parted
    }

    /// Whether a sliding node can be put next to one of its ends.
    pub fn can_take_over(&self, last: bool) -> bool {
        self.is_bare(self.tip(last)[0]) && self.segments() < MAX_SEGMENTS && !self.cache.extent.parted
    }

    /// Sets a segment's rest length so that it has this `strain` as it lies. Returns by how much that lengthens it.
    fn refit(&mut self, segment: usize, strain: f64) -> f64 {
        let least = PASSES_AT * PASSES_AT * self.material_now(segment).radius;
        let rest = self.stretched_length(segment).max(least) / (1.0 + strain.max(-0.5));
        let node = &mut self.state.nodes[segment];
        node.strain = strain.max(-0.5);
        rest - std::mem::replace(&mut node.rest, rest)
    }

    /// Moves one of its ends to where `place` is, and gives or takes the rope that that needs. Returns how much it gains.
    fn move_end(&mut self, last: bool, place: &Node) -> f64 {
        let [end, _, segment] = self.tip(last);
        self.state.nodes[end] = self.state.nodes[end].placed_as(place);
        let gained = self.refit(segment, self.state.nodes[segment].strain);
        self.state.origin -= if last { 0.0 } else { gained };
        gained
    }

    /// The rope's material where it is `distance` along the free part of `segment` from the node `from`.
    fn material_at(&self, segment: usize, from: usize, distance: f64) -> Node {
        let (ends, side) = (self.free_ends(segment), from - segment);
        let share = distance / ends[0].distance(ends[1]).max(distance);
        let [near, far] = [from, 2 * segment + 1 - from].map(|node| self.material_state(node, segment));
        Node {
            position: ends[side].lerp(ends[1 - side], share),
            velocity: near.velocity.lerp(far.velocity, share),
            last_displacement: near.last_displacement.lerp(far.last_displacement, share),
            last_velocity_change: far.last_velocity_change,
            ..self.state.nodes[segment]
        }
    }

    /// Takes off the sliding node that [is due](Self::is_due_to_pass), and moves that end to beyond it. The other rope has
    /// segments of this `nominal` length.
    pub fn give_up(&mut self, last: bool, nominal: f64) -> Parcel {
        let [_, node, tail] = self.tip(last);
        let (_, inner) = Self::beside(node, usize::from(!last));
        let end = self.material_at(inner, node, (PASSED_BY * nominal).min(self.edge(inner).length / 2.0));
        let (own, stiffness) =
            (self.state.nodes[tail].placed_as(&self.state.nodes[node]), self.material_now(tail).axial_stiffness);
        let state = &mut self.state;
        let pin = state.pins.extract_if(.., |pin| pin.node == node).next();
        let wrap = state.wraps.extract_if(.., |wrap| wrap.node == node).next();
        if last {
            state.end_at(node);
        } else {
            state.origin += state.nodes.remove(0).rest;
            state.renumber(|node| *node -= 1);
        }
        state.extra_nodes.iter_mut().for_each(|extra| *extra -= 1);
        self.move_end(last, &end);
        self.refresh();
        Parcel { pin, wrap, node: own, end, stiffness, last }
    }

    /// Puts a sliding node that another rope has given up next to one of its ends. Returns the length that it gains.
    pub fn take_over(&mut self, last: bool, mut parcel: Parcel) -> f64 {
        if last == parcel.last {
            parcel.reverse();
        }
        let segment = self.tip(last)[2];
        let (softer, strain) =
            (parcel.stiffness / self.material_now(segment).axial_stiffness, self.state.nodes[segment].strain);
        // The new segment at its end is at first a sliver of the old one.
        self.split(segment, if last { 1.0 - 1e-9 } else { 1e-9 });
        let [end, node, tail] = self.tip(last);
        let state = &mut self.state;
        state.nodes[node] = state.nodes[node].placed_as(&parcel.node);
        state.nodes[end] = state.nodes[end].placed_as(&parcel.end);
        (state.nodes[tail].tension, state.nodes[tail].last_strain_change) =
            (parcel.end.tension, parcel.end.last_strain_change * softer);
        state.pins.extend(parcel.pin.map(|pin| Pin { node, ..pin }));
        state.sliding_nodes_mut().filter(|own| own.0 == node).for_each(|(_, own)| own.met = [false; 2]);
        if let Some(wrap) = parcel.wrap {
            state.extra_nodes = state.extra_nodes.or(wrap.contact.as_ref().and(Some(0)));
            self.insert_wrap(Wrap { node, ..wrap });
        }
        self.state.extra_nodes.iter_mut().for_each(|extra| *extra += 1);
        let gained =
            self.refit(tail, parcel.end.strain * softer) + self.refit(Self::beside(node, usize::from(!last)).1, strain);
        self.state.origin -= if last { 0.0 } else { gained };
        self.seat_wraps();
        self.refresh();
        gained
    }

    /// Shortens it at one of its ends by as much of `length` as leaves a segment there. Returns how much that is, and the new end.
    pub fn draw_end_in(&mut self, last: bool, length: f64) -> Option<(f64, Node)> {
        let [end, _, segment] = self.tip(last);
        let length =
            length.min(self.free_rest(segment) - MERGE_BELOW * self.segment_properties(segment).segment_length);
        (length > 0.0 && self.is_bare(end)).then_some(())?;
        let place = self.material_at(segment, end, length * (1.0 + self.state.nodes[segment].strain));
        self.move_end(last, &place);
        self.refresh();
        Some((length, place))
    }

    /// Lengthens it at one of its ends, as far as `place`.
    pub fn draw_end_out(&mut self, last: bool, place: &Node) {
        self.move_end(last, place);
        let segment = self.tip(last)[2];
        if self.size(segment) > SPLIT_ABOVE && self.segments() < MAX_SEGMENTS {
            self.split(segment, self.off_arcs(segment, 0.5));
            self.state.extra_nodes.iter_mut().for_each(|extra| *extra += 1);
        }
        self.seat_wraps();
        self.refresh();
    }
}
