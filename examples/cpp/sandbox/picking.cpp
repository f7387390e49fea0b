#include "picking.hpp"

namespace {

constexpr double REACH = 12;  // pixels

// From `mouse` to a segment on the screen, in pixels.
double gap(ImVec2 mouse, std::optional<ImVec2> from, std::optional<ImVec2> to) {
  if (!from || !to) return INFINITY;
  const Vec3 p = {mouse.x - from->x, mouse.y - from->y, 0}, along = {to->x - from->x, to->y - from->y, 0};
  return length(p - along * std::clamp(dot(p, along) / std::max(dot(along, along), 1e-9), 0., 1.));
}

// Takes `value` as the least so far, if it is.
bool improves(double &least, double value) {
  if (!(value < least)) return false;
  least = value;
  return true;
}

}  // namespace

std::optional<RopeHit> pick_rope(const World &world, const Camera &camera, ImVec2 mouse) {
  const auto gap_to = [&](Vec3 point) { return gap(mouse, camera.project(point), camera.project(point)); };
  std::optional<RopeHit> hit;
  double least = REACH;
  for (const Id rope : world.list(ROPEWALK_KIND_ROPE)) {
    const std::vector<Vec3> nodes = world.read(ropewalk_rope_get_positions, rope);
    for (size_t i = 1; i < nodes.size(); i++) {
      const double pixels = gap(mouse, camera.project(nodes[i - 1]), camera.project(nodes[i]));
      if (improves(least, pixels)) hit = {rope, 0, 0, nodes[i]};
    }
  }
  if (!hit) return hit;

  std::vector<double> held;
  for (const Id pin : world.list(ROPEWALK_KIND_PIN)) {
    const RopewalkPinState state = world.get(ropewalk_pin_get_state, pin);
    if (state.rope == hit->rope && state.holding) held.push_back(state.distance);
  }
  const std::vector<Vec3> nodes = world.read(ropewalk_rope_get_positions, hit->rope);
  const std::vector<double> lengths = world.read(ropewalk_rope_get_rest_lengths, hit->rope);
  double distance = 0;
  least = INFINITY;
  for (size_t i = 0; i < nodes.size(); i++) {
    if (i > 0) distance += lengths[i - 1];
    const bool free = std::none_of(held.begin(), held.end(), [&](double at) { return std::abs(at - distance) < 1e-6; });
    if (free && improves(least, gap_to(nodes[i]))) hit = {hit->rope, 0, distance, nodes[i]};
  }
  least = REACH;
  for (const Id anchor : anchors_of(world, hit->rope)) {
    const Vec3 point = world.get(ropewalk_pin_get_state, anchor).position;
    if (improves(least, gap_to(point))) hit = {hit->rope, anchor, hit->distance, point};
  }
  return hit;
}

std::optional<ThingHit> pick_thing(const World &world, const Frame &level, const Ray &ray) {
  std::optional<ThingHit> hit;
  double least = INFINITY;
  const auto offer = [&](Id id, const Frame &box) {
    const double depth = ray.meets_box(box).value_or(INFINITY);
    if (improves(least, depth)) hit = {id, ray.origin + ray.direction * depth};
  };
  for (const Solid &solid : solids_of(world)) {
    const bool compact = solid.shape != ROPEWALK_SHAPE_PLANE && solid.shape != ROPEWALK_SHAPE_MESH;
    if (compact && ropewalk_id_kind(solid.id) == ROPEWALK_KIND_OBSTACLE) offer(solid.id, solid.hull());
  }
  const auto crowd = crowd_of(world);
  if (!crowd) return hit;
  const double cell = crowd->cell;
  for (const Id id : world.list(ROPEWALK_KIND_CROWD_OBSTACLE)) {
    offer(id, box_on(level, world.get(ropewalk_crowd_obstacle_get_area, id), BARRIER_HEIGHT * cell));
  }
  for (const Id id : world.list(ROPEWALK_KIND_DOOR)) {
    offer(id, box_on(level, world.get(ropewalk_door_get_def, id).area, DOOR_HEIGHT * cell));
  }
  for (const RopewalkWalkerState &walker : walkers_of(world)) {
    const auto [x, y] = walker.position;
    offer(walker.id, box_on(level, {x - cell / 2, y - cell / 2, x + cell / 2, y + cell / 2}, WALKER_HEIGHT * cell));
  }
  return hit;
}
