//! Wraps: where a rope goes round a circle at one sliding node, as on a sheave, a roller or an edge.
//!
//! The circle's radius reaches to the rope's centre line. The node lies on it, in the middle of the arc of contact, and
//! each of its two segments is half of that arc and then a straight free part. Seen along the axis the free part is a
//! tangent. Along the axis the whole segment advances evenly, so the arc is a helix.
//!
//! A step moves the node and its two tangent points as one piece. That is exact to the second order in the angle by which
//! the segments swing. After the step the wrap is *seated* anew: the tangent points are found, and the node goes back to
//! the middle. Whatever length that gains or loses, or a change of nodes does, is kept as *slack* and fades away.

use std::f64::consts::TAU;

use glam::DVec3;

use super::{Rope, SlidingNode};
use crate::def::Properties;
use crate::math::turn;
use crate::tuning::wrapping::{FLAT_PLANE, LEAD, LEAST_KEPT, SHORTEST_JOINT, SURE_PLANE, UNWRAPPED_STANDOFF};

/// The sign of the way along the rope from a node to each of its sides.
pub(super) const SIDES: [f64; 2] = [-1.0, 1.0];

/// A rope's way round a circle.
#[derive(Clone, Debug, Default)]
pub struct Wrap {
    /// Its sliding node.
    pub node: usize,
    /// To the rope's centre line, m.
    pub radius: f64,
    /// A unit vector. Towards its end, the rope goes round it by the right-hand rule.
    pub axis: DVec3,
    /// The unit vector from the axis to the node.
    pub spoke: DVec3,
    /// The angle of wrap, rad. It may be many turns, and is below zero if the rope pulls away from the circle.
    pub angle: f64,
    /// For the segment before the node, and the one after.
    pub sides: [WrapSide; 2],
    /// The axis in the frame of what carries it. None: it swivels into the plane of the rope.
    pub mounted: Option<DVec3>,
    /// The solid that it lies on. None for a sheave, whose pin holds the centre and has the sliding node.
    pub contact: Option<SlidingContact>,
}

/// One half of a wrap.
#[derive(Clone, Copy, Debug, Default)]
pub struct WrapSide {
    /// From the node to the tangent point, m.
    pub reach: DVec3,
    /// The length of the arc between them, m.
    pub arc: f64,
    /// Length that the segment has besides, until it has faded, m.
    pub slack: f64,
}

/// A body or an obstacle, by its slot.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Support {
    /// Whether it is a body.
    pub body: bool,
    /// Its slot.
    pub slot: u32,
}

/// What a wrap on a solid has: a rope that bends over an edge or something round, and can slide on it both ways.
#[derive(Clone, Debug, Default)]
pub struct SlidingContact {
    /// The solid.
    pub support: Support,
    /// The number of the feature of its shape.
    pub feature: u32,
    /// The two ends of the axis in the shape's frame, which for a ball are the same, m.
    pub ridge: [DVec3; 2],
    /// How rope runs over it.
    pub sliding: SlidingNode,
    /// The solid's whole force on the rope, and the part of it that is friction, N.
    pub force: DVec3,
    /// That friction: round the axis in x, and along it in y.
    pub friction: [f64; 2],
    /// Whether it was slipping at the end of the last step.
    pub slips: bool,
    /// For how long the rope has been too slack for it, as a share of the time after which it is given up.
    pub idle: f64,
}

impl Wrap {
    /// From the centre of the circle to the node, m.
    pub fn arm(&self) -> DVec3 {
        self.spoke * self.radius
    }

    /// The direction of the rope at the node, seen along the axis.
    pub fn forward(&self) -> DVec3 {
        self.axis.cross(self.spoke)
    }

    /// The widest turn at each of the nodes that would replace it, in rope of this material, rad.
    pub(super) fn widest_corner(&self, own: &Properties) -> f64 {
        (8.0 * UNWRAPPED_STANDOFF * own.radius / self.radius).sqrt().min(own.segment_length / self.radius)
    }

    /// The energy of its bend on a solid, J, and the moment that the bend resists with, N m. They are those of the joints
    /// that would replace it, so that the change makes no energy.
    pub(super) fn bending(&self, own: &Properties) -> [f64; 2] {
        let stiffness =
            own.bending_stiffness / (SHORTEST_JOINT * own.segment_length) * f64::from(self.contact.is_some());
        let (angle, widest) = (self.angle.max(0.0), self.widest_corner(own));
        [stiffness * angle * angle.min(widest) / 2.0, stiffness * if angle < widest { angle } else { widest / 2.0 }]
    }

    /// Whether it goes the same way round the same ridge as `other`, whose centre is `apart` from its own, for a rope of
    /// this `radius`.
    pub(super) fn is_on(&self, other: &Self, apart: DVec3, radius: f64) -> bool {
        let coaxial =
            apart.reject_from_normalized(self.axis).length() + (self.radius - other.radius).abs() < radius / 2.0;
        self.contact.is_some() && other.contact.is_some() && coaxial && self.axis.dot(other.axis) > 0.0
    }

    /// From the node to the point that lies a `share` of the way round the arc, from −1 at the first tangent point to 1
    /// at the second.
    pub(super) fn offset(&self, share: f64) -> DVec3 {
        let rise = self.sides[usize::from(share > 0.0)].reach.dot(self.axis) * share.abs();
        turn::exp(self.axis * (share * self.angle.max(0.0) / 2.0)) * self.arm() - self.arm() + self.axis * rise
    }

    /// Turns it to this `axis`, of either sign. Returns how far that moves the node round the same centre.
    fn tilt_to(&mut self, axis: DVec3) -> DVec3 {
        let (arm, axis) = (self.arm(), axis * axis.dot(self.axis).signum());
        self.spoke = self.spoke.reject_from_normalized(axis).normalize_or(axis.any_orthonormal_vector());
        self.axis = axis;
        self.arm() - arm
    }

    /// Finds the tangents from two points, which are given from the centre. Returns how far the node moves, and how much
    /// of that is along the rope.
    fn seat(&mut self, points: [DVec3; 2]) -> (DVec3, f64) {
        let (radius, forward, arm) = (self.radius, self.forward(), self.arm());
        let [(first, before), (second, after)] = [0, 1].map(|side| {
            let (x, y) = (points[side].dot(self.spoke), points[side].dot(forward));
            let free = (x * x + y * y - radius * radius).max(0.0).sqrt();
            let angle = libm::atan2(y, x) - SIDES[side] * libm::atan2(free, radius);
            (angle + TAU * ((SIDES[side] * self.angle / 2.0 - angle) / TAU).round(), free)
        });
        let (middle, half) = ((first + second) / 2.0, radius * (second - first).max(0.0) / 2.0);
        let (spans, rises) = ([before + half, after + half], points.map(|point| point.dot(self.axis)));
        // On a solid the node keeps to the rope's helix. A sheave holds it in its groove.
        let slope = if self.contact.is_some() { (rises[1] - rises[0]) / (spans[0] + spans[1] + radius) } else { 0.0 };
        let climb = slope * radius * middle;
        (self.spoke, self.angle) = ((turn::exp(self.axis * middle) * self.spoke).normalize(), second - first);
        for side in 0..2 {
            let rise = if half > 0.0 { (rises[side] - climb) * half / spans[side] } else { 0.0 };
            (self.sides[side].reach, self.sides[side].arc) = (self.axis * rise, libm::hypot(half, rise));
            self.sides[side].reach = self.offset(SIDES[side]);
        }
        let along = if half > 0.0 { libm::hypot(radius, slope * radius) * middle } else { 0.0 };
        (self.arm() - arm + self.axis * climb, along)
    }
}

impl Rope {
    /// The wrap at a node.
    #[inline]
    pub fn wrap_at(&self, node: usize) -> Option<&Wrap> {
        let wraps = &self.state.wraps;
        wraps.binary_search_by_key(&node, |wrap| wrap.node).ok().map(|index| &wraps[index])
    }

    /// The halves of wraps that a segment begins and ends with. They are empty where it has none.
    #[inline]
    pub fn wrapped_ends(&self, segment: usize) -> [WrapSide; 2] {
        [0, 1].map(|end| self.wrap_at(segment + end).map(|wrap| wrap.sides[1 - end]).unwrap_or_default())
    }

    /// The two ends of a segment's free part, m.
    #[inline]
    pub fn free_ends(&self, segment: usize) -> [DVec3; 2] {
        let nodes = [self.state.nodes[segment].position, self.state.nodes[segment + 1].position];
        if self.state.wraps.is_empty() {
            return nodes;
        }
        let [first, second] = self.wrapped_ends(segment);
        [nodes[0] + first.reach, nodes[1] + second.reach]
    }

    /// A segment's length besides its free part, at each end, m.
    pub fn wrapped_lengths(&self, segment: usize) -> [f64; 2] {
        self.wrapped_ends(segment).map(|side| side.arc + side.slack)
    }

    /// The unstretched length that can run out of a segment before a node reaches a wrap's arc or another node, m.
    pub fn free_rest(&self, segment: usize) -> f64 {
        let node = &self.state.nodes[segment];
        if self.state.wraps.is_empty() {
            return node.rest;
        }
        let wrapped: f64 = self.wrapped_ends(segment).iter().map(|side| side.arc + side.slack.max(0.0)).sum();
        node.rest - wrapped / (1.0 + node.strain.max(0.0))
    }

    /// The point that a pin at this node holds: the node, or the centre of a sheave, m.
    #[inline]
    pub fn hub(&self, node: usize) -> DVec3 {
        let position = self.state.nodes[node].position;
        self.wrap_at(node).map_or(position, |wrap| position - wrap.arm())
    }

    /// Turns the wrap of this number to an `axis` of either sign, and leaves it to be seated.
    pub fn tilt_wrap(&mut self, index: usize, axis: DVec3) {
        let wrap = &mut self.state.wraps[index];
        self.state.nodes[wrap.node].position += wrap.tilt_to(axis);
    }

    /// Seats every wrap, and leaves each segment with the strain that it has.
    pub fn seat_wraps(&mut self) {
        // The tangent between two circles is found from each in turn.
        let adjacent = self.state.wraps.windows(2).any(|pair| pair[0].node + 1 == pair[1].node);
        for _ in 0..=usize::from(adjacent) {
            (0..self.state.wraps.len()).for_each(|index| self.seat_wrap(index));
        }
        self.keep_strains();
    }

    /// The axis that a wrap which is free to swivel takes: the normal of the plane through its centre and its two leads.
    fn swivelled_axis(&self, index: usize) -> Option<DVec3> {
        let Wrap { node, axis, radius, .. } = self.state.wraps[index];
        let leads = [0, 1].map(|side| {
            let (mut next, mut segment) = Self::beside(node, side);
            let from_hub = |segment: usize| self.free_ends(segment)[side] - self.hub(node);
            while from_hub(segment).length() < LEAD * radius && !self.is_taken(next) && self.wrap_at(next).is_none() {
                (next, segment) = Self::beside(next, side);
            }
            from_hub(segment).normalize_or_zero()
        });
        let plane = leads[0].cross(leads[1]);
        // Leads on opposite sides of the centre hardly say how the plane is turned about their line, so it follows slowly.
        let doubt = if leads[0].dot(leads[1]) < 0.0 { (SURE_PLANE - plane.length()).max(0.0) } else { 0.0 };
        let kept = if doubt > 0.0 { axis.reject_from(leads[0] - leads[1]) * doubt } else { DVec3::ZERO };
        (plane.length() > FLAT_PLANE).then(|| (plane * plane.dot(axis).signum() + kept).normalize())
    }

    fn seat_wrap(&mut self, index: usize) {
        let node = self.state.wraps[index].node;
        let points = [self.free_ends(node - 1)[0], self.free_ends(node)[1]].map(|point| point - self.hub(node));
        if let Some(axis) = self.state.wraps[index].mounted.is_none().then(|| self.swivelled_axis(index)).flatten() {
            self.tilt_wrap(index, axis);
        }
        let (moved, along) = self.state.wraps[index].seat(points);
        let [before, own] = &mut self.state.nodes[node - 1..=node] else { return };
        own.position += moved;
        let passed = along / (1.0 + (before.strain + own.strain).max(0.0) / 2.0);
        let passed = passed.clamp(before.rest * (LEAST_KEPT - 1.0), own.rest * (1.0 - LEAST_KEPT));
        (before.rest, own.rest) = (before.rest + passed, own.rest - passed);
    }

    /// Gives each row of neighbouring wraps the slack at which its segments have the strains that they carry.
    ///
    /// A segment between two wraps may be too short to bear the fading of slack, so it gets the rest length that fits it
    /// instead. The two outer segments make up the difference, and even out what one has too much and the other too little.
    pub(super) fn keep_strains(&mut self) {
        let mut first = 0;
        while first < self.state.wraps.len() {
            let count = self.state.wraps[first..].chunk_by(|a, b| a.node + 1 == b.node).next().map_or(1, <[_]>::len);
            let (last, outer) =
                (first + count - 1, [self.state.wraps[first].node - 1, self.state.wraps[first].node + count - 1]);
            let stretch = |rope: &Self, segment: usize| (1.0 + rope.state.nodes[segment].strain).max(LEAST_KEPT);
            let fitting = |rope: &Self, segment: usize| {
                let ends = rope.wrapped_ends(segment);
                (rope.edge(segment).length + ends[0].arc + ends[1].arc) / stretch(rope, segment)
            };
            let least = LEAST_KEPT * LEAST_KEPT * self.material_now(outer[1]).radius;
            let inner = outer[0] + 1..outer[1];
            let inner_spare: f64 =
                inner.clone().map(|segment| self.state.nodes[segment].rest - fitting(self, segment).max(least)).sum();
            let needed = outer.map(|segment| fitting(self, segment));
            let mut spare = [0, 1].map(|side| self.state.nodes[outer[side]].rest - needed[side]);
            let (whole, larger) = (spare[0] + spare[1] + inner_spare, usize::from(spare[1].abs() > spare[0].abs()));
            spare[1 - larger] = spare[1 - larger].clamp(whole.min(0.0), whole.max(0.0));
            spare[larger] = whole - spare[1 - larger];
            if (0..2).any(|side| needed[side] + spare[side] < LEAST_KEPT * needed[side].max(least)) {
                spare = needed.map(|own| whole * own / (needed[0] + needed[1]));
            }
            if (0..2).all(|side| needed[side] + spare[side] > 0.0) {
                inner.for_each(|segment| self.state.nodes[segment].rest = fitting(self, segment).max(least));
                (0..2).for_each(|side| self.state.nodes[outer[side]].rest = needed[side] + spare[side]);
            }
            for index in first..=last {
                let node = self.state.wraps[index].node;
                let slack = [node - 1, node]
                    .map(|segment| (self.state.nodes[segment].rest - fitting(self, segment)) * stretch(self, segment));
                let sides = &mut self.state.wraps[index].sides;
                (sides[0].slack, sides[1].slack) = (slack[0], if index == last { slack[1] } else { 0.0 });
            }
            first += count;
        }
    }
}
