// Drags a rope, or one of its anchors, as a hand would.
//
// A pin that jumped to the mouse would part any stiff rope. So the hand's acceleration is limited, and it grips a rope
// with a pin that has a `max_force`. An anchor has none, and nor do the papers' solvers. There it goes no farther from
// the rope's other anchors than the rope reaches under a firm pull, and lets go if something pulls harder still.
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
  bool limited_ = false;  // whether its pin has a `max_force`
  Vec3 aim_ = {0, 0, 0};
  Vec3 velocity_ = {0, 0, 0};
  double strain_ = 0;  // that it will give the rope
};
