//! A solid that only the host or its track moves.

use glam::{DQuat, DVec3};
use rope_contact::{Aabb, Pose, Shape};
use rope_core::def::{Invalid, ObstacleDef, check};
use rope_core::environment::Environment;
use rope_core::math::turn;
use rope_core::motion::{Moment, Track};
use serde::{Deserialize, Serialize};

use super::Form;

/// An obstacle.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Obstacle {
    /// Its shape and surface.
    pub form: Form,
    /// Where it is.
    pub pose: Pose,
    /// Where it will be after the next frame, unless it has a track.
    target: Pose,
    /// Its origin's track; without rows if it has none.
    pub track: Track,
}

impl Obstacle {
    /// The obstacle that `def` describes, at `time`.
    pub fn new(def: &ObstacleDef, time: f64) -> Result<Self, Invalid> {
        let (form, mut pose) = Form::new(def)?;
        check::rows("track", &def.track)?;
        let track = Track::new(def.track.iter().copied());
        pose.position = track.at(time).unwrap_or(pose.position);
        Ok(Self { form, pose, target: pose, track })
    }

    /// The seabed, as bodies meet it.
    pub fn seabed(environment: &Environment) -> Option<Self> {
        let pose = Pose { position: environment.up * environment.seabed()?, rotation: DQuat::IDENTITY };
        let form =
            Form { shape: Shape::Plane, tilt: turn::arc(DVec3::Y, environment.up), friction: 0.0, restitution: 0.0 };
        Some(Self { form, pose, target: pose, track: Track::default() })
    }

    /// Takes it off its track, and sends it to `pose`: over the next frame, or at once if it is to `jump`.
    pub fn send(&mut self, pose: Pose, jump: bool) {
        (self.target, self.track) = (pose, Track::default());
        if jump {
            self.pose = pose;
        }
    }

    /// Its pose at a moment of the next frame.
    pub fn pose_at(&self, moment: Moment) -> Pose {
        match self.track.at(moment.time) {
            Some(position) => Pose { position, ..self.pose },
            None => self.pose.interpolate(&self.target, moment.share),
        }
    }

    /// Ends the frame at `moment`.
    pub fn finish_frame(&mut self, moment: Moment) {
        self.pose = self.pose_at(moment);
        self.target = self.pose;
    }

    /// A box that holds it from one moment to another. None for a plane.
    pub fn sweep(&self, moments: [Moment; 2]) -> Option<Aabb> {
        let bounds = self.form.shape.bounds()?;
        let [from, to] = moments.map(|moment| self.form.frame(&self.pose_at(moment)));
        let bulge = turn::log(to.rotation * from.rotation.conjugate()).length() * self.form.core_reach() / 2.0;
        Some(from.apply_aabb(&bounds).union(&to.apply_aabb(&bounds)).grow(bulge))
    }
}
