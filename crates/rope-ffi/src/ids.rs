//! One type of id for every kind of thing.
//!
//! The top four bits are the kind. The Rust API's ids of ropes and solids have them already, beside their world's
//! mark. A crowd's ids get both here.

use ropewalk::crowd::{self, DoorId, TeamId, WalkerId};
use ropewalk::{At, BodyId, Fitting, JointId, JunctionId, LoadId, ObstacleId, PinId, Ref, RopeId, Thing, World};

use crate::lender::Lender;
use crate::mirror::{Mirror, Table};
use crate::status::{Failure, Outcome, RopewalkStatus};

/// Names one thing of one world, and of its copies and snapshots. 0 names nothing.
pub type RopewalkId = u64;

/// What an id names.
#[repr(u32)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RopewalkKind {
    /// Nothing.
    None = 0,
    Rope = 1,
    Pin = 2,
    Load = 3,
    Junction = 4,
    /// A solid that ropes and bodies meet.
    Obstacle = 5,
    Body = 6,
    Team = 7,
    Door = 8,
    /// It has no name.
    Walker = 9,
    /// An area that walkers go round. It has no name.
    CrowdObstacle = 10,
    Deck = 11,
    Stair = 12,
    Vehicle = 13,
    /// A hinge or a slider.
    Joint = 14,
}

table! {
    RopewalkKind = Self: None => Self::None, Rope => Self::Rope, Pin => Self::Pin, Load => Self::Load,
    Junction => Self::Junction, Obstacle => Self::Obstacle, Body => Self::Body, Team => Self::Team, Door => Self::Door,
    Walker => Self::Walker, CrowdObstacle => Self::CrowdObstacle, Deck => Self::Deck, Stair => Self::Stair,
    Vehicle => Self::Vehicle, Joint => Self::Joint,
}

/// Where the Rust API's ids have their kind and their world's mark.
const KIND_SHIFT: u32 = 60;
const MARK_SHIFT: u32 = 44;

/// The kind of thing that an id is for, whether or not that is still there.
#[unsafe(no_mangle)]
pub extern "C" fn ropewalk_id_kind(id: RopewalkId) -> RopewalkKind {
    let row = RopewalkKind::ROWS.iter().find(|row| u64::from(row.0) == id >> KIND_SHIFT);
    row.map_or(RopewalkKind::None, |row| row.1)
}

/// The id of something that can be touched. The seabed has none.
pub(crate) fn id_of(thing: Thing) -> RopewalkId {
    match thing {
        Thing::Rope(id) => id.to_bits(),
        Thing::Body(id) => id.to_bits(),
        Thing::Obstacle(id) => id.to_bits(),
        _ => 0,
    }
}

pub(crate) fn id_of_fitting(fitting: Fitting) -> RopewalkId {
    match fitting {
        Fitting::Rope(id) => id.to_bits(),
        Fitting::Pin(id) => id.to_bits(),
        Fitting::Load(id) => id.to_bits(),
        Fitting::Junction(id) => id.to_bits(),
        _ => 0,
    }
}

pub(crate) fn stale(noun: &str) -> Failure {
    Failure::new(RopewalkStatus::StaleId, format!("the {noun} id is stale, or is not one of this world's {noun} ids"))
}

/// One of the Rust API's ids.
pub(crate) trait Handle: Sized {
    /// Whether the thing is there is for the world to say.
    fn from_c(world: &World, id: RopewalkId) -> Outcome<Self>;
    fn to_c(self, world: &World) -> RopewalkId;
}

macro_rules! marked {
    ($($id:ty),*) => {$(
        impl Handle for $id {
            fn from_c(_: &World, id: RopewalkId) -> Outcome<Self> {
                Ok(Self::from_bits(id))
            }

            fn to_c(self, _: &World) -> RopewalkId {
                self.to_bits()
            }
        }
    )*};
}

marked!(RopeId, PinId, LoadId, JunctionId, ObstacleId, BodyId, JointId);

/// A crowd's id is exclusive-ored with this, which makes another world's come out far beyond any that is in use.
fn tag(world: &World, kind: RopewalkKind) -> u64 {
    (kind as u64) << KIND_SHIFT | u64::from(world.mark()) << MARK_SHIFT
}

macro_rules! tagged {
    ($($id:ty: $kind:ident $noun:literal),*) => {$(
        impl Handle for $id {
            fn from_c(world: &World, id: RopewalkId) -> Outcome<Self> {
                let bits = id ^ tag(world, RopewalkKind::$kind);
                Self::from_bits(bits).filter(|_| bits >> KIND_SHIFT == 0).ok_or_else(|| stale($noun))
            }

            fn to_c(self, world: &World) -> RopewalkId {
                self.to_bits() ^ tag(world, RopewalkKind::$kind)
            }
        }
    )*};
}

tagged!(TeamId: Team "team", DoorId: Door "door", WalkerId: Walker "walker");
tagged!(crowd::DeckId: Deck "deck", crowd::StairId: Stair "stair", crowd::VehicleId: Vehicle "vehicle");
tagged!(crowd::ObstacleId: CrowdObstacle "crowd obstacle");

fn resolve<I: Handle + Copy>(reference: &Ref<I>, lender: Lender, find: fn(&World, &str) -> ropewalk::Result<I>) -> u64 {
    let found = |world| match reference {
        Ref::Id(id) => Some(id.to_c(world)),
        Ref::Name(name) => Some(find(world, name).ok()?.to_c(world)),
        _ => None,
    };
    lender.world().and_then(found).unwrap_or(0)
}

/// A def names a thing by its id, which is 0 for none.
macro_rules! references {
    ($($id:ty: $find:path),*) => {$(
        impl Mirror<Ref<$id>> for RopewalkId {
            fn take(self, _: &'static str) -> Outcome<Ref<$id>> {
                Ok(<$id>::from_bits(self).into())
            }

            fn lend(value: &Ref<$id>, _: &'static str, lender: Lender) -> Self {
                resolve(value, lender, $find)
            }
        }

        impl Mirror<Option<Ref<$id>>> for RopewalkId {
            fn take(self, key: &'static str) -> Outcome<Option<Ref<$id>>> {
                (self != 0).then(|| self.take(key)).transpose()
            }

            fn lend(value: &Option<Ref<$id>>, key: &'static str, lender: Lender) -> Self {
                value.as_ref().map_or(0, |value| Self::lend(value, key, lender))
            }
        }
    )*};
}

references!(RopeId: World::find_rope, BodyId: World::find_body, ObstacleId: World::find_obstacle);

/// One end of a rope.
#[repr(C)]
#[derive(Clone, Copy, PartialEq)]
pub struct RopewalkRopeEnd {
    /// The rope.
    pub rope: RopewalkId,
    /// ROPEWALK_START or ROPEWALK_END.
    pub at: f64,
}

impl Mirror<(Ref<RopeId>, At)> for RopewalkRopeEnd {
    fn take(self, key: &'static str) -> Outcome<(Ref<RopeId>, At)> {
        Ok((self.rope.take(key)?, self.at.take(key)?))
    }

    fn lend((rope, at): &(Ref<RopeId>, At), key: &'static str, lender: Lender) -> Self {
        Self { rope: Mirror::lend(rope, key, lender), at: Mirror::lend(at, key, lender) }
    }
}
