//! Triangle meshes.

use std::fmt;

use glam::DVec3;

use crate::aabb::Aabb;
use crate::bvh::Bvh;
use crate::cell::Cells;
use crate::closest::{Closest, point_triangle, segment_triangle_distance};

/// Triangles lie in one plane when the sine of their angle is below this, which is about what single-precision files
/// can tell apart. A segment can cut such an edge by no more than this fraction of its own length.
const FLAT: f64 = 1e-6;

/// Why vertices and triangles do not make a mesh. Positions count from 0.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MeshError {
    /// There are no triangles.
    #[error("the mesh has no triangles")]
    Empty,
    /// There are this many triangles, more than [`Mesh::MAX_TRIANGLES`].
    #[error("the mesh has {0} triangles; the limit is {max}", max = Mesh::MAX_TRIANGLES)]
    TooManyTriangles(usize),
    /// There are this many vertices, more than [`Mesh::MAX_VERTICES`].
    #[error("the mesh has {0} vertices; the limit is {max}", max = Mesh::MAX_VERTICES)]
    TooManyVertices(usize),
    /// This vertex has a NaN or infinite coordinate.
    #[error("vertex {0} of the mesh has a coordinate that is not a finite number")]
    NotFinite(usize),
    /// A triangle names a vertex that does not exist.
    #[error("triangle {triangle} of the mesh uses vertex {vertex}, but there are only {count} vertices")]
    MissingVertex {
        /// The triangle's position.
        triangle: usize,
        /// The vertex that it names.
        vertex: u32,
        /// How many vertices there are.
        count: usize,
    },
}

/// A set of two-sided triangles, indexed for queries. It need not be closed, connected or consistently wound.
#[derive(Clone)]
pub struct Mesh {
    vertices: Vec<DVec3>,
    triangles: Vec<[u32; 3]>,
    edges: Vec<[u32; 2]>,
    triangle_tree: Bvh,
    edge_tree: Bvh,
    pub(crate) cells: Cells,
}

impl PartialEq for Mesh {
    fn eq(&self, other: &Self) -> bool {
        self.vertices == other.vertices && self.triangles == other.triangles
    }
}

impl fmt::Debug for Mesh {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Mesh({} vertices, {} triangles)", self.vertices.len(), self.triangles.len())
    }
}

impl Mesh {
    /// The most triangles in a mesh.
    pub const MAX_TRIANGLES: usize = 20_000_000;
    /// The most vertices in a mesh.
    pub const MAX_VERTICES: usize = 3 * Self::MAX_TRIANGLES;

    /// Builds a mesh from vertices, m, and triangles that index them from 0. Vertices may repeat, as in an STL file,
    /// and triangles may have no area.
    pub fn new(vertices: Vec<DVec3>, triangles: Vec<[u32; 3]>) -> Result<Self, MeshError> {
        check(&vertices, &triangles)?;
        let edges = outer_edges(&vertices, &triangles);
        let triangle_tree = Bvh::new(triangles.len(), |i| Aabb::from_points(corners(&vertices, triangles[i as usize])));
        let edge_tree = Bvh::new(edges.len(), |i| Aabb::from_points(corners(&vertices, edges[i as usize])));
        Ok(Self { vertices, triangles, edges, triangle_tree, edge_tree, cells: Cells::default() })
    }

    /// The vertices, as given.
    pub fn vertices(&self) -> &[DVec3] {
        &self.vertices
    }

    /// The triangles, as given.
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }

    /// The least box that holds every triangle.
    #[inline]
    pub fn bounds(&self) -> Aabb {
        self.triangle_tree.bounds()
    }

    #[inline]
    pub(crate) fn triangle(&self, index: u32) -> [DVec3; 3] {
        corners(&self.vertices, self.triangles[index as usize])
    }

    #[inline]
    pub(crate) fn edge(&self, index: u32) -> [DVec3; 2] {
        corners(&self.vertices, self.edges[index as usize])
    }

    #[inline]
    pub(crate) fn triangles_in(&self, region: &Aabb, mut visit: impl FnMut(u32)) {
        self.triangle_tree.near(region, |index| {
            if Aabb::from_points(self.triangle(index)).overlaps(region) {
                visit(index);
            }
        });
    }

    #[inline]
    pub(crate) fn edges_in(&self, region: &Aabb, mut visit: impl FnMut(u32)) {
        self.edge_tree.near(region, |index| {
            if Aabb::from_points(self.edge(index)).overlaps(region) {
                visit(index);
            }
        });
    }

    #[inline(always)]
    pub(crate) fn closest_to_point(&self, triangle: u32, p: DVec3) -> Closest {
        let [a, b, c] = self.triangle(triangle);
        point_triangle(p, a, b, c)
    }

    pub(crate) fn distance_to_segment(&self, a: DVec3, b: DVec3, limit: f64) -> f64 {
        let distance = |index| segment_triangle_distance(a, b, self.triangle(index));
        self.triangle_tree.least(&Aabb::from_points([a, b]), limit, &distance)
    }

    pub(crate) fn has_edge(&self, index: u32) -> bool {
        (index as usize) < self.edges.len()
    }

    /// The numbers of the two vertices of an edge.
    pub(crate) fn edge_vertices(&self, index: u32) -> [u32; 2] {
        self.edges[index as usize]
    }

    /// Whether it encloses a volume: every edge is gone along as often one way as the other, so that there is no hole and all
    /// triangles face the same side.
    pub fn is_closed(&self) -> bool {
        let first = weld(&self.vertices);
        let sides = self.triangles.iter().flat_map(|triangle| {
            let [a, b, c] = triangle.map(|vertex| first[vertex as usize]);
            [[a, b], [b, c], [c, a]]
        });
        let mut ways: [Vec<[u32; 2]>; 2] = [sides.clone().collect(), sides.map(|[from, to]| [to, from]).collect()];
        ways.iter_mut().for_each(|sides| sides.sort_unstable());
        ways[0] == ways[1]
    }
}

#[inline(always)]
fn corners<const N: usize>(vertices: &[DVec3], indices: [u32; N]) -> [DVec3; N] {
    std::array::from_fn(|corner| vertices[indices[corner] as usize])
}

fn check(vertices: &[DVec3], triangles: &[[u32; 3]]) -> Result<(), MeshError> {
    let count = vertices.len();
    if triangles.is_empty() {
        return Err(MeshError::Empty);
    }
    if triangles.len() > Mesh::MAX_TRIANGLES {
        return Err(MeshError::TooManyTriangles(triangles.len()));
    }
    if count > Mesh::MAX_VERTICES {
        return Err(MeshError::TooManyVertices(count));
    }
    if let Some(vertex) = vertices.iter().position(|vertex| !vertex.is_finite()) {
        return Err(MeshError::NotFinite(vertex));
    }
    match triangles.as_flattened().iter().enumerate().find(|&(_, &vertex)| vertex as usize >= count) {
        Some((place, &vertex)) => Err(MeshError::MissingVertex { triangle: place / 3, vertex, count }),
        None => Ok(()),
    }
}

/// For each vertex, the first one at the same place.
fn weld(vertices: &[DVec3]) -> Vec<u32> {
    // Adding zero turns −0 into 0.
    let bits = |vertex: &DVec3| (*vertex + 0.0).to_array().map(f64::to_bits);
    let mut sorted: Vec<([u64; 3], u32)> = vertices.iter().map(bits).zip(0..).collect();
    sorted.sort_unstable();
    let mut first = vec![0; vertices.len()];
    for same in sorted.chunk_by(|a, b| a.0 == b.0) {
        same.iter().for_each(|vertex| first[vertex.1 as usize] = same[0].1);
    }
    first
}

/// Each edge once, without those inside a flat face: a segment cannot reach one of those before its own end, or
/// another edge, has touched.
fn outer_edges(vertices: &[DVec3], triangles: &[[u32; 3]]) -> Vec<[u32; 2]> {
    let first = weld(vertices);
    // The two ends of an edge, then the third corner of a triangle that has it.
    let mut wings: Vec<[u32; 3]> = Vec::with_capacity(3 * triangles.len());
    for triangle in triangles {
        let [a, b, c] = triangle.map(|vertex| first[vertex as usize]);
        let sides = [[a, b, c], [b, c, a], [c, a, b]].into_iter().filter(|side| side[0] != side[1]);
        wings.extend(sides.map(|[from, to, tip]| [from.min(to), from.max(to), tip]));
    }
    wings.sort_unstable_by_key(|&[from, to, tip]| (u64::from(from) << 32 | u64::from(to), tip));
    let edges = wings.chunk_by(|a, b| a[..2] == b[..2]).filter(|wings| !is_flat(vertices, wings));
    edges.map(|wings| [wings[0][0], wings[0][1]]).collect()
}

/// Whether the triangles at one edge lie in one plane, on both sides of it.
fn is_flat(vertices: &[DVec3], wings: &[[u32; 3]]) -> bool {
    let mut normals = wings.iter().filter_map(|&wing| {
        let [from, to, tip] = corners(vertices, wing);
        (to - from).cross(tip - from).try_normalize()
    });
    let Some(first) = normals.next() else { return false };
    let mut both_sides = false;
    let one_plane = normals.all(|normal| {
        both_sides |= normal.dot(first) < 0.0;
        normal.cross(first).length_squared() <= FLAT * FLAT
    });
    one_plane && both_sides
}
