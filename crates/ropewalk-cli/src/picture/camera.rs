//! Where ropes are seen from. The projection is parallel, so that one scale bar holds for the whole picture.

use std::str::FromStr;

use ropewalk::glam::{DMat3, DVec2, DVec3, dvec3};

use super::canvas::Rect;

/// A direction to look from, in degrees.
#[derive(Clone, Copy)]
pub struct View {
    /// Round to the right from the side on which x runs to the right.
    pub azimuth: f64,
    /// Above the horizon.
    pub elevation: f64,
}

impl FromStr for View {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let angle = |text: &str, most: f64| text.trim().parse().ok().filter(|angle| (-most..=most).contains(angle));
        let view =
            |(azimuth, elevation)| Some(Self { azimuth: angle(azimuth, 360.0)?, elevation: angle(elevation, 90.0)? });
        text.split_once(',')
            .and_then(view)
            .ok_or("must be an azimuth within ±360 and an elevation within ±90, such as 30,15")
    }
}

impl View {
    /// Looks across the longer level side of a `size` on the stage: square on if all is flat and there is nothing
    /// `solid` to give depth, and otherwise a little from the side and from above, the more so the wider things spread.
    pub fn choose(size: DVec3, solid: bool) -> Self {
        let (long, short, azimuth) =
            if size.z > 1.2 * size.x { (size.z, size.x, -90.0) } else { (size.x, size.z, 0.0) };
        if !solid && short <= 0.02 * long.max(size.y) {
            return Self { azimuth, elevation: 0.0 };
        }
        let spread = short / short.max(size.y).max(0.3 * long).max(f64::MIN_POSITIVE);
        Self { azimuth: azimuth + 24.0, elevation: 14.0 + 14.0 * spread * spread }
    }
}

/// Turns the world into the stage, on which y is against gravity and x is as near to the world's as it can be.
pub fn upright(gravity: DVec3) -> DMat3 {
    let up = (-gravity).normalize_or(DVec3::Y);
    let right = if up.x.abs() < 0.9 { DVec3::X } else { DVec3::Y }.reject_from_normalized(up).normalize();
    DMat3::from_cols(right, up, right.cross(up)).transpose()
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

/// Takes points of the stage to the canvas.
pub struct Camera {
    turn: DMat3,
    /// The point, once turned, that is in the middle of `rect`.
    target: DVec3,
    pub rect: Rect,
    /// Pixels a metre.
    pub scale: f64,
}

impl Camera {
    /// Fits `points` in a rectangle of this width, and of the height that suits them.
    pub fn fit(view: View, points: impl Iterator<Item = DVec3>, corner: DVec2, width: f64) -> Self {
        const MARGIN: f64 = 28.0;
        let turn = DMat3::from_diagonal(dvec3(1.0, -1.0, 1.0))
            * DMat3::from_rotation_x(view.elevation.to_radians())
            * DMat3::from_rotation_y(-view.azimuth.to_radians());
        let extent = Extent::of(points.map(|point| turn * point));
        let size = extent.size().truncate().max(DVec2::splat(1e-6));
        let scale = ((DVec2::new(width, 0.68 * width) - 2.0 * MARGIN) / size).min_element();
        let height = (size.y * scale + 2.0 * MARGIN).max(0.3 * width).round();
        Self { turn, target: extent.centre(), rect: Rect::at(corner, DVec2::new(width, height)), scale }
    }

    pub fn place(&self, point: DVec3) -> DVec3 {
        (self.turn * point - self.target) * self.scale + self.rect.min.midpoint(self.rect.max).extend(0.0)
    }

    /// Where a direction of the stage points on the canvas.
    pub fn direction(&self, direction: DVec3) -> DVec3 {
        self.turn * direction
    }
}
