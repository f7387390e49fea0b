//! All that a world holds, and that a snapshot stores.

use crowd_core::Crowd;
use rope_core::def::check::{self, Checked};
use rope_core::def::{
    BodyDef, BodyId, JointDef, JointId, JunctionId, LoadId, ObstacleDef, ObstacleId, PinId, RopeDef, RopeId,
};
use rope_solvers::model::filled;
use rope_solvers::system::System;

use super::registry::Registry;
use super::{PendingEvent, PinEntry};

/// The things of a world. Each has the same slot in its registry as in the system.
#[derive(Clone, Default)]
pub(crate) struct Contents {
    pub system: System,
    pub ropes: Registry<RopeId, RopeDef>,
    pub pins: Registry<PinId, PinEntry>,
    /// With the slot of each one's rope.
    pub loads: Registry<LoadId, u32>,
    /// For each that passes: the length that its second rope has borrowed from its first, m.
    pub junctions: Registry<JunctionId, Option<f64>>,
    /// With the slot of each one's body.
    pub joints: Registry<JointId, (u32, JointDef)>,
    pub obstacles: Registry<ObstacleId, ObstacleDef>,
    pub bodies: Registry<BodyId, BodyDef>,
    pub crowd: Option<Crowd>,
    /// A running count of all ropes' segments. It misses those that winches and fittings add or take, so they are
    /// counted anew before a rope is refused.
    pub segments: usize,
    /// What has happened since the last step ended.
    pub pending: Vec<PendingEvent>,
}

impl Contents {
    /// Gives all ids this mark of their world's.
    pub(super) fn set_mark(&mut self, mark: u32) {
        (self.ropes.mark, self.pins.mark, self.loads.mark) = (mark, mark, mark);
        (self.junctions.mark, self.obstacles.mark, self.bodies.mark, self.joints.mark) = (mark, mark, mark, mark);
    }

    /// Checks that contents which were read from a snapshot agree with each other.
    pub fn validate(&self) -> Checked {
        let system = &self.system;
        let agree = self.ropes.matches(&system.ropes)
            && self.junctions.matches(&system.junctions)
            && self.obstacles.matches(&system.obstacles)
            && self.bodies.matches(&system.bodies);
        check::require(agree, "names", "do not match the things")?;
        system.validate()?;
        for (slot, rope) in filled(&system.ropes) {
            let listed = rope
                .state
                .pins
                .iter()
                .filter(|pin| pin.junction().is_none())
                .all(|pin| self.pins.get(pin.key).is_some_and(|(_, own)| own.rope == slot));
            check::require(listed, "pins", "are not on the ropes that their names say")?;
            let listed =
                rope.state.loads.iter().all(|load| self.loads.get(load.key).is_some_and(|(_, &own)| own == slot));
            check::require(listed, "loads", "are not on the ropes that their names say")?;
        }
        let joints =
            filled(&system.bodies).flat_map(|(slot, body)| body.joints.iter().map(move |joint| (slot, joint.key)));
        let listed = joints.clone().all(|(body, key)| self.joints.get(key).is_some_and(|(_, own)| own.0 == body));
        check::require(
            listed && joints.count() == self.joints.iter().count(),
            "joints",
            "are not on the bodies that their names say",
        )?;
        self.junctions.iter().try_for_each(|(.., &borrowed)| check::finite("junctions", borrowed))?;
        check::require(self.pins.iter().all(|(.., pin)| self.ropes.get(pin.rope).is_some()), "pins", "have no rope")
    }
}
