//! Adding, moving and reading obstacles.

use std::path::PathBuf;

use glam::{DQuat, DVec3};
use rope_contact::{Pose, Shape};
use rope_core::def::{ObstacleDef, ObstacleId, ShapeKind, Spin, check};
use rope_core::motion::Drive;
use rope_core::time::Instant;
use rope_solvers::model::{Obstacle, Thing};

use super::World;
use super::registry::{item, item_mut, place};
use crate::error::{About, Error, Result};
use crate::import::mesh;

/// An obstacle as it is now.
#[derive(Clone, Copy)]
pub struct ObstacleView<'a> {
    id: ObstacleId,
    def: &'a ObstacleDef,
    pub(super) obstacle: &'a Obstacle,
}

/// A solid's `shape`, `file`, `vertices` and `triangles`.
type MeshKeys<'a> = (Option<ShapeKind>, &'a Option<PathBuf>, &'a mut Vec<DVec3>, &'a mut Vec<[u32; 3]>);

/// Fills the arrays of a mesh from its file, if it has one, for the thing of this kind and name. Returns the file's note.
pub(super) fn read_mesh(
    (shape, file, vertices, triangles): MeshKeys,
    kind: &str,
    name: &str,
) -> Result<Option<String>> {
    let Some(file) = file.as_ref().filter(|_| shape == Some(ShapeKind::Mesh)) else { return Ok(None) };
    check::require(vertices.is_empty() && triangles.is_empty(), "file", "excludes `vertices` and `triangles`")
        .about(kind, name)?;
    let read = mesh::read(file)?;
    (*vertices, *triangles) = (read.vertices, read.triangles);
    Ok(read.note)
}

impl World {
    /// Adds to the [`notes`](Self::notes), unless they have this one.
    pub(super) fn note(&mut self, note: String) {
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    pub(super) fn obstacle_at(&self, slot: u32) -> Result<&Obstacle> {
        item::<ObstacleId, _>(&self.contents.system.obstacles, slot)
    }

    /// Before a frame of `dt` seconds: tells each pin that rides on an obstacle how that will move.
    pub(super) fn inform_riders(&mut self, dt: f64) {
        if !std::mem::take(&mut self.has_riders) {
            return;
        }
        let system = &mut self.contents.system;
        let end = Instant { time: system.time + dt, share: 1.0, frame: dt };
        for pin in system.ropes.iter_mut().flatten().flat_map(|rope| &mut rope.state.pins) {
            let Drive::Riding(rider) = &mut pin.drive else { continue };
            let Some(Some(obstacle)) = system.obstacles.get(rider.obstacle as usize) else { continue };
            self.has_riders = true;
            rider.motion.clone_from(&obstacle.motion);
            if let Some(clamp) = &mut pin.clamp {
                clamp.rotation[1] = (rider.motion.pose_at(end).rotation * rider.boarded.conjugate()).normalize();
            }
        }
    }

    /// Adds an obstacle, and reads its mesh file if it has one.
    pub fn add_obstacle(&mut self, mut def: ObstacleDef) -> Result<ObstacleId> {
        let contents = &mut self.contents;
        let slot = contents.obstacles.prepare(&mut def.name)?;
        let note = read_mesh((def.shape, &def.file, &mut def.vertices, &mut def.triangles), "obstacle", &def.name)?;
        let obstacle = Obstacle::new(&def, contents.system.time).about("obstacle", &def.name)?;
        (def.vertices, def.triangles, def.track) = Default::default();
        place(&mut contents.system.obstacles, slot, obstacle);
        note.into_iter().for_each(|note| self.note(note));
        Ok(self.contents.obstacles.insert(&def.name.clone(), def))
    }

    /// Removes an obstacle, and the pins that ride on it.
    pub fn remove_obstacle(&mut self, obstacle: ObstacleId) -> Result<()> {
        let slot = self.contents.obstacles.slot(obstacle)?;
        let name = Some(self.contents.obstacles.name(slot).into());
        self.remove_pins(|def| def.obstacle == name)?;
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
        Ok(ObstacleView { id, def, obstacle: self.obstacle_at(slot)? })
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
        item_mut::<ObstacleId, _>(&mut contents.system.obstacles, slot)?.motion.send(pose, jump);
        contents.obstacles.record_mut(slot).into_iter().for_each(|def| def.spin = None);
        if jump {
            contents.system.forget(Thing::Obstacle(slot));
        }
        Ok(())
    }

    /// Sends an obstacle's origin to `position`, and turns it to `rotation`, over the next step. It pushes and drags
    /// what it meets. That takes it off any track, and ends its spin.
    pub fn move_obstacle(&mut self, obstacle: ObstacleId, position: DVec3, rotation: DQuat) -> Result<()> {
        self.send_obstacle(obstacle, position, rotation, false)
    }

    /// Makes an obstacle spin, or changes the spin that it has. It stays on its track.
    pub fn set_obstacle_spin(&mut self, obstacle: ObstacleId, spin: Spin) -> Result<()> {
        let (time, contents) = (self.time(), &mut self.contents);
        let slot = contents.obstacles.slot(obstacle)?;
        let motion = &mut item_mut::<ObstacleId, _>(&mut contents.system.obstacles, slot)?.motion;
        motion.set_spin(&spin, time).about("obstacle", contents.obstacles.name(slot))?;
        contents.obstacles.record_mut(slot).into_iter().for_each(|def| def.spin = Some(spin));
        Ok(())
    }

    /// Puts an obstacle somewhere else at once, without touching what lies between.
    pub fn place_obstacle(&mut self, obstacle: ObstacleId, position: DVec3, rotation: DQuat) -> Result<()> {
        self.send_obstacle(obstacle, position, rotation, true)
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
        self.obstacle.motion.pose.position
    }

    /// How it is turned about its origin. This stands in place of the `rotation` of its description.
    pub fn rotation(&self) -> DQuat {
        self.obstacle.motion.pose.rotation
    }

    /// A mesh's vertices, scaled and relative to its origin, and its triangles. Empty for other shapes.
    pub fn mesh(&self) -> (&'a [DVec3], &'a [[u32; 3]]) {
        if let Shape::Mesh(mesh) = &self.obstacle.collider.shape {
            (mesh.vertices(), mesh.triangles())
        } else {
            (&[], &[])
        }
    }
}
