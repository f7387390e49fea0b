//! What can be read off a rope.

use glam::{DQuat, DVec3};

use super::{Hold, Node, Rope};
use crate::def::Bending;
use crate::environment::Environment;
use crate::forces::bend::Joint;
use crate::forces::rod::{self, RodJoint};
use crate::forces::stretch::Stretch;
use crate::forces::surroundings::{Hull, outside};
use crate::math::{Real, Vector, turn};
use crate::motion::Moment;

/// Mechanical energy, J.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Energy {
    /// Of motion.
    pub kinetic: f64,
    /// Of height above the origin, without regard to buoyancy.
    pub potential: f64,
    /// Of stretch, bending and twist.
    pub elastic: f64,
}

impl Energy {
    /// The sum of the three.
    pub fn total(&self) -> f64 {
        self.kinetic + self.potential + self.elastic
    }
}

impl std::iter::Sum for Energy {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), |a, b| Self {
            kinetic: a.kinetic + b.kinetic,
            potential: a.potential + b.potential,
            elastic: a.elastic + b.elastic,
        })
    }
}

/// The range of a rope's positions, velocities and tensions, or those of several ropes side by side.
#[derive(Clone, Copy)]
pub struct Extent<T: Real = f64> {
    /// The least and greatest of each coordinate, m.
    pub position: [T::Vec; 2],
    /// The least and greatest of each component, m/s.
    pub velocity: [T::Vec; 2],
    /// The least and greatest, N.
    pub tension: [T; 2],
    /// Whether a segment has parted.
    pub parted: T::Mask,
}

impl Default for Extent {
    fn default() -> Self {
        Self::of_nodes(&[Node::default()])
    }
}

impl Extent {
    /// Measures `rope`.
    #[inline]
    pub fn of(rope: &Rope) -> Self {
        Self::of_nodes(&rope.nodes)
    }
}

impl<T: Real> Extent<T> {
    /// Measures the rope in each lane. The shorter ones end in [blank](Node::blank) nodes.
    #[inline(always)]
    pub fn of_nodes(nodes: &[Node<T>]) -> Self {
        let mut survey = Survey::new(nodes[0].mass);
        for node in nodes {
            survey.add(node);
        }
        survey.extent
    }

    /// One lane's extent.
    #[inline(always)]
    pub fn lane(&self, lane: usize) -> Extent {
        Extent {
            position: [self.position[0].lane(lane), self.position[1].lane(lane)],
            velocity: [self.velocity[0].lane(lane), self.velocity[1].lane(lane)],
            tension: [self.tension[0].lane(lane), self.tension[1].lane(lane)],
            parted: T::bits(self.parted) >> lane & 1 != 0,
        }
    }
}

/// Measures an [`Extent`] from the first node to the last.
pub struct Survey<T: Real> {
    /// Of the nodes so far.
    pub extent: Extent<T>,
    /// Whether no segment follows the latest node.
    gap: T::Mask,
}

impl<T: Real> Survey<T> {
    /// Before the first node.
    #[inline(always)]
    pub fn new(like: T) -> Self {
        let (empty, none) =
            ([Vector::lit(like, DVec3::INFINITY), Vector::lit(like, DVec3::NEG_INFINITY)], like.mask(0));
        Self {
            extent: Extent { position: empty, velocity: empty, tension: [like.lit(0.0); 2], parted: none },
            gap: none,
        }
    }

    /// Takes in the next node, unless it is [blank](Node::blank).
    #[inline(always)]
    pub fn add(&mut self, node: &Node<T>) {
        let Extent { position, velocity, tension, parted } = self.extent;
        let real = if T::LANES > 1 { node.mass.positive() } else { node.mass.mask(1) };
        let place = Vector::choose(real, node.position, position[0]);
        let speed = Vector::choose(real, node.velocity, velocity[0]);
        self.extent = Extent {
            position: [position[0].at_most(place), position[1].at_least(place)],
            velocity: [velocity[0].at_most(speed), velocity[1].at_least(speed)],
            tension: [tension[0].at_most(node.tension), tension[1].at_least(node.tension)],
            parted: parted | (real & self.gap),
        };
        self.gap = !node.intact.positive();
    }
}

impl Rope {
    /// The unstretched distance from the start to `node`, m.
    pub fn coordinate(&self, node: usize) -> f64 {
        self.nodes[..node].iter().fold(0.0, |sum, node| sum + node.rest)
    }

    /// Unstretched length, m.
    pub fn length(&self) -> f64 {
        self.coordinate(self.segments())
    }

    /// With its loads, kg.
    pub fn mass(&self) -> f64 {
        self.nodes.iter().map(|node| node.mass).sum()
    }

    /// The joint at an inner node.
    #[inline]
    pub fn joint(&self, node: usize) -> Joint<f64> {
        Joint::new(self.edge(node - 1), self.edge(node))
    }

    /// The joint at an inner node of a rope that has sections.
    pub fn rod_joint(&self, node: usize) -> RodJoint<'_> {
        let length = (self.nodes[node - 1].rest + self.nodes[node].rest) / 2.0;
        let hinge = self.nodes[node].joint == 0.0;
        RodJoint { rope: &self.properties, length, rest: self.sections[node].bend.rest, hinge }
    }

    /// Whether the joint at an inner node passes on twist: not if it is clamped, or next to a parted segment.
    pub fn twists_at(&self, node: usize) -> bool {
        let clamped = || self.holds.iter().any(|hold| hold.node == node && hold.clamp.is_some());
        self.nodes[node].joint > 0.0 || self.nodes[node - 1].intact * self.nodes[node].intact > 0.0 && !clamped()
    }

    /// The moment and energy of each jaw of a clamp, on a body with the orientation `carrier`.
    fn clamp_moments(&self, hold: &Hold, now: Moment, carrier: DQuat) -> impl Iterator<Item = rod::Moment> {
        (0..2).filter_map(move |side| {
            let clamp = hold.clamp.as_ref()?;
            let jaw = clamp.jaws[side].as_ref()?;
            let (segment, ghost) = (hold.node + side - 1, carrier * clamp.ghost(jaw, now));
            let frame = self.sections.get(segment).map_or(turn::align(ghost, self.edge(segment).tangent), |s| s.frame);
            let joint = RodJoint::of_jaw(&self.properties, self.nodes[segment].rest, jaw.bend.rest);
            Some(joint.moment(ghost, frame, DVec3::ZERO, 0.0))
        })
    }

    /// The elastic moment that the rope puts on a pin, N m, on a body with the orientation `carrier`.
    pub fn torque_on(&self, hold: &Hold, now: Moment, carrier: DQuat) -> DVec3 {
        self.clamp_moments(hold, now, carrier).map(|jaw| jaw.moment).sum()
    }

    /// The rope's force on a pin, N. Before the first step it is what tension and the surroundings give.
    pub fn force_on(&self, hold: &Hold, environment: &Environment, time: f64) -> DVec3 {
        hold.force.unwrap_or_else(|| {
            let node = &self.nodes[hold.node];
            let (mut pull, mut span) = (DVec3::ZERO, DVec3::ZERO);
            for segment in hold.node.saturating_sub(1)..(hold.node + 1).min(self.segments()) {
                let edge = self.edge(segment);
                pull += edge.tangent * self.nodes[segment].tension * if segment == hold.node { 1.0 } else { -1.0 };
                span += edge.vector() / 2.0;
            }
            let (hull, sea) = (Hull::new(&self.properties), environment.sea(node.position, time));
            pull + outside(environment, &hull, node, [node.position, node.velocity, span], &sea).force
        })
    }

    /// Its energy, with its loads'. `carrier` gives the orientation of the body that a pin is on.
    pub fn energy(&self, gravity: DVec3, now: Moment, carrier: impl Fn(&Hold) -> DQuat) -> Energy {
        let (law, stiffness) = (Stretch::new(&self.properties), self.properties.bending_stiffness);
        let mut energy = Energy::default();
        for node in &self.nodes {
            energy.kinetic += node.mass * node.velocity.length_squared() / 2.0;
            energy.potential -= node.mass * gravity.dot(node.position);
            energy.elastic += law.energy(node.strain, node.inverse_rest) * node.rest * node.intact;
        }
        let mut edge = self.edge(0);
        for index in (1..self.segments()).filter(|_| stiffness > 0.0) {
            let (before, node) = (&self.nodes[index - 1], &self.nodes[index]);
            let joint = Joint::new(std::mem::replace(&mut edge, self.edge(index)), edge);
            energy.elastic += match (self.sections.get(index - 1..=index), self.properties.bending) {
                (Some([a, b]), _) if self.twists_at(index) => {
                    self.rod_joint(index).moment(a.frame, b.frame, DVec3::ZERO, 0.0).energy
                }
                (_, Bending::Angle) => joint.angle_energy(stiffness * node.joint),
                (_, Bending::Flexion) => {
                    joint.flexion_energy(stiffness * node.joint * (before.inverse_rest + node.inverse_rest))
                }
            };
        }
        for hold in &self.holds {
            energy.elastic += self.clamp_moments(hold, now, carrier(hold)).map(|jaw| jaw.energy).sum::<f64>();
        }
        energy
    }

    /// The radius of its sharpest bend, m. Infinite if it is straight.
    pub fn least_bend_radius(&self) -> f64 {
        let radius = |node| (self.edge(node - 1).length + self.edge(node).length) / 2.0 / self.joint(node).angle();
        (1..self.segments()).map(radius).fold(f64::INFINITY, f64::min)
    }

    /// The first segment that has given way.
    pub fn parted_segment(&self) -> Option<usize> {
        self.nodes[..self.segments()].iter().position(|node| node.intact == 0.0)
    }
}
