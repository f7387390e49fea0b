//! Handles to the things in a world, and references to them by handle or name.

use serde::{Deserialize, Serialize};

/// What all ids share.
pub trait Id: Copy {
    /// The word for the thing, as messages use it.
    const NOUN: &'static str;
    /// A number that tells this kind of id from the others.
    const KIND: u64;
    /// The id with these bits.
    fn wrap(bits: u64) -> Self;
    /// The id's bits.
    fn bits(self) -> u64;
}

/// Refers to a thing by its name, as scene files do, or by its id.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "a name in quotes")]
#[non_exhaustive]
pub enum Ref<I> {
    /// By name.
    Name(String),
    /// By id.
    Id(I),
}

impl<I> Default for Ref<I> {
    fn default() -> Self {
        Self::Name(String::new())
    }
}

impl<I> From<&str> for Ref<I> {
    fn from(name: &str) -> Self {
        Self::Name(name.to_owned())
    }
}

impl<I> From<String> for Ref<I> {
    fn from(name: String) -> Self {
        Self::Name(name)
    }
}

macro_rules! ids {
    ($($name:ident, $noun:literal, $kind:literal;)*) => {$(
        #[doc = concat!("Names one ", $noun, " of one world. Once that is removed, using the id is an error.")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        pub struct $name(u64);

        impl $name {
            /// The id as a number, never zero.
            pub fn to_bits(self) -> u64 {
                self.0
            }

            /// The id that [`to_bits`](Self::to_bits) gave. Any other number makes an id that a world refuses.
            pub fn from_bits(bits: u64) -> Self {
                Self(bits)
            }
        }

        impl Id for $name {
            const NOUN: &'static str = $noun;
            const KIND: u64 = $kind;

            fn wrap(bits: u64) -> Self {
                Self(bits)
            }

            fn bits(self) -> u64 {
                self.0
            }
        }

        impl From<$name> for Ref<$name> {
            fn from(id: $name) -> Self {
                Self::Id(id)
            }
        }
    )*};
}

ids! {
    RopeId, "rope", 1;
    PinId, "pin", 2;
    LoadId, "load", 3;
    JunctionId, "junction", 4;
    ObstacleId, "obstacle", 5;
    BodyId, "body", 6;
    JointId, "joint", 14;
}
