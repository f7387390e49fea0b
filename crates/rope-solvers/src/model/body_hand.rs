//! A hand that holds a body, and draws it to a pose with limited force and torque.

use glam::DVec3;
use rope_contact::Pose;
use rope_core::def::{BodyDef, Invalid, check};
use rope_core::motion::rotation_between;
use rope_core::time::Instant;

/// A hand on a body. Each pair of figures is linear, then angular.
#[derive(Clone, Debug)]
pub struct BodyHand {
    /// Where the body should be: now, and after the next frame.
    pub aim: [Pose; 2],
    /// N and N m. Without one, that part of the motion is free.
    pub limits: [Option<f64>; 2],
    /// What the body put on the hand at the end of the last step, N and N m.
    pub load: [DVec3; 2],
}

impl BodyHand {
    /// The hand that `def` asks for, if any, on a body that has this `pose`.
    pub fn new(def: &BodyDef, pose: Pose) -> Result<Option<Self>, Invalid> {
        check::rows("track", &def.track).and(check::rotation_rows("rotations", &def.rotations))?;
        check::require(def.track.is_empty() || def.max_force.is_some(), "track", "needs `max_force`")?;
        check::require(def.rotations.is_empty() || def.max_torque.is_some(), "rotations", "needs `max_torque`")?;
        let hand = Self { aim: [pose; 2], limits: [def.max_force, def.max_torque], load: [DVec3::ZERO; 2] };
        let holds = hand.limits != [None; 2];
        check::require(!holds || !def.host, "host", "excludes `max_force` and `max_torque`")?;
        hand.check().map(|()| holds.then_some(hand))
    }

    /// Checks its figures.
    pub fn check(&self) -> check::Checked {
        check::positive("max_force", self.limits[0]).and(check::positive("max_torque", self.limits[1]))?;
        self.aim
            .iter()
            .try_for_each(|aim| check::vector("position", aim.position).and(check::rotation("rotation", aim.rotation)))
    }

    /// Where the body should be at `instant`.
    pub fn aim_at(&self, Instant { share, .. }: Instant) -> Pose {
        let [from, to] = self.aim;
        Pose {
            position: from.position.lerp(to.position, share),
            rotation: rotation_between(from.rotation, to.rotation, share),
        }
    }
}
