//! A cage is a box round where a node or a solid is and where it is going, with room to spare. A list of the pairs
//! whose cages meet is complete for as long as everything stays in its cage.

use glam::DVec3;
use rope_contact::{Aabb, Closest};
use rope_core::math::Real;

use super::stage::Point;
use super::{Candidate, Probe, Solid, Stage, Target};
use crate::group::Group;
use crate::touch::Thing;

/// A cage's spare room, as shares of a rope's radius, of a body's least width, and of the move.
const ROOM_BY_RADIUS: f64 = 0.15;
const ROOM_BY_WIDTH: f64 = 0.02;
const ROOM_BY_MOVE: f64 = 0.1;

#[derive(Default)]
pub struct Cages {
    pub points: Vec<Aabb>,
    /// Endless for a plane, and empty for a body without a form.
    pub solids: Vec<Aabb>,
    /// Which points got their cages last.
    pub renewed: Vec<bool>,
}

fn holds(cage: &Aabb, inner: &Aabb) -> bool {
    cage.min.cmple(inner.min).all() && cage.max.cmpge(inner.max).all()
}

/// A box round a solid where it is and where it is going, and the length of that move.
fn swept(solid: &Solid) -> Option<(Aabb, f64)> {
    let form = solid.form.as_ref()?;
    let bounds = form.shape.bounds()?;
    let turning = solid.change[1].length() * form.core_reach();
    let both = solid.frame.apply_aabb(&bounds).union(&solid.frame_at(1.0).apply_aabb(&bounds));
    Some((both.grow(turning * solid.change[1].length() / 8.0), solid.change[0].length() + turning))
}

fn of_point(point: &Point, radius: f64) -> Aabb {
    let room = ROOM_BY_RADIUS * radius + ROOM_BY_MOVE * point.change.length();
    Aabb::from_points([point.at(0.0), point.at(1.0)]).grow(room)
}

fn of_solid(solid: &Solid) -> Aabb {
    match (swept(solid), solid.thing) {
        (Some((bounds, travel)), Thing::Body(_)) => {
            bounds.grow(ROOM_BY_MOVE * travel + ROOM_BY_WIDTH * (bounds.max - bounds.min).min_element())
        }
        (Some((bounds, _)), _) => bounds,
        (None, _) if solid.form.is_some() => Aabb { min: DVec3::NEG_INFINITY, max: DVec3::INFINITY },
        (None, _) => Aabb::EMPTY,
    }
}

/// How far `cage` reaches from `point` along `direction`.
#[inline(always)]
fn farthest(cage: &Aabb, point: DVec3, direction: DVec3) -> f64 {
    let [low, high] = [direction * (cage.min - point), direction * (cage.max - point)];
    low.x.at_least(high.x) + low.y.at_least(high.y) + low.z.at_least(high.z)
}

fn stays(point: &Point, cage: &Aabb) -> bool {
    let end = point.at(1.0);
    holds(cage, &Aabb { min: end, max: end })
}

impl Cages {
    /// Whether the proposed move leaves every node in its cage.
    pub fn hold_points(&self, stage: &Stage) -> bool {
        stage.points.iter().zip(&self.points).all(|(point, cage)| stays(point, cage))
    }

    /// Whether it leaves every body in its cage.
    pub fn hold_bodies(&self, stage: &Stage) -> bool {
        let mut bodies =
            stage.solids.iter().zip(&self.solids).filter(|(solid, _)| matches!(solid.thing, Thing::Body(_)));
        bodies.all(|(solid, cage)| swept(solid).is_none_or(|(bounds, _)| holds(cage, &bounds)))
    }

    /// Makes new cages for everything.
    pub fn renew_all(&mut self, stage: &Stage, group: &Group) {
        self.points.clear();
        self.points.resize(stage.points.len(), Aabb::EMPTY);
        self.renew_strays(stage, group);
        self.solids.clear();
        self.solids.extend(stage.solids.iter().map(of_solid));
    }

    /// Makes new cages for the nodes that would leave theirs.
    pub fn renew_strays(&mut self, stage: &Stage, group: &Group) {
        self.renewed.clear();
        self.renewed.extend(stage.points.iter().zip(&mut self.points).map(|(point, cage)| {
            let strays = !stays(point, cage);
            if strays {
                *cage = of_point(point, group.ropes[point.rope as usize].1.properties.radius);
            }
            strays
        }));
    }

    /// Whether the plane through a candidate's closest points keeps its two sides from touching, wherever in their
    /// cages they go.
    #[inline(always)]
    pub fn keep_apart(&self, stage: &Stage, candidate: &Candidate, closest: &Closest) -> bool {
        let (Probe::Node(point) | Probe::Segment(point)) = candidate.probe else { return false };
        let target = match candidate.target {
            Target::Segment(other) => self.reach([other, other + 1], closest.point, closest.normal),
            Target::Solid(solid) if stage.solids[solid as usize].fixed => 0.0,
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

    /// Whether a node of the candidate is among those that got their cages last.
    #[inline]
    pub fn is_renewed(&self, candidate: &Candidate) -> bool {
        let segment = |point: u32| self.renewed[point as usize] || self.renewed[point as usize + 1];
        let probe = match candidate.probe {
            Probe::Node(point) => self.renewed[point as usize],
            Probe::Segment(point) => segment(point),
            Probe::Feeler(_) => false,
        };
        probe || matches!(candidate.target, Target::Segment(point) if segment(point))
    }
}
