//! Taking nodes out of a rope without taking it through anything.

use glam::DVec3;
use rope_contact::{Aabb, point_segment};
use rope_core::def::{Bending, MAX_SEGMENTS};
use rope_core::rope::{Rope, StartingPath, Wrap};
use rope_core::tuning::remeshing::{MERGE_BELOW, SPLIT_ABOVE};

use super::solids::{Catch, Solids};
use crate::tuning::wrapping::{CATCH_OVERLAP, COARSE, MOST_NODES};

/// Whether a rope may have sliding contacts. A rod keeps its shape in its nodes, and flexion springs need even segments.
pub fn can_wrap(rope: &Rope) -> bool {
    let flexes = rope.model.bending == Bending::Flexion && rope.model.any(|own| own.bending_stiffness > 0.0);
    rope.model.collide && rope.state.material_frames.is_empty() && !flexes
}

/// Bends `segment` over every ridge that it catches on as it is pulled straight from a corner at `apex`, of those that
/// are `wanted`. Returns how many nodes that adds.
fn drape(
    rope: &mut Rope,
    segment: usize,
    apex: DVec3,
    solids: &Solids,
    wanted: impl Fn(&Rope, usize, &Catch) -> bool,
) -> usize {
    let (mut next, mut added) = (segment, 0);
    while next <= segment + added && added < MOST_NODES && rope.segments() < MAX_SEGMENTS {
        let catch = solids.first_catch(rope, next, apex, |catch| wanted(rope, next, catch));
        match catch.and_then(|catch| solids.wrap(rope, next, &catch)) {
            Some(()) => added += 1,
            None => next += 1,
        }
    }
    added
}

/// A free node that has come too close to a sliding contact.
pub fn crowding_node(rope: &Rope) -> Option<usize> {
    let mut sides =
        rope.state.sliding_contacts().flat_map(|(wrap, _)| [0, 1].map(|side| Rope::beside(wrap.node, side)));
    sides.find(|&(node, segment)| rope.size(segment) < MERGE_BELOW && !rope.is_taken(node)).map(|(node, _)| node)
}

/// A sliding contact, and those that are joined to it by segments too short to hold a free node. None for a sheave.
pub fn cluster<'a>(rope: &'a Rope, wrap: &'a Wrap) -> impl Iterator<Item = &'a Wrap> {
    let onwards = move |side: usize| {
        std::iter::successors(Some(wrap), move |wrap| {
            let (neighbour, segment) = Rope::beside(wrap.node, side);
            rope.wrap_at(neighbour).filter(|_| rope.size(segment) < MERGE_BELOW)
        })
        .take_while(|wrap| wrap.contact.is_some())
    };
    onwards(0).chain(onwards(1).skip(1))
}

/// Merges away every such node.
pub fn tighten(rope: &mut Rope, solids: &Solids) {
    while let Some(node) = crowding_node(rope) {
        let apex = rope.state.nodes[node].position;
        rope.merge_into_wrap(node);
        drape(rope, node - 1, apex, solids, |_, _, _| true);
    }
}

/// A node that a wrap has left behind, and that is no longer needed because the rope has run straight there.
pub fn needless_node(rope: &Rope) -> Option<usize> {
    (1..rope.segments()).take_while(|_| rope.state.extra_nodes.is_some()).find(|&node| {
        let (nodes, own) = (&rope.state.nodes[node - 1..=node], rope.model.least(|own| own.segment_length));
        let short =
            nodes[0].rest.min(nodes[1].rest) < MERGE_BELOW * own && nodes[0].rest + nodes[1].rest < SPLIT_ABOVE * own;
        let straight = || {
            let [a, b] = [node - 1, node].map(|segment| rope.edge(segment).vector());
            let aside = a.reject_from_normalized((a + b).normalize_or_zero()).length();
            aside < CATCH_OVERLAP * rope.material_now(node).radius
                && rope.shortcut(node) < 0.01 * (nodes[0].strain * nodes[0].rest).abs()
        };
        short && straight() && !rope.is_taken(node)
    })
}

/// Whether the rope leaves the circle of a `catch` by `room` segments before it comes to an end, a pin or a load, going
/// from `node` towards this `side`.
pub fn has_room(rope: &Rope, mut node: usize, side: usize, catch: &Catch, room: f64) -> bool {
    let nominal = rope.material_now(node.min(rope.segments() - 1)).segment_length;
    for _ in 0..MOST_NODES {
        let arm = catch.arm_to(rope.state.nodes[node].position);
        let free = (arm.length_squared() - catch.radius * catch.radius).max(0.0).sqrt() / nominal;
        if rope.is_taken(node) {
            return free > room || rope.is_sliding_contact(node);
        } else if free > MERGE_BELOW {
            return true;
        }
        node = Rope::beside(node, side).0;
    }
    false
}

/// Where a rope that has not moved yet is fine enough to follow its `path` round a solid, moves its nodes out until its chords
/// are as long as their arcs. They would otherwise start crushed.
fn stand_off(rope: &mut Rope, path: &StartingPath, solids: &Solids) {
    let mut distance = 0.0;
    let shortfall = |segment: usize| {
        let span = [distance, distance + rope.state.nodes[segment].rest];
        distance = span[1];
        (span[1] - span[0]) * (1.0 + path.strain(span)) - rope.edge(segment).length
    };
    let shortfalls: Vec<f64> = (0..rope.segments()).map(shortfall).collect();
    let shift = |node: usize| {
        let (outwards, own) = (rope.edge(node - 1).tangent - rope.edge(node).tangent, rope.material_now(node));
        let (position, mut lies_on) = (rope.state.nodes[node].position, false);
        solids.ridges_in(&Aabb::from_points([position]).grow(2.0 * own.radius), |_, _, ridge| {
            let height = point_segment(position, ridge.ends[0], ridge.ends[1]).distance - ridge.radius;
            lies_on |= height < 2.0 * own.radius && own.segment_length <= COARSE * (ridge.radius + own.radius);
        });
        let shift = outwards * (shortfalls[node - 1].midpoint(shortfalls[node]) / outwards.length_squared());
        (lies_on && !rope.is_taken(node) && shift.is_finite()).then(|| (node, shift.clamp_length_max(own.radius)))
    };
    let shifts: Vec<_> = (1..rope.segments())
        .filter(|_| rope.model.collide && rope.state.material_frames.is_empty())
        .filter_map(shift)
        .collect();
    if !shifts.is_empty() {
        shifts.into_iter().for_each(|(node, shift)| rope.state.nodes[node].position += shift);
        rope.measure_strains();
    }
}

/// Gives a rope that has not moved yet the wraps which its segments need to go round all that its `path` goes round.
///
/// The far node of each segment is drawn along the path from the near one, and the segment catches on what it meets.
pub fn along_path(rope: &mut Rope, path: &StartingPath, solids: &Solids) {
    stand_off(rope, path, solids);
    let (mut segment, mut distance) = (0, 0.0);
    let lay_on = can_wrap(rope);
    let ends: Vec<(f64, u32)> = rope.state.nodes.windows(2).map(|pair| (pair[0].rest, pair[1].label)).collect();
    for (rest, label) in ends.into_iter().filter(|_| lay_on) {
        let corners = path.corners([distance, distance + rest]);
        distance += rest;
        let Some(mut end) = (segment + 1..rope.state.nodes.len()).find(|&node| rope.state.nodes[node].label == label)
        else {
            break;
        };
        let goal = rope.state.nodes[end].position;
        if meets_coarse_ridge(rope, end - 1, corners, solids) {
            let mut apex = rope.state.nodes[end - 1].position;
            for &corner in corners.iter().chain([&goal]) {
                rope.state.nodes[end].position = corner;
                rope.seat_wraps();
                end += drape(rope, end - 1, apex, solids, |rope, segment, catch| catch.is_coarse(rope, segment));
                apex = corner;
            }
        }
        segment = end;
    }
    tighten(rope, solids);
    rope.remesh();
    rope.lay_wraps_along(path);
}

/// Whether the part of a path that a segment stands for, which has these `corners`, comes near a ridge that the segment
/// is too long to follow.
fn meets_coarse_ridge(rope: &Rope, segment: usize, corners: &[DVec3], solids: &Solids) -> bool {
    let (own, mut met) = (rope.material_now(segment), false);
    let region = Aabb::from_points(corners.iter().copied().chain(rope.free_ends(segment)));
    let coarse = |radius: f64| own.segment_length > COARSE * (radius + own.radius);
    solids.ridges_in(&region.grow(own.radius), |_, _, ridge| met |= coarse(ridge.radius));
    met
}
