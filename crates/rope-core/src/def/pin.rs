//! Descriptions of pins, which include clamps, winches and sheaves.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use super::check::{self, Checked};
use super::{At, BodyId, ObstacleId, Ref, RopeId};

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

/// The drum of a winch. The rope that is stored on it lies in layers, and has no nodes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Drum {
    /// Of the bare barrel, m, above zero. Needed.
    pub radius: f64,
    /// Between the flanges, m, at least the rope's diameter. Default: one layer holds all.
    pub width: Option<f64>,
    /// Unstretched metres on it, besides the rope's length, zero or more. An empty drum stops. Default 0.
    pub stored: f64,
    /// Of all that turns with it but the rope, about its axis, kg m², zero or more. Default 0.
    pub inertia: f64,
}

impl Drum {
    /// An empty drum whose barrel has this radius.
    pub fn new(radius: f64) -> Self {
        Self { radius, ..Self::default() }
    }

    setters! { width: f64, stored: f64, inertia: f64 }

    pub(crate) fn check(&self) -> Checked {
        check::positive("drum.radius", self.radius)?;
        check::positive("drum.width", self.width)?;
        check::not_negative("drum.stored", self.stored)?;
        check::not_negative("drum.inertia", self.inertia)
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
    /// A clamp's rows of time (s) and its turn from how it was made, as a unit quaternion x, y, z, w: followed smoothly,
    /// then held.
    pub rotations: Vec<[f64; 5]>,
    /// Makes it a hand, which pulls towards where it should be with no more than this, N, above zero. Default: no limit.
    pub max_force: Option<f64>,
    /// The most torque with which a clamp turns the rope, N m, above zero. Default: no limit.
    pub max_torque: Option<f64>,
    /// The body that it is fixed to. Default: the world.
    pub body: Option<Ref<BodyId>>,
    /// The obstacle that it rides on. Default: the world.
    pub obstacle: Option<Ref<ObstacleId>>,
    /// Makes it a winch, which pays out this many unstretched metres a second. Negative hauls in.
    pub winch: Option<f64>,
    /// Makes it a winch whose speed follows these rows of time (s) and m/s, instead of `winch`: joined by straight
    /// lines, then held. A scene file gives the rows as `winch`.
    pub winch_rows: Vec<[f64; 2]>,
    /// The winch's highest speed, also while it renders, m/s, above zero. Default: no limit.
    pub max_speed: Option<f64>,
    /// The winch's highest acceleration, m/s², above zero. Default: no limit.
    pub max_acceleration: Option<f64>,
    /// N, zero or more. A winch renders above this tension (default: never); a sheave resists running with it (default 0).
    pub brake: Option<f64>,
    /// Rows of time (s) and N, instead of `brake`: joined by straight lines, then held. A scene file gives the rows as
    /// `brake`.
    pub brake_rows: Vec<[f64; 2]>,
    /// The tension at which the winch's motor stalls, N, zero or more. Default: no limit.
    pub max_pull: Option<f64>,
    /// Makes the winch a drum. Its speeds and forces are then those of the first layer.
    pub drum: Option<Drum>,
    /// Makes it a sheave, which the rope runs through. Default false.
    pub sheave: bool,
    /// Of the sheave, to the rope's centre line, m, zero or more. Default 0.
    pub radius: f64,
    /// Of a sheave with a radius, m. It is this point that is held. Default: a radius inside the rope's bend at `at`.
    pub center: Option<DVec3>,
    /// Of a sheave with a radius, of either sign. Default: it swivels into the plane of the rope.
    pub axis: Option<DVec3>,
    /// Of the sheave: the lower tension over the higher while rope runs round half a turn, above 0 and up to 1. Default 1.
    pub efficiency: Option<f64>,
    /// Of a sheave with a radius, about its axis, kg m², zero or more. Default 0.
    pub inertia: f64,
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
        max_acceleration: f64, brake: f64, sheave: bool, release: f64, winch_rows: &[[f64; 2]], brake_rows: &[[f64; 2]],
        max_pull: f64, drum: Drum, radius: f64, center: DVec3, axis: DVec3, efficiency: f64, inertia: f64,
        rotations: &[[f64; 5]], max_force: f64, max_torque: f64,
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

    /// Whether it has `winch` or `winch_rows`.
    pub fn is_winch(&self) -> bool {
        self.winch.is_some() || !self.winch_rows.is_empty()
    }

    pub(crate) fn check(&self) -> Checked {
        check::rows("track", &self.track)?;
        check::rows("turn", &self.turn)?;
        self.direction.map_or(Ok(()), |direction| check::direction("direction", direction))?;
        check::require(self.direction.is_none() || self.clamp, "direction", "needs `clamp = true`")?;
        self.circle.as_ref().map_or(Ok(()), Circle::check)?;
        check::not_negative("release", self.release)?;
        let (tracked, winch) = (!self.track.is_empty(), self.is_winch());
        check::require(!tracked || self.circle.is_none(), "circle", "excludes `track`")?;
        let driven = tracked || self.circle.is_some();
        check::require(!driven || self.body.is_none(), "body", "excludes `track` and `circle`")?;
        let alone = !driven && self.body.is_none();
        check::require(alone || self.obstacle.is_none(), "obstacle", "excludes `body`, `track` and `circle`")?;
        check::require(self.turn.is_empty() || self.clamp, "turn", "needs `clamp = true`")?;
        check::require(!self.sheave || !winch, "sheave", "excludes `winch`")?;
        check::require(!self.clamp || self.radius == 0.0, "radius", "excludes `clamp`")?;
        check::schedule("brake", self.brake, &self.brake_rows)?;
        let mut brakes = self.brake.into_iter().chain(self.brake_rows.iter().map(|row| row[1])).peekable();
        check::require(winch || self.sheave || brakes.peek().is_none(), "brake", "needs `winch` or `sheave`")?;
        brakes.try_for_each(|brake| check::not_negative("brake", brake))?;
        self.check_winch().and(self.check_sheave()).and(self.check_hand())
    }

    /// Checks the keys of a hand.
    #[doc(hidden)]
    pub fn check_hand(&self) -> Checked {
        check::rotation_rows("rotations", &self.rotations)?;
        check::require(self.rotations.is_empty() || self.clamp, "rotations", "needs `clamp = true`")?;
        check::require(self.rotations.is_empty() || self.obstacle.is_none(), "rotations", "excludes `obstacle`")?;
        check::require(self.max_torque.is_none() || self.clamp, "max_torque", "needs `clamp = true`")?;
        [("max_force", self.max_force), ("max_torque", self.max_torque)].into_iter().try_for_each(|(key, limit)| {
            check::positive(key, limit)?;
            let plain = self.body.is_none() && !self.is_winch() && self.radius == 0.0;
            check::require(plain || limit.is_none(), key, "excludes `body`, `winch` and `radius`")
        })
    }

    fn check_winch(&self) -> Checked {
        check::schedule("winch", self.winch, &self.winch_rows)?;
        check::positive("max_speed", self.max_speed)?;
        check::positive("max_acceleration", self.max_acceleration)?;
        check::not_negative("max_pull", self.max_pull)?;
        self.drum.as_ref().map_or(Ok(()), Drum::check)?;
        let keys = [
            ("max_speed", self.max_speed.is_some()),
            ("max_acceleration", self.max_acceleration.is_some()),
            ("max_pull", self.max_pull.is_some()),
            ("drum", self.drum.is_some()),
        ];
        keys.into_iter().try_for_each(|(key, given)| check::require(self.is_winch() || !given, key, "needs `winch`"))
    }

    fn check_sheave(&self) -> Checked {
        check::not_negative("radius", self.radius)?;
        check::vector("center", self.center)?;
        check::direction("axis", self.axis)?;
        check::positive("efficiency", self.efficiency).and(check::share("efficiency", self.efficiency))?;
        check::not_negative("inertia", self.inertia)?;
        check::require(self.sheave || self.radius == 0.0, "radius", "needs `sheave = true`")?;
        check::require(self.sheave || self.efficiency.is_none(), "efficiency", "needs `sheave = true`")?;
        let keys = [("center", self.center.is_some()), ("axis", self.axis.is_some()), ("inertia", self.inertia > 0.0)];
        keys.into_iter()
            .try_for_each(|(key, given)| check::require(self.radius > 0.0 || !given, key, "needs a `radius`"))
    }
}
