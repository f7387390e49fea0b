//! Joints: hinges and sliders.

use ropewalk::JointId;

use crate::defs::RopewalkJointDef;
use crate::ids::RopewalkId;
use crate::lender::Lender;
use crate::mirror::Mirror;
use crate::pointer::{In, Out};
use crate::status::{RopewalkError, RopewalkStatus};
use crate::things::{add, steer};
use crate::values::RopewalkVec3;
use crate::world::{RopewalkWorld, read};

/// A joint as it is now. A hinge's figures are in rad and N m, and a slider's in m and N.
#[repr(C)]
pub struct RopewalkJointState {
    /// How far it has moved since it was made. A hinge counts whole turns too.
    pub position: f64,
    /// How fast it moved in the last step.
    pub speed: f64,
    /// What its motor and its stops put on its body, about or along its axis.
    pub effort: f64,
    /// Its whole force on its body, N.
    pub force: RopewalkVec3,
    /// Where its point is on its body, m.
    pub point: RopewalkVec3,
    /// Its axis, as a unit vector in the world.
    pub axis: RopewalkVec3,
}

/// Joins a body to another, or to the world, where they are now. ropewalk_world_remove frees it.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_joint_add(
    world: Out<RopewalkWorld>,
    def: In<RopewalkJointDef>,
    id: Out<RopewalkId>,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    add(world, id, error, |world| Ok(world.add_joint(def.def("def")?)?))
}

/// The def that it was made with, with its present motor.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_joint_get_def(
    world: In<RopewalkWorld>,
    joint: RopewalkId,
    def: Out<RopewalkJointDef>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| {
        def.set_def("def", size, world.joint(JointId::from_bits(joint))?.def(), Lender::new(world, joint))
    })
}

/// Where a joint is, and what it bears.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_joint_get_state(
    world: In<RopewalkWorld>,
    joint: RopewalkId,
    state: Out<RopewalkJointState>,
    size: usize,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    read(world, error, |world| {
        let joint = world.joint(JointId::from_bits(joint))?;
        let [force, point, axis] = [joint.force(), joint.point(), joint.axis()].map(Into::into);
        let now = RopewalkJointState {
            position: joint.position(),
            speed: joint.speed(),
            effort: joint.effort(),
            force,
            point,
            axis,
        };
        state.set_sized("state", size, now)
    })
}

/// Sets the speed of a joint's motor, in place of any rows, and the most effort that it gives. With ROPEWALK_UNSET for
/// both the joint is free, and with it for `max_effort` alone the motor has no limit.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_joint_set_motor(
    world: Out<RopewalkWorld>,
    joint: RopewalkId,
    speed: f64,
    max_effort: f64,
    error: Out<RopewalkError>,
) -> RopewalkStatus {
    steer(world, joint, error, |world, joint| {
        Ok(world.set_joint_motor(joint, speed.take("speed")?, max_effort.take("max_effort")?)?)
    })
}
