//! Scenes: whole worlds as descriptions, and the files that hold them.

mod build;
mod decode;
mod export;
#[cfg(test)]
mod moordyn_tests;
mod paths;
mod syntax;
#[cfg(test)]
mod tests;
mod write;

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crowd_core::{CrowdDef, DeckDef, DoorDef, StairDef, TeamDef, VehicleDef, ZoneDef};
use glam::DVec3;
use rope_core::def::{
    Air, BodyDef, Ground, JointDef, JunctionDef, LoadDef, ObstacleDef, PinDef, RopeDef, Solver, Water,
};
use rope_core::laws::environment::Environment;
use serde::{Deserialize, Serialize};
use toml::Spanned;
use toml::de::DeValue;

use crate::error::Result;
use crate::file;
use crate::import::moordyn::{self, Mooring};
use crate::text::{self, Fault, Parsed};

/// The newest format of scene file that this release reads, and the one that it writes.
const FORMAT: u32 = 1;
/// The keys that hold a number or rows of time and number: each one's table, its name, and the field for its rows.
const ROWS: [(&str, &str, &str); 3] =
    [("pin", "winch", "winch_rows"), ("pin", "brake", "brake_rows"), ("joint", "speed", "speed_rows")];
/// What errors call a scene that was not read from a file.
const UNNAMED: &str = "scene";

/// Describes a world, and how long to run it. Each field is the key or table of a scene file that has its name, in
/// the singular for lists.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Scene {
    format: u32,
    /// How long a run lasts, s, zero or more. Default 10.
    pub duration: f64,
    /// Frames a second, from 0.001 to 1e9. Default 60.
    pub rate: f64,
    /// m/s². Default 9.81 down the y axis.
    pub gravity: DVec3,
    /// Which way heights run where there is no gravity. Default y.
    pub up: DVec3,
    /// Whether everything starts from static equilibrium. Default false.
    pub settle: bool,
    /// Whether the ropes start from equilibrium between loads, junctions and bodies that stay where they are put. A
    /// file says `settle = "ropes"`. It has no effect if `settle` is true. Default false.
    pub settle_ropes: bool,
    /// Decides everything that is drawn at random. Default 0.
    pub seed: u64,
    /// Default: `newton`.
    pub solver: Solver,
    /// Default: none.
    pub air: Option<Air>,
    /// Default: none.
    pub water: Option<Water>,
    /// Default: none.
    pub ground: Option<Ground>,
    /// Ropes, cables and chains.
    #[serde(rename = "rope")]
    pub ropes: Vec<RopeDef>,
    /// What holds the ropes.
    #[serde(rename = "pin")]
    pub pins: Vec<PinDef>,
    /// Point masses on the ropes.
    #[serde(rename = "load")]
    pub loads: Vec<LoadDef>,
    /// Where ropes are tied together.
    #[serde(rename = "junction")]
    pub junctions: Vec<JunctionDef>,
    /// Solids that nothing in the world can move.
    #[serde(rename = "obstacle")]
    pub obstacles: Vec<ObstacleDef>,
    /// Solids that move.
    #[serde(rename = "body")]
    pub bodies: Vec<BodyDef>,
    /// Hinges and sliders.
    #[serde(rename = "joint", skip_serializing_if = "Vec::is_empty")]
    pub joints: Vec<JointDef>,
    /// The floor that teams walk on. Default: none.
    pub crowd: Option<CrowdDef>,
    /// Walkers. They need a `crowd`.
    #[serde(rename = "team")]
    pub teams: Vec<TeamDef>,
    /// Doors in the crowd's floor.
    #[serde(rename = "door")]
    pub doors: Vec<DoorDef>,
    /// Floors beside the crowd's own. These and the next three need the continuous model.
    #[serde(rename = "deck", skip_serializing_if = "Vec::is_empty")]
    pub decks: Vec<DeckDef>,
    /// Flights between decks.
    #[serde(rename = "stair", skip_serializing_if = "Vec::is_empty")]
    pub stairs: Vec<StairDef>,
    /// Areas that slow walkers.
    #[serde(rename = "zone", skip_serializing_if = "Vec::is_empty")]
    pub zones: Vec<ZoneDef>,
    /// What drives among the walkers.
    #[serde(rename = "vehicle", skip_serializing_if = "Vec::is_empty")]
    pub vehicles: Vec<VehicleDef>,
    #[serde(skip)]
    origin: Origin,
}

/// Where a scene was read from. It is no part of the scene's value.
#[derive(Clone, Default)]
struct Origin {
    path: Option<PathBuf>,
    /// Kept to find the line of a value that turns out to be unusable.
    text: Option<Arc<str>>,
    notes: Vec<String>,
}

impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl fmt::Debug for Origin {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.path.fmt(f)
    }
}

impl Default for Scene {
    fn default() -> Self {
        Self {
            format: FORMAT,
            duration: 10.0,
            rate: 60.0,
            gravity: Environment::default().gravity,
            up: Environment::default().up,
            settle: false,
            settle_ropes: false,
            seed: 0,
            solver: Solver::default(),
            air: None,
            water: None,
            ground: None,
            ropes: Vec::new(),
            pins: Vec::new(),
            loads: Vec::new(),
            junctions: Vec::new(),
            obstacles: Vec::new(),
            bodies: Vec::new(),
            joints: Vec::new(),
            crowd: None,
            teams: Vec::new(),
            doors: Vec::new(),
            decks: Vec::new(),
            stairs: Vec::new(),
            zones: Vec::new(),
            vehicles: Vec::new(),
            origin: Origin::default(),
        }
    }
}

impl Scene {
    /// Reads a scene file or a MoorDyn input file of at most 64 MiB. The content tells which.
    ///
    /// Paths in the file are relative to it, and become absolute. Ranges and names are checked by [`Scene::build`].
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::read(&file::read_bytes(path, syntax::MAX_BYTES)?, Some(path)).map_err(|fault| fault.in_file(path))
    }

    /// Reads the text of a scene file or a MoorDyn input file. Paths in it stay as they are written.
    pub fn parse(text: &str) -> Result<Self> {
        Self::read(text.as_bytes(), None).map_err(|fault| fault.in_file(Path::new(UNNAMED)))
    }

    fn read(bytes: &[u8], path: Option<&Path>) -> Parsed<Self> {
        let text = text::decode(bytes)?;
        if text.trim().is_empty() {
            return Err(Fault::at(1, "the file is empty"));
        }
        let (mut scene, notes) = match Self::from_toml(&text) {
            Err(_) if moordyn::is_moordyn(&text) => Self::from_mooring(moordyn::parse(&text)?),
            outcome => (outcome?, Vec::new()),
        };
        if let Some(path) = path {
            scene.paths_mut().for_each(|named| *named = paths::resolve(named, path));
        }
        scene.origin = Origin { path: path.map(Path::to_owned), text: Some(text.into()), notes };
        Ok(scene)
    }

    /// The scene of a MoorDyn file, and its notes.
    fn from_mooring(mooring: Mooring) -> (Self, Vec<String>) {
        let Mooring { gravity, water, ropes, pins, loads, junctions, notes } = mooring;
        let mut scene = Self { settle: true, water: Some(water), ropes, pins, loads, junctions, ..Self::default() };
        scene.gravity = DVec3::new(0.0, 0.0, 0.0 - gravity);
        if gravity == 0.0 {
            scene.up = DVec3::Z;
        }
        (scene, notes)
    }

    fn from_toml(text: &str) -> Parsed<Self> {
        let mut document = syntax::parse(text)?;
        let fault = |offset: usize, message: String| Fault::at(text::line_at(text, offset), message);
        // A newer file would otherwise be blamed for its first new key.
        if let Some(format) = entry(&document, "format") {
            let number: u64 =
                decode::decode("format", format).map_err(|error| fault(format.span().start, error.message))?;
            if number != u64::from(FORMAT) {
                let advice = if number > FORMAT.into() { ": it needs a newer release of Ropewalk" } else { "" };
                let message =
                    format!("the scene is of format {number}, and this release reads format {FORMAT}{advice}");
                return Err(fault(format.span().start, message));
            }
        }
        let settle_ropes = take_settle_ropes(&mut document).map_err(|(offset, message)| fault(offset, message))?;
        rename_rows(&mut document);
        let mut scene: Self =
            decode::decode("", &document).map_err(|error| fault(error.offset.unwrap_or(0), error.message))?;
        scene.settle_ropes |= settle_ropes;
        Ok(scene)
    }

    /// What a MoorDyn file asked for that the scene does not carry over as it stands, a sentence each. Show them to
    /// whoever chose the file.
    pub fn notes(&self) -> &[String] {
        &self.origin.notes
    }

    /// The number of frames in a run: `duration` × `rate`, rounded to the nearest.
    pub fn frames(&self) -> u64 {
        (self.duration * self.rate).round() as u64
    }

    /// The scene as the text of a scene file, which reads back equal. Keys at their default are left out, and the
    /// [notes](Self::notes) come first as comments.
    pub fn to_toml(&self) -> Result<String> {
        self.clone().into_toml().map_err(|fault| fault.in_file(Path::new(UNNAMED)))
    }

    fn into_toml(self) -> Parsed<String> {
        let text = write::to_toml(self).map_err(|reason| Fault::new(format!("cannot be written: {reason}")))?;
        let unreadable = |fault: Fault| Fault::new(format!("cannot be written: it {}", fault.message));
        syntax::check_size(&text).map_err(unreadable).map(|()| text)
    }

    /// Saves a scene file, with its paths made relative to it. If that fails, the previous file is left as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let (path, mut scene) = (path.as_ref(), self.clone());
        scene.paths_mut().for_each(|named| *named = paths::relative(named, path));
        file::write_atomic(path, scene.into_toml().map_err(|fault| fault.in_file(path))?.as_bytes())
    }

    /// Every file that the scene names.
    fn paths_mut(&mut self) -> impl Iterator<Item = &mut PathBuf> {
        let meshes = self.obstacles.iter_mut().filter_map(|obstacle| obstacle.file.as_mut());
        let bodies = self
            .bodies
            .iter_mut()
            .flat_map(|body| body.parts.iter_mut().map(|part| &mut part.file).chain([&mut body.file]));
        meshes.chain(bodies.flatten()).chain(self.crowd.iter_mut().filter_map(|crowd| crowd.map.as_mut()))
    }
}

/// Whether the document says `settle = "ropes"`, which is then turned to `false` so that it fits the field `settle`.
/// Another word is refused with its offset.
fn take_settle_ropes(document: &mut Spanned<DeValue>) -> std::result::Result<bool, (usize, String)> {
    let DeValue::Table(table) = document.get_mut() else { return Ok(false) };
    let Some((_, value)) = table.iter_mut().find(|(name, _)| decode::same_word(name.get_ref(), "settle")) else {
        return Ok(false);
    };
    let Some(word) = value.get_ref().as_str() else { return Ok(false) };
    if !decode::same_word(word, "ropes") {
        let message = format!("`settle` must be true or false, or \"ropes\", not the text {}", text::quoted(word));
        return Err((value.span().start, message));
    }
    *value.get_mut() = DeValue::Boolean(false);
    Ok(true)
}

/// Gives each key of [`ROWS`] that holds a list the name of the field for that form.
fn rename_rows(document: &mut Spanned<DeValue>) {
    let DeValue::Table(tables) = document.get_mut() else { return };
    for (name, things) in tables.iter_mut() {
        let DeValue::Array(things) = things.get_mut() else { continue };
        for (_, key, field) in ROWS.into_iter().filter(|(table, ..)| decode::same_word(name.get_ref(), table)) {
            for thing in things.iter_mut() {
                let DeValue::Table(thing) = thing.get_mut() else { continue };
                let is_rows = |(name, value): &(&Spanned<_>, &Spanned<DeValue>)| {
                    decode::same_word(std::borrow::Cow::as_ref(name.get_ref()), key)
                        && value.get_ref().as_array().is_some_and(|rows| !rows.is_empty())
                };
                let found =
                    thing.iter().find(is_rows).map(|(name, _)| name.clone()).filter(|_| !thing.contains_key(field));
                if let Some((name, rows)) = found.and_then(|name| thing.remove_entry(&name)) {
                    thing.insert(Spanned::new(name.span(), field.into()), rows);
                }
            }
        }
    }
}

/// The value that a table has for `key`, however that is spelled.
fn entry<'a, 'b>(table: &'a Spanned<DeValue<'b>>, key: &str) -> Option<&'a Spanned<DeValue<'b>>> {
    let mut entries = table.get_ref().as_table()?.iter();
    entries.find(|(name, _)| decode::same_word(name.get_ref(), key)).map(|(_, value)| value)
}
