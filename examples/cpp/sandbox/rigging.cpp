#include "rigging.hpp"

namespace {

constexpr double EASING = 0.25;  // s: how long the anchor and the winch take to reach their speed

// Twice the speed at which a loop as deep as a third of the rope stays taut at the top.
double skipping_speed(const Session &session) {
  const World &world = session.world();
  const double depth = world.get(ropewalk_rope_get_state, session.rope).length / 3;
  return std::max(2 * std::sqrt(length(world.get(ropewalk_world_get_gravity)) / depth), 1.);
}

bool has_anchor(Session &session) {
  if (!session.pin) session.tell("This scene has no anchor to work.", true);
  return session.pin;
}

}  // namespace

void Rigging::reset(const Session &session) {
  anchor_speed = float(std::sqrt(session.stage().bounds.radius()));
  winch_speed = anchor_speed / 3;
  velocity_ = {0, 0, 0};
}

void Rigging::steer(Session &session, const Camera &camera, Vec3 wish) {
  const double dt = session.timeline().dt();
  const Vec3 wanted = camera.heading().at({0, 0, 0}).to_world(wish) * anchor_speed;
  velocity_ = velocity_ + at_most(wanted - velocity_, anchor_speed * dt / EASING);
  if (length(velocity_) == 0 || !has_anchor(session)) return;
  session.edit([&](World &world) {
    world.call(ropewalk_pin_move, session.pin,
               world.get(ropewalk_pin_get_state, session.pin).position + velocity_ * dt);
  });
}

void Rigging::run_winch(Session &session, double direction) const {
  if (!has_anchor(session)) return;
  RopewalkPinDef def = session.world().get(ropewalk_pin_get_def, session.pin);
  const double speed = direction * winch_speed;
  if (is_set(def.winch) || def.winch_row_count) {
    session.edit([&](World &world) { world.call(ropewalk_pin_set_winch_speed, session.pin, speed); });
  } else if (direction != 0) {
    def.winch = speed;
    def.max_acceleration = winch_speed / EASING;
    Id winch = 0;
    const auto refit = [&](World &world) {  // `def` points into the world of which this is a copy.
      world.remove(session.pin);
      winch = world.add(def);
    };
    if (session.rehearse(refit)) session.pin = winch;
  }
}

std::optional<RopewalkCircle> Rigging::circle(const Session &session) {
  for (const Id anchor : anchors_of(session.world(), session.rope)) {
    const RopewalkCircle *const found = session.world().get(ropewalk_pin_get_def, anchor).circle;
    if (!found) continue;
    RopewalkCircle circle = *found;
    const Vec3 arm = session.world().get(ropewalk_pin_get_state, anchor).position - circle.center;
    if (!is_set(circle.radius)) circle.radius = length(cross(arm, unit(circle.axis)));
    return circle;
  }
  return std::nullopt;
}

void Rigging::toggle_turning(Session &session) const {
  const auto now = circle(session);
  if (now && now->speed != 0) return turn(session, now->radius, 0);
  adjust_turning(session, 1, 1);
}

void Rigging::adjust_turning(Session &session, double radius_factor, double speed_factor) const {
  if (!has_anchor(session)) return;
  const auto now = circle(session);
  const double radius = now ? now->radius : session.world().get(ropewalk_rope_get_state, session.rope).length / 10;
  turn(session, radius * radius_factor, (now && now->speed != 0 ? now->speed : skipping_speed(session)) * speed_factor);
}

// Two anchors turn about the line between them, and one alone about the vertical.
void Rigging::turn(Session &session, double radius, double speed) {
  const std::vector<Id> anchors = anchors_of(session.world(), session.rope);
  if (anchors.empty()) return session.tell("The selected rope has no anchor to turn.", true);
  session.rehearse([&](World &world) {
    const auto place = [&](Id pin) { return world.get(ropewalk_pin_get_state, pin).position; };
    const Vec3 axis = unit(place(anchors.back()) - place(anchors.front()), session.stage().level.z);
    for (const Id anchor : anchors) {
      RopewalkCircle circle = ropewalk_circle_default();
      circle.center = place(anchor) + Frame::along(axis).x * (1e-3 * radius);  // The same offset keeps them in phase.
      circle.axis = axis;
      if (const RopewalkCircle *const old = world.get(ropewalk_pin_get_def, anchor).circle) circle = *old;
      circle.radius = radius;
      circle.speed = speed;
      world.call(ropewalk_pin_set_circle, anchor, &circle);
    }
  });
}
