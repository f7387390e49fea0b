//! Rigid bodies.

use ropewalk::glam::{DMat3, DQuat, DVec3};
use ropewalk::{BodyId, BodyState};

use crate::call::guard;
use crate::defs::RopewalkBodyDef;
use crate::ids::RopewalkId;
use crate::lender::Lender;
use crate::mirror::Mirror;
use crate::pointer::{Growing, In, Out};
use crate::status::{RopewalkError, RopewalkStatus};
use crate::things::{add, steer};
use crate::values::{RopewalkQuat, RopewalkTriangle, RopewalkVec3};
use crate::world::{RopewalkWorld, read};

/// A body's pose, velocities and inertia.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct RopewalkBodyState {
    /// Set by the default function, and by ropewalk_body_get_state.
    pub struct_size: usize,
    /// Of its centre of mass, m. Default: the origin.
    pub position: RopewalkVec3,
    /// Its orientation. Default: not turned.
    pub rotation: RopewalkQuat,
    /// Of its centre of mass, m/s. Default zero.
    pub velocity: RopewalkVec3,
    /// About the world's axes, rad/s. Default zero.
    pub angular_velocity: RopewalkVec3,
    /// kg, above zero.
    pub mass: f64,
    /// The symmetric 3 x 3 tensor about its centre of mass, in its own frame, kg m^2. Positive definite.
    pub inertia: [f64; 9],
    /// For one of the host's: the symmetric 3 x 3 tensor of the mass that water adds, in its own frame, kg. What water adds
    /// to its turning belongs in `inertia`. Default zero.
    pub added_mass: [f64; 9],
}

// SAFETY: it is `repr(C)`, begins with `struct_size`, and holds only numbers.
unsafe impl Growing for RopewalkBodyState {}

impl From<BodyState> for RopewalkBodyState {
    fn from(state: BodyState) -> Self {
        Self {
            struct_size: size_of::<Self>(),
            position: state.position.into(),
            rotation: state.rotation.into(),
            velocity: state.velocity.into(),
            angular_velocity: state.angular_velocity.into(),
            mass: state.mass,
            inertia: state.inertia.to_cols_array(),
            added_mass: state.added_mass.to_cols_array(),
        }
    }
}

/// What ropes, joints and contacts put on a body in the last step.
#[repr(C)]
pub struct RopewalkWrench {
    /// N.
    pub force: RopewalkVec3,
    /// About its centre of mass, in the world's axes, N m.
    pub torque: RopewalkVec3,
}

/// Fills `state` with its defaults. Its `mass` and `inertia` are zero, and must be set.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_body_state_init(
    state: Out<RopewalkBodyState>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    let zero = DVec3::ZERO.into();
    let defaults = RopewalkBodyState {
        struct_size: size,
        position: zero,
        rotation: DQuat::IDENTITY.into(),
        velocity: zero,
        angular_velocity: zero,
        mass: 0.0,
        inertia: [0.0; 9],
        added_mass: [0.0; 9],
    };
    guard(error, || state.set_growing("state", size, defaults))
}

/// Adds a rigid body, and reads its mesh files if it has any. Tie ropes to it with pins.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_body_add(
    world: Out<RopewalkWorld>,
    def: In<RopewalkBodyDef>,
    id: Out<RopewalkId>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    add(world, id, error, |world| Ok(world.add_body(def.def("def")?)?))
}

/// The def that it was made with. That of a mesh or a compound has its `center` filled in.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_body_get_def(
    world: In<RopewalkWorld>,
    body: RopewalkId,
    def: Out<RopewalkBodyDef>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| {
        def.set_def("def", size, world.body(BodyId::from_bits(body))?.def(), Lender::new(world, body))
    })
}

/// A body's state. For one of the host's, after a step: where the host's own step will take it.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_body_get_state(
    world: In<RopewalkWorld>,
    body: RopewalkId,
    state: Out<RopewalkBodyState>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| state.set_growing("state", size, world.body(BodyId::from_bits(body))?.state().into()))
}

/// Says where one of the host's bodies is, before each step. After the step, apply ropewalk_body_get_wrench to it,
/// and step the host's own physics by the same time. Any other body jumps to `state`.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_body_set_state(
    world: Out<RopewalkWorld>,
    body: RopewalkId,
    state: In<RopewalkBodyState>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    steer(world, body, error, |world, body| {
        let mut now = world.body(body)?.state();
        let given = state.sized("state", now.into())?;
        (now.position, now.rotation) = (given.position.into(), given.rotation.into());
        (now.velocity, now.angular_velocity) = (given.velocity.into(), given.angular_velocity.into());
        (now.mass, now.inertia) = (given.mass, DMat3::from_cols_array(&given.inertia));
        now.added_mass = DMat3::from_cols_array(&given.added_mass);
        Ok(world.set_body_state(body, &now)?)
    })
}

/// The force and torque that ropes and contacts put on a body in the last step.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_body_get_wrench(
    world: In<RopewalkWorld>,
    body: RopewalkId,
    wrench: Out<RopewalkWrench>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| {
        let body = world.body(BodyId::from_bits(body))?;
        wrench.set_sized("wrench", size, RopewalkWrench { force: body.force().into(), torque: body.torque().into() })
    })
}

/// Applies a force (N) at a body's centre and a torque (N m) throughout the next step. Calls add up. For one of the
/// host's bodies, this says what else the host is about to apply, besides gravity.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_body_apply_force(
    world: Out<RopewalkWorld>,
    body: RopewalkId,
    force: RopewalkVec3,
    torque: RopewalkVec3,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    steer(world, body, error, |world, body| Ok(world.apply_body_force(body, force.into(), torque.into())?))
}

/// The vertices of triangles that follow a body's surface, for drawing, m. They are relative to its centre of mass, in
/// its own frame.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_body_get_vertices(
    world: In<RopewalkWorld>,
    body: RopewalkId,
    vertices: Out<RopewalkVec3>,
    capacity: usize,
    count: Out<usize>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| {
        let (all, _) = world.body(BodyId::from_bits(body))?.mesh();
        vertices.fill("vertices", capacity, count, all.into_iter().map(Into::into))
    })
}

/// Those triangles. A body without a shape has none.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_body_get_triangles(
    world: In<RopewalkWorld>,
    body: RopewalkId,
    triangles: Out<RopewalkTriangle>,
    capacity: usize,
    count: Out<usize>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| {
        let (_, all) = world.body(BodyId::from_bits(body))?.mesh();
        triangles.fill("triangles", capacity, count, all.into_iter().map(|[a, b, c]| RopewalkTriangle { a, b, c }))
    })
}

/// Takes hold of a body where it is, or changes the most force, in N, and torque, in N m, of the hand that holds it. With
/// ROPEWALK_UNSET that part of its motion is free, and with both unset the hand lets go.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_body_set_limits(
    world: Out<RopewalkWorld>,
    body: RopewalkId,
    max_force: f64,
    max_torque: f64,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    steer(world, body, error, |world, body| {
        Ok(world.set_body_limits(body, max_force.take("max_force")?, max_torque.take("max_torque")?)?)
    })
}

/// Has the hand that holds a body draw its centre to `position`, in m, and turn it to `rotation`, by the end of the next
/// step. That takes it off any rows.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_body_move(
    world: Out<RopewalkWorld>,
    body: RopewalkId,
    position: RopewalkVec3,
    rotation: RopewalkQuat,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    steer(world, body, error, |world, body| Ok(world.move_body(body, position.into(), rotation.into())?))
}

/// The force and torque that a body put on its hand at the end of the last step. This is what a haptic device should show.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_body_get_hand_wrench(
    world: In<RopewalkWorld>,
    body: RopewalkId,
    wrench: Out<RopewalkWrench>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| {
        let body = world.body(BodyId::from_bits(body))?;
        wrench.set_sized(
            "wrench",
            size,
            RopewalkWrench { force: body.hand_force().into(), torque: body.hand_torque().into() },
        )
    })
}
