//! Adding, driving and reading rigid bodies.

use glam::{DMat3, DQuat, DVec3};
use rope_contact::Pose;
use rope_core::def::{BodyDef, BodyId, ShapeKind, check};
use rope_solvers::model::Thing;
use rope_solvers::model::{Body, ExternalState};

use super::obstacles::read_mesh;
use super::registry::{item, item_mut, place};
use super::{JointView, World};
use crate::error::{About, Error, Result};

/// A body as it is now.
#[derive(Clone, Copy)]
pub struct BodyView<'a> {
    id: BodyId,
    def: &'a BodyDef,
    body: &'a Body,
}

/// What a host says of a body each frame. Start from [`BodyView::state`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct BodyState {
    /// Of its centre of mass, m.
    pub position: DVec3,
    /// A unit quaternion.
    pub rotation: DQuat,
    /// Of its centre of mass, m/s.
    pub velocity: DVec3,
    /// About the world's axes, rad/s.
    pub angular_velocity: DVec3,
    /// kg.
    pub mass: f64,
    /// About its centre of mass, in its own frame, kg m².
    pub inertia: DMat3,
    /// For one of the host's: the mass that water adds to its motion along each way, as a symmetric tensor in its own frame,
    /// kg. What water adds to its turning belongs in `inertia`.
    pub added_mass: DMat3,
}

impl World {
    pub(super) fn body_at(&self, slot: u32) -> Result<&Body> {
        item::<BodyId, _>(&self.contents.system.bodies, slot).map(Box::as_ref)
    }

    pub(super) fn change_body(&mut self, body: BodyId, change: impl FnOnce(&mut Body) -> check::Checked) -> Result<()> {
        let slot = self.contents.bodies.slot(body)?;
        change(item_mut::<BodyId, _>(&mut self.contents.system.bodies, slot)?)
            .about("body", self.contents.bodies.name(slot))
    }

    /// Adds a rigid body, and reads its mesh files if it has any. Tie ropes to it with pins.
    pub fn add_body(&mut self, mut def: BodyDef) -> Result<BodyId> {
        let slot = self.contents.bodies.prepare(&mut def.name)?;
        let (mut whole, mut notes) = (def.clone(), Vec::new());
        let parts =
            whole.parts.iter_mut().map(|part| (part.shape, &part.file, &mut part.vertices, &mut part.triangles));
        for keys in parts.chain([(whole.shape, &whole.file, &mut whole.vertices, &mut whole.triangles)]) {
            notes.extend(read_mesh(keys, "body", &def.name)?);
        }
        let body = Body::new(&whole).about("body", &def.name)?;
        if matches!(def.shape, Some(ShapeKind::Mesh | ShapeKind::Compound)) {
            def.center = Some(body.pose.position);
        }
        notes.into_iter().for_each(|note| self.note(note));
        self.has_rows |= !def.track.is_empty() || !def.rotations.is_empty();
        place(&mut self.contents.system.bodies, slot, Box::new(body));
        Ok(self.contents.bodies.insert(&def.name.clone(), def))
    }

    /// Removes a body, its joints, and the pins that are fixed to it.
    pub fn remove_body(&mut self, body: BodyId) -> Result<()> {
        let slot = self.contents.bodies.slot(body)?;
        let name = Some(self.contents.bodies.name(slot).into());
        self.remove_pins(|def| def.body == name)?;
        let joined = |joint: &JointView| Some(&joint.def().body) == name.as_ref() || joint.def().other == name;
        let joints: Vec<_> = self.joints().filter(joined).map(|joint| joint.id()).collect();
        joints.into_iter().try_for_each(|joint| self.remove_joint(joint))?;
        self.contents.system.bodies[slot as usize] = None;
        self.contents.system.forget(Thing::Body(slot));
        self.contents.bodies.remove(slot);
        Ok(())
    }

    /// The body of this name.
    pub fn find_body(&self, name: &str) -> Result<BodyId> {
        self.contents.bodies.find(name)
    }

    /// One body.
    pub fn body(&self, id: BodyId) -> Result<BodyView<'_>> {
        let slot = self.contents.bodies.slot(id)?;
        let (_, def) = self.contents.bodies.get(slot).ok_or(Error::StaleId { kind: "body" })?;
        Ok(BodyView { id, def, body: self.body_at(slot)? })
    }

    /// Every body, in a fixed order.
    pub fn bodies(&self) -> impl Iterator<Item = BodyView<'_>> {
        let bodies = &self.contents.bodies;
        bodies.iter().filter_map(|(slot, ..)| self.body(bodies.id(slot)).ok())
    }

    /// Says where one of the host's bodies is, before each step. After the step, apply [`BodyView::force`] and
    /// [`BodyView::torque`] to it, and step the host's own physics by the same time. Any other body jumps to `state`,
    /// and the ropes that are pinned to it follow gently.
    pub fn set_body_state(&mut self, body: BodyId, state: &BodyState) -> Result<()> {
        let BodyState { position, rotation, velocity, angular_velocity, mass, inertia, added_mass } = *state;
        let state = ExternalState {
            pose: Pose { position, rotation },
            velocity: [velocity, angular_velocity],
            mass,
            inertia,
            added_mass,
        };
        let slot = self.contents.bodies.slot(body)?;
        let from = self.body_at(slot)?.pose;
        self.change_body(body, |body| body.report(&state))?;
        let body = self.body_at(slot)?;
        // Once the host steps a body, what differs from the solver's forecast is motion, which ropes must feel at once.
        if body.external.is_none() || body.history.last == 0.0 {
            self.note_body_jump(slot, [from, body.pose]);
        }
        Ok(())
    }

    /// Applies a force (N) at a body's centre and a torque (N m) throughout the next step. Calls add up. For one of
    /// the host's bodies, this says what else the host is about to apply, besides gravity.
    pub fn apply_body_force(&mut self, body: BodyId, force: DVec3, torque: DVec3) -> Result<()> {
        self.change_body(body, |body| {
            check::force("force", force).and(check::force("torque", torque))?;
            body.applied = [body.applied[0] + force, body.applied[1] + torque];
            Ok(())
        })
    }
}

impl<'a> BodyView<'a> {
    /// Its id.
    pub fn id(&self) -> BodyId {
        self.id
    }

    /// Its name.
    pub fn name(&self) -> &'a str {
        &self.def.name
    }

    /// The description that it was made with. That of a mesh or a compound has its `center` filled in.
    pub fn def(&self) -> &'a BodyDef {
        self.def
    }

    /// Its pose, velocities and inertia. For one of the host's, after a step: where the host's own step will take it.
    pub fn state(&self) -> BodyState {
        let Body { pose: Pose { position, rotation }, mass, inertia, host_added_mass: added_mass, .. } = *self.body;
        let [velocity, angular_velocity] = self.body.velocities();
        BodyState { position, rotation, velocity, angular_velocity, mass, inertia, added_mass }
    }

    /// Vertices and triangles that follow its surface, for drawing. They are relative to its centre of mass, in its own frame.
    /// Empty if it has no shape.
    pub fn mesh(&self) -> (Vec<DVec3>, Vec<[u32; 3]>) {
        let Some(collider) = &self.body.collider else { return Default::default() };
        let (vertices, triangles) = collider.shape.surface();
        (vertices.into_iter().map(|vertex| collider.tilt * vertex).collect(), triangles)
    }

    /// Whether its inertia is that which its shape and mass give.
    pub(super) fn has_even_density(&self) -> bool {
        self.body.collider.as_ref().is_some_and(|collider| collider.inertia(self.body.mass) == self.body.inertia)
    }

    /// The force that ropes, joints, contacts and a hand put on it in the last step, N.
    pub fn force(&self) -> DVec3 {
        self.body.load[0]
    }

    /// Their torque about its centre of mass, N m.
    pub fn torque(&self) -> DVec3 {
        self.body.load[1]
    }

    /// The force that it put on its hand at the end of the last step, N. This is what a haptic device should show.
    pub fn hand_force(&self) -> DVec3 {
        self.body.hand.as_ref().map_or(DVec3::ZERO, |hand| hand.load[0])
    }

    /// The torque that it put on its hand, about its centre of mass, N m.
    pub fn hand_torque(&self) -> DVec3 {
        self.body.hand.as_ref().map_or(DVec3::ZERO, |hand| hand.load[1])
    }
}
