//! Adding, moving and reading obstacles and rigid bodies.

use glam::{DMat3, DQuat, DVec3};
use rope_contact::{Pose, Shape};
use rope_core::def::{BodyDef, BodyId, ObstacleDef, ObstacleId, ShapeKind, check};
use rope_solvers::solid::{Body, Hosted, Obstacle};
use rope_solvers::touch::Thing;

use super::World;
use super::registry::{item, item_mut, place};
use crate::error::About;
use crate::{Error, Result, mesh_file};

/// An obstacle as it is now.
#[derive(Clone, Copy)]
pub struct ObstacleView<'a> {
    id: ObstacleId,
    def: &'a ObstacleDef,
    pub(super) obstacle: &'a Obstacle,
}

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
}

impl World {
    /// Adds an obstacle, and reads its mesh file if it has one.
    pub fn add_obstacle(&mut self, mut def: ObstacleDef) -> Result<ObstacleId> {
        let contents = &mut self.contents;
        let slot = contents.obstacles.prepare(&mut def.name)?;
        if let Some(file) = def.file.as_ref().filter(|_| def.shape == Some(ShapeKind::Mesh)) {
            let alone = def.vertices.is_empty() && def.triangles.is_empty();
            check::require(alone, "file", "excludes `vertices` and `triangles`").about("obstacle", &def.name)?;
            (def.vertices, def.triangles) = mesh_file::read(file)?;
        }
        let obstacle = Obstacle::new(&def, contents.system.time).about("obstacle", &def.name)?;
        (def.vertices, def.triangles, def.track) = Default::default();
        place(&mut contents.system.obstacles, slot, obstacle);
        Ok(contents.obstacles.insert(&def.name.clone(), def))
    }

    /// Removes an obstacle.
    pub fn remove_obstacle(&mut self, obstacle: ObstacleId) -> Result<()> {
        let slot = self.contents.obstacles.slot(obstacle)?;
        self.contents.system.obstacles[slot as usize] = None;
        self.contents.system.forget(Thing::Obstacle(slot));
        self.contents.obstacles.remove(slot);
        Ok(())
    }

    /// The obstacle of this name.
    pub fn find_obstacle(&self, name: &str) -> Result<ObstacleId> {
        self.contents.obstacles.find(name)
    }

    /// One obstacle.
    pub fn obstacle(&self, id: ObstacleId) -> Result<ObstacleView<'_>> {
        let slot = self.contents.obstacles.slot(id)?;
        let (_, def) = self.contents.obstacles.get(slot).ok_or(Error::StaleId { kind: "obstacle" })?;
        Ok(ObstacleView { id, def, obstacle: item::<ObstacleId, _>(&self.contents.system.obstacles, slot)? })
    }

    /// Every obstacle, in a fixed order.
    pub fn obstacles(&self) -> impl Iterator<Item = ObstacleView<'_>> {
        let obstacles = &self.contents.obstacles;
        obstacles.iter().filter_map(|(slot, ..)| self.obstacle(obstacles.id(slot)).ok())
    }

    fn send_obstacle(&mut self, obstacle: ObstacleId, position: DVec3, rotation: DQuat, jump: bool) -> Result<()> {
        let contents = &mut self.contents;
        let slot = contents.obstacles.slot(obstacle)?;
        let checked = check::vector("position", position).and(check::rotation("rotation", rotation));
        checked.about("obstacle", contents.obstacles.name(slot))?;
        let pose = Pose { position, rotation: rotation.normalize() };
        item_mut::<ObstacleId, _>(&mut contents.system.obstacles, slot)?.send(pose, jump);
        if jump {
            contents.system.forget(Thing::Obstacle(slot));
        }
        Ok(())
    }

    /// Sends an obstacle's origin to `position`, and turns it to `rotation`, over the next step. It pushes and drags
    /// what it meets. That takes it off any track.
    pub fn move_obstacle(&mut self, obstacle: ObstacleId, position: DVec3, rotation: DQuat) -> Result<()> {
        self.send_obstacle(obstacle, position, rotation, false)
    }

    /// Puts an obstacle somewhere else at once, without touching what lies between.
    pub fn place_obstacle(&mut self, obstacle: ObstacleId, position: DVec3, rotation: DQuat) -> Result<()> {
        self.send_obstacle(obstacle, position, rotation, true)
    }

    pub(super) fn body_at(&self, slot: u32) -> Result<&Body> {
        item::<BodyId, _>(&self.contents.system.bodies, slot).map(Box::as_ref)
    }

    fn change_body(&mut self, body: BodyId, change: impl FnOnce(&mut Body) -> check::Checked) -> Result<()> {
        let slot = self.contents.bodies.slot(body)?;
        change(item_mut::<BodyId, _>(&mut self.contents.system.bodies, slot)?)
            .about("body", self.contents.bodies.name(slot))
    }

    /// Adds a rigid body. Tie ropes to it with pins.
    pub fn add_body(&mut self, mut def: BodyDef) -> Result<BodyId> {
        let slot = self.contents.bodies.prepare(&mut def.name)?;
        let body = Body::new(&def).about("body", &def.name)?;
        place(&mut self.contents.system.bodies, slot, Box::new(body));
        Ok(self.contents.bodies.insert(&def.name.clone(), def))
    }

    /// Removes a body, and the pins that are fixed to it.
    pub fn remove_body(&mut self, body: BodyId) -> Result<()> {
        let slot = self.contents.bodies.slot(body)?;
        let name = Some(self.contents.bodies.name(slot).into());
        let pins: Vec<_> = self.pins().filter(|pin| pin.def().body == name).map(|pin| pin.id()).collect();
        pins.into_iter().try_for_each(|pin| self.remove_pin(pin))?;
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
    /// [`BodyView::torque`] to it, and step the host's own physics by the same time. Any other body jumps to `state`.
    pub fn set_body_state(&mut self, body: BodyId, state: &BodyState) -> Result<()> {
        let BodyState { position, rotation, velocity, angular_velocity, mass, inertia } = *state;
        let state = Hosted { pose: Pose { position, rotation }, velocity: [velocity, angular_velocity], mass, inertia };
        self.change_body(body, |body| body.report(&state))
    }

    /// Applies a force (N) at a body's centre and a torque (N m) throughout the next step. Calls add up. For one of
    /// the host's bodies, this says what else the host is about to apply, besides gravity.
    pub fn apply_body_force(&mut self, body: BodyId, force: DVec3, torque: DVec3) -> Result<()> {
        self.change_body(body, |body| {
            check::force("force", force).and(check::force("torque", torque))?;
            body.push = [body.push[0] + force, body.push[1] + torque];
            Ok(())
        })
    }
}

impl<'a> ObstacleView<'a> {
    /// Its id.
    pub fn id(&self) -> ObstacleId {
        self.id
    }

    /// Its name.
    pub fn name(&self) -> &'a str {
        &self.def.name
    }

    /// The description that it was made with, without its track and its mesh's arrays.
    pub fn def(&self) -> &'a ObstacleDef {
        self.def
    }

    /// Where its origin is, m.
    pub fn position(&self) -> DVec3 {
        self.obstacle.pose.position
    }

    /// How it is turned about its origin. This stands in place of the `rotation` of its description.
    pub fn rotation(&self) -> DQuat {
        self.obstacle.pose.rotation
    }

    /// A mesh's vertices, scaled and relative to its origin, and its triangles. Empty for other shapes.
    pub fn mesh(&self) -> (&'a [DVec3], &'a [[u32; 3]]) {
        if let Shape::Mesh(mesh) = &self.obstacle.form.shape { (mesh.vertices(), mesh.triangles()) } else { (&[], &[]) }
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

    /// The description that it was made with.
    pub fn def(&self) -> &'a BodyDef {
        self.def
    }

    /// Its pose, velocities and inertia. For one of the host's, after a step: where the host's own step will take it.
    pub fn state(&self) -> BodyState {
        let Body { pose: Pose { position, rotation }, mass, inertia, .. } = *self.body;
        let [velocity, angular_velocity] = self.body.velocities();
        BodyState { position, rotation, velocity, angular_velocity, mass, inertia }
    }

    /// The force that ropes and contacts put on it in the last step, N.
    pub fn force(&self) -> DVec3 {
        self.body.load[0]
    }

    /// Their torque about its centre of mass, N m.
    pub fn torque(&self) -> DVec3 {
        self.body.load[1]
    }
}
