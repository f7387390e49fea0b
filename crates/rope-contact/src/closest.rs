//! Closest points between points, segments and triangles.

use glam::DVec3;

/// Directions count as parallel when the sine of their angle is below this. Treating them so changes a distance by
/// at most this fraction of a segment's length.
const PARALLEL: f64 = 1e-11;
/// A triangle with a smaller sine at its first corner has no trustworthy plane, and counts as its three edges.
const SLIVER: f64 = 1e-8;
/// An offset below this fraction of the lengths it was computed from is rounding error, and has no direction.
const NOISE: f64 = 16.0 * f64::EPSILON;

/// The closest points of a probe (a point or a segment) and a target.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Closest {
    /// The distance between the cores, m. Negative only inside a plane, box or cylinder.
    pub distance: f64,
    /// The unit direction from the target to the probe. Finite even at distance zero.
    pub normal: DVec3,
    /// How far along the probe its closest point lies, 0 to 1; 0 for a point.
    pub s: f64,
    /// How far along the target its closest point lies, 0 to 1, when the target is a segment; otherwise 0.
    pub t: f64,
    /// The closest point on the target's core, m.
    pub point: DVec3,
}

impl Closest {
    /// The result for a probe that lies `offset` from `point`. When the offset is lost in the rounding of lengths
    /// whose square is `scale_squared`, `fallback` gives the unit normal.
    #[inline(always)]
    pub(crate) fn at(point: DVec3, offset: DVec3, scale_squared: f64, fallback: impl FnOnce() -> DVec3) -> Self {
        let squared = offset.length_squared();
        let distance = squared.sqrt();
        let has_direction = squared > NOISE * NOISE * scale_squared + f64::MIN_POSITIVE;
        // Dividing by the square lets the division run beside the square root, not after it.
        let normal = if has_direction { offset * (1.0 / squared) * distance } else { fallback() };
        Self { distance, normal, s: 0.0, t: 0.0, point }
    }

    /// The nearer of two results; `self` on a tie.
    #[inline(always)]
    pub(crate) fn nearer(self, other: Self) -> Self {
        if other.distance < self.distance { other } else { self }
    }
}

/// `numerator / denominator` held to 0..=1, with 0 / 0 taken as 0.
#[inline(always)]
#[expect(clippy::manual_clamp, reason = "clamp keeps a NaN")]
pub(crate) fn fraction(numerator: f64, denominator: f64) -> f64 {
    (numerator / denominator).max(0.0).min(1.0)
}

/// Whether two vectors are parallel, from the squared length of their cross product and of each.
#[inline(always)]
pub(crate) fn parallel(cross_squared: f64, first_squared: f64, second_squared: f64) -> bool {
    cross_squared <= PARALLEL * PARALLEL * first_squared * second_squared
}

/// Some unit vector at right angles to `direction`, which may be zero.
#[cold]
pub(crate) fn perpendicular(direction: DVec3) -> DVec3 {
    let scaled = direction / direction.abs().max_element();
    scaled.try_normalize().map_or(DVec3::Y, |unit| unit.any_orthonormal_vector())
}

/// The point `p` against the point `q`.
#[inline]
pub(crate) fn point_point(p: DVec3, q: DVec3) -> Closest {
    Closest::at(q, p - q, 0.0, || DVec3::Y)
}

/// The point `p` against the segment from `c` to `d`.
#[inline(always)]
pub fn point_segment(p: DVec3, c: DVec3, d: DVec3) -> Closest {
    let (v, w) = (d - c, p - c);
    let vv = v.length_squared();
    let t = fraction(w.dot(v), vv);
    Closest { t, ..Closest::at(c + t * v, w - t * v, vv, || perpendicular(v)) }
}

/// The segment from `a` to `b` against the point `p`.
#[inline(always)]
pub fn segment_point(a: DVec3, b: DVec3, p: DVec3) -> Closest {
    let Closest { distance, normal, t, .. } = point_segment(p, a, b);
    Closest { distance, normal: -normal, s: t, t: 0.0, point: p }
}

/// The segment from `a` to `b` against the segment from `c` to `d`. Parallel segments meet in the middle of their
/// overlap.
///
/// With u = b − a, v = d − c, w = a − c and n = u × v, the lines are closest at s = (v × w)·n / n·n. The usual
/// denominator, u·u v·v − (u·v)², loses twice as many digits near parallel. The distance is convex in (s, t), so it
/// is enough to clamp s, project onto the target for t, and project back.
#[inline(always)]
pub fn segment_segment(a: DVec3, b: DVec3, c: DVec3, d: DVec3) -> Closest {
    let (u, v, w) = (b - a, d - c, a - c);
    let (uu, uv, vv, uw) = (u.length_squared(), u.dot(v), v.length_squared(), u.dot(w));
    let n = u.cross(v);
    let nn = n.length_squared();
    let is_parallel = parallel(nn, uu, vv);
    let s =
        if is_parallel { 0.5 * (fraction(-uw, uu) + fraction(uv - uw, uu)) } else { fraction(v.cross(w).dot(n), nn) };
    let t = fraction(v.dot(w) + s * uv, vv);
    let s = fraction(t * uv - uw, uu);
    let across =
        || n.try_normalize().filter(|_| !is_parallel).unwrap_or_else(|| perpendicular(if uu > vv { u } else { v }));
    Closest { s, t, ..Closest::at(c + t * v, w + s * u - t * v, uu + vv, across) }
}

/// The point `p` against the two-sided triangle `a`, `b`, `c`. A point in the triangle gets the normal of the side
/// from which the corners run counter-clockwise.
///
/// A point that is outside none of the edges projects onto the face. Otherwise the closest point lies on one of the
/// edges that it is outside of.
#[inline(always)]
pub fn point_triangle(p: DVec3, a: DVec3, b: DVec3, c: DVec3) -> Closest {
    let (ab, bc, ca) = (b - a, c - b, a - c);
    let n = ca.cross(ab);
    let nn = n.length_squared();
    if nn <= SLIVER * SLIVER * ab.length_squared() * ca.length_squared() {
        let edge = |from: DVec3, to: DVec3| Closest { t: 0.0, ..point_segment(p, from, to) };
        return edge(a, b).nearer(edge(b, c)).nearer(edge(c, a));
    }
    let outside = |from: DVec3, along: DVec3| along.cross(p - from).dot(n) < 0.0;
    // Outside two edges, the side of their shared corner that the point lies on tells which is closer.
    let corner = |before: DVec3, at: DVec3, after: DVec3| if (p - at).dot(before - at) > 0.0 { before } else { after };
    let (from, to) = match (outside(a, ab), outside(b, bc), outside(c, ca)) {
        (false, false, false) => {
            let unit = n * (1.0 / nn.sqrt());
            let height = unit.dot(p - a);
            let normal = if height < 0.0 { -unit } else { unit };
            return Closest { distance: height.abs(), normal, s: 0.0, t: 0.0, point: p - height * unit };
        }
        (true, false, false) => (a, b),
        (false, true, false) => (b, c),
        (false, false, true) => (c, a),
        (true, true, _) => (b, corner(a, b, c)),
        (false, true, true) => (c, corner(b, c, a)),
        (true, false, true) => (a, corner(c, a, b)),
    };
    Closest { t: 0.0, ..point_segment(p, from, to) }
}

/// The distance between the segment from `a` to `b` and a triangle.
///
/// The closest point of the segment is one of its ends, the point where it crosses the triangle's plane, or its
/// closest point to an edge.
pub(crate) fn segment_triangle_distance(a: DVec3, b: DVec3, [p, q, r]: [DVec3; 3]) -> f64 {
    let n = (q - p).cross(r - p);
    let crossing = a + fraction(n.dot(p - a), n.dot(b - a)) * (b - a);
    let to_face = [a, b, crossing].map(|point| point_triangle(point, p, q, r).distance);
    let to_edges = [(p, q), (q, r), (r, p)].map(|(c, d)| segment_segment(a, b, c, d).distance);
    to_face.into_iter().chain(to_edges).fold(f64::INFINITY, f64::min)
}
