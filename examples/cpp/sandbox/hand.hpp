// Drags a rope, or one of its anchors, as a hand would.
//
// A pin that jumped to the mouse would part any stiff rope. So the hand's acceleration is limited, and it goes no
// farther from the rope's other anchors than the rope reaches under a firm pull. If a winch or a body pulls harder
// still, it lets go.
#pragma once

#include "picking.hpp"
#include "session.hpp"

class Hand {
 public:
  void grab(Session &session, const RopeHit &hit);
  void release(Session &session);
  // Moves towards `target` over the next step.
  void steer(Session &session);

  Vec3 target = {0, 0, 0};

 private:
  Vec3 within_reach(const World &world, const RopewalkPinState &grip, Vec3 point) const;

  Id pin_ = 0;
  Vec3 velocity_ = {0, 0, 0};
  double strain_ = 0;  // that it will give the rope
};
