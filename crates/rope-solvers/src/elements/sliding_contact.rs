//! Sliding contacts: what holds a wrap on its solid, and the friction there.
//!
//! A stiff spring keeps the centre of the wrap's circle on the solid's ridge, along which it is free to move. The rope
//! slips on the surface in two ways: round the ridge as rope passes the node or the solid turns, and along it as the node
//! moves. Friction opposes the two together, with at most k (H₁ + H₂). Here H is the part of each tension that lies across
//! the ridge, and k = tanh(μ θ / 2) for a wrap of θ. At that limit H₂ / H₁ = exp(μ θ), which is the capstan law.
//!
//! While it sticks, friction is a stiff spring that starts each step from the last one's force, so nothing creeps. While
//! it slips, its limit depends on the tensions. That makes the matrix unsymmetric, by one term.

use glam::{DVec2, DVec3};
use rope_core::math::Sym3;
use rope_core::rope::{Rope, Wrap};

use super::body::righting;
use super::contact::leniency;
use super::{Element, NewtonSystem, Outcome};
use crate::linalg::{Gradient, Jacobian, JacobianBlock};
use crate::model::{Context, Island, Thing, TimeStep};
use crate::tuning::contact::{FRICTION_TOLERANCE, WEIGHT_FRICTION_TOLERANCE};
use crate::tuning::wrapping::{
    AXIAL_FLOOR, HOLDING_STIFFNESS, LEAST_SKEW, LEAST_WEIGHT, MOST_SKEW_TERMS, SLIP_DIRECTION_TOLERANCE,
};

/// One sliding contact within a step. Its plane vectors have their part round the ridge in x, and along it in y.
struct Capstan {
    /// Its rope's place in the island, its wrap's in that rope, and its solid's in the trial configuration.
    rope: usize,
    wrap: usize,
    solid: usize,
    /// The blocks of its node, of the rope that passes, and of its body.
    point: usize,
    slide: usize,
    body: Option<usize>,
    radius: f64,
    /// Its circle's centre when the step began, and the point of the ridge that was nearest, in the shape's frame.
    center: DVec3,
    seat: DVec3,
    /// The ridge's direction in the shape's frame; zero for a ball.
    ridge: DVec3,
    axis: DVec3,
    /// The way that the rope runs at the node, times its stretch.
    running: DVec2,
    /// Of the springs, N/m.
    stiffness: f64,
    /// k times the share of each tension that lies across the ridge, and what the node's own weight adds to the limit, N.
    grips: [f64; 2],
    weight_friction: f64,
    /// An error in friction that moves nothing, N.
    negligible: f64,
    /// The tensions on its two sides, as the last solve left them.
    tensions: [f64; 2],
    /// The friction on the rope when the step began, and now, N.
    former: DVec2,
    friction: DVec2,
    /// The direction of slip, if it slips.
    slipping: Option<DVec2>,
    linear: Linearisation,
    /// The holding spring's force on the rope, N.
    hold: DVec3,
}

/// What a solve was given.
#[derive(Clone, Copy)]
struct Linearisation {
    /// From the ridge to the circle's centre, its derivative, and the spring on it.
    gap: DVec3,
    jacobian: Jacobian,
    spring: Sym3<f64>,
    /// From the body's centre to the circle's.
    arm: DVec3,
    slip: DVec2,
    /// The limit of friction, and the number of the unsymmetric term that changes it.
    limit: f64,
    skew: Option<usize>,
    /// The limit at the tensions of the solve before.
    lagged_limit: f64,
    /// Against slip in any direction if it sticks, and otherwise across the direction of slip.
    stiffness: f64,
}

impl Linearisation {
    fn blank() -> Self {
        let (nil, spring) = (DVec3::ZERO, Sym3::default());
        Self {
            gap: nil,
            jacobian: Jacobian::NONE,
            spring,
            arm: nil,
            slip: DVec2::ZERO,
            limit: 0.0,
            skew: None,
            lagged_limit: 0.0,
            stiffness: 0.0,
        }
    }
}

/// The sliding contacts of a coupled island.
#[derive(Default)]
pub struct SlidingContacts(Vec<Capstan>);

impl Capstan {
    /// That of the wrap of this number in the rope with this place in the island, if it lies on a solid.
    fn new(
        (index, rope): (usize, &Rope),
        (number, wrap): (usize, &Wrap),
        context: &Context,
        system: &NewtonSystem,
    ) -> Option<Self> {
        let (contact, trial) = (wrap.contact.as_ref()?, &system.trial);
        let solid = trial.solids.binary_search_by_key(&Thing::from(contact.support), |solid| solid.thing).ok()?;
        let (frame, friction) = (trial.solids[solid].frame, trial.solids[solid].collider.as_ref()?.friction);
        let ([from, to], center, point) = (contact.ridge, rope.hub(wrap.node), trial.first[index] + wrap.node);
        let ridge = (to - from).normalize_or_zero();
        let ridge = ridge * (frame.rotation * ridge).dot(wrap.axis).signum();
        let (segments, own) = ([wrap.node - 1, wrap.node], rope.node_properties(wrap.node));
        let rises = segments.map(|segment| rope.edge(segment).tangent.dot(wrap.axis).clamp(-1.0, 1.0));
        let across = |rise: f64| (1.0 - rise * rise).sqrt();
        let (rise, grip) = (rises[0].midpoint(rises[1]), libm::tanh(friction * wrap.angle.max(0.0) / 2.0));
        let weight = context.environment.net_weight(own, center) * rope.cache.lumps[wrap.node].length;
        let former = DVec2::from(contact.friction);
        Some(Self {
            rope: index,
            wrap: number,
            solid,
            point,
            slide: system.slides[point]?,
            body: contact.support.body.then(|| system.body(solid)),
            radius: wrap.radius,
            center,
            seat: from + ridge * (frame.unapply(center) - from).dot(ridge),
            ridge,
            axis: wrap.axis,
            running: DVec2::new(across(rise), rise) * system.mean_stretch(point - 1..=point),
            stiffness: HOLDING_STIFFNESS * own.axial_stiffness / own.segment_length,
            grips: rises.map(|rise| grip * across(rise)),
            weight_friction: -friction * weight.dot(wrap.spoke) * (1.0 - grip),
            negligible: WEIGHT_FRICTION_TOLERANCE
                * rope.cache.lumps[wrap.node].mass
                * context.environment.strength.max(LEAST_WEIGHT),
            tensions: [0.0; 2],
            former,
            friction: former,
            slipping: (contact.slips || friction == 0.0).then(|| -former.normalize_or(DVec2::X)),
            linear: Linearisation::blank(),
            hold: contact.force,
        })
    }

    fn limit(&self, [before, after]: [f64; 2]) -> f64 {
        self.grips[0] * before + self.grips[1] * after + self.weight_friction
    }

    /// The limit of friction at the tensions that it has now.
    fn present_limit(&self) -> f64 {
        self.limit(self.tensions.map(|tension| tension.max(0.0))).max(0.0)
    }

    /// The derivative of the slip in this `direction`.
    fn slip_gradient(&self, direction: DVec2) -> Gradient {
        let (mut gradient, along) = (Gradient::default(), self.axis * direction.y);
        gradient.add(self.point, along);
        gradient.add(self.slide, DVec3::X * -self.running.dot(direction));
        if let Some(block) = self.body {
            gradient.add(block, -along);
            gradient.add(block + 1, along.cross(self.linear.arm) - self.axis * (self.radius * direction.x));
        }
        gradient
    }

    /// The limit of friction at the tensions that the segments' lengths give, and its derivative.
    fn limit_gradient(&self, rope: &Rope, system: &NewtonSystem) -> (f64, Gradient) {
        let mut gradient = Gradient::default();
        let tensions = [0, 1].map(|side| {
            let (point, own) = (self.point + side - 1, &system.nodes[self.point + side - 1]);
            let inverse_rest = rope.cache.lumps[point - system.trial.first[self.rope]].inverse_rest;
            let (gain, stretch) = (self.grips[side] * own.line.slope * inverse_rest, self.running.length());
            for (end, sign) in [(point, -1.0), (point + 1, 1.0)] {
                gradient.add(end, own.edge.tangent * (sign * gain));
                system.slides[end]
                    .into_iter()
                    .for_each(|block| gradient.add(block, DVec3::X * (-sign * gain * stretch)));
            }
            own.line.at(own.measured)
        });
        (self.limit(tensions), gradient)
    }

    /// Measures the gap and the slip, and adds the spring that holds it on the ridge.
    fn hold(&mut self, wrap: &Wrap, system: &mut NewtonSystem) {
        let solid = &system.trial.solids[self.solid];
        // An obstacle is taken where the step will leave it.
        let (frame, turned) = match self.body {
            Some(_) => (solid.frame, solid.displacement[1]),
            None => (solid.frame_at(1.0), solid.goal[1]),
        };
        let arm = (self.center - frame.position) + system.displacement[self.point];
        let (gap, ridge) = (arm - frame.rotation * self.seat, frame.rotation * self.ridge);
        let slip = DVec2::new(-self.radius * turned.dot(self.axis), gap.dot(ridge))
            - self.running * system.displacement[self.slide].x;
        let mut jacobian = Jacobian::NONE;
        jacobian.push(self.point, JacobianBlock::Scale(1.0));
        if let Some(block) = self.body {
            jacobian.push_body(block, arm, -1.0);
            system.matrix.stiffen(block + 1, righting(-self.hold, arm));
            // The rope pulls at its tangent points. Friction has the part of that torque which is about the axis.
            let pulls = [(0, -1.0), (1, 1.0)].map(|(side, sign)| {
                let pull = system.nodes[self.point + side - 1].edge.tangent * (sign * self.tensions[side]);
                (wrap.arm() + wrap.sides[side].reach).cross(pull)
            });
            system.matrix.residual[block + 1] += (pulls[0] + pulls[1]).reject_from_normalized(self.axis);
        }
        let spring = Sym3::axial(ridge, AXIAL_FLOOR * self.stiffness, self.stiffness);
        let gap = gap.reject_from_normalized(ridge);
        system.matrix.spring(&jacobian, spring, gap * -self.stiffness);
        self.linear = Linearisation {
            gap,
            jacobian,
            spring,
            arm,
            slip: slip - self.former / self.stiffness,
            ..Linearisation::blank()
        };
    }

    fn rub(&mut self, rope: &Rope, system: &mut NewtonSystem) {
        let (slip, limit) = (self.linear.slip, self.present_limit());
        let Some(direction) = self.slipping else {
            self.linear.stiffness = self.stiffness;
            for way in [DVec2::X, DVec2::Y] {
                system.matrix.scalar_spring(&self.slip_gradient(way), self.stiffness, -self.stiffness * slip.dot(way));
            }
            return;
        };
        if limit == 0.0 {
            return;
        }
        let (along, across) = (self.slip_gradient(direction), direction.perp());
        (self.linear.limit, self.linear.stiffness) = (limit, limit / slip.dot(direction).max(limit / self.stiffness));
        self.linear.lagged_limit = limit;
        let (taut, terms) = (self.tensions.iter().all(|&tension| tension > 0.0), system.matrix.skew.terms.len());
        if taut && self.grips[0] + self.grips[1] > LEAST_SKEW && terms < MOST_SKEW_TERMS {
            let (limit, gradient) = self.limit_gradient(rope, system);
            system.matrix.skew.terms.push([along, gradient]);
            (self.linear.limit, self.linear.skew) = (limit, Some(terms));
        }
        let Linearisation { limit, stiffness, .. } = self.linear;
        system.matrix.scalar_spring(&along, 0.0, -limit);
        system.matrix.scalar_spring(&self.slip_gradient(across), stiffness, -stiffness * slip.dot(across));
    }

    /// Carries its forces on to the solution.
    fn update(&mut self, system: &NewtonSystem) {
        let Linearisation { gap, jacobian, spring, stiffness, skew, .. } = self.linear;
        self.hold = gap * -self.stiffness - spring.times(jacobian.times(&system.increment));
        self.linear.slip +=
            DVec2::from([DVec2::X, DVec2::Y].map(|way| self.slip_gradient(way).times(&system.increment)));
        self.linear.limit += skew.map_or(0.0, |term| system.matrix.skew.values[term]);
        let Linearisation { slip, limit, .. } = self.linear;
        self.friction = match self.slipping {
            Some(direction) => direction * -limit - slip.reject_from_normalized(direction) * stiffness,
            None => slip * -stiffness,
        };
    }

    /// Decides whether it slips in the next solve, and which way. Returns whether the last one obeyed the law.
    fn review(&mut self, leniency: f64) -> bool {
        let (limit, slip) = (self.present_limit(), self.linear.slip);
        let tolerance = (FRICTION_TOLERANCE * limit + self.negligible) * leniency;
        let Some(direction) = self.slipping else {
            let holds = self.friction.length() <= limit + tolerance;
            self.slipping = (!holds).then(|| -self.friction.normalize());
            return holds;
        };
        if limit <= tolerance || self.linear.stiffness == 0.0 {
            self.slipping = Some(slip.normalize_or(direction));
            return limit.max(self.friction.length()) <= 2.0 * tolerance;
        } else if slip.dot(direction) < 0.0 {
            self.slipping = None;
            return false;
        }
        let veers = self.friction.dot(direction.perp()) / self.linear.lagged_limit;
        let (veered, angle) = (
            (direction - direction.perp() * veers).normalize(),
            SLIP_DIRECTION_TOLERANCE * leniency.sqrt() + tolerance / limit,
        );
        self.slipping = Some(veered);
        (self.linear.limit - limit).abs() <= tolerance
            && veers.abs() < 2.0 * angle
            && slip.perp_dot(veered).abs() <= angle * slip.length()
    }
}

impl Element for SlidingContacts {
    fn detect(&mut self, island: &Island, context: &Context, _: &TimeStep, system: &mut NewtonSystem) -> Option<()> {
        self.0.clear();
        for (index, (_, rope)) in island.ropes.iter().enumerate() {
            let wraps = rope.state.wraps.iter().enumerate();
            self.0.extend(wraps.filter_map(|wrap| Capstan::new((index, rope), wrap, context, system)));
        }
        Some(())
    }

    fn follow(&mut self, _: &mut Island, _: &Context, _: &TimeStep, system: &mut NewtonSystem, _: f64) -> bool {
        self.0.iter_mut().fold(true, |lawful, own| {
            own.tensions = [own.point - 1, own.point].map(|point| system.nodes[point].tension);
            (system.iteration == 0 || own.review(leniency(system.iteration))) & lawful
        })
    }

    fn assemble(&mut self, island: &mut Island, _: &Context, _: &TimeStep, system: &mut NewtonSystem) {
        for own in &mut self.0 {
            let rope = &island.ropes[own.rope].1;
            own.hold(&rope.state.wraps[own.wrap], system);
            own.rub(rope, system);
        }
    }

    fn update(&mut self, _: &mut Island, _: &Context, _: &TimeStep, system: &mut NewtonSystem) -> bool {
        self.0.iter_mut().for_each(|own| own.update(system));
        true
    }

    fn commit(&mut self, island: &mut Island, _: &Context, _: &TimeStep, _: &mut NewtonSystem, _: &mut Outcome) {
        for own in &self.0 {
            let Some(contact) = &mut island.ropes[own.rope].1.state.wraps[own.wrap].contact else { continue };
            (contact.force, contact.friction) = (own.hold + own.axis * own.friction.y, own.friction.to_array());
            contact.slips = own.slipping.is_some();
        }
    }

    /// What an obstacle did by moving, which a rebound doubles.
    fn most_work(&self, system: &NewtonSystem, _: f64) -> f64 {
        let work = |own: &Capstan| {
            let solid = &system.trial.solids[own.solid];
            let rubbed = own.friction.length().max(own.former.length()) * solid.goal[1].length() * own.radius;
            2.0 * ((own.hold.length() + own.friction.length()) * solid.carries(solid.goal, own.center).length()
                + rubbed)
        };
        self.0.iter().map(work).sum()
    }
}
