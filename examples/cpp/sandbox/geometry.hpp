// Vectors, rays and frames, on the library's own types.
#pragma once

#include <ropewalk.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

using Id = RopewalkId;
using Vec3 = RopewalkVec3;
using Quat = RopewalkQuat;
using Mat4 = std::array<float, 16>;  // column after column

constexpr double PI = 3.14159265358979323846;

inline bool is_set(double figure) { return figure != ROPEWALK_UNSET; }

inline Vec3 operator+(Vec3 a, Vec3 b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
inline Vec3 operator-(Vec3 a, Vec3 b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
inline Vec3 operator*(Vec3 a, double k) { return {a.x * k, a.y * k, a.z * k}; }
inline double dot(Vec3 a, Vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
inline Vec3 cross(Vec3 a, Vec3 b) { return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x}; }
inline double length(Vec3 a) { return std::sqrt(dot(a, a)); }
inline Vec3 unit(Vec3 a, Vec3 otherwise = {0, 1, 0}) { return length(a) > 1e-12 ? a * (1 / length(a)) : otherwise; }
inline Vec3 at_most(Vec3 a, double limit) { return length(a) > limit ? a * (limit / length(a)) : a; }

inline Vec3 rotate(Quat q, Vec3 v) {
  const Vec3 axis = {q.x, q.y, q.z};
  return v + cross(axis, cross(axis, v) + v * q.w) * 2;
}

// An origin and three axes at right angles, of any length.
struct Frame {
  Vec3 origin = {0, 0, 0}, x = {1, 0, 0}, y = {0, 1, 0}, z = {0, 0, 1};

  // A right-handed frame of unit axes whose z points along `direction`, and whose x is near the world's.
  static Frame along(Vec3 direction, Vec3 origin = {0, 0, 0}) {
    const Vec3 z = unit(direction), hint = std::abs(z.x) < 0.9 ? Vec3{1, 0, 0} : Vec3{0, 1, 0};
    const Vec3 x = unit(hint - z * dot(hint, z));
    return {origin, x, cross(z, x), z};
  }

  Vec3 to_world(Vec3 p) const { return origin + x * p.x + y * p.y + z * p.z; }
  Vec3 to_local(Vec3 p) const {
    p = p - origin;
    return {dot(p, x) / dot(x, x), dot(p, y) / dot(y, y), dot(p, z) / dot(z, z)};
  }
  Frame at(Vec3 point) const { return {point, x, y, z}; }
  Frame scaled(Vec3 k) const { return {origin, x * k.x, y * k.y, z * k.z}; }
  Frame scaled(double k) const { return scaled({k, k, k}); }
  Frame turned(Quat q) const { return {origin, rotate(q, x), rotate(q, y), rotate(q, z)}; }
};

struct Ray {
  Vec3 origin, direction;

  std::optional<Vec3> meets_plane(Vec3 point, Vec3 normal) const {
    const double t = dot(point - origin, normal) / dot(direction, normal);
    return t > 0 && std::isfinite(t) ? std::optional(origin + direction * t) : std::nullopt;
  }

  // How far along it enters the box that spans -1 to 1 on each axis of `box`.
  std::optional<double> meets_box(const Frame &box) const {
    const Vec3 p = box.to_local(origin), d = box.to_local(origin + direction) - p;
    double enter = 0, leave = INFINITY;
    for (const auto axis : {&Vec3::x, &Vec3::y, &Vec3::z}) {
      const double a = (-1 - p.*axis) / d.*axis, b = (1 - p.*axis) / d.*axis;
      enter = std::max(enter, std::min(a, b));
      leave = std::min(leave, std::max(a, b));
    }
    return enter <= leave ? std::optional(enter) : std::nullopt;
  }
};

struct Bounds {
  Vec3 low = {INFINITY, INFINITY, INFINITY}, high = {-INFINITY, -INFINITY, -INFINITY};

  void add(Vec3 p) {
    low = {std::min(low.x, p.x), std::min(low.y, p.y), std::min(low.z, p.z)};
    high = {std::max(high.x, p.x), std::max(high.y, p.y), std::max(high.z, p.z)};
  }
  bool empty() const { return low.x > high.x; }
  Vec3 middle() const { return (low + high) * 0.5; }
  double radius() const { return length(high - low) / 2; }
  Vec3 corner(int i) const { return {i & 1 ? high.x : low.x, i & 2 ? high.y : low.y, i & 4 ? high.z : low.z}; }
};

// The matrix whose row i takes p to dot(rows[i], p) + offsets[i].
inline Mat4 matrix_of(const Vec3 (&rows)[4], const std::array<double, 4> &offsets) {
  Mat4 matrix;
  for (size_t i = 0; i < 4; i++) {
    matrix[i] = float(rows[i].x);
    matrix[4 + i] = float(rows[i].y);
    matrix[8 + i] = float(rows[i].z);
    matrix[12 + i] = float(offsets[i]);
  }
  return matrix;
}

// The box, from -1 to 1, that stands on an area of the x and y of `level`.
inline Frame box_on(const Frame &level, RopewalkArea area, double height) {
  const Vec3 half = {(area.x1 - area.x0) / 2, (area.y1 - area.y0) / 2, height / 2};
  return level.at(level.to_world(Vec3{area.x0, area.y0, 0} + half)).scaled(half);
}
