//! A group's nodes as one row of particles, and the forces on them.
//!
//! Positions are kept by the stage, as shifts since the window began, which keeps full precision far from the origin.

use glam::DVec3;
use rope_core::def::Bending;
use rope_core::forces::Edge;
use rope_core::forces::bend::{Joint, clamp_joint};
use rope_core::forces::stretch::Stretch;
use rope_core::forces::surroundings::{Hull, Outside, outside, steady_force};
use rope_core::math::{Mat3, Pivot, Sym3};
use rope_core::motion::Moment;
use rope_core::rope::Rope;

use super::clock::Clock;
use crate::group::{Context, Group};
use crate::proximity::Stage;

/// A node and the segment after it.
#[derive(Clone, Copy)]
pub struct Particle {
    /// As the step being tried has it, and when that step began, m/s.
    pub velocity: DVec3,
    pub former: DVec3,
    /// kg.
    pub mass: f64,
    /// 1, or 0 if it is pinned.
    pub free: f64,
    /// Where forces are worked out, from where the window found it, m.
    shift: DVec3,
    pub edge: Edge<f64>,
    pub strain: f64,
    /// Of the segment's spring, and what `max_stretch` adds to that, N.
    pub tension: f64,
    pub held: f64,
    /// From the rope and its surroundings, N. When a window ends, at a pin: the force on the pin.
    pub force: DVec3,
    pub outside: Outside<f64>,
    /// The inverse of its inertia; zero if it is pinned.
    pub mobility: Sym3<f64>,
}

impl Particle {
    /// Its mass, with what water adds, kg.
    pub fn inertia(&self) -> Sym3<f64> {
        self.outside.added_mass.plus_diagonal(self.mass)
    }

    /// The whole tension in the segment, N.
    pub fn load(&self) -> f64 {
        self.tension + self.held
    }
}

#[derive(Default)]
pub struct Particles {
    pub stage: Stage,
    /// One for each point of the stage.
    pub all: Vec<Particle>,
}

/// For each jaw of a rope's clamps: its segment, the direction that it holds at `moment`, and its stiffness, N m.
pub fn jaws(rope: &Rope, moment: Moment) -> impl Iterator<Item = (usize, DVec3, f64)> {
    rope.holds.iter().flat_map(move |hold| {
        (0..2).filter_map(move |side| {
            let clamp = hold.clamp.as_ref()?;
            let direction = clamp.ghost(clamp.jaws[side].as_ref()?, moment) * DVec3::Z;
            let segment = hold.node + side - 1;
            let node = &rope.nodes[segment];
            Some((segment, direction, 2.0 * rope.properties.bending_stiffness * node.inverse_rest * node.intact))
        })
    })
}

impl Particles {
    pub fn load(&mut self, group: &Group, context: &Context, clock: &Clock) {
        self.stage.set(group, context, clock.ends());
        self.all.clear();
        self.all.extend(group.ropes.iter().flat_map(|(_, rope)| &rope.nodes).map(|node| Particle {
            velocity: node.velocity,
            former: node.velocity,
            mass: node.mass,
            free: node.free,
            shift: DVec3::ZERO,
            edge: Edge::new(DVec3::ZERO, 0.0),
            strain: node.strain,
            tension: node.tension,
            held: 0.0,
            force: DVec3::ZERO,
            outside: Outside::default(),
            mobility: Sym3::diagonal(node.free / node.mass),
        }));
    }

    pub fn store(&self, group: &mut Group) {
        for ((_, rope), &first) in group.ropes.iter_mut().zip(&self.stage.first) {
            for ((node, particle), point) in
                rope.nodes.iter_mut().zip(&self.all[first..]).zip(&self.stage.points[first..])
            {
                node.stop();
                (node.position, node.velocity) = (point.start + point.shift, particle.velocity);
                (node.strain, node.tension) = (particle.strain, particle.load());
            }
            rope.holds.iter_mut().for_each(|hold| hold.force = Some(self.all[first + hold.node].force));
        }
    }

    /// The vector from one point to another, without the proposed move.
    pub fn between(&self, [a, b]: [usize; 2]) -> DVec3 {
        let (a, b) = (&self.stage.points[a], &self.stage.points[b]);
        (b.start - a.start) + (b.shift - a.shift)
    }

    /// Begins a step: gives pins the velocity that takes them where they are driven, and obstacles their move. A pin
    /// that is not where its drive says, as when a track starts elsewhere, catches up over the window.
    pub fn begin_step(&mut self, group: &Group, clock: &Clock) {
        let (step, left) = (clock.step, (clock.remaining() - clock.step) / clock.span());
        self.all.iter_mut().for_each(|particle| particle.former = particle.velocity);
        self.stage.points.iter_mut().for_each(|point| point.change = DVec3::ZERO);
        for ((_, rope), &first) in group.ropes.iter().zip(&self.stage.first) {
            for hold in &rope.holds {
                let point = &self.stage.points[first + hold.node];
                let driven = |moment| hold.drive.at(moment).map_or(DVec3::ZERO, |place| place - point.start);
                let shift = driven(clock.after()) - driven(clock.ends()[0]) * left;
                self.all[first + hold.node].velocity = (shift - point.shift) / step;
            }
        }
        for solid in &mut self.stage.solids {
            solid.change = [0, 1].map(|part| solid.goal[part] * (1.0 - left) - solid.shift[part]);
        }
    }

    /// Proposes that each point goes on at its velocity for `time` seconds.
    pub fn coast(&mut self, time: f64) {
        self.stage.points.iter_mut().zip(&self.all).for_each(|(point, own)| point.change = own.velocity * time);
    }

    /// Gives back the velocities that the step began with.
    pub fn take_back(&mut self) {
        self.all.iter_mut().for_each(|particle| particle.velocity = particle.former);
    }

    /// Measures the segments after `share` of the proposed move, and `lead` seconds more at the present velocities.
    pub fn measure(&mut self, group: &Group, share: f64, lead: f64) {
        for (particle, point) in self.all.iter_mut().zip(&self.stage.points) {
            particle.shift = point.shift + point.change * share + particle.velocity * lead;
        }
        for ((_, rope), &first) in group.ropes.iter().zip(&self.stage.first) {
            let own = &mut self.all[first..][..rope.nodes.len()];
            for (index, pair) in rope.nodes.windows(2).enumerate() {
                let vector = (pair[1].position - pair[0].position) + (own[index + 1].shift - own[index].shift);
                own[index].edge = Edge::new(vector, pair[0].inverse_rest);
                own[index].strain = (own[index].edge.length * pair[0].inverse_rest - 1.0) * pair[0].intact;
            }
        }
    }

    /// Sets each segment's tension from its measured strain and the present velocities.
    pub fn stretch(&mut self, group: &Group) {
        for ((_, rope), &first) in group.ropes.iter().zip(&self.stage.first) {
            let (law, own) = (Stretch::new(&rope.properties), &mut self.all[first..][..rope.nodes.len()]);
            for (index, node) in rope.nodes[..rope.segments()].iter().enumerate() {
                let rate = own[index].edge.tangent.dot(own[index + 1].velocity - own[index].velocity);
                own[index].tension =
                    law.tension(own[index].strain, rate * node.inverse_rest, node.inverse_rest) * node.intact;
            }
        }
    }

    /// Sums the forces at `moment` on the measured shape, with the tensions as they are set.
    pub fn sum_forces(&mut self, group: &Group, context: &Context, moment: Moment) {
        for ((_, rope), &first) in group.ropes.iter().zip(&self.stage.first) {
            let own = &mut self.all[first..][..rope.nodes.len()];
            surround(rope, own, context, moment);
            for (index, node) in rope.nodes[..rope.segments()].iter().enumerate() {
                let damping = rope.properties.relative_damping * node.inverse_rest * node.intact;
                let rate = own[index + 1].velocity - own[index].velocity;
                pull(own, index, own[index].edge.tangent * own[index].tension + rate * damping);
            }
            if rope.properties.bends() {
                bend(rope, own, moment);
            }
        }
    }
}

fn pull(own: &mut [Particle], segment: usize, pull: DVec3) {
    own[segment].force += pull;
    own[segment + 1].force -= pull;
}

/// Sets each force to what comes from outside the rope.
fn surround(rope: &Rope, own: &mut [Particle], context: &Context, moment: Moment) {
    let (environment, hull) = (context.environment, Hull::new(&rope.properties));
    if environment.is_empty() {
        own.iter_mut().zip(&rope.nodes).for_each(|(particle, node)| particle.force = steady_force(environment, node));
        return;
    }
    let mut behind = DVec3::ZERO;
    for (particle, node) in own.iter_mut().zip(&rope.nodes) {
        let (position, ahead) = (node.position + particle.shift, particle.edge.vector() * node.intact);
        let sea = environment.sea(position, moment.time);
        particle.outside =
            outside(environment, &hull, node, [position, particle.velocity, (behind + ahead) / 2.0], &sea);
        (particle.force, behind) = (particle.outside.force, ahead);
        if environment.water.is_some() {
            let pivot = Pivot::new(particle.inertia(), node.free);
            particle.mobility = Mat3::<f64>(DVec3::AXES.map(|axis| pivot.backward(pivot.forward(axis)))).upper();
        }
    }
}

/// Adds the springs and dampers of the joints and clamps.
fn bend(rope: &Rope, own: &mut [Particle], moment: Moment) {
    let figures = &rope.properties;
    for index in 1..rope.segments() {
        let (before, node) = (&rope.nodes[index - 1], &rope.nodes[index]);
        let joint = Joint::new(own[index - 1].edge, own[index].edge);
        let stiffness = figures.bending_stiffness * node.joint;
        let mut pulls = match figures.bending {
            Bending::Flexion => joint.flexion_pulls(stiffness * (before.inverse_rest + node.inverse_rest)),
            _ => joint.angle_pulls(stiffness),
        };
        if figures.bending_damping + figures.flexion_damping > 0.0 {
            let [a, b] = [index - 1, index].map(|segment| own[segment + 1].velocity - own[segment].velocity);
            let (turning, chord) = (joint.damping_pulls(a, b), (a + b) * figures.flexion_damping / 2.0);
            pulls = [0, 1].map(|side| pulls[side] + (turning[side] * figures.bending_damping + chord) * node.joint);
        }
        pull(own, index - 1, pulls[0]);
        pull(own, index, pulls[1]);
    }
    for (segment, direction, stiffness) in jaws(rope, moment) {
        pull(own, segment, clamp_joint(direction, own[segment].edge).angle_pulls(stiffness)[1]);
    }
}
