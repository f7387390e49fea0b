#include "camera.hpp"

namespace {

constexpr double HALF_HEIGHT = 0.32;  // of the view at unit depth
constexpr double TURN = 0.006;        // rad a pixel
constexpr double STEEPEST = 1.55;     // rad: just short of straight down
constexpr double ZOOM = 0.88;         // of the distance, for each notch of the wheel

}  // namespace

void Camera::frame(const Stage &stage) {
  level_ = stage.level;
  yaw_ = stage.only_a_crowd ? 0.2 : 0.45;
  pitch_ = stage.only_a_crowd ? 0.85 : 0.33;
  Bounds bounds = stage.bounds;
  // Ropes fall, so there is room below them.
  if (stage.floor < bounds.low.z) bounds.low.z = std::max(stage.floor, bounds.low.z - bounds.radius());
  target_ = level_.to_world(bounds.middle());
  const Frame axes = eye().at(target_);
  distance_ = 0.01;
  for (int i = 0; i < 8; i++) {
    const Vec3 p = axes.to_local(level_.to_world(bounds.corner(i)));
    distance_ = std::max(distance_, p.z + 2.4 * std::max(std::abs(p.x) / size.x, std::abs(p.y) / size.y) / pixel());
  }
}

void Camera::orbit(ImVec2 pixels) {
  yaw_ -= pixels.x * TURN;
  pitch_ = std::clamp(pitch_ + pixels.y * TURN, -STEEPEST, STEEPEST);
}

void Camera::pan(ImVec2 pixels) {
  target_ = target_ + (eye().y * pixels.y - eye().x * pixels.x) * (pixel() * distance_);
}

void Camera::zoom(double notches) { distance_ = std::clamp(distance_ * std::pow(ZOOM, notches), 1e-3, 1e6); }

Frame Camera::heading() const {
  const Vec3 right = level_.x * std::cos(yaw_) + level_.y * std::sin(yaw_);
  return {target_, right, level_.z, cross(right, level_.z)};
}

Frame Camera::eye() const {
  const Frame flat = heading();
  const Vec3 back = flat.z * std::cos(pitch_) + flat.y * std::sin(pitch_);
  return {target_ + back * distance_, flat.x, cross(back, flat.x), back};
}

double Camera::pixel() const { return 2 * HALF_HEIGHT / size.y; }

Ray Camera::ray(ImVec2 point) const {
  const Frame axes = eye();
  const double x = point.x - corner.x - size.x / 2, y = point.y - corner.y - size.y / 2;
  return {axes.origin, unit((axes.x * x - axes.y * y) * pixel() - axes.z)};
}

std::optional<ImVec2> Camera::project(Vec3 point) const {
  const Vec3 p = eye().to_local(point);
  if (!(p.z < 0)) return std::nullopt;
  const double scale = -1 / (p.z * pixel());
  return ImVec2(float(corner.x + size.x / 2 + p.x * scale), float(corner.y + size.y / 2 - p.y * scale));
}

// A perspective whose far plane is at infinity: clip z is depth - 2 near, and w is depth.
Mat4 Camera::matrix() const {
  const Frame axes = eye();
  const Vec3 rows[] = {axes.x * (2 / (pixel() * size.x)), axes.y * (2 / (pixel() * size.y)), axes.z * -1, axes.z * -1};
  const double near = distance_ / 30;
  return matrix_of(rows, {0, 0, distance_ - 2 * near, distance_});
}
