// Ropewalk, through its C interface, with rope-against-rope contact left on.
#include <ropewalk.h>

#include <stdexcept>

#include "engine.hpp"

namespace {

class Ropes : public Simulation {
 public:
  Ropes(const Case &race, int substeps) : nodes_(race.segments + 1) {
    check(ropewalk_world_create(&world_, &error_));
    RopewalkSolver solver = ropewalk_solver_default();
    solver.substeps = substeps;
    check(ropewalk_world_set_solver(world_, &solver, &error_));
    for (int index = race.ropes - 1; index >= 0; index--) {
      const Point top = race.node(0, index), end = race.node(race.segments, index);
      const RopewalkVec3 path[] = {{top[0], top[1], top[2]}, {end[0], end[1], end[2]}};
      RopewalkRopeDef rope = ropewalk_rope_def_default();
      rope.path = path;
      rope.path_count = 2;
      rope.length = race.length;
      rope.segments = race.segments;
      rope.diameter = 0.012;
      rope.mass_per_length = race.mass_per_length;
      rope.axial_stiffness = race.axial_stiffness;
      rope.bending_stiffness = race.bending_stiffness;
      check(ropewalk_rope_add(world_, &rope, &first_, &error_));
      RopewalkPinDef pin = ropewalk_pin_def_default();
      RopewalkLoadDef load = ropewalk_load_def_default();
      pin.rope = load.rope = first_;
      load.at = ROPEWALK_END;
      load.mass = race.load;
      check(ropewalk_pin_add(world_, &pin, nullptr, &error_));
      if (race.load > 0) check(ropewalk_load_add(world_, &load, nullptr, &error_));
    }
  }

  ~Ropes() override { ropewalk_world_destroy(world_); }

  void frame() override { check(ropewalk_world_step(world_, kFrame, &error_)); }

  Point tip() override {
    check(ropewalk_rope_get_positions(world_, first_, nodes_.data(), nodes_.size(), nullptr, &error_));
    return {nodes_.back().x, nodes_.back().y, nodes_.back().z};
  }

 private:
  void check(RopewalkStatus status) const {
    if (status != ROPEWALK_STATUS_OK) throw std::runtime_error(error_.message);
  }

  RopewalkWorld *world_ = nullptr;
  RopewalkError error_{};
  RopewalkId first_ = 0;
  std::vector<RopewalkVec3> nodes_;
};

}  // namespace

Engine ropewalk_engine() {
  return {"Ropewalk", "", {0}, [](const Case &race, int substeps, double) {
            return std::make_unique<Ropes>(race, substeps);
          }};
}
