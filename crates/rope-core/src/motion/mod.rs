//! Prescribed motion: tracks, circles, points that the host moves each frame, and the motion of obstacles.

mod rigid;
mod schedule;

use std::sync::Arc;

use glam::{DQuat, DVec3};

pub use self::rigid::{RigidMotion, Spinning};
pub use self::schedule::Schedule;
use crate::def::{Circle, Invalid};
use crate::math::turn;
use crate::time::{Frame, Instant};

/// Rows of time and place, joined by cubic Hermite curves, and held before the first and after the last.
///
/// The velocity at a row is that of the parabola through it and its neighbours, limited to three times the slower
/// of the two chords, so that a pause between equal rows is a true pause. Two rows give steady motion.
#[derive(Clone, Debug, Default)]
pub struct Track {
    rows: Arc<[[f64; 4]]>,
}

impl Track {
    /// A track through checked rows.
    pub fn new(rows: impl IntoIterator<Item = [f64; 4]>) -> Self {
        Self { rows: rows.into_iter().collect() }
    }

    /// Its rows.
    pub fn rows(&self) -> &[[f64; 4]] {
        &self.rows
    }

    fn place(&self, row: usize) -> DVec3 {
        DVec3::from_slice(&self.rows[row][1..])
    }

    /// The duration and mean velocity from `row` to the next.
    fn chord(&self, row: usize) -> (f64, DVec3) {
        let duration = self.rows[row + 1][0] - self.rows[row][0];
        (duration, (self.place(row + 1) - self.place(row)) / duration)
    }

    /// The place at `time`; none if there are no rows.
    pub fn at(&self, time: f64) -> Option<DVec3> {
        let last = self.rows.len().checked_sub(1)?;
        let next = self.rows.partition_point(|row| row[0] <= time);
        if next == 0 || next > last {
            return Some(self.place(next.min(last)));
        }
        let row = next - 1;
        let chord @ (duration, mean) = self.chord(row);
        let leaving = if row > 0 { velocity_between(self.chord(row - 1), chord) } else { mean };
        let arriving = if next < last { velocity_between(chord, self.chord(next)) } else { mean };
        let s = (time - self.rows[row][0]) / duration;
        let bow = (leaving - mean) * (1.0 - s) - (arriving - mean) * s;
        Some(self.place(row) + (mean + bow * (1.0 - s)) * (s * duration))
    }
}

/// The velocity at the row between two chords, each a duration and a mean velocity.
fn velocity_between((time_before, before): (f64, DVec3), (time_after, after): (f64, DVec3)) -> DVec3 {
    let most = 3.0 * before.length_squared().min(after.length_squared()).sqrt();
    ((before * time_after + after * time_before) / (time_before + time_after)).clamp_length_max(most)
}

/// A point that stays put, or goes where the host sends it by the end of the next frame.
///
/// Within the frame it follows the parabola through its last three places, so that substeps feel its acceleration.
#[derive(Clone, Debug)]
pub struct Steered {
    /// Where it is.
    pub from: DVec3,
    /// Where it will be after the next frame.
    pub to: DVec3,
    /// Its mean velocity over the last frame, m/s.
    pub velocity: DVec3,
    /// That frame's length, s; 0 before the first.
    pub last_frame: f64,
}

impl Steered {
    /// A point at rest.
    pub fn new(at: DVec3) -> Self {
        Self { from: at, to: at, velocity: DVec3::ZERO, last_frame: 0.0 }
    }

    fn at(&self, instant: Instant) -> DVec3 {
        let (travel, s) = (self.to - self.from, instant.share);
        if s == 1.0 || travel == DVec3::ZERO {
            return self.to;
        }
        let bow = (self.velocity * instant.frame - travel) * (instant.frame / (instant.frame + self.last_frame));
        let bow = if self.last_frame > 0.0 { bow.clamp_length_max(travel.length()) } else { DVec3::ZERO };
        self.from + (travel + bow * (1.0 - s)) * s
    }

    fn finish(&mut self, frame: &Frame) {
        self.velocity = (self.to - self.from) / frame.length;
        (self.from, self.last_frame) = (self.to, frame.length);
    }
}

/// A point going round a circle, while its speed and radius ease from old values to new ones.
#[derive(Clone, Debug)]
pub struct Orbit {
    /// m.
    pub center: DVec3,
    /// A unit vector.
    pub axis: DVec3,
    /// Its direction from the centre at `since`.
    pub spoke: DVec3,
    /// When it took over, s.
    pub since: f64,
    /// How long it eases for, s.
    pub ramp: f64,
    /// The old and the new, rad/s.
    pub speed: [f64; 2],
    /// The old and the new, m.
    pub radius: [f64; 2],
}

impl Orbit {
    /// Takes over at `time` from `drive`, which has its point at `position`.
    pub fn new(circle: &Circle, position: DVec3, time: f64, drive: Option<&Drive>) -> Result<Self, Invalid> {
        circle.check()?;
        let axis = circle.axis.normalize();
        let arm = (position - circle.center).reject_from_normalized(axis);
        let speed = match drive {
            Some(Drive::Orbit(old)) => old.blend(old.speed, time) * old.axis.dot(axis),
            _ => 0.0,
        };
        Ok(Self {
            center: position - arm,
            axis,
            spoke: arm.normalize_or(axis.any_orthonormal_vector()),
            since: time,
            ramp: circle.ramp,
            speed: [speed, circle.speed],
            radius: [arm.length(), circle.radius.unwrap_or(arm.length())],
        })
    }

    /// How much of the ramp has passed at `time`, from 0 to 1.
    fn eased(&self, time: f64) -> f64 {
        if time - self.since >= self.ramp { 1.0 } else { ((time - self.since) / self.ramp).max(0.0) }
    }

    fn blend(&self, [old, new]: [f64; 2], time: f64) -> f64 {
        old + (new - old) * self.eased(time)
    }

    /// How it has turned since it took over.
    fn rotation(&self, time: f64) -> DQuat {
        let ([old, new], s) = (self.speed, self.eased(time));
        // The integral of the speed, which changes at a steady rate through the ramp.
        let angle = new * (time - self.since) - (new - old) * self.ramp * s * (1.0 - s / 2.0);
        turn::exp(self.axis * angle)
    }

    fn at(&self, time: f64) -> DVec3 {
        self.center + self.rotation(time) * self.spoke * self.blend(self.radius, time)
    }
}

/// What decides where a pin is.
#[derive(Clone, Debug)]
pub enum Drive {
    /// Fixed, or moved by the host.
    Steered(Steered),
    /// A track.
    Track(Track),
    /// A circle.
    Orbit(Orbit),
    /// A point of a body.
    Body {
        /// The body's slot.
        body: u32,
        /// The point, in the body's frame.
        offset: DVec3,
    },
    /// A point of an obstacle.
    Riding(Box<Rider>),
    /// The junction in this slot.
    Junction(u32),
}

/// A point that rides on an obstacle.
#[derive(Clone, Debug)]
pub struct Rider {
    /// The obstacle's slot.
    pub obstacle: u32,
    /// The point, in the obstacle's frame.
    pub offset: DVec3,
    /// How the obstacle was turned when the ride began.
    pub boarded: DQuat,
    /// A copy of the obstacle's motion, made before each frame.
    pub motion: RigidMotion,
}

impl Drive {
    /// Where the pin is at `instant`; none if a body or a junction decides.
    pub fn at(&self, instant: Instant) -> Option<DVec3> {
        match self {
            Self::Steered(point) => Some(point.at(instant)),
            Self::Track(track) => track.at(instant.time),
            Self::Orbit(orbit) => Some(orbit.at(instant.time)),
            Self::Riding(rider) => Some(rider.motion.pose_at(instant).apply(rider.offset)),
            Self::Body { .. } | Self::Junction(_) => None,
        }
    }

    /// Whether it is sure to stay where it is through the next frame.
    pub fn is_still(&self) -> bool {
        match self {
            Self::Steered(point) => point.from == point.to,
            Self::Riding(rider) => rider.motion.is_still_from(f64::NEG_INFINITY),
            _ => false,
        }
    }

    /// The body that it is fixed to, and the point of it.
    pub fn body(&self) -> Option<(u32, DVec3)> {
        if let Self::Body { body, offset } = *self { Some((body, offset)) } else { None }
    }

    /// Moves on to the next frame.
    pub fn finish(&mut self, frame: &Frame) {
        if let Self::Steered(point) = self {
            point.finish(frame);
        }
    }
}

/// The rotation a `share` of the way from `from` to `to`, at a steady rate.
pub fn rotation_between(from: DQuat, to: DQuat, share: f64) -> DQuat {
    if from == to || share == 1.0 { to } else { turn::exp(turn::log(to * from.conjugate()) * share) * from }
}
