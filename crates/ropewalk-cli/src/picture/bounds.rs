//! Bounds in one, two and three dimensions.

use ropewalk::glam::{DVec2, DVec3, dvec3};

/// The least and the greatest of some numbers.
#[derive(Clone, Copy)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    /// That of no numbers.
    pub const EMPTY: Self = Self { low: f64::INFINITY, high: f64::NEG_INFINITY };

    pub fn of(values: impl IntoIterator<Item = f64>) -> Self {
        values.into_iter().fold(Self::EMPTY, Self::with)
    }

    pub fn with(self, value: f64) -> Self {
        self.join(Self { low: value, high: value })
    }

    pub fn join(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }
}

/// A part of the picture, in pixels.
#[derive(Clone, Copy, Debug)]
pub struct Rect {
    pub min: DVec2,
    pub max: DVec2,
}

impl Rect {
    pub fn at(corner: DVec2, size: DVec2) -> Self {
        Self { min: corner, max: corner + size }
    }

    pub fn between(a: DVec2, b: DVec2) -> Self {
        Self { min: a.min(b), max: a.max(b) }
    }

    pub fn size(&self) -> DVec2 {
        self.max - self.min
    }

    pub fn grown(&self, by: f64) -> Self {
        Self { min: self.min - by, max: self.max + by }
    }
}

/// A box with its sides along the axes.
#[derive(Clone, Copy)]
pub struct Extent {
    pub min: DVec3,
    pub max: DVec3,
}

impl Extent {
    /// The origin, if there are no points.
    pub fn of(points: impl IntoIterator<Item = DVec3>) -> Self {
        let mut points = points.into_iter();
        let first = points.next().unwrap_or_default();
        points.fold(Self { min: first, max: first }, Self::with)
    }

    pub fn with(self, point: DVec3) -> Self {
        Self { min: self.min.min(point), max: self.max.max(point) }
    }

    pub fn grown(&self, by: DVec3) -> Self {
        Self { min: self.min - by, max: self.max + by }
    }

    pub fn size(&self) -> DVec3 {
        self.max - self.min
    }

    pub fn centre(&self) -> DVec3 {
        self.min.midpoint(self.max)
    }

    /// Bits 0, 1 and 2 of a corner's index say whether its x, y and z are the greater.
    pub fn corners(&self) -> [DVec3; 8] {
        let pick = |index: usize, axis: usize| if index >> axis & 1 == 1 { self.max[axis] } else { self.min[axis] };
        std::array::from_fn(|index| dvec3(pick(index, 0), pick(index, 1), pick(index, 2)))
    }
}
