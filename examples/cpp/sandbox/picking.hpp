// What lies under the mouse.
#pragma once

#include "camera.hpp"

struct RopeHit {
  Id rope;
  Id anchor;        // the pin there, or 0
  double distance;  // along the unstretched rope, of the nearest free node
  Vec3 point;       // of the anchor, or else of that node
};

struct ThingHit {
  Id id;
  Vec3 point;
};

// The rope that passes within a few pixels of `mouse`, even behind something else.
std::optional<RopeHit> pick_rope(const World &world, const Camera &camera, ImVec2 mouse);

// The nearest walker, door, barrier, or obstacle that is not a plane or a mesh.
std::optional<ThingHit> pick_thing(const World &world, const Frame &level, const Ray &ray);
