//! Adding, moving and removing nodes, in material coordinates.

use glam::DVec3;

use super::{JointState, MaterialFrame, Node, Rope, StartingPath};
use crate::def::{Invalid, MAX_SEGMENTS, Properties, check};
use crate::math::{TINY, turn};
use crate::tuning::layout::{AT_CORNER, KINK, STRAIGHT};
use crate::tuning::remeshing::{
    CORNER_ANGLE, HARMLESS_ACCELERATION, MERGE_BELOW, SAME_PLACE, SHORTEST_SEGMENT, SPLIT_ABOVE,
};

const NO_ROOM: &str = "needs a node more than a rope may have";

impl Rope {
    /// The segment in which the point at `distance` lies, and how far along it, from 0 to 1.
    pub fn locate(&self, mut distance: f64) -> (usize, f64) {
        let mut segment = 0;
        while segment + 1 < self.segments() && distance > self.state.nodes[segment].rest {
            distance -= self.state.nodes[segment].rest;
            segment += 1;
        }
        (segment, (distance / self.state.nodes[segment].rest).clamp(0.0, 1.0))
    }

    /// The material of a segment, without the cache, which is stale while nodes come and go.
    #[inline]
    pub fn material_now(&self, segment: usize) -> Properties {
        if self.model.is_uniform() {
            return self.model.first;
        }
        let start = self.state.origin + self.coordinate(segment);
        self.model.blend(start..start + self.state.nodes[segment].rest)
    }

    /// The length of a segment's free part, in nominal segments.
    pub fn size(&self, segment: usize) -> f64 {
        self.free_rest(segment) / self.material_now(segment).segment_length
    }

    /// Whether two sections meet at an inner node.
    fn is_boundary(&self, node: usize) -> bool {
        self.material_now(node - 1) != self.material_now(node)
    }

    pub(super) fn node_exactly_at(&self, distance: f64) -> Option<usize> {
        let (segment, share) = self.locate(distance);
        let off = share.min(1.0 - share) * self.state.nodes[segment].rest;
        let (node, size) = (segment + usize::from(share > 0.5), self.material_now(segment).segment_length);
        let at_corner = || off < AT_CORNER * size && self.bent_path().is_some() && self.is_corner(node);
        (off < SAME_PLACE * size || at_corner()).then_some(node)
    }

    /// The path that the rope still lies on, if that is not straight.
    pub(super) fn bent_path(&self) -> Option<&StartingPath> {
        self.state.path.as_deref().filter(|path| path.bends())
    }

    /// Whether the rope turns sharply at a node, or much more than beside it.
    fn is_corner(&self, node: usize) -> bool {
        let angle = |node: usize| if (1..self.segments()).contains(&node) { self.joint(node).angle() } else { 0.0 };
        let beside = angle(node.saturating_sub(1)).max(angle(node + 1));
        angle(node) > CORNER_ANGLE.min(KINK * beside + STRAIGHT)
    }

    /// A node at `distance`, to fasten something to. The nearest node moves there if it is free to, and otherwise one
    /// is added. What `slides` needs a node of its own, so it goes beside anything that is already there.
    pub(super) fn claim_node(&mut self, distance: f64, slides: bool) -> Result<usize, Invalid> {
        check::require(self.segments() < MAX_SEGMENTS || self.state.wraps.is_empty(), "at", NO_ROOM)?;
        self.unwrap_beside(self.locate(distance).0);
        let (mut segment, mut share) = self.locate(distance);
        if let Some(node) = self.node_exactly_at(distance) {
            let runs =
                self.state.sliding_nodes().any(|(other, _)| other == node) && node != 0 && node != self.segments();
            if !(runs || slides && self.is_taken(node)) {
                return Ok(node);
            }
            segment = node.min(self.segments() - 1);
            let gap = (SHORTEST_SEGMENT * self.material_now(segment).segment_length / self.state.nodes[segment].rest)
                .min(0.5);
            share = if node == segment { gap } else { 1.0 - gap };
        }
        check::require(self.segments() < MAX_SEGMENTS, "at", NO_ROOM)?;
        let share = self.off_arcs(segment, share);
        let nearest = segment + usize::from(share > 0.5);
        let free = |node: usize| !self.is_taken(node) && !self.is_boundary(node);
        if let Some(path) = self.bent_path() {
            let point = path.point(path.arc_of(self.coordinate(segment) + share * self.state.nodes[segment].rest));
            // A corner keeps its node, so the nearest one on a straight part is given up instead.
            let outwards = (1..self.segments()).flat_map(|away| [nearest.wrapping_sub(away), nearest + away]);
            let mut inner = outwards.filter(|node| (1..self.segments()).contains(node));
            let spare = match free(nearest) {
                true if self.is_corner(nearest) => {
                    inner.find(|&node| self.joint(node).angle() <= STRAIGHT && free(node))
                }
                free => free.then_some(nearest),
            };
            return Ok(self.add_on_path(segment, share, point, spare));
        }
        let movable = self.state.wraps.is_empty() && free(nearest) && self.joint(nearest).angle() < CORNER_ANGLE;
        self.split(segment, share);
        if !movable {
            return Ok(segment + 1);
        }
        let old = if nearest == segment { segment } else { segment + 2 };
        let lengths = [segment.min(old - 1)..segment + 1, segment + 1..(segment + 2).max(old + 1)];
        let lengths = lengths.map(|segments| segments.map(|segment| self.edge(segment).length).sum());
        let corner = self.state.nodes[old].position;
        self.merge(old);
        self.keep_lengths(nearest, lengths, corner);
        Ok(nearest)
    }

    /// Turns the sliding contacts at the ends of a segment into plain nodes, before the host changes it.
    pub(super) fn unwrap_beside(&mut self, segment: usize) {
        if !self.state.wraps.is_empty() {
            self.unwrap_where(|_, wrap| wrap.contact.is_some() && (segment..=segment + 1).contains(&wrap.node));
            self.refresh();
        }
    }

    /// The share of a segment that is nearest to `share` and clear of any arc.
    pub(super) fn off_arcs(&self, segment: usize, share: f64) -> f64 {
        let (length, margin) = (self.stretched_length(segment), SHORTEST_SEGMENT * self.edge(segment).length);
        let [least, most] = self
            .wrapped_ends(segment)
            .map(|side| (side.arc > 0.0).then_some((side.arc + side.slack + margin) / length));
        share.max(least.unwrap_or(0.0)).min(1.0 - most.unwrap_or(0.0))
    }

    /// Adds a node at `point`, `share` of the way along `segment` of a rope that has not moved yet, and takes out the
    /// `spare` one. Returns the new node's number.
    fn add_on_path(&mut self, segment: usize, share: f64, point: DVec3, spare: Option<usize>) -> usize {
        self.split(segment, share);
        self.state.nodes[segment + 1].position = point;
        if let Some(spare) = spare {
            self.merge(spare + usize::from(spare > segment));
        }
        self.refresh();
        self.measure_strains();
        self.make_material_frames();
        segment + 1 - usize::from(spare.is_some_and(|spare| spare <= segment))
    }

    /// Moves `node` towards the side of `corner` until its two segments have these lengths. Cutting the corner would
    /// leave one short, and a stiff rope would kick.
    fn keep_lengths(&mut self, node: usize, [before, after]: [f64; 2], corner: DVec3) {
        let (from, to) = (self.state.nodes[node - 1].position, self.state.nodes[node + 1].position);
        let (Some(along), span) = ((to - from).try_normalize(), from.distance(to)) else { return };
        let reach = (before * before - after * after + span * span) / (2.0 * span);
        let aside = (corner - from).reject_from_normalized(along);
        if aside.length() > 1e-7 * span && reach.abs() <= before {
            self.state.nodes[node].position =
                from + along * reach + aside.normalize() * (before * before - reach * reach).sqrt();
        }
    }

    /// The state of the rope's material at `node`, on the side of `segment`: not the node's own if rope runs by it.
    pub(super) fn material_state(&self, node: usize, segment: usize) -> Node {
        let mut state = self.state.nodes[node];
        if let Some((_, sliding)) = self.state.sliding_nodes().find(|&(other, _)| other == node) {
            let stretch = self.stretched_length(segment) / self.state.nodes[segment].rest;
            let running = self.edge(segment).tangent * (sliding.speed * stretch);
            state.velocity -= running;
            state.last_displacement -= running * self.state.history.last;
        }
        state
    }

    /// Adds a node `share` of the way along `segment`.
    pub(super) fn split(&mut self, segment: usize, share: f64) {
        let (a, b) = (self.material_state(segment, segment), self.material_state(segment + 1, segment));
        // The two parts keep the segment's tension, so the softer of two materials gets more of its stretch.
        let [near, far] = self.strain_shares(segment, share);
        let mut place = if near == far { share } else { share * (1.0 + a.strain * near) / (1.0 + a.strain) };
        let ([from, to], wrapped) = (self.free_ends(segment), self.wrapped_lengths(segment));
        if wrapped != [0.0; 2] {
            place =
                ((place * self.stretched_length(segment) - wrapped[0]) / from.distance(to).max(TINY)).clamp(0.0, 1.0);
        }
        let between = |a: DVec3, b: DVec3| a + (b - a) * place;
        let node = Node {
            position: between(from, to),
            velocity: between(a.velocity, b.velocity),
            last_displacement: between(a.last_displacement, b.last_displacement),
            last_velocity_change: between(a.last_velocity_change, b.last_velocity_change),
            rest: a.rest * (1.0 - share),
            strain: a.strain * far,
            last_strain_change: a.last_strain_change * far,
            label: self.state.next_label,
            buried: a.buried || b.buried,
            ..a
        };
        self.state.next_label = self.state.next_label.wrapping_add(1);
        let first = &mut self.state.nodes[segment];
        (first.rest, first.strain, first.last_strain_change) =
            (first.rest * share, first.strain * near, first.last_strain_change * near);
        self.state.nodes.insert(segment + 1, node);
        if let Some(&material) = self.state.material_frames.get(segment) {
            let joint = JointState { strain: DVec3::ZERO, ..material.joint };
            self.state.material_frames.insert(segment + 1, MaterialFrame { joint, ..material });
        }
        self.state.renumber(|node| *node += usize::from(*node > segment));
    }

    /// Removes an inner node to which nothing is fastened.
    pub fn merge(&mut self, node: usize) {
        let b = self.state.nodes.remove(node);
        let a = &mut self.state.nodes[node - 1];
        let share = b.rest / (a.rest + b.rest);
        a.strain += (b.strain - a.strain) * share;
        a.last_strain_change += (b.last_strain_change - a.last_strain_change) * share;
        a.tension += (b.tension - a.tension) * share;
        a.rest += b.rest;
        a.intact *= b.intact;
        if node < self.state.material_frames.len() {
            self.state.material_frames.remove(node);
            self.state.material_frames[node - 1].frame =
                turn::align(self.state.material_frames[node - 1].frame, self.edge(node - 1).tangent);
        }
        self.state.renumber(|other| *other -= usize::from(*other > node));
    }

    /// Keeps the segments next to sliding nodes near their nominal length. It merges nothing into a sliding contact,
    /// since that needs to know what else the rope would then meet.
    pub fn remesh(&mut self) {
        self.seat_wraps();
        for sliding in 0..self.state.sliding_nodes().count() {
            for before in [true, false] {
                // Nothing is merged after a split, or the two could undo each other for ever.
                let mut split = false;
                while let Some(segment) = self.ill_sized_beside(sliding, before) {
                    let splits = self.size(segment) > SPLIT_ABOVE;
                    if std::mem::replace(&mut split, splits) && !splits {
                        break;
                    }
                    self.resize(segment, before);
                    self.seat_wraps();
                }
            }
        }
        self.refresh();
    }

    /// Whether [`remesh`](Self::remesh) would add or remove a node.
    pub fn needs_remesh(&self) -> bool {
        (0..self.state.sliding_nodes().count())
            .any(|sliding| [true, false].iter().any(|&side| self.ill_sized_beside(sliding, side).is_some()))
    }

    /// How much shorter the way past an inner node is than the way through it, m.
    pub fn shortcut(&self, node: usize) -> f64 {
        let (a, b) = (self.edge(node - 1), self.edge(node));
        a.length + b.length - (a.vector() + b.vector()).length()
    }

    /// Whether `node`, which is next to a sliding node and `before` it or not, may be removed. At a corner whose lost length
    /// no other node can make up it may not, until the rope has pulled straight.
    pub fn can_merge(&self, node: usize, before: bool) -> bool {
        let harmless = || {
            let own = self.material_now(node);
            let strain = self.shortcut(node) / own.segment_length;
            own.axial_stiffness * strain * strain < HARMLESS_ACCELERATION * own.mass_per_length * own.segment_length
                || strain < self.state.nodes[node].strain
        };
        if self.wrap_at(if before { node + 1 } else { node - 1 }).is_some() {
            return !self.is_taken(node);
        }
        !self.is_taken(node)
            && (!self.is_taken(if before { node - 1 } else { node + 1 }) || harmless())
            && (self.model.is_uniform() || !(self.would_kink(node, before) || self.would_lift(node)))
    }

    /// The segment `before` or after the sliding node of this number, if it is to be merged or split.
    fn ill_sized_beside(&self, sliding: usize, before: bool) -> Option<usize> {
        let (node, _) = self.state.sliding_nodes().nth(sliding)?;
        let segment =
            node.checked_sub(usize::from(before)).filter(|&segment| self.state.nodes[segment].intact > 0.0)?;
        let size = self.size(segment);
        let merges = size < MERGE_BELOW
            && !self.is_sliding_contact(node)
            && self.can_merge(segment + usize::from(!before), before);
        (merges || size > SPLIT_ABOVE && self.segments() < MAX_SEGMENTS).then_some(segment)
    }

    /// The share of a long segment to split off on the side away from the sliding node that it lies `before` or after.
    /// That is one nominal segment, or as far as a boundary of sections that leaves neither part too short.
    fn far_share(&self, segment: usize, before: bool) -> f64 {
        let (size, rest) = (self.size(segment), self.state.nodes[segment].rest);
        let wrapped = self.wrapped_lengths(segment);
        if wrapped[usize::from(!before)] != 0.0 || self.model.is_uniform() {
            let free =
                if wrapped == [0.0; 2] { 1.0 } else { self.edge(segment).length / self.stretched_length(segment) };
            return free / size + wrapped[usize::from(!before)] / self.stretched_length(segment).max(TINY);
        }
        let start = self.state.origin + self.coordinate(segment);
        let mut parts: Vec<_> = self.model.parts(start..start + rest).collect();
        if !before {
            parts.reverse();
        }
        let (mut taken, mut count) = (0.0, 0.0);
        for (section, length) in parts {
            let nominal = self.model.section(section).segment_length;
            let reached = count + length / nominal;
            if reached > MERGE_BELOW && size - reached > MERGE_BELOW + SAME_PLACE && reached < SPLIT_ABOVE {
                return (taken + length) / rest;
            } else if reached >= 1.0 {
                return (taken + (1.0 - count) * nominal) / rest;
            }
            (taken, count) = (taken + length, reached);
        }
        self.free_rest(segment) / rest / size
    }

    /// Splits a long segment, or merges a short one, which lies `before` a sliding node or after it.
    fn resize(&mut self, segment: usize, before: bool) {
        if self.size(segment) > SPLIT_ABOVE {
            let share = self.far_share(segment, before);
            return self.split(segment, if before { share } else { 1.0 - share });
        }
        // The node beyond moves out to make up the length that cutting the corner loses.
        let neighbour = segment + usize::from(!before);
        let (beyond, lost) = (if before { neighbour - 1 } else { neighbour + 1 }, self.shortcut(neighbour));
        let corner = self.state.nodes[neighbour].position;
        let own = self.material_now(segment);
        let wrapped = (beyond.min(neighbour).saturating_sub(1)..=beyond.max(neighbour) + 1)
            .any(|node| self.wrap_at(node).is_some());
        let yields = lost > 1e-9 * own.segment_length && !self.is_taken(beyond) && !wrapped;
        self.merge(neighbour);
        if yields {
            let node = beyond - usize::from(!before);
            let lengths = [node - 1, node].map(|segment| self.edge(segment).length);
            let lengths = if before { [lengths[0], lengths[1] + lost] } else { [lengths[0] + lost, lengths[1]] };
            self.keep_lengths(node, lengths, corner.lerp(self.state.nodes[node].position, 0.999));
        }
    }
}
