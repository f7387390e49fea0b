//! The trial configuration: where everything is during a step, and the move that is proposed next.

use glam::DVec3;
use rope_contact::{Closest, Pose, segment_segment};
use rope_core::math::turn;
use rope_core::time::Instant;

use super::Candidate;
use crate::model::Thing;
use crate::model::{Collider, Obstacle};
use crate::model::{Context, Island};

/// A node of a rope.
#[derive(Clone, Copy, Default)]
pub struct Point {
    /// Where it was when the step began.
    pub start: DVec3,
    /// How far it has come since.
    pub displacement: DVec3,
    /// The move that is proposed.
    pub increment: DVec3,
    /// Its rope's place in the island.
    pub rope: u32,
}

/// A body or an obstacle. Each pair holds a linear part and a rotation vector.
pub struct Solid {
    pub thing: Thing,
    /// None for a body that touches nothing.
    pub collider: Option<Collider>,
    /// Its pose when the step began.
    pub start: Pose,
    pub displacement: [DVec3; 2],
    pub increment: [DVec3; 2],
    /// An obstacle's whole displacement in this step.
    pub goal: [DVec3; 2],
    /// Where its shape's frame is now.
    pub frame: Pose,
    /// Whether turning it moves its core.
    pub turns: bool,
    /// Whether it is an obstacle that stays put in this step.
    pub fixed: bool,
}

#[derive(Clone, Copy)]
pub enum Probe {
    /// A point of the trial configuration.
    Node(u32),
    /// From that point to the next.
    Segment(u32),
    /// One of the trial configuration's body features.
    BodyFeature(u32),
}

#[derive(Clone, Copy)]
pub enum Target {
    /// From this point of the trial configuration to the next.
    Segment(u32),
    /// The pair's feature of this solid of the trial configuration.
    Solid(u32),
}

#[derive(Default)]
pub struct TrialConfiguration {
    /// The nodes of the island's ropes, one rope after another.
    pub points: Vec<Point>,
    /// For each point: from it to the ends of the free parts of the segments before and after it. Empty if there are no wraps.
    pub reaches: Vec<[DVec3; 2]>,
    /// Each rope's first point.
    pub first: Vec<usize>,
    /// The island's bodies in their order, then the obstacles.
    pub solids: Vec<Solid>,
    /// Points and segments of solids: the solid, and the two ends in its shape's frame.
    pub body_features: Vec<(u32, [DVec3; 2])>,
}

impl Point {
    /// Where it is after `share` of its increment.
    #[inline]
    pub fn at(&self, share: f64) -> DVec3 {
        self.start + if share == 0.0 { self.displacement } else { self.displacement + self.increment * share }
    }
}

impl Solid {
    fn new(thing: Thing, collider: Option<Collider>, start: Pose, goal: [DVec3; 2]) -> Self {
        let frame = collider.as_ref().map_or(start, |collider| collider.frame(&start));
        let turns = collider.as_ref().is_some_and(|collider| collider.core_reach() > 0.0);
        let fixed = !matches!(thing, Thing::Body(_)) && goal == [DVec3::ZERO; 2];
        Self { thing, collider, start, displacement: [DVec3::ZERO; 2], increment: goal, goal, frame, turns, fixed }
    }

    /// Where its shape's frame is after `share` of its increment.
    #[inline(always)]
    pub fn frame_at(&self, share: f64) -> Pose {
        if self.fixed || share == 0.0 || self.increment == [DVec3::ZERO; 2] {
            self.frame
        } else {
            self.moved_frame(share)
        }
    }

    fn moved_frame(&self, share: f64) -> Pose {
        let [linear, angular] = [0, 1].map(|part| self.displacement[part] + self.increment[part] * share);
        let pose = Pose { position: self.start.position + linear, rotation: turn::exp(angular) * self.start.rotation };
        self.collider.as_ref().map_or(pose, |collider| collider.frame(&pose))
    }

    /// How it is turned now.
    pub fn rotation(&self) -> glam::DQuat {
        (turn::exp(self.displacement[1]) * self.start.rotation).normalize()
    }

    /// The displacement of its point that is now at `point`, under a small `motion`.
    #[inline]
    pub fn carries(&self, motion: [DVec3; 2], point: DVec3) -> DVec3 {
        motion[0] + motion[1].cross(point - self.frame.position)
    }

    /// What [`carries`](Self::carries) leaves out of that point's displacement so far, since the point went along an arc.
    #[inline]
    pub fn curving(&self, point: DVec3) -> DVec3 {
        let (angular, arm) = (self.displacement[1], point - self.frame.position);
        if angular == DVec3::ZERO { angular } else { arm - turn::exp(-angular) * arm - angular.cross(arm) }
    }
}

impl TrialConfiguration {
    /// Begins a step from one instant to another. Each obstacle's increment is its whole motion.
    pub fn set(&mut self, island: &Island, context: &Context, instants: [Instant; 2]) {
        self.points.clear();
        self.first.clear();
        self.solids.clear();
        self.body_features.clear();
        for (rope, (_, own)) in (0..).zip(&island.ropes) {
            self.first.push(self.points.len());
            self.points.extend(own.state.nodes.iter().map(|node| Point {
                start: node.position,
                rope,
                ..Point::default()
            }));
        }
        self.reaches.clear();
        for ((_, rope), first) in island.ropes.iter().zip(&self.first) {
            for wrap in &rope.state.wraps {
                self.reaches.resize(self.points.len(), [DVec3::ZERO; 2]);
                self.reaches[first + wrap.node] = wrap.sides.map(|side| side.reach);
            }
        }
        for (slot, body) in &island.bodies {
            self.solids.push(Solid::new(Thing::Body(*slot), body.collider.clone(), body.pose, [DVec3::ZERO; 2]));
        }
        let seabed = context.environment.seabed().filter(|_| !island.bodies.is_empty()).map(Obstacle::of_seabed);
        let obstacles =
            crate::model::filled(context.obstacles).map(|(slot, obstacle)| (Thing::Obstacle(slot), obstacle));
        for (thing, obstacle) in obstacles.chain(seabed.iter().map(|seabed| (Thing::Seabed, seabed))) {
            let [from, to] = instants.map(|instant| obstacle.motion.pose_at(instant));
            let turned = if from.rotation == to.rotation {
                DVec3::ZERO
            } else {
                turn::log(to.rotation * from.rotation.conjugate())
            };
            self.solids.push(Solid::new(
                thing,
                Some(obstacle.collider.clone()),
                from,
                [to.position - from.position, turned],
            ));
        }
    }

    /// Makes `share` of the proposed move. What is left of it stays proposed.
    pub fn advance(&mut self, share: f64) {
        for point in &mut self.points {
            point.displacement += point.increment * share;
            point.increment *= 1.0 - share;
        }
        for solid in &mut self.solids {
            solid.frame = solid.frame_at(share);
            solid.displacement = [0, 1].map(|part| solid.displacement[part] + solid.increment[part] * share);
            solid.increment = solid.increment.map(|increment| increment * (1.0 - share));
        }
    }

    /// The points of the rope with this place in the island.
    pub fn points_of(&self, rope: usize) -> std::ops::Range<usize> {
        self.first[rope]..self.first.get(rope + 1).copied().unwrap_or(self.points.len())
    }

    /// The places in the island of the ropes that a candidate is between.
    #[inline]
    pub fn ropes_of(&self, candidate: &Candidate) -> impl Iterator<Item = usize> {
        let probe = if let Probe::Node(point) | Probe::Segment(point) = candidate.probe { Some(point) } else { None };
        let target = if let Target::Segment(point) = candidate.target { Some(point) } else { None };
        probe.into_iter().chain(target).map(|point| self.points[point as usize].rope as usize)
    }

    /// From a point and the next to the ends of the free part of their segment. None if there are no wraps.
    #[inline(always)]
    pub fn reaches_of(&self, point: usize) -> Option<[DVec3; 2]> {
        self.reaches.get(point..point + 2).map(|pair| [pair[0][1], pair[1][0]])
    }

    /// The vector of the free part of the segment from a point to the next.
    #[inline]
    pub fn edge(&self, point: usize) -> DVec3 {
        let (a, b) = (&self.points[point], &self.points[point + 1]);
        let chord = (b.start - a.start) + (b.displacement - a.displacement);
        self.reaches_of(point).map_or(chord, |[from, to]| chord + to - from)
    }

    /// A probe's two ends after `share` of the proposed move.
    #[inline(always)]
    pub fn ends(&self, probe: Probe, share: f64) -> [DVec3; 2] {
        match probe {
            Probe::Node(point) => [self.points[point as usize].at(share); 2],
            Probe::Segment(point) => {
                let ends = [self.points[point as usize].at(share), self.points[point as usize + 1].at(share)];
                self.reaches_of(point as usize).map_or(ends, |[from, to]| [ends[0] + from, ends[1] + to])
            }
            Probe::BodyFeature(feature) => {
                let (solid, ends) = self.body_features[feature as usize];
                let frame = self.solids[solid as usize].frame_at(share);
                ends.map(|end| frame.apply(end))
            }
        }
    }

    /// The closest points of a candidate after `share` of the proposed move, in the world.
    pub fn closest(&self, candidate: &Candidate, share: f64) -> Closest {
        self.closest_to(candidate, self.ends(candidate.probe, share), share)
    }

    /// The same before the move.
    pub(super) fn closest_now(&self, candidate: &Candidate) -> Closest {
        self.closest_to(candidate, self.ends(candidate.probe, 0.0), 0.0)
    }

    /// The same, for a probe with these ends.
    #[inline(always)]
    pub fn closest_to(&self, candidate: &Candidate, [a, b]: [DVec3; 2], share: f64) -> Closest {
        match candidate.target {
            Target::Segment(point) => {
                let [c, d] = self.ends(Probe::Segment(point), share);
                segment_segment(a, b, c, d)
            }
            Target::Solid(solid) => {
                let solid = &self.solids[solid as usize];
                let Some(Collider { shape, .. }) = &solid.collider else {
                    unreachable!("only solids with a form are gathered")
                };
                let (frame, feature) = (solid.frame_at(share), candidate.pair.feature);
                let turned = frame.rotation != glam::DQuat::IDENTITY;
                let local = |point: DVec3| if turned { frame.unapply(point) } else { point - frame.position };
                let closest = match candidate.pair.segment {
                    true => shape.closest_to_segment(feature, local(a), local(b)),
                    false => shape.closest_to_point(feature, local(a)),
                };
                match turned {
                    true => Closest {
                        normal: frame.rotation * closest.normal,
                        point: frame.apply(closest.point),
                        ..closest
                    },
                    false => Closest { point: closest.point + frame.position, ..closest },
                }
            }
        }
    }
}
