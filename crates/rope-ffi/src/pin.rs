//! Pins, which include clamps, winches and sheaves.

use ropewalk::PinId;

use crate::defs::{RopewalkCircle, RopewalkPinDef};
use crate::ids::RopewalkId;
use crate::lender::Lender;
use crate::mirror::{Flag, Mirror};
use crate::pointer::{In, Out};
use crate::rope_view::RopewalkPeak;
use crate::status::{RopewalkError, RopewalkStatus};
use crate::things::{add, steer};
use crate::values::{RopewalkQuat, RopewalkTrackPoint, RopewalkVec3};
use crate::world::{RopewalkWorld, read};

/// A pin as it is now.
#[repr(C)]
pub struct RopewalkPinState {
    /// The rope that it holds.
    pub rope: RopewalkId,
    /// m. For a sheave with a radius, its centre.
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
    /// The unstretched length of rope on its drum, m; 0 if it has no drum.
    pub stored: f64,
    /// The axis of a sheave that has a radius, as a unit vector; otherwise zero.
    pub axis: RopewalkVec3,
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

/// The def that it was made with, with its present rope, circle, winch speed, brake and pull, and without its track.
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
            stored: pin.stored().unwrap_or_default(),
            axis: pin.axis().unwrap_or_default().into(),
        };
        state.set_sized("state", size, now)
    })
}

/// The greatest size of the rope's force on a pin during the last frame.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_pin_get_peak_force(
    world: In<RopewalkWorld>,
    pin: RopewalkId,
    peak: Out<RopewalkPeak>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| peak.set_sized("peak", size, world.pin(PinId::from_bits(pin))?.peak_force().into()))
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

/// Sets the speed at which a winch pays out, in unstretched m/s, in place of any rows. Negative hauls in.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_pin_set_winch_speed(
    world: Out<RopewalkWorld>,
    pin: RopewalkId,
    speed: f64,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    steer(world, pin, error, |world, pin| Ok(world.set_winch_speed(pin, speed)?))
}

/// Sets the tension at which a winch's motor stalls, in N. With ROPEWALK_UNSET it never does.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_pin_set_max_pull(
    world: Out<RopewalkWorld>,
    pin: RopewalkId,
    max_pull: f64,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    steer(world, pin, error, |world, pin| Ok(world.set_winch_max_pull(pin, max_pull.take("max_pull")?)?))
}

/// Sets the brake of a winch or a sheave, in N, in place of any rows. With ROPEWALK_UNSET a winch never renders, and a
/// sheave runs freely.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_pin_set_brake(
    world: Out<RopewalkWorld>,
    pin: RopewalkId,
    brake: f64,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    steer(world, pin, error, |world, pin| Ok(world.set_pin_brake(pin, brake.take("brake")?)?))
}

/// Sets the most force, in N, and torque, in N m, with which a pin draws its rope to where it should be. ROPEWALK_UNSET is no
/// limit.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_pin_set_limits(
    world: Out<RopewalkWorld>,
    pin: RopewalkId,
    max_force: f64,
    max_torque: f64,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    steer(world, pin, error, |world, pin| {
        Ok(world.set_pin_limits(pin, max_force.take("max_force")?, max_torque.take("max_torque")?)?)
    })
}
