//! Descriptions of loads and junctions.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use super::check::{self, Checked};
use super::{At, Ref, RopeId, Slide};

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

/// Describes a junction, which ties ropes together.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct JunctionDef {
    /// Unique among junctions. Empty: one is made up.
    pub name: String,
    /// Two or more places: a rope, and its start, its end or metres along it. They must lie within a segment's length of the first.
    pub ends: Vec<(Ref<RopeId>, At)>,
    /// It goes through sheaves and over edges, which then hold the other rope. Needs exactly two ends. Default false.
    pub passes: bool,
    /// It keeps the angles that its ropes have, so that bending and twist pass, as in a taped breakout. Default false.
    pub rigid: bool,
}

impl JunctionDef {
    /// Ties these ends together.
    pub fn new(ends: impl IntoIterator<Item = (impl Into<Ref<RopeId>>, At)>) -> Self {
        Self { ends: ends.into_iter().map(|(rope, at)| (rope.into(), at)).collect(), ..Self::default() }
    }

    setters! { name: &str, passes: bool, rigid: bool }
}
