#include "mesh.hpp"

namespace {

uint32_t vertex_count(const Mesh &mesh) { return uint32_t(mesh.vertices.size() / ROPEWALK_TUBE_FLOATS_PER_VERTEX); }

struct Ring {
  double radius, z, slope;  // the slope is the normal's angle above the level
};

// Turns a profile about the z of `frame`.
void add_lathed(Mesh &mesh, const Frame &frame, const std::vector<Ring> &profile, uint32_t sides) {
  const Frame normals = {{0, 0, 0},
                         frame.x * (1 / dot(frame.x, frame.x)),
                         frame.y * (1 / dot(frame.y, frame.y)),
                         frame.z * (1 / dot(frame.z, frame.z))};
  for (const Ring &ring : profile) {
    for (uint32_t side = 0; side <= sides; side++) {
      const double c = std::cos(2 * PI * side / sides), s = std::sin(2 * PI * side / sides), out = std::cos(ring.slope);
      add_vertex(mesh, frame.to_world({c * ring.radius, s * ring.radius, ring.z}),
                 unit(normals.to_world({c * out, s * out, std::sin(ring.slope)})));
    }
  }
  join_grid(mesh, sides + 1, uint32_t(profile.size()));
}

void add_ellipsoid(Mesh &mesh, const Frame &frame, uint32_t rings) {
  std::vector<Ring> profile;
  for (uint32_t i = 0; i <= rings; i++) {
    const double latitude = PI * i / rings - PI / 2;
    profile.push_back({std::cos(latitude), std::sin(latitude), latitude});
  }
  add_lathed(mesh, frame, profile, 2 * rings);
}

void add_square(Mesh &mesh, const Frame &frame) {
  for (int i = 0; i < 4; i++) add_vertex(mesh, frame.to_world({i & 1 ? 1. : -1., i & 2 ? 1. : -1., 0}), frame.z);
  join_grid(mesh, 2, 2);
}

}  // namespace

void add_vertex(Mesh &mesh, Vec3 p, Vec3 n) {
  mesh.vertices.insert(mesh.vertices.end(),
                       {float(p.x), float(p.y), float(p.z), float(n.x), float(n.y), float(n.z), 0, 0});
}

void join_grid(Mesh &mesh, uint32_t columns, uint32_t rows) {
  const uint32_t start = vertex_count(mesh) - columns * rows;
  for (uint32_t row = 0; row + 1 < rows; row++) {
    for (uint32_t column = 0; column + 1 < columns; column++) {
      const uint32_t a = start + row * columns + column, b = a + columns;
      mesh.indices.insert(mesh.indices.end(), {a, a + 1, b + 1, a, b + 1, b});
    }
  }
}

Mesh square_mesh() {
  Mesh mesh;
  add_square(mesh, {});
  return mesh;
}

Mesh box_mesh() {
  Mesh mesh;
  for (const Vec3 axis : {Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, 1}}) {
    for (const double side : {-1., 1.}) add_square(mesh, Frame::along(axis * side, axis * side));
  }
  return mesh;
}

Mesh sphere_mesh() {
  Mesh mesh;
  add_ellipsoid(mesh, {}, 16);
  return mesh;
}

Mesh cylinder_mesh() {
  Mesh mesh;
  add_lathed(mesh, {}, {{0, -1, -PI / 2}, {1, -1, -PI / 2}, {1, -1, 0}, {1, 1, 0}, {1, 1, PI / 2}, {0, 1, PI / 2}}, 32);
  return mesh;
}

Mesh walker_mesh() {
  Mesh mesh;
  add_lathed(mesh, Frame().scaled({0.65, 1, 1}),
             {{0.12, 0, 0}, {0.17, 0.8, 0}, {0.23, 1.28, 0.1}, {0.19, 1.39, 0.9}, {0, 1.45, PI / 2}}, 10);
  add_ellipsoid(mesh, Frame().scaled(0.125).at({0.01, 0, 1.575}), 5);
  add_ellipsoid(mesh, Frame().scaled({0.1, 0.09, 0.025}).at({0.11, 0, 1.62}), 3);  // the peak of a cap
  return mesh;
}

Mesh faceted_mesh(const std::vector<Vec3> &vertices, const std::vector<RopewalkTriangle> &triangles) {
  Mesh mesh;
  for (const RopewalkTriangle &triangle : triangles) {
    const Vec3 a = vertices[triangle.a], b = vertices[triangle.b], c = vertices[triangle.c];
    const Vec3 normal = unit(cross(unit(b - a), unit(c - a)));
    for (const Vec3 corner : {a, b, c}) {
      mesh.indices.push_back(vertex_count(mesh));
      add_vertex(mesh, corner, normal);
    }
  }
  return mesh;
}
