//! What every solver agrees on about a contact: its name, its rules, and what is kept of it between steps.

use glam::DVec3;
use serde::{Deserialize, Serialize};

/// A segment whose core starts closer to something than this share of their skin has no telling which side it belongs
/// on. They pass through each other until they are clear.
pub(crate) const ENTANGLED: f64 = 0.1;
/// An overlap that things start with is eased out in about this time, s.
pub(crate) const EASING: f64 = 0.03;
/// Below the speed that gravity gives in this time, nothing bounces, so that bouncing ends, s.
pub(crate) const DEAD_BELOW: f64 = 0.04;

/// Something that can touch, by its slot in the system.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Thing {
    /// A rope.
    Rope(u32),
    /// A body.
    Body(u32),
    /// An obstacle.
    Obstacle(u32),
    /// The seabed, as bodies meet it.
    Seabed,
}

impl Thing {
    /// A number below 2²⁸ that tells it from other things.
    #[inline]
    fn number(self) -> u32 {
        match self {
            Self::Rope(slot) => slot,
            Self::Body(slot) => 1 << 26 | slot,
            Self::Obstacle(slot) => 2 << 26 | slot,
            Self::Seabed => 3 << 26,
        }
    }
}

/// Names a pair of features that can touch, in a way that outlasts the step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Pair {
    /// Whose point or segment it is.
    pub probe: Thing,
    /// Which: a node's label, or the number of a solid's corner or edge.
    pub part: u32,
    /// Whether it is a segment.
    pub segment: bool,
    /// What that touches.
    pub target: Thing,
    /// Which feature of a solid, or the label of the first node of a rope's segment.
    pub feature: u32,
}

impl Pair {
    /// A number that tells it from other pairs, and sorts as they do.
    #[inline]
    pub(crate) fn key(&self) -> u128 {
        let probe = u64::from(self.probe.number()) << 32 | u64::from(self.part);
        let target = u64::from(self.segment) << 60 | u64::from(self.target.number()) << 32 | u64::from(self.feature);
        u128::from(probe) << 64 | u128::from(target)
    }
}

/// A contact at the end of a step.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Touch {
    /// What touches what.
    pub pair: Pair,
    /// Where, m.
    pub point: DVec3,
    /// Unit vector from the target to the probe.
    pub normal: DVec3,
    /// The force on the probe, friction included, N. Zero if they only overlap.
    pub force: DVec3,
    /// Of the spring that keeps them apart, N/m.
    pub stiffness: f64,
    /// The elastic part of their slip, m.
    pub slip: DVec3,
    /// Overlap that they started with, and that is still being eased out, m. Infinite: they pass through each other
    /// until they are clear.
    pub allowance: f64,
}

/// Looks up touches in a list that is sorted by pair. It is quickest when each is near the one before.
pub(crate) struct Finder<'a> {
    touches: &'a [Touch],
    /// Where the last search ended.
    place: usize,
}

impl<'a> Finder<'a> {
    /// The first search looks this far to each side.
    const REACH: usize = 4;

    pub fn new(touches: &'a [Touch]) -> Self {
        Self { touches, place: 0 }
    }

    pub fn find(&mut self, pair: Pair) -> Option<&'a Touch> {
        let (key, touches) = (pair.key(), self.touches);
        let before = |touch: &Touch| touch.pair.key() < key;
        self.place = match touches.get(self.place).is_some_and(before) {
            true => (self.place + 1..touches.len()).take(Self::REACH).find(|&place| !before(&touches[place])),
            false => {
                (0..self.place).rev().take(Self::REACH).find(|&place| before(&touches[place])).map(|place| place + 1)
            }
        }
        .unwrap_or_else(|| touches.partition_point(before));
        touches.get(self.place).filter(|touch| touch.pair == pair)
    }
}
