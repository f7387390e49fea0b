#include "mouse.hpp"

namespace {

constexpr double CELL = 0.5;  // of a floor that the sandbox lays, m

RopewalkObstacleDef def_of(const Solid &solid) {
  RopewalkObstacleDef def = ropewalk_obstacle_def_default();
  const Frame &frame = solid.frame;
  def.shape = solid.shape;
  if (solid.shape == ROPEWALK_SHAPE_CYLINDER) {
    def.from = frame.origin - frame.z;
    def.to = frame.origin + frame.z;
  } else {
    def.center = frame.origin;
  }
  if (solid.shape == ROPEWALK_SHAPE_BOX) {
    def.size = Vec3{length(frame.x), length(frame.y), length(frame.z)} * 2;
  } else {
    def.radius = length(frame.x);
  }
  return def;
}

// Gives a scene that has no crowd a floor at height 0, which reaches well beyond it.
void lay_floor(World &world, const Bounds &bounds) {
  if (crowd_of(world)) return;
  const double x = std::round(bounds.middle().x), y = std::round(bounds.middle().y);
  const double half = std::clamp(std::round(1.5 * bounds.radius()), 5., 100.);
  const RopewalkArea floor = {x - half, y - half, x + half, y + half};
  RopewalkCrowdDef def = ropewalk_crowd_def_default();
  def.cell = CELL;
  def.floor = &floor;
  def.floor_count = 1;
  world.call(ropewalk_crowd_create, &def);
}

}  // namespace

void Mouse::choose(Session &session, Tool tool) {
  hand_.release(session);
  gesture_ = Gesture::NONE;
  start_.reset();
  tool_ = tool;
}

void Mouse::update(Session &session, Camera &camera) {
  const ImGuiIO &io = ImGui::GetIO();
  hovering_ = !io.WantCaptureMouse && ImGui::IsMousePosValid();
  if (hovering_) camera.zoom(io.MouseWheel);
  if (gesture_ == Gesture::NONE) {
    if (!hovering_) return;
    if (io.MouseClicked[2] || (io.KeyShift && (io.MouseClicked[0] || io.MouseClicked[1]))) {
      gesture_ = Gesture::PAN;
    } else if (io.MouseClicked[1]) {
      gesture_ = Gesture::ORBIT;
    } else if (io.MouseClicked[0]) {
      press(session, camera);
    }
    return;
  }
  if (ImGui::IsMousePosValid()) drag(session, camera);
  if (ImGui::IsAnyMouseDown()) return;
  hand_.release(session);
  if (gesture_ == Gesture::AREA) finish_area(session);
  gesture_ = Gesture::NONE;
}

void Mouse::press(Session &session, const Camera &camera) {
  const World &world = session.world();
  const Frame &level = session.stage().level;
  const Ray ray = camera.ray(ImGui::GetMousePos());
  const auto begin = [&](Gesture gesture, Vec3 point, Vec3 normal) {
    gesture_ = gesture;
    from_ = to_ = point;
    normal_ = normal;
  };
  if (marks_area(tool_)) {
    if (const auto point = ray.meets_plane(level.origin, level.z)) begin(Gesture::AREA, *point, level.z);
    return;
  }
  if (places_solid(tool_)) {
    if (const auto solid = new_solid(session, camera)) session.rehearse([&](World &w) { w.add(def_of(*solid)); });
    return;
  }

  const std::optional<RopeHit> rope = pick_rope(world, camera, ImGui::GetMousePos());
  const std::optional<ThingHit> thing = pick_thing(world, level, ray);
  const RopewalkKind kind = ropewalk_id_kind(thing ? thing->id : 0);
  if (tool_ == Tool::DRAG && rope) {
    hand_.grab(session, *rope);
    begin(Gesture::ROPE, rope->point, camera.eye().z);
  } else if (tool_ == Tool::DRAG && kind == ROPEWALK_KIND_DOOR) {
    session.edit(
        [&](World &w) { w.call(ropewalk_door_set_open, thing->id, !w.get(ropewalk_door_get_open, thing->id)); });
  } else if (tool_ == Tool::DRAG && kind == ROPEWALK_KIND_WALKER) {
    session.team = world.get(ropewalk_walker_get_state, thing->id).team;
  } else if (tool_ == Tool::CUT && rope) {
    session.rehearse([&](World &w) { w.call(ropewalk_rope_cut, rope->rope, rope->distance, nullptr); });
  } else if (tool_ == Tool::ERASE && (thing || (rope && rope->anchor))) {
    session.edit([&](World &w) { w.remove(rope && rope->anchor ? rope->anchor : thing->id); });
  } else if (tool_ == Tool::MOVE && (kind == ROPEWALK_KIND_OBSTACLE || kind == ROPEWALK_KIND_CROWD_OBSTACLE)) {
    thing_ = thing->id;
    if (kind == ROPEWALK_KIND_OBSTACLE) place_ = world.get(ropewalk_obstacle_get_state, thing_).position;
    begin(Gesture::THING, thing->point, kind == ROPEWALK_KIND_OBSTACLE ? camera.eye().z : level.z);
  } else {
    gesture_ = Gesture::ORBIT;
  }
}

void Mouse::drag(Session &session, Camera &camera) {
  if (gesture_ == Gesture::ORBIT) return camera.orbit(ImGui::GetIO().MouseDelta);
  if (gesture_ == Gesture::PAN) return camera.pan(ImGui::GetIO().MouseDelta);
  const Vec3 point = camera.ray(ImGui::GetMousePos()).meets_plane(from_, normal_).value_or(to_);
  if (gesture_ == Gesture::THING && length(point - to_) > 1e-6 * camera.distance()) move_thing(session, point - to_);
  hand_.target = to_ = point;
}

void Mouse::move_thing(Session &session, Vec3 shift) {
  const bool moved = session.edit([&](World &world) {
    if (ropewalk_id_kind(thing_) == ROPEWALK_KIND_CROWD_OBSTACLE) {
      const Vec3 by = session.stage().level.to_local(shift);
      const auto [x0, y0, x1, y1] = world.get(ropewalk_crowd_obstacle_get_area, thing_);
      return world.call(ropewalk_crowd_obstacle_move, thing_, RopewalkArea{x0 + by.x, y0 + by.y, x1 + by.x, y1 + by.y});
    }
    // While it runs, the obstacle sweeps to its place and pushes what it meets.
    const Quat rotation = world.get(ropewalk_obstacle_get_state, thing_).rotation;
    place_ = place_ + shift;
    world.call(session.playing ? ropewalk_obstacle_move : ropewalk_obstacle_place, thing_, place_, rotation);
  });
  if (!moved) gesture_ = Gesture::NONE;
}

// The whole cells that the drag has touched.
RopewalkArea Mouse::area(const Session &session) const {
  const auto crowd = crowd_of(session.world());
  const double cell = crowd ? crowd->cell : CELL, x = crowd ? crowd->bounds.x0 : 0, y = crowd ? crowd->bounds.y0 : 0;
  const auto edge = [&](double value, double origin) { return origin + cell * std::floor((value - origin) / cell); };
  Bounds box;
  for (const Vec3 point : {from_, to_}) box.add(session.stage().level.to_local(point));
  return {edge(box.low.x, x), edge(box.low.y, y), edge(box.high.x, x) + cell, edge(box.high.y, y) + cell};
}

void Mouse::finish_area(Session &session) {
  const RopewalkArea marked = area(session);
  if (tool_ == Tool::WALKERS && !start_) {
    start_ = marked;
    return;
  }
  if (tool_ == Tool::GOAL && !session.team)
    return session.tell("There is no team yet: place some walkers first.", true);
  Id selected = session.team;
  const bool made = session.rehearse([&](World &world) {
    lay_floor(world, session.stage().bounds);
    if (tool_ == Tool::BARRIER) world.call(ropewalk_crowd_obstacle_add, marked, nullptr);
    if (tool_ == Tool::GOAL) world.call(ropewalk_team_set_goals, session.team, &marked, size_t{1}, nullptr, size_t{0});
    if (tool_ == Tool::DOOR) {
      RopewalkDoorDef door = ropewalk_door_def_default();
      door.area = marked;
      world.add(door);
    }
    if (tool_ == Tool::WALKERS) {
      const double cells = (start_->x1 - start_->x0) * (start_->y1 - start_->y0) / std::pow(crowd_of(world)->cell, 2);
      RopewalkTeamDef team = ropewalk_team_def_default();
      team.count = size_t(std::min(double(walkers), std::round(cells)));
      team.start = *start_;
      team.goals = &marked;
      team.goal_count = 1;
      team.speed = {1.1, 1.5};
      selected = world.add(team);
    }
  });
  if (made) session.team = selected;
  start_.reset();
}

// It goes under the mouse at the depth of the camera's target, or stands on the floor where that is nearer.
std::optional<Solid> Mouse::new_solid(const Session &session, const Camera &camera) const {
  const Stage &stage = session.stage();
  const Vec3 up = stage.level.z;
  const Ray ray = camera.ray(ImGui::GetMousePos());
  std::optional<Vec3> point = ray.meets_plane(camera.target(), camera.heading().z);
  const double half = size / 2, radius = size / 6;
  double below = half;  // from its centre to its foot
  if (tool_ == Tool::POST) below = size;
  if (tool_ == Tool::BAR) below = radius;
  if (stage.solid_floor && (stage.only_a_crowd || !point || dot(*point, up) < stage.floor + below)) {
    point = ray.meets_plane(up * (stage.floor + below), up);
  }
  if (!point) return std::nullopt;
  if (tool_ == Tool::BOX) return Solid{0, ROPEWALK_SHAPE_BOX, Frame{*point}.scaled(half)};
  if (tool_ == Tool::BALL) return Solid{0, ROPEWALK_SHAPE_SPHERE, Frame{*point}.scaled(half)};
  const Frame axis = Frame::along(tool_ == Tool::POST ? up : camera.heading().z, *point);
  return Solid{0, ROPEWALK_SHAPE_CYLINDER, axis.scaled({radius, radius, size})};
}

void Mouse::paint(Picture &picture, const Session &session, const Camera &camera) const {
  const Colour mark = {ACCENT.r, ACCENT.g, ACCENT.b, 0.5f};
  if (start_) picture.add(session.stage().level, *start_, 0, mark);
  if (gesture_ == Gesture::AREA) picture.add(session.stage().level, area(session), 0, mark);
  if (!hovering_ || gesture_ != Gesture::NONE || !places_solid(tool_)) return;
  if (const auto solid = new_solid(session, camera)) picture.add(*solid, ACCENT);
}
