//! Descriptions of a crowd, a team and a door: the scene file's tables and the Rust builders in one.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::{Error, Span, limits};

/// A rectangle `[x0, y0, x1, y1]` in metres, with x0 ≤ x1 and y0 ≤ y1. It holds the cells whose centres lie in it.
pub type Area = [f64; 4];

/// The farthest an area may lie from the origin, m.
const FARTHEST: f64 = 1e9;
/// The longest delay, s.
const LONGEST_DELAY: f64 = 1e9;

/// A*'s estimate of the distance left, for walkers who plan their own way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Heuristic {
    /// The exact distance on an empty grid with 8 neighbours: shortest routes, found soonest.
    #[default]
    Octile,
    /// The straight line: shortest routes, after a wider search.
    Euclidean,
    /// The sum along both axes. It overestimates: a narrower search, and routes that may be longer.
    Manhattan,
}

/// What a walker who plans its own way does after stepping off it to avoid someone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum AfterAvoiding {
    /// Goes back to its path, a little farther on.
    #[default]
    Return,
    /// Plans anew from where it stands.
    Replan,
}

/// The floor and the rules that hold on it: a scene's `[crowd]` table.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct CrowdDef {
    /// The side of a cell, which holds one walker. m, 0.01 to 100; default 0.5.
    pub cell: f64,
    /// The walkable areas. Give these or a map.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub floor: Vec<Area>,
    /// Areas taken out of the floor or the map for good. Default none.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub walls: Vec<Area>,
    /// Where a Moving AI map is kept. This crate reads no file: hand the parsed map to
    /// [`Crowd::new`](crate::Crowd::new).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub map: Option<PathBuf>,
    /// Areas blocked by things that the host can move or remove. Default none.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub obstacles: Vec<Area>,
    /// Flow through a saturated opening. Persons per second and metre, 0.1 to 1000; default 1.9.
    pub capacity: f64,
    /// `false` is the baseline without priorities, lanes or turns. Default `true`.
    pub rules: bool,
    /// A*'s heuristic. Default octile.
    pub heuristic: Heuristic,
    /// Whether a walker returns to its path or replans. Default return.
    pub after_avoiding: AfterAvoiding,
}

impl Default for CrowdDef {
    fn default() -> Self {
        Self {
            cell: 0.5,
            floor: Vec::new(),
            walls: Vec::new(),
            map: None,
            obstacles: Vec::new(),
            capacity: 1.9,
            rules: true,
            heuristic: Heuristic::default(),
            after_avoiding: AfterAvoiding::default(),
        }
    }
}

/// Walkers who share a description: a scene's `[[team]]` table.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct TeamDef {
    /// Unique among the teams. Left empty, the Nth team is called `teamN`.
    pub name: String,
    /// How many walkers to place; 0 makes a team to be filled later. Default 1.
    pub count: usize,
    /// Walkers are placed on free cells of this area, by the seed.
    pub start: Area,
    /// Any one of these areas will do. At least one.
    pub goals: Vec<Area>,
    /// Areas to visit first, in order. Default none.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub via: Vec<Area>,
    /// Preferred speed. m/s, from 0.01 to 100 cells a second; default 1.34.
    pub speed: Span,
    /// The wait between being placed and setting off. s, 0 to 1e9; default 0.
    pub delay: Span,
    /// Higher goes first. Default 0.
    pub priority: i32,
    /// `false`: stays at the goal, and still makes way for others. Default `true`.
    pub leave: bool,
    /// Walks as one group. Default `false`.
    pub together: bool,
}

impl Default for TeamDef {
    fn default() -> Self {
        Self {
            name: String::new(),
            count: 1,
            start: [0.0; 4],
            goals: Vec::new(),
            via: Vec::new(),
            speed: 1.34.into(),
            delay: 0.0.into(),
            priority: 0,
            leave: true,
            together: false,
        }
    }
}

/// A part of the floor that can be shut: a scene's `[[door]]` table.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct DoorDef {
    /// Unique among the doors. Left empty, the Nth door is called `doorN`.
    pub name: String,
    /// The cells that it shuts; at least one must be walkable.
    pub area: Area,
    /// Rows of from and until, in seconds of the crowd's time; until may be infinite. Default none.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub closed: Vec<[f64; 2]>,
}

macro_rules! setters {
    ($($field:ident: $kind:ty),*) => {$(
        #[doc = concat!("Sets [`", stringify!($field), "`](#structfield.", stringify!($field), ").")]
        #[must_use]
        pub fn $field(mut self, $field: $kind) -> Self {
            self.$field = $field.into();
            self
        }
    )*};
}

macro_rules! adders {
    ($($method:ident to $field:ident: $kind:ty),*) => {$(
        #[doc = concat!("Adds one entry to [`", stringify!($field), "`](#structfield.", stringify!($field), ").")]
        #[must_use]
        pub fn $method(mut self, entry: $kind) -> Self {
            self.$field.push(entry);
            self
        }
    )*};
}

impl CrowdDef {
    setters!(cell: f64, capacity: f64, rules: bool, heuristic: Heuristic, after_avoiding: AfterAvoiding);
    adders!(floor to floor: Area, wall to walls: Area, obstacle to obstacles: Area);

    /// Sets [`map`](#structfield.map).
    #[must_use]
    pub fn map(mut self, path: impl Into<PathBuf>) -> Self {
        self.map = Some(path.into());
        self
    }

    pub(crate) fn validate(&self, has_map: bool) -> Result<(), Error> {
        let subject = "crowd";
        check_range(subject, "cell", self.cell.into(), 0.01, 100.0)?;
        check_range(subject, "capacity", self.capacity.into(), 0.1, 1000.0)?;
        check_areas(subject, "floor", &self.floor)?;
        check_areas(subject, "walls", &self.walls)?;
        check_areas(subject, "obstacles", &self.obstacles)?;
        limits::check("obstacles", self.obstacles.len(), limits::DOORS)?;
        match (has_map, self.map.is_some(), self.floor.is_empty()) {
            (true, _, false) | (_, true, false) => Err(Error::invalid(subject, "floor", "cannot be given with a map")),
            (false, true, _) => Err(Error::invalid(subject, "map", "names a file, but no parsed map was handed over")),
            (false, false, true) => Err(Error::invalid(subject, "floor", "needs at least one area, or give a `map`")),
            _ => Ok(()),
        }
    }
}

impl TeamDef {
    /// A team of this name, otherwise as the default.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    setters!(count: usize, start: Area, speed: impl Into<Span>, delay: impl Into<Span>);
    setters!(priority: i32, leave: bool, together: bool);
    adders!(goal to goals: Area, via to via: Area);

    pub(crate) fn subject(&self) -> String {
        format!("team {:?}", self.name)
    }

    pub(crate) fn validate(&self, cell: f64) -> Result<(), Error> {
        let subject = &self.subject();
        check_areas(subject, "start", &[self.start])?;
        check_stops(subject, &self.goals, &self.via)?;
        check_range(subject, "speed", self.speed, 0.01 * cell, 100.0 * cell)?;
        check_range(subject, "delay", self.delay, 0.0, LONGEST_DELAY)
    }
}

impl DoorDef {
    /// An open door on this area.
    pub fn new(area: Area) -> Self {
        Self { area, ..Self::default() }
    }

    setters!(name: impl Into<String>, area: Area);
    adders!(closed to closed: [f64; 2]);

    pub(crate) fn subject(&self) -> String {
        format!("door {:?}", self.name)
    }

    pub(crate) fn validate(&self) -> Result<(), Error> {
        let subject = &self.subject();
        check_areas(subject, "area", &[self.area])?;
        self.closed.iter().try_for_each(|&row| check_range(subject, "closed", row.into(), 0.0, f64::INFINITY))
    }

    pub(crate) fn is_closed_at(&self, time: f64) -> bool {
        self.closed.iter().any(|&[from, until]| from <= time && time < until)
    }
}

pub(crate) fn check_range(subject: &str, key: &'static str, span: Span, least: f64, most: f64) -> Result<(), Error> {
    if let Some(value) = [span.low, span.high].into_iter().find(|value| !(least..=most).contains(value)) {
        return Err(Error::invalid(subject, key, format!("must be from {least} to {most}, not {value}")));
    }
    if span.low > span.high {
        return Err(Error::invalid(subject, key, format!("must rise, but is [{}, {}]", span.low, span.high)));
    }
    Ok(())
}

pub(crate) fn check_areas(subject: &str, key: &'static str, areas: &[Area]) -> Result<(), Error> {
    for area @ [x0, y0, x1, y1] in areas {
        if !area.iter().all(|value| value.abs() <= FARTHEST) {
            return Err(Error::invalid(subject, key, format!("has {area:?}, not within {FARTHEST:e} m of the origin")));
        }
        if x0 > x1 || y0 > y1 {
            let problem = format!("has {area:?}, but an area is [x0, y0, x1, y1] with x0 <= x1 and y0 <= y1");
            return Err(Error::invalid(subject, key, problem));
        }
    }
    Ok(())
}

pub(crate) fn check_stops(subject: &str, goals: &[Area], via: &[Area]) -> Result<(), Error> {
    if goals.is_empty() {
        return Err(Error::invalid(subject, "goals", "needs at least one area"));
    }
    limits::check("goal areas", goals.len(), limits::GOALS)?;
    limits::check("via areas", via.len(), limits::GOALS)?;
    check_areas(subject, "goals", goals)?;
    check_areas(subject, "via", via)
}
