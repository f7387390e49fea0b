//! Descriptions of joints between rigid bodies.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use super::check::{self, Checked};
use super::{BodyId, Ref};

/// The one motion that a joint leaves free.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum JointKind {
    /// Turning about the axis, by the right-hand rule. Its position is in rad, and its effort in N m.
    Hinge,
    /// Moving along the axis. Its position is in m, and its effort in N.
    Slider,
}

/// Describes a joint, which lets a body move in one way only, relative to another or to the world. Its position is 0
/// when it is made.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct JointDef {
    /// Unique among joints. Empty: one is made up.
    pub name: String,
    /// A hinge or a slider. Needed.
    pub kind: Option<JointKind>,
    /// The body that it holds.
    pub body: Ref<BodyId>,
    /// The body that it is joined to. The two do not collide. Default: the world.
    pub other: Option<Ref<BodyId>>,
    /// A point on the axis, in the world, m. Default: the centre of `body`.
    pub point: Option<DVec3>,
    /// The axis, in the world. Needed.
    pub axis: Option<DVec3>,
    /// The least and the greatest position, with 0 between them. Its stops there are dead. Default: no limit.
    pub range: Option<[f64; 2]>,
    /// Gives it a motor that runs at this speed, of either sign. With 0 and `max_effort` it is a brake. Default: it is free.
    pub speed: Option<f64>,
    /// Rows of time (s) and speed, instead of `speed`: joined by straight lines, then held. A scene file gives the rows
    /// as `speed`.
    pub speed_rows: Vec<[f64; 2]>,
    /// The most that the motor gives, zero or more. Default: no limit.
    pub max_effort: Option<f64>,
}

impl JointDef {
    /// A hinge between `body` and the world, on the line through `point` along `axis`.
    pub fn hinge(body: impl Into<Ref<BodyId>>, point: DVec3, axis: DVec3) -> Self {
        Self { kind: Some(JointKind::Hinge), point: Some(point), ..Self::slider(body, axis) }
    }

    /// A slider between `body` and the world.
    pub fn slider(body: impl Into<Ref<BodyId>>, axis: DVec3) -> Self {
        Self { kind: Some(JointKind::Slider), body: body.into(), axis: Some(axis), ..Self::default() }
    }

    setters! { name: &str, point: DVec3, range: [f64; 2], speed: f64, speed_rows: &[[f64; 2]], max_effort: f64 }

    /// Joins it to `other`, and not to the world.
    #[must_use]
    pub fn other(mut self, other: impl Into<Ref<BodyId>>) -> Self {
        self.other = Some(other.into());
        self
    }

    /// Checks its figures.
    #[doc(hidden)]
    pub fn check(&self) -> Checked {
        check::require(self.kind.is_some(), "kind", "is needed")?;
        check::require(self.axis.is_some(), "axis", "is needed")?;
        check::direction("axis", self.axis)?;
        check::vector("point", self.point)?;
        let [least, most] = self.range.unwrap_or_default();
        check::finite("range", least).and(check::finite("range", most))?;
        check::require(least <= 0.0 && most >= 0.0, "range", "must hold 0, which is the position at the start")?;
        check::schedule("speed", self.speed, &self.speed_rows)?;
        check::not_negative("max_effort", self.max_effort)?;
        let motor = self.speed.is_some() || !self.speed_rows.is_empty();
        check::require(motor || self.max_effort.is_none(), "max_effort", "needs `speed`")
    }
}
