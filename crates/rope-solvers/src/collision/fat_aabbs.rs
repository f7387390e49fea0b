//! A fat AABB is a box round where a node or a solid is and where it is going, with room to spare. A list of the pairs
//! whose fat AABBs meet is complete for as long as everything stays in its fat AABB.

use glam::DVec3;
use rope_contact::{Aabb, Closest, Shape};
use rope_core::math::Real;

use super::trial::Point;
use super::{Candidate, Probe, Solid, Target, TrialConfiguration};
use crate::model::{Island, Thing};
use crate::tuning::collision::{ROOM_BY_MOVE, ROOM_BY_RADIUS, ROOM_BY_WIDTH};

#[derive(Default)]
pub struct FatAabbs {
    pub points: Vec<Aabb>,
    /// Endless for a plane, and empty for a body without a collider.
    pub solids: Vec<Aabb>,
    /// For each body of many features: the displacement that it was going to have, and how far any of it may end from there.
    courses: Vec<Option<([DVec3; 2], f64)>>,
    /// Which points got their fat AABBs last.
    pub renewed: Vec<bool>,
}

fn contains(fat_aabb: &Aabb, inner: &Aabb) -> bool {
    fat_aabb.min.cmple(inner.min).all() && fat_aabb.max.cmpge(inner.max).all()
}

/// A box round a solid where it is and where it is going, and the length of that move.
fn swept(solid: &Solid) -> Option<(Aabb, f64)> {
    let collider = solid.collider.as_ref()?;
    let bounds = collider.shape.bounds()?;
    let turning = solid.increment[1].length() * collider.core_reach();
    let both = solid.frame.apply_aabb(&bounds).union(&solid.frame_at(1.0).apply_aabb(&bounds));
    Some((both.grow(turning * solid.increment[1].length() / 8.0), solid.increment[0].length() + turning))
}

fn of_point(point: &Point, radius: f64) -> Aabb {
    let room = ROOM_BY_RADIUS * radius + ROOM_BY_MOVE * point.increment.length();
    Aabb::from_points([point.at(0.0), point.at(1.0)]).grow(room)
}

fn of_solid(solid: &Solid) -> Aabb {
    match (swept(solid), solid.thing) {
        (Some((bounds, travel)), Thing::Body(_)) => {
            bounds.grow(ROOM_BY_MOVE * travel + ROOM_BY_WIDTH * (bounds.max - bounds.min).min_element())
        }
        (Some((bounds, _)), _) => bounds,
        (None, _) if solid.collider.is_some() => Aabb { min: DVec3::NEG_INFINITY, max: DVec3::INFINITY },
        (None, _) => Aabb::EMPTY,
    }
}

fn goal(solid: &Solid) -> [DVec3; 2] {
    [0, 1].map(|part| solid.displacement[part] + solid.increment[part])
}

fn course(solid: &Solid) -> Option<([DVec3; 2], f64)> {
    let intricate = |shape: &Shape| matches!(shape, Shape::Cylinder { .. } | Shape::Compound(_));
    let collider =
        solid.collider.as_ref().filter(|own| matches!(solid.thing, Thing::Body(_)) && intricate(&own.shape))?;
    let (bounds, travel) = swept(solid)?;
    let bulge = solid.increment[1].length_squared() * collider.core_reach() / 8.0;
    Some((goal(solid), ROOM_BY_MOVE * travel + ROOM_BY_WIDTH * (bounds.max - bounds.min).min_element() + bulge))
}

/// How far `fat_aabb` reaches from `point` along `direction`.
#[inline(always)]
fn farthest(fat_aabb: &Aabb, point: DVec3, direction: DVec3) -> f64 {
    let [low, high] = [direction * (fat_aabb.min - point), direction * (fat_aabb.max - point)];
    low.x.at_least(high.x) + low.y.at_least(high.y) + low.z.at_least(high.z)
}

fn stays(point: &Point, fat_aabb: &Aabb) -> bool {
    let end = point.at(1.0);
    contains(fat_aabb, &Aabb { min: end, max: end })
}

impl FatAabbs {
    /// Whether the proposed move leaves every node in its fat AABB.
    pub fn contain_points(&self, trial: &TrialConfiguration) -> bool {
        trial.points.iter().zip(&self.points).all(|(point, fat_aabb)| stays(point, fat_aabb))
    }

    /// Whether it leaves every body in its fat AABB.
    pub fn contain_bodies(&self, trial: &TrialConfiguration) -> bool {
        let mut bodies =
            trial.solids.iter().zip(&self.solids).filter(|(solid, _)| matches!(solid.thing, Thing::Body(_)));
        let keeps_to = |solid: &Solid, (course, room): ([DVec3; 2], f64)| {
            let [linear, angular] = [0, 1].map(|part| goal(solid)[part].distance(course[part]));
            linear + angular * solid.collider.as_ref().map_or(0.0, |own| own.core_reach()) <= room
        };
        bodies.all(|(solid, fat_aabb)| swept(solid).is_none_or(|(bounds, _)| contains(fat_aabb, &bounds)))
            && trial
                .solids
                .iter()
                .zip(&self.courses)
                .all(|(solid, course)| course.is_none_or(|course| keeps_to(solid, course)))
    }

    /// How far any point of a solid may stray from the move that it was making, m. None if it may go anywhere in its fat
    /// AABB, or is an obstacle.
    #[inline]
    pub fn room(&self, solid: usize) -> Option<f64> {
        self.courses[solid].map(|(_, room)| room)
    }

    /// Makes new fat AABBs for everything.
    pub fn renew_all(&mut self, trial: &TrialConfiguration, island: &Island) {
        self.points.clear();
        self.points.resize(trial.points.len(), Aabb::EMPTY);
        self.renew_strays(trial, island);
        self.solids.clear();
        self.solids.extend(trial.solids.iter().map(of_solid));
        self.courses.clear();
        self.courses.extend(trial.solids.iter().map(course));
    }

    /// Makes new fat AABBs for the nodes that would leave theirs.
    pub fn renew_strays(&mut self, trial: &TrialConfiguration, island: &Island) {
        self.renewed.clear();
        self.renewed.extend(trial.points.iter().zip(&mut self.points).enumerate().map(|(index, (point, fat_aabb))| {
            let strays = !stays(point, fat_aabb);
            if strays {
                let rope = point.rope as usize;
                *fat_aabb = of_point(point, island.ropes[rope].1.radius_at(index - trial.first[rope]));
            }
            strays
        }));
    }

    /// A box that holds the free part of the segment from `point` to the next.
    #[inline(always)]
    pub fn of_segment(&self, trial: &TrialConfiguration, point: usize) -> Aabb {
        let [a, b] = [self.points[point], self.points[point + 1]];
        let shifted = |own: Aabb, by: DVec3| Aabb { min: own.min + by, max: own.max + by };
        trial.reaches_of(point).map_or_else(|| a.union(&b), |[from, to]| shifted(a, from).union(&shifted(b, to)))
    }

    /// Whether the plane through a candidate's closest points keeps its two sides from touching, wherever in their
    /// fat AABBs they go.
    #[inline(always)]
    pub fn keep_apart(&self, trial: &TrialConfiguration, candidate: &Candidate, closest: &Closest) -> bool {
        let (Probe::Node(point) | Probe::Segment(point)) = candidate.probe else { return false };
        let wrapped = |point: u32| trial.reaches_of(point as usize).is_some_and(|reaches| reaches != [DVec3::ZERO; 2]);
        let target = match candidate.target {
            _ if wrapped(point) => return false,
            Target::Segment(other) if wrapped(other) => return false,
            Target::Segment(other) => self.reach([other, other + 1], closest.point, closest.normal),
            Target::Solid(solid) if trial.solids[solid as usize].fixed => 0.0,
            Target::Solid(_) => return false,
        };
        let ends = [point, point + u32::from(candidate.pair.segment)];
        -self.reach(ends, closest.point, -closest.normal) - target > candidate.thickness
    }

    /// The farthest from `origin` along `direction` that either of two nodes can get.
    #[inline(always)]
    fn reach(&self, [a, b]: [u32; 2], origin: DVec3, direction: DVec3) -> f64 {
        let [a, b] = [&self.points[a as usize], &self.points[b as usize]];
        farthest(a, origin, direction).at_least(farthest(b, origin, direction))
    }

    /// Whether a node of the candidate is among those that got their fat AABBs last.
    #[inline]
    pub fn is_renewed(&self, candidate: &Candidate) -> bool {
        let segment = |point: u32| self.renewed[point as usize] || self.renewed[point as usize + 1];
        let probe = match candidate.probe {
            Probe::Node(point) => self.renewed[point as usize],
            Probe::Segment(point) => segment(point),
            Probe::BodyFeature(_) => false,
        };
        probe || matches!(candidate.target, Target::Segment(point) if segment(point))
    }
}
