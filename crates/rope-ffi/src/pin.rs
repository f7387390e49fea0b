//! Pins, which include clamps, winches and sheaves.

use std::ffi::c_char;

use ropewalk::{Circle, PinDef, PinId};

use crate::ids::RopewalkId;
use crate::lender::Lender;
use crate::mirror::{Flag, Mirror};
use crate::pointer::{In, Out};
use crate::status::{Outcome, RopewalkError, RopewalkStatus, guard};
use crate::things::{add, steer};
use crate::values::{RopewalkQuat, RopewalkTrackPoint, RopewalkTurnPoint, RopewalkVec3};
use crate::world::{RopewalkWorld, read};

/// A circle that a pin goes round, starting from where the pin is.
#[repr(C)]
#[derive(Clone, Copy, PartialEq)]
pub struct RopewalkCircle {
    /// Set by the default function.
    pub struct_size: usize,
    /// A point on the axis, m. Default: the origin.
    pub center: RopewalkVec3,
    /// The pin turns about it by the right-hand rule. Default x.
    pub axis: RopewalkVec3,
    /// rad/s. Default 0.
    pub speed: f64,
    /// m, zero or more. Unset: the pin's distance from the axis.
    pub radius: f64,
    /// Seconds taken to reach a new speed and radius, at the start too. Default 1.
    pub ramp: f64,
}

def! { RopewalkCircle = Circle: center, axis, speed, radius, ramp;; }

impl Mirror<Option<Circle>> for In<RopewalkCircle> {
    fn take(self, key: &'static str) -> Outcome<Option<Circle>> {
        self.optional_def(key)
    }

    fn lend(circle: &Option<Circle>, key: &'static str, lender: Lender) -> Self {
        lender.array(key, circle.as_slice())
    }
}

/// Describes a pin, which holds a point of a rope where it is. It may also be a clamp, a winch or a sheave.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct RopewalkPinDef {
    /// Set by the default function.
    pub struct_size: usize,
    /// Unique among pins. Default: one is made up.
    pub name: In<c_char>,
    /// The rope that it holds.
    pub rope: RopewalkId,
    /// ROPEWALK_START, the default, ROPEWALK_END, or metres along the unstretched rope.
    pub at: f64,
    /// Whether it also holds the rope's direction and twist. Default false.
    pub clamp: Flag,
    /// Whether it is a sheave, which the rope runs through. Default false.
    pub sheave: Flag,
    /// Times and places that it follows smoothly, and then holds. Default: none.
    pub track: In<RopewalkTrackPoint>,
    pub track_count: usize,
    /// A circle to go round, instead of a track. Default: none.
    pub circle: In<RopewalkCircle>,
    /// Times and angles that a clamp turns through. Default: none.
    pub turn: In<RopewalkTurnPoint>,
    pub turn_count: usize,
    /// The body that it is fixed to. Default: none, and it is fixed to the world.
    pub body: RopewalkId,
    /// Makes it a winch, which pays out this many unstretched metres a second. Negative hauls in. Unset: it is none.
    pub winch: f64,
    /// The winch's highest speed, m/s, above zero. Unset: no limit.
    pub max_speed: f64,
    /// The winch's highest acceleration, m/s^2, above zero. Unset: no limit.
    pub max_acceleration: f64,
    /// N, zero or more. A winch renders above this tension; a sheave resists running with it. Unset: neither does.
    pub brake: f64,
    /// The time at which it lets go, s. Unset: never.
    pub release: f64,
}

def! {
    RopewalkPinDef = PinDef: name, rope, at, clamp, sheave, circle, body, winch, max_speed, max_acceleration, brake,
    release; track[track_count], turn[turn_count];
}

/// A pin as it is now.
#[repr(C)]
pub struct RopewalkPinState {
    /// The rope that it holds.
    pub rope: RopewalkId,
    /// m.
    pub position: RopewalkVec3,
    /// The whole force that the rope puts on it, the weight lumped at its node included, N.
    pub force: RopewalkVec3,
    /// The moment of bending and twist that the rope puts on a clamp, N m.
    pub torque: RopewalkVec3,
    /// The unstretched length of rope before it, m; 0 once it has let go.
    pub distance: f64,
    /// How fast rope is running, in unstretched m/s: out of a winch, or through a sheave towards the rope's start.
    pub speed: f64,
    /// False once it has let go at its release time.
    pub holding: Flag,
}

/// Fills `circle` with its defaults.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_circle_init(
    circle: Out<RopewalkCircle>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || circle.init("circle", size))
}

/// Fills `def` with its defaults.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_pin_def_init(
    def: Out<RopewalkPinDef>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || def.init("def", size))
}

/// Adds a pin, which holds its point of the rope where that is now: also the way to grab a rope while it runs.
/// ropewalk_world_remove lets go.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_pin_add(
    world: Out<RopewalkWorld>,
    def: In<RopewalkPinDef>,
    id: Out<RopewalkId>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    add(world, id, error, |world| Ok(world.add_pin(def.def("def")?)?))
}

/// The def that it was made with, with its present rope, circle and winch speed, and without its track.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_pin_get_def(
    world: In<RopewalkWorld>,
    pin: RopewalkId,
    def: Out<RopewalkPinDef>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| {
        let view = world.pin(PinId::from_bits(pin))?;
        let lent = RopewalkPinDef::lend(view.def(), "def", Lender::new(world, pin));
        def.set_growing("def", size, RopewalkPinDef { rope: view.rope().to_bits(), ..lent })
    })
}

/// Where a pin is, and what the rope puts on it.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_pin_get_state(
    world: In<RopewalkWorld>,
    pin: RopewalkId,
    state: Out<RopewalkPinState>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| {
        let pin = world.pin(PinId::from_bits(pin))?;
        let now = RopewalkPinState {
            rope: pin.rope().to_bits(),
            position: pin.position().into(),
            force: pin.force().into(),
            torque: pin.torque().into(),
            distance: pin.distance(),
            speed: pin.speed(),
            holding: pin.is_holding().into(),
        };
        state.set_sized("state", size, now)
    })
}

/// Sends a pin to `position`, in m, by the end of the next step. That takes it off any track or circle.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_pin_move(
    world: Out<RopewalkWorld>,
    pin: RopewalkId,
    position: RopewalkVec3,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    steer(world, pin, error, |world, pin| Ok(world.move_pin(pin, position.into())?))
}

/// Turns a clamp by the end of the next step, to `rotation` from how it was made. Turn less than half a turn a frame.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_pin_rotate(
    world: Out<RopewalkWorld>,
    pin: RopewalkId,
    rotation: RopewalkQuat,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    steer(world, pin, error, |world, pin| Ok(world.rotate_pin(pin, rotation.into())?))
}

/// Puts a pin on a track of one or more points.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_pin_set_track(
    world: Out<RopewalkWorld>,
    pin: RopewalkId,
    track: In<RopewalkTrackPoint>,
    track_count: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    steer(world, pin, error, |world, pin| Ok(world.set_pin_track(pin, &track.array("track", track_count)?)?))
}

/// Sends a pin round a circle, or changes the radius and speed of the one that it is on.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_pin_set_circle(
    world: Out<RopewalkWorld>,
    pin: RopewalkId,
    circle: In<RopewalkCircle>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    steer(world, pin, error, |world, pin| Ok(world.set_pin_circle(pin, circle.def("circle")?)?))
}

/// Sets the speed at which a winch pays out, in unstretched m/s. Negative hauls in.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_pin_set_winch_speed(
    world: Out<RopewalkWorld>,
    pin: RopewalkId,
    speed: f64,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    steer(world, pin, error, |world, pin| Ok(world.set_winch_speed(pin, speed)?))
}
