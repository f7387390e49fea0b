//! A world as a scene.

use super::Scene;
use crate::world::World;
use crate::world::export::{body, floor, joint, obstacle, pin, rope};

impl World {
    /// A scene that starts with ropes, pins, loads and solids where they are now, and with the crowd's teams at their
    /// starts. It has the default duration and rate.
    ///
    /// A scene cannot hold all that a [`snapshot`](Self::snapshot) does: each rope gets evenly spaced nodes with its
    /// mean velocity, and loses its twist and lasting bends. Of an added mass that the host has set, only the
    /// diagonal is kept. Each joint's position is 0 again.
    pub fn to_scene(&self) -> Scene {
        let mut scene = Scene::default();
        (scene.gravity, scene.up, scene.solver) = (self.gravity(), self.up(), self.solver());
        (scene.air, scene.water, scene.ground) = (self.air().copied(), self.water().cloned(), self.ground().copied());
        scene.ropes = self.ropes().map(rope).collect();
        scene.pins = self.pins().filter_map(|view| pin(self, view)).collect();
        scene.loads = self.loads().map(|view| view.def()).collect();
        scene.obstacles = self.obstacles().map(|view| obstacle(view, self.time())).collect();
        scene.bodies = self.bodies().map(|view| body(view, self.time())).collect();
        scene.joints = self.joints().map(|view| joint(view, self.time())).collect();
        scene.junctions = self.junctions().filter_map(|(id, _)| self.junction_def(id).ok()).collect();
        if let Some(crowd) = self.crowd() {
            (scene.crowd, scene.seed) = (Some(floor(crowd)), crowd.seed());
            scene.teams = crowd.teams().map(|team| team.def.clone()).collect();
            scene.decks = crowd.decks().skip(1).filter_map(|deck| crowd.deck_def(deck.id).ok()).collect();
            scene.stairs = crowd.stairs().map(|stair| stair.def.clone()).collect();
            scene.zones = crowd.zones().cloned().collect();
            scene.vehicles = crowd.vehicles().map(|vehicle| vehicle.def.clone()).collect();
            scene.doors = crowd.doors().map(|door| door.def.clone()).collect();
        }
        scene
    }
}
