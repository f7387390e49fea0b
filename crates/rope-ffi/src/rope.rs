//! Adding, changing, joining and cutting ropes.

use std::ffi::c_char;

use ropewalk::{At, Bending, JunctionDef, Material, Ref, RopeDef, RopeId};

use crate::ids::{Handle, RopewalkId};
use crate::lender::Lender;
use crate::mirror::{Code, Flag, Mirror};
use crate::pointer::{In, Out};
use crate::status::{Outcome, RopewalkError, RopewalkStatus, guard};
use crate::things::{add, steer};
use crate::values::RopewalkVec3;
use crate::world::{RopewalkWorld, read};

/// A common kind of rope.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum RopewalkMaterial {
    /// The rope gives its own figures.
    None = 0,
    /// Natural fibre.
    Manila = 1,
    /// Floats in water.
    Polypropylene = 2,
    /// Dry nylon: the stretchiest of these.
    Nylon = 3,
    /// Polyester fibre.
    Polyester = 4,
    /// High-modulus polyethylene.
    Hmpe = 5,
    /// Steel wire rope with a wire core.
    SteelWire = 6,
    /// Studless chain of grade 3. The diameter is that of the bar.
    Chain = 7,
}

table! {
    RopewalkMaterial = Option<Material>: None => None, Manila => Some(Material::Manila),
    Polypropylene => Some(Material::Polypropylene), Nylon => Some(Material::Nylon),
    Polyester => Some(Material::Polyester), Hmpe => Some(Material::Hmpe), SteelWire => Some(Material::SteelWire),
    Chain => Some(Material::Chain),
}

/// Which kind of spring resists bending.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum RopewalkBending {
    /// A spring on the angle between two segments (Loock and Schoemer).
    Angle = 0,
    /// A spring between each node and the next but one (Liang and Yin).
    Flexion = 1,
}

table! { RopewalkBending = Bending: Angle => Bending::Angle, Flexion => Bending::Flexion }

/// Yes, no, or left to the library.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum RopewalkChoice {
    No = 0,
    Yes = 1,
    Unset = 2,
}

table! { RopewalkChoice = Option<bool>: No => Some(false), Yes => Some(true), Unset => None }

/// Describes a rope, cable or chain. It needs a `path`, a `diameter`, and either a `material` or both
/// `mass_per_length` and `axial_stiffness`. No figure but a coordinate or velocity may be negative.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct RopewalkRopeDef {
    /// Set by the default function.
    pub struct_size: usize,
    /// Unique among ropes. Default: one is made up.
    pub name: In<c_char>,
    /// Two or more points, m. Nodes start evenly spaced along this polyline.
    pub path: In<RopewalkVec3>,
    pub path_count: usize,
    /// Unstretched length, m. Unset: the path's. Shorter starts stretched; longer than a two-point path sags.
    pub length: f64,
    /// From 1 to 2,000,000. Default 20.
    pub segments: usize,
    /// Nominal diameter, m, above zero.
    pub diameter: f64,
    /// Fills in each figure that is unset, from the diameter. Default: none.
    pub material: Code<RopewalkMaterial>,
    /// Which springs carry `bending_stiffness`. Default: angle springs.
    pub bending: Code<RopewalkBending>,
    /// Whether a shortened segment pushes. Unset: it does, except in chain.
    pub compression: Code<RopewalkChoice>,
    /// Whether the bends of `path` are the rope's shape at rest. Default false.
    pub keep_shape: Flag,
    /// Whether it meets obstacles, bodies and other ropes. Default true.
    pub collide: Flag,
    /// Whether it meets itself. Default false.
    pub self_collision: Flag,
    /// kg/m, above zero. Unset: the material's.
    pub mass_per_length: f64,
    /// EA, N, above zero. Unset: the material's.
    pub axial_stiffness: f64,
    /// N s: tension gains this times the strain rate. Default 0.
    pub axial_damping: f64,
    /// N s: resists the whole relative velocity of neighbouring nodes, so it also slows rotation. Default 0.
    pub relative_damping: f64,
    /// EI, N m^2. Unset: the material's, or 0.
    pub bending_stiffness: f64,
    /// N m^2 s: the bending moment gains this times the rate of curvature. Default 0.
    pub bending_damping: f64,
    /// N s: as `relative_damping`, between each node and the next but one. Default 0.
    pub flexion_damping: f64,
    /// GJ, N m^2. Default 0, which for a rope that yields or is curved at rest means EI / 1.3.
    pub twist_stiffness: f64,
    /// 1/m: bending past it stays. Unset: none does.
    pub yield_curvature: f64,
    /// 1/m: the rope is a coil of this curvature at rest. Default 0.
    pub rest_curvature: f64,
    /// Strain that no segment may pass. Unset: no limit.
    pub max_stretch: f64,
    /// Share of its length by which a flexion spring may stretch or shorten; not kept by newton. Unset: no limit.
    pub max_flexion: f64,
    /// Tension at which the rope parts, N. Unset: the material's, or none.
    pub breaking_load: f64,
    /// At the start, of its free nodes and its loads, m/s. Default zero.
    pub velocity: RopewalkVec3,
    /// Coefficient of friction against ropes. Default 0.3.
    pub friction: f64,
    /// Diameter of equal volume, m, which water acts on. Unset: the material's, or `diameter`.
    pub volume_diameter: f64,
    /// In water: drag coefficient on diameter x length. Default 1.2.
    pub normal_drag: f64,
    /// In water: drag coefficient on pi x diameter x length. Default 0.
    pub axial_drag: f64,
    /// In water: added mass coefficient across the rope. Default 1.
    pub added_mass: f64,
    /// In water: added mass coefficient along the rope. Default 0.
    pub axial_added_mass: f64,
}

def! {
    RopewalkRopeDef = RopeDef: name, length, segments, diameter, material, bending, compression, keep_shape, collide,
    self_collision, mass_per_length, axial_stiffness, axial_damping, relative_damping, bending_stiffness,
    bending_damping, flexion_damping, twist_stiffness, yield_curvature, rest_curvature, max_stretch, max_flexion,
    breaking_load, velocity, friction, volume_diameter, normal_drag, axial_drag, added_mass, axial_added_mass;
    path[path_count];
}

/// One end of a rope.
#[repr(C)]
#[derive(Clone, Copy, PartialEq)]
pub struct RopewalkRopeEnd {
    /// The rope.
    pub rope: RopewalkId,
    /// ROPEWALK_START or ROPEWALK_END.
    pub at: f64,
}

impl Mirror<(Ref<RopeId>, At)> for RopewalkRopeEnd {
    fn take(self, key: &'static str) -> Outcome<(Ref<RopeId>, At)> {
        Ok((self.rope.take(key)?, self.at.take(key)?))
    }

    fn lend((rope, at): &(Ref<RopeId>, At), key: &'static str, lender: Lender) -> Self {
        Self { rope: Mirror::lend(rope, key, lender), at: Mirror::lend(at, key, lender) }
    }
}

/// Describes a junction, which ties the ends of ropes together.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct RopewalkJunctionDef {
    /// Set by the default function.
    pub struct_size: usize,
    /// Unique among junctions. Default: one is made up.
    pub name: In<c_char>,
    /// Two or more ends, within a segment's length of the first.
    pub ends: In<RopewalkRopeEnd>,
    pub end_count: usize,
}

def! { RopewalkJunctionDef = JunctionDef: name; ends[end_count]; }

/// Fills `def` with its defaults.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_def_init(
    def: Out<RopewalkRopeDef>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || def.init("def", size))
}

/// Adds a rope. A world's ropes may have 5,000,000 segments in all.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_add(
    world: Out<RopewalkWorld>,
    def: In<RopewalkRopeDef>,
    id: Out<RopewalkId>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    add(world, id, error, |world| Ok(world.add_rope(def.def("def")?)?))
}

/// The def that it, or the rope that it parted from, was made with, with any later change of material.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_get_def(
    world: In<RopewalkWorld>,
    rope: RopewalkId,
    def: Out<RopewalkRopeDef>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| {
        def.set_def("def", size, world.rope(Handle::from_c(world, rope)?)?.def(), Lender::new(world, rope))
    })
}

/// Gives a rope other figures while it runs. It keeps its name, shape, length, segments and motion, whatever `def`
/// says of those. Start from ropewalk_rope_get_def.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_set_material(
    world: Out<RopewalkWorld>,
    rope: RopewalkId,
    def: In<RopewalkRopeDef>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    steer(world, rope, error, |world, rope| Ok(world.set_rope_material(rope, def.def("def")?)?))
}

/// Applies a force, in N, to the place `at` along a rope throughout the next step. Calls add up.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_apply_force(
    world: Out<RopewalkWorld>,
    rope: RopewalkId,
    at: f64,
    force: RopewalkVec3,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    steer(world, rope, error, |world, rope| Ok(world.apply_force(rope, Mirror::<At>::take(at, "at")?, force.into())?))
}

/// Moves a rope bodily by `offset`, in m, with its loads and its fixed pins, and without a jolt.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_shift(
    world: Out<RopewalkWorld>,
    rope: RopewalkId,
    offset: RopewalkVec3,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    steer(world, rope, error, |world, rope| Ok(world.shift_rope(rope, offset.into())?))
}

/// Cuts a rope `distance` unstretched metres from its start. `piece`, which may be NULL, gets the far piece's id.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_cut(
    world: Out<RopewalkWorld>,
    rope: RopewalkId,
    distance: f64,
    piece: Out<RopewalkId>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    add(world, piece, error, |world| Ok(world.cut_rope(Handle::from_c(world, rope)?, distance)?))
}

/// Fills `def` with its defaults.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_junction_def_init(
    def: Out<RopewalkJunctionDef>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    guard(error, || def.init("def", size))
}

/// Ties the ends of ropes together.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_junction_add(
    world: Out<RopewalkWorld>,
    def: In<RopewalkJunctionDef>,
    id: Out<RopewalkId>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    add(world, id, error, |world| Ok(world.add_junction(def.def("def")?)?))
}

/// A junction's name, and the ends that it ties now.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_junction_get_def(
    world: In<RopewalkWorld>,
    junction: RopewalkId,
    def: Out<RopewalkJunctionDef>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| {
        def.set_def("def", size, &world.junction_def(Handle::from_c(world, junction)?)?, Lender::new(world, junction))
    })
}
