//! The path that a rope is laid along. Until the rope moves, pins and loads start on it and clamps take its direction.

use glam::DVec3;

use crate::def::check;
use crate::tuning::layout::STRAIGHT;

/// A polyline, and where along it each part of a rope lies.
#[derive(Clone, Debug, Default)]
pub struct StartingPath {
    /// Two or more, none the same as the one before, m.
    pub points: Vec<DVec3>,
    /// The length of the polyline up to each point, m.
    pub arcs: Vec<f64>,
    /// For the rope's start and each section's end: the unstretched distance, and the arc at which that lies, m.
    pub marks: Vec<[f64; 2]>,
}

impl StartingPath {
    /// The path through `points` of a rope whose sections have these unstretched and stretched lengths. None if the
    /// points are all the same.
    pub(super) fn new(points: &[DVec3], sections: &[[f64; 2]]) -> Option<Self> {
        let mut points = points.to_vec();
        points.dedup_by(|a, b| a.distance(*b) == 0.0);
        let mut arcs = vec![0.0];
        points.windows(2).for_each(|leg| arcs.push(arcs[arcs.len() - 1] + leg[0].distance(leg[1])));
        let scale = arcs[arcs.len() - 1] / sections.iter().map(|section| section[1]).sum::<f64>();
        let mut marks = vec![[0.0; 2]];
        for [length, stretched] in sections {
            let [distance, arc] = marks[marks.len() - 1];
            marks.push([distance + length, arc + stretched * scale]);
        }
        (points.len() > 1).then_some(Self { points, arcs, marks })
    }

    /// Checks a path that was read from a snapshot.
    pub(super) fn check(&self) -> check::Checked {
        let whole = self.points.len() > 1 && self.arcs.len() == self.points.len() && self.marks.len() > 1;
        let finite = self.points.iter().all(|point| point.is_finite())
            && self.arcs.iter().chain(self.marks.iter().flatten()).all(|figure| figure.is_finite());
        check::require(whole && finite && self.marks.is_sorted_by(|a, b| a[0] < b[0]), "path", "is damaged")
    }

    /// m.
    pub(super) fn length(&self) -> f64 {
        self.arcs[self.arcs.len() - 1]
    }

    /// The arc at which the rope's point at `distance` lies.
    pub(super) fn arc_of(&self, distance: f64) -> f64 {
        let next = self.marks.partition_point(|mark| mark[0] < distance).clamp(1, self.marks.len() - 1);
        let ([from, start], [to, end]) = (self.marks[next - 1], self.marks[next]);
        start + (end - start) * ((distance - from) / (to - from))
    }

    /// The number of the leg in which `arc` lies; at a point, the leg before it.
    fn leg_at(&self, arc: f64) -> usize {
        self.arcs.partition_point(|&other| other < arc).clamp(1, self.arcs.len() - 1) - 1
    }

    fn direction(&self, leg: usize) -> DVec3 {
        (self.points[leg + 1] - self.points[leg]).normalize_or_zero()
    }

    /// The point at `arc`.
    pub(super) fn point(&self, arc: f64) -> DVec3 {
        let leg = self.leg_at(arc);
        self.points[leg] + self.direction(leg) * (arc - self.arcs[leg])
    }

    /// The direction at `arc`; at a point, that of the leg before it.
    pub(super) fn tangent(&self, arc: f64) -> DVec3 {
        self.direction(self.leg_at(arc))
    }

    /// The angle by which it turns at an inner point, rad.
    pub(super) fn turn(&self, point: usize) -> f64 {
        let (before, after) = (self.direction(point - 1), self.direction(point));
        libm::atan2(before.cross(after).length(), before.dot(after))
    }

    /// The point near `arc` at which it turns, and the direction into that bend. Points within a curve are preferred,
    /// which have legs of less than `reach` on both sides.
    pub(super) fn bend_near(&self, arc: f64, reach: f64) -> Option<(DVec3, DVec3)> {
        let doubt = |&point: &usize| {
            let longest = (self.arcs[point] - self.arcs[point - 1]).max(self.arcs[point + 1] - self.arcs[point]);
            (self.arcs[point] - arc).abs() + longest.min(reach)
        };
        let turning = self.points_between(arc - reach, arc + reach).filter(|&point| self.turn(point) > STRAIGHT);
        let point = turning.min_by(|a, b| doubt(a).total_cmp(&doubt(b)))?;
        Some((self.points[point], (self.direction(point) - self.direction(point - 1)).normalize()))
    }

    /// The inner points between two of the rope's unstretched distances.
    pub fn corners(&self, [from, to]: [f64; 2]) -> &[DVec3] {
        self.points.get(self.points_between(self.arc_of(from), self.arc_of(to))).unwrap_or_default()
    }

    /// The strain of the rope that lies along it, between two unstretched distances.
    pub fn strain(&self, [from, to]: [f64; 2]) -> f64 {
        (self.arc_of(to) - self.arc_of(from)) / (to - from) - 1.0
    }

    /// Whether it turns anywhere.
    pub fn bends(&self) -> bool {
        (1..self.points.len() - 1).any(|point| self.turn(point) > STRAIGHT)
    }

    /// The numbers of the inner points whose arcs lie strictly between these.
    pub(super) fn points_between(&self, from: f64, to: f64) -> std::ops::Range<usize> {
        let first = self.arcs.partition_point(|&arc| arc <= from).max(1);
        first..self.arcs.partition_point(|&arc| arc < to).min(self.arcs.len() - 1)
    }
}
