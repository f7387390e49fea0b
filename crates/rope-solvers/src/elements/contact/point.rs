//! One contact within a step: a one-sided spring with Coulomb friction, solved by a semismooth Newton method.
//!
//! **Normal force.** While the contact is active it pushes with k times the overlap. The force λ that the linear solve
//! gives is carried, and decides whether it stays active; it joins when its gap closes. The stiffness k is set from
//! the forces about it so that the overlap is about 0.5 % of the rope's radius, whatever the scale of the scene. A soft
//! jacket has its own k, until it bottoms out.
//!
//! **Rolling.** When a segment tilts by θ on something round, the closest point slides along it and the gap shrinks
//! by R θ² / 2, where R is the radius of curvature seen along the segment. That adds λ R to the stiffness against
//! tilting, without which segments see-saw on a post.
//!
//! **Friction.** With s the slip since the contact last stuck, the force is −μ λ s / max(|s|, ε). The elastic slip, up
//! to ε = 0.01 % of the radius, is kept between steps, so nothing creeps. μ λ is taken from the last iteration, which
//! keeps the matrix symmetric. The direction w of the force is carried too (Chan, Golub and Mulet's primal-dual form).
//! Ropes that lie side by side roll round each other, so between them friction acts only along their length.

use glam::DVec3;
use rope_contact::{Closest, Shape};
use rope_core::math::{Mat3, Sym3};

use super::super::NewtonSystem;
use super::residual::{ContactResidual, FrictionResidual};
use crate::collision::{Candidate, Probe, Target, TrialConfiguration};
use crate::linalg::{Jacobian, JacobianBlock, SparseSystem};
use crate::model::{CachedContact, Thing};
use crate::tuning::contact::{CLOSED_GAP, ELASTIC_SLIP, MOST_RESTICKS, OVERLAP, SLID_OFF, TOO_DEEP};

#[derive(Clone, Copy)]
pub struct ContactPoint {
    pub candidate: Candidate,
    pub closest: Closest,
    pub friction: f64,
    pub restitution: f64,
    /// If it is between ropes that lie side by side: their direction. Otherwise zero.
    pub rolling: DVec3,
    /// k, and the most that it may be raised to, N/m.
    pub stiffness: f64,
    pub stiffest: f64,
    /// How far a soft jacket may be pressed in before k is raised, m. Otherwise 0.
    pub give: f64,
    /// See [`CachedContact::allowance`].
    pub allowance: f64,
    /// What that was when the step began.
    pub former_allowance: f64,
    /// The part of this step's easing that the spring is not stiffened to force through.
    pub eased: f64,
    /// λ, N; negative if the last solve had it pull.
    pub force: f64,
    /// λ when the step began, and the energy that its spring then had.
    former_force: f64,
    former_energy: f64,
    pub active: bool,
    /// The force that it bore when the probe slid off it, until a neighbour takes that over.
    pub shed: f64,
    /// Set when a move would have gone through it.
    pub struck: bool,
    /// The speed at which it was closing when the step began, if it was not bearing load then, m/s.
    pub arriving: Option<f64>,
    /// The elastic slip when the step began.
    pub slip: DVec3,
    pub stuck: bool,
    resticks: u8,
    /// w, and the friction on the probe that the last solve gave.
    direction: DVec3,
    pub traction: DVec3,
    /// Friction's part of the last system.
    grip: Sym3<f64>,
    /// The probe's displacement relative to the target since the step began, when it was last reviewed.
    displacement: DVec3,
    /// The whole force on the probe in the last solve that it took part in.
    pub exerted: DVec3,
    /// How far that left it from its laws.
    pub residual: ContactResidual,
}

fn spring_energy(force: f64, stiffness: f64) -> f64 {
    force.max(0.0).powi(2) / (2.0 * stiffness)
}

/// Adds a stiffness against tilting to the segment that starts at `point`.
fn tilt(matrix: &mut SparseSystem, point: u32, stiffness: Sym3<f64>) {
    matrix.node_spring([(point, -1.0), (point + 1, 1.0)], stiffness, DVec3::ZERO);
}

impl ContactPoint {
    pub fn new(candidate: Candidate, closest: Closest) -> Self {
        Self {
            displacement: DVec3::ZERO,
            exerted: DVec3::ZERO,
            residual: ContactResidual::default(),
            candidate,
            closest,
            friction: 0.0,
            restitution: 0.0,
            rolling: DVec3::ZERO,
            stiffness: 0.0,
            stiffest: 0.0,
            give: 0.0,
            allowance: 0.0,
            former_allowance: 0.0,
            eased: 0.0,
            force: 0.0,
            former_force: 0.0,
            former_energy: 0.0,
            active: false,
            shed: 0.0,
            struck: false,
            arriving: None,
            slip: DVec3::ZERO,
            stuck: false,
            resticks: 0,
            direction: DVec3::ZERO,
            traction: DVec3::ZERO,
            grip: Sym3::default(),
        }
    }

    /// Takes up from the last step.
    pub fn resume(&mut self, cached: &CachedContact) {
        let force = cached.force.dot(cached.normal);
        (self.force, self.active, self.slip) = (force, force > 0.0, cached.slip);
        (self.former_force, self.former_energy) = (force, spring_energy(force, cached.stiffness));
        self.direction = cached.slip / self.elastic_slip();
        self.stuck = self.direction.length_squared() < 1.0 - 1e-9;
    }

    /// What to keep of it if the step leaves it as it found it.
    pub fn as_resumed(&self, trial: &TrialConfiguration) -> CachedContact {
        let (normal, friction) = (self.closest.normal, self.direction * (-self.friction * self.force));
        let (pair, point, allowance) = (self.candidate.pair, self.point(trial), self.former_allowance);
        CachedContact {
            pair,
            point,
            normal,
            force: normal * self.force + friction,
            stiffness: self.stiffness,
            slip: self.slip,
            allowance,
        }
    }

    pub fn is_being_eased(&self) -> bool {
        self.former_allowance > 0.0 && self.former_allowance.is_finite()
    }

    pub fn gap(&self) -> f64 {
        self.closest.distance - self.candidate.thickness + self.allowance
    }

    fn elastic_slip(&self) -> f64 {
        ELASTIC_SLIP * self.candidate.skin
    }

    /// Where the surfaces meet.
    pub fn point(&self, trial: &TrialConfiguration) -> DVec3 {
        let radius = match self.candidate.target {
            Target::Solid(solid) => {
                trial.solids[solid as usize].collider.as_ref().map_or(0.0, |collider| collider.shape.radius())
            }
            Target::Segment(_) => self.closest.distance / 2.0,
        };
        self.closest.point + self.closest.normal * radius
    }

    /// Where a solid's motion is taken. For a rope that is its centre line: a rope has no motion about its own axis, so
    /// it can lie still on what turns only if all of it goes round as one piece.
    fn anchor(&self, trial: &TrialConfiguration) -> DVec3 {
        match self.candidate.probe {
            Probe::BodyFeature(_) => self.point(trial),
            _ => self.closest.point + self.closest.normal * self.closest.distance,
        }
    }

    /// The probe's displacement relative to the target: its blocks, and the obstacle's part with its sign.
    #[inline]
    pub fn jacobian(&self, system: &NewtonSystem) -> (Jacobian, Option<(usize, f64)>) {
        let (trial, mut jacobian, mut obstacle) = (&system.trial, Jacobian::NONE, None);
        let along = |jacobian: &mut Jacobian, point: u32, share: f64, sign: f64| {
            for (point, weight) in [(point, 1.0 - share), (point + 1, share)] {
                if weight > 0.0 {
                    jacobian.push(point as usize, JacobianBlock::Scale(weight * sign));
                }
            }
        };
        let mut solid = |jacobian: &mut Jacobian, index: usize, sign: f64| match trial.solids[index].thing {
            Thing::Body(_) => {
                jacobian.push_body(system.body(index), self.anchor(trial) - trial.solids[index].frame.position, sign)
            }
            _ => obstacle = Some((index, sign)),
        };
        match self.candidate.probe {
            Probe::Node(point) => along(&mut jacobian, point, 0.0, 1.0),
            Probe::Segment(point) => along(&mut jacobian, point, self.closest.s, 1.0),
            Probe::BodyFeature(feature) => solid(&mut jacobian, trial.body_features[feature as usize].0 as usize, 1.0),
        }
        match self.candidate.target {
            Target::Segment(point) => along(&mut jacobian, point, self.closest.t, -1.0),
            Target::Solid(index) => solid(&mut jacobian, index as usize, -1.0),
        }
        (jacobian, obstacle)
    }

    /// An obstacle's part of the relative displacement: so far, and still to come.
    pub fn carried(&self, trial: &TrialConfiguration, obstacle: Option<(usize, f64)>) -> [DVec3; 2] {
        let moving = obstacle
            .map(|(index, sign)| (&trial.solids[index], sign))
            .filter(|(solid, _)| solid.goal != [DVec3::ZERO; 2]);
        moving.map_or([DVec3::ZERO; 2], |(solid, sign)| {
            [solid.displacement, solid.increment].map(|motion| solid.carries(motion, self.anchor(trial)) * sign)
        })
    }

    /// The probe's `motion` relative to the target's, if nodes are all that move. That is so for nearly all contacts,
    /// and needs no Jacobian.
    #[inline(always)]
    pub fn between_nodes(&self, trial: &TrialConfiguration, motion: impl Fn(usize) -> DVec3) -> Option<DVec3> {
        let Closest { s, t, .. } = self.closest;
        let along = |point: u32, share: f64| motion(point as usize).lerp(motion(point as usize + 1), share);
        let fixed = |solid: u32| trial.solids[solid as usize].fixed;
        match (self.candidate.probe, self.candidate.target) {
            (Probe::Node(point), Target::Solid(solid)) if fixed(solid) => Some(motion(point as usize)),
            (Probe::Segment(point), Target::Solid(solid)) if fixed(solid) => Some(along(point, s)),
            (Probe::Segment(point), Target::Segment(other)) => Some(along(point, s) - along(other, t)),
            _ => None,
        }
    }

    /// The probe's displacement relative to the target: `SO_FAR` in the step, or by the move that is proposed.
    #[inline]
    fn relative<const SO_FAR: bool>(&self, system: &NewtonSystem) -> DVec3 {
        let blocks = if SO_FAR { &system.displacement } else { &system.increment };
        self.between_nodes(&system.trial, |point| blocks[point]).unwrap_or_else(|| {
            let (jacobian, obstacle) = self.jacobian(system);
            let (trial, linear) = (&system.trial, jacobian.times(blocks));
            let curving = match (self.candidate.probe, self.candidate.target) {
                (Probe::Node(_) | Probe::Segment(_), Target::Solid(solid)) if SO_FAR => {
                    trial.solids[solid as usize].curving(self.anchor(trial))
                }
                _ => DVec3::ZERO,
            };
            linear + self.carried(trial, obstacle)[usize::from(!SO_FAR)] - curving
        })
    }

    /// s, after this further relative displacement.
    fn slipped(&self, increment: DVec3) -> DVec3 {
        let slip = (self.slip + self.displacement + increment).reject_from_normalized(self.closest.normal);
        if self.rolling == DVec3::ZERO { slip } else { slip.reject_from_normalized(self.rolling_across()) }
    }

    /// The direction in which the probe rolls freely, in the plane of the contact.
    fn rolling_across(&self) -> DVec3 {
        self.rolling.cross(self.closest.normal).normalize_or(self.closest.normal)
    }

    /// The elastic slip to keep for the next step.
    pub fn kept_slip(&self) -> DVec3 {
        self.slipped(DVec3::ZERO).clamp_length_max(self.elastic_slip())
    }

    /// The most work that it should have done in the step, J: what its spring gave up, what an obstacle did by moving,
    /// which a rebound doubles, and what stiffening it does against a force of up to `weight`.
    pub fn most_work(&self, system: &NewtonSystem, weight: f64) -> f64 {
        let force = self.force.max(self.former_force);
        if force <= 0.0 {
            return 0.0;
        }
        let [carried, _] = self.carried(&system.trial, self.jacobian(system).1);
        self.former_energy - spring_energy(self.force, self.stiffness)
            + 2.0 * (1.0 + self.friction) * force * carried.length()
            + force.min(weight) * TOO_DEEP * OVERLAP * self.candidate.skin
    }

    /// Adds an active contact to the system.
    #[inline]
    pub fn assemble(&mut self, system: &mut NewtonSystem) {
        let (Closest { normal, s, .. }, limit) = (self.closest, self.friction * self.force.max(0.0));
        (self.grip, self.traction) = (Sym3::default(), DVec3::ZERO);
        if limit > 0.0 {
            let slip = self.slipped(DVec3::ZERO);
            self.stuck |= slip.length() <= self.elastic_slip();
            let stiffness = limit / if self.stuck { self.elastic_slip() } else { slip.length() };
            (self.grip, self.traction) = (Sym3::axial(normal, 0.0, stiffness), slip * -stiffness);
            let mut direction = self.direction.reject_from_normalized(normal);
            if self.rolling != DVec3::ZERO {
                self.grip = self.grip - Sym3::outer(self.rolling_across(), stiffness);
                direction = direction.reject_from_normalized(self.rolling_across());
            }
            if !self.stuck {
                self.grip = self.grip - Mat3::outer(direction, slip.normalize()).doubled() * (stiffness / 2.0);
            }
        }
        let stiffness = self.grip + Sym3::outer(normal, self.stiffness);
        let force = self.traction - normal * (self.stiffness * self.gap());
        match self.candidate.movers {
            Some([a, b]) if a == b => system.matrix.node_spring([(a, 1.0)], stiffness, force),
            Some([a, b]) => system.matrix.node_spring([(a, 1.0 - s), (b, s)], stiffness, force),
            None => {
                let (jacobian, obstacle) = self.jacobian(system);
                let [_, to_come] = self.carried(&system.trial, obstacle);
                system.matrix.spring(&jacobian, stiffness, force - stiffness.times(to_come));
            }
        }
        if self.force > 0.0 {
            self.resist_tilting(system);
        }
    }

    fn resist_tilting(&self, system: &mut NewtonSystem) {
        let Probe::Segment(point) = self.candidate.probe else { return };
        let (trial, Closest { normal, distance, s, t, .. }) = (&system.trial, self.closest);
        let (inside, edge) = (|share: f64| share > 0.0 && share < 1.0, trial.edge(point as usize));
        let (matrix, resisting) = (&mut system.matrix, |per_newton: f64| Sym3::outer(normal, self.force * per_newton));
        match self.candidate.target {
            Target::Solid(_) if inside(s) => {
                // The curvature along the segment, from how the normal turns a little way along it.
                let (step, length) = (1e-3, edge.length());
                let beside = trial.ends(self.candidate.probe, 0.0)[0] + edge * (s + step);
                let turned =
                    (trial.closest_to(&self.candidate, [beside; 2], 0.0).normal - normal).dot(edge) / (step * length);
                tilt(matrix, point, resisting(1.0 / (turned.max(1e-3) * length)));
            }
            Target::Segment(other) => {
                let across = trial.edge(other as usize);
                let (own, theirs) = (edge.length_squared() * (1.0 + 1e-3), across.length_squared());
                if inside(t) {
                    tilt(matrix, other, resisting(distance / theirs));
                }
                if inside(s) && inside(t) {
                    // When both points slide, only the part of this segment that lies across the other holds them.
                    let shared = edge.dot(across) / theirs;
                    let nodes = [(point, -1.0), (point + 1, 1.0), (other, shared), (other + 1, -shared)];
                    matrix.node_spring(nodes, resisting(distance / (own - shared * shared * theirs)), DVec3::ZERO);
                } else if inside(s) {
                    tilt(matrix, point, resisting(distance / own));
                }
            }
            Target::Solid(_) => {}
        }
    }

    /// Carries λ and w on to the solution.
    pub fn update(&mut self, system: &NewtonSystem) {
        let (increment, limit) = (self.relative::<false>(system), self.friction * self.force.max(0.0));
        let (before, after) = (self.slipped(DVec3::ZERO), self.slipped(increment));
        self.force = -self.stiffness * (self.gap() + self.closest.normal.dot(increment));
        self.traction -= self.grip.times(increment);
        if limit > 0.0 {
            self.direction = (self.traction / -limit).clamp_length_max(1.0);
        }
        let reversed = !self.stuck && limit > 0.0 && before.dot(after) < 0.0 && self.resticks < MOST_RESTICKS;
        self.resticks += u8::from(reversed);
        // A contact that was held may need more friction than it had, and be about to get it from a higher λ.
        let holds = self.stuck && limit > 0.0 && self.traction.length() <= self.friction * self.force;
        self.stuck = reversed || holds;
    }

    /// Whether the closest point has left the inside of a segment or a facet.
    fn has_slid_off(&self, before: &Closest, trial: &TrialConfiguration) -> bool {
        let at_end = |share: f64| share <= 0.0 || share >= 1.0;
        let faceted = match self.candidate.target {
            Target::Segment(_) => false,
            Target::Solid(solid) => trial.solids[solid as usize]
                .collider
                .as_ref()
                .is_some_and(|collider| matches!(collider.shape.owner(self.candidate.pair.feature).0, Shape::Mesh(_))),
        };
        let turned = before.normal.dot(self.closest.normal) < SLID_OFF;
        turned
            && match (self.candidate.pair.segment, self.candidate.target) {
                (true, Target::Segment(_)) => at_end(self.closest.s) || at_end(self.closest.t),
                (true, _) => at_end(self.closest.s) || faceted && at_end(self.closest.t),
                (false, _) => faceted,
            }
    }

    /// Takes over the force and friction of a neighbour that the probe has slid off.
    pub fn inherit(&mut self, force: f64, from: &Self) {
        if self.force <= 0.0 {
            (self.direction, self.slip, self.stuck) = (from.direction, from.slip, false);
        }
        (self.force, self.active) = (self.force.max(0.0) + force, true);
    }

    /// After a move: measures the contact again, and decides whether it is in the next system.
    #[inline]
    pub fn review(&mut self, system: &NewtonSystem) -> ContactResidual {
        if !self.active && !self.struck && self.candidate.bound > self.candidate.thickness {
            self.closest.distance = self.candidate.bound;
            return ContactResidual::default();
        }
        let before = std::mem::replace(&mut self.closest, self.candidate.measure(&system.trial));
        self.displacement = self.relative::<true>(system);
        let (gap, aim) = (self.gap(), OVERLAP * self.candidate.skin);
        let bearing = self.active && self.force > 0.0;
        if bearing && gap > aim && !self.struck && self.has_slid_off(&before, &system.trial) {
            // Closing this gap would drag the probe back. A neighbouring feature has taken over, or soon will.
            let residual = ContactResidual { overlap: gap / aim, ..ContactResidual::default() };
            (self.active, self.shed, self.force, self.traction) = (false, self.force, 0.0, DVec3::ZERO);
            return residual;
        }
        let mut residual = ContactResidual::default();
        if bearing {
            residual.overlap = (gap + self.force / self.stiffness).abs() / aim;
            let depth = ((self.force / self.stiffness).min(-gap - self.eased) - self.give) / aim;
            if depth > TOO_DEEP && self.stiffness < self.stiffest {
                residual.overlap = residual.overlap.max(depth - 2.0 * TOO_DEEP);
                // Between jaws that will not yield, k must reach its greatest within a few iterations.
                let haste = 1 << system.iteration.min(6);
                let excess = if self.give > 0.0 { (1.0 + depth * aim / self.give).powi(haste) } else { depth };
                self.stiffness = (self.stiffness * excess).min(self.stiffest);
            }
        } else {
            residual.overlap = (-gap).max(-4.0 * self.force / self.stiffness) / aim;
        }
        if self.active && self.friction > 0.0 {
            let (limit, slip) = (self.friction * self.force.max(0.0), self.slipped(DVec3::ZERO));
            let error = match slip.length() > 2.0 * self.elastic_slip() {
                true => (self.traction + slip.normalize() * limit).length(),
                false => (self.traction.length() - limit).max(0.0),
            };
            residual.friction =
                FrictionResidual { excess: (self.traction.length() - limit).clamp(-error, error), error, limit };
        }
        let closed = if self.active { gap < -0.2 * aim } else { gap < CLOSED_GAP * aim };
        self.active = self.allowance.is_finite() && (bearing || closed || self.struck);
        self.struck = false;
        if !bearing {
            (self.force, self.traction) = (0.0, DVec3::ZERO);
        }
        residual
    }
}
