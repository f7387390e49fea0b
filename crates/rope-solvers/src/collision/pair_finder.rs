//! Lists the pairs that might touch: those whose fat AABBs meet.

use std::f64::consts::PI;

use glam::DVec3;
use rope_contact::{Aabb, BroadPhase, Ridge, Shape, ShapeProbe};
use rope_core::rope::{Pin, Rope};

use super::fat_aabbs::FatAabbs;
use super::{Candidate, Probe, Solid, Target, TrialConfiguration};
use crate::model::{End, Island, Pair, STAND_IN, Thing};
use crate::tuning::collision::{MOST_CANDIDATES, PARALLEL, TAPED, THICKEST_SKIN};

#[derive(Default)]
pub struct PairFinder {
    pub candidates: Vec<Candidate>,
    pub fat_aabbs: FatAabbs,
    /// Each point's unstretched distance from its rope's start.
    coordinates: Vec<f64>,
    /// The stretches of a rope that pass into a solid to a pin.
    buried: Vec<[f64; 2]>,
    /// The segments that can touch other segments: their boxes, whether those are new, and their first points.
    boxes: Vec<Aabb>,
    renewed: Vec<bool>,
    segments: Vec<u32>,
    /// The keys of pairs that are not to be listed again, sorted.
    known: Vec<u128>,
    phase: BroadPhase,
}

/// A box in a solid's own frame that holds `region` however the solid moves within its fat AABB.
fn seen_from(solid: &Solid, region: &Aabb) -> Aabb {
    let local = solid.frame.unapply_aabb(region);
    if solid.increment == [DVec3::ZERO; 2] { local } else { local.union(&solid.frame_at(1.0).unapply_aabb(region)) }
}

/// Calls `visit` for the features of `solid` that a point, or a segment, in `region` might touch. The solid has this fat
/// AABB and [room](FatAabbs::room).
#[inline(always)]
fn features(
    solid: &Solid,
    (fat_aabb, room): (&Aabb, Option<f64>),
    region: &Aabb,
    segment: bool,
    visit: impl FnMut(u32),
) {
    let Some(collider) = solid.collider.as_ref().filter(|_| fat_aabb.overlaps(region)) else { return };
    let local = match (room, solid.thing) {
        (Some(room), _) => seen_from(solid, &region.grow(room)),
        // A body's move may yet change, so all of its few features count.
        (None, Thing::Body(_)) => collider.shape.bounds().unwrap_or(*region),
        (None, _) => seen_from(solid, region),
    };
    if segment { collider.shape.segment_features(&local, visit) } else { collider.shape.point_features(&local, visit) }
}

/// The feature of `solid` that a rope is wrapped round at `node`.
#[inline(always)]
fn wrapped_feature(rope: &Rope, node: usize, solid: Thing) -> Option<u32> {
    let contact = rope.wrap_at(node)?.contact.as_ref()?;
    (Thing::from(contact.support) == solid).then_some(contact.feature)
}

impl PairFinder {
    /// Whether the proposed move leaves everything in its fat AABB.
    pub fn covers(&self, trial: &TrialConfiguration) -> bool {
        self.fat_aabbs.contain_points(trial) && self.fat_aabbs.contain_bodies(trial)
    }

    /// Makes new fat AABBs round the proposed move, and lists the pairs whose fat AABBs meet. Returns false if there are
    /// absurdly many.
    pub fn gather(&mut self, trial: &mut TrialConfiguration, island: &Island) -> bool {
        self.known.clear();
        self.list_all(trial, island)
    }

    /// Brings the list up to date with a move that it does not cover. It leaves out the pairs that were `taken` from
    /// it, and returns false if there are absurdly many.
    pub fn regather<'a>(
        &mut self,
        trial: &mut TrialConfiguration,
        island: &Island,
        taken: impl Iterator<Item = &'a Candidate>,
    ) -> bool {
        let all = !self.fat_aabbs.contain_bodies(trial);
        if !all {
            self.fat_aabbs.renew_strays(trial, island);
        }
        self.known.clear();
        self.known.extend(
            taken.filter(|candidate| all || self.fat_aabbs.is_renewed(candidate)).map(|taken| taken.pair.key()),
        );
        self.known.sort_unstable();
        if all {
            return self.list_all(trial, island);
        }
        self.candidates.retain(|candidate| !self.fat_aabbs.is_renewed(candidate));
        self.list_ropes(trial, island);
        self.candidates.len() < MOST_CANDIDATES
    }

    /// Lists the pairs of the nodes that have new fat AABBs.
    fn list_ropes(&mut self, trial: &TrialConfiguration, island: &Island) {
        for (index, (_, rope)) in island.ropes.iter().enumerate() {
            if rope.model.collide && self.fat_aabbs.renewed[trial.points_of(index)].contains(&true) {
                self.rope_against_solids(trial, island, index);
            }
        }
        self.ropes_against_ropes(trial, island);
    }

    fn list_all(&mut self, trial: &mut TrialConfiguration, island: &Island) -> bool {
        self.candidates.clear();
        self.coordinates.clear();
        for (_, rope) in &island.ropes {
            self.coordinates
                .extend(rope.state.nodes.iter().scan(0.0, |sum, node| Some(std::mem::replace(sum, *sum + node.rest))));
        }
        self.fat_aabbs.renew_all(trial, island);
        self.list_ropes(trial, island);
        for body in 0..island.bodies.len() {
            for other in body + 1..trial.solids.len() {
                // The host sees to contacts among its own things.
                let hosted = |index: usize| island.bodies.get(index).is_none_or(|(_, body)| body.external.is_some());
                if !(hosted(body) && hosted(other) || island.are_jointed(body, other))
                    && self.fat_aabbs.solids[body].overlaps(&self.fat_aabbs.solids[other])
                {
                    self.solid_against_solid(trial, body, other);
                }
            }
        }
        self.candidates.len() < MOST_CANDIDATES
    }

    #[inline(always)]
    fn push(&mut self, candidate: Candidate) {
        let is_known = !self.known.is_empty() && self.known.binary_search(&candidate.pair.key()).is_ok();
        if self.candidates.len() < MOST_CANDIDATES && !is_known {
            self.candidates.push(candidate);
        }
    }

    /// Finds the stretches of `rope` that have to lie in `solid`, because a pin holds them there.
    fn bury(&mut self, rope: &Rope, first: usize, solid: &Solid, shape: &Shape) {
        self.buried.clear();
        let yields = |pin: &Pin| pin.max_force.is_some() || pin.junction().is_some();
        for pin in rope.state.pins.iter().filter(|pin| pin.key != STAND_IN && !yields(pin)) {
            let radius = rope.radius_at(pin.node);
            let start = solid.collider.as_ref().map_or(solid.start, |collider| collider.frame(&solid.start));
            let point = start.unapply(rope.state.nodes[pin.node].position);
            let height = shape.distance_to_segment(point, point, radius);
            if height < 0.99 * radius {
                let across =
                    shape.bounds().map_or(-height, |bounds| (bounds.max - point).max(point - bounds.min).length());
                let reach = if height < -radius { across.min(-8.0 * height) } else { 0.0 } + 2.0 * radius;
                let at = self.coordinates[first + pin.node];
                self.buried.push([at - reach, at + reach]);
            }
        }
    }

    fn rope_against_solids(&mut self, trial: &TrialConfiguration, island: &Island, index: usize) {
        let ((slot, rope), first) = (&island.ropes[index], trial.first[index]);
        let (radius, count) = (rope.model.greatest(|section| section.radius), rope.state.nodes.len());
        let whole = self.fat_aabbs.points[first..first + count]
            .iter()
            .fold(Aabb::EMPTY, |all, fat_aabb| all.union(fat_aabb))
            .grow(radius + rope.state.wraps.iter().map(|wrap| 2.0 * wrap.radius).fold(0.0, f64::max));
        for (number, solid) in (0..).zip(&trial.solids) {
            let fat_aabb = self.fat_aabbs.solids[number as usize];
            let Some(collider) =
                solid.collider.as_ref().filter(|_| solid.thing != Thing::Seabed && fat_aabb.overlaps(&whole))
            else {
                continue;
            };
            self.bury(rope, first, solid, &collider.shape);
            for (point, node) in (first..).zip(&rope.state.nodes) {
                // Against a plane, a segment's ends say all.
                for segment in
                    [false, true].into_iter().filter(|&segment| !(segment && matches!(collider.shape, Shape::Plane)))
                {
                    let last = point + usize::from(segment);
                    let wanted = if segment { node.intact > 0.0 } else { rope.cache.lumps[point - first].free > 0.0 };
                    let buried = |&[from, to]: &[f64; 2]| self.coordinates[last] > from && self.coordinates[point] < to;
                    if !wanted
                        || !(self.fat_aabbs.renewed[point] || self.fat_aabbs.renewed[last])
                        || self.buried.iter().any(buried)
                    {
                        continue;
                    }
                    let radius = if segment {
                        rope.segment_properties(point - first).radius
                    } else {
                        rope.radius_at(point - first)
                    };
                    let sizes = [radius + collider.shape.radius(), radius];
                    let region =
                        if segment { self.fat_aabbs.of_segment(trial, point) } else { self.fat_aabbs.points[point] };
                    let region = region.grow(radius);
                    let wrapped = [point, last].map(|end| wrapped_feature(rope, end - first, solid.thing));
                    let probe = if segment { Probe::Segment(point as u32) } else { Probe::Node(point as u32) };
                    features(solid, (&fat_aabb, self.fat_aabbs.room(number as usize)), &region, segment, |feature| {
                        // A wrap keeps itself on its solid, and its segments clear of the feature that it goes round.
                        if wrapped.iter().flatten().any(|&own| !segment || own == feature) {
                            return;
                        }
                        let pair =
                            Pair { probe: Thing::Rope(*slot), part: node.label, segment, target: solid.thing, feature };
                        self.push(Candidate::new(&trial.solids, pair, probe, Target::Solid(number), sizes));
                    });
                }
            }
        }
    }

    fn ropes_against_ropes(&mut self, trial: &TrialConfiguration, island: &Island) {
        let colliding = island.ropes.iter().filter(|(_, rope)| rope.model.collide).count();
        self.boxes.clear();
        self.renewed.clear();
        self.segments.clear();
        for ((_, rope), &first) in island.ropes.iter().zip(&trial.first) {
            if rope.model.self_collision || rope.model.collide && colliding > 1 {
                for (point, _) in (first..).zip(&rope.state.nodes).filter(|(_, node)| node.intact > 0.0) {
                    self.boxes.push(
                        self.fat_aabbs.of_segment(trial, point).grow(rope.segment_properties(point - first).radius),
                    );
                    self.renewed.push(self.fat_aabbs.renewed[point] || self.fat_aabbs.renewed[point + 1]);
                    self.segments.push(point as u32);
                }
            }
        }
        let (mut phase, boxes) = (std::mem::take(&mut self.phase), std::mem::take(&mut self.boxes));
        let renewed = std::mem::take(&mut self.renewed);
        phase.pairs_of(&boxes, renewed.contains(&false).then_some(&renewed), |a, b| {
            let points = [a, b].map(|index| self.segments[index as usize] as usize);
            let ropes = points.map(|point| trial.points[point].rope as usize);
            let [(slot, rope), (other_slot, other)] = ropes.map(|index| &island.ropes[index]);
            let segments = [0, 1].map(|side| points[side] - trial.first[ropes[side]]);
            let thickness = rope.segment_properties(segments[0]).radius + other.segment_properties(segments[1]).radius;
            let meet = if ropes[0] == ropes[1] {
                rope.model.self_collision
            } else {
                rope.model.collide && other.model.collide
            };
            let reach = PI * thickness / 2.0;
            if meet
                && self.apart_along_ropes(trial, island, points) >= reach
                && !self.share_an_eye(trial, island, points, thickness, reach)
            {
                let (part, feature) = (rope.state.nodes[segments[0]].label, other.state.nodes[segments[1]].label);
                let pair =
                    Pair { probe: Thing::Rope(*slot), part, segment: true, target: Thing::Rope(*other_slot), feature };
                let (probe, target) = (Probe::Segment(points[0] as u32), Target::Segment(points[1] as u32));
                self.push(Candidate::new(&trial.solids, pair, probe, target, [thickness; 2]));
            }
        });
        (self.phase, self.boxes, self.renewed) = (phase, boxes, renewed);
    }

    /// The least length of rope between two segments, within one rope or by way of a junction.
    fn apart_along_ropes(&self, trial: &TrialConfiguration, island: &Island, [a, b]: [usize; 2]) -> f64 {
        let mut least = f64::INFINITY;
        if trial.points[a].rope == trial.points[b].rope {
            least = self.coordinates[b] - self.coordinates[a + 1];
        }
        let to_end = |point: usize, end: End| {
            let index = trial.points[point].rope as usize;
            let (slot, rope) = &island.ropes[index];
            let last = self.coordinates[trial.first[index] + rope.segments()];
            (*slot == end.rope)
                .then(|| if end.last { last - self.coordinates[point + 1] } else { self.coordinates[point] })
        };
        // A junction's pairs all begin with its first end.
        for pairs in island.junctions.chunk_by(|one, next| one[0] == next[0]) {
            let nearest =
                |point| pairs.iter().flatten().filter_map(|&end| to_end(point, end)).fold(f64::INFINITY, f64::min);
            least = least.min(nearest(a) + nearest(b));
        }
        for (junction, along) in
            self.pins_from(trial, island, a).filter_map(|(pin, along)| Some((pin.junction()?, along)))
        {
            let others = self.pins_from(trial, island, b).filter(|(pin, _)| pin.junction() == Some(junction));
            least = others.fold(least, |least, (_, more)| least.min((along + more) / TAPED));
        }
        least
    }

    /// The pins on the rope of the segment that begins at `point`, each with the length of rope between the two.
    fn pins_from<'a>(
        &'a self,
        trial: &TrialConfiguration,
        island: &'a Island,
        point: usize,
    ) -> impl Iterator<Item = (&'a Pin, f64)> + use<'a> {
        let index = trial.points[point].rope as usize;
        let first = trial.first[index];
        island.ropes[index].1.state.pins.iter().map(move |pin| {
            let at = self.coordinates[first + pin.node];
            (pin, (self.coordinates[point] - at).max(at - self.coordinates[point + 1]).max(0.0))
        })
    }

    /// Whether two segments are within `reach` of each other by way of pins on one body that are less than `thickness`
    /// apart. Their ropes meet there as in a junction, and could never be pushed clear.
    fn share_an_eye(
        &self,
        trial: &TrialConfiguration,
        island: &Island,
        [a, b]: [usize; 2],
        thickness: f64,
        reach: f64,
    ) -> bool {
        let eyes = |point: usize| {
            self.pins_from(trial, island, point).filter_map(|(pin, along)| Some((pin.drive.body()?, along)))
        };
        !island.bodies.is_empty()
            && eyes(a).any(|((body, offset), along)| {
                eyes(b).any(|((other, place), more)| {
                    body == other && offset.distance(place) < thickness && along + more < reach
                })
            })
    }

    fn solid_against_solid(&mut self, trial: &mut TrialConfiguration, body: usize, other: usize) {
        self.test_features(trial, body, other, true);
        // Corners and edges alone would miss what pokes into a face, or lies along an edge.
        if trial.solids[body].turns {
            self.test_features(trial, other, body, false);
        }
    }

    /// Tests the points of one solid, and its segments if `edges`, against another.
    fn test_features(&mut self, trial: &mut TrialConfiguration, from: usize, to: usize, edges: bool) {
        let TrialConfiguration { solids, body_features, .. } = trial;
        let (own, target) = (&solids[from], &solids[to]);
        let (Some(collider), Some(target_collider)) = (&own.collider, &target.collider) else { return };
        let ([own_aabb, fat_aabb], [own_room, room]) =
            ([from, to].map(|solid| self.fat_aabbs.solids[solid]), [from, to].map(|solid| self.fat_aabbs.room(solid)));
        let [margin, target_margin] = [(own, collider), (target, target_collider)]
            .map(|(solid, collider)| if matches!(solid.thing, Thing::Body(_)) { collider.margin() } else { 0.0 });
        let mut reached = false;
        features(target, (&fat_aabb, room), &own_aabb.grow(margin), false, |_| reached = true);
        if !reached {
            return;
        }
        let near = if fat_aabb.min.is_finite() {
            seen_from(own, &fat_aabb.grow(own_room.unwrap_or(0.0) + margin))
        } else {
            fat_aabb
        };
        let frames = [own.frame, own.frame_at(1.0)];
        collider.shape.probes(&near, margin, &mut |ShapeProbe { number, ends, segment, radius }| {
            let radii = [radius, target_collider.shape.radius()];
            let thickness = if radii == [0.0; 2] { target_margin } else { radii[0] + radii[1] };
            let skin =
                radii.into_iter().chain([thickness]).filter(|&radius| radius > 0.0).fold(THICKEST_SKIN, f64::min);
            let region = own_room.map_or(own_aabb.grow(margin), |room| {
                Aabb::from_points(frames.iter().flat_map(|frame| ends.map(|end| frame.apply(end))))
                    .grow(room + thickness)
            });
            let (probe, known) = (Probe::BodyFeature(body_features.len() as u32), self.candidates.len());
            features(target, (&fat_aabb, room), &region, segment, |feature| {
                // Parallel edges have no one closest point, and their ends are tested anyway.
                let parallel = |Ridge { ends: [a, b], .. }| {
                    let (along, other) = (own.frame.rotation * (ends[1] - ends[0]), target.frame.rotation * (b - a));
                    along.cross(other).length_squared()
                        < PARALLEL * PARALLEL * along.length_squared() * other.length_squared()
                };
                let round = matches!(target_collider.shape.owner(feature).0, Shape::Cylinder { .. });
                if !segment || edges && (round || !target_collider.shape.ridge(feature).is_some_and(parallel)) {
                    let pair = Pair { probe: own.thing, part: number, segment, target: target.thing, feature };
                    self.push(Candidate::new(solids, pair, probe, Target::Solid(to as u32), [thickness, skin]));
                }
            });
            body_features.extend((self.candidates.len() > known).then_some((from as u32, ends)));
        });
    }
}
