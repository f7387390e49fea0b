//! The state of what is fastened to a rope.

use glam::{DQuat, DVec3};
use serde::{Deserialize, Serialize};

use crate::def::{LoadDef, PinDef, Slide};
use crate::math::turn;
use crate::motion::{Drive, Moment, Track, rotation_between};

/// A pin, as its rope keeps it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Hold {
    /// The pin's slot in the world.
    pub key: u32,
    /// The node that it holds.
    pub node: usize,
    /// Where it is.
    pub drive: Drive,
    /// Its hold on the rope's direction.
    pub clamp: Option<Clamp>,
    /// How rope runs through it, if it is a winch or a sheave.
    pub flow: Option<Flow>,
    /// When it lets go, s.
    pub release: Option<f64>,
    /// The rope's force on it at the end of the last step, N; none before the first.
    pub force: Option<DVec3>,
}

/// A pin's hold on the direction and twist of the segments on either side of it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Clamp {
    /// For the segment before the pin, and the one after.
    pub jaws: [Option<Jaw>; 2],
    /// Radians about the rope, in x.
    pub turn: Track,
    /// How the host has turned it since it was made: now, and after the next frame.
    pub rotation: [DQuat; 2],
}

/// One side of a clamp.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Jaw {
    /// The frame that the segment had when it was clamped, relative to the body if the pin is on one.
    pub frame: DQuat,
    /// The joint between the clamp and the segment.
    pub bend: Bend,
}

impl Clamp {
    /// Whether it may turn in the next frame, other than with its body.
    pub fn turns(&self) -> bool {
        self.rotation[0] != self.rotation[1] || !self.turn.rows().is_empty()
    }

    /// The frame that `jaw` wants its segment to have at `moment`, relative to the body if the pin is on one.
    pub fn ghost(&self, jaw: &Jaw, moment: Moment) -> DQuat {
        let frame = rotation_between(self.rotation[0], self.rotation[1], moment.share) * jaw.frame;
        self.turn.at(moment.time).map_or(frame, |angle| turn::spin(frame, angle.x))
    }
}

/// What a joint of a rod remembers.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Bend {
    /// Curvature at rest, in the material frame, 1/m.
    pub rest: DVec3,
    /// Its strain after the last step, rad.
    pub strain: DVec3,
}

/// The material frame of the segment after a node, and the joint at the node.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Section {
    /// Its z is the segment's tangent.
    pub frame: DQuat,
    /// How far it turned about that in the last step, rad.
    pub spun: f64,
    /// The joint between the segment before and this one.
    pub bend: Bend,
}

/// A load, as its rope keeps it. Units are those of [`LoadDef`].
#[derive(Clone, Debug, Serialize, Deserialize)]
#[allow(missing_docs, reason = "as in LoadDef")]
pub struct Weight {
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
    pub flow: Option<Flow>,
}

/// A node's motion along the rope's material: a winch, a sheave or a sliding load.
///
/// Speeds are in unstretched metres a second, and count towards the rope's end: a positive one lengthens the segment
/// before the node and shortens the one after.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Flow {
    /// The speed that it is told to run at.
    pub command: f64,
    /// The speed that its drive has reached.
    pub driven: f64,
    /// The drive's limit on speed.
    pub max_speed: Option<f64>,
    /// The drive's limit on acceleration.
    pub max_acceleration: Option<f64>,
    /// The force at which it slips towards the start, and towards the end, N. None: it never does.
    pub brake: [Option<f64>; 2],
    /// Its real speed over the last step.
    pub speed: f64,
    /// Whether it was slipping, or against a stop, at the end of the last step.
    pub state: Running,
}

/// What decides a [`Flow`]'s speed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Running {
    /// Its drive or its brake.
    #[default]
    Held,
    /// The rope's pull against its brake: 0 towards the start, 1 towards the end.
    Slipping(usize),
    /// A stop that it has run into, on that side.
    Stopped(usize),
}

impl Flow {
    /// The flow of a pin, which is at the rope's start if `first`.
    pub(super) fn of_pin(def: &PinDef, first: bool) -> Option<Self> {
        if def.sheave {
            return Some(Self::free(def.brake.unwrap_or(0.0)));
        }
        Some(Self {
            command: def.winch? * Self::outwards(first),
            max_speed: def.max_speed,
            max_acceleration: def.max_acceleration,
            brake: if first { [def.brake, None] } else { [None, def.brake] },
            ..Self::default()
        })
    }

    /// The sign of the speed at which a winch pays out, if it is at the rope's start or not.
    pub fn outwards(first: bool) -> f64 {
        if first { -1.0 } else { 1.0 }
    }

    fn free(brake: f64) -> Self {
        Self { brake: [Some(brake); 2], ..Self::default() }
    }

    /// The flow of a load that slides in this way.
    pub fn of_slide(slide: Slide, brake: f64) -> Self {
        match slide {
            Slide::Free => Self::free(brake),
            Slide::Speed(command) => Self { command, ..Self::default() },
        }
    }

    /// How far its drive takes it in `step` seconds, and the drive's speed then.
    pub fn drive(&self, step: f64) -> (f64, f64) {
        let wanted = self.max_speed.map_or(self.command, |most| self.command.clamp(-most, most));
        let Some(acceleration) = self.max_acceleration else { return (wanted * step, wanted) };
        let change = (wanted - self.driven).clamp(-acceleration * step, acceleration * step);
        let speed = self.driven + change;
        (speed * step - change * change.abs() / (2.0 * acceleration), speed)
    }
}

impl Weight {
    pub(super) fn new(key: u32, node: usize, def: &LoadDef) -> Self {
        let LoadDef { mass, volume, drag_area, added_mass, force, .. } = *def;
        let flow = def.slide.map(|slide| Flow::of_slide(slide, def.brake));
        Self { key, node, mass, volume, drag_area, added_mass, force, flow }
    }
}
