#include "survey.hpp"

namespace {

template <class Def>
Frame frame_of(const Def &def, Vec3 position, Quat rotation) {
  Frame frame;
  if (def.shape == ROPEWALK_SHAPE_SPHERE) frame = frame.scaled(def.radius);
  if (def.shape == ROPEWALK_SHAPE_BOX) frame = frame.scaled(def.size * 0.5);
  if (def.shape == ROPEWALK_SHAPE_CYLINDER || def.shape == ROPEWALK_SHAPE_CAPSULE) {
    const Vec3 axis = def.to - def.from;
    frame = Frame::along(axis).scaled({def.radius, def.radius, std::max(length(axis) / 2, 1e-6 * def.radius)});
  }
  return frame.turned(rotation).at(position);
}

template <class T>
std::optional<T> if_present(const World &world,
                            RopewalkStatus (*get)(const RopewalkWorld *, T *, size_t, bool *, RopewalkError *)) {
  T value;
  bool present;
  world.call(get, &value, sizeof value, &present);
  return present ? std::optional(value) : std::nullopt;
}

Bounds bounds_of(const World &world, const Frame &level) {
  Bounds bounds;
  for (const Id rope : world.list(ROPEWALK_KIND_ROPE)) {
    for (const Vec3 node : world.read(ropewalk_rope_get_positions, rope)) bounds.add(level.to_local(node));
  }
  for (const Id pin : world.list(ROPEWALK_KIND_PIN)) {
    const RopewalkPinDef def = world.get(ropewalk_pin_get_def, pin);
    if (!def.circle) continue;
    const Vec3 overhead = {0, 0, 0.4 * world.get(ropewalk_rope_get_state, def.rope).length};  // for a jump rope
    bounds.add(level.to_local(def.circle->center) + overhead);
  }
  for (const Solid &solid : solids_of(world)) {
    std::vector<Vec3> points;
    if (solid.shape == ROPEWALK_SHAPE_MESH) {
      points = vertices_of(world, solid.id);
    } else if (solid.shape != ROPEWALK_SHAPE_PLANE) {
      for (int i = 0; i < 8; i++) points.push_back(Bounds{{-1, -1, -1}, {1, 1, 1}}.corner(i));
    }
    for (const Vec3 point : points) bounds.add(level.to_local(solid.hull().to_world(point)));
  }
  if (const auto crowd = crowd_of(world)) {
    bounds.add({crowd->bounds.x0, crowd->bounds.y0, 0});
    bounds.add({crowd->bounds.x1, crowd->bounds.y1, 2});
    for (const Id deck : world.list(ROPEWALK_KIND_DECK)) {
      const double elevation = world.get(ropewalk_deck_get_def, deck).elevation;
      for (const RopewalkEdge &edge : world.read(ropewalk_deck_get_outline, deck)) {
        for (const double height : {0, 2}) bounds.add({edge.start.x, edge.start.y, elevation + height});
      }
    }
  }
  return bounds.empty() ? Bounds{{-5, -5, 0}, {5, 5, 2}} : bounds;
}

// The height of the highest level surface that things can stand on.
std::optional<double> floor_of(const World &world, Vec3 up) {
  std::optional<double> floor;
  const auto raise = [&](double height) { floor = std::max(floor.value_or(height), height); };
  for (const Solid &solid : solids_of(world)) {
    if (solid.shape == ROPEWALK_SHAPE_PLANE && dot(solid.frame.z, up) > 0.999) raise(dot(solid.frame.origin, up));
  }
  if (const auto ground = ground_of(world)) raise(ground->height);
  if (const auto water = water_of(world); water && is_set(water->depth)) raise(water->level - water->depth);
  if (crowd_of(world)) raise(0);
  return floor;
}

// The energy of a piece of rope of unit length and two segments that is laid along `path` and moves at 1 m/s.
RopewalkEnergy energy_of_sample(RopewalkRopeDef def, const std::vector<Vec3> &path) {
  def.path = path.data();
  def.path_count = path.size();
  def.length = 1;
  def.segments = 2;
  def.velocity = {1, 0, 0};
  World sample;
  return sample.get(ropewalk_rope_get_energy, sample.add(def));
}

// Puts what a section says of the figures that the panel shows in place of the rope's.
void apply_section(RopewalkRopeDef &def, const RopewalkSectionDef &row) {
  if (row.material != ROPEWALK_MATERIAL_NONE) {
    def.material = row.material;
    def.mass_per_length = def.axial_stiffness = def.bending_stiffness = ROPEWALK_UNSET;
  }
  if (is_set(row.diameter)) def.diameter = row.diameter;
  if (is_set(row.mass_per_length)) def.mass_per_length = row.mass_per_length;
  if (is_set(row.axial_stiffness)) def.axial_stiffness = row.axial_stiffness;
  if (is_set(row.bending_stiffness)) def.bending_stiffness = row.bending_stiffness;
  if (is_set(row.axial_damping)) def.axial_damping = row.axial_damping;
}

}  // namespace

Frame Solid::hull() const {
  return shape == ROPEWALK_SHAPE_CAPSULE ? frame.scaled({1, 1, 1 + length(frame.x) / length(frame.z)}) : frame;
}

std::vector<Vec3> vertices_of(const World &world, Id solid) {
  const bool body = ropewalk_id_kind(solid) == ROPEWALK_KIND_BODY;
  return world.read(body ? ropewalk_body_get_vertices : ropewalk_obstacle_get_vertices, solid);
}

std::vector<RopewalkTriangle> triangles_of(const World &world, Id solid) {
  const bool body = ropewalk_id_kind(solid) == ROPEWALK_KIND_BODY;
  return world.read(body ? ropewalk_body_get_triangles : ropewalk_obstacle_get_triangles, solid);
}

std::vector<Solid> solids_of(const World &world) {
  std::vector<Solid> solids;
  for (const Id id : world.list(ROPEWALK_KIND_OBSTACLE)) {
    const RopewalkObstacleDef def = world.get(ropewalk_obstacle_get_def, id);
    const RopewalkObstacleState state = world.get(ropewalk_obstacle_get_state, id);
    Frame frame = frame_of(def, state.position, state.rotation);
    if (def.shape == ROPEWALK_SHAPE_PLANE) {
      frame = Frame::along(rotate(state.rotation, is_set(def.normal.x) ? def.normal : Vec3{0, 1, 0}), state.position);
    }
    solids.push_back({id, def.shape, frame});
  }
  for (const Id id : world.list(ROPEWALK_KIND_BODY)) {
    RopewalkBodyDef def = world.get(ropewalk_body_get_def, id);
    const RopewalkBodyState state = world.get(ropewalk_body_get_state, id);
    if (def.shape == ROPEWALK_SHAPE_COMPOUND) def.shape = ROPEWALK_SHAPE_MESH;
    if (def.shape == ROPEWALK_SHAPE_NONE) {  // It is shown as the cube that has its mean inertia.
      def.shape = ROPEWALK_SHAPE_BOX;
      def.size = Vec3{1, 1, 1} * std::sqrt(2 * (state.inertia[0] + state.inertia[4] + state.inertia[8]) / state.mass);
    }
    solids.push_back({id, def.shape, frame_of(def, state.position, state.rotation)});
  }
  return solids;
}

Stage stage_of(const World &world) {
  const RopewalkVec3 gravity = world.get(ropewalk_world_get_gravity);
  const Frame level = Frame::along(length(gravity) > 0 ? gravity * -1 : world.get(ropewalk_world_get_up));
  const Bounds bounds = bounds_of(world, level);
  const std::optional<double> floor = floor_of(world, level.z);
  return {level, bounds, floor.value_or(bounds.low.z - 0.6 * bounds.radius()), floor.has_value(),
          crowd_of(world) && world.list(ROPEWALK_KIND_ROPE).empty()};
}

std::optional<RopewalkCrowdState> crowd_of(const World &world) {
  RopewalkCrowdState state;
  const bool found = ropewalk_crowd_get_state(world.handle(), &state, sizeof state, nullptr) == ROPEWALK_STATUS_OK;
  return found ? std::optional(state) : std::nullopt;
}

std::optional<RopewalkWater> water_of(const World &world) { return if_present(world, ropewalk_world_get_water); }
std::optional<RopewalkGround> ground_of(const World &world) { return if_present(world, ropewalk_world_get_ground); }

std::vector<Id> crowd_list(const World &world, RopewalkKind kind) {
  return crowd_of(world) ? world.list(kind) : std::vector<Id>();
}

std::vector<RopewalkWalkerState> walkers_of(const World &world) {
  return crowd_of(world) ? world.read(ropewalk_crowd_get_walkers) : std::vector<RopewalkWalkerState>();
}

bool exists(const World &world, Id id) {
  const char *name;
  return ropewalk_world_get_name(world.handle(), id, &name, nullptr) == ROPEWALK_STATUS_OK;
}

double peak_tension(const World &world, Id rope) {
  const std::vector<double> tensions = world.read(ropewalk_rope_get_tensions, rope);
  return *std::max_element(tensions.begin(), tensions.end());
}

std::vector<Id> anchors_of(const World &world, Id rope) {
  std::vector<Id> anchors;
  for (const Id pin : world.list(ROPEWALK_KIND_PIN)) {
    const RopewalkPinState state = world.get(ropewalk_pin_get_state, pin);
    if (state.rope == rope && state.holding && !world.get(ropewalk_pin_get_def, pin).body) anchors.push_back(pin);
  }
  return anchors;
}

// A material's figures are measured on samples: m/2 is the kinetic energy, EA e^2/2 that of a strain e, and
// EI a^2 / (2 l) that of a small bend a between segments of length l.
RopewalkRopeDef figures_of(const World &world, Id rope, size_t section) {
  RopewalkRopeDef def = world.get(ropewalk_rope_get_def, rope), plain = ropewalk_rope_def_default();
  if (section < def.section_count) apply_section(def, def.sections[section]);
  if (def.material != ROPEWALK_MATERIAL_NONE) {
    plain.material = def.material;
    plain.diameter = def.diameter;
    const double e = 1e-3, a = 1e-2, x = std::cos(a / 2) / 2, y = std::sin(a / 2) / 2;
    const RopewalkEnergy stretched = energy_of_sample(plain, {{0, 0, 0}, {1 + e, 0, 0}});
    const RopewalkEnergy bent = energy_of_sample(plain, {{-x, y, 0}, {0, 0, 0}, {x, y, 0}});
    if (!is_set(def.mass_per_length)) def.mass_per_length = 2 * stretched.kinetic;
    if (!is_set(def.axial_stiffness)) def.axial_stiffness = 2 * stretched.elastic / (e * e);
    if (!is_set(def.bending_stiffness) && bent.elastic > 1e-15) def.bending_stiffness = bent.elastic / (a * a);
  }
  if (!is_set(def.bending_stiffness)) def.bending_stiffness = 0;
  return def;
}

MeanFigures mean_figures_of(const World &world, Id rope) {
  const RopewalkRopeDef def = world.get(ropewalk_rope_get_def, rope);
  std::vector<double> lengths;
  for (size_t i = 0; i < def.section_count; i++) lengths.push_back(def.sections[i].length);
  if (lengths.empty()) lengths.push_back(1);
  double length = 0, mass = 0, compliance = 0;
  for (size_t i = 0; i < lengths.size(); i++) {
    const RopewalkRopeDef figures = figures_of(world, rope, i);
    length += lengths[i];
    mass += lengths[i] * figures.mass_per_length;
    compliance += lengths[i] / figures.axial_stiffness;
  }
  return {mass / length, length / compliance};
}
