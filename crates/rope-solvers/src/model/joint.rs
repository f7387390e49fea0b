//! A hinge or a slider, as the body that it holds keeps it.

use glam::{DQuat, DVec3};
use rope_contact::Pose;
use rope_core::def::{Invalid, JointDef, JointKind, check};
use rope_core::motion::Schedule;

/// A joint. Each pair is for its own body, and then for the other or the world. Units are those of [`JointDef`].
#[derive(Clone, Debug)]
pub struct Joint {
    /// The joint's slot in the world.
    pub key: u32,
    /// The slot of the other body. None: the world.
    pub other: Option<u32>,
    /// Whether it is a hinge, and not a slider.
    pub hinge: bool,
    /// Its point at position 0, in the frame of each.
    pub anchors: [DVec3; 2],
    /// A unit vector in the other's frame.
    pub axis: DVec3,
    /// Its body's orientation in that frame at position 0.
    pub rest: DQuat,
    /// Where its stops are.
    pub range: Option<[f64; 2]>,
    /// Its motor's speed, if it has a motor and no rows for that.
    pub speed: Option<f64>,
    /// Rows of that speed.
    pub speeds: Schedule,
    /// The most that the motor gives.
    pub max_effort: Option<f64>,
    /// Where it is.
    pub position: f64,
    /// Its mean speed over the last step.
    pub velocity: f64,
    /// What its motor and stops put on its body along the axis, at the end of that step.
    pub effort: f64,
    /// Its whole force on its body then, N.
    pub force: DVec3,
}

impl Joint {
    /// The joint that `def` describes, for a body with this `pose`, and another with its slot and pose.
    pub fn new(key: u32, def: &JointDef, pose: Pose, other: Option<(u32, Pose)>) -> Result<Self, Invalid> {
        def.check()?;
        let (point, base) = (def.point.unwrap_or(pose.position), other.map(|other| other.1).unwrap_or_default());
        Ok(Self {
            key,
            other: other.map(|other| other.0),
            hinge: def.kind == Some(JointKind::Hinge),
            anchors: [pose.unapply(point), base.unapply(point)],
            axis: base.rotation.conjugate() * def.axis.unwrap_or_default().normalize(),
            rest: base.rotation.conjugate() * pose.rotation,
            range: def.range,
            speed: def.speed,
            speeds: Schedule::new(&def.speed_rows),
            max_effort: def.max_effort,
            position: 0.0,
            velocity: 0.0,
            effort: 0.0,
            force: DVec3::ZERO,
        })
    }

    /// Checks a joint that was read from a snapshot.
    pub(super) fn check(&self) -> check::Checked {
        let [least, most] = self.range.unwrap_or_default();
        check::require(least <= most, "range", "is out of order")?;
        [self.position, self.velocity]
            .into_iter()
            .chain(self.speed)
            .try_for_each(|figure| check::finite("joint", figure))?;
        check::not_negative("max_effort", self.max_effort)
    }
}
