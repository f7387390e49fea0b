//! Range checks that name the key at fault.

use glam::{DQuat, DVec3};

/// No figure may be larger than this, so that products of several of them stay finite.
const LARGEST: f64 = 1e18;
/// No figure that must be positive may be smaller than this.
const SMALLEST: f64 = 1e-18;
/// No coordinate, in m, or velocity, in m/s, may be larger than this.
pub const FARTHEST: f64 = 1e10;
/// How far from 1 the length of a quaternion may be, as when it is typed with few digits.
const UNIT_SLACK: f64 = 0.01;
/// The least time from one row to the next, s.
const SHORTEST_INTERVAL: f64 = 1e-12;

/// A value that cannot be used.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("`{key}` {reason}")]
pub struct Invalid {
    /// The field, scene key or argument.
    pub key: &'static str,
    /// What is wrong with it, as the rest of a sentence.
    pub reason: String,
}

/// The outcome of a check.
pub type Checked = Result<(), Invalid>;

impl Invalid {
    /// An error about `key`.
    pub fn new(key: &'static str, reason: impl Into<String>) -> Self {
        Self { key, reason: reason.into() }
    }

    /// The same error, about the row of a rope's `sections` that has this index.
    pub(crate) fn in_section(self, index: usize) -> Self {
        Self { reason: format!("{}, in section {}", self.reason, index + 1), ..self }
    }
}

/// Fails with `reason` unless the condition holds.
pub fn require(holds: bool, key: &'static str, reason: &str) -> Checked {
    if holds { Ok(()) } else { Err(Invalid::new(key, reason)) }
}

fn each(key: &'static str, value: impl Into<Option<f64>>, wanted: &str, test: impl Fn(f64) -> bool) -> Checked {
    match value.into() {
        Some(x) if !x.is_finite() => Err(Invalid::new(key, format!("must be a finite number, not {x}"))),
        Some(x) if x.abs() > LARGEST => Err(Invalid::new(key, format!("must be within {LARGEST:e}, not {x:e}"))),
        Some(x) if !test(x) => Err(Invalid::new(key, format!("must be {wanted}, not {x:?}"))),
        _ => Ok(()),
    }
}

/// Any finite number, or none.
pub fn finite(key: &'static str, value: impl Into<Option<f64>>) -> Checked {
    each(key, value, "finite", |_| true)
}

/// A number above zero, or none.
pub fn positive(key: &'static str, value: impl Into<Option<f64>>) -> Checked {
    let value = value.into();
    each(key, value, "positive", |x| x > 0.0)?;
    each(key, value, "at least 1e-18", |x| x >= SMALLEST)
}

/// Zero or more, or none.
pub fn not_negative(key: &'static str, value: impl Into<Option<f64>>) -> Checked {
    each(key, value, "zero or more", |x| x >= 0.0)
}

/// A number from 0 to 1, or none.
pub fn share(key: &'static str, value: impl Into<Option<f64>>) -> Checked {
    each(key, value, "from 0 to 1", |x| (0.0..=1.0).contains(&x))
}

/// A finite force or torque.
pub fn force(key: &'static str, value: DVec3) -> Checked {
    value.to_array().into_iter().try_for_each(|x| finite(key, x))
}

fn coordinate(key: &'static str, value: f64) -> Checked {
    each(key, value, "within 1e10", |x| x.abs() <= FARTHEST)
}

/// A position, velocity or direction, or none.
pub fn vector(key: &'static str, value: impl Into<Option<DVec3>>) -> Checked {
    let parts = value.into().unwrap_or_default().to_array();
    parts.into_iter().try_for_each(|x| coordinate(key, x))
}

/// A vector that can be normalised, or none.
pub fn direction(key: &'static str, value: impl Into<Option<DVec3>>) -> Checked {
    let value = value.into();
    vector(key, value)?;
    require(value.is_none_or(|v| v.length() >= SMALLEST), key, "must not be the zero vector")
}

/// A quaternion close enough to unit length to be meant as one.
pub fn rotation(key: &'static str, value: DQuat) -> Checked {
    require((value.length() - 1.0).abs() < UNIT_SLACK, key, "must be a unit quaternion, in the order x, y, z, w")
}

/// Rows that begin with a time, in rising order.
pub fn rows<const N: usize>(key: &'static str, rows: &[[f64; N]]) -> Checked {
    rows.iter().flatten().try_for_each(|&x| coordinate(key, x))?;
    match rows.windows(2).position(|pair| pair[1][0] - pair[0][0] < SHORTEST_INTERVAL) {
        Some(row) => Err(Invalid::new(key, format!("must have rising times, but row {} does not", row + 2))),
        None => Ok(()),
    }
}

/// A figure that is one number, or rows of a time and a number, or neither.
pub fn schedule(key: &'static str, number: Option<f64>, table: &[[f64; 2]]) -> Checked {
    require(number.is_none() || table.is_empty(), key, "must be a number or rows, not both")?;
    table.iter().flatten().chain(&number).try_for_each(|&x| finite(key, x))?;
    rows(key, &table.iter().map(|row| [row[0]]).collect::<Vec<_>>())
}

/// Rows of a rising time and a unit quaternion.
pub fn rotation_rows(key: &'static str, all: &[[f64; 5]]) -> Checked {
    rows(key, all)?;
    all.iter().try_for_each(|row| rotation(key, DQuat::from_slice(&row[1..])))
}
