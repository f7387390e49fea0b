//! Doors and obstacles.

use super::{Crowd, DoorState, index_of_id};
use crate::def::check_areas;
use crate::rect::Rect;
use crate::{Area, DoorDef, DoorId, Error, ObstacleId, limits};

impl Crowd {
    /// Adds a door, which opens and shuts by its timetable until [`set_door_open`](Self::set_door_open) is called.
    pub fn add_door(&mut self, mut def: DoorDef) -> Result<DoorId, Error> {
        limits::check("doors", self.doors.len() + 1, limits::DOORS)?;
        let id = DoorId::from_index(self.doors.len() as u64);
        if def.name.is_empty() {
            def.name = format!("door{}", id.to_bits());
        }
        def.validate()?;
        if self.door_names.contains_key(&def.name) {
            return Err(Error::invalid(&def.subject(), "name", "is that of another door"));
        }
        let rect = self.floor.rect(&def.area);
        if self.floor.cells(rect).all(|cell| self.floor.is_wall(cell)) {
            return Err(Error::invalid(&def.subject(), "area", "holds the centre of no walkable cell"));
        }
        let shut = def.is_closed_at(self.clock.seconds);
        self.door_names.insert(def.name.clone(), id);
        self.doors.push(DoorState { def, rect, shut: false });
        self.shut_door(self.doors.len() - 1, shut);
        self.passages_stale = true;
        Ok(id)
    }

    /// Opens or shuts a door from now on, in place of its timetable. Whoever is in a closing door walks out of it.
    pub fn set_door_open(&mut self, door: DoorId, open: bool) -> Result<(), Error> {
        let index = index_of_id(door.to_bits(), self.doors.len(), "door")?;
        self.doors[index].def.closed = if open { Vec::new() } else { vec![[0.0, f64::INFINITY]] };
        self.shut_door(index, !open);
        Ok(())
    }

    pub(super) fn shut_door(&mut self, index: usize, shut: bool) {
        if std::mem::replace(&mut self.doors[index].shut, shut) != shut {
            self.cover(self.doors[index].rect, shut);
        }
    }

    /// Opens and shuts the doors whose time has come.
    pub(super) fn follow_timetables(&mut self) {
        let time = self.now();
        for index in 0..self.doors.len() {
            self.shut_door(index, self.doors[index].def.is_closed_at(time));
        }
    }

    /// Blocks an area until the obstacle is moved or removed. Whoever is under it walks out.
    pub fn add_obstacle(&mut self, area: Area) -> Result<ObstacleId, Error> {
        limits::check("obstacles", self.obstacle_ids.len() + 1, limits::DOORS)?;
        check_areas("obstacle", "area", &[area])?;
        let id = ObstacleId::from_index(self.obstacles_added);
        self.obstacles_added += 1;
        self.obstacle_ids.push(id);
        self.def.obstacles.push(area);
        self.cover(self.floor.rect(&area), true);
        Ok(id)
    }

    /// Gives an obstacle another area. Routes are planned anew only if that changes the cells that it covers.
    pub fn move_obstacle(&mut self, obstacle: ObstacleId, area: Area) -> Result<(), Error> {
        let index = self.find_obstacle(obstacle)?;
        check_areas("obstacle", "area", &[area])?;
        let before = std::mem::replace(&mut self.def.obstacles[index], area);
        let (before, after) = (self.floor.rect(&before), self.floor.rect(&area));
        if before != after {
            self.cover(before, false);
            self.cover(after, true);
        }
        Ok(())
    }

    /// Takes an obstacle away.
    pub fn remove_obstacle(&mut self, obstacle: ObstacleId) -> Result<(), Error> {
        let index = self.find_obstacle(obstacle)?;
        self.obstacle_ids.remove(index);
        let area = self.def.obstacles.remove(index);
        self.cover(self.floor.rect(&area), false);
        Ok(())
    }

    fn find_obstacle(&self, obstacle: ObstacleId) -> Result<usize, Error> {
        self.obstacle_ids.binary_search(&obstacle).map_err(|_| Error::Unknown("obstacle"))
    }

    fn cover(&mut self, rect: Rect, on: bool) {
        if rect.count() > 0 {
            self.floor.cover(rect, on);
            self.floor_changed = true;
            self.goals.invalidate();
        }
    }
}
