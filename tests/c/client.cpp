// Uses each member of ropewalk.hpp.
#include <cassert>
#include <cmath>
#include <cstdio>
#include <ropewalk.hpp>
#include <utility>

template <class Body>
static RopewalkStatus thrown(Body body) {
  try {
    body();
  } catch (const ropewalk::Error &error) {
    assert(*error.what());
    return error.status();
  }
  return ROPEWALK_STATUS_OK;
}

int main() {
  ropewalk::World world;
  const RopewalkVec3 path[] = {{0, 0, 0}, {0, -2, 0}};
  RopewalkRopeDef def = ropewalk_rope_def_default();
  assert(thrown([&] { world.add(def); }) == ROPEWALK_STATUS_INVALID_VALUE);
  def.name = "cord";
  def.path = path;
  def.path_count = 2;
  def.diameter = 0.01;
  def.mass_per_length = 0.5;
  def.axial_stiffness = 1e6;
  RopewalkPinDef pin = ropewalk_pin_def_default();
  const RopewalkId rope = pin.rope = world.add(def), hook = world.add(pin);
  world.call(ropewalk_world_set_gravity, RopewalkVec3{0, -10, 0});
  world.call(ropewalk_world_set_air, nullptr);
  world.settle();
  world.step(0.25);
  assert(std::abs(world.get(ropewalk_pin_get_state, hook).force.y + 10) < 1e-6);
  assert(world.find(ROPEWALK_KIND_ROPE, "cord") == rope && world.name(rope) == "cord");
  assert(world.list(ROPEWALK_KIND_PIN) == std::vector<RopewalkId>{hook});
  assert(world.read(ropewalk_rope_get_positions, rope).size() == 21);
  assert(world.read(ropewalk_world_get_events).empty());
  std::vector<double> tensions(99);
  world.read_into(tensions, ropewalk_rope_get_tensions, rope);
  assert(tensions.size() == 20 && std::abs(tensions[0] - 9.75) < 1e-6);
  ropewalk::Tube tube;
  world.read_tube(tube, rope);
  assert(tube.indices.size() == 3 * (2 * 12 * 80 + 2 * 12));

  world.call(ropewalk_world_save_snapshot, "world.snapshot");
  assert(ropewalk::World::load_snapshot("world.snapshot").snapshot() == world.snapshot());
  assert(ropewalk::World::from_snapshot(world.snapshot()).time() == 0.25);
  ropewalk::Scene(world).save("scene.toml");
  const ropewalk::Scene scene = ropewalk::Scene::load("scene.toml");
  assert(scene.notes().empty() && ropewalk::Scene::parse(scene.text()).text() == scene.text());
  assert(scene.build().list(ROPEWALK_KIND_ROPE).size() == 1);
  assert(ropewalk::World::load("scene.toml").list(ROPEWALK_KIND_PIN).size() == 1);

  ropewalk::World copy = world.clone();
  copy.remove(rope);
  assert(thrown([&] { copy.name(hook); }) == ROPEWALK_STATUS_STALE_ID);
  copy = std::move(world);
  assert(copy.name(rope) == "cord");
  assert(thrown([&] { world.step(0); }) == ROPEWALK_STATUS_NULL_POINTER);
  std::puts("ok");
}
