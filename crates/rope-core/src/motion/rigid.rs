//! The prescribed motion of a solid: where the host sends it, or a track, and a spin.

use glam::DVec3;
use rope_contact::Pose;

use super::{Drive, Orbit, Track};
use crate::def::{Circle, Spin, check};
use crate::time::Instant;

/// How an obstacle moves.
#[derive(Clone, Debug, Default)]
pub struct RigidMotion {
    /// Where it is.
    pub pose: Pose,
    /// Where it will be after the next frame, unless it has a track or a spin.
    pub target: Pose,
    /// Its origin's track, before any spin; without rows if it has none.
    pub track: Track,
    /// Its spin.
    pub spin: Option<Spinning>,
}

/// A turning about an axis.
#[derive(Clone, Debug)]
pub struct Spinning {
    /// The axis and the speeds, as they were when it began.
    pub orbit: Orbit,
    /// The solid's pose then.
    pub from: Pose,
}

impl RigidMotion {
    /// That of a solid which has `pose` at `time`, unless its track says otherwise.
    pub fn new(mut pose: Pose, track: Track, time: f64) -> Self {
        pose.position = track.at(time).unwrap_or(pose.position);
        Self { pose, target: pose, track, spin: None }
    }

    /// Makes it spin from `time` on, starting at the speed that it has about that axis.
    pub fn set_spin(&mut self, spin: &Spin, time: f64) -> check::Checked {
        spin.check()?;
        let center = spin.center.unwrap_or(self.pose.position);
        let old = self.spin.as_ref().map(|old| Drive::Orbit(old.orbit.clone()));
        let orbit =
            Orbit::new(&Circle::new(center, spin.axis, spin.speed).ramp(spin.ramp), center, time, old.as_ref())?;
        (self.spin, self.target) = (Some(Spinning { orbit, from: self.pose }), self.pose);
        Ok(())
    }

    /// Takes it off its track and its spin, and sends it to `pose`: over the next frame, or at once if it is to `jump`.
    pub fn send(&mut self, pose: Pose, jump: bool) {
        *self = Self { pose: if jump { pose } else { self.pose }, target: pose, ..Self::default() };
    }

    /// The highest speed of its spin, rad/s.
    pub fn spin_speed(&self) -> f64 {
        self.spin.as_ref().map_or(0.0, |spin| spin.orbit.speed[0].abs().max(spin.orbit.speed[1].abs()))
    }

    /// Whether it is sure to stay where it is from `time` to the end of the frame.
    pub fn is_still_from(&self, time: f64) -> bool {
        self.spin_speed() == 0.0 && self.track.rows().last().map_or(self.pose == self.target, |last| last[0] <= time)
    }

    /// A point on the axis of its spin at `time`.
    pub fn spin_center(&self, time: f64) -> Option<DVec3> {
        let Spinning { orbit, .. } = self.spin.as_ref()?;
        let travel = self.track.at(time).zip(self.track.at(orbit.since)).map(|(now, then)| now - then);
        Some(orbit.center + travel.unwrap_or_default())
    }

    /// Its pose at an instant of the next frame.
    pub fn pose_at(&self, instant: Instant) -> Pose {
        if let Some((Spinning { orbit, from }, center)) = self.spin.as_ref().zip(self.spin_center(instant.time)) {
            let turn = orbit.rotation(instant.time);
            return Pose { position: center + turn * (from.position - orbit.center), rotation: turn * from.rotation };
        }
        match self.track.at(instant.time) {
            Some(position) => Pose { position, ..self.pose },
            None => self.pose.interpolate(&self.target, instant.share),
        }
    }

    /// Ends the frame at `instant`.
    pub fn finish_frame(&mut self, instant: Instant) {
        self.pose = self.pose_at(instant);
        self.target = self.pose;
    }
}
