#include "hand.hpp"

namespace {

constexpr double EAGERNESS = 14;  // 1/s: speed for each metre from the mouse
constexpr double AGILITY = 25;    // m/s^2
constexpr double FIRM_PULL = 30;  // N for each kilogram of rope, beyond the tension that it already has
constexpr double SLIPPING = 0.7;  // the share of the breaking load at which it lets go
constexpr int MOST_PROJECTIONS = 200;

// Whether the next step would part any rope, or bring this one near to that.
bool overstrains(const World &world, Id rope, double dt) {
  World trial = world.clone();
  if (ropewalk_world_step(trial.handle(), dt, nullptr) != ROPEWALK_STATUS_OK) return false;  // The real step says why.
  for (const RopewalkEvent &event : trial.read(ropewalk_world_get_events)) {
    if (event.kind == ROPEWALK_EVENT_KIND_PARTED) return true;
  }
  const double breaking_load = trial.get(ropewalk_rope_get_state, rope).breaking_load;
  return is_set(breaking_load) && peak_tension(trial, rope) > SLIPPING * breaking_load;
}

}  // namespace

void Hand::grab(Session &session, const RopeHit &hit) {
  session.select(hit.anchor ? hit.anchor : hit.rope);
  const MeanFigures figures = mean_figures_of(session.world(), hit.rope);
  const RopewalkRopeState rope = session.world().get(ropewalk_rope_get_state, hit.rope);
  double pull =
      std::max(peak_tension(session.world(), hit.rope), 0.) + FIRM_PULL * figures.mass_per_length * rope.length;
  if (is_set(rope.breaking_load)) pull = std::min(pull, rope.breaking_load / 2);
  strain_ = pull / figures.axial_stiffness;
  target = hit.point;
  velocity_ = {0, 0, 0};
  pin_ = hit.anchor;
  aim_ = hit.point;
  limited_ = !pin_ && session.world().get(ropewalk_world_get_solver).kind == ROPEWALK_SOLVER_KIND_NEWTON;
  if (pin_) return;

  RopewalkPinDef grip = ropewalk_pin_def_default();
  grip.name = GRIP;
  grip.rope = hit.rope;
  grip.at = hit.distance > rope.length * (1 - 1e-9) ? ROPEWALK_END : hit.distance;
  if (limited_) grip.max_force = pull;
  session.let_go();  // of a drag that was being replayed
  session.gripping = true;
  session.gripping = session.edit([&](World &world) { pin_ = world.add(grip); });
}

void Hand::release(Session &session) {
  pin_ = 0;
  if (session.gripping) session.let_go();
}

void Hand::steer(Session &session) {
  if (!pin_) return;
  const double dt = session.timeline().dt();
  bool slips = false;
  const bool moved = session.edit([&](World &world) {
    const RopewalkPinState grip = world.get(ropewalk_pin_get_state, pin_);
    const auto allowed = [&](Vec3 point) { return limited_ ? point : within_reach(world, grip, point); };
    if (!limited_) aim_ = grip.position;
    const Vec3 way = allowed(target) - aim_;
    const Vec3 wish = at_most(way * std::min(EAGERNESS, 0.5 / dt), std::sqrt(AGILITY * length(way)));
    velocity_ = velocity_ + at_most(wish - velocity_, AGILITY * dt);
    aim_ = allowed(aim_ + velocity_ * dt);
    world.call(ropewalk_pin_move, pin_, aim_);
    slips = session.gripping && !limited_ && overstrains(world, grip.rope, dt);
  });
  if (slips) session.tell("The rope was torn from your hand.");
  if (slips || !moved) release(session);
}

Vec3 Hand::within_reach(const World &world, const RopewalkPinState &grip, Vec3 point) const {
  // Through a sheave it draws rope, which lifts a load or stretches the rope beyond.
  std::vector<RopewalkPinState> others;
  for (const Id anchor : anchors_of(world, grip.rope)) {
    const RopewalkPinState other = world.get(ropewalk_pin_get_state, anchor);
    if (anchor != pin_ && !world.get(ropewalk_pin_get_def, anchor).sheave) others.push_back(other);
  }
  // Projecting on each ball in turn converges on a point in all of them.
  for (int pass = 0; pass < MOST_PROJECTIONS; pass++) {
    const Vec3 before = point;
    for (const RopewalkPinState &other : others) {
      const double reach = std::abs(other.distance - grip.distance) * (1 + strain_);
      point = other.position + at_most(point - other.position, std::max(reach, length(grip.position - other.position)));
    }
    if (length(point - before) < 1e-9) break;
  }
  return point;
}
