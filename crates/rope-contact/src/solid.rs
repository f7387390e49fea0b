//! Signed distances to the box and the cylinder, each centred on the origin.

use glam::{DVec2, DVec3, Vec3Swizzles};

use crate::closest::{Closest, fraction, parallel, perpendicular};

/// A slope below this fraction of the segment's length is level.
const LEVEL: f64 = 64.0 * f64::EPSILON;
/// More steps than a search needs to reach the last bit; it bounds the time on NaN input.
const MAX_STEPS: usize = 160;

/// The point `p` against the solid box of half size `half`.
#[inline]
pub(crate) fn point_box(p: DVec3, half: DVec3) -> Closest {
    let beyond = p.abs() - half;
    let nearest_face = || DVec3::AXES[beyond.max_position()] * DVec3::ONE.copysign(p);
    let distance = beyond.max_element();
    if distance > 0.0 {
        let point = p.max(-half).min(half);
        return Closest::at(point, p - point, 0.0, nearest_face);
    }
    let normal = nearest_face();
    Closest { distance, normal, s: 0.0, t: 0.0, point: p - distance * normal }
}

/// The distance of `p` from the y axis, and the unit direction away from that axis.
#[inline(always)]
fn radial(p: DVec3) -> (f64, DVec3) {
    let from_axis = Closest::at(DVec3::ZERO, p.with_y(0.0), 0.0, || DVec3::X);
    (from_axis.distance, from_axis.normal)
}

/// A solid cylinder along y.
#[derive(Clone, Copy)]
pub(crate) struct Cylinder {
    pub half_length: f64,
    pub radius: f64,
}

impl Cylinder {
    #[inline]
    pub fn closest_to_point(self, p: DVec3) -> Closest {
        let (from_axis, outward) = radial(p);
        let cap = DVec3::new(0.0, 1.0_f64.copysign(p.y), 0.0);
        let (past_side, past_cap) = (from_axis - self.radius, p.y.abs() - self.half_length);
        if past_side > 0.0 && past_cap > 0.0 {
            let offset = past_side * outward + past_cap * cap;
            return Closest::at(p - offset, offset, 0.0, || cap);
        }
        let (distance, normal) = if past_side >= past_cap { (past_side, outward) } else { (past_cap, cap) };
        Closest { distance, normal, s: 0.0, t: 0.0, point: p - distance * normal }
    }

    /// The search starts where the segment passes closest to the axis, which is already the answer beside the side
    /// and level above a cap. A segment along the axis starts in the middle of its overlap with the side.
    #[inline]
    pub fn closest_to_segment(self, a: DVec3, b: DVec3) -> Closest {
        let u = b - a;
        let across = u.xz().length_squared();
        let start = if parallel(across, u.length_squared(), 1.0) {
            0.5 * (fraction(-self.half_length - a.y, u.y) + fraction(self.half_length - a.y, u.y))
        } else {
            fraction(-a.xz().dot(u.xz()), across)
        };
        segment_convex(a, b, start, |p| self.closest_to_point(p))
    }
}

/// The point of the segment from `a` to `b` with the least signed distance to a convex solid, searching from
/// s = `start`.
///
/// That distance f(s) is convex, with slope normal · (b − a), so one evaluation tells on which side the minimum is.
#[inline]
pub(crate) fn segment_convex(a: DVec3, b: DVec3, start: f64, to_point: impl Fn(DVec3) -> Closest) -> Closest {
    let u = b - a;
    let at = |s: f64| Closest { s, ..to_point(a + s * u) };
    let level = LEVEL * u.abs().max_element();
    let first = at(start);
    let slope = first.normal.dot(u);
    let end = if slope > 0.0 { 0.0 } else { 1.0 };
    if slope.abs() <= level || start == end {
        return first;
    }
    let last = at(end);
    if last.normal.dot(u) * slope >= 0.0 {
        return last;
    }
    narrow(if slope < 0.0 { [first, last] } else { [last, first] }, u, level, at)
}

/// Finds the zero of the slope between two points with slopes below and above zero: false position, which scales down
/// the weight of an end that stays. The slope jumps inside the solid, so a step that does not halve it is followed by a
/// bisection.
fn narrow(mut ends: [Closest; 2], u: DVec3, level: f64, at: impl Fn(f64) -> Closest) -> Closest {
    let mut weights = ends.map(|end| end.normal.dot(u).abs());
    let (mut moved_last, mut bisect) = (None, false);
    for _ in 0..MAX_STEPS {
        let width = ends[1].s - ends[0].s;
        if width <= 2.0 * f64::EPSILON {
            break;
        }
        let part = if bisect { 0.5 } else { fraction(weights[0], weights[0] + weights[1]) };
        let next = at(ends[0].s + part * width);
        let slope = next.normal.dot(u);
        if slope.abs() <= level {
            return next;
        }
        let side = usize::from(slope > 0.0);
        let share_left = slope.abs() / ends[side].normal.dot(u).abs();
        if moved_last == Some(side) {
            weights[1 - side] *= (1.0 - share_left).max(0.5);
        }
        (ends[side], weights[side], moved_last) = (next, slope.abs(), Some(side));
        bisect = !bisect && share_left > 0.5;
    }
    // At a crease the normal is the blend of the two sides' that stands square to the segment.
    let [low, high] = ends;
    let (down, up) = (-low.normal.dot(u), high.normal.dot(u));
    let blend = low.normal.lerp(high.normal, fraction(down, down + up));
    Closest { normal: Closest::at(DVec3::ZERO, blend, 1.0, || perpendicular(u)).normal, ..low.nearer(high) }
}

/// The segment from `a` to `b` against the circle of `radius` round the y axis at `height`.
///
/// With p(s) measured from the circle's centre and ρ(s) its distance from the axis, the squared distance is
/// p·p − 2Rρ + R². It can have one inner minimum on each side of the point closest to the axis; the answer is the
/// nearest of those and the two ends.
pub(crate) fn segment_circle(a: DVec3, b: DVec3, height: f64, radius: f64) -> Closest {
    let center = DVec3::new(0.0, height, 0.0);
    let (from, u) = (a - center, b - a);
    let split = fraction(-from.xz().dot(u.xz()), u.xz().length_squared());
    let after = last_minimum(from, u, split, radius);
    let before = 1.0 - last_minimum(from + u, -u, 1.0 - split, radius);
    let measure = |s: f64| {
        let p = from + s * u;
        (s, DVec2::new(p.xz().length() - radius, p.y).length_squared())
    };
    let (s, _) = [before, 0.0, 1.0].map(measure).into_iter().fold(measure(after), |a, b| if b.1 < a.1 { b } else { a });
    let p = from + s * u;
    let (_, outward) = radial(p);
    let across = || u.cross(outward.cross(DVec3::Y)).try_normalize().unwrap_or(outward);
    let scale_squared = radius * radius + u.length_squared();
    Closest { s, ..Closest::at(center + radius * outward, p - radius * outward, scale_squared, across) }
}

/// The last minimum in `split`..=1 of the distance from `from` + s `u` to the circle.
///
/// Half the slope of the squared distance is g = p·u − R ρ′, and g′ = u·u − R k² / ρ³ with k the constant p × u in the
/// circle's plane. Past `split` g is convex, so Newton's method from above never overshoots. It starts from the bound
/// that ρ′ ≤ |u in the plane| gives.
fn last_minimum(from: DVec3, u: DVec3, split: f64, radius: f64) -> f64 {
    let (uu, k) = (u.length_squared(), from.xz().perp_dot(u.xz()));
    let mut s = fraction(radius * u.xz().length() - from.dot(u), uu);
    for _ in 0..MAX_STEPS {
        if s <= split {
            return split;
        }
        let p = from + s * u;
        let inverse = 1.0 / p.xz().length();
        let slope = p.dot(u) - radius * inverse * p.xz().dot(u.xz());
        let curvature = uu - radius * inverse * (k * inverse) * (k * inverse);
        if !(slope > LEVEL * curvature && curvature > 0.0) {
            break;
        }
        s -= slope / curvature;
    }
    s
}
