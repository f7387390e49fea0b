//! Descriptions of what is fastened to a rope: pins, loads and junctions.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use super::check::{self, Checked};
use super::{At, BodyId, ObstacleId, Ref, RopeId, Slide};

/// A circle that a pin goes round, starting from where the pin is.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Circle {
    /// A point on the axis, m. Default: the origin.
    pub center: DVec3,
    /// The axis; the pin turns about it by the right-hand rule. Default x.
    pub axis: DVec3,
    /// rad/s. Default 0.
    pub speed: f64,
    /// m, zero or more. Default: the pin's distance from the axis.
    pub radius: Option<f64>,
    /// Seconds taken to reach a new speed and radius, at the start too. Default 1.
    pub ramp: f64,
}

impl Default for Circle {
    fn default() -> Self {
        Self { center: DVec3::ZERO, axis: DVec3::X, speed: 0.0, radius: None, ramp: 1.0 }
    }
}

impl Circle {
    /// Round `axis` through `center`, at `speed` rad/s.
    pub fn new(center: DVec3, axis: DVec3, speed: f64) -> Self {
        Self { center, axis, speed, ..Self::default() }
    }

    setters! { radius: f64, ramp: f64 }

    pub(crate) fn check(&self) -> Checked {
        check::vector("circle.center", self.center)?;
        check::direction("circle.axis", self.axis)?;
        check::finite("circle.speed", self.speed)?;
        check::not_negative("circle.radius", self.radius)?;
        check::not_negative("circle.ramp", self.ramp)
    }
}

/// Describes a pin, which holds a point of a rope where it is. It may also be a clamp, a winch or a sheave.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct PinDef {
    /// Unique among pins. Empty: one is made up.
    pub name: String,
    /// The rope that it holds.
    pub rope: Ref<RopeId>,
    /// Where along the rope. Default: its start.
    pub at: At,
    /// Also hold the rope's direction and twist. Default false.
    pub clamp: bool,
    /// The direction in which a clamp holds the rope, towards the rope's end; any length but zero. Default: that of
    /// the rope's path there, or of the rope itself once it has left its path.
    pub direction: Option<DVec3>,
    /// Rows of time (s) and x, y, z (m): followed smoothly, then held.
    pub track: Vec<[f64; 4]>,
    /// A circle to go round, instead of a track.
    pub circle: Option<Circle>,
    /// A clamp's rows of time (s) and radians about the rope.
    pub turn: Vec<[f64; 2]>,
    /// The body that it is fixed to. Default: the world.
    pub body: Option<Ref<BodyId>>,
    /// The obstacle that it rides on. Default: the world.
    pub obstacle: Option<Ref<ObstacleId>>,
    /// Makes it a winch, which pays out this many unstretched metres a second. Negative hauls in.
    pub winch: Option<f64>,
    /// The winch's highest speed, m/s, above zero. Default: no limit.
    pub max_speed: Option<f64>,
    /// The winch's highest acceleration, m/s², above zero. Default: no limit.
    pub max_acceleration: Option<f64>,
    /// N, zero or more. A winch renders above this tension (default: never); a sheave resists running with it (default 0).
    pub brake: Option<f64>,
    /// Makes it a sheave, which the rope runs through. Default false.
    pub sheave: bool,
    /// The time at which it lets go, s. Default: never.
    pub release: Option<f64>,
}

impl PinDef {
    /// A fixed pin on `rope`.
    pub fn new(rope: impl Into<Ref<RopeId>>, at: impl Into<At>) -> Self {
        Self { rope: rope.into(), at: at.into(), ..Self::default() }
    }

    setters! {
        name: &str, clamp: bool, direction: DVec3, track: &[[f64; 4]], circle: Circle, turn: &[[f64; 2]], winch: f64, max_speed: f64,
        max_acceleration: f64, brake: f64, sheave: bool, release: f64,
    }

    /// Fixes the pin to `body`.
    #[must_use]
    pub fn body(mut self, body: impl Into<Ref<BodyId>>) -> Self {
        self.body = Some(body.into());
        self
    }

    /// Lets the pin ride on `obstacle`.
    #[must_use]
    pub fn obstacle(mut self, obstacle: impl Into<Ref<ObstacleId>>) -> Self {
        self.obstacle = Some(obstacle.into());
        self
    }

    pub(crate) fn check(&self) -> Checked {
        check::rows("track", &self.track)?;
        check::rows("turn", &self.turn)?;
        self.direction.map_or(Ok(()), |direction| check::direction("direction", direction))?;
        check::require(self.direction.is_none() || self.clamp, "direction", "needs `clamp = true`")?;
        self.circle.as_ref().map_or(Ok(()), Circle::check)?;
        check::finite("winch", self.winch)?;
        check::positive("max_speed", self.max_speed)?;
        check::positive("max_acceleration", self.max_acceleration)?;
        check::not_negative("brake", self.brake)?;
        check::not_negative("release", self.release)?;
        let (tracked, winch) = (!self.track.is_empty(), self.winch.is_some());
        check::require(!tracked || self.circle.is_none(), "circle", "excludes `track`")?;
        let driven = tracked || self.circle.is_some();
        check::require(!driven || self.body.is_none(), "body", "excludes `track` and `circle`")?;
        let alone = !driven && self.body.is_none();
        check::require(alone || self.obstacle.is_none(), "obstacle", "excludes `body`, `track` and `circle`")?;
        check::require(self.turn.is_empty() || self.clamp, "turn", "needs `clamp = true`")?;
        check::require(!self.sheave || !(winch || self.clamp), "sheave", "excludes `winch` and `clamp`")?;
        check::require(winch || self.max_speed.is_none(), "max_speed", "needs `winch`")?;
        check::require(winch || self.max_acceleration.is_none(), "max_acceleration", "needs `winch`")?;
        check::require(winch || self.sheave || self.brake.is_none(), "brake", "needs `winch` or `sheave`")
    }
}

/// Describes a point mass on a rope: a crate, a climber, a pulley, a float or a clump weight.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct LoadDef {
    /// Unique among loads. Empty: one is made up.
    pub name: String,
    /// The rope that carries it.
    pub rope: Ref<RopeId>,
    /// Where along the rope. Default: its start.
    pub at: At,
    /// kg, zero or more. Default 0.
    pub mass: f64,
    /// Water that it displaces, m³, zero or more. Default 0.
    pub volume: f64,
    /// In water: drag coefficient × area, m², zero or more. Default 0.
    pub drag_area: f64,
    /// In water: added mass coefficient on `volume`, zero or more. Default 0.
    pub added_mass: f64,
    /// A steady force on it, N. Default zero.
    pub force: DVec3,
    /// How it runs along the rope. Default: it does not.
    pub slide: Option<Slide>,
    /// The force with which a freely sliding load grips the rope, N, zero or more. Default 0.
    pub brake: f64,
}

impl LoadDef {
    /// A load of `mass` kg on `rope`.
    pub fn new(rope: impl Into<Ref<RopeId>>, at: impl Into<At>, mass: f64) -> Self {
        Self { rope: rope.into(), at: at.into(), mass, ..Self::default() }
    }

    setters! { name: &str, volume: f64, drag_area: f64, added_mass: f64, force: DVec3, slide: Slide, brake: f64 }

    pub(crate) fn check(&self) -> Checked {
        check::not_negative("mass", self.mass)?;
        check::not_negative("volume", self.volume)?;
        check::not_negative("drag_area", self.drag_area)?;
        check::not_negative("added_mass", self.added_mass)?;
        check::force("force", self.force)?;
        check::not_negative("brake", self.brake)?;
        if let Some(Slide::Speed(speed)) = self.slide {
            check::finite("slide", speed)?;
        }
        check::require(self.brake == 0.0 || self.slide == Some(Slide::Free), "brake", "needs `slide = \"free\"`")
    }
}

/// Describes a junction, which ties the ends of ropes together.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct JunctionDef {
    /// Unique among junctions. Empty: one is made up.
    pub name: String,
    /// Two or more ends: a rope, and its start or end. They must lie within a segment's length of the first.
    pub ends: Vec<(Ref<RopeId>, At)>,
}

impl JunctionDef {
    /// Ties these ends together.
    pub fn new(ends: impl IntoIterator<Item = (impl Into<Ref<RopeId>>, At)>) -> Self {
        Self { name: String::new(), ends: ends.into_iter().map(|(rope, at)| (rope.into(), at)).collect() }
    }

    setters! { name: &str }
}
