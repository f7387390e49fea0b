//! Lists the pairs that might touch: those whose cages meet.

use std::f64::consts::PI;

use glam::DVec3;
use rope_contact::{Aabb, BroadPhase, Shape};
use rope_core::rope::Rope;

use super::cages::Cages;
use super::{Candidate, Probe, Solid, Stage, Target};
use crate::group::Group;
use crate::touch::{Pair, Thing};

/// Edges of solids at less than this angle are parallel, rad.
const PARALLEL: f64 = 0.01;
/// More pairs than this in one group are a tangle that no step could solve.
const MOST_CANDIDATES: usize = 4_000_000;

#[derive(Default)]
pub struct Gatherer {
    pub candidates: Vec<Candidate>,
    pub cages: Cages,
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

/// A box in a solid's own frame that holds `region` however the solid moves within its cage.
fn seen_from(solid: &Solid, region: &Aabb) -> Aabb {
    let local = solid.frame.unapply_aabb(region);
    if solid.change == [DVec3::ZERO; 2] { local } else { local.union(&solid.frame_at(1.0).unapply_aabb(region)) }
}

/// Calls `visit` for the features of `solid` that a point, or a segment, in `region` might touch.
#[inline(always)]
fn features(solid: &Solid, cage: &Aabb, region: &Aabb, segment: bool, visit: impl FnMut(u32)) {
    let Some(form) = solid.form.as_ref().filter(|_| cage.overlaps(region)) else { return };
    // A body's move may yet change, so all of its few features count.
    let local = if matches!(solid.thing, Thing::Body(_)) {
        form.shape.bounds().unwrap_or(*region)
    } else {
        seen_from(solid, region)
    };
    if segment { form.shape.segment_features(&local, visit) } else { form.shape.point_features(&local, visit) }
}

impl Gatherer {
    /// Whether the proposed move leaves everything in its cage.
    pub fn covers(&self, stage: &Stage) -> bool {
        self.cages.hold_points(stage) && self.cages.hold_bodies(stage)
    }

    /// Makes new cages round the proposed move, and lists the pairs whose cages meet. Returns false if there are
    /// absurdly many.
    pub fn gather(&mut self, stage: &mut Stage, group: &Group) -> bool {
        self.known.clear();
        self.list_all(stage, group)
    }

    /// Brings the list up to date with a move that it does not cover. It leaves out the pairs that were `taken` from
    /// it, and returns false if there are absurdly many.
    pub fn regather<'a>(
        &mut self,
        stage: &mut Stage,
        group: &Group,
        taken: impl Iterator<Item = &'a Candidate>,
    ) -> bool {
        let all = !self.cages.hold_bodies(stage);
        if !all {
            self.cages.renew_strays(stage, group);
        }
        self.known.clear();
        self.known
            .extend(taken.filter(|candidate| all || self.cages.is_renewed(candidate)).map(|taken| taken.pair.key()));
        self.known.sort_unstable();
        if all {
            return self.list_all(stage, group);
        }
        self.candidates.retain(|candidate| !self.cages.is_renewed(candidate));
        self.list_ropes(stage, group);
        self.candidates.len() < MOST_CANDIDATES
    }

    /// Lists the pairs of the nodes that have new cages.
    fn list_ropes(&mut self, stage: &Stage, group: &Group) {
        for (index, (_, rope)) in group.ropes.iter().enumerate() {
            if rope.properties.collide && self.cages.renewed[stage.points_of(index)].contains(&true) {
                self.rope_against_solids(stage, group, index);
            }
        }
        self.ropes_against_ropes(stage, group);
    }

    fn list_all(&mut self, stage: &mut Stage, group: &Group) -> bool {
        self.candidates.clear();
        self.coordinates.clear();
        for (_, rope) in &group.ropes {
            self.coordinates
                .extend(rope.nodes.iter().scan(0.0, |sum, node| Some(std::mem::replace(sum, *sum + node.rest))));
        }
        self.cages.renew_all(stage, group);
        self.list_ropes(stage, group);
        for body in 0..group.bodies.len() {
            for other in body + 1..stage.solids.len() {
                // The host sees to contacts among its own things.
                let hosted = |index: usize| group.bodies.get(index).is_none_or(|(_, body)| body.guest.is_some());
                if !(hosted(body) && hosted(other)) && self.cages.solids[body].overlaps(&self.cages.solids[other]) {
                    self.solid_against_solid(stage, body, other);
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
        let radius = rope.properties.radius;
        self.buried.clear();
        for hold in &rope.holds {
            let start = solid.form.as_ref().map_or(solid.start, |form| form.frame(&solid.start));
            let pin = start.unapply(rope.nodes[hold.node].position);
            let height = shape.distance_to_segment(pin, pin, radius);
            if height < 0.99 * radius {
                let across = shape.bounds().map_or(-height, |bounds| (bounds.max - pin).max(pin - bounds.min).length());
                let reach = if height < -radius { across.min(-8.0 * height) } else { 0.0 } + 2.0 * radius;
                let at = self.coordinates[first + hold.node];
                self.buried.push([at - reach, at + reach]);
            }
        }
    }

    fn rope_against_solids(&mut self, stage: &Stage, group: &Group, index: usize) {
        let ((slot, rope), first) = (&group.ropes[index], stage.first[index]);
        let (radius, count) = (rope.properties.radius, rope.nodes.len());
        let whole =
            self.cages.points[first..first + count].iter().fold(Aabb::EMPTY, |all, cage| all.union(cage)).grow(radius);
        for (number, solid) in (0..).zip(&stage.solids) {
            let cage = self.cages.solids[number as usize];
            let Some(form) = solid.form.as_ref().filter(|_| solid.thing != Thing::Seabed && cage.overlaps(&whole))
            else {
                continue;
            };
            self.bury(rope, first, solid, &form.shape);
            let sizes = [radius + form.shape.radius(), radius];
            for (point, node) in (first..).zip(&rope.nodes) {
                // Against a plane, a segment's ends say all.
                for segment in
                    [false, true].into_iter().filter(|&segment| !(segment && matches!(form.shape, Shape::Plane)))
                {
                    let last = point + usize::from(segment);
                    let wanted = if segment { node.intact > 0.0 } else { node.free > 0.0 };
                    let buried = |&[from, to]: &[f64; 2]| self.coordinates[last] > from && self.coordinates[point] < to;
                    if !wanted
                        || !(self.cages.renewed[point] || self.cages.renewed[last])
                        || self.buried.iter().any(buried)
                    {
                        continue;
                    }
                    let region = self.cages.points[point].union(&self.cages.points[last]).grow(radius);
                    let probe = if segment { Probe::Segment(point as u32) } else { Probe::Node(point as u32) };
                    features(solid, &cage, &region, segment, |feature| {
                        let pair =
                            Pair { probe: Thing::Rope(*slot), part: node.label, segment, target: solid.thing, feature };
                        self.push(Candidate::new(&stage.solids, pair, probe, Target::Solid(number), sizes));
                    });
                }
            }
        }
    }

    fn ropes_against_ropes(&mut self, stage: &Stage, group: &Group) {
        let colliding = group.ropes.iter().filter(|(_, rope)| rope.properties.collide).count();
        self.boxes.clear();
        self.renewed.clear();
        self.segments.clear();
        for ((_, rope), &first) in group.ropes.iter().zip(&stage.first) {
            if rope.properties.self_collision || rope.properties.collide && colliding > 1 {
                for (point, _) in (first..).zip(&rope.nodes).filter(|(_, node)| node.intact > 0.0) {
                    self.boxes.push(
                        self.cages.points[point].union(&self.cages.points[point + 1]).grow(rope.properties.radius),
                    );
                    self.renewed.push(self.cages.renewed[point] || self.cages.renewed[point + 1]);
                    self.segments.push(point as u32);
                }
            }
        }
        let (mut phase, boxes) = (std::mem::take(&mut self.phase), std::mem::take(&mut self.boxes));
        let renewed = std::mem::take(&mut self.renewed);
        phase.pairs_of(&boxes, renewed.contains(&false).then_some(&renewed), |a, b| {
            let points = [a, b].map(|index| self.segments[index as usize] as usize);
            let ropes = points.map(|point| stage.points[point].rope as usize);
            let [(slot, rope), (other_slot, other)] = ropes.map(|index| &group.ropes[index]);
            let thickness = rope.properties.radius + other.properties.radius;
            let meet = if ropes[0] == ropes[1] {
                rope.properties.self_collision
            } else {
                rope.properties.collide && other.properties.collide
            };
            if meet && self.apart_along_ropes(stage, group, points) >= PI * thickness / 2.0 {
                let (part, feature) = (
                    rope.nodes[points[0] - stage.first[ropes[0]]].label,
                    other.nodes[points[1] - stage.first[ropes[1]]].label,
                );
                let pair =
                    Pair { probe: Thing::Rope(*slot), part, segment: true, target: Thing::Rope(*other_slot), feature };
                let (probe, target) = (Probe::Segment(points[0] as u32), Target::Segment(points[1] as u32));
                self.push(Candidate::new(&stage.solids, pair, probe, target, [thickness; 2]));
            }
        });
        (self.phase, self.boxes, self.renewed) = (phase, boxes, renewed);
    }

    /// The least length of rope between two segments, within one rope or by way of a junction.
    fn apart_along_ropes(&self, stage: &Stage, group: &Group, [a, b]: [usize; 2]) -> f64 {
        let mut least = f64::INFINITY;
        if stage.points[a].rope == stage.points[b].rope {
            least = self.coordinates[b] - self.coordinates[a + 1];
        }
        let to_end = |point: usize, end: crate::system::End| {
            let index = stage.points[point].rope as usize;
            let (slot, rope) = &group.ropes[index];
            let last = self.coordinates[stage.first[index] + rope.segments()];
            (*slot == end.rope)
                .then(|| if end.last { last - self.coordinates[point + 1] } else { self.coordinates[point] })
        };
        // A junction's knots all begin with its first end.
        for knots in group.knots.chunk_by(|one, next| one[0] == next[0]) {
            let nearest =
                |point| knots.iter().flatten().filter_map(|&end| to_end(point, end)).fold(f64::INFINITY, f64::min);
            least = least.min(nearest(a) + nearest(b));
        }
        least
    }

    fn solid_against_solid(&mut self, stage: &mut Stage, body: usize, other: usize) {
        self.feel(stage, body, other, true);
        // Corners and edges alone would miss what pokes into a face, or lies along an edge.
        if stage.solids[body].turns {
            self.feel(stage, other, body, false);
        }
    }

    /// Tests the points of one solid, and its segments if `edges`, against another.
    fn feel(&mut self, stage: &mut Stage, from: usize, to: usize, edges: bool) {
        let Stage { solids, feelers, .. } = stage;
        let (own, target) = (&solids[from], &solids[to]);
        let (Some(form), Some(target_form)) = (&own.form, &target.form) else { return };
        let (own_cage, cage) = (self.cages.solids[from], self.cages.solids[to]);
        let thickness = form.shape.radius() + target_form.shape.radius();
        let skin = [form, target_form]
            .map(|form| form.shape.radius())
            .into_iter()
            .filter(|&radius| radius > 0.0)
            .fold(0.02, f64::min);
        let mut test = |part: u32, ends: [DVec3; 2], segment: bool| {
            let probe = Probe::Feeler(feelers.len() as u32);
            feelers.push((from as u32, ends));
            features(target, &cage, &own_cage, segment, |feature| {
                // Parallel edges have no one closest point, and their ends are tested anyway.
                let parallel = |[a, b]: [DVec3; 2]| {
                    let (along, other) = (own.frame.rotation * (ends[1] - ends[0]), target.frame.rotation * (b - a));
                    along.cross(other).length_squared()
                        < PARALLEL * PARALLEL * along.length_squared() * other.length_squared()
                };
                if segment && target_form.shape.probe_segments().nth(feature as usize).is_some_and(parallel) {
                    return;
                }
                let pair = Pair { probe: own.thing, part, segment, target: target.thing, feature };
                self.push(Candidate::new(solids, pair, probe, Target::Solid(to as u32), [thickness, skin]));
            });
        };
        (0..).zip(form.shape.probe_points()).for_each(|(part, point)| test(part, [point; 2], false));
        (0..).zip(form.shape.probe_segments()).filter(|_| edges).for_each(|(part, ends)| test(part, ends, true));
        match &form.shape {
            &Shape::Cylinder { half_length, radius } => (0..16).for_each(|part| {
                let (sin, cos) = libm::sincos(f64::from(part / 2) * PI / 4.0);
                test(
                    part,
                    [DVec3::new(radius * cos, if part % 2 == 0 { half_length } else { -half_length }, radius * sin); 2],
                    false,
                );
            }),
            Shape::Mesh(mesh) => form.shape.point_features(&seen_from(own, &cage), |triangle| {
                for (corner, vertex) in (0..).zip(mesh.triangles()[triangle as usize]) {
                    test(3 * triangle + corner, [mesh.vertices()[vertex as usize]; 2], false);
                }
            }),
            _ => {}
        }
    }
}
