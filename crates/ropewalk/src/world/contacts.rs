//! Reading contacts.

use glam::DVec3;
use rope_core::def::{BodyId, ObstacleId, RopeId};
use rope_solvers::model::{self, filled};

use super::World;

/// Something that can be touched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Thing {
    /// A rope.
    Rope(RopeId),
    /// A body.
    Body(BodyId),
    /// An obstacle.
    Obstacle(ObstacleId),
    /// The seabed, under a body.
    Seabed,
}

/// A point at which two things press on each other. One place may show as several, which share its force. A taut
/// rope that bends over a solid shows as one, in the middle of the bend.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Contact {
    /// What `force` acts on: the rope, if only one of the two is.
    pub first: Thing,
    /// What it touches.
    pub second: Thing,
    /// m.
    pub point: DVec3,
    /// Unit vector from the second to the first.
    pub normal: DVec3,
    /// On the first, friction included, N.
    pub force: DVec3,
}

impl World {
    pub(super) fn thing(&self, thing: model::Thing) -> Thing {
        match thing {
            model::Thing::Rope(slot) => Thing::Rope(self.contents.ropes.id(slot)),
            model::Thing::Body(slot) => Thing::Body(self.contents.bodies.id(slot)),
            model::Thing::Obstacle(slot) => Thing::Obstacle(self.contents.obstacles.id(slot)),
            model::Thing::Seabed => Thing::Seabed,
        }
    }

    /// The contacts at the end of the last step, in a fixed order.
    pub fn contacts(&self) -> impl Iterator<Item = Contact> {
        let system = &self.contents.system;
        let ordinary = system
            .cached_contacts
            .iter()
            .map(|own| ([own.pair.probe, own.pair.target], own.point, own.normal, own.force));
        let sliding = filled(&system.ropes).flat_map(|(slot, rope)| {
            rope.state.sliding_contacts().map(move |(wrap, contact)| {
                let point = rope.state.nodes[wrap.node].position - wrap.spoke * rope.radius_at(wrap.node);
                ([model::Thing::Rope(slot), contact.support.into()], point, wrap.spoke, contact.force)
            })
        });
        ordinary.chain(sliding).filter(|own| own.3 != DVec3::ZERO).map(|(things, point, normal, force)| {
            let [first, second] = things.map(|thing| self.thing(thing));
            Contact { first, second, point, normal, force }
        })
    }
}
