// Garrido's controls: move the selected anchor, run it as a winch, and turn the selected rope as a jump rope.
#pragma once

#include "camera.hpp"
#include "session.hpp"

class Rigging {
 public:
  // Takes speeds that suit the scene.
  void reset(const Session &session);

  // Moves the anchor over the next step. `wish` is to the right, up and towards the viewer, each from -1 to 1.
  void steer(Session &session, const Camera &camera, Vec3 wish);

  // 1 pays out, -1 hauls in and 0 stops. An anchor that is no winch is made one.
  void run_winch(Session &session, double direction) const;

  // The circle that the selected rope's anchors go round, if they do.
  static std::optional<RopewalkCircle> circle(const Session &session);
  // Starts or stops the jump rope.
  void toggle_turning(Session &session) const;
  // Scales its radius and speed, and starts it if need be.
  void adjust_turning(Session &session, double radius_factor, double speed_factor) const;
  static void turn(Session &session, double radius, double speed);

  float anchor_speed = 1, winch_speed = 0.5;  // m/s

 private:
  Vec3 velocity_ = {0, 0, 0};
};
