//! A triangle mesh round a rope, for drawing.
//!
//! Between two nodes the centre line is a cubic Hermite curve. Its direction at a node is that of the chord between
//! the node's neighbours, and its speed is the segment's own length, so a short segment beside a long one makes no
//! loop. Each ring's frame is the one before it, turned by the least rotation between their tangents, and then by the
//! rope's twist. Where two sections meet, the thinner one's last segment widens to the thicker.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};

use crate::def::check::{self, Invalid};
use crate::def::setters;
use crate::rope::{LinePoint, MaterialFrame, Rope};

#[cfg(test)]
mod tests;

const MAX_SIDES: usize = 128;
/// The squared sine below which a normal lies along a tangent, and so gives no direction across it.
const ALONG: f64 = 1e-16;
/// Two unit tangents whose sum has a smaller square than this are opposite.
const OPPOSITE: f64 = 1e-12;

/// How finely a rope is drawn, and in what coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TubeDef {
    /// Faces round the rope, from 3 to 128. Default 12.
    pub sides: u32,
    /// Rings of vertices for each segment, from 1 to 64. Default 4.
    pub rings_per_segment: u32,
    /// Subtracted from each position before it is rounded to single precision, m. Default zero.
    pub origin: DVec3,
    /// Whether flat discs close the ends. Default true.
    pub caps: bool,
    /// Metres of unstretched rope for each unit of the texture's v, above zero. Default 1.
    pub texture_length: f64,
}

impl Default for TubeDef {
    fn default() -> Self {
        Self { sides: 12, rings_per_segment: 4, origin: DVec3::ZERO, caps: true, texture_length: 1.0 }
    }
}

impl TubeDef {
    setters! { sides: u32, rings_per_segment: u32, origin: DVec3, caps: bool, texture_length: f64 }
}

/// How much room a tube takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TubeSize {
    /// The number of vertices, each of [`Self::FLOATS_PER_VERTEX`] floats.
    pub vertices: usize,
    /// The number of indices, three for each triangle.
    pub indices: usize,
}

impl TubeSize {
    /// A vertex is its position (x, y, z), its unit normal (x, y, z), and the texture's u (round) and v (along).
    pub const FLOATS_PER_VERTEX: usize = 8;
}

/// A node, as the tube needs it.
#[derive(Clone, Copy)]
struct Station {
    position: DVec3,
    /// Its place in the rope's material, m, which stays with the material while a winch runs.
    material: f64,
    /// Its turn about the rope, rad, by the right-hand rule.
    twist: f64,
    /// m.
    radius: f64,
}

/// What a tube is drawn from.
struct Strand<I> {
    stations: I,
    /// Where u = 0 points at the first node. The rope carries it from frame to frame, so it never flips.
    normal: DVec3,
}

/// The room that the tube of a rope with this many nodes takes.
pub fn size(def: &TubeDef, nodes: usize) -> Result<TubeSize, Invalid> {
    check::require((3..=MAX_SIDES).contains(&(def.sides as usize)), "sides", "must be from 3 to 128")?;
    check::require((1..=64).contains(&def.rings_per_segment), "rings_per_segment", "must be from 1 to 64")?;
    check::vector("origin", def.origin)?;
    check::positive("texture_length", def.texture_length)?;
    check::require(nodes >= 2, "nodes", "must be two or more")?;
    let (sides, caps) = (u128::from(def.sides), 2 * u128::from(def.caps));
    let bands = (nodes as u128 - 1) * u128::from(def.rings_per_segment);
    let (vertices, indices) = ((bands + 1 + caps) * (sides + 1), (2 * bands + caps) * 3 * sides);
    let fits = vertices * TubeSize::FLOATS_PER_VERTEX as u128 <= u32::MAX.into();
    check::require(fits, "rings_per_segment", "and `sides` make a tube of more than 2³² floats")?;
    Ok(TubeSize { vertices: vertices as usize, indices: indices as usize })
}

/// Writes the tube at the start of the buffers, which are left alone if anything is wrong.
///
/// The rings come first, from the rope's start, each of `sides` + 1 vertices because the texture's seam needs two.
/// Each cap follows as its centre and `sides` more. Triangles run counter-clockwise seen from outside.
///
/// It follows the points of `line`, or else the rope's nodes.
pub fn write(
    def: &TubeDef,
    rope: &Rope,
    line: Option<&[LinePoint]>,
    vertices: &mut [f32],
    indices: &mut [u32],
) -> Result<TubeSize, Invalid> {
    let (mut material, mut twist, mut reached) = (rope.state.origin, 0.0, 0);
    let stations = (0..line.map_or(rope.state.nodes.len(), <[_]>::len)).map(move |index| {
        let LinePoint { position, rest, segment, .. } = line.map_or_else(|| rope.line_point(index), |line| line[index]);
        // A node lies halfway through the twist of its joint.
        let before = std::mem::replace(&mut reached, segment);
        let joint = rope.state.material_frames.get(before..=segment).map_or(0.0, twist_across);
        let radius = rope.segment_properties(before).radius.max(rope.segment_properties(segment).radius);
        let station = Station { position, material, twist: twist + joint / 2.0, radius };
        (material, twist) = (material + rest, twist + joint);
        station
    });
    let normal = rope.state.material_frames.first().map_or(rope.state.heading, |material| material.frame) * DVec3::X;
    write_strand(def, &Strand { stations, normal }, vertices, indices)
}

/// How far the second of two material frames is turned about the rope, beyond the least rotation from the first.
fn twist_across(material_frames: &[MaterialFrame]) -> f64 {
    let [before, after] = material_frames else { return 0.0 };
    let turn = before.frame.conjugate() * after.frame;
    2.0 * libm::atan2(turn.z * turn.w.signum(), turn.w.abs())
}

fn write_strand(
    def: &TubeDef,
    strand: &Strand<impl ExactSizeIterator<Item = Station> + Clone>,
    vertices: &mut [f32],
    indices: &mut [u32],
) -> Result<TubeSize, Invalid> {
    let count = strand.stations.len();
    let size = size(def, count)?;
    let vertices = room("vertices", vertices, size.vertices * TubeSize::FLOATS_PER_VERTEX)?;
    let indices = room("indices", indices, size.indices)?;

    let sides = def.sides as usize;
    let mut circle = [DVec2::X; MAX_SIDES + 1];
    for (side, point) in circle[..sides].iter_mut().enumerate() {
        *point = unit_at(TAU * side as f64 / sides as f64);
    }
    let profile = Profile { def, circle: &circle[..=sides] };
    let mut rows = vertices.as_chunks_mut().0.chunks_exact_mut(sides + 1);
    // The first ring and the latest, which the caps close.
    let mut ends = None;
    for_each_ring(strand, def.rings_per_segment, |ring| {
        rows.next().into_iter().for_each(|row| profile.write_ring(&ring, row));
        ends.get_or_insert([ring; 2])[1] = ring;
    });
    for ((row, ring), outward) in rows.zip(ends.into_iter().flatten()).zip([-1.0, 1.0]) {
        profile.write_cap(&ring, outward, row);
    }
    write_triangles(def, (count as u32 - 1) * def.rings_per_segment, indices.as_chunks_mut().0);
    Ok(size)
}

fn room<'a, T>(key: &'static str, buffer: &'a mut [T], needed: usize) -> Result<&'a mut [T], Invalid> {
    let given = buffer.len();
    buffer.get_mut(..needed).ok_or_else(|| Invalid::new(key, format!("needs room for {needed} values, not {given}")))
}

fn unit_at(angle: f64) -> DVec2 {
    let (sin, cos) = libm::sincos(angle);
    DVec2::new(cos, sin)
}

/// The unit vector at right angles to `tangent` that is closest to `normal`.
fn square_to(normal: DVec3, tangent: DVec3) -> DVec3 {
    let rest = normal.reject_from_normalized(tangent);
    let squared = rest.length_squared();
    if squared > ALONG * normal.length_squared() { rest / squared.sqrt() } else { tangent.any_orthonormal_vector() }
}

/// Turns `normal` by the least rotation that takes the unit vector `from` to `to`: the reflection in the plane
/// across from + to. A tangent that turns right round leaves it as it is.
fn transport(normal: DVec3, from: DVec3, to: DVec3) -> DVec3 {
    let sum = from + to;
    let squared = sum.length_squared();
    square_to(if squared > OPPOSITE { normal - (2.0 * normal.dot(sum) / squared) * sum } else { normal }, to)
}

/// A cross-section of the rope.
#[derive(Clone, Copy)]
struct Ring {
    center: DVec3,
    tangent: DVec3,
    /// Where u = 0 points.
    normal: DVec3,
    material: f64,
    radius: f64,
}

fn for_each_ring(
    strand: &Strand<impl Iterator<Item = Station> + Clone>,
    per_segment: u32,
    mut visit: impl FnMut(Ring),
) {
    let mut stations = strand.stations.clone().peekable();
    let Some(mut from) = stations.next() else { return };
    let mut tangent = stations.clone().find_map(|to| (to.position - from.position).try_normalize()).unwrap_or(DVec3::X);
    let mut normal = square_to(strand.normal, tangent);
    // The direction in which the curve reached `from`; none at the rope's start.
    let mut arrived: Option<DVec3> = None;
    while let Some(to) = stations.next() {
        let chord = to.position - from.position;
        let length = chord.length();
        // At an end of the rope the curve has no curvature.
        let at_end = |other_end: DVec3| (3.0 * chord - length * other_end).normalize_or(other_end);
        let before = arrived.unwrap_or(tangent);
        let arriving =
            stations.peek().map_or_else(|| at_end(before), |next| (next.position - from.position).normalize_or(before));
        let leaving = arrived.unwrap_or_else(|| at_end(arriving));
        // The curve is a t + b t² + c t³ from the segment's first node.
        let a = length * leaving;
        let c = a + length * arriving - 2.0 * chord;
        let b = chord - a - c;
        for step in u32::from(arrived.is_some())..=per_segment {
            let t = f64::from(step) / f64::from(per_segment);
            let velocity = if length > 0.0 { a + t * (2.0 * b + 3.0 * t * c) } else { leaving.lerp(arriving, t) };
            let next = velocity.normalize_or(tangent);
            (normal, tangent) = (transport(normal, tangent, next), next);
            let turn = unit_at(from.twist + t * (to.twist - from.twist));
            visit(Ring {
                center: from.position + t * (a + t * (b + t * c)),
                tangent,
                normal: turn.x * normal + turn.y * tangent.cross(normal),
                material: from.material + t * (to.material - from.material),
                radius: from.radius + t * (to.radius - from.radius),
            });
        }
        (from, arrived) = (to, Some(arriving));
    }
}

type Vertex = [f32; TubeSize::FLOATS_PER_VERTEX];

/// Turns rings into vertices.
struct Profile<'a> {
    def: &'a TubeDef,
    /// The cosine and sine at each vertex of a ring.
    circle: &'a [DVec2],
}

impl Profile<'_> {
    fn write_ring(&self, ring: &Ring, row: &mut [Vertex]) {
        let (center, binormal) = (ring.center - self.def.origin, ring.tangent.cross(ring.normal));
        let (u_step, v) = (1.0 / f64::from(self.def.sides), ring.material / self.def.texture_length);
        for ((vertex, point), side) in row.iter_mut().zip(self.circle).zip(0..) {
            let n = point.x * ring.normal + point.y * binormal;
            let p = center + ring.radius * n;
            *vertex = [p.x, p.y, p.z, n.x, n.y, n.z, f64::from(side) * u_step, v].map(|value| value as f32);
        }
    }

    /// A copy of the ring that faces along the rope, with the centre in place of its first vertex.
    fn write_cap(&self, ring: &Ring, outward: f64, row: &mut [Vertex]) {
        let narrow = |vector: DVec3| vector.to_array().map(|value| value as f32);
        self.write_ring(ring, row);
        row.iter_mut().for_each(|vertex| vertex[3..6].copy_from_slice(&narrow(outward * ring.tangent)));
        row[0][..3].copy_from_slice(&narrow(ring.center - self.def.origin));
    }
}

fn write_triangles(def: &TubeDef, bands: u32, triangles: &mut [[u32; 3]]) {
    let (sides, row) = (def.sides, def.sides + 1);
    let (wall, caps) = triangles.split_at_mut((2 * bands * sides) as usize);
    for (quads, band) in wall.as_chunks_mut::<2>().0.chunks_exact_mut(sides as usize).zip(0..) {
        for (quad, k) in quads.iter_mut().zip(band * row..) {
            *quad = [[k, k + 1, k + row + 1], [k, k + row + 1, k + row]];
        }
    }
    for (fan, end) in caps.chunks_exact_mut(sides as usize).zip(0..) {
        let center = (bands + 1 + end) * row;
        for (triangle, side) in fan.iter_mut().zip(1..) {
            let (this, next) = (center + side, center + side % sides + 1);
            *triangle = if end == 0 { [center, next, this] } else { [center, this, next] };
        }
    }
}
