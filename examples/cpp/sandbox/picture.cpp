#include "picture.hpp"

namespace {

constexpr Colour PAVING = {0.80f, 0.80f, 0.78f}, SAND = {0.72f, 0.67f, 0.53f}, STONE = {0.56f, 0.60f, 0.66f};
constexpr Colour PAINTED = {0.93f, 0.74f, 0.22f}, CARGO = {0.80f, 0.33f, 0.22f}, IRON = {0.20f, 0.22f, 0.26f};
constexpr double HORIZON = 12;          // camera distances; the haze is complete before that
constexpr double STEEL_DENSITY = 7800;  // kg/m^3: a load is drawn no smaller than a ball of steel
constexpr size_t MANY_NODES = 2000;     // above which tubes are coarse

Colour colour_of(RopewalkMaterial material, size_t index) {
  constexpr Colour DYES[] = {
      {0.85f, 0.22f, 0.16f}, {0.13f, 0.42f, 0.80f}, {0.15f, 0.60f, 0.35f}, {0.60f, 0.28f, 0.70f}};
  if (material == ROPEWALK_MATERIAL_STEEL_WIRE || material == ROPEWALK_MATERIAL_CHAIN) return {0.27f, 0.29f, 0.33f};
  return material == ROPEWALK_MATERIAL_MANILA ? Colour{0.72f, 0.52f, 0.26f} : DYES[index % std::size(DYES)];
}

// Writes each ring's tension over its u. The rings are evenly spread along the segments, and the two caps follow.
void write_tension(Mesh &tube, const RopewalkTubeDef &def, const std::vector<double> &tensions, double full) {
  const size_t rings = tensions.size() * def.rings_per_segment + 1, last = tensions.size() - 1;
  for (size_t vertex = 0; vertex < tube.vertices.size() / ROPEWALK_TUBE_FLOATS_PER_VERTEX; vertex++) {
    const size_t ring = vertex / (def.sides + 1);
    const double place = ring == rings ? 0 : std::clamp(double(ring) / def.rings_per_segment - 0.5, 0., double(last));
    const size_t i = size_t(place);
    const double tension = tensions[i] + (tensions[std::min(i + 1, last)] - tensions[i]) * (place - double(i));
    tube.vertices[vertex * ROPEWALK_TUBE_FLOATS_PER_VERTEX + U_OFFSET] = float(tension / full);
  }
}

void paint_ropes(Picture &picture, const World &world) {
  const std::vector<Id> ropes = world.list(ROPEWALK_KIND_ROPE);
  size_t nodes = 0;
  for (const Id rope : ropes) nodes += world.get(ropewalk_rope_get_state, rope).node_count;
  RopewalkTubeDef tube = ropewalk_tube_def_default();
  tube.origin = picture.origin;
  tube.sides = nodes > MANY_NODES ? 5 : 10;
  tube.rings_per_segment = nodes > MANY_NODES ? 1 : 3;
  for (const Id id : ropes) {
    const RopewalkRopeDef def = world.get(ropewalk_rope_get_def, id);
    const Instance instance = picture.instance({picture.origin}, colour_of(def.material, picture.ropes.size()));
    const std::vector<double> diameters = world.read(ropewalk_rope_get_diameters, id);
    const auto [thinnest, thickest] = std::minmax_element(diameters.begin(), diameters.end());
    picture.ropes.push_back({{}, instance, float(*thinnest / 2)});
    Mesh &mesh = picture.ropes.back().tube;
    tube.texture_length = 4 * *thickest;
    world.read_tube(mesh, id, tube);
    if (picture.by_tension) write_tension(mesh, tube, world.read(ropewalk_rope_get_tensions, id), picture.full_tension);
  }
}

// Pins and loads are points, so they are given a size that can be seen.
void paint_fittings(Picture &picture, const Session &session, const Camera &camera) {
  const World &world = session.world();
  std::map<Id, double> thickest;
  const auto size = [&](Id rope, double pixels) {
    auto [found, is_new] = thickest.try_emplace(rope);
    if (is_new) {
      const std::vector<double> diameters = world.read(ropewalk_rope_get_diameters, rope);
      found->second = *std::max_element(diameters.begin(), diameters.end());
    }
    return std::max(found->second * 0.9, pixels * camera.pixel() * camera.distance());
  };
  for (const Id pin : world.list(ROPEWALK_KIND_PIN)) {
    const RopewalkPinState state = world.get(ropewalk_pin_get_state, pin);
    if (!state.holding) continue;
    const RopewalkPinDef def = world.get(ropewalk_pin_get_def, pin);
    const Colour colour = pin == session.pin || world.name(pin) == GRIP ? ACCENT : IRON;
    if (def.radius > 0) {
      const double rope = size(state.rope, 1);
      const double rim = std::max(def.radius - rope, rope);
      picture.add(Picture::CYLINDER, Frame::along(state.axis, state.position).scaled({rim, rim, rope}), colour);
    } else if (def.sheave || is_set(def.winch) || def.winch_row_count) {
      const Frame drum = Frame::along(session.stage().level.y, state.position).scaled({1, 1, def.sheave ? 0.35 : 1.1});
      picture.add(Picture::CYLINDER, drum.scaled(1.5 * size(state.rope, 5)), colour);
    } else {
      picture.add(Picture::SPHERE, Frame{state.position}.scaled(size(state.rope, 5)), colour);
    }
  }
  for (const Id load : world.list(ROPEWALK_KIND_LOAD)) {
    const RopewalkLoadState state = world.get(ropewalk_load_get_state, load);
    const double volume = std::max(world.get(ropewalk_load_get_def, load).volume, state.mass / STEEL_DENSITY);
    const double radius = std::max(std::cbrt(volume * 3 / (4 * PI)), size(state.rope, 6));
    picture.add(Picture::SPHERE, Frame{state.position}.scaled(radius), CARGO);
  }
}

void paint_plane(Picture &picture, Picture::Shape shape, const Frame &plane, const Camera &camera, Colour colour) {
  const Vec3 under = camera.target() - plane.z * dot(camera.target() - plane.origin, plane.z);
  picture.add(shape, plane.at(under).scaled(HORIZON * camera.distance()), colour);
}

void paint_solids(Picture &picture, const World &world, const Camera &camera) {
  for (const Solid &solid : solids_of(world)) {
    const bool body = ropewalk_id_kind(solid.id) == ROPEWALK_KIND_BODY;
    if (solid.shape == ROPEWALK_SHAPE_PLANE) {
      paint_plane(picture, Picture::FLOOR, solid.frame, camera, PAVING);
    } else if (solid.shape == ROPEWALK_SHAPE_MESH) {
      picture.meshes[solid.id] = picture.instance(solid.frame, body ? CARGO : PAINTED);
    } else {
      picture.add(solid, body ? CARGO : STONE);
    }
  }
}

// A grid that is finest under the camera's target. Waves fade out where it is too coarse for the shortest of them.
void paint_water(Picture &picture, const World &world, const RopewalkWater &water, const Frame &level,
                 const Camera &camera) {
  const size_t side = water.wave_count ? 101 : 3;
  const Vec3 middle = level.to_local(camera.target());
  std::vector<double> offsets, heights(side * side);
  for (size_t i = 0; i < side; i++) {
    const double s = 2 * double(i) / double(side - 1) - 1;
    offsets.push_back(camera.distance() * (s + (HORIZON - 1) * std::pow(s, 7)));
  }
  std::vector<Vec3> points;
  for (const double y : offsets) {
    for (const double x : offsets) points.push_back(level.to_world({middle.x + x, middle.y + y, water.level}));
  }
  world.call(ropewalk_world_get_water_surface, points.data(), points.size(), heights.data());

  double wavelength = INFINITY;
  const double gravity = length(world.get(ropewalk_world_get_gravity));
  for (size_t i = 0; i < water.wave_count; i++) {
    wavelength = std::min(wavelength, gravity * std::pow(water.waves[i].period, 2) / (2 * PI));
  }
  const auto before = [](size_t i) { return i ? i - 1 : i; };
  const auto after = [&](size_t i) { return std::min(i + 1, side - 1); };
  const auto span = [&](size_t i) { return offsets[after(i)] - offsets[before(i)]; };
  for (size_t i = 0; i < points.size(); i++) {
    const double share = std::clamp(2 - 4 * std::max(span(i % side), span(i / side)) / wavelength, 0., 1.);
    points[i] = points[i] + level.z * ((heights[i] - water.level) * share) - picture.origin;
  }
  for (size_t i = 0; i < points.size(); i++) {
    const size_t row = i / side, column = i % side;
    const Vec3 along = points[row * side + after(column)] - points[row * side + before(column)];
    const Vec3 across = points[after(row) * side + column] - points[before(row) * side + column];
    add_vertex(picture.water, points[i], unit(cross(along, across)));
  }
  join_grid(picture.water, uint32_t(side), uint32_t(side));
  picture.water_level = water.level;
}

}  // namespace

Instance Picture::instance(const Frame &frame, Colour colour) const {
  const Vec3 x = frame.x, y = frame.y, z = frame.z, p = frame.origin - origin;
  return {{{float(x.x), float(x.y), float(x.z)},
           {float(y.x), float(y.y), float(y.z)},
           {float(z.x), float(z.y), float(z.z)}},
          {float(p.x), float(p.y), float(p.z)},
          colour};
}

void Picture::add(const Solid &solid, Colour colour) {
  const Frame &frame = solid.frame;
  if (solid.shape == ROPEWALK_SHAPE_BOX) add(BOX, frame, colour);
  if (solid.shape == ROPEWALK_SHAPE_SPHERE) add(SPHERE, frame, colour);
  if (solid.shape == ROPEWALK_SHAPE_CYLINDER || solid.shape == ROPEWALK_SHAPE_CAPSULE) add(CYLINDER, frame, colour);
  if (solid.shape == ROPEWALK_SHAPE_CAPSULE) {
    const Frame ball = frame.scaled({1, 1, length(frame.x) / length(frame.z)});
    for (const double end : {-1., 1.}) add(SPHERE, ball.at(frame.to_world({0, 0, end})), colour);
  }
}

void Picture::add(const Frame &level, RopewalkArea area, double height, Colour colour) {
  add(height > 0 ? BOX : DECAL, box_on(level, area, height > 0 ? height : 1e-3), colour);
}

void paint_world(Picture &picture, const Session &session, const Camera &camera) {
  const World &world = session.world();
  const Stage &stage = session.stage();
  const auto level_at = [&](double height) { return stage.level.at(stage.level.z * height); };
  const auto water = water_of(world);
  paint_solids(picture, world, camera);
  if (const auto ground = ground_of(world)) {
    // Nodes sink into soft ground, so it must not hide them.
    paint_plane(picture, Picture::BACKDROP, level_at(ground->height), camera, PAVING);
  } else if (water && is_set(water->depth)) {
    paint_plane(picture, Picture::BACKDROP, level_at(water->level - water->depth), camera, SAND);
  } else if (picture.shapes[Picture::FLOOR].empty()) {
    paint_plane(picture, Picture::BACKDROP, level_at(stage.floor), camera, water ? IRON : PAVING);
  }
  if (water) paint_water(picture, world, *water, stage.level, camera);
  paint_ropes(picture, world);
  paint_fittings(picture, session, camera);
}
