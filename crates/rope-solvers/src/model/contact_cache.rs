//! What is kept of a contact between steps, and the name that it is found by.

use glam::DVec3;
use rope_core::rope::Support;

/// Something that can touch, by its slot in the system.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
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

impl From<Support> for Thing {
    fn from(Support { body, slot }: Support) -> Self {
        if body { Self::Body(slot) } else { Self::Obstacle(slot) }
    }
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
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
#[derive(Clone, Copy, Debug)]
pub struct CachedContact {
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

/// Looks up cached contacts in a list that is sorted by pair. It is quickest when each is near the one before.
pub(crate) struct ContactFinder<'a> {
    cached_contacts: &'a [CachedContact],
    /// Where the last search ended.
    place: usize,
}

impl<'a> ContactFinder<'a> {
    /// The first search looks this far to each side.
    const REACH: usize = 4;

    pub fn new(cached_contacts: &'a [CachedContact]) -> Self {
        Self { cached_contacts, place: 0 }
    }

    pub fn find(&mut self, pair: Pair) -> Option<&'a CachedContact> {
        let (key, cached_contacts) = (pair.key(), self.cached_contacts);
        let before = |cached: &CachedContact| cached.pair.key() < key;
        self.place = match cached_contacts.get(self.place).is_some_and(before) {
            true => (self.place + 1..cached_contacts.len())
                .take(Self::REACH)
                .find(|&place| !before(&cached_contacts[place])),
            false => (0..self.place)
                .rev()
                .take(Self::REACH)
                .find(|&place| before(&cached_contacts[place]))
                .map(|place| place + 1),
        }
        .unwrap_or_else(|| cached_contacts.partition_point(before));
        cached_contacts.get(self.place).filter(|cached| cached.pair == pair)
    }
}
