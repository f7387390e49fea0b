//! The state of a node that moves along the rope's material, and of the machine that drives or brakes it.

use glam::DVec3;

use crate::def::{Drum, PinDef, Slide};
use crate::motion::Schedule;

/// A node's motion along the rope's material: a winch, a sheave, a sliding load or a sliding contact.
///
/// Speeds are in unstretched metres a second, and count towards the rope's end: a positive one lengthens the segment
/// before the node and shortens the one after. Each pair is for the side towards the start, then that towards the end.
#[derive(Clone, Debug, Default)]
pub struct SlidingNode {
    /// The speed that it is told to run at, unless it has rows for that.
    pub command: f64,
    /// Rows of that speed.
    pub commands: Schedule,
    /// The speed that its drive has reached.
    pub driven: f64,
    /// The limit on its speed.
    pub max_speed: Option<f64>,
    /// The drive's limit on acceleration.
    pub max_acceleration: Option<f64>,
    /// The force at which the drive stalls, N.
    pub max_pull: Option<f64>,
    /// The force at which it slips towards each side, N. None: it never does.
    pub brake: [Option<f64>; 2],
    /// Rows that stand in for those of the two forces which it has.
    pub brakes: Schedule,
    /// (1 − η) / (1 + η), for a sheave of efficiency η: its resistance over the load on its axle.
    pub loss: f64,
    /// I / R² of a sheave, kg.
    pub inertia: f64,
    /// A winch's drum, with what is stored on it now.
    pub drum: Option<Drum>,
    /// Its real speed over the last step.
    pub speed: f64,
    /// Its speed at the end of that step, and how much the step changed that.
    pub velocity: [f64; 2],
    /// Whether it was slipping, or against a stop, at the end of the last step.
    pub state: SlipState,
    /// Whether it has met the stop on each side, and has not been a segment from it since.
    pub met: [bool; 2],
    /// The stop that it has newly met in this frame.
    pub arrival: Option<Arrival>,
}

/// The meeting of a sliding node with a stop.
#[derive(Clone, Copy, Debug, Default)]
pub struct Arrival {
    /// Whether the stop lies towards the rope's end.
    pub last: bool,
    /// m/s.
    pub speed: f64,
    /// m.
    pub position: DVec3,
}

/// What decides a [`SlidingNode`]'s speed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SlipState {
    /// Its drive or its brake.
    #[default]
    Held,
    /// The rope's pull against its brake or its motor: 0 towards the start, 1 towards the end.
    Slipping(usize),
    /// A stop that it has run into, on that side.
    Stopped(usize),
}

impl SlidingNode {
    /// The sliding node of a pin, which is at the rope's start if `first`.
    pub(super) fn of_pin(def: &PinDef, first: bool) -> Option<Self> {
        let brakes = Schedule::new(&def.brake_rows);
        if def.sheave {
            let efficiency = def.efficiency.unwrap_or(1.0);
            let inertia = if def.inertia > 0.0 { def.inertia / (def.radius * def.radius) } else { 0.0 };
            let loss = (1.0 - efficiency) / (1.0 + efficiency);
            return Some(Self { brakes, loss, inertia, ..Self::free(def.brake.unwrap_or(0.0)) });
        }
        let (outwards, brake) = (Self::outwards(first), def.brake.or(brakes.at(0.0)));
        let commands: Vec<_> = def.winch_rows.iter().map(|&[time, speed]| [time, speed * outwards]).collect();
        def.is_winch().then(|| Self {
            command: def.winch.unwrap_or(0.0) * outwards,
            commands: Schedule::new(&commands),
            max_speed: def.max_speed,
            max_acceleration: def.max_acceleration,
            max_pull: def.max_pull,
            brake: Self::winch_brake(brake, first),
            brakes,
            drum: def.drum,
            ..Self::default()
        })
    }

    /// The sign of the speed at which a winch pays out, if it is at the rope's start or not.
    pub fn outwards(first: bool) -> f64 {
        if first { -1.0 } else { 1.0 }
    }

    /// The [`brake`](Self::brake) of a winch that renders at this force, if it is at the rope's start or not.
    pub fn winch_brake(brake: Option<f64>, first: bool) -> [Option<f64>; 2] {
        if first { [brake, None] } else { [None, brake] }
    }

    /// One that runs either way against this force.
    pub fn free(brake: f64) -> Self {
        Self { brake: [Some(brake); 2], ..Self::default() }
    }

    /// The sliding node of a load that slides in this way.
    pub fn of_slide(slide: Slide, brake: f64) -> Self {
        match slide {
            Slide::Free => Self::free(brake),
            Slide::Speed(command) => Self { command, ..Self::default() },
        }
    }

    /// How far its drive takes it in the `step` seconds that have their middle at `time`, and the drive's speed then.
    pub fn drive(&self, step: f64, time: f64) -> (f64, f64) {
        let command = self.commands.at(time).unwrap_or(self.command);
        let wanted = self.max_speed.map_or(command, |most| command.clamp(-most, most));
        let Some(acceleration) = self.max_acceleration else { return (wanted * step, wanted) };
        let change = (wanted - self.driven).clamp(-acceleration * step, acceleration * step);
        let speed = self.driven + change;
        (speed * step - change * change.abs() / (2.0 * acceleration), speed)
    }

    /// The force at which it slips towards each side at `time`, N. A drum's brake also stops it from coasting inwards.
    pub fn brake_at(&self, time: f64) -> [f64; 2] {
        let [first, second] = self.brake.map(|brake| brake.map(|brake| self.brakes.at(time).unwrap_or(brake)));
        let sides = if self.drum.is_some() { [first.or(second); 2] } else { [first, second] };
        sides.map(|brake| brake.unwrap_or(f64::INFINITY))
    }

    /// Leaves it `share` of its motion.
    pub(super) fn slow(&mut self, share: f64) {
        (self.speed, self.velocity) = (self.speed * share, self.velocity.map(|part| part * share));
    }
}
