//! Reading and drawing a rope.

use ropewalk::{At, Bend, Clearance, Peak, RopeId, RopeView, TubeSize};

use crate::defs::RopewalkTubeDef;
use crate::ids::{RopewalkId, id_of};
use crate::mirror::Mirror;
use crate::pointer::{In, Out};
use crate::status::{Outcome, RopewalkError, RopewalkStatus};
use crate::values::{ROPEWALK_UNSET, RopewalkQuat, RopewalkVec3, RopewalkVec3f};
use crate::world::{RopewalkEffort, RopewalkEnergy, RopewalkWorld, read};

/// A tube's vertex is its position (x, y, z), its unit normal (x, y, z), and the texture's u (round) and v (along).
pub const ROPEWALK_TUBE_FLOATS_PER_VERTEX: usize = 8;

const _: () = assert!(ROPEWALK_TUBE_FLOATS_PER_VERTEX == TubeSize::FLOATS_PER_VERTEX);

/// A rope as it is now.
#[repr(C)]
pub struct RopewalkRopeState {
    /// One more than it has segments. Winches and sliding loads change it.
    pub node_count: usize,
    /// Unstretched, m.
    pub length: f64,
    /// The tension at which it parts, its material's if it was given none, N. Of several sections, the weakest
    /// counts. Unset: it never does.
    pub breaking_load: f64,
    /// The radius of its sharpest bend, m. Infinite if it is straight.
    pub least_bend_radius: f64,
}

/// Where a rope comes closest to something else.
#[repr(C)]
pub struct RopewalkClearance {
    /// Between their surfaces, m. Negative where they overlap, and infinite if there is nothing else.
    pub distance: f64,
    /// The rope's segment that is closest, counting from 0.
    pub segment: usize,
    /// What it is closest to, or 0 if there is nothing else.
    pub other: RopewalkId,
}

/// The highest that a force has been at the end of any of the solver's steps in a frame.
#[repr(C)]
pub struct RopewalkPeak {
    /// N.
    pub force: f64,
    /// The world's time when it was reached, s.
    pub time: f64,
}

impl From<Peak> for RopewalkPeak {
    fn from(Peak { force, time, .. }: Peak) -> Self {
        Self { force, time }
    }
}

/// How much room a tube takes.
#[repr(C)]
pub struct RopewalkTubeSize {
    /// Vertices, each of ROPEWALK_TUBE_FLOATS_PER_VERTEX floats.
    pub vertex_count: usize,
    /// Indices, three for each triangle.
    pub index_count: usize,
}

fn view(
    world: In<RopewalkWorld>,
    rope: RopewalkId,
    error: Out<RopewalkError>,
    body: impl FnOnce(RopeView) -> Outcome,
) -> RopewalkStatus {
    read(world, error, |world| body(world.rope(RopeId::from_bits(rope))?))
}

/// A rope's size and limits now.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_get_state(
    world: In<RopewalkWorld>,
    rope: RopewalkId,
    state: Out<RopewalkRopeState>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    view(world, rope, error, |rope| {
        let now = RopewalkRopeState {
            node_count: rope.node_count(),
            length: rope.length(),
            breaking_load: rope.breaking_load().unwrap_or(ROPEWALK_UNSET),
            least_bend_radius: rope.least_bend_radius(),
        };
        state.set_sized("state", size, now)
    })
}

/// The position of each node from the rope's start, m.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_get_positions(
    world: In<RopewalkWorld>,
    rope: RopewalkId,
    positions: Out<RopewalkVec3>,
    capacity: usize,
    count: Out<usize>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    view(world, rope, error, |rope| positions.fill("positions", capacity, count, rope.positions().map(Into::into)))
}

/// The position of each node, m, less `origin`, and then rounded to single precision.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_get_positions_f32(
    world: In<RopewalkWorld>,
    rope: RopewalkId,
    origin: RopewalkVec3,
    positions: Out<RopewalkVec3f>,
    capacity: usize,
    count: Out<usize>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    view(world, rope, error, |rope| {
        let origin = origin.finite("origin")?;
        positions.fill("positions", capacity, count, rope.positions().map(|position| (position - origin).into()))
    })
}

/// The points of a rope's whole centre line, m, which follows each arc round a sheave, a roller or an edge. It may have
/// more points than there are nodes, and their number may change in any frame.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_get_center_line(
    world: In<RopewalkWorld>,
    rope: RopewalkId,
    points: Out<RopewalkVec3>,
    capacity: usize,
    count: Out<usize>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    view(world, rope, error, |rope| {
        points.fill("points", capacity, count, rope.center_line().map(|point| point.position.into()))
    })
}

/// The tension at each of those points, N: that of the rope after it, or at the last that of the rope before.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_get_center_line_tensions(
    world: In<RopewalkWorld>,
    rope: RopewalkId,
    tensions: Out<f64>,
    capacity: usize,
    count: Out<usize>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    view(world, rope, error, |rope| {
        tensions.fill("tensions", capacity, count, rope.center_line().map(|point| point.tension))
    })
}

/// The velocity of each node, m/s.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_get_velocities(
    world: In<RopewalkWorld>,
    rope: RopewalkId,
    velocities: Out<RopewalkVec3>,
    capacity: usize,
    count: Out<usize>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    view(world, rope, error, |rope| velocities.fill("velocities", capacity, count, rope.velocities().map(Into::into)))
}

/// The velocity of each node, m/s, in single precision.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_get_velocities_f32(
    world: In<RopewalkWorld>,
    rope: RopewalkId,
    velocities: Out<RopewalkVec3f>,
    capacity: usize,
    count: Out<usize>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    view(world, rope, error, |rope| velocities.fill("velocities", capacity, count, rope.velocities().map(Into::into)))
}

/// The tension of each segment, N. Compression is negative.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_get_tensions(
    world: In<RopewalkWorld>,
    rope: RopewalkId,
    tensions: Out<f64>,
    capacity: usize,
    count: Out<usize>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    view(world, rope, error, |rope| tensions.fill("tensions", capacity, count, rope.tensions()))
}

/// The tension of each segment, N, in single precision.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_get_tensions_f32(
    world: In<RopewalkWorld>,
    rope: RopewalkId,
    tensions: Out<f32>,
    capacity: usize,
    count: Out<usize>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    view(world, rope, error, |rope| tensions.fill("tensions", capacity, count, rope.tensions().map(|x| x as f32)))
}

/// The unstretched length of each segment, m.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_get_rest_lengths(
    world: In<RopewalkWorld>,
    rope: RopewalkId,
    lengths: Out<f64>,
    capacity: usize,
    count: Out<usize>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    view(world, rope, error, |rope| lengths.fill("lengths", capacity, count, rope.rest_lengths()))
}

/// The diameter of each segment, m.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_get_diameters(
    world: In<RopewalkWorld>,
    rope: RopewalkId,
    diameters: Out<f64>,
    capacity: usize,
    count: Out<usize>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    view(world, rope, error, |rope| diameters.fill("diameters", capacity, count, rope.diameters()))
}

/// The tension at which each segment parts, N. It is infinite for one that never does.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_get_breaking_loads(
    world: In<RopewalkWorld>,
    rope: RopewalkId,
    loads: Out<f64>,
    capacity: usize,
    count: Out<usize>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    view(world, rope, error, |rope| loads.fill("loads", capacity, count, rope.breaking_loads()))
}

/// Where the place `at` along a rope is, m.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_get_position_at(
    world: In<RopewalkWorld>,
    rope: RopewalkId,
    at: f64,
    position: Out<RopewalkVec3>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    view(world, rope, error, |rope| position.set("position", rope.position_at(Mirror::<At>::take(at, "at")?)?.into()))
}

/// The highest tension in any of a rope's segments during the last frame. A snap can come and go within a frame.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_get_peak_tension(
    world: In<RopewalkWorld>,
    rope: RopewalkId,
    peak: Out<RopewalkPeak>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    view(world, rope, error, |rope| peak.set_sized("peak", size, rope.peak_tension().into()))
}

/// A rope's energy, with that of its loads.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_get_energy(
    world: In<RopewalkWorld>,
    rope: RopewalkId,
    energy: Out<RopewalkEnergy>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    view(world, rope, error, |rope| energy.set_sized("energy", size, rope.energy().into()))
}

/// What the solver did for a rope in the last frame.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_get_effort(
    world: In<RopewalkWorld>,
    rope: RopewalkId,
    effort: Out<RopewalkEffort>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    view(world, rope, error, |rope| effort.set_sized("effort", size, rope.effort().into()))
}

/// A rope's least clearance from any obstacle, body or other rope that it is not tied to.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_get_clearance(
    world: In<RopewalkWorld>,
    rope: RopewalkId,
    clearance: Out<RopewalkClearance>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    view(world, rope, error, |rope| clearance.set_sized("clearance", size, rope.least_clearance().into()))
}

/// A rope's least clearance as part of a harness. That leaves out every rope that junctions join it to, however indirectly,
/// and its segments that come within `margin` unstretched metres of a clip or any other pin.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_get_routing_clearance(
    world: In<RopewalkWorld>,
    rope: RopewalkId,
    margin: f64,
    clearance: Out<RopewalkClearance>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    view(world, rope, error, |rope| clearance.set_sized("clearance", size, rope.routing_clearance(margin)?.into()))
}

impl From<Option<Clearance>> for RopewalkClearance {
    fn from(least: Option<Clearance>) -> Self {
        let nothing = Self { distance: f64::INFINITY, segment: 0, other: 0 };
        least.map_or(nothing, |least| Self {
            distance: least.distance,
            segment: least.segment,
            other: id_of(least.other),
        })
    }
}

/// The room that a rope's tube takes now. It changes with the number of nodes.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_get_tube_size(
    world: In<RopewalkWorld>,
    rope: RopewalkId,
    def: In<RopewalkTubeDef>,
    tube: Out<RopewalkTubeSize>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    view(world, rope, error, |rope| {
        let room = rope.tube_size(&def.def("def")?)?;
        tube.set_sized("tube", size, RopewalkTubeSize { vertex_count: room.vertices, index_count: room.indices })
    })
}

/// Writes a triangle mesh round a rope, ready for glBufferData. `vertex_capacity` is in floats. Both buffers are
/// needed, and must not overlap.
///
/// The rings come first, from the rope's start, each of `sides` + 1 vertices. Each cap follows as its centre and
/// `sides` more. Triangles run counter-clockwise seen from outside.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_get_tube(
    world: In<RopewalkWorld>,
    rope: RopewalkId,
    def: In<RopewalkTubeDef>,
    mut vertices: Out<f32>,
    vertex_capacity: usize,
    mut indices: Out<u32>,
    index_capacity: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    view(world, rope, error, |rope| {
        let def = def.def("def")?;
        let room = rope.tube_size(&def)?;
        indices.check_room("indices", index_capacity, room.indices)?;
        let vertices = vertices.cleared("vertices", vertex_capacity, room.vertices * TubeSize::FLOATS_PER_VERTEX)?;
        rope.write_tube(&def, vertices, indices.cleared("indices", index_capacity, room.indices)?)?;
        Ok(())
    })
}

/// The bend and twist at a node.
#[repr(C)]
pub struct RopewalkBend {
    /// Unstretched metres from the rope's start.
    pub distance: f64,
    /// Where it is, m.
    pub position: RopewalkVec3,
    /// One over the radius of the bend, 1/m.
    pub curvature: f64,
    /// The size of the bending moment, without that of damping, N m.
    pub moment: f64,
    /// About the rope's direction by the right-hand rule, rad/m. It is 0 in a rope without a twist stiffness.
    pub twist: f64,
}

impl From<Bend> for RopewalkBend {
    fn from(Bend { distance, position, curvature, moment, twist, .. }: Bend) -> Self {
        Self { distance, position: position.into(), curvature, moment, twist }
    }
}

/// The bend and twist at each node of a rope.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_get_bends(
    world: In<RopewalkWorld>,
    rope: RopewalkId,
    bends: Out<RopewalkBend>,
    size: usize,
    capacity: usize,
    count: Out<usize>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    view(world, rope, error, |rope| {
        bends.fill_sized("bends", size, capacity, count, rope.node_count(), rope.bends().into_iter().map(Into::into))
    })
}

/// A rope's tightest bend, with where that is.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_get_tightest_bend(
    world: In<RopewalkWorld>,
    rope: RopewalkId,
    bend: Out<RopewalkBend>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    view(world, rope, error, |rope| bend.set_sized("bend", size, rope.tightest_bend().into()))
}

/// The orientation of each segment of a rope. Its z lies along the rope, and its x across the width of a flat cable.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_rope_get_frames(
    world: In<RopewalkWorld>,
    rope: RopewalkId,
    frames: Out<RopewalkQuat>,
    capacity: usize,
    count: Out<usize>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    view(world, rope, error, |rope| frames.fill("frames", capacity, count, rope.frames().into_iter().map(Into::into)))
}
