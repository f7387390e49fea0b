//! A solid that only the host, its track or its spin moves.

use glam::{DQuat, DVec3};
use rope_contact::{Aabb, Pose, Shape};
use rope_core::def::{Invalid, ObstacleDef, check};
use rope_core::laws::seabed::Seabed;
use rope_core::math::turn;
use rope_core::motion::{RigidMotion, Track};
use rope_core::time::Instant;

use super::Collider;

/// An obstacle.
#[derive(Clone, Debug)]
pub struct Obstacle {
    /// Its shape and surface.
    pub collider: Collider,
    /// Where it is, and where it goes.
    pub motion: RigidMotion,
}

impl Obstacle {
    /// The obstacle that `def` describes, at `time`.
    pub fn new(def: &ObstacleDef, time: f64) -> Result<Self, Invalid> {
        let (collider, pose) = Collider::new(def)?;
        check::rows("track", &def.track)?;
        let mut motion = RigidMotion::new(pose, Track::new(def.track.iter().copied()), time);
        def.spin.iter().try_for_each(|spin| motion.set_spin(spin, time))?;
        Ok(Self { collider, motion })
    }

    /// The seabed, as bodies meet it.
    pub fn of_seabed(seabed: Seabed) -> Self {
        let pose = Pose { position: seabed.origin(), rotation: DQuat::IDENTITY };
        let collider =
            Collider { shape: Shape::Plane, tilt: turn::arc(DVec3::Y, seabed.normal), friction: 0.0, restitution: 0.0 };
        Self { collider, motion: RigidMotion::new(pose, Track::default(), 0.0) }
    }

    /// Where its shape's frame is at an instant of the next frame.
    pub fn frame_at(&self, instant: Instant) -> Pose {
        self.collider.frame(&self.motion.pose_at(instant))
    }

    /// A box that holds it from one instant to another. None for a plane.
    pub fn sweep(&self, instants: [Instant; 2]) -> Option<Aabb> {
        let bounds = self.collider.shape.bounds()?;
        let [from, to] = instants.map(|instant| self.frame_at(instant));
        let spun = self.motion.spin_speed() * (instants[1].time - instants[0].time);
        let angle = turn::log(to.rotation * from.rotation.conjugate()).length().max(spun.min(4.0));
        let off_axis = self.motion.spin_center(instants[0].time).map_or(0.0, |center| center.distance(from.position));
        let bulge = angle * (self.collider.core_reach() + off_axis) / 2.0;
        Some(from.apply_aabb(&bounds).union(&to.apply_aabb(&bounds)).grow(bulge))
    }
}
