//! Point loads.

use std::ffi::c_char;

use ropewalk::{LoadDef, LoadId, Slide};

use crate::ids::RopewalkId;
use crate::lender::Lender;
use crate::mirror::Mirror;
use crate::pointer::{In, Out};
use crate::status::{Failure, RopewalkError, RopewalkStatus, guard};
use crate::things::{add, steer};
use crate::values::RopewalkVec3;
use crate::world::{RopewalkWorld, read};

/// Describes a point mass on a rope: a crate, a climber, a pulley, a float or a clump weight.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct RopewalkLoadDef {
    /// Set by the default function.
    pub struct_size: usize,
    /// Unique among loads. Default: one is made up.
    pub name: In<c_char>,
    /// The rope that carries it.
    pub rope: RopewalkId,
    /// ROPEWALK_START, the default, ROPEWALK_END, or metres along the unstretched rope.
    pub at: f64,
    /// kg, zero or more. Default 0.
    pub mass: f64,
    /// Water that it displaces, m^3, zero or more. Default 0.
    pub volume: f64,
    /// In water: drag coefficient x area, m^2, zero or more. Default 0.
    pub drag_area: f64,
    /// In water: added mass coefficient on `volume`, zero or more. Default 0.
    pub added_mass: f64,
    /// A steady force on it, N. Default zero.
    pub force: RopewalkVec3,
    /// How it runs along the rope: ROPEWALK_FREE, or unstretched m/s towards the rope's end. Unset: it does not.
    pub slide: f64,
    /// The force with which a freely sliding load grips the rope, N, zero or more. Default 0.
    pub brake: f64,
}

def! { RopewalkLoadDef = LoadDef: name, rope, at, mass, volume, drag_area, added_mass, force, slide, brake;; }

/// A load as it is now.
#[repr(C)]
pub struct RopewalkLoadState {
    /// The rope that carries it.
    pub rope: RopewalkId,
    /// kg.
    pub mass: f64,
    /// m.
    pub position: RopewalkVec3,
    /// m/s.
    pub velocity: RopewalkVec3,
    /// The unstretched length of rope before it, m.
    pub distance: f64,
    /// How fast it slides towards the rope's end, in unstretched m/s.
    pub speed: f64,
}

/// Fills `def` with its defaults.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_load_def_init(
    def: Out<RopewalkLoadDef>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || def.init("def", size))
}

/// Adds a point load to a rope.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_load_add(
    world: Out<RopewalkWorld>,
    def: In<RopewalkLoadDef>,
    id: Out<RopewalkId>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    add(world, id, error, |world| Ok(world.add_load(def.def("def")?)?))
}

/// A def of the load as it is now.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_load_get_def(
    world: In<RopewalkWorld>,
    load: RopewalkId,
    def: Out<RopewalkLoadDef>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| {
        def.set_def("def", size, &world.point_load(LoadId::from_bits(load))?.def(), Lender::new(world, load))
    })
}

/// Where a load is, and how it moves.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_load_get_state(
    world: In<RopewalkWorld>,
    load: RopewalkId,
    state: Out<RopewalkLoadState>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| {
        let load = world.point_load(LoadId::from_bits(load))?;
        let now = RopewalkLoadState {
            rope: load.rope().to_bits(),
            mass: load.mass(),
            position: load.position().into(),
            velocity: load.velocity().into(),
            distance: load.distance(),
            speed: load.speed(),
        };
        state.set_sized("state", size, now)
    })
}

/// Sets a load's mass, kg.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_load_set_mass(
    world: Out<RopewalkWorld>,
    load: RopewalkId,
    mass: f64,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    steer(world, load, error, |world, load| Ok(world.set_load_mass(load, mass)?))
}

/// Sets how a load runs along its rope: ROPEWALK_FREE, or unstretched m/s towards the rope's end, where 0 stops it.
/// `brake` is the grip of a free one, N, and otherwise 0.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_load_set_slide(
    world: Out<RopewalkWorld>,
    load: RopewalkId,
    slide: f64,
    brake: f64,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    steer(world, load, error, |world, load| {
        let slide: Option<Slide> = slide.take("slide")?;
        Ok(world.set_load_slide(load, slide.ok_or_else(|| Failure::invalid("slide", "must not be unset"))?, brake)?)
    })
}
