//! Where everything is during a step, and the move that is proposed next.

use glam::DVec3;
use rope_contact::{Closest, Pose, segment_segment};
use rope_core::math::turn;
use rope_core::motion::Moment;

use super::Candidate;
use crate::group::{Context, Group};
use crate::solid::{Form, Obstacle};
use crate::touch::Thing;

/// A node of a rope.
#[derive(Clone, Copy, Default)]
pub struct Point {
    /// Where it was when the step began.
    pub start: DVec3,
    /// How far it has come since.
    pub shift: DVec3,
    /// The move that is proposed.
    pub change: DVec3,
    /// Its rope's place in the group.
    pub rope: u32,
}

/// A body or an obstacle. Each pair holds a linear part and a rotation vector.
pub struct Solid {
    pub thing: Thing,
    /// None for a body that touches nothing.
    pub form: Option<Form>,
    /// Its pose when the step began.
    pub start: Pose,
    pub shift: [DVec3; 2],
    pub change: [DVec3; 2],
    /// An obstacle's whole shift in this step.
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
    /// A point of the stage.
    Node(u32),
    /// From that point to the next.
    Segment(u32),
    /// One of the stage's feelers.
    Feeler(u32),
}

#[derive(Clone, Copy)]
pub enum Target {
    /// From this point of the stage to the next.
    Segment(u32),
    /// The pair's feature of this solid of the stage.
    Solid(u32),
}

#[derive(Default)]
pub struct Stage {
    /// The nodes of the group's ropes, one rope after another.
    pub points: Vec<Point>,
    /// Each rope's first point.
    pub first: Vec<usize>,
    /// The group's bodies in their order, then the obstacles.
    pub solids: Vec<Solid>,
    /// Points and segments of solids: the solid, and the two ends in its shape's frame.
    pub feelers: Vec<(u32, [DVec3; 2])>,
}

impl Point {
    /// Where it is after `share` of its change.
    #[inline]
    pub fn at(&self, share: f64) -> DVec3 {
        self.start + if share == 0.0 { self.shift } else { self.shift + self.change * share }
    }
}

impl Solid {
    fn new(thing: Thing, form: Option<Form>, start: Pose, goal: [DVec3; 2]) -> Self {
        let frame = form.as_ref().map_or(start, |form| form.frame(&start));
        let turns = form.as_ref().is_some_and(|form| form.core_reach() > 0.0);
        let fixed = !matches!(thing, Thing::Body(_)) && goal == [DVec3::ZERO; 2];
        Self { thing, form, start, shift: [DVec3::ZERO; 2], change: goal, goal, frame, turns, fixed }
    }

    /// Where its shape's frame is after `share` of its change.
    #[inline(always)]
    pub fn frame_at(&self, share: f64) -> Pose {
        if self.fixed || share == 0.0 || self.change == [DVec3::ZERO; 2] { self.frame } else { self.moved_frame(share) }
    }

    fn moved_frame(&self, share: f64) -> Pose {
        let [linear, angular] = [0, 1].map(|part| self.shift[part] + self.change[part] * share);
        let pose = Pose { position: self.start.position + linear, rotation: turn::exp(angular) * self.start.rotation };
        self.form.as_ref().map_or(pose, |form| form.frame(&pose))
    }

    /// The displacement of its point that is now at `point`, under a small `motion`.
    #[inline]
    pub fn carries(&self, motion: [DVec3; 2], point: DVec3) -> DVec3 {
        motion[0] + motion[1].cross(point - self.frame.position)
    }
}

impl Stage {
    /// Sets the stage for a step from one moment to another. Each obstacle's change is its whole motion.
    pub fn set(&mut self, group: &Group, context: &Context, moments: [Moment; 2]) {
        self.points.clear();
        self.first.clear();
        self.solids.clear();
        self.feelers.clear();
        for (rope, (_, own)) in (0..).zip(&group.ropes) {
            self.first.push(self.points.len());
            self.points.extend(own.nodes.iter().map(|node| Point { start: node.position, rope, ..Point::default() }));
        }
        for (slot, body) in &group.bodies {
            self.solids.push(Solid::new(Thing::Body(*slot), body.form.clone(), body.pose, [DVec3::ZERO; 2]));
        }
        let seabed = Obstacle::seabed(context.environment).filter(|_| !group.bodies.is_empty());
        let obstacles =
            crate::system::filled(context.obstacles).map(|(slot, obstacle)| (Thing::Obstacle(slot), obstacle));
        for (thing, obstacle) in obstacles.chain(seabed.iter().map(|seabed| (Thing::Seabed, seabed))) {
            let [from, to] = moments.map(|moment| obstacle.pose_at(moment));
            let turned = if from.rotation == to.rotation {
                DVec3::ZERO
            } else {
                turn::log(to.rotation * from.rotation.conjugate())
            };
            self.solids.push(Solid::new(
                thing,
                Some(obstacle.form.clone()),
                from,
                [to.position - from.position, turned],
            ));
        }
    }

    /// Makes `share` of the proposed move. What is left of it stays proposed.
    pub fn advance(&mut self, share: f64) {
        for point in &mut self.points {
            point.shift += point.change * share;
            point.change *= 1.0 - share;
        }
        for solid in &mut self.solids {
            solid.frame = solid.frame_at(share);
            solid.shift = [0, 1].map(|part| solid.shift[part] + solid.change[part] * share);
            solid.change = solid.change.map(|change| change * (1.0 - share));
        }
    }

    /// The points of the rope with this place in the group.
    pub fn points_of(&self, rope: usize) -> std::ops::Range<usize> {
        self.first[rope]..self.first.get(rope + 1).copied().unwrap_or(self.points.len())
    }

    /// The places in the group of the ropes that a candidate is between.
    #[inline]
    pub fn ropes_of(&self, candidate: &Candidate) -> impl Iterator<Item = usize> {
        let probe = if let Probe::Node(point) | Probe::Segment(point) = candidate.probe { Some(point) } else { None };
        let target = if let Target::Segment(point) = candidate.target { Some(point) } else { None };
        probe.into_iter().chain(target).map(|point| self.points[point as usize].rope as usize)
    }

    /// The vector from a point to the next.
    #[inline]
    pub fn edge(&self, point: usize) -> DVec3 {
        let (a, b) = (&self.points[point], &self.points[point + 1]);
        (b.start - a.start) + (b.shift - a.shift)
    }

    /// A probe's two ends after `share` of the proposed move.
    #[inline(always)]
    pub fn ends(&self, probe: Probe, share: f64) -> [DVec3; 2] {
        match probe {
            Probe::Node(point) => [self.points[point as usize].at(share); 2],
            Probe::Segment(point) => [self.points[point as usize].at(share), self.points[point as usize + 1].at(share)],
            Probe::Feeler(feeler) => {
                let (solid, ends) = self.feelers[feeler as usize];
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
                let Some(Form { shape, .. }) = &solid.form else {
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
