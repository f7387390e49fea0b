//! Adding, driving and reading joints.

use glam::DVec3;
use rope_core::def::{BodyId, JointDef, JointId, check};
use rope_core::motion::Schedule;
use rope_solvers::model::{Body, Joint};

use super::World;
use super::registry::item_mut;
use crate::error::{About, Error, Result};

/// A joint as it is now. A hinge's figures are in rad and N m, and a slider's in m and N.
#[derive(Clone, Copy)]
pub struct JointView<'a> {
    id: JointId,
    def: &'a JointDef,
    pub(super) body: &'a Body,
    pub(super) joint: &'a Joint,
}

impl World {
    /// Joins a body to another, or to the world, where they are now.
    pub fn add_joint(&mut self, mut def: JointDef) -> Result<JointId> {
        let (slot, bodies) = (self.contents.joints.prepare(&mut def.name)?, &self.contents.bodies);
        let (body, other) =
            (bodies.resolve(&def.body)?, def.other.as_ref().map(|other| bodies.resolve(other)).transpose()?);
        check::require(other != Some(body), "other", "must differ from `body`").about("joint", &def.name)?;
        let base = other.map(|other| self.body_at(other).map(|own| (other, own.pose))).transpose()?;
        let joint = Joint::new(slot, &def, self.body_at(body)?.pose, base).about("joint", &def.name)?;
        (def.body, def.other) = (bodies.name(body).into(), other.map(|other| bodies.name(other).into()));
        self.change_joints(body, |joints| joints.push(joint))?;
        Ok(self.contents.joints.insert(&def.name.clone(), (body, def)))
    }

    /// Changes the joints of the body in `slot`, which may give it a jolt.
    fn change_joints(&mut self, slot: u32, change: impl FnOnce(&mut Vec<Joint>)) -> Result<()> {
        let body = item_mut::<BodyId, _>(&mut self.contents.system.bodies, slot)?;
        change(&mut body.joints);
        body.history.note_discontinuity();
        Ok(())
    }

    fn joint_record(&self, joint: JointId) -> Result<(u32, &(u32, JointDef))> {
        let slot = self.contents.joints.slot(joint)?;
        Ok((slot, self.contents.joints.get(slot).ok_or(Error::StaleId { kind: "joint" })?.1))
    }

    /// Removes a joint, which frees its body.
    pub fn remove_joint(&mut self, joint: JointId) -> Result<()> {
        let (slot, &(body, _)) = self.joint_record(joint)?;
        self.change_joints(body, |joints| joints.retain(|joint| joint.key != slot))?;
        self.contents.joints.remove(slot);
        Ok(())
    }

    /// The joint of this name.
    pub fn find_joint(&self, name: &str) -> Result<JointId> {
        self.contents.joints.find(name)
    }

    /// One joint.
    pub fn joint(&self, id: JointId) -> Result<JointView<'_>> {
        let (slot, (body, def)) = self.joint_record(id)?;
        let body = self.body_at(*body)?;
        let joint = body.joints.iter().find(|joint| joint.key == slot).ok_or(Error::StaleId { kind: "joint" })?;
        Ok(JointView { id, def, body, joint })
    }

    /// Every joint, in a fixed order.
    pub fn joints(&self) -> impl Iterator<Item = JointView<'_>> {
        let joints = &self.contents.joints;
        joints.iter().filter_map(|(slot, ..)| self.joint(joints.id(slot)).ok())
    }

    /// Sets the speed of a joint's motor, in place of any rows, and the most effort that it gives. Without a speed the
    /// joint is free, and without an effort the motor has no limit.
    pub fn set_joint_motor(&mut self, joint: JointId, speed: Option<f64>, max_effort: Option<f64>) -> Result<()> {
        let (slot, (body, def)) = self.joint_record(joint)?;
        let (body, mut def) = (*body, def.clone());
        (def.speed, def.speed_rows, def.max_effort) = (speed, Vec::new(), max_effort);
        def.check().about("joint", &def.name)?;
        let body = item_mut::<BodyId, _>(&mut self.contents.system.bodies, body)?;
        for joint in body.joints.iter_mut().filter(|joint| joint.key == slot) {
            (joint.speed, joint.speeds, joint.max_effort) = (speed, Schedule::default(), max_effort);
        }
        self.contents.joints.record_mut(slot).into_iter().for_each(|record| record.1.clone_from(&def));
        Ok(())
    }
}

impl<'a> JointView<'a> {
    /// Its id.
    pub fn id(&self) -> JointId {
        self.id
    }

    /// Its name.
    pub fn name(&self) -> &'a str {
        &self.def.name
    }

    /// The description that it was made with, with its present motor.
    pub fn def(&self) -> &'a JointDef {
        self.def
    }

    /// How far it has moved since it was made. A hinge counts whole turns too.
    pub fn position(&self) -> f64 {
        self.joint.position
    }

    /// How fast it moved in the last step.
    pub fn speed(&self) -> f64 {
        self.joint.velocity
    }

    /// What its motor and its stops put on its body, about or along its axis.
    pub fn effort(&self) -> f64 {
        self.joint.effort
    }

    /// Its whole force on its body, N.
    pub fn force(&self) -> DVec3 {
        self.joint.force
    }

    /// Where its point is on its body, m.
    pub fn point(&self) -> DVec3 {
        self.body.pose.apply(self.joint.anchors[0])
    }

    /// Its axis, as a unit vector in the world.
    pub fn axis(&self) -> DVec3 {
        self.body.pose.rotation * (self.joint.rest.conjugate() * self.joint.axis)
    }
}
