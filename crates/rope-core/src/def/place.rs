//! Values that a scene file gives either as a word or as a number.

use serde::de::{self, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A place along a rope.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum At {
    /// Its first node.
    #[default]
    Start,
    /// Its last node.
    End,
    /// This many metres of unstretched rope from its start.
    Distance(f64),
}

/// How a load runs along its rope.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Slide {
    /// As a pulley does, held back only by the load's `brake`.
    Free,
    /// At this many unstretched metres a second, towards the rope's end.
    Speed(f64),
}

/// Reads one of some words, in any letter case, or a number.
struct WordOrNumber<T: 'static> {
    words: &'static [(&'static str, T)],
    number: fn(f64) -> T,
    expected: &'static str,
}

impl<T: Copy> Visitor<'_> for WordOrNumber<T> {
    type Value = T;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(self.expected)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
        let known = self.words.iter().find(|(word, _)| word.eq_ignore_ascii_case(text));
        known.map(|&(_, value)| value).ok_or_else(|| E::invalid_value(Unexpected::Str(text), &self))
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<T, E> {
        Ok((self.number)(value))
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<T, E> {
        self.visit_f64(value as f64)
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<T, E> {
        self.visit_f64(value as f64)
    }
}

impl From<f64> for At {
    fn from(metres: f64) -> Self {
        Self::Distance(metres)
    }
}

impl Serialize for At {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Start => to.serialize_str("start"),
            Self::End => to.serialize_str("end"),
            Self::Distance(metres) => to.serialize_f64(metres),
        }
    }
}

impl<'de> Deserialize<'de> for At {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        from.deserialize_any(WordOrNumber {
            words: &[("start", Self::Start), ("end", Self::End)],
            number: Self::Distance,
            expected: "\"start\", \"end\" or metres along the rope",
        })
    }
}

impl Serialize for Slide {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Free => to.serialize_str("free"),
            Self::Speed(speed) => to.serialize_f64(speed),
        }
    }
}

impl<'de> Deserialize<'de> for Slide {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        from.deserialize_any(WordOrNumber {
            words: &[("free", Self::Free)],
            number: Self::Speed,
            expected: "\"free\" or a speed in m/s",
        })
    }
}
