//! Adding, moving and removing nodes, and parting a rope, all in material coordinates.

use glam::DVec3;

use super::{Bend, Node, Rope, Section};
use crate::def::{Invalid, MAX_SEGMENTS, check};
use crate::math::turn;

/// A winch, sheave or sliding load stops this many nominal segments short of what it runs into.
pub const SHORTEST: f64 = 0.05;
/// A segment next to one of those is merged with its neighbour below this many nominal segments.
const MERGE: f64 = 0.45;
/// It is split above this many.
const SPLIT: f64 = 1.55;
/// A node at which the rope turns by more than this is a corner, and is not moved along it, rad.
const CORNER: f64 = 0.3;
/// A segment that is left short may get the energy of this acceleration over its own length, m/s².
const HARMLESS: f64 = 0.1;
/// Places closer than this many nominal segments are the same place.
const SAME: f64 = 1e-4;

impl Rope {
    /// The segment in which the point at `distance` lies, and how far along it, from 0 to 1.
    pub fn locate(&self, mut distance: f64) -> (usize, f64) {
        let mut segment = 0;
        while segment + 1 < self.segments() && distance > self.nodes[segment].rest {
            distance -= self.nodes[segment].rest;
            segment += 1;
        }
        (segment, (distance / self.nodes[segment].rest).clamp(0.0, 1.0))
    }

    pub(super) fn node_exactly_at(&self, distance: f64) -> Option<usize> {
        let (segment, share) = self.locate(distance);
        let off = share.min(1.0 - share) * self.nodes[segment].rest;
        (off < SAME * self.nominal).then_some(segment + usize::from(share > 0.5))
    }

    /// A node at `distance`, to fasten something to. The nearest node moves there if it is free to, and otherwise one
    /// is added. What `flows` needs a node of its own, so it goes beside anything that is already there.
    pub(super) fn claim_node(&mut self, distance: f64, flows: bool) -> Result<usize, Invalid> {
        let (mut segment, mut share) = self.locate(distance);
        if let Some(node) = self.node_exactly_at(distance) {
            let runs = self.flows().any(|(other, _)| other == node) && node != 0 && node != self.segments();
            if !(runs || flows && self.is_taken(node)) {
                return Ok(node);
            }
            segment = node.min(self.segments() - 1);
            let gap = (SHORTEST * self.nominal / self.nodes[segment].rest).min(0.5);
            share = if node == segment { gap } else { 1.0 - gap };
        }
        check::require(self.segments() < MAX_SEGMENTS, "at", "needs a node more than a rope may have")?;
        let nearest = segment + usize::from(share > 0.5);
        let movable = !self.is_taken(nearest) && self.joint(nearest).angle() < CORNER;
        self.split(segment, share);
        if !movable {
            return Ok(segment + 1);
        }
        let old = if nearest == segment { segment } else { segment + 2 };
        let lengths = [segment.min(old - 1)..segment + 1, segment + 1..(segment + 2).max(old + 1)];
        let lengths = lengths.map(|segments| segments.map(|segment| self.edge(segment).length).sum());
        let corner = self.nodes[old].position;
        self.merge(old);
        self.keep_lengths(nearest, lengths, corner);
        Ok(nearest)
    }

    /// Moves `node` towards the side of `corner` until its two segments have these lengths. Cutting the corner would
    /// leave one short, and a stiff rope would kick.
    fn keep_lengths(&mut self, node: usize, [before, after]: [f64; 2], corner: DVec3) {
        let (from, to) = (self.nodes[node - 1].position, self.nodes[node + 1].position);
        let (Some(along), span) = ((to - from).try_normalize(), from.distance(to)) else { return };
        let reach = (before * before - after * after + span * span) / (2.0 * span);
        let aside = (corner - from).reject_from_normalized(along);
        if aside.length() > 1e-7 * span && reach.abs() <= before {
            self.nodes[node].position =
                from + along * reach + aside.normalize() * (before * before - reach * reach).sqrt();
        }
    }

    /// Calls `change` on the node number of each pin and load.
    fn renumber(&mut self, change: impl Fn(&mut usize)) {
        self.holds.iter_mut().for_each(|hold| change(&mut hold.node));
        self.weights.iter_mut().for_each(|weight| change(&mut weight.node));
    }

    /// The state of the rope's material at `node`, on the side of `segment`: not the node's own if rope runs by it.
    fn material(&self, node: usize, segment: usize) -> Node {
        let mut state = self.nodes[node];
        if let Some((_, flow)) = self.flows().find(|&(other, _)| other == node) {
            let running = self.edge(segment).vector() * (flow.speed / self.nodes[segment].rest);
            state.velocity -= running;
            state.moved -= running * self.pace.last;
        }
        state
    }

    /// Adds a node `share` of the way along `segment`.
    fn split(&mut self, segment: usize, share: f64) {
        let (a, b) = (self.material(segment, segment), self.material(segment + 1, segment));
        let between = |a: DVec3, b: DVec3| a + (b - a) * share;
        let node = Node {
            position: between(a.position, b.position),
            velocity: between(a.velocity, b.velocity),
            moved: between(a.moved, b.moved),
            gained: between(a.gained, b.gained),
            rest: a.rest * (1.0 - share),
            label: self.next_label,
            ..a
        };
        self.next_label = self.next_label.wrapping_add(1);
        self.nodes[segment].rest *= share;
        self.nodes.insert(segment + 1, node);
        if let Some(&section) = self.sections.get(segment) {
            let bend = Bend { strain: DVec3::ZERO, ..section.bend };
            self.sections.insert(segment + 1, Section { bend, ..section });
        }
        self.renumber(|node| *node += usize::from(*node > segment));
    }

    /// Removes an inner node to which nothing is fastened.
    fn merge(&mut self, node: usize) {
        let b = self.nodes.remove(node);
        let a = &mut self.nodes[node - 1];
        let share = b.rest / (a.rest + b.rest);
        a.strain += (b.strain - a.strain) * share;
        a.strained += (b.strained - a.strained) * share;
        a.tension += (b.tension - a.tension) * share;
        a.rest += b.rest;
        a.intact *= b.intact;
        if node < self.sections.len() {
            self.sections.remove(node);
            self.sections[node - 1].frame = turn::align(self.sections[node - 1].frame, self.edge(node - 1).tangent);
        }
        self.renumber(|other| *other -= usize::from(*other > node));
    }

    /// Keeps the segments next to winches, sheaves and sliding loads near their nominal length.
    pub fn remesh(&mut self) {
        for flow in 0..self.flows().count() {
            for before in [true, false] {
                while let Some(segment) = self.misfit_beside(flow, before) {
                    self.resize(segment, before);
                }
            }
        }
        self.refresh();
    }

    /// Whether [`remesh`](Self::remesh) would add or remove a node.
    pub fn needs_remesh(&self) -> bool {
        (0..self.flows().count()).any(|flow| [true, false].iter().any(|&side| self.misfit_beside(flow, side).is_some()))
    }

    /// How much shorter the way past an inner node is than the way through it, m.
    fn shortcut(&self, node: usize) -> f64 {
        let (a, b) = (self.edge(node - 1), self.edge(node));
        a.length + b.length - (a.vector() + b.vector()).length()
    }

    /// Whether `node`, which is next to a flow and `before` it or not, may be removed. At a corner whose lost length
    /// no other node can make up it may not, until the rope has pulled straight.
    pub fn can_merge(&self, node: usize, before: bool) -> bool {
        let harmless = || {
            let (own, strain) = (&self.properties, self.shortcut(node) / self.nominal);
            own.axial_stiffness * strain * strain < HARMLESS * own.mass_per_length * self.nominal
                || strain < self.nodes[node].strain
        };
        !self.is_taken(node) && (!self.is_taken(if before { node - 1 } else { node + 1 }) || harmless())
    }

    /// The segment `before` or after the flow of this number, if it is to be merged or split.
    fn misfit_beside(&self, flow: usize, before: bool) -> Option<usize> {
        let (node, _) = self.flows().nth(flow)?;
        let segment = node.checked_sub(usize::from(before)).filter(|&segment| self.nodes[segment].intact > 0.0)?;
        let size = self.nodes[segment].rest / self.nominal;
        let merges = size < MERGE && self.can_merge(segment + usize::from(!before), before);
        (merges || size > SPLIT && self.segments() < MAX_SEGMENTS).then_some(segment)
    }

    /// Splits a long segment, or merges a short one, which lies `before` a flow or after it.
    fn resize(&mut self, segment: usize, before: bool) {
        let size = self.nodes[segment].rest / self.nominal;
        if size > SPLIT {
            return self.split(segment, if before { 1.0 / size } else { 1.0 - 1.0 / size });
        }
        // The node beyond moves out to make up the length that cutting the corner loses.
        let neighbour = segment + usize::from(!before);
        let (beyond, lost) = (if before { neighbour - 1 } else { neighbour + 1 }, self.shortcut(neighbour));
        let corner = self.nodes[neighbour].position;
        let yields = self.properties.compression && lost > 1e-9 * self.nominal && !self.is_taken(beyond);
        self.merge(neighbour);
        if yields {
            let node = beyond - usize::from(!before);
            let lengths = [node - 1, node].map(|segment| self.edge(segment).length);
            let lengths = if before { [lengths[0], lengths[1] + lost] } else { [lengths[0] + lost, lengths[1]] };
            self.keep_lengths(node, lengths, corner.lerp(self.nodes[node].position, 0.999));
        }
    }

    /// The tension at which it would part at `time`, N.
    pub fn strength(&self, time: f64) -> f64 {
        self.properties.breaking_load.filter(|_| time > self.spared_until).unwrap_or(f64::INFINITY)
    }

    /// Notes that a segment gave way at `time`, so that no other does until a stress wave has run there and back.
    pub fn spare(&mut self, length: f64, time: f64) {
        let wave_speed = (self.properties.axial_stiffness / self.properties.mass_per_length).sqrt();
        self.spared_until = time + 2.0 * length / wave_speed + 0.1;
    }

    /// The segment and the share of it at which to cut at `distance`. A node that would leave a sliver is taken out.
    pub fn cut_place(&mut self, distance: f64) -> (usize, f64) {
        let (segment, share) = self.locate(distance);
        let nearest = segment + usize::from(share > 0.5);
        if share.min(1.0 - share) < SHORTEST && !self.is_taken(nearest) {
            self.merge(nearest);
        }
        self.locate(distance)
    }

    /// Cuts the rope `share` of the way along `segment`, and returns the far piece with its pins and loads.
    pub fn part(&mut self, segment: usize, share: f64) -> Self {
        self.nodes[segment].intact = 1.0;
        let whole = self.nodes[segment];
        let cut = segment + 1;
        self.split(segment, share.clamp(SHORTEST, 1.0 - SHORTEST));
        let distance = self.coordinate(cut);
        let mut far = self.clone();
        far.nodes.drain(..cut);
        far.sections.drain(..cut.min(far.sections.len()));
        far.holds.retain(|hold| hold.node > cut);
        far.weights.retain(|weight| weight.node > cut);
        far.renumber(|node| *node -= cut);
        far.pushes.retain(|push| push.0 > distance);
        far.pushes.iter_mut().for_each(|push| push.0 -= distance);
        far.origin += distance;
        far.heading = (0..cut).fold(self.heading, |frame, segment| turn::align(frame, self.edge(segment).tangent));
        self.holds.retain(|hold| hold.node < cut);
        self.weights.retain(|weight| weight.node < cut);
        self.pushes.retain(|push| push.0 <= distance);
        self.end_at(cut);
        if whole.tension == 0.0 {
            // It may have parted earlier in the frame. Each stub then goes with its own piece, unstretched.
            let last = far.nodes[1];
            self.relax_stub(cut, segment, whole);
            far.relax_stub(0, 0, last);
        }
        for piece in [&mut *self, &mut far] {
            piece.pace.jolt();
            piece.refresh();
        }
        far
    }

    /// Draws the end node `tip` of `segment` in towards `root`, its other node, until it is no longer stretched.
    fn relax_stub(&mut self, tip: usize, segment: usize, root: Node) {
        let (arm, rest) = (self.nodes[tip].position - root.position, self.nodes[segment].rest);
        if arm.length() > rest {
            let Node { velocity, moved, gained, .. } = root;
            let position = root.position + arm.clamp_length_max(rest);
            self.nodes[tip] = Node { position, velocity, moved, gained, ..self.nodes[tip] };
            (self.nodes[segment].strain, self.nodes[segment].strained) = (0.0, 0.0);
        }
    }
}
