//! Conservative advancement: how much of a proposed move is sure not to take one core through another.
//!
//! Features are convex, so the plane through the closest points separates a probe from its target. They cannot meet
//! before the gap along that plane's normal has closed, however fast they slide.

use glam::DVec3;
use rope_contact::Shape;
use rope_core::math::Real;

use super::{Candidate, Probe, Target, TrialConfiguration};
use crate::tuning::collision::{CLOSING, DEEPEST, MOST_ROUNDS};

impl TrialConfiguration {
    /// The most by which the proposed move can close a candidate's gap along `normal`.
    #[inline(always)]
    pub fn approach(&self, candidate: &Candidate, normal: DVec3) -> f64 {
        let Some([a, b]) = candidate.movers else { return self.relative_approach(candidate, normal) };
        let receding = |point: u32| normal.dot(self.points[point as usize].increment);
        let least = receding(a).at_most(receding(b));
        // Its negative part, without a branch, which could not be predicted.
        (least.abs() - least) / 2.0
    }

    fn relative_approach(&self, candidate: &Candidate, normal: DVec3) -> f64 {
        let point = |index: u32| self.points[index as usize].increment;
        let (increments, mut curving) = match candidate.probe {
            Probe::Node(index) => ([point(index); 2], 0.0),
            Probe::Segment(index) => ([point(index), point(index + 1)], 0.0),
            Probe::BodyFeature(feature) => {
                let (solid, ends) = self.body_features[feature as usize];
                let solid = &self.solids[solid as usize];
                let curving = solid.increment[1].length_squared() * ends[0].length().max(ends[1].length()) / 2.0;
                (ends.map(|end| solid.carries(solid.increment, solid.frame.apply(end))), curving)
            }
        };
        let receding = match candidate.target {
            Target::Segment(index) => {
                let advancing = normal.dot(point(index)).max(normal.dot(point(index + 1)));
                increments.map(|increment| normal.dot(increment) - advancing)
            }
            Target::Solid(solid) => match &self.solids[solid as usize] {
                solid if solid.turns && solid.increment[1] != DVec3::ZERO => {
                    let (ends, angle) = (self.ends(candidate.probe, 0.0), solid.increment[1].length());
                    let relative = [0, 1].map(|end| increments[end] - solid.carries(solid.increment, ends[end]));
                    let arm = ends[0].distance(solid.frame.position).max(ends[1].distance(solid.frame.position));
                    curving += angle * (relative[0].length().max(relative[1].length()) + angle * arm / 2.0);
                    relative.map(|increment| normal.dot(increment))
                }
                solid => increments.map(|increment| normal.dot(increment - solid.increment[0])),
            },
        };
        (curving - receding[0].min(receding[1])).max(0.0)
    }

    /// The share of the proposed move after which the candidate has struck, or none if it is safe all the way.
    /// Lowers its bound to hold for any share.
    #[inline(always)]
    pub fn sweep(&self, candidate: &mut Candidate) -> Option<f64> {
        let approach = self.approach(candidate, candidate.normal);
        if candidate.bound - approach > DEEPEST * candidate.thickness {
            (candidate.bound, candidate.exact) = (candidate.bound - approach, false);
            return None;
        }
        self.sweep_closely(candidate)
    }

    #[inline(never)]
    fn sweep_closely(&self, candidate: &mut Candidate) -> Option<f64> {
        if !candidate.exact {
            candidate.measure(self);
        }
        let (first, mut approach) = (candidate.bound, self.approach(candidate, candidate.normal));
        (candidate.bound, candidate.exact) = (first - approach, false);
        // Nothing passes through a half-space, and a cylinder's rims are covered by its solid.
        let shape = if let Target::Solid(solid) = candidate.target {
            self.solids[solid as usize].collider.as_ref()
        } else {
            None
        };
        let exempt = match shape.map(|collider| collider.shape.owner(candidate.pair.feature)) {
            Some((Shape::Plane, _)) => true,
            Some((Shape::Cylinder { .. }, feature)) => feature > 0,
            _ => false,
        };
        if exempt || first <= 1e-3 * candidate.thickness {
            return None;
        }
        let floor = (DEEPEST * candidate.thickness).min(CLOSING * first);
        let struck = (floor + first.min(candidate.thickness)) / 2.0;
        let (mut share, mut distance) = (0.0, first);
        for _ in 0..MOST_ROUNDS {
            share += (distance - floor) / approach;
            if share >= 1.0 || share.is_nan() {
                return None;
            }
            let closest = self.closest(candidate, share);
            (distance, approach) = (closest.distance, self.approach(candidate, closest.normal));
            if distance <= struck {
                break;
            }
        }
        Some(share)
    }
}
