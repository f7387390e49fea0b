//! The state of what is fastened to a rope.

use glam::{DQuat, DVec3};

use super::{JointState, SlidingNode};
use crate::def::LoadDef;
use crate::math::turn;
use crate::motion::{Drive, Track, rotation_between};
use crate::time::{Instant, Peak};
use crate::tuning::remeshing::CORNER_ANGLE;

/// A pin, as its rope keeps it.
#[derive(Clone, Debug)]
pub struct Pin {
    /// The pin's slot in the world.
    pub key: u32,
    /// The node that it holds.
    pub node: usize,
    /// Where it is.
    pub drive: Drive,
    /// The clamp that fixes the rope's direction, if it has one.
    pub clamp: Option<Clamp>,
    /// How rope runs through it, if it is a winch or a sheave.
    pub sliding: Option<SlidingNode>,
    /// The most that it pulls with, if it is a hand, N.
    pub max_force: Option<f64>,
    /// When it lets go, s.
    pub release: Option<f64>,
    /// The rope's force on it at the end of the last step, N; none before the first.
    pub force: Option<DVec3>,
    /// The highest that this has been in the last frame.
    pub peak: Peak,
}

impl Pin {
    /// A pin that does nothing but hold `node` where `drive` says.
    pub fn plain(key: u32, node: usize, drive: Drive) -> Self {
        Self {
            key,
            node,
            drive,
            clamp: None,
            sliding: None,
            max_force: None,
            release: None,
            force: None,
            peak: Peak::default(),
        }
    }

    /// The slot of the junction that it is a *tap* of: a junction's hold on a rope, where that is more than a bare end.
    #[inline]
    pub fn junction(&self) -> Option<u32> {
        if let Drive::Junction(slot) = self.drive { Some(slot) } else { None }
    }

    /// Whether its node goes where forces take it, and is not simply put where the pin is.
    #[inline]
    pub fn is_free(&self) -> bool {
        self.max_force.is_some() || matches!(self.drive, Drive::Body { .. } | Drive::Junction(_))
    }

    /// Whether it is a clamp that turns as torques make it: that of a rigid junction, or one with a limit.
    #[inline]
    pub fn swivels(&self) -> bool {
        self.clamp.as_ref().is_some_and(|clamp| clamp.max_torque.is_some() || self.junction().is_some())
    }

    /// How far such a clamp has turned.
    pub fn swivel(&self) -> DQuat {
        self.clamp.as_ref().map_or(DQuat::IDENTITY, |clamp| clamp.swivel)
    }

    /// Notes the rope's force on it at the end of a step.
    #[inline]
    pub fn set_force(&mut self, force: DVec3, time: f64) {
        self.force = Some(force);
        self.peak.raise(force.length(), time);
    }
}

/// A pin's hold on the direction and twist of the segments on either side of it.
#[derive(Clone, Debug)]
pub struct Clamp {
    /// For the segment before the pin, and the one after.
    pub frames: [Option<ClampFrame>; 2],
    /// Radians about the rope, in x.
    pub turn: Track,
    /// How the host has turned it since it was made: now, and after the next frame.
    pub rotation: [DQuat; 2],
    /// The most that it turns the rope with, N m.
    pub max_torque: Option<f64>,
    /// How the rope has turned it beyond that, if it [swivels](Pin::swivels).
    pub swivel: DQuat,
}

/// One side of a clamp.
#[derive(Clone, Copy, Debug)]
pub struct ClampFrame {
    /// The frame that the clamp was made with, relative to the body if the pin is on one.
    pub frame: DQuat,
    /// The joint between the clamp and the segment.
    pub joint: JointState,
}

impl Clamp {
    /// Whether it may turn in the next frame, other than with its body.
    pub fn turns(&self) -> bool {
        self.rotation[0] != self.rotation[1] || !self.turn.rows().is_empty() || self.max_torque.is_some()
    }

    /// The direction in which it holds the rope at `instant`, relative to the body if the pin is on one. None if it
    /// holds a corner, which has two.
    pub fn direction(&self, instant: Instant) -> Option<DVec3> {
        let mut sides = self.frames.iter().flatten().map(|side| self.frame_at(side, instant) * DVec3::Z);
        let first = sides.next()?;
        let second = sides.next().unwrap_or(first);
        (first.distance(second) < CORNER_ANGLE).then(|| (first + second).normalize())
    }

    /// The frame that `clamp_frame` wants its segment to have at `instant`, relative to the body if the pin is on one.
    pub fn frame_at(&self, clamp_frame: &ClampFrame, instant: Instant) -> DQuat {
        let frame = rotation_between(self.rotation[0], self.rotation[1], instant.share) * clamp_frame.frame;
        self.turn.at(instant.time).map_or(frame, |angle| turn::spin(frame, angle.x))
    }
}

/// A load, as its rope keeps it. Units are those of [`LoadDef`].
#[derive(Clone, Debug)]
#[allow(missing_docs, reason = "as in LoadDef")]
pub struct Load {
    /// The load's slot in the world.
    pub key: u32,
    /// The node that carries it.
    pub node: usize,
    pub mass: f64,
    pub volume: f64,
    pub drag_area: f64,
    pub added_mass: f64,
    pub force: DVec3,
    /// How it runs along the rope.
    pub sliding: Option<SlidingNode>,
}

impl Load {
    pub(super) fn new(key: u32, node: usize, def: &LoadDef) -> Self {
        let LoadDef { mass, volume, drag_area, added_mass, force, .. } = *def;
        let sliding = def.slide.map(|slide| SlidingNode::of_slide(slide, def.brake));
        Self { key, node, mass, volume, drag_area, added_mass, force, sliding }
    }
}
