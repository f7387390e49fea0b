// Swings 5 t on 20 m of steel wire, and prints the pull on the hook.
#include <ropewalk.h>
#include <stdio.h>

int main(void) {
  const RopewalkVec3 path[] = {{0, 0, 0}, {12, -16, 0}};
  RopewalkRopeDef wire = ropewalk_rope_def_default();
  wire.path = path;
  wire.path_count = 2;
  wire.diameter = 0.02;
  wire.material = ROPEWALK_MATERIAL_STEEL_WIRE;
  wire.axial_damping = 1e6;
  RopewalkPinDef pin = ropewalk_pin_def_default();
  RopewalkLoadDef load = ropewalk_load_def_default();
  load.at = ROPEWALK_END;
  load.mass = 5000;

  RopewalkWorld *world = NULL;
  RopewalkError error;
  RopewalkId hook = 0;
  bool failed = ropewalk_world_create(&world, &error) || ropewalk_rope_add(world, &wire, &pin.rope, &error);
  load.rope = pin.rope;
  failed = failed || ropewalk_pin_add(world, &pin, &hook, &error) || ropewalk_load_add(world, &load, NULL, &error);

  for (int frame = 1; frame <= 300 && !failed; frame++) {
    RopewalkPinState state;
    failed = ropewalk_world_step(world, 1.0 / 60, &error) ||
             ropewalk_pin_get_state(world, hook, &state, sizeof state, &error);
    if (!failed && frame % 60 == 0) printf("%d s: %.1f kN down\n", frame / 60, -state.force.y / 1000);
  }

  if (failed) fprintf(stderr, "%s\n", error.message);
  ropewalk_world_destroy(world);
  return failed;
}
