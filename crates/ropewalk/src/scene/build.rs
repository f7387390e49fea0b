//! Makes a world from a scene, and points each refusal at the line that it came from.

use std::fmt::Debug;
use std::path::Path;
use std::slice;

use rope_core::def::{Invalid, check};

use super::{Scene, UNNAMED, entry, syntax};
use crate::error::{About, Error, Result};
use crate::text::{self, Fault};
use crate::world::World;

/// Picks the things of one table out of a scene.
type Pick<T> = for<'a> fn(&'a Scene) -> &'a [T];

impl World {
    /// The world of a scene file or MoorDyn input file: [`Scene::load`], then [`Scene::build`].
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        Scene::load(path)?.build()
    }
}

impl Scene {
    /// Checks every value and makes the world, on one thread, settled if `settle` or `settle_ropes` says so.
    ///
    /// A value that is as its file had it is refused with [`Error::File`] and its line.
    pub fn build(&self) -> Result<World> {
        self.build_with_threads(1)
    }

    /// As [`Scene::build`], for a world that settles and steps on this many [threads](World::set_threads).
    pub fn build_with_threads(&self, threads: usize) -> Result<World> {
        let mut world = World::new();
        world.set_threads(threads)?;
        world.notes = self.notes().to_vec();
        self.each("", |scene| slice::from_ref(&scene.duration), check_duration)?;
        self.each("", |scene| slice::from_ref(&scene.rate), check_rate)?;
        self.each("", |scene| slice::from_ref(&scene.gravity), |gravity| world.set_gravity(gravity))?;
        self.each("", |scene| slice::from_ref(&scene.up), |up| world.set_up(up))?;
        self.each("solver", |scene| slice::from_ref(&scene.solver), |solver| world.set_solver(solver))?;
        self.each("air", |scene| scene.air.as_slice(), |air| world.set_air(air))?;
        self.each("water", |scene| scene.water.as_slice(), |water| world.set_water(water))?;
        self.each("ground", |scene| scene.ground.as_slice(), |ground| world.set_ground(ground))?;
        self.each("obstacle", |scene| &scene.obstacles, |def| world.add_obstacle(def))?;
        self.each("body", |scene| &scene.bodies, |def| world.add_body(def))?;
        self.each("joint", |scene| &scene.joints, |def| world.add_joint(def))?;
        self.each("rope", |scene| &scene.ropes, |def| world.add_rope(def))?;
        self.each("junction", |scene| &scene.junctions, |def| world.add_junction(def))?;
        self.each("pin", |scene| &scene.pins, |def| world.add_pin(def))?;
        self.each("load", |scene| &scene.loads, |def| world.add_load(def))?;
        self.each("crowd", |scene| scene.crowd.as_slice(), |def| world.create_crowd(def, self.seed).map(drop))?;
        self.each("deck", |scene| &scene.decks, |def| Ok(crowd_for(&mut world, "deck", &def.name)?.add_deck(def)?))?;
        self.each(
            "stair",
            |scene| &scene.stairs,
            |def| Ok(crowd_for(&mut world, "stair", &def.name)?.add_stair(def)?),
        )?;
        self.each("zone", |scene| &scene.zones, |def| Ok(crowd_for(&mut world, "zone", "")?.add_zone(def)?))?;
        self.each(
            "vehicle",
            |scene| &scene.vehicles,
            |def| Ok(crowd_for(&mut world, "vehicle", &def.name)?.add_vehicle(def)?),
        )?;
        self.each("door", |scene| &scene.doors, |def| Ok(crowd_for(&mut world, "door", &def.name)?.add_door(def)?))?;
        self.each("team", |scene| &scene.teams, |def| Ok(crowd_for(&mut world, "team", &def.name)?.add_team(def)?))?;
        if self.settle {
            world.settle()?;
        } else if self.settle_ropes {
            world.settle_ropes()?;
        }
        Ok(world)
    }

    /// Hands over each thing of `table`, which is empty for the top level.
    fn each<T: Clone + Debug, U>(&self, table: &str, pick: Pick<T>, mut add: impl FnMut(T) -> Result<U>) -> Result<()> {
        for (index, thing) in pick(self).iter().enumerate() {
            add(thing.clone()).map_err(|error| self.placed(error, table, pick, index))?;
        }
        Ok(())
    }

    /// The error with the file and line of the thing at `index`, unless that has been changed since it was read.
    fn placed<T: Debug>(&self, error: Error, table: &str, pick: Pick<T>, index: usize) -> Error {
        let Some(text) = self.origin.text.as_deref().filter(|_| !matches!(error, Error::File { .. })) else {
            return error;
        };
        // Compared as text, since NaN is not equal to itself.
        let shown = |scene: &Self| format!("{:?}", pick(scene).get(index));
        let path = self.origin.path.as_deref();
        if !Self::read(text.as_bytes(), path).is_ok_and(|read| shown(&read) == shown(self)) {
            return error;
        }
        let line = offset_of(text, table, index, key_of(&error)).map(|offset| text::line_at(text, offset));
        Fault { line, message: error.to_string() }.in_file(path.unwrap_or(Path::new(UNNAMED)))
    }
}

/// The world's crowd, which a thing of this kind and name needs.
fn crowd_for<'a>(world: &'a mut World, kind: &str, name: &str) -> Result<&'a mut crowd_core::Crowd> {
    world.crowd_mut().ok_or_else(|| Invalid::new("crowd", "is needed, to give it a floor")).about(kind, name)
}

fn check_duration(duration: f64) -> Result<()> {
    check::not_negative("duration", duration).about("run", "")
}

fn check_rate(rate: f64) -> Result<()> {
    check::require((1e-3..=1e9).contains(&rate), "rate", "must be from 0.001 to 1e9").about("run", "")
}

/// The key that an error is about, such as `circle.axis`; empty if it is about the whole table.
fn key_of(error: &Error) -> &'static str {
    match *error {
        Error::Invalid { key, .. } | Error::Crowd(crowd_core::Error::Invalid { key, .. }) => key,
        Error::UnknownName { kind, .. } => kind,
        _ => "",
    }
}

/// Where the text has `key` in the table at `index`, or failing that the table itself. None in a MoorDyn file.
fn offset_of(text: &str, table: &str, index: usize, key: &str) -> Option<usize> {
    let document = syntax::parse(text).ok()?;
    let tables = if table.is_empty() { &document } else { entry(&document, table)? };
    let mut found = tables.get_ref().get(index).unwrap_or(tables);
    for part in key.split('.') {
        let Some(inner) = entry(found, part) else { break };
        found = inner;
    }
    Some(found.span().start)
}
