// An orbit camera. Screen points are in the window's coordinates, with y down.
#pragma once

#include <imgui.h>

#include "survey.hpp"

class Camera {
 public:
  ImVec2 corner = {0, 0}, size = {1, 1};  // of the view in the window

  // Looks at all of a stage, from the front and above.
  void frame(const Stage &stage);
  void orbit(ImVec2 pixels);
  void pan(ImVec2 pixels);
  void zoom(double notches);

  Vec3 target() const { return target_; }
  double distance() const { return distance_; }
  // At the eye, with x to the right, y up the screen and z backwards.
  Frame eye() const;
  // The same, but level, so that y is up.
  Frame heading() const;
  // The size of a pixel at unit depth.
  double pixel() const;

  Ray ray(ImVec2 point) const;
  std::optional<ImVec2> project(Vec3 point) const;
  // From positions less the target to clip space.
  Mat4 matrix() const;

 private:
  Frame level_;
  Vec3 target_ = {0, 0, 0};
  double distance_ = 10, yaw_ = 0, pitch_ = 0;
};
