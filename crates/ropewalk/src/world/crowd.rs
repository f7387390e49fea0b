//! The world's crowd.

use std::path::Path;

use crowd_core::{Crowd, CrowdDef, Map};

use super::World;
use crate::text::Fault;
use crate::{Result, read_text};

fn read_map(path: &Path) -> Result<Map> {
    Map::parse(&read_text(path)?).map_err(|error| match error {
        crowd_core::Error::Parse { line, problem, .. } => Fault::at(line, problem).in_file(path),
        other => Fault::new(other.to_string()).in_file(path),
    })
}

impl World {
    /// Gives the world a crowd with nobody in it yet, in place of any that it had, and reads its map if it has one.
    pub fn create_crowd(&mut self, def: CrowdDef, seed: u64) -> Result<&mut Crowd> {
        let map = def.map.as_deref().map(read_map).transpose()?;
        Ok(self.contents.crowd.insert(Crowd::new(def, map.as_ref(), seed)?))
    }

    /// Puts in a crowd that was made elsewhere, or none, and returns the one that was there.
    pub fn set_crowd(&mut self, crowd: impl Into<Option<Crowd>>) -> Option<Crowd> {
        std::mem::replace(&mut self.contents.crowd, crowd.into())
    }

    /// The crowd, which [`step`](Self::step) advances with the ropes.
    pub fn crowd(&self) -> Option<&Crowd> {
        self.contents.crowd.as_ref()
    }

    /// The crowd, to add to or steer.
    pub fn crowd_mut(&mut self) -> Option<&mut Crowd> {
        self.contents.crowd.as_mut()
    }
}
